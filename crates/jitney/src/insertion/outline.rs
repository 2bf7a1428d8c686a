//! Which schedules may take a pickup on static travel times, without timing them for each request.
//!
//! Each schedule keeps an outline: its gaps with times that no static ones beat, and with the latest arrivals that
//! its promises allow a delayed vehicle. `static_bound.rs` says why those count. The bounds hold for the real traffic
//! too, so an outline stays true while its vehicle drives on.

use super::bounds::InsertionBounds;
use super::static_bound::{CLEAR_DELAY, go_to};
use crate::schedule::Schedule;
use crate::{Duration, NodeId, Time};

#[derive(Clone, Copy)]
struct GapOutline {
    from: NodeId,
    /// `None` for wherever the vehicle is.
    to: Option<NodeId>,
    from_cell: u32,
    to_cell: u32,
    depart: Time,
    latest: Time,
    /// Whether it is the schedule's last. `None` if it stands for all gaps of a schedule whose legs are not known.
    is_last: Option<bool>,
}

/// A gap that may take the pickup, with its schedule and a bound on the drive to the origin.
struct Passed {
    number: usize,
    gap: GapOutline,
    approach: f32,
}

#[derive(Clone, Default)]
struct Outline {
    /// The schedule's version, and the times for which the labels hold.
    made_for: Option<(u64, [f64; 2])>,
    gaps: Vec<GapOutline>,
}

/// One for each schedule.
#[derive(Clone, Default)]
pub(super) struct Outlines(Vec<Outline>);

impl Outlines {
    /// Call this when the traffic changes.
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Those of the numbers whose schedules have a gap that may take the pickup, each after a bound on the cost.
    pub(super) fn candidates(
        &mut self,
        bounds: &InsertionBounds,
        schedules: &[Schedule],
        numbers: impl Iterator<Item = usize>,
    ) -> Vec<(f64, usize)> {
        let problem = bounds.problem;
        let dwell = if bounds.delays() { problem.pickup.dwell } else { Duration(f64::NEG_INFINITY) };
        let start = |gap: &GapOutline, approach: f32| {
            (gap.depart.max(problem.now) + Duration(approach.into())).max(problem.pickup.earliest)
        };
        let passes = |gap: &GapOutline, approach: f32, onward: f32| {
            let start = start(gap, approach);
            start.keeps(bounds.last_pickup()) & (start + dwell + Duration(onward.into())).keeps(gap.latest)
        };
        let (to_origin, mut from_origin) = bounds.by_cell();
        from_origin.push(0.0);

        self.0.resize_with(schedules.len(), Outline::default);
        let mut passed: Vec<Passed> = Vec::with_capacity(128);
        for number in numbers.filter(|&number| schedules[number].in_service) {
            let schedule = &schedules[number];
            let from_cell = bounds.roads.cell(schedule.start.node);
            let depart = schedule.start.ready.min(schedule.start.shared_from);
            if !(depart.max(problem.now) + Duration(to_origin[from_cell].into())).keeps(bounds.last_pickup())
            {
                continue;
            }
            let gaps = self.0[number].gaps_of(schedule, bounds);
            gaps[0] =
                GapOutline { from: schedule.start.node, from_cell: from_cell as u32, depart, ..gaps[0] };
            let open = gaps.iter().take_while(|gap| gap.depart.keeps(bounds.last_pickup()));
            let near = open.filter(|gap| {
                passes(gap, to_origin[gap.from_cell as usize], from_origin[gap.to_cell as usize])
            });
            passed.extend(near.map(|&gap| Passed { number, gap, approach: 0.0 }));
        }

        let mut nodes: Vec<_> = passed.iter().map(|passed| (passed.gap.from, 0.0)).collect();
        bounds.nodes_to_origin(&mut nodes);
        passed.iter_mut().zip(nodes.drain(..)).for_each(|(passed, node)| passed.approach = node.1);
        passed
            .retain(|passed| passes(&passed.gap, passed.approach, from_origin[passed.gap.to_cell as usize]));
        nodes.extend(passed.iter().filter_map(|passed| Some((passed.gap.to?, 0.0))));
        bounds.nodes_from_origin(&mut nodes);
        let mut onward = nodes.into_iter().map(|node| node.1);
        passed.retain(|passed| {
            passes(&passed.gap, passed.approach, passed.gap.to.and_then(|_| onward.next()).unwrap_or(0.0))
        });

        let cost = |&Passed { gap, approach, .. }: &Passed| {
            let cost =
                |is_last| bounds.static_cost(is_last, Duration(approach.into()), start(&gap, approach));
            gap.is_last.map_or(f64::NEG_INFINITY, cost)
        };
        let least = |own: &[Passed]| (own.iter().map(cost).fold(f64::INFINITY, f64::min), own[0].number);
        passed.chunk_by(|a, b| a.number == b.number).map(least).collect()
    }
}

impl Outline {
    #[inline]
    fn gaps_of(&mut self, schedule: &Schedule, bounds: &InsertionBounds) -> &mut [GapOutline] {
        let made_for = Some((schedule.version, bounds.trip_window()));
        if self.made_for != made_for {
            self.made_for = made_for;
            self.make(schedule, bounds);
        }
        &mut self.gaps
    }

    fn make(&mut self, schedule: &Schedule, bounds: &InsertionBounds) {
        let roads = bounds.roads;
        let mut position = schedule.gap_start(0, bounds.problem.now);
        let open = |from: NodeId, to: Option<NodeId>, depart| GapOutline {
            from,
            to,
            from_cell: roads.cell(from) as u32,
            to_cell: to.map_or(roads.cells.len(), |to| roads.cell(to)) as u32,
            depart,
            latest: Time::NEVER,
            is_last: None,
        };
        self.gaps.clear();
        if !bounds.has_known_legs(schedule) {
            return self.gaps.push(open(position.node, None, position.ready));
        }
        let mut legs = Vec::with_capacity(schedule.activities.len());
        for activity in &schedule.activities {
            let task = &activity.task;
            self.gaps.push(open(position.node, task.node, position.ready.min(position.shared_from)));
            let least = bounds.between(position.node, task.node.unwrap_or(position.node));
            go_to(&mut position, task, least);
            legs.push(least);
        }
        let mut leave_by = Time::NEVER;
        let mut is_last = true;
        for ((gap, activity), least) in self.gaps.iter_mut().zip(&schedule.activities).zip(legs).rev() {
            let task = &activity.task;
            gap.latest = activity.promised.min(leave_by - task.dwell).max(task.earliest + CLEAR_DELAY);
            gap.is_last = Some(std::mem::take(&mut is_last));
            leave_by = gap.latest - least;
        }
    }
}
