//! Recognises the two causes that each make many conflicts: operators, and repeating nothing.

use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalSet};
use lfa_theory::graph::reachable_by;
use lfa_theory::lr::{Item, Source, StateId, Table};
use lfa_theory::{IdSet, IdVec};

use super::groups::Clash;
use super::subject::Subject;

/// Tells the conflicts between operators from others.
pub struct Operands<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    sets: &'a Sets,
    /// The rules that can come first in a rule, itself included.
    corners: IdVec<RuleId, Option<IdSet<RuleId>>>,
    /// The terminals with which a state's left-recursive items go on.
    continued: IdVec<StateId, Option<TerminalSet>>,
}

impl<'a> Operands<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, sets: &'a Sets) -> Self {
        let corners = vec![None; grammar.rules().len()].into();
        Self { grammar, table, sets, corners, continued: vec![None; table.states().len()].into() }
    }

    /// The rule that ends the reduced production, if that production makes one too, and the terminal
    /// can make another by left recursion.
    pub fn between(&mut self, clash: Clash) -> Option<RuleId> {
        let productions = self.grammar.productions();
        let [_, .., Symbol::Rule(operand)] = productions[clash.reduced].body[..] else {
            return None;
        };
        let corners = self.corners[operand].get_or_insert_with(|| corners(self.grammar, operand));
        let continued = self.continued[clash.state].get_or_insert_with(|| {
            let mut terminals = TerminalSet::new();
            for item in self.table.kernel(clash.state).filter(|item| item.dot == 1) {
                if let Source::Production(id) = item.source
                    && corners.contains(productions[id].head)
                {
                    terminals.union_with(&self.sets.first_of(&productions[id].body[1..]));
                }
            }
            terminals
        });
        // An exclusion or a flag copies a rule, under the same name.
        let head = self.grammar.name(productions[clash.reduced].head);
        let makes_operand = || corners.iter().any(|rule| self.grammar.name(rule) == head);
        (continued.contains(clash.terminal) && makes_operand()).then_some(operand)
    }
}

/// The rules that can come first in `rule`, itself included.
pub fn corners(grammar: &Grammar, rule: RuleId) -> IdSet<RuleId> {
    reachable_by(&[rule], &mut |rule, firsts| {
        for &id in grammar.productions_of(rule) {
            if let Some(&Symbol::Rule(first)) = grammar.productions()[id].body.first() {
                firsts.push(first);
            }
        }
    })
}

/// The repetitions of something that can match nothing.
pub struct NullableRepetitions<'a> {
    table: &'a Table,
    /// Each list, with the productions by which it matches nothing or is only itself again.
    lists: Vec<(RuleId, IdSet<ProductionId>)>,
}

impl<'a> NullableRepetitions<'a> {
    pub fn new(subject: &dyn Subject, table: &'a Table, sets: &Sets) -> Self {
        let grammar = subject.grammar();
        let body = |id: ProductionId| &grammar.productions()[id].body[..];
        let mut lists = Vec::new();
        for list in grammar.rules() {
            let goes_round = |&id: &ProductionId| {
                body(id).first() == Some(&list.into()) && sets.all_nullable(&body(id)[1..])
            };
            if !subject.is_helper(list) || !grammar.productions_of(list).iter().any(goes_round) {
                continue;
            }
            let mut empty = IdSet::new();
            reachable_by(&[list], &mut |rule, inner_rules| {
                for &id in grammar.productions_of(rule) {
                    if !sets.all_nullable(body(id)) {
                        continue;
                    }
                    empty.insert(id);
                    for &symbol in body(id) {
                        if let Symbol::Rule(inner) = symbol {
                            inner_rules.push(inner);
                        }
                    }
                }
            });
            lists.push((list, empty));
        }
        Self { table, lists }
    }

    /// The list for which a side of the clash matches nothing, at its start or after an item.
    pub fn behind(&self, clash: Clash) -> Option<RuleId> {
        let is_behind = |(list, empty): &&(RuleId, IdSet<ProductionId>)| {
            let is_inside =
                |item: Item| matches!(item.source, Source::Production(id) if empty.contains(id));
            (empty.contains(clash.reduced) || clash.rival.is_some_and(|id| empty.contains(id)))
                && (self.table.goto(clash.state, *list).is_some()
                    || self.table.kernel(clash.state).any(is_inside))
        };
        self.lists.iter().find(is_behind).map(|&(list, _)| list)
    }
}
