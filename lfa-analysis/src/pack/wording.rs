//! Packs what the runtime needs to word an error: the text and the role of each token, the bracket
//! that is open in each state, and the named rules that can start there.

use lfa_theory::grammar::{Grammar, Production, RuleId, Sets, Symbol, TerminalId};
use lfa_theory::light::AddAll;
use lfa_theory::lr::{Source, StateId, Table};
use lfa_theory::{Id, IdSet, IdVec};

use super::Options;
use super::cells::Writer;
use super::states::States;

// The bits of a token's flags, as the runtime's `lr::wording` reads them.
const LITERAL: usize = 1;
const SEPARATOR: usize = 2;
const CLOSER: usize = 4;
const BLANK_BEFORE: usize = 8;
const BLANK_AFTER: usize = 16;

/// How many symbols of a production a pair may enclose.
const MAX_ENCLOSED: usize = 32;

const BRACKETS: [(u8, u8); 4] = [(b'(', b')'), (b'[', b']'), (b'{', b'}'), (b'<', b'>')];

/// What is known about how a grammar's symbols are written. Either list may be left empty.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    pub tokens: IdVec<TerminalId, Spelling>,
    /// What messages call a rule, in place of its first tokens.
    pub rule_names: IdVec<RuleId, Option<String>>,
}

/// How a token is written.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// A text that is this token, or nothing if none is known.
    pub text: Vec<u8>,
    /// Whether that is its only text, letter case aside.
    pub is_literal: bool,
    /// Whether a blank before it is skipped.
    pub allows_blank_before: bool,
    /// Whether a blank after it is skipped.
    pub allows_blank_after: bool,
}

impl Spelling {
    /// A token with this one text, in a language that skips blanks.
    pub fn literal(text: &[u8]) -> Self {
        Self {
            text: text.to_vec(),
            is_literal: true,
            allows_blank_before: true,
            allows_blank_after: true,
        }
    }
}

impl Wording {
    fn spelling(&self, terminal: TerminalId) -> Option<&Spelling> {
        (terminal.index() < self.tokens.len()).then(|| &self.tokens[terminal])
    }

    /// The one text of `symbol`, or the empty text.
    fn literal(&self, symbol: Symbol) -> &[u8] {
        let Symbol::Terminal(terminal) = symbol else { return &[] };
        match self.spelling(terminal) {
            Some(spelling) if spelling.is_literal => &spelling.text,
            _ => &[],
        }
    }
}

pub fn write(
    writer: &mut Writer,
    grammar: &Grammar,
    table: &Table,
    states: &States,
    options: &Options,
) {
    let pairs = Pairs::new(grammar, &options.wording);
    write_tokens(writer, grammar, options, &pairs);

    let (mut dots, mut closers, mut openers) = (Vec::new(), Vec::new(), Vec::new());
    for &state in states.rows() {
        let (dot, open) = pairs.open_in(table, state);
        let continues = table.kernel(state).all(|item| match item.source {
            Source::Production(id) => is_left_recursive(&grammar.productions()[id]),
            Source::Start(_) => false,
        });
        dots.push(2 * dot + usize::from(continues));
        closers.push(open.map_or(0, |(_, closer)| options.kind(closer)));
        openers.push(open.map_or(0, |(distance, _)| distance));
    }
    for production in grammar.productions().iter() {
        dots.push(2 * production.body.len() + usize::from(is_left_recursive(production)));
    }
    writer.cells(dots);
    writer.cells(closers);
    writer.cells(openers);
    write_named_rules(writer, grammar, table, states, options);
}

fn is_left_recursive(production: &Production) -> bool {
    production.body.first() == Some(&production.head.into())
}

fn write_tokens(writer: &mut Writer, grammar: &Grammar, options: &Options, pairs: &Pairs) {
    let mut flags = vec![0; options.kinds(grammar)];
    let mut texts = vec![Vec::new(); flags.len()];
    for terminal in grammar.terminals() {
        let Some(spelling) = options.wording.spelling(terminal) else { continue };
        let literal = options.wording.literal(terminal.into());
        let kind = options.kind(terminal);
        for (flag, is_set) in [
            (LITERAL, spelling.is_literal),
            (SEPARATOR, matches!(literal, b"," | b";" | b"\n" | b"\r\n")),
            (CLOSER, pairs.closers.contains(terminal)),
            (BLANK_BEFORE, spelling.allows_blank_before),
            (BLANK_AFTER, spelling.allows_blank_after),
        ] {
            flags[kind] |= if is_set { flag } else { 0 };
        }
        texts[kind] = widened(&spelling.text);
    }
    writer.cells(flags);
    writer.lists(&texts);
}

/// The names, the FIRST set of each named rule, and for each state the outermost ones that can start.
fn write_named_rules(
    writer: &mut Writer,
    grammar: &Grammar,
    table: &Table,
    states: &States,
    options: &Options,
) {
    let (mut names, mut firsts, mut by_state) = (Vec::new(), Vec::new(), Vec::new());
    let mut numbers: IdVec<RuleId, Option<usize>> = IdVec::of_defaults(grammar.rules().len());
    let mut sets = None;
    for (rule, name) in options.wording.rule_names.entries() {
        let Some(name) = name else { continue };
        numbers[rule] = Some(names.len());
        names.push(widened(name.as_bytes()));
        let mut first = Vec::new();
        for terminal in sets.get_or_insert_with(|| Sets::new(grammar)).first(rule).iter() {
            first.push(options.kind(terminal));
        }
        firsts.push(first);
    }
    if !names.is_empty() {
        for &state in states.rows() {
            by_state.push(outermost_named(grammar, table, state, &numbers));
        }
    }
    writer.lists(&names);
    writer.lists(&firsts);
    writer.lists(&by_state);
}

/// The named rules in the closure of `state` that are reached through no other named rule.
fn outermost_named(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    numbers: &IdVec<RuleId, Option<usize>>,
) -> Vec<usize> {
    let mut unvisited = Vec::new();
    for item in table.kernel(state) {
        unvisited.add_all(item.body(grammar).get(item.dot).copied());
    }
    let mut seen = IdSet::new();
    let mut named = Vec::new();
    while let Some(symbol) = unvisited.pop() {
        let Symbol::Rule(rule) = symbol else { continue };
        if !seen.insert(rule) {
            continue;
        }
        if let Some(number) = numbers[rule] {
            named.insert(named.partition_point(|&other| other < number), number);
            continue;
        }
        for &production in grammar.productions_of(rule) {
            unvisited.add_all(grammar.productions()[production].body.first().copied());
        }
    }
    named
}

fn widened(bytes: &[u8]) -> Vec<usize> {
    let mut cells = Vec::new();
    for &byte in bytes {
        cells.push(byte.into());
    }
    cells
}

/// Tells which two symbols of a production open and close something: `"(" … ")"`, a pair of
/// quotes, or `"if" … "end"`.
struct Pairs<'a> {
    grammar: &'a Grammar,
    wording: &'a Wording,
    /// The terminals that are somewhere not last in a production. Such a keyword closes nothing.
    inner: IdSet<TerminalId>,
    closers: IdSet<TerminalId>,
}

impl<'a> Pairs<'a> {
    fn new(grammar: &'a Grammar, wording: &'a Wording) -> Self {
        let mut pairs = Self { grammar, wording, inner: IdSet::new(), closers: IdSet::new() };
        for production in grammar.productions().iter() {
            for symbol in &production.body[..production.body.len().saturating_sub(1)] {
                if let &Symbol::Terminal(terminal) = symbol {
                    pairs.inner.insert(terminal);
                }
            }
        }
        // A `>` that is an operator too is no closer, to a message or a repair.
        let mut operators = IdSet::new();
        let mut closed = Vec::new();
        for production in grammar.productions().iter() {
            closed.clear();
            for (at, &symbol) in production.body.iter().enumerate() {
                if let Some((later, closer)) = pairs.closer_of(&production.body, at) {
                    pairs.closers.insert(closer);
                    closed.push(later);
                }
                if let Symbol::Terminal(terminal) = symbol
                    && wording.literal(symbol).contains(&b'>')
                    && !closed.contains(&at)
                {
                    operators.insert(terminal);
                }
            }
        }
        for terminal in operators.iter() {
            pairs.closers.remove(terminal);
        }
        pairs
    }

    /// The place and the terminal of what closes the symbol at `at`.
    fn closer_of(&self, body: &[Symbol], at: usize) -> Option<(usize, TerminalId)> {
        let opener = self.wording.literal(body[at]);
        let closer_at = |at: usize| match body[at] {
            Symbol::Terminal(terminal) => Some((at, terminal)),
            Symbol::Rule(_) => None,
        };
        if opener.is_empty() {
            return None;
        }
        let last = body.len() - 1;
        for (open, close) in BRACKETS {
            let furthest = if opener.contains(&open) { last.min(at + MAX_ENCLOSED) } else { at };
            for (later, &symbol) in body.iter().enumerate().take(furthest + 1).skip(at + 1) {
                if self.wording.literal(symbol).contains(&close) {
                    return closer_at(later);
                }
            }
        }
        let (_, closer) = closer_at(last).filter(|_| at < last && last <= at + MAX_ENCLOSED)?;
        let text = self.wording.literal(closer.into());
        let is_quote = at == 0 && text == opener && matches!(text[0], b'"' | b'\'' | b'`');
        let ends_block = text.first().is_some_and(u8::is_ascii_alphabetic)
            && !self.inner.contains(closer)
            && self.block_opener(body) == Some(at);
        (is_quote || ends_block).then_some((last, closer))
    }

    /// In a production that ends with a keyword: its first symbol if that is a keyword too, or
    /// else a closing bracket, as in `"(" parameters ")" block "end"`. A rule has to follow it.
    fn block_opener(&self, body: &[Symbol]) -> Option<usize> {
        let mut opener = None;
        for (at, &symbol) in body.iter().enumerate() {
            match (self.wording.literal(symbol), symbol) {
                (_, Symbol::Rule(_)) if opener.is_some() => return opener,
                ([first, ..], _) if at == 0 && first.is_ascii_alphabetic() => opener = Some(at),
                (b")", _) if opener.is_none() => opener = Some(at),
                _ => {}
            }
        }
        None
    }

    /// How many symbols the longest items of a kernel have behind them. And, if each of those items
    /// is inside a pair, how far below the top its opener is, and its closer.
    fn open_in(&self, table: &Table, state: StateId) -> (usize, Option<(usize, TerminalId)>) {
        let mut dot = 0;
        for item in table.kernel(state) {
            dot = dot.max(item.dot);
        }
        let mut open = None;
        for item in table.kernel(state) {
            if item.dot < dot {
                continue;
            }
            let body = item.body(self.grammar);
            let mut innermost = None;
            for at in dot.saturating_sub(MAX_ENCLOSED)..dot {
                if let Some((later, closer)) = self.closer_of(&body, at)
                    && later >= dot
                {
                    innermost = Some((dot - 1 - at, closer));
                }
            }
            if innermost.is_none() {
                return (dot, None);
            }
            open = open.or(innermost);
        }
        (dot, open)
    }
}
