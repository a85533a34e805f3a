//! What the runtime is told about how tokens are written, for its messages and edits.

use lfa_analysis::lexer::{Lexer, ModeChange, ModeId};
use lfa_analysis::pack::{Spelling, Wording};
use lfa_theory::grammar::TerminalId;
use lfa_theory::{Id, IdVec};

use crate::ir::{Lexicon, Module};

/// With `repairs`, a token that has many texts gets one of them too, for an edit that inserts it.
pub fn wording(module: &Module, lexer: &Lexer, repairs: bool) -> Wording {
    let mut wording = Wording::default();
    for rule in module.rules.iter() {
        wording.rule_names.push(rule.shown.clone());
    }
    let mut skips_blank: IdVec<ModeId, bool> = IdVec::new();
    for mode in lexer.modes.iter() {
        let state = mode.scanner.full.run(lexer.classes_in(b" "));
        let label = state.and_then(|state| mode.scanner.full.label(state));
        skips_blank.push(label.is_some_and(|&label| lexer.is_skip(label)));
    }
    for (terminal, token) in module.tokens.entries() {
        wording.tokens.push(match &module.lexicon {
            Lexicon::Patterns(_) => spelling(lexer, terminal, &skips_blank, repairs),
            Lexicon::Extern(_) => match syn::parse_str::<syn::LitStr>(&token.spelling) {
                Ok(literal) => Spelling::literal(literal.value().as_bytes()),
                Err(_) => Spelling { is_literal: false, ..Spelling::literal(b"") },
            },
        });
    }
    wording
}

fn spelling(
    lexer: &Lexer,
    terminal: TerminalId,
    skips_blank: &IdVec<ModeId, bool>,
    repairs: bool,
) -> Spelling {
    let main = ModeId::new(0);
    let Some(id) = lexer.lexeme_of(terminal) else {
        let allows = skips_blank.iter().next() == Some(&true);
        return Spelling {
            allows_blank_before: allows,
            allows_blank_after: allows,
            ..Spelling::default()
        };
    };
    let lexeme = &lexer.lexemes[id];
    let literal = lexeme.literal.as_ref().filter(|_| !lexeme.has_hook);
    let text = match literal {
        Some(literal) => literal.bytes.clone(),
        None if repairs => lexer.sample_of(id).unwrap_or_default().into_bytes(),
        None => Vec::new(),
    };
    let next_mode = match lexeme.mode_change {
        Some(ModeChange::Push(mode)) => mode,
        Some(ModeChange::Pop) => main,
        None => lexeme.mode,
    };
    Spelling {
        text,
        is_literal: literal.is_some(),
        allows_blank_before: skips_blank[lexeme.mode],
        allows_blank_after: skips_blank[next_mode],
    }
}
