//! Packs what the runtime needs to finish any input: each state's kernel items, each production's
//! symbols, and each rule's shortest derivation.

use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use lfa_theory::light::Gather;
use lfa_theory::lr::{Source, Table};
use lfa_theory::{Id, IdVec};

use super::cells::Writer;
use super::states::States;
use super::{Insertability, Options};

/// A rule whose shortest derivation has more nodes than this is left out of a completion, which
/// then has no value. Doubling rules could otherwise ask for more nodes than there is memory.
const MAX_COMPLETED_NODES: usize = 1000;

/// What a made-up token costs. Its [`Insertability`] is added, and so only breaks ties.
const TOKEN_COST: usize = 16;

/// The `error` element has no text, so it is made up only where little else will do.
const ELEMENT_COST: usize = 256 * TOKEN_COST;

/// Costs stop growing here, so that they fit a cell.
const MAX_COST: usize = 1 << 30;

/// The cheapest way to make a symbol up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shortest {
    cost: usize,
    nodes: usize,
    production: Option<ProductionId>,
}

pub fn write(
    writer: &mut Writer,
    grammar: &Grammar,
    table: &Table,
    states: &States,
    options: &Options,
    insertability: &IdVec<TerminalId, Insertability>,
) {
    let costs = Costs::new(grammar, options, insertability);
    let productions = grammar.productions();
    let kinds = options.kinds(grammar);
    let none = productions.len();

    let mut by_kind = vec![0; kinds];
    for (terminal, &it) in insertability.entries() {
        by_kind[options.kind(terminal)] = it as usize;
    }
    writer.cells(by_kind);

    let mut kernel_offsets = vec![0];
    let mut item_productions = Vec::new();
    let mut item_dots = Vec::new();
    let mut item_costs = Vec::new();
    for &state in states.rows() {
        for item in table.kernel(state) {
            item_productions.push(match item.source {
                Source::Production(production) => production.index(),
                Source::Start(_) => none,
            });
            item_dots.push(item.dot);
            item_costs.push(costs.of(&item.body(grammar)[item.dot..]).cost);
        }
        kernel_offsets.push(item_dots.len());
    }
    writer.cells(kernel_offsets);
    writer.cells(item_productions);
    writer.cells(item_dots);
    writer.cells(item_costs);

    let mut body_offsets = vec![0];
    let mut symbols = Vec::new();
    for production in productions.iter() {
        for &symbol in &production.body {
            symbols.push(match symbol {
                Symbol::Terminal(terminal) => options.kind(terminal),
                Symbol::Rule(rule) => kinds + rule.index(),
            });
        }
        body_offsets.push(symbols.len());
    }
    writer.cells(body_offsets);
    writer.cells(symbols);

    let mut cheapest = Vec::new();
    for shortest in costs.rules.iter() {
        cheapest.push(match shortest.production {
            Some(production) if shortest.nodes <= MAX_COMPLETED_NODES => production.index(),
            _ => none,
        });
    }
    writer.cells(cheapest);
    writer.cells(grammar.starts().iter().map(|rule| rule.index()));
}

struct Costs {
    terminals: IdVec<TerminalId, usize>,
    rules: IdVec<RuleId, Shortest>,
}

impl Costs {
    fn new(
        grammar: &Grammar,
        options: &Options,
        insertability: &IdVec<TerminalId, Insertability>,
    ) -> Self {
        let unknown = Shortest { cost: MAX_COST, nodes: MAX_COST, production: None };
        let mut costs = Self {
            terminals: insertability.iter().map(|&it| TOKEN_COST + it as usize).gather(),
            rules: grammar.rules().map(|_| unknown).gather(),
        };
        if let Some(error) = options.error_terminal {
            costs.terminals[error] = ELEMENT_COST;
        }
        // A soft keyword is never made up as a name.
        let mut soft_names: IdVec<RuleId, Option<_>> = IdVec::of_defaults(grammar.rules().len());
        for &(rule, name) in &options.soft_rules {
            soft_names[rule] = Some(Symbol::from(name));
        }
        // A rule has more nodes than any in its chosen production, so the choices have no cycle.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in grammar.productions().entries().rev() {
                if soft_names[production.head].is_some_and(|name| production.body != [name]) {
                    continue;
                }
                let found = Shortest { production: Some(id), ..costs.of(&production.body) };
                if found < costs.rules[production.head] {
                    costs.rules[production.head] = found;
                    changed = true;
                }
            }
        }
        costs
    }

    fn of(&self, symbols: &[Symbol]) -> Shortest {
        let mut sum = Shortest { cost: 0, nodes: 1, production: None };
        for &symbol in symbols {
            let (cost, nodes) = match symbol {
                Symbol::Terminal(terminal) => (self.terminals[terminal], 1),
                Symbol::Rule(rule) => (self.rules[rule].cost, self.rules[rule].nodes),
            };
            sum.cost = MAX_COST.min(sum.cost + cost);
            sum.nodes = MAX_COST.min(sum.nodes + nodes);
        }
        sum
    }
}
