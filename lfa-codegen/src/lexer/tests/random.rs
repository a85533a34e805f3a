//! Random sets of patterns and texts, and the interpreter held against the oracle on them.

use std::sync::LazyLock;

use lfa_theory::Id;
use lfa_theory::testing::Random;

use super::naive::{Naive, Subject, symbols};
use crate::ir::{ModeId, Module, invalid_terminal};
use crate::lexer::Lexer;
use lfa_analysis::lexer::interpret::Lexed;

const LETTERS: [char; 10] = ['a', 'b', 'c', 'A', '0', ' ', '"', '\0', 'é', '→'];

/// A set of patterns that builds, and texts for it.
pub struct Case {
    pub attributes: String,
    pub declarations: String,
    pub texts: Vec<String>,
    lexemes: Vec<Declared>,
}

struct Declared {
    name: Option<String>,
    pattern: Naive,
    is_inner: bool,
    /// Whether it pushes the inner mode, or pops.
    pushes: Option<bool>,
}

/// `LFA_RANDOM_LEXERS` sets their number.
pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let count = std::env::var("LFA_RANDOM_LEXERS").map_or(32, |count| count.parse().unwrap());
    (0..count).map(|seed| Maker(Random::new(seed)).case()).collect()
});

struct Maker(Random);

impl Maker {
    /// Up to `most` of the first `letters` letters.
    fn word(&mut self, most: usize, letters: usize) -> String {
        (0..=self.0.below(most)).map(|_| LETTERS[self.0.below(letters)]).collect()
    }

    fn class(&mut self, bytes: bool) -> Naive {
        Naive::Class {
            listed: self.word(4, if bytes { 8 } else { 10 }),
            negated: self.0.below(3) == 0,
        }
    }

    fn pattern(&mut self, depth: usize, bytes: bool) -> Naive {
        let choice = if depth == 0 { self.0.below(3) } else { self.0.below(13) };
        let mut part = || Box::new(self.pattern(depth - 1, bytes));
        match choice {
            0 => Naive::Literal(self.word(3, 10)),
            1 => self.class(bytes),
            2 => Naive::Plus(Box::new(self.class(bytes))),
            3..=6 => Naive::Sequence(part(), part()),
            7 => Naive::Union(part(), part()),
            8 => Naive::Intersection(part(), Box::new(Naive::Complement(part()))),
            9 => Naive::Difference(part(), part()),
            10 => Naive::Optional(part()),
            11 => Naive::Plus(part()),
            _ => Naive::Complement(part()),
        }
    }

    /// Mostly the shapes of real tokens, which have code of their own.
    fn lexeme(&mut self, bytes: bool) -> Naive {
        let run = |listed: &str, negated| {
            Naive::Plus(Box::new(Naive::Class { listed: listed.into(), negated }))
        };
        let then = |first, second| Naive::Sequence(Box::new(first), Box::new(second));
        match self.0.below(12) {
            0 => run("abcA", false),
            1 => run(" ", false),
            2 | 3 => Naive::Literal(self.word(4, 4)),
            4 => Naive::Literal(self.word(20, 4)),
            5 => Naive::Literal(self.word(3, 10)),
            6 => then(
                Naive::Literal("\"".into()),
                then(run("\"", true), Naive::Literal("\"".into())),
            ),
            7 => then(Naive::Literal(self.word(2, 10)), self.pattern(2, bytes)),
            _ => self.pattern(3, bytes),
        }
    }

    fn case(&mut self) -> Case {
        let (bytes, ignore_case, modes) =
            (self.0.below(3) == 0, self.0.below(3) == 0, self.0.below(4) == 0);
        let attributes =
            [("#[tree]", true), ("#[input(bytes)]", bytes), ("#[ignore_case]", ignore_case)];
        let attributes: String = attributes.iter().filter(|a| a.1).map(|a| a.0).collect();
        let mut lexemes: Vec<Declared> = Vec::new();
        for number in 0..6 + self.0.below(14) {
            let (name, pattern) =
                ((self.0.below(4) > 0).then(|| format!("T{number}")), self.lexeme(bytes));
            let is_inner = modes && self.0.below(2) == 0;
            let pushes = (modes && self.0.below(2) == 0).then(|| self.0.below(3) > 0);
            let is_repeat = lexemes
                .iter()
                .any(|known| known.pattern.to_string().eq_ignore_ascii_case(&pattern.to_string()));
            lexemes.push(Declared { name, pattern, is_inner, pushes });
            if is_repeat || super::build(&attributes, &declarations(&lexemes, modes)).1.is_none() {
                lexemes.pop();
            }
        }
        let declarations = declarations(&lexemes, modes);
        let mut case = Case { attributes, declarations, texts: Vec::new(), lexemes };
        let (module, lexer) = case.build();
        let samples: Vec<_> =
            module.tokens.ids().filter_map(|terminal| lexer.sample_text(&[terminal])).collect();
        case.texts = (0..80).map(|length| self.text(length, &samples)).collect();
        case
    }

    /// Tokens, damaged tokens and runs of one letter, in a text of about `length` bytes.
    fn text(&mut self, length: usize, samples: &[String]) -> String {
        let mut text = String::from(if self.0.below(16) == 0 { "\u{FEFF}" } else { "" });
        while text.len() < length {
            match self.0.below(6) {
                0 => text += &self.word(3, 10),
                1 => text += &self.word(1, 10).repeat(self.0.below(40)),
                2 => text.insert_str(
                    text.floor_char_boundary(text.len().saturating_sub(1)),
                    &self.word(1, 10).repeat(self.0.below(20)),
                ),
                _ if samples.is_empty() => {}
                3 => text += &samples[self.0.below(samples.len())].to_uppercase(),
                _ => text += &samples[self.0.below(samples.len())],
            }
        }
        text.truncate(text.floor_char_boundary(length));
        text
    }
}

fn declarations(lexemes: &[Declared], modes: bool) -> String {
    let of_mode = |is_inner| -> String {
        let lines = lexemes.iter().filter(|lexeme| lexeme.is_inner == is_inner).map(|lexeme| {
            let change =
                lexeme.pushes.map_or("", |pushes| if pushes { "#[push(inner)]" } else { "#[pop]" });
            let head = lexeme.name.as_ref().map_or("skip".into(), |name| format!("token {name} ="));
            format!("{change} {head} {};\n", lexeme.pattern)
        });
        lines.collect()
    };
    if modes {
        format!("{} mode inner {{ {} }}", of_mode(false), of_mode(true))
    } else {
        of_mode(false)
    }
}

impl Case {
    pub fn build(&self) -> (Module, Lexer) {
        let (module, lexer, reports) = super::build(&self.attributes, &self.declarations);
        (module, lexer.unwrap_or_else(|| panic!("{reports:?}")))
    }

    /// The lexemes of a mode with the longest match at `start`, and its end.
    fn longest(&self, text: &[char], start: usize, is_inner: bool) -> (Vec<&Declared>, usize) {
        let (bytes, ignore_case) =
            (self.attributes.contains("bytes"), self.attributes.contains("case"));
        let subject = Subject { symbols: text, bytes, ignore_case };
        let lexemes = self.lexemes.iter().filter(|lexeme| lexeme.is_inner == is_inner);
        let ends: Vec<_> = lexemes
            .filter_map(|l| Some((l, subject.ends(&l.pattern, start).checked_ilog2()?)))
            .collect();
        let longest = ends.iter().map(|&(_, end)| end).max().unwrap_or(0);
        (
            ends.iter().filter(|found| found.1 == longest).map(|found| found.0).collect(),
            longest as usize,
        )
    }

    /// Checks each cut, and notes for each text who won it and who matched it.
    fn check<'a>(
        &'a self,
        module: &Module,
        text: &str,
        cuts: &[Lexed],
        contests: &mut Vec<(&'a Declared, Vec<&'a Declared>)>,
    ) {
        let bytes = module.header.bytes;
        let place = |offset| if bytes { offset } else { text[..offset].chars().count() };
        let (all, mut depth, mut at) = (symbols(text, bytes), 0usize, 0);
        for Lexed { terminal, span } in cuts {
            let context =
                || format!("{span:?} of {text:?} under {} {}", self.attributes, self.declarations);
            assert!(span.start == at && span.end > at, "{}", context());
            at = span.end;
            let (matching, end) = self.longest(&all, place(span.start), depth > 0);
            if matching.is_empty() {
                let is_mark = !bytes && span.start == 0 && text.starts_with('\u{FEFF}');
                assert_eq!(*terminal, (!is_mark).then(invalid_terminal), "{}", context());
                continue;
            }
            assert_eq!(place(span.end), end, "{}", context());
            let name = terminal.map(|terminal| module.tokens[terminal].spelling.clone());
            let winners: Vec<_> = matching.iter().filter(|lexeme| lexeme.name == name).collect();
            assert!(!winners.is_empty(), "{}", context());
            if winners.iter().any(|skip| skip.pushes != winners[0].pushes) {
                // The cut doesn't say which of these skips won, so the mode is unknown from here on.
                return;
            }
            depth = winners[0]
                .pushes
                .map_or(depth, |p| if p { depth + 1 } else { depth.saturating_sub(1) });
            contests.push((winners[0], matching));
        }
        assert_eq!(at, text.len());
    }
}

#[test]
fn the_longest_match_wins_and_then_the_narrowest() {
    let mut tokens = 0;
    for case in CASES.iter() {
        let ((module, lexer), mut contests) = (case.build(), Vec::new());
        for text in case.texts.iter().step_by(4) {
            case.check(&module, text, &lexer.tokenize(text.as_bytes()), &mut contests);
        }
        // Whoever lost a text to a token matches every other text of that token.
        let has =
            |all: &[&Declared], one: &Declared| all.iter().any(|&known| std::ptr::eq(known, one));
        for (winner, rivals) in contests.iter().filter(|c| c.0.name.is_some() && c.1.len() > 1) {
            for (_, matching) in contests.iter().filter(|contest| has(&contest.1, winner)) {
                assert!(rivals.iter().all(|rival| has(matching, rival)), "{}", case.declarations);
            }
        }
        tokens += contests.len();
    }
    assert!(tokens > 50 * CASES.len(), "only {tokens} tokens were matched");
}

#[test]
fn a_sample_is_cut_as_its_token_and_starts_with_a_first_byte() {
    for (module, lexer) in CASES.iter().map(Case::build).filter(|(_, lexer)| lexer.modes.len() == 1)
    {
        for terminal in module.tokens.ids().filter(|terminal| terminal.index() > 1) {
            let Some(sample) = lexer.sample_text(&[terminal]) else {
                assert!(module.header.bytes);
                continue;
            };
            let cut = Lexed { terminal: Some(terminal), span: 0..sample.len() };
            assert_eq!(lexer.tokenize(sample.as_bytes()), [cut]);
            let own = lexer.lexemes_of(&[terminal].into_iter().collect());
            let first_bytes = lexer.first_bytes(ModeId::MAIN, &own);
            assert!(first_bytes.iter().any(|byte| byte == sample.as_bytes()[0]));
        }
    }
}
