//! The `prefix` entries. The runtime's LR parser finds where the prefix ends, and the actions are
//! then replayed over its derivation.
//!
//! ```text
//! let mut prefix = Prefix::new(PrefixScanner::new(input, first_bytes));
//! let Some(derivation) = Derivation::parse(tables, &mut prefix) else { return plain(input) };
//! let value = run_actions(derivation, |replay, failure| __replay(replay, failure))?;
//! Ok((value, prefix.length()))
//! ```

use proc_macro2::TokenStream;

use super::entries::{Entry, Exported, Takes};
use super::module::Parts;
use super::names::number;
use super::recover::{depth_limit, plain_call};
use super::{lexer, replay, tables};
use crate::quote;
use crate::strategy::Strategy;

/// The module `prefix`, and what it runs.
pub fn emit(strategy: &Strategy) -> Parts {
    let mut exported = Exported::default();
    for entry in Entry::all(strategy.module) {
        export(entry, strategy, &mut exported);
    }
    let Exported { functions, signatures, names } = exported;
    let first_bytes = lexer::first_byte_table(strategy.module, strategy.lexer)
        .map(|table| quote!(static __FIRST_BYTES: &[::core::primitive::u8] = #table;));
    let public = quote! {
        #[doc = "The entries that parse the start of their input, and say how long it is."]
        pub mod prefix {
            pub use super::__interface::{#names};
        }
    };
    let parser = quote!(#first_bytes #functions);
    Parts { parser, interface: signatures, public, ..Parts::default() }
}

fn export(entry: Entry, strategy: &Strategy, exported: &mut Exported) {
    let body = match entry.module.has_guards() {
        true => super::guarded::prefix(entry),
        false => body(entry, strategy),
    };
    let ty = entry.result_type();
    let error = entry.module.header.parse_error_type();
    let result = quote!(::core::result::Result<(#ty, ::core::primitive::usize), #error>);
    let docs = "Parses the start of the input as this rule, up to the first text that can't be \
        taken. The number is the byte offset of the end of its last token.\n\n# Errors\n\n\
        If the rule can't end there, or an action fails.";
    entry.export(exported, "prefix", docs, Takes::ContextAndParameters, result, body);
}

fn body(entry: Entry, strategy: &Strategy) -> TokenStream {
    let module = entry.module;
    let index = number(entry.index);
    let stream = entry.extern_stream(true);
    let (scanner, refused, restart) = match &stream {
        None => {
            let plain = plain_call(entry);
            (
                quote!(__rt::PrefixScanner::<__Patterns>::new(__input, __FIRST_BYTES)),
                // An action may fail before the syntax error, and only the plain entry finds that.
                quote!(::core::result::Result::map(#plain, |__value| (__value, __length))),
                quote!(let mut __tokens = __input;),
            )
        }
        Some(_) => {
            let error = tables::error_call(module, entry.index);
            let rewind = quote!(__rt::Extern::rewind(&mut __tokens););
            (tables::scanner(module), quote!(::core::result::Result::Err(#error)), rewind)
        }
    };
    let limit = depth_limit(module, strategy.parser.engine);
    let actions = replay::actions(entry);
    let source = tables::source(module);
    quote! {
        #stream
        let __failure = &mut __rt::Failure::new();
        let mut __prefix = __rt::Prefix::new(#scanner);
        let __parsed = __rt::Derivation::parse(&__TABLES, #index, &mut __prefix);
        let __length = __rt::Prefix::length(&__prefix);
        let ::core::option::Option::Some(__parsed) = __parsed else { return #refused };
        #restart
        match __rt::run_actions(&__TABLES, __parsed, #limit, __failure, #actions) {
            ::core::option::Option::Some(__value) => ::core::result::Result::Ok((__value, __length)),
            ::core::option::Option::None => {
                ::core::result::Result::Err(__rt::Failure::given_error(__failure, #source))
            }
        }
    }
}
