//! Conflicts, in words and as JSON.

use std::rc::Rc;

use lfa_analysis::explain::{self, Notation};
use lfa_core::grammar::{ProductionId, TerminalId};
use lfa_core::lr::StateId;
use lfa_core::{Id, ll};
use serde_json::{Value, json};

use super::{Analysis, Tables};
use crate::failure::Result;
use crate::operand::{Kind, Operand, rust};
use crate::output::{Message, Outline, Source};
use crate::read::WrittenGrammar;
use crate::{progress, view};

/// How many conflicts are explained unless more are asked for.
pub const EXPLAINED: usize = 20;

const RIVAL: &str = "this is the alternative that it competes with";

pub struct Explained {
    pub conflicts: Vec<Explanation>,
    /// What else refuses the grammar, and a word on the conflicts that are left out.
    pub others: Vec<Message>,
}

impl Explained {
    pub fn messages(&self) -> impl Iterator<Item = Message> {
        let conflicts = self.conflicts.iter().map(|conflict| &conflict.message);
        conflicts.chain(&self.others).cloned()
    }
}

/// The conflicts that have one cause.
pub struct Explanation {
    pub message: Message,
    /// The cells of the LR table that it accounts for.
    pub cells: Vec<(StateId, TerminalId)>,
    pub productions: Vec<ProductionId>,
    /// Two trees for one text, if it is an ambiguity.
    pub trees: Vec<Outline>,
}

impl Analysis {
    pub(super) fn ll_conflicts(&self) -> Vec<ll::Conflict> {
        match (&self.attempt, &self.tables) {
            (Some(attempt), _) => attempt.ll_conflicts(),
            (None, Tables::Ll(table)) => table.conflicts().to_vec(),
            (None, Tables::Lr(_)) => Vec::new(),
        }
    }

    /// The first `most` causes of conflicts, as the macro words them.
    pub fn explain(&self, operand: &Operand, most: usize) -> Result<Explained> {
        let by_the_macro = operand.inspection.as_ref().zip(self.attempt.as_deref());
        let obstacles = by_the_macro.map(|(inspection, attempt)| inspection.obstacles(attempt));
        let mut others = rust::messages(&operand.source, &obstacles.unwrap_or_default());
        let is_settled = self.aid().is_some() && self.written.declared.expected.is_none();
        if most == 0 || self.is_conflict_free() || is_settled {
            return Ok(Explained { conflicts: Vec::new(), others });
        }
        progress::stage("explaining the conflicts");
        let WrittenGrammar { grammar, precedence, .. } = &self.written;
        let notation = if operand.kind == Kind::Yacc { Notation::Yacc } else { Notation::Textbook };
        let all = match (by_the_macro, self.lr_table()) {
            (Some((inspection, attempt)), _) => inspection.explain(attempt, most),
            (None, Some(table)) => explain::describe_lr(grammar, precedence, table, notation, most),
            (None, None) => explain::describe_ll(grammar, precedence, notation, most)?,
        };
        if let Some(left @ 1..) = all.len().checked_sub(most) {
            let left = view::counted(left, "more cause");
            let text = format!("{left} of conflicts\nhelp: --explain {} explains all", all.len());
            others.push(Message::warning(text));
        }
        let conflicts = all.into_iter().take(most).map(|it| self.placed(&operand.source, it));
        Ok(Explained { conflicts: conflicts.collect(), others })
    }

    fn placed(&self, source: &Rc<Source>, explanation: explain::Explanation) -> Explanation {
        let explain::Explanation { code, message, helps, productions, rival, cells, trees, .. } =
            explanation;
        let place = |id: &ProductionId| self.written.places.get(id).cloned();
        let main = productions.first().and_then(place).map(|span| (span, String::new()));
        let rival = rival.as_ref().and_then(place).map(|span| (span, RIVAL.to_owned()));
        let message = Message {
            // Conflicts that the grammar expects don't stop a build.
            is_warning: self.is_accepted,
            code: Some(code.to_string()),
            text: helps.iter().fold(message, |text, help| format!("{text}\nhelp: {help}")),
            source: Some(Rc::clone(source)),
            marks: main.into_iter().chain(rival).collect(),
        };
        let name = |symbol| self.written.grammar.name(symbol).to_owned();
        let trees = trees.iter().flatten().map(|tree| view::outline(&self.written, tree, name));
        Explanation { message, cells, productions, trees: trees.collect() }
    }

    pub fn conflicts_json(&self) -> Value {
        let grammar = &self.written.grammar;
        let shown = |productions: &[ProductionId]| -> Value {
            productions.iter().map(|&id| view::production(grammar, id)).collect()
        };
        let Some(table) = self.lr_table() else {
            let conflict = |conflict: &ll::Conflict| {
                json!({
                    "kind": conflict.kind.to_string(),
                    "rule": grammar.name(conflict.rule),
                    "terminals": view::terminals(grammar, &conflict.terminals),
                    "productions": shown(&conflict.productions),
                })
            };
            return self.ll_conflicts().iter().map(conflict).collect();
        };
        let conflict = |conflict: &lfa_core::lr::Conflict| {
            json!({
                "kind": kind(conflict),
                "state": conflict.state.index(),
                "terminal": grammar.name(conflict.terminal),
                "productions": shown(&conflict.reductions),
            })
        };
        table.conflicts().iter().map(conflict).collect()
    }
}

fn kind(conflict: &lfa_core::lr::Conflict) -> &'static str {
    if conflict.shift { "shift/reduce" } else { "reduce/reduce" }
}
