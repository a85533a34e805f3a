//! The lexer in pieces, for a parser that knows from the first byte which token to ask for.
//!
//! ```text
//! fn __match_4(input, start) -> Option<Offset>    the end, if the lexer scans terminal 4 here
//! fn __skip0(input, at) -> Offset                 moves past blanks in line, and other skips by a call
//! ```
//!
//! Each matcher is the whole automaton less the states where its token can no longer win, so the
//! text is scanned as the whole lexer would scan it.

use proc_macro2::{Ident, TokenStream};
use quote::{TokenStreamExt, format_ident};

use lfa_analysis::lexer::graph::{self, Exit, Graph};
use lfa_analysis::lexer::{ByteSet, LexemeId, Lexer, ModeId};
use lfa_analysis::scanning::{Fusion, SiteId, Sites};
use lfa_theory::Id;
use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::regular::Dfa;

use super::matchers::Named;
use super::scan::hook_name;
use super::{Emitter, byte_pattern, byte_string, code, runs};
use crate::emit::names::{inline_when_optimised, number};
use crate::ir::Module;
use crate::quote;

/// A token of more states than this is worth a call.
const MAX_INLINED_NODES: usize = 12;

pub fn match_function(terminal: TerminalId) -> Ident {
    format_ident!("__match_{}", terminal.index())
}

/// With no contextual token there is no site, and one function.
pub fn skip_function(site: Option<SiteId>) -> Ident {
    format_ident!("__skip{}", site.map_or(0, Id::index))
}

/// The matcher of each terminal, and the functions that skip. They use the items of [`super::emit`].
pub fn emit(module: &Module, lexer: &Lexer, fusion: &Fusion, sites: &Sites) -> TokenStream {
    let Some(emitter) = Emitter::new(module, lexer) else { return TokenStream::new() };
    let base = emitter.base(ModeId::MAIN);
    let mut items = TokenStream::new();
    for (id, lexeme) in lexer.lexemes.entries() {
        let Some(terminal) = lexeme.terminal else { continue };
        let mut named = base;
        if lexeme.contextual {
            let tag = lexer.modes.len() + sites.scanners.len() + id.index();
            named = Named { scanner: fusion.scanner_of(lexer, id), tag };
            items.extend(emitter.keywords(named));
        }
        let wanted = Wanted { named, takeable: lexer.only(id), is_wanted: &|label| label == id };
        items.extend(emitter.matcher(
            &match_function(terminal),
            named.scanner.automaton_of(id),
            &wanted,
        ));
    }
    if let Some(name) = module.error_terminal.map(match_function) {
        let text = emitter.text();
        // No text is the `error` element.
        items.extend(quote! {
            fn #name(_: &#text, _: __rt::Offset) -> ::core::option::Option<__rt::Offset> {
                ::core::option::Option::None
            }
        });
    }
    if sites.sites.is_empty() {
        items.append_all(emitter.skip(None, base, TerminalSet::new()));
    }
    for (id, site) in sites.sites.entries() {
        if let Some(scanner) = sites.routine(id).scanners[ModeId::MAIN] {
            items.append_all(emitter.skip(
                Some(id),
                emitter.named(sites, scanner),
                site.possible.clone(),
            ));
        }
    }
    items
}

/// What a matcher looks for.
struct Wanted<'a> {
    named: Named<'a>,
    /// What the scanner takes the parser to be able to take.
    takeable: TerminalSet,
    is_wanted: &'a dyn Fn(LexemeId) -> bool,
}

impl Emitter<'_> {
    /// The function that gives the end of the lexeme at a place, if it is a wanted one.
    fn matcher(&self, name: &Ident, dfa: &Dfa<LexemeId>, wanted: &Wanted) -> TokenStream {
        let graph = Graph::of_some(self.lexer, dfa, wanted.is_wanted);
        let none = quote!(::core::option::Option::None);
        let mut body = code::emit(&graph, 0, &|exit| match exit {
            Exit::Accept(lexeme) if wanted.named.has_keywords(lexeme) => {
                let found = self.code_at(wanted.named, lexeme, &quote!(__at));
                let code = number(self.code(lexeme).into());
                let end = self.end_of(lexeme);
                quote!(return if #found == #code { #end } else { #none };)
            }
            Exit::Accept(lexeme) => {
                let end = self.end_of(lexeme);
                quote!(return #end;)
            }
            Exit::Reject => quote!(return __rt::refuse();),
            Exit::Table => quote!(break '__code;),
        });
        if graph.asks_table() {
            let mut codes = Vec::new();
            let mut cases = TokenStream::new();
            for lexeme in self.lexer.lexemes.ids().filter(|&lexeme| (wanted.is_wanted)(lexeme)) {
                if !codes.contains(&self.code(lexeme)) {
                    codes.push(self.code(lexeme));
                    let code = number(self.code(lexeme).into());
                    let end = self.end_of(lexeme);
                    cases.extend(quote!((#code, __at) => #end,));
                }
            }
            let by_table = match self.lexer.is_plain() {
                true => quote!(__by_table(__input, __start, 0)),
                false => {
                    let takeable = byte_string(&self.bits(&wanted.takeable));
                    quote!(__rt::LexerTable::scan_among(&__LEXER, __input, __start, #takeable))
                }
            };
            body = quote!('__code: { #body } match #by_table { #cases _ => #none });
        }
        let text = self.text();
        let inline = (graph.nodes.len() <= MAX_INLINED_NODES).then(inline_when_optimised);
        quote! {
            #inline
            fn #name(__input: &#text, __start: __rt::Offset) -> ::core::option::Option<__rt::Offset> {
                let __bytes = __rt::Text::bytes(__input);
                let mut __at = __start;
                #body
            }
        }
    }

    /// The end of a lexeme whose pattern ends at `__at`, as an `Option`.
    fn end_of(&self, lexeme: LexemeId) -> TokenStream {
        let hook = hook_name(lexeme);
        match self.lexer.lexemes[lexeme].has_hook {
            true => quote!(__rt::run_hook(#hook, __input, __start, __at)),
            false => quote!(::core::option::Option::Some(__at)),
        }
    }

    /// A [`skip_function`], and those that it calls.
    fn skip(&self, site: Option<SiteId>, named: Named, takeable: TerminalSet) -> TokenStream {
        let name = skip_function(site);
        let [skip_blanks, skip_others, match_skip] =
            ["blanks", "others", "one"].map(|part| format_ident!("{name}_{part}"));
        let reduced = &named.scanner.reduced;
        let is_skip = |label| self.lexer.is_skip(label);
        let blanks = graph::blanks(self.lexer, reduced);
        let others = self.lexer.first_bytes_in(reduced, &is_skip) & !blanks;
        let mut body = runs::blanks(blanks, &quote!(__at = #skip_blanks(__bytes, __at);));
        let run = runs::run(blanks);
        let mut items = quote! {
            #[inline(never)]
            fn #skip_blanks(__bytes: &[::core::primitive::u8], mut __at: __rt::Offset) -> __rt::Offset {
                #run
                __at
            }
        };
        let text = self.text();
        if !others.is_empty() {
            let wanted = Wanted { named, takeable, is_wanted: &is_skip };
            items.extend(self.matcher(&match_skip, reduced, &wanted));
            let cold = (others & !ByteSet::HIGH).is_empty().then(|| quote!(#[cold]));
            items.extend(quote! {
                #cold
                #[inline(never)]
                fn #skip_others(__input: &#text, mut __at: __rt::Offset) -> __rt::Offset {
                    let __bytes = __rt::Text::bytes(__input);
                    while let ::core::option::Option::Some(__end) = #match_skip(__input, __at) {
                        __at = __end;
                        #body
                    }
                    __at
                }
            });
            let others = byte_pattern(others);
            body.extend(quote! {
                if let #others = __rt::peek(__bytes, __at) { return #skip_others(__input, __at); }
            });
        }
        let inline = inline_when_optimised();
        quote! {
            #items
            #inline
            fn #name(__input: &#text, mut __at: __rt::Offset) -> __rt::Offset {
                let __bytes = __rt::Text::bytes(__input);
                #body
                __at
            }
        }
    }
}
