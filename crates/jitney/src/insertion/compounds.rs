//! A route's compound functions, each from the arrival at one stop to the arrival at a later one, and the
//! paper's exact `latest`.
//!
//! Corrected: these compose arrival times, not travel times; a leg is the fastest way for each departure, not
//! one fixed path; and `latest` heeds each stop's own limit.

use crate::fleet::{Route, Terms};
use crate::routing::Navigator;
use crate::time_function::Curve;
use crate::{Algorithm, Duration, NodeId, Time};

/// The most delay that a leg's function covers. Loose limits would make it endless, so queries take over.
const HORIZON: Duration = Duration(7200.0);

struct Leg {
    ends: (NodeId, NodeId),
    curve: Curve,
}

#[derive(Default)]
pub(crate) struct Compounds {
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
    pub(crate) fn is_for(&self, route: &Route) -> bool {
        self.version == Some(route.version)
    }

    /// Builds the functions that `algorithm` needs. Leg functions that a change left alone are kept.
    pub(crate) fn update(&mut self, algorithm: Algorithm, route: &Route, navigator: &mut Navigator) {
        self.version = Some(route.version);
        let mut old_legs = std::mem::take(&mut self.legs);
        let stops = &route.stops;
        (self.from, self.reach, self.cut_short) =
            (vec![Vec::new(); stops.len()], vec![Time::ZERO; stops.len()], false);
        for (k, stop) in stops.iter().enumerate().rev() {
            let last_arrival = stop.latest.min(stop.start() + HORIZON).max(stop.arrival);
            self.cut_short |= last_arrival < stop.latest;
            self.reach[k] = last_arrival;
            let Some(next) = stops.get(k + 1) else { continue };

            let service = service(&stop.terms, stop.arrival, last_arrival);
            let (ends, first, last) =
                ((stop.terms.node, next.terms.node), service.first().y, service.last().y);
            let covers =
                |leg: &Leg| leg.ends == ends && leg.curve.first().x <= first && last <= leg.curve.last().x;
            let curve = match old_legs.iter().position(covers) {
                Some(index) => old_legs.swap_remove(index).curve,
                None => navigator
                    .profile(ends.0, ends.1, Time(first), Time(last))
                    .expect("the route drives this leg"),
            };
            let step = service.then(&curve);
            self.legs.push(Leg { ends, curve });
            self.reach[k] =
                step.latest((self.reach[k + 1] + Duration::ROUNDING).0).map_or(stop.arrival, Time);

            let step = step.cut(stop.arrival.0, self.reach[k].0);
            let later = &self.from[k + 1];
            let wanted =
                if algorithm == Algorithm::Linear { &later[later.len().saturating_sub(1)..] } else { later };
            navigator.work.compound_functions += 1 + wanted.len() as u64;
            let composed: Vec<Curve> = wanted.iter().map(|onward| step.then(onward)).collect();
            self.from[k] = std::iter::once(step).chain(composed).collect();
        }
    }

    /// No later arrival at stop `k` keeps every limit.
    pub(super) fn latest(&self, route: &Route, k: usize) -> Time {
        if self.cut_short { route.stops[k].latest } else { self.reach[k] }
    }

    /// The arrival at stop `to`, given the arrival at stop `from`. `None` if a limit is missed.
    pub(super) fn carry(
        &self,
        route: &Route,
        (from, to): (usize, usize),
        arrival: Time,
        navigator: &mut Navigator,
    ) -> Option<Time> {
        if arrival.keeps(self.reach[from]) {
            let functions = &self.from[from];
            return Some(if from == to {
                arrival
            } else {
                Time(functions[(to - from).min(functions.len()) - 1].at(arrival.0))
            });
        }
        let drive = |time, pair: &[crate::fleet::Waypoint]| {
            navigator.arrival(
                pair[0].terms.node,
                pair[1].terms.node,
                pair[0].terms.leave(time),
                pair[1].latest,
            )
        };
        arrival
            .keeps(self.latest(route, from))
            .then(|| route.stops[from..=to].windows(2).try_fold(arrival, drive))?
    }

    /// The memory that the functions take.
    pub(crate) fn bytes(&self) -> usize {
        let curves = self.from.iter().flatten().map(|curve| size_of::<Curve>() + curve.heap_bytes());
        let legs = self.legs.iter().map(|leg| size_of::<Leg>() + leg.curve.heap_bytes());
        curves.chain(legs).sum::<usize>() + self.from.len() * (size_of::<Vec<Curve>>() + size_of::<Time>())
    }
}

/// The departure from a stop, for each arrival from `first` to `last`.
fn service(terms: &Terms, first: Time, last: Time) -> Curve {
    Curve::shift(first.0, last.0, terms.dwell.0).max(&Curve::level(
        first.0,
        last.0,
        (terms.earliest + terms.dwell).0,
    ))
}
