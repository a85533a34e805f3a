//! Gathers the conflicts that have one cause.

use std::rc::Rc;

use lfa_theory::IdSet;
use lfa_theory::grammar::{ProductionId, RuleId, Sets, TerminalId, TerminalSet};
use lfa_theory::light::{AddAll, Gather, Order};
use lfa_theory::lr::{StateId, Table};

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
    let bottom_up = bottom_up(subject, conflicts.table);
    match conflicts.top_down {
        Some(found) => top_down::groups(subject, conflicts.table, found, bottom_up),
        None => bottom_up,
    }
}

fn bottom_up(subject: &dyn Subject, table: &Table) -> Vec<Group> {
    let (grammar, sets) = (subject.grammar(), Sets::new(subject.grammar()));
    let (mut operands, hollows) =
        (Operands::new(grammar, table, &sets), NullableRepetitions::new(subject, table, &sets));
    let mut caused = Vec::new();
    for conflict in table.conflicts() {
        let (state, terminal, first) = (conflict.state, conflict.terminal, conflict.reductions[0]);
        for &reduced in &conflict.reductions {
            let shift = conflict.shift.then_some(None);
            for rival in shift.into_iter().chain((reduced != first).then_some(Some(first))) {
                let clash = Clash { reduced, terminal, state, rival };
                let cause = match (hollows.behind(clash), rival) {
                    (Some(list), _) => Cause::Hollow(list),
                    (None, Some(rival)) => rivalry(subject, rival, reduced),
                    (None, None) => (operands.between(clash).map(Cause::Operators))
                        .unwrap_or_else(|| ending(subject, table, clash)),
                };
                // A group shows its first: an operator that was left out of the lines, if any was.
                let has_level = subject.precedence().productions.contains_key(&reduced);
                caused.push((cause, clash.kind(), has_level, clash));
            }
        }
    }
    caused.order();
    let chunks = caused.chunk_by(|a, b| a.0 == b.0);
    chunks.map(|all| group(subject, all[0].0, all.iter().map(|it| it.3).gather())).gather()
}

fn ending(subject: &dyn Subject, table: &Table, clash: Clash) -> Cause {
    let user = open(table, clash.state).find(|&id| subject.is_written(id));
    let user = user.filter(|_| !subject.is_written(clash.reduced));
    Cause::Ending(subject.original(clash.reduced), user.map(|id| subject.original(id)))
}

fn rivalry(subject: &dyn Subject, first: ProductionId, second: ProductionId) -> Cause {
    let heads = [first, second].map(|id| subject.head(id));
    if heads[0] != heads[1] && subject.body(first) == subject.body(second) {
        return Cause::Twins(heads[0], heads[1]);
    }
    Cause::Rivals(subject.original(first), subject.original(second))
}

fn group(subject: &dyn Subject, cause: Cause, clashes: Vec<Clash>) -> Group {
    let (kind, mut parts) = (clashes[0].kind(), Vec::new());
    for clash in &clashes {
        let productions = clash.rival.into_iter().chain([clash.reduced]);
        parts.add_all(productions.map(|production| (clash.kind(), clash.terminal, production)));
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
    }
}

/// The productions that the parser is in the middle of.
pub fn open(table: &Table, state: StateId) -> impl Iterator<Item = ProductionId> {
    table.kernel(state).filter_map(production_of)
}
