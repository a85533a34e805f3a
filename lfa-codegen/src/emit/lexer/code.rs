//! A graph of states as loops and `match`es, which move `__at` over `__bytes`.

use lfa_theory::light::Gather;
use proc_macro2::TokenStream;

use super::{byte_string, runs};
use crate::emit::names::{number, number_pattern};
use crate::quote;
use crate::strategy::relooper::Flow;
use lfa_analysis::lexer::ByteSet;
use lfa_analysis::lexer::graph::{Exit, Graph, Target};

const MIN_JUMP_TABLE_ARMS: usize = 12;

/// Statements that end with one of those that `exit` gives. `tag` tells their labels from others'.
pub fn emit(graph: &Graph, tag: usize, exit: &dyn Fn(Exit) -> TokenStream) -> TokenStream {
    let node_of = |target| if let Target::Node(node) = target { Some(node) } else { None };
    let successors: Vec<Vec<_>> =
        graph.nodes.iter().map(|node| node.targets().filter_map(node_of).gather()).gather();
    let writer = Writer { graph, flow: Flow::new(&successors, tag), exit };
    writer.flow.emit(&mut |node| writer.node(node))
}

/// The pattern of one of a state's `arms`. rustc tests ranges one after another, once its jump table
/// has failed, so a state with many arms lists its bytes singly.
fn pattern(bytes: ByteSet, arms: usize) -> TokenStream {
    if arms < MIN_JUMP_TABLE_ARMS {
        return super::byte_pattern(bytes);
    }
    let bytes = bytes.iter().map(|byte| number(byte.into()));
    quote!(#(#bytes)|*)
}

struct Writer<'a> {
    graph: &'a Graph,
    flow: Flow,
    exit: &'a dyn Fn(Exit) -> TokenStream,
}

impl Writer<'_> {
    fn node(&self, index: usize) -> TokenStream {
        let node = &self.graph.nodes[index];
        let (run, otherwise) = (runs::run(node.run), (self.exit)(node.otherwise));
        let literal = node.literal.iter().map(|(bytes, target)| {
            let (length, bytes, next) =
                (number(bytes.len()), byte_string(bytes), self.go(index, *target));
            quote!(if __rt::has_at(__bytes, __at, #bytes) { __at += #length; #next })
        });
        let mut arms: Vec<_> = (node.bytes.iter())
            .map(|(bytes, target)| {
                let (bytes, next) = (pattern(*bytes, node.bytes.len()), self.go(index, *target));
                quote!(#bytes => { __at += 1; #next })
            })
            .gather();
        if !node.classes.is_empty() {
            let classes = node.classes.iter().map(|(classes, target)| {
                let (classes, next) =
                    (number_pattern(classes.iter().copied()), self.go(index, *target));
                quote!((#classes, __next) => { __at = __next; #next })
            });
            let class = quote!(__rt::LexerTable::class_at(&__LEXER, __input, __at));
            arms.push(quote!(128..=255 => match #class { #(#classes)* _ => {} },));
        }
        let steps = (!arms.is_empty())
            .then(|| quote!(match __rt::peek(__bytes, __at) { #(#arms)* _ => {} }));
        quote!(#run #(#literal)* #steps #otherwise)
    }

    fn go(&self, from: usize, target: Target) -> TokenStream {
        match target {
            Target::Exit(exit) => (self.exit)(exit),
            Target::Node(to) if self.flow.is_inlined(to) => self.node(to),
            Target::Node(to) => self.flow.jump(from, to),
        }
    }
}
