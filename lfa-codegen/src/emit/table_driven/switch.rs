//! A `match` on a number, with as many cases as a grammar has productions.
//!
//! rustc's time grows faster than the size of a function, and unoptimised, the frame grows with every
//! case. So many cases go into closures, each of which has some of them.
//!
//! ```text
//! match __move { 1..=64 => __rt::apart(|| Some(match __move { 1 => …, 2 => … }))?, 65..=128 => … }
//! ```

use lfa_theory::light::{Gather, HashMap, Order};
use proc_macro2::TokenStream;

use crate::emit::names::number_pattern;
use crate::quote;
use crate::strategy::Effect;

/// The most cases that stand in the function itself.
const MAX_CASES: usize = 320;

/// How many cases a closure has.
const CASES_PER_PART: usize = 64;

/// The code for one number.
pub struct Case {
    pub number: usize,
    /// Cases that are alike in this share the code of the first.
    pub effect: Effect,
    pub code: TokenStream,
}

/// `cases` are in increasing order. They and `otherwise` may leave the function only by returning
/// `None`. A number with no code goes to `otherwise`.
pub fn switch(number: &TokenStream, cases: Vec<Case>, otherwise: &TokenStream) -> TokenStream {
    let mut arms = Vec::new();
    let mut by_effect = HashMap::new();
    for Case { number, effect, code } in cases {
        if code.is_empty() {
            continue;
        }
        let index = *by_effect.entry(effect).or_insert(arms.len());
        if index == arms.len() {
            arms.push((Vec::new(), code));
        }
        arms[index].0.push(number);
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
