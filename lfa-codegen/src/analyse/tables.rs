//! LR tables for a module, with helper rules unfolded for as long as they may cause its conflicts.

use lfa_theory::grammar::{Grammar, ProductionId};
use lfa_theory::light::{Gather, HashSet};
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, Method, Table};
use lfa_theory::{IdSet, LimitExceeded};

use crate::ir::{AlternativeId, Module, RuleKind};
use crate::unfold::turn_lists;
use crate::unfold::unfold;

pub struct Tables {
    pub module: Module,
    pub grammar: Grammar,
    pub table: Table,
    /// Of LALR's table and LR(1)'s, the one that `table` is not, if it was worth building too.
    pub twin: Option<Table>,
}

impl Tables {
    /// Stops at the first table that `will_do`, or once there is nothing left to unfold. Lists that
    /// are still in conflict then recurse on the right, if that gives such a table.
    pub fn build(
        module: &Module,
        method: Method,
        will_do: &dyn Fn(&Module, &Table) -> bool,
    ) -> Result<Self, LimitExceeded> {
        let plain = Self::unfolded(module, method, will_do)?;
        let turn = |tables: &Self| turn_lists(&tables.module, &conflicted(&tables.table));
        let is_final =
            will_do(&plain.module, &plain.table) || module.header.expected_conflicts.is_some();
        let mut turned = if is_final { None } else { turn(&plain) };
        while let Some(Ok(tables)) = turned.map(|module| Self::unfolded(&module, method, will_do)) {
            if will_do(&tables.module, &tables.table) {
                return Ok(tables);
            }
            turned = turn(&tables);
        }
        Ok(plain)
    }

    fn unfolded(
        module: &Module,
        method: Method,
        will_do: &dyn Fn(&Module, &Table) -> bool,
    ) -> Result<Self, LimitExceeded> {
        let mut module = module.clone();
        let mut folded = IdSet::new();
        loop {
            let grammar = module.grammar();
            let (table, twin) = with_twin(&module, &grammar, method)?;
            match (!will_do(&module, &table))
                .then(|| next(&module, &grammar, &table, &mut folded))
                .flatten()
            {
                Some(unfolded) => module = unfolded,
                None => return Ok(Self { module, grammar, table, twin }),
            }
        }
    }
}

fn with_twin(
    module: &Module,
    grammar: &Grammar,
    method: Method,
) -> Result<(Table, Option<Table>), LimitExceeded> {
    let precedence = module.precedence();
    let both = |wants_lr1: fn(&Table) -> bool| {
        Table::build_lalr_and_lr1(grammar, &precedence, DEFAULT_STATE_LIMIT, wants_lr1)
    };
    if method == Method::Lalr {
        let (lalr, lr1) = both(may_be_inexact)?;
        return Ok((lalr, lr1.and_then(Result::ok)));
    }
    if method == Method::Lr1
        && module.header.engine.is_none()
        && let (lalr, Some(lr1)) = both(|_| true)?
    {
        return Ok((lr1?, Some(lalr)));
    }
    Ok((Table::build(grammar, &precedence, method, DEFAULT_STATE_LIMIT)?, None))
}

/// Whether a table has no conflict only thanks to declarations, which LR(1) may need in fewer cells.
pub fn may_be_inexact(table: &Table) -> bool {
    table.method() != Method::Lr1 && table.conflicts().is_empty() && !table.settled().is_empty()
}

/// The productions whose reduction is in some conflict.
fn conflicted(table: &Table) -> IdSet<ProductionId> {
    let mut productions = IdSet::new();
    for conflict in table.conflicts() {
        for &production in &conflict.reductions {
            productions.insert(production);
        }
    }
    productions
}

/// One step of unfolding, for the conflicts of all alternatives but the `folded` ones.
///
/// `"a"? "a"?` unfolds into `"a"` twice. No unfolding removes that conflict, and it is best shown
/// at the first `"a"?`, where the user can see it. So such an alternative and its helpers stay folded.
fn next(
    module: &Module,
    grammar: &Grammar,
    table: &Table,
    folded: &mut IdSet<AlternativeId>,
) -> Option<Module> {
    let mut conflicted = conflicted(table);
    loop {
        for (id, production) in module.productions.entries() {
            if folded.contains(production.alternative) {
                conflicted.remove(id);
            }
        }
        let unfolded = unfold(module, grammar, &conflicted)?;
        let doubled = doubled(&unfolded);
        let mut has_folded_more = false;
        for production in module.productions.iter() {
            if !doubled.contains(production.alternative) {
                continue;
            }
            has_folded_more |= folded.insert(production.alternative);
            for (_, rule) in production.rules() {
                if matches!(module.rules[rule].kind, RuleKind::Choice) {
                    for &inner in grammar.productions_of(rule) {
                        has_folded_more |= folded.insert(module.productions[inner].alternative);
                    }
                }
            }
        }
        if !has_folded_more {
            return Some(unfolded);
        }
    }
}

/// The alternatives that have two productions with the same rule and the same symbols.
fn doubled(module: &Module) -> IdSet<AlternativeId> {
    let mut seen = HashSet::new();
    let mut doubled = IdSet::new();
    for production in module.productions.iter() {
        let symbols: Vec<_> = production.symbols().gather();
        if !seen.insert((production.rule, production.alternative, symbols)) {
            doubled.insert(production.alternative);
        }
    }
    doubled
}
