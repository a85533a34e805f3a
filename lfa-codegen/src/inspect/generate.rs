//! An expansion made fit to be a source file, for `lfa generate`.
//!
//! rustc keeps a macro's names apart from the user's, and spares its code most lints. Plain text has
//! neither privilege, so this renames what would clash, and mends what would be reported.

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item, ItemMod, Lit, UseTree, parse_quote};

use super::{Note, notes};
use crate::diagnostic::Diagnostics;
use crate::{pipeline, syntax};

/// The file with a grammar's parser, unless it has errors; and its errors, or else its warnings.
///
/// `body` is what is between the macro's braces. It must have been parsed from text, so that its
/// tokens can be told from the generated ones.
pub fn generate(body: &TokenStream) -> (Option<syn::File>, Vec<Note>) {
    let mut diagnostics = Diagnostics::default();
    let grammar = syntax::parse(body.clone(), &mut diagnostics);
    let expansion = pipeline::compile(body, &grammar, &mut diagnostics);
    let mut notes = notes(&diagnostics);
    let Some(expansion) = expansion else { return (None, notes) };

    let mut taken = Vec::new();
    find_reserved_names(body.clone(), &mut taken);
    match syn::parse2(as_text(expansion, &taken)) {
        Ok(mut module) => {
            mend(&mut module);
            let mut file: syn::File = parse_quote!();
            file.items.push(Item::Mod(module));
            (Some(file), notes)
        }
        Err(error) => {
            let message = format!("the parser can't be written out: {error}");
            let marks = vec![(error.span().byte_range(), String::new())];
            notes.push(Note { code: None, is_warning: false, message, marks });
            (None, notes)
        }
    }
}

fn mend(module: &mut ItemMod) {
    Tidy.visit_item_mod_mut(module);
    mark_exports_used(module);
    module.attrs.push(parse_quote!(#[cfg_attr(rustfmt, rustfmt::skip)]));
    // These are off by default, and are a matter of style.
    module.attrs.push(parse_quote! {
        #[allow(single_use_lifetimes, unreachable_pub, unused_lifetimes, unused_qualifications)]
    });
    module.attrs.push(parse_quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery)]));
}

/// Adds the user's own names that start with `__`, as generated ones do.
fn find_reserved_names(tokens: TokenStream, names: &mut Vec<String>) {
    for tree in tokens {
        match tree {
            TokenTree::Group(group) => find_reserved_names(group.stream(), names),
            TokenTree::Ident(name) if name.to_string().starts_with("__") => {
                names.push(name.to_string());
            }
            _ => {}
        }
    }
}

/// Whether the source has `text` at `span`. A generated token has no place, or that of other text.
fn is_written(span: Span, text: &str) -> bool {
    span.source_text().is_some_and(|source| source.contains(text))
}

/// `tokens`, with another name for each generated one that is `taken`, and with each control
/// character as an escape.
fn as_text(tokens: TokenStream, taken: &[String]) -> TokenStream {
    let mut output = TokenStream::new();
    let mut follows_name = false;
    for tree in tokens {
        let is_call = std::mem::replace(&mut follows_name, matches!(tree, TokenTree::Ident(_)));
        match tree {
            TokenTree::Group(group) => {
                let mut inside = as_text(group.stream(), taken);
                if is_call && group.delimiter() == Delimiter::Parenthesis {
                    inside = with_bare_spans(inside);
                }
                let mut rebuilt = Group::new(group.delimiter(), inside);
                rebuilt.set_span(group.span());
                rebuilt.to_tokens(&mut output);
            }
            TokenTree::Ident(ident) => {
                let mut name = ident.to_string();
                if !taken.contains(&name) || is_written(ident.span(), &name) {
                    ident.to_tokens(&mut output);
                    continue;
                }
                while taken.contains(&name) {
                    name.insert(0, '_');
                }
                Ident::new(&name, ident.span()).to_tokens(&mut output);
            }
            TokenTree::Literal(literal) => escaped(literal).to_tokens(&mut output),
            TokenTree::Punct(mark) => mark.to_tokens(&mut output),
        }
    }
    output
}

/// The `arguments` of a call, without the parentheses that an argument `span!()` has become. [`Tidy`]
/// can't reach those inside a macro, as in `vec![node(span!())]`.
fn with_bare_spans(arguments: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(arguments);
    let is_edge = |at: usize| match trees.get(at) {
        Some(TokenTree::Punct(mark)) => mark.as_char() == ',',
        other => other.is_none(),
    };
    let mut output = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(range)
                if is_edge(at.wrapping_sub(1))
                    && is_edge(at + 1)
                    && range.span().source_text().as_deref() == Some("span") =>
            {
                range.stream().to_tokens(&mut output);
            }
            _ => tree.to_tokens(&mut output),
        }
    }
    output
}

/// A line break is escaped too, so that a checkout with other line ends means the same.
fn escaped(literal: Literal) -> Literal {
    if !literal.to_string().contains(char::is_control) {
        return literal;
    }
    match Lit::new(literal.clone()) {
        Lit::Str(text) => Literal::string(&text.value()),
        Lit::ByteStr(bytes) => Literal::byte_string(&bytes.value()),
        Lit::CStr(text) => Literal::c_string(&text.value()),
        Lit::Char(character) => Literal::character(character.value()),
        Lit::Byte(byte) => Literal::byte_character(byte.value()),
        _ => literal,
    }
}

struct Tidy;

impl VisitMut for Tidy {
    /// Drops generated parentheses. The printer puts back those that are needed.
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Paren(inner) = expression
            && !is_written(inner.paren_token.span.join(), "(")
        {
            *expression = std::mem::replace(&mut *inner.expr, Expr::PLACEHOLDER);
        }
    }

    /// The same in a pattern, where only `a | b` and a range may need them.
    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        visit_mut::visit_pat_mut(self, pattern);
        if let syn::Pat::Paren(inner) = pattern
            && !matches!(*inner.pat, syn::Pat::Or(_) | syn::Pat::Range(_))
        {
            *pattern = (*inner.pat).clone();
        }
    }

    /// Allows the two lints that only a macro can avoid: see `emit::hygiene::unlinted`.
    fn visit_item_mod_mut(&mut self, module: &mut ItemMod) {
        visit_mut::visit_item_mod_mut(self, module);
        let Some((_, items)) = &mut module.content else { return };
        let has_block = items.iter().any(|item| matches!(item, Item::Const(it) if has_uses(it)));
        for item in items {
            match item {
                Item::Use(copy) if has_block => {
                    copy.attrs.push(parse_quote!(#[allow(unused_imports)]));
                }
                Item::Type(alias)
                    if alias.generics.type_params().any(|it| !it.bounds.is_empty()) =>
                {
                    alias.attrs.push(parse_quote!(#[allow(type_alias_bounds)]));
                }
                _ => {}
            }
        }
    }
}

/// Whether this is the block with a second copy of the grammar's `use` items.
fn has_uses(constant: &syn::ItemConst) -> bool {
    let Expr::Block(block) = &*constant.expr else { return false };
    matches!(block.block.stmts.first(), Some(syn::Stmt::Item(Item::Use(_))))
}

/// A program needn't use all that the module exports, nor the grammar anything around it.
fn mark_exports_used(module: &mut ItemMod) {
    let name = &module.ident;
    // The glob that brings in the code around the module brings in the module too.
    let mut paths = vec![quote!(__lfa::#name)];
    let mut values = quote!(let _ = ENGINE;);
    let Some((_, items)) = &mut module.content else { return };
    for item in items.iter() {
        match item {
            Item::Use(export) => find_exports(&export.tree, &TokenStream::new(), &mut paths),
            Item::Mod(ItemMod { vis: syn::Visibility::Public(_), ident, content, .. }) => {
                for inner in content.iter().flat_map(|content| &content.1) {
                    match inner {
                        Item::Use(export) => {
                            find_exports(&export.tree, &quote!(#ident::), &mut paths)
                        }
                        Item::Enum(kinds) => {
                            let variants = kinds.variants.iter().map(|variant| &variant.ident);
                            values.extend(
                                quote!(let _ = (#ident::Kind::name, #(#ident::Kind::#variants),*);),
                            );
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    items.push(parse_quote!(const _: () = { #values __lfa::__rt::mark_used!(#(#paths),*); };));
}

fn find_exports(tree: &UseTree, module: &TokenStream, paths: &mut Vec<TokenStream>) {
    match tree {
        UseTree::Path(path) => find_exports(&path.tree, module, paths),
        UseTree::Name(syn::UseName { ident })
        | UseTree::Rename(syn::UseRename { rename: ident, .. }) => {
            paths.push(quote!(#module #ident));
        }
        UseTree::Group(group) => {
            for member in &group.items {
                find_exports(member, module, paths);
            }
        }
        UseTree::Glob(_) => {}
    }
}
