//! The enum `Kind` of a grammar's syntax trees: a variant for each token and each written rule.
//!
//! ```text
//! pub enum Kind { Skipped, Invalid, Error, Expr, Num, LeftParen }
//! ```

use lfa_theory::light::{Gather, HashMap, HashSet};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;

use crate::ir::{Module, RuleKind};
use crate::quote;

struct Variant {
    ident: Ident,
    name: String,
    doc: String,
}

#[derive(Default)]
pub struct Kinds {
    variants: Vec<Variant>,
    taken: HashSet<String>,
    /// The variant of each of the runtime's codes. A helper rule has none.
    codes: Vec<Option<usize>>,
}

impl Kinds {
    /// Rules choose their variants' names before tokens do.
    pub fn new(module: &Module) -> Self {
        let mut kinds = Self { taken: ["Self".to_owned()].into(), ..Self::default() };
        let [skipped, invalid, error] = [
            ("Skipped", "skipped text", "What a `skip` matched, or a byte-order mark."),
            ("Invalid", "invalid text", "Text that is no token."),
            ("Error", "error", "What a repair left out, or what the `error` element matched."),
        ]
        .map(|(ident, name, doc)| kinds.add(ident.into(), "", name.into(), doc.into()));

        let mut by_name = HashMap::new();
        let rules = module
            .rules
            .iter()
            .map(|rule| {
                let RuleKind::Written { name, .. } = &rule.kind else { return None };
                Some(*by_name.entry(name.unraw().to_string()).or_insert_with_key(|name| {
                    kinds.add(camel_case(name), "Rule", name.clone(), format!("The rule `{name}`."))
                }))
            })
            .gather::<Vec<_>>();
        let tokens = module
            .tokens
            .entries()
            .skip(2)
            .map(|(terminal, token)| {
                if Some(terminal) == module.error_terminal {
                    return error;
                }
                let (spelling, doc) =
                    (&token.spelling, format!("The token {}.", markdown(&token.spelling)));
                kinds.add(token_variant(spelling), "Token", spelling.clone(), doc)
            })
            .gather::<Vec<_>>();
        let terminals = [skipped, invalid].into_iter().chain(tokens).chain([error]);
        kinds.codes = terminals.map(Some).chain(rules).gather();
        kinds
    }

    /// The enum and its method.
    pub fn declaration(&self) -> TokenStream {
        let idents = self.variants.iter().map(|variant| &variant.ident);
        let docs = self.variants.iter().map(|variant| &variant.doc);
        let names = self.variants.iter().map(|variant| &variant.name);
        quote! {
            #[doc = "What a node of a tree is."]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
            pub enum Kind { #(#[doc = #docs] #idents,)* }

            impl Kind {
                #[doc = "The rule or token as the grammar spells it."]
                #[must_use]
                pub const fn name(self) -> &'static ::core::primitive::str {
                    const __NAMES: &[&::core::primitive::str] = &[#(#names),*];
                    __NAMES[self as ::core::primitive::usize]
                }
            }
        }
    }

    /// The runtime's `Kinds`, given the path of the enum.
    pub fn table(&self, path: &TokenStream) -> TokenStream {
        let idents = self.codes.iter().map(|code| &self.variants[code.unwrap_or(0)].ident);
        let names = self.codes.iter().map(|code| code.map_or("", |it| &self.variants[it].name));
        quote!({
            use #path as __Kind;
            __rt::Kinds { kinds: &[#(__Kind::#idents),*], names: &[#(#names),*] }
        })
    }

    /// Where `wanted` is taken, or is no identifier, `sort` goes with it, and then a number.
    fn add(&mut self, wanted: String, sort: &str, name: String, doc: String) -> usize {
        let is_identifier = wanted.starts_with(char::is_alphabetic);
        let stem =
            if is_identifier { format!("{wanted}{sort}") } else { format!("{sort}{wanted}") };
        let mut ident = if is_identifier { wanted } else { stem.clone() };
        let mut attempt = 0;
        while !self.taken.insert(ident.clone()) {
            attempt += 1;
            ident = if attempt == 1 { stem.clone() } else { format!("{stem}{attempt}") };
        }
        self.variants.push(Variant { ident: format_ident!("{ident}"), name, doc });
        self.variants.len() - 1
    }
}

/// `long_string` and `LONG_STRING` both give `LongString`. Only ASCII letters change, so the result
/// is as good an identifier as the name.
fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in name.split('_') {
        let is_mixed = word.contains(|c: char| c.is_ascii_lowercase());
        camel.extend(word.chars().enumerate().map(|(at, c)| match at {
            0 => c.to_ascii_uppercase(),
            _ if is_mixed => c,
            _ => c.to_ascii_lowercase(),
        }));
    }
    camel
}

/// `NUM` gives `Num`, `"while"` gives `While`, and `"<="` gives `LessEquals`.
fn token_variant(spelling: &str) -> String {
    let text = match syn::parse_str(spelling) {
        Ok(syn::Lit::Str(literal)) => literal.value(),
        Ok(syn::Lit::ByteStr(literal)) => literal.value().into_iter().map(char::from).gather(),
        _ => return camel_case(spelling.trim_start_matches("r#")),
    };
    let is_word = text.contains(|c: char| c.is_ascii_alphanumeric());
    let spelled = text.chars().map(|c| match MARKS.iter().find(|mark| mark.0 == c) {
        _ if c.is_ascii_alphanumeric() || (c == '_' && is_word) => c.to_string(),
        Some((_, name)) => format!("_{name}_"),
        None => format!("_U{:x}_", u32::from(c)),
    });
    camel_case(&spelled.gather::<String>())
}

#[rustfmt::skip]
const MARKS: [(char, &str); 36] = [
    ('!', "Bang"), ('"', "Quote"), ('#', "Hash"), ('$', "Dollar"), ('%', "Percent"), ('&', "Amp"),
    ('\'', "Apostrophe"), ('(', "LeftParen"), (')', "RightParen"), ('*', "Star"), ('+', "Plus"),
    (',', "Comma"), ('-', "Minus"), ('.', "Dot"), ('/', "Slash"), (':', "Colon"),
    (';', "Semicolon"), ('<', "Less"), ('=', "Equals"), ('>', "Greater"), ('?', "Question"),
    ('@', "At"), ('[', "LeftBracket"), ('\\', "Backslash"), (']', "RightBracket"), ('^', "Caret"),
    ('_', "Underscore"), ('`', "Backtick"), ('{', "LeftBrace"), ('|', "Bar"), ('}', "RightBrace"),
    ('~', "Tilde"), (' ', "Space"), ('\t', "Tab"), ('\n', "Newline"), ('\r', "Return"),
];

/// `text` as a code span, whatever is in it.
fn markdown(text: &str) -> String {
    let fence = "`".repeat(text.matches('`').count() + 1);
    let is_plain = |c: char| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
    let shown =
        text.chars().map(|c| if is_plain(c) { c.into() } else { c.escape_default().to_string() });
    format!("{fence}{}{fence}", shown.gather::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_and_token_gets_a_name_of_its_own() {
        let module = crate::lower::from_source(
            r#"mod m; token LONG_STRING = "l"; token NUM = "n";
            pub num { NUM LONG_STRING skipped r#type<"<="> r#type<"self"> "num" "1" "_" "€" "if_x"* }
            skipped { error }
            r#type<X> { X }"#,
        );
        let kinds = Kinds::new(&module);
        let idents = std::collections::BTreeSet::from_iter(
            kinds.variants.iter().map(|it| it.ident.to_string()),
        );
        let expected = "Error IfX Invalid LessEquals LongString Num NumToken NumToken2 SelfToken \
            Skipped SkippedRule Token1 Type U20ac Underscore";
        assert_eq!(Vec::from_iter(idents).join(" "), expected);
    }
}
