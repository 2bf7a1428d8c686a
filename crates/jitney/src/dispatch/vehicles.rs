//! Vehicles join, change, report where they are, and leave.

use super::Dispatcher;
use super::repair::waiting;
use crate::fleet::{Route, Waypoint};
use crate::{Error, Event, EventKind, NodeId, RequestId, Result, StopKind, Time, Vehicle, VehicleId};

impl Dispatcher {
    /// Adds an idle vehicle.
    pub fn add_vehicle(&mut self, vehicle: Vehicle) -> Result<()> {
        vehicle.check(self.network())?;
        if self.fleet.number(vehicle.id).is_ok() {
            return Err(Error::RepeatedVehicle(vehicle.id));
        }
        let mut route = Route::new(vehicle, &self.rules, self.now);
        self.check_draft(&mut route)?;
        let number = self.fleet.add(route);
        self.publish(number);
        Ok(())
    }

    /// Changes a vehicle's capacity, shift and depot, and puts it back in service if it was leaving. Its
    /// `node` is ignored: see [`Self::report_progress`]. Its plan must fit the new capacity.
    pub fn update_vehicle(&mut self, vehicle: Vehicle) -> Result<()> {
        let number = self.fleet.number(vehicle.id)?;
        let mut draft = self.fleet.routes[number].draft();
        let vehicle = Vehicle { node: draft.vehicle.node, ..vehicle };
        vehicle.check(self.network())?;
        if self.now < draft.vehicle.shift_start.max(vehicle.shift_start) {
            // It may have been waiting for a start that has now moved.
            let waited = self.now < draft.vehicle.shift_start && draft.ready == draft.vehicle.shift_start;
            draft.ready = if waited { self.now } else { draft.ready }.max(vehicle.shift_start);
            draft.set_off = draft.ready;
            draft.forget_legs();
        }
        (draft.vehicle, draft.leaving) = (vehicle, false);
        self.check_draft(&mut draft)?;
        self.apply(number, draft);
        Ok(())
    }

    /// Takes a vehicle out of service. Its waiting riders go to other vehicles, or are reported as
    /// [`EventKind::Stranded`]. It drops off those on board, and then leaves the fleet.
    pub fn remove_vehicle(&mut self, id: VehicleId) -> Result<()> {
        let number = self.fleet.number(id)?;
        let route = &mut self.fleet.routes[number];
        let (riders, mut draft) = (waiting(route), route.draft());
        riders.iter().for_each(|booking| draft.remove(booking.request.id, self.now));
        (draft.leaving, draft.errand, draft.vehicle.depot) = (true, None, None);
        self.check_draft(&mut draft)?;
        self.fleet.routes[number].adopt(draft);
        self.fleet.refile(number, &self.navigator.outlook.roads, self.now);
        for booking in riders {
            if !self.place_again(number, booking, false) {
                self.fleet.bookings.remove(&booking.request.id);
                self.fleet.tell(number, self.now, EventKind::Stranded(booking.request.id));
            }
        }
        self.report_lateness(number);
        self.publish(number);
        Ok(())
    }

    /// Corrects a vehicle's position, and retimes its route from there.
    ///
    /// With `made` as `None`, the stops that the clock has passed count as made. Otherwise the listed stops
    /// count as made, and those that the clock passed in the last 30 minutes after the last listed one are
    /// ahead again. Listed stops that the vehicle no longer knows are ignored.
    pub fn report_progress(
        &mut self,
        id: VehicleId,
        node: NodeId,
        made: Option<&[(RequestId, StopKind)]>,
    ) -> Result<()> {
        let number = self.fleet.number(id)?;
        self.network().check(node)?;
        let route = &self.fleet.routes[number];
        let (mut draft, mut events) = (route.draft(), Vec::new());
        if let Some(made) = made {
            self.correct_stops(route, &mut draft, made, &mut events)?;
        }
        // A dwell that is under way goes on, unless the list of stops shows that the clock is wrong about it.
        let dwells = events.is_empty() && (made.is_none() || node == route.node);
        (draft.node, draft.ready) =
            (node, self.now.max(if dwells { route.set_off } else { route.vehicle.shift_start }));
        draft.set_off = draft.set_off.min(draft.ready);
        draft.forget_legs();
        self.check_draft(&mut draft)?;

        let route = &mut self.fleet.routes[number];
        if made.is_some() {
            route.unconfirmed.clear();
        }
        route.correct_position(&mut draft, self.now);
        for event in &events {
            match event.kind {
                EventKind::StopUndone(stop) => _ = self.fleet.bookings.insert(stop.request, number),
                EventKind::Stopped(stop) if stop.kind == StopKind::Dropoff => {
                    _ = self.fleet.bookings.remove(&stop.request)
                }
                _ => {}
            }
        }
        self.fleet.events.append(&mut events);
        self.apply(number, draft);
        Ok(())
    }

    /// Sends each vehicle whose shift has no end to its depot, once it is free.
    pub(crate) fn end_open_shifts(&mut self) {
        let open = |route: &Route| !route.vehicle.shift_end.is_finite() && route.vehicle.depot.is_some();
        let numbers: Vec<usize> =
            self.fleet.in_service().filter(|(_, route)| open(route)).map(|(number, _)| number).collect();
        for number in numbers {
            let route = &mut self.fleet.routes[number];
            (route.ready, route.errand) = (route.ready.max(self.now), None);
            route.plan_return(&mut self.navigator, Time::ZERO);
            self.publish(number);
        }
    }

    fn correct_stops(
        &self,
        route: &Route,
        draft: &mut Route,
        made: &[(RequestId, StopKind)],
        events: &mut Vec<Event>,
    ) -> Result<()> {
        let ahead = made.iter().any(|&(request, kind)| route.position(request, kind).is_some());
        let unlisted = route
            .unconfirmed
            .iter()
            .rev()
            .take_while(|(stop, _)| !ahead && !made.contains(&(stop.request, stop.kind)));
        for &(stop, mut booking) in unlisted {
            if stop.kind == StopKind::Pickup {
                let Some(dropoff) = draft.position(stop.request, StopKind::Dropoff) else { continue };
                (booking.picked_up, draft.stops[dropoff].booking.picked_up) = (None, None);
                draft.on_board = draft.on_board.minus(&booking.request.load);
            } else if self.fleet.bookings.contains_key(&stop.request) {
                // The id has been booked anew.
                break;
            } else {
                draft.on_board = draft.on_board.plus(&booking.request.load);
            }
            draft.stops.insert(0, Waypoint::new(booking, stop.kind, &self.rules));
            draft.errand = None;
            events.push(Event {
                time: self.now,
                vehicle: route.vehicle.id,
                kind: EventKind::StopUndone(stop),
            });
        }
        let mut index = 0;
        while let Some(stop) = draft.stops.get_mut(index) {
            if !made.contains(&(stop.booking.request.id, stop.kind)) {
                index += 1;
            } else if stop.kind == StopKind::Dropoff && stop.booking.picked_up.is_none() {
                let value = format!("the drop-off of request {} without its pickup", stop.booking.request.id);
                return Err(Error::invalid(
                    "the list of stops made",
                    value,
                    "one with each pickup before its drop-off",
                ));
            } else {
                (stop.arrival, stop.terms.earliest, stop.terms.dwell) =
                    (self.now, self.now, crate::Duration::ZERO);
                draft.make_stop(index, events);
            }
        }
        Ok(())
    }

    /// Retimes a changed copy of a route, and checks that it can be driven.
    fn check_draft(&mut self, draft: &mut Route) -> Result<()> {
        let (id, now) = (draft.vehicle.id, self.now);
        if draft.exceeds(&draft.vehicle.capacity) {
            return Err(Error::Overloaded(id));
        }
        let last = draft.stops.last().map_or(draft.node, |stop| stop.terms.node);
        if let (Some(depot), None) =
            (draft.vehicle.depot, draft.end(&mut self.navigator, last, now, Time::NEVER))
        {
            let [last, depot] = [last, depot].map(|node| self.network().name(node).into());
            return Err(Error::NoWayToDepot(last, depot));
        } else if !draft.retime(&mut self.navigator, now) {
            return Err(Error::CutOff(id));
        }
        draft.review_errand(&mut self.navigator, now);
        Ok(())
    }

    fn apply(&mut self, number: usize, draft: Route) {
        self.fleet.routes[number].adopt(draft);
        self.publish(number);
        self.repair(number);
    }
}
