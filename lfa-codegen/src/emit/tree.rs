//! The `tree` entries. The runtime builds the tree; all that is generated is its kinds.

use super::entries::{Entry, Exported, Takes};
use super::kinds::Kinds;
use super::module::Parts;
use super::names::number;
use super::{guarded, recover, tables};
use crate::ir::Module;
use crate::quote;

/// The module `tree`, and what it runs.
pub fn emit(module: &Module) -> Parts {
    let mut exported = Exported::default();
    for entry in Entry::all(module) {
        export(entry, &mut exported);
    }
    let Exported { functions, signatures, names } = exported;
    let kinds = Kinds::new(module);
    let (declaration, table) = (kinds.declaration(), kinds.table(&quote!(super::tree::Kind)));
    let text = match module.header.bytes {
        true => quote!([::core::primitive::u8]),
        false => quote!(::core::primitive::str),
    };
    let types = quote! {
    #[doc = "A lossless syntax tree of this grammar."]
    pub type __Tree<'s> = __rt::Tree<'s, super::tree::Kind, #text>;
    #[doc = "A node of such a tree."]
    pub type __Node<'t, 's> = __rt::Node<'t, 's, super::tree::Kind, #text>;
    };
    let parser = quote! {
        static __KINDS: __rt::Kinds<super::tree::Kind> = #table;
        #functions
    };
    let public = quote! {
        #[doc = "The entries that run no actions, and give a syntax tree for any input."]
        pub mod tree {
            pub use super::__interface::{#names};
            pub use super::__lfa::{__Node as Node, __Tree as Tree};
            #declaration
        }
    };
    Parts { types, parser, interface: signatures, public }
}

fn export(entry: Entry, exported: &mut Exported) {
    let (module, index) = (entry.module, number(entry.index));
    let stream = entry.extern_stream(false);
    let (leaves, text, repaired) = match stream {
        Some(_) => {
            let scanner = tables::scanner(module);
            let leaves = quote!(__rt::Covering::new(#scanner, __source));
            let repaired = quote!({
                __rt::Extern::rewind(&mut __tokens);
                let __leaves = &mut #leaves;
                __rt::Repaired::new(&__TABLES, #index, __leaves, ::core::option::Option::None)
            });
            (leaves, quote!(__source), repaired)
        }
        None => (
            quote!(__rt::TextScanner::<__Patterns, true>::new(__input)),
            quote!(__input),
            quote!(__rt::Repaired::of_text::<__Patterns, true>(&__TABLES, #index, __input)),
        ),
    };
    let lexer_errors = recover::lexer_errors(module);
    let body = quote! {
        // As a constant, the shape of the tables is folded into the loop.
        const __KNOWN: &__rt::Tables<'static> = &{ __TABLES };
        #stream
        if let ::core::option::Option::Some(__tree) =
            __rt::parse_tree(__KNOWN, &__KINDS, #index, &mut #leaves, #text)
        {
            return (__tree, __rt::Vec::new());
        }
        let __repaired = #repaired;
        __rt::repair_tree(&__TABLES, &__KINDS, __repaired, #text, #lexer_errors)
    };
    let (takes, body) =
        if module.has_guards() { guarded::tree(entry) } else { (Takes::Source, body) };
    let (lifetime, error) = (&module.header.input_lifetime, module.header.parse_error_type());
    let docs = "The syntax tree of the whole input as this rule, and an error for each repair.";
    entry.export(
        exported,
        "tree",
        docs,
        takes,
        quote!((__Tree<#lifetime>, __rt::Vec<#error>)),
        body,
    );
}
