//! The macro's passes, stopped before any code is written, for the `lfa` command.
//!
//! This is no public interface. It hands out `lfa-core`'s types and byte ranges, so that the command
//! knows nothing of the lowered form.

mod attempt;
mod calls;
mod choices;
mod declarations;
mod generate;
mod lookahead;
mod running;

use std::collections::BTreeMap;
use std::ops::Range;

use lfa_theory::attributes::AttributeGrammar;
use lfa_theory::grammar::{Grammar, Precedence, ProductionId, RuleId, TerminalId};
use lfa_theory::lr::ConflictCounts;
use lfa_theory::{IdSet, IdVec};
use proc_macro2::TokenStream;

pub use self::attempt::Attempt;
pub use self::calls::{Call, calls, is_identifier};
pub use self::choices::Choice;
pub use self::declarations::Declaration;
pub use self::generate::generate;
pub use self::lookahead::Lookahead;
pub use self::running::{Chosen, Scanning};
use crate::analyse::{self, Refusal};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Engine, Lexicon, Module, RuleKind};
use crate::lexer::Lexer;
use crate::{attributes, explain, pipeline, syntax};
use lfa_analysis::explain::Explanation;

/// An error or a warning.
#[derive(Clone)]
pub struct Note {
    /// Such as `L201`.
    pub code: Option<String>,
    /// Whether the build goes on.
    pub is_warning: bool,
    /// A headline, then any further lines.
    pub message: String,
    /// The main place, then the others that take part, each with a line about it.
    pub marks: Vec<(Range<usize>, String)>,
}

impl From<&Diagnostic> for Note {
    fn from(diagnostic: &Diagnostic) -> Self {
        let related = diagnostic.related.iter().map(|(place, note)| (bytes(*place), note.clone()));
        Self {
            code: Some(diagnostic.code.to_string()),
            is_warning: diagnostic.is_warning,
            message: diagnostic.message.clone(),
            marks: std::iter::once((bytes(diagnostic.place), String::new()))
                .chain(related)
                .collect(),
        }
    }
}

fn notes(diagnostics: &Diagnostics) -> Vec<Note> {
    diagnostics.sorted().into_iter().map(Note::from).collect()
}

fn bytes(place: Place) -> Range<usize> {
    let (first, last) = (place.first.byte_range(), place.last.byte_range());
    first.start..last.end.max(first.end)
}

/// The context-free part of a `grammar!`.
pub struct Written {
    /// Each symbol is named as the user spells it.
    pub grammar: Grammar,
    /// What settles its conflicts.
    pub precedence: Precedence,
    /// Where each production comes from.
    pub places: BTreeMap<ProductionId, Range<usize>>,
    /// Where the guard of each production that has one is.
    pub guards: BTreeMap<ProductionId, Range<usize>>,
    /// The text of each token that has only one.
    pub literals: BTreeMap<TerminalId, String>,
    /// The rules that stand for `x?`, `x*` and groups.
    pub helpers: IdSet<RuleId>,
    /// The terminal of the element `error`.
    pub error: Option<TerminalId>,
    /// From `#[expect_conflicts]`.
    pub expected: Option<ConflictCounts>,
}

impl From<&Module> for Written {
    fn from(module: &Module) -> Self {
        let literal = |(terminal, token): (_, &crate::ir::Token)| {
            Some((terminal, syn::parse_str::<syn::LitStr>(&token.spelling).ok()?.value()))
        };
        let helpers = module
            .rules
            .entries()
            .filter(|(_, rule)| !matches!(rule.kind, RuleKind::Written { .. }));
        Self {
            grammar: module.grammar(),
            precedence: module.precedence(),
            places: module.productions.entries().map(|(id, it)| (id, bytes(it.place))).collect(),
            guards: (module.productions.entries())
                .filter_map(|(id, it)| {
                    Some((id, bytes(module.actions[it.guard.as_ref()?.action].place)))
                })
                .collect(),
            literals: module.tokens.entries().filter_map(literal).collect(),
            helpers: helpers.map(|(id, _)| id).collect(),
            error: module.error_terminal,
            expected: module.header.expected_conflicts.map(|expected| ConflictCounts {
                shift_reduce: expected.shift_reduce,
                reduce_reduce: expected.reduce_reduce,
            }),
        }
    }
}

/// A `grammar!` whose names all resolve.
pub struct Inspection {
    body: TokenStream,
    module: Module,
    lexer: Option<Lexer>,
    /// What the macro says before it comes to the engine: of names, tokens and attributes.
    pub notes: Vec<Note>,
}

impl Inspection {
    /// Reads a call. With `start`, that rule is its only entry, if it has such a rule.
    ///
    /// # Errors
    ///
    /// The mistakes in its syntax and names.
    pub fn new(call: &Call, start: Option<&str>) -> Result<Self, Vec<Note>> {
        let mut diagnostics = Diagnostics::default();
        let mut grammar = syntax::parse(call.body.clone(), &mut diagnostics);
        if let Some(start) =
            start.filter(|&start| grammar.rules().any(|rule| rule.name.text == start))
        {
            diagnostics.allow_warnings();
            for item in &mut grammar.items {
                if let syntax::Item::Rule(rule) = item {
                    rule.is_public = rule.name.text == start;
                }
            }
        }
        let pipeline::Checked { module, lexer } =
            pipeline::check(&grammar, &mut diagnostics).ok_or_else(|| notes(&diagnostics))?;
        Ok(Self { body: call.body.clone(), module, lexer, notes: notes(&diagnostics) })
    }

    /// The grammar as it was lowered.
    pub fn written(&self) -> Written {
        Written::from(&self.module)
    }

    /// The engine that the header names.
    pub fn engine(&self) -> Option<&'static str> {
        self.module.header.engine.map(Engine::name)
    }

    /// What the macro does with the engine of this name, or with `lr1` if it has no such engine.
    pub fn attempt(&self, engine: &str) -> Attempt {
        let named = Engine::ALL.into_iter().find(|known| known.name() == engine);
        let engine = named.unwrap_or(Engine::Lr1);
        let strict = self.module.header.strict && engine.is_top_down();
        Attempt(analyse::attempt(&self.module, engine, strict))
    }

    /// The conflicts of `attempt`. Those after the first `most` have only a headline.
    pub fn explain(&self, attempt: &Attempt, most: usize) -> Vec<Explanation> {
        self.call().describe(&attempt.0, most)
    }

    /// Why `attempt` is refused, if that is not for its conflicts.
    pub fn obstacles(&self, attempt: &Attempt) -> Vec<Note> {
        match &attempt.0 {
            Err(refusal) if attempt.table().is_none() => self.refusal(refusal),
            _ => Vec::new(),
        }
    }

    /// The errors that fail the build.
    pub fn build_errors(&self) -> Vec<Note> {
        let mut diagnostics = Diagnostics::default();
        pipeline::choose_engine(self.call(), &mut diagnostics);
        let refused = notes(&diagnostics);
        self.notes.iter().cloned().chain(refused).filter(|note| !note.is_warning).collect()
    }

    fn call(&self) -> explain::Call<'_> {
        explain::Call { input: &self.body, module: &self.module, lexer: self.lexer.as_ref() }
    }

    fn refusal(&self, refusal: &Refusal) -> Vec<Note> {
        let mut diagnostics = Diagnostics::default();
        explain::report(self.call(), refusal, &mut diagnostics);
        notes(&diagnostics)
    }

    /// What the macro expands to.
    ///
    /// # Errors
    ///
    /// If `syn` can't read that back.
    pub fn expand(&self) -> syn::Result<syn::File> {
        syn::parse2(crate::expand(self.body.clone()))
    }

    /// The parser as plain source: see [`generate()`].
    pub fn generate(&self) -> (Option<syn::File>, Vec<Note>) {
        generate(&self.body)
    }

    /// What each attribute depends on.
    pub fn attributes(&self) -> AttributeGrammar {
        attributes::model(&self.module)
    }

    /// Whether the tokens come from a lexer that is not the grammar's.
    pub fn has_extern_tokens(&self) -> bool {
        matches!(self.module.lexicon, Lexicon::Extern(_))
    }

    /// A text that is cut as these tokens.
    pub fn sample_text(&self, terminals: &[TerminalId]) -> Option<String> {
        self.lexer.as_ref().filter(|_| !self.has_extern_tokens())?.sample_text(terminals)
    }

    /// Each terminal as a parse error shows it.
    pub fn shown_names(&self) -> IdVec<TerminalId, String> {
        self.module.tokens.iter().map(|token| token.shown.clone()).collect()
    }
}
