//! Builds a tree: in one pass with the lexer if the input is good, and otherwise from its repair.

use alloc::vec::Vec;
use core::ops::Range;

use super::chains::Chains;
use super::nodes::Nodes;
use super::shortcuts::Shortcuts;
use super::{Kinds, Label, Record, SourceText, Tree};
use crate::Error;
use crate::lexer::SKIP;
use crate::lr::{Action, Driver, Outcome, Tables};
use crate::recovery::{self, Builder, Repaired};
use crate::tokens::{CanTake, Complaint, END, INVALID, Scanner, Token};

/// The code of skipped text. A terminal's code is its own number, and no leaf is an [`END`].
const SKIPPED: usize = END as usize;

/// The most nodes that room is made for on a guess.
const MAX_RESERVED: usize = 1 << 20;

/// The tree of `source` from the entry with this index, or `None` on a syntax error. The
/// `leaves` cover the source: see [`Covering`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse_tree<'s, K, S: SourceText + ?Sized>(
    tables: &Tables<'_>,
    kinds: &'static Kinds<K>,
    entry: usize,
    leaves: &mut impl Scanner,
    source: &'s S,
) -> Option<Tree<'s, K, S>> {
    let mut nodes = Nodes::with_capacity(source.as_ref().len().min(MAX_RESERVED));
    let mut driver = Driver::new(tables, entry);
    // The ends of the skips since the last token. They wait for the next one's reductions.
    let mut skips = Vec::with_capacity(16);
    let mut shortcuts = Shortcuts::new(kinds.names, source.as_ref().len());
    loop {
        let token @ Token { kind, is_weightless, start, end } = driver.pull_in_line(tables, leaves);
        if kind == SKIP {
            skips.push(end);
            continue;
        }
        if kind != END
            && let Action::Shift(state) = shortcuts.reduce(tables, driver.stack(), &mut nodes, kind)
        {
            driver.shift(tables, token, state);
        } else {
            match feed(tables, kinds.names, &mut driver, &mut nodes, leaves, token) {
                Outcome::Shifted => {}
                Outcome::Accepted => break,
                Outcome::Refused | Outcome::Undecided => return None,
            }
        }
        if is_weightless && start == end {
            nodes.shift_hollow(kind.into(), Label::TOKEN);
            continue;
        }
        nodes.shift(nodes.len(), nodes.len() + skips.len());
        for &end in &skips {
            nodes.leaf(SKIPPED, end);
        }
        skips.clear();
        nodes.leaf(kind.into(), end);
    }
    let root = nodes.take_root();
    for &end in &skips {
        nodes.leaf(SKIPPED, end);
    }
    Some(Tree::new(source, kinds, nodes.finish(root), shortcuts.chains))
}

/// Gives the parser a `token` one reduction at a time: at a choice point, an error or the end.
#[cold]
#[cfg_attr(debug_assertions, inline)]
fn feed(
    tables: &Tables<'_>,
    names: &[&str],
    driver: &mut Driver,
    nodes: &mut Nodes,
    mut leaves: &mut dyn Scanner,
    token: Token,
) -> Outcome {
    driver.feed_from(tables, &mut leaves, token, |production, length| {
        reduce(nodes, tables, names, production, length);
    })
}

/// The tree of a repaired input that covers `source`, and its errors. `lexer_error` is as in
/// [`Repaired::errors`].
#[cold]
pub fn repair_tree<'s, K, S: SourceText + ?Sized, E>(
    tables: &Tables<'_>,
    kinds: &'static Kinds<K>,
    repaired: Repaired<'_>,
    source: &'s S,
    lexer_error: impl FnMut(usize) -> Option<E>,
) -> (Tree<'s, K, S>, Vec<Error<E>>) {
    let errors = repaired.errors(lexer_error);
    (tree_of(tables, kinds, repaired, source), errors)
}

/// The tree alone.
pub fn tree_of<'s, K, S: SourceText + ?Sized>(
    tables: &Tables<'_>,
    kinds: &'static Kinds<K>,
    repaired: Repaired<'_>,
    source: &'s S,
) -> Tree<'s, K, S> {
    let records = records(tables, kinds.names, repaired);
    Tree::new(source, kinds, records, Chains::new(kinds.names.len()))
}

/// Tokens and skips that cover a source exactly. Someone else's lexer may give any spans.
pub struct Covering<'s, L, S: ?Sized> {
    leaves: L,
    source: &'s S,
    covered: usize,
    /// The token after a gap that has just been given as a skip.
    waiting: Option<Token>,
}

impl<'s, L, S: ?Sized> Covering<'s, L, S> {
    /// The tokens of `leaves`, fitted to `source`.
    #[inline(always)]
    pub fn new(leaves: L, source: &'s S) -> Self {
        Self { leaves, source, covered: 0, waiting: None }
    }
}

impl<L: Scanner, S: SourceText + ?Sized> Scanner for Covering<'_, L, S> {
    #[inline(always)]
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        let mut token = match self.waiting.take() {
            Some(token) => token,
            None => self.leaves.pull(can_take),
        };
        if token.kind == END {
            token.start = self.source.as_ref().len();
            token.end = token.start;
        }
        if token.start > self.covered && self.source.boundary(token.start) > self.covered {
            self.waiting = Some(token);
            token = Token::new(SKIP, self.covered, token.start);
        }
        token.start = self.covered;
        token.end = self.source.boundary(token.end).max(self.covered);
        self.covered = token.end;
        token
    }

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        self.leaves.is_contextual()
    }

    fn complaint(&self, token: Token) -> Option<Complaint> {
        self.leaves.complaint(token)
    }
}

#[inline(always)]
fn error_code(tables: &Tables<'_>) -> usize {
    tables.terminals.into()
}

/// The code of `rule`, unless it is a helper.
#[inline(always)]
pub(super) fn written_code(tables: &Tables<'_>, names: &[&str], rule: usize) -> Option<usize> {
    let code = error_code(tables) + 1 + rule;
    (!names[code].is_empty()).then_some(code)
}

/// Ends a production. A soft keyword that is read as a name gets the name's kind.
#[inline(always)]
fn reduce(
    nodes: &mut Nodes,
    tables: &Tables<'_>,
    names: &[&str],
    production: usize,
    length: usize,
) {
    let rule = tables.head(production);
    if let Some(name) = tables.soft_name(rule) {
        nodes.rename_last(name.into());
    }
    nodes.reduce(length, written_code(tables, names, rule));
}

#[cfg_attr(debug_assertions, inline)]
fn records(tables: &Tables<'_>, names: &[&str], repaired: Repaired<'_>) -> Vec<Record> {
    let tokens = repaired.record();
    let nodes = Nodes::with_capacity(repaired.nodes());
    let mut builder = TreeBuilder { tables, names, tokens, next: 0, hollow: Vec::new(), nodes };
    repaired.replay(&mut builder);
    let root = builder.nodes.take_root();
    builder.pass(tokens.len() - 1);
    let nodes = builder.nodes;
    // Turning the nodes round needs as much memory again.
    drop(repaired);
    nodes.finish(root)
}

struct TreeBuilder<'a> {
    tables: &'a Tables<'a>,
    names: &'a [&'a str],
    tokens: &'a recovery::Record,
    /// The first token that has no leaf yet.
    next: usize,
    /// The empty tokens after that one which have leaves all the same.
    hollow: Vec<usize>,
    nodes: Nodes,
}

impl TreeBuilder<'_> {
    /// Writes a leaf for each token before `until`.
    #[cfg_attr(debug_assertions, inline)]
    fn leaves(&mut self, until: usize) {
        for index in self.next..until {
            let Token { kind, end, .. } = self.tokens.token(index);
            if !self.is_written(index) {
                self.nodes.leaf(if kind == SKIP { SKIPPED } else { kind.into() }, end);
            }
        }
        self.next = until;
        if self.hollow.last().is_some_and(|&last| last < until) {
            self.hollow.clear();
        }
    }

    fn is_written(&self, token: usize) -> bool {
        self.hollow.binary_search(&token).is_ok()
    }

    /// Writes an error node over `tokens`, and returns where its subtree starts.
    #[cfg_attr(debug_assertions, inline)]
    fn error_node(&mut self, tokens: Range<usize>) -> usize {
        self.leaves(tokens.start);
        let first = self.nodes.len();
        self.leaves(tokens.end);
        self.nodes.wrap(first, error_code(self.tables), 0);
        first
    }

    /// Writes the tokens before `until` that the parser wasn't given.
    #[cfg_attr(debug_assertions, inline)]
    fn pass(&mut self, until: usize) {
        let is_dropped =
            |&index: &usize| self.tokens.token(index).kind != SKIP && !self.is_written(index);
        let mut dropped = (self.next..until).filter(is_dropped);
        if let Some(first) = dropped.next() {
            let last = dropped.next_back().unwrap_or(first);
            self.error_node(first..last + 1);
        }
        self.leaves(until);
    }
}

impl Builder for TreeBuilder<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn take(&mut self, token: usize) {
        let Token { kind, is_weightless, start, end } = self.tokens.token(token);
        // An empty token comes before the skipped text in front of it, and so stretches no node.
        if is_weightless && start == end {
            self.hollow.push(token);
            return self.nodes.shift_hollow(kind.into(), Label::TOKEN);
        }
        let lead = self.nodes.len();
        self.pass(token);
        self.nodes.shift(lead, self.nodes.len());
        self.leaves(token + 1);
    }

    fn invent(&mut self, terminal: u16) {
        self.nodes.shift_hollow(terminal.into(), Label::TOKEN | Label::MISSING);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn error(&mut self, _: u16, tokens: Range<usize>) {
        if tokens.is_empty() {
            return self.nodes.shift_hollow(error_code(self.tables), 0);
        }
        let (lead, first) = (self.nodes.len(), self.error_node(tokens));
        self.nodes.shift(lead, first);
    }

    fn omit(&mut self, rule: usize) {
        let code = written_code(self.tables, self.names, rule);
        self.nodes.shift_hollow(code.unwrap_or(INVALID.into()), Label::MISSING);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn reduce(&mut self, production: usize, length: usize) {
        reduce(&mut self.nodes, self.tables, self.names, production, length);
    }
}
