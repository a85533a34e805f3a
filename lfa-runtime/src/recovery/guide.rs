//! The part of the packed tables that only repairs read. The generator's `pack::completion` module
//! writes it.

use crate::lr::{Cells, Tables, Wording};

/// A production with a dot in it, or the start of the whole parse.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub production: Option<usize>,
    pub dot: usize,
    /// What it costs to make up the symbols after the dot.
    pub cost: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Terminal(u16),
    Rule(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Guide<'t> {
    tables: &'t Tables<'t>,
    /// For each terminal: 0 if it has one text, 1 if it has many, 2 if it has a type.
    inventions: Cells<'t>,
    kernel_offsets: Cells<'t>,
    item_productions: Cells<'t>,
    item_dots: Cells<'t>,
    item_costs: Cells<'t>,
    body_offsets: Cells<'t>,
    bodies: Cells<'t>,
    shortest: Cells<'t>,
    entry_rules: Cells<'t>,
}

impl<'t> Guide<'t> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        let mut packed = Wording::new(tables).rest;
        let mut take = || Cells::take(&mut packed);
        Self {
            tables,
            inventions: take(),
            kernel_offsets: take(),
            item_productions: take(),
            item_dots: take(),
            item_costs: take(),
            body_offsets: take(),
            bodies: take(),
            shortest: take(),
            entry_rules: take(),
        }
    }

    /// Whether `terminal` has one text only, so that nothing about it has to be guessed.
    pub fn is_literal(&self, terminal: u16) -> bool {
        self.inventions.get(terminal.into()) == 0
    }

    pub fn is_typed(&self, terminal: u16) -> bool {
        self.inventions.get(terminal.into()) == 2
    }

    /// The items that define `state`.
    pub fn kernel(&self, state: usize) -> impl Iterator<Item = Item> {
        let only = self.tables.only_reduction(state);
        let listed = match only {
            Some(_) => 0..0,
            None => self.kernel_offsets.get(state)..self.kernel_offsets.get(state + 1),
        };
        let complete = |it| Item { production: Some(it), dot: self.tables.length(it), cost: 0 };
        only.map(complete).into_iter().chain(listed.map(|item| Item {
            production: self.production(self.item_productions.get(item)),
            dot: self.item_dots.get(item),
            cost: self.item_costs.get(item),
        }))
    }

    pub fn symbol(&self, production: usize, at: usize) -> Symbol {
        let code = self.bodies.get(self.body_offsets.get(production) + at);
        code.checked_sub(self.tables.terminals.into())
            .map_or(Symbol::Terminal(code as u16), Symbol::Rule)
    }

    /// The production that the shortest derivation of `rule` starts with, unless that is too large.
    pub fn shortest(&self, rule: usize) -> Option<usize> {
        self.production(self.shortest.get(rule))
    }

    /// How many productions there are.
    pub fn productions(&self) -> usize {
        self.body_offsets.len() - 1
    }

    pub fn entry_rule(&self, entry: usize) -> usize {
        self.entry_rules.get(entry)
    }

    /// The number after the last production's stands for none.
    fn production(&self, code: usize) -> Option<usize> {
        (code + 1 < self.body_offsets.len()).then_some(code)
    }
}
