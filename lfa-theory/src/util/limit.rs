//! The error of a construction that would grow past its bound.

/// A construction stopped because it would have needed more than `limit` of something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// What was counted, in the plural: "DFA states".
    pub what: &'static str,
    /// The bound that was passed.
    pub limit: usize,
}

impl std::fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "more than {} {} are needed", self.limit, self.what)
    }
}

impl std::error::Error for LimitExceeded {}

impl LimitExceeded {
    /// Fails if `count` of `what` is more than `limit`.
    ///
    /// # Errors
    /// If it is.
    pub fn check(count: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if count > limit { Err(Self { what, limit }) } else { Ok(()) }
    }
}
