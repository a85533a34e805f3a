//! What `lfa parse` needs to run a grammar on the runtime, with no code generated.

use lfa_analysis::lexer::Lexer;
use lfa_analysis::pack::Options;
use lfa_theory::grammar::TerminalId;

use super::{Attempt, Inspection, Note, notes};
use crate::diagnostic::Diagnostics;
use crate::ir::Lexicon;
use crate::{emit, pipeline};

/// A grammar's own lexer.
pub struct Scanning<'a> {
    /// Its automata.
    pub lexer: &'a Lexer,
    /// For each mode, the error for an input that ends in it. It is empty unless the mode is closed.
    pub closed_mode_errors: Vec<String>,
    /// With a `layout`: the terminal that ends a line.
    pub newline: Option<TerminalId>,
    /// The terminals that open and close a block.
    pub indentation: Option<(TerminalId, TerminalId)>,
    /// The openers and closers between which line breaks are skipped.
    pub brackets: Vec<(TerminalId, TerminalId)>,
}

impl Inspection {
    /// `None` with `extern` tokens, or if the patterns have errors.
    pub fn scanning(&self) -> Option<Scanning<'_>> {
        let Lexicon::Patterns(patterns) = &self.module.lexicon else { return None };
        let layout = patterns.layout.as_ref();
        Some(Scanning {
            lexer: self.lexer.as_ref()?,
            closed_mode_errors: patterns.closed_mode_errors(),
            newline: layout.map(|layout| layout.newline),
            indentation: layout
                .and_then(|layout| layout.indentation)
                .map(|it| (it.indent, it.dedent)),
            brackets: layout.map(|layout| layout.brackets.clone()).unwrap_or_default(),
        })
    }

    /// How the macro would pack the table of `attempt`, unless the patterns have errors.
    pub fn pack_options(&self, attempt: &Attempt, repairs: bool) -> Option<Options> {
        Some(emit::tables::options(
            attempt.module(),
            self.lexer.as_ref()?,
            repairs,
            attempt.choice_options(),
        ))
    }

    /// The engine that the macro chooses, what that makes of the grammar, and what the macro then
    /// has to say. `None` if it refuses the grammar.
    pub fn chosen(&self) -> Option<(&'static str, Attempt, Vec<Note>)> {
        let mut diagnostics = Diagnostics::default();
        let parser = pipeline::choose_engine(self.call(), &mut diagnostics)?;
        Some((parser.engine.name(), Attempt(Ok(parser)), notes(&diagnostics)))
    }
}
