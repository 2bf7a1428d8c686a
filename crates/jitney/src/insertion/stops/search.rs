//! The best pair of stops, vehicle and gaps, by best-first branch and bound.
//!
//! Groups of choices wait in the order of a lower bound on their cost. The first is split: a bucket into its gaps, a gap
//! into its pickup stops, and each of those into its drop-off gaps and stops. The cheapest stops come off a group
//! first, so most of the long walks are never looked at.

use super::bounds::{Detour, Ends, StopBounds};
use super::choice::{Choice, Choices};
use super::dropoff_legs::DropoffLegs;
use super::partial::Partial;
use super::reach::StopsInReach;
use crate::insertion::evaluate::InsertionEvaluator;
use crate::insertion::filter::GapFilter;
use crate::insertion::prefix::Prefix;
use crate::insertion::problem::Problem;
use crate::insertion::queue::Queue;
use crate::insertion::rank::Rank;
use crate::insertion::search::GapSource;
use crate::routing::QueryContext;
use crate::schedule::{Gaps, Schedule};
use crate::solution::{Bucket, Gap};
use crate::{Duration, Time};

/// How many stops come off a group together, which saves turns in the queue.
const DROPOFFS_AT_ONCE: usize = 6;
/// After so many pickup stops, the others of a gap are bounded anew. Their riders come later, which may rule them out.
const PICKUPS_FOR_A_BOUND: usize = 4;

enum Group<'a> {
    /// With a bound on its approach.
    Bucket(&'a Bucket, Duration),
    Gap(&'a Gap, Detour),
    /// One of `open_gaps`, with the pickup stops from this one on.
    Pickups(usize, usize),
    /// One of `open_rides`, with the drop-off stops from this one on.
    Dropoffs(usize, usize),
    /// One of `open_rides`, with this drop-off stop.
    Single(usize, usize),
}

/// A gap that may take a pickup at some stop.
struct OpenGap {
    schedule: usize,
    index: usize,
    detour: Detour,
    /// Without the stops' prices.
    bound: f64,
    /// No drop-off fits in a later gap.
    last_dropoff: usize,
}

/// A pickup stop and two gaps, with which the drop-off may fit at some stop.
struct OpenRide {
    schedule: usize,
    gaps: Gaps,
    pickup: usize,
    /// The schedule up to the drop-off.
    partial: Partial,
    /// Without the stops' prices. It is infinite once the schedule is known to miss a limit before the drop-off.
    bound: f64,
}

/// What timing one choice has shown of the steps before its drop-off, which hold for the other drop-off stops too.
enum Carrying {
    Unknown,
    Exact(Prefix),
    FailsAt(usize),
}

pub(super) struct StopSearch<'a> {
    /// The ride from door to door.
    problem: &'a Problem<'a>,
    reach: &'a StopsInReach,
    ends: &'a Ends,
    schedules: &'a [Schedule],
    filter: GapFilter<'a>,
    groups: Queue<i64, Group<'a>>,
    open_gaps: Vec<OpenGap>,
    dropoff_legs: DropoffLegs,
    /// Those with one pickup stop in one gap follow one another.
    open_rides: Vec<OpenRide>,
    /// What costs more than this many steps of a rank is of no use.
    cutoff: i64,
    gaps_scanned: u64,
}

impl<'a> StopSearch<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        reach: &'a StopsInReach,
        ends: &'a Ends,
        schedules: &'a [Schedule],
        context: &QueryContext,
    ) -> Self {
        Self {
            problem,
            reach,
            ends,
            schedules,
            filter: GapFilter::new(vec![0.0; context.bounds.roads.cells.len()]),
            groups: Queue::with_capacity(512),
            open_gaps: Vec::with_capacity(64),
            dropoff_legs: DropoffLegs::default(),
            open_rides: Vec::with_capacity(64),
            cutoff: Rank::steps_below(problem.cutoff),
            gaps_scanned: 0,
        }
    }

    /// The best choice for each of the `count` best schedules.
    pub(super) fn run(mut self, source: GapSource<'a>, count: usize, context: &mut QueryContext) -> Choices {
        match source {
            GapSource::Bucket(bucket) => self.groups.push(i64::MIN, Group::Bucket(bucket, Duration::ZERO)),
            GapSource::Index(index) => {
                let bounds = StopBounds::new(self.problem, self.ends, &context.bounds);
                self.filter = bounds.filter();
                bounds.buckets(index, |bucket, approach, bound| {
                    self.push(bound, [0, 0], Group::Bucket(bucket, approach))
                });
            }
        }
        let mut choices = Choices::new(count);
        while let Some((ride, dropoff)) = self.next_single(context) {
            context.work.insertions += 1;
            let mut carrying = Carrying::Unknown;
            if let Some(choice) = self.evaluate(&self.open_rides[ride], dropoff, &mut carrying, context) {
                choices.add(choice, self.problem.rules);
                self.cutoff = self.cutoff.min(choices.cutoff());
            }
            self.learn(ride, carrying, context);
        }
        context.work.gaps_scanned += self.gaps_scanned;
        choices
    }

    /// Splits groups until the first is a single choice, and returns that if it may still win.
    fn next_single(&mut self, context: &QueryContext) -> Option<(usize, usize)> {
        let bounds = StopBounds::new(self.problem, self.ends, &context.bounds);
        while self.groups.first()? <= self.cutoff {
            match self.groups.pop()? {
                Group::Bucket(bucket, approach) => self.split_bucket(&bounds, bucket, approach),
                Group::Gap(gap, detour) => self.open_gap(&bounds, gap, detour),
                Group::Pickups(gap, pickup) => self.split_pickups(&bounds, gap, pickup),
                Group::Dropoffs(ride, dropoff) => self.split_dropoffs(&bounds, ride, dropoff),
                Group::Single(ride, _) if self.open_rides[ride].bound.is_infinite() => {}
                Group::Single(ride, dropoff) => return Some((ride, dropoff)),
            }
        }
        None
    }

    /// The rank of a group with this bound, if it may win. `cheapest` are its first pickup stop and its first drop-off
    /// stop, if it has any.
    #[inline]
    fn rank(&self, bound: f64, cheapest: [usize; 2]) -> Option<i64> {
        let pickup = self.ends.pickups.stops.get(cheapest[0])?;
        let dropoff = self.ends.dropoffs.stops.get(cheapest[1])?;
        let steps = Rank::steps_below(bound + pickup.price + dropoff.price);
        (bound.is_finite() && steps <= self.cutoff).then_some(steps)
    }

    #[inline]
    fn push(&mut self, bound: f64, cheapest: [usize; 2], group: Group<'a>) {
        if let Some(rank) = self.rank(bound, cheapest) {
            self.groups.push(rank, group);
        }
    }

    fn split_bucket(&mut self, bounds: &StopBounds, bucket: &'a Bucket, approach: Duration) {
        self.gaps_scanned += bucket.gaps().len() as u64;
        let least_price = self.ends.pickups.stops[0].price + self.ends.dropoffs.stops[0].price;
        bounds.gaps(bucket, approach, &mut self.filter, |gap, detour, bound| {
            self.groups.push(Rank::steps_below(bound + least_price), Group::Gap(gap, detour));
        });
    }

    fn open_gap(&mut self, bounds: &StopBounds, gap: &Gap, detour: Detour) {
        let schedule = gap.schedule as usize;
        let index = gap.index as usize;
        if self.problem.permits(&self.schedules[schedule]) {
            self.open_gaps.push(OpenGap {
                schedule,
                index,
                detour,
                bound: f64::INFINITY,
                last_dropoff: index,
            });
            self.bound_pickups(bounds, self.open_gaps.len() - 1, 0);
        }
    }

    /// Bounds a gap with any pickup stop from `first` on, and with any drop-off.
    fn bound_pickups(&mut self, bounds: &StopBounds, gap: usize, first: usize) {
        let mut open = OpenGap { bound: f64::INFINITY, ..self.open_gaps[gap] };
        let OpenGap { schedule, index, detour, .. } = open;
        bounds.carry(
            &self.schedules[schedule],
            index,
            &bounds.any_boarding(first, detour),
            |last, partial| {
                let bound = self.with_any_dropoff(bounds, partial, self.ends.least_drive, schedule, last);
                if bound.is_finite() {
                    open.bound = open.bound.min(bound);
                    open.last_dropoff = last;
                }
            },
        );
        self.push(open.bound, [first, 0], Group::Pickups(gap, first));
        self.open_gaps[gap] = open;
    }

    fn split_pickups(&mut self, bounds: &StopBounds, gap: usize, pickup: usize) {
        let OpenGap { schedule, index, bound, last_dropoff, .. } = self.open_gaps[gap];
        let next = pickup + 1;
        if next.is_multiple_of(PICKUPS_FOR_A_BOUND) && self.rank(bound, [next, 0]).is_some() {
            self.bound_pickups(bounds, gap, next);
        } else {
            self.push(bound, [next, 0], Group::Pickups(gap, next));
        }
        let Some(boarding) = bounds.boarding(&self.schedules[schedule], index, pickup) else { return };
        bounds.carry(&self.schedules[schedule], index, &boarding, |last, &partial| {
            if last > last_dropoff {
                return;
            }
            let bound = self.with_any_dropoff(bounds, &partial, self.ends.drives[pickup], schedule, last);
            if let Some(rank) = self.rank(bound, [pickup, 0]) {
                self.groups.push(rank, Group::Dropoffs(self.open_rides.len(), 0));
                let gaps = Gaps { pickup: index, dropoff: last };
                self.open_rides.push(OpenRide { schedule, gaps, pickup, partial, bound });
            }
        });
    }

    /// A bound for a drop-off at any stop right after `partial`. It is infinite if none fits.
    #[inline]
    fn with_any_dropoff(
        &mut self,
        bounds: &StopBounds,
        partial: &Partial,
        drive: Duration,
        number: usize,
        gap: usize,
    ) -> f64 {
        let schedule = &self.schedules[number];
        let detour = self.dropoff_legs.of(bounds, schedule, number, gap).at_any_stop;
        bounds
            .pair(*partial, drive, &self.ends.dropoffs.any(), detour, schedule, gap)
            .unwrap_or(f64::INFINITY)
    }

    fn split_dropoffs(&mut self, bounds: &StopBounds, ride: usize, first: usize) {
        let OpenRide { schedule: number, gaps, pickup, partial, bound } = self.open_rides[ride];
        let Ends { pickups, dropoffs, drives, .. } = self.ends;
        let schedule = &self.schedules[number];
        let origin = pickups.stops[pickup].walk.stop;
        for dropoff in first..first + DROPOFFS_AT_ONCE {
            if self.rank(bound, [pickup, dropoff]).is_none() {
                return;
            }
            let destination = dropoffs.stops[dropoff].walk.stop;
            let legs = self.dropoff_legs.of(bounds, schedule, number, gaps.dropoff);
            let detour = legs.at(dropoff, dropoffs, bounds, schedule, gaps.dropoff);
            let with =
                |drive| bounds.pair(partial, drive, &dropoffs.one(dropoff), detour, schedule, gaps.dropoff);
            let mut own = with(drives[pickup]).filter(|_| origin != destination);
            if gaps.pickup == gaps.dropoff {
                own = own.and_then(|_| with(bounds.drive(origin, destination)));
            }
            self.push(own.unwrap_or(f64::INFINITY), [pickup, dropoff], Group::Single(ride, dropoff));
        }
        let next = first + DROPOFFS_AT_ONCE;
        self.push(bound, [pickup, next], Group::Dropoffs(ride, next));
    }

    /// Times one choice exactly, for as long as it may keep the limits and meet the cutoff.
    fn evaluate(
        &self,
        ride: &OpenRide,
        dropoff: usize,
        carrying: &mut Carrying,
        context: &mut QueryContext,
    ) -> Option<Choice> {
        let Problem { rules, now, pickup, .. } = *self.problem;
        let Ends { pickups, dropoffs, drives, .. } = self.ends;
        let booking = self.reach.booking(pickups.stops[ride.pickup].walk, dropoffs.stops[dropoff].walk);
        let walks = rules.walk_cost(&booking.promise);
        let least_ride = pickup.dwell + drives[ride.pickup];
        let mut problem = Problem::new(rules, now, booking);
        // With this limit, no step before the drop-off depends on its stop.
        problem.pickup.limit = pickup.limit;
        let schedule = &self.schedules[ride.schedule];
        let mut pair =
            InsertionEvaluator::new(&problem, schedule, ride.schedule, ride.gaps, ride.gaps.pickup);
        while !pair.is_complete() {
            let step = pair.step;
            if step == pair.dropoff_step() {
                *carrying = Carrying::Exact(pair.prefix);
            }
            if !pair.is_next_free() {
                let bound = pair.bound(&mut &context.bounds, least_ride, |_| Time::ZERO)?;
                if Rank::steps_below(bound + walks) > self.cutoff {
                    return None;
                }
            }
            if !pair.advance(context) {
                if step < pair.dropoff_step() {
                    *carrying = Carrying::FailsAt(step);
                }
                return None;
            }
        }
        let choice = Choice::new(booking, pair.insertion(), rules);
        (Rank::steps_below(choice.insertion.cost) <= self.cutoff).then_some(choice)
    }

    /// Tightens a ride's bound by its exact times, or closes all rides that share a step which fails.
    fn learn(&mut self, ride: usize, carrying: Carrying, context: &QueryContext) {
        let OpenRide { schedule, gaps, pickup, mut partial, .. } = self.open_rides[ride];
        match carrying {
            Carrying::Unknown => {}
            Carrying::Exact(prefix) => {
                partial.make_exact(&prefix);
                let bounds = StopBounds::new(self.problem, self.ends, &context.bounds);
                let bound = self.with_any_dropoff(
                    &bounds,
                    &partial,
                    self.ends.drives[pickup],
                    schedule,
                    gaps.dropoff,
                );
                self.open_rides[ride] = OpenRide { schedule, gaps, pickup, partial, bound };
            }
            Carrying::FailsAt(step) => {
                let shares_step = |other: &&mut OpenRide| {
                    other.schedule == schedule
                        && other.gaps.pickup == gaps.pickup
                        && other.pickup == pickup
                        && other.gaps.dropoff >= step
                };
                let (before, after) = self.open_rides.split_at_mut(ride);
                let sharing = before
                    .iter_mut()
                    .rev()
                    .take_while(shares_step)
                    .chain(after.iter_mut().take_while(shares_step));
                sharing.for_each(|other| other.bound = f64::INFINITY);
            }
        }
    }
}
