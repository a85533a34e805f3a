//! How descent reads its input: a token at a time, or with the lexer fused into it.
//!
//! If the first byte of the look-ahead settles every decision, no token is made ahead of time. The
//! parser branches on that byte, and then runs the matcher of the one token that it wants, which
//! fails unless the whole lexer would have cut that token there.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use lfa_theory::Id;
use lfa_theory::grammar::{TerminalId, TerminalSet};

use crate::emit::actions::{Site, token_value};
use crate::emit::lexer::{emit_fused, match_function};
use crate::emit::names::{kind, number_pattern};
use crate::emit::needs::Needs;
use crate::ir::{Lexicon, Module};
use crate::lexer::Lexer;
use lfa_analysis::ll::{Context, Node, Plan};

/// What a fused reader's `kind()` gives at the end of the input, in place of a byte.
const NO_BYTE: u16 = 256;

pub enum Reader<'a> {
    Tokens,
    Fused(&'a Lexer),
}

impl<'a> Reader<'a> {
    pub fn new(plan: &Plan, lexer: &'a Lexer) -> Self {
        let settled = |node: &Node| first_byte_settles(node, &plan.contexts[node.rule], lexer);
        if lexer.can_fuse() && plan.nodes.iter().filter(|node| node.decides()).all(settled) {
            Self::Fused(lexer)
        } else {
            Self::Tokens
        }
    }

    /// The type of `*__tokens`.
    pub fn ty(&self, module: &Module) -> TokenStream {
        let lifetime = &module.header.input_lifetime;
        match self {
            Self::Tokens => module.tokens_type(),
            Self::Fused(_) => quote!(__Cursor<#lifetime>),
        }
    }

    /// The place that `__tokens` borrows, in an entry function.
    pub fn open(&self, module: &Module) -> TokenStream {
        match (self, &module.lexicon) {
            (Self::Fused(_), _) => quote!(__Cursor::new(__input)),
            (Self::Tokens, Lexicon::Patterns(_)) => quote!(__Lexer::new(__input)),
            (Self::Tokens, Lexicon::Extern(_)) => quote!(__tokens),
        }
    }

    /// The look-ahead, for a [`Reader::pattern`] to match.
    pub fn kind(&self) -> TokenStream {
        match self {
            Self::Tokens => quote!(__rt::Tokens::kind(__tokens)),
            Self::Fused(_) => quote!(__Cursor::kind(__tokens)),
        }
    }

    /// Where the look-ahead starts.
    pub fn start(&self) -> TokenStream {
        match self {
            Self::Tokens => quote!(__rt::Tokens::start(__tokens)),
            Self::Fused(_) => quote!(__tokens.at),
        }
    }

    /// Where the last token taken ends.
    pub fn previous_end(&self) -> TokenStream {
        match self {
            Self::Tokens => quote!(__rt::Tokens::previous_end(__tokens)),
            Self::Fused(_) => quote!(__tokens.previous_end),
        }
    }

    /// The whole input.
    pub fn source(&self) -> TokenStream {
        match self {
            Self::Tokens => quote!(__Lexer::input(__tokens)),
            Self::Fused(_) => quote!(__tokens.input),
        }
    }

    /// The pattern that the look-ahead matches where one of `terminals` may be next.
    pub fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let Self::Fused(lexer) = self else {
            return number_pattern(terminals.iter().map(Id::index));
        };
        let mut bytes: Vec<_> =
            terminals.iter().flat_map(|terminal| first_bytes(lexer, terminal)).collect();
        bytes.sort_unstable();
        bytes.dedup();
        // Only `error` has no first byte, and no input has that token.
        number_pattern(if bytes.is_empty() { vec![usize::from(NO_BYTE) + 1] } else { bytes })
    }

    /// The statements that take a `terminal`, run its action, and bind `value` to its value.
    /// `is_known` says that a decision has just seen that token.
    pub fn take(
        &self,
        module: &Module,
        terminal: TerminalId,
        value: Option<&Ident>,
        is_known: bool,
    ) -> TokenStream {
        let fail = quote!({
            return __rt::refuse();
        });
        let (check, end, advance) = match self {
            Self::Tokens => {
                let kind = kind(terminal);
                let check =
                    (!is_known).then(|| quote!(if __rt::Tokens::kind(__tokens) != #kind #fail));
                (
                    check,
                    quote!(__rt::Tokens::end(__tokens)),
                    quote!(__rt::Tokens::advance(__tokens);),
                )
            }
            Self::Fused(_) => {
                let matcher = match_function(terminal);
                let check = quote!(let ::core::option::Option::Some(__end) = #matcher(__tokens.input, __tokens.at) else #fail;);
                (Some(check), quote!(__end), quote!(__Cursor::advance(__tokens, __end);))
            }
        };
        let start = self.start();
        let site = Site { span: quote!((#start, #end)), source: self.source() };
        let computed = token_value(module, terminal, &site, &quote!(__rt::Extern::take(__tokens)?));
        let binding = match (value, computed) {
            (Some(value), Some(computed)) => quote!(let mut #value = #computed;),
            (None, Some(computed)) if module.tokens[terminal].action.is_some() => {
                quote!(let _ = #computed;)
            }
            _ => TokenStream::new(),
        };
        quote!(#check #binding #advance)
    }

    /// The items that a fused reader needs.
    pub fn items(&self, module: &Module, needs: &Needs) -> TokenStream {
        let Self::Fused(lexer) = self else { return TokenStream::new() };
        let (lifetime, text) = (&module.header.input_lifetime, module.header.text_type());
        let bytes = if module.header.bytes {
            quote!(self.input)
        } else {
            quote!(__rt::Text::bytes(self.input))
        };
        let remember_end = needs.any_span().then(|| quote!(self.previous_end = __end;));
        let (matchers, usize) = (emit_fused(module, lexer), quote!(::core::primitive::usize));
        quote! {
            #matchers
            struct __Cursor<#lifetime> { input: #text, at: #usize, previous_end: #usize, lengths: __rt::Lengths }
            impl<#lifetime> __Cursor<#lifetime> {
                #[inline]
                fn new(__input: #text) -> Self {
                    let __lengths = ::core::default::Default::default();
                    Self { input: __input, at: __first(__input), previous_end: 0, lengths: __lengths }
                }
                #[inline]
                fn kind(&self) -> ::core::primitive::u16 {
                    __rt::peek(#bytes, self.at) as ::core::primitive::u16
                }
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn advance(&mut self, __end: #usize) { #remember_end self.at = __skip(self.input, __end); }
            }
        }
    }
}

fn first_bytes(lexer: &Lexer, terminal: TerminalId) -> Vec<usize> {
    if terminal == TerminalId::END {
        return vec![usize::from(NO_BYTE)];
    }
    lexer.first_bytes_of_token(terminal).iter().map(usize::from).collect()
}

/// Whether the look-aheads of `node` that share a first byte are all treated alike.
fn first_byte_settles(node: &Node, contexts: &[Context], lexer: &Lexer) -> bool {
    let mut terminals = node.rejected.clone();
    node.arms.iter().for_each(|arm| _ = terminals.union_with(&arm.predict));
    let mut treatment_of_byte = vec![None; usize::from(NO_BYTE) + 1];
    terminals.iter().all(|terminal| {
        let treatment: Vec<_> =
            contexts.iter().map(|context| node.choose(terminal, context)).collect();
        let agrees = |byte: usize| {
            *treatment_of_byte[byte].get_or_insert_with(|| treatment.clone()) == treatment
        };
        first_bytes(lexer, terminal).into_iter().all(agrees)
    })
}
