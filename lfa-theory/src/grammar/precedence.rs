//! The declarations that settle conflicts: yacc's precedence levels, and greedy rules.

use std::collections::{BTreeMap, BTreeSet};

use super::{ProductionId, RuleId, TerminalId};

/// What happens between a production and a terminal of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Associativity {
    /// The production is reduced.
    Left,
    /// The terminal is shifted.
    Right,
    /// The input is an error.
    NonAssociative,
    /// The conflict stays.
    Unspecified,
}

/// One line of precedence declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    /// A higher rank binds tighter.
    pub rank: usize,
    /// What settles a conflict within the level.
    pub associativity: Associativity,
}

/// Everything that a grammar's author declared to settle its conflicts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precedence {
    /// The level of each terminal that has one.
    pub terminals: BTreeMap<TerminalId, Level>,
    /// The level of each production that has one. None is inferred from a production's terminals.
    pub productions: BTreeMap<ProductionId, Level>,
    /// Where the rule could end or take the terminal, it takes it. Levels are consulted first.
    pub greedy: BTreeSet<(RuleId, TerminalId)>,
}
