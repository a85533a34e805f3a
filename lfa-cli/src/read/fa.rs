//! `.fa` files: a finite automaton, one transition to a line.

use std::collections::HashSet;

use lfa_core::regular::{Automaton, Edge, Expression, Generalised, StateId};

use super::machine::{Format, Machine, spelled, table};
use super::tokens::{Token, is_run_of_letters};
use super::{ReadError, Warnings};

static FORMAT: Format =
    Format { name: "fa", keys: &["start", "final", "states", "alphabet"], example: "A 0 -> B" };

pub fn looks_like(text: &str) -> bool {
    FORMAT.is_used_by(text, &["final"])
}

/// `limit` bounds the work of taking apart the labels that are regular expressions.
pub fn read(text: &str, limit: usize, warnings: &mut Warnings) -> Result<Automaton, ReadError> {
    let mut machine = FORMAT.read(text)?;
    let with_sets = machine.open_sets();
    let mut automaton = Automaton::new(&machine.start()?.text);
    machine.values("states").iter().for_each(|state| _ = automaton.add_state(&state.text));
    let symbols = machine.values("alphabet").iter().filter(|symbol| !symbol.is_empty_word());
    symbols.for_each(|symbol| _ = automaton.add_symbol(&symbol.text));
    let labels = Labels::new(&machine);
    let mut states = Vec::new();
    let mut symbols = Vec::new();
    let mut expressions = Vec::new();
    for (index, transition) in machine.transitions.iter().enumerate() {
        let targets = &transition.after[..];
        let is_set = with_sets.contains(&index);
        let (from, reads) = match &transition.before[..] {
            [from, reads @ ..]
                if !reads.is_empty()
                    && (is_set
                        || targets.len() == 1
                        || (reads.len() == 1 && !targets.is_empty())) =>
            {
                (from, reads)
            }
            _ => return Err(machine.malformed(transition, "STATE SYMBOL -> STATE")),
        };
        states.extend(targets.iter().chain([from]));
        automaton.add_state(&from.text);
        for read in reads {
            let expression = labels.expression(read, transition.has_expression, warnings)?;
            let symbol = (!read.is_empty_word()).then_some(read.text.as_str());
            if expression.is_none() {
                symbols.push(read.clone());
                symbol.inspect(|symbol| _ = automaton.add_symbol(symbol));
            }
            for to in targets {
                let Some(expression) = &expression else {
                    automaton.add_transition(&from.text, symbol, &to.text);
                    continue;
                };
                automaton.add_state(&to.text);
                symbols.extend(expression.symbols().iter().map(|name| read.part(name)));
                expressions.push((from, expression.clone(), to));
            }
        }
    }
    for state in &machine.required("final", "the final states")?.values {
        automaton.add_final(&state.text);
    }
    machine.check_states(&states)?;
    machine.check_declared("alphabet", symbols.iter())?;
    if expressions.is_empty() {
        return Ok(automaton);
    }
    let mut generalised = Generalised::from(&automaton);
    for (from, expression, to) in expressions {
        generalised.add_transition(&from.text, expression, &to.text);
    }
    generalised.to_automaton(limit).map_err(|exceeded| ReadError::whole(exceeded.to_string()))
}

/// Tells the labels that are symbols from those that are regular expressions.
struct Labels<'a> {
    /// The alphabet, if the file lists it.
    listed: Option<HashSet<&'a str>>,
    /// The labels of one character.
    letters: HashSet<char>,
    is_exact: bool,
}

impl<'a> Labels<'a> {
    fn new(machine: &'a Machine) -> Self {
        let labels = machine.transitions.iter().flat_map(|it| it.before.iter().skip(1));
        let alphabet = machine.setting("alphabet");
        Self {
            listed: alphabet.map(|it| it.values.iter().map(|name| name.text.as_str()).collect()),
            letters: labels.filter_map(|label| label.text.parse().ok()).collect(),
            is_exact: machine.setting("format").is_some(),
        }
    }

    fn expression(
        &self,
        label: &Token,
        is_certain: bool,
        warnings: &mut Warnings,
    ) -> Result<Option<Expression>, ReadError> {
        let parsed = || Expression::parse(&label.text);
        if is_certain {
            return parsed().map(Some).map_err(|error| label.error(error.message));
        }
        let Some(text) = label.bare().filter(|text| text.chars().count() > 1) else {
            return Ok(None);
        };
        match &self.listed {
            _ if label.is_empty_word() => return Ok(None),
            Some(listed) if listed.contains(text) => return Ok(None),
            Some(_) => return Ok(parsed().ok()),
            None if self.is_exact => return Ok(None),
            None => {}
        }
        let repeats =
            text.contains(['*', '∗']) || (text.contains(['+', '?']) && !text.ends_with("++"));
        let is_range = text.contains('[') && text.contains('-');
        let has_operator = (repeats || is_range) && text.contains(char::is_alphanumeric);
        let expression = parsed().ok().filter(|_| has_operator);
        if expression.is_some() {
            warnings.add(label.error(format!(
                "`{text}` is read as a regular expression\n\
                 help: quote it, if it is one symbol; an `alphabet:` line settles every label"
            )));
        } else if is_run_of_letters(text) || text.chars().all(|c| self.letters.contains(&c)) {
            warnings.add(label.error(format!(
                "`{text}` is read as one symbol\n\
                 help: list the symbols after `alphabet:`, and any other label is a word of them"
            )));
        }
        Ok(expression)
    }
}

pub fn write(automaton: &Automaton) -> String {
    let (states, alphabet, start) = (automaton.states(), automaton.alphabet(), automaton.start());
    let names: lfa_core::IdVec<StateId, _> = states.iter().map(spelled).collect();
    let order = || [start].into_iter().chain(states.ids().filter(|&state| state != start));
    let name = |state: StateId| names[state].clone();
    let header = FORMAT.header(&[
        ("states", order().map(name).collect()),
        ("alphabet", alphabet.iter().map(spelled).collect()),
        ("start", vec![name(start)]),
        ("final", order().filter(|&state| automaton.is_final(state)).map(name).collect()),
    ]);
    let row = |edge: &Edge| {
        let read = edge.read.map_or("ε".into(), |symbol| spelled(&alphabet[symbol]));
        [name(edge.from), read, format!("-> {}", names[edge.to])]
    };
    header + &table(&automaton.transitions().iter().map(row).collect::<Vec<_>>())
}
