//! The LR tables that every grammar has, and the call that turns a failed parse into its error.

use proc_macro2::{Literal, TokenStream};

use super::names::number;
use crate::analyse::Parser;
use crate::ir::{Engine, Lexicon, Module, RuleKind};
use crate::quote;
use crate::strategy::Strategy;
use crate::strategy::depth::TreeLimit;
use lfa_analysis::lexer::Lexer;
use lfa_analysis::pack::{Options, pack};

/// `__TABLES`. It is a `static`, so that there is one copy however many functions read it.
pub fn emit(strategy: &Strategy) -> TokenStream {
    let parser = strategy.parser;
    let Parser { module, grammar, table, .. } = parser;
    let repairs = module.header.recover || module.header.tree;
    let rest = Options { syntax_comes_first: strategy.had_parameters, ..parser.choice_options() };
    let mut options = options(module, strategy.lexer, repairs, rest);
    for production in module.productions.ids().filter(|_| !options.guarded.is_empty()) {
        if strategy.stacks.reduction_effect(production).is_none() {
            options.idle.push(production);
        }
    }
    let packed = Literal::byte_string(&pack(grammar, table, &options));
    let names = module.tokens.iter().map(|token| &token.shown);
    quote!(static __TABLES: __rt::Tables<'static> = __rt::Tables::new(#packed, &[#(#names),*]);)
}

/// What is packed besides the table. What depends on the engine comes from `rest`.
pub fn options(module: &Module, lexer: &Lexer, repairs: bool, rest: Options) -> Options {
    let mut soft_rules = Vec::new();
    for (id, rule) in module.rules.entries() {
        if let RuleKind::Soft(name) = rule.kind {
            soft_rules.push((id, name));
        }
    }
    Options {
        soft_rules,
        error_terminal: module.error_terminal,
        is_contextual: lexer.asks_parser(),
        insertability: repairs.then(|| super::recover::insertability(module)),
        wording: super::wording::wording(module, lexer, repairs),
        ..rest
    }
}

/// The runtime's `DepthLimit` for `#[max_depth]`, if the grammar has that.
pub fn max_depth(module: &Module, engine: Engine) -> Option<TokenStream> {
    Some(match TreeLimit::new(module, engine)? {
        TreeLimit::StackEntries(limit) => quote!(__rt::DepthLimit::Symbols(#limit)),
        TreeLimit::OpenRules(limit, productions) => {
            let productions = Literal::byte_string(&productions);
            quote!(__rt::DepthLimit::OpenRules(#limit, #productions))
        }
    })
}

/// The error of a failed parse from the entry with this index. It reads `__failure`, and `__input`
/// or, with `extern` tokens, `__tokens`.
pub fn error_call(module: &Module, entry: usize) -> TokenStream {
    let entry = number(entry);
    match module.lexicon {
        Lexicon::Patterns(_) => {
            let (scanner, source) = (scanner(module), source(module));
            quote!(__rt::Failure::error(__failure, &__TABLES, #entry, &mut #scanner, #source))
        }
        Lexicon::Extern(_) => {
            quote!(__rt::Failure::extern_error(__failure, &__TABLES, #entry, &mut __tokens))
        }
    }
}

/// The cold path's `Scanner`: over `__input` or, with `extern` tokens, over `__tokens`.
pub fn scanner(module: &Module) -> TokenStream {
    match module.lexicon {
        Lexicon::Patterns(_) => quote!(__rt::TextScanner::<__Patterns, false>::new(__input)),
        Lexicon::Extern(_) => quote!(__rt::Prelexed::new(&mut __tokens)),
    }
}

/// `__input` as the runtime's `Source`.
pub fn source(module: &Module) -> TokenStream {
    if let Lexicon::Extern(_) = module.lexicon {
        return quote!(::core::option::Option::None);
    }
    quote!(::core::option::Option::Some(__rt::Text::bytes(__input)))
}
