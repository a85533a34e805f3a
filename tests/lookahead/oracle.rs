//! The best tree of a word, found by trying every way to cut it.

use std::collections::HashMap;

use lfa_core::Id;
use lfa_core::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId};

#[derive(Clone, Default)]
pub struct Best {
    pub preferred: usize,
    /// Whether another tree uses as many preferred productions.
    pub is_tied: bool,
    /// The productions of the tree, children first.
    pub reductions: Vec<ProductionId>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    preferred: &'a [usize],
    word: &'a [TerminalId],
    known: HashMap<(RuleId, usize, usize), Option<Best>>,
}

/// No rule of `grammar` may derive itself.
pub fn best_tree(grammar: &Grammar, preferred: &[usize], word: &[TerminalId]) -> Option<Best> {
    let sets = Sets::new(grammar);
    Search { grammar, sets, preferred, word, known: HashMap::new() }.symbol(
        grammar.starts()[0].into(),
        0,
        word.len(),
    )
}

fn keep_better(best: &mut Option<Best>, other: Best) {
    match best {
        Some(best) if best.preferred == other.preferred => best.is_tied = true,
        Some(best) if best.preferred > other.preferred => {}
        _ => *best = Some(other),
    }
}

impl Search<'_> {
    fn symbol(&mut self, symbol: Symbol, start: usize, end: usize) -> Option<Best> {
        let rule = match symbol {
            Symbol::Terminal(it) => return (self.word[start..end] == [it]).then(Best::default),
            Symbol::Rule(rule) => rule,
        };
        if let Some(known) = self.known.get(&(rule, start, end)) {
            return known.clone();
        }
        let mut best = None;
        for &id in self.grammar.productions_of(rule) {
            if let Some(mut tree) = self.sequence(&self.grammar.productions()[id].body, start, end)
            {
                tree.preferred += self.preferred[id.index()];
                tree.reductions.push(id);
                keep_better(&mut best, tree);
            }
        }
        self.known.insert((rule, start, end), best.clone());
        best
    }

    fn sequence(&mut self, symbols: &[Symbol], start: usize, end: usize) -> Option<Best> {
        let Some((first, rest)) = symbols.split_first() else {
            return (start == end).then(Best::default);
        };
        let mut best = None;
        for middle in start..=end {
            let vanishes =
                |it: &Symbol| matches!(*it, Symbol::Rule(it) if self.sets.is_nullable(it));
            if middle == start && !vanishes(first) || middle == end && !rest.iter().all(vanishes) {
                continue;
            }
            if let Some(mut tree) = self.symbol(*first, start, middle)
                && let Some(more) = self.sequence(rest, middle, end)
            {
                tree.preferred += more.preferred;
                tree.is_tied |= more.is_tied;
                tree.reductions.extend(more.reductions);
                keep_better(&mut best, tree);
            }
        }
        best
    }
}
