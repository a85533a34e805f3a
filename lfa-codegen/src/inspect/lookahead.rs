//! The choice points of a grammar with `#[lookahead]` or guards.

use lfa_analysis::guards;
use lfa_analysis::lookahead::{Peeks, automaton_of_plan};
use lfa_analysis::pack::{self, Options, States};
use lfa_theory::Id;
use lfa_theory::grammar::{RuleId, TerminalId, TerminalSet};

use super::Attempt;

/// The choice points of one rule that read equally far.
pub struct Lookahead {
    /// A rule of [`Attempt::written`].
    pub rule: RuleId,
    /// The terminals on which the parser has to read on.
    pub terminals: TerminalSet,
    /// How many tokens always tell, the first included; or `None` if it reads as far as it must.
    pub tokens: Option<usize>,
}

impl Attempt {
    /// What the runtime needs to be told of the choice points of [`Self::table`].
    pub fn choice_options(&self) -> Options {
        self.0.as_ref().map_or_else(|_| Options::default(), |parser| parser.choice_options())
    }

    /// What settles the engine's conflicts while it parses, if it takes the grammar only so.
    pub fn aid(&self) -> Option<&'static str> {
        let parser = self.0.as_ref().ok().filter(|parser| parser.has_choices())?;
        let guarded = parser.module.guarded();
        let settled = parser.choices.iter().filter(|it| guards::settle(it, &guarded)).count();
        Some(match settled {
            _ if guarded.is_empty() => "look-ahead",
            _ if settled == parser.choices.len() => "guards",
            0 => "look-ahead",
            _ => "guards and look-ahead",
        })
    }

    /// Where the engine reads ahead, if it takes the grammar.
    pub fn lookaheads(&self) -> Vec<Lookahead> {
        let mut found: Vec<Lookahead> = Vec::new();
        let Some(parser) = self.0.as_ref().ok().filter(|it| it.has_choices()) else { return found };
        let (grammar, table) = (&parser.grammar, &parser.table);
        let mut options = parser.choice_options();
        // A guard reads no further, and a grammar that has one runs on its LR table.
        let guarded = parser.module.guarded();
        options.guarded.clear();
        options.choices.retain(|conflict| !guards::settle(conflict, &guarded));
        let automaton = match parser.plan.as_ref().filter(|_| guarded.is_empty()) {
            Some(plan) => automaton_of_plan(grammar, plan, &options),
            None => pack::automaton(grammar, table, &States::new(grammar, table), &options),
        };
        for (choice, tokens) in automaton.choices.iter().zip(Peeks::new(&automaton).distances) {
            // Flags and exclusions make copies of a rule, which share its name.
            let is_same = |rule| grammar.name(rule) == grammar.name(choice.rule);
            let known = found.iter().position(|it| is_same(it.rule) && it.tokens == tokens);
            let index = known.unwrap_or_else(|| {
                found.push(Lookahead { rule: choice.rule, terminals: TerminalSet::new(), tokens });
                found.len() - 1
            });
            found[index].terminals.insert(TerminalId::new(choice.kind));
        }
        found.sort_by_key(|it| (it.rule, it.tokens.is_none(), it.tokens));
        found
    }
}
