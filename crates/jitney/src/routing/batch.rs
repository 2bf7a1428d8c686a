//! Answers many queries in the order of their departures. Where they come densely, each run of them gets labels for
//! just the time that it spans.

use super::QueryContext;
use super::bounds::{Labels, Metric, WindowLabels};
use super::window::Window;
use crate::{Duration, NodeId, Time};

/// The queries of a run that has no labels, which show how much work each takes.
const PLAIN_RUN: usize = 32;
/// A run has labels if its queries would settle one junction for so many of their bytes without them.
const BYTES_FOR_A_JUNCTION: f64 = 16.0;
/// Labels for a run that is longer than this may be looser than the bounds for the day.
const LONGEST_RUN: Duration = Duration(7200.0);
/// The share of a run's drives that are to end within its window.
const COVERED: f64 = 0.97;

/// From, to, and the departure.
type Query = (NodeId, NodeId, Time);

/// Sets the arrival of each query.
pub(super) fn answer(context: &mut QueryContext, mut queries: &mut [(Query, Option<Time>)]) {
    let roads = context.bounds.roads.clone();
    let mut labels = Labels::empty();
    let mut metric = Metric::default();
    let mut repaying = usize::MAX;
    let mut long_drive = Duration::ZERO;
    while let Some(&((.., first), _)) = queries.first() {
        let is_worth = |last: Time| queries.len() >= repaying / 4 && last - first <= LONGEST_RUN;
        let last = Some(queries[repaying.min(queries.len()) - 1].0.2).filter(|&last| is_worth(last));
        let window = last.map(|last| Window { from: first.0, to: (last + long_drive).0, any_day: false });
        if let Some(window) = window {
            labels.refresh_nodes(&roads, &[], window, &mut metric);
        }
        let count = if window.is_some() { repaying } else { PLAIN_RUN }.min(queries.len());
        let (run, later) = queries.split_at_mut(count);
        queries = later;
        let settled_before = context.work().settled_nodes;
        for ((from, to, depart), arrival) in run.iter_mut() {
            let own = window.map(|window| WindowLabels { labels: &labels, window });
            *arrival = context.guided_arrival(*from, *to, *depart, own);
        }
        if window.is_none() && roads.weights.has_traffic() {
            let settled = (context.work().settled_nodes - settled_before) as f64 / count as f64;
            repaying = (roads.layout.bytes() as f64 / BYTES_FOR_A_JUNCTION / settled) as usize;
            repaying = repaying.max(PLAIN_RUN);
        }
        let mut drives: Vec<f64> =
            run.iter().filter_map(|(query, arrival)| Some(((*arrival)? - query.2).0)).collect();
        drives.sort_by(f64::total_cmp);
        long_drive = Duration(drives.get((drives.len() as f64 * COVERED) as usize).copied().unwrap_or(0.0));
    }
}
