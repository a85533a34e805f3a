//! The section on the rules: a card for each, as it is written.
//!
//! The helper rules that stand for `x?`, `x*` and groups have no cards. The tables and states name
//! their productions, so those are listed, folded, in the card of the first rule that uses them.

use std::collections::BTreeSet;

use lfa_core::IdVec;
use lfa_core::grammar::{ProductionId, RuleId, Symbol};
use lfa_core::lr::StateId;

use super::{Report, html, railroad};
use crate::output::escape::xml;
use crate::view;

struct Cards<'a> {
    report: &'a Report<'a>,
    /// The states that reduce each production.
    reducers: IdVec<ProductionId, Vec<StateId>>,
    /// The rules as written that use each rule, directly or through their helpers.
    users: IdVec<RuleId, BTreeSet<RuleId>>,
    /// The helpers and the copies that are listed in each rule's card.
    helpers: IdVec<RuleId, Vec<RuleId>>,
}

pub fn rules(report: &Report) -> String {
    let grammar = report.grammar();
    let mut cards = Cards {
        report,
        reducers: grammar.productions().ids().map(|_| Vec::new()).collect(),
        users: grammar.rules().map(|_| BTreeSet::new()).collect(),
        helpers: grammar.rules().map(|_| Vec::new()).collect(),
    };
    for state in report.table.states() {
        for reduction in report.table.reductions(state) {
            cards.reducers[reduction.production].push(state);
        }
    }
    let originals = report.originals();
    for copy in grammar.rules().filter(|&rule| !report.written.declared.helpers.contains(rule)) {
        let user = originals[copy];
        if copy != user {
            cards.helpers[user].push(copy);
        }
        let mut pending = vec![copy];
        while let Some(rule) = pending.pop() {
            for symbol in
                grammar.productions_of(rule).iter().flat_map(|&id| &grammar.productions()[id].body)
            {
                if let &Symbol::Rule(used) = symbol
                    && cards.users[used].insert(user)
                    && report.written.declared.helpers.contains(used)
                {
                    pending.push(used);
                } else if let &Symbol::Rule(used) = symbol
                    && !report.written.declared.helpers.contains(used)
                {
                    cards.users[originals[used]].insert(user);
                }
            }
        }
    }
    for helper in report.written.declared.helpers.iter() {
        let owner = cards.users[helper].first().copied().or(report.written_rules().next());
        owner.inspect(|&owner| cards.helpers[owner].push(helper));
    }
    report.written_rules().map(|rule| cards.card(rule)).collect()
}

impl Cards<'_> {
    fn card(&self, rule: RuleId) -> String {
        let Report { written, .. } = self.report;
        let grammar = &written.grammar;
        let own = grammar.productions_of(rule);
        let mut list: String = own.iter().map(|&id| self.production(id, "")).collect();
        for &helper in &self.helpers[rule] {
            let mut head = format!("<span id=\"{}\">", html::rule_anchor(helper));
            for &id in grammar.productions_of(helper) {
                list +=
                    &self.production(id, &format!("{head}{} → </span>", xml(grammar.name(helper))));
                head = "<span>".to_owned();
            }
        }
        list = format!("<ol>{list}</ol>");
        let copies =
            self.helpers[rule].iter().filter(|&&it| !written.declared.helpers.contains(it));
        let all = own.iter().chain(copies.flat_map(|&copy| grammar.productions_of(copy)));
        let mut places: Vec<_> = all.filter_map(|id| written.places.get(id)).collect();
        places.sort_by_key(|place| (place.start, place.end));
        places.dedup();
        if self.report.is_lowered && (places.len() < own.len() || !self.helpers[rule].is_empty()) {
            let alternative = |place: &&std::ops::Range<usize>| {
                let is_here = |id: &ProductionId| written.places.get(id) == Some(place);
                let conflicts = self.report.conflict_links(|it| it.productions.iter().any(is_here));
                let text = self.report.excerpt((*place).clone());
                let first = own.iter().find(|id| is_here(id));
                let guard = first.map(|&id| self.report.guard(id)).unwrap_or_default();
                format!("<li><code>{}{guard}</code> {conflicts}</li>", xml(&text))
            };
            let alternatives: String = places.iter().map(alternative).collect();
            list = format!(
                "<ul>{alternatives}</ul><details class=\"block\"><summary>The numbered productions</summary>{list}</details>"
            );
        }
        let diagram = html::scrolling(&railroad::diagram(self.report, rule));
        let users =
            html::list(self.users[rule].iter().map(|&user| html::symbol(grammar, user)), "rule");
        let markup = format!("{diagram}{list}{}", html::facts([("Used by", users)]));
        html::card(&html::rule_anchor(rule), grammar.name(rule), false, &markup)
    }

    /// `head` is markup for what comes before the body.
    fn production(&self, id: ProductionId, head: &str) -> String {
        let states = html::list(self.reducers[id].iter().map(|&state| html::state(state)), "state");
        format!(
            "<li id=\"{}\" value=\"{}\"><code>{head}{}{}</code> <div class=\"aside\">reduced in {states} {}</div></li>",
            html::production_anchor(id),
            view::number(id),
            html::body(self.report.grammar(), id),
            self.report.guard(id),
            self.report.conflict_links(|conflict| conflict.productions.contains(&id)),
        )
    }
}
