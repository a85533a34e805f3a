//! Copies of rules, as flags and exclusions make them. Each copy keeps its rule's name and actions.

use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{Gather, HashMap};
use lfa_theory::{Id, IdVec};

use crate::codes::{DERIVES_NOTHING, ENDLESS_EXPANSION};
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::compact;
use crate::ir::{Action, ActionId, Module, Production};

/// The most productions that copies may add to a grammar.
pub const MAX_COPIED_PRODUCTIONS: usize = 50_000;

/// A module that is being filled with copies of another's rules.
pub struct Copies<'a> {
    original: &'a Module,
    /// What the copies are for, as a message says it.
    cause: &'static str,
    module: Module,
    rule_origins: IdVec<RuleId, RuleId>,
    production_origins: IdVec<ProductionId, ProductionId>,
}

impl<'a> Copies<'a> {
    pub fn new(original: &'a Module, cause: &'static str) -> Self {
        let module = Module { rules: IdVec::new(), productions: IdVec::new(), ..original.clone() };
        Self {
            original,
            cause,
            module,
            rule_origins: IdVec::new(),
            production_origins: IdVec::new(),
        }
    }

    pub fn add_rule(&mut self, origin: RuleId) -> RuleId {
        self.rule_origins.push(origin);
        self.module.rules.push(self.original.rules[origin].clone())
    }

    pub fn actions(&mut self) -> &mut IdVec<ActionId, Action> {
        &mut self.module.actions
    }

    pub fn add_production(
        &mut self,
        origin: ProductionId,
        copy: Production,
    ) -> Result<(), Diagnostic> {
        self.check_size(self.module.productions.len(), copy.place)?;
        self.production_origins.push(origin);
        self.module.productions.push(copy);
        Ok(())
    }

    /// Fails if a grammar of this many `productions` has too many copies.
    pub fn check_size(&self, productions: usize, place: Place) -> Result<(), Diagnostic> {
        if productions <= self.original.productions.len() + MAX_COPIED_PRODUCTIONS {
            return Ok(());
        }
        let message = format!(
            "the {} expand too far: they need more than {MAX_COPIED_PRODUCTIONS} copies of alternatives",
            self.cause
        );
        let help = "a rule is copied for each combination that reaches it: use fewer at a time";
        Err(Diagnostic::error(ENDLESS_EXPANSION, place, message).with_help(help))
    }

    /// The module with these `entries`, less all that derives nothing, and with equal copies merged.
    pub fn finish(mut self, entries: Vec<RuleId>) -> Result<Module, Diagnostic> {
        let productive = self.module.grammar().productive();
        if let Some(&entry) = entries.iter().find(|&&entry| !productive.contains(entry)) {
            let rule = &self.module.rules[entry];
            let message = format!(
                "`{}` derives nothing: the {} rule out all its input",
                rule.spelling, self.cause
            );
            return Err(Diagnostic::error(DERIVES_NOTHING, rule.place, message));
        }
        let mut origins = IdVec::new();
        let productions = std::mem::take(&mut self.module.productions);
        for (production, &origin) in productions.into_iter().zip(self.production_origins.iter()) {
            if production.rules().all(|(_, rule)| productive.contains(rule)) {
                self.module.productions.push(production);
                origins.push(origin);
            }
        }
        self.production_origins = origins;
        let first_equal = self.first_equal_copies();
        let mut module = self.module;
        module.entries = entries.iter().map(|&entry| first_equal[entry]).gather();
        compact::redirect(&mut module, &first_equal);
        Ok(compact::reachable(module, |rule| self.rule_origins[rule].index()))
    }

    /// For each copy, the first that has the same productions over equal copies. Two such copies in
    /// one state of the parser would be a conflict that the user's grammar doesn't have.
    ///
    /// This is Moore's partition refinement, from a class for each original rule.
    fn first_equal_copies(&self) -> IdVec<RuleId, RuleId> {
        let mut classes = self.rule_origins.clone();
        let mut count = 0;
        loop {
            let mut signatures: IdVec<RuleId, _> = IdVec::new();
            for class in classes.iter() {
                signatures.push(vec![class.index()]);
            }
            for (id, production) in self.module.productions.entries() {
                let signature = &mut signatures[production.rule];
                signature.push(self.production_origins[id].index());
                signature.extend(production.guard.as_ref().map(|guard| guard.action.index()));
                for symbol in production.symbols() {
                    if let Symbol::Rule(rule) = symbol {
                        signature.push(classes[rule].index());
                    }
                }
            }
            let mut firsts = HashMap::new();
            for (rule, signature) in signatures.entries() {
                classes[rule] = *firsts.entry(signature).or_insert(rule);
            }
            if std::mem::replace(&mut count, firsts.len()) == firsts.len() {
                return classes;
            }
        }
    }
}
