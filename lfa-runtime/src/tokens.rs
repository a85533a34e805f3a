//! The two views of an input: the hot parsers' [`Tokens`], with one token of look-ahead, and the
//! cold path's [`Scanner`], which is asked for each token.

/// The kind of the token after the last.
pub const END: u16 = 0;

/// The kind of text that is no token, and of an error from an `extern` lexer.
pub const INVALID: u16 = 1;

/// A stream of tokens that stands on one of them, the look-ahead. Skipped text is never seen.
pub trait Tokens {
    /// The look-ahead's terminal number.
    fn kind(&self) -> u16;

    /// Where the look-ahead starts. For [`END`], the end of the input.
    fn start(&self) -> usize;

    /// Where the look-ahead ends. An [`INVALID`] token covers at least one character.
    fn end(&self) -> usize;

    /// Where the token before the look-ahead ended, or 0.
    fn previous_end(&self) -> usize;

    /// Moves to the next token. It moves past [`INVALID`] text too, and stays on [`END`].
    fn advance(&mut self);
}

/// The question "can the parser take this terminal here?". Each answer costs a trial on its stack.
pub type CanTake<'a> = &'a mut dyn FnMut(u16) -> bool;

/// A token as the cold path sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its terminal number.
    pub kind: u16,
    /// Whether it adds nothing to the span of a rule, as a `DEDENT` doesn't.
    pub is_weightless: bool,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Token {
    /// A token that counts in spans.
    #[inline(always)]
    pub const fn new(kind: u16, start: usize, end: usize) -> Self {
        Self { kind, is_weightless: false, start, end }
    }

    /// Its start and its end.
    #[inline(always)]
    pub const fn span(self) -> (usize, usize) {
        (self.start, self.end)
    }
}

/// A lexer's own account of an [`INVALID`] token, in place of "expected …, found …".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Complaint {
    /// The whole message: "this line matches no outer indentation".
    pub words: &'static str,
    /// What the error points at. It need not be the token.
    pub span: (usize, usize),
}

/// The cold path's source of tokens. It has no look-ahead, since what a text is may depend on what
/// the parser can take once it has taken the token before.
pub trait Scanner {
    /// The next token. After [`END`] it is `END` again.
    fn pull(&mut self, can_take: CanTake<'_>) -> Token;

    /// The same, for the one loop that is worth a copy of the lexer.
    #[inline(always)]
    fn pull_in_line(&mut self, can_take: CanTake<'_>) -> Token {
        self.pull(can_take)
    }

    /// Whether [`pull`](Self::pull) ever asks its question.
    fn is_contextual(&self) -> bool {
        false
    }

    /// What the lexer has to say about `token`, the [`INVALID`] one that was just pulled.
    fn complaint(&self, _token: Token) -> Option<Complaint> {
        None
    }
}

impl<S: Scanner + ?Sized> Scanner for &mut S {
    #[inline(always)]
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        S::pull(self, can_take)
    }

    #[inline(always)]
    fn is_contextual(&self) -> bool {
        S::is_contextual(self)
    }

    fn complaint(&self, token: Token) -> Option<Complaint> {
        S::complaint(self, token)
    }
}

/// A [`Scanner`] over tokens that don't depend on the parser, from their look-ahead on. It leaves
/// them standing on the token that was pulled last.
pub struct Prelexed<'a, T: ?Sized> {
    tokens: &'a mut T,
    has_started: bool,
}

impl<'a, T: Tokens + ?Sized> Prelexed<'a, T> {
    /// A scanner whose first token is the look-ahead of `tokens`.
    #[inline]
    pub fn new(tokens: &'a mut T) -> Self {
        Self { tokens, has_started: false }
    }
}

impl<T: Tokens + ?Sized> Scanner for Prelexed<'_, T> {
    #[inline]
    fn pull(&mut self, _: CanTake<'_>) -> Token {
        if core::mem::replace(&mut self.has_started, true) {
            self.tokens.advance();
        }
        Token::new(self.tokens.kind(), self.tokens.start(), self.tokens.end())
    }
}

/// The input of a `prefix` entry. It ends before the first token that the parser can't take, if
/// the parser can take [`END`] there.
#[derive(Clone)]
pub struct Prefix<S> {
    scanner: S,
    length: usize,
    has_ended: bool,
}

impl<S: Scanner> Prefix<S> {
    /// The prefix of what `scanner` gives.
    #[inline]
    pub fn new(scanner: S) -> Self {
        Self { scanner, length: 0, has_ended: false }
    }

    /// The end of the last token so far that counts in spans.
    pub fn length(&self) -> usize {
        self.length
    }
}

impl<S: Scanner> Scanner for Prefix<S> {
    fn pull(&mut self, can_take: CanTake<'_>) -> Token {
        if !self.has_ended {
            let token = self.scanner.pull(can_take);
            self.has_ended = (token.kind == END || !can_take(token.kind)) && can_take(END);
            if !self.has_ended {
                if !token.is_weightless {
                    self.length = token.end;
                }
                return token;
            }
        }
        Token::new(END, self.length, self.length)
    }

    fn is_contextual(&self) -> bool {
        true
    }

    fn complaint(&self, token: Token) -> Option<Complaint> {
        self.scanner.complaint(token)
    }
}
