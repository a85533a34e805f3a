//! Writing the files of JFLAP 7. Its symbols are single characters, so variables and stack symbols
//! are renamed where they must be, and a longer terminal is an error.

use std::collections::HashSet;

use lfa_core::grammar::{Grammar, RuleId, Symbol};
use lfa_core::pushdown::{Acceptance, Pda, StackId};
use lfa_core::regular::Automaton;
use lfa_core::{Id, IdVec};

/// The distance between states on JFLAP's canvas, in pixels.
const SPACING: usize = 140;

/// In a finite automaton JFLAP takes any `[` for the start of a range, so that is a range of one.
pub const BRACKET: &str = "[[-[]";

pub fn write_automaton(automaton: &Automaton) -> Result<String, String> {
    let (names, alphabet) = (automaton.states(), automaton.alphabet());
    let mut body = states(
        names.iter().zip(names.ids().map(|s| automaton.is_final(s))).collect(),
        automaton.start().index(),
    );
    for edge in automaton.transitions() {
        let read = edge.read.map(|symbol| character(&alphabet[symbol])).transpose()?;
        let label = if read == Some('[') { BRACKET.to_owned() } else { String::from_iter(read) };
        body += &transition(edge.from.index(), edge.to.index(), &[("read", label)]);
    }
    Ok(document("fa", &format!("\t<automaton>\n{body}\t</automaton>\n")))
}

pub fn write_pda(pda: &Pda) -> Result<String, String> {
    // JFLAP starts with one symbol on the stack, and has no acceptance by both.
    if pda.acceptance() == Acceptance::Both || pda.initial_stack().len() != 1 {
        let simpler = match pda.acceptance() {
            Acceptance::Both => {
                pda.with_acceptance(Acceptance::FinalState, lfa_core::DEFAULT_LIMIT)
            }
            _ => pda.standard(lfa_core::DEFAULT_LIMIT),
        };
        return write_pda(&simpler.map_err(|error| error.to_string())?);
    }
    let mut wishes: IdVec<StackId, _> =
        pda.stack_symbols().iter().map(|name| character(name).ok().filter(|&c| c != 'Z')).collect();
    wishes[pda.initial_stack()[0]] = Some('Z');
    let letters = assign(&wishes, ('A'..='\u{2FFF}').filter(|c| c.is_alphabetic()))
        .ok_or("there are too many stack symbols for JFLAP")?;
    let by_state = pda.acceptance() == Acceptance::FinalState;
    let names = pda.states();
    let mut all: Vec<_> =
        names.iter().zip(names.ids().map(|s| by_state && pda.is_final(s))).collect();
    if by_state && all.iter().all(|(_, is_final)| !is_final) {
        // With no final state, the file would be read as accepting by empty stack.
        all.push(("never", true));
    }
    let mut body = states(all, pda.start().index());
    for t in pda.transitions() {
        let read =
            String::from_iter(t.read.map(|input| character(&pda.inputs()[input])).transpose()?);
        let word = |word: &[StackId]| word.iter().map(|&symbol| letters[symbol]).collect();
        body += &transition(
            t.from.index(),
            t.to.index(),
            &[("read", read), ("pop", word(&t.pop)), ("push", word(&t.push))],
        );
    }
    Ok(document("pda", &format!("\t<automaton>\n{body}\t</automaton>\n")))
}

pub fn write_grammar(grammar: &Grammar) -> Result<String, String> {
    let &[start] = grammar.starts() else { return write_grammar(&grammar.augmented()) };
    let wish = |rule| character(grammar.name(rule)).ok().filter(char::is_ascii_uppercase);
    let wishes: IdVec<RuleId, _> = grammar.rules().map(wish).collect();
    let letters = assign(&wishes, 'A'..='Z')
        .ok_or("JFLAP has only 26 variables, and the grammar has more rules")?;
    let letter = |&symbol: &Symbol| match (symbol, character(grammar.name(symbol))) {
        (Symbol::Rule(rule), _) => Ok(letters[rule]),
        (_, Ok(capital)) if capital.is_uppercase() => {
            Err(format!("JFLAP would take the terminal `{capital}` for a variable"))
        }
        (_, terminal) => terminal,
    };
    let mut productions: Vec<_> =
        grammar.productions().iter().map(|p| (p.head, &p.body[..])).collect();
    // The first head is the start, so that must have a production, if only a useless one.
    let idle = [start.into()];
    productions.extend(grammar.productions_of(start).is_empty().then_some((start, &idle[..])));
    productions.sort_by_key(|&(head, _)| head != start);
    let mut text = String::new();
    for (head, body) in productions {
        let right = leaf("right", &body.iter().map(letter).collect::<Result<String, _>>()?);
        text += &format!(
            "\t<production>{}{right}</production>\n",
            leaf("left", &letters[head].to_string())
        );
    }
    Ok(document("grammar", &text))
}

fn character(name: &str) -> Result<char, String> {
    let character = name.parse().ok().filter(|&c| is_writable(c));
    character.ok_or_else(|| {
        format!(
            "JFLAP's symbols are single printable characters, and `{}` is not",
            name.escape_debug()
        )
    })
}

fn is_writable(character: char) -> bool {
    !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// A distinct character for each of `wishes`: its wish where that is free, or else one from `pool`.
fn assign<I: Id>(
    wishes: &IdVec<I, Option<char>>,
    pool: impl Iterator<Item = char>,
) -> Option<IdVec<I, char>> {
    let wished: HashSet<_> = wishes.iter().flatten().copied().collect();
    let (mut pool, mut given) = (pool.filter(|letter| !wished.contains(letter)), HashSet::new());
    wishes
        .iter()
        .map(|wish| wish.filter(|&letter| given.insert(letter)).or_else(|| pool.next()))
        .collect()
}

fn escaped(text: &str) -> String {
    let text = text.replace(|character| !is_writable(character), "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn leaf(tag: &str, text: &str) -> String {
    if text.is_empty() { format!("<{tag}/>") } else { format!("<{tag}>{}</{tag}>", escaped(text)) }
}

/// States, each with whether it is final, laid out in a square.
fn states(states: Vec<(&str, bool)>, start: usize) -> String {
    let columns = states.len().isqrt() + 1;
    let state = |(id, (name, is_final)): (usize, (&str, bool))| {
        let (x, y) = (SPACING * (1 + id % columns), SPACING * (1 + id / columns));
        let marks =
            [if id == start { "<initial/>" } else { "" }, if is_final { "<final/>" } else { "" }]
                .concat();
        format!(
            "\t\t<state id=\"{id}\" name=\"{}\"><x>{x}.0</x><y>{y}.0</y>{marks}</state>\n",
            escaped(name)
        )
    };
    states.into_iter().enumerate().map(state).collect()
}

fn transition(from: usize, to: usize, labels: &[(&str, String)]) -> String {
    let labels: String = labels.iter().map(|(tag, text)| leaf(tag, text)).collect();
    format!("\t\t<transition><from>{from}</from><to>{to}</to>{labels}</transition>\n")
}

fn document(kind: &str, body: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n\t<type>{kind}</type>\n{body}</structure>\n"
    )
}
