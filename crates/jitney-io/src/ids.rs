//! The users' text ids and the engine's numbers for them, for the command, the service and Python.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use jitney::{RequestId, VehicleId};

/// A number that stands for a text id.
pub trait Number: Copy + Ord {
    /// The number at this place in the count from zero.
    fn from_index(index: usize) -> Self;
}

impl Number for RequestId {
    fn from_index(index: usize) -> Self {
        Self(index as u64)
    }
}

impl Number for VehicleId {
    fn from_index(index: usize) -> Self {
        Self(index as u64)
    }
}

impl Number for usize {
    fn from_index(index: usize) -> Self {
        index
    }
}

/// Finds the number for a text id, and the text for a number.
///
/// Either let [`Self::assign`] count from zero, or choose every number with [`Self::insert`].
#[derive(Clone, Debug)]
pub struct Ids<N> {
    texts: BTreeMap<N, Arc<str>>,
    numbers: HashMap<Arc<str>, N>,
}

impl<N> Default for Ids<N> {
    fn default() -> Self {
        Self { texts: BTreeMap::new(), numbers: HashMap::new() }
    }
}

impl<N: Number> Ids<N> {
    /// How many ids there are.
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// The number of a text id, if it has one.
    pub fn number(&self, text: &str) -> Option<N> {
        self.numbers.get(text).copied()
    }

    /// The text id of a number.
    ///
    /// # Panics
    /// If no id has that number. The engine names only those that it was given.
    pub fn text(&self, number: N) -> &Arc<str> {
        &self.texts[&number]
    }

    /// Every number with its text, in the order of the numbers.
    pub fn iter(&self) -> impl Iterator<Item = (N, &str)> {
        self.texts.iter().map(|(&number, text)| (number, &**text))
    }

    /// Every text, in the order of the numbers.
    pub fn to_vec(&self) -> Vec<String> {
        self.iter().map(|(_, text)| text.into()).collect()
    }

    /// The number that [`Self::assign`] gives to the next new id.
    pub fn next_number(&self) -> N {
        N::from_index(self.len())
    }

    /// The number of a text id. A new one gets the next number.
    pub fn assign(&mut self, text: &str) -> N {
        self.number(text).unwrap_or_else(|| {
            let number = self.next_number();
            self.insert(number, text.into());
            number
        })
    }

    /// Adds an id under a number that the caller chose, such as one that was stored.
    pub fn insert(&mut self, number: N, text: Arc<str>) {
        self.numbers.insert(text.clone(), number);
        let replaced = self.texts.insert(number, text);
        debug_assert!(replaced.is_none(), "two ids have one number");
    }

    /// Forgets a number, and returns its text.
    pub fn remove(&mut self, number: N) -> Option<Arc<str>> {
        let text = self.texts.remove(&number)?;
        self.numbers.remove(&text);
        Some(text)
    }

    /// Forgets all but the first `count` that were assigned, so that the later numbers are free again.
    pub fn truncate(&mut self, count: usize) {
        for text in self.texts.split_off(&N::from_index(count)).values() {
            self.numbers.remove(text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_count_from_zero_and_are_freed_by_truncating() {
        let mut ids = Ids::<usize>::default();
        assert_eq!(["van", "bus", "van", "cab"].map(|text| ids.assign(text)), [0, 1, 0, 2]);
        ids.truncate(1);
        assert_eq!(ids.number("bus"), None);
        assert_eq!(ids.assign("cab"), 1);
        assert_eq!(ids.to_vec(), ["van", "cab"]);
    }

    #[test]
    fn chosen_numbers_may_leave_gaps() {
        let mut ids = Ids::default();
        ids.insert(RequestId(900), "ann".into());
        ids.insert(RequestId(7), "bob".into());
        assert_eq!(&**ids.text(RequestId(900)), "ann");
        assert_eq!(ids.remove(RequestId(900)).as_deref(), Some("ann"));
        assert_eq!(ids.number("ann"), None);
        assert_eq!(Vec::from_iter(ids.iter()), [(RequestId(7), "bob")]);
    }
}
