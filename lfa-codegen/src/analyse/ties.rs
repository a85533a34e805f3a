//! Refuses a grammar in which look-ahead would meet two readings that `#[prefer]` doesn't rank.

use lfa_analysis::explain::ties::{self, Tie};
use lfa_analysis::guards;
use lfa_theory::Id;
use lfa_theory::grammar::Grammar;
use lfa_theory::light::Gather;
use lfa_theory::lr::{Conflict, Table};

use super::{Analysis, Cause, Parser, Refusal};
use crate::ir::Module;

/// More than the preferred alternatives of any sentence that the search looks at.
const GUARD_WEIGHT: usize = 1 << 10;

/// `parser`, unless two readings of some text are found to tie at one of its choice points.
pub fn refuse_ties(parser: Parser) -> Analysis {
    if find_ties(&parser.module, &parser.grammar, &parser.table, &parser.choices).is_empty() {
        return Ok(parser);
    }
    let Parser { module, grammar, engine, table, .. } = parser;
    Err(Box::new(Refusal { module, grammar, engine, strict: false, cause: Cause::Lr(table) }))
}

pub fn find_ties(
    module: &Module,
    grammar: &Grammar,
    table: &Table,
    covered: &[Conflict],
) -> Vec<Tie> {
    let mut preferred: Vec<usize> = module.productions.iter().map(|it| it.preferred).gather();
    let guarded = module.guarded();
    // Guards may tell two readings apart. With a weight for each, those that differ in them don't tie.
    for &(production, rank) in &guarded {
        preferred[production.index()] += (rank + 1) * (rank + 1) * GUARD_WEIGHT;
    }
    let mut covered = covered.to_vec();
    covered.retain(|conflict| !guards::settle(conflict, &guarded));
    ties::find(grammar, table, &covered, &preferred, module.error_terminal)
}
