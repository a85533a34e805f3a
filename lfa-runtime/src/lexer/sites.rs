//! What a hot parser knows of its own next token, and whom it asks for the rest.

use alloc::boxed::Box;

use super::table::has_bit;
use super::{Patterns, TextScanner};
use crate::lr::{Recogniser, Tables};

/// The kind of a look-ahead that hasn't been scanned, since only the caller of the current rule
/// knows what may come there.
pub const POSTPONED: u16 = u16::MAX - 1;

/// The terminals that a parser may be able to take at one place in the grammar, and those that it
/// surely can. Each is a bit set, in one half of the bytes.
pub struct Site(pub &'static [u8]);

/// Answers "can the parser take this terminal?" for a hot parser. Most answers are in the [`Site`].
/// For the others, a recogniser is started, which catches up with the parser each time it is asked.
pub struct Oracle<'i, P: Patterns> {
    input: &'i P::Text,
    /// The tables, and the index of the entry.
    parser: Option<(&'static Tables<'static>, usize)>,
    /// How many tokens the parser has taken.
    pub(super) taken: usize,
    recogniser: Option<Box<Recogniser<'static, TextScanner<'i, P, false>>>>,
}

impl<'i, P: Patterns> Oracle<'i, P> {
    #[inline]
    pub(super) fn new(
        input: &'i P::Text,
        parser: Option<(&'static Tables<'static>, usize)>,
    ) -> Self {
        Self { input, parser, taken: 0, recogniser: None }
    }

    /// Whether the parser, which is at `site`, can take `terminal`.
    #[inline]
    pub fn can_take(&mut self, Site(sets): &Site, terminal: u16) -> bool {
        let has = |set| has_bit(set, terminal.into());
        let (possible, certain) = sets.split_at(sets.len() / 2);
        has(certain) || has(possible) && self.ask(terminal)
    }

    #[inline(never)]
    fn ask(&mut self, terminal: u16) -> bool {
        let Some((tables, entry)) = self.parser else { return false };
        let recogniser = self.recogniser.get_or_insert_with(|| {
            Box::new(Recogniser::new(tables, entry, TextScanner::new(self.input)))
        });
        recogniser.catch_up(self.taken) && recogniser.can_take(terminal)
    }
}

/// The copy starts its own recogniser, if it ever needs one.
impl<P: Patterns> Clone for Oracle<'_, P> {
    fn clone(&self) -> Self {
        Self { recogniser: None, ..*self }
    }
}
