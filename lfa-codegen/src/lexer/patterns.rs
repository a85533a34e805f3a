//! From each pattern to its automaton, by the closure constructions.

use lfa_analysis::lexer::until::Delimiters;
use lfa_analysis::lexer::{Automaton, ConditionId, MAX_STATES};
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::regular::{
    Dfa, Encoding, Nfa, Regex, RegexError, SymbolClasses, SymbolRange, SymbolSet,
};
use lfa_theory::{IdVec, LimitExceeded};

use super::too_large;
use crate::codes::{BAD_PATTERN, MATCHES_EMPTY, MATCHES_NOTHING, SEARCH_ONLY};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Lexeme, Pattern, PatternId, Patterns};

/// The most states of a pattern before the subset construction.
const MAX_NFA_STATES: usize = 5 * MAX_STATES;

/// The patterns of a grammar as automata.
pub struct Compiled {
    /// What the automata read.
    pub classes: SymbolClasses,
    /// For each lexeme.
    pub automata: Vec<Automaton>,
    pub conditions: IdVec<ConditionId, Dfa>,
}

pub fn compile(
    lexicon: &Patterns,
    encoding: Encoding,
    diagnostics: &mut Diagnostics,
) -> Option<Compiled> {
    let mut regexes = Vec::new();
    let mut is_readable = true;
    for pattern in lexicon.patterns.iter() {
        for leaf in leaves(pattern) {
            let Some(regex) = read(leaf, encoding) else { continue };
            match diagnostics.report(regex) {
                Some(regex) => regexes.push(regex),
                None => is_readable = false,
            }
        }
    }
    if !is_readable {
        return None;
    }
    let alphabet = encoding.alphabet();
    let mut sets = Vec::new();
    for regex in &regexes {
        sets.add_all(regex.symbol_sets());
    }
    sets.push(&alphabet);
    let classes = SymbolClasses::new(sets);
    let mut compiler = Compiler {
        classes: &classes,
        regexes: regexes.iter(),
        named: IdVec::new(),
        delimiters: Delimiters::new(classes.members().len()),
    };
    let too_large =
        |id, limit| too_large(place_of(id, lexicon), "the automaton of this pattern is", limit);
    for (id, pattern) in lexicon.patterns.entries() {
        let automaton = compiler.trimmed(pattern).map_err(|limit| too_large(id, limit));
        compiler.named.push(diagnostics.report(automaton)?);
    }
    // The conditions of patterns that only others name are of no use to the lexer.
    compiler.delimiters.conditions = IdVec::new();
    let mut automata = Vec::new();
    let mut is_sound = true;
    for lexeme in &lexicon.lexemes {
        let resolved = compiler.delimiters.resolve(&compiler.named[lexeme.pattern]);
        let automaton = diagnostics.report(resolved.map_err(|it| too_large(lexeme.pattern, it)))?;
        is_sound &= diagnostics.report(check(lexeme, &automaton.nfa)).is_some();
        automata.push(automaton);
    }
    let conditions = compiler.delimiters.conditions;
    is_sound.then_some(Compiled { classes, automata, conditions })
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
        Pattern::Sequence(parts) | Pattern::Union(parts) => parts.iter().flat_map(leaves).gather(),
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
        Encoding::Bytes => bytes.iter().map(|&byte| byte.into()).gather(),
        Encoding::Characters => {
            str::from_utf8(bytes).map_err(|_| RegexError::BytesInUnicode)?.chars().gather()
        }
    };
    let cases = |symbol: char| match ignore_case {
        true => [symbol.to_ascii_lowercase(), symbol.to_ascii_uppercase()],
        false => [symbol; 2],
    };
    let sets = symbols.into_iter().map(|symbol| cases(symbol).map(u32::from).into_iter().collect());
    Ok(Regex::Concat(sets.map(Regex::Symbols).gather()))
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
            r#"name the delimiter, as in `"/*" until("*/")? "*/"`, or say with `!(…)` what the middle can't hold"#,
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
        let help = match lexeme.terminal {
            Some(_) => {
                "a token needs at least one character: write `+` for `*`, and put `?` on the \
                 token in the rule"
            }
            None => "write `+` for `*`: a skip is optional wherever it stands",
        };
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
    delimiters: Delimiters,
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
                self.texts(inner)?.complement(&SymbolSet::from(SymbolRange { first: 0, last }))
            }
            Pattern::Intersection(left, right) => {
                let (left, right) = self.operands(left, right)?;
                left.intersection(&right, MAX_STATES)?
            }
            Pattern::Difference(left, right) => {
                let (left, right) = self.operands(left, right)?;
                left.difference(&right, MAX_STATES)?
            }
            _ => self.nfa(pattern)?.to_dfa(MAX_STATES)?,
        };
        Ok(dfa.minimize())
    }

    /// The automaton of all the texts that a pattern may match, whatever follows them.
    fn texts(&mut self, pattern: &Pattern) -> Result<Dfa, LimitExceeded> {
        let nfa = self.nfa(pattern)?;
        Ok(self.delimiters.resolve(&nfa)?.nfa.to_dfa(MAX_STATES)?.minimize())
    }

    /// The operands of `&` or `-`. An `until` on the left still ends at its delimiter.
    fn operands(&mut self, left: &Pattern, right: &Pattern) -> Result<(Dfa, Dfa), LimitExceeded> {
        let left = self.dfa(left)?;
        let mut right = self.texts(right)?;
        if self.delimiters.has_brackets(&left.to_nfa()) {
            right = self.delimiters.ignoring_marks(right.to_nfa()).to_dfa(MAX_STATES)?;
        }
        Ok((left, right))
    }

    fn nfa(&mut self, pattern: &Pattern) -> Result<Nfa, LimitExceeded> {
        Ok(match pattern {
            Pattern::Literal { .. } | Pattern::Regex { .. } => {
                let regex = self.regexes.next().expect("each string was read");
                regex.map_symbols(&mut |set| self.classes.classes_of(set)).to_nfa(MAX_NFA_STATES)?
            }
            Pattern::Until(delimiter) => {
                let delimiter = self.texts(delimiter)?;
                self.delimiters.until(delimiter)
            }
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
