//! All that a lexer does around the longest match: layout, hooks and modes. A grammar gets only the
//! lines for what it uses.
//!
//! ```text
//! fn __scan(input, start, state, can_take, longest) -> Match {
//!     at the start of a line: its skips, and then INDENT or DEDENT
//!     unless a skip may be next: the hooks with no pattern
//!     let (code, end) = the end of the input, or of a line, or else longest(…);
//!     unless that is a skip: those hooks, if they had to wait, and then the fallbacks
//!     __take(code, start, end): its hook, its change of mode, and the count of brackets
//! }
//! ```
//!
//! The parts of the state are, by number: the modes, the memo, the hooks, the layout and the user's.

use proc_macro2::{Ident, TokenStream};
use quote::{TokenStreamExt, format_ident};

use lfa_analysis::lexer::{ByteSet, LexemeId, ModeChange};
use lfa_theory::grammar::TerminalId;
use lfa_theory::{Id, IdSet};

use super::{Emitter, byte_pattern, byte_string};
use crate::emit::names::{inline_when_optimised, kind, number};
use crate::ir::{HookToken, Layout};
use crate::quote;

impl Emitter<'_> {
    /// `__scan`, and the items that it needs.
    pub fn scan(&self) -> TokenStream {
        let mut items = self.hook_constants();
        items.append_all(self.take());
        let mut before = TokenStream::new();
        if let Some(layout) = &self.patterns.layout {
            items.extend(self.layout_items(layout));
            before.extend(quote! {
                if __rt::Layout::is_at_line_start(&__state.3) {
                    if let ::core::option::Option::Some(__skip) = __leading(__input, __start, __state) {
                        return __skip;
                    }
                    let __block = __rt::Layout::indentation(&mut __state.3, __LAYOUT, __bytes, __start);
                    if let ::core::option::Option::Some(__token) = __block {
                        return __token;
                    }
                }
            });
        }
        let (early_hooks, late_hooks) = self.hook_calls();
        let found = self.found();
        let text = self.text();
        let inline = inline_when_optimised();
        quote! {
            #items
            #inline
            fn __scan(
                __input: &#text,
                __start: __rt::Offset,
                __state: &mut __State,
                __can_take: __rt::CanTake<'_>,
                __longest: fn(&#text, __rt::Offset, &mut __State, __rt::CanTake<'_>) -> __rt::Match,
            ) -> __rt::Match {
                let __bytes = __rt::Text::bytes(__input);
                #before
                #early_hooks
                let (__code, __end) = #found;
                #late_hooks
                __take(__input, __start, __state, __code, __end)
            }
        }
    }

    /// The code and the end of what the patterns, or else the layout, find at `__start`.
    fn found(&self) -> TokenStream {
        let longest = quote!(__longest(__input, __start, __state, __can_take));
        let mut at_end = quote!((__rt::END, __start));
        let mut before_end = longest.clone();
        if self.lexer.has_layout {
            let or_line_end = |other: &TokenStream| {
                quote!(match __rt::Layout::line_end(&__state.3, __LAYOUT, __bytes, __start) {
                    ::core::option::Option::Some(__found) => __found,
                    ::core::option::Option::None => #other,
                })
            };
            at_end = or_line_end(&at_end);
            let starts = self.first_bytes(&IdSet::from_iter(self.lexer.lexemes.ids()));
            before_end = if starts.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
                let invalid = or_line_end(&quote!((__rt::INVALID, __end)));
                quote!(match #longest { (__rt::INVALID, __end) => #invalid, __found => __found })
            } else {
                or_line_end(&longest)
            };
        }
        if let Some(errors) = self.closed_mode_errors() {
            at_end = quote!(match __rt::Modes::end(&mut __state.0, #errors, __start) {
                ::core::option::Option::Some(__unclosed) => return __unclosed,
                ::core::option::Option::None => #at_end,
            });
        }
        quote!(if __start < <[::core::primitive::u8]>::len(__bytes) { #before_end } else { #at_end })
    }

    /// For each mode, the message for an input that ends in it, if some mode is `#[closed]`.
    fn closed_mode_errors(&self) -> Option<TokenStream> {
        let errors = self.patterns.closed_mode_errors();
        (self.has_modes() && !self.patterns.closed_modes.is_empty())
            .then(|| quote!(&[#(#errors),*]))
    }

    /// The statements that call the hooks with no pattern: before the patterns are tried, and after.
    fn hook_calls(&self) -> (TokenStream, TokenStream) {
        let mut hooks = TokenStream::new();
        let mut late = TokenStream::new();
        for token in &self.patterns.hook_tokens {
            if token.fallback { &mut late } else { &mut hooks }.extend(self.offer(token));
        }
        if !late.is_empty() {
            late = quote!(if !__can_take(__kind) { #late });
        }
        let may_skip = self.is_among(self.first_bytes(&self.lexer.skips()));
        let mut early = TokenStream::new();
        if !hooks.is_empty() {
            early = quote!(let __may_skip = #may_skip; if !__may_skip { #hooks });
            late = quote!(if __may_skip { #hooks } #late);
        }
        if late.is_empty() {
            return (early, late);
        }
        let mut kinds = TokenStream::new();
        for lexeme in self.lexer.lexemes.ids().filter(|&lexeme| self.has_effect(lexeme)) {
            let [code, kind] = [self.code(lexeme), self.kind(lexeme)].map(|it| number(it.into()));
            kinds.extend(quote!(#code => #kind,));
        }
        let kind = quote!(let __kind = match __code { #kinds _ => __code };);
        (early, quote!(#kind if __kind != __rt::SKIP { #late }))
    }

    /// The statement that returns the token of a hook with no pattern, if it has one.
    fn offer(&self, token: &HookToken) -> TokenStream {
        let terminal = kind(token.terminal);
        let mut is_called = quote!(__can_take(#terminal));
        if self.has_modes() {
            let current = self.mode();
            let mode = number(token.mode.index());
            is_called = quote!(#current == #mode && #is_called);
        }
        let hook = self.callable(&token_hook_name(token.terminal));
        let change = self.change_mode(token.mode_change, &quote!((__start, __end)));
        quote! {
            if #is_called {
                match __rt::Hooks::offer(&mut __state.2, #hook, #terminal, __input, __start) {
                    ::core::option::Option::Some((#terminal, __end)) => {
                        #change
                        return __take(__input, __start, __state, #terminal, __end);
                    }
                    ::core::option::Option::Some(__invalid) => return __invalid,
                    ::core::option::Option::None => {}
                }
            }
        }
    }

    /// `__take`, which turns a code into a kind, and does to the state what that token does.
    fn take(&self) -> TokenStream {
        let mut effects = TokenStream::new();
        for (id, lexeme) in self.lexer.lexemes.entries().filter(|&(id, _)| self.has_effect(id)) {
            let [code, kind] = [self.code(id), self.kind(id)].map(|it| number(it.into()));
            let change = self.change_mode(lexeme.mode_change, &quote!((__start, __end)));
            let hook = self.callable(&hook_name(id));
            effects.extend(match lexeme.has_hook {
                false => quote!(#code => { #change (#kind, __end) }),
                true => quote! {
                    #code => match __rt::run_hook(#hook, __input, __start, __end) {
                        ::core::option::Option::Some(__end) => { #change (#kind, __end) }
                        ::core::option::Option::None => __rt::Hooks::fail(
                            &mut __state.2, __end, <[::core::primitive::u8]>::len(__rt::Text::bytes(__input)),
                        ),
                    },
                },
            });
        }
        let mut notes = TokenStream::new();
        if let Some(layout) = &self.patterns.layout {
            let newline = kind(layout.newline);
            let brackets = self.count_brackets(layout, &quote!(__kind));
            notes.extend(quote! {
                #brackets
                if __kind == #newline { __rt::Layout::start_line(&mut __state.3, __end); }
            });
        }
        if !self.patterns.hook_tokens.is_empty() {
            notes.extend(quote! {
                if __kind != __rt::SKIP { __rt::Hooks::note_token(&mut __state.2, __start, __end); }
            });
        }
        let text = self.text();
        let inline = inline_when_optimised();
        quote! {
            #inline
            fn __take(
                __input: &#text, __start: __rt::Offset, __state: &mut __State, __code: ::core::primitive::u16, __end: __rt::Offset,
            ) -> __rt::Match {
                let (__kind, __end) = match __code { #effects _ => (__code, __end) };
                #notes
                (__kind, __end)
            }
        }
    }

    fn change_mode(&self, change: Option<ModeChange>, opener: &TokenStream) -> Option<TokenStream> {
        Some(match change.filter(|_| self.has_modes())? {
            ModeChange::Push(mode) => {
                let mode = number(mode.index());
                quote!(__rt::Modes::push(&mut __state.0, #mode, #opener);)
            }
            ModeChange::Pop => quote!(__rt::Modes::pop(&mut __state.0);),
        })
    }

    /// `__LAYOUT`, and `__leading`, which passes over one skip, or blanks, at the start of a line.
    fn layout_items(&self, layout: &Layout) -> TokenStream {
        let newline = kind(layout.newline);
        let indentation = match layout.indentation {
            Some(tokens) => {
                let [indent, dedent] = [tokens.indent, tokens.dedent].map(kind);
                quote!(::core::option::Option::Some((#indent, #dedent)))
            }
            None => quote!(::core::option::Option::None),
        };
        let mut codes = TokenStream::new();
        for skip in self.lexer.skips().iter().filter(|&skip| self.has_effect(skip)) {
            let code = number(self.code(skip).into());
            codes.extend(quote!(| #code));
        }
        let may_skip = self.is_among(self.first_bytes(&self.lexer.skips()));
        let mut leading = self.first_bytes(&self.lexer.skips());
        for &byte in b" \t\x0C\r\n" {
            leading.insert(byte);
        }
        let may_lead = self.is_among(leading);
        let inline = inline_when_optimised();
        let longest_skip = self.longest_skip();
        let text = self.text();
        quote! {
            const __LAYOUT: __rt::LayoutTokens = __rt::LayoutTokens { newline: #newline, indentation: #indentation };
            #longest_skip
            #inline
            fn __leading(__input: &#text, __start: __rt::Offset, __state: &mut __State) -> ::core::option::Option<__rt::Match> {
                let __bytes = __rt::Text::bytes(__input);
                if #may_lead { __leading_skip(__input, __start, __state) } else { ::core::option::Option::None }
            }
            #[inline]
            fn __leading_skip(__input: &#text, __start: __rt::Offset, __state: &mut __State) -> ::core::option::Option<__rt::Match> {
                let __bytes = __rt::Text::bytes(__input);
                if #may_skip {
                    if let (__code @ (__rt::SKIP #codes), __end) = __longest_skip(__input, __start, __state) {
                        return ::core::option::Option::Some(__take(__input, __start, __state, __code, __end));
                    }
                }
                __rt::Layout::blanks(&mut __state.3, __bytes, __start)
            }
        }
    }

    /// The items of `Patterns` that only a lexer with a state has.
    pub fn stateful_items(&self) -> TokenStream {
        let mut insertions = TokenStream::new();
        let lexemes = self.patterns.lexemes.iter().map(|it| (it.terminal, it.mode_change));
        let hooks = self.patterns.hook_tokens.iter().map(|it| (Some(it.terminal), it.mode_change));
        for (terminal, change) in lexemes.chain(hooks) {
            if let (Some(terminal), Some(change)) =
                (terminal, self.change_mode(change, &quote!((0, 0))))
            {
                let terminal = kind(terminal);
                insertions.extend(quote!(if __terminal == #terminal { #change }));
            }
        }
        let mut complaints = Vec::new();
        if let Some(errors) = self.closed_mode_errors() {
            complaints.push(quote!(__rt::Modes::complaint(&__state.0, #errors)));
        }
        if !self.patterns.hook_tokens.is_empty() {
            complaints.push(quote!(__rt::Hooks::complaint(&__state.2, __span)));
        }
        let text = self.text();
        let mut items = TokenStream::new();
        if let Some(layout) = &self.patterns.layout {
            let brackets = self.count_brackets(layout, &quote!(__terminal));
            insertions.extend(quote! {
                #brackets
                __rt::Layout::insert(&mut __state.3, __LAYOUT, __terminal);
            });
            complaints.push(quote!(__rt::Layout::complaint(&__state.3, __span)));
            items.extend(quote! {
                const LAYOUT: ::core::option::Option<__rt::LayoutTokens> = ::core::option::Option::Some(__LAYOUT);
                #[inline]
                fn leading(__input: &#text, __at: __rt::Offset, __state: &mut __State) -> ::core::option::Option<__rt::Match> {
                    __leading(__input, __at, __state)
                }
                fn delete(__state: &mut __State, __terminal: ::core::primitive::u16) {
                    __rt::Layout::delete(&mut __state.3, __LAYOUT, __terminal);
                }
            });
        }
        if self.has_modes() || !complaints.is_empty() || self.lexer.has_user_state {
            items.extend(quote! {
                const STATEFUL: ::core::primitive::bool = true;
                fn insert(__state: &mut __State, __terminal: ::core::primitive::u16) { #insertions }
                fn complaint(_: &#text, __state: &__State, __span: (__rt::Offset, __rt::Offset)) -> ::core::option::Option<__rt::Complaint> {
                    #(if let __complaint @ ::core::option::Option::Some(_) = #complaints { return __complaint; })*
                    ::core::option::Option::None
                }
            });
        }
        items
    }

    /// The statement that counts a token of this `kind` if it is a bracket.
    fn count_brackets(&self, layout: &Layout, kind: &TokenStream) -> TokenStream {
        if layout.brackets.is_empty() {
            return TokenStream::new();
        }
        let changes = byte_string(&layout.bracket_changes(self.module.tokens.len()));
        quote!(__rt::Layout::count_bracket(&mut __state.3, #changes, #kind);)
    }

    /// Whether the byte at `__start` is one of these.
    pub fn is_among(&self, bytes: ByteSet) -> TokenStream {
        if bytes.is_empty() {
            return quote!(false);
        }
        let pattern = byte_pattern(bytes);
        quote!(::core::matches!(__rt::peek(__bytes, __start), #pattern))
    }

    /// A hook as the runtime calls it.
    fn callable(&self, hook: &Ident) -> TokenStream {
        if self.lexer.has_user_state { quote!((#hook, &mut __state.4)) } else { quote!(#hook) }
    }

    /// A constant for each hook, so that a wrong type is reported once.
    fn hook_constants(&self) -> TokenStream {
        let text = self.text();
        let ty = match &self.module.header.lexer_state {
            Some(state) => quote!(__rt::StatefulHook<#text, #state>),
            None => quote!(__rt::Hook<#text>),
        };
        let mut constants = TokenStream::new();
        for (id, lexeme) in self.lexer.lexemes.ids().zip(&self.patterns.lexemes) {
            if let Some(hook) = &lexeme.scan_hook {
                let name = hook_name(id);
                constants.extend(quote!(const #name: #ty = #hook;));
            }
        }
        for HookToken { terminal, hook, .. } in &self.patterns.hook_tokens {
            let name = token_hook_name(*terminal);
            constants.extend(quote!(const #name: #ty = #hook;));
        }
        constants
    }
}

pub fn hook_name(lexeme: LexemeId) -> Ident {
    format_ident!("__HOOK_{}", lexeme.index())
}

fn token_hook_name(terminal: TerminalId) -> Ident {
    format_ident!("__TOKEN_HOOK_{}", terminal.index())
}
