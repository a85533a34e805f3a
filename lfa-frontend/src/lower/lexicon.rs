//! Lowers the declarations of tokens: their values, their modes, and what they match.

use lfa_theory::light::{AddAll, Gather, Order};
use lfa_theory::{Id, IdSet, IdVec};
use quote::ToTokens;

use super::patterns::PatternTable;
use super::scope::{Scope, undefined};
use super::terminals::Terminals;
use super::{actions, layout, types};
use crate::codes::{TOKEN_VALUE, TWO_LEXERS};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{
    Action, ActionId, Body, ExternTokens, HookToken, Lexeme, Lexicon, ModeChange, ModeId, Patterns,
};
use crate::suggest;
use crate::syntax::{Name, Token, TokenKind};

/// Also gives each token its action.
pub fn lower(
    scope: &Scope,
    terminals: &mut Terminals,
    actions: &mut IdVec<ActionId, Action>,
    diagnostics: &mut Diagnostics,
) -> Lexicon {
    for (id, token) in scope.tokens() {
        diagnostics.report(check_value(token));
        if let (Some(body), Some(terminal)) = (&token.action, terminals.of_item(id)) {
            let (expression, lint_levels) =
                (Body::Expression(body.clone()), token.attributes.passed.clone());
            let action =
                actions::lower(expression, Place::of(body), lint_levels, scope, diagnostics);
            terminals.tokens[terminal].action = Some(actions.push(action));
        }
    }
    match scope.grammar.extern_types.first() {
        Some(ty) => Lexicon::Extern(extern_tokens(ty, scope, terminals, diagnostics)),
        None => Lexicon::Patterns(patterns(scope, terminals, diagnostics).unwrap_or_default()),
    }
}

/// A type and an action come together, but for the types that the text or nothing already has.
fn check_value(token: &Token) -> Result<(), Diagnostic> {
    let Some(name) = token.name.as_ref().map(|name| name.spelling()) else { return Ok(()) };
    let is_extern = matches!(token.kind, TokenKind::Extern(_));
    match (token.ty.clone().map(types::unless_unit), &token.action) {
        (None, Some(_)) => Err(Diagnostic::error(
            TOKEN_VALUE,
            token.place,
            format!("`{name}` has an action but no type"),
        )
        .with_help(format!(
            "write `{name}: Type = …`, with `()` for the type if the action has no result"
        ))),
        (Some(Some(ty)), None) if is_extern || !can_be_text(&ty) => {
            let help = match is_extern {
                true => {
                    "bind the value in the pattern and return it, as in `Token::Number(n) => n`"
                }
                false => {
                    "add one, such as `=> text!().parse()?`, or remove the type to get the text"
                }
            };
            let message = format!("`{name}` has a type but no action to make its value");
            Err(Diagnostic::error(TOKEN_VALUE, Place::of(&ty), message).with_help(help))
        }
        _ => Ok(()),
    }
}

fn can_be_text(ty: &syn::Type) -> bool {
    match ty {
        syn::Type::Group(group) => can_be_text(&group.elem),
        syn::Type::Reference(text) => {
            matches!(text.elem.to_token_stream().to_string().as_str(), "str" | "[u8]")
        }
        _ => false,
    }
}

fn extern_tokens(
    ty: &syn::Type,
    scope: &Scope,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> ExternTokens {
    let grammar = scope.grammar;
    let mut refuse = |place: Place, message: &str, help: &str| {
        diagnostics.push(Diagnostic::error(TWO_LEXERS, place, message).with_help(help));
    };
    for second in &grammar.extern_types[1..] {
        refuse(Place::of(second), "a grammar has one `extern` block at most", "join the blocks");
    }
    for (is_set, attribute) in [
        (grammar.ignore_case, "#[ignore_case]"),
        (grammar.header.bytes, "#[input(bytes)]"),
        (grammar.header.contextual, "#[contextual]"),
        (grammar.header.lexer_state.is_some(), "#[lexer_state]"),
    ] {
        if is_set {
            let message = format!("`{attribute}` has no effect on `extern` tokens");
            refuse(Place::of(ty), &message, "remove it: your own lexer reads the text");
        }
    }
    let mut patterns = Vec::new();
    for (id, token) in scope.tokens() {
        match &token.kind {
            TokenKind::Extern(pattern) => {
                patterns.add_all(terminals.of_item(id).map(|terminal| (terminal, pattern.clone())))
            }
            _ => refuse(
                token.place,
                "a grammar with an `extern` block has no patterns of its own",
                "your own lexer cuts and skips the text: move this there, or remove the `extern` block",
            ),
        }
    }
    ExternTokens { ty: ty.clone(), patterns }
}

fn patterns(
    scope: &Scope,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> Option<Patterns> {
    let mut modes: IdVec<ModeId, String> = vec!["main".to_owned()].into();
    let mut closed_modes = IdSet::new();
    for mode in &scope.grammar.modes {
        let id = match modes.iter().position(|known| *known == mode.name.text) {
            Some(index) => ModeId::new(index),
            None => modes.push(mode.name.text.clone()),
        };
        if mode.is_closed {
            closed_modes.insert(id);
        }
    }
    let layout = layout::lower(scope, terminals, diagnostics);
    let all_contextual = scope.grammar.header.contextual;
    let mut table = PatternTable::new(scope, diagnostics);
    let mut lexemes = Vec::new();
    let mut hook_tokens = Vec::new();
    for (id, token) in scope.tokens() {
        let attributes = &token.attributes;
        let mut mode = |name: &Option<Name>| diagnostics.report(find_mode(&modes, name.as_ref()?));
        let pop = attributes.has("pop").then_some(ModeChange::Pop);
        let mode_change = mode(&attributes.push).map(ModeChange::Push).or(pop);
        let mode = mode(&token.mode).unwrap_or(ModeId::new(0));
        let terminal = terminals.of_item(id);
        let scan_hook = attributes.scan.as_deref().cloned();
        if let (TokenKind::Hook, Some(terminal), Some(hook)) = (&token.kind, terminal, &scan_hook) {
            hook_tokens.push(HookToken {
                terminal,
                hook: hook.clone(),
                fallback: attributes.has("fallback"),
                mode,
                mode_change,
            });
        }
        let (TokenKind::Lexeme(pattern), Some(table)) = (&token.kind, &table) else { continue };
        let contextual =
            attributes.has("contextual") || all_contextual && !attributes.has("everywhere");
        let lexeme = Lexeme {
            terminal,
            pattern: table.of_item(id, token),
            pattern_spelling: pattern.spelling.clone(),
            mode,
            mode_change,
            scan_hook,
            contextual: contextual && terminal.is_some(),
            place: token.place,
        };
        lexemes.push((id, lexeme));
    }
    for (id, terminal, literal) in &terminals.implicit {
        let lexeme = Lexeme {
            terminal: Some(*terminal),
            pattern: table.as_mut()?.add_literal(literal),
            pattern_spelling: literal.spelling(),
            mode: ModeId::new(0),
            mode_change: None,
            scan_hook: None,
            contextual: all_contextual,
            place: literal.span.into(),
        };
        lexemes.push((*id, lexeme));
    }
    lexemes.order_by_key(|&(id, _)| id);
    let lexemes = lexemes.into_iter().map(|(_, lexeme)| lexeme).gather();
    Some(Patterns { modes, closed_modes, patterns: table?.patterns, lexemes, hook_tokens, layout })
}

fn find_mode(modes: &[String], name: &Name) -> Result<ModeId, Diagnostic> {
    modes.iter().position(|mode| *mode == name.text).map(ModeId::new).ok_or_else(|| {
        let help = suggest::did_you_mean(&name.text, modes.iter().map(String::as_str));
        undefined(
            "mode",
            name,
            help.unwrap_or_else(|| format!("declare it: `mode {} {{ … }}`", name.text)),
        )
    })
}
