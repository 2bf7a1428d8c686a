//! A priority queue of large items with small keys.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Items with equal keys come out in the order in which they went in.
pub(super) struct Queue<Key, Item> {
    items: Vec<Option<Item>>,
    heap: BinaryHeap<Reverse<(Key, u32)>>,
}

impl<Key: Ord + Copy, Item> Queue<Key, Item> {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self { items: Vec::with_capacity(capacity), heap: BinaryHeap::with_capacity(capacity) }
    }

    #[inline]
    pub(super) fn push(&mut self, key: Key, item: Item) {
        self.heap.push(Reverse((key, self.items.len() as u32)));
        self.items.push(Some(item));
    }

    /// The least key.
    #[inline]
    pub(super) fn first(&self) -> Option<Key> {
        self.heap.peek().map(|first| first.0.0)
    }

    /// The item with the least key.
    #[inline]
    pub(super) fn peek(&self) -> Option<&Item> {
        self.items[self.heap.peek()?.0.1 as usize].as_ref()
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Item> {
        let Reverse((_, index)) = self.heap.pop()?;
        self.items[index as usize].take()
    }
}
