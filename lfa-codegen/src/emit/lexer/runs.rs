//! The code that moves `__at` past a run of bytes of one set.

use proc_macro2::TokenStream;

use crate::emit::names::number;
use crate::quote;
use lfa_analysis::lexer::ByteSet;

/// A set with more ranges than this, and whose complement has too, is scanned a byte at a time.
const MAX_VECTOR_RANGES: usize = 8;

/// A range no wider than this is taken for digits, whose runs are short.
const MAX_DIGITS: usize = 16;

/// The self-loop of a state.
pub fn run(set: ByteSet) -> TokenStream {
    if set.is_empty() {
        return TokenStream::new();
    }
    let (inside, outside) = (set.ranges(), (!set).ranges());
    let cost = |ranges: &[(u8, u8)]| -> usize {
        ranges.iter().map(|(first, last)| if first == last { 2 } else { 3 }).sum()
    };
    let (function, ranges) = match cost(&inside) <= cost(&outside) {
        true if inside.len() == 1 && set.len() <= MAX_DIGITS => (quote!(skip_few), inside),
        true => (quote!(skip_while), inside),
        false => (quote!(skip_until), outside),
    };
    if ranges.len() > MAX_VECTOR_RANGES {
        let pattern = super::byte_pattern(set);
        return quote!(while let #pattern = __rt::peek(__bytes, __at) { __at += 1; });
    }
    let ranges = ranges.into_iter().map(|(first, last)| {
        let (first, last) = (number(first.into()), number(last.into()));
        quote!((#first, #last))
    });
    quote!(__at = __rt::#function(__bytes, __at, &[#(#ranges),*]);)
}

/// The blanks between tokens. Most often there are none, or one, or a line's end and indentation.
/// `rest` moves past any others.
pub fn blanks(set: ByteSet, rest: &TokenStream) -> TokenStream {
    if set.is_empty() {
        return TokenStream::new();
    }
    let is_blank = match set.as_bits() {
        Some(members) => quote!(__rt::is_among::<#members>(__bytes, __at)),
        None => {
            let pattern = super::byte_pattern(set);
            quote!(let #pattern = __rt::peek(__bytes, __at))
        }
    };
    quote! {
        if #is_blank {
            __at += 1;
            if #is_blank {
                __at = __rt::skip_copies(__bytes, __at);
                if #is_blank { #rest }
            }
        }
    }
}
