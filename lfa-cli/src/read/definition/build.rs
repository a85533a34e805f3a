//! From the parts of a definition to an automaton.

use std::collections::HashSet;

use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Automaton;

use super::value::{Item, Value};
use super::{Definition, Entry};
use crate::read::tokens::Token;
use crate::read::{Language, ReadError, pda};

/// No stack symbol that is written with no space round it has more bytes.
const LONGEST_STACK_SYMBOL: usize = 32;

/// The names that a part of the tuple lists, if it is given.
struct Listed<'a>(Option<HashSet<&'a str>>, &'static str);

impl<'a> Listed<'a> {
    fn new(names: &'a Option<Vec<Token>>, what: &'static str) -> Self {
        Self(names.as_ref().map(|names| texts(names).collect()), what)
    }

    fn check<'n>(&self, name: &'n Token) -> Result<&'n str, ReadError> {
        match &self.0 {
            Some(names) if !names.contains(name.text.as_str()) => {
                Err(name.error(format!("`{}` is not in {}", name.text, self.1)))
            }
            _ => Ok(&name.text),
        }
    }

    /// The symbol that a transition reads, unless it is ε.
    fn read(&self, item: &Item) -> Result<Option<String>, ReadError> {
        match &item[..] {
            [symbol] if symbol.name().is_empty_word() => Ok(None),
            [symbol] => Ok(Some(self.check(&symbol.name())?.to_owned())),
            _ => Err(item[0].error("a transition reads one symbol, or ε")),
        }
    }
}

fn texts(names: &[Token]) -> impl Iterator<Item = &str> {
    names.iter().filter(|name| !name.is_empty_word()).map(|name| name.text.as_str())
}

impl Definition {
    pub fn build(mut self) -> Result<Language, ReadError> {
        let start = self.start.clone().ok_or_else(|| {
            ReadError::whole("there is no initial state: write `q0 = A`, or put `→` before its row")
        })?;
        if self.stack.is_some() || self.entries.iter().any(|entry| entry.pop.is_some()) {
            self.settle_order();
            return Ok(self.pushdown(&start)?.into());
        }
        Ok(self.finite(&start)?.into())
    }

    fn finite(&self, start: &Token) -> Result<Automaton, ReadError> {
        let states = Listed::new(&self.states, "the set of states");
        let alphabet = Listed::new(&self.alphabet, "the alphabet");
        let finals = self.finals.as_ref().ok_or_else(|| {
            ReadError::whole(
                "no state is final: write `F = {B}` or `F = ∅`, or put `*` before a row",
            )
        })?;
        let mut automaton = Automaton::new(states.check(start)?);
        let sources = self.entries.iter().map(|entry| &entry.from);
        for state in self.states.iter().flatten().chain(&self.rows).chain(sources) {
            automaton.add_state(states.check(state)?);
        }
        for symbol in texts(self.alphabet.as_ref().unwrap_or(&self.columns)) {
            automaton.add_symbol(symbol);
        }
        for Entry { from, read, to, .. } in &self.entries {
            let read = alphabet.read(read)?;
            for value in to.iter().flatten() {
                let is_state = automaton.states().get(&value.name().text).is_some();
                for target in if is_state { vec![value.clone()] } else { value.members() } {
                    automaton.add_transition(
                        &from.text,
                        read.as_deref(),
                        states.check(&target.name())?,
                    );
                }
            }
        }
        for state in finals {
            if automaton.states().get(&state.text).is_none() {
                return Err(state.error(format!("`{}` is not a state", state.text)));
            }
            automaton.add_final(&state.text);
        }
        Ok(automaton)
    }

    /// Tells δ(q, z, a) from δ(q, a, z) by where the first symbol of the stack stands.
    fn settle_order(&mut self) {
        let Some(bottom) = self.stack.iter().flatten().next().map(Value::name) else { return };
        let is_bottom = |item: &Item| item[0].name().text == bottom.text;
        let is_popped = self.entries.iter().any(|entry| entry.pop.as_ref().is_some_and(is_bottom));
        let is_input = self.alphabet.iter().flatten().any(|symbol| symbol.text == bottom.text);
        let is_read = self.entries.iter().any(|entry| is_bottom(&entry.read));
        if self.is_order_open && is_read && !is_popped && !is_input && !bottom.is_empty_word() {
            for entry in &mut self.entries {
                entry.pop.iter_mut().for_each(|pop| std::mem::swap(pop, &mut entry.read));
            }
        }
    }

    fn acceptance(&self) -> Result<Acceptance, ReadError> {
        match &self.acceptance {
            Some(name) => pda::acceptance_named(&name.text).map_err(|cause| name.error(cause)),
            None if self.finals.iter().flatten().next().is_some() => Ok(Acceptance::FinalState),
            None => Ok(Acceptance::EmptyStack),
        }
    }

    fn pushdown(&self, start: &Token) -> Result<Pda, ReadError> {
        let states = Listed::new(&self.states, "the set of states");
        let alphabet = Listed::new(&self.alphabet, "the alphabet");
        let stack = self
            .stack
            .as_ref()
            .ok_or_else(|| ReadError::whole("there is no initial stack symbol: write `z0 = Z`"))?;
        let mut known: HashSet<String> = texts(&self.stack_alphabet).map(From::from).collect();
        if known.is_empty() {
            let popped = self.entries.iter().flat_map(|entry| &entry.pop).chain([stack]);
            known.extend(popped.flatten().map(|value| value.name().text));
        }
        let stack = stack_word(stack, &known)?;
        let mut pda = Pda::new(states.check(start)?, &borrowed(&stack), self.acceptance()?);
        for state in self.states.iter().flatten() {
            pda.add_state(&state.text);
        }
        for symbol in texts(self.alphabet.as_ref().unwrap_or(&self.columns)) {
            pda.add_input(symbol);
        }
        for Entry { from, read, pop, to } in &self.entries {
            let pop = pop.as_ref().ok_or_else(|| from.error("this transition pops no symbol"))?;
            let pop = stack_word(pop, &known)?;
            let read = alphabet.read(read)?;
            for (target, push) in pairs(to)? {
                let push = stack_word(&push, &known)?;
                let from = states.check(from)?;
                let target = states.check(&target)?;
                pda.add_transition(
                    from,
                    read.as_deref(),
                    &borrowed(&pop),
                    target,
                    &borrowed(&push),
                );
            }
        }
        for state in self.finals.iter().flatten() {
            pda.add_final(states.check(state)?);
        }
        Ok(pda)
    }
}

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

/// The states and the words to push in `q, γ`, `(q, γ)` or `{(q, γ), …}`.
fn pairs(cell: &[Item]) -> Result<Vec<(Token, Item)>, ReadError> {
    if let [state, push] = cell
        && let [Value::Name(state)] = &state[..]
    {
        return Ok(vec![(state.clone(), push.clone())]);
    }
    let mut pairs = Vec::new();
    for member in cell.iter().flatten().flat_map(Value::members) {
        match &member {
            Value::Tuple(pair, _) if pair.len() == 2 && pair[0].len() == 1 => {
                pairs.push((pair[0][0].name(), pair[1].clone()));
            }
            _ => return Err(member.error("a move is `(state, what is pushed)`")),
        }
    }
    Ok(pairs)
}

/// The stack symbols of `az` or `a z`: at each place, the longest that is `known`.
fn stack_word(item: &Item, known: &HashSet<String>) -> Result<Vec<String>, ReadError> {
    let mut symbols = Vec::new();
    for word in item.iter().map(Value::name).filter(|word| !word.is_empty_word()) {
        let mut rest = word.text.as_str();
        while !rest.is_empty() {
            let lengths = (1..=LONGEST_STACK_SYMBOL).rev();
            let mut prefixes = [rest].into_iter().chain(lengths.filter_map(|it| rest.get(..it)));
            let symbol = prefixes.find(|prefix| known.contains(*prefix)).ok_or_else(|| {
                word.error(format!(
                    "`{rest}` begins with no stack symbol; list them as `Z = {{…}}`"
                ))
            })?;
            symbols.push(symbol.to_owned());
            rest = &rest[symbol.len()..];
        }
    }
    Ok(symbols)
}
