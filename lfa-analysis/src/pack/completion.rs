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
    let (productions, kinds) = (grammar.productions(), options.kinds(grammar));
    let none = productions.len();

    let mut by_kind = vec![0; kinds];
    insertability
        .entries()
        .for_each(|(terminal, &it)| by_kind[options.kind(terminal)] = it as usize);
    writer.cells(by_kind);

    let items = || states.rows().iter().flat_map(|&state| table.kernel(state));
    writer.cells(offsets(states.rows().iter().map(|&state| table.kernel(state).len())));
    writer.cells(items().map(|item| match item.source {
        Source::Production(production) => production.index(),
        Source::Start(_) => none,
    }));
    writer.cells(items().map(|item| item.dot));
    writer.cells(items().map(|item| costs.of(&item.body(grammar)[item.dot..]).cost));

    writer.cells(offsets(productions.iter().map(|production| production.body.len())));
    writer.cells(productions.iter().flat_map(|it| &it.body).map(|&symbol| match symbol {
        Symbol::Terminal(terminal) => options.kind(terminal),
        Symbol::Rule(rule) => kinds + rule.index(),
    }));
    writer.cells(costs.rules.iter().map(|shortest| {
        shortest
            .production
            .filter(|_| shortest.nodes <= MAX_COMPLETED_NODES)
            .map_or(none, Id::index)
    }));
    writer.cells(grammar.starts().iter().map(|rule| rule.index()));
}

/// Where each of some lists starts in their concatenation, and where the last ends.
fn offsets(lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    std::iter::once(0).chain(lengths).scan(0, |offset, length| {
        *offset += length;
        Some(*offset)
    })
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
            costs.terminals[error] = 4 * TOKEN_COST;
        }
        // A rule has more nodes than any in its chosen production, so the choices have no cycle.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in grammar.productions().entries().rev() {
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
