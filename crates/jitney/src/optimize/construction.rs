//! A planner's first plan: each booking goes to its best place, in the order of their earliest times.

use fastrand::Rng;

use super::inserter::{Inserter, Terms};
use super::neighbours::Site;
use super::rework::{Order, Pending, least_cost};
use super::score::total_cost;
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{RequestId, StopKind};

pub(crate) struct FirstPlan {
    pub(super) solution: Solution,
    /// The bookings that have no place, but would have one in an empty fleet.
    pub(super) unserved: Vec<RequestId>,
    /// The pickup and the drop-off of each booking that some vehicle could serve.
    pub(super) sites: Vec<Site>,
    /// What a stop costs on average, beyond its dwell.
    pub(super) unit: f64,
}

impl FirstPlan {
    /// Starts from drafts with no stops, in a solution that has the bookings of `requests`. Before each booking,
    /// `goes_on` is told how many are served, and may end the construction.
    pub(crate) fn construct(
        mut solution: Solution,
        requests: &[RequestId],
        inserter: &mut impl Inserter,
        rng: &mut Rng,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> Self {
        let mut empty = solution.clone();
        let mut pending: Vec<Pending> = requests.iter().map(|&request| Pending::needed(request)).collect();
        Order::Earliest.sort(&mut pending, &solution, rng);
        let mut unserved = Vec::new();
        let mut sites = Vec::new();
        let mut served = 0;
        for Pending { request, .. } in pending {
            let booking = *solution.booking(request);
            if !goes_on(served) {
                break;
            } else if inserter.insert(&mut solution, &booking, Terms::ANY, rng).is_some() {
                served += 1;
            } else if fits_alone(&mut empty, request, inserter, rng) {
                unserved.push(request);
            } else {
                continue;
            }
            sites.extend([StopKind::Pickup, StopKind::Dropoff].map(|kind| Site::of(&booking, kind)));
        }

        let rules = inserter.rules();
        let cost = total_cost(&solution, rules);
        let placed = solution.schedules().iter().flat_map(Schedule::waiting);
        let least: f64 = placed.map(|request| least_cost(solution.booking(request), rules)).sum();
        let unit = (cost - total_cost(&empty, rules) - least) / (2 * served).max(1) as f64;
        Self { solution, unserved, sites, unit: unit.max(1e-6) }
    }
}

/// Whether a booking has a place in a solution that is otherwise empty.
fn fits_alone(empty: &mut Solution, request: RequestId, inserter: &mut impl Inserter, rng: &mut Rng) -> bool {
    let booking = *empty.booking(request);
    // An inserter may pass over a place by chance.
    (0..4).any(|_| {
        empty.begin();
        let fits = inserter.insert(empty, &booking, Terms::ANY, rng).is_some();
        empty.undo();
        fits
    })
}
