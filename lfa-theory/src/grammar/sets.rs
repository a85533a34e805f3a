//! Nullable, FIRST, FOLLOW and predict sets.

use super::{Grammar, Production, RuleId, Symbol, TerminalId};
use crate::light::Gather;
use crate::{Id, IdSet, IdVec, components};

/// A set of terminals.
pub type TerminalSet = IdSet<TerminalId>;

/// The nullable rules, and the FIRST and FOLLOW set of each rule.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: IdSet<RuleId>,
    first: IdVec<RuleId, TerminalSet>,
    follow: IdVec<RuleId, TerminalSet>,
}

impl Sets {
    /// Computes the sets, in time linear in the grammar for a fixed number of terminals.
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = rules_deriving(grammar, false);
        let first = first_sets(grammar, &nullable);
        let mut sets = Self { nullable, first, follow: IdVec::new() };
        sets.follow = sets.follow_sets(grammar);
        sets
    }

    /// Whether `rule` derives ε.
    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.nullable.contains(rule)
    }

    /// The terminals that can begin `rule`. ε is left out: see [`Sets::is_nullable`].
    pub fn first(&self, rule: RuleId) -> &TerminalSet {
        &self.first[rule]
    }

    /// The terminals that can come right after `rule`, the end marker included.
    pub fn follow(&self, rule: RuleId) -> &TerminalSet {
        &self.follow[rule]
    }

    /// Whether `symbols` derives ε.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(rule) if self.is_nullable(*rule)))
    }

    /// The terminals that can begin `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::new();
        for &symbol in leading(symbols, &self.nullable) {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Rule(rule) => first.union_with(&self.first[rule]),
            };
        }
        first
    }

    /// The look-aheads on which a top-down parser may choose `production`.
    pub fn predict(&self, production: &Production) -> TerminalSet {
        let mut predict = self.first_of(&production.body);
        if self.all_nullable(&production.body) {
            predict.union_with(&self.follow[production.head]);
        }
        predict
    }

    fn follow_sets(&self, grammar: &Grammar) -> IdVec<RuleId, TerminalSet> {
        let mut follow: IdVec<_, TerminalSet> = IdVec::of_defaults(grammar.rules().len());
        let mut ends: IdVec<_, Vec<_>> = IdVec::of_defaults(grammar.rules().len());
        for &start in grammar.starts() {
            follow[start].insert(TerminalId::END);
        }
        for Production { head, body } in grammar.productions().iter() {
            // From the right, so that FIRST of the rest of the body grows by one symbol at a time.
            let mut first_of_rest = TerminalSet::new();
            let mut is_rest_nullable = true;
            for &symbol in body.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    follow[rule].union_with(&first_of_rest);
                    if is_rest_nullable {
                        ends[rule].push(*head);
                    }
                }
                match symbol {
                    Symbol::Rule(rule) if self.is_nullable(rule) => {
                        first_of_rest.union_with(&self.first[rule]);
                    }
                    _ => (first_of_rest, is_rest_nullable) = (self.first_of(&[symbol]), false),
                }
            }
        }
        propagate(&mut follow, &ends);
        follow
    }
}

impl Grammar {
    /// The rules that derive some word.
    pub fn productive(&self) -> IdSet<RuleId> {
        rules_deriving(self, true)
    }
}

/// The symbols of `body` that can come first: those up to the first that isn't nullable.
pub(crate) fn leading<'a>(body: &'a [Symbol], nullable: &IdSet<RuleId>) -> &'a [Symbol] {
    let vanishes =
        |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if nullable.contains(*rule));
    body.iter().position(|symbol| !vanishes(symbol)).map_or(body, |last| &body[..=last])
}

/// The rules that can come first in a production of each rule, once any `nullable` ones before them
/// have matched nothing.
pub fn left_corners(grammar: &Grammar, nullable: &IdSet<RuleId>) -> IdVec<RuleId, Vec<RuleId>> {
    let mut corners: IdVec<_, Vec<_>> = IdVec::of_defaults(grammar.rules().len());
    for Production { head, body } in grammar.productions().iter() {
        for &symbol in leading(body, nullable) {
            if let Symbol::Rule(rule) = symbol {
                corners[*head].push(rule);
            }
        }
    }
    corners
}

fn first_sets(grammar: &Grammar, nullable: &IdSet<RuleId>) -> IdVec<RuleId, TerminalSet> {
    let mut first: IdVec<_, TerminalSet> = IdVec::of_defaults(grammar.rules().len());
    for Production { head, body } in grammar.productions().iter() {
        if let Some(&Symbol::Terminal(terminal)) = leading(body, nullable).last() {
            first[*head].insert(terminal);
        }
    }
    propagate(&mut first, &left_corners(grammar, nullable));
    first
}

/// The rules that derive ε or, if `terminals_allowed`, any word.
pub(crate) fn rules_deriving(grammar: &Grammar, terminals_allowed: bool) -> IdSet<RuleId> {
    let mut rules = IdSet::new();
    for round in deriving_rounds(grammar, terminals_allowed) {
        rules.extend(round);
    }
    rules
}

/// [`rules_deriving`], in rounds: each has the rules that need only those of earlier ones.
pub(crate) fn deriving_rounds(grammar: &Grammar, terminals_allowed: bool) -> Vec<Vec<RuleId>> {
    let productions = grammar.productions();
    let mut unproven: IdVec<_, _> = productions.iter().map(|_| 0).gather();
    let mut used_by: IdVec<_, Vec<_>> = IdVec::of_defaults(grammar.rules().len());
    let mut proven = Vec::new();
    for (id, production) in productions.entries() {
        for &symbol in &production.body {
            match symbol {
                Symbol::Rule(rule) => used_by[rule].push(id),
                Symbol::Terminal(_) if terminals_allowed => continue,
                Symbol::Terminal(_) => {}
            }
            unproven[id] += 1;
        }
        if unproven[id] == 0 {
            proven.push(production.head);
        }
    }
    let mut deriving = IdSet::new();
    let mut rounds = Vec::new();
    loop {
        let mut round = Vec::new();
        for rule in std::mem::take(&mut proven) {
            if deriving.insert(rule) {
                round.push(rule);
            }
        }
        if round.is_empty() {
            return rounds;
        }
        for &rule in &round {
            for &user in &used_by[rule] {
                unproven[user] -= 1;
                if unproven[user] == 0 {
                    proven.push(productions[user].head);
                }
            }
        }
        rounds.push(round);
    }
}

/// Grows each set to the least one that holds the sets of the nodes it `includes`: the "digraph"
/// algorithm of DeRemer and Pennello (1982).
pub(crate) fn propagate<I: Id, M: Id>(sets: &mut IdVec<I, IdSet<M>>, includes: &IdVec<I, Vec<I>>) {
    for component in components(includes) {
        let mut all = std::mem::take(&mut sets[component[0]]);
        for &member in &component {
            all.union_with(&sets[member]);
            for &included in &includes[member] {
                all.union_with(&sets[included]);
            }
        }
        for &member in &component[1..] {
            sets[member] = all.clone();
        }
        sets[component[0]] = all;
    }
}

#[cfg(all(test, feature = "course"))]
mod tests {
    use super::*;
    use crate::testing::{Random, Size, show};

    /// The textbook's way: apply the definitions to every production until nothing changes.
    fn by_iteration(grammar: &Grammar) -> Sets {
        let empty: IdVec<_, _> = grammar.rules().map(|_| TerminalSet::new()).collect();
        let (mut nullable, mut first, mut follow) = (IdSet::new(), empty.clone(), empty);
        let mut changed = follow[grammar.starts()[0]].insert(TerminalId::END);
        while std::mem::take(&mut changed) {
            for Production { head, body } in grammar.productions().iter() {
                // FIRST of the symbols that have been passed, and whether they all derive ε.
                let (mut rest, mut vanishes) = (TerminalSet::new(), true);
                for &symbol in body.iter().rev() {
                    match symbol {
                        Symbol::Terminal(t) => (rest, vanishes) = (IdSet::from_iter([t]), false),
                        Symbol::Rule(rule) => {
                            let inherited = follow[*head].clone();
                            changed |= follow[rule].union_with(&rest);
                            changed |= vanishes && follow[rule].union_with(&inherited);
                            if !nullable.contains(rule) {
                                (rest, vanishes) = (TerminalSet::new(), false);
                            }
                            rest.union_with(&first[rule]);
                        }
                    }
                }
                changed |= first[*head].union_with(&rest);
                changed |= vanishes && nullable.insert(*head);
            }
        }
        Sets { nullable, first, follow }
    }

    #[test]
    fn the_sets_are_the_least_that_meet_their_definitions() {
        for seed in 0..300 {
            let grammar = Random::new(seed).any_grammar(Size::MEDIUM);
            let (sets, naive) = (Sets::new(&grammar), by_iteration(&grammar));
            for rule in grammar.rules() {
                assert_eq!(
                    (sets.is_nullable(rule), sets.first(rule), sets.follow(rule)),
                    (naive.nullable.contains(rule), &naive.first[rule], &naive.follow[rule]),
                    "{}",
                    show(&grammar),
                );
            }
        }
    }
}
