//! An edge's travel time through the day or the week.

use std::ops::Range;
use std::sync::Arc;

use super::{Curve, Knot};
use crate::cache::prefetch;
use crate::error::{Error, Result};
use crate::units::{DAY, DAYS_IN_A_WEEK, Duration, Time};
use crate::validation::check_range;

/// This many knots are read faster than they are searched.
const FEW_KNOTS: usize = 12;

/// How long a road takes for each time of entry. It repeats every day or every week, and entering later
/// never means arriving sooner.
#[derive(Clone, Debug, PartialEq)]
pub struct TravelTime(Shape);

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Constant(f64),
    /// Knots of (time, travel time), from midnight to midnight `days` later.
    Periodic {
        knots: Arc<[Knot]>,
        least: f64,
        days: u8,
        repaired: bool,
    },
}

/// A stretch of entry times over which the travel time is one straight line.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(crate) struct Piece {
    from: f64,
    base: f64,
    slope: f64,
    /// Rounded down, so that two pieces and their links' heads fit in a cache line.
    until: f32,
}

impl Piece {
    /// Covers no time.
    pub(crate) const EMPTY: Self = Self { from: 0.0, until: 0.0, base: 0.0, slope: 0.0 };

    pub(crate) fn constant(seconds: f64) -> Self {
        Self { from: 0.0, until: f32::INFINITY, base: seconds, slope: 0.0 }
    }

    /// The sum of the two at each time that both cover.
    pub(crate) fn plus(self, other: Self) -> Self {
        let from = f64::max(self.from, other.from);
        let base = self.travel_time(from) + other.travel_time(from);
        Self { from, base, slope: self.slope + other.slope, until: f32::min(self.until, other.until) }
    }

    #[inline]
    pub(crate) fn covers(&self, entry: f64) -> bool {
        (self.from <= entry) & (entry < f64::from(self.until))
    }

    #[inline]
    pub(crate) fn travel_time(&self, entry: f64) -> f64 {
        let time = self.base + (entry - self.from) * self.slope;
        if time > 0.0 { time } else { 0.0 }
    }
}

impl TravelTime {
    /// The longest that one edge may take, about eleven days.
    pub const MAX: Duration = Duration(1e6);

    /// The same at every time of day.
    pub fn constant(travel_time: Duration) -> Result<Self> {
        check_range("travel_time_s", travel_time.0, Self::MAX.0)?;
        Ok(Self(Shape::Constant(travel_time.0.abs())))
    }

    /// Straight lines between `points` of (time of entry, travel time), in any order, and across midnight.
    ///
    /// Where a later entry would arrive sooner, the vehicle waits for it: see [`Self::was_repaired`].
    /// Two different travel times for one time of day are an error.
    pub fn daily(points: impl IntoIterator<Item = (Time, Duration)>) -> Result<Self> {
        Self::periodic(points, 1)
    }

    /// As [`Self::daily`], but the points cover the seven days from time zero, and repeat every week.
    pub fn weekly(points: impl IntoIterator<Item = (Time, Duration)>) -> Result<Self> {
        Self::periodic(points, DAYS_IN_A_WEEK)
    }

    fn periodic(points: impl IntoIterator<Item = (Time, Duration)>, days: u8) -> Result<Self> {
        let period = seconds_in(days);
        let mut knots = Vec::new();
        for (time, travel_time) in points {
            time.check("time")?;
            check_range("travel_time_s", travel_time.0, Self::MAX.0)?;
            knots.push(Knot { x: time.0.abs() % period, y: travel_time.0.abs() });
        }
        knots.sort_by(|a, b| a.x.total_cmp(&b.x));
        knots.dedup();
        if let Some(pair) = knots.windows(2).find(|pair| pair[0].x == pair[1].x) {
            let value = format!("both {} and {} at {} s", pair[0].y, pair[1].y, pair[0].x);
            return Err(Error::invalid("travel_time_s", value, "one value for each time of entry"));
        }
        let (Some(&first), Some(&last)) = (knots.first(), knots.last()) else {
            return Err(Error::invalid("a profile", "empty", "at least one point"));
        };
        if first.x > 0.0 {
            knots.insert(0, Knot { x: 0.0, y: Knot { x: last.x - period, ..last }.toward(first, 0.0) });
        }
        knots.push(Knot { x: period, y: knots[0].y });
        let overtakes = |pair: &[Knot]| pair[1].x + pair[1].y < pair[0].x + pair[0].y - 1e-9;
        let repaired = knots.windows(2).any(overtakes);
        Ok(Self::from_knots(if repaired { allow_waiting(&knots) } else { knots }, days, repaired))
    }

    /// Whether the points given let a later entry arrive sooner, so that a wait was added.
    pub fn was_repaired(&self) -> bool {
        matches!(self.0, Shape::Periodic { repaired: true, .. })
    }

    /// Whether it is the same at every time of day.
    pub fn is_constant(&self) -> bool {
        matches!(self.0, Shape::Constant(_))
    }

    /// Whether it repeats only after a week.
    pub fn is_weekly(&self) -> bool {
        self.days() == DAYS_IN_A_WEEK
    }

    /// The days after which it repeats.
    pub(crate) fn days(&self) -> u8 {
        match self.0 {
            Shape::Constant(_) => 1,
            Shape::Periodic { days, .. } => days,
        }
    }

    /// The seconds after which it repeats.
    fn period(&self) -> f64 {
        seconds_in(self.days())
    }

    /// The same traffic on a clock whose time zero is this many days later.
    pub(crate) fn starting_on_day(&self, day: u8) -> Self {
        let start = seconds_in(day % self.days());
        if start == 0.0 {
            return self.clone();
        }
        let knots = self.window(start, start + self.period()).map(|knot| Knot { x: knot.x - start, ..knot });
        Self::from_knots(knots.collect(), self.days(), self.was_repaired())
    }

    /// The travel time for an entry at `entry`.
    #[inline]
    pub fn at(&self, entry: Time) -> Duration {
        Duration(match self.0 {
            Shape::Constant(seconds) => seconds,
            Shape::Periodic { .. } => self.piece(entry.0).travel_time(entry.0),
        })
    }

    /// The least travel time at any time.
    pub fn free_flow(&self) -> Duration {
        match self.0 {
            Shape::Constant(least) | Shape::Periodic { least, .. } => Duration(least),
        }
    }

    /// Its corners from time zero until it repeats. [`Self::daily`] or [`Self::weekly`] makes the same function of
    /// them.
    pub fn points(&self) -> Vec<(Time, Duration)> {
        match &self.0 {
            Shape::Constant(seconds) => vec![(Time::ZERO, Duration(*seconds))],
            Shape::Periodic { knots, .. } => {
                knots[..knots.len() - 1].iter().map(|knot| (Time(knot.x), Duration(knot.y))).collect()
            }
        }
    }

    /// The mean travel time, and the sum of its rises and falls over an average day.
    pub(crate) fn mean_and_swing(&self) -> (f64, f64) {
        match &self.0 {
            Shape::Constant(seconds) => (*seconds, 0.0),
            Shape::Periodic { knots, days, .. } => {
                knots.windows(2).fold((0.0, 0.0), |(mean, swing), pair| {
                    let share = (pair[1].x - pair[0].x) / seconds_in(*days);
                    let change = (pair[1].y - pair[0].y).abs() / f64::from(*days);
                    (mean + share * pair[0].y.midpoint(pair[1].y), swing + change)
                })
            }
        }
    }

    /// Driving `roads` one after another.
    pub(crate) fn chain<'a>(roads: impl Iterator<Item = &'a Self> + Clone) -> Self {
        if roads.clone().all(Self::is_constant) {
            return Self(Shape::Constant(roads.map(|road| road.at(Time::ZERO).0).sum()));
        }
        if let (Some(only), 1) = (roads.clone().next(), roads.clone().count()) {
            return only.clone();
        }
        let days = roads.clone().map(Self::days).fold(1, u8::max);
        let whole = roads.fold(Curve::shift(0.0, seconds_in(days), 0.0), |so_far, road| {
            so_far.then(&road.curve(so_far.first().y, so_far.last().y))
        });
        Self::from_knots(
            whole.knots().iter().map(|knot| Knot { x: knot.x, y: knot.y - knot.x }).collect(),
            days,
            false,
        )
    }

    /// Starts loading what `at` reads at about that time.
    #[inline]
    pub(crate) fn prefetch(&self, entry: f64) {
        if let Shape::Periodic { knots, days, .. } = &self.0 {
            prefetch(&knots[likely_knots(knots.len(), *days, entry - period_start(entry, *days))]);
        }
    }

    /// The straight piece that holds `entry`.
    pub(crate) fn piece(&self, entry: f64) -> Piece {
        match &self.0 {
            Shape::Constant(seconds) => Piece::constant(*seconds),
            Shape::Periodic { knots, days, .. } => {
                let (midnight, next) = locate(knots, *days, entry);
                let a = knots[next - 1];
                let b = knots[next];
                Piece {
                    from: midnight + a.x,
                    until: ((midnight + b.x) as f32).next_down(),
                    base: a.y,
                    slope: (b.y - a.y) / (b.x - a.x),
                }
            }
        }
    }

    /// The latest entry that arrives by `arrival`. It is negative if none on the first day does.
    #[inline]
    pub(crate) fn latest_entry(&self, arrival: f64) -> f64 {
        let knots = match &self.0 {
            Shape::Constant(seconds) => return arrival - seconds,
            Shape::Periodic { knots, .. } => knots,
        };
        // The entries of one period arrive within a period of the first of them.
        let midnight = ((arrival - knots[0].y) / self.period()).floor() * self.period();
        let wanted = arrival - midnight;
        let next = knots.partition_point(|knot| knot.x + knot.y <= wanted + 1e-9).clamp(1, knots.len() - 1);
        let before = knots[next - 1];
        let after = knots[next];
        let rise = (after.x + after.y) - (before.x + before.y);
        let share = if rise > 0.0 { ((wanted - before.x - before.y) / rise).clamp(0.0, 1.0) } else { 1.0 };
        midnight + before.x + share * (after.x - before.x)
    }

    /// The least travel time for entries from `from` to `to`.
    #[inline]
    pub(crate) fn least(&self, from: f64, to: f64) -> f64 {
        let knots = match &self.0 {
            Shape::Constant(seconds) => return *seconds,
            Shape::Periodic { least, .. } if to >= from + self.period() => return *least,
            Shape::Periodic { knots, .. } => knots,
        };
        let (mut midnight, mut next) = locate(knots, self.days(), from);
        let mut least = knots[next - 1].toward(knots[next], from - midnight);
        while midnight + knots[next].x < to {
            least = if knots[next].y < least { knots[next].y } else { least };
            (midnight, next) =
                if next + 1 == knots.len() { (midnight + self.period(), 1) } else { (midnight, next + 1) };
        }
        least.min(knots[next - 1].toward(knots[next], to - midnight)).max(0.0)
    }

    /// The greatest travel time for entries from `from` to `to`.
    pub(crate) fn most(&self, from: f64, to: f64) -> f64 {
        self.curve(from, to.min(from + self.period())).travel_range().1
    }

    /// `least` for each of `N` equal parts of a day, in one pass. Days count from 0.
    pub(crate) fn least_in_parts<const N: usize>(&self, day: u8) -> [f64; N] {
        let knots = match &self.0 {
            Shape::Constant(seconds) => return [*seconds; N],
            Shape::Periodic { knots, .. } => knots,
        };
        let midnight = seconds_in(day % self.days());
        let mut next = knots.iter().take_while(|knot| knot.x <= midnight).count();
        let mut at_start = knots[next - 1].toward(knots[next], midnight);
        std::array::from_fn(|part| {
            let end = midnight + DAY * (part + 1) as f64 / N as f64;
            let mut least = at_start;
            while next + 1 < knots.len() && knots[next].x < end {
                least = least.min(knots[next].y);
                next += 1;
            }
            at_start = knots[next - 1].toward(knots[next], end);
            least.min(at_start).max(0.0)
        })
    }

    /// The arrival for entries from `from` to `to`.
    pub(crate) fn curve(&self, from: f64, to: f64) -> Curve {
        Curve::through(self.window(from, to).map(|knot| Knot { x: knot.x, y: knot.x + knot.y }))
    }

    /// Knots of (entry, travel time) at `from`, at `to` and at each corner between them.
    fn window(&self, from: f64, to: f64) -> impl Iterator<Item = Knot> {
        let day = match &self.0 {
            Shape::Constant(_) => &[][..],
            Shape::Periodic { knots, .. } => &knots[1..],
        };
        let mut midnight = period_start(from, self.days());
        let mut next = day.partition_point(|knot| midnight + knot.x <= from);
        let corners = std::iter::from_fn(move || {
            if next == day.len() {
                next = 0;
                midnight += self.period();
            }
            next += 1;
            day.get(next - 1).map(|knot| Knot { x: midnight + knot.x, y: knot.y })
        });
        let end = |x| [Knot { x, y: self.at(Time(x)).0 }];
        end(from).into_iter().chain(corners.take_while(move |knot| knot.x < to)).chain(end(to))
    }

    fn from_knots(knots: Vec<Knot>, days: u8, repaired: bool) -> Self {
        if !repaired && knots.iter().all(|knot| knot.y == knots[0].y) {
            return Self(Shape::Constant(knots[0].y));
        }
        let least = knots.iter().fold(f64::INFINITY, |least, knot| least.min(knot.y)).max(0.0);
        Self(Shape::Periodic { knots: knots.into(), least, days, repaired })
    }
}

#[inline]
fn seconds_in(days: u8) -> f64 {
    f64::from(days) * DAY
}

/// The last midnight up to `time` at which a function of this many days starts again.
#[inline]
fn period_start(time: f64, days: u8) -> f64 {
    let period = seconds_in(days);
    if time < period { 0.0 } else { (time / period) as i64 as f64 * period }
}

/// The knots around a time in the period, if they are evenly spaced. Most are, and then this saves a search that
/// would miss the cache at every step.
#[inline]
fn likely_knots(count: usize, days: u8, time: f64) -> Range<usize> {
    if count <= FEW_KNOTS {
        return 0..count;
    }
    // Both are constants, which saves a division.
    let per_second = if days == 1 { 1.0 / DAY } else { 1.0 / seconds_in(DAYS_IN_A_WEEK) };
    let guess = ((time * per_second * (count - 1) as f64) as usize).min(count - 2);
    guess.saturating_sub(1)..count.min(guess + 3)
}

/// The start of the period that holds `time`, and the first knot that is after `time`.
#[inline]
fn locate(knots: &[Knot], days: u8, time: f64) -> (f64, usize) {
    let midnight = period_start(time, days);
    let passed = |knot: &Knot| midnight + knot.x <= time;
    let near = likely_knots(knots.len(), days, time - midnight);
    let next = match knots[near.clone()].iter().filter(|knot| passed(knot)).count() {
        count if near.len() == knots.len() => count,
        count if 0 < count && count < near.len() => near.start + count,
        _ => {
            // The knots that a search reads lie within a few cache lines, unless the guess was far off.
            let around = near.start.saturating_sub(16)..knots.len().min(near.end + 16);
            prefetch(&knots[around.clone()]);
            match knots[around.clone()].partition_point(passed) {
                count if 0 < count && count < around.len() => around.start + count,
                _ => knots.partition_point(passed),
            }
        }
    };
    (midnight, next.clamp(1, knots.len() - 1))
}

/// Gives each entry the earliest arrival of any entry at or after it, the next period's included.
fn allow_waiting(knots: &[Knot]) -> Vec<Knot> {
    let arrival = |knot: &Knot| knot.x + knot.y;
    let period = knots[knots.len() - 1].x;
    let mut best = period + knots.iter().map(arrival).fold(f64::INFINITY, f64::min);
    let mut repaired = vec![Knot { x: period, y: best - period }];
    for pair in knots.windows(2).rev() {
        let start = arrival(&pair[0]);
        let end = arrival(&pair[1]);
        if start < best && best < end {
            let x = pair[0].x + (best - start) / (end - start) * (pair[1].x - pair[0].x);
            repaired.push(Knot { x, y: best - x });
        }
        best = best.min(start);
        repaired.push(Knot { x: pair[0].x, y: best - pair[0].x });
    }
    repaired.reverse();
    repaired.dedup_by(|later, earlier| later.x <= earlier.x);
    repaired
}
