//! Automata as a textbook defines them: the parts of a tuple, with δ as a set, as equations or as
//! a table.
//!
//! This file collects the parts, `table` reads a table of δ, and `build` makes the automaton.

mod build;
mod table;
#[cfg(test)]
mod tests;
mod value;
pub mod write;

use self::value::{Item, Value};
use super::tokens::{Kind, Line, Token};
use super::{Language, ReadError};

#[derive(Default)]
struct Definition {
    alphabet: Option<Vec<Token>>,
    states: Option<Vec<Token>>,
    start: Option<Token>,
    finals: Option<Vec<Token>>,
    stack_alphabet: Vec<Token>,
    /// What the stack holds at first.
    stack: Option<Item>,
    acceptance: Option<Token>,
    entries: Vec<Entry>,
    /// Whether `read` and `pop` of the entries may be the other way round: books differ.
    is_order_open: bool,
    /// The states and the symbols that a table has rows and columns for.
    rows: Vec<Token>,
    columns: Vec<Token>,
}

/// δ(from, read) = to, or δ(from, read, pop) = to.
struct Entry {
    from: Token,
    read: Item,
    pop: Option<Item>,
    to: Vec<Item>,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Alphabet,
    States,
    Start,
    Finals,
    StackAlphabet,
    Stack,
    Acceptance,
    Transitions,
    Other,
}

/// The part that `name` is the usual letter of. Primes and the spelling of subscripts don't count.
fn part(name: &Token) -> Part {
    let name = name.bare().unwrap_or_default().replace(['_', '\'', ':'], "").replace('₀', "0");
    match name.as_str() {
        "A" | "T" | "Σ" | "∑" | "Sigma" | "alphabet" => Part::Alphabet,
        "Q" | "K" | "states" => Part::States,
        "q0" | "qI" | "s" | "s0" | "start" => Part::Start,
        "F" | "final" => Part::Finals,
        "Z" | "Γ" | "Gamma" => Part::StackAlphabet,
        "z0" | "Z0" | "zI" | "stack" => Part::Stack,
        "accept" => Part::Acceptance,
        "δ" | "Δ" | "𝛿" | "delta" => Part::Transitions,
        _ => Part::Other,
    }
}

fn has_equals(line: &Line) -> bool {
    line.tokens.iter().any(|token| token.bare() == Some("="))
}

/// Whether `text` has a δ or a table of it, and no rule or transition with an arrow.
pub fn looks_like(text: &str) -> bool {
    let mut has_delta = text.lines().filter(|line| line.trim().contains('\t')).count() > 2;
    for line in value::lines(text) {
        let Some(first) = line.tokens.first() else { continue };
        let before = &line.tokens[..line.arrow().unwrap_or(0)];
        let is_mark = |token: &Token| token.kind == Kind::Bar || table::is_star(token);
        let maps_a_pair = first.text == "(" && before.last().is_some_and(|last| last.text == ")");
        if !before.iter().all(is_mark) && part(first) != Part::Transitions && !maps_a_pair {
            return false;
        }
        let names_delta = line.tokens.iter().any(|token| part(token) == Part::Transitions);
        let opens = |pair: &[Token]| pair[0].text == "(" && pair[1].text == "{";
        let is_inline = line.tokens.windows(2).any(opens);
        let is_row = table::is_in_table(&line) && line.tokens.len() > 2 && !has_equals(&line);
        let starts = part(first) == Part::Start;
        has_delta |= (has_equals(&line) && (names_delta || is_inline || starts)) || is_row;
    }
    has_delta
}

pub fn read(text: &str) -> Result<Language, ReadError> {
    let lines = value::lines(text);
    let mut definition = Definition::default();
    let mut others = Vec::new();
    let mut rest = &lines[..];
    while let Some((line, after)) = rest.split_first() {
        rest = after;
        let Some(first) = line.tokens.first() else { continue };
        if first.text.ends_with(':') && part(first) != Part::Other {
            line.check()?;
            definition.set(first, value::items(&line.tokens[1..])?.concat())?;
        } else if has_equals(line) && line.tokens.iter().any(|token| token.text != "=") {
            // A bracket that is still open continues on the next line.
            let mut tokens = line.tokens.clone();
            let mut open = balance(&tokens);
            while let Some((next, after)) = rest.split_first().filter(|_| open > 0) {
                open += balance(&next.tokens);
                tokens.extend(next.tokens.iter().cloned());
                rest = after;
            }
            definition.add_equations(&tokens)?;
        } else {
            others.push(line);
        }
    }
    if definition.entries.is_empty() {
        table::read(text, &others, &mut definition)?;
    } else if let Some(stray) = others.iter().find(|line| line.tokens[0].text == "(") {
        return Err(stray.error("this is outside the braces of δ"));
    }
    definition.build()
}

/// How many more brackets `tokens` opens than it closes.
fn balance(tokens: &[Token]) -> isize {
    let step = |token: &Token| match token.bare() {
        Some("{" | "(") => 1,
        Some("}" | ")") => -1,
        _ => 0,
    };
    tokens.iter().map(step).sum()
}

impl Definition {
    /// Finds each `Q = …` and `δ(…) = …`. The words between them are prose.
    fn add_equations(&mut self, mut tokens: &[Token]) -> Result<(), ReadError> {
        while let [name, next, ..] = tokens {
            tokens = &tokens[1..];
            let is_applied = part(name) == Part::Transitions && next.bare() == Some("(");
            let arguments = if is_applied { Some(Value::read(&mut tokens)?) } else { None };
            if tokens.len() < 2 || tokens[0].bare() != Some("=") {
                if let Some(arguments) = arguments {
                    return Err(arguments.error("`=` and a value must follow this"));
                }
                continue;
            }
            tokens = &tokens[1..];
            match (arguments, Value::read(&mut tokens)?) {
                (Some(Value::Tuple(mut items, span)), value) => {
                    items.push(vec![value]);
                    self.add_entry(&Value::Tuple(items, span))?;
                }
                (_, Value::Tuple(parts, _)) if parts.len() == 5 => self.add_inline(&parts)?,
                (_, Value::Tuple(..)) if ![Part::Start, Part::Stack].contains(&part(name)) => {}
                (_, Value::Name(value)) => {
                    let value = value
                        .bare()
                        .and_then(|it| it.strip_suffix(['.', ';']))
                        .map_or(value.clone(), |it| value.part(it));
                    self.set(name, vec![Value::Name(value)])?;
                }
                (_, value) => self.set(name, vec![value])?,
            }
        }
        Ok(())
    }

    /// `({0,1}, {A,B}, A, δ, {B})`. Books order the parts differently, but F is always the last.
    fn add_inline(&mut self, parts: &[Item]) -> Result<(), ReadError> {
        let values = parts.concat();
        let Some((finals @ Value::Set(..), others)) = values.split_last() else { return Ok(()) };
        self.finals = Some(names(std::slice::from_ref(finals)));
        for value in others {
            if let Value::Name(name) = value
                && [Part::Start, Part::Other].contains(&part(name))
            {
                self.start = Some(name.clone());
            }
        }
        // A state may be called `A`, like an alphabet.
        let sets: Vec<_> = others.iter().filter(|it| matches!(it, Value::Set(..))).collect();
        for set in sets {
            let members = names(std::slice::from_ref(set));
            let is_member = |it: &&Value| members.iter().any(|name| name.text == it.name().text);
            if let Some(start) = others.iter().find(is_member) {
                self.start = Some(start.name());
                self.states = Some(members);
            } else if let Some(Value::Tuple(..)) = set.members().first() {
                set.members().iter().try_for_each(|entry| self.add_entry(entry))?;
            } else if !members.is_empty() {
                self.alphabet = Some(members);
            }
        }
        Ok(())
    }

    fn set(&mut self, name: &Token, values: Vec<Value>) -> Result<(), ReadError> {
        let was_given = match part(name) {
            Part::Alphabet => self.alphabet.replace(names(&values)).is_some(),
            Part::States => self.states.replace(names(&values)).is_some(),
            Part::Finals => self.finals.replace(names(&values)).is_some(),
            Part::Start => match &values[..] {
                [start] => self.start.replace(start.name()).is_some_and(|it| it.text != name.text),
                _ => return Err(name.error("an automaton has one initial state")),
            },
            Part::StackAlphabet => {
                !std::mem::replace(&mut self.stack_alphabet, names(&values)).is_empty()
            }
            Part::Stack => self.stack.replace(values).is_some(),
            Part::Acceptance => {
                std::mem::replace(&mut self.acceptance, values.first().map(Value::name)).is_some()
            }
            // `δ: Q × A → Q` only gives its type.
            Part::Transitions if name.text.ends_with(':') => false,
            Part::Transitions => {
                values.iter().flat_map(Value::members).try_for_each(|it| self.add_entry(&it))?;
                false
            }
            Part::Other => false,
        };
        if was_given { Err(name.error("this is defined twice")) } else { Ok(()) }
    }

    /// `(p, a, q)`, `((p, a), q)`, `(p, a, z, {(q, γ)})` or `((p, a, z), (q, γ))`.
    fn add_entry(&mut self, entry: &Value) -> Result<(), ReadError> {
        let malformed = || entry.error("a transition is `(state, symbol, state)`");
        let Value::Tuple(items, _) = entry else { return Err(malformed()) };
        let mut items = items.clone();
        if let [first, last] = &items[..]
            && let [Value::Tuple(arguments, _)] = &first[..]
        {
            items = [&arguments[..], std::slice::from_ref(last)].concat();
        }
        let (from, read, pop, to) = match &items[..] {
            [from, read, to] => (from, read, None, to),
            [from, read, pop, to] => (from, read, Some(pop.clone()), to),
            _ => return Err(malformed()),
        };
        let [from] = &from[..] else { return Err(malformed()) };
        self.is_order_open = true;
        self.entries.push(Entry {
            from: from.name(),
            read: read.clone(),
            pop,
            to: vec![to.clone()],
        });
        Ok(())
    }
}

/// The names in one set, or in a list with no braces.
fn names(values: &[Value]) -> Vec<Token> {
    match values {
        [set] => set.members().iter().map(Value::name).collect(),
        _ => values.iter().map(Value::name).collect(),
    }
}
