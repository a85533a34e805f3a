//! The part of the packed tables that messages read. The generator's `pack::wording` writes it.

use alloc::vec::Vec;

use super::cells::{Cells, Lists};
use super::{Base, EntryId, Tables};
use crate::tokens::END;

const LITERAL: usize = 1;
const SEPARATOR: usize = 2;
const CLOSER: usize = 4;
const BLANK_BEFORE: usize = 8;
const BLANK_AFTER: usize = 16;

/// How many unfinished rules are looked through for an open bracket.
const MAX_UNFINISHED: usize = 256;

/// How many open brackets are looked through for one that a closer matches.
const MAX_AWAITED: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Wording<'t> {
    flags: Cells<'t>,
    texts: Lists<'t>,
    /// For each state: twice the symbols that its longest item has behind it, plus one if all its
    /// items are left-recursive.
    dots: Cells<'t>,
    /// For each row: what closes the pair that it is inside of, or [`END`].
    closers: Cells<'t>,
    /// For each such state: how far below it the opener is.
    openers: Cells<'t>,
    rule_names: Lists<'t>,
    rule_firsts: Lists<'t>,
    /// For each state: the outermost named rules that can start there. Empty if no rule is named.
    starting: Lists<'t>,
    /// What only repairs need, if it was packed.
    pub rest: &'t [u8],
}

/// A bracket, a quote or a keyword such as `if` whose closer hasn't come.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    pub opener: EntryId,
    pub closer: u16,
}

impl<'t> Wording<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        let mut packed = tables.rest;
        Self {
            flags: Cells::take(&mut packed),
            texts: Lists::take(&mut packed),
            dots: Cells::take(&mut packed),
            closers: Cells::take(&mut packed),
            openers: Cells::take(&mut packed),
            rule_names: Lists::take(&mut packed),
            rule_firsts: Lists::take(&mut packed),
            starting: Lists::take(&mut packed),
            rest: packed,
        }
    }

    fn has(&self, terminal: u16, flags: usize) -> bool {
        self.flags.get(terminal.into()) & flags != 0
    }

    /// A text that is this token, or the empty text if none is known.
    pub fn text(&self, terminal: u16) -> &'t [u8] {
        self.texts.get(terminal.into()).bytes()
    }

    /// The one text of `terminal`, if it is a word.
    pub fn keyword(&self, terminal: u16) -> Option<&'t [u8]> {
        let text = self.text(terminal);
        (self.is_literal(terminal) && text.first()?.is_ascii_alphabetic()).then_some(text)
    }

    pub fn is_literal(&self, terminal: u16) -> bool {
        self.has(terminal, LITERAL)
    }

    pub fn is_separator(&self, terminal: u16) -> bool {
        self.has(terminal, SEPARATOR)
    }

    pub fn is_closer(&self, terminal: u16) -> bool {
        self.has(terminal, CLOSER)
    }

    pub fn allows_blank_before(&self, terminal: u16) -> bool {
        self.has(terminal, BLANK_BEFORE)
    }

    pub fn allows_blank_after(&self, terminal: u16) -> bool {
        self.has(terminal, BLANK_AFTER)
    }

    /// The names of the outermost named rules that can start with `terminal` in `state`.
    pub fn rules_starting(&self, state: usize, terminal: u16, mut found: impl FnMut(&'t str)) {
        if state >= self.starting.len() {
            return;
        }
        let rules = self.starting.get(state);
        for index in 0..rules.len() {
            let rule = rules.get(index);
            if self.rule_firsts.get(rule).contains(terminal.into()) {
                found(str::from_utf8(self.rule_names.get(rule).bytes()).unwrap_or_default());
            }
        }
    }

    /// How many symbols the longest item of `state` has behind it.
    pub fn behind(&self, state: usize) -> usize {
        self.dots.get(state) / 2
    }

    /// Whether `state` only makes longer what was whole already, as after an operator.
    pub fn continues(&self, state: usize) -> bool {
        self.dots.get(state) % 2 == 1
    }

    /// The closers of all the pairs that are open on the stack whose top is `entry`, unless those
    /// are too many.
    pub fn awaited(&self, base: &dyn Base, mut entry: EntryId) -> Option<Vec<u16>> {
        let mut closers = Vec::new();
        for _ in 0..MAX_AWAITED {
            let Some(open) = self.innermost_open(base, entry) else { return Some(closers) };
            if !closers.contains(&open.closer) {
                closers.push(open.closer);
            }
            entry = base.below(open.opener, 1);
        }
        None
    }

    /// The innermost pair that is open on the stack whose top is `entry`.
    pub fn innermost_open(&self, base: &dyn Base, mut entry: EntryId) -> Option<Open> {
        for _ in 0..MAX_UNFINISHED {
            let state = base.state(entry);
            if state < self.closers.len() && self.closers.get(state) != END.into() {
                let opener = base.below(entry, self.openers.get(state));
                return Some(Open { opener, closer: self.closers.get(state) as u16 });
            }
            let behind = self.behind(state);
            if behind == 0 {
                break;
            }
            entry = base.below(entry, behind);
        }
        None
    }
}
