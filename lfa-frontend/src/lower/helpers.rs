//! Turns terms into a production's elements, with a helper rule for each choice and repetition.

use lfa_theory::Id;
use lfa_theory::grammar::{RuleId, Symbol};
use lfa_theory::light::{AddAll, Gather};

use super::instances::{Builder, Built, arguments_of};
use super::terms::{Shape, Term, contributors};
use crate::ir::{Element, Outcome, Production, Rule, RuleKind, Value};
use crate::syntax::{Repetition, Separator};

/// The elements of a helper's production, and its value if the helper has one.
type Body = (Vec<Element>, Value);

impl Builder<'_> {
    /// Adds the elements for `term` to a production of `user`, and gives the term's value. That is
    /// `()`, and nothing is built, unless the value `is_read`.
    pub fn append(
        &mut self,
        term: &Term,
        is_read: bool,
        user: RuleId,
        elements: &mut Vec<Element>,
    ) -> Built<Value> {
        let (symbol, arguments) = match &term.shape {
            Shape::Group(choices) if choices.len() == 1 => {
                let first = elements.len();
                let value = self.append_all(&choices[0], is_read, user, elements)?;
                for element in &mut elements[first..] {
                    element.settings = term.settings.then(element.settings);
                }
                return Ok(value);
            }
            Shape::Terminal { id, .. } => (Symbol::Terminal(*id), Vec::new()),
            Shape::Call(call) => {
                (Symbol::Rule(self.instance(call, term.place)?), arguments_of(call))
            }
            _ => (Symbol::Rule(self.helper(term, is_read, user)?), Vec::new()),
        };
        elements.push(Element { symbol, arguments, settings: term.settings, place: term.place });
        let has_value = is_read && self.module.type_of(symbol).is_some();
        Ok(if has_value { Value::Element(elements.len() - 1) } else { Value::Unit })
    }

    fn append_all(
        &mut self,
        terms: &[Term],
        is_read: bool,
        user: RuleId,
        elements: &mut Vec<Element>,
    ) -> Built<Value> {
        let mut members = Vec::new();
        for (term, counts) in terms.iter().zip(contributors(terms)) {
            let value = self.append(term, is_read && counts, user, elements)?;
            members.extend((is_read && counts).then_some(value));
        }
        Ok(Value::of_members(members))
    }

    fn helper(&mut self, term: &Term, is_read: bool, user: RuleId) -> Built<RuleId> {
        // A fold is the user's code, and so runs whether or not its value is read.
        let ty = if is_read || term.fold().is_some() { self.type_of(term)? } else { None };
        let (is_valued, greedy, origin) =
            (ty.is_some(), self.module.rules[user].greedy.clone(), self.origins[user]);
        let owner = (!greedy.is_empty()).then_some(origin.index());
        let lookahead = self.module.rules[user].lookahead;
        let mut key = format!("{owner:?} {lookahead} {is_valued} ");
        term.write_key(is_valued, &mut key);
        if let Some(&known) = self.known.get(&key).filter(|_| !term.has_arguments()) {
            return Ok(known);
        }
        let is_list = matches!(&term.shape, Shape::Repeat { repetition: Repetition::Plus, separator, .. }
            if separator.as_ref().is_none_or(|separator| !separator.may_trail));
        let kind = match term.fold() {
            Some(_) if is_list => RuleKind::Fold,
            None if is_list => RuleKind::List,
            _ => RuleKind::Choice,
        };
        let (spelling, place) = (term.spelling(), term.place);
        let repetition = match term.shape {
            Shape::Repeat { repetition, .. } => Some(repetition),
            _ => None,
        };
        let helper = Rule {
            repetition,
            ty,
            greedy,
            lookahead,
            ..Rule::helper(kind, spelling.clone(), place)
        };
        let rule = self.module.rules.push(helper);
        self.origins.push(origin);
        self.known.insert(key, rule);
        let alternative = self.module.new_alternative();
        let mut productions = Vec::new();
        for (elements, value) in self.bodies(term, is_valued, rule)? {
            let outcome = Outcome::Default(if is_valued { value } else { Value::Unit });
            let empty = Production::empty(rule, alternative, place, spelling.clone());
            productions.push(Production { elements, outcome, ..empty });
        }
        if let Shape::Repeat { item, fold: Some(fold), .. } = &term.shape {
            if is_list {
                self.fold_items(fold, item, &mut productions)?;
            } else if repetition == Some(Repetition::Star) {
                self.fold_none(fold, item, &mut productions[0])?;
            }
        }
        for production in productions {
            self.module.productions.push(production);
        }
        Ok(rule)
    }

    fn bodies(&mut self, term: &Term, is_valued: bool, rule: RuleId) -> Built<Vec<Body>> {
        let (item, repetition, separator, fold) = match &term.shape {
            Shape::Repeat { item, repetition, separator, fold } => {
                (item, *repetition, separator, fold)
            }
            Shape::Group(choices) => {
                let bodies = choices.iter().map(|terms| {
                    let mut elements = Vec::new();
                    let value = self.append_all(terms, is_valued, rule, &mut elements)?;
                    Ok((elements, value))
                });
                return bodies.try_gather();
            }
            Shape::Exclusion(sequences) => {
                for tokens in sequences {
                    let sequence = tokens.iter().map(|&(id, _)| vec![id]).gather();
                    self.module.rules[rule].excluded.push(sequence);
                }
                return Ok(vec![(Vec::new(), Value::Unit)]);
            }
            _ => unreachable!("a token or a rule has no helper"),
        };
        let plus = |separator| {
            let shape = Shape::Repeat {
                item: item.clone(),
                repetition: Repetition::Plus,
                separator,
                fold: fold.clone(),
            };
            Term::new(shape, term.role, term.place)
        };
        Ok(match (repetition, separator) {
            (Repetition::Optional, _) => {
                let (elements, value) = self.body(item, is_valued, rule)?;
                vec![(Vec::new(), Value::None), (elements, Value::Some(Box::new(value)))]
            }
            (Repetition::Star, _) if fold.is_some() => {
                let item = Box::new(plus(separator.clone()));
                let repetition = Repetition::Optional;
                let shape = Shape::Repeat { item, repetition, separator: None, fold: None };
                let option = self.helper(&Term::new(shape, term.role, term.place), true, rule)?;
                // Only the option is left after lowering, so it goes by what the user wrote.
                self.module.rules[option].spelling = term.spelling();
                self.module.rules[option].repetition = Some(Repetition::Star);
                vec![(vec![Element::plain(option, term.place)], Value::Element(0))]
            }
            (Repetition::Star, _) => vec![
                (Vec::new(), Value::EmptyList),
                self.body(&plus(separator.clone()), is_valued, rule)?,
            ],
            (Repetition::Plus, Some(Separator { element, may_trail: true })) => {
                let between = Separator { element: element.clone(), may_trail: false };
                let plain = self.body(&plus(Some(between)), is_valued, rule)?;
                let mut trailed = plain.clone();
                self.append(element, false, rule, &mut trailed.0)?;
                vec![plain, trailed]
            }
            (Repetition::Plus, _) => {
                let (first, value) = self.body(item, is_valued, rule)?;
                let mut more = vec![Element::plain(rule, term.place)];
                if let Some(separator) = separator {
                    self.append(&separator.element, false, rule, &mut more)?;
                }
                let next = value.move_elements(&|position| position + more.len());
                more.add_all(first.iter().cloned());
                let append =
                    |list, item| Value::Append { list: Box::new(list), item: Box::new(item) };
                vec![
                    (first, append(Value::EmptyList, value)),
                    (more, append(Value::Element(0), next)),
                ]
            }
        })
    }

    fn body(&mut self, term: &Term, is_read: bool, rule: RuleId) -> Built<Body> {
        let mut elements = Vec::new();
        let value = self.append(term, is_read, rule, &mut elements)?;
        Ok((elements, value))
    }
}
