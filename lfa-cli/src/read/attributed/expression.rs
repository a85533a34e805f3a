//! The equations of an attribute grammar: `v(E1) = v(E2) + v(F)`, or `E.v = E1.v + F.v`.

use std::ops::Range;

use crate::read::ReadError;
use crate::read::typeset::keyboard;

/// The most words and signs in one equation, which bounds how deeply an expression nests.
const LONGEST: usize = 1000;

/// The spellings of each binary operator, from the loosest to the tightest. The first is its name.
const OPERATORS: [&[&[&str]]; 6] = [
    &[&["or", "∨"]],
    &[&["and", "∧"]],
    &[&["=", "=="], &["≠", "!="], &["<"], &["≤", "<="], &[">"], &["≥", ">="], &["∈", "in"], &["∉"]],
    &[&["||"]],
    &[&["+"], &["-", "\\"], &["∪", "union"]],
    &[&["*", "·", "×"], &["/", "÷"], &["mod"], &["∩"]],
];
const LONG_SIGNS: [&str; 6] = ["==", "!=", "<=", ">=", "||", ":="];
const KEYWORDS: [&str; 7] = ["then", "else", "or", "and", "in", "union", "mod"];
const FUNCTIONS: [&str; 5] = ["max", "min", "size", "dom", "vars"];

#[derive(Clone, PartialEq)]
pub enum Expression {
    /// A number, or a name that stands for itself.
    Constant(String),
    Quoted(String),
    /// An index into the equation's `reads`.
    Read(usize),
    /// An operator, a function, `if`, or one of [`TUPLE`], [`SET`] and [`SEQUENCE`].
    Apply(&'static str, Vec<Expression>),
}

pub const TUPLE: &str = "( )";
pub const SET: &str = "{ }";
/// Operands side by side: a word.
pub const SEQUENCE: &str = " ";

/// An attribute of a symbol, as it is written.
#[derive(Clone)]
pub struct Mention {
    pub attribute: String,
    pub symbol: String,
    pub span: Range<usize>,
}

#[derive(Clone)]
pub struct Equation {
    pub target: Mention,
    pub reads: Vec<Mention>,
    pub value: Expression,
    pub span: Range<usize>,
}

struct Word {
    text: String,
    is_quoted: bool,
    span: Range<usize>,
}

impl Word {
    fn is_name(&self) -> bool {
        !self.is_quoted && self.text.starts_with(char::is_alphabetic)
    }
}

/// The words and signs at `span` of `text`, with no comments.
fn words(text: &str, span: Range<usize>) -> Vec<Word> {
    let mut words = Vec::new();
    let mut at = span.start;
    while let Some(first) = text[at..span.end].chars().next() {
        let rest = &text[at..span.end];
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let line = &rest[..run(&|c| c != '\n' || first == '\n')];
        let quoted = crate::read::tokens::closing_quote(first)
            .and_then(|close| Some((line[first.len_utf8()..].split_once(close)?.0, close)));
        let length = match quoted {
            Some((inside, close)) => first.len_utf8() + inside.len() + close.len_utf8(),
            None if first == '#' => line.len(),
            None if first.is_ascii_digit() => {
                let whole = run(&|c| c.is_ascii_digit());
                let fraction = rest[whole..].strip_prefix('.').unwrap_or_default();
                let digits = fraction.len()
                    - fraction.trim_start_matches(|c: char| c.is_ascii_digit()).len();
                whole + digits + usize::from(digits > 0)
            }
            None if first.is_alphabetic() => run(&|c| c.is_alphanumeric() || "_'′’".contains(c)),
            None if LONG_SIGNS.iter().any(|sign| rest.starts_with(sign)) => 2,
            None => first.len_utf8(),
        };
        if first != '#' && !first.is_whitespace() {
            let plain = || rest[..length].replace(['′', '’'], "'").chars().map(keyboard).collect();
            let text = quoted.map_or_else(plain, |(inside, _)| inside.to_owned());
            words.push(Word { text, is_quoted: quoted.is_some(), span: at..at + length });
        }
        at += length;
    }
    words
}

/// Where the first equation at `span` begins. `is_symbol` knows the grammar's rules.
pub fn first(text: &str, span: Range<usize>, is_symbol: &dyn Fn(&str) -> bool) -> Option<usize> {
    let words = words(text, span);
    let at = (0..words.len()).find(|&at| target(&words[at..], is_symbol).is_some())?;
    let is_braced = at > 0 && words[at - 1].text == "{" && !words[at - 1].is_quoted;
    Some(words[at - usize::from(is_braced)].span.start)
}

/// The attribute that `words` begins with, and how many of them it takes.
fn mention(words: &[Word], is_symbol: &dyn Fn(&str) -> bool) -> Option<(Mention, usize)> {
    let [first, sign, second, rest @ ..] = words else { return None };
    let (attribute, symbol, length) = match sign.text.as_str() {
        "(" if rest.first()?.text == ")" => (first, second, 4),
        "." => (second, first, 3),
        _ => return None,
    };
    let is_one = first.span.end == sign.span.start && attribute.is_name() && symbol.is_name();
    let span = first.span.start..words[length - 1].span.end;
    let mention = Mention { attribute: attribute.text.clone(), symbol: symbol.text.clone(), span };
    (is_one && is_symbol(&symbol.text)).then_some((mention, length))
}

/// Likewise for the left side of an equation, with its `=`.
fn target(words: &[Word], is_symbol: &dyn Fn(&str) -> bool) -> Option<(Mention, usize)> {
    let (mention, length) = mention(words, is_symbol)?;
    ["=", ":="].contains(&words.get(length)?.text.as_str()).then_some((mention, length + 1))
}

/// The equations at `span`. One ends where the next begins.
pub fn equations(
    text: &str,
    span: Range<usize>,
    is_symbol: &dyn Fn(&str) -> bool,
) -> Result<Vec<Equation>, ReadError> {
    let words = words(text, span);
    let mut parser =
        Parser { words: &words, at: 0, start: 0, open: 0, reads: Vec::new(), is_symbol };
    let mut equations = Vec::new();
    loop {
        while ["{", "}", ";", ","].iter().any(|sign| parser.eat(sign)) {}
        if parser.at == words.len() {
            return Ok(equations);
        }
        let found = target(&words[parser.at..], is_symbol);
        let (target, length) =
            found.ok_or_else(|| parser.error("an equation such as `v(E) = …` must begin here"))?;
        parser.start = parser.at;
        parser.at += length;
        let value = parser.binary(0)?;
        let span = target.span.start..words[parser.at - 1].span.end;
        equations.push(Equation { target, reads: std::mem::take(&mut parser.reads), value, span });
    }
}

struct Parser<'a> {
    words: &'a [Word],
    at: usize,
    /// Where the equation began.
    start: usize,
    /// How many brackets and conditions are open. Inside one, `a(X) =` is a comparison.
    open: usize,
    reads: Vec<Mention>,
    is_symbol: &'a dyn Fn(&str) -> bool,
}

impl Parser<'_> {
    fn sign(&self, at: usize) -> Option<&str> {
        self.words.get(at).filter(|word| !word.is_quoted).map(|word| word.text.as_str())
    }

    fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.sign(self.at) == Some(sign);
        self.at += usize::from(is_next);
        is_next
    }

    fn error(&self, message: &str) -> ReadError {
        ReadError::at(self.words[self.at.min(self.words.len() - 1)].span.clone(), message)
    }

    fn expect(&mut self, sign: &str) -> Result<(), ReadError> {
        if self.eat(sign) { Ok(()) } else { Err(self.error(&format!("expected `{sign}`"))) }
    }

    /// Whether the expression is over before the word at `at`.
    fn ends(&self, at: usize) -> bool {
        let is_closer = |sign: &str| [")", "}", ",", ";", "then", "else"].contains(&sign);
        at == self.words.len()
            || self.sign(at).is_some_and(is_closer)
            || (self.open == 0 && target(&self.words[at..], self.is_symbol).is_some())
    }

    fn begins_operand(&self, at: usize) -> bool {
        let begins =
            |sign: &str| sign.starts_with(char::is_alphanumeric) || ["(", "{", "∅"].contains(&sign);
        !self.ends(at) && self.sign(at).is_none_or(|sign| begins(sign) && !KEYWORDS.contains(&sign))
    }

    fn binary(&mut self, level: usize) -> Result<Expression, ReadError> {
        let Some(operators) = OPERATORS.get(level) else { return self.sequence() };
        let mut left = self.binary(level + 1)?;
        while let Some(spellings) =
            operators.iter().find(|all| all.iter().any(|sign| self.eat(sign)))
        {
            left = Expression::Apply(spellings[0], vec![left, self.binary(level + 1)?]);
        }
        Ok(left)
    }

    /// Operands side by side. An operator with nothing after it is a symbol: `p(E)p(F)+`.
    fn sequence(&mut self) -> Result<Expression, ReadError> {
        let mut parts = vec![self.operand()?];
        loop {
            let is_last_sign = !self.ends(self.at) && self.ends(self.at + 1);
            if self.begins_operand(self.at) {
                parts.push(self.operand()?);
            } else if is_last_sign
                && ["+", "-", "*", "/"].contains(&self.words[self.at].text.as_str())
            {
                parts.push(Expression::Quoted(self.words[self.at].text.clone()));
                self.at += 1;
            } else {
                break;
            }
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expression::Apply(SEQUENCE, parts) })
    }

    fn operand(&mut self) -> Result<Expression, ReadError> {
        if self.ends(self.at) {
            return Err(self.error("a value is missing here"));
        }
        if self.at - self.start > LONGEST {
            return Err(self.error("this equation has more than 1,000 words and signs"));
        }
        let base = self.primary()?;
        Ok(if self.eat("^") { Expression::Apply("^", vec![base, self.operand()?]) } else { base })
    }

    fn primary(&mut self) -> Result<Expression, ReadError> {
        if let Some((mention, length)) = mention(&self.words[self.at..], self.is_symbol) {
            self.at += length;
            self.reads.push(mention);
            return Ok(Expression::Read(self.reads.len() - 1));
        }
        let word = &self.words[self.at];
        self.at += 1;
        let touches = self.words.get(self.at).filter(|next| next.span.start == word.span.end);
        let next = touches.filter(|_| word.is_name()).map(|next| next.text.as_str());
        Ok(match word.text.as_str() {
            _ if word.is_quoted => Expression::Quoted(word.text.clone()),
            "∅" => Expression::Apply(SET, Vec::new()),
            "λ" | "ε" => Expression::Quoted(String::new()),
            "{" => Expression::Apply(SET, self.list("}")?),
            "(" => match self.list(")")? {
                mut only if only.len() == 1 => only.remove(0),
                all => Expression::Apply(TUPLE, all),
            },
            "-" if !self.ends(self.at) => Expression::Apply("-", vec![self.operand()?]),
            "not" | "¬" => Expression::Apply("not", vec![self.binary(2)?]),
            "if" => {
                self.open += 1;
                let condition = self.binary(0)?;
                self.open -= 1;
                self.expect("then")?;
                let then = self.binary(0)?;
                self.expect("else")?;
                Expression::Apply("if", vec![condition, then, self.binary(0)?])
            }
            name if next == Some("(") => {
                let function = FUNCTIONS.into_iter().find(|&function| function == name).ok_or_else(|| {
                    let message = "this is no attribute of a rule, and no function: those are `max`, `min`, `size`, `dom` and `vars`";
                    ReadError::at(word.span.clone(), message)
                })?;
                self.at += 1;
                Expression::Apply(function, self.list(")")?)
            }
            _ if next == Some(".") => {
                let message = "only rules have attributes; give each terminal a production, as in `F → 0  v(F) = 0`";
                return Err(ReadError::at(word.span.clone(), message));
            }
            _ => Expression::Constant(word.text.clone()),
        })
    }

    fn list(&mut self, closer: &str) -> Result<Vec<Expression>, ReadError> {
        let mut members = Vec::new();
        self.open += 1;
        while self.sign(self.at) != Some(closer) {
            members.push(self.binary(0)?);
            if !self.eat(",") {
                break;
            }
        }
        self.open -= 1;
        self.expect(closer).map(|()| members)
    }
}
