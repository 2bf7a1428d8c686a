//! The dispatcher's public calls.

use std::fmt;
use std::sync::Arc;

use super::answers::{Quote, Rejection, Verdict};
use super::engine::Engine;
use super::improver::Improvement;
use super::journal::{Decision, Entry, Journal};
use super::trial::Trial;
use super::{
    cancellation, change, improvement, incidents, overdue, progress, quotes, rebalance, rescue, trial,
    vehicles,
};
use crate::{
    Algorithm, Booking, Error, Event, EventKind, Incident, NodeId, Plan, Reason, Request, RequestId, Result,
    Ride,
};
use crate::{Router, Rules, Shift, StopKind, Time, Vehicle, VehicleId, VehicleState, Work};

/// Puts each request into the vehicle and the two places in its route that cost least, and keeps every
/// promise already made.
///
/// It has a clock, which starts at zero and moves only by [`Self::advance`]. Every other call acts at the
/// present time. A call that gives an [`Error`] changes nothing. What happens is kept for [`Self::take_events`].
///
/// A clone is independent, and given the same calls it decides the same. It shares the router's index and the lower
/// bounds that have been built. A quote made before cloning can be booked on either, or on both.
pub struct Dispatcher {
    pub(crate) engine: Engine,
    pub(super) journal: Option<Journal>,
    /// Whether a simulation has lent it to a policy.
    pub(crate) is_simulated: bool,
}

impl Clone for Dispatcher {
    fn clone(&self) -> Self {
        Self { engine: self.engine.clone(), journal: self.journal.clone(), is_simulated: false }
    }
}

impl Dispatcher {
    /// A dispatcher with no vehicles.
    pub fn new(router: &Router, rules: Rules) -> Result<Self> {
        rules.check()?;
        Ok(Self { engine: Engine::new(router, rules), journal: None, is_simulated: false })
    }

    /// As [`Self::new`], but it remembers every answer, stop and track for [`Self::result`]. So its memory grows for
    /// as long as it runs.
    pub fn recording(router: &Router, rules: Rules) -> Result<Self> {
        Ok(Self { journal: Some(Journal::new()), ..Self::new(router, rules)? })
    }

    /// A dispatcher that goes on from stored decisions, whatever made them.
    ///
    /// Each state is the last that [`Self::state`] gave after an event for its vehicle. `incidents` are those
    /// that had not ended when the oldest of the states was taken, in the order of reporting. Vehicles drive
    /// on from their states to `now`, and the stops that they make on the way are events.
    pub fn restore(
        router: &Router,
        rules: Rules,
        now: Time,
        incidents: &[Incident],
        vehicles: Vec<VehicleState>,
    ) -> Result<Self> {
        now.check("time")?;
        let mut made = Self::new(router, rules)?;
        let engine = &mut made.engine;
        engine.set_clock(now);
        incidents::announce(engine, incidents, Time::ZERO)?;
        incidents::start(engine);
        made.restore_vehicles(&vehicles)?;
        Ok(made)
    }

    /// The present.
    pub fn now(&self) -> Time {
        self.engine.now()
    }

    /// The rules.
    pub fn rules(&self) -> &Rules {
        &self.engine.rules
    }

    /// Moves the clock on. Vehicles drive and make their stops, and announced incidents begin.
    pub fn advance(&mut self, to: Time) -> Result<()> {
        self.check_not_simulated("advance")?;
        to.check("time")?;
        if to < self.now() {
            return Err(Error::ClockRunsBackwards { now: self.now(), asked: to });
        }
        self.hold_all();
        self.run_until(to);
        Ok(())
    }

    /// As `advance`, to a time that is not in the past.
    pub(crate) fn run_until(&mut self, to: Time) {
        while self.engine.next_incident() <= to {
            self.engine.set_clock(self.engine.next_incident());
            incidents::absorb(&mut self.engine);
        }
        self.engine.set_clock(to);
        overdue::slip(&mut self.engine);
        self.journal();
        self.expire(to);
    }

    /// Decides a request: books its best quote, or rejects it. An id that is already booked is `Invalid`.
    ///
    /// Under [`Rules::improve`], other riders may move to make room for a request that has no quote.
    ///
    /// Rebalancing learns of demand only through this call. With it, a rejection too can move a vehicle.
    pub fn dispatch(&mut self, request: &Request) -> Result<Quote, Rejection> {
        let invalid = |_| Rejection { reason: Reason::Invalid, promise: None };
        self.check_decidable(request).map_err(invalid)?;
        self.journal();
        let mut answer = self.quote(request).and_then(|quote| {
            quotes::book(&mut self.engine, &quote).map_err(invalid)?;
            Ok(quote)
        });
        if self.rules().improve
            && let Err(Rejection { reason: Reason::NoVehicle, promise: Some(promise) }) = answer
        {
            answer = rescue::book(&mut self.engine, &Booking::new(promise.ride_for(request), promise))
                .map_or(answer, Ok);
        }
        let decision =
            answer.as_ref().map_or_else(|&no| Decision::Rejected(no), |yes| Decision::Booked(yes.promise));
        self.record_answer(self.now(), request, decision);
        if self.rules().rebalance {
            rebalance::rebalance(&mut self.engine, request, &answer);
        }
        answer
    }

    /// Under [`Rules::improve`], does one short step of reworking the plans. Returns whether another is due now.
    ///
    /// Each booking makes some steps due at once, and a ride booked ahead some more shortly before its time. No
    /// promise is loosened. A rider who gets another vehicle is told by [`EventKind::Reassigned`].
    pub fn improve(&mut self) -> bool {
        improvement::step(&mut self.engine);
        self.next_improvement().is_some_and(|time| time <= self.now())
    }

    /// When [`Self::improve`] next has something to do. It may be in the past.
    pub fn next_improvement(&self) -> Option<Time> {
        Some(self.engine.improver.next_time()).filter(|time| time.is_finite())
    }

    /// What improving has done so far.
    pub fn improvement(&self) -> Improvement {
        self.engine.improver.counts
    }

    /// Lets a booking keep its vehicle when plans are improved or repaired, or frees it again. It still moves if its
    /// vehicle leaves the fleet.
    pub fn pin(&mut self, id: RequestId, pinned: bool) -> Result<()> {
        change::pin(&mut self.engine, id, pinned)
    }

    /// The best offer for a request, over the whole fleet. Nothing is booked.
    pub fn quote(&mut self, request: &Request) -> Result<Quote, Rejection> {
        self.quotes(request, 1).map(|mut quotes| quotes.swap_remove(0))
    }

    /// The best offer from each of the `count` best vehicles, best first. There is always at least one.
    pub fn quotes(&mut self, request: &Request, count: usize) -> Result<Vec<Quote>, Rejection> {
        quotes::quotes(&mut self.engine, request, None, count.max(1))
    }

    /// Books a quote from this dispatcher, if nothing has changed since it was made.
    pub fn book(&mut self, quote: &Quote) -> Result<()> {
        let [origin, destination] = Booking::new(quote.request, quote.promise).doors();
        let request = Request { origin, destination, ..quote.request };
        if self.is_simulated {
            self.check_decidable(&request)?;
        }
        self.journal();
        quotes::book(&mut self.engine, quote)?;
        self.record_answer(self.now(), &request, Decision::Booked(quote.promise));
        Ok(())
    }

    /// How the `count` vehicles nearest to a request's origin fare with it, nearest first, in the real traffic.
    /// Nothing is booked.
    pub fn explain(&mut self, request: &Request, count: usize) -> Result<Vec<Verdict>, Rejection> {
        quotes::explain(&mut self.engine, request, count)
    }

    /// Quotes a request with another operator than the rules name. It books nothing and changes no later decision.
    #[doc(hidden)]
    pub fn trial(&mut self, request: &Request, algorithm: Algorithm, prune: bool) -> Trial {
        trial::trial(&mut self.engine, request, algorithm, prune)
    }

    /// Cancels a request whose riders are still waiting. Both its stops go, and the route is retimed.
    pub fn cancel(&mut self, id: RequestId) -> Result<()> {
        self.check_not_simulated("cancel")?;
        if let Some(asked) = self.engine.undecided.remove(id) {
            self.record_answer(asked.time, &asked.request, Decision::Withdrawn(self.now()));
            return Ok(());
        } else if self.ride(id).is_some_and(|ride| ride.booking.picked_up.is_some()) {
            return Err(Error::OnBoard(id));
        }
        cancellation::withdraw(&mut self.engine, id, EventKind::Cancelled(id))
    }

    /// Closes a request whose riders were not at their pickup, whether or not the clock has passed it. A ride
    /// that the clock ended in the last 30 minutes counts too, unless a report has confirmed it.
    pub fn no_show(&mut self, id: RequestId) -> Result<()> {
        self.check_not_simulated("no_show")?;
        cancellation::no_show(&mut self.engine, id)
    }

    /// Takes in live traffic. Affected routes are retimed and rerouted when an incident starts, and it is not
    /// known before. A start in the past counts as the present.
    ///
    /// A waiting rider whose promise then fails moves to a vehicle that can keep it, or else to the one that
    /// misses it by least. Broken promises are reported as [`EventKind::Late`].
    pub fn add_incidents(&mut self, incidents: &[Incident]) -> Result<()> {
        self.check_not_simulated("add_incidents")?;
        let now = self.now();
        let known =
            |incident: &Incident| Incident { start: incident.start.max(now).min(incident.end), ..*incident };
        self.record(
            |engine| incidents::announce(engine, incidents, now),
            || Entry::Incidents(incidents.iter().map(known).collect()),
        )?;
        incidents::absorb(&mut self.engine);
        Ok(())
    }

    /// Adds an idle vehicle.
    pub fn add_vehicle(&mut self, vehicle: Vehicle) -> Result<()> {
        self.check_not_simulated("add_vehicle")?;
        let now = self.now();
        self.record(|engine| vehicles::add(engine, vehicle), || Entry::Joined(now, Arc::new(vehicle)))?;
        self.journal.iter().for_each(|journal| journal.start_track(vehicle.id, &mut self.engine));
        Ok(())
    }

    /// Changes a vehicle's capacity, own shift and depot, and puts it back in service if it was leaving. Its
    /// `node` is ignored: see [`Self::report_progress`]. Its plan must fit the new capacity.
    pub fn update_vehicle(&mut self, vehicle: Vehicle) -> Result<()> {
        self.check_not_simulated("update_vehicle")?;
        if !self.is_leaving(vehicle.id) {
            return vehicles::update(&mut self.engine, vehicle);
        }
        let now = self.now();
        self.record(|engine| vehicles::update(engine, vehicle), || Entry::Returned(now, Arc::new(vehicle)))
    }

    /// Whether a vehicle is out of service, and only finishing with the riders on board.
    pub(crate) fn is_leaving(&self, id: VehicleId) -> bool {
        self.engine.fleet.number(id).is_ok_and(|number| !self.engine.solution.schedule(number).in_service)
    }

    /// Gives a vehicle shifts in place of its own, or its own again if the list is empty. That is refused if it
    /// would break a promise. Shifts are planned up to 366 days ahead.
    pub fn set_shifts(&mut self, id: VehicleId, shifts: &[Shift]) -> Result<()> {
        self.check_not_simulated("set_shifts")?;
        self.record(|engine| vehicles::set_shifts(engine, id, shifts), || Entry::Shifts(id, shifts.into()))
    }

    /// The shifts that replace a vehicle's own.
    pub fn shifts(&self, id: VehicleId) -> Option<&[Shift]> {
        Some(&self.engine.fleet.motions[self.engine.fleet.number(id).ok()?].shifts)
    }

    /// Takes a vehicle out of service. Its waiting riders go to other vehicles, or are reported as
    /// [`EventKind::Stranded`]. It drops off those on board, and then leaves the fleet.
    pub fn remove_vehicle(&mut self, id: VehicleId) -> Result<()> {
        self.check_not_simulated("remove_vehicle")?;
        let now = self.now();
        self.record(|engine| vehicles::remove(engine, id), || Entry::Removed(now, id))
    }

    /// Lets the present shifts be the last, once no stop is left.
    pub(crate) fn end_shifts(&mut self) {
        vehicles::end_shifts(&mut self.engine);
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
        self.check_not_simulated("report_progress")?;
        progress::report(&mut self.engine, id, &progress::Report::at(node, made)).map(drop)
    }

    /// When the next stop of any vehicle starts.
    pub fn next_stop_time(&self) -> Option<Time> {
        let first_stops =
            self.engine.solution.schedules().iter().filter_map(|schedule| schedule.stops().next());
        first_stops.map(|stop| stop.times.start).reduce(Time::min)
    }

    /// When the last planned stop starts.
    pub(crate) fn last_stop_time(&self) -> Option<Time> {
        let last_stops =
            self.engine.solution.schedules().iter().filter_map(|schedule| schedule.stops().next_back());
        last_stops.map(|stop| stop.times.start).reduce(Time::max)
    }

    /// What has happened since the last call. Every change to a vehicle's plan gives an event that names it.
    pub fn take_events(&mut self) -> Vec<Event> {
        match self.journal() {
            Some(journal) => journal.take_events(),
            None => std::mem::take(&mut self.engine.fleet.events),
        }
    }

    /// The fleet, by id.
    pub fn vehicles(&self) -> impl Iterator<Item = VehicleId> {
        self.engine.fleet.numbers.keys().copied()
    }

    /// What a vehicle is doing and has yet to do.
    pub fn plan(&self, id: VehicleId) -> Option<Plan> {
        let Engine { fleet, solution, context, .. } = &self.engine;
        let number = fleet.number(id).ok()?;
        Some(fleet.motions[number].plan(solution.schedule(number), &context.bounds.traffic, self.now()))
    }

    /// Where an open booking stands. Finished ones are forgotten.
    pub fn ride(&self, id: RequestId) -> Option<Ride> {
        self.engine.solution.ride(id)
    }

    /// A vehicle with its decisions, for [`Self::restore`].
    pub fn state(&self, id: VehicleId) -> Option<VehicleState> {
        let Engine { fleet, solution, .. } = &self.engine;
        let number = fleet.number(id).ok()?;
        Some(VehicleState::of(&fleet.motions[number], solution.schedule(number), solution))
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.engine.work()
    }
}

impl fmt::Debug for Dispatcher {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Dispatcher({} vehicles at {} s)", self.engine.fleet.numbers.len(), self.now())
    }
}
