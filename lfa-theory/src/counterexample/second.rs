//! The terminals that can come after a fork's own: the second column of LALR(2) look-aheads.

use super::map::{Map, States};
use crate::grammar::{RuleId, Symbol, TerminalId, TerminalSet};
use crate::light::Gather;
use crate::lr::ItemId;
use crate::{IdVec, components};

/// The words of some symbols that begin with the terminal.
#[derive(Clone, Default, PartialEq)]
struct Opened {
    second: TerminalSet,
    /// Whether one is the terminal and no more.
    is_alone: bool,
}

pub(super) struct Seconds<'a> {
    map: &'a Map<'a>,
    terminal: TerminalId,
    of_rule: IdVec<RuleId, Opened>,
}

impl<'a> Seconds<'a> {
    pub fn new(map: &'a Map<'a>, terminal: TerminalId) -> Self {
        let mut seconds =
            Self { map, terminal, of_rule: vec![Opened::default(); map.uses.len()].into() };
        for cycle in components(&crate::grammar::left_corners(map.grammar, &map.items.nullable)) {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &rule in &cycle {
                    let mut opened = Opened::default();
                    for &item in map.items.of_rule[rule].iter() {
                        seconds.add(item, &mut opened);
                    }
                    changed |= opened != seconds.of_rule[rule];
                    seconds.of_rule[rule] = opened;
                }
            }
        }
        seconds
    }

    /// Adds the words of what follows the dot of `item`.
    fn add(&self, mut item: ItemId, opened: &mut Opened) {
        while let Some(symbol) = self.map.items.facts[item].next {
            item = item.advanced();
            let is_alone = match symbol {
                Symbol::Terminal(terminal) => terminal == self.terminal,
                Symbol::Rule(rule) => {
                    opened.second.union_with(&self.of_rule[rule].second);
                    self.of_rule[rule].is_alone
                }
            };
            if is_alone {
                opened.second.union_with(&self.map.rests[item].first);
                opened.is_alone |= self.map.rests[item].solid == 0;
            }
            if !self.map.items.is_nullable(symbol) {
                break;
            }
        }
    }

    /// What can come second after the dot of any of `items`, in any of `states`.
    pub fn of(&self, states: &States, items: &[ItemId]) -> TerminalSet {
        let (map, mut opened) = (self.map, Opened::default());
        // The states from which each rule was left, before and after the terminal was passed.
        let mut left: IdVec<RuleId, [States; 2]> = vec![Default::default(); map.uses.len()].into();
        let mut pending: Vec<_> =
            items.iter().map(|&item| (states.clone(), item, item, false)).gather();
        while let Some((states, item, rest, is_passed)) = pending.pop() {
            opened.is_alone = false;
            match is_passed {
                true => _ = opened.second.union_with(&map.rests[rest].first),
                false => self.add(rest, &mut opened),
            }
            let exits = [
                (map.rests[rest].solid == 0).then_some(is_passed),
                opened.is_alone.then_some(true),
            ];
            let Some(head) = map.head(item).filter(|_| exits != [None; 2]) else { continue };
            let origins = (0..map.dot(item)).fold(states, |states, _| map.before(&states));
            for is_passed in exits.into_iter().flatten() {
                let mut new = origins.clone();
                new.subtract(&left[head][usize::from(is_passed)]);
                left[head][usize::from(is_passed)].union_with(&new);
                for &parent in
                    map.uses[head].iter().filter(|&&p| map.states_with(p).intersects(&new))
                {
                    let states = new.intersection(map.states_with(parent));
                    pending.push((states, parent, parent.advanced(), is_passed));
                }
            }
        }
        opened.second
    }
}
