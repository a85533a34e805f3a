//! The two kinds of input.

/// `str`, whose symbols are characters, or `[u8]`, whose symbols are bytes.
pub trait Text {
    /// The text as bytes.
    fn bytes(&self) -> &[u8];

    /// The symbol that starts at `at`, and where it ends.
    fn symbol_at(&self, at: usize) -> Option<(u32, usize)>;

    /// The text in a range, if its ends are those of symbols.
    fn part(&self, start: usize, end: usize) -> Option<&Self>;

    /// The text between two ends of tokens. It can't panic, so a slice that nothing reads costs
    /// nothing.
    fn slice(&self, start: usize, end: usize) -> &Self;
}

impl Text for str {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn symbol_at(&self, at: usize) -> Option<(u32, usize)> {
        let character = self.get(at..)?.chars().next()?;
        Some((character.into(), at + character.len_utf8()))
    }

    #[inline]
    fn part(&self, start: usize, end: usize) -> Option<&Self> {
        self.get(start..end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slice(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_else(nothing)
    }
}

impl Text for [u8] {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn symbol_at(&self, at: usize) -> Option<(u32, usize)> {
        Some(((*self.get(at)?).into(), at + 1))
    }

    #[inline]
    fn part(&self, start: usize, end: usize) -> Option<&Self> {
        self.get(start..end)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slice(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_else(nothing)
    }
}

/// A branch that is never taken costs less than a choice between two slices.
#[inline(always)]
fn nothing<T: Default>() -> T {
    crate::scan::cold_path();
    T::default()
}
