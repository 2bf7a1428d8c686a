//! A short list for each of some edges, found without hashing. A feed of live speeds covers much of a network.

use crate::EdgeId;

const NO_LIST: u32 = u32::MAX;

/// No list is empty.
#[derive(Clone, Debug)]
pub(super) struct EdgeLists<T> {
    /// Each edge's place in `lists`. It ends with the last edge that has had one.
    places: Vec<u32>,
    lists: Vec<(EdgeId, Vec<T>)>,
}

impl<T> EdgeLists<T> {
    pub(super) fn new() -> Self {
        Self { places: Vec::new(), lists: Vec::new() }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    #[inline]
    pub(super) fn get(&self, edge: EdgeId) -> &[T] {
        let list = self.places.get(edge.index()).and_then(|&place| self.lists.get(place as usize));
        list.map_or(&[], |list| &list.1)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (EdgeId, &[T])> {
        self.lists.iter().map(|(edge, list)| (*edge, &list[..]))
    }

    pub(super) fn push(&mut self, edge: EdgeId, item: T) {
        self.places.resize(self.places.len().max(edge.index() + 1), NO_LIST);
        let place = &mut self.places[edge.index()];
        if *place == NO_LIST {
            *place = self.lists.len() as u32;
            // A report and the one that follows it are held together for a moment.
            self.lists.push((edge, Vec::with_capacity(2)));
        }
        self.lists[*place as usize].1.push(item);
    }

    pub(super) fn replace(&mut self, edge: EdgeId, items: Vec<T>) {
        self.remove(edge);
        items.into_iter().for_each(|item| self.push(edge, item));
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        for place in (0..self.lists.len()).rev() {
            let (edge, list) = &mut self.lists[place];
            list.retain(&mut keep);
            if list.is_empty() {
                let edge = *edge;
                self.remove(edge);
            }
        }
    }

    fn remove(&mut self, edge: EdgeId) {
        let Some(place) = self.places.get_mut(edge.index()).filter(|place| **place != NO_LIST) else {
            return;
        };
        let place = std::mem::replace(place, NO_LIST);
        self.lists.swap_remove(place as usize);
        if let Some((moved, _)) = self.lists.get(place as usize) {
            self.places[moved.index()] = place;
        }
    }
}
