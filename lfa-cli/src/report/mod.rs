//! The report: one HTML page that needs no other file.
//!
//! It is plain markup, so links, the browser's search and printing all work without a script. What
//! keeps it quick at thousands of states is that every rule and state is a card that the browser
//! lays out only when it comes into view, and that long lists are folded.

mod attributes;
mod html;
mod railroad;
mod rules;
mod sets;
mod states;
mod tokens;

use std::collections::{BTreeSet, HashMap};

use lfa_codegen::inspect::Declaration;
use lfa_core::IdVec;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::{Grammar, ProductionId, RuleId};
use lfa_core::lr::Table;

use crate::analysis::{Classes, Engine, Explanation};
use crate::output::draw::svg_element;
use crate::output::escape::xml;
use crate::output::{Graph, Message, Source};
use crate::read::WrittenGrammar;
use crate::{progress, view};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// A parsing table with more columns is shown as a list, or in the cards of the states.
const WIDEST_GRID: usize = 30;

pub struct Report<'a> {
    pub source: &'a Source,
    /// The rules before any of their helpers were unfolded.
    pub original: &'a WrittenGrammar,
    /// Whether this is a `grammar!`, where one alternative may be several productions.
    pub is_lowered: bool,
    /// What settles conflicts while the parser runs.
    pub aid: Option<&'static str>,
    pub declarations: Vec<Declaration>,
    /// A sentence on the engine and its conflicts.
    pub summary: String,
    /// For a `grammar!`, a sentence on the engine that the macro chooses.
    pub engine: Option<String>,
    pub classes: &'a Classes,
    pub written: &'a WrittenGrammar,
    pub table: &'a Table,
    pub conflicts: &'a [Explanation],
    /// What is wrong besides the conflicts that are explained.
    pub messages: Vec<Message>,
    pub attributes: Option<AttributeGrammar>,
    pub drawing_limit: usize,
}

impl Report<'_> {
    pub fn page(&self) -> String {
        let attributes = || attributes::section(self, self.attributes.as_ref()?);
        let sections: [(&str, &dyn Fn() -> Option<String>); 9] = [
            ("Summary", &|| Some(self.summary())),
            ("Conflicts", &|| self.conflicts()),
            ("Rules", &|| Some(rules::rules(self))),
            ("Tokens", &|| tokens::section(self)),
            ("Attributes", &attributes),
            ("Sets", &|| Some(sets::sets(self))),
            ("Tables", &|| Some(self.tables())),
            ("Automaton", &|| Some(states::automaton(self))),
            ("States", &|| Some(states::cards(self))),
        ];
        progress::expect_stages(sections.len());
        let (mut links, mut body) = (String::new(), String::new());
        for (title, section) in sections {
            let anchor = title.to_lowercase();
            progress::stage(format!("writing the {anchor}"));
            if let Some(markup) = section() {
                links += &html::link(&anchor, title);
                body += &format!("<section id=\"{anchor}\"><h2>{title}</h2>\n{markup}</section>\n");
            }
        }
        format!(
            include_str!("page.html"),
            title = xml(&self.source.name),
            style = STYLE,
            script = SCRIPT,
            links = links,
            body = body
        )
    }

    fn grammar(&self) -> &Grammar {
        &self.written.grammar
    }

    /// For each rule, the first of its name: flags and exclusions make copies of a rule.
    fn originals(&self) -> IdVec<RuleId, RuleId> {
        let mut firsts = HashMap::new();
        self.grammar()
            .rules()
            .map(|rule| *firsts.entry(self.grammar().name(rule)).or_insert(rule))
            .collect()
    }

    fn written_rules(&self) -> impl Iterator<Item = RuleId> {
        let originals = self.originals();
        let is_written = move |&rule: &RuleId| {
            originals[rule] == rule && !self.written.declared.helpers.contains(rule)
        };
        self.grammar().rules().filter(is_written)
    }

    /// A piece of the file, on one line.
    fn excerpt(&self, span: std::ops::Range<usize>) -> String {
        let lines = self.source.text.get(span).unwrap_or_default().lines();
        lines.map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// The markup for the guard of a production, or nothing.
    fn guard(&self, production: ProductionId) -> String {
        let place = self.written.declared.guards.get(&production);
        place.map(|it| format!(" if {}", xml(&self.excerpt(it.clone())))).unwrap_or_default()
    }

    fn summary(&self) -> String {
        let grammar = self.grammar();
        let sizes = [
            view::counted(self.written_rules().count(), "rule"),
            view::counted(grammar.productions().len(), "production"),
            view::counted(view::columns(grammar).len() - 1, "terminal"),
        ];
        let class = |class: &crate::analysis::Class| {
            let tone =
                if class.holds == Some(true) || class.aid.is_some() { "good" } else { "muted" };
            let is_rewritten = class.title == Engine::Ll1.class()
                && class.holds == Some(true)
                && !lfa_core::ll::Table::build(grammar).conflicts().is_empty();
            let proviso = if is_rewritten { ", once rewritten" } else { "" };
            format!("<li class=\"{tone}\"><b>{}</b> {}{proviso}</li>", class.title, class.verdict())
        };
        let classes: String = self.classes.all.iter().map(class).collect();
        let useless = self.classes.useless.iter().map(|name| xml(name));
        let useless =
            (useless.len() > 0).then(|| html::facts([("Useless", html::list(useless, "symbol"))]));
        let messages: String = self.messages.iter().map(preformatted).collect();
        let engine = self.engine.as_deref().map(|it| format!("<p>{}</p>", xml(it)));
        format!(
            "<p>{}.</p>{}<p>The states below are those of {}. {}</p><ul class=\"classes\">{classes}</ul>{}{messages}",
            sizes.join(", "),
            engine.unwrap_or_default(),
            xml(&self.summary),
            self.classes.proviso.unwrap_or_default(),
            useless.unwrap_or_default()
        )
    }

    fn conflicts(&self) -> Option<String> {
        let card = |(index, conflict): (usize, &Explanation)| {
            let tree = |tree| svg_element(&Graph::forest([tree]), self.drawing_limit).ok();
            let trees: String =
                conflict.trees.iter().filter_map(tree).map(|svg| html::scrolling(&svg)).collect();
            let productions =
                conflict.productions.iter().map(|&id| html::production(self.grammar(), id));
            let states: BTreeSet<_> = conflict.cells.iter().map(|&(state, _)| state).collect();
            let mut facts: Vec<_> = productions.map(|markup| ("Production", markup)).collect();
            facts.extend(
                (!states.is_empty())
                    .then(|| ("States", html::list(states.into_iter().map(html::state), "state"))),
            );
            let markup = format!(
                "{}<div class=\"trees\">{trees}</div>{}",
                preformatted(&conflict.message),
                html::facts(facts)
            );
            html::card(
                &format!("c{}", index + 1),
                &format!("Conflict {}", index + 1),
                true,
                &markup,
            )
        };
        let mut states: Vec<_> =
            self.table.conflicts().iter().map(|conflict| conflict.state).collect();
        states.dedup();
        let mut markup = String::new();
        if !states.is_empty() {
            if let Some(aid) = self.aid {
                markup += &format!("<p>The parser settles conflicts as it runs, by {aid}.</p>");
            }
            markup += &html::facts([(
                "In states",
                html::list(states.into_iter().map(html::state), "state"),
            )]);
        }
        markup.extend(self.conflicts.iter().enumerate().map(card));
        (!markup.is_empty()).then_some(markup)
    }

    /// A link to each conflict that `applies`.
    fn conflict_links(&self, applies: impl Fn(&Explanation) -> bool) -> String {
        let numbers = (1..).zip(self.conflicts).filter(|(_, conflict)| applies(conflict));
        numbers
            .map(|(number, _)| {
                format!("<a class=\"bad\" href=\"#c{number}\">conflict {number}</a> ")
            })
            .collect()
    }

    fn tables(&self) -> String {
        format!(
            "<h3>ACTION and GOTO</h3>{}<h3>Predictive table</h3>{}",
            states::table(self),
            sets::predictive_table(self)
        )
    }
}

fn preformatted(message: &Message) -> String {
    format!("<pre>{}</pre>", message.plain().lines().map(xml).collect::<Vec<_>>().join("\n"))
}
