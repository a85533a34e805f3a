//! From each pattern to its automaton, by the closure constructions.

use lfa_theory::regular::{
    Dfa, Encoding, Nfa, Regex, RegexError, SymbolClasses, SymbolRange, SymbolSet,
};
use lfa_theory::{IdVec, LimitExceeded};

use super::{MAX_STATES, too_large};
use crate::codes::{BAD_PATTERN, MATCHES_EMPTY, MATCHES_NOTHING, SEARCH_ONLY};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Lexeme, Pattern, PatternId, Patterns};

/// The most states of a pattern before the subset construction.
const MAX_NFA_STATES: usize = 5 * MAX_STATES;

/// The classes of all patterns, and the automaton of each over them, which has no dead states.
pub fn compile(
    lexicon: &Patterns,
    encoding: Encoding,
    diagnostics: &mut Diagnostics,
) -> Option<(SymbolClasses, IdVec<PatternId, Nfa>)> {
    let all_leaves = lexicon.patterns.iter().flat_map(leaves);
    let regexes: Vec<_> = all_leaves.filter_map(|leaf| read(leaf, encoding)).collect();
    let regexes: Vec<_> = regexes.into_iter().map(|regex| diagnostics.report(regex)).collect();
    let regexes: Vec<Regex> = regexes.into_iter().collect::<Option<_>>()?;
    let alphabet = encoding.alphabet();
    let sets = regexes.iter().flat_map(Regex::symbol_sets);
    let classes = SymbolClasses::new(sets.chain([&alphabet]));
    let mut compiler = Compiler { classes: &classes, regexes: regexes.iter(), named: IdVec::new() };
    for (id, pattern) in lexicon.patterns.entries() {
        let automaton = compiler.trimmed(pattern).map_err(|limit| {
            too_large(place_of(id, lexicon), "the automaton of this pattern is", limit)
        });
        compiler.named.push(diagnostics.report(automaton)?);
    }
    let automata = compiler.named;
    let checked = lexicon.lexemes.iter().map(|lexeme| check(lexeme, &automata[lexeme.pattern]));
    let faults = checked.map(|result| diagnostics.report(result)).filter(Option::is_none).count();
    (faults == 0).then_some((classes, automata))
}

/// The literals, regular expressions and names in a pattern, from left to right.
fn leaves(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Literal { .. } | Pattern::Regex { .. } | Pattern::Named(_) => vec![pattern],
        Pattern::Optional(inner)
        | Pattern::Star(inner)
        | Pattern::Plus(inner)
        | Pattern::Until(inner)
        | Pattern::Complement(inner) => leaves(inner),
        Pattern::Sequence(parts) | Pattern::Union(parts) => parts.iter().flat_map(leaves).collect(),
        Pattern::Intersection(left, right) | Pattern::Difference(left, right) => {
            [leaves(left), leaves(right)].concat()
        }
    }
}

/// A token's declaration. A fragment has no place of its own, so there, its first string.
fn place_of(mut id: PatternId, lexicon: &Patterns) -> Place {
    if let Some(lexeme) = lexicon.lexemes.iter().find(|lexeme| lexeme.pattern == id) {
        return lexeme.place;
    }
    loop {
        match leaves(&lexicon.patterns[id]).first() {
            Some(Pattern::Literal { place, .. } | Pattern::Regex { place, .. }) => return *place,
            Some(Pattern::Named(earlier)) => id = *earlier,
            _ => return proc_macro2::Span::call_site().into(),
        }
    }
}

/// The expression of a literal or a raw string.
fn read(leaf: &Pattern, encoding: Encoding) -> Option<Result<Regex, Diagnostic>> {
    Some(match leaf {
        Pattern::Literal { bytes, ignore_case, place } => {
            literal(bytes, *ignore_case, encoding).map_err(|error| explain(&error, "", *place))
        }
        Pattern::Regex { source, place } => {
            Regex::parse(source, encoding).map_err(|error| explain(&error, source, *place))
        }
        _ => return None,
    })
}

fn literal(bytes: &[u8], ignore_case: bool, encoding: Encoding) -> Result<Regex, RegexError> {
    let symbols: Vec<char> = match encoding {
        Encoding::Bytes => bytes.iter().map(|&byte| byte.into()).collect(),
        Encoding::Characters => {
            str::from_utf8(bytes).map_err(|_| RegexError::BytesInUnicode)?.chars().collect()
        }
    };
    let cases = |symbol: char| match ignore_case {
        true => [symbol.to_ascii_lowercase(), symbol.to_ascii_uppercase()],
        false => [symbol; 2],
    };
    let sets = symbols.into_iter().map(|symbol| cases(symbol).map(u32::from).into_iter().collect());
    Ok(Regex::Concat(sets.map(Regex::Symbols).collect()))
}

fn explain(error: &RegexError, source: &str, place: Place) -> Diagnostic {
    let (code, help) = match error {
        RegexError::Anchor => (
            SEARCH_ONLY,
            "leave it out: a token starts where the last one ended, and the longest match finds the \
             end of a word; for the character itself write `\\^` or `\\$`",
        ),
        RegexError::LookAround => (
            SEARCH_ONLY,
            "take texts away with `-`, as in `r\"[a-z]+\" - \"end\"`, or look ahead in a \
             `#[scan(…)]` hook",
        ),
        RegexError::Lazy => (
            SEARCH_ONLY,
            r#"say what the middle can't hold, as in `"/*" !(r"(?s).*" "*/" r"(?s).*") "*/"`"#,
        ),
        RegexError::UnicodeInBytes => (BAD_PATTERN, "to match their UTF-8, write `(?u:…)`"),
        RegexError::BytesInUnicode => (BAD_PATTERN, "put `#[input(bytes)]` on the module"),
        _ => (BAD_PATTERN, "a raw string is a regular expression; a plain string is literal text"),
    };
    let mut message = format!("bad pattern: {error}");
    if let RegexError::Syntax { span, .. } = error
        && !source.contains(char::is_control)
    {
        let indent = " ".repeat(source[..span.start].chars().count());
        let carets = "^".repeat(source[span.clone()].chars().count().max(1));
        message += &format!("\n\n  {source}\n  {indent}{carets}");
    }
    Diagnostic::error(code, place, message).with_help(help)
}

fn check(lexeme: &Lexeme, automaton: &Nfa) -> Result<(), Diagnostic> {
    let spelling = &lexeme.pattern_spelling;
    if automaton.accepts([]) {
        let message = format!("the pattern `{spelling}` matches the empty text");
        let help = "a token or skip needs at least one character: write `+` for `*`, and put `?` \
                    on the token in the rule";
        return Err(Diagnostic::error(MATCHES_EMPTY, lexeme.place, message).with_help(help));
    }
    if !automaton.states().any(|state| automaton.is_accepting(state)) {
        let message = format!("the pattern `{spelling}` matches nothing");
        return Err(Diagnostic::error(MATCHES_NOTHING, lexeme.place, message));
    }
    Ok(())
}

struct Compiler<'a> {
    classes: &'a SymbolClasses,
    /// The expressions of the strings that are still to come, in the order of [`leaves`].
    regexes: std::slice::Iter<'a, Regex>,
    named: IdVec<PatternId, Nfa>,
}

impl Compiler<'_> {
    fn trimmed(&mut self, pattern: &Pattern) -> Result<Nfa, LimitExceeded> {
        match pattern {
            // Minimal already, and a grammar can have thousands.
            Pattern::Literal { .. } => self.nfa(pattern),
            _ => Ok(self.dfa(pattern)?.to_nfa()),
        }
    }

    fn dfa(&mut self, pattern: &Pattern) -> Result<Dfa, LimitExceeded> {
        let dfa = match pattern {
            Pattern::Complement(inner) => {
                let last = self.classes.members().len() as u32 - 1;
                self.dfa(inner)?.complement(&SymbolSet::from(SymbolRange { first: 0, last }))
            }
            Pattern::Intersection(left, right) => {
                self.dfa(left)?.intersection(&self.dfa(right)?, MAX_STATES)?
            }
            Pattern::Difference(left, right) => {
                self.dfa(left)?.difference(&self.dfa(right)?, MAX_STATES)?
            }
            _ => self.nfa(pattern)?.to_dfa(MAX_STATES)?,
        };
        Ok(dfa.minimize())
    }

    fn nfa(&mut self, pattern: &Pattern) -> Result<Nfa, LimitExceeded> {
        Ok(match pattern {
            Pattern::Literal { .. } | Pattern::Regex { .. } => {
                let regex = self.regexes.next().expect("each string was read");
                regex.map_symbols(&mut |set| self.classes.classes_of(set)).to_nfa(MAX_NFA_STATES)?
            }
            Pattern::Until(_) => unreachable!("`until` is refused earlier"),
            Pattern::Named(id) => self.named[*id].clone(),
            Pattern::Optional(inner) => self.nfa(inner)?.optional(),
            Pattern::Star(inner) => self.nfa(inner)?.star(),
            Pattern::Plus(inner) => self.nfa(inner)?.plus(),
            Pattern::Sequence(parts) => Nfa::concat(&self.each(parts)?),
            Pattern::Union(parts) => Nfa::union(&self.each(parts)?),
            Pattern::Complement(_) | Pattern::Intersection(..) | Pattern::Difference(..) => {
                self.dfa(pattern)?.to_nfa()
            }
        })
    }

    fn each(&mut self, parts: &[Pattern]) -> Result<Vec<Nfa>, LimitExceeded> {
        let (mut automata, mut states) = (Vec::new(), 0);
        for part in parts {
            let automaton = self.nfa(part)?;
            states += automaton.states().len();
            LimitExceeded::check(states, MAX_NFA_STATES, "NFA states")?;
            automata.push(automaton);
        }
        Ok(automata)
    }
}
