//! What an engine makes of a grammar.
//!
//! A `grammar!` goes through the macro's own analysis, which unfolds helpers and rewrites for the
//! top-down engines. Yacc and textbook grammars are analysed as they are written.

mod classes;
mod conflicts;
mod engine;
mod lookaheads;

use std::rc::Rc;

use lfa_analysis::pack::Options;
use lfa_codegen::inspect::Attempt;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::ProductionId;
use lfa_core::lr::ConflictCounts;
use lfa_core::{Id, ll, lr};
use serde_json::{Value, json};

pub use classes::{Class, Classes};
pub use conflicts::{EXPLAINED, Explained, Explanation};
pub use engine::Engine;
pub use lookaheads::Lookaheads;

use crate::failure::{Failure, Result};
use crate::operand::{Kind, Operand, Reader, rust};
use crate::output::{self, Message};
use crate::progress;
use crate::read::WrittenGrammar;
use crate::view::counted;

pub struct Analysis {
    pub engine: Engine,
    /// The grammar that the tables are of.
    pub written: WrittenGrammar,
    pub tables: Tables,
    /// Whether the engine takes the grammar: it has no conflicts, or as many as it expects.
    pub is_accepted: bool,
    /// What the macro makes of a `grammar!` with this engine, if it has the engine.
    attempt: Option<Rc<Attempt>>,
    /// Where `written` comes from: `attempt`, or else that with `lr1`.
    lowered: Option<Rc<Attempt>>,
}

pub enum Tables {
    Ll(ll::Table),
    Lr(Box<lr::Table>),
}

impl Analysis {
    pub fn new(operand: &Operand, engine: Engine, reader: &Reader) -> Result<Self> {
        if engine == Engine::Earley {
            return Err(Failure::new(
                "earley has no tables and no conflicts: it is for `lfa parse`",
            ));
        }
        reader.check_width(&operand.written()?.grammar)?;
        progress::stage(format!("building the {} table", engine.class()));
        // The engines that the macro doesn't have get the grammar as `lr1` unfolds it.
        let lowered =
            operand.inspection.as_ref().map(|it| Rc::new(it.attempt(&engine.to_string())));
        let attempt =
            lowered.clone().filter(|_| !matches!(engine, Engine::Lr0 | Engine::Canonical));
        let written = match &lowered {
            Some(lowered) => rust::written(lowered.written()),
            None => {
                let written = operand.written()?;
                let less = written.without_augmentation().filter(|_| !engine.is_top_down());
                less.unwrap_or_else(|| written.clone())
            }
        };
        let kept = attempt.as_deref().and_then(Attempt::table);
        let tables = match kept.filter(|table| table.method() == engine.method()) {
            _ if engine.is_top_down() => Tables::Ll(ll::Table::build(&written.grammar)),
            Some(table) => Tables::Lr(Box::new(table.clone())),
            None => Tables::Lr(Box::new(lr_table(&written, engine, reader)?)),
        };
        let is_accepted = match (&attempt, &tables) {
            (Some(attempt), _) => attempt.is_accepted(),
            (None, Tables::Ll(table)) => table.conflicts().is_empty(),
            (None, Tables::Lr(table)) => {
                table.conflict_counts() == written.declared.expected.unwrap_or_default()
            }
        };
        Ok(Self { engine, written, tables, is_accepted, attempt, lowered })
    }

    /// Says that the states have a start rule of their own, if the grammar's `S → E` looks like one.
    pub fn warn_of_second_start(&self, operand: &Operand) {
        let is_plain = operand.kind == Kind::Textbook && self.lr_table().is_some();
        let Ok(written) = operand.written() else { return };
        if is_plain && written.inner_start().is_some() && written.without_augmentation().is_none() {
            let first = crate::view::production(&written.grammar, ProductionId::new(0));
            output::tell(&Message::warning(format!(
                "{first} is read as an ordinary rule, so a new start rule is added\n\
                 help: write `{first} $` if the grammar is augmented already"
            )));
        }
    }

    /// The attributes of a `grammar!`, for the productions that the tables are of.
    pub fn attributes(&self) -> Option<AttributeGrammar> {
        self.lowered.as_deref().map(Attempt::attributes)
    }

    /// How the macro packs the table of a `grammar!`.
    pub fn pack_options(&self, operand: &Operand, repairs: bool) -> Option<Options> {
        let mut options =
            operand.inspection.as_ref()?.pack_options(self.lowered.as_deref()?, repairs)?;
        options.choices.retain(|_| self.attempt.is_some());
        Some(options)
    }

    /// Where the engine takes the grammar only by reading ahead.
    pub fn lookaheads(&self) -> Lookaheads {
        self.attempt.as_deref().map(Lookaheads::new).unwrap_or_default()
    }

    /// What settles conflicts while the parser runs: look-ahead, guards or both.
    pub fn aid(&self) -> Option<&'static str> {
        self.attempt.as_deref()?.aid()
    }

    pub fn lr_table(&self) -> Option<&lr::Table> {
        match &self.tables {
            Tables::Lr(table) => Some(table),
            Tables::Ll(_) => None,
        }
    }

    /// The LR table that a parser runs on, whatever the engine.
    pub fn parsing_table(&self, reader: &Reader) -> Result<lr::Table> {
        let kept = self.attempt.as_deref().and_then(Attempt::table);
        match kept.or(self.lr_table()) {
            Some(table) => Ok(table.clone()),
            None => lr_table(&self.written, self.engine, reader),
        }
    }

    /// Whether the grammar is in the engine's class: expected conflicts are conflicts too.
    pub fn is_conflict_free(&self) -> bool {
        match self.lr_table() {
            Some(table) => table.conflicts().is_empty(),
            None => self.is_accepted && self.aid().is_none(),
        }
    }

    /// `LALR(1): 9 states, no conflicts`.
    pub fn summary(&self) -> String {
        format!("{}: {}", self.engine.class(), self.findings())
    }

    fn findings(&self) -> String {
        let aid = self.aid().unwrap_or_default();
        match &self.tables {
            Tables::Ll(table) => match (self.is_accepted, table.conflicts().len()) {
                (true, _) if !aid.is_empty() => format!("conflicts, settled by {aid}"),
                (true, 0) => "no conflicts".to_owned(),
                (true, _) => "no conflicts once the macro has rewritten the rules".to_owned(),
                (false, _) => match self.ll_conflicts().len() {
                    0 => "the macro can't build the LR(1) table that its errors need".to_owned(),
                    conflicts => counted(conflicts, "conflict"),
                },
            },
            Tables::Lr(table) => {
                let counts = table.conflict_counts();
                // To expect no conflicts goes without saying.
                let expected = self.written.declared.expected;
                let expectation = match expected.filter(|&it| it != ConflictCounts::default()) {
                    None if !aid.is_empty() => format!(", settled by {aid}"),
                    Some(_) if !aid.is_empty() => format!(", expected or settled by {aid}"),
                    Some(expected) if expected != counts => {
                        format!(", but the grammar expects {}", counts_in_words(expected))
                    }
                    Some(_) => ", as the grammar expects".to_owned(),
                    None => String::new(),
                };
                let states = counted(table.states().len(), "state");
                format!("{states}, {}{expectation}", counts_in_words(counts))
            }
        }
    }

    pub fn counts_json(&self) -> Value {
        let mut json = json!({ "engine": self.engine.to_string(), "accepted": self.is_accepted });
        if let Some(table) = self.lr_table() {
            let ConflictCounts { shift_reduce, reduce_reduce } = table.conflict_counts();
            json["states"] = table.states().len().into();
            json["shift_reduce"] = shift_reduce.into();
            json["reduce_reduce"] = reduce_reduce.into();
        }
        json
    }
}

fn lr_table(written: &WrittenGrammar, engine: Engine, reader: &Reader) -> Result<lr::Table> {
    Ok(lr::Table::build(
        &written.grammar,
        &written.precedence,
        engine.method(),
        reader.state_limit(),
    )?)
}

/// `1 shift/reduce and 2 reduce/reduce conflicts`.
pub fn counts_in_words(counts: ConflictCounts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) => "no conflicts".to_owned(),
        (count, 0) => counted(count, "shift/reduce conflict"),
        (0, count) => counted(count, "reduce/reduce conflict"),
        (shifts, reductions) => {
            format!("{shifts} shift/reduce and {reductions} reduce/reduce conflicts")
        }
    }
}
