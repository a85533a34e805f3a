//! The errors of one alternative: equations that are missing or repeated, and unknown attributes.

use lfa_theory::grammar::ProductionId;
use lfa_theory::light::Gather;
use syn::Member;

use super::argument_sites::ArgumentSites;
use super::names::{Names, field_index, member_name, unknown_attribute};
use super::{TOO_COMPLEX, uses};
use crate::codes::{MISSING_EQUATION, REPEATED_EQUATION};
use crate::diagnostic::Diagnostic;

/// The most productions that one repetition or group with arguments inside may come to. Each `+` or
/// `*` around an argument doubles the count, as its item is in two productions.
pub const MAX_SCOPED_PRODUCTIONS: usize = 2048;

pub fn production(sites: &ArgumentSites, id: ProductionId, errors: &mut Vec<Diagnostic>) {
    let names = Names::new(sites.module, &sites.module.productions[id]);
    if sites.is_scoped(names.production.rule) || sites.is_plain(id) && !has_records(&names) {
        return;
    }
    equations(&names, errors);
    for (expression, position) in sites.expressions(id) {
        uses::each(expression, &mut |found| errors.extend(names.resolve(found, position).err()));
    }
    for (position, rule) in names.production.rules() {
        if sites.expanded_size[rule] > MAX_SCOPED_PRODUCTIONS {
            let message = "too many repetitions and groups are nested around these arguments";
            let error =
                Diagnostic::error(TOO_COMPLEX, names.production.elements[position].place, message);
            errors.push(error.with_help("make an inner one a rule with parameters"));
        }
    }
}

fn has_records(names: &Names) -> bool {
    names.rule.record.is_some() || (0..names.labels.len()).any(|it| names.record_of(it).is_some())
}

fn equations(names: &Names, errors: &mut Vec<Diagnostic>) {
    let Names { module, production, rule, .. } = *names;
    let (mut given, mut has_unknown) = (vec![None; rule.fields().len()], false);
    for (name, _) in module.equations_of(production) {
        let member = Member::Named(name.clone());
        let Some(field) = field_index(rule, &member) else {
            has_unknown = true;
            let place = name.span().into();
            errors.push(unknown_attribute(rule, &member_name(&member), place, false));
            continue;
        };
        if given[field].replace(name).is_some() {
            let message = format!("this alternative has a second equation for `{name}`");
            let error = Diagnostic::error(REPEATED_EQUATION, name.span(), message);
            errors.push(error.with_help("an attribute has one value, so keep only one"));
        }
    }
    let missing = rule.fields().iter().zip(given).filter(|(_, given)| given.is_none());
    let missing: Vec<_> = missing.map(|(field, _)| field.name.to_string()).gather();
    // An unknown name is most likely the missing one, misspelt.
    if let (Some(first), false) = (missing.first(), has_unknown) {
        let place = module.action_of(production).map_or(production.place, |action| action.place);
        let message = format!("this alternative has no equation for `{}`", missing.join("`, `"));
        let help = format!(
            "each alternative of `{}` gives every field, as in `=> {{ {first}: …, … }}`",
            rule.spelling
        );
        errors.push(Diagnostic::error(MISSING_EQUATION, place, message).with_help(help));
    }
}
