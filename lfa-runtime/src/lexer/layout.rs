//! The tokens of `layout`: line ends, and the indentation of Python's tokenizer.
//!
//! ```text
//! if a:        "if" NAME ":" NEWLINE
//!     b(1,     INDENT NAME "(" NUM ","
//!   2)         NUM ")" NEWLINE
//!              (a blank line gives nothing)
//! c            DEDENT NAME NEWLINE
//! ```

use super::shared_stack::SharedStack;
use super::table::BYTE_ORDER_MARK;
use super::{Match, Offset, SKIP};
use crate::tokens::{Complaint, END, INVALID};

const TAB_STOP: usize = 8;
const FORM_FEED: u8 = 0x0C;

const NO_OUTER_LEVEL: &str = "this line's indentation matches no outer level";
const MIXED_TABS: &str =
    "this line's indentation mixes tabs and blanks differently from the lines before";

/// The terminals that a grammar's `layout` declares.
#[derive(Clone, Copy)]
pub struct LayoutTokens {
    /// Ends a line.
    pub newline: u16,
    /// Those that open and close a block, unless only line ends count.
    pub indentation: Option<(u16, u16)>,
}

/// How far a line is indented. Two lines must compare alike by both measures, so that the meaning
/// of a text doesn't depend on how wide a tab is.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    columns: usize,
    characters: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// No token has come on this line.
    #[default]
    LineStart,
    /// Blocks are being closed, down to this level.
    Dedenting(Width),
    InLine,
}

/// What a lexer remembers about lines and blocks.
#[derive(Clone, Default)]
pub struct Layout {
    phase: Phase,
    line_start: Offset,
    open_brackets: isize,
    level: Width,
    outer: SharedStack<Width>,
    /// After a mistake: lines of the first width count as the second, so that it is reported once.
    tolerated: Option<(Width, Width)>,
    /// The last line that was wrongly indented.
    fault: Option<Complaint>,
}

impl Layout {
    /// Whether the line has had no token yet, but for those that close blocks.
    #[inline]
    pub fn is_at_line_start(&self) -> bool {
        self.phase != Phase::InLine
    }

    /// At the start of a line: the end of the blanks or of the line break at `at`, if there is one.
    #[inline]
    pub fn blanks(&mut self, bytes: &[u8], at: Offset) -> Option<Match> {
        if let Some(end) = line_break(bytes, at) {
            self.line_start = end;
            return Some((SKIP, end));
        }
        let mut end = at;
        while let Some(&(b' ' | b'\t' | FORM_FEED)) = bytes.get(end) {
            end += 1;
        }
        (end > at).then_some((SKIP, end))
    }

    /// The next empty token before a line's first token, which is at `at`, or before the end.
    #[inline]
    pub fn indentation(&mut self, tokens: LayoutTokens, bytes: &[u8], at: Offset) -> Option<Match> {
        let is_end = at >= bytes.len();
        let within = if is_end { Phase::LineStart } else { Phase::InLine };
        let Some((indent, dedent)) = tokens.indentation else {
            self.phase = within;
            return None;
        };
        let width = match self.phase {
            Phase::Dedenting(width) => width,
            _ if is_end => Width::default(),
            _ => self.measure(bytes),
        };
        if width == self.level {
            self.phase = within;
            return None;
        }
        if self.phase == Phase::LineStart
            && let Some(words) = self.mistake(width)
        {
            self.tolerate(width);
            self.fault = Some(Complaint { words, span: (self.line_start, at) });
            return Some((INVALID, at));
        }
        if width.columns > self.level.columns {
            self.open_block(width);
            return Some((indent, at));
        }
        self.level = self.outer.pop().unwrap_or(width);
        self.phase = Phase::Dedenting(width);
        Some((dedent, at))
    }

    /// Within a line: the token or skip for the line break or the end at `at`, if there is one.
    #[inline]
    pub fn line_end(&self, tokens: LayoutTokens, bytes: &[u8], at: Offset) -> Option<Match> {
        let is_end = at >= bytes.len();
        let end = if is_end { at } else { line_break(bytes, at)? };
        if self.open_brackets > 0 || self.phase != Phase::InLine {
            return Some((if is_end { END } else { SKIP }, end));
        }
        Some((tokens.newline, end))
    }

    /// Notes that the token of [`Layout::line_end`] has been given, and the next line starts `at`.
    #[inline]
    pub fn start_line(&mut self, at: Offset) {
        self.phase = Phase::LineStart;
        self.line_start = at;
    }

    /// Notes a token of this `kind`. `changes` has an `i8` for each terminal: 1 if it opens a bracket,
    /// and -1 if it closes one. Every token comes here, and a branch would often be mispredicted.
    #[inline]
    pub fn count_bracket(&mut self, changes: &[u8], kind: u16) {
        if let Some(change) = changes.get(usize::from(kind)) {
            self.open_brackets = (self.open_brackets + isize::from(change.cast_signed())).max(0);
        }
    }

    /// Notes that a repair made up a token that opens or closes a block, if `terminal` is one. The
    /// `error` element is [`INVALID`] here, and is a token of its line.
    #[cfg_attr(debug_assertions, inline)]
    pub fn insert(&mut self, tokens: LayoutTokens, terminal: u16) {
        let Width { columns, characters } = self.level;
        match tokens.indentation {
            _ if terminal == INVALID => self.phase = Phase::InLine,
            Some((indent, _)) if terminal == indent => {
                self.open_block(Width { columns: columns + 1, characters: characters + 1 });
            }
            Some((_, dedent)) if terminal == dedent => self.forget_block(),
            _ => {}
        }
    }

    /// Notes that a repair left out the token that was just given.
    #[cfg_attr(debug_assertions, inline)]
    pub fn delete(&mut self, tokens: LayoutTokens, terminal: u16) {
        if tokens.indentation.is_some_and(|(indent, _)| terminal == indent) {
            self.forget_block();
        }
    }

    /// The words for the invalid token at `span`, if [`Layout::indentation`] gave it.
    pub fn complaint(&self, span: (Offset, Offset)) -> Option<Complaint> {
        self.fault.filter(|fault| span == (fault.span.1, fault.span.1))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn open_block(&mut self, width: Width) {
        self.outer.push(self.level);
        self.level = width;
        self.phase = Phase::InLine;
    }

    /// Takes the lines of the current block for lines of the one around it.
    #[cfg_attr(debug_assertions, inline)]
    fn forget_block(&mut self) {
        if let Some(outer) = self.outer.pop() {
            self.tolerated = Some((self.level, outer));
            self.level = outer;
        }
    }

    #[inline]
    fn measure(&mut self, bytes: &[u8]) -> Width {
        let mut line = bytes.get(self.line_start..).unwrap_or_default();
        if self.line_start == 0 {
            line = line.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(line);
        }
        let blanks = crate::scan::skip_while(line, 0, &[(b' ', b' ')]);
        let mut width = Width { columns: blanks, characters: blanks };
        for &byte in &line[blanks..] {
            let Width { columns, characters } = width;
            width = match byte {
                b' ' => Width { columns: columns + 1, characters: characters + 1 },
                b'\t' => Width {
                    columns: (columns / TAB_STOP + 1) * TAB_STOP,
                    characters: characters + 1,
                },
                FORM_FEED => Width::default(),
                _ => break,
            };
        }
        match self.tolerated {
            Some((wrong, meant)) if width == wrong && meant.columns <= self.level.columns => meant,
            Some((wrong, meant)) if width.columns < wrong.columns.min(meant.columns) + 1 => {
                self.tolerated = None;
                width
            }
            _ => width,
        }
    }

    /// What is wrong with a line of this `width`, which is not that of the current level.
    #[cfg_attr(debug_assertions, inline)]
    fn mistake(&self, width: Width) -> Option<&'static str> {
        if width.columns > self.level.columns {
            return (width.characters <= self.level.characters).then_some(MIXED_TABS);
        }
        let level = self.level_within(width);
        match level.columns == width.columns {
            true => (level != width).then_some(MIXED_TABS),
            false => Some(NO_OUTER_LEVEL),
        }
    }

    /// The innermost open level that is no deeper than `width`.
    #[cfg_attr(debug_assertions, inline)]
    fn level_within(&self, width: Width) -> Width {
        let is_within = |level: &Width| level.columns <= width.columns;
        Some(self.level)
            .filter(is_within)
            .or_else(|| self.outer.find(is_within))
            .unwrap_or_default()
    }

    /// Takes lines of a wrong `width` for lines of the nearest open level.
    #[cfg_attr(debug_assertions, inline)]
    fn tolerate(&mut self, width: Width) {
        let outer = self.level_within(width);
        let is_nearer = self.level.columns.abs_diff(width.columns) <= width.columns - outer.columns;
        let meant = if is_nearer { self.level } else { outer };
        self.tolerated = Some((width, meant));
        self.phase = Phase::Dedenting(meant);
    }
}

/// The end of the line break at `at`, if there is one.
#[inline]
fn line_break(bytes: &[u8], at: Offset) -> Option<Offset> {
    match bytes.get(at)? {
        b'\n' => Some(at + 1),
        b'\r' => Some(at + 1 + usize::from(bytes.get(at + 1) == Some(&b'\n'))),
        _ => None,
    }
}
