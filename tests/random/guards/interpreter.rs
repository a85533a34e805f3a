//! A plain backtracking interpreter, which follows the manual's words and knows no table.
//!
//! Before each token it lists every way in which some sentence could go on with that token, whatever
//! the guards say. Where such ways finish an alternative that has a guard, it asks that.

use super::{Case, Element, Guard, OF_FLAGS};

/// How many tokens the search for a sentence may add to a beginning.
const MAX_ADDED: usize = 16;

const MAX_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Take,
    /// This alternative, which began at that token.
    Finish(usize, usize),
}

#[derive(Clone, Copy)]
enum Goal {
    Match(Element, [bool; 2]),
    Finish(usize, usize),
}

struct Search<'a> {
    case: &'a Case,
    /// The tokens so far, with `None` for the end.
    known: &'a [Option<char>],
    /// The events of each way, up to the last of the known tokens.
    ways: Vec<Vec<Event>>,
    steps: usize,
}

/// The log of the actions if `text` is accepted, and how many tokens were taken. `None` if the
/// interpreter has reached one of its bounds.
pub fn run(case: &Case, text: &[char]) -> Option<(Option<Vec<usize>>, usize)> {
    let input = Vec::from_iter(text.iter().copied().map(Some).chain([None]));
    let mut events = Vec::new();
    let mut log = Vec::new();
    let mut values = Vec::new();
    for at in 0..input.len() {
        let mut search = Search { case, known: &input[..=at], ways: Vec::new(), steps: 0 };
        search.list(vec![Goal::Match(Element::Rule(0, None), [true, false])], Vec::new(), 0);
        if search.steps > MAX_STEPS {
            return None;
        }
        while events.len() <= log.len() + at {
            let mut next = Vec::new();
            for way in search.ways.iter().filter(|way| way.starts_with(&events)) {
                next.push(way[events.len()]);
            }
            let Some(event) = choose(case, next, at, &log, &values) else {
                return Some((None, at));
            };
            if let Event::Finish(number, _) = event {
                let children = values.split_off(values.len() - rules_in(case, number));
                values.push(1 + children.iter().sum::<usize>());
                log.push(number);
            }
            events.push(event);
        }
    }
    Some((Some(log), text.len()))
}

/// The first of the `ways` whose guard holds, or else the one with no guard.
fn choose(
    case: &Case,
    mut ways: Vec<Event>,
    at: usize,
    log: &[usize],
    values: &[usize],
) -> Option<Event> {
    ways.sort_by_key(|way| if let Event::Finish(number, _) = way { *number } else { usize::MAX });
    ways.dedup();
    let mut unguarded = Vec::new();
    for way in ways {
        let Event::Finish(number, start) = way else {
            unguarded.push(way);
            continue;
        };
        let (count, rest) = match case.alternatives[number].guard {
            Some(Guard::Actions(rest)) => (log.len(), rest),
            Some(Guard::Length(rest)) => (at - start, rest),
            Some(Guard::Value(rest)) => (values[values.len() - rules_in(case, number)], rest),
            Some(Guard::Flags(_)) | None => {
                unguarded.push(way);
                continue;
            }
        };
        if count % 2 == rest {
            return Some(way);
        }
    }
    assert!(unguarded.len() <= 1, "the macro takes a conflict: {}", case.source("g", ""));
    unguarded.pop()
}

fn rules_in(case: &Case, number: usize) -> usize {
    case.alternatives[number].elements.iter().filter(|it| matches!(it, Element::Rule(..))).count()
}

impl Search<'_> {
    /// Notes each way to match `goals`, last first, from token `at`.
    fn list(&mut self, mut goals: Vec<Goal>, mut events: Vec<Event>, at: usize) {
        if at == self.known.len() {
            if (0..=MAX_ADDED).any(|added| self.completes(goals.clone(), &[], added)) {
                self.ways.push(events);
            }
            return;
        }
        match goals.pop() {
            None if self.known[at].is_none() => {
                events.push(Event::Take);
                self.ways.push(events);
            }
            Some(Goal::Finish(number, start)) => {
                events.push(Event::Finish(number, start));
                self.list(goals, events, at);
            }
            Some(Goal::Match(Element::Token(token), _)) if self.known[at] == Some(token) => {
                events.push(Event::Take);
                self.list(goals, events, at + 1);
            }
            Some(Goal::Match(Element::Excluded(token), _)) if self.known[at] != Some(token) => {
                self.list(goals, events, at);
            }
            Some(Goal::Match(Element::Rule(rule, setting), flags)) => {
                for goals in self.expansions(&goals, (rule, setting), flags, at) {
                    self.list(goals, events.clone(), at);
                }
            }
            _ => {}
        }
    }

    /// Whether up to `added` tokens match `goals`, the first of them not being `excluded`.
    fn completes(&mut self, mut goals: Vec<Goal>, excluded: &[char], added: usize) -> bool {
        self.steps += 1;
        match goals.pop() {
            _ if self.steps > MAX_STEPS => false,
            None => true,
            Some(Goal::Finish(..)) => self.completes(goals, excluded, added),
            Some(Goal::Match(Element::Token(token), _)) => {
                !excluded.contains(&token) && added > 0 && self.completes(goals, &[], added - 1)
            }
            Some(Goal::Match(Element::Excluded(token), _)) => {
                self.completes(goals, &[excluded, &[token]].concat(), added)
            }
            Some(Goal::Match(Element::Rule(rule, setting), flags)) => {
                let expansions = self.expansions(&goals, (rule, setting), flags, 0);
                expansions.into_iter().any(|goals| self.completes(goals, excluded, added))
            }
        }
    }

    /// `goals` with each alternative of a rule on top that the flags allow.
    fn expansions(
        &self,
        goals: &[Goal],
        (rule, setting): (usize, Option<(usize, bool)>),
        mut flags: [bool; 2],
        at: usize,
    ) -> Vec<Vec<Goal>> {
        if let Some((flag, value)) = setting {
            flags[flag] = value;
        }
        let mut expansions = Vec::new();
        for (number, alternative) in self.case.alternatives.iter().enumerate() {
            let is_off =
                matches!(alternative.guard, Some(Guard::Flags(it)) if !OF_FLAGS[it].1(flags));
            if alternative.rule == rule && !is_off {
                let mut goals = goals.to_vec();
                goals.push(Goal::Finish(number, at));
                goals.extend(alternative.elements.iter().rev().map(|&it| Goal::Match(it, flags)));
                expansions.push(goals);
            }
        }
        expansions
    }
}
