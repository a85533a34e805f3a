//! A `grammar!`'s lexer with no code generated: the runtime's own table, modes and layout, put
//! together as the macro's `__scan` puts them. Scan hooks are Rust, and are left out.

use std::marker::PhantomData;
use std::sync::OnceLock;

use lfa_analysis::lexer::ModeChange;
use lfa_codegen::inspect::Scanning;
use lfa_core::Id;
use lfa_core::grammar::TerminalId;
use lfa_core::regular::Encoding;
use lfa_runtime::__private_0_1_0 as runtime;
use runtime::{
    CanTake, Complaint, END, INVALID, Layout, LayoutTokens, LexerTable, Match, Memo, Modes,
    Patterns, SKIP, Text, TextScanner,
};

use super::shortcut::Shortcut;
use super::tables::Job;
use crate::failure::Result;

/// The runtime calls a lexer's functions with no `self`, and a command has one grammar.
static LEXER: OnceLock<Lexer> = OnceLock::new();

/// The table gives a lexeme as its index and this, which is past `END` and `INVALID`.
const FIRST_CODE: usize = 2;

pub struct Lexer {
    table: LexerTable<'static>,
    shortcut: Option<Shortcut>,
    /// For each mode, its start state, and whether each byte is a skip by itself.
    modes: Vec<(u16, [bool; 256])>,
    /// For each code, its token's kind and its change of mode.
    codes: Vec<(u16, Option<ModeChange>)>,
    closed_mode_errors: Vec<&'static str>,
    layout: Option<LayoutTokens>,
    brackets: Vec<u8>,
    /// Whether it has modes or a layout.
    is_stateful: bool,
    pub takes_bytes: bool,
    pub is_contextual: bool,
}

fn kind(terminal: TerminalId) -> u16 {
    terminal.index() as u16
}

impl Lexer {
    pub fn install(scanning: Scanning) -> Result<&'static Self> {
        let lexer = scanning.lexer;
        let table = lexer.table_with_keywords(&|lexeme| (FIRST_CODE + lexeme.index()) as u16)?;
        let mut modes = Vec::new();
        for (mode, &start) in lexer.modes.ids().zip(&table.starts) {
            let mut blanks = [false; 256];
            for byte in lexer.common_blanks(mode).iter() {
                blanks[usize::from(byte)] = true;
            }
            modes.push((start as u16, blanks));
        }
        let mut codes = vec![(END, None), (INVALID, None)];
        codes.extend(
            lexer.lexemes.iter().map(|it| (it.terminal.map_or(SKIP, kind), it.mode_change)),
        );
        let indentation = scanning.indentation.map(|(open, close)| (kind(open), kind(close)));
        let table = LexerTable {
            narrow: table.narrow.leak(),
            wide: table.wide.leak(),
            rows: table.rows.leak(),
            classes: table.classes,
            notes: table.notes.leak(),
        };
        let takes_bytes = lexer.encoding == Encoding::Bytes;
        Ok(LEXER.get_or_init(|| Self {
            shortcut: Shortcut::new(&table, takes_bytes),
            table,
            is_stateful: modes.len() > 1 || scanning.newline.is_some(),
            modes,
            codes,
            closed_mode_errors: scanning
                .closed_mode_errors
                .into_iter()
                .map(|it| &*it.leak())
                .collect(),
            layout: scanning
                .newline
                .map(|newline| LayoutTokens { newline: kind(newline), indentation }),
            brackets: scanning.brackets,
            takes_bytes,
            is_contextual: lexer.is_contextual(),
        }))
    }

    /// Does `job` on the tokens of `text`, which is `bytes` unless those aren't UTF-8.
    pub fn run<J: Job>(&self, text: &str, bytes: &[u8], job: J) -> J::Output {
        if self.takes_bytes { self.run_on(bytes, job) } else { self.run_on(text, job) }
    }

    fn run_on<T: Input + ?Sized, J: Job>(&self, input: &T, job: J) -> J::Output {
        match self.is_stateful {
            _ if self.is_contextual => job.on_text::<Tabled<T, true, true>>(input),
            true => job.on_text::<Tabled<T, false, true>>(input),
            false => job.on_text::<Tabled<T, false, false>>(input),
        }
    }

    pub fn has_layout(&self) -> bool {
        self.layout.is_some()
    }

    /// Moves past the bytes that are skips by themselves.
    #[inline(always)]
    pub fn blanks<T: Text + ?Sized>(&self, input: &T, mut at: usize, state: &State) -> usize {
        let (_, blanks) = &self.modes[usize::from(state.modes.current())];
        while input.bytes().get(at).is_some_and(|&byte| blanks[usize::from(byte)]) {
            at += 1;
        }
        at
    }

    /// The token or skip at `start`.
    #[inline(always)]
    pub fn next<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: &mut State,
        can_take: CanTake,
    ) -> Match {
        if self.is_stateful {
            return self.scan(input, start, state, can_take);
        }
        if start >= input.bytes().len() {
            return (END, start);
        }
        let (code, end) = self.longest(input, start, state, can_take);
        (self.codes[usize::from(code)].0, end)
    }

    /// The code and the end of the longest match.
    #[inline(always)]
    fn longest<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: &mut State,
        can_take: CanTake,
    ) -> Match {
        let (first, _) = self.modes[usize::from(state.modes.current())];
        // Reading text again that a scan has backed up over is linear only with the memo.
        if let Some(shortcut) = self.shortcut.as_ref().filter(|_| !state.memo.covers(start))
            && let Some(found) = shortcut.scan(input.bytes(), start, first)
        {
            return found;
        }
        match self.table.notes {
            [] => self.table.scan(input, start, first, &mut state.memo),
            _ => self.table.scan_for(input, start, first, &mut state.memo, can_take),
        }
    }

    /// The token or skip at `start` in a grammar with modes or a layout.
    fn scan<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: &mut State,
        can_take: CanTake,
    ) -> Match {
        let bytes = input.bytes();
        if let Some(tokens) = self.layout.filter(|_| state.layout.is_at_line_start()) {
            let leading = self.leading(input, start, state);
            if let Some(found) = leading.or_else(|| state.layout.indentation(tokens, bytes, start))
            {
                return found;
            }
        }
        let mut unmatched = (END, start);
        if start < bytes.len() {
            match self.longest(input, start, state, can_take) {
                (INVALID, end) => unmatched = (INVALID, end),
                (code, end) => return self.take(code, (start, end), state),
            }
        } else if let Some(unclosed) = state.modes.end(&self.closed_mode_errors, start) {
            return unclosed;
        }
        let Some(tokens) = self.layout else { return unmatched };
        let (kind, end) = state.layout.line_end(tokens, bytes, start).unwrap_or(unmatched);
        if kind == tokens.newline {
            state.layout.start_line(end);
        }
        (kind, end)
    }

    /// The skip or the blanks at `start`, before a line's first token.
    fn leading<T: Text + ?Sized>(
        &self,
        input: &T,
        start: usize,
        state: &mut State,
    ) -> Option<Match> {
        if start < input.bytes().len() {
            let (code, end) = self.longest(input, start, state, &mut |_| false);
            if self.codes[usize::from(code)].0 == SKIP {
                return Some(self.take(code, (start, end), state));
            }
        }
        state.layout.blanks(input.bytes(), start)
    }

    /// Does to `state` what the lexeme with this code does.
    fn take(&self, code: u16, span: (usize, usize), state: &mut State) -> Match {
        let (kind, change) = self.codes[usize::from(code)];
        match change {
            Some(ModeChange::Push(mode)) => state.modes.push(mode.index() as u16, span),
            Some(ModeChange::Pop) => state.modes.pop(),
            None => {}
        }
        state.layout.count_bracket(&self.brackets, kind);
        (kind, span.1)
    }
}

#[inline(always)]
fn lexer() -> &'static Lexer {
    LEXER.get().expect("only an installed lexer starts a scan")
}

/// `str` or `[u8]`.
pub trait Input: Text + ToOwned<Owned: Default> + 'static {
    /// Where its first token may start.
    fn first(&self) -> usize;

    /// How many of `bytes` surely don't end in the middle of a symbol.
    fn whole_symbols(bytes: &[u8]) -> usize;

    fn from_bytes(bytes: Vec<u8>) -> Option<Self::Owned>;

    fn into_bytes(text: Self::Owned) -> Vec<u8>;
}

impl Input for str {
    fn first(&self) -> usize {
        lexer().table.unmatched_mark(self)
    }

    fn whole_symbols(bytes: &[u8]) -> usize {
        let last_start = bytes.iter().rev().take(4).position(|byte| byte & 0xC0 != 0x80);
        bytes.len() - last_start.map_or(0, |from_end| from_end + 1)
    }

    fn from_bytes(bytes: Vec<u8>) -> Option<String> {
        String::from_utf8(bytes).ok()
    }

    fn into_bytes(text: String) -> Vec<u8> {
        text.into_bytes()
    }
}

impl Input for [u8] {
    fn first(&self) -> usize {
        0
    }

    fn whole_symbols(bytes: &[u8]) -> usize {
        bytes.len()
    }

    fn from_bytes(bytes: Vec<u8>) -> Option<Vec<u8>> {
        Some(bytes)
    }

    fn into_bytes(text: Vec<u8>) -> Vec<u8> {
        text
    }
}

#[derive(Clone, Default)]
pub struct State {
    modes: Modes,
    pub memo: Memo,
    pub layout: Layout,
}

/// The installed lexer, as the runtime takes one.
struct Tabled<T: ?Sized, const CONTEXTUAL: bool, const STATEFUL: bool>(PhantomData<T>);

impl<T: Input + ?Sized, const CONTEXTUAL: bool, const STATEFUL: bool> Patterns
    for Tabled<T, CONTEXTUAL, STATEFUL>
{
    type Text = T;
    type State = State;

    const CONTEXTUAL: bool = CONTEXTUAL;
    const STATEFUL: bool = STATEFUL;

    fn first(input: &T) -> usize {
        input.first()
    }

    #[inline(always)]
    fn blanks(input: &T, at: usize, state: &State) -> usize {
        lexer().blanks(input, at, state)
    }

    #[inline(always)]
    fn scan(input: &T, start: usize, state: &mut State, can_take: CanTake<'_>) -> Match {
        lexer().next(input, start, state, can_take)
    }

    fn insert(state: &mut State, terminal: u16) {
        let lexer = lexer();
        if let Some(code) = lexer.codes.iter().position(|&(kind, _)| kind == terminal) {
            lexer.take(code as u16, (0, 0), state);
        }
        if let Some(tokens) = lexer.layout {
            state.layout.insert(tokens, terminal);
        }
    }

    fn delete(state: &mut State, terminal: u16) {
        if let Some(tokens) = lexer().layout {
            state.layout.delete(tokens, terminal);
        }
    }

    #[inline(always)]
    fn layout() -> Option<LayoutTokens> {
        if STATEFUL { lexer().layout } else { None }
    }

    fn complaint(_: &T, state: &State, span: (usize, usize)) -> Option<Complaint> {
        state.modes.complaint(&lexer().closed_mode_errors).or(state.layout.complaint(span))
    }
}

/// A scanner before the first token of `text`.
pub fn scanner<P: Patterns>(text: &P::Text) -> TextScanner<'_, P, false> {
    TextScanner::new(text)
}
