//! The changes to a grammar that a fix is made of.

use lfa_theory::grammar::{Associativity, ProductionId, RuleId, TerminalId};
use lfa_theory::lr::Method;

/// Identifiers are those of the grammar that has the conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    Method(Method),
    DropStrict,
    /// A precedence line. New lines for one slot keep their order.
    Line(Slot, Associativity, Vec<Member>),
    /// The production takes its level from this name of a new line.
    Prec(ProductionId, String),
    /// The line of this rank, which has no associativity, becomes `left`.
    Associate(usize),
    Greedy(RuleId, Vec<TerminalId>),
    /// The `*` that begins and ends at these lines and columns becomes `+`.
    Plus([(usize, usize); 2]),
    /// The `?` that begins and ends at these lines and columns is left out.
    Require([(usize, usize); 2]),
    /// The rule's alternatives stand wherever it is used.
    Inline(RuleId),
    /// `#[lookahead]` on a rule, or on the header.
    Lookahead(Option<RuleId>),
    Prefer(ProductionId),
    /// The alternative's `x+ %% s` becomes `x+ % s`, and a copy with `#[prefer]` has `x+ % s s`.
    PreferTrailing(ProductionId),
}

/// Where a new precedence line goes among those that are there, which are known by their ranks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    First,
    /// Its members join this line.
    In(usize),
    After(usize),
    Last,
}

/// What a precedence line lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Member {
    Terminal(TerminalId),
    Name(String),
}

/// Some edits, and the words that ask for them.
#[derive(Clone, Debug)]
pub struct Fix {
    pub edits: Vec<Edit>,
    pub help: String,
    /// Input of the grammar that the parser refuses once the edits are made, in words.
    pub lost: Option<String>,
    /// How some examples are grouped once the edits are made, where that is a guess.
    pub guesses: Vec<String>,
}

impl Fix {
    pub fn new(edit: Edit, help: impl Into<String>) -> Self {
        Self::of_all(vec![edit], help.into())
    }

    pub fn of_all(edits: Vec<Edit>, help: String) -> Self {
        Self { edits, help, lost: None, guesses: Vec::new() }
    }

    /// Whether it changes how an alternative is spelled, and so what it matches.
    pub fn respells(&self) -> bool {
        self.edits.iter().any(|edit| matches!(edit, Edit::Plus(_) | Edit::Require(_)))
    }

    /// Whether it leaves the conflict to be settled at run time.
    pub fn reads_ahead(&self) -> bool {
        let reads_ahead = |edit: &Edit| {
            matches!(edit, Edit::Lookahead(_) | Edit::Prefer(_) | Edit::PreferTrailing(_))
        };
        self.edits.iter().any(reads_ahead)
    }

    pub fn and(&self, other: &Self) -> Self {
        let help = format!("{}\nand {}", self.help, other.help);
        Self::of_all([&self.edits[..], &other.edits].concat(), help)
    }
}
