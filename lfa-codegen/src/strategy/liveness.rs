//! Liveness: which values and positions some action reads, so that the parser keeps no others.

use std::collections::HashSet;

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::Gather;
use lfa_theory::{IdSet, IdVec};

use crate::ir::{Module, Outcome};

pub struct Liveness {
    values: HashSet<Symbol>,
    starts: HashSet<Symbol>,
    befores: HashSet<Symbol>,
    spans: IdSet<ProductionId>,
    any_span: bool,
}

impl Liveness {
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

        let mut starts: Vec<_> =
            spans.iter().filter_map(|id| module.productions[id].symbols().next()).collect();
        let mut befores = Vec::new();
        let mut any_span = !spans.is_empty();
        for production in module.productions.iter() {
            for computed in production.computed.iter().filter(|it| it.needs_span(module)) {
                any_span = true;
                if !computed.elements.is_empty() {
                    starts.push(production.elements[computed.elements.start].symbol);
                }
                befores.extend(production.elements.get(computed.elements.end).map(|it| it.symbol));
            }
        }
        let starts = with_first_symbols(module, starts);
        Self { values, starts, befores: with_first_symbols(module, befores), spans, any_span }
    }

    /// Whether `symbol` has a value other than `()`, and something reads it.
    pub fn value(&self, symbol: impl Into<Symbol>) -> bool {
        self.values.contains(&symbol.into())
    }

    /// Whether the parser must remember where the look-ahead started when `symbol` began.
    pub fn start(&self, symbol: impl Into<Symbol>) -> bool {
        self.starts.contains(&symbol.into())
    }

    /// Whether it must remember where the token before `symbol` ended: some element's span ends there.
    pub fn before(&self, symbol: impl Into<Symbol>) -> bool {
        self.befores.contains(&symbol.into())
    }

    /// Whether [`Liveness::before`] holds of any symbol.
    pub fn any_before(&self) -> bool {
        !self.befores.is_empty()
    }

    /// Whether the action of `production` needs its span.
    pub fn span(&self, production: ProductionId) -> bool {
        self.spans.contains(production)
    }

    /// Whether any production needs its span, and so the end of the previous token.
    pub fn any_span(&self) -> bool {
        self.any_span
    }
}

/// `symbols` and all that they can begin with, since a production begins where its first symbol does.
fn with_first_symbols(module: &Module, mut unvisited: Vec<Symbol>) -> HashSet<Symbol> {
    let mut first_symbols: IdVec<RuleId, _> = vec![Vec::new(); module.rules.len()].into();
    for production in module.productions.iter() {
        first_symbols[production.rule].extend(production.symbols().next());
    }
    let mut symbols = HashSet::new();
    while let Some(symbol) = unvisited.pop() {
        if let (true, Symbol::Rule(rule)) = (symbols.insert(symbol), symbol) {
            unvisited.extend(&first_symbols[rule]);
        }
    }
    symbols
}
