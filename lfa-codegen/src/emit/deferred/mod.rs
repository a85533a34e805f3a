//! The evaluation of a grammar with parameters, after the parse, over its `__rt::Derivation`.
//!
//! Each rule is evaluated in one of two ways, and each way can call the other on a subtree:
//!
//! - by a [function](functions) whose arguments and labels are ordinary locals. It is the only way
//!   that an argument can be a `&mut` or borrow a temporary, and the quicker one. Repetition, and
//!   left and right recursion that needs no stack, are loops; other recursion ends in `TooDeep`;
//! - by the [scheduler], which keeps the open nodes and their values on the heap. It has no depth
//!   limit, and can leave a node half done until the tree around it has computed more.
//!
//! The [`TreeWalk`] says which. Either way the user's code is written out once.

mod functions;

mod scheduler;
mod visits;

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

use lfa_theory::Id;
use lfa_theory::grammar::{RuleId, Symbol, TerminalId};

use super::actions::{Site, token_value};
use super::entries::{Entry, Exported, parameter_variable};
use super::hygiene::mark_used;
use super::names::{number, type_or_unit};
use super::recover::invented_texts;
use super::steps::{Arguments, Later, Writer};
use crate::attributes::{BlockId, Evaluation, EvaluationStep, Kind};
use crate::ir::{Engine, Lexicon, Module};
use crate::quote;
use crate::strategy::tree_walk::TreeWalk;

/// The items of the evaluator.
pub fn emit(walk: &TreeWalk) -> TokenStream {
    let (functions, scheduler) = (functions::emit(walk), scheduler::emit(walk));
    quote!(#functions #scheduler)
}

/// Adds the entry functions, which parse the whole input into a tree and then evaluate that.
pub fn export(module: &Module, engine: Engine, entries: &mut Exported) {
    let tokens = super::tables::scanner(module);
    let bound = super::tables::max_depth(module, engine).map(|limit| {
        quote!(let __derivation = __rt::Derivation::within(__derivation, #limit, __failure)?;)
    });
    for entry in Entry::all(module) {
        let (index, value) = (entry.index, evaluate(module, entry.index, &quote!(__derivation)));
        let parse = quote! {
            __rt::run(|| {
                let __derivation = __rt::Derivation::parse(&__TABLES, #index, &mut #tokens)?;
                #bound
                #value
            })
        };
        entry.export_plain(entries, true, parse);
    }
}

/// The `Option` of the value of a `derivation` from an entry. It reads `__input` or, for `extern`
/// tokens, a `__tokens` that keeps them all, and the entry's parameters and context, and `__failure`.
pub fn evaluate(module: &Module, entry: usize, derivation: &TokenStream) -> TokenStream {
    let source = match module.lexicon {
        Lexicon::Patterns(_) => quote!(__input),
        Lexicon::Extern(_) => {
            let error = module.header.action_error_type();
            quote!(__rt::tokens_by_node::<_, #error>(&mut __tokens, &#derivation))
        }
    };
    let rule = module.entries[entry];
    let parameters = (0..module.rules[rule].parameters.len()).map(parameter_variable);
    let arguments = quote!(#(#parameters,)* __rt::Derivation::root(&#derivation), __rt::Depth::start(), &mut __walk, __failure,);
    let call = module.header.call(&function_name(rule), arguments);
    quote!({
        let mut __walk = __rt::Walk::new(&#derivation, #source);
        #call
    })
}

fn function_name(rule: RuleId) -> Ident {
    format_ident!("__evaluate{}", rule.index())
}

/// The function of `rule`, whose parameters are called `names`.
fn function(module: &Module, rule: RuleId, names: &[Ident], body: TokenStream) -> TokenStream {
    let types = module.rules[rule].parameters.iter().map(|parameter| &parameter.ty);
    let ty = type_or_unit(module.rules[rule].ty.as_ref());
    let uses = names.iter().map(|name| mark_used(name, true));
    item(module, &function_name(rule), quote!(#(mut #names: #types,)*), ty, quote!(#(#uses)* #body))
}

/// A function of the evaluator. The user's arguments come first, so that they can use the others.
fn item(
    module: &Module,
    name: &Ident,
    parameters: TokenStream,
    ty: TokenStream,
    body: TokenStream,
) -> TokenStream {
    let error = module.header.action_error_type();
    let source = match &module.lexicon {
        Lexicon::Patterns(_) => module.header.text_type(),
        Lexicon::Extern(crate::ir::ExternTokens { ty, .. }) => {
            quote!(__rt::Vec<::core::option::Option<#ty>>)
        }
    };
    let parameters = quote! {
        #parameters
        mut __node: ::core::primitive::usize,
        __depth: __rt::Depth,
        __walk: &mut __rt::Walk<'_, #source>,
        __failure: &mut __rt::Failure<#error>,
    };
    let signature = module.header.signature(name, parameters, quote!(::core::option::Option<#ty>));
    quote! {
        #signature {
            let __tree = __walk.tree;
            #body
        }
    }
}

/// Counts one more open call, and gives up if that is too many.
fn depth_check(module: &Module) -> TokenStream {
    // The tree is already within `#[max_depth]`, which here can only raise the bound.
    let mut limit = quote!(__rt::DEFAULT_MAX_DEPTH);
    if let Some(raised) = module.header.max_depth {
        limit = quote!(::core::cmp::Ord::max(#limit, #raised));
    }
    quote! {
        let __depth = __rt::Depth::deeper(__depth, 1);
        let ::core::option::Option::Some(__depth) = __rt::Depth::within(__depth, #limit) else {
            __rt::Failure::too_deep(__failure, __rt::Derivation::span(__tree, __rt::Derivation::first(__tree, __node)));
            return ::core::option::Option::None;
        };
    }
}

fn writer<'a>(plan: &'a Evaluation) -> Writer<'a> {
    Writer::new(
        plan,
        Some(Site {
            span: quote!(__rt::Derivation::span(__tree, __alternative)),
            source: quote!(__walk.source),
        }),
    )
}

/// Binds `__nodes` to the children of `__node`, which is of the production of `block`.
fn children(writer: &Writer, block: BlockId) -> TokenStream {
    let count = number(writer.plan.blocks[block].elements.len());
    quote!(let __nodes = __rt::Derivation::children::<#count>(__tree, __node);)
}

/// The statements of a step whose element is a token, or a rule that is evaluated by a call.
fn call_element(
    writer: &Writer,
    block: BlockId,
    step: &EvaluationStep,
    scope: Option<usize>,
    later: &Later,
) -> TokenStream {
    let Kind::Element { position, ref operands, .. } = step.kind else {
        unreachable!("it is no element")
    };
    let (module, index) = (writer.module, number(position));
    let (variable, node) = (step.defines[0], quote!(__nodes[#index]));
    let is_read =
        writer.plan.defined_by(step).into_iter().any(|it| writer.plan.blocks[block].reads(it));
    let value =
        match module.productions[writer.plan.blocks[block].production].elements[position].symbol {
            Symbol::Terminal(terminal) if !is_read && module.tokens[terminal].action.is_none() => {
                return TokenStream::new();
            }
            Symbol::Terminal(terminal) => leaf_value(module, terminal, &node),
            Symbol::Rule(rule) => {
                let Arguments { aliases, values } =
                    writer.arguments(block, position, scope.unwrap_or(position), operands, later);
                let arguments = quote!(#(#values,)* #node, __depth, __walk, __failure,);
                let call = module.header.call(&function_name(rule), arguments);
                quote!({ #aliases let __value = #call?; __value })
            }
        };
    if is_read { writer.define(variable, value) } else { quote!(let _ = #value;) }
}

/// The value of the token at `node`. If a repair made it up, it has no type, and no action runs.
fn leaf_value(module: &Module, terminal: TerminalId, node: &TokenStream) -> TokenStream {
    let site =
        Site { span: quote!(__rt::Derivation::span(__tree, #node)), source: quote!(__walk.source) };
    let value = token_value(
        module,
        terminal,
        &site,
        &quote!(::core::option::Option::take(&mut __walk.source[#node])?),
    );
    let (Some(value), token) = (value, &module.tokens[terminal]) else { return quote!(()) };
    let invented = match (&token.ty, token.action) {
        _ if !module.header.recover => return value,
        (Some(_), Some(_)) => return value,
        (Some(_), None) => invented_texts(module)[terminal].clone(),
        (None, _) => TokenStream::new(),
    };
    quote!(if let __rt::Step::Invent(_) = __rt::Derivation::step(__tree, #node) { #invented } else { #value })
}

/// Statements that compute the arguments of a step's element, each with its parameter's type, and
/// the variables that then hold them.
fn bind_arguments(
    writer: &Writer,
    block: BlockId,
    step: &EvaluationStep,
    scope: Option<usize>,
    later: &Later,
) -> (TokenStream, Vec<Ident>) {
    let Kind::Element { position, ref operands, .. } = step.kind else {
        unreachable!("it is no element")
    };
    let arguments = writer.arguments(block, position, scope.unwrap_or(position), operands, later);
    arguments.bind(&writer.module.rules[callee(writer, block, position)])
}

/// The rule of the element at `position`.
fn callee(writer: &Writer, block: BlockId, position: usize) -> RuleId {
    match writer.module.productions[writer.plan.blocks[block].production].elements[position].symbol
    {
        Symbol::Rule(rule) => rule,
        Symbol::Terminal(_) => unreachable!("a token has no attributes"),
    }
}
