//! The code by which a hot parser asks at a choice point.
//!
//! ```text
//! let __chooser = &mut Chooser::new(&__TABLES, entry);      // once for each parse
//! Chooser::choose(__chooser, state, __tokens, __failure)    // the answer, or `None`
//! ```
//!
//! An LL engine asks `__PLAN` instead, which is its plan as a shift-reduce automaton.

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use lfa_analysis::ll::Plan;
use lfa_analysis::lookahead::automaton_of_plan;

use super::input::Input;
use crate::analyse::Parser;
use crate::ir::{Lexicon, Module};
use crate::quote;

/// `__PLAN`, if the plan has choice points.
pub fn plan_tables(parser: &Parser, plan: &Plan) -> Option<TokenStream> {
    if !parser.has_choices() {
        return None;
    }
    let options = parser.choice_options();
    let bytes = automaton_of_plan(&parser.grammar, plan, &options).write(&options).into_bytes();
    let packed = Literal::byte_string(&bytes);
    Some(quote!(static __PLAN: __rt::Tables<'static> = __rt::Tables::new(#packed, &[]);))
}

/// The type of `*__chooser`.
pub fn chooser_type(module: &Module) -> TokenStream {
    let lifetime = &module.header.input_lifetime;
    let cursor = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__rt::TextScanner<#lifetime, __Patterns, false>),
        Lexicon::Extern(_) => quote!(::core::primitive::usize),
    };
    quote!(__rt::Chooser<'static, #cursor>)
}

/// The statement that makes `__chooser`, for a parse from `entry`.
pub fn open(is_top_down: bool, entry: &dyn ToTokens) -> TokenStream {
    let tables = if is_top_down { quote!(__PLAN) } else { quote!(__TABLES) };
    quote!(let __chooser = &mut __rt::Chooser::new(&#tables, #entry);)
}

/// The answer at a choice point of `state`. It returns `None` if the parse fails there.
pub fn ask(input: &Input, state: &TokenStream) -> TokenStream {
    let tokens = if input.is_fused() {
        quote!(&mut __rt::Lexer::<__Patterns>::at(__tokens.input, __tokens.at))
    } else {
        quote!(__tokens)
    };
    let answer = match input.is_led() {
        true => quote!({ let _ = #state; __rt::Led::choose(__tokens, __failure) }),
        false => quote!(__rt::Chooser::choose(__chooser, #state, #tokens, __failure)),
    };
    quote! {
        match #answer {
            ::core::option::Option::Some(__answer) => __answer,
            ::core::option::Option::None => return __rt::refuse(),
        }
    }
}
