//! Every gap of every schedule, filed by the cell in which it begins, so that a request reads only those near it.

use std::sync::Arc;

use super::gap::{Bucket, Gap, GapClass, KEYS, is_usable};
use crate::Time;
use crate::cache::prefetch;
use crate::routing::Roads;
use crate::schedule::Schedule;

/// Where a gap is filed.
#[derive(Clone, Copy)]
struct Slot {
    bucket: u32,
    place: u32,
}

#[derive(Clone)]
pub(crate) struct GapIndex {
    roads: Arc<Roads>,
    /// One for each class of gap in each cell.
    buckets: Vec<Bucket>,
    /// For each gap of each schedule, unless it can take no one.
    slots: Vec<Vec<Option<Slot>>>,
}

fn bucket_number(cell: usize, class: GapClass) -> usize {
    cell * GapClass::ALL.len() + class as usize
}

impl GapIndex {
    pub(crate) fn new(roads: &Arc<Roads>) -> Self {
        let buckets = vec![Bucket::default(); roads.cells.len() * GapClass::ALL.len()];
        Self { roads: roads.clone(), buckets, slots: Vec::new() }
    }

    #[inline]
    pub(crate) fn bucket(&self, cell: usize, class: GapClass) -> &Bucket {
        &self.buckets[bucket_number(cell, class)]
    }

    /// Files all of a schedule's gaps in place of its old ones.
    pub(super) fn update(&mut self, schedule: &Schedule, number: usize, now: Time) {
        self.slots.resize_with(self.slots.len().max(number + 1), Vec::new);
        self.slots[number].iter().flatten().for_each(|&slot| self.prefetch(slot));
        (0..self.slots[number].len()).for_each(|index| self.remove(number, index));
        self.slots[number].resize(schedule.activities.len(), None);
        (0..schedule.activities.len()).for_each(|index| self.insert(schedule, number, index, now));
    }

    /// Files a schedule's first gap again, after the vehicle has moved on.
    #[inline]
    pub(super) fn update_first(&mut self, schedule: &Schedule, number: usize, now: Time) {
        if let Some(slot) = self.slots[number][0]
            && schedule.first_gap(now) == 0
            && slot.bucket as usize / GapClass::ALL.len() == self.roads.cell(schedule.start.node)
        {
            return self.buckets[slot.bucket as usize].move_to(slot.place as usize, &schedule.start);
        }
        self.remove(number, 0);
        self.insert(schedule, number, 0, now);
    }

    /// Starts loading what `update_first` writes.
    pub(crate) fn prefetch_first(&self, number: usize) {
        self.slots[number][0].into_iter().for_each(|slot| self.prefetch(slot));
    }

    fn prefetch(&self, slot: Slot) {
        let bucket = &self.buckets[slot.bucket as usize];
        prefetch(&bucket.gaps()[slot.place as usize]);
        prefetch(&bucket.keys()[slot.place as usize / KEYS]);
    }

    fn insert(&mut self, schedule: &Schedule, number: usize, index: usize, now: Time) {
        if !is_usable(schedule, index, now) {
            return;
        }
        let gap = Gap::new(schedule, number, index);
        let bucket = bucket_number(self.roads.cell(gap.from), gap.class);
        let place = self.buckets[bucket].gaps().len() as u32;
        self.slots[number][index] = Some(Slot { bucket: bucket as u32, place });
        self.buckets[bucket].push(&self.roads, schedule, gap);
    }

    fn remove(&mut self, number: usize, index: usize) {
        let Some(slot) = self.slots[number][index].take() else { return };
        if let Some(moved) = self.buckets[slot.bucket as usize].remove(slot.place as usize) {
            self.slots[moved.schedule as usize][moved.index as usize] = Some(slot);
        }
    }
}
