//! Resolves the tokens of the `layout` declaration.

use lfa_theory::grammar::TerminalId;

use super::scope::{Meaning, Scope};
use super::terminals::Terminals;
use crate::codes::{REPEATED, WRONG_KIND};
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
        let open = diagnostics.report(bracket(opener, scope, terminals)).flatten();
        let close = diagnostics.report(bracket(closer, scope, terminals)).flatten();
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

fn bracket(
    terminal: &Terminal,
    scope: &Scope,
    terminals: &Terminals,
) -> Result<Option<TerminalId>, Diagnostic> {
    let id = terminals.expect(terminal)?;
    let spelling = terminal.spelling();
    let is_own =
        matches!(scope.get(&spelling), Some(Meaning::Token(_, token)) if token.is_layout());
    if is_own || id.is_some() && id == terminals.error() {
        let message = format!("`{spelling}` matches no text of its own, so it can't be a bracket");
        return Err(Diagnostic::error(WRONG_KIND, terminal.span(), message)
            .with_help("list tokens such as `\"(\" \")\"`"));
    }
    Ok(id)
}

fn opens_and_closes(terminal: &Terminal) -> Diagnostic {
    let message = format!("`{}` both opens and closes a bracket", terminal.spelling());
    Diagnostic::error(REPEATED, terminal.span(), message)
        .with_help("the layout counts open brackets, so it must tell an opener from a closer")
}
