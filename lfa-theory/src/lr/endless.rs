//! Finds where a table would reduce for ever.
//!
//! That takes a rule that derives itself, or one that is left-recursive behind rules that derive ε.
//! Both always cause conflicts, but precedence, greed or yacc's default can settle them the wrong way.

use super::{Action, Conflict, StateId, Table};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, leading, left_corners};
use crate::graph::cycles;
use crate::light::Gather;
use crate::{IdSet, IdVec, components};

/// A loop of reductions that reads nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EndlessReduction {
    /// The look-ahead.
    pub terminal: TerminalId,
    /// A production that is reduced again and again.
    pub production: ProductionId,
}

impl Table {
    /// A loop of reductions, if the table has one. A parser that fills the empty cells of a row
    /// with a reduction names it through `default`.
    pub fn endless_reduction(
        &self,
        grammar: &Grammar,
        default: impl Fn(StateId) -> Option<ProductionId>,
    ) -> Option<EndlessReduction> {
        self.endless_reduction_besides(grammar, &default, &[])
    }

    /// Whether some rule derives itself.
    #[doc(hidden)]
    pub fn has_cyclic_rule(&self, grammar: &Grammar) -> bool {
        is_cyclic(grammar, &self.items.nullable)
    }

    /// A loop of reductions that goes through none of the cells of `choices`.
    #[doc(hidden)]
    pub fn endless_reduction_besides(
        &self,
        grammar: &Grammar,
        default: &dyn Fn(StateId) -> Option<ProductionId>,
        choices: &[Conflict],
    ) -> Option<EndlessReduction> {
        let nullable = &self.items.nullable;
        if !has_hidden_left_recursion(grammar, nullable) && !is_cyclic(grammar, nullable) {
            return None;
        }
        grammar.terminals().find_map(|terminal| {
            let reduced = |state| match self.action(state, terminal) {
                Some(Action::Reduce(production)) => Some(production),
                Some(_) => None,
                None => default(state),
            };
            let mut reduced: IdVec<_, _> = self.states().map(reduced).gather();
            for choice in choices.iter().filter(|choice| choice.terminal == terminal) {
                reduced[choice.state] = None;
            }
            let mut fates: IdVec<_, Option<_>> = IdVec::of_defaults(self.states().len());
            let production = self.states().find_map(|base| {
                let mut tops = self.gotos(base).iter();
                tops.find_map(|&(_, top)| self.run(grammar, &reduced, &mut fates, base, top))
            })?;
            Some(EndlessReduction { terminal, production })
        })
    }

    /// Reduces from the stack `base top` until `base` is popped or something else is to be done.
    /// Returns a production of the loop if neither happens.
    fn run(
        &self,
        grammar: &Grammar,
        reduced: &IdVec<StateId, Option<ProductionId>>,
        fates: &mut IdVec<StateId, Option<Fate>>,
        base: StateId,
        mut top: StateId,
    ) -> Option<ProductionId> {
        // Each state of the stack, with the states that have stood right on it.
        let mut stack = vec![(base, IdSet::new())];
        loop {
            let is_open = stack[1..].iter().any(|(state, _)| *state == top);
            let (_, stood) = stack.last_mut()?;
            if !stood.insert(top) || is_open {
                return reduced[top];
            }
            stack.push((top, IdSet::new()));
            let mut fate = fates[top].unwrap_or_else(|| match reduced[top] {
                Some(id) => {
                    let production = &grammar.productions()[id];
                    Fate::Pops(production.body.len(), production.head)
                }
                None => Fate::Stops,
            });
            top = loop {
                if let Fate::Pops(0, rule) = fate {
                    break self.goto(stack.last()?.0, rule)?;
                }
                let (state, _) = stack.pop().filter(|_| !stack.is_empty())?;
                fates[state] = Some(fate);
                if let Fate::Pops(count, _) = &mut fate {
                    *count -= 1;
                }
            };
        }
    }
}

/// What comes of a state being on top of the stack, whatever is under it.
#[derive(Clone, Copy)]
enum Fate {
    Stops,
    /// This many states are popped, itself included, for a reduction to the rule.
    Pops(usize, RuleId),
}

/// Whether some rule is left-recursive behind rules that derive ε.
fn has_hidden_left_recursion(grammar: &Grammar, nullable: &IdSet<RuleId>) -> bool {
    let mut cycle_of: IdVec<RuleId, _> = grammar.rules().map(|_| 0).gather();
    for (index, cycle) in components(&left_corners(grammar, nullable)).iter().enumerate() {
        for &rule in cycle.iter() {
            cycle_of[rule] = index;
        }
    }
    grammar.productions().iter().any(|production| {
        let closes_cycle = |symbol: &Symbol| {
            matches!(symbol, Symbol::Rule(rule) if cycle_of[*rule] == cycle_of[production.head])
        };
        leading(&production.body, nullable).iter().skip(1).any(closes_cycle)
    })
}

fn is_cyclic(grammar: &Grammar, nullable: &IdSet<RuleId>) -> bool {
    let vanishes = |s: &Symbol| matches!(s, Symbol::Rule(rule) if nullable.contains(*rule));
    let mut is_all_of: IdVec<RuleId, Vec<_>> = IdVec::of_defaults(grammar.rules().len());
    for production in grammar.productions().iter() {
        for (at, &symbol) in leading(&production.body, nullable).iter().enumerate() {
            let Symbol::Rule(rule) = symbol else { continue };
            let is_whole = production.body[at + 1..].iter().all(vanishes);
            if is_whole && rule == production.head {
                return true;
            }
            if is_whole {
                is_all_of[production.head].push(rule);
            }
        }
    }
    !cycles(&is_all_of).is_empty()
}
