//! The generated lexer: an implementation of the runtime's `Patterns`.
//!
//! Each mode's automaton is there twice. As code ([`code`]) it cuts a token that ends
//! where the automaton stops. As a table ([`tables`]) it cuts any token: it is asked when the code
//! would have to back up, finds no token, or comes to a state that was left out to keep it small.

mod code;
mod fused;
mod runs;
mod tables;

pub use fused::{emit_fused, match_function};

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::Encoding;

use super::names::{inline_when_optimised, kind, number, number_pattern};
use crate::ir::{ExternTokens, Lexicon, ModeChange, ModeId, Module, Patterns, invalid_terminal};
use lfa_analysis::lexer::graph::{self, Exit, Graph};
use lfa_analysis::lexer::{ByteSet, LexemeId, Lexer, Mode};

/// `__Lexer<'i>` and, for `#[tree]`, `__Leaves<'i>`; or `__classify` for `extern` tokens.
pub fn emit(module: &Module, lexer: &Lexer) -> TokenStream {
    match &module.lexicon {
        Lexicon::Patterns(patterns) => Emitter { module, lexer }.lexer(patterns),
        Lexicon::Extern(tokens) => classifier(module, tokens),
    }
}

fn classifier(module: &Module, ExternTokens { ty, patterns }: &ExternTokens) -> TokenStream {
    let (generics, _, where_clause) = module.header.generics.split_for_impl();
    let invalid = kind(invalid_terminal());
    // The patterns are written for a token by value. Bindings move only once the guard has passed,
    // so leaving from the guard lets them match behind a reference.
    let arms = patterns.iter().map(|(terminal, pattern)| {
        let kind = kind(*terminal);
        quote!(#pattern if return #kind => #invalid,)
    });
    quote! {
        #[allow(unused_variables, unused_mut, unreachable_code)]
        fn __classify #generics(__token: &#ty) -> ::core::primitive::u16 #where_clause {
            match *__token { #(#arms)* _ => #invalid }
        }
    }
}

/// The Rust pattern of these bytes, as numbers.
fn byte_pattern(bytes: ByteSet) -> TokenStream {
    number_pattern(bytes.iter().map(usize::from))
}

struct Emitter<'a> {
    module: &'a Module,
    lexer: &'a Lexer,
}

impl Emitter<'_> {
    fn lexer(&self, patterns: &Patterns) -> TokenStream {
        let (text, inline) = (self.text(), inline_when_optimised());
        let (table, starts) = tables::table(self);
        let keywords = self.lexer.modes.iter().flat_map(|mode| &mode.scanner.keywords);
        let keywords = keywords.map(|keywords| tables::keywords(self, keywords));
        let hooks = self.hooks(patterns);
        let cut_by_table = self.cut_by_table(&starts);
        let first = match self.lexer.encoding {
            Encoding::Characters => quote!(__LEXER.unmatched_mark(__input, 1)),
            Encoding::Bytes => quote!(0),
        };
        let (state, blanks, cut) = (self.state(), self.blanks(), self.cut());
        let leaves = (self.module.header.tree).then(|| {
            quote!(
                type __Leaves<'i> = __rt::Lexer<'i, __Patterns, true>;
            )
        });
        quote! {
            #table #(#keywords)* #hooks #cut_by_table
            type __Lexer<'i> = __rt::Lexer<'i, __Patterns, false>;
            #leaves
            struct __Patterns;
            impl __rt::Patterns for __Patterns {
                type Text = #text;
                type State = #state;
                #[inline]
                fn first(__input: &#text) -> __rt::Offset { #first }
                #inline
                fn blanks(__input: &#text, mut __at: __rt::Offset, __state: &Self::State) -> __rt::Offset {
                    let __bytes = __rt::Text::bytes(__input);
                    #blanks
                    __at
                }
                #inline
                fn cut(__input: &#text, __start: __rt::Offset, __state: &mut Self::State) -> __rt::Cut {
                    let (__bytes, mut __at) = (__rt::Text::bytes(__input), __start);
                    #cut
                }
            }
        }
    }

    fn text(&self) -> TokenStream {
        match self.lexer.encoding {
            Encoding::Characters => quote!(::core::primitive::str),
            Encoding::Bytes => quote!([::core::primitive::u8]),
        }
    }

    fn has_modes(&self) -> bool {
        self.lexer.modes.len() > 1
    }

    /// The modes, the memo and the hooks' failures, with `()` for each that isn't needed.
    fn state(&self) -> TokenStream {
        let part = |is_needed, ty| if is_needed { ty } else { quote!(()) };
        let modes = part(self.has_modes(), quote!(__rt::Modes));
        let memo = part(self.lexer.needs_memo(), quote!(__rt::Memo));
        let hooks = part(self.lexer.has_hooks(), quote!(__rt::Hooks));
        quote!((#modes, #memo, #hooks))
    }

    /// The code for the current mode.
    fn by_mode(&self, mut code: impl FnMut(ModeId, &Mode) -> TokenStream) -> TokenStream {
        let mut bodies: Vec<_> =
            self.lexer.modes.entries().map(|(id, mode)| code(id, mode)).collect();
        let main = bodies.remove(0);
        if bodies.is_empty() {
            return main;
        }
        let numbers = (1..=bodies.len()).map(number);
        quote!(match __state.0.current() { #(#numbers => { #bodies })* _ => { #main } })
    }

    fn blanks(&self) -> TokenStream {
        self.by_mode(|_, mode| {
            let blanks = graph::blanks(self.lexer, &mode.scanner.reduced);
            runs::blanks(blanks, &runs::run(blanks))
        })
    }

    fn cut(&self) -> TokenStream {
        let automata = self.by_mode(|id, mode| {
            code::emit(&Graph::of_all(self.lexer, &mode.scanner.reduced), id.index(), &|exit| {
                match exit {
                    Exit::Accept(lexeme) => {
                        let code = self.code_at(lexeme, &quote!(__at));
                        quote!(break '__cut (#code, __at);)
                    }
                    Exit::Reject | Exit::Table => quote!(break '__code;),
                }
            })
        });
        let mode = if self.has_modes() { quote!(__state.0.current()) } else { quote!(0) };
        let (guard, memo) = match self.lexer.needs_memo() {
            true => (
                quote!(if __state.1.covers(__start) {
                    break '__code;
                }),
                quote!(&mut __state.1),
            ),
            false => (quote!(), quote!()),
        };
        let effects = self.lexer.lexemes.ids().filter_map(|lexeme| self.effect(lexeme));
        quote! {
            let (__code, __at) = '__cut: {
                '__code: { #guard #automata }
                __cut_by_table(__input, __start, #mode, #memo)
            };
            match __code { #(#effects)* _ => (__code, __at) }
        }
    }

    /// `starts` has each mode's start state.
    fn cut_by_table(&self, starts: &[usize]) -> TokenStream {
        let (text, starts) = (self.text(), starts.iter().copied().map(number));
        let (parameter, memo) = match self.lexer.needs_memo() {
            true => (quote!(__memo: &mut __rt::Memo), quote!(__memo)),
            false => (quote!(), quote!(&mut __rt::Memo::new())),
        };
        let keywords =
            self.lexer.modes.iter().flat_map(|mode| &mode.scanner.keywords).map(|keywords| {
                let plain = number(self.code(keywords.identifier).into());
                let exact = self.code_at(keywords.identifier, &quote!(__end));
                quote!(#plain => #exact,)
            });
        quote! {
            #[cold]
            #[inline(never)]
            fn __cut_by_table(
                __input: &#text, __start: __rt::Offset, __mode: ::core::primitive::u16, #parameter
            ) -> __rt::Cut {
                let __bytes = __rt::Text::bytes(__input);
                let __state = [#(#starts),*][__mode as __rt::Offset];
                let (__code, __end) = __LEXER.cut(__input, __start, __state, #memo);
                (match __code { #(#keywords)* _ => __code }, __end)
            }
        }
    }

    /// The kind of a lexeme's tokens.
    fn kind(&self, lexeme: LexemeId) -> u16 {
        self.lexer.lexemes[lexeme].terminal.map_or(u16::MAX, |t: TerminalId| t.index() as u16)
    }

    fn has_effect(&self, lexeme: LexemeId) -> bool {
        let lexeme = &self.lexer.lexemes[lexeme];
        lexeme.has_hook || self.has_modes() && lexeme.mode_change.is_some()
    }

    /// What an automaton gives for a lexeme: its kind, or a number past all kinds if more has to be
    /// done.
    fn code(&self, lexeme: LexemeId) -> u16 {
        match self.has_effect(lexeme) {
            true => (self.module.tokens.len() + lexeme.index()) as u16,
            false => self.kind(lexeme),
        }
    }

    fn has_keywords(&self, lexeme: LexemeId) -> bool {
        let mode = &self.lexer.modes[self.lexer.lexemes[lexeme].mode];
        mode.scanner.keywords.iter().any(|keywords| keywords.identifier == lexeme)
    }

    /// The code of the text from `__start` to `end`, which a reduced automaton takes for `lexeme`.
    fn code_at(&self, lexeme: LexemeId, end: &TokenStream) -> TokenStream {
        let (code, keywords) = (number(self.code(lexeme).into()), keywords_name(lexeme));
        match self.has_keywords(lexeme) {
            true => quote!(#keywords.kind(__bytes, __start, #end, #code)),
            false => quote!(#code),
        }
    }

    /// The arm that runs a lexeme's hook and changes the mode.
    fn effect(&self, lexeme: LexemeId) -> Option<TokenStream> {
        if !self.has_effect(lexeme) {
            return None;
        }
        let (code, kind) = (number(self.code(lexeme).into()), number(self.kind(lexeme).into()));
        let change = match self.lexer.lexemes[lexeme].mode_change.filter(|_| self.has_modes()) {
            Some(ModeChange::Push(mode)) => {
                let mode = number(mode.index());
                quote!(__state.0.push(#mode);)
            }
            Some(ModeChange::Pop) => quote!(__state.0.pop();),
            None => quote!(),
        };
        let hook = hook_name(lexeme);
        Some(match self.lexer.lexemes[lexeme].has_hook {
            false => quote!(#code => { #change (#kind, __at) }),
            true => quote! {
                #code => match __rt::run_hook(#hook, __input, __start, __at) {
                    ::core::option::Option::Some(__end) => { #change (#kind, __end) }
                    ::core::option::Option::None => __state.2.fail(__at, __bytes.len()),
                },
            },
        })
    }

    /// A constant for each hook, so that a wrong type is reported once.
    fn hooks(&self, patterns: &Patterns) -> TokenStream {
        let text = self.text();
        let hooks = self.lexer.lexemes.ids().zip(&patterns.lexemes).filter_map(|(id, lexeme)| {
            let (name, hook) = (hook_name(id), lexeme.scan_hook.as_ref()?);
            Some(quote!(const #name: __rt::Hook<#text> = #hook;))
        });
        hooks.collect()
    }
}

fn hook_name(lexeme: LexemeId) -> Ident {
    format_ident!("__HOOK_{}", lexeme.index())
}

fn keywords_name(identifier: LexemeId) -> Ident {
    format_ident!("__KEYWORDS_{}", identifier.index())
}

fn byte_string(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}
