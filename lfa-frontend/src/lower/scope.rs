//! What each name stands for. Rules, tokens, fragments and flags share one set of names.

use std::cell::Cell;

use lfa_theory::light::{Gather, HashMap, HashSet};
use proc_macro2::Span;

use crate::codes::{REPEATED, UNDEFINED};
use crate::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN};
use crate::suggest;
use crate::syntax::{Grammar, Item, Name, Rule, Terminal, Token, TokenKind};

/// The element that matches bad input.
pub const ERROR: &str = "error";

lfa_theory::id_type! {
    /// A position among a grammar's items.
    pub ItemId
}

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Token(ItemId, &'a Token),
    Fragment(ItemId, &'a Token),
    Rule(ItemId, &'a Rule),
    /// A flag, with its number among the flags.
    Flag(usize),
    /// The declaration has a syntax error, so any use of the name passes.
    Broken,
}

pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    /// A literal that an `extern` block declares is here too, under its spelling.
    meanings: HashMap<String, (Meaning<'a>, Span)>,
    in_order: Vec<String>,
    /// What the `#[prec]`s name.
    markers: HashSet<String>,
    /// A search for a near name reads every name, so only errors that may be shown get one.
    searches_left: Cell<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Self {
        let searches_left = Cell::new(5 * MAX_SHOWN);
        let alternatives = grammar.rules().flat_map(|rule| &rule.alternatives);
        let markers = alternatives.flat_map(|alternative| &alternative.attributes.prec);
        let markers = markers.map(Terminal::spelling).gather();
        let mut scope = Self {
            grammar,
            meanings: HashMap::new(),
            in_order: Vec::new(),
            markers,
            searches_left,
        };
        let mut flags = 0;
        for (id, item) in scope.items() {
            let (name, span, meaning) = match item {
                Item::Rule(rule) => {
                    (rule.name.text.clone(), rule.name.span, Meaning::Rule(id, rule))
                }
                Item::Flag(flag) => {
                    flags += 1;
                    let name = &flag.default.flag;
                    (name.text.clone(), name.span, Meaning::Flag(flags - 1))
                }
                Item::Broken(name) => (name.spelling(), name.span(), Meaning::Broken),
                Item::Token(token) => {
                    let Some(name) = &token.name else { continue };
                    let is_fragment = matches!(token.kind, TokenKind::Fragment(_));
                    let meaning = if is_fragment {
                        Meaning::Fragment(id, token)
                    } else {
                        Meaning::Token(id, token)
                    };
                    (name.spelling(), name.span(), meaning)
                }
                Item::Precedence(..) | Item::Soft(_) => continue,
            };
            diagnostics.report(scope.declare(name, span, meaning));
        }
        scope
    }

    fn declare(
        &mut self,
        name: String,
        span: Span,
        meaning: Meaning<'a>,
    ) -> Result<(), Diagnostic> {
        match (self.meanings.get(&name), meaning) {
            (None, _) if name == ERROR => Err(reserved(span)),
            (None, _) => {
                self.in_order.push(name.clone());
                self.meanings.insert(name, (meaning, span));
                Ok(())
            }
            (Some((Meaning::Broken, _)), _) | (_, Meaning::Broken) => Ok(()),
            (Some((Meaning::Rule(..), first)), Meaning::Rule(..)) => {
                Err(repeated(&name, span, *first)
                    .with_help("put all of a rule's alternatives in one pair of braces"))
            }
            (Some((_, first)), _) => {
                Err(repeated(&name, span, *first).with_help("rename one of them"))
            }
        }
    }

    pub fn items(&self) -> impl Iterator<Item = (ItemId, &'a Item)> + use<'a> {
        self.grammar.items.iter().enumerate().map(|(at, item)| (lfa_theory::Id::new(at), item))
    }

    /// The tokens, skips and fragments.
    pub fn tokens(&self) -> impl Iterator<Item = (ItemId, &'a Token)> + use<'a> {
        self.items().filter_map(|(id, item)| match item {
            Item::Token(token) => Some((id, &**token)),
            _ => None,
        })
    }

    pub fn rules(&self) -> impl Iterator<Item = (ItemId, &'a Rule)> + use<'a> {
        self.items().filter_map(|(id, item)| match item {
            Item::Rule(rule) => Some((id, &**rule)),
            _ => None,
        })
    }

    pub fn get(&self, name: &str) -> Option<Meaning<'a>> {
        self.meanings.get(name).map(|&(meaning, _)| meaning)
    }

    /// Whether some alternative has `#[prec(spelling)]`.
    pub fn is_marker_used(&self, spelling: &str) -> bool {
        self.markers.contains(spelling)
    }

    pub fn is_layout_token(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Meaning::Token(_, token)) if token.is_layout())
    }

    pub fn is_extern(&self) -> bool {
        !self.grammar.extern_types.is_empty()
    }

    /// Offers the nearest of `more` and the declared names whose meaning `fits`.
    pub fn did_you_mean(
        &self,
        name: &str,
        more: &[&str],
        fits: fn(Meaning) -> bool,
    ) -> Option<String> {
        self.searches_left.set(self.searches_left.get().checked_sub(1)?);
        let declared = self.in_order.iter().map(String::as_str);
        let fitting = declared.filter(|known| self.get(known).is_some_and(fits));
        suggest::did_you_mean(name, more.iter().copied().chain(fitting))
    }
}

pub fn undefined(what: &str, name: &Name, help: String) -> Diagnostic {
    Diagnostic::error(UNDEFINED, name.span, format!("there is no {what} named `{}`", name.text))
        .with_help(help)
}

pub fn reserved(span: Span) -> Diagnostic {
    Diagnostic::error(REPEATED, span, "the name `error` is reserved")
        .with_help("it is the element that matches bad input during recovery: choose another name")
}

pub fn repeated(name: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(REPEATED, span, format!("`{name}` is declared twice"))
        .with_related(first, format!("`{name}` is first declared here"))
}

/// Reports each of `names` that an earlier one has.
pub fn check_distinct(names: impl IntoIterator<Item = Name>, diagnostics: &mut Diagnostics) {
    let mut seen = HashMap::new();
    for Name { text, span } in names {
        match seen.get(&text) {
            Some(&first) => {
                diagnostics.push(repeated(&text, span, first).with_help("rename one of them"))
            }
            None => _ = seen.insert(text, span),
        }
    }
}
