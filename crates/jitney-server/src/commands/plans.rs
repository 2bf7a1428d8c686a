//! Showing what vehicles are doing and have yet to do.

use std::collections::BTreeMap;
use std::sync::Arc;

use jitney::{Duration, Load, NodeId, Plan, Shift, Time, VehicleId, Visit};

use crate::api::{Activity, Answer, Break, Duty, Path, Problem, Stop, VehicleState, VehicleStatus, finite};
use crate::area::Area;
use crate::calendar::DAY;
use crate::state::ServiceState;

/// How far ahead times on duty are shown.
const DUTIES_AHEAD: Duration = Duration::from_seconds(7.0 * DAY);

/// A vehicle's plan with the names that go with it. Spelling out a path is slow, so that is left to
/// another thread than the one that decides.
pub(crate) struct VehicleSnapshot {
    id: Arc<str>,
    time: Time,
    plan: Plan,
    requests: Vec<Arc<str>>,
    load: BTreeMap<String, u32>,
    /// The start and end of each time on duty.
    duties: Vec<(Time, Time)>,
    break_until: Option<Time>,
}

impl VehicleSnapshot {
    pub(crate) fn describe(self, area: &Area) -> VehicleState {
        let (activity, until) = self.activity();
        let Plan { vehicle, stops, .. } = &self.plan;
        let stop = |(stop, request): (&jitney::Stop, &Arc<str>)| Stop {
            request: request.to_string(),
            kind: stop.kind.into(),
            node: area.name(stop.node),
            position: area.position(stop.node),
            arrival: stop.arrival.seconds(),
            start: stop.start.seconds(),
            departure: stop.departure.seconds(),
        };
        VehicleState {
            id: self.id.to_string(),
            time: self.time.seconds(),
            status: match (self.plan.leaving, stops.is_empty()) {
                (false, _) => VehicleStatus::InService,
                (true, false) => VehicleStatus::Leaving,
                (true, true) => VehicleStatus::Left,
            },
            node: area.name(self.plan.node),
            ready: self.plan.ready.seconds(),
            area: vehicle.area.and_then(|number| area.rules.coverage.area_id(number)).map(String::from),
            capacity: vehicle.capacity.get(0),
            load: self.load,
            passengers: self.plan.load.get(0),
            shift_start: vehicle.shift_start.seconds(),
            shift_end: finite(vehicle.shift_end.seconds()),
            depot: vehicle.depot.map(|depot| area.name(depot)),
            stops: stops.iter().zip(&self.requests).map(stop).collect(),
            path: Path::new(&self.plan.path, |node| area.name(node), |node| area.position(node)),
            activity,
            until: until.map(Time::seconds),
            breaks: self.plan.breaks.iter().map(|planned| describe_break(planned, area)).collect(),
            duties: self.duties.iter().map(duty).collect(),
        }
    }

    /// The same vehicle, once it has made its last stop and left the fleet, at `node` if that is known.
    pub(super) fn left_at(mut self, node: Option<NodeId>) -> Self {
        self.plan.node = node.or(self.plan.stops.last().map(|last| last.node)).unwrap_or(self.plan.node);
        self.plan.ready = self.time;
        self.plan.load = Load::default();
        self.plan.stops.clear();
        self.plan.path.clear();
        self
    }

    pub(super) fn path(&self) -> &[Visit] {
        &self.plan.path
    }

    /// What it is doing, and until when.
    fn activity(&self) -> (Activity, Option<Time>) {
        let Self { plan, time: now, .. } = self;
        let sets_off = plan.path.first().map_or(Time::NEVER, |here| here.departure);
        let goes_on = plan.stops.first().map(|first| first.start.min(sets_off));
        let next_duty = self.duties.first().map(|duty| duty.0);
        if self.break_until.is_some_and(|end| *now < end) {
            (Activity::OnBreak, self.break_until)
        } else if sets_off <= *now || plan.path.first().is_some_and(|here| here.node != plan.node) {
            (Activity::Driving, None)
        } else if next_duty.map_or(plan.stops.is_empty(), |start| *now < start) {
            (Activity::OffDuty, next_duty)
        } else if *now < plan.ready || goes_on.is_some_and(|time| time <= *now) {
            (Activity::AtStop, None)
        } else {
            (if goes_on.is_some() { Activity::Waiting } else { Activity::Idle }, goes_on)
        }
    }
}

pub(super) fn describe_break(planned: &jitney::Break, area: &Area) -> Break {
    Break { node: area.name(planned.node), start: planned.start.seconds(), end: planned.end.seconds() }
}

fn duty(&(start, end): &(Time, Time)) -> Duty {
    Duty { start: start.seconds(), end: finite(end.seconds()) }
}

pub(crate) fn show(state: &ServiceState, id: &str) -> Answer<VehicleSnapshot> {
    snapshot(state, state.fleet.number(id)?).ok_or_else(|| Problem::not_found("vehicle", id))
}

/// In the order in which they joined.
pub(crate) fn list(state: &ServiceState) -> Vec<VehicleSnapshot> {
    let mut numbers: Vec<_> = state.dispatcher.vehicles().collect();
    numbers.sort_unstable();
    numbers.into_iter().filter_map(|number| snapshot(state, number)).collect()
}

pub(super) fn snapshot(state: &ServiceState, number: VehicleId) -> Option<VehicleSnapshot> {
    let plan = state.dispatcher.plan(number)?;
    let now = state.dispatcher.now();
    let own = [Shift::once(plan.vehicle.shift_start, plan.vehicle.shift_end)];
    let shifts = state.dispatcher.shifts(number).filter(|shifts| !shifts.is_empty()).unwrap_or(&own);
    let periods = Shift::periods(shifts, now).enumerate();
    let soon = periods.take_while(|(index, period)| *index == 0 || period.0 < now + DUTIES_AHEAD);
    Some(VehicleSnapshot {
        duties: soon.map(|(_, period)| period).collect(),
        break_until: state.fleet.member(number).break_until,
        id: state.fleet.id(number).clone(),
        time: now,
        requests: plan.stops.iter().map(|stop| state.requests.id(stop.request).clone()).collect(),
        load: state.load_kinds.named(&plan.vehicle.capacity),
        plan,
    })
}
