//! Gathers the conflicts that have one cause.

use std::rc::Rc;

use lfa_theory::IdSet;
use lfa_theory::counterexample::Example;
use lfa_theory::grammar::{ProductionId, RuleId, Sets, TerminalId, TerminalSet};
use lfa_theory::light::{Gather, Order};
use lfa_theory::lr::{Conflict, StateId, Table};

use super::causes::{NullableRepetitions, Operands};
use super::subject::{Conflicts, Kind, Part, Subject, production_of};
use super::top_down;
use crate::ll::Obstacle;

/// Two actions of one cell of an LR table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clash {
    pub reduced: ProductionId,
    pub terminal: TerminalId,
    pub state: StateId,
    /// Another reduction, or else the shift.
    pub rival: Option<ProductionId>,
}

impl Clash {
    /// Every pair of the cell's actions.
    pub fn all(conflict: &Conflict) -> Vec<Self> {
        let Conflict { state, terminal, .. } = *conflict;
        let mut clashes = Vec::new();
        for (at, &reduced) in conflict.reductions.iter().enumerate() {
            if conflict.shift {
                clashes.push(Self { reduced, terminal, state, rival: None });
            }
            for &rival in &conflict.reductions[..at] {
                clashes.push(Self { reduced, terminal, state, rival: Some(rival) });
            }
        }
        clashes
    }

    pub fn add_parts(self, parts: &mut Vec<Part>) {
        for production in self.rival.into_iter().chain([self.reduced]) {
            parts.push((self.kind(), self.terminal, production));
        }
    }

    fn kind(self) -> Kind {
        if self.rival.is_some() { Kind::ReduceReduce } else { Kind::ShiftReduce }
    }
}

#[derive(Clone)]
pub struct Group {
    pub kind: Kind,
    pub rule: RuleId,
    pub terminals: TerminalSet,
    /// Never empty. For a shift/reduce conflict, those that are reduced, then a helper's user.
    pub productions: Vec<ProductionId>,
    /// What a fix must remove.
    pub parts: Vec<Part>,
    /// For LR conflicts, the most telling first.
    pub clashes: Vec<Clash>,
    /// Whether the conflicts are between the operators of one kind of operand.
    pub is_operators: bool,
    /// The repetition of something that can match nothing, if that is the cause.
    pub hollow: Option<RuleId>,
    /// For LL conflicts.
    pub obstacle: Option<Obstacle>,
    /// For LL conflicts: the conflicts that the same productions have in the LR(1) table.
    pub related: Vec<Rc<Group>>,
    /// For conflicts that `#[lookahead]` covers: the two trees of the first clash.
    pub examples: Option<[Example; 2]>,
}

impl Group {
    /// The LR conflicts behind an LL group, if it has any, or else the group itself.
    pub fn source(&self) -> &Self {
        self.related.first().map_or(self, Rc::as_ref)
    }

    /// The alternative of the user's that the group is filed under.
    pub fn site(&self, subject: &dyn Subject) -> ProductionId {
        let written = self.productions.iter().find(|&&id| subject.is_written(id));
        written.copied().unwrap_or_else(|| subject.site(self.productions[0]))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// This list can go round with nothing read.
    Hollow(RuleId),
    /// An operand of this rule stands between two operators.
    Operators(RuleId),
    /// This alternative could end, or something could go on. A helper may be in several of the
    /// user's alternatives, so it comes with the one that the parser is in, if it knows.
    Ending(ProductionId, Option<ProductionId>),
    /// These two rules have alternatives in common.
    Twins(RuleId, RuleId),
    Rivals(ProductionId, ProductionId),
}

pub fn of(subject: &dyn Subject, conflicts: Conflicts) -> Vec<Group> {
    let bottom_up = bottom_up(subject, conflicts);
    match conflicts.top_down {
        Some(found) => top_down::groups(subject, conflicts.table, found, bottom_up),
        None => bottom_up,
    }
}

/// Makes one group of those that are at the same places in different instances of a generic rule.
pub fn merge_instances(subject: &dyn Subject, groups: Vec<Group>) -> Vec<Group> {
    let mut merged: Vec<Group> = Vec::new();
    let mut known_places = Vec::new();
    for mut group in groups {
        let mut places: Vec<_> = group.productions.iter().map(|&id| subject.position(id)).gather();
        places.order();
        places.dedup();
        let is_twin = |&at: &usize| {
            known_places[at] == places
                && merged[at].kind == group.kind
                && merged[at].rule != group.rule
        };
        let Some(at) = (0..merged.len()).find(is_twin).filter(|_| !places.contains(&None)) else {
            known_places.push(places);
            merged.push(group);
            continue;
        };
        let first = &mut merged[at];
        first.terminals.union_with(&group.terminals);
        first.productions.append(&mut group.productions);
        first.parts.append(&mut group.parts);
        first.clashes.append(&mut group.clashes);
        first.related.append(&mut group.related);
    }
    merged
}

fn bottom_up(subject: &dyn Subject, conflicts: Conflicts) -> Vec<Group> {
    let table = conflicts.table;
    let (grammar, sets) = (subject.grammar(), Sets::new(subject.grammar()));
    let (mut operands, hollows) =
        (Operands::new(grammar, table, &sets), NullableRepetitions::new(subject, table, &sets));
    let mut caused = Vec::new();
    for conflict in table.conflicts() {
        let is_covered = conflicts.is_covered(conflict.state, conflict.terminal);
        if is_covered && conflicts.ties.is_empty() {
            continue;
        }
        for clash in Clash::all(conflict) {
            let is_tied = conflicts.ties.iter().any(|tie| tie.clash == clash);
            // To show that a cell has a conflict, it is enough to hold each action against the first.
            if is_tied || clash.rival.is_none_or(|rival| rival == conflict.reductions[0]) {
                let cause = match (hollows.behind(clash), clash.rival) {
                    (Some(list), _) => Cause::Hollow(list),
                    (None, Some(rival)) => rivalry(subject, rival, clash.reduced),
                    (None, None) => (operands.between(clash).map(Cause::Operators))
                        .unwrap_or_else(|| ending(subject, table, clash)),
                };
                // A group shows its first: an operator that was left out of the lines, if any was.
                let has_level = subject.precedence().productions.contains_key(&clash.reduced);
                // One line of precedence is for all the operators, whichever were searched.
                if !is_covered || is_tied || matches!(cause, Cause::Operators(_)) {
                    caused.push((cause, !is_tied, clash.kind(), has_level, clash));
                }
            }
        }
    }
    caused.order();
    let mut groups = Vec::new();
    for all in caused.chunk_by(|a, b| a.0 == b.0) {
        let mut group = group(subject, all[0].0, all.iter().map(|it| it.4).gather());
        let tie = conflicts.ties.iter().find(|tie| tie.clash == group.clashes[0]);
        group.examples = tie.map(|tie| tie.examples.clone());
        let is_open = |clash: &Clash| !conflicts.is_covered(clash.state, clash.terminal);
        if tie.is_some() || group.clashes.iter().any(is_open) {
            groups.push(group);
        }
    }
    groups
}

fn ending(subject: &dyn Subject, table: &Table, clash: Clash) -> Cause {
    let user = open(table, clash.state).find(|&id| subject.is_written(id));
    let user = user.filter(|_| !subject.is_written(clash.reduced));
    Cause::Ending(subject.original(clash.reduced), user.map(|id| subject.original(id)))
}

fn rivalry(subject: &dyn Subject, first: ProductionId, second: ProductionId) -> Cause {
    let heads = [subject.head(first), subject.head(second)];
    if heads[0] != heads[1] && subject.body(first) == subject.body(second) {
        return Cause::Twins(heads[0], heads[1]);
    }
    Cause::Rivals(subject.original(first), subject.original(second))
}

fn group(subject: &dyn Subject, cause: Cause, clashes: Vec<Clash>) -> Group {
    let (kind, mut parts) = (clashes[0].kind(), Vec::new());
    for clash in &clashes {
        clash.add_parts(&mut parts);
    }
    let mut productions =
        IdSet::from_iter(parts.iter().map(|part| part.2)).iter().gather::<Vec<_>>();
    if kind == Kind::ReduceReduce {
        // The later of two alternatives is the one that yacc would never choose.
        productions.reverse();
    }

    // Once a helper has begun, what else is open only competes with it.
    if let Cause::Ending(reduced, Some(user)) = cause
        && subject.body(reduced).is_empty()
    {
        productions.push(user);
    }
    let headed = productions.iter().find(|&&id| subject.is_written(id)).unwrap_or(&productions[0]);
    Group {
        kind,
        rule: subject.head(*headed),
        terminals: clashes.iter().map(|clash| clash.terminal).gather(),
        productions,
        parts,
        clashes,
        is_operators: matches!(cause, Cause::Operators(_)),
        hollow: if let Cause::Hollow(list) = cause { Some(list) } else { None },
        obstacle: None,
        related: Vec::new(),
        examples: None,
    }
}

/// The productions that the parser is in the middle of.
pub fn open(table: &Table, state: StateId) -> impl Iterator<Item = ProductionId> {
    table.kernel(state).filter_map(production_of)
}
