//! The values of attributes, and the operators on them.

use std::cmp::Ordering;
use std::fmt;

use crate::read::attributed::expression::{Expression, SEQUENCE, SET, TUPLE};

/// Past this, not every whole number is an `f64`.
const LARGEST: f64 = 9_007_199_254_740_991.0;

#[derive(Clone, PartialEq, PartialOrd)]
pub enum Value {
    Truth(bool),
    /// Never NaN.
    Number(f64),
    Word(String),
    Tuple(Vec<Value>),
    /// Sorted, with each member once.
    Set(Vec<Value>),
}

use Value::{Number, Set, Truth, Tuple, Word};

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |members: &[Self]| members.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Truth(truth) => write!(out, "{truth}"),
            Number(number) => write!(out, "{}", number + 0.0),
            Word(word) => out.write_str(if word.is_empty() { "ε" } else { word }),
            Tuple(members) => write!(out, "({})", list(members)),
            Set(members) if members.is_empty() => out.write_str("∅"),
            Set(members) => write!(out, "{{{}}}", list(members)),
        }
    }
}

fn order(a: &Value, b: &Value) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

fn set(mut members: Vec<Value>) -> Value {
    members.sort_by(order);
    members.dedup();
    Set(members)
}

fn has(members: &[Value], value: &Value) -> bool {
    members.binary_search_by(|member| order(member, value)).is_ok()
}

fn number(number: f64) -> Result<Value, String> {
    match number.abs() <= LARGEST {
        true => Ok(Number(number)),
        false if number.is_nan() => Err("the result is no number".to_owned()),
        false => Err("the result is too large to be exact: numbers go up to 2^53".to_owned()),
    }
}

impl Value {
    fn size(&self) -> usize {
        match self {
            Truth(_) | Number(_) => 1,
            Word(word) => 1 + word.len(),
            Tuple(members) | Set(members) => 1 + members.iter().map(Self::size).sum::<usize>(),
        }
    }
}

/// Computes values, and counts the size of each against a limit.
pub struct Evaluator {
    pub steps_left: usize,
}

impl Evaluator {
    /// `reads` has the value of each [`Expression::Read`].
    pub fn value(&mut self, expression: &Expression, reads: &[&Value]) -> Result<Value, String> {
        let value = match expression {
            Expression::Constant(text) if text.starts_with(|c: char| c.is_ascii_digit()) => {
                number(text.parse().unwrap_or(f64::NAN))?
            }
            Expression::Constant(text) => text.parse().map_or_else(|_| Word(text.clone()), Truth),
            Expression::Quoted(text) => Word(text.clone()),
            Expression::Read(index) => reads[*index].clone(),
            Expression::Apply("if", parts) => match self.value(&parts[0], reads)? {
                Truth(truth) => self.value(&parts[if truth { 1 } else { 2 }], reads)?,
                other => {
                    return Err(format!("the condition is {other}, and neither true nor false"));
                }
            },
            Expression::Apply(name, parts) => {
                let operands = parts.iter().map(|part| self.value(part, reads));
                let operands = operands.collect::<Result<Vec<_>, _>>()?;
                // `2s(S)` is a product, and `p(E)p(F)` a word.
                let has_coefficient = matches!(
                    (&parts[..], &operands[..]),
                    ([Expression::Constant(_), _], [Number(_), Number(_)])
                );
                apply(if *name == SEQUENCE && has_coefficient { "*" } else { name }, operands)?
            }
        };
        self.steps_left = self
            .steps_left
            .checked_sub(value.size())
            .ok_or("the values are too large\nhelp: raise the limit with --limit")?;
        Ok(value)
    }
}

fn apply(name: &str, operands: Vec<Value>) -> Result<Value, String> {
    Ok(match (name, &operands[..]) {
        (TUPLE, _) => Tuple(operands),
        (SET, _) => set(operands),
        (SEQUENCE | "||", _) => concatenation(&operands),
        ("/" | "mod", [Number(_), Number(0.0)]) => return Err("this divides by zero".to_owned()),
        ("-", [Number(a)]) => Number(-a),
        ("+", [Number(a), Number(b)]) => number(a + b)?,
        ("-", [Number(a), Number(b)]) => number(a - b)?,
        ("*", [Number(a), Number(b)]) => number(a * b)?,
        ("/", [Number(a), Number(b)]) => number(a / b)?,
        ("mod", [Number(a), Number(b)]) => number(a.rem_euclid(*b))?,
        ("^", [Number(a), Number(b)]) => number(a.powf(*b))?,
        ("=", [a, b]) => Truth(a == b),
        ("≠", [a, b]) => Truth(a != b),
        ("<", [Number(a), Number(b)]) => Truth(a < b),
        ("≤", [Number(a), Number(b)]) => Truth(a <= b),
        (">", [Number(a), Number(b)]) => Truth(a > b),
        ("≥", [Number(a), Number(b)]) => Truth(a >= b),
        ("not", [Truth(a)]) => Truth(!a),
        ("and", [Truth(a), Truth(b)]) => Truth(*a && *b),
        ("or", [Truth(a), Truth(b)]) => Truth(*a || *b),
        ("∈", [member, Set(all)]) => Truth(has(all, member)),
        ("∉", [member, Set(all)]) => Truth(!has(all, member)),
        ("∪", [Set(a), Set(b)]) => set([&a[..], b].concat()),
        ("∩", [Set(a), Set(b)]) => Set(a.iter().filter(|it| has(b, it)).cloned().collect()),
        ("-", [Set(a), Set(b)]) => Set(a.iter().filter(|it| !has(b, it)).cloned().collect()),
        ("max", [Number(a), Number(b)]) => Number(a.max(*b)),
        ("min", [Number(a), Number(b)]) => Number(a.min(*b)),
        ("size", [Set(all) | Tuple(all)]) => Number(all.len() as f64),
        ("size", [Word(word)]) => Number(word.chars().count() as f64),
        ("dom" | "vars", [Set(pairs)]) => {
            let first =
                |pair: &Value| if let Tuple(pair) = pair { pair.first().cloned() } else { None };
            set(pairs
                .iter()
                .map(first)
                .collect::<Option<_>>()
                .ok_or(format!("`{name}` takes a set of pairs"))?)
        }
        _ => {
            let shown: Vec<_> = operands.iter().map(Value::to_string).collect();
            return Err(format!("`{name}` has no meaning for {}", shown.join(" and ")));
        }
    })
}

/// A space keeps a number apart from the digits beside it, as in the postfix form `3 2+`.
fn concatenation(parts: &[Value]) -> Value {
    let mut word = String::new();
    let mut follows_number = false;
    for part in parts {
        let text = if let Word(text) = part { text.clone() } else { part.to_string() };
        let is_number = matches!(part, Number(_));
        let digits_meet = word.ends_with(char::is_numeric) && text.starts_with(char::is_numeric);
        word += if digits_meet && (is_number || follows_number) { " " } else { "" };
        word += &text;
        follows_number = is_number;
    }
    Word(word)
}
