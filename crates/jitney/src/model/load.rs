//! Amounts of each kind of capacity.

/// What a request needs or a vehicle holds. Kind 0 is seats. The other kinds mean what the caller wants
/// them to, such as wheelchairs or parcels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load([u32; Self::KINDS]);

impl Load {
    /// How many kinds there are, seats included.
    pub const KINDS: usize = 8;

    /// This many seats and nothing else.
    pub const fn seats(count: u32) -> Self {
        Self([0; Self::KINDS]).with(0, count)
    }

    /// The same, with this amount of one kind.
    ///
    /// # Panics
    /// If `kind` is not below [`Self::KINDS`].
    #[must_use]
    pub const fn with(mut self, kind: usize, amount: u32) -> Self {
        self.0[kind] = amount;
        self
    }

    /// The amount of one kind.
    pub fn get(&self, kind: usize) -> u32 {
        self.0.get(kind).copied().unwrap_or(0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn fits_in(&self, room: &Self) -> bool {
        self.0.iter().zip(&room.0).fold(true, |fits, (need, room)| fits & (need <= room))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|kind| self.0[kind].saturating_add(other.0[kind])))
    }

    /// What is left of this without `other`, and zero where nothing is.
    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|kind| self.0[kind].saturating_sub(other.0[kind])))
    }
}
