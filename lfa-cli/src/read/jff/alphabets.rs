//! Cutting a label into symbols.

use std::collections::{BTreeSet, HashSet};

use super::Element;

pub struct Alphabets {
    symbols: HashSet<String>,
    lengths: BTreeSet<usize>,
    /// Whether the file is JFLAP 8's, where a space separates symbols and isn't one.
    pub is_version_8: bool,
    /// Whether a word with no listed symbol in it is a symbol itself.
    keeps_words: bool,
}

impl Alphabets {
    pub fn new(structure: Element) -> Self {
        let lists = structure.all(&["input_alph", "stack_alph", "variable_alph", "terminal_alph"]);
        let symbols: HashSet<_> =
            lists.flat_map(|list| list.all(&["symbol"])).map(Element::content).collect();
        let mut modes = structure.0.ancestors().filter_map(|node| node.attribute("mode"));
        Self {
            lengths: symbols.iter().map(String::len).filter(|&length| length > 0).collect(),
            symbols,
            is_version_8: structure.0.has_attribute("type"),
            keeps_words: modes.any(|mode| mode.starts_with("Multi"))
                && structure.0.attribute("type") != Some("regex"),
        }
    }

    pub fn cut(&self, label: &str) -> Vec<String> {
        match self.is_version_8 {
            true => label.split_whitespace().flat_map(|word| self.cut_word(word)).collect(),
            false => label.chars().filter(|c| !c.is_control()).map(From::from).collect(),
        }
    }

    /// As JFLAP 8 does: with the fewest characters that are in no symbol, and then the fewest symbols.
    fn cut_word(&self, word: &str) -> Vec<String> {
        // For each offset: those two counts for the rest of the word, and where its first symbol ends.
        let mut best = vec![((0, 0), word.len()); word.len() + 1];
        for (at, character) in word.char_indices().rev() {
            let next = at + character.len_utf8();
            let (strays, symbols) = best[next].0;
            best[at] = ((strays + 1, symbols), next);
            for end in self.lengths.iter().map(|length| at + length) {
                if word.get(at..end).is_some_and(|symbol| self.symbols.contains(symbol)) {
                    let (strays, symbols) = best[end].0;
                    if (strays, symbols + 1) <= best[at].0 {
                        best[at] = ((strays, symbols + 1), end);
                    }
                }
            }
        }
        let (_, listed) = best[0].0;
        if listed == 0 && self.keeps_words {
            return vec![word.to_owned()];
        }
        let mut symbols = Vec::new();
        let mut at = 0;
        while at < word.len() {
            symbols.push(word[at..best[at].1].to_owned());
            at = best[at].1;
        }
        symbols
    }
}
