//! A grammar together with what its file declares about it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use lfa_core::grammar::{
    Grammar, Precedence, Production, ProductionId, RuleId, Symbol, TerminalId,
};
use lfa_core::lr::{ConflictCounts, Method};
use lfa_core::{Id, IdSet};

use super::attributed::Attributed;

/// A grammar, and what its file says besides the productions.
#[derive(Clone, Default)]
pub struct WrittenGrammar {
    pub grammar: Grammar,
    pub precedence: Precedence,
    /// The bytes of the decoded text that hold each production, where they are known.
    pub places: BTreeMap<ProductionId, Range<usize>>,
    pub declared: Declared,
}

/// What a file can say of its symbols and its conflicts.
#[derive(Clone, Default)]
pub struct Declared {
    /// Where the guard of each production of a `grammar!` is, if it has one.
    pub guards: BTreeMap<ProductionId, Range<usize>>,
    /// The text of each terminal that is written as a literal.
    pub literals: BTreeMap<TerminalId, String>,
    /// Bison's second name for a token: sometimes its text, sometimes a description.
    pub aliases: BTreeMap<TerminalId, String>,
    /// The bytes of a yacc file that hold each production's action.
    pub actions: BTreeMap<ProductionId, Range<usize>>,
    /// The token that each `%prec` names.
    pub named_levels: BTreeMap<ProductionId, TerminalId>,
    /// The terminal that stands for bad input.
    pub error: Option<TerminalId>,
    /// The file's own name for the end of the input.
    pub end: Option<TerminalId>,
    /// Whether a production of the first rule ended in the end marker.
    pub has_end_marker: bool,
    /// The head of `E' → E`, once an LR construction has taken that for its own first rule.
    pub augmented: Option<RuleId>,
    pub expected: Option<ConflictCounts>,
    /// From Bison's `lr.type`.
    pub method: Option<Method>,
    /// The equations of an attribute grammar in textbook notation.
    pub attributed: Option<Rc<Attributed>>,
    /// The rules that stand for `x?`, `x*` and groups.
    pub helpers: IdSet<RuleId>,
}

impl From<Grammar> for WrittenGrammar {
    fn from(grammar: Grammar) -> Self {
        Self { grammar, ..Self::default() }
    }
}

impl WrittenGrammar {
    /// The grammar of the first start rule, with each literal named by its text, so that yacc's
    /// `'+'`, Rust's `"+"` and the textbook's `+` are one symbol.
    pub fn language(&self) -> Grammar {
        self.renamed(|_| true)
    }

    /// [`Self::language`] without the productions that only match bad input.
    pub fn sentences(&self) -> Grammar {
        self.renamed(|body| self.declared.error.is_none_or(|error| !body.contains(&error.into())))
    }

    fn renamed(&self, keep: impl Fn(&[Symbol]) -> bool) -> Grammar {
        let grammar = &self.grammar;
        let mut taken: HashSet<_> =
            grammar.terminals().skip(1).map(|id| grammar.name(id)).collect();
        let mut name = |terminal| match self.declared.literals.get(&terminal) {
            Some(text) if !text.is_empty() && taken.insert(text) => text.as_str(),
            _ => grammar.name(terminal),
        };
        let mut renamed = copy(grammar, &mut name, |rule| grammar.name(rule).to_owned(), keep);
        grammar.starts().first().inspect(|&&start| renamed.add_start(start));
        renamed
    }

    /// The `E` of a first rule that is only `S → E`, where `S` is the start and is in no body.
    pub fn inner_start(&self) -> Option<RuleId> {
        let first = RuleId::new(0);
        let (added, others) = self.grammar.productions().split_first()?;
        let [Symbol::Rule(start)] = added.body[..] else { return None };
        let mentions = |it: &Production| it.head == first || it.body.contains(&first.into());
        let is_alone = added.head == first && start != first && !others.iter().any(mentions);
        // A first rule with equations of its own is no mere augmentation.
        let is_plain = self.declared.attributed.is_none();
        (is_alone && is_plain && self.grammar.starts() == [first]).then_some(start)
    }

    /// The grammar for an LR construction, if its first rule is the one that the construction adds
    /// by itself. `S → E $` is left out. `E' → E` keeps its number, and is no longer the start.
    pub fn without_augmentation(&self) -> Option<Self> {
        let grammar = &self.grammar;
        let start = self.inner_start()?;
        if !self.declared.has_end_marker {
            let primed = grammar.name(RuleId::new(0)).strip_suffix('\'')?;
            let mut less = (primed == grammar.name(start)).then(|| self.clone())?;
            less.start_at(primed)?;
            less.declared.augmented = Some(RuleId::new(0));
            return Some(less);
        }
        let lowered = |rule: RuleId| RuleId::new(rule.index() - 1);
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => lowered(rule).into(),
            terminal => terminal,
        };
        let mut less = Self::default();
        grammar.alphabet().for_each(|name| _ = less.grammar.add_terminal(name));
        grammar.rules().skip(1).for_each(|rule| _ = less.grammar.add_rule(grammar.name(rule)));
        less.grammar.add_start(lowered(start));
        for (old, Production { head, body, .. }) in grammar.productions().entries().skip(1) {
            let new =
                less.grammar.add_production(lowered(*head), body.iter().map(symbol).collect());
            less.places.extend(self.places.get(&old).map(|place| (new, place.clone())));
        }
        Some(less)
    }

    /// The grammar with a name of its own for each rule: the copies that flags and exclusions make
    /// of `expr` are `expr#2`, `expr#3` and so on.
    pub fn with_numbered_copies(&self) -> Grammar {
        let mut counts = HashMap::new();
        let rule_name = |rule| {
            let name = self.grammar.name(rule);
            match *counts.entry(name).and_modify(|count| *count += 1).or_insert(1) {
                1 => name.to_owned(),
                count => format!("{name}#{count}"),
            }
        };
        let mut numbered = copy(&self.grammar, |id| self.grammar.name(id), rule_name, |_| true);
        self.grammar.starts().iter().for_each(|&start| numbered.add_start(start));
        numbered
    }

    /// Makes `name` the only start rule, if there is such a rule.
    pub fn start_at(&mut self, name: &str) -> Option<()> {
        let start = self.grammar.rule_named(name)?;
        let old = &self.grammar;
        self.grammar =
            copy(old, |terminal| old.name(terminal), |rule| old.name(rule).to_owned(), |_| true);
        self.grammar.add_start(start);
        Some(())
    }
}

/// The symbols of `grammar` under the same numbers, the productions to `keep`, and no start rule.
fn copy<'a>(
    grammar: &Grammar,
    mut name: impl FnMut(TerminalId) -> &'a str,
    mut rule_name: impl FnMut(RuleId) -> String,
    keep: impl Fn(&[Symbol]) -> bool,
) -> Grammar {
    let mut copy = Grammar::new();
    grammar.terminals().skip(1).for_each(|terminal| _ = copy.add_terminal(name(terminal)));
    grammar.rules().for_each(|rule| _ = copy.add_rule(rule_name(rule)));
    for production in grammar.productions().iter().filter(|production| keep(&production.body)) {
        copy.add_production(production.head, production.body.clone());
    }
    copy
}
