//! The command's readers, compiled from its own source, and the checks that the targets share.

#[path = "../../src/output/escape.rs"]
pub mod escape;
#[path = "../../src/output/message.rs"]
pub mod message;
#[path = "../../src/read/mod.rs"]
pub mod read;

use std::ops::Range;

use lfa_core::Comparison;
use lfa_core::lr::{Method, Table};

use message::{Message, Source};
use read::{Language, ReadError, Spacing, Warnings, WrittenGrammar, fa, jff, pda, textbook, yacc};

/// Far below the command's, so that the time goes into reading.
pub const LIMIT: usize = 2000;

/// Gives the text of a file to `reader`, and checks what comes out.
pub fn check(bytes: &[u8], reader: impl Fn(&str) -> Result<Language, ReadError>) {
    let Ok(text) = read::decode::decode(bytes, None) else { return };
    match reader(&text) {
        Err(error) => error.span.into_iter().for_each(|span| check_place(&text, span)),
        Ok(language) => {
            if let Language::Grammar(written) = &language {
                check_grammar(&text, written);
            }
            check_printing(&language);
        }
    }
}

/// A message can point at `span`, and what it shows is safe for a terminal.
pub fn check_place(text: &str, span: Range<usize>) {
    assert!(text.get(span.clone()).is_some(), "{span:?} is not in the text");
    let shown = Message::error("here").at(&Source::new("file", text), span).plain();
    assert!(!shown.contains(|c| c != '\n' && escape::is_unprintable(c)), "{shown:?}");
}

fn check_grammar(text: &str, written: &WrittenGrammar) {
    assert!(written.places.values().all(|place| text.get(place.clone()).is_some()));
    written.places.values().take(1).for_each(|place| check_place(text, place.clone()));
    _ = Table::build(&written.grammar, &written.precedence, Method::Lalr, LIMIT / 10);
}

/// What is printed is recognised by its content, and reads back with the same words.
fn check_printing(language: &Language) {
    let printed = match language {
        Language::Grammar(written) => textbook::write(&written.language()),
        Language::Automaton(automaton) => fa::write(automaton),
        Language::Pushdown(automaton) => pda::write(automaton),
    };
    let text = read::decode::decode(printed.as_bytes(), None).expect(&printed);
    assert!(!jff::looks_like(&text) && !yacc::looks_like(&text), "{text}");
    let back = match (pda::looks_like(&text), fa::looks_like(&text)) {
        (true, _) => pda::read(&text).map(Language::from),
        (_, true) => fa::read(&text, LIMIT, &mut Warnings::default()).map(Language::from),
        _ => textbook::read(&text, Spacing::Guess, &mut Warnings::default()).map(Language::from),
    };
    let grammars = [language, &back.expect(&text)].map(|language| language.to_grammar(LIMIT));
    if let [Ok(before), Ok(after)] = grammars
        && let Ok(comparison) = before.compare(&after, 3, LIMIT)
    {
        assert!(matches!(comparison, Comparison::Equal | Comparison::EqualUpTo(_)), "{text}");
    }
}
