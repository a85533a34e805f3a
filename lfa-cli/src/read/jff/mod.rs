//! JFLAP's files: finite automata, pushdown automata, grammars and regular expressions.
//!
//! Versions 4 to 7 write `<type>` and a flat list of elements. Version 8 nests `<structure>`s with
//! a `type` attribute, and has other names for the same things. In both, a label is a string of
//! symbols with nothing between them. Those of version 8 may be longer than one character, and
//! its alphabets say where to cut.

mod alphabets;
mod automata;
#[cfg(test)]
mod tests;
mod write;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use lfa_core::grammar::Symbol;
use lfa_core::regular::Expression;
use roxmltree::{Document, Node};
use xmlparser::{ElementEnd, Token, Tokenizer};

use self::alphabets::Alphabets;
pub use self::write::{BRACKET, write_automaton, write_grammar, write_pda};
use super::{Language, ReadError, WrittenGrammar};

/// The deepest nesting of elements. JFLAP needs under ten levels, and the XML reader recurses.
const DEPTH_LIMIT: usize = 100;

pub fn looks_like(text: &str) -> bool {
    let starts = |line: &str| {
        ["<?xml", "<structure>", "<structure "].iter().any(|tag| line.trim_start().starts_with(tag))
    };
    text.lines().any(starts) && text.contains("</structure>")
}

pub fn read(text: &str) -> Result<Language, ReadError> {
    let (xml, shift) = without_title(text);
    let mut language =
        read_xml(xml).map_err(|error| ReadError { span: error.span.map(&shift), ..error })?;
    if let Language::Grammar(written) = &mut language {
        written.places.values_mut().for_each(|place| *place = shift(place.clone()));
    }
    Ok(language)
}

/// The first label of each kind that JFLAP, and so [`read`], takes otherwise than it is likely meant.
pub fn pitfalls(text: &str) -> Vec<ReadError> {
    let (xml, shift) = without_title(text);
    let Ok(document) = parse(xml) else { return Vec::new() };
    let first = |tags, applies: fn(&str) -> bool, message: &str| {
        let mut labels = Element(document.root_element()).all(tags);
        let label = labels.find(|label| label.0.text().is_some_and(applies))?;
        Some(ReadError::at(shift(label.0.range()), message))
    };
    let has_ranges =
        Element(document.root_element()).text(&["type"]).is_some_and(|it| it.trim() == "fa");
    let pitfalls = [
        first(
            &["read"],
            |label| matches!(label.split_once('['), Some((_, range)) if range.chars().count() < 3),
            "JFLAP takes `[` for the start of a range, and fails on this label; here it is a symbol",
        )
        .filter(|_| has_ranges),
        first(
            &["read"],
            |label| {
                let is_plain = matches!(label.chars().collect::<Vec<_>>()[..], ['[', _, '-', _, ']']);
                !is_plain && label.split_once('[').is_some_and(|(_, it)| it.chars().count() >= 3)
            },
            "JFLAP reads this as one range, from the first to the third character after `[`, and ignores the rest",
        )
        .filter(|_| has_ranges),
        first(
            &["read", "input"],
            |label| label.len() > 2 && label.contains(',') && !label.contains('['),
            "JFLAP reads this label as one string, commas and all; a choice needs a transition for each symbol",
        ),
        first(
            &["read", "input", "pop", "push", "right"],
            |label| matches!(label.trim(), "λ" | "ε"),
            "JFLAP reads this letter as a symbol; the empty word is an empty label",
        ),
        first(
            &["read", "pop", "push"],
            |label| label.len() > 1 && label.trim_matches(' ') != label,
            "JFLAP reads the space in this label as a symbol",
        ),
    ];
    pitfalls.into_iter().flatten().collect()
}

/// The text from its first `<`, since XML allows not even a blank line before its declaration, and
/// the way back from a place in that to one in `text`.
fn without_title(text: &str) -> (&str, impl Fn(Range<usize>) -> Range<usize>) {
    let skipped = text.find('<').unwrap_or(0);
    (&text[skipped..], move |span| span.start + skipped..span.end + skipped)
}

fn parse(text: &str) -> Result<Document<'_>, ReadError> {
    check_depth(text)?;
    Document::parse(text).map_err(|error| malformed(text, &error))
}

fn read_xml(text: &str) -> Result<Language, ReadError> {
    let document = parse(text)?;
    let root = document.root_element();
    let is_wrapper =
        |node: &Node| matches!(node.attribute("type"), Some("editor_panel" | "transition_graph"));
    let structure =
        root.descendants().find(|node| node.has_tag_name("structure") && !is_wrapper(node));
    let element = Element(structure.unwrap_or(root));
    let kind = element.0.attribute("type").map(String::from).or_else(|| element.text(&["type"]));
    match kind.as_deref().map(str::trim) {
        Some("fa" | "fsa") => Ok(automata::finite(element)?.into()),
        Some("pda") => Ok(automata::pushdown(element)?.into()),
        Some("grammar") => Ok(grammar(element)?.into()),
        Some("re" | "regex") => expression(element),
        Some(other) => Err(element.all(&["type"]).next().unwrap_or(element).error(format!(
            "JFLAP's `{}` is not read: only finite automata, pushdown automata, grammars and regular expressions are",
            other.escape_debug()
        ))),
        None => Err(element.error("this is not a JFLAP file: it has no `<structure>` with a `<type>`")),
    }
}

fn check_depth(text: &str) -> Result<(), ReadError> {
    let mut depth = 0usize;
    for token in Tokenizer::from(text).map_while(Result::ok) {
        match token {
            Token::ElementEnd { end: ElementEnd::Open, span } if depth == DEPTH_LIMIT => {
                return Err(ReadError::at(
                    span.range(),
                    format!("elements nest more than {DEPTH_LIMIT} deep"),
                ));
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => depth += 1,
            Token::ElementEnd { end: ElementEnd::Close(..), .. } => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

fn malformed(text: &str, error: &roxmltree::Error) -> ReadError {
    let position = error.pos();
    let at = match error {
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            text.trim_end().len()
        }
        _ => {
            let line: usize =
                text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            line + text[line..]
                .chars()
                .take(position.col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>()
        }
    };
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    ReadError::at(at..at, format!("this is not well-formed XML: {cause}"))
}

#[derive(Clone, Copy)]
struct Element<'a>(Node<'a, 'a>);

impl<'a> Element<'a> {
    /// The elements within this one that have one of `names` as their tag, or as their `type`.
    fn all(self, names: &'a [&str]) -> impl Iterator<Item = Self> {
        let name = |node: &Node<'a, 'a>| node.attribute("type").unwrap_or(node.tag_name().name());
        self.0.descendants().skip(1).filter(move |node| names.contains(&name(node))).map(Self)
    }

    fn content(self) -> String {
        self.0.descendants().filter(Node::is_text).filter_map(|node| node.text()).collect()
    }

    fn text(self, names: &'a [&str]) -> Option<String> {
        self.all(names).next().map(Self::content)
    }

    /// The symbols of a label: none if it is missing or empty.
    fn symbols(self, names: &'a [&str], alphabets: &Alphabets) -> Vec<String> {
        alphabets.cut(&self.text(names).unwrap_or_default())
    }

    fn error(self, message: impl Into<String>) -> ReadError {
        ReadError::at(self.0.range(), message)
    }
}

/// Capital letters are JFLAP's variables, with productions or without.
fn grammar(element: Element) -> Result<WrittenGrammar, ReadError> {
    let listed: HashSet<_> = element
        .all(&["variable_alph"])
        .flat_map(|list| list.all(&["symbol"]))
        .map(Element::content)
        .collect();
    let is_variable = |name: &str| {
        if listed.is_empty() { name.starts_with(char::is_uppercase) } else { listed.contains(name) }
    };
    let (mut written, mut symbols) = (WrittenGrammar::default(), HashMap::new());
    let mut symbol = |written: &mut WrittenGrammar, name: &String| -> Symbol {
        *symbols.entry(name.clone()).or_insert_with(|| match is_variable(name) {
            true => written.grammar.add_rule(name).into(),
            false => written.grammar.add_terminal(name).into(),
        })
    };
    let alphabets = Alphabets::new(element);
    let declared =
        element.text(&["start_var"]).map(|start| symbol(&mut written, &start.trim().to_owned()));
    for production in element.all(&["production"]) {
        let mut side = |names| -> Vec<_> {
            production
                .symbols(names, &alphabets)
                .iter()
                .map(|name| symbol(&mut written, name))
                .collect()
        };
        let (head, body) = (side(&["left", "lhs"]), side(&["right", "rhs"]));
        let [Symbol::Rule(head)] = head[..] else {
            return Err(production
                .error("this production is not context-free: its left side must be one variable"));
        };
        written.places.insert(written.grammar.add_production(head, body), production.0.range());
    }
    let first = written.grammar.productions().first().map(|production| production.head.into());
    let Some(Symbol::Rule(start)) =
        declared.filter(|start| matches!(start, Symbol::Rule(_))).or(first)
    else {
        return Err(element.error("the grammar has no productions"));
    };
    written.grammar.add_start(start);
    Ok(written)
}

/// JFLAP has `+` for choice and `!` for the empty word, and no other operators than `*`.
fn expression(element: Element) -> Result<Language, ReadError> {
    let place = element.all(&["expression", "exp"]).next().unwrap_or(element);
    let translate = |symbol: &String| match symbol.as_str() {
        "+" => "|".to_owned(),
        "!" | "λ" | "ε" => "ε".to_owned(),
        "(" | ")" | "*" | "∅" | "ø" | "Ø" => symbol.replace(['ø', 'Ø'], "∅"),
        _ if symbol.trim().is_empty() => String::new(),
        _ => format!("{{{}}}", symbol.escape_unicode()),
    };
    let symbols = element.symbols(&["expression", "exp"], &Alphabets::new(element));
    let source: String = symbols.iter().map(translate).collect();
    let expression = Expression::parse(&source)
        .map_err(|error| place.error(format!("in this expression, {error}")))?;
    // With no counts in the syntax, the automaton is linear in the text.
    Ok(expression
        .to_automaton(&[], usize::MAX)
        .map_err(|error| place.error(error.to_string()))?
        .into())
}
