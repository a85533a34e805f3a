//! Which values and positions a parser has to keep, so that it builds none that nothing reads.

use std::collections::HashSet;

use lfa_theory::IdSet;
use lfa_theory::grammar::{ProductionId, Symbol};
use lfa_theory::light::Gather;

use crate::ir::{Module, Outcome};

pub struct Needs {
    values: HashSet<Symbol>,
    starts: HashSet<Symbol>,
    spans: IdSet<ProductionId>,
}

impl Needs {
    pub fn new(module: &Module) -> Self {
        let mut values: HashSet<_> =
            module.entries.iter().map(|&entry| Symbol::Rule(entry)).collect();
        for production in module.productions.iter() {
            values.extend(
                production.positions_read().iter().map(|&at| production.elements[at].symbol),
            );
        }
        values.retain(|&symbol| module.type_of(symbol).is_some());

        let spans: IdSet<_> = (module.productions.entries())
            .filter(|(_, production)| {
                matches!(production.outcome, Outcome::Action(id) if module.actions[id].needs_span())
            })
            .map(|(id, _)| id)
            .gather();

        // A production starts where its first symbol does.
        let mut first_symbols = vec![Vec::new(); module.rules.len()];
        for production in module.productions.iter() {
            first_symbols[lfa_theory::Id::index(production.rule)]
                .extend(production.symbols().next());
        }
        let mut starts = HashSet::new();
        let mut unvisited: Vec<_> =
            spans.iter().filter_map(|id| module.productions[id].symbols().next()).gather();
        while let Some(symbol) = unvisited.pop() {
            if let (true, Symbol::Rule(rule)) = (starts.insert(symbol), symbol) {
                unvisited.extend(&first_symbols[lfa_theory::Id::index(rule)]);
            }
        }
        Self { values, starts, spans }
    }

    /// Whether `symbol` has a value other than `()`, and something reads it.
    pub fn value(&self, symbol: impl Into<Symbol>) -> bool {
        self.values.contains(&symbol.into())
    }

    /// Whether the parser must remember where the look-ahead started when `symbol` began.
    pub fn start(&self, symbol: impl Into<Symbol>) -> bool {
        self.starts.contains(&symbol.into())
    }

    /// Whether the action of `production` needs its span.
    pub fn span(&self, production: ProductionId) -> bool {
        self.spans.contains(production)
    }

    /// Whether any production needs its span, and so the end of the previous token.
    pub fn any_span(&self) -> bool {
        !self.spans.is_empty()
    }
}
