//! Random words, for testing a parser.
//!
//! Choosing productions blindly gives words that are mostly tiny and sometimes endless. Here each
//! word draws a length first, and a derivation shares that length out among its symbols.

use super::normal::Binary;
use super::{Grammar, Symbol};
use crate::util::{Budget, Random};
use crate::{LimitExceeded, Word};

impl Grammar {
    /// `count` random words, which may repeat, or none if the language is empty. The same `seed`
    /// gives the same words.
    ///
    /// Any word of at most `max_length` symbols can come up, and no longer one, unless the language
    /// has no word that short: then its shortest words come up.
    pub fn random_words(
        &self,
        count: usize,
        max_length: usize,
        seed: u64,
        limit: usize,
    ) -> Result<Vec<Word>, LimitExceeded> {
        let (form, mut random, mut budget) =
            (Binary::new(self), Random::new(seed), Budget::new(limit));
        if form.is_empty() && !form.has_empty_word {
            return Ok(Vec::new());
        }
        let start = [form.start.into()];
        let shortest = if form.has_empty_word { 0 } else { form.shortest(&start) };
        let longest = form.longest(&start).min(max_length).max(shortest);
        let draw = |_| {
            let length = between(&mut random, shortest, longest);
            budget.spend(length.saturating_add(1))?;
            if length < form.shortest(&start) {
                return Ok(Word::new());
            }
            form.random_word(length, &mut random, &mut budget)
        };
        (0..count).map(draw).collect()
    }
}

impl Binary {
    /// A word of at most `length` symbols, and as near to that as its choices allow.
    fn random_word(
        &self,
        length: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Word, LimitExceeded> {
        let mut word = Word::new();
        // Each symbol comes with the length that the word may have once the symbol is derived.
        let mut pending = vec![(Symbol::Rule(self.start), length)];
        while let Some((symbol, end)) = pending.pop() {
            let Symbol::Rule(rule) = symbol else {
                word.push(self.grammar.name(symbol).to_owned());
                continue;
            };
            budget.spend(self.grammar.productions_of(rule).len())?;
            let room = end - word.len();
            let fitting = self.grammar.bodies(rule).filter(|body| self.shortest(body) <= room);
            let (filling, short): (Vec<_>, _) =
                fitting.partition(|body| self.longest(body) >= room);
            let bodies = if filling.is_empty() { short } else { filling };
            let (first, rest) = bodies[random.below(bodies.len())].split_at(1);
            let most = self.longest(first).min(room - self.shortest(rest));
            let least = self.shortest(first).max(room.saturating_sub(self.longest(rest))).min(most);
            pending.extend(rest.iter().map(|&second| (second, end)));
            pending.push((first[0], word.len() + between(random, least, most)));
        }
        Ok(word)
    }
}

fn between(random: &mut Random, least: usize, most: usize) -> usize {
    least + random.below((most - least).saturating_add(1))
}
