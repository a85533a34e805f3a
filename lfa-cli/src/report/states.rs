//! The sections on the LR automaton: its table, its drawing, and a card for each state.

use std::collections::{BTreeMap, HashMap};

use lfa_core::grammar::TerminalId;
use lfa_core::lr::{Action, StateId};
use lfa_core::{Id, IdVec};

use super::{Report, WIDEST_GRID, html};
use crate::output::draw::svg_element;
use crate::view;
use crate::view::lr::{cells, conflicts_of, graph};

/// With more states, the table is only shown row by row, in the states' cards.
const TALLEST_GRID: usize = 200;

/// A row with more shifts than this is given as its difference from an earlier one, if that is
/// short. In a language with hundreds of keywords, such rows would be most of the page.
const LONGEST_FULL_ROW: usize = 40;

pub fn table(report: &Report) -> String {
    let (grammar, table) = (report.grammar(), report.table);
    let columns = view::columns(grammar);
    if columns.len() + grammar.rules().len() > WIDEST_GRID || table.states().len() > TALLEST_GRID {
        let cards = html::link("states", "each state");
        return format!("<p>The table is too large to read as a grid: {cards} has its row.</p>");
    }
    let row = |state| {
        let cells = cells(table, state);
        let actions = columns.iter().map(|terminal| {
            html::cell(
                cells.get(terminal).into_iter().flatten().map(|&action| html::action(action)),
            )
        });
        let gotos = grammar
            .rules()
            .map(|rule| table.goto(state, rule).map(html::state).unwrap_or_default());
        std::iter::once(html::state(state)).chain(actions).chain(gotos).collect()
    };
    let header = std::iter::once("State".to_owned())
        .chain(columns.iter().map(|&terminal| html::symbol(grammar, terminal)))
        .chain(grammar.rules().map(|rule| html::symbol(grammar, rule)));
    html::table(header, table.states().map(row))
}

pub fn automaton(report: &Report) -> String {
    let (grammar, table) = (report.grammar(), report.table);
    let kernel = |state| table.kernel(state).map(|item| item.show(grammar)).collect();
    let mut graph = graph(grammar, table, kernel);
    for (node, state) in graph.nodes.iter_mut().zip(table.states()) {
        node.link = Some(format!("#{}", html::state_anchor(state)));
    }
    match svg_element(&graph, report.drawing_limit) {
        Ok(svg) => html::scrolling(&svg),
        Err(_) => format!(
            "<p>With {} states the automaton is too large to draw: follow the links between them.</p>",
            graph.nodes.len()
        ),
    }
}

pub fn cards(report: &Report) -> String {
    let (grammar, table) = (report.grammar(), report.table);
    let mut sources: IdVec<StateId, _> = table.states().map(|_| Vec::new()).collect();
    for state in table.states() {
        table.transitions(state).for_each(|(_, target)| sources[target].push(state));
    }
    let mut shifts = Shifts { report, models: HashMap::new() };
    let card = |state| {
        let kernel: String = table
            .kernel(state)
            .map(|item| format!("<li>{}</li>", html::item(grammar, item)))
            .collect();
        let gotos =
            table.gotos(state).iter().map(|&(rule, to)| arrow(html::symbol(grammar, rule), to));
        let mut facts = Vec::new();
        facts.extend(shifts.of(state).map(|markup| ("Shift", markup)));
        facts.extend(other_actions(report, state));
        facts.extend((gotos.len() > 0).then(|| ("Go to", html::list(gotos, "rule"))));
        facts.push((
            "From",
            html::list(sources[state].iter().map(|&source| html::state(source)), "state"),
        ));
        let markup = format!("<ul>{kernel}</ul>{}", html::facts(facts));
        let is_marked = !conflicts_of(table, state).is_empty();
        html::card(
            &html::state_anchor(state),
            &format!("State {}", state.index()),
            is_marked,
            &markup,
        )
    };
    table.states().map(card).collect()
}

fn arrow(symbol: String, target: StateId) -> String {
    format!("<span>{symbol} → {}</span>", html::state(target))
}

fn other_actions(report: &Report, state: StateId) -> Vec<(&'static str, String)> {
    let (grammar, table) = (report.grammar(), report.table);
    let mut facts = Vec::new();
    for reduction in
        table.reductions(state).iter().filter(|reduction| !reduction.terminals.is_empty())
    {
        let on = html::terminals(grammar, reduction.terminals.iter());
        facts.push((
            "Reduce",
            format!("{} <i>on</i> {on}", html::production(grammar, reduction.production)),
        ));
    }
    if table.action(state, TerminalId::END) == Some(Action::Accept) {
        facts.push(("Accept", "<i>on</i> $".to_owned()));
    }
    if !table.rejected(state).is_empty() {
        facts.push((
            "Error",
            format!("<i>on</i> {}", html::terminals(grammar, table.rejected(state).iter())),
        ));
    }
    let cells =
        if conflicts_of(table, state).is_empty() { BTreeMap::new() } else { cells(table, state) };
    for (&terminal, actions) in cells.iter().filter(|(_, actions)| actions.len() > 1) {
        let entries = html::cell(actions.iter().map(|&action| html::action(action)));
        let links = report.conflict_links(|conflict| conflict.cells.contains(&(state, terminal)));
        facts.push((
            "Conflict",
            format!("{entries} <i>on</i> {} {links}", html::symbol(grammar, terminal)),
        ));
    }
    facts
}

struct Shifts<'a> {
    report: &'a Report<'a>,
    /// The long rows that are given in full, by their middle shift, which similar rows tend to share.
    models: HashMap<(TerminalId, StateId), Vec<StateId>>,
}

impl Shifts<'_> {
    fn of(&mut self, state: StateId) -> Option<String> {
        let (grammar, table) = (self.report.grammar(), self.report.table);
        let row: BTreeMap<_, _> = table.shifts(state).collect();
        let listed = |shifts: &mut dyn Iterator<Item = (&TerminalId, &StateId)>| {
            html::list(shifts.map(|(&on, &to)| arrow(html::symbol(grammar, on), to)), "terminal")
        };
        let (&middle, &target) = row.iter().nth(row.len() / 2)?;
        if row.len() <= LONGEST_FULL_ROW {
            return Some(listed(&mut row.iter()));
        }
        let models = self.models.entry((middle, target)).or_default();
        for &model in models.iter().rev().take(4) {
            let (mut added, mut missing) = (row.clone(), Vec::new());
            for (terminal, target) in table.shifts(model) {
                match row.get(&terminal) {
                    Some(&same) if same == target => _ = added.remove(&terminal),
                    Some(_) => {}
                    None => missing.push(terminal),
                }
            }
            if added.len() + missing.len() <= row.len() / 4 {
                let mut markup = format!("<i>as in state</i> {}", html::state(model));
                if !missing.is_empty() {
                    markup += &format!(
                        " <i>except on</i> {}",
                        html::terminals(grammar, missing.into_iter())
                    );
                }
                if !added.is_empty() {
                    markup += &format!(" <i>but with</i> {}", listed(&mut added.iter()));
                }
                return Some(markup);
            }
        }
        models.push(state);
        Some(listed(&mut row.iter()))
    }
}
