//! What the names in one alternative's arguments, equations and action stand for.

use syn::ext::IdentExt;
use syn::{Expr, Ident, Member};

use lfa_theory::grammar::Symbol;

use super::uses::{self, Mode, Use};
use crate::codes::UNKNOWN_ATTRIBUTE;
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::{Field, Module, Production, Rule, Value};
use crate::suggest::did_you_mean;

/// Where in its alternative an expression stands: the position of its element, or this.
pub const AT_THE_END: usize = usize::MAX;

/// A variable that a binding's pattern binds.
pub struct Label {
    pub name: Ident,
    pub is_mutable: bool,
    pub binding: usize,
    /// The position of the element, if the label is simply that element's value.
    pub element: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Parameter(usize),
    Label(usize),
    /// `label.parameter`: what the element at `position` was given.
    Argument {
        position: usize,
        index: usize,
    },
    /// `self.field`.
    Own(usize),
}

/// A use of an attribute.
pub struct Mention {
    pub target: Target,
    /// The fields of the target that are used; none for all of it.
    pub members: Vec<Member>,
    pub mode: Mode,
}

pub struct Names<'m> {
    pub module: &'m Module,
    pub production: &'m Production,
    pub rule: &'m Rule,
    pub labels: Vec<Label>,
}

impl<'m> Names<'m> {
    pub fn new(module: &'m Module, production: &'m Production) -> Self {
        let mut labels = Vec::new();
        for (index, binding) in production.bindings.iter().enumerate() {
            let element = match binding.value {
                Value::Element(position) if is_one_name(&binding.pattern) => Some(position),
                _ => None,
            };
            for binder in uses::bound_by(&binding.pattern) {
                let is_mutable = binder.mutability.is_some();
                labels.push(Label { name: binder.ident, is_mutable, binding: index, element });
            }
        }
        Self { module, production, rule: &module.rules[production.rule], labels }
    }

    /// The position and the rule of the record that `label` stands for.
    pub fn record_of(&self, label: usize) -> Option<(usize, &'m Rule)> {
        let position = self.labels[label].element?;
        let Symbol::Rule(rule) = self.production.elements[position].symbol else { return None };
        let rule = &self.module.rules[rule];
        rule.record.as_ref().map(|_| (position, rule))
    }

    /// The attributes that `expression` uses, in source order.
    pub fn mentions(&self, expression: &Expr, position: usize) -> Vec<Mention> {
        let mut mentions = Vec::new();
        uses::each(expression, &mut |found| {
            if let Ok(Some(mention)) = self.resolve(found, position) {
                mentions.push(mention);
            }
        });
        mentions
    }

    /// The attribute that is used, or `None` if the name is from outside the rule.
    ///
    /// Every label is in scope in the whole alternative. But if a parameter has the same name,
    /// the label shadows it only from the label's element onwards, as a `let` would.
    pub fn resolve(&self, found: &Use, position: usize) -> Result<Option<Mention>, Diagnostic> {
        let is_it = |name: &Ident| name.unraw() == found.name.unraw();
        let mention = |target, skipped: usize| {
            let members = found.members[skipped..].to_vec();
            Ok(Some(Mention { target, members, mode: found.mode }))
        };
        if found.name == "self" {
            return mention(Target::Own(self.own_field(found)?), 1);
        }
        let parameter = self.rule.parameters.iter().position(|it| is_it(&it.name));
        let hides =
            parameter.is_some() || self.module.header.context.iter().any(|it| is_it(&it.name));
        let label = self.labels.iter().position(|label| {
            is_it(&label.name)
                && (!hides || self.production.bindings[label.binding].after <= position)
        });
        let Some(label) = label else {
            return parameter.map_or(Ok(None), |index| mention(Target::Parameter(index), 0));
        };
        let (Some((position, rule)), Some(member)) = (self.record_of(label), found.members.first())
        else {
            return mention(Target::Label(label), 0);
        };
        if field_index(rule, member).is_some() {
            return mention(Target::Label(label), 0);
        }
        let name = member_name(member);
        match rule.parameters.iter().position(|parameter| parameter.name.unraw() == name) {
            Some(index) => mention(Target::Argument { position, index }, 1),
            None => Err(unknown_attribute(rule, &name, Place::of(member), true)),
        }
    }

    fn own_field(&self, found: &Use) -> Result<usize, Diagnostic> {
        let error = |message: String, help: &str| {
            Diagnostic::error(UNKNOWN_ATTRIBUTE, found.name.span(), message).with_help(help)
        };
        if self.rule.record.is_none() {
            let message = format!("`{}` has no record, so it has no `self`", self.rule.spelling);
            return Err(error(message, "declare one with `-> { field: Type, … }`"));
        }
        let Some(member) = found.members.first() else {
            let message = "`self` is no value: the record is still being computed";
            return Err(error(message.to_owned(), "name one of its fields, as `self.field`"));
        };
        field_index(self.rule, member).ok_or_else(|| {
            unknown_attribute(self.rule, &member_name(member), Place::of(member), false)
        })
    }
}

/// Whether `pattern` is `name` or `mut name`.
pub fn is_one_name(pattern: &syn::Pat) -> bool {
    matches!(pattern, syn::Pat::Ident(it) if it.by_ref.is_none() && it.subpat.is_none())
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

pub fn field_index(rule: &Rule, member: &Member) -> Option<usize> {
    let name = member_name(member);
    rule.fields().iter().position(|field| field.name.unraw() == name)
}

/// The error for a `name` that is no field of `rule`, nor a parameter if those `are_allowed`.
pub fn unknown_attribute(rule: &Rule, name: &str, place: Place, are_allowed: bool) -> Diagnostic {
    let mut known = Vec::new();
    for field in rule.fields() {
        known.push(field.name.unraw().to_string());
    }
    let mut is_parameter = false;
    for parameter in &rule.parameters {
        is_parameter |= parameter.name.unraw() == name;
        if are_allowed {
            known.push(parameter.name.unraw().to_string());
        }
    }
    let what = if are_allowed { "attribute" } else { "field" };
    let help = if is_parameter {
        format!(
            "`{name}` is a parameter: the rule's users give it, and the rule reads it as `{name}`"
        )
    } else if known.is_empty() {
        format!("it has no {what}s")
    } else {
        did_you_mean(name, known.iter().map(String::as_str))
            .unwrap_or_else(|| format!("it has `{}`", known.join("`, `")))
    };
    let message = format!("`{}` has no {what} `{name}`", rule.spelling);
    Diagnostic::error(UNKNOWN_ATTRIBUTE, place, message).with_help(help)
}

impl Rule {
    /// The fields of the record, if there is one.
    pub fn fields(&self) -> &[Field] {
        self.record.as_deref().unwrap_or_default()
    }
}
