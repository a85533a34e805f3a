//! The engines with an explicit stack. One function serves all entries: a loop that looks a move up
//! by state and look-ahead, and makes it.
//!
//! [`shift_reduce`] and [`predictive`] work the [`moves`] out, by running their automaton from each
//! cell for as long as its steps are certain. [`code`] writes them down.

mod code;
mod lookahead;
mod moves;
mod predictive;
mod shift_reduce;
mod switch;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use self::switch::switch;

use self::lookahead::Lookahead;
use self::moves::{Effects, Machine};
use self::predictive::Predictive;
use self::shift_reduce::ShiftReduce;
use super::entries::Exported;
use super::input::{Input, replayed_type};
use super::names::{number, type_or_unit};
use super::stacks::Stacks;
use crate::analyse::Parser;
use crate::ir::{Lexicon, Module};
use crate::lexer::Lexer;
use lfa_analysis::scanning::{Columns, Reading};

/// The parser of any table engine. Its entry functions go into `entries`.
pub fn emit(parser: &Parser, lexer: &Lexer, entries: &mut Exported) -> TokenStream {
    let (module, name) = (&parser.module, format_ident!("__parse"));
    for entry in module.each_entry() {
        entry.export_plain(entries, parser.has_choices(), call(module, &name, entry.index));
    }
    match &parser.plan {
        Some(plan) => {
            let plan_tables = super::choices::plan_tables(parser, plan);
            let function = function(module, lexer, &name, &Predictive::new(parser, plan));
            quote!(#plan_tables #function)
        }
        None => function(module, lexer, &name, &ShiftReduce::new(parser)),
    }
}

fn function(module: &Module, lexer: &Lexer, name: &Ident, machine: &impl Machine) -> TokenStream {
    let (header, stacks) = (&module.header, Stacks::new(module));
    let (columns, fusion) =
        Columns::new(lexer, module.tokens.len(), &|terminals| machine.may_share_column(terminals));
    let mut reading = Reading { fusion, ..Reading::default() };
    let lookahead =
        Lookahead { input: Input { module, lexer, reading: &reading }, columns: &columns };
    let (table, states) = moves::tabulate(machine, &Effects::new(module, &stacks, &lookahead));
    if lexer.asks_parser() {
        reading = machine.reading(lexer, &states);
    }
    let lookahead =
        Lookahead { input: Input { module, lexer, reading: &reading }, columns: &columns };
    let body = code::emit(module, &stacks, &lookahead, &table);

    let source = replayed_type(module);
    let input = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__input: #source),
        Lexicon::Extern(_) => quote!(__tokens: &mut #source),
    };
    let error = header.action_error_type();
    let parameters =
        quote!(__entry: ::core::primitive::usize, #input, __failure: &mut __rt::Failure<#error>,);
    let items = lookahead.input.items();
    let signature = header.signature(name, parameters, results_type(module));
    quote!(#items #signature { #body })
}

/// The `Option` of the value of the entry with this index. It reads `__failure`, the context, and
/// `__input` or, with `extern` tokens, `__tokens`.
fn call(module: &Module, name: &Ident, entry: usize) -> TokenStream {
    let stream = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__input),
        Lexicon::Extern(_) => quote!(&mut __tokens),
    };
    let index = number(entry);
    let call = module.header.call(name, quote!(#index, #stream, __failure,));
    quote!(::core::option::Option::and_then(#call, |__results| __results.#index))
}

/// The type of what a function for all entries returns: `None` if it failed, and otherwise a tuple
/// with a value for the entry that was asked for.
pub fn results_type(module: &Module) -> TokenStream {
    let types = module.entries.iter().map(|&rule| type_or_unit(module.rules[rule].ty.as_ref()));
    quote!(::core::option::Option<(#(::core::option::Option<#types>,)*)>)
}

/// A [`results_type`] with the value of `__entry`.
pub fn results(module: &Module, stacks: &Stacks) -> TokenStream {
    let indices = (0..module.entries.len()).map(number);
    let values = module.entries.iter().map(|&rule| stacks.result(rule));
    quote!(::core::option::Option::Some((#(
        if __entry == #indices {
            ::core::option::Option::Some(#values)
        } else {
            ::core::option::Option::None
        },
    )*)))
}
