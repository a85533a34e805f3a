//! Keeps the meaning of the Rust that `macro_rules!` puts into a grammar.
//!
//! A fragment such as `$factor:expr` arrives in a group with no delimiters. rustc ignores such a
//! group in what a procedural macro gives back, so `n * $factor` would be `n * 1 + 1`. Each fragment
//! therefore gets real brackets wherever the tokens around it could take it apart, and is otherwise
//! written in place. This goes by tokens, so that it holds inside the calls of other macros too.

use lfa_theory::light::Gather;
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::{Expr, Pat, Type};

use super::with_stream;
use crate::tokens::GatherTokens;

/// What some tokens stand inside.
#[derive(Clone, Copy)]
struct Around {
    /// Parentheses or square brackets, where commas separate whole expressions.
    is_list: bool,
    /// The brackets of a macro's call.
    is_macro_input: bool,
}

impl Around {
    const NOTHING: Self = Self { is_list: false, is_macro_input: false };
}

/// For each of `trees`, the tokens that mean the same with no help from undelimited groups.
pub fn grouped(trees: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    regroup(trees, Around::NOTHING, &mut 0)
}

/// The same anywhere. It adds the fragments that it meets to `count`.
fn regroup(trees: &[TokenTree], around: Around, count: &mut usize) -> Vec<Vec<TokenTree>> {
    let mut output: Vec<Vec<TokenTree>> = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let neighbours = Neighbours { before: &trees[..at], after: &trees[at + 1..] };
        let tokens = match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                if let Some(previous) = output.last_mut() {
                    separate(previous);
                }
                *count += 1;
                fragment(group, neighbours, around)
            }
            TokenTree::Group(_)
                if neighbours.follows_macro_name()
                    && is_word(trees.get(at - 2), &["stringify"]) =>
            {
                vec![tree.clone()]
            }
            TokenTree::Group(group) => {
                let around = Around {
                    is_list: group.delimiter() != Delimiter::Brace,
                    is_macro_input: around.is_macro_input || neighbours.follows_macro_name(),
                };
                let before = *count;
                let inner = contents(group, around, count);
                if *count == before {
                    vec![tree.clone()]
                } else {
                    vec![with_stream(group, inner.into_iter().gather_tokens())]
                }
            }
            _ => vec![tree.clone()],
        };
        output.push(tokens);
    }
    output
}

fn contents(group: &Group, around: Around, count: &mut usize) -> Vec<TokenTree> {
    let trees: Vec<_> = group.stream().into_iter().gather();
    let mut tokens = Vec::new();
    for mut part in regroup(&trees, around, count) {
        tokens.append(&mut part);
    }
    tokens
}

fn fragment(group: &Group, neighbours: Neighbours, around: Around) -> Vec<TokenTree> {
    let mut tokens = contents(group, Around::NOTHING, &mut 0);
    let stream = tokens.iter().gather_tokens();
    if let Some(delimiter) = brackets(&stream, neighbours, around) {
        let mut bracketed = Group::new(delimiter, stream);
        // No lint calls the brackets unused if they are the macro's own.
        bracketed.set_span(Span::call_site().located_at(group.span()));
        return vec![bracketed.into()];
    }
    let is_constructor =
        neighbours.is_called() || is_group(neighbours.after.first(), Delimiter::Brace);
    if let Some(path) = with_turbofish(stream).filter(|_| is_constructor) {
        tokens = path.into_iter().gather();
    }
    // A statement comes without its `;`, and needs none.
    let is_ended = is_mark(tokens.last(), ";") || is_mark(neighbours.after.first(), ";");
    if is_word(tokens.first(), &["let"]) && !is_ended && !around.is_list {
        tokens.push(Punct::new(';', Spacing::Alone).into());
    }
    separate(&mut tokens);
    tokens
}

/// The brackets that `fragment` needs among its neighbours, if any.
fn brackets(fragment: &TokenStream, neighbours: Neighbours, around: Around) -> Option<Delimiter> {
    let is_whole = around.is_list && neighbours.are_commas();
    let is_needed = match syn::parse2::<Expr>(fragment.clone()) {
        // The other macro may put its argument beside operators of its own.
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_)) if around.is_macro_input => true,
        _ if is_whole => false,
        Ok(Expr::Path(_)) => neighbours.is_cast_before_less_than(),
        Ok(Expr::Field(_)) => neighbours.is_called(),
        Ok(Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_)) => neighbours.has_postfix(),
        // A negative number is one literal to syn.
        Ok(Expr::Lit(_)) => fragment.to_string().starts_with('-') && neighbours.has_postfix(),
        Ok(Expr::Struct(_)) => neighbours.may_be_in_condition(),
        Ok(
            Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Range(_)
            | Expr::Assign(_)
            | Expr::Closure(_)
            | Expr::Return(_)
            | Expr::Break(_),
        ) => true,
        Ok(expression) if super::rust::is_block_like(&expression) => neighbours.has_operator(),
        // `S { a }.f()` has a struct at its start.
        Ok(_) => neighbours.may_be_in_condition() && has_braces(fragment),
        Err(_) => match syn::parse2::<Type>(fragment.clone()) {
            Ok(Type::TraitObject(_) | Type::ImplTrait(_)) => neighbours.is_pointed_to(),
            Ok(_) => false,
            Err(_) => {
                let pattern = Pat::parse_multi_with_leading_vert.parse2(fragment.clone());
                match pattern {
                    Ok(Pat::Or(_) | Pat::Range(_)) => true,
                    // `&mut x` and `x @ 1..=9 | 0` would mean something else.
                    Ok(Pat::Ident(_)) => neighbours.is_pointed_to(),
                    _ => false,
                }
            }
        },
    };
    let is_constant = is_needed && neighbours.is_generic_argument();
    is_needed.then_some(if is_constant { Delimiter::Brace } else { Delimiter::Parenthesis })
}

/// `Vec<u8>` as `Vec::<u8>`, which is a path in an expression too.
fn with_turbofish(fragment: TokenStream) -> Option<TokenStream> {
    let mut path: syn::Path = syn::parse2(fragment).ok()?;
    for segment in &mut path.segments {
        if let syn::PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token = Some(syn::Token![::](arguments.lt_token.span));
        }
    }
    Some(path.into_token_stream())
}

fn has_braces(fragment: &TokenStream) -> bool {
    fragment.clone().into_iter().any(|tree| is_group(Some(&tree), Delimiter::Brace))
}

/// Keeps the last of `tokens` from joining with the next into one operator.
fn separate(tokens: &mut [TokenTree]) {
    if let Some(TokenTree::Punct(last)) = tokens.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
}

/// The tokens on each side of a fragment, within the same brackets.
#[derive(Clone, Copy)]
struct Neighbours<'a> {
    before: &'a [TokenTree],
    after: &'a [TokenTree],
}

impl Neighbours<'_> {
    fn are_commas(self) -> bool {
        (self.before.is_empty() || is_mark(self.before.last(), ","))
            && (self.after.is_empty() || is_mark(self.after.first(), ","))
    }

    fn follows_macro_name(self) -> bool {
        let [.., name, bang] = self.before else { return false };
        is_mark(Some(bang), "!")
            && matches!(name, TokenTree::Ident(_))
            && !is_word(Some(name), &["if", "while", "match", "return"])
    }

    fn is_called(self) -> bool {
        is_group(self.after.first(), Delimiter::Parenthesis)
    }

    /// Whether a field, a method, a call, an index or a `?` follows. A range's `..` is none.
    fn has_postfix(self) -> bool {
        let next = self.after.first();
        is_mark(next, ".") && !is_mark(self.after.get(1), ".")
            || is_mark(next, "?")
            || self.is_called()
            || is_group(next, Delimiter::Bracket)
    }

    /// Whether an operator follows. At the start of a statement, a block would end before it.
    fn has_operator(self) -> bool {
        let next = self.after.first();
        is_mark(next, ".?+-*/%^&|<>=") || is_word(next, &["as"])
    }

    /// Whether an `if` or the like comes before, with no block since.
    fn may_be_in_condition(self) -> bool {
        for tree in self.before.iter().rev().map(Some) {
            if is_group(tree, Delimiter::Brace) || is_mark(tree, ";") {
                break;
            }
            if is_word(tree, &["if", "while", "match", "in"]) {
                return true;
            }
        }
        false
    }

    /// Whether `&`, `&'a`, `&mut` or `*const` comes before.
    fn is_pointed_to(self) -> bool {
        let previous = self.before.last();
        is_mark(previous, "&")
            || is_word(previous, &["mut", "const"])
            || matches!(self.before, [.., quote, _] if is_mark(Some(quote), "'"))
    }

    /// `x as $type < y`, where the `<` would open the type's arguments.
    fn is_cast_before_less_than(self) -> bool {
        is_word(self.before.last(), &["as"]) && is_mark(self.after.first(), "<")
    }

    /// Whether this may be the first or the last of a type's arguments. If those are comparisons
    /// instead, braces do as well as parentheses.
    fn is_generic_argument(self) -> bool {
        let previous = self.before.last();
        let next = self.after.first();
        is_mark(previous, "<") && is_mark(next, ",>")
            || is_mark(previous, ",") && is_mark(next, ">")
    }
}

/// Whether `tree` is any one of `marks`.
fn is_mark(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

fn is_group(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(tree, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}
