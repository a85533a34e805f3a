//! Random grammars with guards, flags and exclusions.

mod interpreter;

use std::fmt::Write;

use lfa_core::testing::Random;

const TOKENS: [char; 4] = ['a', 'b', 'c', 'd'];

/// Says whether a guard holds of the flags `F` and `G`.
type OfFlags = fn([bool; 2]) -> bool;

const OF_FLAGS: [(&str, OfFlags); 3] =
    [("F", |[f, _]| f), ("!G", |[_, g]| !g), ("G || !F", |[f, g]| g || !f)];

#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Token(char),
    /// A rule, and maybe a flag that is set for it.
    Rule(usize, Option<(usize, bool)>),
    Excluded(char),
}

/// Each guard but the first holds if its number has this remainder by 2.
#[derive(Clone, Copy, PartialEq)]
pub enum Guard {
    Flags(usize),
    /// The number of actions that have run, which is in the context.
    Actions(usize),
    /// The length of the alternative's text.
    Length(usize),
    /// The value of the alternative's first rule. A value counts the actions that made it.
    Value(usize),
}

#[derive(Clone)]
pub struct Alternative {
    pub rule: usize,
    pub elements: Vec<Element>,
    pub guard: Option<Guard>,
}

/// The first rule is the entry. `F` starts as true, and `G` as false. No rule is left-recursive.
pub struct Case {
    pub alternatives: Vec<Alternative>,
}

impl Case {
    /// With `asks`, some guards are asked while parsing.
    pub fn new(random: &mut Random, asks: bool) -> Self {
        let rules = 2 + random.below(3);
        let mut alternatives: Vec<Alternative> = Vec::new();
        for rule in 0..rules {
            for nth in 0..2 + random.below(2) {
                // A twin or a beginning of the last alternative makes a conflict for guards to settle.
                let mut elements = Vec::new();
                if let Some(last) =
                    alternatives.last().filter(|_| asks && nth > 0 && random.below(3) == 0)
                {
                    elements = last.elements[..last.elements.len().saturating_sub(random.below(2))]
                        .to_vec();
                } else {
                    for _ in 0..[0, 1, 1, 2, 2, 3, 3][random.below(7)] {
                        elements.push(element(random, &elements, rule, rules));
                    }
                }
                let has_rule = elements.iter().any(|it| matches!(it, Element::Rule(..)));
                let guard = match random.below(if asks { 8 } else { 3 }) {
                    0 => Some(Guard::Flags(random.below(OF_FLAGS.len()))),
                    3 | 4 => Some(Guard::Actions(random.below(2))),
                    5 => Some(Guard::Length(random.below(2))),
                    6 if has_rule => Some(Guard::Value(random.below(2))),
                    _ => None,
                };
                alternatives.push(Alternative { rule, elements, guard });
            }
        }
        Self { alternatives }
    }

    /// The same grammar with only its guards of flags.
    pub fn without_asking(&self) -> Self {
        let mut alternatives = self.alternatives.clone();
        for alternative in &mut alternatives {
            alternative.guard = alternative.guard.filter(|it| matches!(it, Guard::Flags(_)));
        }
        Self { alternatives }
    }

    pub fn has(&self, is_it: fn(Guard) -> bool) -> bool {
        self.alternatives.iter().any(|it| it.guard.is_some_and(is_it))
    }

    /// Each action logs the number of its alternative.
    pub fn source(&self, name: &str, attributes: &str) -> String {
        let mut source = format!(
            "{attributes} mod {name}(log: &mut Vec<usize>); flag F = true; flag G = false; pub"
        );
        for (number, Alternative { rule, elements, guard }) in self.alternatives.iter().enumerate()
        {
            if number == 0 || self.alternatives[number - 1].rule != *rule {
                write!(source, "{} r{rule} -> usize {{", if number == 0 { "" } else { " }" })
                    .unwrap();
            }
            let mut values = Vec::new();
            for (position, element) in elements.iter().enumerate() {
                match *element {
                    Element::Token(token) => write!(source, " \"{token}\""),
                    Element::Excluded(token) => write!(source, " !\"{token}\""),
                    Element::Rule(rule, setting) => {
                        values.push(format!("v{position}"));
                        let setting =
                            setting.map(|(flag, it)| format!("<{} = {it}>", ["F", "G"][flag]));
                        write!(source, " v{position}:r{rule}{}", setting.unwrap_or_default())
                    }
                }
                .unwrap();
            }
            source += if elements.is_empty() { " ()" } else { "" };
            source += &match *guard {
                None => String::new(),
                Some(Guard::Flags(which)) => format!(" if {}", OF_FLAGS[which].0),
                Some(Guard::Actions(rest)) => format!(" if log.len() % 2 == {rest}"),
                Some(Guard::Length(rest)) => format!(" if text!().len() % 2 == {rest}"),
                Some(Guard::Value(rest)) => format!(" if {} % 2 == {rest}", values[0]),
            };
            values.push("1".to_owned());
            write!(source, " => {{ log.push({number}); {} }},", values.join(" + ")).unwrap();
        }
        source + " }"
    }

    /// Every text of up to five tokens that the interpreter accepts, and some of the others, each
    /// with the log of its actions. A text that it can't decide is left out.
    pub fn expectations(&self, random: &mut Random) -> Vec<(String, Option<Vec<usize>>)> {
        let mut expectations = Vec::new();
        let mut texts = vec![Vec::new()];
        while let Some(text) = texts.pop() {
            let Some((log, taken)) = interpreter::run(self, &text) else { continue };
            if log.is_some() || text.len() < 3 || random.below(4) == 0 {
                expectations.push((String::from_iter(&text), log));
            }
            // A text goes on for a token past its error, so that repairs have something to do.
            if text.len() < 5 && taken + 1 >= text.len() {
                texts.extend(TOKENS.map(|token| [&text[..], &[token]].concat()));
            }
        }
        expectations
    }
}

fn element(random: &mut Random, before: &[Element], rule: usize, rules: usize) -> Element {
    let token = TOKENS[random.below(TOKENS.len())];
    let is_first = !before.iter().any(|it| matches!(it, Element::Token(_)));
    let lowest = if is_first { rule + 1 } else { 0 };
    match random.below(10) {
        0 => Element::Excluded(token),
        1..=4 if lowest < rules => {
            let setting = (random.below(3) == 0).then(|| (random.below(2), random.below(2) == 0));
            Element::Rule(lowest + random.below(rules - lowest), setting)
        }
        _ => Element::Token(token),
    }
}
