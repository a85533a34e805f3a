//! JFLAP's finite and pushdown automata.

use std::collections::{HashMap, HashSet};

use lfa_core::pushdown::{Acceptance, Pda};
use lfa_core::regular::Automaton;

use super::{Alphabets, Element};
use crate::read::ReadError;

/// The most symbols in a range such as `[a-z]`.
const RANGE_LIMIT: usize = 1024;

/// What the two kinds of automaton share.
struct Graph<'a> {
    states: Vec<String>,
    start: String,
    finals: Vec<String>,
    moves: Vec<Transition<'a>>,
}

/// A transition that reads at most one symbol.
struct Transition<'a> {
    from: String,
    read: Option<String>,
    to: String,
    /// The element, if this is the last of the moves that it was cut into.
    ends: Option<Element<'a>>,
}

pub fn finite(element: Element) -> Result<Automaton, ReadError> {
    let alphabets = Alphabets::new(element);
    let graph = Graph::new(element, &alphabets, !alphabets.is_version_8)?;
    let mut automaton = Automaton::new(&graph.start);
    graph.states.iter().for_each(|state| _ = automaton.add_state(state));
    graph.finals.iter().for_each(|state| automaton.add_final(state));
    let listed = element.all(&["input_alph"]).flat_map(|list| list.all(&["symbol"]));
    listed.for_each(|symbol| _ = automaton.add_symbol(&symbol.content()));
    graph
        .moves
        .iter()
        .for_each(|step| automaton.add_transition(&step.from, step.read.as_deref(), &step.to));
    Ok(automaton)
}

/// JFLAP asks at each run how to accept. Here an automaton with final states accepts by them.
pub fn pushdown(element: Element) -> Result<Pda, ReadError> {
    let alphabets = Alphabets::new(element);
    let graph = Graph::new(element, &alphabets, false)?;
    let bottom = element.text(&["BOS_symbol"]).unwrap_or_else(|| "Z".to_owned());
    let (acceptance, finals) = match graph.finals[..] {
        [] if graph.moves.iter().all(|step| step.ends.is_some()) => {
            (Acceptance::EmptyStack, &graph.finals)
        }
        // Halfway through a string, an empty stack must not accept.
        [] => (Acceptance::Both, &graph.states),
        _ => (Acceptance::FinalState, &graph.finals),
    };
    let mut pda = Pda::new(&graph.start, &[bottom.trim()], acceptance);
    graph.states.iter().for_each(|state| _ = pda.add_state(state));
    finals.iter().for_each(|state| pda.add_final(state));
    for step in &graph.moves {
        let (pop, push) = match step.ends {
            Some(element) => {
                (element.symbols(&["pop"], &alphabets), element.symbols(&["push"], &alphabets))
            }
            None => Default::default(),
        };
        let [pop, push] =
            [&pop, &push].map(|word| word.iter().map(String::as_str).collect::<Vec<_>>());
        pda.add_transition(&step.from, step.read.as_deref(), &pop, &step.to, &push);
    }
    Ok(pda)
}

/// The `id` of a state, or of a reference to one.
fn id(element: Element) -> String {
    let id = element.0.attribute("id").map(String::from).or_else(|| element.text(&["id"]));
    id.unwrap_or_else(|| element.content()).trim().to_owned()
}

/// `name`, or if another state has that, `name` with a number.
fn fresh(taken: &mut HashSet<String>, mut name: String) -> String {
    while !taken.insert(name.clone()) {
        name += &format!("_{}", taken.len());
    }
    name
}

impl<'a> Graph<'a> {
    fn new(
        element: Element<'a>,
        alphabets: &Alphabets,
        has_ranges: bool,
    ) -> Result<Self, ReadError> {
        let list = element.all(&["state_set"]).next().unwrap_or(element);
        let (mut states, mut names, mut taken) = (Vec::new(), HashMap::new(), HashSet::new());
        for state in list.all(&["state"]) {
            let name =
                state.0.attribute("name").map(String::from).or_else(|| state.text(&["name"]));
            let name = fresh(
                &mut taken,
                name.filter(|name| !name.is_empty()).unwrap_or_else(|| format!("q{}", id(state))),
            );
            if names.insert(id(state), name.clone()).is_some() {
                return Err(state.error("another state has this id"));
            }
            states.push(name);
        }
        let name = |state: Element| {
            names.get(&id(state)).cloned().ok_or_else(|| state.error("no state has this id"))
        };
        let marked = |mark: &'a [&str], set: &'a [&str]| -> Result<Vec<_>, _> {
            let marked = list.all(&["state"]).filter(|state| state.all(mark).next().is_some());
            marked.chain(element.all(set).flat_map(|set| set.all(&["state"]))).map(name).collect()
        };
        let start = match &marked(&["initial"], &["start_state"])?[..] {
            [start] => start.clone(),
            [] => return Err(ReadError::whole("the automaton has no initial state")),
            _ => return Err(ReadError::whole("the automaton has more than one initial state")),
        };
        let mut moves = Vec::new();
        for transition in element.all(&["transition", "fsa_trans"]) {
            let end = |tag: &'a [&str]| {
                name(
                    transition
                        .all(tag)
                        .next()
                        .ok_or_else(|| transition.error(format!("this has no `<{}>`", tag[0])))?,
                )
            };
            let (mut from, to, mut reads) =
                (end(&["from"])?, end(&["to"])?, transition.symbols(&["read", "input"], alphabets));
            let choices = match range(&reads).filter(|_| has_ranges) {
                Some(range) if range.clone().count() > RANGE_LIMIT => {
                    return Err(
                        transition.error(format!("this range has more than {RANGE_LIMIT} symbols"))
                    );
                }
                Some(range) => {
                    reads.clear();
                    range.map(|symbol| Some(symbol.into())).collect()
                }
                None => vec![reads.pop()],
            };
            for read in reads {
                let next = fresh(&mut taken, to.clone());
                moves.push(Transition {
                    from: std::mem::replace(&mut from, next.clone()),
                    read: Some(read),
                    to: next,
                    ends: None,
                });
            }
            moves.extend(choices.into_iter().map(|read| Transition {
                from: from.clone(),
                read,
                to: to.clone(),
                ends: Some(transition),
            }));
        }
        Ok(Self { states, start, finals: marked(&["final"], &["final_states"])?, moves })
    }
}

/// The symbols of a label such as `[0-9]`. JFLAP 7 looks only at the first and the third character
/// after the first `[`. With fewer it fails, and here the label is then an ordinary string.
fn range(label: &[String]) -> Option<std::ops::RangeInclusive<char>> {
    match label.concat().split_once('[')?.1.chars().collect::<Vec<_>>()[..] {
        [low, _, high, ..] => Some(low..=high),
        _ => None,
    }
}
