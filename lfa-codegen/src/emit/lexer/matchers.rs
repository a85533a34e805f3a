//! A scanner as a function that finds the longest match.
//!
//! ```text
//! fn __longest(input, start, state, can_take) -> Match {
//!     let mut at = start;
//!     '__code: {
//!         match peek(bytes, at) {
//!             48..=57 => { at += 1; at = skip_few(bytes, at, &[(48, 57)]); return (NUM, at); }
//!             _ => {}
//!         }
//!         break '__code;
//!     }
//!     __by_table(input, start, 0)
//! }
//! ```

use proc_macro2::TokenStream;

use lfa_analysis::lexer::graph::{Exit, Graph};
use lfa_analysis::lexer::{ByteSet, LexemeId, Scanner};
use lfa_theory::Id;

use super::tables::keywords_name;
use super::{Emitter, byte_pattern, code};
use crate::emit::names::{inline_when_optimised, number};
use crate::quote;

/// A scanner, and the number that the constants of its keywords go by.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub scanner: &'a Scanner,
    pub tag: usize,
}

impl Emitter<'_> {
    /// The function that scans each mode with its scanner, or else with the table. If `first_bytes`
    /// are given, it postpones a text that starts with another.
    pub fn longest(
        &self,
        name: &TokenStream,
        scanners: &[Option<Named>],
        first_bytes: Option<ByteSet>,
    ) -> TokenStream {
        let postponed = quote!((__rt::POSTPONED, __start));
        let scan = || self.match_by_code(scanners, None);
        let body = match first_bytes {
            None => scan(),
            Some(bytes) if bytes.is_empty() => postponed,
            Some(bytes) => {
                let pattern = byte_pattern(bytes);
                let scan = scan();
                quote!(match __rt::peek(__rt::Text::bytes(__input), __start) { #pattern => { #scan } _ => #postponed })
            }
        };
        self.longest_function(name, &body)
    }

    /// `__longest`, which serves any place in the grammar. Only the table knows which contextual tokens
    /// compete, so it scans each text that starts as one does.
    pub fn longest_of_all(&self) -> TokenStream {
        let contextual = self.lexer.lexemes_of(&self.lexer.contextual);
        let is_everywhere = |id| !contextual.contains(id) && !self.lexer.is_skip(id);
        let needs_code = contextual.is_empty() || self.lexer.lexemes.ids().any(is_everywhere);
        let mut scanners = Vec::new();
        for mode in self.lexer.modes.ids() {
            scanners.push(needs_code.then(|| self.base(mode)));
        }
        let mut body = self.match_by_code(&scanners, None);
        let contested = self.first_bytes(&contextual);
        if needs_code && !contested.is_empty() {
            let is_contested = self.is_among(contested);
            let by_table = self.by_table();
            body = quote! {
                let __bytes = __rt::Text::bytes(__input);
                if #is_contested { return #by_table; }
                #body
            };
        }
        self.longest_function(&quote!(__longest), &body)
    }

    fn longest_function(&self, name: &TokenStream, body: &TokenStream) -> TokenStream {
        let text = self.text();
        let inline = inline_when_optimised();
        quote! {
            #inline
            fn #name(
                __input: &#text, __start: __rt::Offset, __state: &mut __State, __can_take: __rt::CanTake<'_>,
            ) -> __rt::Match {
                #body
            }
        }
    }

    /// `__longest_skip`, which gives the code and the end of a skip that wins over the tokens that
    /// aren't contextual. Where none does, it gives anything that is no skip's code.
    pub fn longest_skip(&self) -> TokenStream {
        let mut scanners = Vec::new();
        for mode in self.lexer.modes.ids() {
            scanners.push(Some(self.base(mode)));
        }
        let is_wanted = |label| label == LexemeId::DEFERRED || self.lexer.is_skip(label);
        let body = self.match_by_code(&scanners, Some(&is_wanted));
        let text = self.text();
        quote! {
            fn __longest_skip(__input: &#text, __start: __rt::Offset, __state: &mut __State) -> __rt::Match {
                let __can_take: __rt::CanTake<'_> = &mut |_| false;
                #body
            }
        }
    }

    /// The statements that give the match at `__start`, if it is a wanted one.
    fn match_by_code(
        &self,
        scanners: &[Option<Named>],
        is_wanted: Option<&dyn Fn(LexemeId) -> bool>,
    ) -> TokenStream {
        let by_table = self.by_table();
        if scanners.iter().all(Option::is_none) {
            return by_table;
        }
        let automata = self.by_mode(&|mode| {
            let Some(named) = scanners[mode.index()] else { return TokenStream::new() };
            let graph = match is_wanted {
                Some(is_wanted) => Graph::of_some(self.lexer, &named.scanner.reduced, is_wanted),
                None => Graph::of_all(self.lexer, &named.scanner.reduced),
            };
            let automaton = code::emit(&graph, mode.index(), &|exit| match exit {
                Exit::Accept(LexemeId::DEFERRED) | Exit::Table => quote!(break '__code;),
                Exit::Accept(lexeme) => {
                    let code = self.code_at(named, lexeme, &quote!(__at));
                    quote!(return (#code, __at);)
                }
                Exit::Reject => quote!(return (__rt::INVALID, __start);),
            });
            // The guard also keeps the table in reach of code that never leaves by itself.
            let guard = match named.scanner.backs_up_far() {
                true => quote!(if __rt::Memo::covers(&__state.1, __start) {
                    break '__code;
                }),
                false if is_wanted.is_some() => quote!(if false {
                    break '__code;
                }),
                false => TokenStream::new(),
            };
            quote!(#guard #automaton)
        });
        quote! {
            let __bytes = __rt::Text::bytes(__input);
            let mut __at = __start;
            '__code: { #automata }
            #by_table
        }
    }

    /// The code of the text from `__start` to `end`, which a reduced automaton takes for `lexeme`.
    pub fn code_at(&self, named: Named, lexeme: LexemeId, end: &TokenStream) -> TokenStream {
        let code = number(self.code(lexeme).into());
        if !named.has_keywords(lexeme) {
            return quote!(#code);
        }
        let keywords = keywords_name(named, lexeme);
        quote!(__rt::Keywords::kind(&#keywords, __bytes, __start, #end, #code))
    }
}

impl Named<'_> {
    pub fn has_keywords(self, lexeme: LexemeId) -> bool {
        self.scanner.keywords.iter().any(|keywords| keywords.identifier == lexeme)
    }
}
