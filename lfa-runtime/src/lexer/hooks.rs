//! Scan hooks: the user's functions that find the end of a token. Nothing that they return can make
//! a lexer panic or loop.

use super::{Match, Offset, Text};
use crate::tokens::{Complaint, INVALID};

/// A hook that fails has most likely read to the end of the input. So that recovery stays linear,
/// the failure after this many makes all the rest invalid.
const MAX_HOOK_FAILURES: u8 = 32;

/// Hooks may give this many empty tokens, and [`EMPTY_TOKENS_PER_BYTE`] more for each byte read.
const SPARE_EMPTY_TOKENS: usize = 1024;
const EMPTY_TOKENS_PER_BYTE: usize = 4;

/// A scan hook. From the opener, or else the text skipped, and the text after that, it gives how
/// many more bytes belong to the token.
pub type Hook<T> = fn(&T, &T) -> Option<usize>;

/// The same, in a grammar with `#[lexer_state(S)]`.
pub type StatefulHook<T, S> = fn(&T, &T, &mut S) -> Option<usize>;

/// A hook with what it needs besides the text.
pub trait Callable<T: ?Sized> {
    /// Calls the hook on the text before `at`, from `from` on, and the text after. `Err` is a length
    /// that no token can have.
    fn call(self, input: &T, from: Offset, at: Offset) -> Result<Option<Offset>, ()>;
}

impl<T: Text + ?Sized> Callable<T> for Hook<T> {
    #[inline]
    fn call(self, input: &T, from: Offset, at: Offset) -> Result<Option<Offset>, ()> {
        let rest = input.slice(at, input.bytes().len());
        checked_end(rest, at, self(input.slice(from, at), rest))
    }
}

impl<T: Text + ?Sized, S: Clone> Callable<T> for (StatefulHook<T, S>, &mut S) {
    /// The state changes only if there is a token.
    #[inline]
    fn call(self, input: &T, from: Offset, at: Offset) -> Result<Option<Offset>, ()> {
        let (hook, state) = self;
        let rest = input.slice(at, input.bytes().len());
        let mut changed = state.clone();
        let end = checked_end(rest, at, hook(input.slice(from, at), rest, &mut changed))?;
        if end.is_some() {
            *state = changed;
        }
        Ok(end)
    }
}

#[inline]
fn checked_end<T: Text + ?Sized>(
    rest: &T,
    at: Offset,
    length: Option<usize>,
) -> Result<Option<Offset>, ()> {
    match length {
        Some(length) if rest.part(0, length).is_none() => Err(()),
        _ => Ok(length.map(|length| at + length)),
    }
}

/// The end of the token whose opener is `start..end`, if `hook` finds one between two symbols.
#[inline]
pub fn run_hook<T: Text + ?Sized>(
    hook: impl Callable<T>,
    input: &T,
    start: Offset,
    end: Offset,
) -> Option<Offset> {
    hook.call(input, start, end).ok()?
}

/// What a lexer remembers about its hooks.
#[derive(Clone, Default)]
pub struct Hooks {
    failures: u8,
    /// The end of the last token that wasn't empty.
    token_end: Offset,
    empty_tokens: usize,
    /// Where a hook with no pattern last misbehaved, and how. None is called there again.
    fault: Option<(Offset, &'static str)>,
}

impl Hooks {
    /// The token for an opener whose hook has failed.
    #[cold]
    pub fn fail(&mut self, opener_end: Offset, input_end: Offset) -> Match {
        self.failures = self.failures.saturating_add(1);
        (INVALID, if self.failures > MAX_HOOK_FAILURES { input_end } else { opener_end })
    }

    /// Notes that the lexer gives the token at `start..end`.
    #[inline]
    pub fn note_token(&mut self, start: Offset, end: Offset) {
        if start < end {
            self.token_end = end;
        }
    }

    /// The token of this `kind` that a hook with no pattern finds at `at`, or an invalid one if the
    /// hook misbehaves. `None` if it passes.
    #[inline]
    pub fn offer<T: Text + ?Sized>(
        &mut self,
        hook: impl Callable<T>,
        kind: u16,
        input: &T,
        at: Offset,
    ) -> Option<Match> {
        if self.fault.is_some_and(|fault| fault.0 == at) {
            return None;
        }
        let words = match hook.call(input, self.token_end, at).transpose()? {
            Ok(end) if end > at => return Some((kind, end)),
            Ok(_) if self.may_give_empty_token(at) => return Some((kind, at)),
            Ok(_) => "a scan hook gives empty tokens without end",
            Err(()) => "a scan hook gave a length that ends past the input, or inside a character",
        };
        self.fault = Some((at, words));
        Some((INVALID, at))
    }

    fn may_give_empty_token(&mut self, at: Offset) -> bool {
        self.empty_tokens += 1;
        self.empty_tokens
            <= at.saturating_mul(EMPTY_TOKENS_PER_BYTE).saturating_add(SPARE_EMPTY_TOKENS)
    }

    /// The words for the invalid token at `span`, if [`Hooks::offer`] gave it.
    pub fn complaint(&self, span: (Offset, Offset)) -> Option<Complaint> {
        let (at, words) = self.fault?;
        (span == (at, at)).then_some(Complaint { words, span })
    }
}
