//! The uses inside a macro call, whose input is only tokens to syn.
//!
//! The standard macros are read by their own syntax. Any other is read as a list of expressions if
//! it is one, and word by word if it isn't. Its strings may be format strings.

use lfa_theory::light::Gather;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Ident, LitStr, Member, Pat, Token};

use super::uses::{Mode, Setting, Use, Walker, as_place, scrutinee_mode};
use crate::quote;
use crate::syntax::with_stream;
use crate::tokens::GatherTokens;

/// Which of a macro's arguments is its format string.
#[derive(Clone, Copy)]
enum Format {
    Nowhere,
    At(usize),
    Unknown,
}

impl Walker<'_> {
    pub(super) fn macro_call(&mut self, call: &mut syn::Macro) {
        let name = call.path.segments.last().map(|segment| segment.ident.to_string());
        let (input, before) = (call.tokens.clone(), self.replacements);
        let output = match name.as_deref().unwrap_or_default() {
            "stringify" | "concat" | "cfg" | "env" | "include_str" => return,
            "matches" => self.matches(input.clone()),
            "vec" | "dbg" => self.list(input.clone(), Mode::Move, Format::Nowhere),
            "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "panic"
            | "unreachable" | "todo" | "unimplemented" => {
                self.list(input.clone(), Mode::Borrow, Format::At(0))
            }
            "write" | "writeln" | "assert" | "debug_assert" => {
                self.list(input.clone(), Mode::Borrow, Format::At(1))
            }
            "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => {
                self.list(input.clone(), Mode::Borrow, Format::At(2))
            }
            _ => None,
        };
        let output = output.unwrap_or_else(|| self.unknown(input));
        if self.replacements > before {
            call.tokens = output;
        }
    }

    fn unknown(&mut self, input: TokenStream) -> TokenStream {
        let mut output = TokenStream::new();
        self.scoped(|walker| {
            walker.enter(Setting::Macro);
            let list = walker.list(input.clone(), Mode::Unsure, Format::Unknown);
            output = list.unwrap_or_else(|| walker.words(input));
        });
        output
    }

    fn matches(&mut self, input: TokenStream) -> Option<TokenStream> {
        let parse = |input: ParseStream| {
            let (value, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let keyword: Option<Token![if]> = input.parse()?;
            let guard: Option<Expr> = keyword.map(|_| input.parse()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((value, pattern, keyword, guard))
        };
        let (mut value, pattern, keyword, mut guard) = parse.parse2(input).ok()?;
        self.expression(&mut value, scrutinee_mode(&pattern));
        self.scoped(|walker| {
            walker.bind(&pattern);
            if let Some(guard) = &mut guard {
                walker.expression(guard, Mode::Move);
            }
        });
        Some(quote!(#value, #pattern #keyword #guard))
    }

    /// Reads expressions between commas or semicolons.
    fn list(&mut self, input: TokenStream, mode: Mode, format: Format) -> Option<TokenStream> {
        let parse = |input: ParseStream| {
            let mut items: Vec<(Expr, Option<TokenTree>)> = Vec::new();
            while !input.is_empty() {
                let item = input.parse()?;
                if !(input.is_empty() || input.peek(Token![,]) || input.peek(Token![;])) {
                    return Err(input.error("no separator"));
                }
                items.push((item, input.parse()?));
            }
            Ok(items)
        };
        let items = parse.parse2(input).ok()?;
        let named: Vec<_> = items.iter().filter_map(|(item, _)| argument_name(item)).gather();
        let (mut output, mut follows_format) = (TokenStream::new(), false);
        for (index, (mut item, separator)) in items.into_iter().enumerate() {
            let may_be_format = match format {
                Format::Nowhere => false,
                Format::At(position) => position == index,
                Format::Unknown => true,
            };
            let is_named = follows_format && argument_name(&item).is_some();
            match &mut item {
                Expr::Assign(assignment) if is_named => {
                    self.expression(&mut assignment.right, mode)
                }
                Expr::Lit(_) | Expr::Group(_) if may_be_format => {
                    match syn::parse2(item.to_token_stream()) {
                        Ok(text) => {
                            self.format_string(&text, &named);
                            follows_format = true;
                        }
                        Err(_) => self.expression(&mut item, mode),
                    }
                }
                _ => self.expression(&mut item, mode),
            }
            output.extend(quote!(#item #separator));
        }
        Some(output)
    }

    /// Takes every word for a use, but for those that are part of a path or follow a dot.
    fn words(&mut self, input: TokenStream) -> TokenStream {
        let trees: Vec<_> = input.into_iter().gather();
        let (mut output, mut at) = (TokenStream::new(), 0);
        while at < trees.len() {
            let (mut length, mut replacement) = (1, None);
            match &trees[at] {
                TokenTree::Group(group) => {
                    let inner = with_stream(group, self.words(group.stream()));
                    replacement = Some(inner.into_token_stream());
                }
                TokenTree::Literal(literal) => {
                    if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) {
                        self.format_string(&text, &[]);
                    }
                }
                TokenTree::Ident(name) if stands_alone(&trees[..at], &trees[at + 1..]) => {
                    let members = fields_at(&trees[at + 1..]);
                    length += 2 * members.len();
                    let name = name.clone();
                    replacement = self.report(Use {
                        name,
                        members,
                        mode: Mode::Unsure,
                        setting: Setting::Macro,
                    });
                }
                _ => {}
            }
            let written = || trees[at..at + length].iter().cloned().gather_tokens();
            output.extend(replacement.unwrap_or_else(written));
            at += length;
        }
        output
    }

    /// Reports the variables that `text` captures: those that aren't `named` arguments.
    fn format_string(&mut self, text: &LitStr, named: &[Ident]) {
        for word in placeholders(&text.value()) {
            if let Ok(mut name) = Ident::parse_any.parse_str(word)
                && !named.contains(&name)
            {
                name.set_span(text.span());
                let members = Vec::new();
                self.report(Use { name, members, mode: Mode::Borrow, setting: Setting::Text });
            }
        }
    }
}

/// The `name` of `name = value`.
fn argument_name(item: &Expr) -> Option<Ident> {
    let Expr::Assign(assignment) = item else { return None };
    as_place(&assignment.left).filter(|(_, members)| members.is_empty()).map(|it| it.0.unraw())
}

/// The names in `{name}`, `{name:…}`, `{:name$}` and `{:.name$}`.
fn placeholders(text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut names, mut rest) = (Vec::new(), text);
    while let Some((_, after)) = rest.split_once('{') {
        if let Some(after) = after.strip_prefix('{') {
            rest = after;
            continue;
        }
        let Some((inside, after)) = after.split_once('}') else { break };
        let (name, style) = inside.split_once(':').unwrap_or((inside, ""));
        names.push(name.trim_end());
        for (end, _) in style.match_indices('$') {
            let word = &style[style[..end].trim_end_matches(is_word).len()..end];
            names.push(word.trim_start_matches('0'));
        }
        rest = after;
    }
    names.retain(|name| !name.is_empty() && name.chars().all(is_word));
    names
}

fn mark(tree: Option<&TokenTree>) -> Option<(char, Spacing)> {
    let TokenTree::Punct(punct) = tree? else { return None };
    Some((punct.as_char(), punct.spacing()))
}

/// Whether a word between these tokens can be a variable.
fn stands_alone(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let earlier = mark(before.len().checked_sub(2).map(|at| &before[at]));
    let is_qualified = match mark(before.last()) {
        Some(('.', _)) => earlier != Some(('.', Spacing::Joint)),
        Some((':', _)) => earlier == Some((':', Spacing::Joint)),
        Some(('\'', _)) => true,
        _ => false,
    };
    let qualifies = mark(after.first()) == Some((':', Spacing::Joint))
        && matches!(mark(after.get(1)), Some((':', _)));
    let is_macro = matches!(mark(after.first()), Some(('!', _)))
        && matches!(after.get(1), Some(TokenTree::Group(_)));
    !(is_qualified || qualifies || is_macro)
}

/// The `.field`s at the start of `trees`, up to a method call.
fn fields_at(mut trees: &[TokenTree]) -> Vec<Member> {
    let mut members = Vec::new();
    while let [dot, TokenTree::Ident(name), rest @ ..] = trees
        && matches!(mark(Some(dot)), Some(('.', _)))
        && mark(rest.first()) != Some((':', Spacing::Joint))
        && !matches!(rest, [TokenTree::Group(it), ..] if it.delimiter() == Delimiter::Parenthesis)
    {
        members.push(Member::Named(name.clone()));
        trees = rest;
    }
    members
}
