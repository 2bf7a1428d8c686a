//! Works out a real vehicle's track from its stops, and from what was recorded of its drives.

use super::outcome::VehicleOutcome;
use crate::{Break, Duration, Load, NodeId, Result, Router, Stop, StopKind, Time, Visit};

/// Recorded times may have been rounded by this much.
const ROUNDING: Duration = Duration(0.001);

/// What was recorded of a vehicle's day, besides its stops.
#[derive(Clone, Debug, Default)]
pub struct VehicleHistory {
    /// In order. The vehicle was surely at the start of each. From there a track follows the plan, which the driver
    /// may have left before the next begins.
    pub tracks: Vec<Vec<Visit>>,
    /// The visits within those tracks that a report bore out.
    pub confirmed: Vec<Visit>,
    /// The start and end of each break.
    pub breaks: Vec<[Time; 2]>,
}

/// A place where the vehicle is known to have been.
struct Waypoint {
    node: NodeId,
    time: Time,
    /// The stop that it made, with the load that boarded or alighted.
    stop: Option<(Stop, Load)>,
}

impl VehicleHistory {
    /// The recorded way from one waypoint to the next, if a track has both.
    fn between(&self, from: &Waypoint, to: &Waypoint) -> Option<Vec<Visit>> {
        let begun = self.tracks.partition_point(|track| track[0].arrival <= from.time + ROUNDING);
        let track = self.tracks[..begun].last()?;
        let track = &track[track.partition_point(|visit| visit.departure + ROUNDING < from.time)..];
        let reached = |time: Time| &track[..track.partition_point(|visit| visit.arrival <= time + ROUNDING)];
        let first = reached(from.time).iter().position(|visit| visit.node == from.node)?;
        let last = reached(to.time).iter().rposition(|visit| visit.node == to.node)?;
        track.get(first..=last).filter(|way| !way.is_empty()).map(<[Visit]>::to_vec)
    }

    fn waypoints(&self) -> impl Iterator<Item = Waypoint> {
        let starts = self.tracks.iter().map(|track| &track[0]);
        let end = self.tracks.last().and_then(|track| track.last());
        let known = starts.chain(&self.confirmed).chain(end);
        known.map(|visit| Waypoint { node: visit.node, time: visit.arrival, stop: None })
    }
}

/// Gives a vehicle its stops, breaks, track and distances.
pub(super) fn retrace(
    day: &mut VehicleOutcome,
    stops: Vec<(Stop, Load)>,
    history: &VehicleHistory,
    router: &Router,
) -> Result<()> {
    let at_stop =
        |(stop, load): (Stop, Load)| Waypoint { node: stop.node, time: stop.start, stop: Some((stop, load)) };
    let mut waypoints: Vec<Waypoint> = history.waypoints().chain(stops.into_iter().map(at_stop)).collect();
    waypoints.sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
    let mut on_board = Load::default();
    let mut to_last_stop = 0.0;
    for (index, to) in waypoints.iter().enumerate() {
        match index.checked_sub(1).map(|before| &waypoints[before]) {
            None => day.track = vec![Visit::last(to.node, Time::ZERO)],
            Some(from) => {
                let way = history.between(from, to).map_or_else(|| fastest_way(from, to, router), Ok)?;
                drive(day, &way, to.time, &on_board, router);
            }
        }
        let Some((stop, load)) = to.stop else { continue };
        on_board = if stop.kind == StopKind::Pickup { on_board.plus(&load) } else { on_board.minus(&load) };
        to_last_stop = day.odometer.total_m;
        let reached = day.track[day.track.len() - 1].arrival;
        let has_come = day.track.len() > 1 && day.stops.last().is_none_or(|last| last.start < reached);
        day.stops.push(Stop { arrival: if has_come { reached } else { stop.start }, ..stop });
    }
    day.odometer.repositioning_m = day.odometer.total_m - to_last_stop;
    for &[start, end] in &history.breaks {
        let reached = day.track.partition_point(|visit| visit.arrival <= start + ROUNDING);
        day.breaks.push(Break { node: day.track[reached.saturating_sub(1)].node, start, end });
    }
    Ok(())
}

/// The vehicle is taken to have set off at once, and to have been no later than it was.
fn fastest_way(from: &Waypoint, to: &Waypoint, router: &Router) -> Result<Vec<Visit>> {
    let set_off = from.stop.map_or(from.time, |(stop, _)| stop.departure).min(to.time);
    let leap = || vec![Visit::last(from.node, set_off), Visit::last(to.node, to.time)];
    let path = router.path(from.node, to.node, set_off)?.unwrap_or_else(leap);
    let usual = path.last().map_or(Duration::ZERO, |end| end.arrival - set_off);
    let scale = if to.time - set_off < usual { (to.time - set_off).0 / usual.0 } else { 1.0 };
    let scaled = |visit: &Visit| {
        let time = set_off + (visit.arrival - set_off) * scale;
        Visit::new(visit.node, time, time)
    };
    Ok(path.iter().map(scaled).collect())
}

/// Continues the day's track along `way`, which starts where that ends.
fn drive(day: &mut VehicleOutcome, way: &[Visit], latest: Time, on_board: &Load, router: &Router) {
    let network = router.network();
    for ends in way.windows(2) {
        let here = day.track.last_mut().expect("a track starts with a node");
        let departure = ends[0].departure.min(latest).max(here.arrival);
        let arrival = ends[1].arrival.min(latest).max(departure);
        here.departure = departure;
        day.track.push(Visit::last(ends[1].node, arrival));
        for stop in day.stops.iter_mut().rev().take_while(|stop| departure < stop.departure) {
            stop.departure = departure.max(stop.start);
        }
        let lengths =
            network.edges_between(ends[0].node, ends[1].node).map(|edge| network.edge(edge).length_m);
        let metres = lengths.reduce(f64::min).unwrap_or(0.0);
        day.odometer.total_m += metres;
        day.odometer.empty_m += if on_board.is_empty() { metres } else { 0.0 };
        day.odometer.passenger_m += f64::from(on_board.get(0)) * metres;
        day.odometer.driving += arrival - departure;
    }
}
