//! The attributes of a grammar: what each argument and equation reads, whether that goes round in a
//! circle, and the steps that evaluate each alternative.

mod argument_sites;
mod build;
mod check;
mod circular;
mod copy_rules;
mod guards;
mod macros;
mod model;
mod multi_visit;
mod names;
mod plan;
mod recursion;
mod types;
pub mod uses;
mod variables;

pub use argument_sites::ArgumentSites;
pub use copy_rules::as_context;
pub use multi_visit::MultiVisit;
pub use names::AT_THE_END;
pub use plan::{
    Block, BlockId, Evaluation, EvaluationStep, Kind, Operand, Read, StepId, Storage, Variable,
    VariableId,
};
pub use types::Borrowing;

use lfa_theory::attributes::{Class, DEFAULT_STEP_LIMIT};
use lfa_theory::grammar::Symbol;

use crate::codes::{EXCLUSIVE_PIECEWISE, TOO_COMPLEX};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::Module;

/// The attributes of `module`, and what each equation reads.
#[cfg(feature = "inspect")]
pub fn model(module: &Module) -> lfa_theory::attributes::AttributeGrammar {
    model::of_sites(&ArgumentSites::new(module))
}

/// Reports whatever keeps the attributes of `module` from being evaluated.
pub fn analyse(module: &Module, diagnostics: &mut Diagnostics) {
    guards::check(module, diagnostics);
    if module.rules.iter().all(|rule| rule.parameters.is_empty() && rule.record.is_none()) {
        return;
    }
    let sites = ArgumentSites::new(module);
    let mut errors = Vec::new();
    for id in module.productions.ids() {
        check::production(&sites, id, &mut errors);
    }
    if errors.is_empty() {
        match classify(&sites, DEFAULT_STEP_LIMIT) {
            Ok(class) if class.is_l_attributed() => {}
            Ok(_) => check_piecewise(&sites, &mut errors),
            Err(error) => errors.push(error),
        }
    }
    for error in errors {
        diagnostics.push(error);
    }
}

fn classify(sites: &ArgumentSites, limit: usize) -> Result<Class, Diagnostic> {
    let model = model::of_sites(sites);
    match model.classify(limit) {
        Ok(Class::Circular(cycle)) => Err(circular::error(sites, &model, &cycle)),
        Ok(class) => Ok(class),
        Err(exceeded) => {
            let message = format!("these attributes may be circular: to tell, {exceeded}");
            let help = "where a rule's alternatives make its results depend on its parameters in \
                        different ways, split the rule, or its attributes";
            let place = sites.module.header.name.span();
            Err(Diagnostic::error(TOO_COMPLEX, place, message).with_help(help))
        }
    }
}

/// The evaluation of a piecewise element is interleaved with its user's, so it can't hold a `&mut`.
fn check_piecewise(sites: &ArgumentSites, errors: &mut Vec<Diagnostic>) {
    let module = sites.module;
    let mut reported = lfa_theory::IdSet::new();
    for (id, position) in MultiVisit::new(sites).elements() {
        let element = &module.productions[id].elements[position];
        let Symbol::Rule(rule) = element.symbol else { continue };
        if !reported.insert(rule) {
            continue;
        }
        let rule = &module.rules[rule];
        for (parameter, argument) in rule.parameters.iter().zip(&element.arguments) {
            let (what, help) = match Borrowing::of(&parameter.ty) {
                Borrowing { is_exclusive: true, .. } => {
                    ("a `&mut`", "make it a context parameter of the module, or a `&RefCell<…>`")
                }
                Borrowing { is_opaque: true, .. } => ("an `impl Trait`", "make it a `&dyn Trait`"),
                _ => continue,
            };
            let message = format!(
                "`{}` can't take {what} for `{}`: its arguments here depend on its own results, so \
                 it is evaluated in turns with the rules around it",
                rule.spelling, parameter.name
            );
            let error = Diagnostic::error(EXCLUSIVE_PIECEWISE, Place::of(argument), message);
            errors.push(error.with_help(help));
        }
    }
}
