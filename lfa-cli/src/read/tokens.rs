//! The lines and words of the files that people type: textbook notation, `.fa` and `.pda`.
//!
//! They arrive from word processors and PDFs, so look-alikes of arrows, bars, quotes and spaces
//! count as the real ones. Writers ask this reader whether a name needs quotes.

use std::ops::Range;

use super::ReadError;

/// U+F0E0 is the arrow that Word makes of `-->`.
const ARROWS: [&str; 10] = ["->", "→", "−→", "::=", "-->", "⟶", "−>", "–>", "—>", "\u{F0E0}"];
const BARS: [char; 3] = ['|', '∣', '｜'];
const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
pub const EMPTY_WORDS: [&str; 9] = ["ε", "ϵ", "λ", "epsilon", "%empty", "ɛ", "𝜀", "𝜖", "𝜆"];

/// What other kinds of file are recognised by. A bare name with one could make ours pass for those.
const SIGNATURES: [&str; 7] = ["%%", "%PDF-", "{\\rtf", "<?xml", "<structure", "re:", "grammar!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bare,
    Quoted,
    Arrow,
    Bar,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Range<usize>,
}

impl Token {
    /// A word that is in no file.
    pub fn bare_word(text: &str) -> Self {
        Self { kind: Kind::Bare, text: text.to_owned(), span: 0..0 }
    }

    /// The text, unless it was in quotes: only then can it have a special meaning.
    pub fn bare(&self) -> Option<&str> {
        (self.kind == Kind::Bare).then_some(&self.text)
    }

    pub fn is_empty_word(&self) -> bool {
        self.bare().is_some_and(|text| EMPTY_WORDS.contains(&text))
    }

    /// A piece of this token, which errors show whole.
    pub fn part(&self, text: &str) -> Self {
        Self { kind: self.kind, text: text.to_owned(), span: self.span.clone() }
    }

    pub fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::at(self.span.clone(), message)
    }
}

/// A line with something on it besides a comment.
pub struct Line {
    /// The tokens up to the end of the line, or to its fault.
    pub tokens: Vec<Token>,
    /// A fault is an error unless the line turns out to be a title.
    pub fault: Option<ReadError>,
    pub span: Range<usize>,
}

impl Line {
    pub fn arrow(&self) -> Option<usize> {
        self.tokens.iter().position(|token| token.kind == Kind::Arrow)
    }

    pub fn check(&self) -> Result<(), ReadError> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    pub fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::at(self.span.clone(), message)
    }
}

/// The lines of `text`. With `angles`, `<a name>` is one word wherever it stands, as in BNF.
pub fn lines(text: &str, angles: bool) -> impl Iterator<Item = Line> {
    let mut offset = 0;
    text.split('\n').filter_map(move |line| {
        let start = offset + line.len() - line.trim_start_matches(is_space).len();
        let mut scanner = Scanner { text: &text[..offset + line.len()], at: start, angles };
        offset += line.len() + 1;
        let mut tokens = Vec::new();
        let fault =
            if scanner.rest().starts_with("//") { None } else { scanner.scan(&mut tokens).err() };
        let end = tokens.last().map_or(scanner.text.len(), |token| token.span.end);
        (!tokens.is_empty() || fault.is_some()).then_some(Line { tokens, fault, span: start..end })
    })
}

/// Whether `word` numbers a line, or is its bullet: `1.`, `(2)`, `r3:`, `•`.
pub fn is_label(word: &str) -> bool {
    let inside = word.trim_start_matches(['(', '[']).trim_end_matches(['.', ')', ']', ':']);
    let number = inside.strip_prefix(['r', 'R', 'p', 'P']).unwrap_or(inside);
    let is_number = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    (is_number && !word.ends_with(inside)) || ["•", "●", "◦", "▪", "\u{F0B7}"].contains(&word)
}

/// Whether `word` is more likely a string of symbols, as `abc` and `01` are, than a name like `id`.
pub fn is_run_of_letters(word: &str) -> bool {
    let spread = word.bytes().max().zip(word.bytes().min()).map(|(high, low)| high - low);
    word.bytes().all(|byte| byte.is_ascii_alphanumeric()) && spread.is_some_and(|it| it <= 2)
}

/// Whether `low` and `high` are the ends of a range of digits, small letters or capitals.
pub fn is_range(low: char, high: char) -> bool {
    let kinds = ['0'..='9', 'a'..='z', 'A'..='Z'];
    low < high && kinds.iter().any(|kind| kind.contains(&low) && kind.contains(&high))
}

pub fn closing_quote(opening: char) -> Option<char> {
    QUOTES.iter().find(|(open, _)| *open == opening).map(|(_, close)| *close)
}

/// Whether `name`, written without quotes, is read as itself and has no special meaning.
pub fn is_plain(name: &str) -> bool {
    let reads_back = |angles| {
        let line = lines(name, angles).next();
        matches!(line.as_ref().map(|line| &line.tokens[..]), Some([word]) if word.bare() == Some(name))
    };
    !EMPTY_WORDS.contains(&name)
        && !is_label(name)
        && !SIGNATURES.iter().any(|signature| name.starts_with(signature))
        && name.chars().all(shows)
        && (name == "\\" || !name.contains('\\'))
        && !name.starts_with("$$")
        && !name.starts_with("```")
        && reads_back(false)
        && reads_back(true)
}

/// `name` in quotes.
pub fn quoted(name: &str) -> String {
    let quote = if name.contains('\'') && !name.contains('"') { '"' } else { '\'' };
    let mut text = String::from(quote);
    for (at, character) in name.char_indices() {
        match character {
            '\n' | '\t' | '\r' | '\\' => text.extend(character.escape_default()),
            _ if character == quote => text.extend(['\\', quote]),
            ' ' if at > 0 || !is_padded(name) => text.push(' '),
            _ if shows(character) => text.push(character),
            _ => text.extend(character.escape_unicode()),
        }
    }
    text + &String::from(quote)
}

/// `name`, in quotes unless it `may_be_bare` and is plain.
pub fn spelled(name: &str, may_be_bare: bool) -> String {
    if may_be_bare && is_plain(name) { name.to_owned() } else { quoted(name) }
}

/// White space, and the characters of no width that come along with pasted text.
fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(
            character,
            '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{FEFF}'
        )
}

/// Whether a terminal or an editor shows `character` as a mark of its own.
fn shows(character: char) -> bool {
    let turns_text_round = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    !(is_space(character) || is_damage(character) || turns_text_round)
}

fn is_damage(character: char) -> bool {
    character.is_control() || character == char::REPLACEMENT_CHARACTER
}

/// In `S -> " C "` the quotation marks are surely terminals themselves.
fn is_padded(inside: &str) -> bool {
    inside.starts_with(' ') && inside.ends_with(' ') && !inside.trim_matches(' ').is_empty()
}

struct Scanner<'a> {
    /// The text up to the end of the line.
    text: &'a str,
    at: usize,
    angles: bool,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    fn scan(&mut self, tokens: &mut Vec<Token>) -> Result<(), ReadError> {
        loop {
            self.at = self.text.len() - self.rest().trim_start_matches(is_space).len();
            let Some(first) = self.peek().filter(|&first| first != '#') else { return Ok(()) };
            let start = self.at;
            let (kind, text) = if let Some((kind, text)) = self.mark() {
                self.at += text.len();
                (kind, text.to_owned())
            } else if let Some(closing) = closing_quote(first) {
                (Kind::Quoted, self.quoted(closing)?)
            } else {
                (Kind::Bare, self.word()?)
            };
            tokens.push(Token { kind, text, span: start..self.at });
        }
    }

    /// The token that starts here, if it is one that needs no space round it.
    fn mark(&self) -> Option<(Kind, &'a str)> {
        let rest = self.rest();
        if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
            return Some((Kind::Arrow, arrow));
        }
        if let Some(after) = rest.strip_prefix(BARS) {
            return Some((Kind::Bar, &rest[..rest.len() - after.len()]));
        }
        let inside = rest
            .strip_prefix('<')
            .filter(|inside| self.angles && inside.starts_with(char::is_alphabetic))?;
        let length = inside.find(|c: char| !c.is_alphanumeric() && !" -_'".contains(c))?;
        let is_name = inside[length..].starts_with('>') && !inside[..length].ends_with([' ', '-']);
        is_name.then(|| (Kind::Bare, &rest[..length + 2]))
    }

    fn word(&mut self) -> Result<String, ReadError> {
        let mut word = String::new();
        while let Some(character) = self.peek() {
            let ends = is_space(character)
                || character == '#'
                || self.mark().is_some()
                || self.at_inner_quote();
            if ends && !word.is_empty() {
                break;
            }
            self.next();
            match character {
                '’' | '′' => word.push('\''),
                '″' => word.push_str("''"),
                _ if is_damage(character) => {
                    let message = format!(
                        "the character U+{:04X} is no text; type this symbol again",
                        u32::from(character)
                    );
                    return Err(ReadError::at(self.at - character.len_utf8()..self.at, message));
                }
                _ => word.push(character),
            }
        }
        Ok(word)
    }

    /// Within a word `'` is a prime, as in `+TE'|ε`, but for one sign in quotes, as in `a'|'b`.
    fn at_inner_quote(&self) -> bool {
        let mut ahead = self.rest().chars();
        let [open, sign, close, after, second] =
            std::array::from_fn(|_| ahead.next().unwrap_or(' '));
        let is_sign = !sign.is_alphanumeric() && !is_space(sign) && sign != close;
        // In `A'|'b'` the second quote opens the next symbol.
        let opens_next = BARS.contains(&sign) && second == close && !is_space(after);
        QUOTES.contains(&(open, close)) && is_sign && !opens_next
    }

    fn quoted(&mut self, closing: char) -> Result<String, ReadError> {
        let (start, end) = (self.at, self.text.len());
        let advice = "write a quotation mark that is a symbol as '\"' or \"'\"";
        let unclosed =
            || ReadError::at(start..end, format!("this quote is never closed; {advice}"));
        self.next();
        let (inside, mut name) = (self.at, String::new());
        loop {
            match self.next().ok_or_else(unclosed)? {
                '\\' => name.push(self.escaped().ok_or_else(|| {
                    ReadError::at(
                        start..self.at,
                        "the escapes are \\\\, \\', \\\", \\n, \\r, \\t and \\u{…}",
                    )
                })?),
                character if character != closing => name.push(character),
                _ if is_padded(&self.text[inside..self.at - closing.len_utf8()]) => {
                    return Err(ReadError::at(
                        start..self.at,
                        format!("this name begins and ends with a space; {advice}"),
                    ));
                }
                _ => return Ok(name),
            }
        }
    }

    fn escaped(&mut self) -> Option<char> {
        match self.next()? {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' => {
                let (digits, _) = self.rest().strip_prefix('{')?.split_once('}')?;
                self.at += digits.len() + 2;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)
            }
            other => "\\'\"".contains(other).then_some(other),
        }
    }
}
