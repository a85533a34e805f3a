//! Elements with their names resolved.

use std::fmt::Write;

use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;
use lfa_theory::light::{AddAll, Gather};

use super::folds::Fold;
use super::scope::ItemId;
use crate::diagnostic::Place;
use crate::ir::Settings;
use crate::syntax::{Repetition, Separator};

#[derive(Clone)]
pub struct Term {
    pub shape: Shape,
    pub role: Role,
    /// The flags that are set for all inside it.
    pub settings: Settings,
    pub place: Place,
}

#[derive(Clone)]
pub enum Shape {
    Terminal {
        id: TerminalId,
        spelling: String,
    },
    /// A parameter of the generic rule that the term is in. None is left in an instance.
    Parameter(usize),
    Call(Call),
    /// Sequences of tokens, none of which may come next.
    Exclusion(Vec<Vec<(TerminalId, String)>>),
    Group(Vec<Vec<Term>>),
    Repeat {
        item: Box<Term>,
        repetition: Repetition,
        separator: Option<Separator<Term>>,
        fold: Option<Box<Fold>>,
    },
}

#[derive(Clone)]
pub struct Call {
    pub rule: ItemId,
    pub name: String,
    pub generics: Vec<Term>,
    pub arguments: Vec<syn::Expr>,
}

/// What a term gives to the default value of its sequence. That goes by how it is written, so it
/// is the same in each instance of a generic rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// A literal, or a token of the layout, counts only where it is alone.
    Literal,
    /// `_:x` is an element that never counts.
    Discarded,
    /// `()` or an exclusion is no element at all.
    Empty,
}

/// Which of `terms` make up their default value.
pub fn contributors(terms: &[Term]) -> Vec<bool> {
    let is_alone = terms.iter().filter(|term| term.role != Role::Empty).count() == 1;
    terms
        .iter()
        .map(|term| term.role == Role::Value || is_alone && term.role == Role::Literal)
        .gather()
}

/// A sequence as the user would write it, without labels and arguments.
pub fn spell(terms: &[Term]) -> String {
    terms.iter().map(Term::spelling).gather::<Vec<_>>().join(" ")
}

/// The terms directly inside a shape, by `&` or by `&mut`.
macro_rules! children {
    ($shape:expr, $($borrow:tt)+) => {{
        let mut children = Vec::new();
        match $shape {
            Shape::Terminal { .. } | Shape::Parameter(_) | Shape::Exclusion(_) => {}
            Shape::Call(call) => children.add_all($($borrow)+ call.generics),
            Shape::Group(choices) => {
                for choice in choices {
                    children.add_all(choice);
                }
            }
            Shape::Repeat { item, separator, .. } => {
                children.push($($borrow)+ **item);
                if let Some(separator) = separator {
                    children.push($($borrow)+ separator.element);
                }
            }
        }
        children
    }};
}

impl Term {
    pub fn new(shape: Shape, role: Role, place: Place) -> Self {
        Self { shape, role, settings: Settings::default(), place }
    }

    pub fn children(&self) -> Vec<&Term> {
        children!(&self.shape, &)
    }

    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        children!(&mut self.shape, &mut)
    }

    /// Puts `actuals` in the place of the parameters.
    pub fn substitute(&mut self, actuals: &[Term]) {
        match self.shape {
            Shape::Parameter(index) => {
                self.shape = actuals[index].shape.clone();
                self.settings = self.settings.then(actuals[index].settings);
            }
            _ => {
                for child in self.children_mut() {
                    child.substitute(actuals);
                }
            }
        }
    }

    pub fn size(&self) -> usize {
        let own = 1 + self.fold().map_or(0, Fold::size);
        own + self.children().into_iter().map(Term::size).sum::<usize>()
    }

    /// What a repetition makes in place of a `Vec`.
    pub fn fold(&self) -> Option<&Fold> {
        match &self.shape {
            Shape::Repeat { fold, .. } => fold.as_deref(),
            _ => None,
        }
    }

    pub fn depth(&self) -> usize {
        self.children().into_iter().map(|child| 1 + child.depth()).max().unwrap_or(0)
    }

    pub fn has_arguments(&self) -> bool {
        matches!(&self.shape, Shape::Call(call) if !call.arguments.is_empty())
            || self.children().into_iter().any(Term::has_arguments)
    }

    pub fn spelling(&self) -> String {
        match &self.shape {
            Shape::Terminal { spelling, .. } => spelling.clone(),
            Shape::Parameter(_) => unreachable!("only instances are spelled"),
            Shape::Call(call) => call.spelling(),
            Shape::Exclusion(sequences) => {
                let mut spellings = Vec::new();
                for tokens in sequences {
                    spellings.push(tokens.iter().map(|it| &*it.1).gather::<Vec<_>>().join(" "));
                }
                match &sequences[..] {
                    [only] if only.len() == 1 => format!("!{}", spellings[0]),
                    _ => format!("!({})", spellings.join(" | ")),
                }
            }
            Shape::Group(choices) => {
                format!(
                    "({})",
                    choices.iter().map(|terms| spell(terms)).gather::<Vec<_>>().join(" | ")
                )
            }
            Shape::Repeat { item, repetition, separator, fold } => {
                let mut spelling = item.spelling();
                if matches!(item.shape, Shape::Repeat { separator: Some(_), .. }) {
                    spelling = format!("({spelling})");
                }
                spelling.push_str(repetition.spelling());
                if let Some(Separator { element, may_trail }) = separator {
                    _ = write!(
                        spelling,
                        " {} {}",
                        if *may_trail { "%%" } else { "%" },
                        element.spelling()
                    );
                }
                if let Some(fold) = fold {
                    _ = write!(spelling, ".{}()", fold.name.text);
                }
                spelling
            }
        }
    }

    /// Writes a text that two terms share if they match the same tokens in the same way and, if
    /// `is_valued`, make the same value from them. Arguments are left out.
    pub fn write_key(&self, is_valued: bool, key: &mut String) {
        if self.settings.mask != 0 {
            _ = write!(key, "{{{}={}}}", self.settings.mask, self.settings.values);
        }
        match &self.shape {
            Shape::Exclusion(sequences) => {
                for tokens in sequences {
                    key.push('!');
                    for (id, _) in tokens {
                        _ = write!(key, "{}.", id.index());
                    }
                }
            }
            Shape::Terminal { id, .. } => _ = write!(key, "t{}", id.index()),
            Shape::Parameter(_) => unreachable!("only instances have keys"),
            Shape::Call(call) => call.write_key(key),
            Shape::Group(choices) => {
                key.push('(');
                for terms in choices {
                    for (term, counts) in terms.iter().zip(contributors(terms)) {
                        key.push(if is_valued && counts { '=' } else { ' ' });
                        term.write_key(is_valued && counts, key);
                    }
                    key.push('|');
                }
                key.push(')');
            }
            Shape::Repeat { item, repetition, separator, fold } => {
                key.push('[');
                item.write_key(is_valued || fold.is_some(), key);
                if let Some(fold) = fold {
                    key.push_str(&fold.key());
                }
                key.push_str(repetition.spelling());
                if let Some(Separator { element, may_trail }) = separator {
                    key.push_str(if *may_trail { "%%" } else { "%" });
                    element.write_key(false, key);
                }
                key.push(']');
            }
        }
    }
}

impl Call {
    pub fn spelling(&self) -> String {
        if self.generics.is_empty() {
            return self.name.clone();
        }
        format!(
            "{}<{}>",
            self.name,
            self.generics.iter().map(Term::spelling).gather::<Vec<_>>().join(", ")
        )
    }

    pub fn write_key(&self, key: &mut String) {
        _ = write!(key, "r{}<", self.rule.index());
        for generic in &self.generics {
            generic.write_key(true, key);
            key.push(',');
        }
        key.push('>');
    }
}
