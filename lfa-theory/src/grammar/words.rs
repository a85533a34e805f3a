//! Listing a language's words, shortest first, and comparing two languages by their words.
//!
//! A table holds each rule's words by length. Words of one length concatenate in order, so the
//! first `k` words of a rule need only the first `k` of each part; and a rule's words are worked
//! out only as far as they fit in the shortest context that the rule has.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::normal::Binary;
use super::units::unit;
use super::{Grammar, RuleId, Symbol, TerminalId};
use crate::util::Budget;
use crate::{Comparison, IdVec, LimitExceeded, Word, components};

impl Grammar {
    /// The first `count` words, or all if there are fewer: shorter ones first, and those of one
    /// length in the order of their symbols' names.
    pub fn words(&self, count: usize, limit: usize) -> Result<Vec<Word>, LimitExceeded> {
        let (mut table, mut budget) = (Table::new(self, count), Budget::new(limit));
        let mut words = Vec::new();
        while words.len() < count && !table.is_exhausted() {
            words.extend(table.next_length(&mut budget)?);
        }
        words.truncate(count);
        Ok(words)
    }

    /// Compares the words of at most `length` symbols. Equality is undecidable, so the answer is
    /// [`Comparison::Equal`] only if there are no longer words.
    ///
    /// If `limit` is reached on the way, [`Comparison::EqualUpTo`] has a smaller length.
    pub fn compare(
        &self,
        other: &Self,
        length: usize,
        limit: usize,
    ) -> Result<Comparison, LimitExceeded> {
        let (mut ours, mut theirs) = (Table::new(self, usize::MAX), Table::new(other, usize::MAX));
        let budget = &mut Budget::new(limit);
        for current in 0..=length {
            let (first, second) = match (ours.next_length(budget), theirs.next_length(budget)) {
                (Ok(first), Ok(second)) => (first, second),
                (Err(error), _) | (_, Err(error)) => {
                    return current.checked_sub(1).map(Comparison::EqualUpTo).ok_or(error);
                }
            };
            let same = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
            match (first.into_iter().nth(same), second.into_iter().nth(same)) {
                (None, None) if ours.is_exhausted() && theirs.is_exhausted() => {
                    return Ok(Comparison::Equal);
                }
                (None, None) => {}
                (Some(word), Some(other)) if word < other => {
                    return Ok(Comparison::OnlyInFirst(word));
                }
                (Some(word), None) => return Ok(Comparison::OnlyInFirst(word)),
                (_, Some(word)) => return Ok(Comparison::OnlyInSecond(word)),
            }
        }
        Ok(Comparison::EqualUpTo(length))
    }
}

/// Words as positions in [`Table::alphabet`], in order, by length. No list is empty.
type Words = BTreeMap<usize, Vec<Vec<u32>>>;

struct Table {
    form: Binary,
    /// How many words of each rule and length are kept.
    keep: usize,
    /// The terminals, in the order of their names.
    alphabet: Vec<TerminalId>,
    of_terminal: IdVec<TerminalId, Words>,
    of_rule: IdVec<RuleId, Words>,
    /// Each rule with the length of its shortest context, after the rules whose words it needs.
    order: Vec<(RuleId, usize)>,
    /// The length that comes next.
    length: usize,
}

impl Table {
    fn new(grammar: &Grammar, keep: usize) -> Self {
        let form = Binary::new(grammar);
        let mut alphabet: Vec<_> = form.grammar.terminals().collect();
        alphabet.sort_by_key(|&terminal| form.grammar.name(terminal));
        let mut of_terminal: IdVec<_, _> = alphabet.iter().map(|_| Words::new()).collect();
        for (position, &terminal) in (0..).zip(&alphabet) {
            of_terminal[terminal].insert(1, vec![vec![position]]);
        }
        let of_rule = form.grammar.rules().map(|_| Words::new()).collect();
        Self { order: order(&form), form, keep, alphabet, of_terminal, of_rule, length: 0 }
    }

    fn is_exhausted(&self) -> bool {
        self.length > self.form.longest(&[self.form.start.into()])
    }

    fn next_length(&mut self, budget: &mut Budget) -> Result<Vec<Word>, LimitExceeded> {
        let length = self.length;
        self.length += 1;
        budget.spend(1)?;
        if length == 0 {
            return Ok(vec![Word::new(); self.form.has_empty_word.into()]);
        }
        if length < self.form.shortest(&[self.form.start.into()]) {
            return Ok(Vec::new());
        }
        budget.spend(self.order.len())?;
        for &(rule, context) in &self.order {
            let (own, symbol) = (length.saturating_sub(context), [rule.into()]);
            if (self.form.shortest(&symbol)..=self.form.longest(&symbol)).contains(&own) {
                let words = self.derive(rule, own, budget)?;
                self.of_rule[rule].extend((!words.is_empty()).then_some((own, words)));
            }
        }
        let name = |&at: &u32| self.form.grammar.name(self.alphabet[at as usize]).to_owned();
        let words = self.of_rule[self.form.start].get(&length).into_iter().flatten();
        Ok(words.map(|word| word.iter().map(name).collect()).collect())
    }

    fn of(&self, symbol: Symbol) -> &Words {
        match symbol {
            Symbol::Terminal(terminal) => &self.of_terminal[terminal],
            Symbol::Rule(rule) => &self.of_rule[rule],
        }
    }

    /// The first words of `rule` that have this length.
    fn derive(
        &self,
        rule: RuleId,
        length: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, LimitExceeded> {
        let nothing = Words::from([(0, vec![Vec::new()])]);
        let mut words = Vec::new();
        for body in self.form.grammar.bodies(rule) {
            let (left, right) = (self.of(body[0]), body.get(1).map_or(&nothing, |&s| self.of(s)));
            budget.spend(1 + left.len().min(right.len()))?;
            let splits: Vec<_> = if left.len() <= right.len() {
                left.range(..=length).map(|(&split, _)| split).collect()
            } else {
                right.range(..=length).map(|(&rest, _)| length - rest).collect()
            };
            for split in splits {
                let (Some(heads), Some(tails)) = (left.get(&split), right.get(&(length - split)))
                else {
                    continue;
                };
                let count = heads.len().saturating_mul(tails.len()).min(self.keep);
                budget.spend(count.saturating_mul(length))?;
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                words.extend(pairs.take(count).map(|(head, tail)| [&head[..], tail].concat()));
            }
        }
        words.sort();
        words.dedup();
        words.truncate(self.keep);
        Ok(words)
    }
}

/// For one length of the whole word, a rule needs the words of rules with a longer context, which
/// are shorter, and those of the rules that it has unit productions to.
fn order(form: &Binary) -> Vec<(RuleId, usize)> {
    let grammar = &form.grammar;
    let mut context: IdVec<RuleId, _> = grammar.rules().map(|_| usize::MAX).collect();
    let mut queue = BinaryHeap::from([Reverse((0, form.start))]);
    while let Some(Reverse((around, rule))) = queue.pop() {
        if around >= context[rule] {
            continue;
        }
        context[rule] = around;
        for body in grammar.bodies(rule) {
            for (position, &symbol) in body.iter().enumerate() {
                let Symbol::Rule(used) = symbol else { continue };
                let sibling = if position == 0 { &body[1..] } else { &body[..1] };
                queue.push(Reverse((around.saturating_add(form.shortest(sibling)), used)));
            }
        }
    }
    let units = grammar.rules().map(|rule| grammar.bodies(rule).filter_map(unit).collect());
    let mut order = components::<RuleId>(&units.collect()).concat();
    order.sort_by_key(|&rule| Reverse(context[rule]));
    order.into_iter().map(|rule| (rule, context[rule])).collect()
}
