//! A day's vehicles, with their tracks and breaks.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use jitney::{Duration, FleetChange, Load, Network, NodeId, Time, Vehicle, VehicleHistory, VehicleId, Visit};
use jitney_io::internal::LoadedScenario;

use crate::Result;
use crate::calendar::DAY;
use crate::state::{convert, history};
use crate::storage::history::{HistoryKind, HistoryRange, time_of_milliseconds};
use crate::storage::records::{Evidence, HistoryRecord, RequestRecord, ShiftRecord, Status, VehicleRecord};
use crate::storage::{Archive, Table};

/// A vehicle that had stood still for longer than this starts its day at the second node of its track.
const LONGEST_STAY: Duration = Duration::from_seconds(7.0 * DAY);

/// What is known of one vehicle.
#[derive(Default)]
struct Past {
    history: VehicleHistory,
    /// The first time from the day on at which it was taken out of service, and what it was like then.
    removal: Option<(Time, Vec<u32>, Vec<ShiftRecord>)>,
    present: Option<VehicleRecord>,
    /// A node at which it dropped riders off.
    served_at: Option<NodeId>,
}

impl Past {
    /// Continues the last track with `visits`, or starts another.
    fn add_track(&mut self, visits: Vec<Visit>, evidence: Evidence, network: &Network) {
        let next = visits[0].node;
        let corrected = evidence == Evidence::Corrected;
        if evidence == Evidence::Confirmed {
            self.history.confirmed.push(visits[0]);
        }
        let leads_on =
            |end: &Visit| end.node == next || network.edges_between(end.node, next).next().is_some();
        match self.history.tracks.last_mut().filter(|track| !corrected && track.last().is_some_and(leads_on))
        {
            Some(track) => track.extend(visits),
            None => self.history.tracks.push(visits),
        }
    }

    /// Leaves of its tracks what lies between two times.
    fn clip(&mut self, [from, until]: [Time; 2]) {
        let is_within = |visit: &Visit| from <= visit.departure && visit.arrival <= until;
        self.history.confirmed.retain(is_within);
        for track in &mut self.history.tracks {
            // A report that finds a vehicle where it was expected begins a second visit there.
            track.dedup_by(|next, visit| {
                let is_same = next.node == visit.node;
                visit.departure = if is_same { next.departure } else { visit.departure };
                is_same
            });
            track.retain(is_within);
        }
        self.history.tracks.retain(|track| !track.is_empty());
    }
}

/// Adds the fleet as it is now, and those that worked on the day and have left since. One with no list of shifts is on
/// duty from the day's first stop to its last.
pub(super) fn add_fleet(
    loaded: &mut LoadedScenario,
    archive: &mut Archive,
    day: u32,
    requests: &[(Arc<str>, RequestRecord)],
    network: &Network,
) -> Result<HashMap<VehicleId, VehicleHistory>> {
    let served =
        || requests.iter().map(|(_, record)| record).filter(|record| record.status == Status::Served);
    let midnight = f64::from(day) * DAY;
    let first_stop = served().filter_map(|record| record.picked_up).reduce(f64::min).unwrap_or(midnight);
    let last_stop = served().filter_map(|record| record.dropped_off).fold(first_stop, f64::max);
    let span = [midnight.min(first_stop), (midnight + DAY).max(last_stop)].map(Time::from_seconds);
    let mut pasts = read_pasts(archive, span, network)?;
    for (id, node) in
        served().filter_map(|record| record.vehicle.as_deref().zip(record.destination.as_deref()))
    {
        pasts.entry(id.into()).or_default().served_at = Some(convert::node(network, node)?);
    }
    // One that left under the first release counts as the largest that is still there.
    let seats = pasts.values().filter_map(|past| past.present.as_ref()?.capacity.first().copied()).max();

    let mut pasts = Vec::from_iter(pasts);
    pasts.sort_by_key(|(_, past)| past.present.as_ref().map_or(u64::MAX, |record| record.number));
    let mut histories = HashMap::new();
    for (id, Past { history, removal, present, served_at }) in pasts {
        let stands_at = present.as_ref().and_then(|record| network.node(&record.node));
        let Some(node) = history.tracks.first().map(|track| track[0].node).or(served_at).or(stands_at) else {
            continue;
        };
        let mut vehicle = Vehicle::new(loaded.vehicle_ids.assign(&id), node, 0);
        if let Some((time, ..)) = removal.as_ref().filter(|removal| present.is_none() && removal.0 < span[1])
        {
            loaded.scenario.changes.push((*time, FleetChange::Leave(vehicle.id)));
        }
        let as_removed = removal.map(|(_, capacity, shifts)| (capacity, shifts));
        let (capacity, shifts) =
            present.map(|record| (record.capacity, record.shifts)).or(as_removed).unzip();
        vehicle.capacity =
            capacity.map_or(Load::seats(seats.unwrap_or(0)), |amounts| convert::load(&amounts));
        vehicle.shift_start = Time::from_seconds(first_stop);
        vehicle.shift_end = Time::from_seconds(last_stop);
        loaded.scenario.vehicles.push(vehicle);
        loaded
            .scenario
            .shifts
            .extend(shifts.iter().flatten().map(|shift| (vehicle.id, convert::shift(shift))));
        histories.insert(vehicle.id, history);
    }
    Ok(histories)
}

fn read_pasts(archive: &mut Archive, span: [Time; 2], network: &Network) -> Result<BTreeMap<String, Past>> {
    let [from, until] = span;
    let tracks = HistoryRange {
        kind: HistoryKind::Track,
        vehicle: None,
        from,
        until,
        begun_from: from - LONGEST_STAY,
    };
    let duties =
        HistoryRange { kind: HistoryKind::Duty, until: Time::MAX, begun_from: from, ..tracks.clone() };
    let mut pasts = BTreeMap::<String, Past>::new();
    for (id, since, end, record) in archive.history(&tracks)?.into_iter().chain(archive.history(&duties)?) {
        let past = pasts.entry(id).or_default();
        let start = time_of_milliseconds(since);
        match record {
            HistoryRecord::Track(track) => {
                if let Some(visits) = history::visits(&track, since, network) {
                    past.add_track(visits, track.evidence, network);
                }
            }
            HistoryRecord::Break if start < until => {
                past.history.breaks.push([start, time_of_milliseconds(end)])
            }
            HistoryRecord::Break => {}
            HistoryRecord::Removal { capacity, shifts } => {
                _ = past.removal.get_or_insert((start, capacity, shifts))
            }
        }
    }
    for (id, record) in archive.records::<VehicleRecord>(Table::Vehicles, None)? {
        let past = pasts.entry(id.to_string()).or_default();
        // A node joins the history only when the vehicle leaves it.
        if let Some((node, reached)) = network.node(&record.node).zip(record.reached) {
            let stay = Visit::new(node, Time::from_seconds(reached), Time::NEVER);
            past.add_track(vec![stay], record.track.evidence, network);
        }
        past.present = Some(record);
    }
    pasts.values_mut().for_each(|past| past.clip(span));
    Ok(pasts)
}
