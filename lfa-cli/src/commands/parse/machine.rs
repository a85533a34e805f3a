//! Running automata.

use std::collections::BTreeSet;

use lfa_core::LimitExceeded;
use lfa_core::pushdown::Pda;
use lfa_core::regular::Automaton;

use super::input::{END_OF_INPUT, Input, Token};
use super::{Parse, Verdict};
use crate::failure::Result;
use crate::output::Table;
use crate::read::Spellings;
use crate::view::{self, spaced};

fn word(input: &Input, tokens: &[Token<&str>]) -> Vec<String> {
    tokens.iter().map(|(name, span)| name.map_or_else(|| input.text(span), From::from)).collect()
}

fn cut<'a>(
    spellings: &Spellings<&'a str>,
    input: &Input,
    limit: usize,
) -> Result<Vec<Token<&'a str>>> {
    let most = limit.max(lfa_core::DEFAULT_LIMIT);
    let count = spellings.cut(&input.source.text).take(most.saturating_add(1)).count();
    LimitExceeded::check(count, most, "steps")?;
    Ok(spellings.cut(&input.source.text).collect())
}

/// In a regular expression a space is a symbol like any other, so its input's spaces count.
pub fn finite(
    call: &Parse,
    automaton: &Automaton,
    spaces_count: bool,
    input: &Input,
    limit: usize,
) -> Result<Verdict> {
    let alphabet = automaton.alphabet();
    let mut spellings = Spellings::new(alphabet.iter().map(|name| (name, name)));
    spellings.skips_spaces = !spaces_count || alphabet.iter().any(|name| name.chars().count() > 1);
    let tokens = cut(&spellings, input, limit)?;
    let layers = automaton.trace(&word(input, &tokens), limit)?;
    let read = layers.iter().rposition(|layer| !layer.is_empty()).unwrap_or(0);
    let can_end = layers[read].iter().any(|&state| automaton.is_final(state));

    let mut verdict = Verdict::new(input);
    if read < tokens.len() || !can_end {
        let here: BTreeSet<_> = layers[read].iter().collect();
        let ways = automaton.transitions().iter().filter(|edge| here.contains(&edge.from));
        let symbols: BTreeSet<_> = ways.filter_map(|edge| edge.read).collect();
        let quoted: Vec<_> =
            symbols.into_iter().map(|symbol| format!("{:?}", &alphabet[symbol])).collect();
        let expected: Vec<_> =
            quoted.iter().map(String::as_str).chain(can_end.then_some(END_OF_INPUT)).collect();
        verdict.errors.push(input.unexpected(&tokens, read, &expected));
    }
    if call.trace {
        let table = verdict.trace.insert(Table::new(["Step", "States", "Input"]));
        for (step, layer) in layers.iter().enumerate() {
            let names: Vec<_> = layer.iter().map(|&state| &automaton.states()[state]).collect();
            let states = if names.is_empty() { "∅".to_owned() } else { names.join(" ") };
            table.row([step.to_string(), states, input.remaining(&tokens[step..], "")]);
        }
    }
    Ok(verdict)
}

/// The trace follows a way that accepts or, if there is none, one that reads the most.
pub fn pushdown(call: &Parse, pda: &Pda, input: &Input, limit: usize) -> Result<Verdict> {
    let spellings = Spellings::new(pda.inputs().iter().map(|name| (name, name)));
    let tokens = cut(&spellings, input, limit)?;
    let run = pda.run(&word(input, &tokens), limit)?;
    let mut verdict = Verdict::new(input);
    verdict.errors.extend((!run.accepted).then(|| input.unexpected(&tokens, run.read, &[])));
    if call.trace {
        let table = verdict.trace.insert(Table::new(["Step", "State", "Stack", "Input", "Action"]));
        for (step, configuration) in pda.configurations(&run, limit)?.iter().enumerate() {
            let last = || if run.accepted { "accept" } else { "error" }.to_owned();
            table.row([
                step.to_string(),
                pda.states()[configuration.state].to_owned(),
                spaced(configuration.stack.iter().map(|&symbol| &pda.stack_symbols()[symbol])),
                input.remaining(&tokens[configuration.read..], ""),
                run.moves.get(step).map_or_else(last, |&index| view::pushdown_move(pda, index)),
            ]);
        }
    }
    Ok(verdict)
}
