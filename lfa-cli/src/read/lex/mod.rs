//! The lexers that go with yacc files: those of lex and flex, and those of grmtools' lrlex.

mod flex;
mod lrlex;
mod pattern;

use std::ops::Range;

pub use pattern::{Pattern, Piece};

use super::ReadError;

/// The start condition that a lexer begins in is number 0.
const INITIAL: &str = "INITIAL";

pub struct LexFile {
    pub conditions: Vec<Condition>,
    /// The named patterns that some rule uses. Each comes after those that it uses.
    pub definitions: Vec<(String, Pattern)>,
    /// Of two rules that match the same text, the earlier wins.
    pub rules: Vec<Rule>,
    pub ignores_case: bool,
    /// Whether text that no rule matches is passed over.
    pub has_default_rule: bool,
}

pub struct Condition {
    pub name: String,
    /// Whether the rules that name no condition are off in it.
    pub is_exclusive: bool,
}

pub struct Rule {
    /// The start conditions that it is active in.
    pub conditions: Vec<usize>,
    pub pattern: Pattern,
    pub action: Action,
    /// Where its pattern is.
    pub span: Range<usize>,
}

#[derive(Clone)]
pub enum Action {
    /// The bytes of the file that hold it.
    Code(Range<usize>),
    /// The name of the token, or none for a skip.
    Declared(Option<String>, Option<Change>),
}

/// A change of start condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Begin(usize),
    Push(usize),
    Pop,
}

pub fn read(text: &str) -> Result<LexFile, ReadError> {
    let mut file = LexFile {
        conditions: vec![Condition { name: INITIAL.to_owned(), is_exclusive: false }],
        definitions: Vec::new(),
        rules: Vec::new(),
        ignores_case: false,
        has_default_rule: false,
    };
    if !text.lines().any(|line| line.starts_with("%%")) {
        return Err(ReadError::whole("no `%%` comes before the rules, as lex needs"));
    }
    if lrlex::looks_like(text) {
        lrlex::read(text, &mut file)
    } else {
        flex::read(text, &mut file)
    }?;
    if file.rules.is_empty() {
        return Err(ReadError::whole("the lexer has no rule"));
    }
    Ok(file)
}

/// Where `part`, a slice of `text`, is in it.
fn span_of(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

impl LexFile {
    pub fn condition(&self, name: &str) -> Option<usize> {
        let name = if name == "0" { INITIAL } else { name };
        self.conditions.iter().position(|condition| condition.name == name)
    }

    /// Takes in `line` if it is `%x A B` or `%s A B`.
    fn declare_conditions(&mut self, line: &str) {
        let mut words = line.split_whitespace().take_while(|word| !word.starts_with('/'));
        let is_exclusive = match words.next().unwrap_or_default().to_lowercase().as_str() {
            "%x" => true,
            "%s" | "%start" | "%state" => false,
            _ => return,
        };
        self.conditions.extend(words.map(|name| Condition { name: name.to_owned(), is_exclusive }));
    }

    /// The conditions of a rule that names none.
    fn inclusive(&self) -> Vec<usize> {
        (0..self.conditions.len()).filter(|&it| !self.conditions[it].is_exclusive).collect()
    }

    /// The conditions in the `A,B` or `*` between angle brackets, which is a slice of `text`.
    fn listed(&self, text: &str, list: &str) -> Result<Vec<usize>, ReadError> {
        if list == "*" {
            return Ok((0..self.conditions.len()).collect());
        }
        let unknown =
            |name| ReadError::at(span_of(text, name), "this start condition isn't declared");
        list.split(',')
            .map(|name| self.condition(name.trim()).ok_or_else(|| unknown(name)))
            .collect()
    }
}
