//! The productions that are carried over, and their text with its precedence lines.

use std::collections::{BTreeMap, BTreeSet};

use lfa_core::grammar::{Associativity, Level, ProductionId, RuleId, Symbol, TerminalId};

use super::comment;
use super::lexer::Lexer;
use super::names::Identifiers;
use super::tokens::Tokens;
use crate::read::WrittenGrammar;

/// Precedence lines are wrapped at this width.
const LINE_WIDTH: usize = 88;

/// In a precedence line the macro takes these for the start of the next line, unless they are raw.
const LINE_OPENERS: [&str; 5] = ["left", "right", "nonassoc", "precedence", "skip"];

/// The part of a grammar that the macro takes: the productions that some sentence uses.
pub struct Kept<'a> {
    written: &'a WrittenGrammar,
    /// The rules, in the order of their first productions.
    pub rules: Vec<RuleId>,
    bodies: BTreeMap<ProductionId, &'a [Symbol]>,
}

impl<'a> Kept<'a> {
    pub fn new(written: &'a WrittenGrammar) -> Self {
        let grammar = &written.grammar;
        let useless: BTreeSet<_> = grammar.useless().into_iter().collect();
        let mut kept = Self { written, rules: Vec::new(), bodies: BTreeMap::new() };
        let (mut heads, mut used) = (BTreeSet::new(), BTreeSet::<Symbol>::new());
        for (id, production) in grammar.productions().entries() {
            if production.body.iter().chain([&production.head.into()]).all(|s| !useless.contains(s))
            {
                kept.rules.extend(heads.insert(production.head).then_some(production.head));
                kept.bodies.insert(id, &production.body);
                used.extend(&production.body);
            }
        }
        // An entry matches the whole input, so there the end of the input goes without saying.
        for (&id, body) in &mut kept.bodies {
            if let Some((&Symbol::Terminal(last), rest)) = body.split_last()
                && Some(last) == written.declared.end
                && !used.contains(&Symbol::Rule(grammar.productions()[id].head))
            {
                *body = rest;
            }
        }
        kept
    }

    pub fn terminals(&self) -> BTreeSet<TerminalId> {
        self.bodies.values().flat_map(|body| terminals(body)).collect()
    }

    /// The token for `#[prec]`, if the production's level isn't that of its last token.
    fn named_level(&self, production: ProductionId) -> Option<TerminalId> {
        let named = self.written.declared.named_levels.get(&production).copied();
        named.filter(|named| self.written.precedence.terminals.contains_key(named))
    }

    /// The productions that had no level in yacc, and get their last token's from the macro.
    pub fn gaining_a_level(&self) -> impl Iterator<Item = ProductionId> {
        let precedence = &self.written.precedence;
        let gains = |&(id, body): &(&ProductionId, &&[Symbol])| {
            let last = terminals(body).next_back();
            !precedence.productions.contains_key(id)
                && last.is_some_and(|last| precedence.terminals.contains_key(&last))
        };
        self.bodies.iter().filter(gains).map(|(&id, _)| id)
    }

    /// Where a production comes in the new text.
    pub fn position(&self, production: ProductionId) -> (Option<usize>, ProductionId) {
        let head = self.written.grammar.productions()[production].head;
        (self.rules.iter().position(|&rule| rule == head), production)
    }
}

fn terminals(body: &[Symbol]) -> impl DoubleEndedIterator<Item = TerminalId> {
    body.iter().filter_map(|&symbol| match symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Rule(_) => None,
    })
}

/// The kept productions with a spelling for every symbol.
pub struct Spelled<'a> {
    kept: &'a Kept<'a>,
    /// The file's text, which has the actions.
    text: &'a str,
    pub tokens: Tokens,
    rules: BTreeMap<RuleId, String>,
}

impl<'a> Spelled<'a> {
    pub fn new(
        kept: &'a Kept<'a>,
        text: &'a str,
        lexer: Option<&Lexer>,
        names_are_texts: bool,
    ) -> Self {
        let grammar = &kept.written.grammar;
        let mut identifiers = Identifiers::new();
        let rules =
            kept.rules.iter().map(|&rule| (rule, identifiers.fresh(grammar.name(rule)))).collect();
        let others = &kept.terminals() - &lexer.map(Lexer::terminals).unwrap_or_default();
        let taken = lexer.map(Lexer::texts).unwrap_or_default();
        let mut tokens =
            Tokens::new(kept.written, &others, names_are_texts, taken, &mut identifiers);
        match lexer {
            Some(lexer) => lexer.declare(kept.written, &mut tokens, &mut identifiers),
            None => tokens.known = tokens.skip().into_iter().chain(tokens.known).collect(),
        }
        // The element `error` is no token, so a `#[prec]` needs another name for its level.
        for marker in kept.bodies.keys().filter_map(|&id| kept.named_level(id)) {
            tokens
                .spellings
                .entry(marker)
                .or_insert_with(|| identifiers.fresh(grammar.name(marker)));
        }
        Self { kept, text, tokens, rules }
    }

    pub fn precedence_lines(&self) -> Vec<String> {
        let mut levels = BTreeMap::<_, (Associativity, Vec<String>)>::new();
        for (terminal, &Level { rank, associativity }) in &self.kept.written.precedence.terminals {
            for spelling in self.tokens.names(*terminal) {
                let raw = if LINE_OPENERS.contains(&spelling.as_str()) { "r#" } else { "" };
                let (_, members) = levels.entry(rank).or_insert((associativity, Vec::new()));
                members.push(format!("{raw}{spelling}"));
            }
        }
        let line = |(associativity, members): (_, Vec<String>)| {
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::NonAssociative => "nonassoc",
                _ => "precedence",
            };
            wrapped(keyword, &members) + ";"
        };
        levels.into_values().map(line).collect()
    }

    pub fn rule(&self, rule: RuleId) -> String {
        let grammar = &self.kept.written.grammar;
        let visibility = if grammar.starts().contains(&rule) { "pub " } else { "" };
        let name = &self.rules[&rule];
        let mut lines = Vec::new();
        for &id in grammar.productions_of(rule) {
            let Some(alternative) = self.alternative(id) else { continue };
            let action = self.kept.written.declared.actions.get(&id);
            lines.push(match action.map(|span| comment(&self.text[span.clone()])) {
                Some(action) if action.contains('\n') => format!("{alternative},\n{action}"),
                Some(action) => format!("{alternative}, {action}"),
                None => format!("{alternative},"),
            });
        }
        match &lines[..] {
            [only] if !only.contains("// ") => {
                format!("{visibility}{name} {{ {} }}", only.trim_end_matches(','))
            }
            _ => format!(
                "{visibility}{name} {{\n    {}\n}}",
                lines.join("\n").replace('\n', "\n    ")
            ),
        }
    }

    /// A rule for each terminal that is several tokens.
    pub fn variant_rules(&self) -> impl Iterator<Item = String> {
        let rule = |(terminal, names): (_, &Vec<String>)| {
            format!("{} {{ {} }}", self.tokens.spellings[terminal], names.join(", "))
        };
        self.tokens.variants.iter().map(rule)
    }

    fn alternative(&self, production: ProductionId) -> Option<String> {
        let spelling = |symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => self.tokens.spellings[terminal].as_str(),
            Symbol::Rule(rule) => self.rules[rule].as_str(),
        };
        let elements: Vec<_> = self.kept.bodies.get(&production)?.iter().map(spelling).collect();
        let sequence = if elements.is_empty() { "()".to_owned() } else { elements.join(" ") };
        // Behind its rule, a terminal of several tokens can't lend its level.
        let hidden = terminals(self.kept.bodies[&production]).next_back().filter(|last| {
            self.tokens.variants.contains_key(last)
                && self.kept.written.precedence.terminals.contains_key(last)
        });
        Some(match self.kept.named_level(production).or(hidden) {
            Some(token) => format!("#[prec({})] {sequence}", self.tokens.names(token)[0]),
            None => sequence,
        })
    }
}

fn wrapped(first: &str, words: &[String]) -> String {
    let (mut text, mut width) = (first.to_owned(), first.len());
    for word in words {
        if width + word.len() > LINE_WIDTH {
            text += "\n   ";
            width = 3;
        }
        text = text + " " + word;
        width += word.len() + 1;
    }
    text
}
