//! The engines with an explicit stack. One function serves all entries, and gives the value of the
//! one that it is asked for:
//!
//! ```text
//! fn __parse(__entry: usize, __input: &str, __failure: …) -> Option<(Option<A>, Option<B>)>
//! ```

mod code;
mod lookahead;
mod switch;

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

pub use self::switch::{Case, switch};

use self::lookahead::Lookahead;
use super::entries::{Entry, Exported};
use super::input::{Input, replayed_type};
use super::names::{number, type_or_unit};
use crate::ir::{Lexicon, Module};
use crate::quote;
use crate::strategy::table::MoveTable;
use crate::strategy::{Stacks, Strategy};

/// The parser of any table engine. Its entry functions go into `entries`.
pub fn emit(
    strategy: &Strategy,
    moves: &MoveTable,
    input: Input,
    entries: &mut Exported,
) -> TokenStream {
    let &Strategy { parser, module, ref stacks, .. } = strategy;
    let header = &module.header;
    let name = &format_ident!("__parse");
    for entry in Entry::all(module) {
        entry.export_plain(entries, parser.has_choices(), call(module, name, entry.index));
    }
    let lookahead = Lookahead { input, columns: &moves.columns };
    let body = code::emit(module, stacks, &lookahead, &moves.table);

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
    let plan_tables = parser.plan.as_ref().map(|plan| super::choices::plan_tables(parser, plan));
    quote!(#plan_tables #items #signature { #body })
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
