//! Drives that lead to no stop: to where demand is, and back to the depot. A booking ends them at once.

use super::Route;
use crate::routing::Navigator;
use crate::{Duration, EdgeId, NodeId, Time};

/// A vehicle sets off so as to reach its depot within this much of the end of its shift.
const CLOSE_ENOUGH: Duration = Duration(1.0);
/// How often that time is guessed before it is sought by halving.
const GUESSES: u32 = 5;

#[derive(Clone, Debug)]
pub(crate) struct Errand {
    /// Where it leads, unless that is the depot.
    pub(crate) heading: Option<NodeId>,
    pub(crate) depart: Time,
    /// The edges yet to be driven, the last first.
    pub(super) edges: Vec<EdgeId>,
}

impl Route {
    /// Whether it stands on duty with nothing to do.
    pub(crate) fn is_parked(&self, now: Time) -> bool {
        let free =
            self.stops.is_empty() && !self.leaving && self.ready <= now && now < self.vehicle.shift_end;
        free && self.errand.as_ref().is_none_or(|errand| now < errand.depart)
    }

    /// Sends an idle vehicle to `node`, unless it could not then end its shift in time. Returns whether it went.
    pub(crate) fn send(&mut self, navigator: &mut Navigator, node: NodeId, now: Time) -> bool {
        let (depart, limit) = (self.ready.max(now), self.vehicle.shift_end);
        let found = navigator.recall(self.node, node, depart, limit);
        let Some(found) = found.filter(|found| self.end(navigator, node, found.arrival, limit).is_some())
        else {
            return false;
        };
        navigator.read_path(
            &found,
            &mut self.errand.insert(Errand { heading: Some(node), depart, edges: Vec::new() }).edges,
        );
        true
    }

    /// Plans an idle vehicle's errand again, after a change to it or to the traffic.
    pub(crate) fn review_errand(&mut self, navigator: &mut Navigator, now: Time) {
        if let Some(heading) = self.errand.take().and_then(|errand| errand.heading) {
            self.send(navigator, heading, now);
        }
    }

    /// Plans the drive to the depot, to start as late as arriving by `end` allows, or else at once.
    pub(crate) fn plan_return(&mut self, navigator: &mut Navigator, end: Time) {
        let Some(depot) = self.vehicle.depot.filter(|&depot| depot != self.node) else { return };
        let Some(mut found) = navigator.recall(self.node, depot, self.ready, Time::NEVER) else { return };
        // Leaving at `depart` is in time, and leaving at `too_late` is not.
        let (mut depart, mut too_late) = (self.ready, end + CLOSE_ENOUGH);
        let mut guess = depart + (end - found.arrival);
        for attempt in 0.. {
            if end - found.arrival <= CLOSE_ENOUGH || too_late - depart <= CLOSE_ENOUGH {
                break;
            }
            // Guesses assume that the drive takes as long as the last one tried. Behind a closure it does not.
            if attempt >= GUESSES || !(depart < guess && guess < too_late) {
                guess = depart + (too_late - depart) * 0.5;
            }
            let Some(tried) = navigator.recall(self.node, depot, guess, Time::NEVER) else { break };
            let spare = end - tried.arrival;
            if spare >= Duration::ZERO {
                (depart, found) = (guess, tried);
            } else {
                too_late = guess;
            }
            guess += spare - CLOSE_ENOUGH * 0.5;
        }
        navigator.read_path(
            &found,
            &mut self.errand.insert(Errand { heading: None, depart, edges: Vec::new() }).edges,
        );
    }
}
