//! The `recover` entries.
//!
//! Input with no syntax error goes to the plain entry. Any other is repaired by the runtime, and one
//! function then runs the actions over its derivation, on the value stacks of the table engines.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use lfa_theory::grammar::TerminalId;
use lfa_theory::{Id, IdVec};

use super::actions::Site;
use super::computed::span_in_derivation;
use super::entries::{Entry, Exported, Takes, parameter_variable};
use super::module::Parts;
use super::names::{context_variable, number};
use super::needs::Needs;
use super::stacks::{Held, Stacks};
use super::table_driven::switch;
use super::{deferred, table_driven, tables};
use crate::ir::{Engine, Lexicon, Module, Pattern, invalid_terminal};
use lfa_analysis::pack::Insertability;

/// The module `recover`, and what it runs.
pub fn emit(module: &Module, engine: Engine) -> Parts {
    let mut exported = Exported::default();
    module.each_entry().for_each(|entry| export(entry, engine, &mut exported));
    let Exported { functions, signatures, names } = exported;
    let replay = (!module.has_parameters()).then(|| replay(module));
    let public = quote! {
        #[doc = "The entries that repair their input and go on, to report every error."]
        pub mod recover {
            pub use super::__interface::{#names};
        }
    };
    Parts { parser: quote!(#replay #functions), interface: signatures, public, ..Parts::default() }
}

fn export(entry: Entry, engine: Engine, exported: &mut Exported) {
    let (module, index) = (entry.module, number(entry.index));
    let (plain, limit) = (plain_call(entry), depth_limit(module, engine));
    let (source, errors) = (tables::source(module), errors(module));
    let stream = entry.extern_stream(true);
    let scanner = tables::scanner(module);
    let (whole, again, kept) = match &stream {
        None => (None, None, quote!(let mut __tokens = __input;)),
        Some(stream) => (
            Some(quote! {
                let __count = __rt::Extern::index(&__tokens);
                let __input = __rt::Extern::take_items(&mut __tokens, 0..__count);
            }),
            Some(quote!(__rt::Extern::rewind(&mut __tokens);)),
            quote! {
                let __input = __rt::Extern::take_items(&mut __tokens, __rt::Repaired::kept(&__repaired));
                #stream
            },
        ),
    };
    let actions = if module.has_parameters() {
        deferred::evaluate(module, entry.index, &quote!(__derivation))
    } else {
        let arguments = quote!(#index, __derivation, &mut __tokens, __failure,);
        let call = module.header.call(&replay_name(), arguments);
        quote!(#call?.#index)
    };
    let body = quote! {
        #stream
        if let ::core::option::Option::None = __rt::recognise(&__TABLES, #index, &mut #scanner) {
            #whole
            return __rt::without_repair(#plain);
        }
        #again
        let __repaired = __rt::Repaired::new(&__TABLES, #index, &mut #scanner);
        let __errors = #errors;
        #kept
        __rt::Repaired::evaluate(&__repaired, __errors, #source, #limit, |__derivation, __failure| #actions)
    };
    let (ty, error) = (entry.result_type(), module.header.parse_error_type());
    let result = quote!((::core::option::Option<#ty>, __rt::Vec<#error>));
    let docs = "Parses the whole input as this rule, repairing each mistake. There is no value if \
        an action fails, or if a repair needs a token that has a type.";
    entry.export(exported, "recover", docs, Takes::ContextAndParameters, result, body);
}

/// The errors of `__repaired`. With `extern` tokens, it takes the lexer's own from `__tokens`.
pub fn errors(module: &Module) -> TokenStream {
    let source = tables::source(module);
    match module.lexicon {
        Lexicon::Patterns(_) => {
            quote!(__rt::Repaired::errors(&__repaired, #source, |_| ::core::option::Option::None))
        }
        Lexicon::Extern(_) => {
            quote!(__rt::Repaired::errors(&__repaired, #source, |__at| __rt::Extern::take_error_at(&mut __tokens, __at)))
        }
    }
}

fn plain_call(entry: Entry) -> TokenStream {
    let header = &entry.module.header;
    let context = header.context.iter().enumerate().map(|(index, parameter)| {
        let variable = context_variable(index);
        if parameter.is_reference() { quote!(#variable) } else { quote!(__rt::take(#variable)) }
    });
    let parameters = (0..entry.rule().parameters.len()).map(parameter_variable);
    let (name, turbofish) = (format_ident!("__entry{}", entry.index), header.turbofish());
    quote!(__Entries::#name #turbofish(__input, #(#context,)* #(#parameters,)*))
}

/// The `Option<DepthLimit>` that stands for the engine's own limit.
fn depth_limit(module: &Module, engine: Engine) -> TokenStream {
    let limit = match (engine, module.header.max_depth.map(number)) {
        (Engine::Ll1, None) => quote!(OpenRules(__rt::DEFAULT_MAX_DEPTH)),
        (_, None) => return quote!(::core::option::Option::None),
        (_, Some(limit)) if engine.is_top_down() => quote!(OpenRules(#limit)),
        (_, Some(limit)) => quote!(Symbols(#limit)),
    };
    quote!(::core::option::Option::Some(__rt::DepthLimit::#limit))
}

fn replay_name() -> Ident {
    format_ident!("__replay")
}

/// The function that runs the actions over a derivation, for all entries.
fn replay(module: &Module) -> TokenStream {
    let stacks = Stacks::new(module);
    let site = Site {
        span: quote!(__rt::Derivation::span(__derivation, __node)),
        source: quote!(*__tokens),
    };
    let taken = quote!(__rt::Extern::take(__tokens)?);
    let shifts = module
        .tokens
        .ids()
        .map(|id| (id.index(), Held::around(|held| stacks.shift_value(id, &site, &taken, held))));
    let spans = |elements| span_in_derivation(elements, &quote!(__derivation), &quote!(__node));
    let reductions = module
        .productions
        .ids()
        .map(|id| (id.index(), Held::around(|held| stacks.reduce_value(id, &site, &spans, held))));
    let nothing = TokenStream::new();
    let shifts = switch(&quote!(__kind), shifts, &nothing);
    let reductions = switch(&quote!(__production), reductions, &nothing);
    let insertability = invented(module, &stacks);
    let advance = matches!(module.lexicon, Lexicon::Extern(_))
        .then(|| quote!(__rt::Tokens::advance(__tokens);));

    let (tokens, error) = (super::input::replayed_type(module), module.header.action_error_type());
    let parameters = quote! {
        __entry: ::core::primitive::usize,
        __derivation: &__rt::Derivation,
        __tokens: &mut #tokens,
        __failure: &mut __rt::Failure<#error>,
    };
    let result = table_driven::results_type(module);
    let signature = module.header.signature(&replay_name(), parameters, result);
    let (declarations, results) =
        (stacks.value_declarations(), table_driven::results(module, &stacks));
    quote! {
        #signature {
            #declarations
            for __node in 0..=__rt::Derivation::root(__derivation) {
                match __rt::Derivation::step(__derivation, __node) {
                    __rt::Step::Shift(__kind) => { #shifts #advance }
                    __rt::Step::Invent(__kind) => #insertability,
                    __rt::Step::Reduce(__production) => #reductions,
                }
            }
            #results
        }
    }
}

/// The `match` for made-up tokens. No action of theirs runs, and one with a type ends the actions.
fn invented(module: &Module, stacks: &Stacks) -> TokenStream {
    let (needs, texts) = (Needs::new(module), invented_texts(module));
    let insertability = insertability(module);
    let cases = insertability.entries().map(|(terminal, &insertability)| {
        let code = if insertability == Insertability::Typed || terminal == invalid_terminal() {
            quote!(return ::core::option::Option::None;)
        } else if needs.value(terminal) {
            Held::around(|held| stacks.push(terminal.into(), texts[terminal].clone(), held))
        } else {
            TokenStream::new()
        };
        (terminal.index(), code)
    });
    switch(&quote!(__kind), cases, &TokenStream::new())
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
    let mut literals: IdVec<_, _> = module.tokens.ids().map(|_| None).collect();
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
