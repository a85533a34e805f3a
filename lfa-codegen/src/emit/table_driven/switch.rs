//! A `match` on a number, with as many cases as a grammar has productions.
//!
//! rustc's time grows faster than the size of a function, and unoptimised, the frame grows with every
//! case. So many cases go into closures, each of which has some of them.

use lfa_theory::light::{Gather, HashMap, Order};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::names::number_pattern;

/// The most cases that stand in the function itself.
const MAX_CASES: usize = 320;

/// How many cases a closure has.
const CASES_PER_PART: usize = 64;

/// `cases` are in increasing order. They and `otherwise` may leave the function only by returning
/// `None`. Numbers with the same code share an arm, and those with none go to `otherwise`.
pub fn switch(
    number: &TokenStream,
    cases: impl Iterator<Item = (usize, TokenStream)>,
    otherwise: &TokenStream,
) -> TokenStream {
    let (mut arms, mut by_spelling) = (Vec::new(), HashMap::new());
    for (key, code) in cases.filter(|(_, code)| !code.is_empty()) {
        let index = *by_spelling.entry(code.to_string()).or_insert_with(|| {
            arms.push((Vec::new(), code));
            arms.len() - 1
        });
        arms[index].0.push(key);
    }
    let whole = |arms: &[(Vec<usize>, TokenStream)]| {
        let patterns = arms.iter().map(|(keys, _)| number_pattern(keys.iter().copied()));
        let code = arms.iter().map(|(_, code)| code);
        quote!(match #number { #(#patterns => { #code })* _ => { #otherwise } })
    };
    if arms.len() <= MAX_CASES {
        return whole(&arms);
    }
    let parts = arms.chunks(CASES_PER_PART).map(|arms| {
        let mut keys = arms.iter().flat_map(|(keys, _)| keys).copied().gather::<Vec<_>>();
        keys.order();
        let part = whole(arms);
        (keys, quote!(__rt::apart(|| ::core::option::Option::Some(#part))?))
    });
    whole(&Vec::from_iter(parts))
}
