//! The words of the warnings.

use lfa_analysis::lexer::{LexemeId, Lexer};
use lfa_analysis::unfed::adjacency::Adjacency;
use lfa_analysis::unfed::cuts::{Cause, Cut, Overrun, cut};
use lfa_analysis::unfed::keywords::RunOn;
use lfa_analysis::unfed::productions::{Gap, Unfed};
use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;

use crate::codes::{RUN_ON_KEYWORD, UNFED_PART, UNFED_RULE};
use crate::diagnostic::Diagnostic;
use crate::ir::{ModeId, Module, Patterns};

/// What is never fed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Rule,
    /// One alternative, of a rule that has others.
    Alternative,
    /// All of a group or a repetition.
    Element,
    /// One way through a group or a repetition.
    Part,
}

pub struct Writer<'a> {
    pub module: &'a Module,
    pub lexicon: &'a Patterns,
    pub lexer: &'a Lexer,
    pub adjacency: &'a Adjacency,
}

impl Writer<'_> {
    pub fn unfed(&self, unfed: &Unfed, subject: Subject) -> Diagnostic {
        let production = &self.module.productions[unfed.production];
        let rule = &self.module.rules[production.rule].spelling;
        let (code, what) = match subject {
            Subject::Rule => (UNFED_RULE, format!("no input matches the rule `{rule}`")),
            Subject::Alternative => {
                (UNFED_PART, format!("no input matches this alternative of `{rule}`"))
            }
            Subject::Element => (UNFED_PART, format!("no input matches `{rule}`")),
            Subject::Part => (UNFED_PART, format!("no input matches a part of `{rule}`")),
        };
        let headline = format!("{what}: the lexer never gives {}", self.pair(unfed.gap));
        let place = production.elements[unfed.position].place;
        self.with_example(Diagnostic::warning(code, place, headline), unfed.gap)
    }

    pub fn overrun(&self, overrun: &Overrun) -> Diagnostic {
        let place = self.module.productions[overrun.production].elements[overrun.position].place;
        let [before, after] = [overrun.gap.before, overrun.gap.after].map(|it| self.spelling(it));
        let headline = format!("`{before}` takes the start of the `{after}` after it");
        self.with_example(Diagnostic::warning(UNFED_PART, place, headline), overrun.gap)
    }

    pub fn run_on(&self, run_on: &RunOn) -> Diagnostic {
        let place = self.module.productions[run_on.production].elements[run_on.position].place;
        let keyword = self.lexer.show(&run_on.keyword);
        let joined = self.lexer.show(&[&run_on.keyword[..], &run_on.text].concat());
        let name = self.name(run_on.name);
        let headline = format!(
            "the keyword `{keyword}` runs into a name: {joined} is cut as `{keyword}` and then \
            `{name}` {}",
            self.lexer.show(&run_on.text)
        );
        let help = if !self.module.header.contextual {
            format!("take `#[contextual]` off `{name}`")
        } else if name.starts_with("r\"") || name.starts_with("r#") {
            format!("declare it as `#[everywhere] token NAME = {name};`")
        } else {
            format!("put `#[everywhere]` on `{name}`")
        };
        Diagnostic::warning(RUN_ON_KEYWORD, place, headline)
            .with_help(format!("{help}, so that {joined} is one word"))
    }

    fn pair(&self, Gap { before, after }: Gap) -> String {
        match before {
            TerminalId::END => format!("`{}` first", self.spelling(after)),
            _ => format!("`{}` after `{}`", self.spelling(after), self.spelling(before)),
        }
    }

    /// Adds how a text is cut, and what to do.
    fn with_example(&self, mut warning: Diagnostic, gap: Gap) -> Diagnostic {
        let Some(cut) = cut(self.lexer, self.adjacency, gap) else { return warning };
        let (example, help) = match cut.cause {
            Cause::Mode(mode, found) => self.wrong_mode(gap, &cut, mode, found),
            Cause::Longer(winner, end) => self.longer_match(gap, &cut, winner, end),
        };
        warning.message += &format!("\nnote: {example}");
        warning.with_help(help)
    }

    fn wrong_mode(
        &self,
        gap: Gap,
        cut: &Cut,
        mode: ModeId,
        found: Option<LexemeId>,
    ) -> (String, String) {
        let needed = self.spelling(gap.after);
        let mode_name = &self.lexicon.modes[mode];
        let rest = self.lexer.show(&cut.text[cut.seam..]);
        let mut example = match cut.seam {
            0 => format!("{rest} is scanned"),
            _ => format!("in {}, {rest} is scanned", self.lexer.show(&cut.text)),
        };
        example += &format!(" in the mode `{mode_name}`, where it is ");
        example += &found.map_or("no token".to_owned(), |it| format!("cut as `{}`", self.name(it)));
        let Some(lexeme) = self.lexer.lexeme_of(gap.after) else {
            unreachable!("a cut is of tokens that have patterns")
        };
        let declared = &self.lexicon.lexemes[lexeme.index()];
        example += &format!(". `{needed}` is in `{}`", self.lexicon.modes[declared.mode]);
        let is_twin = |it: &LexemeId| {
            self.lexicon.lexemes[it.index()].pattern_spelling == declared.pattern_spelling
        };
        let help = match found.filter(is_twin) {
            Some(twin) if !self.lexer.is_skip(twin) => format!("write `{}` here", self.name(twin)),
            _ => {
                let place = match mode.index() {
                    0 => "outside the `mode` blocks".to_owned(),
                    _ => format!("in `mode {mode_name}`"),
                };
                let pattern = &declared.pattern_spelling;
                format!("declare `token SOME_NAME = {pattern};` {place}, and write that name here")
            }
        };
        (example, help)
    }

    fn longer_match(&self, gap: Gap, cut: &Cut, winner: LexemeId, end: usize) -> (String, String) {
        let text = self.lexer.show(&cut.text);
        let name = self.name(winner);
        let example = if end == cut.text.len() {
            format!("all of {text} is cut as one `{name}`, since the longest match wins")
        } else {
            let [taken, left] = [&cut.text[..end], &cut.text[end..]].map(|it| self.lexer.show(it));
            format!("{text} is cut as `{name}` {taken}, which leaves {left}")
        };
        let after = self.spelling(gap.after);
        let winning = &self.lexer.lexemes[winner];
        let is_word_seam = cut.text[cut.seam - 1..=cut.seam].iter().all(u8::is_ascii_alphanumeric);
        let has_skip =
            self.lexer.lexemes.iter().any(|it| it.mode == winning.mode && it.terminal.is_none());
        let skip = r#"if a space is meant between them, declare `skip r"[ \t]+";`"#;
        let wants_skip = is_word_seam && !has_skip;
        let mut help = if winning.terminal.is_none() {
            "leave the token's characters out of the skip".to_owned()
        } else if winning.terminal != Some(gap.before) {
            self.contextual_help(&name)
        } else if wants_skip {
            return (example, skip.to_owned());
        } else if after.starts_with(['"', 'b']) && after.ends_with('"') {
            format!("for all the text before `{after}`, declare `{name}` as `until({after})`")
        } else {
            format!("end the pattern of `{name}` where `{after}` starts")
        };
        if wants_skip {
            help += &format!("\n      or, {skip}");
        }
        (example, help)
    }

    fn contextual_help(&self, winner: &str) -> String {
        let change = if self.module.header.contextual {
            format!("take `#[everywhere]` off `{winner}`, so that it is")
        } else {
            format!("put `#[contextual]` on `mod {}`, so that a token is", self.module.header.name)
        };
        format!("{change} matched only where the parser can take it")
    }

    fn spelling(&self, terminal: TerminalId) -> &str {
        &self.module.tokens[terminal].spelling
    }

    fn name(&self, lexeme: LexemeId) -> String {
        let declared = &self.lexicon.lexemes[lexeme.index()];
        match declared.terminal {
            Some(terminal) => self.spelling(terminal).to_owned(),
            None => format!("skip {}", declared.pattern_spelling),
        }
    }
}
