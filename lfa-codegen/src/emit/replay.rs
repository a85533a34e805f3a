//! The function that runs the actions over a derivation, on the value stacks of the table engines.
//! The runtime's `Replay` says what to do, and so knows how to go on after an action has failed.
//!
//! ```text
//! fn __replay(entry, replay, tokens, failure) -> Option<…> {
//!     let mut stack0 = Stack::<i64>::new();
//!     let mut run = || {
//!         while let Some(order) = replay.next(failure) {
//!             match order { Shift(kind) => …, Invent(kind) => …, Reduce(production) => …, Discard(symbol) => … }
//!         }
//!         Some(())
//!     };
//!     while run() == None {}   // it stops each time that an action fails
//!     …
//! }
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

use lfa_analysis::pack::Insertability;
use lfa_theory::Id;
use lfa_theory::grammar::Symbol;

use super::actions::Site;
use super::computed::Spans;
use super::entries::Entry;
use super::names::number;

use super::recover::{insertability, invented_texts};
use super::stacks::Held;
use super::table_driven::{Case, switch};
use super::{deferred, table_driven};
use crate::ir::{Module, invalid_terminal};
use crate::quote;
use crate::strategy::Stacks;

/// The closure that gives the `Option` of an entry's value from a `Replay` and a `Failure`. It reads
/// `__input` and `__tokens`, and the entry's parameters and context.
pub fn actions(entry: Entry) -> TokenStream {
    let (module, index) = (entry.module, number(entry.index));
    if module.has_parameters() {
        let value = deferred::evaluate(module, entry.index, &quote!(__derivation));
        return quote!(|__orders, __failure| {
            let __derivation = __rt::Replay::derivation(__orders);
            #value
        });
    }
    let call = module.header.call(&name(), quote!(#index, __orders, &mut __tokens, __failure,));
    quote!(|__orders, __failure| #call?.#index)
}

fn name() -> Ident {
    format_ident!("__replay")
}

/// The function, for all entries.
pub fn emit(stacks: &Stacks) -> TokenStream {
    let module = stacks.module;
    let site = Site {
        span: quote!(__rt::Derivation::span(__derivation, __rt::Replay::node(__orders))),
        source: quote!(*__tokens),
    };
    let taken = quote!(__rt::Extern::advance_and_take(__tokens, __rt::Replay::token(__orders))?);
    let spans = |elements: std::ops::Range<usize>| {
        let [first, end] = [elements.start, elements.end].map(number);
        quote!(__rt::Replay::span_of_children(__orders, #first..#end))
    };
    let carry_out = carry_out(stacks, &site, &taken, &spans);
    let (tokens, error) = (super::input::replayed_type(module), module.header.action_error_type());
    let parameters = quote! {
        __entry: ::core::primitive::usize,
        __orders: &mut __rt::Replay<'_, #error>,
        __tokens: &mut #tokens,
        __failure: &mut __rt::Failure<#error>,
    };
    let signature =
        module.header.signature(&name(), parameters, table_driven::results_type(module));
    let declarations = stacks.value_declarations();
    let results = table_driven::results(module, stacks);
    quote! {
        #signature {
            #declarations
            let __derivation = __rt::Replay::derivation(__orders);
            let mut __run = || {
                while let ::core::option::Option::Some(__order) = __rt::Replay::next(__orders, __failure) {
                    #carry_out
                }
                ::core::option::Option::Some(())
            };
            while let ::core::option::Option::None = __run() {}
            if !__rt::Replay::has_value(__orders) {
                return ::core::option::Option::None;
            }
            #results
        }
    }
}

/// The statement that carries out `__order`. It returns `None` if an action fails.
pub fn carry_out(stacks: &Stacks, site: &Site, taken: &TokenStream, spans: Spans) -> TokenStream {
    let module = stacks.module;
    let mut shifts = Vec::new();
    let mut reductions = Vec::new();
    let mut discards = Vec::new();
    let discard = |number, symbol: Symbol| {
        let effect = vec![stacks.stack_of(symbol).unwrap_or_default()];
        Case { number, effect, code: stacks.discard(symbol) }
    };
    for id in module.tokens.ids() {
        let code = Held::around(|held| stacks.shift_value(id, site, taken, held));
        shifts.push(Case { number: id.index(), effect: stacks.shift_effect(id), code });
        discards.push(discard(id.index(), id.into()));
    }
    for id in module.productions.ids() {
        let Some(effect) = stacks.reduction_effect(id) else { continue };
        let code = Held::around(|held| stacks.reduce_value(id, site, spans, held));
        reductions.push(Case { number: id.index(), effect, code });
    }
    for id in module.rules.ids() {
        discards.push(discard(module.tokens.len() + id.index(), id.into()));
    }
    let nothing = TokenStream::new();
    let shifts = switch(&quote!(__kind), shifts, &nothing);
    let inventions = switch(&quote!(__kind), inventions(module, stacks), &nothing);
    let reductions = switch(&quote!(__production), reductions, &nothing);
    let discards = switch(&quote!(__symbol), discards, &nothing);
    quote! {
        match __order {
            __rt::Order::Shift(__kind) => { #shifts }
            __rt::Order::Invent(__kind) => { #inventions }
            __rt::Order::Reduce(__production) => { #reductions }
            __rt::Order::Discard(__symbol) => { #discards }
        }
    }
}

/// The code for each made-up token that has no type of its own. No action of theirs runs.
fn inventions(module: &Module, stacks: &Stacks) -> Vec<Case> {
    let texts = invented_texts(module);
    let mut cases = Vec::new();
    for (terminal, &insertability) in insertability(module).entries() {
        let has_value = insertability != Insertability::Typed && terminal != invalid_terminal();
        if has_value && stacks.liveness.value(terminal) {
            let text = texts[terminal].clone();
            let code = Held::around(|held| stacks.push(terminal.into(), text, held));
            cases.push(Case { number: terminal.index(), effect: vec![terminal.index()], code });
        }
    }
    cases
}
