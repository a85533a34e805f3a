//! The rules that are evaluated by functions. A scoped helper is written in place, so that its
//! arguments see the locals around it.
//!
//! ```text
//! fn __evaluate0(mut depth: u32, __node: usize, …) -> Option<u32> {
//!     Some(match production(__node) {
//!         0 => { let __nodes = children::<3>(__node); __evaluate0(depth + 1, __nodes[1], …)? }
//!         _ => depth,
//!     })
//! }
//! ```

use lfa_theory::light::Gather;
use proc_macro2::TokenStream;

use lfa_theory::Id;
use lfa_theory::grammar::RuleId;

use super::{bind_arguments, call_element, children, depth_check, function, writer};
use crate::attributes::{BlockId, Evaluation, EvaluationStep, Kind};
use crate::emit::hygiene::{mark_used, may_diverge};
use crate::emit::names::number;
use crate::emit::steps::{Later, Writer};
use crate::quote;
use crate::strategy::tree_walk::{Side, TreeWalk};
use crate::tokens::GatherTokens;

pub fn emit(walk: &TreeWalk) -> TokenStream {
    let rules = walk.module().rules.ids();
    let rules = rules.filter(|&rule| !walk.scheduled.contains(rule) && !walk.sites.is_scoped(rule));
    rules.map(|rule| rule_function(walk, rule)).gather_tokens()
}

/// One production of a rule or a helper.
struct Case<'a> {
    walk: &'a TreeWalk<'a>,
    writer: &'a Writer<'a>,
    block: BlockId,
    looped: Option<Side>,
}

fn rule_function(walk: &TreeWalk, rule: RuleId) -> TokenStream {
    let writers: Vec<_> = walk.plans_of(rule).map(writer).gather();
    let (mut cases, mut later) = (Vec::new(), Later::default());
    for writer in &writers {
        let (plan, looped) = (writer.plan, walk.loop_of(writer.plan, Evaluation::OWN));
        if looped == Some(Side::Left) {
            later = writer.and(&later, plan.parameters_read_in_turns());
        }
        cases.push(Case { walk, writer, block: Evaluation::OWN, looped });
    }
    let names: Vec<_> =
        writers[0].plan.parameters().iter().map(|&it| writers[0].names[it].clone()).gather();
    let check = walk.recursive.contains(rule).then(|| depth_check(walk.module()));
    let value = node_value(&cases, None, &later);
    let mut body = quote!(return ::core::option::Option::Some(#value););
    let mut productions = walk.sites.productions_of[rule].iter();
    if productions.any(|id| walk.loops.get(id) == Some(&Side::Right)) {
        body = quote!(let mut __next = __node; '__again: loop { let __node = __next; #body });
    }
    function(walk.module(), rule, &names, quote!(#check #body))
}

/// The value of `__node`. Left recursion goes down to the innermost node, and loops on the way up.
fn node_value(cases: &[Case], scope: Option<usize>, later: &Later) -> TokenStream {
    let (turns, bases): (Vec<_>, Vec<_>) =
        cases.iter().partition(|case| case.looped == Some(Side::Left));
    let base = choice(&bases, scope, later);
    if turns.is_empty() {
        return base;
    }
    let (productions, turn) =
        (turns.iter().map(|case| case.number()), choice(&turns, scope, later));
    quote!({
        let (__node, __mark) = __rt::Walk::descend(__walk, __node, |__production| ::core::matches!(__production, #(#productions)|*));
        let mut __left = #base;
        while let ::core::option::Option::Some(__node) = __rt::Walk::ascend(__walk, __mark) {
            __left = #turn;
        }
        __left
    })
}

fn choice(cases: &[&Case], scope: Option<usize>, later: &Later) -> TokenStream {
    let (last, others) = cases.split_last().expect("each rule derives a sentence");
    let (numbers, last) = (others.iter().map(|case| case.number()), last.code(scope, later));
    if others.is_empty() {
        return last;
    }
    let others = others.iter().map(|case| case.code(scope, later));
    quote!(match __rt::Derivation::production(__tree, __node) { #(#numbers => #others,)* _ => #last })
}

impl Case<'_> {
    fn number(&self) -> proc_macro2::Literal {
        number(self.writer.plan.blocks[self.block].production.index())
    }

    /// A block that has the value of `__node`.
    fn code(&self, scope: Option<usize>, after_all: &Later) -> TokenStream {
        let Self { writer, block, looped, .. } = *self;
        let mut code = children(writer, block);
        if scope.is_none() {
            code.extend(quote!(let __alternative = __node;));
        }
        let steps = &writer.plan.blocks[block].steps;
        for (index, step) in steps.iter().enumerate() {
            let later = writer.after_element(block, index, after_all);
            let length = writer.plan.blocks[block].elements.len();
            code.extend(match step.kind {
                Kind::Enter => continue,
                Kind::Return => writer.result(block, &later),
                Kind::Element { position: 0, .. } if looped == Some(Side::Left) => {
                    writer.define(step.defines[0], quote!(__left))
                }
                Kind::Element { position, .. }
                    if looped == Some(Side::Right) && position + 1 == length =>
                {
                    let again = self.again(step, position, scope);
                    return quote!({ #code #again });
                }
                Kind::Element { position, .. } if !step.helper().is_empty() => {
                    self.helper(step, position, scope.unwrap_or(position), &later)
                }
                Kind::Element { .. } => call_element(writer, block, step, scope, &later),
                _ => writer.statements(block, step, scope, &later),
            });
        }
        quote!({ #code })
    }

    /// Starts the function over for the last child.
    fn again(&self, step: &EvaluationStep, position: usize, scope: Option<usize>) -> TokenStream {
        let (bindings, values) =
            bind_arguments(self.writer, self.block, step, scope, &Later::default());
        let mut code = bindings;
        for (&parameter, value) in self.writer.plan.parameters().iter().zip(values) {
            let name = &self.writer.names[parameter];
            let used = mark_used(name, false);
            code.extend(quote!(#name = #value; #used));
        }
        let position = number(position);
        let jump = may_diverge(&syn::Expr::Verbatim(quote!(continue '__again)));
        quote!(#code __next = __nodes[#position]; #jump)
    }

    fn helper(
        &self,
        step: &EvaluationStep,
        position: usize,
        scope: usize,
        later: &Later,
    ) -> TokenStream {
        let Self { walk, writer, .. } = *self;
        let case = |&block| Case { walk, writer, block, looped: walk.loop_of(writer.plan, block) };
        let cases: Vec<_> = step.helper().iter().map(case).gather();
        let (value, position) = (node_value(&cases, Some(scope), later), number(position));
        writer.define(step.defines[0], quote!({ let __node = __nodes[#position]; #value }))
    }
}
