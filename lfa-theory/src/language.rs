//! Languages as sets of words, with the operations written as they are defined.
//!
//! A single word is a language too, so this also has the operations on words.
//!
//! ```
//! use lfa_core::DEFAULT_LIMIT;
//! use lfa_core::language::FiniteLanguage;
//!
//! let language = FiniteLanguage::from_characters(["a", "ab"]);
//! let square = language.power(2, DEFAULT_LIMIT)?;
//! assert_eq!(square, FiniteLanguage::from_characters(["aa", "aab", "aba", "abab"]));
//! assert_eq!(language.suffixes(DEFAULT_LIMIT)?.to_string(), "{ε, a, b, a b}");
//! # Ok::<(), lfa_core::LimitExceeded>(())
//! ```

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use crate::regular::Automaton;
use crate::util::Budget;
use crate::{LimitExceeded, Word};

/// What a stored symbol counts for, in steps: it is a string of its own.
const STEPS_PER_SYMBOL: usize = 4;

/// A finite set of words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FiniteLanguage {
    words: BTreeSet<Word>,
}

impl FiniteLanguage {
    /// The language of these texts, each character of which is a symbol.
    pub fn from_characters<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        texts.into_iter().map(|text| text.chars().map(String::from).collect()).collect()
    }

    /// The words, shorter ones first.
    pub fn words(&self) -> Vec<&Word> {
        let mut words = Vec::from_iter(&self.words);
        words.sort_by_key(|word| word.len());
        words
    }

    /// Whether `word` is in the language.
    pub fn contains(&self, word: &[String]) -> bool {
        self.words.contains(word)
    }

    /// The words of either language.
    pub fn union(&self, other: &Self) -> Self {
        Self { words: &self.words | &other.words }
    }

    /// The words of both languages.
    pub fn intersect(&self, other: &Self) -> Self {
        Self { words: &self.words & &other.words }
    }

    /// The words that are not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        Self { words: &self.words - &other.words }
    }

    /// The words written backwards.
    pub fn reverse(&self) -> Self {
        self.words.iter().map(|word| word.iter().rev().cloned().collect()).collect()
    }

    /// Each word of this language followed by each of `other`.
    pub fn concat(&self, other: &Self, limit: usize) -> Result<Self, LimitExceeded> {
        self.concat_up_to(other, usize::MAX, &mut Budget::new(limit))
    }

    /// `exponent` words in a row.
    pub fn power(&self, exponent: usize, limit: usize) -> Result<Self, LimitExceeded> {
        let budget = &mut Budget::new(limit);
        (0..exponent)
            .try_fold(Self::epsilon(), |power, _| power.concat_up_to(self, usize::MAX, budget))
    }

    /// The words of the Kleene closure that have at most `length` symbols.
    pub fn star_up_to(&self, length: usize, limit: usize) -> Result<Self, LimitExceeded> {
        let budget = &mut Budget::new(limit);
        let (mut star, mut newest) = (Self::default(), Self::epsilon());
        while !newest.words.is_empty() {
            let longer = newest.concat_up_to(self, length, budget)?;
            star.words.extend(newest.words);
            newest = longer.words.into_iter().filter(|word| !star.contains(word)).collect();
        }
        Ok(star)
    }

    /// The other words over `alphabet` that have at most `length` symbols.
    pub fn complement_up_to(
        &self,
        alphabet: &[String],
        length: usize,
        limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let symbols: Self = alphabet.iter().map(|symbol| vec![symbol.clone()]).collect();
        Ok(symbols.star_up_to(length, limit)?.difference(self))
    }

    /// The beginnings of the words, ε and the whole words included.
    pub fn prefixes(&self, limit: usize) -> Result<Self, LimitExceeded> {
        self.parts(|length| (0..=length).map(|end| 0..end), limit)
    }

    /// The endings of the words, ε and the whole words included.
    pub fn suffixes(&self, limit: usize) -> Result<Self, LimitExceeded> {
        self.parts(|length| (0..=length).map(move |start| start..length), limit)
    }

    /// The unbroken stretches of the words, ε and the whole words included.
    pub fn subwords(&self, limit: usize) -> Result<Self, LimitExceeded> {
        self.parts(
            |length| (0..=length).flat_map(|end| (0..=end).map(move |start| start..end)),
            limit,
        )
    }

    /// A deterministic automaton for the language, with a state for each prefix.
    pub fn to_automaton(&self) -> Automaton {
        let (mut automaton, mut previous) = (Automaton::new("q0"), &[][..]);
        let mut path = vec!["q0".to_owned()];
        for word in &self.words {
            let shared = word.iter().zip(previous).take_while(|(a, b)| a == b).count();
            path.truncate(shared + 1);
            for (from, symbol) in word.iter().enumerate().skip(shared) {
                path.push(format!("q{}", automaton.states().len()));
                automaton.add_transition(&path[from], Some(symbol), &path[from + 1]);
            }
            automaton.add_final(&path[word.len()]);
            previous = word;
        }
        automaton
    }

    fn epsilon() -> Self {
        Self::from_iter([Word::new()])
    }

    fn concat_up_to(
        &self,
        other: &Self,
        length: usize,
        budget: &mut Budget,
    ) -> Result<Self, LimitExceeded> {
        budget.spend(self.words.len().saturating_mul(other.words.len()).max(1))?;
        let pairs = self.words.iter().flat_map(|a| other.words.iter().map(move |b| [&a[..], b]));
        let pairs = pairs.filter(|[a, b]| a.len() + b.len() <= length);
        let concat = |[a, b]: [&[String]; 2]| {
            budget.spend(STEPS_PER_SYMBOL * (a.len() + b.len())).map(|()| [a, b].concat())
        };
        pairs.map(concat).collect()
    }

    fn parts<R: Iterator<Item = Range<usize>>>(
        &self,
        ranges: impl Fn(usize) -> R,
        limit: usize,
    ) -> Result<Self, LimitExceeded> {
        let mut budget = Budget::new(limit);
        let parts = self.words.iter().flat_map(|word| ranges(word.len()).map(|range| &word[range]));
        parts
            .map(|part| budget.spend(1 + STEPS_PER_SYMBOL * part.len()).map(|()| part.to_vec()))
            .collect()
    }
}

impl FromIterator<Word> for FiniteLanguage {
    fn from_iter<W: IntoIterator<Item = Word>>(words: W) -> Self {
        Self { words: words.into_iter().collect() }
    }
}

/// As in `{ε, a, a b}`.
impl fmt::Display for FiniteLanguage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |word: &Word| if word.is_empty() { "ε".to_owned() } else { word.join(" ") };
        write!(
            formatter,
            "{{{}}}",
            self.words().into_iter().map(text).collect::<Vec<_>>().join(", ")
        )
    }
}
