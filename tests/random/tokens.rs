//! Random grammars whose tokens overlap, against a naive scanner that Earley's parser drives.

use std::collections::BTreeSet;
use std::fmt::Write;

use lfa_core::Id;
use lfa_core::grammar::{
    Earley, Grammar, Label, Precedence, Symbol, TerminalId, TerminalSet, Tree,
};
use lfa_core::lr::{Method, Table};
use lfa_core::testing::{Random, Size};

use crate::case::terminals_used;

/// A pattern, and whether it matches a text that has a certain text after it.
type Pattern = (&'static str, fn(&str, &str) -> bool);

fn only(text: &str, letters: &str) -> bool {
    text.chars().all(|letter| letters.contains(letter))
}

fn until(delimiter: &str, text: &str, rest: &str) -> bool {
    let whole = format!("{text}{rest}");
    !text.is_empty() && whole.find(delimiter).unwrap_or(whole.len()) == text.len()
}

const SKIP: Pattern = (r#"r" +""#, |text, _| only(text, " "));

const PATTERNS: [Pattern; 16] = [
    (r#""a""#, |text, _| text == "a"),
    (r#""b""#, |text, _| text == "b"),
    (r#""c""#, |text, _| text == "c"),
    (r#""d""#, |text, _| text == "d"),
    (r#""ab""#, |text, _| text == "ab"),
    (r#""aa""#, |text, _| text == "aa"),
    (r#""cdc""#, |text, _| text == "cdc"),
    (r#"r"a+""#, |text, _| only(text, "a")),
    (r#"r"[ab]+""#, |text, _| only(text, "ab")),
    (r#"r"[a-c]+""#, |text, _| only(text, "abc")),
    (r#"r"[cd]""#, |text, _| text == "c" || text == "d"),
    (r#"r"b[bd]*""#, |text, _| text.starts_with('b') && only(text, "bd")),
    (r#"r"a*c""#, |text, _| text.strip_suffix('c').is_some_and(|it| only(it, "a"))),
    (r#"r"[ ab]+""#, |text, _| only(text, " ab")),
    (r#"until("cd")"#, |text, rest| until("cd", text, rest)),
    (r#""d" until("ab")"#, |text, rest| {
        text.strip_prefix('d').is_some_and(|it| until("ab", it, rest))
    }),
];

struct Lexeme {
    /// `None` for the skip.
    terminal: Option<TerminalId>,
    pattern: Pattern,
    is_contextual: bool,
    /// Its texts of up to four letters, which are enough to tell whether it is inside another.
    texts: BTreeSet<String>,
}

pub struct Case {
    grammar: Grammar,
    lexemes: Vec<Lexeme>,
}

impl Case {
    /// `None` if the grammar turns out not to be LR(1), or too simple to be worth compiling.
    pub fn new(random: &mut Random) -> Option<Self> {
        let grammar = random.grammar(Size { rules: 4, terminals: 5, productions: 3, symbols: 4 });
        let table =
            Table::build(&grammar, &Precedence::default(), Method::Canonical, 10_000).ok()?;
        if !table.conflicts().is_empty() || grammar.productions().len() < 5 {
            return None;
        }
        let mut texts = vec![String::new()];
        for index in 0..156 {
            texts.extend(
                "abcd "
                    .chars()
                    .map(|letter| format!("{}{letter}", texts[index]))
                    .collect::<Vec<_>>(),
            );
        }
        let lexeme = |terminal, pattern: Pattern, is_contextual| {
            let matching = texts[1..].iter().filter(|text| pattern.1(text, ""));
            Lexeme { terminal, pattern, is_contextual, texts: matching.cloned().collect() }
        };
        let mut unused = PATTERNS.to_vec();
        let mut lexemes = Vec::new();
        for terminal in terminals_used(&grammar) {
            let pattern = unused.swap_remove(random.below(unused.len()));
            lexemes.push(lexeme(Some(terminal), pattern, random.below(5) > 0));
        }
        lexemes.extend((random.below(3) > 0).then(|| lexeme(None, SKIP, false)));
        Some(Self { grammar, lexemes })
    }

    pub fn source(&self, name: &str, engine: &str) -> String {
        let mut source = format!(
            "#[allow(unused)] #[engine({engine})] #[error(String)] mod {name}(log: &mut Vec<usize>);\n"
        );
        for Lexeme { terminal, pattern: (pattern, _), is_contextual, .. } in &self.lexemes {
            let attribute = if *is_contextual { "#[contextual]" } else { "" };
            source += &match terminal {
                Some(it) => format!("{attribute} token {} = {pattern};\n", self.grammar.name(*it)),
                None => format!("skip {pattern};\n"),
            };
        }
        for rule in self.grammar.rules() {
            let visibility = if rule.index() == 0 { "pub" } else { "" };
            writeln!(source, "{visibility} {} -> String {{", self.grammar.name(rule)).unwrap();
            for &id in self.grammar.productions_of(rule) {
                let body = &self.grammar.productions()[id].body;
                let mut children = String::new();
                for (at, &symbol) in body.iter().enumerate() {
                    write!(source, "x{at}:{} ", self.grammar.name(symbol)).unwrap();
                    write!(children, " + &x{at}.show()").unwrap();
                }
                source += if body.is_empty() { "()" } else { "" };
                let number = id.index();
                writeln!(
                    source,
                    "=> {{ log.push({number}); format!(\" ({{:?}}\", span!()){children} + \")\" }}"
                )
                .unwrap();
            }
            source += "}\n";
        }
        source
    }

    /// Texts of sentences and near misses, each with what a parser must give.
    pub fn expectations(&self, random: &mut Random) -> Vec<(String, String)> {
        let mut texts = BTreeSet::new();
        for round in 0..200 {
            let mut text = String::new();
            for terminal in
                random.near_sentence(&self.grammar, self.grammar.starts()[0], round % 12)
            {
                let Some(lexeme) = self.lexemes.iter().find(|it| it.terminal == Some(terminal))
                else {
                    continue;
                };
                text += lexeme.texts.iter().nth(random.below(lexeme.texts.len())).unwrap();
                text += random.pick(&["", "", "", " "]);
            }
            texts.extend((text.len() < 40).then_some(text));
        }
        texts.into_iter().map(|text| (text.clone(), self.outcome(&text))).collect()
    }

    fn outcome(&self, text: &str) -> String {
        let (mut word, mut spans, mut at) = (Vec::new(), Vec::new(), 0);
        loop {
            let earley =
                Earley::parse(&self.grammar, self.grammar.starts()[0], &word, usize::MAX).unwrap();
            let takeable = earley.expected();
            match self.scan(&text[at..], &takeable) {
                Some((None, length)) => at += length,
                Some((Some(terminal), length)) if takeable.contains(terminal) => {
                    word.push(terminal);
                    spans.push(at..at + length);
                    at += length;
                }
                None if at == text.len() && earley.accepts() => {
                    return self.evaluate(&earley.trees().unwrap()[0], text, &spans);
                }
                _ => {
                    let name = |it| {
                        if it == TerminalId::END { "end of input" } else { self.grammar.name(it) }
                    };
                    let expected: BTreeSet<_> = takeable.iter().map(name).collect();
                    return format!("error at {at}, expected {expected:?}");
                }
            }
        }
    }

    /// The winner at the start of `text`, and its length, by the manual's rules.
    fn scan(&self, text: &str, takeable: &TerminalSet) -> Option<(Option<TerminalId>, usize)> {
        let can_take = |lexeme: &Lexeme| lexeme.terminal.is_none_or(|it| takeable.contains(it));
        (1..=text.len()).rev().find_map(|length| {
            let mut competing: Vec<_> = self.lexemes.iter().collect();
            competing.retain(|it| it.pattern.1(&text[..length], &text[length..]));
            competing.retain(|it| !it.is_contextual || can_take(it));
            if competing.iter().any(|it| it.is_contextual) {
                competing.retain(|it| can_take(it));
            }
            let is_narrowest =
                |it: &&&Lexeme| competing.iter().all(|other| it.texts.is_subset(&other.texts));
            let winner = competing.iter().find(is_narrowest);
            assert!(
                winner.is_some() || competing.is_empty(),
                "a tie on {text:?} builds:\n{}",
                self.source("g", "lr1")
            );
            Some((winner?.terminal, length))
        })
    }

    fn evaluate(&self, tree: &Tree, text: &str, spans: &[std::ops::Range<usize>]) -> String {
        // Each value, with the number of tokens before it.
        let (mut stack, mut log, mut taken): (Vec<(String, usize)>, _, _) =
            (Vec::new(), Vec::new(), 0);
        for label in tree.root().postorder() {
            let Label::Branch(id) = label else {
                assert!(matches!(label, Label::Leaf(Symbol::Terminal(_))));
                stack.push((format!(" {}", &text[spans[taken].clone()]), taken));
                taken += 1;
                continue;
            };
            let children = stack.split_off(stack.len() - self.grammar.productions()[id].body.len());
            let first = children.first().map_or(taken, |child| child.1);
            let end = spans[..taken].last().map_or(0, |span| span.end);
            let start = if first < taken { spans[first].start } else { end };
            let inside: String = children.into_iter().map(|child| child.0).collect();
            stack.push((format!(" ({:?}{inside})", start..end), first));
            log.push(id.index());
        }
        format!("{} after {log:?}", stack[0].0)
    }
}
