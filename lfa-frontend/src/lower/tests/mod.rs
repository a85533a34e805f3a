//! Tests from a grammar's source text to its lowered form, or to its errors.

mod errors;
mod inline;
mod lexicon;
mod limits;
mod meaning;
mod rewrites;
mod rules;
mod soup;
mod written;

use proc_macro2::TokenStream;
use proptest::test_runner::{Config, RngSeed};
use quote::ToTokens;

use super::from_source;
use crate::diagnostic::Diagnostics;
use crate::ir::{Body, Module, Outcome, Production, Value};

/// Tokens as text, with no spaces.
fn tight(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}

fn type_text(ty: Option<&syn::Type>) -> String {
    ty.map_or("-".to_owned(), |ty| {
        tight(ty)
            .replace("::core::option::", "")
            .replace("__rt::", "")
            .replace("::core::primitive::", "")
    })
}

fn value_text(value: &Value) -> String {
    match value {
        Value::Element(position) => format!("${position}"),
        Value::Member { position, index } => format!("${position}.{index}"),
        Value::Computed(index) => format!("#{index}"),
        Value::Reversed(list) => format!("reversed({})", value_text(list)),
        Value::Unit => "()".to_owned(),
        Value::Tuple(members) => {
            format!("({})", members.iter().map(value_text).collect::<Vec<_>>().join(","))
        }
        Value::Some(inner) => format!("Some({})", value_text(inner)),
        Value::None => "None".to_owned(),
        Value::EmptyList => "[]".to_owned(),
        Value::Append { list, item } => format!("{}+{}", value_text(list), value_text(item)),
    }
}

fn body_text(body: &Body) -> String {
    match body {
        Body::Expression(expression) => tight(expression),
        Body::Equations(equations) => {
            equations.iter().map(|(name, value)| format!("{name}:{};", tight(value))).collect()
        }
    }
}

/// `rule → elements label=value@after => outcome`.
fn production_text(module: &Module, production: &Production) -> String {
    let grammar = module.grammar();
    let mut text = format!("{} →", grammar.name(production.rule));
    for element in &production.elements {
        text += &format!(" {}", grammar.name(element.symbol));
        text.extend(element.arguments.iter().map(|argument| format!("[{}]", tight(argument))));
    }
    for binding in &production.bindings {
        text += &format!(
            " {}={}@{}",
            tight(&binding.pattern),
            value_text(&binding.value),
            binding.after
        );
    }
    match &production.outcome {
        Outcome::Default(Value::Unit) => text,
        Outcome::Default(value) => format!("{text} => {}", value_text(value)),
        Outcome::Action(action) => {
            format!("{text} => {{{}}}", body_text(&module.actions[*action].body))
        }
    }
}

fn productions(module: &Module) -> Vec<String> {
    module.productions.iter().map(|production| production_text(module, production)).collect()
}

/// `rule: type` for each rule.
fn rule_types(module: &Module) -> Vec<String> {
    module
        .rules
        .iter()
        .map(|rule| format!("{}: {}", rule.spelling, type_text(rule.ty.as_ref())))
        .collect()
}

/// Runs the front end. The stubs must be Rust, whatever the grammar is.
fn run(source: TokenStream) -> (Option<Module>, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let grammar = crate::syntax::parse(source, &mut diagnostics);
    let module = super::lower(&grammar, &mut diagnostics);
    assert_eq!(module.is_none(), diagnostics.has_errors());
    let mut items = TokenStream::from_iter(diagnostics.to_items());
    items.extend(crate::stubs::emit(&grammar, quote::quote!(compile_error! { "" })));
    if let Err(error) = syn::parse2::<syn::File>(items.clone()) {
        panic!("{error}: {items}");
    }
    (module, diagnostics)
}

/// `code «first token» message` for each diagnostic.
fn reports(source: &str) -> Vec<String> {
    let (_, diagnostics) = run(source.parse().expect("Rust tokens"));
    let reports = diagnostics.sorted().into_iter().map(|report| {
        let token = report.place.first.source_text().unwrap_or_default();
        format!(
            "{} «{}» {}",
            report.code,
            token.chars().take(40).collect::<String>(),
            report.message
        )
    });
    reports.collect()
}

/// `LFA_CASES` asks for a larger batch.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("LFA_CASES").map_or(cases, |count| count.parse().expect("a number"));
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
