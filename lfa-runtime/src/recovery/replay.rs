//! The order in which actions run over a repaired input, and what happens when one fails.
//!
//! A symbol whose action failed, or that a repair couldn't give a value, is *lost*, and so is each
//! rule around it. No action of a lost rule runs, but all the others do: so every failure that is
//! independent of the others is found. A rule that has an `error` alternative isn't lost to a failed
//! action: that alternative stands in for it.

use alloc::vec::Vec;
use core::ops::Range;

use super::guide::{Guide, Symbol};
use crate::error::{ErrorKind, Failure};
use crate::lr::{Derivation, Step, Tables};
use crate::tokens::INVALID;

/// What generated code does next to its stacks of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Push the value of a token of the input.
    Shift(u16),
    /// Push the value of a made-up token that has no type of its own.
    Invent(u16),
    /// Make the value of this production from those on top.
    Reduce(u32),
    /// Drop the value on top of this symbol: a terminal, or a rule numbered after the terminals.
    Discard(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fortune {
    HasValue,
    /// A repair had to make up something with a type in it.
    Unknown,
    /// An action in it failed.
    Failed,
}

/// Gives the [`Order`]s for a derivation, and collects the failures.
pub struct Replay<'a, E> {
    tables: &'a Tables<'a>,
    /// Whether the orders end at the first action that fails.
    pub(super) stops: bool,
    derivation: &'a Derivation,
    /// The node whose orders are being given, plus one.
    next: usize,
    /// How many tokens of the input have been come to.
    tokens: usize,
    /// The node's orders that are left, last first.
    orders: Vec<Order>,
    /// The symbols on the parser's stack, as [`Order::Discard`] numbers them.
    symbols: Vec<(u32, Fortune)>,
    /// The actions of this many nodes have run already, and their values are gone.
    done: usize,
    last_reduced: Option<u32>,
    /// A node whose guard is false. It is lost as if its action had failed.
    pub(super) refused: Option<usize>,
    /// For each rule, the `error` alternative that can stand in. Empty until an action fails.
    stand_ins: Vec<Option<u32>>,
    /// Each failure, with its span and its node.
    pub(super) failures: Vec<(ErrorKind<E>, (usize, usize), usize)>,
}

impl<'a, E> Replay<'a, E> {
    pub(super) fn new(tables: &'a Tables<'a>, derivation: &'a Derivation, done: usize) -> Self {
        Self {
            tables,
            stops: false,
            derivation,
            next: 0,
            tokens: 0,
            orders: Vec::new(),
            symbols: Vec::new(),
            done,
            last_reduced: None,
            refused: None,
            stand_ins: Vec::new(),
            failures: Vec::new(),
        }
    }

    /// The same replay, of a `derivation` that has grown.
    pub(super) fn over<'b>(
        self,
        tables: &'b Tables<'b>,
        derivation: &'b Derivation,
    ) -> Replay<'b, E> {
        let Self {
            next, tokens, orders, symbols, last_reduced, refused, stand_ins, failures, ..
        } = self;
        let rest = Replay::new(tables, derivation, 0);
        Replay { next, tokens, orders, symbols, last_reduced, refused, stand_ins, failures, ..rest }
    }

    /// Forgets all but the first `nodes`, which are `symbols` on the stack.
    pub(super) fn go_back(&mut self, nodes: usize, symbols: usize) {
        self.next = self.next.min(nodes);
        self.refused = None;
        while self.failures.last().is_some_and(|failure| failure.2 >= nodes) {
            self.failures.pop();
        }
        let mut discards = Vec::new();
        for (symbol, fortune) in self.symbols.drain(symbols.min(self.symbols.len())..) {
            if fortune == Fortune::HasValue {
                discards.push(Order::Discard(symbol));
            }
        }
        discards.append(&mut self.orders);
        self.orders = discards;
    }

    /// Whether each of the top `count` symbols has a value.
    pub(super) fn has_values(&self, count: usize) -> bool {
        self.symbols[self.symbols.len() - count..].iter().all(|it| it.1 == Fortune::HasValue)
    }

    /// The derivation that is replayed.
    pub fn derivation(&self) -> &'a Derivation {
        self.derivation
    }

    /// The node that the last order is for.
    #[inline]
    pub fn node(&self) -> usize {
        self.next - 1
    }

    /// For an [`Order::Reduce`], the span of the symbols at `positions`. Each symbol of an
    /// alternative that stands in has the span of the whole.
    pub fn span_of_children(&self, positions: Range<usize>) -> (usize, usize) {
        if self.last_reduced == Some(self.derivation.production(self.node())) {
            self.derivation.span_of_children(self.node(), positions)
        } else {
            self.derivation.span(self.node())
        }
    }

    /// For an [`Order::Shift`], the number of its token among those that the repaired input keeps.
    pub fn token(&self) -> usize {
        self.tokens - 1
    }

    /// The next order, if there is one. `failure` is what the last one left.
    #[inline]
    pub fn next(&mut self, failure: &mut Failure<E>) -> Option<Order> {
        if self.stops && failure.has_stopped() {
            self.symbols.clear();
            return None;
        }
        if !self.stops && failure.has_errors() {
            self.collect(failure);
        }
        let mut order = self.orders.pop();
        while order.is_none() && self.next <= self.derivation.root() {
            self.next += 1;
            order = self.plan().or_else(|| self.orders.pop());
        }
        if let Some(Order::Reduce(production)) = order {
            self.last_reduced = Some(production);
        }
        order
    }

    /// Whether the whole input has a value, once there are no more orders.
    pub fn has_value(&self) -> bool {
        matches!(self.symbols[..], [(_, Fortune::HasValue)])
    }

    /// Moves the errors out of `failure`. If one stopped its action, the node has no value.
    #[cold]
    pub(super) fn collect(&mut self, failure: &mut Failure<E>) {
        let node = self.next.wrapping_sub(1);
        let has_stopped = failure.has_stopped();
        for (kind, span) in failure.take_all() {
            self.failures.push((kind, span, node));
        }
        if !has_stopped {
            return;
        }
        let Some((symbol, _)) = self.symbols.pop() else { return };
        // Nothing stands in for the stand-in itself.
        let fortune = match self.stand_in(symbol) == self.last_reduced {
            true => Fortune::Failed,
            false => self.lose(symbol, Fortune::Failed),
        };
        self.symbols.push((symbol, fortune));
    }

    /// The one order for the next node. If there are more or none, they go to `orders`.
    #[inline]
    fn plan(&mut self) -> Option<Order> {
        let node = self.node();
        let is_done = node < self.done;
        let production = match self.derivation.step(node) {
            Step::Shift(terminal) => {
                let fortune = if is_done { Fortune::Unknown } else { Fortune::HasValue };
                self.symbols.push((terminal.into(), fortune));
                self.tokens += 1;
                return (!is_done).then_some(Order::Shift(terminal));
            }
            Step::Invent(terminal) => {
                let is_known = terminal != INVALID && !Guide::new(self.tables).is_typed(terminal);
                let fortune = if is_known { Fortune::HasValue } else { Fortune::Unknown };
                self.symbols.push((terminal.into(), fortune));
                return is_known.then_some(Order::Invent(terminal));
            }
            Step::Reduce(production) => production,
        };
        let bottom = self.symbols.len() - self.tables.length(production as usize);
        let rule = u32::from(self.tables.terminals) + self.tables.head(production as usize) as u32;
        let mut fortune = if is_done { Fortune::Unknown } else { Fortune::HasValue };
        if self.refused == Some(node) {
            fortune = Fortune::Failed;
        }
        for &(_, other) in &self.symbols[bottom..] {
            fortune = fortune.max(other);
        }
        if fortune == Fortune::HasValue {
            self.symbols.truncate(bottom);
            self.symbols.push((rule, fortune));
            return Some(Order::Reduce(production));
        }
        fortune = self.lose(rule, fortune);
        for (symbol, fortune) in self.symbols.drain(bottom..) {
            if fortune == Fortune::HasValue {
                self.orders.push(Order::Discard(symbol));
            }
        }
        self.symbols.push((rule, fortune));
        None
    }

    /// What becomes of a lost `rule`. If something stands in for it, adds the orders for that.
    #[cold]
    fn lose(&mut self, rule: u32, fortune: Fortune) -> Fortune {
        let Some(production) = self.stand_in(rule).filter(|_| fortune == Fortune::Failed) else {
            return fortune;
        };
        self.orders.push(Order::Reduce(production));
        for at in (0..self.tables.length(production as usize)).rev() {
            if let Symbol::Terminal(terminal) =
                Guide::new(self.tables).symbol(production as usize, at)
            {
                self.orders.push(Order::Invent(terminal));
            }
        }
        Fortune::HasValue
    }

    /// The first alternative of `symbol` that is the `error` element and tokens with no type.
    fn stand_in(&mut self, symbol: u32) -> Option<u32> {
        let rule = symbol.checked_sub(self.tables.terminals.into())? as usize;
        if self.stand_ins.is_empty() {
            let guide = Guide::new(self.tables);
            self.stand_ins.push(None);
            for production in (0..guide.productions()).rev() {
                let (mut has_element, mut is_known) = (false, true);
                for at in 0..self.tables.length(production) {
                    match guide.symbol(production, at) {
                        Symbol::Terminal(it) if it == self.tables.error_terminal => {
                            has_element = true
                        }
                        Symbol::Terminal(it) => is_known &= !guide.is_typed(it),
                        Symbol::Rule(_) => is_known = false,
                    }
                }
                if has_element && is_known {
                    let head = self.tables.head(production);
                    self.stand_ins.resize(self.stand_ins.len().max(head + 1), None);
                    self.stand_ins[head] = Some(production as u32);
                }
            }
        }
        *self.stand_ins.get(rule)?
    }
}
