//! A long list that is cheap to clone.

use std::sync::Arc;

const CHUNK: usize = 256;

/// A list that changes only at its end. Clones share all but its last few items.
#[derive(Clone, Debug)]
pub(crate) struct ChunkedList<T> {
    /// The last items. It is empty only if the list is.
    tail: Vec<T>,
    /// Each has `CHUNK` items.
    full: Vec<Arc<[T]>>,
}

impl<T> Default for ChunkedList<T> {
    fn default() -> Self {
        Self { tail: Vec::new(), full: Vec::new() }
    }
}

impl<T: Clone> ChunkedList<T> {
    pub(crate) fn len(&self) -> usize {
        self.full.len() * CHUNK + self.tail.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        if self.tail.len() == CHUNK {
            self.full.push(self.tail.drain(..).collect());
        }
        self.tail.push(item);
    }

    pub(crate) fn pop_if(&mut self, test: impl FnOnce(&mut T) -> bool) -> Option<T> {
        let last = self.tail.pop_if(test);
        if self.tail.is_empty()
            && let Some(chunk) = self.full.pop()
        {
            self.tail.extend_from_slice(&chunk);
        }
        last
    }

    #[inline]
    pub(crate) fn last(&self) -> Option<&T> {
        self.tail.last()
    }

    #[inline]
    pub(crate) fn last_mut(&mut self) -> Option<&mut T> {
        self.tail.last_mut()
    }

    /// The items after the first `count`.
    pub(crate) fn after(&self, count: usize) -> impl Iterator<Item = &T> {
        let chunks = (count / CHUNK).min(self.full.len());
        let items = self.full[chunks..].iter().flat_map(|chunk| chunk.iter()).chain(&self.tail);
        items.skip(count - chunks * CHUNK)
    }

    pub(crate) fn to_vec(&self) -> Vec<T> {
        let mut items = Vec::with_capacity(self.len());
        items.extend(self.after(0).cloned());
        items
    }

    pub(crate) fn clear(&mut self) {
        self.tail.clear();
        self.full.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_acts_as_a_vec_and_leaves_its_clones_alone() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut list = ChunkedList::default();
        let mut plain = Vec::new();
        for item in 0..10 * CHUNK {
            let before = (list.clone(), plain.clone());
            if rng.u8(..5) < 2 {
                assert_eq!(list.pop_if(|_| true), plain.pop());
                list.last_mut().into_iter().chain(plain.last_mut()).for_each(|last| *last = item);
            } else {
                list.push(item);
                plain.push(item);
            }
            let count = rng.usize(..=plain.len());
            assert!(list.after(count).eq(&plain[count..]));
            assert_eq!(before.0.to_vec(), before.1);
        }
        assert!(list.len() > CHUNK);
    }
}
