//! Resolves the tokens of the `layout` declaration.

use lfa_theory::grammar::TerminalId;

use super::scope::Scope;
use super::terminals::Terminals;
use crate::codes::REPEATED;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{Indentation, Layout};
use crate::syntax::Terminal;

/// `None` if the grammar has no layout, or if its names have errors.
pub fn lower(
    scope: &Scope,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> Option<Layout> {
    let (layout, others) = scope.grammar.layouts.split_first()?;
    for other in others {
        let error = Diagnostic::error(REPEATED, other.place, "a grammar has one `layout` at most");
        diagnostics
            .push(error.with_help("keep one").with_related(layout.place, "this is the first"));
    }
    let mut brackets: Vec<(TerminalId, TerminalId)> = Vec::new();
    for (opener, closer) in &layout.brackets {
        let open = diagnostics.report(terminals.expect_text(opener, "a bracket")).flatten();
        let close = diagnostics.report(terminals.expect_text(closer, "a bracket")).flatten();
        let (Some(open), Some(close)) = (open, close) else { continue };
        brackets.push((open, close));
        if brackets.iter().any(|&(known, _)| known == close) {
            diagnostics.push(opens_and_closes(closer));
        } else if brackets.iter().any(|&(_, known)| known == open) {
            diagnostics.push(opens_and_closes(opener));
        }
    }
    let mut own = Vec::new();
    for name in &layout.names {
        own.push(terminals.get(&Terminal::Name(name.clone()))?);
    }
    let indentation = match own[..] {
        [_, indent, dedent] => Some(Indentation { indent, dedent }),
        _ => None,
    };
    Some(Layout { newline: own[0], indentation, brackets, place: layout.place })
}

fn opens_and_closes(terminal: &Terminal) -> Diagnostic {
    let message = format!("`{}` both opens and closes a bracket", terminal.spelling());
    Diagnostic::error(REPEATED, terminal.span(), message)
        .with_help("the layout counts open brackets, so it must tell an opener from a closer")
}
