//! The sections on top-down parsing: the sets, and the predictive table.

use lfa_core::grammar::Sets;
use lfa_core::ll;

use super::{Report, WIDEST_GRID, html};
use crate::analysis::Engine;
use crate::view;

pub fn sets(report: &Report) -> String {
    let grammar = report.grammar();
    let sets = Sets::new(grammar);
    let row = |rule| {
        vec![
            html::symbol(grammar, rule),
            view::yes_or_no(sets.is_nullable(rule)).to_owned(),
            html::terminals(grammar, sets.first(rule).iter()),
            html::terminals(grammar, sets.follow(rule).iter()),
        ]
    };
    html::table(
        ["Rule", "Nullable", "FIRST", "FOLLOW"].map(String::from),
        grammar.rules().filter(|&rule| !report.written.declared.helpers.contains(rule)).map(row),
    )
}

/// The grid or, if that is too wide to read, each production's predict set.
pub fn predictive_table(report: &Report) -> String {
    let grammar = report.grammar();
    let table = ll::Table::build(grammar);
    if let Some(class) = report.classes.class(Engine::Ll1)
        && (class.holds == Some(true) || class.aid.is_some())
        && !table.conflicts().is_empty()
    {
        let aid = class.aid.map(|aid| format!(" with {aid},")).unwrap_or_default();
        return format!(
            "<p>There is none for the rules as written. The macro takes them as LL(1){aid} once it \
             has turned repetition and left recursion into loops, and factored common prefixes.</p>"
        );
    }
    let columns = view::columns(grammar);
    if columns.len() > WIDEST_GRID {
        let mut rows = Vec::new();
        for rule in grammar.rules() {
            for (production, predict) in table.row(rule) {
                let terminal = |terminal| match table.cell(rule, terminal).count() {
                    1 => html::symbol(grammar, terminal),
                    _ => format!("<mark>{}</mark>", html::symbol(grammar, terminal)),
                };
                let terminals = view::end_last(predict.iter()).into_iter().map(terminal);
                rows.push(vec![
                    html::production(grammar, *production),
                    html::list(terminals, "terminal"),
                ]);
            }
        }
        return html::table(["Production", "Chosen on"].map(String::from), rows.into_iter());
    }
    let entry = |id| html::link(&html::production_anchor(id), &view::number(id).to_string());
    let row = |rule| {
        let cells =
            columns.iter().map(|&terminal| html::cell(table.cell(rule, terminal).map(entry)));
        std::iter::once(html::symbol(grammar, rule)).chain(cells).collect()
    };
    let titles = columns.iter().map(|&terminal| html::symbol(grammar, terminal));
    html::table(std::iter::once("Rule".to_owned()).chain(titles), grammar.rules().map(row))
}
