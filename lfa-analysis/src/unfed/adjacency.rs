//! Which token the lexer may give right after which, with any skips between them.
//!
//! A lexeme can't end before a character that makes a longer match. So each way to end has a set of
//! *blocked* characters, and the next lexeme must be able to start with some other, in a mode that
//! the lexer can then be in.

use lfa_theory::grammar::{TerminalId, TerminalSet};
use lfa_theory::regular::{StateId, SymbolRange};
use lfa_theory::{Id, IdSet, IdVec};

use crate::lexer::{Candidate, LexemeId, Lexer, ModeChange, ModeId};

lfa_theory::id_type! {
    /// A class of symbols that no pattern tells apart.
    pub ClassId
}
lfa_theory::id_type! {
    /// A set of blocked classes.
    pub EndingId
}

/// With more endings than this, a further one is taken to block nothing.
const MAX_ENDINGS: usize = 128;
/// The ending that blocks nothing.
const FREE: EndingId = EndingId(0);

pub struct Adjacency {
    /// The terminals that may come after each. The row of the end marker is the start of the input.
    /// A terminal with no pattern may come anywhere, and anything may come after it.
    pub next: IdVec<TerminalId, TerminalSet>,
    /// Those of them that may come after it however its text ends.
    pub always_next: IdVec<TerminalId, TerminalSet>,
    /// The modes in which the token after each terminal may be scanned, if no character is blocked.
    pub modes: IdVec<TerminalId, IdSet<ModeId>>,
}

impl Adjacency {
    pub fn new(lexer: &Lexer, terminal_count: usize) -> Self {
        let mut ends = Ends::new(lexer);
        let mut everything = TerminalSet::new();
        for index in 0..terminal_count {
            everything.insert(TerminalId::new(index));
        }
        let mut patternless = everything.clone();
        for lexeme in lexer.lexemes.iter() {
            if let Some(terminal) = lexeme.terminal {
                patternless.remove(terminal);
            }
        }
        let mut next: IdVec<TerminalId, _> = vec![patternless.clone(); terminal_count].into();
        let mut modes: IdVec<TerminalId, IdSet<_>> = IdVec::of_defaults(terminal_count);
        for terminal in patternless.iter() {
            if terminal != TerminalId::END {
                next[terminal] = everything.clone();
            }
        }
        let mut always_next: IdVec<TerminalId, _> = vec![everything; terminal_count].into();
        let main = ModeId::new(0);
        next[TerminalId::END].union_with(ends.tokens_from(main, FREE));
        modes[TerminalId::END] = ends.modes_from(main);
        for (id, lexeme) in lexer.lexemes.entries() {
            let Some(terminal) = lexeme.terminal else { continue };
            for mode in ends.modes_after(id).iter() {
                modes[terminal].union_with(&ends.modes_from(mode));
                for ending in ends.endings[id].clone().iter() {
                    let tokens = ends.tokens_from(mode, ending);
                    next[terminal].union_with(tokens);
                    always_next[terminal] = always_next[terminal].intersection(tokens);
                }
            }
        }
        Self { next, always_next, modes }
    }
}

/// How each lexeme can start and end.
struct Ends<'a> {
    lexer: &'a Lexer,
    skips: IdSet<LexemeId>,
    first_classes: IdVec<LexemeId, IdSet<ClassId>>,
    endings: IdVec<LexemeId, IdSet<EndingId>>,
    blocked: IdVec<EndingId, IdSet<ClassId>>,
    /// The modes that a pop in each mode may go back to.
    beneath: IdVec<ModeId, IdSet<ModeId>>,
    /// The results of [`Self::tokens_from`], by mode and ending.
    known: Vec<Option<TerminalSet>>,
}

impl<'a> Ends<'a> {
    fn new(lexer: &'a Lexer) -> Self {
        let mut ends = Self {
            lexer,
            skips: lexer.skips(),
            first_classes: IdVec::of_defaults(lexer.lexemes.len()),
            endings: IdVec::of_defaults(lexer.lexemes.len()),
            blocked: vec![IdSet::new()].into(),
            beneath: beneath(lexer),
            known: Vec::new(),
        };
        for (id, mode) in lexer.modes.entries() {
            for transition in mode.matches.transitions(mode.matches.start()) {
                for lexeme in mode.ahead[transition.to].iter() {
                    add_classes(&mut ends.first_classes[lexeme], transition.on);
                }
            }
            for state in mode.matches.states() {
                let Some(contest) = mode.matches.label(state) else { continue };
                for lexeme in possible_winners(lexer, contest) {
                    let ending = ends.ending(id, state, lexeme);
                    ends.endings[lexeme].insert(ending);
                }
            }
        }
        ends.known = vec![None; lexer.modes.len() * ends.blocked.len()];
        ends
    }

    /// The classes before which `lexeme` can't end in `state`.
    fn ending(&mut self, mode: ModeId, state: StateId, lexeme: LexemeId) -> EndingId {
        let lexer = self.lexer;
        if lexer.lexemes[lexeme].has_hook {
            return FREE;
        }
        let matches = &lexer.modes[mode].matches;
        let mut blocked = IdSet::new();
        for transition in matches.transitions(state) {
            let Some(contest) = matches.label(transition.to) else { continue };
            for rival in contest {
                let competes = rival.lexeme == lexeme || !lexer.lexemes[rival.lexeme].contextual;
                if competes && is_certain(lexer, rival) {
                    add_classes(&mut blocked, transition.on);
                    break;
                }
            }
        }
        if lexer.has_layout {
            for line_break in ['\n', '\r'] {
                let class = lexer.classes.class_of(line_break.into());
                if class.is_none_or(|class| !blocked.contains(ClassId(class))) {
                    return FREE;
                }
            }
        }
        for (id, known) in self.blocked.entries() {
            if *known == blocked {
                return id;
            }
        }
        if self.blocked.len() < MAX_ENDINGS { self.blocked.push(blocked) } else { FREE }
    }

    fn modes_after(&self, lexeme: LexemeId) -> IdSet<ModeId> {
        let lexeme = &self.lexer.lexemes[lexeme];
        let mut modes = IdSet::new();
        match lexeme.mode_change {
            None => modes.insert(lexeme.mode),
            Some(ModeChange::Push(mode)) => modes.insert(mode),
            Some(ModeChange::Pop) => modes.union_with(&self.beneath[lexeme.mode]),
        };
        modes
    }

    /// `mode`, and those that skips can lead to from it.
    fn modes_from(&self, mode: ModeId) -> IdSet<ModeId> {
        let mut modes = IdSet::new();
        modes.insert(mode);
        let mut has_grown = self.lexer.modes.len() > 1;
        while has_grown {
            has_grown = false;
            for skip in self.skips.iter() {
                if modes.contains(self.lexer.lexemes[skip].mode) {
                    has_grown |= modes.union_with(&self.modes_after(skip));
                }
            }
        }
        modes
    }

    /// The terminals that may come, in `mode`, after a lexeme with this ending and any skips.
    fn tokens_from(&mut self, mode: ModeId, ending: EndingId) -> &TerminalSet {
        let slot = mode.index() * self.blocked.len() + ending.index();
        let tokens = self.known[slot].take().unwrap_or_else(|| self.search(mode, ending));
        self.known[slot].insert(tokens)
    }

    fn search(&self, mode: ModeId, ending: EndingId) -> TerminalSet {
        let mut tokens = TerminalSet::new();
        let mut passed = IdSet::new();
        let mut unvisited = vec![(mode, ending)];
        while let Some((mode, ending)) = unvisited.pop() {
            for (id, lexeme) in self.lexer.lexemes.entries() {
                if lexeme.mode != mode
                    || passed.contains(id)
                    || self.first_classes[id].is_subset(&self.blocked[ending])
                {
                    continue;
                }
                passed.insert(id);
                if let Some(terminal) = lexeme.terminal {
                    tokens.insert(terminal);
                    continue;
                }
                for mode in self.modes_after(id).iter() {
                    for ending in self.endings[id].iter() {
                        unvisited.push((mode, ending));
                    }
                }
            }
        }
        tokens
    }
}

/// Whether a candidate matches whatever follows its text.
fn is_certain(lexer: &Lexer, candidate: &Candidate) -> bool {
    candidate.condition.is_none() && !lexer.lexemes[candidate.lexeme].has_hook
}

/// Those of a contest that win it for some parser, before some text.
fn possible_winners(lexer: &Lexer, contest: &[Candidate]) -> Vec<LexemeId> {
    let mut has_contextual = false;
    for candidate in contest {
        has_contextual |= lexer.lexemes[candidate.lexeme].contextual;
    }
    let mut winners = Vec::new();
    for candidate in contest {
        winners.push(candidate.lexeme);
        if is_certain(lexer, candidate) && (!has_contextual || lexer.is_skip(candidate.lexeme)) {
            break;
        }
    }
    winners
}

fn beneath(lexer: &Lexer) -> IdVec<ModeId, IdSet<ModeId>> {
    let mut beneath: IdVec<ModeId, IdSet<ModeId>> = IdVec::of_defaults(lexer.modes.len());
    let main = ModeId::new(0);
    beneath[main].insert(main);
    for lexeme in lexer.lexemes.iter() {
        if let Some(ModeChange::Push(mode)) = lexeme.mode_change {
            beneath[mode].insert(lexeme.mode);
        }
    }
    // A token with no pattern may push a mode too.
    if !lexer.hook_tokens.is_empty() {
        for mode in lexer.modes.ids() {
            for other in lexer.modes.ids() {
                beneath[mode].insert(other);
            }
        }
    }
    beneath
}

fn add_classes(classes: &mut IdSet<ClassId>, range: SymbolRange) {
    for class in range.first..range.last + 1 {
        classes.insert(ClassId(class));
    }
}
