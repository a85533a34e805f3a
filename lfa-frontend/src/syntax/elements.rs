//! Sequences, labels and elements.

use lfa_theory::light::HashMap;
use proc_macro2::{Delimiter, Group, TokenTree};

use super::cursor::Cursor;
use super::nesting::{MAX_NESTING, too_deep};
use super::{
    Element, ElementShape, Item, Name, Parsed, Repetition, Separator, Sequence, Terminal,
    UNEXPECTED, flags, folds, habits, patterns, rust,
};
use crate::diagnostic::Diagnostic;

/// For each declared name, whether it is a rule with parameters.
pub struct Declared(HashMap<String, bool>);

impl Declared {
    pub fn new(items: &[Item]) -> Self {
        let mut names = HashMap::new();
        for item in items.iter().rev() {
            match item {
                Item::Rule(rule) => {
                    names.insert(rule.name.text.clone(), !rule.parameters.is_empty());
                }
                Item::Token(token) => {
                    if let Some(name) = &token.name {
                        names.insert(name.spelling(), false);
                    }
                }
                _ => {}
            }
        }
        names.insert("error".to_owned(), false);
        Self(names)
    }
}

pub struct ElementReader<'a> {
    pub declared: &'a Declared,
    /// The parameters of the generic rule being read.
    pub generics: &'a [Name],
}

/// An element, and how many brackets and operators deep it is.
type Nested = (Element, usize);

impl ElementReader<'_> {
    pub fn sequence(&self, cursor: &mut Cursor) -> Parsed<Sequence> {
        let (start, mut elements) = (cursor.position(), Vec::new());
        while elements.is_empty() || starts_element(cursor) && !self.has_guard(cursor) {
            elements.push((label(cursor)?, self.element(cursor, 0)?.0));
        }
        Ok(Sequence { elements, place: cursor.place_since(start) })
    }

    /// Whether an `if` is next, and is no name in this grammar.
    pub fn has_guard(&self, cursor: &Cursor) -> bool {
        cursor.has_word(0, "if")
            && !cursor.has_colon(1)
            && !self.declared.0.contains_key("if")
            && self.generics.iter().all(|generic| generic.text != "if")
    }

    /// `open` counts the elements that this one is inside.
    fn element(&self, cursor: &mut Cursor, open: usize) -> Parsed<Nested> {
        self.postfixed(cursor, open, false)
    }

    /// A separator has no value, so a `.collect()` after it is left for its repetition.
    fn postfixed(&self, cursor: &mut Cursor, open: usize, is_separator: bool) -> Parsed<Nested> {
        let start = cursor.position();
        if open > MAX_NESTING {
            return Err(too_deep(cursor.span()));
        }
        if self.has_guard(cursor) {
            let help = "a guard follows all the elements of an alternative, outside any group. \
                        Write `() if FLAG` for one that matches nothing";
            return Err(cursor.unexpected("an element").with_help(help));
        }
        if cursor.eat("!") {
            let shape = ElementShape::Exclusion(excluded(cursor)?);
            return Ok((
                Element { shape, place: cursor.place_since(start), is_discarded: false },
                0,
            ));
        }
        let (shape, mut depth) = self.primary(cursor, open)?;
        let mut element = Element { shape, place: cursor.place_since(start), is_discarded: false };
        habits::doubled_repetition(cursor)?;
        loop {
            while !is_separator && folds::is_next(cursor) {
                folds::attach(&mut element, cursor)?;
                element.place = cursor.place_since(start);
            }
            let Some(repetition) = patterns::eat_repetition(cursor) else { break };
            let mut separator = None;
            if repetition != Repetition::Optional && cursor.has_marks(0, "%") {
                let may_trail = cursor.eat("%%") || !cursor.eat("%");
                let (element, separator_depth) = self.postfixed(cursor, open + 1, true)?;
                separator = Some(Separator { element: Box::new(element), may_trail });
                depth = depth.max(separator_depth);
            }
            depth += 1;
            if depth > MAX_NESTING {
                return Err(too_deep(element.place.first));
            }
            let item = Box::new(element);
            let shape = ElementShape::Repeat { item, repetition, separator, fold: None };
            element = Element { shape, place: cursor.place_since(start), is_discarded: false };
        }
        Ok((element, depth))
    }

    fn primary(&self, cursor: &mut Cursor, open: usize) -> Parsed<(ElementShape, usize)> {
        if let Some(literal) = patterns::eat_literal(cursor) {
            if literal.bytes.is_empty() {
                let error = Diagnostic::error(UNEXPECTED, literal.span, "a token can't be empty");
                return Err(error.with_help("write `()` to match nothing"));
            }
            return Ok((ElementShape::Literal(literal), 0));
        }
        if let Some(name) = cursor.eat_name() {
            return self.named(name, cursor, open);
        }
        let group =
            cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None));
        self.group(&group.ok_or_else(|| habits::in_rule(cursor, "an element"))?, open)
    }

    fn named(&self, name: Name, cursor: &mut Cursor, open: usize) -> Parsed<(ElementShape, usize)> {
        let (mut generics, mut depth) = (Vec::new(), 0);
        let mut settings = Vec::new();
        // `a <b:B>` is how another generator writes a label.
        if !cursor.has_colon(2) && cursor.eat("<") {
            while !cursor.eat(">") {
                if flags::starts_setting(cursor) {
                    settings.push(flags::setting(cursor)?);
                } else {
                    let (element, inner_depth) = self.element(cursor, open + 1)?;
                    generics.push(element);
                    depth = depth.max(inner_depth + 1);
                }
                if !cursor.eat(",") && !cursor.has_marks(0, ">") {
                    let help = "put parentheses around a sequence or a choice that is one argument";
                    return Err(cursor.unexpected("`,` or `>`").with_help(help));
                }
            }
        }
        let arguments = self.arguments(&name, cursor)?;
        Ok((ElementShape::Name { name, generics, settings, arguments }, depth))
    }

    /// Parentheses after a name are arguments if that rule has parameters. They are also taken for
    /// arguments where they can be no group, so that the error is about the name.
    fn arguments(&self, name: &Name, cursor: &mut Cursor) -> Parsed<Vec<syn::Expr>> {
        let group = match cursor.peek(0) {
            Some(TokenTree::Group(group))
                if group.delimiter() == Delimiter::Parenthesis && !cursor.has_colon(1) =>
            {
                group
            }
            _ => return Ok(Vec::new()),
        };
        let is_generic = self.generics.iter().any(|generic| generic.text == name.text);
        let arguments = match self.declared.0.get(&name.text).filter(|_| !is_generic) {
            Some(true) => Some(rust::arguments(group)?),
            None if !is_generic => rust::arguments(group).ok(),
            _ if group.stream().is_empty() || can_be_no_group(group) => rust::arguments(group).ok(),
            _ => None,
        };
        cursor.advance(usize::from(arguments.is_some()));
        Ok(arguments.unwrap_or_default())
    }

    fn group(&self, group: &Group, open: usize) -> Parsed<(ElementShape, usize)> {
        let (mut cursor, mut depth) = (Cursor::inside(group), 0);
        let mut choices = vec![Vec::new()];
        while !cursor.is_at_end() {
            let is_discarded = cursor.has_word(0, "_") && cursor.has_colon(1);
            if is_discarded {
                cursor.advance(2);
            } else if label_length(&cursor).is_some() {
                let error =
                    Diagnostic::error(UNEXPECTED, cursor.span(), "a label can't be inside a group");
                return Err(error.with_help(
                    "label the whole group, as in `x:(\",\" item)*`, or make it a rule",
                ));
            }
            let (element, inner_depth) = self.element(&mut cursor, open + 1)?;
            depth = depth.max(inner_depth + 1);
            choices
                .last_mut()
                .expect("there is a first choice")
                .push(Element { is_discarded, ..element });
            if cursor.has_marks(0, "=>") {
                let error = Diagnostic::error(
                    UNEXPECTED,
                    cursor.span(),
                    "an action can't be inside a group",
                );
                return Err(error.with_help("make the group a rule of its own"));
            }
            if cursor.eat("|") {
                choices.push(Vec::new());
                if cursor.is_at_end() {
                    return Err(habits::in_rule(&cursor, "an element"));
                }
            }
        }
        Ok((ElementShape::Group(choices), depth))
    }
}

/// The sequences of tokens in an exclusion, after its `!`.
fn excluded(cursor: &mut Cursor) -> Parsed<Vec<Vec<Terminal>>> {
    const HELP: &str = "an exclusion says what the next tokens are not: write `!\"a\"` or `!(\"a\" | \"b\" \"c\")`";
    let with_help =
        |error: Diagnostic| if error.has_help() { error } else { error.with_help(HELP) };
    let group =
        cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None));
    let mut sequences = Vec::new();
    match group.as_ref().map(Cursor::inside) {
        None => sequences.push(vec![patterns::terminal(cursor).map_err(with_help)?]),
        Some(mut inside) => {
            while sequences.is_empty() || inside.eat("|") {
                let mut sequence = Vec::new();
                while sequence.is_empty() || !inside.is_at_end() && !inside.has_marks(0, "|") {
                    sequence.push(patterns::terminal(&mut inside).map_err(with_help)?);
                }
                sequences.push(sequence);
            }
        }
    }
    if Repetition::ALL.iter().any(|repetition| cursor.has_marks(0, repetition.spelling())) {
        let message = "an exclusion matches nothing, so it can't be repeated or optional";
        return Err(Diagnostic::error(UNEXPECTED, cursor.span(), message).with_help(HELP));
    }
    Ok(sequences)
}

/// Whether the parentheses hold a number or an operator that only Rust has.
fn can_be_no_group(group: &Group) -> bool {
    let mut is_generic = false;
    group.stream().into_iter().any(|tree| match &tree {
        TokenTree::Literal(literal) => {
            literal.to_string().starts_with(|first: char| first.is_ascii_digit())
        }
        TokenTree::Punct(punct) => {
            is_generic |= punct.as_char() == '<';
            matches!(punct.as_char(), '&' | '.' | '-') || punct.as_char() == ',' && !is_generic
        }
        _ => false,
    })
}

fn starts_element(cursor: &Cursor) -> bool {
    match cursor.peek(0) {
        None => false,
        Some(TokenTree::Punct(mark)) => mark.as_char() == '!',
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        Some(_) => true,
    }
}

/// The number of tokens before the `:` of the label at the cursor.
fn label_length(cursor: &Cursor) -> Option<usize> {
    let length = 1 + usize::from(cursor.has_word(0, "mut") && cursor.has_name(1));
    let is_pattern = matches!(cursor.peek(0), Some(TokenTree::Ident(_) | TokenTree::Group(_)));
    (is_pattern && cursor.has_colon(length)).then_some(length)
}

fn label(cursor: &mut Cursor) -> Parsed<Option<syn::Pat>> {
    let Some(length) = label_length(cursor) else { return Ok(None) };
    let pattern = if cursor.has_name(0) && !cursor.has_word(0, "_") {
        let mutability = (length == 2).then(|| syn::Token![mut](cursor.span()));
        cursor.advance(length - 1);
        let ident = rust::variable(cursor, "a label")?;
        syn::Pat::Ident(syn::PatIdent {
            attrs: Vec::new(),
            by_ref: None,
            mutability,
            ident,
            subpat: None,
        })
    } else {
        rust::piece(cursor, length, "a label", syn::Pat::parse_single)?
    };
    cursor.expect(":")?;
    Ok(Some(pattern))
}
