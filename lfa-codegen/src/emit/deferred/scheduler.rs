//! The one function that evaluates all the scheduled rules, and the tables that drive it.
//!
//! The runtime's `Schedule` says which *visit* of which node is next, and the function is a `match`
//! with an arm for each visit. Between visits a variable's values wait in its *column*, one for each
//! open node. A value passes between two nodes through a *register*, which one visit fills and the
//! very next empties. All are locals, so that their types and lifetimes are inferred.
//!
//! ```text
//! while let Some(__visit) = next_visit(&mut __schedule) {
//!     match __visit.number { 0 => { … } 1 => { … } _ => {} }
//! }
//! ```

use lfa_theory::light::{AddAll, Gather, HashMap, SortedMap};
use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

use lfa_theory::grammar::RuleId;
use lfa_theory::{Id, IdSet};

use super::visits::Visits;
use super::{depth_check, function, item, writer};
use crate::attributes::{BlockId, Evaluation};
use crate::emit::hygiene::local_type;
use crate::emit::names::{number, type_or_unit};
use crate::emit::steps::Later;
use crate::quote;
use crate::strategy::tree_walk::TreeWalk;

/// What the scheduler is made of, so far.
pub struct Program<'a> {
    pub walk: &'a TreeWalk<'a>,
    /// The number of the first of each rule's blocks. Its others follow, in order.
    pub first_blocks: HashMap<RuleId, usize>,
    /// Each an `__rt::Block`.
    pub blocks: Vec<TokenStream>,
    pub arms: Vec<TokenStream>,
    pub visit_count: usize,
    /// The declarations of the columns and registers, by name.
    pub locals: SortedMap<String, TokenStream>,
    /// The scheduled rules that a visit calls the function of.
    pub called: IdSet<RuleId>,
}

impl Program<'_> {
    /// Sets numbers aside for `count` blocks, and gives the first.
    pub fn reserve(&mut self, count: usize) -> usize {
        self.blocks.resize(self.blocks.len() + count, TokenStream::new());
        self.blocks.len() - count
    }

    fn register(&mut self, name: Ident, ty: TokenStream) -> Ident {
        let declaration =
            || quote!(let mut #name: ::core::option::Option<#ty> = ::core::option::Option::None;);
        self.locals.entry(name.to_string()).or_insert_with(declaration);
        name
    }

    /// The register for all the arguments of `rule`.
    pub fn arguments(&mut self, rule: RuleId) -> Ident {
        let types = self.walk.module().rules[rule].parameters.iter().map(|it| local_type(&it.ty));
        self.register(format_ident!("__arguments{}", rule.index()), quote!((#(#types,)*)))
    }

    /// The register for the whole result of `rule`.
    pub fn result(&mut self, rule: RuleId) -> Ident {
        let ty = type_or_unit(self.walk.module().rules[rule].ty.as_ref());
        self.register(format_ident!("__result{}", rule.index()), ty)
    }

    pub fn one_argument(&mut self, rule: RuleId, index: usize) -> Ident {
        let ty = local_type(&self.walk.module().rules[rule].parameters[index].ty);
        self.register(format_ident!("__arguments{}_{index}", rule.index()), quote!(#ty))
    }

    pub fn one_result(&mut self, rule: RuleId, index: usize) -> Ident {
        let Some(field) = self.walk.module().rules[rule].fields().get(index) else {
            return self.result(rule);
        };
        let ty = &field.ty;
        self.register(format_ident!("__result{}_{index}", rule.index()), quote!(#ty))
    }
}

pub fn emit(walk: &TreeWalk) -> TokenStream {
    if walk.scheduled.is_empty() {
        return TokenStream::new();
    }
    let (first_blocks, locals, called) = Default::default();
    let mut program = Program {
        walk,
        first_blocks,
        blocks: Vec::new(),
        arms: Vec::new(),
        visit_count: 0,
        locals,
        called,
    };
    for rule in walk.scheduled.iter() {
        let first = program.reserve(walk.sites.productions_of[rule].len());
        program.first_blocks.insert(rule, first);
    }
    let mut keepers = Vec::new();
    for rule in walk.scheduled.iter() {
        for (index, plan) in walk.plans_of(rule).enumerate() {
            let (writer, first) = (writer(plan), program.first_blocks[&rule]);
            let kept = plan.variables.entries().filter(|(_, it)| it.is_kept || it.keeps_temporary);
            keepers.add_all(kept.map(|(variable, _)| writer.keeper(variable)));
            Visits::new(&mut program, &writer, Evaluation::OWN, None, first)
                .emit(index, &Later::default());
        }
    }
    let roots = roots(&program);
    let wrappers = roots.iter().enumerate().map(|(index, &rule)| wrapper(walk, index, rule));
    let (variants, driver) = ((0..roots.len()).map(variant), driver(program, &roots, &keepers));
    let variants: Vec<_> = variants.gather();
    quote!(enum __Root<#(#variants),*> { #(#variants(#variants)),* } #(#wrappers)* #driver)
}

/// The scheduled rules that evaluation can start at: the entries, and those that are called.
fn roots(program: &Program) -> Vec<RuleId> {
    let walk = program.walk;
    let mut called = program.called.clone();
    called.extend(walk.module().entries.iter().copied());
    for plan in walk.plans.values().filter(|it| !walk.scheduled.contains(it.names.production.rule))
    {
        for block in plan.blocks.ids() {
            called.extend(called_in(walk, plan, block));
        }
    }
    called.intersection(&walk.scheduled).iter().gather()
}

fn called_in(walk: &TreeWalk, plan: &Evaluation, block: BlockId) -> Vec<RuleId> {
    plan.blocks[block].steps.iter().filter_map(|step| walk.rule_of(plan, block, step)).gather()
}

fn variant(root: usize) -> Ident {
    format_ident!("__Start{root}")
}

/// The function of a scheduled rule, which starts a scheduler of its own.
fn wrapper(walk: &TreeWalk, root: usize, rule: RuleId) -> TokenStream {
    let module = walk.module();
    let names: Vec<_> =
        (0..module.rules[rule].parameters.len()).map(|it| format_ident!("__argument{it}")).gather();
    let (variant, check) = (variant(root), depth_check(module));
    let arguments = quote!(__Root::#variant(((#(#names,)*), &mut __result)), __node, __depth, __walk, __failure,);
    let call = module.header.call(&format_ident!("__schedule"), arguments);
    function(
        module,
        rule,
        &names,
        quote!(#check let mut __result = ::core::option::Option::None; #call?; __result),
    )
}

fn driver(mut program: Program, roots: &[RuleId], keepers: &[Ident]) -> TokenStream {
    let (walk, module) = (program.walk, program.walk.module());
    let (mut types, mut outputs, mut starts, mut ends) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (root, &rule) in roots.iter().enumerate() {
        let (variant, output) = (variant(root), format_ident!("__output{root}"));
        let (arguments, result) = (program.arguments(rule), program.result(rule));
        let parameters = module.rules[rule].parameters.iter().map(|parameter| &parameter.ty);
        let (ty, first) =
            (type_or_unit(module.rules[rule].ty.as_ref()), number(program.first_blocks[&rule]));
        types.push(quote!(((#(#parameters,)*), &mut ::core::option::Option<#ty>)));
        starts.push(quote!(__Root::#variant((__given, __output)) => {
            #arguments = ::core::option::Option::Some(__given);
            #output = ::core::option::Option::Some(__output);
            #first
        }));
        ends.push(quote!(if let ::core::option::Option::Some(__output) = #output { *__output = ::core::option::Option::take(&mut #result); }));
        outputs.push(output);
    }
    let mut alternatives = vec![0; module.productions.len()];
    for (index, production) in walk.sites.productions_of.iter().flat_map(|it| it.iter().enumerate())
    {
        alternatives[production.index()] = index;
    }
    let alternatives = alternatives.into_iter().map(number);
    let Program { blocks, arms, locals, .. } = program;
    let locals = locals.values();
    let body = quote! {
        const __PROGRAM: &__rt::Program = &__rt::Program { blocks: &[#(#blocks),*], alternatives: &[#(#alternatives),*] };
        #(let #keepers = __rt::Keeper::new();)*
        #(#locals)*
        #(let mut #outputs = ::core::option::Option::None;)*
        let __first = match __root { #(#starts)* };
        let mut __schedule = __rt::Schedule::new(__PROGRAM, __tree, __first, __node);
        while let ::core::option::Option::Some(__visit) = __rt::Schedule::next_visit(&mut __schedule) {
            let (__node, __alternative) = (__visit.node, __visit.owner_node);
            match __visit.number { #(#arms)* _ => {} }
        }
        #(#ends)*
        ::core::option::Option::Some(())
    };
    item(
        module,
        &format_ident!("__schedule"),
        quote!(__root: __Root<#(#types),*>,),
        quote!(()),
        body,
    )
}
