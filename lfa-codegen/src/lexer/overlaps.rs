//! The messages about lexemes that match the same text.

use lfa_analysis::lexer::overlaps::{Cause, Loser, Overlap, Places, Swallowed};
use lfa_analysis::lexer::{LexemeId, Lexer, ModeId};
use lfa_theory::Id;
use lfa_theory::grammar::Symbol;

use crate::codes::{NEVER_WINS, OVERLAP, SWALLOWED};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{self, Module, Pattern, Patterns};

/// Reports the overlaps of a mode, and says whether none is an error.
pub fn check(
    mode: ModeId,
    lexer: &Lexer,
    places: &Places,
    module: &Module,
    lexicon: &Patterns,
    diagnostics: &mut Diagnostics,
) -> bool {
    let writer = Writer { lexer, module, lexicon };
    let overlaps = lexer.overlaps(mode, places);
    for overlap in &overlaps {
        diagnostics.push(writer.overlap(overlap));
    }
    if !overlaps.is_empty() {
        return false;
    }
    let losers = lexer.losers(mode);
    for loser in &losers {
        diagnostics.push(writer.loser(loser));
    }
    if !losers.is_empty() {
        return false;
    }
    for swallowed in &lexer.swallowed(mode) {
        diagnostics.push(writer.swallowed(swallowed));
    }
    true
}

struct Writer<'a> {
    lexer: &'a Lexer,
    module: &'a Module,
    lexicon: &'a Patterns,
}

impl Writer<'_> {
    fn overlap(&self, Overlap { first, second, text, cause }: &Overlap) -> Diagnostic {
        let text = self.lexer.show(text);
        let [kept, cut] =
            if self.is_literal(*second) { [*second, *first] } else { [*first, *second] };
        let [kept_name, cut_name] = [self.name(kept), self.name(cut)];
        let are_equal = self.lexer.is_inside(cut, kept);
        let reason = match are_equal {
            true => "they match the same texts",
            false => "each matches texts that the other doesn't",
        };
        let mut message =
            format!("`{cut_name}` and `{kept_name}` overlap: both match {text}, and {reason}");
        if let Cause::CompeteAfter(way) = cause {
            message += &format!("\n\nboth compete {}", self.place(way));
        }
        let help = match cause {
            Cause::NotContextual { context_settles: true } => self.contextual_help(),
            _ if are_equal => "keep one of them, and use it in both places".to_owned(),
            _ if self.is_literal(kept) => format!("to give such texts {}", self.give(kept, cut)),
            _ => format!(
                "to give such texts {}\n      or {}",
                self.give(kept, cut),
                self.give(cut, kept)
            ),
        };
        Diagnostic::error(OVERLAP, self.declared(cut).place, message)
            .with_help(help)
            .with_related(self.declared(kept).place, format!("`{kept_name}` also matches {text}"))
    }

    fn contextual_help(&self) -> String {
        let header = &self.module.header;
        let fix = match header.contextual {
            true => "take `#[everywhere]` off them".to_owned(),
            false => format!("write `#[contextual]` before `mod {}`", header.name),
        };
        format!(
            "the rules never take both at one place, so {fix}: each token is then matched only \
             where the parser can take it"
        )
    }

    /// The place after these symbols.
    fn place(&self, way: &[Symbol]) -> String {
        if way.is_empty() {
            return "at the start of the input".to_owned();
        }
        let mut text = "at the dot in\n ".to_owned();
        for &symbol in way {
            text += " ";
            text += match symbol {
                Symbol::Terminal(terminal) => &self.module.tokens[terminal].spelling,
                Symbol::Rule(rule) => &self.module.rules[rule].spelling,
            };
        }
        text + " •"
    }

    /// How to give the texts that two lexemes share `to` one of them.
    fn give(&self, to: LexemeId, from: LexemeId) -> String {
        let pattern = format!("{} - {}", self.operand(from, true), self.operand(to, false));
        format!("to `{}`, write `{pattern}` for `{}`", self.name(to), self.name(from))
    }

    /// The pattern as an operand of `-`.
    fn operand(&self, lexeme: LexemeId, is_left: bool) -> String {
        let declared = self.declared(lexeme);
        match self.lexicon.patterns[declared.pattern] {
            _ if !is_left && declared.terminal.is_some() && !self.name(lexeme).contains('"') => {
                self.name(lexeme)
            }
            Pattern::Intersection(..) | Pattern::Difference(..) if is_left => {
                declared.pattern_spelling.clone()
            }
            Pattern::Union(_) | Pattern::Intersection(..) | Pattern::Difference(..) => {
                format!("({})", declared.pattern_spelling)
            }
            _ => declared.pattern_spelling.clone(),
        }
    }

    fn loser(&self, Loser { lexeme, winners }: &Loser) -> Diagnostic {
        let mut names = Vec::new();
        for winner in winners.iter() {
            names.push(format!("`{}`", self.name(winner)));
        }
        if names.len() > 6 {
            names.truncate(5);
            names.push("others".to_owned());
        }
        let message = format!(
            "`{}` can never win: each text that it matches goes to {}",
            self.name(*lexeme),
            names.join(" or ")
        );
        Diagnostic::error(NEVER_WINS, self.declared(*lexeme).place, message)
            .with_help("remove it; a rule can stand for a choice of tokens")
    }

    fn swallowed(&self, Swallowed { token, skip, text }: &Swallowed) -> Diagnostic {
        let message = format!(
            "`{}` can swallow `{}`: all of {} is skipped",
            self.name(*skip),
            self.name(*token),
            self.lexer.show(text)
        );
        Diagnostic::warning(SWALLOWED, self.declared(*token).place, message)
            .with_help("the longest match wins, so leave the token's characters out of the skip")
    }

    fn declared(&self, lexeme: LexemeId) -> &ir::Lexeme {
        &self.lexicon.lexemes[lexeme.index()]
    }

    fn is_literal(&self, lexeme: LexemeId) -> bool {
        self.lexer.lexemes[lexeme].literal.is_some()
    }

    fn name(&self, lexeme: LexemeId) -> String {
        match self.declared(lexeme).terminal {
            Some(terminal) => self.module.tokens[terminal].spelling.clone(),
            None => format!("skip {}", self.declared(lexeme).pattern_spelling),
        }
    }
}
