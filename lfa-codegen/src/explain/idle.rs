//! The warning for a precedence line that settles nothing.

use lfa_theory::grammar::Precedence;
use lfa_theory::light::Gather;
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, Method, Table};

use crate::analyse::Parser;
use crate::codes::IDLE_PRECEDENCE;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::Engine;

pub fn warn_of_idle_precedence(parser: &Parser, diagnostics: &mut Diagnostics) {
    let (lines, precedence) = (&parser.module.precedence_lines, parser.module.precedence());
    let mut is_idle: Vec<_> = lines.iter().map(|line| !line.allows_unused).gather();
    strike_used(&parser.table, &precedence, &mut is_idle);
    // The parser may run on sharper tables than its engine's, whose own conflicts need lines too.
    let coarser = match parser.module.header.engine {
        Some(Engine::Slr) => Some(Method::Slr),
        Some(Engine::Lalr) => Some(Method::Lalr),
        _ => None,
    };
    if let Some(method) =
        coarser.filter(|&method| is_idle.contains(&true) && method != parser.table.method())
        && let Ok(table) = Table::build(&parser.grammar, &precedence, method, DEFAULT_STATE_LIMIT)
    {
        strike_used(&table, &precedence, &mut is_idle);
    }
    for (line, _) in lines.iter().zip(is_idle).filter(|&(_, is_idle)| is_idle) {
        let warning = Diagnostic::warning(
            IDLE_PRECEDENCE,
            line.place,
            "this precedence line settles no conflict",
        );
        diagnostics.push(warning.with_help("remove it, or put #[allow(unused)] on it"));
    }
}

fn strike_used(table: &Table, precedence: &Precedence, is_idle: &mut [bool]) {
    for cell in table.settled().iter().filter(|cell| cell.shift) {
        let Some(terminal) = precedence.terminals.get(&cell.terminal) else { continue };
        for production in cell.reductions.iter().filter_map(|id| precedence.productions.get(id)) {
            is_idle[terminal.rank] = false;
            is_idle[production.rank] = false;
        }
    }
}
