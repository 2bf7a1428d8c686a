//! Changes under way to requests and to the traffic.

use rustc_hash::FxHashSet;

use super::Dispatcher;
use crate::{EdgeId, Error, EventKind, Incident, RequestId, Result, Time};

impl Dispatcher {
    /// Cancels a request whose riders are still waiting. Both its stops go, and the route is retimed.
    pub fn cancel(&mut self, id: RequestId) -> Result<()> {
        if self.ride(id).is_some_and(|ride| ride.booking.picked_up.is_some()) {
            return Err(Error::OnBoard(id));
        }
        self.withdraw(id, EventKind::Cancelled(id))
    }

    /// Closes a request whose riders were not at their pickup, whether or not the clock has passed it.
    pub fn no_show(&mut self, id: RequestId) -> Result<()> {
        self.withdraw(id, EventKind::NoShow(id))
    }

    /// Takes in live traffic. Affected routes are retimed and rerouted when an incident starts, and it is not
    /// known before. A start in the past counts as the present.
    ///
    /// A waiting rider whose promise then fails moves to a vehicle that can keep it, if there is one. Other
    /// broken promises are reported as [`EventKind::Late`].
    pub fn add_incidents(&mut self, incidents: &[Incident]) -> Result<()> {
        self.announce(incidents, self.now)?;
        self.absorb_incidents();
        Ok(())
    }

    /// Keeps incidents for their start, which is no sooner than `earliest`.
    pub(super) fn announce(&mut self, incidents: &[Incident], earliest: Time) -> Result<()> {
        incidents.iter().try_for_each(|incident| incident.check(self.network()))?;
        let known =
            incidents.iter().map(|incident| Incident { start: incident.start.max(earliest), ..*incident });
        self.announced.extend(known.filter(|incident| incident.start < incident.end));
        self.announced.sort_by(|a, b| a.start.0.total_cmp(&b.start.0));
        Ok(())
    }

    /// Lays the incidents that are due over the traffic. Returns their edges, and whether any may be faster.
    pub(super) fn start_incidents(&mut self) -> (FxHashSet<EdgeId>, bool) {
        let count = self.announced.partition_point(|incident| incident.start <= self.now);
        let due: Vec<Incident> = self.announced.drain(..count).collect();
        if due.is_empty() {
            return Default::default();
        }
        self.revision += 1;
        self.trial_operators.iter_mut().chain([&mut self.operator]).for_each(|operator| operator.forget());
        let faster =
            self.navigators().fold(false, |faster, navigator| navigator.add_incidents(&due) | faster);
        (
            due.iter()
                .flat_map(|incident| self.network().edges_between(incident.from, incident.to))
                .collect(),
            faster,
        )
    }

    pub(super) fn absorb_incidents(&mut self) {
        let (edges, faster) = self.start_incidents();
        if edges.is_empty() {
            return;
        }
        // A slower edge matters only to those who drive it, but a faster one may offer anyone a better way.
        let affected =
            |&number: &usize| self.fleet.routes[number].uses(|edge| faster || edges.contains(edge));
        let affected: Vec<usize> = self.fleet.numbers.values().copied().filter(affected).collect();
        for &number in &affected {
            let route = &mut self.fleet.routes[number];
            route.forget_legs();
            route.review_errand(&mut self.navigator, self.now);
            let reachable = route.retime(&mut self.navigator, self.now);
            assert!(reachable, "a closed edge opens again, so it cuts nothing off");
            self.publish(number);
        }
        affected.into_iter().for_each(|number| self.repair(number));
    }

    fn withdraw(&mut self, id: RequestId, event: EventKind) -> Result<()> {
        let number = *self.fleet.bookings.get(&id).ok_or(Error::UnknownRequest(id))?;
        if !self.take_out(number, id) {
            return Err(Error::CutOff(self.fleet.routes[number].vehicle.id));
        }
        self.fleet.bookings.remove(&id);
        self.fleet.routes[number].unconfirmed.retain(|(stop, _)| stop.request != id);
        self.fleet.tell(number, self.now, event);
        self.publish(number);
        self.repair(number);
        Ok(())
    }

    /// Takes a request's stops out of a route, unless the others lie behind a stop-only node that is its own.
    pub(super) fn take_out(&mut self, number: usize, id: RequestId) -> bool {
        let mut draft = self.fleet.routes[number].draft();
        draft.remove(id, self.now);
        let reachable = draft.retime(&mut self.navigator, self.now);
        if reachable {
            self.fleet.routes[number].adopt(draft);
        }
        reachable
    }
}
