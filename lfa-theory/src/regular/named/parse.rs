//! Reading the textbook's regular expressions.

use std::ops::Range;

use super::expression::{Expression, Node, NodeId};
use crate::IdVec;
use crate::regular::{Encoding, Regex, SymbolRange, SymbolSet};

/// Why a text is no [`Expression`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpressionError {
    /// What is wrong.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
}

impl std::fmt::Display for ExpressionError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ExpressionError {}

impl Expression {
    /// Reads an expression. White space between its parts is ignored, and typeset operators such as
    /// `∗` and `∪` count as the plain ones.
    ///
    /// | Syntax | Meaning |
    /// | --- | --- |
    /// | `a`, `\*`, `\ `, `\n`, `\u{3b5}` | A symbol of one character |
    /// | `{id}` | A symbol with a longer name |
    /// | `ε`, `λ`, or nothing | The empty word |
    /// | `∅`, `()` | No word |
    /// | `ef` or `e·f`, `e\|f`, `(e)` | Concatenation, choice, grouping |
    /// | `0\|…\|9` | Every digit or letter in between; also `...` and `···` |
    /// | `e^*`, `e^+`, `e^3`, `e³` | Repetition, as a superscript |
    /// | `e*`, `e+`, `e?`, `e{n}`, `e{n,}`, `e{n,m}` | Repetition |
    /// | `[a-z_]`, `\d`, `\w`, `\s`, `\p{Greek}` | A class; the three short ones are ASCII |
    /// | `.`, `[^ab]`, `\D`, `\W`, `\S` | Any symbol of the alphabet, or any but these |
    pub fn parse(source: &str) -> Result<Self, ExpressionError> {
        let mut parser = Parser { source, start: 0, at: 0, nodes: IdVec::new() };
        let (mut group, mut outer) = (Group::default(), Vec::new());
        while let Some(character) = parser.next_token() {
            let atom = match character {
                '·' if !parser.rest().trim_start().starts_with(['·', '⋅']) => continue,
                '·' | '…' => parser.ellipsis()?,
                '.' if parser.rest().starts_with("..") && parser.ends_of_ellipsis().is_some() => {
                    parser.ellipsis()?
                }
                '(' if !parser.eat(")") => {
                    parser.eat("?:");
                    outer.push((std::mem::take(&mut group), parser.start));
                    continue;
                }
                ')' => {
                    let (around, _) =
                        outer.pop().ok_or_else(|| parser.error("this `)` has no `(`"))?;
                    std::mem::replace(&mut group, around).finish(&mut parser.nodes)
                }
                '|' => {
                    group = Group {
                        choices: Some(group.finish(&mut parser.nodes)),
                        ..Group::default()
                    };
                    continue;
                }
                _ => match parser.repetition(character)? {
                    Some((min, max)) => {
                        let inner = group.last.take().ok_or_else(|| parser.nothing_to_repeat())?;
                        parser.nodes.push(Node::Repeat { inner, min, max })
                    }
                    None => parser.atom(character).map(|node| parser.nodes.push(node))?,
                },
            };
            group.push(Some(atom), &mut parser.nodes);
        }
        if let Some(&(_, open)) = outer.last() {
            return Err(ExpressionError {
                message: "this `(` is never closed".into(),
                span: open..open + 1,
            });
        }
        Ok(Self { root: group.finish(&mut parser.nodes), nodes: parser.nodes })
    }
}

/// The operator that `character` is a typeset form of, as in an expression pasted from a book.
pub(super) fn operator_like(character: char) -> Option<char> {
    match character {
        '∗' | '⋆' => Some('*'),
        '⁺' => Some('+'),
        '⋅' | '∙' => Some('·'),
        '⋯' => Some('…'),
        '∣' | '｜' | '∪' => Some('|'),
        'ϵ' | 'λ' | 'ɛ' | '𝜀' | '𝜖' | '𝜆' => Some('ε'),
        _ => None,
    }
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn is_dot(character: char) -> bool {
    matches!(character, '.' | '·' | '⋅' | '…' | '⋯' | ' ')
}

fn is_range(low: char, high: char) -> bool {
    let kinds = ['0'..='9', 'a'..='z', 'A'..='Z'];
    low < high && kinds.iter().any(|kind| kind.contains(&low) && kind.contains(&high))
}

/// The `x` of a text that begins `|x|`, or that ends or has `bracket` after `|x`.
fn lone_choice(text: impl Iterator<Item = char>, bracket: char) -> Option<char> {
    let mut text = text.filter(|c| !c.is_whitespace()).map(|c| operator_like(c).unwrap_or(c));
    let symbol = text.next().filter(|&bar| bar == '|').and_then(|_| text.next())?;
    text.next().is_none_or(|after| after == '|' || after == bracket).then_some(symbol)
}

/// What has been read of a group: `choices | before last`.
#[derive(Default)]
struct Group {
    choices: Option<NodeId>,
    before: Option<NodeId>,
    last: Option<NodeId>,
}

impl Group {
    fn push(&mut self, atom: Option<NodeId>, nodes: &mut IdVec<NodeId, Node>) {
        if let Some(last) = std::mem::replace(&mut self.last, atom) {
            self.before =
                Some(self.before.map_or(last, |before| nodes.push(Node::Concat(before, last))));
        }
    }

    fn finish(mut self, nodes: &mut IdVec<NodeId, Node>) -> NodeId {
        self.push(None, nodes);
        let last = self.before.unwrap_or_else(|| nodes.push(Node::Epsilon));
        self.choices.map_or(last, |choices| nodes.push(Node::Union(choices, last)))
    }
}

struct Parser<'a> {
    source: &'a str,
    /// Where the current token starts.
    start: usize,
    at: usize,
    nodes: IdVec<NodeId, Node>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    fn next_token(&mut self) -> Option<char> {
        self.at = self.source.len() - self.rest().trim_start().len();
        self.start = self.at;
        self.next().map(|character| operator_like(character).unwrap_or(character))
    }

    /// Passes over white space and `text`, if that comes next.
    fn eat(&mut self, text: &str) -> bool {
        let after = self.rest().trim_start().strip_prefix(text);
        after.inspect(|after| self.at = self.source.len() - after.len()).is_some()
    }

    /// Passes over the text up to the next `}`, and that too.
    fn braced(&mut self) -> Result<&'a str, ExpressionError> {
        let (inside, _) = self.rest().split_once('}').ok_or_else(|| self.unclosed('{'))?;
        self.at += inside.len() + 1;
        Ok(inside)
    }

    fn error(&self, message: impl Into<String>) -> ExpressionError {
        ExpressionError { message: message.into(), span: self.start..self.at }
    }

    fn unclosed(&self, bracket: char) -> ExpressionError {
        self.error(format!("this `{bracket}` is never closed; the symbol is `\\{bracket}`"))
    }

    fn nothing_to_repeat(&self) -> ExpressionError {
        let operator = &self.source[self.start..self.at];
        self.error(format!(
            "`{operator}` has nothing to repeat; the symbol is `\\{}`",
            operator.chars().next().unwrap_or_default()
        ))
    }

    /// The characters on either side of the dots that start here, if these are a choice of their own.
    fn ends_of_ellipsis(&self) -> Option<(char, char)> {
        let low = lone_choice(self.source[..self.start].chars().rev(), '(')?;
        let high = lone_choice(self.source[self.start..].trim_start_matches(is_dot).chars(), ')')?;
        is_range(low, high).then_some((low, high))
    }

    /// The digits or letters that the dots of `0|…|9` stand for.
    fn ellipsis(&mut self) -> Result<NodeId, ExpressionError> {
        let ends = self.ends_of_ellipsis();
        self.at = self.source.len() - self.rest().trim_start_matches(is_dot).len();
        let Some((low, high)) = ends else {
            return Err(self.error("dots must stand between two digits or letters, as in `0|…|9`"));
        };
        let before = self.source[..self.start].chars().rev().filter(|c| !c.is_whitespace());
        if lone_choice(before.skip(2), '(')
            .is_some_and(|first| is_range(first, low) && (first..low).count() > 1)
        {
            return Err(self.error(
                "the choices before these dots skip some symbols, so write out those that are meant",
            ));
        }
        let set = [SymbolRange::new(low, high)].into_iter().collect();
        Ok(self.nodes.push(Node::Class { set, negated: false }))
    }

    /// The bounds of `^*`, `^{2}` or `²`, whose first character has been read.
    fn superscript(&mut self) -> Option<(u32, Option<u32>)> {
        let text = &self.source[self.start..];
        let (exponent, rest): (String, _) = match text.strip_prefix('^') {
            Some(after) => match after.strip_prefix('{') {
                Some(inside) => inside.split_once('}').map(|(it, rest)| (it.into(), rest))?,
                None => after.chars().next().map(|it| (it.into(), &after[it.len_utf8()..]))?,
            },
            None => {
                let rest = text.trim_start_matches(SUPERSCRIPTS);
                let digit = |raised| SUPERSCRIPTS.iter().position(|&it| it == raised);
                let digits = text[..text.len() - rest.len()].chars().filter_map(digit);
                (digits.map(|digit| digit.to_string()).collect(), rest)
            }
        };
        let bounds = match exponent.trim() {
            "*" | "∗" => (0, None),
            "+" => (1, None),
            count => count.parse().ok().map(|count| (count, Some(count)))?,
        };
        self.at = self.source.len() - rest.len();
        Some(bounds)
    }

    /// The bounds of the repetition that `character` begins, if it begins one.
    fn repetition(
        &mut self,
        character: char,
    ) -> Result<Option<(u32, Option<u32>)>, ExpressionError> {
        let is_count = |c: char| c.is_ascii_digit() || c == ',';
        Ok(Some(match character {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ if character == '^' || SUPERSCRIPTS.contains(&character) => {
                return Ok(self.superscript());
            }
            '{' if self.rest().trim_start().starts_with(is_count) => {
                let inside = self.braced()?;
                let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
                match (min.trim().parse(), max.trim(), max.trim().parse()) {
                    (Ok(min), "", _) => (min, None),
                    (Ok(min), _, Ok(max)) if min <= max => (min, Some(max)),
                    _ => return Err(self.error("a count is `{n}`, `{n,}`, or `{n,m}` with n ≤ m")),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn atom(&mut self, character: char) -> Result<Node, ExpressionError> {
        Ok(match character {
            '(' | '∅' => Node::Empty,
            'ε' => Node::Epsilon,
            '.' => Node::Class { set: SymbolSet::new(), negated: true },
            '{' => self.name()?,
            '[' => self.bracketed()?,
            '\\' => self.escape()?,
            '^' | '$' => {
                let advice = format!("the symbol is `\\{character}`");
                return Err(self.error(format!(
                    "an expression describes whole words, so it has no anchors; {advice}"
                )));
            }
            _ => Node::Symbol(character.into()),
        })
    }

    fn name(&mut self) -> Result<Node, ExpressionError> {
        let mut name = String::new();
        loop {
            name.push(match self.next().ok_or_else(|| self.unclosed('{'))? {
                '}' if name.is_empty() => {
                    return Err(self.error("a symbol needs a name; no word is `∅`"));
                }
                '}' => return Ok(Node::Symbol(name)),
                '\\' if self.rest().starts_with("u{") => {
                    let code = u32::from_str_radix(&self.braced()?[2..], 16).ok();
                    code.and_then(char::from_u32)
                        .ok_or_else(|| self.error("this is no character"))?
                }
                '\\' => self.next().ok_or_else(|| self.unclosed('{'))?,
                character => character,
            });
        }
    }

    fn escape(&mut self) -> Result<Node, ExpressionError> {
        let letter = self.next().ok_or_else(|| self.error("a `\\` needs a character after it"))?;
        if !letter.is_ascii_alphanumeric() {
            return Ok(Node::Symbol(letter.into()));
        }
        let after_letter = self.at;
        match letter {
            'p' | 'P' | 'u' | 'x' if self.rest().starts_with('{') => _ = self.braced()?,
            'p' | 'P' => _ = self.next(),
            'x' => (0..2).for_each(|_| _ = self.next()),
            'u' => (0..4).for_each(|_| _ = self.next()),
            _ => {}
        }
        let negated = "DWSP".contains(letter);
        let letter = if negated { letter.to_ascii_lowercase() } else { letter };
        self.class(&format!("[\\{letter}{}]", &self.source[after_letter..self.at]), negated)
    }

    fn bracketed(&mut self) -> Result<Node, ExpressionError> {
        let negated = self.rest().starts_with('^');
        self.at += usize::from(negated);
        let (first, mut depth) = (self.at, 1);
        while depth > 0 {
            match self.next().ok_or_else(|| self.unclosed('['))? {
                '\\' => _ = self.next(),
                '[' => depth += 1,
                ']' if self.at > first + 1 => depth -= 1,
                _ => {}
            }
        }
        let members = &self.source[first..self.at];
        self.class(
            &format!("[{}{members}", if members.starts_with('^') { "\\" } else { "" }),
            negated,
        )
    }

    /// Classes are the `regex` crate's. Reading them as bytes first keeps `\d` and `\w` to ASCII.
    fn class(&self, source: &str, negated: bool) -> Result<Node, ExpressionError> {
        let members = |encoding| {
            let regex = Regex::parse(source, encoding).map_err(|it| self.error(it.to_string()))?;
            Ok(regex.symbol_sets().into_iter().flat_map(|set| set.ranges()).copied().collect())
        };
        let (set, all): (SymbolSet, &[_]) = match members(Encoding::Bytes) {
            Ok(set) => (set, &[('\0', '\u{ff}')]),
            Err(_) => {
                (members(Encoding::Characters)?, &[('\0', '\u{d7ff}'), ('\u{e000}', char::MAX)])
            }
        };
        // A negation inside, as in `[a\D]`, is of the alphabet too, and not of all Unicode.
        let has_negation =
            ["[^", "[:^", r"\D", r"\S", r"\W", r"\P"].iter().any(|it| source.contains(it));
        if has_negation && members(Encoding::Characters).is_ok_and(|set| is_most_of_unicode(&set)) {
            let all: SymbolSet =
                all.iter().map(|&(low, high)| SymbolRange::new(low, high)).collect();
            return Ok(Node::Class { set: all.difference(&set), negated: !negated });
        }
        Ok(Node::Class { set, negated })
    }
}

fn is_most_of_unicode(set: &SymbolSet) -> bool {
    let size: u32 = set.ranges().iter().map(|range| range.last - range.first + 1).sum();
    size > u32::from(char::MAX) / 2
}
