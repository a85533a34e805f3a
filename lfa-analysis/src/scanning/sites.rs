//! The scanner for each place where a parser reads a contextual token.
//!
//! A place is scanned as if the parser could take all that is [possible](Follows::possible) there.
//! That gives the exact token unless the winner can't be taken for this caller, and has hidden a
//! shorter or a wider token that can. Such a text is *unsure*. There are two ways out:
//!
//! - If the text can't belong to the current rule, the scan is postponed until the rule has returned,
//!   where more is known.
//! - Otherwise the lexer asks the runtime's recogniser, which knows the whole stack.

use lfa_theory::grammar::TerminalSet;
use lfa_theory::regular::StateId;
use lfa_theory::{Id, IdSet, IdVec};

use super::outlook::{Follows, Outlook};
use crate::lexer::{ByteSet, Candidate, LexemeId, Lexer, ModeId, Scanner};

/// The most states of all the scanners that become code. Further sites scan with the table.
const MAX_SCANNER_STATES: usize = 2_000;

lfa_theory::id_type! {
    /// What a parser knows at a place. Places that know the same share one.
    pub SiteId
}
lfa_theory::id_type! {
    /// The code that scans at one or more sites.
    pub RoutineId
}
lfa_theory::id_type! {
    /// A scanner of [`Sites`].
    pub ScannerId
}

/// If the lexer has a question about a terminal that is possible and not certain, the recogniser
/// answers it. Terminals that make no difference are left out.
#[derive(Clone, PartialEq)]
pub struct Site {
    pub possible: TerminalSet,
    pub certain: TerminalSet,
    pub routine: RoutineId,
}

#[derive(Clone, PartialEq)]
pub struct Routine {
    /// For each mode; `None` leaves it all to the table.
    pub scanners: IdVec<ModeId, Option<ScannerId>>,
    /// If given, a text that starts with any other byte is postponed.
    pub first_bytes: Option<ByteSet>,
}

/// The sites of one parser.
#[derive(Default)]
pub struct Sites {
    pub sites: IdVec<SiteId, Site>,
    pub routines: IdVec<RoutineId, Routine>,
    pub scanners: IdVec<ScannerId, Scanner>,
}

impl Sites {
    pub fn routine(&self, site: SiteId) -> &Routine {
        &self.routines[self.sites[site].routine]
    }
}

/// How a place would be scanned.
#[derive(Clone, PartialEq)]
struct Scan {
    /// What the scan takes the parser to be able to take.
    takeable: TerminalSet,
    /// For each mode, the states of its `matches` whose texts are unsure.
    unsure: IdVec<ModeId, IdSet<StateId>>,
    first_bytes: Option<ByteSet>,
}

impl Scan {
    /// Whether `takeable` scans every text as the parser's own set would.
    fn is_exact(&self) -> bool {
        self.unsure.iter().all(IdSet::is_empty)
    }
}

pub struct SiteBuilder<'a> {
    lexer: &'a Lexer,
    pub follows: Follows,
    pub built: Sites,
    known: Vec<(Scan, RoutineId)>,
    contested: TerminalSet,
    /// For each mode, the states that accept a contextual token, each with the lexemes that match
    /// its text or a prefix of that.
    contests: IdVec<ModeId, Vec<(StateId, IdSet<LexemeId>)>>,
    first_bytes: IdVec<LexemeId, ByteSet>,
    scanner_states: usize,
}

impl<'a> SiteBuilder<'a> {
    pub fn new(lexer: &'a Lexer, follows: Follows) -> Self {
        let mut contests = IdVec::new();
        for mode in lexer.modes.iter() {
            let mut states = Vec::new();
            for (state, behind) in mode.behind().entries() {
                let contest = mode.matches.label(state).map_or(&[][..], |contest| contest);
                if contest.iter().any(|it| lexer.lexemes[it.lexeme].contextual) {
                    states.push((state, behind.clone()));
                }
            }
            contests.push(states);
        }
        let mut first_bytes = IdVec::new();
        for (id, lexeme) in lexer.lexemes.entries() {
            first_bytes.push(lexer.first_bytes(lexeme.mode, &IdSet::from_iter([id])));
        }
        let contested = lexer.contested_terminals();
        let built = Sites::default();
        Self {
            lexer,
            follows,
            built,
            known: Vec::new(),
            contested,
            contests,
            first_bytes,
            scanner_states: 0,
        }
    }

    /// The site that gives a token for every text.
    pub fn whole(&mut self, outlook: &Outlook) -> SiteId {
        let scan = self.scan(outlook, None);
        self.site(outlook, scan)
    }

    /// The same, unless that is unsure and the rule can end here. It then scans only the texts that
    /// the rule may go on with.
    pub fn postponing(&mut self, outlook: &Outlook) -> SiteId {
        let mut scan = self.scan(outlook, None);
        let needs_no_byte = self.lexer.has_layout || self.may_call_hook(outlook);
        if !scan.is_exact() && !outlook.exits.is_empty() && !needs_no_byte {
            let mut wanted = self.lexer.lexemes_of(&outlook.local);
            if !outlook.local.is_empty() {
                wanted.union_with(&self.lexer.skips());
            }
            scan = self.scan(outlook, Some(self.first_bytes_of(&wanted)));
        }
        self.site(outlook, scan)
    }

    /// The site that tells skips from tokens and no more, if that needs no help from the recogniser.
    pub fn skipping(&mut self, outlook: &Outlook) -> Option<SiteId> {
        let scan = self.scan(outlook, Some(self.first_bytes_of(&self.lexer.skips())));
        scan.is_exact().then(|| self.site(outlook, scan))
    }

    fn may_call_hook(&self, outlook: &Outlook) -> bool {
        self.follows.possible(outlook).intersects(&self.lexer.hook_tokens)
    }

    fn first_bytes_of(&self, lexemes: &IdSet<LexemeId>) -> ByteSet {
        let mut bytes = ByteSet::default();
        for lexeme in lexemes.iter() {
            bytes = bytes | self.first_bytes[lexeme];
        }
        bytes
    }

    fn scan(&mut self, outlook: &Outlook, first_bytes: Option<ByteSet>) -> Scan {
        let mut takeable = self.follows.possible(outlook).intersection(&self.contested);
        for (id, lexeme) in self.lexer.lexemes.entries() {
            if let (Some(bytes), Some(terminal)) = (first_bytes, lexeme.terminal)
                && !bytes.intersects(&self.first_bytes[id])
            {
                takeable.remove(terminal);
            }
        }
        let certain = self.follows.certain(outlook);
        let mut unsure = IdVec::new();
        for (mode, contests) in self.contests.entries() {
            let mut states = IdSet::new();
            let mut judge = Judge {
                lexer: self.lexer,
                follows: &mut self.follows,
                outlook,
                takeable: &takeable,
                certain: &certain,
            };
            for (state, behind) in contests.iter().filter(|_| !takeable.is_subset(&certain)) {
                let contest = self.lexer.modes[mode].matches.label(*state);
                if contest.is_some_and(|contest| judge.is_unsure(contest, behind)) {
                    states.insert(*state);
                }
            }
            unsure.push(states);
        }
        Scan { takeable, unsure, first_bytes }
    }

    fn site(&mut self, outlook: &Outlook, scan: Scan) -> SiteId {
        let mut possible = self.follows.possible(outlook);
        let mut certain = self.follows.certain(outlook);
        // A fallback hook asks about whatever token the patterns have matched.
        if !possible.intersects(&self.lexer.fallback_tokens) {
            possible = possible.intersection(&self.lexer.hook_tokens);
            possible.union_with(&scan.takeable);
            if scan.is_exact() {
                certain.union_with(&scan.takeable);
            }
            certain = certain.intersection(&possible);
        }
        let site = Site { possible, certain, routine: self.routine(scan) };
        intern(&mut self.built.sites, site)
    }

    fn routine(&mut self, scan: Scan) -> RoutineId {
        if let Some((_, routine)) = self.known.iter().find(|known| known.0 == scan) {
            return *routine;
        }
        let mut scanners = IdVec::new();
        for mode in self.lexer.modes.ids() {
            scanners.push(self.scanner(mode, &scan));
        }
        let routine =
            intern(&mut self.built.routines, Routine { scanners, first_bytes: scan.first_bytes });
        self.known.push((scan, routine));
        routine
    }

    fn scanner(&mut self, mode: ModeId, scan: &Scan) -> Option<ScannerId> {
        if self.scanner_states > MAX_SCANNER_STATES {
            return None;
        }
        let matches = &self.lexer.modes[mode].matches;
        let scanner = Scanner::new(self.lexer, matches, &scan.takeable, &scan.unsure[mode]);
        if let Some((known, _)) = self.built.scanners.entries().find(|it| it.1.is_like(&scanner)) {
            return Some(known);
        }
        self.scanner_states += scanner.reduced.states().len();
        Some(self.built.scanners.push(scanner))
    }
}

fn intern<I: Id, T: PartialEq>(values: &mut IdVec<I, T>, value: T) -> I {
    let known = values.iter().position(|known| *known == value);
    known.map_or_else(|| values.push(value), I::new)
}

/// Decides which texts are unsure at one place.
struct Judge<'a> {
    lexer: &'a Lexer,
    follows: &'a mut Follows,
    outlook: &'a Outlook,
    takeable: &'a TerminalSet,
    certain: &'a TerminalSet,
}

impl Judge<'_> {
    /// Whether a caller's exact set may give the text of a `contest` to another lexeme, and the
    /// parser go on with that. `behind` has the lexemes that match the text or a prefix of it.
    fn is_unsure(&mut self, contest: &[Candidate], behind: &IdSet<LexemeId>) -> bool {
        let lexer = self.lexer;
        let competitors = lexer.competitors(contest, self.takeable);
        let always = lexer.competitors(contest, &TerminalSet::new());
        // If an `until` doesn't end here, the next in the list wins.
        for winner in &competitors {
            let lexeme = &lexer.lexemes[winner.lexeme];
            if !lexeme.contextual && always.first() != Some(winner) {
                return true;
            }
            if let Some(terminal) = lexeme.terminal.filter(|&it| !self.certain.contains(it)) {
                let others = self.follows.possible_without(self.outlook, terminal);
                let mut rivals = lexer.lexemes_of(&others);
                let is_hidden = if lexeme.contextual {
                    rivals.union_with(&lexer.skips());
                    rivals.intersects(behind)
                } else {
                    let is_rival = |it: &Candidate| rivals.contains(it.lexeme);
                    contest.iter().any(|it| lexer.lexemes[it.lexeme].contextual && is_rival(it))
                };
                if is_hidden {
                    return true;
                }
            }
            if winner.condition.is_none() {
                break;
            }
        }
        false
    }
}
