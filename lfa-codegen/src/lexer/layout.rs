//! Checks that the skips leave line breaks to the `layout`.

use lfa_analysis::lexer::{Lexer, ModeId};
use lfa_theory::Id;

use crate::codes::SKIPS_LINE_BREAK;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::Patterns;

/// Reports each skip of `main` that matches a bare line break, and says whether there is none. A
/// skip of another mode may, as the inside of a nested comment does.
pub fn check(lexer: &Lexer, lexicon: &Patterns, diagnostics: &mut Diagnostics) -> bool {
    let Some(layout) = &lexicon.layout else { return true };
    let matches = &lexer.modes[ModeId::MAIN].matches;
    let mut is_sound = true;
    for skip in lexer.skips().iter() {
        let takes = |text: &&str| {
            let contest =
                matches.run(lexer.classes_in(text.as_bytes())).and_then(|it| matches.label(it));
            contest.is_some_and(|contest| contest.iter().any(|it| it.lexeme == skip))
        };
        let Some(text) = ["\n", "\r\n", "\r"].into_iter().find(takes) else { continue };
        let declared = &lexicon.lexemes[skip.index()];
        let message = format!(
            "`skip {}` matches the line break {text:?}, which the layout needs to see",
            declared.pattern_spelling
        );
        let help = r#"leave `\n` and `\r` out of the skip, as in `skip r"[ \t]+";`: the layout passes over blank lines itself"#;
        diagnostics.push(
            Diagnostic::error(SKIPS_LINE_BREAK, declared.place, message)
                .with_help(help)
                .with_related(layout.place, "the layout is declared here"),
        );
        is_sound = false;
    }
    is_sound
}
