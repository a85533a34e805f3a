//! What each terminal becomes.
//!
//! A yacc file doesn't hold its lexer. A literal says what it matches, and so does an alias made of
//! punctuation. Any other token that no lex file gives gets a placeholder, a literal that no other token has, so the
//! grammar builds and parses before its patterns are written.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lfa_core::grammar::TerminalId;

use super::names::Identifiers;
use crate::read::WrittenGrammar;

pub struct Tokens {
    /// How the rules spell each terminal.
    pub spellings: BTreeMap<TerminalId, String>,
    /// The declarations of the tokens whose text is known.
    pub known: Vec<String>,
    /// The declarations that are left to fill in.
    pub placeholders: Vec<String>,
    /// The tokens of each terminal that has several, in different modes. Its spelling is a rule.
    pub variants: BTreeMap<TerminalId, Vec<String>>,
    texts: HashSet<String>,
}

impl Tokens {
    /// With `names_are_texts`, as in textbook notation, every terminal is a literal. The texts
    /// that are `taken` belong to the tokens of a lexer's file.
    pub fn new(
        written: &WrittenGrammar,
        used: &BTreeSet<TerminalId>,
        names_are_texts: bool,
        mut taken: HashSet<String>,
        identifiers: &mut Identifiers,
    ) -> Self {
        let WrittenGrammar { grammar, declared, .. } = written;
        taken.insert(String::new());
        let mut tokens = Self {
            spellings: declared
                .error
                .map(|error| (error, "error".to_owned()))
                .into_iter()
                .collect(),
            known: Vec::new(),
            placeholders: Vec::new(),
            variants: BTreeMap::new(),
            texts: taken,
        };
        let mut named = Vec::new();
        for &terminal in used.iter().filter(|&&terminal| Some(terminal) != declared.error) {
            let literal = declared.literals.get(&terminal).map(String::as_str);
            match literal.or(names_are_texts.then(|| grammar.name(terminal))) {
                Some(text) if tokens.texts.insert(text.to_owned()) => {
                    tokens.spellings.insert(terminal, format!("{text:?}"));
                }
                _ => named.push(terminal),
            }
        }
        for terminal in named {
            let identifier = identifiers.fresh(grammar.name(terminal));
            tokens
                .declare(&identifier, declared.aliases.get(&terminal).map(|alias| unquoted(alias)));
            tokens.spellings.insert(terminal, identifier);
        }
        tokens
    }

    fn declare(&mut self, identifier: &str, alias: Option<&str>) {
        let is_operator =
            |alias: &&str| alias.chars().all(|character| character.is_ascii_punctuation());
        if let Some(text) =
            alias.filter(is_operator).filter(|&text| self.texts.insert(text.to_owned()))
        {
            return self.known.push(format!("token {identifier} = {text:?};"));
        }
        let word = alias.filter(|alias| !alias.contains(char::is_whitespace));
        let mut text = word.unwrap_or(identifier.trim_start_matches("r#")).to_owned();
        if self.texts.contains(&text) {
            text = identifier.trim_start_matches("r#").to_owned();
        }
        while !self.texts.insert(text.clone()) {
            text.push('_');
        }
        let shown = alias.filter(|&alias| !alias.is_empty() && alias != text);
        let attribute = shown.map(|alias| format!("#[name = {alias:?}] ")).unwrap_or_default();
        self.placeholders.push(format!("{attribute}token {identifier} = {text:?};"));
    }

    /// The names that stand for `terminal` in a precedence line.
    pub fn names(&self, terminal: TerminalId) -> &[String] {
        match self.variants.get(&terminal) {
            Some(variants) => variants,
            None => self.spellings.get(&terminal).map_or(&[], std::slice::from_ref),
        }
    }

    /// Skips the white space that no token starts with, if any is left.
    pub fn skip(&self) -> Option<String> {
        let blanks = [(' ', " "), ('\t', r"\t"), ('\r', r"\r"), ('\n', r"\n")].into_iter();
        let free =
            blanks.filter(|&(blank, _)| !self.texts.iter().any(|text| text.starts_with(blank)));
        let class: String = free.map(|(_, spelling)| spelling).collect();
        (!class.is_empty()).then(|| format!("skip r\"[{class}]+\";"))
    }
}

/// Some projects quote their aliases twice, as in `"'if'"`.
fn unquoted(alias: &str) -> &str {
    let inner = alias.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(alias)
}
