//! Trying edits out: the moves that every search makes on a stack and a place in the input.

use core::cmp::Reverse;

use super::cursors::Cursor;
use super::input::Fate;
use super::repair::RepairMove;
use super::repairer::Repairer;
use super::stacks::{Fed, StackId};
use crate::error::has_line_break;
use crate::lr::Attachment;
use crate::tokens::{END, INVALID, Token};

/// A repair counts once the parser has taken this many tokens after it, or has accepted.
pub(super) const PROOF_TOKENS: usize = 3;

/// A configuration of the parser.
#[derive(Clone, Copy)]
pub(super) struct Config {
    pub stack: StackId,
    pub cursor: Cursor,
}

/// Whether taking `token` shows that a repair works. A lexer can give empty tokens for nothing.
pub(super) fn is_proof(token: Token) -> bool {
    !token.is_weightless || token.start < token.end
}

impl Repairer<'_, '_> {
    /// The latest stack and cursor, to [release](Self::release) those of a trial.
    pub(super) fn mark(&self) -> Config {
        Config { stack: self.stacks.mark(), cursor: self.input.mark() }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn release(&mut self, mark: Config) {
        self.stacks.release(mark.stack);
        self.input.release(mark.cursor);
    }

    /// A copy of `config` that can be moved.
    #[inline]
    pub(super) fn fork(&mut self, config: Config) -> Config {
        Config { cursor: self.input.fork(config.cursor), ..config }
    }

    /// Moves the cursor past a token, which is scanned for what the stack can take.
    #[inline]
    pub(super) fn read(&mut self, config: &mut Config, fate: Fate, records: bool) -> Token {
        let Self { input, stacks, .. } = self;
        let stack = config.stack;
        let token =
            input.read(&mut config.cursor, fate, records, &mut |it| stacks.can_take(stack, it));
        stacks.note_next(Some(token));
        token
    }

    /// The next token.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn peek(&mut self, config: Config) -> Token {
        let mark = self.input.mark();
        let mut copy = self.fork(config);
        let token = self.read(&mut copy, Fate::Taken, false);
        self.input.release(mark);
        token
    }

    /// Gives the parser the next token. Unless that is shifted, `config` is of no more use.
    #[inline]
    pub(super) fn take(&mut self, config: &mut Config) -> (Token, Fed) {
        let token = self.read(config, Fate::Taken, false);
        let fed = self.stacks.feed(config.stack, token.kind);
        if let Fed::Shifted(stack) = fed {
            config.stack = stack;
        }
        (token, fed)
    }

    /// The configuration after `terminal` is made up, if the parser can take it.
    #[inline]
    pub(super) fn inserted(&mut self, config: Config, terminal: u16) -> Option<Config> {
        let stack = self.stacks.insert(config.stack, terminal)?;
        Some(Config { stack, cursor: self.cursor_after(config.cursor, terminal) })
    }

    /// A copy of `cursor` whose lexer has been told that `terminal` is made up.
    #[inline]
    pub(super) fn cursor_after(&mut self, cursor: Cursor, terminal: u16) -> Cursor {
        let cursor = self.input.fork(cursor);
        self.input.insert(
            cursor,
            if terminal == self.tables.error_terminal { INVALID } else { terminal },
        );
        cursor
    }

    /// Leaves out a token, or a run of invalid ones, and returns the first. `None` at the end.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn delete(&mut self, config: &mut Config) -> Option<Token> {
        let first = self.read(config, Fate::Deleted, false);
        self.stacks.steps += 1;
        let mut last = first;
        while self.is_run(last, *config) {
            last = self.read(config, Fate::Deleted, false);
            self.stacks.steps += 1;
        }
        (first.kind != END).then_some(first)
    }

    /// Whether `last` and the token after it, at `config`, are invalid text on one line.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn is_run(&mut self, last: Token, config: Config) -> bool {
        last.kind == INVALID && {
            let next = self.peek(config);
            let text = self.source.and_then(|source| source.get(last.start..next.end));
            next.kind == INVALID && text.is_some_and(|text| !has_line_break(text))
        }
    }

    /// The configuration after the `error` element has stood for all from `config` to the error.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn after_element(&mut self, config: Config) -> Option<Config> {
        let mut after = self.inserted(config, self.tables.error_terminal)?;
        self.input.jump(&mut after.cursor, self.error_place);
        Some(after)
    }

    /// Makes one move of a repair, on a configuration that can be moved.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn make(&mut self, config: &mut Config, step: RepairMove) -> Option<()> {
        match step {
            RepairMove::Insert(terminal) => *config = self.inserted(*config, terminal)?,
            RepairMove::Delete => _ = self.delete(config)?,
            RepairMove::Take => matches!(self.take(config).1, Fed::Shifted(_)).then_some(())?,
            RepairMove::Error(skipped) => {
                *config = self.after_element(*config)?;
                for _ in 0..skipped {
                    self.delete(config)?;
                }
            }
        }
        Some(())
    }

    /// Whether the parser takes the next `proof` tokens from `config`, or accepts.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn goes_on(&mut self, config: Config, mut proof: usize) -> bool {
        let mark = self.mark();
        let mut config = self.fork(config);
        let goes_on = loop {
            match self.take(&mut config) {
                (token, Fed::Shifted(_)) => proof -= usize::from(is_proof(token)),
                (_, fed) => break fed == Fed::Accepted,
            }
            if proof == 0 {
                break true;
            }
        };
        self.release(mark);
        goes_on
    }

    /// How far out `terminal` attaches to `stack`, if the parser can take it.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn attachment(&mut self, stack: StackId, terminal: u16) -> Option<Attachment> {
        let (mark, steps) = (self.stacks.mark(), self.stacks.steps);
        let after = self.stacks.shift(stack, terminal)?;
        let state = self.stacks.state(after);
        let start = self.stacks.downwards(after).nth(self.wording.behind(state));
        let start = start.unwrap_or_default();
        let floor = self.stacks.kept_of(start, mark);
        let above = self.stacks.downwards(start).take_while(|&entry| entry > mark).count();
        self.stacks.release(mark);
        let moves = Reverse(self.stacks.steps - steps);
        Some(Attachment { floor, above, moves, continues: self.wording.continues(state) })
    }
}
