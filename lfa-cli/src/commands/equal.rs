//! `lfa equal`.

use lfa_core::Comparison;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::operand::Reader;
use crate::output::{self, Answer, Cell, Document, Message, Output};
use crate::read::Language;
use crate::{progress, view};

/// Say whether two languages are equal, or print a shortest word that is in only one
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa equal 're:(a|b)*' 're:(a*b*)*'\n  \
                        lfa equal anbn.cfg wcw.pda --length 8")]
pub struct Equal {
    /// The first language
    a: String,
    /// The second language
    b: String,
    /// Unless both are regular, the length of the longest words to compare [default: 10, or as
    /// near to that as the limit allows]
    #[arg(long, value_name = "N")]
    length: Option<usize>,
}

const DEFAULT_LENGTH: usize = 10;

impl Equal {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let (a, b) = reader.read_pair(&self.a, &self.b)?;
        let (a, b, limit) = (a.language, b.language, reader.limit());
        progress::stage("comparing");
        let comparison = match a.to_automaton().zip(b.to_automaton()) {
            Some((a, b)) => a.compare(&b, limit)?,
            None => {
                let length = self.length.unwrap_or(DEFAULT_LENGTH);
                a.to_grammar(limit)?.compare(&b.to_grammar(limit)?, length, limit)?
            }
        };
        if let Comparison::EqualUpTo(reached) = comparison
            && self.length.is_some_and(|asked| reached < asked)
        {
            return Err(Failure::new(format!(
                "the words agree up to length {reached}, and longer ones take more than {limit} \
                 steps\nhelp: raise the limit with --limit, or lower --length"
            )));
        }
        let found =
            Found { call: &self, comparison, alphabet: [a.symbols(), b.symbols()].concat() };
        if found.witness().is_some() {
            warn_of_cuts((&self.a, read_by(&a)), (&self.b, read_by(&b)));
            warn_of_cuts((&self.b, read_by(&b)), (&self.a, read_by(&a)));
        }
        output.show(&found)?;
        Ok(found.witness().is_none())
    }
}

/// The alphabet, less the symbols that an expression only has from the other operand.
fn read_by(language: &Language) -> Vec<String> {
    let Language::Automaton(automaton) = language else { return language.symbols() };
    let reads = automaton.transitions().iter().filter_map(|edge| edge.read);
    reads.map(|symbol| automaton.alphabet()[symbol].to_owned()).collect()
}

/// Says so if a symbol of one operand is spelled by several of the other's: each is a name and an alphabet.
fn warn_of_cuts((whole, names): (&str, Vec<String>), (cut, letters): (&str, Vec<String>)) {
    let letters: std::collections::HashSet<_> = letters.into_iter().collect();
    let is_spelled = |name: &str| name.chars().all(|letter| letters.contains(&letter.to_string()));
    if let Some(name) = names.iter().find(|name| !letters.contains(*name) && is_spelled(name)) {
        let text = format!("`{name}` is one symbol in {whole}, and several in {cut}");
        output::tell(&Message::warning(text));
    }
}

struct Found<'a> {
    call: &'a Equal,
    comparison: Comparison,
    alphabet: Vec<String>,
}

impl Found<'_> {
    /// A word, the operand that has it, and the one that doesn't.
    fn witness(&self) -> Option<(&[String], &str, &str)> {
        match &self.comparison {
            Comparison::OnlyInFirst(word) => Some((word, &self.call.a, &self.call.b)),
            Comparison::OnlyInSecond(word) => Some((word, &self.call.b, &self.call.a)),
            _ => None,
        }
    }

    fn checked_length(&self) -> Option<usize> {
        if let Comparison::EqualUpTo(length) = self.comparison { Some(length) } else { None }
    }
}

impl Answer for Found<'_> {
    fn document(&self) -> Result<Document> {
        let sentence = match (self.witness(), self.checked_length()) {
            (Some((word, has, lacks)), _) => {
                format!(
                    "not equal: {} is in {has} but not in {lacks}",
                    view::word(word, &self.alphabet)
                )
            }
            (None, Some(length)) => format!(
                "equal up to length {length}; longer words are not checked, since equality of \
                 context-free languages is undecidable"
            ),
            (None, None) => "equal".to_owned(),
        };
        let mut document = Document::default();
        document.sentence(Cell::verdict(self.witness().is_none(), sentence));
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        let witness = self.witness();
        Ok(json!({
            "equal": witness.is_none(),
            "decided": self.checked_length().is_none(),
            "length": self.checked_length(),
            "word": witness.map(|(word, ..)| word),
            "only_in": witness.map(|(_, has, _)| has),
        }))
    }
}
