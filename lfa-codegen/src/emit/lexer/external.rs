//! The kinds of someone else's tokens.
//!
//! ```text
//! fn __classify(token: &Token) -> u16 {
//!     match *token { Token::Name(text) if return 2 => 1, _ => 1 }
//! }
//! ```

use proc_macro2::TokenStream;

use crate::emit::hygiene;
use crate::emit::names::kind;
use crate::ir::{ExternTokens, Module, invalid_terminal};
use crate::quote;

pub fn classifier(module: &Module, ExternTokens { ty, patterns }: &ExternTokens) -> TokenStream {
    let (generics, _, where_clause) = module.header.generics.split_for_impl();
    let invalid = kind(invalid_terminal());
    // The patterns are written for a token by value. Bindings move only once the guard has passed,
    // so leaving from the guard lets them match behind a reference.
    let mut cases = TokenStream::new();
    for (terminal, pattern) in patterns {
        let kind = kind(*terminal);
        let (pattern, uses) = hygiene::read_only(pattern);
        cases.extend(quote!(#pattern if ({ #uses true }) && return #kind => #invalid,));
    }
    quote! {
        fn __classify #generics(__token: &#ty) -> ::core::primitive::u16 #where_clause {
            match *__token { #cases _ => #invalid }
        }
    }
}
