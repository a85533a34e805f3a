//! Chooses a grammar's engine and builds what that engine runs on, or finds why it can't.
//!
//! Every grammar gets LR tables, whatever its engine: they work out its errors, repairs and trees,
//! and the LL engines read their precedence decisions from them. They parse as canonical LR(1)
//! does, even where precedence settles a conflict that only SLR or LALR has, so that all engines
//! accept one language. Only under `#[expect_conflicts]` are they yacc's.

mod tables;

use lfa_theory::LimitExceeded;
use lfa_theory::grammar::Grammar;
use lfa_theory::light::Gather;
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, EndlessReduction, Method, Table};

use self::tables::Tables;
use crate::ir::{Engine, Module, RuleKind};
use lfa_analysis::ll::{self, Plan, Shape};

/// A grammar that an engine takes.
pub struct Parser {
    /// With the helpers that caused conflicts unfolded.
    pub module: Module,
    pub grammar: Grammar,
    pub engine: Engine,
    pub table: Table,
    /// For the LL engines.
    pub plan: Option<Plan>,
}

/// A grammar that an engine doesn't take.
pub struct Refusal {
    /// With the helpers that caused conflicts unfolded.
    pub module: Module,
    pub grammar: Grammar,
    pub engine: Engine,
    pub strict: bool,
    pub cause: Cause,
}

pub enum Cause {
    /// The conflicts of this table.
    Lr(Table),
    /// These conflicts. The table is LR(1).
    Ll(Vec<ll::Conflict>, Table),
    /// This table's conflicts aren't as many as `#[expect_conflicts]` says.
    Unexpected(Table),
    /// Conflicts were settled so that the parser could reduce for ever.
    Endless(EndlessReduction),
    Limit(LimitExceeded),
}

pub type Analysis = Result<Parser, Box<Refusal>>;

/// Analyses `module` for the engine that it names, or else for the first that takes it.
pub fn choose(module: &Module) -> Analysis {
    let header = &module.header;
    if let Some(engine) = header.engine {
        return attempt(module, engine, header.strict);
    }
    if header.expected_conflicts.is_some() {
        return attempt(module, Engine::Lalr, false);
    }
    let (mut parser, lalr) = with_lalr(module, Engine::Lr1, false)?;
    if let Ok(plan) = plan(&parser.module, &parser.grammar, &parser.table, false, true) {
        (parser.engine, parser.plan) = (Engine::Ll1, Some(plan));
    } else if lalr.is_some_and(|lalr| lalr.conflicts().is_empty()) {
        parser.engine = Engine::Lalr;
    } else if let Ok(lalr) = attempt(module, Engine::Lalr, false) {
        parser = lalr;
    }
    Ok(parser)
}

/// Analyses `module` for one engine, whatever its header says.
pub fn attempt(module: &Module, engine: Engine, strict: bool) -> Analysis {
    with_lalr(module, engine, strict).map(|(parser, _)| parser)
}

/// The parser, and LALR's table if that was built on the way to LR(1)'s.
fn with_lalr(
    module: &Module,
    engine: Engine,
    strict: bool,
) -> Result<(Parser, Option<Table>), Box<Refusal>> {
    let method = match engine {
        Engine::Slr => Method::Slr,
        Engine::Lalr => Method::Lalr,
        Engine::Ll1 | Engine::Ll1Table | Engine::Lr1 => Method::Lr1,
    };
    let refusal =
        |module, grammar, cause| Box::new(Refusal { module, grammar, engine, strict, cause });
    let expected = module.header.expected_conflicts.filter(|_| !engine.is_top_down());
    let is_as_expected = |table: &Table| {
        let counts = table.conflict_counts();
        (counts.shift_reduce, counts.reduce_reduce)
            == expected.map_or((0, 0), |it| (it.shift_reduce, it.reduce_reduce))
    };
    let Tables { module, grammar, mut table, mut twin } =
        Tables::build(module, method, &|table| strict || is_as_expected(table))
            .map_err(|limit| refusal(module.clone(), module.grammar(), Cause::Limit(limit)))?;

    let plan = match engine
        .is_top_down()
        .then(|| plan(&module, &grammar, &table, strict, false))
        .transpose()
    {
        Ok(plan) => plan,
        Err(conflicts) => return Err(refusal(module, grammar, Cause::Ll(conflicts, table))),
    };
    if !is_as_expected(&table) {
        let cause = if expected.is_some() { Cause::Unexpected(table) } else { Cause::Lr(table) };
        return Err(refusal(module, grammar, cause));
    }
    if expected.is_none() && tables::may_be_inexact(&table) {
        let build =
            || Table::build(&grammar, &module.precedence(), Method::Lr1, DEFAULT_STATE_LIMIT).ok();
        let exact = if method == Method::Lalr { twin.take() } else { build() };
        table = exact.filter(|exact| exact.conflicts().is_empty()).unwrap_or(table);
    }
    match table.endless_reduction(&grammar, |_| None) {
        Some(endless) => Err(refusal(module, grammar, Cause::Endless(endless))),
        None => Ok((Parser { module, grammar, engine, table, plan }, twin)),
    }
}

fn plan(
    module: &Module,
    grammar: &Grammar,
    table: &Table,
    strict: bool,
    first_conflict_only: bool,
) -> Result<Plan, Vec<ll::Conflict>> {
    let shapes = module.rules.iter().map(|rule| match rule.kind {
        RuleKind::Written { .. } => Shape::Written,
        RuleKind::Choice => Shape::Choice,
        RuleKind::List => Shape::List,
    });
    let shapes = &shapes.gather();
    let lookahead = &lfa_theory::IdSet::new();
    ll::plan(ll::Source { grammar, shapes, table, lookahead, strict, first_conflict_only })
}
