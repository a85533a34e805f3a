//! What `lfa parse` needs to run a grammar on the runtime, with no code generated.

use lfa_analysis::lexer::Lexer;
use lfa_analysis::pack::Options;
use lfa_theory::Id;
use lfa_theory::grammar::TerminalId;

use super::{Attempt, Choice, Inspection, Note, notes};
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
    /// What each terminal adds to the number of open brackets, as the runtime reads it.
    pub brackets: Vec<u8>,
}

/// A grammar with the engine that the macro chooses.
pub struct Chosen {
    /// What that engine makes of it.
    pub attempt: Attempt,
    /// Each decision, the engine first. There are none if the grammar has other errors.
    pub choices: Vec<Choice>,
    /// What the macro has to say once it has the engine.
    pub notes: Vec<Note>,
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
            brackets: layout
                .map(|layout| layout.bracket_changes(self.module.tokens.len()))
                .unwrap_or_default(),
        })
    }

    /// How the macro would pack the table of `attempt`, unless the patterns have errors. With no one
    /// to ask guards, look-ahead settles their conflicts, and prefers them in the order that they are asked.
    pub fn pack_options(&self, attempt: &Attempt, repairs: bool) -> Option<Options> {
        let mut options = attempt.choice_options();
        for (rank, production) in std::mem::take(&mut options.guarded).into_iter().rev().enumerate()
        {
            options.preferred[production.index()] += (1 + rank).pow(2);
        }
        Some(emit::tables::options(attempt.module(), self.lexer.as_ref()?, repairs, options))
    }

    /// What the macro does with the grammar. `None` if its engine refuses it.
    pub fn chosen(&self) -> Option<Chosen> {
        let mut diagnostics = Diagnostics::default();
        let mut parser = pipeline::choose_engine(self.call(), &mut diagnostics)?;
        let choices = self.choices(&mut parser);
        Some(Chosen { attempt: Attempt(Ok(parser)), choices, notes: notes(&diagnostics) })
    }
}
