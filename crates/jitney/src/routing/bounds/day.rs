//! Bounds for any time of any day. They are looser than the labels of a short window.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::half_hours::{HALF_HOUR, HALF_HOURS, HalfHours};
use super::labels::Labels;
use super::metric::{Metric, ShortMetric};
use super::short::Short;
use crate::Network;
use crate::routing::roads::Roads;
use crate::routing::traffic::{IncidentBound, Traffic};
use crate::routing::window::Window;
use crate::units::DAY;

/// For each size of window: how many start in a day, and how long each is in seconds.
const SIZES: [(usize, f64); 3] = [(48, 5400.0), (24, 10_800.0), (8, 28_800.0)];
/// The shorter windows are left out where they would take more memory than this.
const MOST_BYTES: usize = 400 << 20;
/// How many windows start in a day. The metric for all times comes after those of the last day.
const PER_DAY: usize = SIZES[0].0 + SIZES[1].0 + SIZES[2].0;

/// Each part is worked out on first use. It is the same whenever that comes.
pub(crate) struct DayBounds {
    /// The incidents that the bounds allow for.
    incidents: Vec<IncidentBound>,
    half_hours: OnceLock<HalfHours>,
    metrics: Box<[OnceLock<ShortMetric>]>,
    labels: OnceLock<Labels>,
}

impl DayBounds {
    /// Bounds that hold while no incident makes an edge faster.
    pub(crate) fn usual(network: &Network) -> Self {
        let metrics = (0..=PER_DAY * usize::from(network.days())).map(|_| OnceLock::new()).collect();
        Self { incidents: Vec::new(), half_hours: OnceLock::new(), metrics, labels: OnceLock::new() }
    }

    /// Bounds that allow for the incidents in `traffic`.
    pub(crate) fn disturbed(traffic: &Traffic) -> Self {
        Self { incidents: traffic.incident_bounds(Window::ALWAYS), ..Self::usual(traffic.network()) }
    }

    /// Works out every part now, on the current thread pool.
    pub(crate) fn prepare(&self, roads: &Roads) {
        let days = roads.network.days();
        let starts = (0..HALF_HOURS * usize::from(days)).map(|half_hour| half_hour as f64 * HALF_HOUR);
        let mut windows: Vec<_> = starts.flat_map(|start| Self::windows(roads, start)).collect();
        windows.sort_by_key(|window| window.0);
        windows.dedup_by_key(|window| window.0);
        let metrics = || {
            // Nothing needs this table afterwards, so it is not kept.
            let half_hours =
                HalfHours::in_parallel(&roads.weights.varying, &roads.junctions.travel_times, days);
            windows.par_iter().for_each_init(Metric::default, |metric, &(index, window)| {
                metric.customize_usual(roads, &half_hours, window);
                self.metrics[index].get_or_init(|| metric.shorten());
            });
        };
        rayon::join(|| self.labels(roads), metrics);
    }

    /// The windows that hold `time`, each with its position, from the shortest to the endless one.
    pub(crate) fn windows(roads: &Roads, time: f64) -> impl Iterator<Item = (usize, Window)> + use<> {
        let days = usize::from(roads.network.days());
        let affordable = MOST_BYTES / (days * roads.hierarchy.heads.len() * size_of::<[Short; 2]>()).max(1);
        let too_many = |size: &usize| SIZES[*size..].iter().map(|size| size.0).sum::<usize>() > affordable;
        let left_out =
            if roads.weights.has_traffic() { (0..SIZES.len()).filter(too_many).count() } else { SIZES.len() };
        let timed = SIZES.iter().scan(0, move |first, &(count, length)| {
            let step = DAY / count as f64;
            let number = (time / step).floor();
            let count = count * days;
            *first += count;
            let window = Window { from: number * step, to: number * step + length, any_day: true };
            Some((*first - count + number as usize % count, window))
        });
        timed.skip(left_out).chain([(PER_DAY * days, Window::ALWAYS)])
    }

    pub(crate) fn metric(&self, roads: &Roads, index: usize, window: Window) -> &ShortMetric {
        self.metrics[index].get_or_init(|| {
            let mut metric = Metric::default();
            if !self.incidents.is_empty() {
                metric.customize_live(roads, &self.incidents, window, &mut Vec::new());
            } else {
                // On one thread: a pool's thread that waited here for others could take up a task that needs this.
                let table = || {
                    HalfHours::new(
                        &roads.weights.varying,
                        &roads.junctions.travel_times,
                        roads.network.days(),
                    )
                };
                metric.customize_usual(roads, self.half_hours.get_or_init(table), window);
            }
            metric.shorten()
        })
    }

    /// Labels that hold at all times.
    pub(crate) fn labels(&self, roads: &Roads) -> &Labels {
        self.labels.get_or_init(|| {
            let mut labels = Labels::empty();
            labels.refresh(roads, &self.incidents, Window::ALWAYS, &mut Metric::default());
            labels
        })
    }
}
