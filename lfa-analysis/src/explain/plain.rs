//! The report for a grammar that is only productions and precedence, as the `lfa` command reads
//! from yacc and textbook files.

use lfa_theory::LimitExceeded;
use lfa_theory::common::MAX_VARIANTS;
use lfa_theory::grammar::{
    Associativity, Grammar, Level, Precedence, ProductionId, RuleId, Symbol,
};
use lfa_theory::lr::{DEFAULT_STATE_LIMIT, Method, Table};

use super::edits::{Edit, Fix, Member, Slot};
use super::rerun::Rerun;
use super::subject::{Conflicts, Notation, Subject, marks, spell};
use super::{Explanation, describe};
use crate::ll::{self, Obstacle};

/// Explains the conflicts of `table`, in the order of their productions. Those after the first
/// `most` get only a headline.
pub fn describe_lr(
    grammar: &Grammar,
    precedence: &Precedence,
    table: &Table,
    notation: Notation,
    most: usize,
) -> Vec<Explanation> {
    let subject = Plain { grammar, precedence, notation, method: Some(table.method()) };
    describe(&subject, Conflicts::new(table, None), most)
}

/// The same for the LL(1) conflicts of the grammar as it is written.
///
/// # Errors
///
/// If the LR automaton, in which examples are looked for, has too many states.
pub fn describe_ll(
    grammar: &Grammar,
    precedence: &Precedence,
    notation: Notation,
    most: usize,
) -> Result<Vec<Explanation>, LimitExceeded> {
    let conflicts = top_down_conflicts(grammar);
    if conflicts.is_empty() {
        return Ok(Vec::new());
    }
    let table = Table::build(grammar, precedence, Method::Lr1, DEFAULT_STATE_LIMIT)?;
    let subject = Plain { grammar, precedence, notation, method: None };
    Ok(describe(&subject, Conflicts::new(&table, Some(&conflicts)), most))
}

fn top_down_conflicts(grammar: &Grammar) -> Vec<ll::Conflict> {
    let strictly = |lfa_theory::ll::Conflict { kind, rule, terminals, productions, .. }| {
        ll::Conflict { kind, rule, terminals, productions, obstacle: Obstacle::Strict }
    };
    lfa_theory::ll::Table::build(grammar).conflicts().iter().cloned().map(strictly).collect()
}

struct Plain<'a> {
    grammar: &'a Grammar,
    precedence: &'a Precedence,
    notation: Notation,
    /// `None` for LL(1).
    method: Option<Method>,
}

impl Subject for Plain<'_> {
    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn precedence(&self) -> &Precedence {
        self.precedence
    }

    fn notation(&self) -> Notation {
        self.notation
    }

    fn relaxations(&self) -> Vec<Vec<Fix>> {
        let all = [(Method::Slr, "slr"), (Method::Lalr, "lalr"), (Method::Lr1, "lr1")];
        let stronger = match self.method {
            Some(Method::Lr0) => &all[..],
            Some(Method::Slr) | None => &all[1..],
            Some(Method::Lalr) => &all[2..],
            Some(_) => &[],
        };
        let fix = |&(method, name)| {
            Fix::new(
                Edit::Method(method),
                format!("use `--engine {name}`, or #[engine({name})] in the macro"),
            )
        };
        vec![stronger.iter().map(fix).collect()]
    }

    fn rerun(&self, edits: &[Edit]) -> Option<Rerun> {
        let (mut grammar, mut precedence, mut method) =
            (self.grammar.clone(), self.precedence.clone(), self.method);
        let mut inlined = Vec::new();
        add_lines(&mut precedence, edits)?;
        for edit in edits {
            match edit {
                Edit::Method(stronger) => method = Some(*stronger),
                Edit::Inline(rule) => inlined.push(*rule),
                Edit::Line(..) | Edit::Associate(_) | Edit::Prec(..) => {}
                // The rest are spelled only in the macro.
                _ => return None,
            }
        }
        for rule in inlined {
            (grammar, precedence) = inline(&grammar, &precedence, rule)?;
        }
        for (id, production) in grammar.productions().entries() {
            let last = production.body.iter().rev().find_map(|symbol| match symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Rule(_) => None,
            });
            let is_new = |last: &&_| {
                edits.iter().any(|e| matches!(e, Edit::Inline(_)))
                    || !self.precedence.terminals.contains_key(last)
            };
            if let Some(&level) =
                last.filter(is_new).and_then(|last| precedence.terminals.get(last))
            {
                precedence.productions.entry(id).or_insert(level);
            }
        }
        let table =
            Table::build(&grammar, &precedence, method.unwrap_or(Method::Lr1), DEFAULT_STATE_LIMIT)
                .ok()?;
        let top_down = method.is_none().then(|| top_down_conflicts(&grammar));
        let parts = Conflicts::new(&table, top_down.as_deref()).parts();
        let marks = marks(&grammar, parts, &|id| spell(&grammar, &grammar.productions()[id].body));
        table.endless_reduction(&grammar, |_| None).is_none().then_some(Rerun {
            marks,
            grammar,
            table,
        })
    }
}

fn levels_mut(precedence: &mut Precedence) -> impl Iterator<Item = &mut Level> {
    precedence.terminals.values_mut().chain(precedence.productions.values_mut())
}

/// Makes the edits that concern precedence lines.
fn add_lines(precedence: &mut Precedence, edits: &[Edit]) -> Option<()> {
    // Ranks are spread out, so that every edit has one of its own after each line.
    let spread = |rank: usize| (rank + 1) * (edits.len() + 1);
    let last = levels_mut(precedence).map(|level| level.rank).max().unwrap_or(0);
    for level in levels_mut(precedence) {
        if edits.contains(&Edit::Associate(level.rank)) {
            level.associativity = Associativity::Left;
        }
        level.rank = spread(level.rank);
    }
    for (index, edit) in edits.iter().enumerate() {
        let &Edit::Line(slot, associativity, ref members) = edit else { continue };
        let after = |rank| Level { rank: rank + index + 1, associativity };
        let level = match slot {
            Slot::First => after(0),
            Slot::In(rank) => *levels_mut(precedence).find(|level| level.rank == spread(rank))?,
            Slot::After(rank) => after(spread(rank)),
            Slot::Last => after(spread(last + 1)),
        };
        for member in members {
            match member {
                Member::Terminal(terminal) => _ = precedence.terminals.insert(*terminal, level),
                Member::Name(name) => {
                    precedence.productions.extend(edits.iter().filter_map(|edit| match edit {
                        Edit::Prec(production, wanted) if wanted == name => {
                            Some((*production, level))
                        }
                        _ => None,
                    }))
                }
            }
        }
    }
    Some(())
}

/// The grammar with the productions of `rule` wherever it was used, unless that makes very many.
fn inline(
    grammar: &Grammar,
    precedence: &Precedence,
    rule: RuleId,
) -> Option<(Grammar, Precedence)> {
    let (mut inlined, mut levels) = (Grammar::new(), precedence.clone());
    grammar
        .terminals()
        .skip(1)
        .for_each(|terminal| _ = inlined.add_terminal(grammar.name(terminal)));
    grammar.rules().for_each(|rule| _ = inlined.add_rule(grammar.name(rule)));
    grammar.starts().iter().for_each(|&start| inlined.add_start(start));
    levels.productions.clear();
    let body = |&id: &ProductionId| grammar.productions()[id].body.as_slice();
    for (id, production) in grammar.productions().entries().filter(|(_, p)| p.head != rule) {
        let mut variants = vec![Vec::new()];
        for symbol in &production.body {
            let choices: Vec<_> = match *symbol == rule.into() {
                true => grammar.productions_of(rule).iter().map(body).collect(),
                false => vec![std::slice::from_ref(symbol)],
            };
            variants =
                variants.iter().flat_map(|v| choices.iter().map(|&c| [v, c].concat())).collect();
            (variants.len() <= MAX_VARIANTS).then_some(())?;
        }
        for variant in variants {
            let new = inlined.add_production(production.head, variant);
            levels.productions.extend(precedence.productions.get(&id).map(|&level| (new, level)));
        }
    }
    Some((inlined, levels))
}
