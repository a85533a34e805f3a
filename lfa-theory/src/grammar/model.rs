//! What a context-free grammar is: terminals, rules, productions and start rules.

use crate::{Id, IdVec};

id_type! {
    /// A terminal of a [`Grammar`].
    pub TerminalId
}
id_type! {
    /// A rule, or nonterminal, of a [`Grammar`].
    pub RuleId
}
id_type! {
    /// A production of a [`Grammar`].
    pub ProductionId
}

impl TerminalId {
    /// The end marker `$`: the first terminal of every grammar, and in no production.
    pub const END: Self = Self(0);
}

/// One member of a production's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(TerminalId),
    /// A nonterminal.
    Rule(RuleId),
}

/// `head → body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Production {
    /// The rule that this production belongs to.
    pub head: RuleId,
    /// What the head derives; empty for ε.
    pub body: Vec<Symbol>,
}

/// A context-free grammar. It may have several start rules, which then share one analysis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    terminal_names: IdVec<TerminalId, String>,
    rule_names: IdVec<RuleId, String>,
    productions: IdVec<ProductionId, Production>,
    productions_of: IdVec<RuleId, Vec<ProductionId>>,
    starts: Vec<RuleId>,
}

impl Grammar {
    /// A grammar with nothing but the end marker.
    pub fn new() -> Self {
        Self {
            terminal_names: vec!["$".to_owned()].into(),
            rule_names: IdVec::new(),
            productions: IdVec::new(),
            productions_of: IdVec::new(),
            starts: Vec::new(),
        }
    }

    /// Adds a terminal. Names are only for showing: two symbols may share one.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminal_names.push(name.into())
    }

    /// Adds a rule with no productions.
    pub fn add_rule(&mut self, name: impl Into<String>) -> RuleId {
        self.productions_of.push(Vec::new());
        self.rule_names.push(name.into())
    }

    /// Adds `head → body`.
    pub fn add_production(&mut self, head: RuleId, body: Vec<Symbol>) -> ProductionId {
        let production = self.productions.push(Production { head, body });
        self.productions_of[head].push(production);
        production
    }

    /// Makes `rule` a start rule, if it isn't one.
    pub fn add_start(&mut self, rule: RuleId) {
        if !self.starts.contains(&rule) {
            self.starts.push(rule);
        }
    }

    /// The start rules, in the order they were added.
    pub fn starts(&self) -> &[RuleId] {
        &self.starts
    }

    /// Every terminal, [`TerminalId::END`] first.
    pub fn terminals(
        &self,
    ) -> impl DoubleEndedIterator<Item = TerminalId> + ExactSizeIterator + use<> {
        self.terminal_names.ids()
    }

    /// Every rule.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + use<> {
        self.rule_names.ids()
    }

    /// Every production, in the order they were added.
    pub fn productions(&self) -> &IdVec<ProductionId, Production> {
        &self.productions
    }

    /// The productions whose head is `rule`.
    pub fn productions_of(&self, rule: RuleId) -> &[ProductionId] {
        &self.productions_of[rule]
    }

    /// The name of a terminal or a rule.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(terminal) => &self.terminal_names[terminal],
            Symbol::Rule(rule) => &self.rule_names[rule],
        }
    }

    /// The first terminal with this name, the end marker aside.
    pub fn terminal_named(&self, name: &str) -> Option<TerminalId> {
        self.terminals().skip(1).find(|&terminal| self.terminal_names[terminal] == name)
    }

    /// The first rule with this name.
    pub fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.rule_names.iter().position(|known| known == name).map(RuleId::new)
    }
}

impl Default for Grammar {
    fn default() -> Self {
        Self::new()
    }
}

impl From<TerminalId> for Symbol {
    fn from(terminal: TerminalId) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<RuleId> for Symbol {
    fn from(rule: RuleId) -> Self {
        Self::Rule(rule)
    }
}
