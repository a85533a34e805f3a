//! A grammar while it is being rewritten: the form that every transformation works on.
//!
//! A draft has one start rule, and no two of its symbols share a name.

use std::collections::HashSet;

use super::{Grammar, RuleId, Symbol, TerminalId};
use crate::util::Names;
use crate::{Id, IdSet, IdVec};

/// A grammar after a transformation, and the way there.
///
/// Symbols keep their names, not their identifiers. A terminal that no production uses is left
/// out, and so is a rule that has no productions, with the productions that use it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// A grammar of the same language.
    pub grammar: Grammar,
    /// What was done, in order.
    pub steps: Vec<Step>,
}

/// One step of a transformation, as it would be written on a blackboard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What was found or done.
    pub note: String,
    /// The rules that the step changed, as they are after it: `E' → + T E' | ε`.
    pub rules: Vec<String>,
}

pub(crate) type Body = Vec<Symbol>;

id_type! {
    /// A name, of a terminal or a rule.
    NameId
}

pub(crate) struct Draft {
    pub start: RuleId,
    pub bodies: IdVec<RuleId, Vec<Body>>,
    names: Names<NameId>,
    /// The symbol that has each name.
    symbols: IdVec<NameId, Symbol>,
    terminal_names: IdVec<TerminalId, NameId>,
    rule_names: IdVec<RuleId, NameId>,
    /// The rule beside which each rule is listed.
    families: IdVec<RuleId, RuleId>,
    steps: Vec<Step>,
}

impl Draft {
    /// A draft with these terminals. Its first rule will be the start rule.
    pub fn with_terminals<'a>(terminals: impl IntoIterator<Item = &'a str>) -> Self {
        let mut draft = Self {
            start: RuleId::new(0),
            bodies: IdVec::new(),
            names: Names::new(),
            symbols: IdVec::new(),
            // The end marker is in no production, so its entry is never read.
            terminal_names: vec![NameId::new(0)].into(),
            rule_names: IdVec::new(),
            families: IdVec::new(),
            steps: Vec::new(),
        };
        for name in terminals {
            if draft.names.get(name).is_none() {
                let terminal = draft.terminal_names.push(draft.names.intern(name));
                draft.symbols.push(terminal.into());
            }
        }
        draft
    }

    /// A copy of `grammar`, in which rules keep their identifiers.
    pub fn new(grammar: &Grammar) -> Self {
        let mut draft = Self::with_terminals(grammar.alphabet());
        draft.start = draft.import(grammar);
        draft
    }

    /// Copies in the rules of `grammar`, whose terminals the draft has, and returns one rule that
    /// derives its language.
    pub fn import(&mut self, grammar: &Grammar) -> RuleId {
        let rules: IdVec<RuleId, _> =
            grammar.rules().map(|rule| self.add_rule(grammar.name(rule))).collect();
        for production in grammar.productions().iter() {
            let body = production.body.iter().map(|&symbol| match symbol {
                Symbol::Terminal(_) => self.terminal(grammar.name(symbol)),
                Symbol::Rule(rule) => rules[rule].into(),
            });
            let body = body.collect();
            self.bodies[rules[production.head]].push(body);
        }
        if let [start] = *grammar.starts() {
            return rules[start];
        }
        let start = self.add_rule("S");
        self.bodies[start] = grammar.starts().iter().map(|&old| vec![rules[old].into()]).collect();
        start
    }

    /// One of the terminals that the draft was made with.
    pub fn terminal(&self, name: &str) -> Symbol {
        self.symbols[self.names.get(name).expect("the draft was made with this terminal")]
    }

    /// Adds a rule with no productions, named `name` or nearly so.
    pub fn add_rule(&mut self, name: &str) -> RuleId {
        let rule = self.rule_names.push(self.names.fresh(name));
        self.symbols.push(rule.into());
        self.families.push(rule);
        self.bodies.push(Vec::new())
    }

    /// Adds a rule that is listed beside `parent`, and named after it.
    pub fn add_helper(&mut self, parent: RuleId) -> RuleId {
        let family = self.families[parent];
        let stem = self.name(family).to_owned();
        let helper = self.add_rule(&stem);
        self.families[helper] = family;
        helper
    }

    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        &self.names[match symbol.into() {
            Symbol::Terminal(terminal) => self.terminal_names[terminal],
            Symbol::Rule(rule) => self.rule_names[rule],
        }]
    }

    /// `A, B, C`.
    pub fn list<S: Into<Symbol>>(&self, symbols: impl IntoIterator<Item = S>) -> String {
        symbols.into_iter().map(|symbol| self.name(symbol)).collect::<Vec<_>>().join(", ")
    }

    /// Gives `rule` these productions, each once.
    pub fn set(&mut self, rule: RuleId, mut bodies: Vec<Body>) {
        let mut seen = HashSet::new();
        bodies.retain(|body| seen.insert(body.clone()));
        self.bodies[rule] = bodies;
    }

    /// Records a step that changed `rules`.
    pub fn note(&mut self, note: String, rules: &[RuleId]) {
        let text = |&rule: &RuleId| {
            let bodies = self.bodies[rule].iter().map(Vec::as_slice);
            super::text::rule_text(rule, bodies, |symbol| self.name(symbol))
        };
        self.steps.push(Step { note, rules: rules.iter().map(text).collect() });
    }

    /// The draft as it stands, with the same identifiers, for analysis.
    pub fn snapshot(&self) -> Grammar {
        let mut grammar = Grammar::new();
        self.terminal_names.ids().skip(1).for_each(|id| _ = grammar.add_terminal(self.name(id)));
        for (rule, bodies) in self.bodies.entries() {
            grammar.add_rule(self.name(rule));
            bodies.iter().for_each(|body| _ = grammar.add_production(rule, body.clone()));
        }
        grammar.add_start(self.start);
        grammar
    }

    /// Removes each production that uses a rule with no productions, until there is none.
    pub fn prune(&mut self) {
        let mut users: IdVec<RuleId, _> = self.bodies.iter().map(|_| Vec::new()).collect();
        for (head, bodies) in self.bodies.entries() {
            for (position, body) in bodies.iter().enumerate() {
                rules_in(body).for_each(|rule| users[rule].push((head, position)));
            }
        }
        let mut left: IdVec<RuleId, _> = self.bodies.iter().map(Vec::len).collect();
        let mut empty: Vec<_> = left.ids().filter(|&rule| left[rule] == 0).collect();
        let mut removed = HashSet::new();
        while let Some(rule) = empty.pop() {
            for &(head, _) in users[rule].iter().filter(|&&user| removed.insert(user)) {
                left[head] -= 1;
                if left[head] == 0 {
                    empty.push(head);
                }
            }
        }
        for rule in self.bodies.ids() {
            self.bodies[rule].retain(|body| rules_in(body).all(|used| left[used] > 0));
        }
    }

    /// The finished grammar: the start rule first, and each helper after its parent.
    pub fn finish(mut self) -> Rewritten {
        self.prune();
        let is_kept = |&rule: &RuleId| rule == self.start || !self.bodies[rule].is_empty();
        let mut order: Vec<_> = self.bodies.ids().filter(is_kept).collect();
        order.sort_by_key(|&rule| (rule != self.start, self.families[rule]));
        let terminals = self.bodies.iter().flatten().flatten().filter_map(|symbol| match symbol {
            Symbol::Terminal(terminal) => Some(*terminal),
            Symbol::Rule(_) => None,
        });
        let mut grammar = Grammar::new();
        let mut new_terminals: IdVec<_, _> = self.terminal_names.ids().collect();
        for terminal in terminals.collect::<IdSet<_>>().iter() {
            new_terminals[terminal] = grammar.add_terminal(self.name(terminal));
        }
        let mut new_rules: IdVec<_, _> = self.bodies.ids().collect();
        order.iter().for_each(|&rule| new_rules[rule] = grammar.add_rule(self.name(rule)));
        let renumber = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => Symbol::Terminal(new_terminals[terminal]),
            Symbol::Rule(rule) => Symbol::Rule(new_rules[rule]),
        };
        for &rule in &order {
            for body in &self.bodies[rule] {
                grammar.add_production(new_rules[rule], body.iter().map(renumber).collect());
            }
        }
        grammar.add_start(new_rules[self.start]);
        Rewritten { grammar, steps: self.steps }
    }
}

/// The nonterminals of a body, in order.
pub(crate) fn rules_in(body: &[Symbol]) -> impl Iterator<Item = RuleId> {
    body.iter().filter_map(|symbol| match symbol {
        Symbol::Rule(rule) => Some(*rule),
        Symbol::Terminal(_) => None,
    })
}

impl Grammar {
    /// The names of the terminals, without the end marker.
    pub fn alphabet(&self) -> impl Iterator<Item = &str> {
        self.terminals().skip(1).map(|terminal| self.name(terminal))
    }

    /// The bodies of the productions of `rule`.
    pub(crate) fn bodies(&self, rule: RuleId) -> impl Iterator<Item = &[Symbol]> {
        self.productions_of(rule).iter().map(|&id| self.productions()[id].body.as_slice())
    }
}
