//! The `recover` entries.
//!
//! Input with no syntax error goes to the plain entry's parser. Any other is repaired by the runtime,
//! and the actions are then replayed over its derivation. So are those after one that fails.
//!
//! ```text
//! if let (Some(value), failure) = attempt(input) { return … }   // if the actions may run again
//! if accepts(tables, scanner) {
//!     let (value, failure) = attempt(input);
//!     if failure.failed_action().is_none() { return without_repair(value, failure); }
//!     earlier = failure;
//! }
//! let repaired = Repaired::of_text(tables, input);
//! repaired.evaluate(repaired.errors(), earlier, |replay, failure| __replay(replay, failure))
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::format_ident;

use lfa_theory::IdVec;
use lfa_theory::grammar::TerminalId;

use super::entries::{Entry, Exported, Takes, parameter_variable};
use super::module::Parts;
use super::names::{context_variable, number};
use super::{replay, tables};
use crate::ir::{Engine, Lexicon, Module, Parameter, Pattern};
use crate::quote;
use crate::strategy::Strategy;
use lfa_analysis::pack::Insertability;

/// The module `recover`, and what it runs.
pub fn emit(strategy: &Strategy) -> Parts {
    let module = strategy.module;
    let engine = strategy.parser.engine;
    let mut exported = Exported::default();
    for entry in Entry::all(module) {
        export(entry, engine, &mut exported);
    }
    let Exported { functions, signatures, names } = exported;
    let functions = quote!(static __CHAINS: __rt::Chains = __rt::Chains::empty(); #functions);
    let public = quote! {
        #[doc = "The entries that repair their input and go on, to report every error."]
        pub mod recover {
            pub use super::__interface::{#names};
        }
    };
    Parts { parser: functions, interface: signatures, public, ..Parts::default() }
}

fn export(entry: Entry, engine: Engine, exported: &mut Exported) {
    let (module, index) = (entry.module, number(entry.index));
    let limit = depth_limit(module, engine);
    let stream = entry.extern_stream(true);
    let (repaired, kept) = match &stream {
        None => (
            quote!(__rt::Repaired::of_text::<__Patterns, false>(&__TABLES, #index, __input)),
            quote!(let mut __tokens = __input;),
        ),
        Some(stream) => {
            let scanner = tables::scanner(module);
            let repaired = quote!({
                __rt::Extern::rewind(&mut __tokens);
                __rt::Repaired::new(&__TABLES, #index, &mut #scanner, ::core::option::Option::None)
            });
            let kept = quote! {
                let __input = __rt::Extern::take_items(&mut __tokens, __rt::Repaired::kept(&__repaired));
                #stream
            };
            (repaired, kept)
        }
    };
    let (shortcut, actions) = (valid_input(entry), replay::actions(entry));
    let lexer_errors = lexer_errors(module);
    let evaluation =
        quote!(#kept __rt::Repaired::evaluate(&__repaired, __errors, __earlier, #limit, #actions));
    let body = match module.has_guards() {
        true => super::guarded::recover(entry, &evaluation),
        false => quote! {
            #stream
            let mut __earlier = __rt::Failure::new();
            #shortcut
            let __repaired = #repaired;
            let __errors = __rt::Repaired::errors(&__repaired, #lexer_errors);
            #evaluation
        },
    };
    let (ty, error) = (entry.result_type(), module.header.parse_error_type());
    let result = quote!((::core::option::Option<#ty>, __rt::Vec<#error>));
    let docs = "Parses the whole input as this rule, repairing each mistake. There is no value if \
        an action fails with no `error` alternative around it, or if a repair needs a token that has a type.";
    entry.export(exported, "recover", docs, Takes::ContextAndParameters, result, body);
}

/// The function that runs `parse`, the statements of a plain entry, and gives the `__result` and the
/// `__failure` that they leave.
pub fn attempt(entry: Entry, parse: TokenStream) -> TokenStream {
    let (ty, error) = (entry.result_type(), entry.module.header.action_error_type());
    let result = quote!((::core::option::Option<#ty>, __rt::Failure<#error>));
    let body = quote!(#parse (__result, ::core::mem::take(__failure)));
    let mut exported = Exported::default();
    entry.export(&mut exported, "attempt", "", Takes::ContextAndParameters, result, body);
    exported.functions
}

/// The statements that hand an input with no syntax error to the plain entry's parser. If an action
/// fails there and others are left to run, they leave its failure in `__earlier`.
fn valid_input(entry: Entry) -> TokenStream {
    let (module, index) = (entry.module, number(entry.index));
    let is_extern = matches!(module.lexicon, Lexicon::Extern(_));
    let keeps_arguments = !is_extern
        && entry.rule().parameters.is_empty()
        && module.header.context.iter().all(Parameter::is_reference);
    let attempt = call(entry, "attempt");
    let attempt = quote!(let (__value, __failure) = #attempt;);
    let source = tables::source(module);
    let finish = quote!(return __rt::without_repair(__value, __failure, #source););
    let may_run_again = module.header.pure || module.actions.is_empty();
    let hopeful = (may_run_again && keeps_arguments)
        .then(|| quote!({ #attempt if ::core::option::Option::is_some(&__value) { #finish } }));

    let goes_on = !module.has_parameters() && module.actions.iter().any(|it| it.fallible);
    // An `error` alternative can save the value, which needs those from before the failure.
    let saves_value = module.error_terminal.is_some();
    if goes_on && (!keeps_arguments || saves_value) {
        return hopeful.unwrap_or_default();
    }
    let whole = is_extern.then(|| {
        quote! {
            let __count = __rt::Extern::index(&__tokens);
            let __input = __rt::Extern::take_items(&mut __tokens, 0..__count);
        }
    });
    let finish = match goes_on {
        false => finish,
        true => quote! {
            if let ::core::option::Option::None = __rt::Failure::failed_action(&__failure) { #finish }
            __earlier = __failure;
        },
    };
    let scanner = tables::scanner(module);
    quote! {
        #hopeful
        // As a constant, the shape of the tables is folded into the loop.
        const __KNOWN: &__rt::Tables<'static> = &{ __TABLES };
        if __rt::Chains::accepts(&__CHAINS, __KNOWN, #index, &mut #scanner) {
            #whole
            #attempt
            #finish
        }
    }
}

/// The closure that takes an `extern` lexer's own errors from `__tokens`.
pub fn lexer_errors(module: &Module) -> TokenStream {
    match module.lexicon {
        Lexicon::Patterns(_) => quote!(|_| ::core::option::Option::None),
        Lexicon::Extern(_) => quote!(|__at| __rt::Extern::take_error_at(&mut __tokens, __at)),
    }
}

/// A call of the plain entry with the same arguments.
pub fn plain_call(entry: Entry) -> TokenStream {
    call(entry, "entry")
}

fn call(entry: Entry, family: &str) -> TokenStream {
    let header = &entry.module.header;
    let context = header.context.iter().enumerate().map(|(index, parameter)| {
        let variable = context_variable(index);
        if parameter.is_reference() { quote!(#variable) } else { quote!(__rt::take(#variable)) }
    });
    let parameters = (0..entry.rule().parameters.len()).map(parameter_variable);
    let (name, turbofish) = (format_ident!("__{family}{}", entry.index), header.turbofish());
    quote!(__Entries::#name #turbofish(__input, #(#context,)* #(#parameters,)*))
}

/// The `Option<DepthLimit>` that stands for the engine's own limit.
pub fn depth_limit(module: &Module, engine: Engine) -> TokenStream {
    match tables::max_depth(module, engine) {
        Some(limit) => quote!(::core::option::Option::Some(#limit)),
        None if engine == Engine::Ll1 => {
            quote!(::core::option::Option::Some(__rt::DepthLimit::Nesting(__rt::DEFAULT_MAX_DEPTH)))
        }
        None => quote!(::core::option::Option::None),
    }
}

/// The text that each token has when it is made up: a literal's own, and otherwise none.
pub fn invented_texts(module: &Module) -> IdVec<TerminalId, TokenStream> {
    let text = |bytes: &[u8]| match module.header.bytes {
        true => {
            let literal = Literal::byte_string(bytes);
            quote!((#literal as &[::core::primitive::u8]))
        }
        false => {
            let literal = Literal::string(&String::from_utf8_lossy(bytes));
            quote!(#literal)
        }
    };
    literals(module).iter().map(|literal| text(literal.unwrap_or_default())).collect()
}

/// What it would mean for a repair to make each token up.
pub fn insertability(module: &Module) -> IdVec<TerminalId, Insertability> {
    let literals = literals(module);
    let is_extern = matches!(module.lexicon, Lexicon::Extern(_));
    (module.tokens.entries())
        .map(|(terminal, token)| match token.action {
            Some(_) if token.ty.is_some() => Insertability::Typed,
            _ if literals[terminal].is_some() => Insertability::Literal,
            _ if is_extern && token.spelling.starts_with('"') => Insertability::Literal,
            _ => Insertability::Pattern,
        })
        .collect()
}

/// The text of each token that has only one, letter case aside.
fn literals(module: &Module) -> IdVec<TerminalId, Option<&[u8]>> {
    let mut literals: IdVec<_, Option<_>> = IdVec::of_defaults(module.tokens.len());
    let Lexicon::Patterns(lexicon) = &module.lexicon else { return literals };
    for lexeme in lexicon.lexemes.iter().filter(|lexeme| lexeme.scan_hook.is_none()) {
        let mut pattern = &lexicon.patterns[lexeme.pattern];
        while let Pattern::Named(named) = pattern {
            pattern = &lexicon.patterns[*named];
        }
        if let (Some(terminal), Pattern::Literal { bytes, .. }) = (lexeme.terminal, pattern) {
            literals[terminal] = Some(bytes.as_slice());
        }
    }
    literals
}
