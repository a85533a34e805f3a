//! Chooses a grammar's engine and builds what that engine runs on, or finds why it can't.
//!
//! Every grammar gets LR tables, whatever its engine: they work out its errors, repairs and trees,
//! and the LL engines read their precedence decisions from them. They parse as canonical LR(1)
//! does, even where precedence settles a conflict that only SLR or LALR has, so that all engines
//! accept one language. Only under `#[expect_conflicts]` are they yacc's.

mod tables;
mod ties;

use lfa_theory::grammar::{Grammar, RuleId};
use lfa_theory::light::Gather;
use lfa_theory::lr::{Conflict, DEFAULT_STATE_LIMIT, EndlessReduction, Method, Table};
use lfa_theory::{IdSet, LimitExceeded};

use self::tables::Tables;
pub use self::ties::find_ties;
use self::ties::refuse_ties;
use crate::ir::{Engine, Module, RuleKind};
use lfa_analysis::guards;
use lfa_analysis::ll::{self, Plan, Shape};
use lfa_analysis::lookahead::{self, Sites};
use lfa_analysis::pack::Options;

/// A grammar that an engine takes.
pub struct Parser {
    /// With the helpers that caused conflicts unfolded.
    pub module: Module,
    pub grammar: Grammar,
    pub engine: Engine,
    pub table: Table,
    /// For the LL engines.
    pub plan: Option<Plan>,
    /// The conflicts of `table` that `#[lookahead]` covers, or that guards settle.
    pub choices: Vec<Conflict>,
}

impl Parser {
    /// Whether the engine has choice points. A plan may have some that the table has not.
    pub fn has_choices(&self) -> bool {
        self.plan.as_ref().map_or(!self.choices.is_empty(), |plan| !Sites::new(plan).is_empty())
    }

    /// What packing needs to know of the choice points.
    pub fn choice_options(&self) -> Options {
        Options {
            choices: self.choices.clone(),
            preferred: self.module.productions.iter().map(|it| it.preferred).gather(),
            is_asked: self.plan.is_none() && !self.module.has_guards(),
            guarded: self.module.guarded().iter().map(|it| it.0).gather(),
            ..Options::default()
        }
    }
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
    let (parser, lalr) = with_lalr(module, Engine::Lr1, false)?;
    let mut parser = refuse_ties(parser)?;
    // Guards run on the LR tables, whatever the engine.
    if !module.has_guards()
        && let Ok(plan) = plan(&parser.module, &parser.grammar, &parser.table, false, true)
    {
        (parser.engine, parser.plan) = (Engine::Ll1, Some(plan));
    } else if lalr.is_some_and(|lalr| lalr.conflicts().is_empty()) {
        parser.engine = Engine::Lalr;
    } else if let Ok((lalr, _)) = with_lalr(module, Engine::Lalr, false)
        // Splitting states is cheaper than reading ahead.
        && lalr.choices.len() <= parser.choices.len()
    {
        parser = lalr;
    }
    Ok(parser)
}

/// Analyses `module` for one engine, whatever its header says.
pub fn attempt(module: &Module, engine: Engine, strict: bool) -> Analysis {
    refuse_ties(with_lalr(module, engine, strict)?.0)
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
    let is_as_expected = |table: &Table, choices: &[Conflict]| {
        let mut counts = table.conflict_counts();
        for choice in choices {
            counts.shift_reduce -= usize::from(choice.shift);
            counts.reduce_reduce -= choice.reductions.len() - 1;
        }
        (counts.shift_reduce, counts.reduce_reduce)
            == expected.map_or((0, 0), |it| (it.shift_reduce, it.reduce_reduce))
    };
    // Unfolding comes before look-ahead: it costs nothing at run time.
    let will_do = |module: &Module, table: &Table| {
        let guarded = module.guarded();
        let mut settled = Vec::new();
        for conflict in table.conflicts().iter().filter(|it| guards::settle(it, &guarded)) {
            settled.push(conflict.clone());
        }
        strict || is_as_expected(table, &settled)
    };
    let Tables { module, grammar, mut table, mut twin } =
        Tables::build(module, method, &will_do)
            .map_err(|limit| refusal(module.clone(), module.grammar(), Cause::Limit(limit)))?;

    let plan = match engine
        .is_top_down()
        .then(|| plan(&module, &grammar, &table, strict, false))
        .transpose()
    {
        Ok(plan) => plan,
        Err(conflicts) => return Err(refusal(module, grammar, Cause::Ll(conflicts, table))),
    };
    let mut choices = choice_points(&module, &grammar, &table, strict);
    if !is_as_expected(&table, &choices) {
        let cause = if expected.is_some() { Cause::Unexpected(table) } else { Cause::Lr(table) };
        return Err(refusal(module, grammar, cause));
    }
    if expected.is_none() && table.method() != Method::Lr1 && !table.settled().is_empty() {
        let build =
            || Table::build(&grammar, &module.precedence(), Method::Lr1, DEFAULT_STATE_LIMIT).ok();
        let is_built = method == Method::Lalr && tables::may_be_inexact(&table);
        if let Some(exact) = if is_built { twin.take() } else { build() } {
            let covered = choice_points(&module, &grammar, &exact, strict);
            if covered.len() == exact.conflicts().len() {
                table = exact;
                choices = covered;
            }
        }
    }
    match table.endless_reduction_besides(&grammar, &|_| None, &choices) {
        Some(endless) => Err(refusal(module, grammar, Cause::Endless(endless))),
        None => Ok((Parser { module, grammar, engine, table, plan, choices }, twin)),
    }
}

/// The conflicts of `table` that look-ahead covers, or that guards settle.
pub fn choice_points(
    module: &Module,
    grammar: &Grammar,
    table: &Table,
    strict: bool,
) -> Vec<Conflict> {
    let covered = lookahead::covered(grammar, table, &lookahead_rules(module, strict));
    guards::with_settled(covered, (grammar, table), &module.guarded())
}

/// The rules whose conflicts look-ahead settles. `strict` asks for the textbook's conflicts.
fn lookahead_rules(module: &Module, strict: bool) -> IdSet<RuleId> {
    let mut rules = IdSet::new();
    for (id, rule) in module.rules.entries() {
        if rule.lookahead && !strict {
            rules.insert(id);
        }
    }
    rules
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
        RuleKind::Choice | RuleKind::Rest | RuleKind::Soft(_) => Shape::Choice,
        RuleKind::List | RuleKind::Fold => Shape::List,
    });
    let shapes = &shapes.gather();
    let lookahead = &mut lookahead_rules(module, strict);
    for (production, _) in module.guarded() {
        lookahead.insert(module.productions[production].rule);
    }
    ll::plan(ll::Source { grammar, shapes, table, lookahead, strict, first_conflict_only })
}
