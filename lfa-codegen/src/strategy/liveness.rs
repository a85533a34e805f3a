//! Liveness: which values and positions some action reads, so that the parser keeps no others.

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::graph::reachable_by;
use lfa_theory::light::{AddAll, Gather, HashSet};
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
        let mut read: Vec<_> = module.entries.iter().map(|&entry| Symbol::Rule(entry)).gather();
        let mut spans = IdSet::new();
        let mut starts = Vec::new();
        for (id, production) in module.productions.entries() {
            for at in production.positions_read() {
                read.push(production.elements[at].symbol);
            }
            if let Outcome::Action(action) = production.outcome
                && module.actions[action].needs_span()
            {
                spans.insert(id);
                starts.add_all(production.symbols().next());
            }
        }
        let mut values = HashSet::new();
        for symbol in read {
            if module.type_of(symbol).is_some() {
                values.insert(symbol);
            }
        }

        let mut befores = Vec::new();
        let mut any_span = !spans.is_empty();
        for production in module.productions.iter() {
            for computed in production.computed.iter().filter(|it| it.needs_span(module)) {
                any_span = true;
                if !computed.elements.is_empty() {
                    starts.push(production.elements[computed.elements.start].symbol);
                }
                befores.add_all(production.elements.get(computed.elements.end).map(|it| it.symbol));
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
fn with_first_symbols(module: &Module, roots: Vec<Symbol>) -> HashSet<Symbol> {
    let mut first_symbols: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(module.rules.len());
    for production in module.productions.iter() {
        if let Some(first) = production.elements.first() {
            first_symbols[production.rule].push(first.symbol);
        }
    }
    let mut symbols = HashSet::new();
    let mut add = |found: &[Symbol], rules: &mut Vec<RuleId>| {
        for &symbol in found {
            symbols.insert(symbol);
            if let Symbol::Rule(rule) = symbol {
                rules.push(rule);
            }
        }
    };
    let mut rules = Vec::new();
    add(&roots, &mut rules);
    reachable_by(&rules, &mut |rule, next| add(&first_symbols[rule], next));
    symbols
}
