//! What the lexer makes of two tokens' texts, where it never gives the two.

use lfa_theory::IdVec;
use lfa_theory::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalId, TerminalSet};
use lfa_theory::regular::{Dfa, Encoding};

use super::adjacency::Adjacency;
use super::productions::Gap;
use crate::lexer::{LexemeId, Lexer, ModeChange, ModeId};

/// The most pairs of tokens that are tried for an overrun. Each costs a pass over an automaton.
const MAX_TRIES: usize = 32;

/// A text that a rule means as two tokens, and how it is scanned.
pub struct Cut {
    pub text: Vec<u8>,
    /// Where the first token's text ends.
    pub seam: usize,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// The second token isn't in the mode that the lexer is in. There its text starts with this
    /// lexeme, if with any.
    Mode(ModeId, Option<LexemeId>),
    /// A match goes on past the seam, and ends at this offset.
    Longer(LexemeId, usize),
}

/// An example of a gap, if a shortest text of each token makes one.
pub fn cut(lexer: &Lexer, adjacency: &Adjacency, gap: Gap) -> Option<Cut> {
    let before = lexer.lexeme_of(gap.before);
    let after = lexer.lexeme_of(gap.after)?;
    let mut text = before.map_or(Vec::new(), |before| sample(lexer, before));
    let seam = text.len();
    text.extend(sample(lexer, after));
    let modes = &adjacency.modes[gap.before];
    let cause = if modes.contains(lexer.lexemes[after].mode) {
        let before = before?;
        let winners = lexer.automaton(lexer.lexemes[before].mode, &lexer.only(before));
        let (winner, end) = longest_match(lexer, &winners, &text).filter(|it| it.1 > seam)?;
        // Two words run together by their nature. What matters is why a space doesn't part them.
        if winner == before
            && let Some(space) = space(lexer, lexer.lexemes[before].mode)
            && let spaced = [&text[..seam], &space, &text[seam..]].concat()
            && let Some((winner, end)) = longest_match(lexer, &winners, &spaced)
            && end > seam
        {
            return Some(Cut { text: spaced, seam, cause: Cause::Longer(winner, end) });
        }
        Cause::Longer(winner, end)
    } else {
        let mode = mode_after(lexer, before).or(modes.iter().next())?;
        let winners = lexer.automaton(mode, &TerminalSet::new());
        Cause::Mode(mode, longest_match(lexer, &winners, &text[seam..]).map(|it| it.0))
    };
    Some(Cut { text, seam, cause })
}

/// A text of the first plain skip of a mode.
fn space(lexer: &Lexer, mode: ModeId) -> Option<Vec<u8>> {
    for (id, lexeme) in lexer.lexemes.entries() {
        if lexeme.mode == mode && lexeme.is_plain_skip() {
            return Some(sample(lexer, id));
        }
    }
    None
}

/// The mode right after a lexeme, unless it pops one.
fn mode_after(lexer: &Lexer, lexeme: Option<LexemeId>) -> Option<ModeId> {
    let lexeme = &lexer.lexemes[lexeme?];
    match lexeme.mode_change {
        None => Some(lexeme.mode),
        Some(ModeChange::Push(mode)) => Some(mode),
        Some(ModeChange::Pop) => None,
    }
}

/// A token that is meant to end before a literal, and takes the start of it: text "with no
/// `{{` in it" takes one `{`.
pub struct Overrun {
    /// One in which the literal may follow the token.
    pub production: ProductionId,
    /// The position of the token.
    pub position: usize,
    pub gap: Gap,
}

pub fn overruns(grammar: &Grammar, lexer: &Lexer, adjacency: &Adjacency) -> Vec<Overrun> {
    let mut long_literals = TerminalSet::new();
    let mut patterns = TerminalSet::new();
    for lexeme in lexer.lexemes.iter() {
        match &lexeme.literal {
            Some(literal) if literal.bytes.len() > 1 => long_literals.extend(lexeme.terminal),
            Some(_) => {}
            None => patterns.extend(lexeme.terminal),
        }
    }
    // For each pattern, the literals that can't follow every text of it, and that haven't been looked at.
    let mut missing: IdVec<TerminalId, TerminalSet> = IdVec::of_defaults(adjacency.next.len());
    for before in patterns.iter() {
        let missing = &mut missing[before];
        missing.union_with(&long_literals);
        missing.subtract(&adjacency.always_next[before]);
    }
    let mut sets = None;
    let mut found = Vec::new();
    let mut tries = 0;
    for (id, production) in grammar.productions().entries() {
        for (position, symbol) in production.body.iter().enumerate() {
            let Symbol::Terminal(before) = *symbol else { continue };
            let missing = &mut missing[before];
            if missing.is_empty() {
                continue;
            }
            let sets = sets.get_or_insert_with(|| Sets::new(grammar));
            let rest = &production.body[position + 1..];
            let mut following = sets.first_of(rest);
            if sets.all_nullable(rest) {
                following.union_with(sets.follow(production.head));
            }
            for after in following.intersection(missing).iter() {
                missing.remove(after);
                tries += 1;
                if tries <= MAX_TRIES && is_overrun(lexer, adjacency, before, after) {
                    found.push(Overrun { production: id, position, gap: Gap { before, after } });
                }
            }
        }
    }
    found
}

fn is_overrun(lexer: &Lexer, adjacency: &Adjacency, before: TerminalId, after: TerminalId) -> bool {
    let Some(cut) = cut(lexer, adjacency, Gap { before, after }) else { return false };
    matches!(cut.cause, Cause::Longer(winner, end)
        if lexer.lexemes[winner].terminal == Some(before)
            && end < cut.text.len()
            // A name takes the `if` of `if(` by its nature, and not by a slip in its pattern.
            && !cut.text[cut.seam].is_ascii_alphanumeric())
}

/// A shortest text that a lexeme wins.
pub(super) fn sample(lexer: &Lexer, lexeme: LexemeId) -> Vec<u8> {
    let winners = lexer.automaton(lexer.lexemes[lexeme].mode, &lexer.only(lexeme));
    lexer.readable_text(&winners, &|&winner| winner == lexeme)
}

/// The winner of the longest prefix of `text` that has one, and its length.
fn longest_match(lexer: &Lexer, winners: &Dfa<LexemeId>, text: &[u8]) -> Option<(LexemeId, usize)> {
    for end in (1..text.len() + 1).rev() {
        let prefix = &text[..end];
        if (lexer.encoding == Encoding::Bytes || str::from_utf8(prefix).is_ok())
            && let Some(state) = winners.run(lexer.classes_in(prefix))
            && let Some(&winner) = winners.label(state)
        {
            return Some((winner, end));
        }
    }
    None
}
