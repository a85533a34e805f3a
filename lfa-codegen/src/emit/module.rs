//! All the items of a parser, put together. [`wrapper`] shows where each goes.

use lfa_frontend::print::wrapper;
pub use lfa_frontend::print::wrapper::Parts;
use proc_macro2::TokenStream;

use super::entries::Exported;
use super::input::Input;

use super::{
    actions, deferred, descent, guarded, lexer, prefix, records, recover, replay, table_driven,
    tables, tree,
};

use crate::quote;
use crate::strategy::{Strategy, Technique};

pub fn emit(strategy: &Strategy) -> TokenStream {
    let &Strategy { parser, module, lexer, ref reading, .. } = strategy;
    let mut items = tables::emit(strategy);
    items.extend(actions::functions(&strategy.sites));
    items.extend(lexer::emit(module, lexer));
    if let Some(walk) = &strategy.tree_walk {
        items.extend(deferred::emit(walk));
    }

    let mut entries = Exported::default();
    let input = Input { module, lexer, reading };
    match &strategy.technique {
        Technique::Descent(functions) => {
            items.extend(descent::emit(strategy, functions, &input, &mut entries));
        }
        Technique::Table(moves) => {
            items.extend(table_driven::emit(strategy, moves, input, &mut entries));
        }
        Technique::Tree(_) => deferred::export(module, parser.engine, &mut entries),
        Technique::Guarded => items.extend(guarded::emit(strategy, &mut entries)),
    }
    let Exported { functions, signatures, names } = entries;
    let records = records::exports(module);
    let mut parts = Parts {
        types: records::emit(module),
        parser: quote!(#items #functions),
        interface: signatures,
        public: quote!(pub use __interface::{#names}; #records),
    };
    if (module.header.recover || module.header.prefix)
        && !module.has_parameters()
        && !module.has_guards()
    {
        parts.parser.extend(replay::emit(&strategy.stacks));
    }
    if module.header.prefix {
        parts.append(prefix::emit(strategy));
    }
    if module.header.recover {
        parts.append(recover::emit(strategy));
    }
    if module.header.tree {
        parts.append(tree::emit(module));
    }
    wrapper::wrap(&module.header, strategy.engine().name(), parts)
}
