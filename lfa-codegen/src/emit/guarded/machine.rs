//! The function that holds the stacks of values while the runtime parses.
//!
//! ```text
//! fn __with_machine(entry, input, parse: &mut dyn FnMut(Machine) -> bool) -> Option<…> {
//!     let mut stack0 = Stack::<Expr>::new();
//!     let is_whole = parse(&mut |request, spans, failure| match request {
//!         Order(order, span, number) => { match order { Shift(kind) => …, Reduce(production) => … } }
//!         Ask(4, Values) => { /* pop the values, ask the guard, push them back */ }
//!         Ask(production, known) => __ask(production, known, spans, input),
//!     });
//!     …
//! }
//! ```

use lfa_theory::Id;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};

use super::asking::{Asking, positions, span, token_at};
use crate::emit::actions::Site;
use crate::emit::hygiene::mark_used;
use crate::emit::input::replayed_type;
use crate::emit::names::number;
use crate::emit::stacks::{element_name, stack_name};
use crate::emit::{replay, table_driven};
use crate::ir::{Guard, Lexicon, Module, Production, Value};
use crate::quote;
use crate::strategy::Stacks;

pub fn name() -> Ident {
    format_ident!("__with_machine")
}

pub fn emit(stacks: &Stacks, asking: &Asking) -> TokenStream {
    let module = stacks.module;
    let site = Site { span: quote!(__whole), source: quote!(__input) };
    let taken =
        quote!(__rt::Extern::take_at(&mut ::core::cell::RefCell::borrow_mut(__input), __number)?);
    let carry_out = replay::carry_out(stacks, &site, &taken, &span);
    let mut arms = TokenStream::new();
    for (id, production) in module.productions.entries() {
        if let Some(guard) =
            production.guard.as_ref().filter(|it| wants_values(module, production, it))
        {
            let (id, answer) =
                (number(id.index()), answer_from_values(stacks, asking, production, guard));
            arms.extend(quote!(__rt::Request::Ask(#id, __rt::Knowledge::Values) => { #answer }));
        }
    }
    let (error, input) = (module.header.action_error_type(), replayed_type(module));
    let input = match module.lexicon {
        Lexicon::Patterns(_) => input,
        Lexicon::Extern(_) => quote!(&::core::cell::RefCell<#input>),
    };
    let parameters = quote! {
        __entry: ::core::primitive::usize,
        __input: #input,
        __parse: &mut dyn ::core::ops::FnMut(__rt::Machine<'_, #error>) -> ::core::primitive::bool,
    };
    let signature =
        module.header.signature(&name(), parameters, table_driven::results_type(module));
    let (declarations, results) =
        (stacks.value_declarations(), table_driven::results(module, stacks));
    let ask = Asking::call(module);
    quote! {
        #signature {
            #declarations
            let __is_whole = __parse(&mut |__request, __spans, __failure| match __request {
                __rt::Request::Order(__order, __whole, __number) => {
                    #carry_out
                    ::core::option::Option::Some(true)
                }
                #arms
                __rt::Request::Ask(__production, __known) => #ask,
            });
            if !__is_whole {
                return ::core::option::Option::None;
            }
            #results
        }
    }
}

/// Whether the text alone wouldn't do for `guard`, or would need a token's action to run again.
fn wants_values(module: &Module, production: &Production, guard: &Guard) -> bool {
    positions(guard).into_iter().any(|position| {
        token_at(module, production, position).is_none_or(|it| module.tokens[it].action.is_some())
    })
}

fn answer_from_values(
    stacks: &Stacks,
    asking: &Asking,
    production: &Production,
    guard: &Guard,
) -> TokenStream {
    let lowest = positions(guard).first().copied().unwrap_or_default();
    let mut pops = Vec::new();
    let mut pushes = TokenStream::new();
    for (position, element) in production.elements.iter().enumerate().skip(lowest) {
        let Some(stack) = stacks.stack_of(element.symbol).map(stack_name) else { continue };
        let name = element_name(position);
        let used = mark_used(&name, true);
        pops.push(quote!(let mut #name = __rt::Stack::pop(&mut #stack); #used));
        pushes.extend(quote!(__rt::Stack::push(&mut #stack, #name);));
    }
    pops.reverse();
    let is_kept = |position: usize| stacks.stack_of(production.elements[position].symbol).is_some();
    let ask = asking.ask(production, guard, &|position| match is_kept(position) {
        true => element_name(position).into_token_stream(),
        false => quote!(()),
    });
    let mut labels = Vec::new();
    for binding in &guard.bindings {
        labels.push(binding.value.clone());
    }
    let put_back = disassemble(&Value::Tuple(labels), quote!(__labels), &is_kept);
    quote!(#(#pops)* #ask #put_back #pushes ::core::option::Option::Some(__holds))
}

/// The statements that put each part of `whole` back in the element that `value` took it from.
fn disassemble(value: &Value, whole: TokenStream, is_kept: &dyn Fn(usize) -> bool) -> TokenStream {
    match value {
        &Value::Element(position) if is_kept(position) => {
            let element = element_name(position);
            quote!(#element = #whole;)
        }
        &Value::Member { position, index } => {
            let (element, index) = (element_name(position), syn::Index::from(index));
            quote!(#element.#index = #whole;)
        }
        Value::Tuple(members) => {
            let mut parts = TokenStream::new();
            for (index, member) in members.iter().enumerate() {
                let index = syn::Index::from(index);
                parts.extend(disassemble(member, quote!(__tuple.#index), is_kept));
            }
            quote!({ let __tuple = #whole; #parts })
        }
        Value::Some(inner) => {
            let inner = disassemble(inner, quote!(__inner), is_kept);
            quote!({ let __inner = __rt::take(&mut { #whole }); #inner })
        }
        Value::Reversed(list) => {
            let list = disassemble(list, quote!(__list), is_kept);
            quote!({ let mut __list = #whole; <[_]>::reverse(&mut __list); #list })
        }
        Value::Append { list, item } => {
            let item = disassemble(item, quote!(__item), is_kept);
            let list = disassemble(list, quote!(__list), is_kept);
            quote!({ let mut __list = #whole; let __item = __rt::take(&mut __rt::Vec::pop(&mut __list)); #item #list })
        }
        Value::Element(_) | Value::Computed(_) | Value::Unit | Value::None | Value::EmptyList => {
            TokenStream::new()
        }
    }
}
