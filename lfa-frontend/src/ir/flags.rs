//! Flags as productions test and set them. Lowering works them out, so no later pass sees any.

/// The values of all flags, one in each bit.
pub type Flags = u64;

/// The most flags in one grammar.
pub const MAX_FLAGS: usize = Flags::BITS as usize;

/// The flags that an element sets, as in `expr<STRUCTS = false>`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Settings {
    /// Which flags are set.
    pub mask: Flags,
    /// Those of them that are set to `true`.
    pub values: Flags,
}

impl Settings {
    pub fn apply(self, flags: Flags) -> Flags {
        flags & !self.mask | self.values
    }

    /// These settings, and then the `inner` ones.
    pub fn then(self, inner: Self) -> Self {
        Self { mask: self.mask | inner.mask, values: inner.apply(self.values) }
    }
}

/// A guard that is made only of flags.
#[derive(Clone)]
pub enum Condition {
    /// The flag with this bit.
    Flag(Flags),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

impl Condition {
    pub fn holds(&self, flags: Flags) -> bool {
        match self {
            Self::Flag(bit) => flags & bit != 0,
            Self::Not(inner) => !inner.holds(flags),
            Self::And(left, right) => left.holds(flags) && right.holds(flags),
            Self::Or(left, right) => left.holds(flags) || right.holds(flags),
        }
    }

    /// The flags that it tests.
    pub fn mask(&self) -> Flags {
        match self {
            Self::Flag(bit) => *bit,
            Self::Not(inner) => inner.mask(),
            Self::And(left, right) | Self::Or(left, right) => left.mask() | right.mask(),
        }
    }
}
