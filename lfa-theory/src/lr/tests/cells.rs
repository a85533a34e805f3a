//! What a table says of each cell, against the items and look-aheads of the cell's state.

use super::{build, cases};
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};
use crate::lr::{Action, Item, Method, SettledBy, Source, StateId, Table};
use crate::testing::{Random, Size, show};
use crate::{Id, IdSet};

/// Whether the items shift or accept on `terminal`, and the productions that they reduce on it.
fn competitors(
    grammar: &Grammar,
    items: &[Item],
    lookaheads: &[TerminalSet],
    terminal: TerminalId,
) -> (bool, Vec<ProductionId>) {
    let (mut shift, mut reductions) = (false, IdSet::new());
    for (item, set) in items.iter().zip(lookaheads) {
        match (item.body(grammar).get(item.dot), item.source) {
            (Some(&next), _) => shift |= next == terminal.into(),
            (None, Source::Start(_)) => shift |= terminal == TerminalId::END,
            (None, Source::Production(id)) => {
                reductions.extend(set.contains(terminal).then_some(id))
            }
        }
    }
    (shift, reductions.iter().collect())
}

/// The row, put together from the table's views of each kind of action.
fn row_by_kind(table: &Table, state: StateId) -> Vec<(TerminalId, Action)> {
    let mut row: Vec<_> = table.shifts(state).map(|(t, to)| (t, Action::Shift(to))).collect();
    row.extend(table.rejected(state).iter().map(|terminal| (terminal, Action::Reject)));
    for reduction in table.reductions(state) {
        row.extend(reduction.terminals.iter().map(|t| (t, Action::Reduce(reduction.production))));
    }
    row.sort_by_key(|cell| cell.0);
    row
}

#[test]
fn each_contested_cell_is_a_conflict_or_settled() {
    let (mut settled_cells, mut rejecting_cells) = (0, 0);
    for seed in cases(400) {
        let mut random = Random::new(seed);
        let grammar = random.grammar(Size::SMALL);
        let table = build(&grammar, &random.precedence(&grammar), Method::Lalr);
        let (lookaheads, context) = (table.item_lookaheads(), show(&grammar));
        let mut reached = IdSet::from_iter([StateId::new(0)]);
        for state in table.states() {
            reached.extend(table.transitions(state).map(|(_, to)| to));
            let mut row = table.actions(state);
            row.retain(|cell| cell.1 != Action::Accept);
            assert_eq!(row_by_kind(&table, state), row, "{context}");
            rejecting_cells += table.rejected(state).len();
            for terminal in grammar.terminals() {
                let cell = (state, terminal);
                let (shift, reductions) =
                    competitors(&grammar, &table.items(state), &lookaheads[state], terminal);
                let conflict = table.conflicts().iter().find(|it| (it.state, it.terminal) == cell);
                let settled = table.settled().iter().find(|it| (it.state, it.terminal) == cell);
                let before = usize::from(shift) + reductions.len();
                let left = conflict.map_or(1, |it| usize::from(it.shift) + it.reductions.len());
                assert_eq!(table.action(state, terminal).is_some(), before > 0, "{context}");
                assert!(left <= before.max(1), "{context}");
                assert_eq!(
                    settled.map(|it| (it.shift, &it.reductions, Some(it.winner), it.by)),
                    (left < before).then(|| (
                        shift,
                        &reductions,
                        table.action(state, terminal),
                        SettledBy::Precedence
                    )),
                    "{context}",
                );
            }
        }
        assert!(reached.iter().eq(table.states()), "{context}");
        settled_cells += table.settled().len();
    }
    assert!(settled_cells > 200 && rejecting_cells > 5, "{settled_cells} {rejecting_cells}");
}
