//! Productive, reachable and useless symbols.

use std::collections::HashSet;

use super::draft::{Draft, rules_in};
use super::sets::deriving_rounds;
use super::{Grammar, Rewritten, RuleId, Symbol};
use crate::IdSet;

impl Grammar {
    /// The symbols that occur in some sentential form, in the order that a search meets them.
    pub fn reachable(&self) -> Vec<Symbol> {
        self.reachable_rounds(|_| true).concat()
    }

    /// The symbols that occur in no derivation of a word: rules first, then terminals.
    pub fn useless(&self) -> Vec<Symbol> {
        let productive = self.productive();
        let usable = |body: &[Symbol]| rules_in(body).all(|rule| productive.contains(rule));
        let mut useful = self.reachable_rounds(usable).concat();
        useful.retain(|&symbol| usable(&[symbol]));
        let useful: HashSet<_> = useful.into_iter().collect();
        let terminals = self.terminals().skip(1).map(Symbol::from);
        let symbols = self.rules().map(Symbol::from).chain(terminals);
        symbols.filter(|symbol| !useful.contains(symbol)).collect()
    }

    /// Removes the unproductive symbols, and then the unreachable ones. In the other order, some
    /// useless symbols could stay.
    pub fn clean(&self) -> Rewritten {
        let mut draft = Draft::new(self);
        draft.clean();
        draft.finish()
    }

    /// The start rules, the symbols of their `usable` bodies, the new symbols of theirs, and so on.
    fn reachable_rounds(&self, usable: impl Fn(&[Symbol]) -> bool) -> Vec<Vec<Symbol>> {
        let mut round: Vec<Symbol> = self.starts().iter().map(|&start| start.into()).collect();
        let mut seen: HashSet<_> = round.iter().copied().collect();
        let mut rounds = Vec::new();
        while !round.is_empty() {
            let bodies = rules_in(&round).flat_map(|rule| self.bodies(rule));
            let symbols = bodies.filter(|body| usable(body)).flatten().copied();
            let next = symbols.filter(|&symbol| seen.insert(symbol)).collect();
            rounds.push(std::mem::replace(&mut round, next));
        }
        rounds
    }
}

impl Draft {
    pub fn clean(&mut self) {
        let productive = deriving_rounds(&self.snapshot(), true);
        let productive = self.note_rounds("productive", productive);
        self.keep_only("unproductive", &productive);
        let reachable = self.snapshot().reachable_rounds(|_| true);
        let reachable = self.note_rounds("reachable", reachable);
        self.keep_only("unreachable", &reachable);
    }

    /// Records how a set grew to its fixed point, and returns the rules in it.
    pub fn note_rounds<S: Into<Symbol>>(
        &mut self,
        what: &str,
        rounds: Vec<Vec<S>>,
    ) -> IdSet<RuleId> {
        let mut rules = IdSet::new();
        for (number, round) in (1..).zip(rounds) {
            let round: Vec<Symbol> = round.into_iter().map(Into::into).collect();
            rules.extend(rules_in(&round));
            self.note(format!("{what}, round {number}: {}", self.list(round)), &[]);
        }
        rules
    }

    fn keep_only(&mut self, others_are: &str, kept: &IdSet<RuleId>) {
        let is_dropped = |&rule: &RuleId| !kept.contains(rule) && !self.bodies[rule].is_empty();
        let dropped: Vec<_> = self.bodies.ids().filter(is_dropped).collect();
        let before: Vec<_> = self.bodies.iter().map(Vec::len).collect();
        dropped.iter().for_each(|&rule| self.bodies[rule].clear());
        self.prune();
        if !dropped.is_empty() {
            let shrunk = self.bodies.entries().zip(before);
            let shrunk =
                shrunk.filter(|((_, bodies), before)| (1..*before).contains(&bodies.len()));
            let changed: Vec<_> = shrunk.map(|((rule, _), _)| rule).collect();
            self.note(format!("remove the {others_are} {}", self.list(dropped)), &changed);
        }
    }
}
