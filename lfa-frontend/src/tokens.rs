//! `collect` for token streams, in a form that is quick to compile: see [`lfa_theory::light`].

use proc_macro2::TokenStream;
use quote::ToTokens;

pub trait GatherTokens: Iterator<Item: ToTokens> + Sized {
    /// The tokens of all the items, one after another.
    fn gather_tokens(self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for item in self {
            item.to_tokens(&mut tokens);
        }
        tokens
    }
}

impl<I: Iterator<Item: ToTokens>> GatherTokens for I {}
