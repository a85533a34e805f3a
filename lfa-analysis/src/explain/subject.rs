//! What the report needs to know of a grammar, whichever notation it is in.

use lfa_theory::grammar::{Grammar, Precedence, ProductionId, RuleId, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashSet};
use lfa_theory::ll::ConflictKind;
use lfa_theory::lr::{Conflict, Item, Source, StateId, Table};

use super::edits::{Edit, Fix};
use super::rerun::Rerun;
use super::ties::Tie;
use crate::ll;

/// How a grammar is written, and so which fixes it can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A `grammar!` call.
    Macro,
    /// A yacc file: it has precedence, and no greedy rules.
    Yacc,
    /// Productions and nothing else.
    Textbook,
}

/// The outcome of an analysis.
#[derive(Clone, Copy)]
pub struct Conflicts<'a> {
    /// For an LL engine, the LR(1) table.
    pub table: &'a Table,
    /// `None` for an LR engine.
    pub top_down: Option<&'a [ll::Conflict]>,
    /// The conflicts of the table that `#[lookahead]` covers, in order. They are no errors.
    pub covered: &'a [Conflict],
    /// The ambiguities that were found in those, which are errors after all.
    pub ties: &'a [Tie],
}

pub trait Subject {
    fn grammar(&self) -> &Grammar;

    fn precedence(&self) -> &Precedence;

    fn notation(&self) -> Notation;

    /// The ways to ask less of the grammar. Of each list, the first that helps is suggested.
    fn relaxations(&self) -> Vec<Vec<Fix>>;

    /// The analysis of the grammar with `edits`, or `None` if it then fails in another way.
    fn rerun(&self, edits: &[Edit]) -> Option<Rerun>;

    /// Whether the rule stands for a group or a repetition, and so has no name of its own.
    fn is_helper(&self, _: RuleId) -> bool {
        false
    }

    /// If the rule is the helper for a token and its soft keywords, that token.
    fn soft_token(&self, _: RuleId) -> Option<TerminalId> {
        None
    }

    /// A helper as it is written in the alternative `site`, if it is there in so many words.
    fn part(&self, _helper: RuleId, _site: ProductionId) -> Option<String> {
        None
    }

    /// The right-hand side as the user wrote it.
    fn spelling(&self, production: ProductionId) -> String {
        spell(self.grammar(), &self.grammar().productions()[production].body)
    }

    /// The first production that comes from the same stretch of the user's grammar.
    fn original(&self, production: ProductionId) -> ProductionId {
        production
    }

    /// The line and column, where productions aren't numbered in source order.
    fn position(&self, _: ProductionId) -> Option<(usize, usize)> {
        None
    }

    /// Whether the grammar has something of this name.
    fn is_taken(&self, name: &str) -> bool {
        self.grammar().terminal_named(name).is_some() || self.grammar().rule_named(name).is_some()
    }

    /// The terminal of the element `error`, which no input has.
    fn error_terminal(&self) -> Option<TerminalId> {
        None
    }

    /// An input that has these terminals, if a lexer can give one.
    fn text(&self, _: &[TerminalId]) -> Option<String> {
        None
    }

    /// The ways for part of one of these productions to match nothing in fewer ways: a `+` for a `*`,
    /// or no `?` on what is optional already.
    fn tightenings(&self, _: &[ProductionId]) -> Vec<Fix> {
        Vec::new()
    }
}

impl dyn Subject + '_ {
    pub fn head(&self, production: ProductionId) -> RuleId {
        self.grammar().productions()[production].head
    }

    pub fn body(&self, production: ProductionId) -> &[Symbol] {
        &self.grammar().productions()[production].body
    }

    /// Whether the production is an alternative of the user's, and not a helper's.
    pub fn is_written(&self, production: ProductionId) -> bool {
        !self.is_helper(self.head(production))
    }

    /// `production`, or for a helper's the first alternative of the user's that it is part of.
    pub fn site(&self, mut production: ProductionId) -> ProductionId {
        while let rule = self.head(production)
            && self.is_helper(rule)
            && let Some((user, _)) = (self.grammar().productions().entries())
                .find(|(_, user)| user.head != rule && user.body.contains(&rule.into()))
        {
            production = user;
        }
        production
    }
}

/// The production of an item. `S'` has none.
pub fn production_of(item: Item) -> Option<ProductionId> {
    match item.source {
        Source::Production(production) => Some(production),
        Source::Start(_) => None,
    }
}

pub fn spell(grammar: &Grammar, symbols: &[Symbol]) -> String {
    match symbols {
        [] => "ε".to_owned(),
        _ => symbols.iter().map(|&symbol| grammar.name(symbol)).gather::<Vec<_>>().join(" "),
    }
}

/// A kind of conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    TopDown(ConflictKind),
}

/// One production's part in a conflict. It is made of spellings, so that it outlasts an edit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    pub kind: Kind,
    pub terminal: String,
    pub alternative: String,
}

/// Only ever compared as sets, so their order shows in no message.
pub type Marks = HashSet<Mark>;

/// What a [`Mark`] is made from.
pub type Part = (Kind, TerminalId, ProductionId);

pub fn marks(
    grammar: &Grammar,
    parts: Vec<Part>,
    spelling: &dyn Fn(ProductionId) -> String,
) -> Marks {
    let mut seen = HashSet::new();
    let mut marks = Marks::new();
    for part @ (kind, terminal, production) in parts {
        if seen.insert(part) {
            let head = grammar.name(grammar.productions()[production].head);
            let alternative = format!("{head}: {}", spelling(production));
            marks.insert(Mark { kind, terminal: grammar.name(terminal).to_owned(), alternative });
        }
    }
    marks
}

impl<'a> Conflicts<'a> {
    /// Those of a grammar with no `#[lookahead]`.
    pub fn new(table: &'a Table, top_down: Option<&'a [ll::Conflict]>) -> Self {
        Self { table, top_down, covered: &[], ties: &[] }
    }

    pub fn is_covered(self, state: StateId, terminal: TerminalId) -> bool {
        self.covered.binary_search_by_key(&(state, terminal), |it| (it.state, it.terminal)).is_ok()
    }

    /// What is an error.
    pub fn parts(self) -> Vec<Part> {
        let mut parts = Vec::new();
        for tie in self.ties {
            tie.clash.add_parts(&mut parts);
        }
        for conflict in self.table.conflicts() {
            if self.is_covered(conflict.state, conflict.terminal) {
                continue;
            }
            for &reduced in &conflict.reductions {
                if conflict.shift {
                    parts.push((Kind::ShiftReduce, conflict.terminal, reduced));
                }
                if conflict.reductions.len() > 1 {
                    parts.push((Kind::ReduceReduce, conflict.terminal, reduced));
                }
            }
        }
        for conflict in self.top_down.unwrap_or_default() {
            parts.append(&mut top_down_parts(conflict));
        }
        parts
    }
}

pub fn top_down_parts(conflict: &ll::Conflict) -> Vec<Part> {
    let terminals = match conflict.kind {
        ConflictKind::LeftRecursion => vec![TerminalId::END],
        _ => conflict.terminals.iter().gather(),
    };
    let mut parts = Vec::new();
    for terminal in terminals {
        for &production in &conflict.productions {
            parts.push((Kind::TopDown(conflict.kind), terminal, production));
        }
    }
    parts
}
