//! A lex file's rules as tokens, skips and modes.
//!
//! `actions` finds what each rule returns, `priorities` keeps the earlier of two rules the winner,
//! and `write` prints the declarations.

mod actions;
mod priorities;
mod write;

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use lfa_core::grammar::TerminalId;
use lfa_core::regular::{Encoding, Nfa, Regex};

use self::actions::{Actions, Effect, Outcome};
use self::priorities::Competitor;
use super::listing;
use crate::failure::Result;
use crate::output::{Message, Source};
use crate::read::WrittenGrammar;
use crate::read::lex::{self, Action, Change, LexFile, Pattern};

/// What an action reads by itself after these openers, in almost every lexer that has them.
const READ_BY_CODE: [(&str, &str); 6] = [
    ("/*", r"/\*([^*]|\*+[^*/])*\*+/"),
    ("/**", r"/\*\*([^*]|\*+[^*/])*\*+/"),
    ("//", "//.*"),
    ("#", "#.*"),
    ("\"", r#""([^"\\]|\\(.|\n))*""#),
    ("'", r"'([^'\\]|\\(.|\n))*'"),
];

pub struct Lexer {
    file: LexFile,
    has_bytes: bool,
    rules: Vec<Rule>,
    lexemes: Vec<Lexeme>,
    pub notes: Vec<String>,
}

/// A rule of the file, or one that stands for a part of what the file does.
struct Rule {
    conditions: Vec<usize>,
    pattern: Pattern,
    automaton: Nfa,
    outcome: Outcome,
    change: Option<Change>,
    /// The action, if it does more than is carried over.
    code: Option<String>,
}

impl Rule {
    /// If the pattern matches only openers of comments and strings, a pattern for each whole one.
    fn read_by_code(&self) -> Vec<&'static str> {
        let matches = |text: &str| self.automaton.accepts(text.chars().map(u32::from));
        let is_opener =
            |opener: &str| matches(opener) && !matches(&format!("{opener}x")) && !matches("?");
        READ_BY_CODE
            .iter()
            .filter(|(opener, _)| is_opener(opener))
            .map(|(_, whole)| *whole)
            .collect()
    }
}

/// One `token` or `skip`.
struct Lexeme {
    mode: usize,
    terminal: Option<TerminalId>,
    change: Option<Change>,
    choices: Vec<Choice>,
}

/// A rule's pattern, less those of other rules.
struct Choice {
    rule: usize,
    subtracted: Vec<usize>,
    matches_empty: bool,
}

impl Lexer {
    /// Only the terminals that are `used` get tokens. `limit` bounds the states of each automaton.
    pub fn new(
        source: &Rc<Source>,
        written: &WrittenGrammar,
        used: &BTreeSet<TerminalId>,
        limit: usize,
    ) -> Result<Self> {
        let file = lex::read(&source.text).map_err(|error| error.in_file(source))?;
        let has_bytes = file.rules.iter().any(|rule| rule.pattern.has_bytes);
        let mut lexer =
            Self { file, has_bytes, rules: Vec::new(), lexemes: Vec::new(), notes: Vec::new() };
        lexer.add_rules(source, written, used, limit)?;
        let mut modes = vec![0];
        let mut done = 0;
        while let Some(&mode) = modes.get(done) {
            let first = lexer.lexemes.len();
            lexer.add_mode(mode, limit)?;
            for lexeme in &lexer.lexemes[first..] {
                if let Some(Change::Begin(next) | Change::Push(next)) = lexeme.change
                    && !modes.contains(&next)
                {
                    modes.push(next);
                }
            }
            done += 1;
        }
        let unentered =
            lexer.file.conditions.iter().enumerate().filter(|(it, _)| !modes.contains(it));
        let names = unentered.map(|(_, condition)| condition.name.clone());
        lexer.notes.extend(listing("Left out, since no rule of the lexer enters them", names));
        Ok(lexer)
    }

    pub fn attributes(&self) -> impl Iterator<Item = String> {
        let all = [(self.file.ignores_case, "#[ignore_case]"), (self.has_bytes, "#[input(bytes)]")];
        all.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.to_owned())
    }

    /// The terminals that some rule gives.
    pub fn terminals(&self) -> BTreeSet<TerminalId> {
        self.lexemes.iter().filter_map(|lexeme| lexeme.terminal).collect()
    }

    fn add_rules(
        &mut self,
        source: &Rc<Source>,
        written: &WrittenGrammar,
        used: &BTreeSet<TerminalId>,
        limit: usize,
    ) -> Result<()> {
        let actions = Actions::new(&source.text, &self.file, written, used);
        let encoding = if self.has_bytes { Encoding::Bytes } else { Encoding::Characters };
        let flags = if self.file.ignores_case { "(?i)" } else { "" };
        let new = |conditions: &[usize],
                   pattern: Pattern,
                   outcome,
                   span: &Range<usize>|
         -> Result<Rule> {
            let regex = Regex::parse(&format!("{flags}{}", pattern.regex), encoding);
            let refused =
                |error| Message::error(format!("this pattern can't be a token's: {error}"));
            let automaton =
                regex.map_err(|error| refused(error).at(source, span.clone()))?.to_nfa(limit)?;
            Ok(Rule {
                conditions: conditions.to_vec(),
                pattern,
                automaton,
                outcome,
                change: None,
                code: None,
            })
        };
        let mut guessed = Vec::new();
        let mut without_context = Vec::new();
        for lex::Rule { conditions, pattern, action, span } in &self.file.rules {
            let effect = actions.effect(action);
            let Effect { outcome, mut is_guess, has_call, .. } = effect;
            let change = effect.change(None);
            let mut rule = Rule { change, ..new(conditions, pattern.clone(), outcome, span)? };
            let whole = rule.read_by_code();
            let is_skip = !matches!(outcome, Outcome::Token(_) | Outcome::OwnCharacter);
            if (effect.reads_input || (has_call && is_skip))
                && change.is_none()
                && conditions.contains(&0)
                && !whole.is_empty()
            {
                let outcome = if is_skip { Outcome::Skip } else { outcome };
                rule = new(conditions, Pattern::from_regex(&whole.join("|")), outcome, span)?;
                is_guess = true;
            }
            if let Action::Code(code) = action {
                let code = &source.text[code.clone()];
                let statements = code.matches(';').count();
                let carried = usize::from(code.contains("return")) + usize::from(change.is_some());
                rule.code =
                    (is_guess || (statements > carried && code.len() > 4)).then(|| code.to_owned());
            }
            if outcome == Outcome::OwnCharacter {
                for (&terminal, text) in &written.declared.literals {
                    if text.len() == 1
                        && used.contains(&terminal)
                        && rule.automaton.accepts(text.chars().map(u32::from))
                    {
                        let own = new(
                            conditions,
                            Pattern::from_text(text),
                            Outcome::Token(terminal),
                            span,
                        )?;
                        self.rules.push(Rule { change: effect.change(Some(text)), ..own });
                    }
                }
                rule.outcome = Outcome::Invalid;
            }
            let shown = || format!("`{}`", &source.text[span.clone()]);
            guessed.extend(is_guess.then(shown));
            without_context.extend(pattern.had_context.then(shown));
            self.rules.push(rule);
        }
        // Flex copies out what no rule matches. Between tokens, only white space is let through so.
        if self.file.has_default_rule {
            let others: Vec<_> = (1..self.file.conditions.len()).collect();
            self.rules.push(new(&[0], Pattern::from_regex(r"[ \t\r\n]"), Outcome::Skip, &(0..0))?);
            self.rules.push(new(&others, Pattern::from_regex("(?s)."), Outcome::Skip, &(0..0))?);
        }
        self.notes.extend(listing(
            "To check: code decides what these patterns give, and one way is taken",
            guessed.into_iter(),
        ));
        self.notes.extend(listing(
            "To check: these match without their `^`, `$` or `/` context",
            without_context.into_iter(),
        ));
        Ok(())
    }

    fn add_mode(&mut self, mode: usize, limit: usize) -> Result<()> {
        let active: Vec<_> =
            (0..self.rules.len()).filter(|&it| self.rules[it].conditions.contains(&mode)).collect();
        let mut groups = Vec::new();
        let mut competitors = Vec::new();
        for rule in active.iter().map(|&rule| &self.rules[rule]) {
            let key = (rule.outcome, rule.change.filter(|&change| change != Change::Begin(mode)));
            let group = groups.iter().position(|&known| known == key).unwrap_or_else(|| {
                groups.push(key);
                groups.len() - 1
            });
            let group = Some(group).filter(|_| rule.outcome != Outcome::Invalid);
            competitors.push(Competitor { automaton: &rule.automaton, group });
        }
        let standings =
            priorities::settle(&competitors, |group| groups[group].0 == Outcome::Skip, limit)?;
        let mut declared = vec![None; groups.len()];
        for ((standing, competitor), &rule) in standings.into_iter().zip(&competitors).zip(&active)
        {
            let Some(group) = competitor.group.filter(|_| standing.can_win) else { continue };
            let (outcome, change) = groups[group];
            let terminal =
                if let Outcome::Token(terminal) = outcome { Some(terminal) } else { None };
            let index = declared[group].filter(|_| terminal.is_some()).unwrap_or_else(|| {
                self.lexemes.push(Lexeme { mode, terminal, change, choices: Vec::new() });
                self.lexemes.len() - 1
            });
            declared[group] = Some(index);
            let subtracted = standing.subtracted.iter().map(|&other| active[other]).collect();
            self.lexemes[index].choices.push(Choice {
                rule,
                subtracted,
                matches_empty: standing.matches_empty,
            });
        }
        Ok(())
    }
}
