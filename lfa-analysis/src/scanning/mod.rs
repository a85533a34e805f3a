//! Chooses how a parser reads its input, for every engine.
//!
//! | Reading | When | The parser |
//! | --- | --- | --- |
//! | Fused | The first byte of the look-ahead settles every decision | Branches on that byte, and then runs the matcher of the one token that it wants |
//! | Led | An LR engine has fallback tokens, and no layout | Gets each token from the runtime's recogniser, which goes first |
//! | By sites | Some token is contextual | Has the next token scanned by the code for its place in the grammar |
//! | By tokens | Otherwise | Has the next token scanned by the one lexer, or fetched from an `extern` one |
//!
//! Fusion is that of Yallop, Xie and Krishnaswami (2023). It needs no sites for tokens: if the
//! parser could take two that start with one byte, that byte wouldn't settle the choice between them.

mod columns;
mod outlook;
mod plan;
mod sites;

pub use columns::Columns;
pub use plan::{PlanPlace, PlanSites};
pub use sites::{Routine, RoutineId, ScannerId, Site, SiteId, Sites};

use lfa_theory::grammar::{Grammar, TerminalId, TerminalSet};
use lfa_theory::lr::{Source, StateId, Table};
use lfa_theory::{IdSet, IdVec};

use self::outlook::{Follows, Outlook};
use self::sites::SiteBuilder;
use crate::lexer::{ByteSet, LexemeId, Lexer, ModeId, Scanner};
use crate::ll::{Node, Plan};

/// What stands for the first byte at the end of the input.
pub const NO_BYTE: usize = 256;

/// How one parser reads its input.
#[derive(Default)]
pub struct Reading {
    pub fusion: Option<Fusion>,
    pub is_led: bool,
    /// None, unless some token is contextual. Fused, they only tell skips from tokens.
    pub sites: Sites,
    /// For recursive descent: where in the plan each site is.
    pub plan_sites: PlanSites,
    /// For the table engines: the site of each state.
    pub state_sites: Vec<SiteId>,
}

/// What a fused parser needs to know of each token.
pub struct Fusion {
    pub first_bytes: IdVec<TerminalId, ByteSet>,
    /// The scanner that each contextual token is matched by.
    own_scanners: IdVec<LexemeId, Option<Scanner>>,
}

impl Reading {
    /// For recursive descent over a `plan` with this many `terminals`.
    pub fn of_descent(lexer: &Lexer, plan: &Plan, table: &Table, terminals: usize) -> Self {
        let settles = |fusion: &Fusion| {
            plan.nodes.iter().all(|node| !node.decides() || fusion.settles(node, plan))
        };
        let fusion = Fusion::new(lexer, terminals).filter(settles);
        if !lexer.asks_parser() {
            return Self { fusion, ..Self::default() };
        }
        let builder = || SiteBuilder::new(lexer, plan::follows(plan, table, terminals));
        // At a choice point, a fused parser couldn't say which contextual token it stands on.
        let fusion = fusion.filter(|_| crate::lookahead::Sites::new(plan).is_empty());
        if let Some(fusion) = fusion.and_then(|fusion| fusion.with_own_scanners(lexer)) {
            let mut builder = builder();
            if let Some(plan_sites) = PlanSites::of_skips(plan, &mut builder) {
                return Self {
                    fusion: Some(fusion),
                    sites: builder.built,
                    plan_sites,
                    ..Self::default()
                };
            }
        }
        let mut builder = builder();
        let plan_sites = PlanSites::of_tokens(plan, &mut builder);
        Self { sites: builder.built, plan_sites, ..Self::default() }
    }

    /// For a predictive table, whose states are at these `places`.
    pub fn of_places(
        lexer: &Lexer,
        plan: &Plan,
        table: &Table,
        terminals: usize,
        places: &[PlanPlace],
    ) -> Self {
        let mut builder = SiteBuilder::new(lexer, plan::follows(plan, table, terminals));
        let mut state_sites = Vec::new();
        for place in places {
            state_sites.push(builder.whole(&place.outlook(plan, &builder.follows)));
        }
        Self { sites: builder.built, state_sites, ..Self::default() }
    }

    /// For these `states` of an LR table.
    pub fn of_states(lexer: &Lexer, grammar: &Grammar, table: &Table, states: &[StateId]) -> Self {
        if !lexer.fallback_tokens.is_empty() && !lexer.has_layout {
            return Self { is_led: true, ..Self::default() };
        }
        let mut builder = SiteBuilder::new(lexer, Follows::new(grammar, deniable(table)));
        let mut state_sites = Vec::new();
        for &state in states {
            let mut outlook = Outlook::default();
            for item in table.kernel(state) {
                let rest = &item.body(grammar)[item.dot..];
                let head = match item.source {
                    Source::Production(id) => Some(grammar.productions()[id].head),
                    Source::Start(_) => None,
                };
                builder.follows.add_place(&mut outlook, head, rest);
            }
            state_sites.push(builder.whole(&outlook));
        }
        Self { sites: builder.built, state_sites, ..Self::default() }
    }
}

/// The terminals that `nonassoc`, or the choice in a conflict, may deny where the rules allow them.
fn deniable(table: &Table) -> TerminalSet {
    let mut terminals = TerminalSet::new();
    for state in table.states() {
        terminals.union_with(table.rejected(state));
    }
    for conflict in table.conflicts() {
        terminals.insert(conflict.terminal);
    }
    terminals
}

impl Fusion {
    /// `None` if the lexer has to keep something between tokens.
    pub fn new(lexer: &Lexer, terminals: usize) -> Option<Self> {
        let is_stateless = lexer.modes.len() == 1
            && !lexer.has_layout
            && !lexer.has_user_state
            && lexer.hook_tokens.is_empty()
            && lexer.conditions.is_empty();
        if !is_stateless || lexer.modes[ModeId::MAIN].scanner.backs_up_far() {
            return None;
        }
        let mut first_bytes: IdVec<TerminalId, _> = vec![ByteSet::default(); terminals].into();
        for (id, lexeme) in lexer.lexemes.entries() {
            let Some(terminal) = lexeme.terminal else { continue };
            first_bytes[terminal] = match lexeme.contextual {
                true => lexer.first_bytes(ModeId::MAIN, &IdSet::from_iter([id])),
                false => {
                    let automaton = lexer.modes[ModeId::MAIN].scanner.automaton_of(id);
                    lexer.first_bytes_in(automaton, &|label| label == id)
                }
            };
        }
        Some(Self { first_bytes, own_scanners: vec![None; lexer.lexemes.len()].into() })
    }

    /// `None` if one of them would need a memo.
    fn with_own_scanners(mut self, lexer: &Lexer) -> Option<Self> {
        for (id, lexeme) in lexer.lexemes.entries() {
            if lexeme.contextual {
                let matches = &lexer.modes[ModeId::MAIN].matches;
                let scanner = Scanner::new(lexer, matches, &lexer.only(id), &IdSet::new());
                if scanner.backs_up_far() {
                    return None;
                }
                self.own_scanners[id] = Some(scanner);
            }
        }
        Some(self)
    }

    /// The scanner that tells whether the text at a place is this token.
    pub fn scanner_of<'a>(&'a self, lexer: &'a Lexer, lexeme: LexemeId) -> &'a Scanner {
        self.own_scanners[lexeme].as_ref().unwrap_or(&lexer.modes[ModeId::MAIN].scanner)
    }

    /// The bytes that these terminals start with, in order, and [`NO_BYTE`] for the end.
    pub fn columns(&self, terminals: &TerminalSet) -> Vec<usize> {
        let mut bytes = ByteSet::default();
        for terminal in terminals.iter() {
            bytes = bytes | self.first_bytes[terminal];
        }
        let mut columns = Vec::new();
        for byte in bytes.iter() {
            columns.push(byte.into());
        }
        if terminals.contains(TerminalId::END) {
            columns.push(NO_BYTE);
        }
        columns
    }

    /// Whether the look-aheads of `node` that share a first byte are all treated alike.
    fn settles(&self, node: &Node, plan: &Plan) -> bool {
        let mut terminals = node.rejected.clone();
        for arm in &node.arms {
            terminals.union_with(&arm.predict);
        }
        // A choice point is asked about the whole token.
        for undecided in plan.undecided(node).iter() {
            let bytes = self.first_bytes[undecided];
            if terminals.iter().any(|it| it != undecided && self.first_bytes[it].intersects(&bytes))
            {
                return false;
            }
        }
        for context in &plan.contexts[node.rule] {
            // For each arm, and last for an error.
            let mut bytes_of = vec![ByteSet::default(); node.arms.len() + 1];
            let mut all = ByteSet::default();
            for terminal in terminals.iter() {
                let own = &mut bytes_of[node.choose(terminal, context).unwrap_or(node.arms.len())];
                let bytes = self.first_bytes[terminal];
                if bytes.intersects(&(all & !*own)) {
                    return false;
                }
                *own = *own | bytes;
                all = all | bytes;
            }
        }
        true
    }
}
