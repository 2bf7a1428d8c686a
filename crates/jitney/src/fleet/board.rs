//! Every gap in every route, filed by the cell in which it begins, so that a request reads only those near it.

use super::Route;
use crate::routing::Roads;
use crate::{Duration, NodeId, Time};

/// What a first look at a gap needs, without touching its route.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub(crate) route: u32,
    pub(crate) index: u32,
    pub(crate) from: NodeId,
    /// The stop that follows, unless this gap ends the route.
    pub(crate) to: Option<NodeId>,
    /// The cell of that stop.
    pub(crate) to_cell: u32,
    pub(crate) free_seats: u32,
    /// In the past for a vehicle that stands ready.
    pub(crate) depart: Time,
    /// The `latest` of the stop that follows, or the limit on the route's finish.
    pub(crate) latest: Time,
    /// The `rest` of the stop that follows.
    pub(crate) rest: Duration,
    /// The route's finish. In the past for a vehicle that stands idle.
    pub(crate) finish: Time,
}

impl Gap {
    pub(crate) fn new(roads: &Roads, route: &Route, number: usize, index: usize) -> Self {
        let (from, depart) = route.gap_start(index, Time::ZERO);
        let next = route.stops.get(index);
        Self {
            route: number as u32,
            index: index as u32,
            from,
            to: next.map(|stop| stop.terms.node),
            to_cell: next.map_or(0, |stop| roads.cell(stop.terms.node) as u32),
            free_seats: route.room(index).get(0),
            depart,
            latest: next.map_or(route.end_limit, |stop| stop.latest),
            rest: next.map_or(Duration::ZERO, |stop| stop.rest),
            finish: route.finish(Time::ZERO),
        }
    }
}

/// Each cell has one shelf of gaps before a stop, and one of gaps that end a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shelf(u32);

impl Shelf {
    pub(crate) fn new(cell: usize, ends_route: bool) -> Self {
        Self(2 * cell as u32 + u32::from(ends_route))
    }
}

pub(crate) struct Board {
    shelves: Vec<Vec<Gap>>,
    /// For each gap of each route, its shelf and its place on it, unless it can take no one.
    filed: Vec<Vec<Option<(Shelf, u32)>>>,
}

impl Board {
    pub(super) fn new(roads: &Roads) -> Self {
        Self { shelves: vec![Vec::new(); 2 * roads.hierarchy.cells.len()], filed: Vec::new() }
    }

    #[inline]
    pub(crate) fn shelf(&self, shelf: Shelf) -> &[Gap] {
        &self.shelves[shelf.0 as usize]
    }

    /// Files all of a route's gaps in place of its old ones.
    pub(super) fn file(&mut self, roads: &Roads, route: &Route, number: usize, now: Time) {
        self.filed.resize_with(self.filed.len().max(number + 1), Vec::new);
        (0..self.filed[number].len()).for_each(|index| self.take_down(number, index));
        self.filed[number].resize(route.stops.len() + 1, None);
        (0..=route.stops.len()).for_each(|index| self.put_up(roads, route, number, index, now));
    }

    /// Files a route's first gap again, after the vehicle has moved on.
    pub(super) fn file_first(&mut self, roads: &Roads, route: &Route, number: usize, now: Time) {
        if let Some((shelf, place)) = self.filed[number][0]
            && route.first_gap(now) == 0
            && shelf == Shelf::new(roads.cell(route.node), route.stops.is_empty())
        {
            let gap = &mut self.shelves[shelf.0 as usize][place as usize];
            (gap.from, gap.depart, gap.finish) = (route.node, route.ready, gap.finish.max(route.ready));
            return;
        }
        self.take_down(number, 0);
        self.put_up(roads, route, number, 0, now);
    }

    fn put_up(&mut self, roads: &Roads, route: &Route, number: usize, index: usize, now: Time) {
        if route.leaving || index < route.first_gap(now) || route.room(index).is_empty() {
            return;
        }
        let gap = Gap::new(roads, route, number, index);
        let shelf = Shelf::new(roads.cell(gap.from), gap.to.is_none());
        let gaps = &mut self.shelves[shelf.0 as usize];
        self.filed[number][index] = Some((shelf, gaps.len() as u32));
        gaps.push(gap);
    }

    fn take_down(&mut self, number: usize, index: usize) {
        let Some((shelf, place)) = self.filed[number][index].take() else { return };
        let gaps = &mut self.shelves[shelf.0 as usize];
        gaps.swap_remove(place as usize);
        if let Some(moved) = gaps.get(place as usize) {
            self.filed[moved.route as usize][moved.index as usize] = Some((shelf, place));
        }
    }
}
