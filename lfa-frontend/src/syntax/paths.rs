//! Keeps `super::` meaning the code around the macro.
//!
//! The user's code ends up in a hidden module inside the one that they named.

use lfa_theory::light::Gather;
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::quote_spanned;
use crate::tokens::GatherTokens;

/// Doubles the `super::` at the start of each path.
pub fn deepen_super(tokens: TokenStream) -> TokenStream {
    deepened(tokens.clone()).unwrap_or(tokens)
}

/// `None` if nothing changes: a group that is built again loses the spans of its brackets.
fn deepened(tokens: TokenStream) -> Option<TokenStream> {
    let trees: Vec<_> = tokens.into_iter().gather();
    let is_colon = |at| matches!(trees.get(at), Some(TokenTree::Punct(p)) if p.as_char() == ':');
    let is_pub = |at| matches!(trees.get(at), Some(TokenTree::Ident(word)) if word == "pub");
    let (mut output, mut changed) = (Vec::with_capacity(trees.len()), false);
    for (at, tree) in trees.iter().enumerate() {
        let (before, two_before) = (at.wrapping_sub(1), at.wrapping_sub(2));
        let starts_path =
            is_colon(at + 1) && is_colon(at + 2) && !(is_colon(before) && is_colon(two_before));
        match tree {
            TokenTree::Ident(word) if word == "super" && starts_path => {
                output.extend(quote_spanned!(word.span()=> super::));
                changed = true;
            }
            TokenTree::Group(group) if !is_pub(before) => {
                if let Some(inner) = deepened(group.stream()) {
                    output.push(with_stream(group, inner));
                    changed = true;
                    continue;
                }
            }
            _ => {}
        }
        output.push(tree.clone());
    }
    changed.then(|| output.into_iter().gather_tokens())
}

/// `group` with other tokens inside.
pub fn with_stream(group: &Group, stream: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), stream);
    rebuilt.set_span(group.span());
    rebuilt.into()
}
