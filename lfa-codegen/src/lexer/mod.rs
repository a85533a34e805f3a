//! From a grammar's patterns to the automaton of each mode.
//!
//! The automata read classes of symbols that no pattern tells apart, so `\w` costs a few dozen
//! classes and not its hundreds of ranges, nor the hundreds of states of its UTF-8 form.

mod byte_set;
mod interpret;
mod keywords;
mod overlaps;
mod patterns;
mod samples;
#[cfg(test)]
mod tests;

pub use byte_set::ByteSet;
pub use keywords::Keywords;

use std::cell::OnceCell;

use lfa_theory::grammar::TerminalId;
use lfa_theory::regular::{Dfa, Encoding, Nfa, StateId, SymbolClasses, SymbolRange};
use lfa_theory::{Id, IdVec, LimitExceeded, components};

use crate::codes::TOO_LARGE;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{self, Lexicon, ModeChange, ModeId, Module};

/// The most states of a pattern's automaton, and of a mode's.
const MAX_STATES: usize = 20_000;
/// The most cells of the lexer's table: one for each state and class, in all modes.
const MAX_CELLS: usize = 4_000_000;
/// States, classes and kinds are stored in 16 bits.
const MAX_NUMBERED: usize = 65_000;

lfa_theory::id_type! {
    /// A token or a skip: a position in [`ir::Patterns::lexemes`].
    pub LexemeId
}

/// How a grammar's text is cut into tokens. With `extern` tokens it has no modes.
pub struct Lexer {
    pub(crate) encoding: Encoding,
    pub(crate) classes: SymbolClasses,
    pub(crate) lexemes: IdVec<LexemeId, Lexeme>,
    pub(crate) modes: IdVec<ModeId, Mode>,
    /// The bytes that the symbols of each class start with.
    first_bytes_of_class: Vec<ByteSet>,
    samples: OnceCell<IdVec<LexemeId, Option<Vec<u8>>>>,
}

/// What follows from a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lexeme {
    /// `None` for a skip.
    pub terminal: Option<TerminalId>,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
    pub has_hook: bool,
}

/// The automata of one mode. They have no dead states. Of skips that act alike, only the first is
/// ever a label.
pub struct Mode {
    /// Labels each text with the lexeme that wins it.
    pub full: Dfa<LexemeId>,
    /// The minimal automaton that takes `keywords` for the identifiers that they look like.
    pub reduced: Dfa<LexemeId>,
    pub keywords: Vec<Keywords>,
}

/// Builds the lexer, or reports what is wrong with the patterns.
pub fn analyse(module: &Module, diagnostics: &mut Diagnostics) -> Option<Lexer> {
    let encoding = if module.header.bytes { Encoding::Bytes } else { Encoding::Characters };
    let Lexicon::Patterns(lexicon) = &module.lexicon else {
        return Some(Lexer::new(encoding, SymbolClasses::new([]), &[]));
    };
    let (classes, automata) = patterns::compile(lexicon, encoding, diagnostics)?;
    let mut lexer = Lexer::new(encoding, classes, &lexicon.lexemes);
    let mut modes = Vec::new();
    for mode in lexicon.modes.ids() {
        let members = lexer.lexemes.ids().filter(|&lexeme| lexer.lexemes[lexeme].mode == mode);
        let members: Vec<_> =
            members.map(|id| (id, &automata[lexicon.lexemes[id.index()].pattern])).collect();
        let matches = combine(&members).map_err(|limit| {
            let what = format!("the tokens of the mode `{}` are", lexicon.modes[mode]);
            too_large(module.header.name.span().into(), &what, limit)
        });
        let rankings = diagnostics
            .report(matches)
            .and_then(|matches| overlaps::rank(&matches, &lexer, module, lexicon, diagnostics));
        modes.push(rankings.map(|rankings| keywords::extract(&rankings, &lexer, lexicon)));
    }
    lexer.modes = modes.into_iter().collect::<Option<_>>()?;
    diagnostics.report(lexer.check_table_size(module).map_err(|limit| {
        too_large(module.header.name.span().into(), "the lexer's table is", limit)
    }))?;
    Some(lexer)
}

/// The automaton that labels each text with all the lexemes that match it, in increasing order.
fn combine(members: &[(LexemeId, &Nfa)]) -> Result<Dfa<Vec<LexemeId>>, LimitExceeded> {
    let (mut union, mut ending) = (Nfa::new(), IdVec::<StateId, _>::from(vec![None]));
    for &(lexeme, automaton) in members {
        let (start, _) = union.embed(automaton);
        union.add_epsilon(union.start(), start);
        for state in automaton.states() {
            ending.push(automaton.is_accepting(state).then_some(lexeme));
        }
    }
    union.to_labelled_dfa(MAX_STATES, |subset| {
        let lexemes: Vec<_> = subset.iter().filter_map(|&state| ending[state]).collect();
        (!lexemes.is_empty()).then_some(lexemes)
    })
}

fn too_large(place: Place, what: &str, limit: LimitExceeded) -> Diagnostic {
    Diagnostic::error(TOO_LARGE, place, format!("{what} too large: {limit}")).with_help(
        "match more loosely and check the text in the action, or use a `#[scan(…)]` hook",
    )
}

impl Lexer {
    fn new(encoding: Encoding, classes: SymbolClasses, lexemes: &[ir::Lexeme]) -> Self {
        let lexemes = lexemes.iter().map(|lexeme| Lexeme {
            terminal: lexeme.terminal,
            mode: lexeme.mode,
            mode_change: lexeme.mode_change,
            has_hook: lexeme.scan_hook.is_some(),
        });
        let first_byte = |symbol| encode(symbol, encoding)[0];
        let first_bytes = |range: &SymbolRange| first_byte(range.first)..=first_byte(range.last);
        let first_bytes_of_class = (classes.members().iter())
            .map(|members| members.ranges().iter().flat_map(first_bytes).collect())
            .collect();
        let (lexemes, modes, samples) = (lexemes.collect(), IdVec::new(), OnceCell::new());
        Self { encoding, classes, lexemes, modes, first_bytes_of_class, samples }
    }

    fn check_table_size(&self, module: &Module) -> Result<(), LimitExceeded> {
        let states = self.modes.iter().map(|mode| mode.reduced.states().len()).sum();
        let classes = self.classes.members().len();
        LimitExceeded::check(states, MAX_NUMBERED, "states")?;
        LimitExceeded::check(classes, MAX_NUMBERED, "classes of characters")?;
        LimitExceeded::check(module.tokens.len() + self.lexemes.len(), MAX_NUMBERED, "kinds")?;
        LimitExceeded::check(states * classes, MAX_CELLS, "cells")
    }

    /// Whether some lexeme has a scan hook, which only generated code can run.
    pub fn has_hooks(&self) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.has_hook)
    }

    /// Whether the lexer keeps nothing between tokens, so that a parser can cut them itself.
    pub(crate) fn can_fuse(&self) -> bool {
        self.modes.len() == 1 && !self.backs_up_far()
    }

    /// Whether the search for a longer token can read any amount of text and then fail.
    pub(crate) fn backs_up_far(&self) -> bool {
        self.modes.iter().any(|Mode { reduced: dfa, .. }| {
            let overrun = overrun_states(dfa, |_| true);
            let targets = |state| dfa.transitions(state).iter().map(|transition| transition.to);
            let successors: IdVec<StateId, Vec<_>> = (dfa.states())
                .map(|state| targets(state).filter(|&to| overrun.contains(to)).collect())
                .collect();
            let is_cycle = |part: &Vec<_>| part.len() > 1 || successors[part[0]].contains(&part[0]);
            components(&successors).iter().any(is_cycle)
        })
    }

    /// The lexeme of a terminal, if text can be one.
    pub(crate) fn lexeme_of(&self, terminal: TerminalId) -> Option<LexemeId> {
        self.lexemes.ids().find(|&lexeme| self.lexemes[lexeme].terminal == Some(terminal))
    }

    /// The bytes that a token of this kind can start with.
    pub(crate) fn first_bytes(&self, terminal: TerminalId) -> ByteSet {
        let Some(lexeme) = self.lexeme_of(terminal) else { return ByteSet::default() };
        let dfa = self.modes[self.lexemes[lexeme].mode].automaton_of(lexeme);
        self.first_bytes_in(dfa, |label| label == lexeme)
    }

    /// The bytes that the texts with a wanted label start with.
    pub(crate) fn first_bytes_in(
        &self,
        dfa: &Dfa<LexemeId>,
        is_wanted: impl Fn(LexemeId) -> bool,
    ) -> ByteSet {
        let live = dfa.states_leading_to(|&label| is_wanted(label));
        let useful = dfa.transitions(dfa.start()).iter().filter(|t| live.contains(t.to));
        useful.fold(ByteSet::default(), |bytes, t| bytes | self.first_bytes_of(t.on))
    }

    /// The bytes that the symbols of some classes start with.
    pub(crate) fn first_bytes_of(&self, classes: SymbolRange) -> ByteSet {
        let sets = &self.first_bytes_of_class[classes.first as usize..=classes.last as usize];
        sets.iter().fold(ByteSet::default(), |bytes, &more| bytes | more)
    }
}

impl Lexeme {
    /// Whether a match is simply passed over.
    pub fn is_plain_skip(&self) -> bool {
        self.terminal.is_none() && self.mode_change.is_none() && !self.has_hook
    }
}

impl Mode {
    /// The smaller of the automata that have `lexeme` as a label.
    pub fn automaton_of(&self, lexeme: LexemeId) -> &Dfa<LexemeId> {
        let mut keywords = self.keywords.iter().flat_map(|keywords| &keywords.words);
        if keywords.any(|&(_, keyword)| keyword == lexeme) { &self.full } else { &self.reduced }
    }
}

/// The states that don't accept, and where a lexer that stops may back up to a wanted label.
pub fn overrun_states(
    dfa: &Dfa<LexemeId>,
    is_wanted: impl Fn(LexemeId) -> bool,
) -> lfa_theory::IdSet<StateId> {
    let mut unseen: Vec<_> =
        dfa.states().filter(|&state| dfa.label(state).is_some_and(|&l| is_wanted(l))).collect();
    let mut overrun = lfa_theory::IdSet::new();
    while let Some(state) = unseen.pop() {
        let targets = dfa.transitions(state).iter().map(|transition| transition.to);
        unseen.extend(targets.filter(|&to| !dfa.is_accepting(to) && overrun.insert(to)));
    }
    overrun
}

/// A symbol as the input has it.
fn encode(symbol: u32, encoding: Encoding) -> Vec<u8> {
    match (encoding, char::from_u32(symbol)) {
        (Encoding::Characters, Some(character)) => character.to_string().into_bytes(),
        _ => vec![symbol as u8],
    }
}
