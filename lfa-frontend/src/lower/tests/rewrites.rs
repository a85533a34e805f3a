//! Holds the productions that lowering and unfolding make against the grammar as it is written: each
//! short input must have the same readings, with the same values and spans.

use std::cell::Cell;

use lfa_theory::Id;
use lfa_theory::grammar::{Grammar, RuleId, Symbol};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::written::{Input, Readings, TOKENS, Written, list, written};
use super::*;
use crate::ir::{ActionId, ComputedKind, RuleKind};
use crate::unfold::turn_lists;
use crate::unfold::unfold;

const LONGEST: usize = 3;
const DEPTH: usize = 3;
const STEPS: usize = 1_500;

/// A value as text, or the members of a chain's tuple.
type Members = Vec<String>;

struct Interpreter<'a> {
    module: &'a Module,
    grammar: &'a Grammar,
    input: &'a Input<'a>,
}

impl Interpreter<'_> {
    /// `turns` bounds the left recursion of lists.
    fn rule(&self, rule: RuleId, start: usize, depth: usize, turns: usize) -> Readings<Members> {
        let kind = &self.module.rules[rule].kind;
        let depth = depth.checked_sub(usize::from(matches!(kind, RuleKind::Written { .. })));
        let turns = match kind {
            RuleKind::List | RuleKind::Fold => turns.checked_sub(1),
            _ => Some(self.input.tokens.len() - start),
        };
        let (Some(depth), Some(turns)) = (depth, turns) else { return Vec::new() };
        let mut readings = Vec::new();
        for &id in self.grammar.productions_of(rule) {
            let production = &self.module.productions[id];
            let mut so_far = vec![(start, Vec::new())];
            for (position, symbol) in production.symbols().enumerate() {
                so_far = self.input.extend(so_far, |at| {
                    let turns = if position == 0 { turns } else { self.input.tokens.len() - at };
                    let readings = self.symbol(symbol, at, depth, turns).into_iter();
                    readings.map(|(end, value)| (end, (end, value))).collect()
                });
            }
            for (end, elements) in so_far {
                readings.push((end, self.outcome(production, start, &elements)));
            }
        }
        readings
    }

    fn symbol(&self, symbol: Symbol, at: usize, depth: usize, turns: usize) -> Readings<Members> {
        let next = self.input.tokens.get(at);
        match symbol {
            _ if !self.input.step() => Vec::new(),
            Symbol::Rule(rule) => self.rule(rule, at, depth, turns),
            _ if next.is_some_and(|&next| self.grammar.name(symbol).starts_with(next)) => {
                vec![(at + 1, vec![format!("@{at}")])]
            }
            _ => Vec::new(),
        }
    }

    fn outcome(
        &self,
        production: &Production,
        start: usize,
        elements: &Readings<Members>,
    ) -> Members {
        let offset = |position: usize| position.checked_sub(1).map_or(start, |it| elements[it].0);
        let mut computed = Vec::new();
        for next in &production.computed {
            computed.push(match &next.kind {
                ComputedKind::Action(action, labels) => {
                    self.action(*action, labels.iter().map(|it| evaluate(it, elements, &computed)))
                }
                _ => format!("{}..{}", offset(next.elements.start), offset(next.elements.end)),
            });
        }
        let value = |value| evaluate(value, elements, &computed);
        match &production.outcome {
            Outcome::Default(Value::Tuple(members)) => members.iter().map(value).collect(),
            Outcome::Default(default) => vec![value(default)],
            Outcome::Action(action) => {
                vec![self.action(*action, production.bindings.iter().map(|it| value(&it.value)))]
            }
        }
    }

    fn action(&self, action: ActionId, labels: impl Iterator<Item = String>) -> String {
        let body = body_text(&self.module.actions[action].body);
        format!("{}({})", &body[1..5], Vec::from_iter(labels).join(" "))
    }
}

fn evaluate(value: &Value, elements: &Readings<Members>, computed: &[String]) -> String {
    let inner = |value| evaluate(value, elements, computed);
    match value {
        Value::Element(position) => elements[*position].1[0].clone(),
        Value::Member { position, index } => elements[*position].1[*index].clone(),
        Value::Computed(index) => computed[*index].clone(),
        Value::Some(present) => format!("Some{}", inner(present)),
        Value::EmptyList => list(&[]),
        Value::Append { list: earlier, item } => {
            inner(earlier).strip_suffix('|').unwrap().to_owned() + &list(&[inner(item)])
        }
        Value::Reversed(items) => {
            inner(items).split_inclusive(';').rev().skip(1).collect::<String>() + "|"
        }
        Value::Unit | Value::None => value_text(value),
        Value::Tuple(_) => unreachable!("only a chain has a tuple"),
    }
}

fn all_inputs() -> Vec<Vec<char>> {
    let mut inputs = vec![Vec::new()];
    for index in 0.. {
        let shorter: Vec<_> = inputs[index].clone();
        if shorter.len() == LONGEST {
            break;
        }
        inputs.extend(TOKENS.map(|token| [&shorter[..], &[token]].concat()));
    }
    inputs
}

/// The values of the readings of all of `tokens`, or `None` if there are too many ways to try.
fn whole(tokens: &[char], steps: usize, read: impl Fn(&Input) -> Readings) -> Option<Vec<String>> {
    let input = Input { tokens, steps: Cell::new(steps) };
    let mut values =
        Vec::from_iter(read(&input).into_iter().filter(|it| it.0 == tokens.len()).map(|it| it.1));
    values.sort();
    input.step().then_some(values)
}

/// Checks one grammar, and gives the number of readings that were compared.
fn check(written: &Written, choices: [u64; 3]) -> Result<usize, TestCaseError> {
    let source = written.source();
    let mut expected = Vec::new();
    for tokens in all_inputs() {
        let Some(values) = whole(&tokens, STEPS, |input| written.readings(input, DEPTH)) else {
            break;
        };
        expected.push((tokens, values));
    }
    let (module, diagnostics) = run(source.parse().expect("Rust tokens"));
    let Some(mut module) = module else {
        let error = &diagnostics.sorted()[0].message;
        let is_about_entry = error.starts_with("`r0` derives nothing");
        prop_assert!(
            error.contains("derives nothing") || error.contains("too far"),
            "{error}\n{source}"
        );
        prop_assert!(!is_about_entry || expected.iter().all(|it| it.1.is_empty()), "{source}");
        return Ok(0);
    };
    let mut compared = 0;
    for round in 0..2 {
        let grammar = module.grammar();
        for (tokens, expected) in &expected {
            let found = whole(tokens, 5 * STEPS, |input| {
                let interpreter = Interpreter { module: &module, grammar: &grammar, input };
                let readings = interpreter.rule(module.entries[0], 0, DEPTH, 0).into_iter();
                readings.map(|(end, mut value)| (end, value.remove(0))).collect()
            });
            let Some(found) = found else { break };
            prop_assert_eq!(&found, expected, "{:?} in\n{}", tokens, source);
            compared += found.len();
        }
        if round == 0 {
            module = rewritten(module, choices);
        }
    }
    Ok(compared)
}

/// `module` after the rewrites that some random conflicts call for.
fn rewritten(mut module: Module, [first, second, third]: [u64; 3]) -> Module {
    let conflicted = |module: &Module, choice: u64| {
        module.productions.ids().filter(|id| choice >> (id.index() % 64) & 1 == 1).collect()
    };
    module =
        unfold(&module, &module.grammar(), &conflicted(&module, first | second)).unwrap_or(module);
    module = turn_lists(&module, &conflicted(&module, second)).unwrap_or(module);
    unfold(&module, &module.grammar(), &conflicted(&module, third & first)).unwrap_or(module)
}

#[test]
fn lowered_and_unfolded_rules_mean_what_the_written_ones_do() {
    let compared = Cell::new(0);
    let outcome =
        TestRunner::new(seeded(120)).run(&(written(), any::<[u64; 3]>()), |(written, choices)| {
            compared.set(compared.get() + check(&written, choices)?);
            Ok(())
        });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    assert!(compared.get() > 2_000, "only {} readings were compared", compared.get());
}
