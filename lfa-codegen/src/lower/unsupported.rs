//! Refuses what the front end reads and no engine runs yet.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ir::{Lexicon, Module, Patterns};

pub fn refuse(module: &Module, diagnostics: &mut Diagnostics) {
    let header = &module.header;
    let none = Patterns::default();
    #[allow(unused_variables)]
    let lexicon = if let Lexicon::Patterns(patterns) = &module.lexicon { patterns } else { &none };
    let mut refuse = |is_used: bool, feature: &str| {
        if is_used {
            let message = format!("{feature} is not supported yet");
            diagnostics.push(Diagnostic::error(Code(1), header.name.span(), message));
        }
    };

    refuse(lexicon.lexemes.iter().any(|lexeme| lexeme.contextual), "`#[contextual]`");

    refuse(lexicon.patterns.iter().any(crate::ir::Pattern::has_until), "`until`");

    refuse(!lexicon.closed_modes.is_empty(), "`#[closed]`");

    refuse(header.prefix, "`#[prefix]`");

    refuse(lexicon.layout.is_some(), "`layout`");

    refuse(module.rules.iter().any(|rule| rule.lookahead), "`#[lookahead]`");

    refuse(module.productions.iter().any(|production| production.preferred > 0), "`#[prefer]`");

    refuse(module.rules.iter().any(|rule| rule.shown.is_some()), "`#[name]` on a rule");

    refuse(!lexicon.hook_tokens.is_empty(), "a token with no pattern");

    refuse(header.lexer_state.is_some(), "`#[lexer_state]`");
}
