//! The entries of a grammar with guards. The runtime parses, and calls a closure, the *machine*, for
//! each action and each guard.
//!
//! ```text
//! let mut parse = GuardedParse::new(entry);
//! let value = __with_machine(entry, input, &mut |machine| parse.run(tables, scanner, machine));
//! parse.finish(value)
//! ```
//!
//! `recover` and `tree` do the same with a `GuardedRecovery`. Where no action runs during the parse,
//! the machine only asks the guards: see [`asking`].

mod asking;
mod machine;

use proc_macro2::TokenStream;

use self::asking::Asking;
use super::entries::{Entry, Exported, Takes};
use super::names::number;
use super::{deferred, recover, tables};
use crate::ir::{Lexicon, Module};
use crate::quote;
use crate::strategy::Strategy;

/// The guards and the machine. The plain entries go into `entries`.
pub fn emit(strategy: &Strategy, entries: &mut Exported) -> TokenStream {
    let module = strategy.module;
    for entry in Entry::all(module) {
        let scanner = scanner(module);
        entry.export_parser(entries, parse(entry, quote!(let mut __scanner = #scanner;), None));
    }
    let asking = Asking::new(module);
    let mut items = asking.items();
    if !module.has_parameters() {
        items.extend(machine::emit(&strategy.stacks, &asking));
    }
    items
}

/// The body of a `prefix` entry.
pub fn prefix(entry: Entry) -> TokenStream {
    let scanner = match entry.module.lexicon {
        Lexicon::Patterns(_) => {
            quote!(__rt::PrefixScanner::<__Patterns>::new(__input, __FIRST_BYTES))
        }
        Lexicon::Extern(_) => scanner(entry.module),
    };
    let opening = quote!(let mut __scanner = __rt::Prefix::new(#scanner););
    parse(entry, opening, Some(quote!(let __length = __rt::Prefix::length(&__scanner);)))
}

/// The body of an entry that stops at the first error. `opening` makes `__scanner`, and `length`
/// reads from it what a `prefix` entry returns besides the value.
fn parse(entry: Entry, opening: TokenStream, length: Option<TokenStream>) -> TokenStream {
    let (module, index) = (entry.module, number(entry.index));
    let (share, unshare) = sharing(entry);
    let (limit, defers) = (max_depth(module), module.has_parameters());
    let run = quote!(__rt::GuardedParse::run(&mut __parse, __KNOWN, &mut __scanner, __machine));
    let parsed = driven(entry, &run, !defers);
    let evaluate = defers.then(|| {
        let value = deferred::evaluate(module, entry.index, &quote!(__derivation));
        quote! {
            let __derivation = __rt::GuardedParse::derivation(&mut __parse);
            let __failure = &mut __parse.failure;
            let __value = if __value { #value } else { ::core::option::Option::None };
        }
    });
    let with_length = length.as_ref().map(|_| {
        quote!(let __value = ::core::option::Option::map(__value, |__value| (__value, __length));)
    });
    let (source, lexer_errors) = (tables::source(module), recover::lexer_errors(module));
    quote! {
        // As a constant, the shape of the tables is folded into the loop.
        const __KNOWN: &__rt::Tables<'static> = &{ __TABLES };
        #share
        #opening
        let mut __parse = __rt::GuardedParse::new(#index, #limit, #defers);
        let __value = #parsed;
        #length
        #unshare
        #evaluate
        #with_length
        __rt::GuardedParse::finish(__parse, __value, &__TABLES, #source, #lexer_errors)
    }
}

/// The statements that repair the input and run the actions. They leave `__repaired`, `__errors`, and
/// in `__value` the `Option` of the entry's value; or, unless it `acts`, whether there could be one.
fn repair(entry: Entry, is_lossless: bool, acts: bool) -> TokenStream {
    let (module, index) = (entry.module, number(entry.index));
    let (share, unshare) = sharing(entry);
    let mut scanner = scanner(module);
    if is_lossless {
        scanner = quote!(__rt::Covering::new(#scanner, __source));
    }
    let run = match module.lexicon {
        Lexicon::Patterns(_) => quote! {
            __rt::GuardedRecovery::of_text::<__Patterns, #is_lossless>(&mut __recovery, __input, __machine)
        },
        Lexicon::Extern(_) => {
            quote!(__rt::GuardedRecovery::of_tokens(&mut __recovery, &mut #scanner, __machine))
        }
    };
    let (parsed, limit) = (driven(entry, &run, acts), max_depth(module));
    let limit = match acts {
        true => quote!(::core::option::Option::Some(#limit)),
        false => quote!(::core::option::Option::None),
    };
    let (error, lexer_errors) = (module.header.action_error_type(), recover::lexer_errors(module));
    quote! {
        #share
        let mut __recovery = __rt::GuardedRecovery::<#error>::new(&__TABLES, #index, #limit);
        let __value = #parsed;
        #unshare
        let (__repaired, __errors) = __rt::GuardedRecovery::finish(__recovery, #lexer_errors);
    }
}

/// The body of a `recover` entry. `evaluation` runs actions after the parse, as it does with no guards.
pub fn recover(entry: Entry, evaluation: &TokenStream) -> TokenStream {
    let defers = entry.module.has_parameters();
    let repair = repair(entry, false, !defers);
    match defers {
        true => quote! {
            #repair
            let __earlier = __rt::Failure::new();
            if __value { #evaluation } else { (::core::option::Option::None, __errors) }
        },
        false => quote!(#repair (__value, __errors)),
    }
}

/// What a `tree` entry takes, and its body.
pub fn tree(entry: Entry) -> (Takes, TokenStream) {
    let module = entry.module;
    let needs_context = Asking::needs_context(module);
    let repair = repair(entry, true, needs_context && !module.has_parameters());
    let text = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__input),
        Lexicon::Extern(_) => quote!(__source),
    };
    let body = quote!(#repair (__rt::tree_of(&__TABLES, &__KINDS, __repaired, #text), __errors));
    (if needs_context { Takes::SourceAndContext } else { Takes::Source }, body)
}

/// The expression that gives `run` its `__machine`. If that `acts`, it is the `Option` of the entry's
/// value, and otherwise what `run` says.
fn driven(entry: Entry, run: &TokenStream, acts: bool) -> TokenStream {
    let (module, index) = (entry.module, number(entry.index));
    if !acts {
        let ask = Asking::call(module);
        let error = module.header.action_error_type();
        return quote!({
            let __machine: __rt::Machine<'_, #error> = &mut |__request, __spans, _| match __request {
                __rt::Request::Ask(__production, __known) => #ask,
                __rt::Request::Order(..) => ::core::option::Option::None,
            };
            #run
        });
    }
    let input = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__input),
        Lexicon::Extern(_) => quote!(&__tokens),
    };
    let call = module.header.call(&machine::name(), quote!(#index, #input, &mut |__machine| #run,));
    quote!(::core::option::Option::and_then(#call, |__results| __results.#index))
}

fn scanner(module: &Module) -> TokenStream {
    match module.lexicon {
        Lexicon::Patterns(_) => tables::scanner(module),
        Lexicon::Extern(_) => quote!(__rt::SharedTokens::new(&__tokens)),
    }
}

/// With `extern` tokens, the statements that let the parser and the machine share `__tokens`, and
/// the one that ends that.
fn sharing(entry: Entry) -> (TokenStream, TokenStream) {
    let Some(stream) = entry.extern_stream(true) else { return Default::default() };
    (
        quote!(#stream let __tokens = ::core::cell::RefCell::new(__tokens);),
        quote!(let mut __tokens = ::core::cell::RefCell::into_inner(__tokens);),
    )
}

fn max_depth(module: &Module) -> TokenStream {
    module.header.max_depth.map_or(quote!(::core::primitive::usize::MAX), |it| quote!(#it))
}
