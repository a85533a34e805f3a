//! `recoverable!(error)` and `recoverable!(error, span)` in an action, which become
//! `Failure::recoverable(__failure, (error, span,), span!())`.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

use super::actions::is_mark;
use crate::quote;
use crate::syntax::with_stream;

/// Rewrites each call in `expression`, and says whether there was one.
pub fn rewrite(expression: &mut syn::Expr) -> bool {
    let Some(tokens) = rewritten(expression.to_token_stream()) else { return false };
    *expression = syn::parse2(tokens.clone()).unwrap_or(syn::Expr::Verbatim(tokens));
    true
}

/// `None` if there is no call. One at the end of a path is of the user's own macro.
fn rewritten(tokens: TokenStream) -> Option<TokenStream> {
    let trees = Vec::from_iter(tokens);
    let mut output = TokenStream::new();
    let mut has_call = false;
    let mut at = 0;
    while at < trees.len() {
        let is_in_path = matches!(&trees[..at], [.., a, b] if is_mark(a, ':') && is_mark(b, ':'));
        match &trees[at..] {
            [TokenTree::Ident(name), bang, TokenTree::Group(group), ..]
                if name == "recoverable" && is_mark(bang, '!') && !is_in_path =>
            {
                let arguments = rewritten(group.stream()).unwrap_or_else(|| group.stream());
                let last = arguments.clone().into_iter().last();
                let comma = last.filter(|last| !is_mark(last, ',')).map(|_| quote!(,));
                output.extend(quote!({
                    let __arguments = (#arguments #comma);
                    __rt::Failure::recoverable(__failure, __arguments, span!())
                }));
                has_call = true;
                at += 2;
            }
            [TokenTree::Group(group), ..] => match rewritten(group.stream()) {
                Some(inner) => {
                    with_stream(group, inner).to_tokens(&mut output);
                    has_call = true;
                }
                None => group.to_tokens(&mut output),
            },
            rest => rest[0].to_tokens(&mut output),
        }
        at += 1;
    }
    has_call.then_some(output)
}
