//! Literals, regular expressions, and the operators that combine them into a token's pattern.

use lfa_theory::light::Gather;
use proc_macro2::{Delimiter, TokenTree};

use super::cursor::Cursor;
use super::nesting::{MAX_NESTING, too_deep};
use super::{Literal, Name, Parsed, Pattern, PatternShape, Repetition, Terminal, habits, items};

/// `until_is_name` says that the grammar declares a token or a fragment called `until`.
pub fn parse(cursor: &mut Cursor, until_is_name: bool) -> Parsed<Pattern> {
    let mut reader = PatternReader { until_is_name, spelling: String::new(), names: Vec::new() };
    let (shape, _) = reader.union(cursor)?;
    Ok(Pattern { shape, spelling: reader.spelling, names: reader.names })
}

/// Whether the items at the cursor declare a token or a fragment called `until`.
pub fn declares_until(cursor: &Cursor) -> bool {
    for (at, tree) in cursor.rest().iter().enumerate() {
        let declares = match tree {
            TokenTree::Group(block) => {
                at >= 2 && cursor.has_word(at - 2, "mode") && declares_until(&Cursor::inside(block))
            }
            TokenTree::Ident(word) => {
                (word == "token" || word == "fragment")
                    && (cursor.has_word(at + 1, "until") || cursor.has_word(at + 1, "r#until"))
            }
            _ => false,
        };
        if declares {
            return true;
        }
    }
    false
}

/// A token's name, a literal or a regular expression.
pub fn terminal(cursor: &mut Cursor) -> Parsed<Terminal> {
    if let Some(name) = cursor.eat_name() {
        return Ok(Terminal::Name(name));
    }
    eat_literal(cursor).map(Terminal::Literal).ok_or_else(|| habits::quoted(cursor, "a token"))
}

pub fn eat_literal(cursor: &mut Cursor) -> Option<Literal> {
    let literal = string(cursor.peek(0)?)?;
    cursor.advance(1);
    Some(literal)
}

pub fn eat_repetition(cursor: &mut Cursor) -> Option<Repetition> {
    Repetition::ALL.into_iter().find(|repetition| cursor.eat(repetition.spelling()))
}

/// A plain string is a literal, and a raw one a regular expression.
pub fn string(tree: &TokenTree) -> Option<Literal> {
    let TokenTree::Literal(token) = tree else { return None };
    let (source, span) = (token.to_string(), token.span());
    let bytes = match syn::Lit::new(token.clone()) {
        syn::Lit::Str(text) if text.suffix().is_empty() => text.value().into_bytes(),
        syn::Lit::ByteStr(text) if text.suffix().is_empty() => text.value(),
        _ => return None,
    };
    let is_regex = source.trim_start_matches('b').starts_with('r');
    Some(Literal { bytes, is_regex, span })
}

/// Whether a regular expression stands `ahead` tokens on.
pub fn has_regex(cursor: &Cursor, ahead: usize) -> bool {
    cursor.peek(ahead).and_then(string).is_some_and(|literal| literal.is_regex)
}

/// A shape, and how many brackets and unary operators deep it is.
type Nested = (PatternShape, usize);

struct PatternReader {
    until_is_name: bool,
    spelling: String,
    names: Vec<Name>,
}

impl PatternReader {
    fn union(&mut self, cursor: &mut Cursor) -> Parsed<Nested> {
        let mut choices = vec![self.filter(cursor)?];
        while self.operator(cursor, "|") {
            choices.push(self.filter(cursor)?);
        }
        Ok(combine(choices, PatternShape::Union))
    }

    /// `&` and `-` commute, so a chain of any length is two lists.
    fn filter(&mut self, cursor: &mut Cursor) -> Parsed<Nested> {
        let (mut all, mut none) = (vec![self.sequence(cursor)?], Vec::new());
        loop {
            if self.operator(cursor, "&") {
                all.push(self.sequence(cursor)?);
            } else if self.operator(cursor, "-") {
                none.push(self.sequence(cursor)?);
            } else if all.len() == 1 && none.is_empty() {
                return Ok(all.remove(0));
            } else {
                let ((all, all_depth), (none, none_depth)) = (deepest(all), deepest(none));
                return Ok((PatternShape::Filter { all, none }, all_depth.max(none_depth)));
            }
        }
    }

    fn sequence(&mut self, cursor: &mut Cursor) -> Parsed<Nested> {
        let mut parts = vec![self.unary(cursor)?];
        while starts_operand(cursor) {
            self.spelling.push(' ');
            parts.push(self.unary(cursor)?);
        }
        Ok(combine(parts, PatternShape::Sequence))
    }

    fn unary(&mut self, cursor: &mut Cursor) -> Parsed<Nested> {
        let (span, mut complements) = (cursor.span(), 0);
        while cursor.eat("!") {
            self.spelling.push('!');
            complements += 1;
        }
        let (mut shape, inner_depth) = self.primary(cursor)?;
        let repetitions: Vec<_> = std::iter::from_fn(|| eat_repetition(cursor)).gather();
        let depth = inner_depth + complements + repetitions.len();
        if depth > MAX_NESTING {
            return Err(too_deep(span));
        }
        for repetition in repetitions {
            self.spelling.push_str(repetition.spelling());
            shape = PatternShape::Repeat(Box::new(shape), repetition);
        }
        let complement = |shape, _| PatternShape::Complement(Box::new(shape));
        Ok(((0..complements).fold(shape, complement), depth))
    }

    fn primary(&mut self, cursor: &mut Cursor) -> Parsed<Nested> {
        if let Some(tree) = cursor.peek(0)
            && let Some(literal) = string(tree)
        {
            self.spelling.push_str(&tree.to_string());
            cursor.advance(1);
            return Ok((PatternShape::Literal(literal), 0));
        }
        if !self.until_is_name
            && cursor.has_group(1, Delimiter::Parenthesis)
            && cursor.eat_word("until")
        {
            self.spelling.push_str("until");
            let (delimiter, depth) = self.primary(cursor)?;
            return Ok((PatternShape::Until(Box::new(delimiter)), depth));
        }
        if !items::interrupts(cursor)
            && let Some(name) = cursor.eat_name()
        {
            self.spelling.push_str(&name.text);
            self.names.push(name.clone());
            return Ok((PatternShape::Name(name), 0));
        }
        let group =
            cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None));
        let mut inside =
            Cursor::inside(&group.ok_or_else(|| habits::in_pattern(cursor, "a pattern"))?);
        self.spelling.push('(');
        let (shape, depth) = self.union(&mut inside)?;
        self.spelling.push(')');
        if inside.is_at_end() {
            Ok((shape, depth + 1))
        } else {
            Err(habits::in_pattern(&inside, "`)`"))
        }
    }

    fn operator(&mut self, cursor: &mut Cursor, mark: &str) -> bool {
        let found = !cursor.has_marks(0, "->") && cursor.eat(mark);
        if found {
            self.spelling.extend([" ", mark, " "]);
        }
        found
    }
}

fn starts_operand(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        Some(TokenTree::Literal(_)) => true,
        Some(TokenTree::Ident(_)) => !items::interrupts(cursor),
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        _ => cursor.has_marks(0, "!"),
    }
}

fn deepest(parts: Vec<Nested>) -> (Vec<PatternShape>, usize) {
    let depth = parts.iter().map(|(_, depth)| *depth).max().unwrap_or(0);
    (parts.into_iter().map(|(shape, _)| shape).gather(), depth)
}

fn combine(parts: Vec<Nested>, many: fn(Vec<PatternShape>) -> PatternShape) -> Nested {
    let (mut shapes, depth) = deepest(parts);
    (if shapes.len() == 1 { shapes.remove(0) } else { many(shapes) }, depth)
}
