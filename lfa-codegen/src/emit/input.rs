//! The one seam between a parser and its input: it opens the input, peeks at it, and takes a token.
//!
//! Every engine holds its input in `__tokens`, and gets the code for it from here. For a `NUM`:
//!
//! | Reading | Peek | Take | Move on |
//! | --- | --- | --- | --- |
//! | By tokens | `kind(tokens)` | `if kind(tokens) != NUM { … }` | `advance(tokens)` |
//! | By sites | The same | The same | `take(tokens); __routine2(tokens, &__SITES[5])` |
//! | Led | The same | The same | `advance(tokens)` |
//! | Fused | `first_byte(tokens)` | `__match_NUM(input, at)?` | `at = __skip0(input, end)` |
//!
//! What replays a parse that has already been made needs only a [`replayed_type`].

use proc_macro2::TokenStream;
use quote::ToTokens;

use lfa_analysis::lexer::Lexer;
use lfa_analysis::scanning::{NO_BYTE, PlanPlace, Reading, SiteId};
use lfa_theory::Id;
use lfa_theory::grammar::{TerminalId, TerminalSet};

use super::lexer::fused::{self, match_function, skip_function};
use super::lexer::routines;
use super::names::{kind, number_pattern};
use crate::ir::{Lexicon, Module};
use crate::quote;

pub struct Input<'a> {
    pub module: &'a Module,
    pub lexer: &'a Lexer,
    pub reading: &'a Reading,
}

/// Says which site scans the next look-ahead, if tokens are contextual.
#[derive(Clone, Copy)]
pub enum Next {
    /// That of a place in recursive descent.
    At(PlanPlace),
    /// That of a table engine's `__state`.
    ByState,
}

/// The type of what a replay takes the values of tokens from: the text, or the `extern` stream.
pub fn replayed_type(module: &Module) -> TokenStream {
    match &module.lexicon {
        Lexicon::Patterns(_) => module.header.text_type(),
        Lexicon::Extern(tokens) => {
            let token = &tokens.ty;
            let error = module.header.action_error_type();
            quote!(__rt::Extern<'_, #token, #error>)
        }
    }
}

impl Input<'_> {
    pub fn is_fused(&self) -> bool {
        self.reading.fusion.is_some()
    }

    pub fn is_led(&self) -> bool {
        self.reading.is_led
    }

    fn has_sites(&self) -> bool {
        self.lexer.asks_parser() && !self.is_led()
    }

    /// The functions that this way of reading needs, beside those of the lexer.
    pub fn items(&self) -> TokenStream {
        let sites = &self.reading.sites;
        match &self.reading.fusion {
            Some(fusion) => fused::emit(self.module, self.lexer, fusion, sites),
            None if self.has_sites() => routines::emit(self.module, self.lexer, sites),
            None => TokenStream::new(),
        }
    }

    /// The type of `*__tokens`.
    pub fn ty(&self) -> TokenStream {
        let lifetime = &self.module.header.input_lifetime;
        match self.module.lexicon {
            Lexicon::Extern(_) => replayed_type(self.module),
            _ if self.is_fused() => {
                quote!(__rt::Cursor<#lifetime, <__Patterns as __rt::Patterns>::Text>)
            }
            _ if self.is_led() => quote!(__rt::Led<#lifetime, __Patterns>),
            _ => quote!(__Lexer<#lifetime>),
        }
    }

    /// The statements that make `__tokens` stand on the first token of an `entry`. They read
    /// `__input`, or else the stream of `extern` tokens that is already called `__tokens`, and that
    /// a table engine has already borrowed.
    pub fn open(&self, entry: &dyn ToTokens, next: Next) -> TokenStream {
        match self.module.lexicon {
            Lexicon::Extern(_) if matches!(next, Next::ByState) => TokenStream::new(),
            Lexicon::Extern(_) => quote!(let __tokens = &mut __tokens;),
            _ if self.is_fused() => {
                let skip = skip_function(self.site(next));
                let first = quote!(#skip(__input, <__Patterns as __rt::Patterns>::first(__input)));
                quote!(let __tokens = &mut __rt::Cursor::new(__input, #first);)
            }
            _ if self.is_led() => {
                quote!(let __tokens = &mut __rt::Led::<__Patterns>::new(__input, &__TABLES, #entry);)
            }
            _ if self.has_sites() => {
                let scan = self.scan(next);
                quote!(let __tokens = &mut __Lexer::unscanned(__input, &__TABLES, #entry); #scan)
            }
            _ => quote!(let __tokens = &mut __Lexer::new(__input);),
        }
    }

    /// The look-ahead, for a [`Input::pattern`] to match.
    pub fn peek(&self) -> TokenStream {
        match self.is_fused() {
            true => quote!(__rt::Cursor::first_byte(__tokens)),
            false => quote!(__rt::Tokens::kind(__tokens)),
        }
    }

    /// The pattern that the look-ahead matches where one of `terminals` may be next.
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let Some(fusion) = &self.reading.fusion else {
            return number_pattern(terminals.iter().map(Id::index));
        };
        let bytes = fusion.columns(terminals);
        // Only `error` has no first byte, and no input has that token.
        number_pattern(if bytes.is_empty() { vec![NO_BYTE + 1] } else { bytes })
    }

    /// The statement that scans a postponed look-ahead, if one can come to this place.
    pub fn rescan(&self, place: PlanPlace) -> Option<TokenStream> {
        let scan = routines::scan(&self.reading.sites, self.reading.plan_sites.rescan(place)?);
        Some(quote!(if __rt::Tokens::kind(__tokens) == __rt::POSTPONED { #scan }))
    }

    /// The statement that makes sure of a `terminal`, or returns `None`. `is_known` says that a
    /// decision has just seen that token. Fused, it puts the token's end in the place `end`.
    pub fn expect(&self, terminal: TerminalId, is_known: bool, end: &TokenStream) -> TokenStream {
        if !self.is_fused() {
            let kind = kind(terminal);
            return match is_known {
                true => TokenStream::new(),
                false => {
                    quote!(if __rt::Tokens::kind(__tokens) != #kind { return __rt::refuse(); })
                }
            };
        }
        let matcher = match_function(terminal);
        quote! {
            #end = match #matcher(__tokens.input, __tokens.at) {
                ::core::option::Option::Some(__end) => __end,
                ::core::option::Option::None => return __rt::refuse(),
            };
        }
    }

    /// The span of the token that has been made sure of. `end` is as in [`Input::expect`].
    pub fn span(&self, end: &TokenStream) -> TokenStream {
        match self.is_fused() {
            true => quote!((__tokens.at, #end)),
            false => quote!((__rt::Tokens::start(__tokens), __rt::Tokens::end(__tokens))),
        }
    }

    /// The statements that move on from that token. Fused, they leave `previous_end` as it is.
    pub fn advance(&self, end: &TokenStream, next: Next) -> TokenStream {
        if self.is_fused() {
            let skip = skip_function(self.site(next));
            quote!(__tokens.at = #skip(__tokens.input, #end);)
        } else if self.is_led() {
            quote!(__rt::Tokens::advance(__tokens);)
        } else if self.has_sites() {
            let scan = self.scan(next);
            quote!(__Lexer::take(__tokens); #scan)
        } else if let (Next::ByState, Lexicon::Patterns(_)) = (next, &self.module.lexicon) {
            quote!(__Lexer::advance_in_line(__tokens);)
        } else {
            quote!(__rt::Tokens::advance(__tokens);)
        }
    }

    /// Where the look-ahead starts.
    pub fn start(&self) -> TokenStream {
        if self.is_fused() { quote!(__tokens.at) } else { quote!(__rt::Tokens::start(__tokens)) }
    }

    /// Where the last token that the parser has moved on from ends.
    pub fn previous_end(&self) -> TokenStream {
        match self.is_fused() {
            true => quote!(__tokens.previous_end),
            false => quote!(__rt::Tokens::previous_end(__tokens)),
        }
    }

    /// The same, between [`Input::expect`] and [`Input::advance`], counting that token.
    pub fn end_once_taken(&self, end: &TokenStream) -> TokenStream {
        match self.module.lexicon {
            Lexicon::Extern(_) => quote!(__rt::Tokens::end(__tokens)),
            _ if self.is_fused() => end.clone(),
            _ if self.is_led() => quote!(__rt::Led::end_once_taken(__tokens)),
            _ => quote!(__Lexer::end_once_taken(__tokens)),
        }
    }

    /// The whole text. There is none with `extern` tokens, and nothing asks for it.
    pub fn text(&self) -> TokenStream {
        quote!(__tokens.input)
    }

    fn site(&self, next: Next) -> Option<SiteId> {
        match next {
            Next::At(place) => self.reading.plan_sites.scan(place),
            Next::ByState => None,
        }
    }

    fn scan(&self, next: Next) -> TokenStream {
        match self.site(next) {
            Some(site) => routines::scan(&self.reading.sites, site),
            None => routines::scan_by_state(&self.reading.sites, &self.reading.state_sites),
        }
    }
}
