//! A gap between two activities, in the form in which a request first looks at it.

use std::ops::Range;

use crate::routing::Roads;
use crate::schedule::{Position, Schedule};
use crate::{Duration, NodeId, Time};

/// What can be said about the cost of a pickup in a gap before anything else is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapClass {
    /// Nothing that costs comes after it, so it adds the whole approach and the whole ride.
    Last,
    /// Stops follow without a wait, and can only be delayed.
    Busy,
    /// Any other. A new stop may even save time.
    Open,
}

impl GapClass {
    pub(crate) const ALL: [Self; 3] = [Self::Last, Self::Busy, Self::Open];
}

/// What bounding a gap needs, without touching its schedule. It fills one cache line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub(crate) struct Gap {
    pub(crate) schedule: u32,
    pub(crate) index: u32,
    pub(crate) from: NodeId,
    /// The node of the activity that follows, or `NOWHERE` if that has none.
    pub(crate) to: NodeId,
    /// In the past for a vehicle that stands ready.
    pub(crate) depart: Time,
    /// The latest arrival at the activity that follows.
    pub(crate) latest: Time,
    /// A lower bound on the time from that arrival to the schedule's finish.
    pub(crate) remaining: Duration,
    /// The schedule's finish. In the past for a vehicle that stands idle.
    pub(crate) finish: Time,
    /// For how long before `depart` a stop at `from` can share a dwell. These three are rounded up.
    shared_for: f32,
    /// The most vehicle time that could be saved from here on: this gap's drive, and each later gain.
    pub(crate) savings: f32,
    /// See `Slack::held_gain`.
    pub(crate) held_gain: f32,
    pub(crate) stop_follows: bool,
    pub(crate) only_delays: bool,
    pub(crate) class: GapClass,
}

fn rounded_up(span: Duration) -> f32 {
    if span > Duration::ZERO { (span.0 as f32).next_up() } else { 0.0 }
}

impl Gap {
    #[inline]
    pub(crate) fn new(schedule: &Schedule, number: usize, index: usize) -> Self {
        let start = schedule.gap_start(index, Time::ZERO);
        let next = &schedule.activities[index];
        let stop_follows = next.is_stop() || next.slack.stop_follows;
        let own_savings = (next.times.vehicle_time - next.task.least_dwell()).max(Duration::ZERO);
        let savings = rounded_up(own_savings + next.slack.gain);
        let class = match stop_follows {
            false if savings == 0.0 => GapClass::Last,
            true if schedule.only_delays && !next.slack.waits => GapClass::Busy,
            _ => GapClass::Open,
        };
        Self {
            schedule: number as u32,
            index: index as u32,
            from: start.node,
            to: next.task.node.unwrap_or(NodeId::NOWHERE),
            depart: start.ready,
            latest: next.slack.latest,
            remaining: next.slack.remaining + next.task.least_dwell(),
            finish: schedule.finish(Time::ZERO),
            shared_for: rounded_up(start.ready - start.shared_from),
            savings,
            held_gain: rounded_up(next.slack.held_gain),
            stop_follows,
            only_delays: schedule.only_delays,
            class,
        }
    }

    /// Where it begins. Its times are no later than the real ones.
    #[inline]
    pub(crate) fn start(&self, now: Time) -> Position {
        let shared_from =
            if self.shared_for > 0.0 { self.depart - Duration(self.shared_for.into()) } else { Time::NEVER };
        Position { node: self.from, ready: self.depart, shared_from }.as_of(now)
    }

    /// Lets a schedule's first gap begin at the node that the vehicle has driven to.
    #[inline]
    pub(super) fn move_to(&mut self, start: &Position) {
        self.from = start.node;
        self.depart = start.ready;
        self.finish = self.finish.max(start.ready);
        self.shared_for = rounded_up(start.ready - start.shared_from);
    }

    #[inline]
    fn soonest_start(&self) -> f32 {
        ((self.depart.0 - f64::from(self.shared_for)) as f32).next_down()
    }
}

/// Gaps whose keys are tested together.
pub(crate) const KEYS: usize = 8;

/// What is enough to rule out most gaps, for several at a time. Times are rounded outward.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct GapKeys {
    pub(crate) depart: [f32; KEYS],
    /// Minus infinity where there is no gap.
    pub(crate) latest: [f32; KEYS],
    /// The cell of the activity that follows, or the number of cells if that has no node.
    pub(crate) to_cell: [u32; KEYS],
    pub(crate) free_seats: [u32; KEYS],
    pub(crate) from: [NodeId; KEYS],
    pub(crate) to: [NodeId; KEYS],
}

impl GapKeys {
    const EMPTY: Self = Self {
        depart: [0.0; KEYS],
        latest: [f32::NEG_INFINITY; KEYS],
        to_cell: [0; KEYS],
        free_seats: [0; KEYS],
        from: [NodeId::NOWHERE; KEYS],
        to: [NodeId::NOWHERE; KEYS],
    };
}

/// Gaps in no order, and their keys in the same order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bucket {
    keys: Vec<GapKeys>,
    gaps: Vec<Gap>,
}

impl Bucket {
    /// Every gap of these schedules that can take a stop, and is open at some time in `span`.
    pub(crate) fn of<'a>(
        roads: &Roads,
        schedules: impl Iterator<Item = (usize, &'a Schedule)>,
        span: Range<Time>,
        now: Time,
    ) -> Self {
        let mut bucket = Self::default();
        for (number, schedule) in schedules {
            let is_open = |&index: &usize| {
                let from = schedule.gap_start(index, now);
                span.start.keeps(schedule.activities[index].slack.latest)
                    && from.ready.min(from.shared_from).keeps(span.end)
            };
            for index in (0..schedule.activities.len())
                .filter(is_open)
                .filter(|&index| is_usable(schedule, index, now))
            {
                bucket.push(roads, schedule, Gap::new(schedule, number, index));
            }
        }
        bucket
    }

    pub(crate) fn keys(&self) -> &[GapKeys] {
        &self.keys
    }

    pub(crate) fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    #[inline]
    pub(crate) fn push(&mut self, roads: &Roads, schedule: &Schedule, gap: Gap) {
        let to_cell = if gap.to == NodeId::NOWHERE { roads.cells.len() } else { roads.cell(gap.to) };
        let place = self.gaps.len();
        self.keys.resize(place / KEYS + 1, GapKeys::EMPTY);
        self.gaps.push(gap);
        self.set_key(place, to_cell as u32, schedule.activities[gap.index as usize].room.get(0));
    }

    #[inline]
    fn set_key(&mut self, place: usize, to_cell: u32, free_seats: u32) {
        let gap = &self.gaps[place];
        let keys = &mut self.keys[place / KEYS];
        let lane = place % KEYS;
        keys.depart[lane] = gap.soonest_start();
        keys.latest[lane] = (gap.latest.0 as f32).next_up();
        keys.to_cell[lane] = to_cell;
        keys.free_seats[lane] = free_seats;
        keys.from[lane] = gap.from;
        keys.to[lane] = gap.to;
    }

    #[inline]
    pub(super) fn move_to(&mut self, place: usize, start: &Position) {
        self.gaps[place].move_to(start);
        let keys = &mut self.keys[place / KEYS];
        keys.depart[place % KEYS] = self.gaps[place].soonest_start();
        keys.from[place % KEYS] = start.node;
    }

    /// Takes out a gap, and returns the one that moves into its place.
    #[inline]
    pub(super) fn remove(&mut self, place: usize) -> Option<&Gap> {
        self.gaps.swap_remove(place);
        let last = self.gaps.len();
        let keys = &mut self.keys[last / KEYS];
        let (to_cell, free_seats) = (keys.to_cell[last % KEYS], keys.free_seats[last % KEYS]);
        keys.latest[last % KEYS] = f32::NEG_INFINITY;
        self.keys.truncate(last.div_ceil(KEYS));
        if place < last {
            self.set_key(place, to_cell, free_seats);
        }
        self.gaps.get(place)
    }
}

/// Whether a gap can take a stop at all.
#[inline]
pub(super) fn is_usable(schedule: &Schedule, index: usize, now: Time) -> bool {
    schedule.in_service && index >= schedule.first_gap(now) && !schedule.activities[index].room.is_empty()
}
