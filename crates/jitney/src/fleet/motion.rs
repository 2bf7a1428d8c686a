//! Moves a vehicle along its route as the clock runs.

use super::route::after;
use super::{Event, EventKind, Plan, Route, StopKind};
use crate::routing::{Navigator, Traffic};
use crate::{Duration, NodeId, Time, Visit};

/// For how long a report can still undo a stop that the clock has passed.
const CONFIRM_WITHIN: Duration = Duration::from_minutes(30.0);

impl Route {
    /// Drives on and makes stops until `now`. Returns when it next has something to do.
    ///
    /// A vehicle is still at a node at the very moment that it leaves, but a stop is made as it starts.
    pub(super) fn advance(&mut self, navigator: &mut Navigator, now: Time, events: &mut Vec<Event>) -> Time {
        loop {
            let (edges, depart, due) = match (self.stops.first_mut(), &mut self.errand) {
                (Some(first), _) => {
                    let due = first.start();
                    (&mut first.edges, self.ready, due)
                }
                (None, Some(errand)) => (&mut errand.edges, self.ready.max(errand.depart), Time::NEVER),
                (None, None) => {
                    if !self.leaving && self.vehicle.shift_end.is_finite() {
                        self.plan_return(navigator, self.vehicle.shift_end);
                    }
                    if self.errand.is_none() {
                        return Time::NEVER;
                    }
                    continue;
                }
            };
            let Some(&edge) = edges.last() else {
                if self.stops.is_empty() {
                    self.errand = None;
                } else if due <= now {
                    self.make_stop(0, events);
                } else {
                    return due;
                }
                continue;
            };
            let traffic = &navigator.outlook.traffic;
            let entry = traffic.entry(edge, depart.0);
            if entry >= now.0 && due > now {
                return due.min(Time(entry.next_up()));
            }
            let passage = traffic.pass(edge, depart.0);
            edges.pop();
            // Summed edge by edge, a leg can differ from its planned time in the last digits.
            let planned = edges.is_empty().then(|| self.stops.first().map(|first| first.arrival.0)).flatten();
            let edge = traffic.network().edge(edge);
            self.odometer.total_m += edge.length_m;
            self.odometer.empty_m += if self.on_board.is_empty() { edge.length_m } else { 0.0 };
            self.odometer.repositioning_m += if self.stops.is_empty() { edge.length_m } else { 0.0 };
            self.move_to(
                edge.to,
                Time(passage.entry),
                Time(planned.unwrap_or(passage.arrival).max(passage.entry)),
            );
        }
    }

    /// Records that the vehicle is where `draft` has it, and not where this route took it to be.
    pub(crate) fn correct_position(&mut self, draft: &mut Self, now: Time) {
        let (node, was_between) = (draft.node, self.reached > now);
        if node == self.node && !was_between {
            return;
        }
        (draft.reached, draft.last_left) = (now, None);
        if let Some(track) = &mut self.track {
            track.pop_if(|_| was_between);
            track.last_mut().into_iter().for_each(|here| here.departure = here.departure.min(now));
            track.push(Visit::last(node, now));
        }
    }

    fn move_to(&mut self, node: NodeId, departure: Time, arrival: Time) {
        self.last_left = Some(Visit { node: self.node, arrival: self.reached, departure });
        (self.node, self.reached, self.ready) = (node, arrival, arrival);
        if let Some(track) = &mut self.track {
            track.last_mut().into_iter().for_each(|here| here.departure = departure);
            track.push(Visit::last(node, arrival));
        }
    }

    /// Makes a stop at the times that it has.
    pub(crate) fn make_stop(&mut self, index: usize, events: &mut Vec<Event>) {
        let made = self.stops.remove(index);
        let stop = made.stop();
        after(&mut self.on_board, &made);
        (self.ready, self.set_off) = (stop.departure, stop.departure);
        if let Some(dropoff) = self.position(stop.request, StopKind::Dropoff) {
            self.stops[dropoff].booking.picked_up = Some(stop.start);
        }
        if self.stops.is_empty() {
            self.end_limit = self.vehicle.shift_end;
        }
        self.set_limits();
        self.version += 1;
        while self.unconfirmed.front().is_some_and(|(old, _)| old.start + CONFIRM_WITHIN < stop.start) {
            self.unconfirmed.pop_front();
        }
        self.unconfirmed.push_back((stop, made.booking));
        events.push(Event { time: stop.start, vehicle: self.vehicle.id, kind: EventKind::Stopped(stop) });
    }

    pub(crate) fn plan(&self, traffic: &Traffic, now: Time) -> Plan {
        let mut path: Vec<Visit> = self.last_left.filter(|_| self.reached > now).into_iter().collect();
        path.push(Visit::last(self.node, self.reached));
        let mut ready = self.ready;
        for stop in &self.stops {
            Visit::extend(&mut path, traffic, ready, stop.path());
            ready = stop.departure();
        }
        if let Some(errand) = &self.errand {
            Visit::extend(&mut path, traffic, ready.max(errand.depart), errand.edges.iter().rev().copied());
        }
        Plan {
            vehicle: self.vehicle,
            node: self.node,
            ready: self.ready.max(now),
            load: self.on_board,
            stops: self.stops.iter().map(|stop| stop.stop()).collect(),
            path,
            leaving: self.leaving,
        }
    }
}
