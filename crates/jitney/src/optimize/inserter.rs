//! Gives one booking its best place, on roads or on a table of travel times.

use fastrand::Rng;

use crate::insertion::{Choice, OpenStops, Placement, Problem, Searcher, best_stops, scan};
use crate::routing::{Matrix, QueryContext, TravelTimes};
use crate::schedule::Schedule;
use crate::solution::Solution;
use crate::{Algorithm, Booking, Objective, Rules};

/// On a table, a place is passed over once in this many times, so that the same bookings do not always fall alike.
const BLINK: u32 = 100;
/// How many places that need a pickup put off are driven on roads, where each takes exact queries.
const TRIES_ON_ROADS: usize = 6;

/// Which places a booking may get.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// It must cost less than this.
    pub(crate) cutoff: f64,
    /// The one schedule that may take it, unless all may.
    pub(crate) only: Option<usize>,
}

impl Terms {
    pub(crate) const ANY: Self = Self { cutoff: f64::INFINITY, only: None };
}

/// A source of travel times, with its way to find the best insertion.
pub(crate) trait Inserter {
    type Times: TravelTimes;

    /// On roads, vehicles differ and a leg takes a query. On a table, any vehicle can drive any other's route, at the
    /// same cost.
    const IS_ON_ROADS: bool;

    fn rules(&self) -> &Rules;

    fn travel_times(&mut self) -> &mut Self::Times;

    /// Puts a booking that has no place into the best one, and returns its cost.
    fn insert(
        &mut self,
        solution: &mut Solution,
        booking: &Booking,
        terms: Terms,
        rng: &mut Rng,
    ) -> Option<f64>;
}

/// Rules under which the cost of an insertion is what it adds to `ScheduleCost::total`.
pub(crate) fn search_rules(rules: &Rules) -> Rules {
    let objective =
        if rules.objective == Objective::FinishTime { Objective::AddedTime } else { rules.objective };
    Rules {
        objective,
        delay_weight: rules.ride_weight,
        algorithm: Algorithm::Linear,
        prune: true,
        ..rules.clone()
    }
}

pub(crate) struct RoadInserter<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) searcher: &'a mut Searcher,
    pub(crate) context: &'a mut QueryContext,
    /// How often the whole fleet was searched.
    pub(crate) searches: &'a mut u64,
    /// Whether the schedules in service are a planner's drafts, and not those of vehicles under way.
    pub(crate) has_drafts: bool,
    /// These bookings get the best pair of stops each time that they are inserted.
    pub(crate) open_stops: &'a OpenStops,
}

impl RoadInserter<'_> {
    /// The best place that the search finds. As in `ScheduleCost::total`, its cost has the walks.
    fn best(&mut self, solution: &Solution, booking: &Booking, terms: Terms) -> Option<Choice> {
        let Self { rules, searcher, context, .. } = self;
        let among = terms.only.as_ref().map(std::slice::from_ref);
        if let Some(reach) = self.open_stops.get(&booking.request.id) {
            let mut problem = Problem::new(rules, solution.now(), reach.door_to_door);
            problem.cutoff = terms.cutoff;
            return best_stops(&problem, reach, solution, among, 1, context).pop();
        }
        let mut problem = Problem::new(rules, solution.now(), *booking);
        problem.cutoff = terms.cutoff - rules.walk_cost(&booking.promise);
        let found = match among {
            Some(numbers) => searcher.best_among(&problem, solution, numbers, context),
            None => searcher.best(&problem, solution, 1, context).pop(),
        };
        found.map(|insertion| Choice::new(*booking, insertion, rules))
    }
}

impl Inserter for RoadInserter<'_> {
    type Times = QueryContext;

    const IS_ON_ROADS: bool = true;

    fn rules(&self) -> &Rules {
        self.rules
    }

    fn travel_times(&mut self) -> &mut QueryContext {
        self.context
    }

    fn insert(
        &mut self,
        solution: &mut Solution,
        booking: &Booking,
        terms: Terms,
        _: &mut Rng,
    ) -> Option<f64> {
        self.context.trim_cache();
        let found = self.best(solution, booking, terms).filter(|best| best.insertion.cost < terms.cutoff);
        *self.searches += u64::from(terms.only.is_none());

        if !self.has_drafts {
            let Choice { booking, insertion } = found?;
            insertion.placement.apply(&booking, solution, self.rules, self.context);
            return Some(insertion.cost);
        }

        // The search holds each pickup to its earliest time, which a draft need not.
        let is_limited = booking.promise.max_ride_time.is_finite();
        let may_put_off = |schedule: &Schedule| schedule.is_draft && (is_limited || schedule.puts_off());
        if solution.schedules().iter().any(may_put_off) {
            let problem = Problem::new(self.rules, solution.now(), *booking);
            let terms = Terms { cutoff: found.map_or(terms.cutoff, |best| best.insertion.cost), ..terms };
            let mut places = places(&problem, solution, self.context, terms, may_put_off);
            places.truncate(TRIES_ON_ROADS);
            if let Some(cost) = first_that_holds(&problem, solution, self.context, &places, terms.cutoff) {
                return Some(cost);
            }
        }
        let Choice { booking, insertion } = found?;
        solution
            .attempt(|solution| insertion.placement.try_apply(&booking, solution, self.rules, self.context))
            .then_some(insertion.cost)
    }
}

pub(crate) struct MatrixInserter<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) matrix: Matrix<'a>,
}

impl<'a> Inserter for MatrixInserter<'a> {
    type Times = Matrix<'a>;

    const IS_ON_ROADS: bool = false;

    fn rules(&self) -> &Rules {
        self.rules
    }

    fn travel_times(&mut self) -> &mut Matrix<'a> {
        &mut self.matrix
    }

    fn insert(
        &mut self,
        solution: &mut Solution,
        booking: &Booking,
        terms: Terms,
        rng: &mut Rng,
    ) -> Option<f64> {
        let problem = Problem::new(self.rules, solution.now(), *booking);
        if booking.promise.max_ride_time.is_finite() || solution.schedules().first()?.puts_off() {
            let mut places = places(&problem, solution, &self.matrix, terms, |_| true);
            places.retain(|_| rng.u32(0..BLINK) > 0);
            return first_that_holds(&problem, solution, &mut self.matrix, &places, terms.cutoff);
        }
        let mut best = None;
        let mut cutoff = terms.cutoff;
        for (number, schedule) in open_schedules(solution, terms) {
            let mut least = cutoff;
            cutoff = scan(&problem, schedule, &self.matrix, cutoff, |gaps, cost| {
                if rng.u32(0..BLINK) > 0 {
                    best = Some((cost, Placement::new(number, gaps)));
                    least = cost;
                }
                least
            });
        }
        first_that_holds(&problem, solution, &mut self.matrix, best.as_slice(), terms.cutoff)
    }
}

fn open_schedules(solution: &Solution, terms: Terms) -> impl Iterator<Item = (usize, &Schedule)> {
    let is_open = move |&(number, schedule): &(usize, &Schedule)| {
        schedule.in_service && terms.only.is_none_or(|only| only == number)
    };
    solution.schedules().iter().enumerate().filter(is_open)
}

/// The places in the wanted drafts that a scan cannot rule out, by the vehicle time that they add at least.
fn places(
    problem: &Problem,
    solution: &Solution,
    travel_times: &impl TravelTimes,
    terms: Terms,
    is_wanted: impl Fn(&Schedule) -> bool,
) -> Vec<(f64, Placement)> {
    let mut places = Vec::new();
    for (number, schedule) in open_schedules(solution, terms).filter(|(_, schedule)| is_wanted(schedule)) {
        scan(problem, schedule, travel_times, terms.cutoff, |gaps, cost| {
            places.push((cost, Placement::new(number, gaps)));
            terms.cutoff
        });
    }
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    places
}

/// Takes the first place at which the draft keeps every limit and costs less than the cutoff. Returns that cost.
fn first_that_holds(
    problem: &Problem,
    solution: &mut Solution,
    travel_times: &mut impl TravelTimes,
    places: &[(f64, Placement)],
    cutoff: f64,
) -> Option<f64> {
    let Problem { rules, now, booking, .. } = problem;
    places.iter().find_map(|(_, placement)| {
        let old = solution.schedule(placement.schedule);
        let mut draft = old.with_room(2);
        draft.insert(booking, placement.gaps, rules, *now);
        if !draft.retime(travel_times, *now) {
            return None;
        }
        let cost = draft.cost(*now).total(rules) - old.cost(*now).total(rules);
        (cost < cutoff).then(|| {
            solution.set_schedule(placement.schedule, draft);
            solution.assign(booking, Some(placement.schedule));
            cost
        })
    })
}
