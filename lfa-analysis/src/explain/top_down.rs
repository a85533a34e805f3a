//! Gathers LL conflicts: those that are one conflict to an LR parser make one group.

use std::rc::Rc;

use lfa_theory::IdSet;
use lfa_theory::grammar::{Grammar, ProductionId, TerminalSet};
use lfa_theory::light::Gather;
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::Table;

use super::groups::{Group, open};
use super::subject::{Kind, Subject, top_down_parts};
use crate::ll::{self, Obstacle};

/// `bottom_up` are the groups of `table`, which is LR(1).
pub fn groups(
    subject: &dyn Subject,
    table: &Table,
    conflicts: &[ll::Conflict],
    bottom_up: Vec<Group>,
) -> Vec<Group> {
    let grammar = subject.grammar();
    let involved: Vec<_> = bottom_up.iter().map(|group| involved(table, group)).gather();
    let bottom_up: Vec<_> = bottom_up.into_iter().map(Rc::new).gather();
    let cycles = lfa_theory::ll::left_recursion(grammar);
    let (mut groups, mut by_cause) = (Vec::<Group>::new(), vec![None; bottom_up.len()]);
    for conflict in conflicts {
        let productions = conflict.productions.iter().copied().gather();
        let is_related = |&at: &usize| {
            involved[at].intersects(&productions)
                || conflict.obstacle == Obstacle::EndlessPrefix
                    && is_inside(subject, table, &bottom_up[at], &productions)
        };
        let mut related: Vec<_> = (0..bottom_up.len()).filter(is_related).gather();
        let is_on_terminal = |&at: &usize| bottom_up[at].terminals.intersects(&conflict.terminals);
        let cause = related.iter().find(|at| is_on_terminal(at)).copied();
        let cause = cause.or_else(|| (0..bottom_up.len()).find(is_on_terminal));
        let cause = cause.filter(|_| conflict.obstacle == Obstacle::Unsettled);
        let index = cause.map_or(groups.len(), |at| *by_cause[at].get_or_insert(groups.len()));
        related.retain(|at| cause.is_none() || is_on_terminal(at) && Some(*at) != cause);
        if index == groups.len() {
            groups.push(Group {
                kind: Kind::TopDown(conflict.kind),
                rule: conflict.rule,
                terminals: TerminalSet::new(),
                productions: productions_of(grammar, conflict, &cycles),
                parts: Vec::new(),
                clashes: Vec::new(),
                is_operators: cause.is_some_and(|cause| bottom_up[cause].is_operators),
                hollow: related.iter().chain(&cause).find_map(|&at| bottom_up[at].hollow),
                obstacle: Some(conflict.obstacle),
                examples: None,
                related: cause.iter().chain(&related).map(|&at| Rc::clone(&bottom_up[at])).gather(),
            });
        }
        groups[index].terminals.union_with(&conflict.terminals);
        groups[index].parts.append(&mut top_down_parts(conflict));
    }
    for group in groups.iter_mut() {
        as_repetition(subject, group);
    }
    groups
}

/// The productions of an LR group, and those that are open in its states.
fn involved(table: &Table, group: &Group) -> IdSet<ProductionId> {
    let mut states = IdSet::new();
    let mut productions = IdSet::new();
    for clash in &group.clashes {
        if states.insert(clash.state) {
            for id in open(table, clash.state) {
                productions.insert(id);
            }
        }
    }
    for &id in &group.productions {
        productions.insert(id);
    }
    productions
}

/// Whether an LR group is the choice between two rules with which two of `productions` go on, as
/// `ty` and `expr` are after the `"("` of a cast or a parenthesis.
fn is_inside(
    subject: &dyn Subject,
    table: &Table,
    group: &Group,
    productions: &IdSet<ProductionId>,
) -> bool {
    let Some(rival) = group.clashes[0].rival else { return false };
    let heads = [subject.head(rival), subject.head(group.clashes[0].reduced)];
    heads[0] != heads[1]
        && table.states().any(|state| {
            heads.iter().all(|&head| table.goto(state, head).is_some())
                && open(table, state).filter(|&id| productions.contains(id)).count() > 1
        })
}

/// The left recursion of a list is not the user's. If it repeats nothing, that is a conflict between
/// going round again and what follows.
fn as_repetition(subject: &dyn Subject, group: &mut Group) {
    if group.kind == Kind::TopDown(ConflictKind::LeftRecursion)
        && subject.is_helper(group.rule)
        && let Some(at) = group.related.iter().position(|related| related.hollow.is_some())
    {
        group.related.swap(0, at);
        group.kind = Kind::TopDown(ConflictKind::FirstFollow);
        group.obstacle = Some(Obstacle::Unsettled);
        group.terminals = group.related[0].terminals.clone();
    }
}

/// A conflict's productions. For left recursion, a shortest cycle comes first.
fn productions_of(
    grammar: &Grammar,
    conflict: &ll::Conflict,
    cycles: &[lfa_theory::ll::Conflict],
) -> Vec<ProductionId> {
    let is_its = |cycle: &&lfa_theory::ll::Conflict| {
        conflict.kind == ConflictKind::LeftRecursion
            && cycle.productions.iter().all(|id| conflict.productions.contains(id))
    };
    let mut productions =
        cycles.iter().find(is_its).map_or(Vec::new(), |cycle| cycle.productions.clone());
    let in_cycle = productions.len();
    for id in &conflict.productions {
        if !productions[..in_cycle].contains(id) {
            productions.push(*id);
        }
    }
    if productions.is_empty() {
        grammar.productions_of(conflict.rule).to_vec()
    } else {
        productions
    }
}
