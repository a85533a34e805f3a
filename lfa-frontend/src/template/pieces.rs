//! Splits the text of a template. `stringify!` wrote it, so it is valid Rust with no comments.
//!
//! This runs unoptimised for each token of each parser, so it indexes bytes and calls little.

use proc_macro2::Delimiter;

pub enum Piece {
    Word(&'static str),
    Literal(&'static str),
    /// One of Rust's, as `::`, or the `'` of a lifetime.
    Operator(&'static [u8]),
    Open(Delimiter),
    Close,
    /// `#name`, or the `#` that starts a repetition.
    Hole,
    End,
}

/// The part of a text from `at` to `end`.
#[derive(Clone, Copy)]
pub struct Pieces {
    text: &'static str,
    bytes: &'static [u8],
    at: usize,
    end: usize,
}

macro_rules! word_byte {
    () => { b'_' | b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80.. };
}

impl Pieces {
    pub fn new(text: &'static str) -> Self {
        Self { text, bytes: text.as_bytes(), at: 0, end: text.len() }
    }

    pub fn next(&mut self) -> Piece {
        self.skip_blanks();
        if self.at == self.end {
            return Piece::End;
        }
        let start = self.at;
        self.at += 1;
        match self.bytes[start] {
            b'(' => Piece::Open(Delimiter::Parenthesis),
            b'[' => Piece::Open(Delimiter::Bracket),
            b'{' => Piece::Open(Delimiter::Brace),
            b')' | b']' | b'}' => Piece::Close,
            b'#' => self.hole(),
            b'0'..=b'9' => self.number(start),
            b'_' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.. => {
                self.skip_word();
                let word = &self.text[start..self.at];
                match self.peek(0) {
                    b'"' | b'#' if matches!(word, "r" | "br" | "cr") => self.raw_string(start),
                    b'"' | b'\'' if matches!(word, "b" | "c") => self.quoted(start),
                    _ => Piece::Word(word),
                }
            }
            b'\'' if self.is_lifetime() => Piece::Operator(b"'"),
            b'"' | b'\'' => {
                self.at = start;
                self.quoted(start)
            }
            first => {
                self.at += operator_length(first, self.peek(0), self.peek(1)) - 1;
                Piece::Operator(&self.bytes[start..self.at])
            }
        }
    }

    /// Reads `(body) separator *`. The separator may be empty.
    pub fn take_repetition(&mut self) -> (Self, Self) {
        self.next();
        let mut body = *self;
        let mut depth = 1;
        while depth > 0 {
            match self.next() {
                Piece::Open(_) => depth += 1,
                Piece::Close => depth -= 1,
                _ => {}
            }
        }
        body.end = self.at - 1;
        let mut separator = *self;
        while self.bytes[self.at] != b'*' {
            self.at += 1;
        }
        separator.end = self.at;
        self.at += 1;
        (body, separator)
    }

    /// The byte that is `ahead` of the next one, or 0 past the end.
    #[inline(always)]
    fn peek(&self, ahead: usize) -> u8 {
        if self.at + ahead < self.end { self.bytes[self.at + ahead] } else { 0 }
    }

    fn skip_blanks(&mut self) {
        while let b' ' | b'\n' = self.peek(0) {
            self.at += 1;
        }
    }

    fn skip_word(&mut self) {
        while let word_byte!() = self.peek(0) {
            self.at += 1;
        }
    }

    /// After a `#`.
    fn hole(&mut self) -> Piece {
        self.skip_blanks();
        if !matches!(self.peek(0), b'(' | word_byte!()) {
            return Piece::Operator(b"#");
        }
        self.skip_word();
        Piece::Hole
    }

    fn number(&mut self, start: usize) -> Piece {
        self.skip_word();
        if self.peek(0) == b'.' && self.peek(1).is_ascii_digit() {
            self.at += 1;
            self.skip_word();
        }
        Piece::Literal(&self.text[start..self.at])
    }

    /// After a `'`.
    fn is_lifetime(&self) -> bool {
        let mut after = *self;
        after.skip_word();
        after.at > self.at && after.peek(0) != b'\''
    }

    /// After the `r`.
    fn raw_string(&mut self, start: usize) -> Piece {
        let opening = self.at;
        while self.peek(0) == b'#' {
            self.at += 1;
        }
        let hashes = &self.bytes[opening..self.at];
        assert!(self.peek(0) == b'"', "a template has no raw identifier");
        self.at += 1;
        while self.bytes[self.at] != b'"' || !self.bytes[self.at + 1..].starts_with(hashes) {
            self.at += 1;
        }
        self.at += 1 + hashes.len();
        Piece::Literal(&self.text[start..self.at])
    }

    /// At the opening quote of a literal that has escapes.
    fn quoted(&mut self, start: usize) -> Piece {
        let quote = self.bytes[self.at];
        self.at += 1;
        while self.bytes[self.at] != quote {
            self.at += if self.bytes[self.at] == b'\\' { 2 } else { 1 };
        }
        self.at += 1;
        Piece::Literal(&self.text[start..self.at])
    }
}

/// The length of the longest operator that starts with these bytes.
fn operator_length(first: u8, second: u8, third: u8) -> usize {
    match (first, second, third) {
        (b'.', b'.', b'.' | b'=') | (b'<', b'<', b'=') | (b'>', b'>', b'=') => 3,
        (b'.' | b':' | b'&' | b'|' | b'<' | b'>', ..) if second == first => 2,
        (b'-' | b'=', b'>', _) | (b'<', b'-', _) => 2,
        (b'!' | b'%' | b'&' | b'*' | b'+' | b'-' | b'/' | b'<'..=b'>' | b'^' | b'|', b'=', _) => 2,
        _ => 1,
    }
}
