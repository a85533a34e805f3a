//! Builds the [`Lexer`] of a grammar from its patterns, and reports what is wrong with them.
//!
//! After this pass, wherever the parser stands, every text that competing lexemes match has one
//! winner.

mod layout;
mod overlaps;
mod patterns;
#[cfg(test)]
mod tests;

pub use lfa_analysis::lexer::Lexer;

use lfa_analysis::lexer::overlaps::Places;
use lfa_analysis::lexer::{Lexeme, Literal};
use lfa_theory::regular::{Encoding, SymbolClasses};
use lfa_theory::{Id, IdVec, LimitExceeded};

use crate::codes::TOO_LARGE;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{self, Lexicon, Module, Pattern, Patterns};

/// Builds the lexer, or reports what is wrong with the patterns.
pub fn analyse(module: &Module, diagnostics: &mut Diagnostics) -> Option<Lexer> {
    let encoding = if module.header.bytes { Encoding::Bytes } else { Encoding::Characters };
    let Lexicon::Patterns(lexicon) = &module.lexicon else {
        return Some(Lexer::new(encoding, SymbolClasses::new([]), IdVec::new()));
    };
    let compiled = patterns::compile(lexicon, encoding, diagnostics)?;
    let mut lexemes = IdVec::new();
    for lexeme in &lexicon.lexemes {
        lexemes.push(without_syntax(lexeme, lexicon));
    }
    let mut lexer = Lexer::new(encoding, compiled.classes, lexemes);
    lexer.conditions = compiled.conditions;
    lexer.has_layout = lexicon.layout.is_some();
    lexer.has_user_state = module.header.lexer_state.is_some();
    for token in &lexicon.hook_tokens {
        lexer.hook_tokens.insert(token.terminal);
        if token.fallback {
            lexer.fallback_tokens.insert(token.terminal);
        }
    }
    let header = Place::from(module.header.name.span());
    for (mode, name) in lexicon.modes.entries() {
        let mut members = Vec::new();
        for (id, lexeme) in lexer.lexemes.entries() {
            if lexeme.mode == mode {
                members.push((id, &compiled.automata[id.index()]));
            }
        }
        let added = lexer.add_mode(&members, lexicon.closed_modes.contains(mode));
        diagnostics.report(added.map_err(|limit| {
            too_large(header, &format!("the tokens of the mode `{name}` are"), limit)
        }))?;
    }
    let grammar = module.grammar();
    let precedence = module.precedence();
    let places = Places::new(&grammar, &precedence);
    let mut is_sound = layout::check(&lexer, lexicon, diagnostics);
    for mode in lexicon.modes.ids() {
        is_sound &= overlaps::check(mode, &lexer, &places, module, lexicon, diagnostics);
    }
    let size = lexer.check_table_size(module.tokens.len());
    diagnostics.report(size.map_err(|limit| too_large(header, "the lexer's table is", limit)))?;
    if is_sound {
        crate::unfed::warn(module, &grammar, lexicon, &lexer, &places, diagnostics);
    }
    is_sound.then_some(lexer)
}

fn without_syntax(lexeme: &ir::Lexeme, lexicon: &Patterns) -> Lexeme {
    let literal = match &lexicon.patterns[lexeme.pattern] {
        Pattern::Literal { bytes, ignore_case, .. } => {
            Some(Literal { bytes: bytes.clone(), ignore_case: *ignore_case })
        }
        _ => None,
    };
    Lexeme {
        terminal: lexeme.terminal,
        mode: lexeme.mode,
        mode_change: lexeme.mode_change,
        has_hook: lexeme.scan_hook.is_some(),
        contextual: lexeme.contextual,
        literal,
    }
}

fn too_large(place: Place, what: &str, limit: LimitExceeded) -> Diagnostic {
    Diagnostic::error(TOO_LARGE, place, format!("{what} too large: {limit}")).with_help(
        "match more loosely and check the text in the action, or use a `#[scan(…)]` hook",
    )
}
