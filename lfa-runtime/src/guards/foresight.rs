//! A stack on which guards are asked though no action runs.

use core::cell::RefCell;

use super::Span;
use crate::lookahead::Floor;
use crate::lr::EntryId;

/// Given a production, and the spans of the symbol before it and of its elements, says whether its
/// guard holds. The flag says that the parser hasn't moved since it stood on the floor's top.
pub(crate) type Ask<'a> = &'a mut dyn FnMut(usize, &[Span], bool) -> Option<bool>;

/// A floor for the graph of readings. On any other floor, each guard counts as either true or false.
pub(crate) struct Foresight<'a> {
    pub floor: &'a dyn Floor,
    /// By entry: its span, or that of its last token.
    pub spans: &'a [Span],
    /// The span of the token that is being tried, unless it is made up or adds nothing to a span.
    pub next: Option<Span>,
    pub ask: RefCell<Ask<'a>>,
}

impl Floor for Foresight<'_> {
    fn state_of(&self, entry: EntryId) -> usize {
        self.floor.state_of(entry)
    }

    fn nth_below(&self, entry: EntryId, nth: usize) -> Option<EntryId> {
        self.floor.nth_below(entry, nth)
    }

    fn is_one_stack(&self) -> bool {
        self.floor.is_one_stack()
    }

    fn is_landmark_at(&self, entry: EntryId) -> bool {
        self.floor.is_landmark_at(entry)
    }

    fn foresight(&self) -> Option<&dyn Foresee> {
        Some(self)
    }
}

/// What the graph needs of a [`Foresight`].
pub(crate) trait Foresee {
    fn span_of(&self, entry: EntryId) -> Span;

    fn next(&self) -> Option<Span>;

    /// See [`Ask`].
    fn ask(&self, production: usize, spans: &[Span], is_unmoved: bool) -> Option<bool>;
}

impl Foresee for Foresight<'_> {
    fn span_of(&self, entry: EntryId) -> Span {
        self.spans[entry as usize]
    }

    fn next(&self) -> Option<Span> {
        self.next
    }

    fn ask(&self, production: usize, spans: &[Span], is_unmoved: bool) -> Option<bool> {
        self.ask.borrow_mut()(production, spans, is_unmoved)
    }
}
