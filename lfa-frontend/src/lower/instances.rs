//! Makes a rule of each template that an entry reaches: one for each list of elements, if it is generic.
//!
//! An element given to a generic rule may have arguments, as in `parens<expr(env)>`. They belong to
//! the caller's scope, so the instance takes them as further parameters and hands them on.

use lfa_theory::grammar::RuleId;
use lfa_theory::light::{AddAll, Gather, HashMap, HashSet};
use lfa_theory::{Id, IdVec};
use proc_macro2::Ident;
use quote::ToTokens;

use super::resolve::Templates;
use super::scope::ItemId;
use super::terms::{Call, Shape, Term, contributors};
use super::types::{self, Substitution};
use crate::codes::ENDLESS_EXPANSION;
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::compact;
use crate::ir::{Field, Module, Parameter, Rule, RuleKind};
use crate::syntax::{self, Grammar, MAX_NESTING, Repetition, RuleResult};

/// The most instances of generic rules in one grammar.
pub const MAX_INSTANCES: usize = 2_000;

/// The most names and operators between the angle brackets of one instance, and the most tokens in
/// one of its types.
pub const MAX_INSTANCE_SIZE: usize = 2_000;

pub type Built<T> = Result<T, Diagnostic>;

/// A rule that has no productions yet.
pub struct Instance {
    pub id: RuleId,
    pub template: ItemId,
    pub actuals: Vec<Term>,
    pub types: Vec<syn::Type>,
}

pub struct Builder<'a> {
    pub module: Module,
    pub templates: &'a Templates<'a>,
    /// Instances and shared helpers, by [`Term::write_key`].
    pub known: HashMap<String, RuleId>,
    /// The template that each rule comes from, or first appears in.
    pub origins: IdVec<RuleId, ItemId>,
    pending: Vec<Instance>,
    instance_count: usize,
    record_names: HashMap<String, String>,
    taken_names: HashSet<String>,
}

/// Fills in the rules, productions and entries of `module`.
pub fn expand(
    module: Module,
    grammar: &Grammar,
    templates: &Templates,
    is_entry: fn(&syntax::Rule) -> bool,
) -> Built<Module> {
    let record_names = syntax::record_names(grammar);
    let taken_names = record_names.values().cloned().gather();
    let (known, origins, pending, instance_count) = Default::default();
    let mut builder = Builder {
        module,
        templates,
        known,
        origins,
        pending,
        instance_count,
        record_names,
        taken_names,
    };
    for (&rule, template) in templates.iter().filter(|(_, template)| is_entry(template.rule)) {
        let name = &template.rule.name;
        let call =
            Call { rule, name: name.text.clone(), generics: Vec::new(), arguments: Vec::new() };
        let entry = builder.instance(&call, name.span.into())?;
        builder.module.entries.push(entry);
    }
    builder.pending.reverse();
    // Depth first, so that an endless expansion soon grows too deep.
    while let Some(instance) = builder.pending.pop() {
        builder.add_productions(instance)?;
    }
    let Builder { module, origins, .. } = builder;
    Ok(compact::reachable(module, |rule| origins[rule].index()))
}

impl<'a> Builder<'a> {
    /// The rule that `call` stands for.
    pub fn instance(&mut self, call: &Call, place: Place) -> Built<RuleId> {
        let mut key = String::new();
        call.write_key(&mut key);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        self.check_growth(call, place)?;
        let (template, mut actuals) = (&self.templates[&call.rule], call.generics.clone());
        let mut substitution = self.substitution(call)?;
        let mut parameters = template.rule.parameters.clone();
        for parameter in parameters.iter_mut() {
            parameter.ty = substitution.of(&parameter.ty);
        }
        for actual in &mut actuals {
            self.pass_arguments(actual, &mut parameters)?;
        }
        let (ty, record) = self.result(template.rule, &mut substitution);
        if !call.generics.is_empty() {
            let fields = record.iter().flatten().map(|field| &field.ty);
            ty.iter().chain(fields).try_for_each(|ty| check_type(ty, call, place))?;
        }
        let (name, docs) = (&template.rule.name, template.rule.attributes.docs.clone());
        let id = self.module.rules.push(Rule {
            spelling: call.spelling(),
            kind: RuleKind::Written { name: name.ident(), docs },
            repetition: None,
            place: name.span.into(),
            parameters,
            ty,
            record,
            greedy: template.greedy.clone(),
            lookahead: template.lookahead,
            shown: template.rule.attributes.name.clone(),
            allows_unused: template.rule.attributes.allows_unused,
            inline: template.rule.attributes.has("inline"),
            excluded: Vec::new(),
        });
        self.origins.push(call.rule);
        self.known.insert(key, id);
        self.pending.push(Instance { id, template: call.rule, actuals, types: substitution.types });
        Ok(id)
    }

    fn check_growth(&mut self, call: &Call, place: Place) -> Built<()> {
        self.instance_count += usize::from(!call.generics.is_empty());
        let cause = if call.generics.iter().any(|term| term.depth() > MAX_NESTING) {
            format!("its elements nest more than {MAX_NESTING} deep")
        } else if call.generics.iter().map(Term::size).sum::<usize>() > MAX_INSTANCE_SIZE {
            format!("its elements have more than {MAX_INSTANCE_SIZE} parts")
        } else if self.instance_count > MAX_INSTANCES {
            format!("the grammar has more than {MAX_INSTANCES} instances of generic rules")
        } else {
            return Ok(());
        };
        Err(too_large(call, place, &cause))
    }

    fn substitution(&mut self, call: &Call) -> Built<Substitution<'a>> {
        let types = call.generics.iter().map(|term| self.type_or_unit(term)).try_gather()?;
        Ok(Substitution { parameters: &self.templates[&call.rule].rule.generics, types })
    }

    /// Replaces each argument inside `term` by a new parameter, in the order of [`arguments_of`].
    fn pass_arguments(&mut self, term: &mut Term, parameters: &mut Vec<Parameter>) -> Built<()> {
        if let Shape::Call(call) = &mut term.shape
            && !call.arguments.is_empty()
        {
            let mut substitution = self.substitution(call)?;
            let own = &self.templates[&call.rule].rule.parameters;
            for (argument, parameter) in call.arguments.iter_mut().zip(own) {
                let name = Ident::new(&format!("__passed{}", parameters.len()), term.place.first);
                *argument = syn::parse_quote!(#name);
                parameters.push(Parameter {
                    mutability: None,
                    name,
                    ty: substitution.of(&parameter.ty),
                });
            }
        }
        term.children_mut().into_iter().try_for_each(|child| self.pass_arguments(child, parameters))
    }

    fn result(
        &mut self,
        rule: &syntax::Rule,
        substitution: &mut Substitution,
    ) -> (Option<syn::Type>, Option<Vec<Field>>) {
        match &rule.result {
            RuleResult::Unit | RuleResult::Unknown => (None, None),
            RuleResult::Type(ty) => (types::unless_unit(substitution.of(ty)), None),
            RuleResult::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|field| Field { ty: substitution.of(&field.ty), ..field.clone() })
                    .gather();
                let name = self.record_names.get(&rule.name.text).cloned();
                let name = name.unwrap_or_else(|| {
                    syntax::distinct_record_name(&rule.name.text, &mut self.taken_names)
                });
                let name = Ident::new(&name, rule.name.span);
                let generics = self.module.header.record_generics(&fields);
                let (_, arguments, _) = generics.split_for_impl();
                (
                    Some(syn::parse_quote_spanned!(rule.name.span=> __records::#name #arguments)),
                    Some(fields),
                )
            }
        }
    }

    /// The type of a term's value, or `None` for `()`.
    pub fn type_of(&mut self, term: &Term) -> Built<Option<syn::Type>> {
        let span = term.place.first;
        Ok(match &term.shape {
            Shape::Terminal { id, .. } => self.module.tokens[*id].ty.clone(),
            Shape::Parameter(_) => unreachable!("only instances have types"),
            Shape::Exclusion(_) => None,
            Shape::Call(call) => {
                let rule = self.instance(call, term.place)?;
                self.module.rules[rule].ty.clone()
            }
            Shape::Group(choices) => {
                let mut types = choices.iter().map(|terms| self.default_type(terms));
                types.find_map(Result::transpose).transpose()?
            }
            Shape::Repeat { item, repetition: Repetition::Optional, .. } => {
                Some(types::option(self.type_or_unit(item)?, span))
            }
            Shape::Repeat { item, fold: Some(fold), .. } => {
                Some(fold.type_with(self.type_or_unit(item)?)?)
            }
            Shape::Repeat { item, .. } => Some(types::list(self.type_or_unit(item)?, span)),
        })
    }

    pub fn type_or_unit(&mut self, term: &Term) -> Built<syn::Type> {
        Ok(types::or_unit(self.type_of(term)?, term.place.first))
    }

    fn default_type(&mut self, terms: &[Term]) -> Built<Option<syn::Type>> {
        let counted = terms
            .iter()
            .zip(contributors(terms))
            .filter_map(|(term, counts)| counts.then_some(term));
        match counted.gather::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => self.type_of(only),
            ref several => {
                let members = several.iter().map(|term| self.type_or_unit(term)).try_gather()?;
                Ok(Some(types::tuple(members, terms[0].place.first)))
            }
        }
    }
}

/// The arguments for the instance that `call` stands for: its own, then those inside its elements.
pub fn arguments_of(call: &Call) -> Vec<syn::Expr> {
    let mut arguments = call.arguments.clone();
    let mut unvisited: Vec<_> = call.generics.iter().rev().gather();
    while let Some(term) = unvisited.pop() {
        if let Shape::Call(inner) = &term.shape {
            arguments.add_all(inner.arguments.iter().cloned());
        }
        unvisited.add_all(term.children().into_iter().rev());
    }
    arguments
}

fn check_type(ty: &syn::Type, call: &Call, place: Place) -> Built<()> {
    let tokens = ty.to_token_stream();
    if types::count_tokens(tokens.clone()) > MAX_INSTANCE_SIZE {
        return Err(too_large(
            call,
            place,
            &format!("its type has more than {MAX_INSTANCE_SIZE} tokens"),
        ));
    }
    let trees: Vec<_> = tokens.into_iter().gather();
    syntax::check_rust_depth(&trees)
        .map_err(|_| too_large(call, place, "its type nests too deeply"))
}

fn too_large(call: &Call, place: Place, cause: &str) -> Diagnostic {
    let message = format!("the generic rule `{}` expands too far: {cause}", call.name);
    Diagnostic::error(ENDLESS_EXPANSION, place, message)
        .with_help("a rule that passes itself a larger element than it was given expands for ever: pass the parameter on unchanged")
}
