//! LR tables for a module, with helper rules unfolded for as long as they may cause its conflicts.

use lfa_theory::grammar::{Grammar, ProductionId, Symbol};
use lfa_theory::light::{Gather, HashSet};
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, Method, Table};
use lfa_theory::{IdSet, LimitExceeded};

use crate::ir::{Module, Production, RuleKind};
use crate::lower::inline::unfold;
use crate::lower::turn_lists;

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
        will_do: &dyn Fn(&Table) -> bool,
    ) -> Result<Self, LimitExceeded> {
        let plain = Self::unfolded(module, method, will_do)?;
        let turn = |tables: &Self| turn_lists(&tables.module, &conflicted(&tables.table));
        let is_final = will_do(&plain.table) || module.header.expected_conflicts.is_some();
        let mut turned = if is_final { None } else { turn(&plain) };
        while let Some(Ok(tables)) = turned.map(|module| Self::unfolded(&module, method, will_do)) {
            if will_do(&tables.table) {
                return Ok(tables);
            }
            turned = turn(&tables);
        }
        Ok(plain)
    }

    fn unfolded(
        module: &Module,
        method: Method,
        will_do: &dyn Fn(&Table) -> bool,
    ) -> Result<Self, LimitExceeded> {
        let (mut module, mut folded) = (module.clone(), HashSet::new());
        loop {
            let grammar = module.grammar();
            let (table, twin) = with_twin(&module, &grammar, method)?;
            match (!will_do(&table)).then(|| next(&module, &table, &mut folded)).flatten() {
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

/// The spellings of a rule and of a production, which outlast unfolding.
type Alternative = (String, String);

fn alternative(module: &Module, production: &Production) -> Alternative {
    (module.rules[production.rule].spelling.clone(), production.spelling.clone())
}

/// The productions whose reduction is in some conflict.
fn conflicted(table: &Table) -> IdSet<ProductionId> {
    table.conflicts().iter().flat_map(|it| it.reductions.iter().copied()).collect()
}

/// One step of unfolding, for the conflicts of all alternatives but the `folded` ones.
///
/// `"a"? "a"?` unfolds into `"a"` twice. That conflict is for good, and is better shown where the
/// user can see it, at the first `"a"?`. So such an alternative and its helpers are left folded.
fn next(module: &Module, table: &Table, folded: &mut HashSet<Alternative>) -> Option<Module> {
    let mut conflicted = conflicted(table);
    loop {
        let is_open = |&id: &_| !folded.contains(&alternative(module, &module.productions[id]));
        conflicted = conflicted.iter().filter(is_open).gather();
        let unfolded = unfold(module, &conflicted)?;
        let (doubled, known) = (doubled(&unfolded), folded.len());
        for production in module.productions.iter().filter(|_| !doubled.is_empty()) {
            if doubled.contains(&alternative(module, production)) {
                folded.insert(alternative(module, production));
                folded.extend(production.symbols().filter_map(|symbol| match symbol {
                    Symbol::Rule(rule) if matches!(module.rules[rule].kind, RuleKind::Choice) => {
                        let spelling = &module.rules[rule].spelling;
                        Some((spelling.clone(), spelling.clone()))
                    }
                    _ => None,
                }));
            }
        }
        if folded.len() == known {
            return Some(unfolded);
        }
    }
}

/// The alternatives that have two productions with the same symbols.
fn doubled(module: &Module) -> HashSet<Alternative> {
    let variants =
        module.productions.chunk_by(|a, b| (a.rule, &a.spelling) == (b.rule, &b.spelling));
    let has_twins = |variants: &&[Production]| {
        let mut bodies = HashSet::new();
        variants.len() > 1 && !variants.iter().all(|it| bodies.insert(Vec::from_iter(it.symbols())))
    };
    variants.filter(has_twins).map(|variants| alternative(module, &variants[0])).gather()
}
