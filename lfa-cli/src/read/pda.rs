//! `.pda` files: a pushdown automaton, one transition to a line.

use std::collections::HashSet;

use lfa_core::IdVec;
use lfa_core::pushdown::{Acceptance, Pda, StackId, StateId, Transition};

use super::ReadError;
use super::machine::{Format, Machine, spelled, table};
use super::tokens::{Token, quoted};

static FORMAT: Format = Format {
    name: "pda",
    keys: &["start", "stack", "accept", "final", "states", "alphabet"],
    example: "p a Z -> q A Z",
};

const ACCEPTANCES: [(&str, Acceptance); 3] = [
    ("empty-stack", Acceptance::EmptyStack),
    ("final-state", Acceptance::FinalState),
    ("both", Acceptance::Both),
];

pub fn looks_like(text: &str) -> bool {
    FORMAT.is_used_by(text, &["stack"])
}

pub fn read(text: &str) -> Result<Pda, ReadError> {
    let machine = FORMAT.read(text)?;
    let stack = &machine.required("stack", "what the stack holds at first")?.values;
    let mut pda = Pda::new(&machine.start()?.text, &word(stack), acceptance(&machine)?);
    machine.values("states").iter().for_each(|state| _ = pda.add_state(&state.text));
    word(machine.values("alphabet")).iter().for_each(|symbol| _ = pda.add_input(symbol));
    let (mut states, mut reads) = (Vec::new(), Vec::new());
    let (mut popped, mut pushed) = (HashSet::new(), Vec::from_iter(stack));
    for transition in &machine.transitions {
        let ([from, read, pop @ ..], [to, push @ ..]) =
            (&transition.before[..], &transition.after[..])
        else {
            return Err(malformed(&machine, transition));
        };
        if pop.is_empty() {
            return Err(malformed(&machine, transition));
        }
        let symbol = (!read.is_empty_word()).then_some(read.text.as_str());
        pda.add_transition(&from.text, symbol, &word(pop), &to.text, &word(push));
        states.extend([from, to]);
        reads.push(read);
        popped.extend(word(pop));
        pushed.extend(push);
    }
    machine.values("final").iter().for_each(|state| pda.add_final(&state.text));
    machine.check_states(&states)?;
    machine.check_declared("alphabet", reads.into_iter())?;
    match pushed.iter().find(|symbol| symbol.bare().is_some_and(|name| is_run_together(name, &popped)) && !symbol.is_empty_word()) {
        Some(symbol) => Err(symbol.error("this is pushed but never popped; put spaces between stack symbols, or quote it if it is one")),
        None => Ok(pda),
    }
}

fn malformed(machine: &Machine, transition: &super::machine::Transition) -> ReadError {
    machine.malformed(transition, "STATE READ POP -> STATE PUSH")
}

fn word(symbols: &[Token]) -> Vec<&str> {
    symbols
        .iter()
        .filter(|symbol| !symbol.is_empty_word())
        .map(|symbol| symbol.text.as_str())
        .collect()
}

/// Whether `name` is likely to be `AZ` written for `A Z`.
fn is_run_together(name: &str, popped: &HashSet<&str>) -> bool {
    // A stack symbol that someone types is short, so a longer piece needn't be looked for.
    const LONGEST_PIECE: usize = 8;
    let cuts = name.char_indices().skip(1).take(LONGEST_PIECE);
    !popped.contains(name)
        && cuts
            .map(|(at, _)| name.split_at(at))
            .any(|(a, b)| popped.contains(a) || popped.contains(b))
}

/// Without `accept:`, an automaton accepts by final state if it has `final:`.
fn acceptance(machine: &Machine) -> Result<Acceptance, ReadError> {
    let Some(setting) = machine.setting("accept") else {
        return Ok(machine
            .setting("final")
            .map_or(Acceptance::EmptyStack, |_| Acceptance::FinalState));
    };
    let name = word(&setting.values).join("-");
    let acceptance = acceptance_named(&name).map_err(|cause| setting.line.error(cause))?;
    if acceptance != Acceptance::EmptyStack {
        machine.required("final", "the final states")?;
    }
    Ok(acceptance)
}

pub fn acceptance_named(name: &str) -> Result<Acceptance, &'static str> {
    let known = ACCEPTANCES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    Ok(known.ok_or("an automaton accepts by `empty-stack`, `final-state` or `both`")?.1)
}

pub fn acceptance_name(acceptance: Acceptance) -> &'static str {
    ACCEPTANCES.iter().find(|(_, kind)| *kind == acceptance).map_or("", |(name, _)| name)
}

pub fn write(pda: &Pda) -> String {
    let (states, symbols, start) = (pda.states(), pda.stack_symbols(), pda.start());
    let popped = pda.transitions().iter().flat_map(|t| &t.pop).map(|&id| &symbols[id]).collect();
    let stacked = |name| if is_run_together(name, &popped) { quoted(name) } else { spelled(name) };
    let stacked: IdVec<StackId, _> = symbols.iter().map(stacked).collect();
    let stack = |word: &[StackId]| match word {
        [] => "ε".to_owned(),
        _ => word.iter().map(|&id| stacked[id].as_str()).collect::<Vec<_>>().join(" "),
    };
    let names: IdVec<StateId, _> = states.iter().map(spelled).collect();
    let name = |state: StateId| names[state].clone();
    let order = || [start].into_iter().chain(states.ids().filter(|&state| state != start));
    let finals: Vec<_> = order().filter(|&state| pda.is_final(state)).map(name).collect();
    let has_finals = !finals.is_empty() || pda.acceptance() != Acceptance::EmptyStack;
    let mut settings = vec![
        ("states", order().map(name).collect()),
        ("alphabet", pda.inputs().iter().map(spelled).collect()),
        ("start", vec![name(start)]),
        ("stack", vec![stack(pda.initial_stack())]),
        ("accept", vec![acceptance_name(pda.acceptance()).to_owned()]),
    ];
    settings.extend(has_finals.then_some(("final", finals)));
    let row = |t: &Transition| {
        let read = t.read.map_or("ε".into(), |input| spelled(&pda.inputs()[input]));
        [name(t.from), read, stack(&t.pop), format!("-> {}", names[t.to]), stack(&t.push)]
    };
    FORMAT.header(&settings) + &table(&pda.transitions().iter().map(row).collect::<Vec<_>>())
}
