//! Turns what vehicles have done into rows of their history, and back.

use std::sync::Arc;

use jitney::{Break, Duration, EdgeId, Network, Time, VehicleState, Visit};

use super::{convert, paths};
use crate::storage::history::{HistoryRow, milliseconds, time_of_milliseconds};
use crate::storage::records::{HistoryRecord, TrackRecord, TrackState};

/// The nodes of one row are all reached within this time, so an erasure knows how far back to look.
pub(crate) const LONGEST_TRACK: Duration = Duration::from_minutes(60.0);

/// A drive that ends in no event, such as one to the depot, is stored within this many seconds.
const STORE_EVERY: f64 = 300.0;

pub(super) fn is_store_due(from: Time, to: Time) -> bool {
    let period = |time: Time| (time.seconds() / STORE_EVERY).floor();
    period(from) < period(to)
}

pub(super) fn break_row(vehicle: &Arc<str>, taken: &Break) -> HistoryRow {
    HistoryRecord::Break.row(vehicle, [taken.start, taken.end])
}

pub(crate) fn removal_row(vehicle: &Arc<str>, state: &VehicleState, now: Time) -> HistoryRow {
    let capacity = convert::amounts(&state.vehicle.capacity);
    let shifts = state.shifts.iter().map(convert::shift_record).collect();
    HistoryRecord::Removal { capacity, shifts }.row(vehicle, [now, now])
}

pub(super) fn track_rows(
    vehicle: &Arc<str>,
    mut visits: &[Visit],
    state: &mut TrackState,
    network: &Network,
) -> Vec<HistoryRow> {
    let erased =
        state.erased_until.map_or(0, |end| visits.partition_point(|visit| visit.arrival.seconds() <= end));
    visits = &visits[erased..];
    let mut rows = Vec::new();
    while let Some(first) = visits.first() {
        let edge = |pair: &[Visit]| {
            let is_soon = pair[1].arrival <= first.arrival + LONGEST_TRACK;
            network.edges_between(pair[0].node, pair[1].node).next().filter(|_| is_soon)
        };
        let edges: Vec<EdgeId> = visits.windows(2).map_while(edge).collect();
        let (track, rest) = visits.split_at(edges.len() + 1);
        let last = track[edges.len()];
        let times: Vec<i64> =
            track.iter().flat_map(|visit| [visit.arrival, visit.departure]).map(milliseconds).collect();
        let record = TrackRecord {
            from: network.name(first.node).into(),
            to: network.name(last.node).into(),
            path: paths::encode(&edges, network).unwrap_or_default(),
            times: times.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            evidence: std::mem::take(state).evidence,
        };
        rows.push(HistoryRecord::Track(record).row(vehicle, [first.arrival, last.departure]));
        visits = rest;
    }
    rows
}

/// `None` if the track was driven on roads that this network does not have.
pub(crate) fn visits(record: &TrackRecord, since: i64, network: &Network) -> Option<Vec<Visit>> {
    let first = network.node(&record.from)?;
    let edges = paths::decode(first, &record.path, network)?;
    let nodes = std::iter::once(first).chain(edges.iter().map(|&edge| network.edge(edge).to));
    let mut clock = since;
    let mut visits = Vec::new();
    for (node, times) in nodes.zip(record.times.chunks(2)) {
        visits.push(Visit::new(node, time_of_milliseconds(clock), time_of_milliseconds(clock + times[0])));
        clock += times.iter().sum::<i64>();
    }
    (network.name(visits.last()?.node) == record.to).then_some(visits)
}
