//! A position in one level of token trees.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::{Name, Parsed, UNEXPECTED};
use crate::diagnostic::{Diagnostic, Place};

pub struct Cursor {
    trees: Vec<TokenTree>,
    at: usize,
    /// The closing delimiter, or nothing at the top level.
    closer: Option<(Span, &'static str)>,
}

impl Cursor {
    pub fn new(tokens: TokenStream) -> Self {
        let mut trees = Vec::new();
        unwrap_fragments(tokens, &mut trees);
        Self { trees, at: 0, closer: None }
    }

    pub fn inside(group: &Group) -> Self {
        let closer = match group.delimiter() {
            Delimiter::Parenthesis => "`)`",
            Delimiter::Brace => "`}`",
            Delimiter::Bracket => "`]`",
            Delimiter::None => "the end of the macro's argument",
        };
        Self { closer: Some((group.span_close(), closer)), ..Self::new(group.stream()) }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.trees.len()
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn rewind(&mut self, position: usize) {
        self.at = position;
    }

    pub fn advance(&mut self, count: usize) {
        self.at = self.trees.len().min(self.at + count);
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.trees[self.at..]
    }

    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.at]
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.at + ahead)
    }

    /// The span of the next token, or of whatever ends this level.
    pub fn span(&self) -> Span {
        let next = self.peek(0).map(TokenTree::span).or(self.closer.map(|(span, _)| span));
        next.unwrap_or_else(|| self.previous_span())
    }

    pub fn previous_span(&self) -> Span {
        self.trees[..self.at].last().map_or_else(Span::call_site, TokenTree::span)
    }

    /// What has been read since `start`, or the next token if nothing has.
    pub fn place_since(&self, start: usize) -> Place {
        match self.since(start).first() {
            Some(first) => Place { first: first.span(), last: self.previous_span() },
            None => self.span().into(),
        }
    }

    /// Whether the operator `marks` stands `ahead` tokens on, with no space inside it.
    pub fn has_marks(&self, ahead: usize, marks: &str) -> bool {
        marks.bytes().enumerate().all(|(offset, mark)| {
            matches!(self.peek(ahead + offset), Some(TokenTree::Punct(punct))
                if punct.as_char() == char::from(mark)
                    && (offset + 1 == marks.len() || punct.spacing() == Spacing::Joint))
        })
    }

    pub fn has_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn has_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn has_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Whether a `:` that isn't half of `::` stands `ahead` tokens on.
    pub fn has_colon(&self, ahead: usize) -> bool {
        self.has_marks(ahead, ":") && !self.has_marks(ahead, "::")
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.has_marks(0, marks);
        self.advance(if found { marks.len() } else { 0 });
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.has_word(0, word);
        self.advance(usize::from(found));
        found
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let Some(TokenTree::Ident(ident)) = self.peek(0) else { return None };
        let name = Name::new(ident);
        self.advance(1);
        Some(name)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.advance(1);
        Some(group)
    }

    pub fn expect(&mut self, marks: &str) -> Parsed<()> {
        if self.eat(marks) { Ok(()) } else { Err(self.unexpected(&format!("`{marks}`"))) }
    }

    pub fn expect_name(&mut self, what: &str) -> Parsed<Name> {
        self.eat_name().ok_or_else(|| self.unexpected(what))
    }

    pub fn expect_end(&self, expected: &str) -> Parsed<()> {
        if self.is_at_end() { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// Reads all the rest as a list with commas between its members, and perhaps after the last.
    pub fn list<T>(&mut self, mut member: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut members = Vec::new();
        while !self.is_at_end() {
            members.push(member(self)?);
            if !self.is_at_end() {
                self.expect(",")?;
            }
        }
        Ok(members)
    }

    /// How many tokens come before the first for which `stops` holds, or before the end.
    pub fn distance_to(&self, mut stops: impl FnMut(&Self, usize) -> bool) -> usize {
        let mut ahead = 0;
        while ahead < self.rest().len() && !stops(self, ahead) {
            ahead += 1;
        }
        ahead
    }

    pub fn skip_past(&mut self, marks: &str) {
        self.advance(self.distance_to(|cursor, at| cursor.has_marks(at, marks)) + marks.len());
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found {}", self.describe_next());
        Diagnostic::error(UNEXPECTED, self.span(), message)
    }

    /// The error for a mark that should follow the token just read.
    pub fn missing(&self, marks: &str, after: &str) -> Diagnostic {
        let message = format!("expected `{marks}` after {after}, found {}", self.describe_next());
        Diagnostic::error(UNEXPECTED, self.previous_span(), message)
    }

    fn describe_next(&self) -> String {
        const OPERATORS: [&str; 6] = ["::=", "=>", "->", "::", "%%", ".."];
        if let Some(marks) = OPERATORS.iter().find(|marks| self.has_marks(0, marks)) {
            return format!("`{marks}`");
        }
        match self.peek(0) {
            None => self.closer.map_or("the end of the grammar", |(_, closer)| closer).to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "`(`".to_owned(),
                Delimiter::Brace => "`{`".to_owned(),
                Delimiter::Bracket => "`[`".to_owned(),
                Delimiter::None => "a macro's argument".to_owned(),
            },
            Some(tree) => format!("`{tree}`"),
        }
    }
}

/// `macro_rules!` wraps what it substitutes in a group with no delimiters. That matters only around
/// an expression or a type with operators in it, so the wrapper comes off anything that is one
/// token, a lifetime, a visibility or an item.
fn unwrap_fragments(tokens: TokenStream, trees: &mut Vec<TokenTree>) {
    for tree in tokens {
        match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let inner = Cursor::new(group.stream());
                let is_plain = inner.trees.len() <= 1
                    || inner.has_marks(0, "'")
                    || inner.has_word(0, "pub")
                    || inner.has_word(0, "use");
                if is_plain { trees.extend(inner.trees) } else { trees.push(tree) }
            }
            _ => trees.push(tree),
        }
    }
}
