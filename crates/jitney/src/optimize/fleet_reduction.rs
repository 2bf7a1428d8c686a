//! The moves that change which vehicles a plan uses.

use fastrand::Rng;

use super::absences::Absences;
use super::inserter::Inserter;
use super::rework::{Pending, Rework};
use super::score::vehicles;
use crate::RequestId;
use crate::schedule::Schedule;
use crate::solution::Solution;

/// Takes all bookings out of the route whose bookings have been easiest to place, unless it is the only route.
/// Returns its number, and them.
pub(super) fn empty_easiest_route(
    solution: &mut Solution,
    absences: &Absences,
    inserter: &mut impl Inserter,
) -> Option<(usize, Vec<RequestId>)> {
    let difficulty =
        |schedule: &Schedule| schedule.waiting().map(|request| 1.0 + absences.count(request)).sum::<f64>();
    let open = solution.schedules().iter().enumerate().filter(|(_, schedule)| schedule.in_service);
    let easiest = open.min_by(|a, b| difficulty(a.1).total_cmp(&difficulty(b.1)));
    let (number, schedule) = easiest.filter(|_| vehicles(solution) > 1)?;
    let requests: Vec<RequestId> = schedule.waiting().collect();
    solution
        .attempt(|solution| solution.remove(number, &requests, inserter.travel_times()))
        .then_some((number, requests))
}

/// A vehicle that was taken out of service takes over the whole route of another, which goes out in its place.
pub(super) struct Swap {
    used: usize,
    spare: usize,
}

impl Swap {
    pub(super) fn draw(solution: &Solution, rng: &mut Rng) -> Option<Self> {
        let mut draw = |is_wanted: fn(&Schedule) -> bool| {
            let numbers = 0..solution.schedules().len();
            rng.choice(numbers.filter(|&number| is_wanted(solution.schedule(number))).collect::<Vec<_>>())
        };
        let used = draw(|schedule| schedule.in_service && schedule.has_stops());
        let spare = draw(|schedule| schedule.is_draft && !schedule.in_service && !schedule.has_stops());
        Some(Self { used: used?, spare: spare? })
    }

    /// Makes it if it lowers the cost by `gain`, and returns the change in cost.
    pub(super) fn make(
        self,
        solution: &mut Solution,
        inserter: &mut impl Inserter,
        gain: f64,
        rng: &mut Rng,
    ) -> Option<f64> {
        let requests: Vec<RequestId> = solution.schedule(self.used).waiting().collect();
        let to_spare = |&request| Pending { only: Some(self.spare), ..Pending::needed(request) };
        let pending: Vec<Pending> = requests.iter().map(to_spare).collect();
        let mut rework = Rework::begin(solution, inserter);
        rework.set_in_service(self.used, false);
        rework.set_in_service(self.spare, true);
        if !rework.remove(&[(self.used, requests)]) {
            return None;
        }
        rework.insert(&pending, -gain, rng)?;
        let change = rework.exact_change();
        rework.keep();
        Some(change)
    }
}
