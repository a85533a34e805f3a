//! Keywords that run into a name. Where the parser can take `"let"` and no contextual `NAME`, the
//! text `letx` is `let x`.

use lfa_theory::IdSet;
use lfa_theory::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalSet};
use lfa_theory::regular::Encoding;

use super::cuts::sample;
use crate::lexer::overlaps::Places;
use crate::lexer::{LexemeId, Lexer};

/// A keyword, and a name after it that needs no space in between.
pub struct RunOn {
    /// One in which the name may follow the keyword.
    pub production: ProductionId,
    /// The position of the keyword.
    pub position: usize,
    pub keyword: Vec<u8>,
    pub name: LexemeId,
    /// A text of the name.
    pub text: Vec<u8>,
}

/// The first run-on of each name.
pub fn run_ons(grammar: &Grammar, lexer: &Lexer, places: &Places) -> Vec<RunOn> {
    let mut found = Vec::new();
    let mut sets = None;
    for (name, lexeme) in lexer.lexemes.entries() {
        if !lexeme.contextual || lexeme.literal.is_some() || lexeme.has_hook {
            continue;
        }
        let space = matching(lexer, name, b" ");
        if space.iter().any(|it| lexer.lexemes[it].is_plain_skip()) {
            let sets = sets.get_or_insert_with(|| Sets::new(grammar));
            found.extend(run_on(grammar, sets, lexer, places, name));
        }
    }
    found
}

fn run_on(
    grammar: &Grammar,
    sets: &Sets,
    lexer: &Lexer,
    places: &Places,
    name: LexemeId,
) -> Option<RunOn> {
    let name_terminal = lexer.lexemes[name].terminal?;
    let text = sample(lexer, name);
    let mut tried = TerminalSet::new();
    for (id, production) in grammar.productions().entries() {
        for (position, symbol) in production.body.iter().enumerate() {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            let rest = &production.body[position + 1..];
            let name_follows = sets.first_of(rest).contains(name_terminal)
                || sets.all_nullable(rest) && sets.follow(production.head).contains(name_terminal);
            if !name_follows || !tried.insert(terminal) {
                continue;
            }
            let Some(keyword) = lexer.lexeme_of(terminal) else { continue };
            let Some(literal) = &lexer.lexemes[keyword].literal else { continue };
            if lexer.lexemes[keyword].mode != lexer.lexemes[name].mode
                || !is_keyword_of(lexer, name, &literal.bytes, &text)
            {
                continue;
            }
            let joined = [&literal.bytes[..], &text].concat();
            let mut longer = IdSet::new();
            for end in literal.bytes.len()..joined.len() {
                longer.union_with(&matching(lexer, name, &joined[..=end]));
            }
            let is_split = |takeable: &TerminalSet| {
                takeable.contains(terminal) && !lexer.competing(takeable).intersects(&longer)
            };
            if places.any(&is_split) {
                let keyword = literal.bytes.clone();
                return Some(RunOn { production: id, position, keyword, name, text });
            }
        }
    }
    None
}

/// Whether `word` is a word of letters that `name` would take along with `text`, but for a space.
fn is_keyword_of(lexer: &Lexer, name: LexemeId, word: &[u8], text: &[u8]) -> bool {
    let is_name = |parts: &[&[u8]]| matching(lexer, name, &parts.concat()).contains(name);
    word.len() > 1
        && word.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii())
        && is_name(&[word, text])
        && !is_name(&[word, b" ", text])
}

/// The lexemes that match all of `text`, in the mode of `lexeme`.
fn matching(lexer: &Lexer, lexeme: LexemeId, text: &[u8]) -> IdSet<LexemeId> {
    let matches = &lexer.modes[lexer.lexemes[lexeme].mode].matches;
    let mut lexemes = IdSet::new();
    // The classes stop short at a symbol that no pattern has.
    let symbols = match lexer.encoding {
        Encoding::Bytes => text.len(),
        Encoding::Characters => String::from_utf8_lossy(text).chars().count(),
    };
    if lexer.classes_in(text).count() == symbols
        && let Some(state) = matches.run(lexer.classes_in(text))
        && let Some(contest) = matches.label(state)
    {
        for candidate in contest {
            lexemes.insert(candidate.lexeme);
        }
    }
    lexemes
}
