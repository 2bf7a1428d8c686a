//! A route's compound functions, each from the arrival at one stop to the arrival at a later one, and the
//! paper's exact `latest`.
//!
//! Corrected: these compose arrival times, not travel times; a leg is the fastest way for each departure, not
//! one fixed path; and `latest` heeds each stop's own limit.

use crate::routing::QueryContext;
use crate::schedule::{Activity, Schedule, Task};
use crate::time_function::{Curve, Knot};
use crate::{Algorithm, Duration, NodeId, Time};

/// The most delay that a leg's function covers. Loose limits would make it endless, so queries take over.
const HORIZON: Duration = Duration(7200.0);

#[derive(Clone)]
struct Leg {
    ends: (NodeId, NodeId),
    curve: Curve,
}

#[derive(Clone, Default)]
pub(super) struct Compounds {
    /// The version of the route that the functions are for.
    version: Option<u64>,
    legs: Vec<Leg>,
    /// `from[k]` leads from stop `k` to the next stop, and then to each later one or only to the last.
    from: Vec<Vec<Curve>>,
    /// The latest arrival at each stop that the functions cover.
    reach: Vec<Time>,
    /// Whether `HORIZON` cut a function short. If not, `reach` is the latest arrival that keeps every limit.
    cut_short: bool,
}

impl Compounds {
    pub(super) fn is_for(&self, schedule: &Schedule) -> bool {
        self.version == Some(schedule.version)
    }

    /// Builds the functions that `algorithm` needs. Leg functions that a change left alone are kept.
    pub(super) fn update(&mut self, algorithm: Algorithm, schedule: &Schedule, context: &mut QueryContext) {
        self.version = Some(schedule.version);
        let mut old_legs = std::mem::take(&mut self.legs);
        let stops = &schedule.activities[..schedule.activities.len() - 1];
        self.from = vec![Vec::new(); stops.len()];
        self.reach = vec![Time::ZERO; stops.len()];
        self.cut_short = false;
        for (k, stop) in stops.iter().enumerate().rev() {
            let last_arrival = stop.slack.latest.min(stop.times.start + HORIZON).max(stop.times.arrival);
            self.cut_short |= last_arrival < stop.slack.latest;
            self.reach[k] = last_arrival;
            let Some(next) = stops.get(k + 1) else { continue };

            let service = service(&stop.task, stop.times.arrival, last_arrival);
            let ends = (stop.node, next.node);
            let first = service.first().y;
            let last = service.last().y;
            let covers =
                |leg: &Leg| leg.ends == ends && leg.curve.first().x <= first && last <= leg.curve.last().x;
            let curve = match old_legs.iter().position(covers) {
                Some(index) => old_legs.swap_remove(index).curve,
                None => context
                    .profile(ends.0, ends.1, Time(first), Time(last))
                    .expect("the route drives this leg"),
            };
            let step = service.then(&curve);
            self.legs.push(Leg { ends, curve });
            self.reach[k] =
                step.latest((self.reach[k + 1] + Duration::ROUNDING).0).map_or(stop.times.arrival, Time);

            let step = step.cut(stop.times.arrival.0, self.reach[k].0);
            let later = &self.from[k + 1];
            let wanted =
                if algorithm == Algorithm::Linear { &later[later.len().saturating_sub(1)..] } else { later };
            context.work.compound_functions += 1 + wanted.len() as u64;
            let composed: Vec<Curve> = wanted.iter().map(|onward| step.then(onward)).collect();
            self.from[k] = std::iter::once(step).chain(composed).collect();
        }
    }

    /// No later arrival at stop `k` keeps every limit.
    pub(super) fn latest(&self, stops: &[Activity], k: usize) -> Time {
        if self.cut_short { stops[k].slack.latest } else { self.reach[k] }
    }

    /// The arrival at stop `to`, given the arrival at stop `from`. `None` if a limit is missed.
    pub(super) fn carry(
        &self,
        stops: &[Activity],
        from: usize,
        to: usize,
        arrival: Time,
        context: &mut QueryContext,
    ) -> Option<Time> {
        if arrival.keeps(self.reach[from]) {
            let functions = &self.from[from];
            return Some(if from == to {
                arrival
            } else {
                Time(functions[(to - from).min(functions.len()) - 1].at(arrival.0))
            });
        }
        let drive = |time, pair: &[Activity]| {
            context.uncached_arrival(
                pair[0].node,
                pair[1].node,
                pair[0].task.serve_at(time).departure,
                pair[1].slack.latest,
            )
        };
        arrival
            .keeps(self.latest(stops, from))
            .then(|| stops[from..=to].windows(2).try_fold(arrival, drive))?
    }

    /// The memory that the functions take.
    pub(super) fn bytes(&self) -> usize {
        let curves = self.from.iter().flatten().map(|curve| size_of::<Curve>() + curve.heap_bytes());
        let legs = self.legs.iter().map(|leg| size_of::<Leg>() + leg.curve.heap_bytes());
        curves.chain(legs).sum::<usize>() + self.from.len() * (size_of::<Vec<Curve>>() + size_of::<Time>())
    }
}

/// The departure from a stop, for each arrival from `first` to `last`.
fn service(task: &Task, first: Time, last: Time) -> Curve {
    let corners = [first, task.earliest.max(first).min(last), last];
    Curve::through(corners.map(|arrival| Knot { x: arrival.0, y: task.serve_at(arrival).departure.0 }))
}
