//! Limits on nesting, checked before anything recurses over the user's tokens.
//!
//! syn recurses to parse, print, clone and drop, and not only on brackets: `- - - x`, `a + b + c`
//! and `Vec<Vec<T>>` are deep trees too. So each piece of Rust is given a depth from its tokens
//! alone, which is never less than that of its tree.

use lfa_theory::light::Gather;
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use super::{Parsed, with_stream};
use crate::codes::TOO_DEEP;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::tokens::GatherTokens;

/// The most brackets, or operators of a pattern or an element, that may be open at once.
pub const MAX_NESTING: usize = 64;

/// The greatest depth of a piece of Rust. A link of a chain, such as `+ x` or `.f()`, counts one.
pub const MAX_RUST_DEPTH: usize = 640;

/// What a bracket or a prefix adds to the depth: syn needs that much more stack to parse one.
const OPENER: usize = 8;

/// The same for a `<`.
const ANGLE: usize = 13;

/// Keywords that an expression, a type or a pattern follows.
const OPENING_KEYWORDS: [&str; 14] = [
    "become", "box", "break", "dyn", "fn", "for", "if", "impl", "in", "let", "match", "return",
    "while", "yield",
];

pub fn too_deep(span: proc_macro2::Span) -> Diagnostic {
    Diagnostic::error(TOO_DEEP, span, format!("this is nested more than {MAX_NESTING} deep"))
        .with_help("give the inner part a name: make it a rule, a fragment or a function")
}

/// Reports and empties each top-level group that nests too deeply.
pub fn without_deep_groups(input: TokenStream, diagnostics: &mut Diagnostics) -> TokenStream {
    let checked = input.into_iter().map(|tree| {
        let TokenTree::Group(group) = &tree else { return tree };
        if nests_within(group, MAX_NESTING) {
            return tree;
        }
        diagnostics.push(too_deep(group.span_open()));
        with_stream(group, TokenStream::new())
    });
    checked.gather_tokens()
}

fn nests_within(group: &Group, levels: usize) -> bool {
    levels > 0
        && group.stream().into_iter().all(|tree| match tree {
            TokenTree::Group(inner) => nests_within(&inner, levels - 1),
            _ => true,
        })
}

/// Fails if the syntax tree of `trees` may be too deep for syn.
pub fn check_rust_depth(trees: &[TokenTree]) -> Parsed<()> {
    if rust_depth(trees, false) <= MAX_RUST_DEPTH {
        return Ok(());
    }
    let message = "this Rust code nests or chains too many operations";
    Err(Diagnostic::error(TOO_DEEP, trees[0].span(), message)
        .with_help("split it with `let` or a type alias, or move it into a function"))
}

/// The tokens of one statement, list member or match arm, as far as they have been read.
#[derive(Default)]
struct Run {
    depth: usize,
    deepest_group: usize,
    /// `depth` at each `<` that may still be open. A comma inside goes back only that far.
    angles: Vec<usize>,
    /// The same for the `|` before a closure's parameters.
    bar: Option<usize>,
    /// Whether the last mark was an operator with a left operand.
    follows_infix: bool,
}

/// In a `use` item, each `::` nests.
fn rust_depth(trees: &[TokenTree], is_in_use: bool) -> usize {
    let (mut run, mut deepest, mut is_use) = (Run::default(), 0, is_in_use);
    for (at, tree) in trees.iter().enumerate() {
        let before = &trees[..at];
        match tree {
            TokenTree::Group(group) => {
                let inner = rust_depth(&group.stream().into_iter().gather::<Vec<_>>(), is_use);
                run.deepest_group = run.deepest_group.max(inner + OPENER);
                let is_method = at >= 2 && is_mark(before.get(at - 2), '.');
                run.depth += usize::from(group.delimiter() != Delimiter::Brace && !is_method);
            }
            TokenTree::Punct(punct) => {
                is_use &= is_in_use || punct.as_char() != ';';
                run.depth += usize::from(is_use && punct.as_char() == ':');
                run.mark(punct, before, trees.get(at + 1));
            }
            TokenTree::Ident(ident) => {
                is_use |= ident == "use";
                run.word(&ident.to_string(), before.last());
            }
            // `x.0.1` has one dot and a float.
            TokenTree::Literal(_) => run.depth += usize::from(is_mark(before.last(), '.')),
        }
        deepest = deepest.max(run.depth + run.deepest_group);
    }
    deepest
}

impl Run {
    fn mark(&mut self, punct: &Punct, before: &[TokenTree], next: Option<&TokenTree>) {
        let (mark, is_infix) = (punct.as_char(), ends_operand(before));
        let first_half = match before.last() {
            Some(TokenTree::Punct(first)) if first.spacing() == Spacing::Joint => first.as_char(),
            _ => ' ',
        };
        let follows_infix = std::mem::take(&mut self.follows_infix);
        match (first_half, mark) {
            (_, ';') | ('=', '>') => *self = Self::default(),
            (_, ',') => match self.angles.last().copied().max(self.bar) {
                Some(depth) => self.depth = depth,
                None => *self = Self::default(),
            },
            (_, ':' | '\'') => {}
            ('&', '&') | ('|', '|') | ('=' | '!', '=') if follows_infix => self.close_angles(),
            (_, '>') if first_half != '-' && !self.angles.is_empty() => _ = self.angles.pop(),
            (_, '<') => {
                self.depth += ANGLE;
                self.angles.push(self.depth);
            }
            (_, '|') if self.bar.is_some() => self.bar = None,
            (_, '|') if !is_infix => {
                self.depth += OPENER;
                self.bar = Some(self.depth);
            }
            (_, '=') if !is_mark(next, '=') => self.depth += OPENER,
            (_, '@' | '#') => self.depth += OPENER,
            _ => {
                self.depth += if is_infix { 1 } else { OPENER };
                self.follows_infix = is_infix;
            }
        }
    }

    /// No type has the token that was just read, so each open `<` was a comparison.
    fn close_angles(&mut self) {
        self.depth = self.depth.saturating_sub(self.angles.len() * (ANGLE - 1));
        self.angles.clear();
    }

    fn word(&mut self, word: &str, previous: Option<&TokenTree>) {
        let follows_block = matches!(previous, Some(TokenTree::Group(group))
            if group.delimiter() == Delimiter::Brace);
        if follows_block && !matches!(word, "else" | "as" | "in") {
            *self = Self::default();
        }
        if word == "else" {
            self.close_angles();
        }
        self.depth += match previous {
            Some(TokenTree::Ident(previous)) if previous == "else" => 1,
            _ if OPENING_KEYWORDS.contains(&word) => OPENER,
            _ => usize::from(word == "as"),
        };
    }
}

/// Whether an operator after `before` has something on its left.
fn ends_operand(before: &[TokenTree]) -> bool {
    const MODIFIERS: [&str; 6] = ["as", "async", "const", "move", "mut", "static"];
    match before {
        [.., quote, TokenTree::Ident(_)] if is_mark(Some(quote), '\'') => false,
        [.., TokenTree::Ident(word)] => {
            !OPENING_KEYWORDS.iter().chain(&MODIFIERS).any(|keyword| word == keyword)
        }
        [.., TokenTree::Punct(punct)] => punct.as_char() == '?',
        [.., _] => true,
        [] => false,
    }
}

fn is_mark(tree: Option<&TokenTree>, mark: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}
