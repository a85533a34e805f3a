//! What a flex action does, as far as its words show: the token it returns, and the start
//! condition it enters. Nothing here runs or parses C.

use std::collections::{BTreeSet, HashMap};

use lfa_core::grammar::TerminalId;

use crate::read::WrittenGrammar;
use crate::read::lex::{Action, Change, LexFile};
use crate::read::yacc::{self, code};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Token(TerminalId),
    /// The token that is the matched character, as in `return *yytext;`.
    OwnCharacter,
    Skip,
    /// An error, or a token that the grammar doesn't have.
    Invalid,
}

pub struct Effect {
    pub outcome: Outcome,
    changes: Vec<(Change, Vec<String>)>,
    /// Whether the code chooses among outcomes, or reads or gives back text.
    pub is_guess: bool,
    /// Whether it calls a function, which may read on by itself.
    pub has_call: bool,
    /// Whether it is seen to.
    pub reads_input: bool,
}

const CHANGERS: [&str; 3] = ["BEGIN", "yy_push_state", "yy_pop_state"];
const READERS: [&str; 6] = ["yyless", "unput", "yyunput", "input", "yyinput", "REJECT"];

pub struct Actions<'a> {
    text: &'a str,
    file: &'a LexFile,
    /// The words of the whole file, among which are the functions that actions call.
    words: Vec<&'a str>,
    macros: HashMap<&'a str, Vec<&'a str>>,
    names: HashMap<&'a str, TerminalId>,
    literals: HashMap<&'a str, TerminalId>,
}

impl<'a> Actions<'a> {
    pub fn new(
        text: &'a str,
        file: &'a LexFile,
        written: &'a WrittenGrammar,
        used: &BTreeSet<TerminalId>,
    ) -> Self {
        let grammar = &written.grammar;
        let terminals = used.iter().copied().filter(|&id| Some(id) != written.declared.error);
        let literals = written.declared.literals.iter().map(|(&id, text)| (text.as_str(), id));
        // The patterns between the two `%%` are no C, and could open a comment.
        let mut sections = text.split("\n%%");
        let words = sections.next().into_iter().chain(sections.skip(1)).flat_map(code::words);
        Self {
            text,
            file,
            words: words.collect(),
            macros: macros(text),
            names: terminals.map(|id| (grammar.name(id), id)).collect(),
            literals: literals.filter(|(_, id)| used.contains(id)).collect(),
        }
    }

    pub fn effect(&self, action: &Action) -> Effect {
        let span = match action {
            Action::Code(span) => span.clone(),
            Action::Declared(name, change) => {
                let token = |name: &str| self.names.get(name).or(self.literals.get(name)).copied();
                let outcome = name.as_deref().map_or(Outcome::Skip, |name| {
                    token(name).map_or(Outcome::Invalid, Outcome::Token)
                });
                let changes = change.map(|change| (change, Vec::new())).into_iter().collect();
                return Effect {
                    outcome,
                    changes,
                    is_guess: false,
                    has_call: false,
                    reads_input: false,
                };
            }
        };
        let words = code::words(&self.text[span]);
        let mut outcomes = self.returned(&words, true);
        if outcomes.is_empty() {
            outcomes = self.without_return(&words);
        }
        // A check for errors beside the token, as of a number's range, changes no cut.
        if outcomes.iter().any(|&outcome| outcome != Outcome::Invalid) {
            outcomes.retain(|&outcome| outcome != Outcome::Invalid);
        }
        outcomes.dedup();
        let is_conditional = words.iter().any(|word| ["if", "switch"].contains(word));
        if outcomes == [Outcome::Invalid] && is_conditional && !self.always_returns(&words) {
            outcomes.clear();
        }
        let changes = self.changes(&words);
        let mut called = words
            .windows(2)
            .filter(|pair| pair[1] == "(" && !["if", "while", "for", "switch"].contains(&pair[0]));
        let changes_elsewhere =
            called.any(|pair| self.body(pair[0]).iter().any(|word| CHANGERS.contains(word)));
        Effect {
            outcome: outcomes.last().copied().unwrap_or(Outcome::Skip),
            is_guess: outcomes.len() > 1
                || changes_elsewhere
                || (is_conditional && !changes.is_empty())
                || (words.contains(&"return")
                    && !outcomes.is_empty()
                    && !self.always_returns(&words))
                || words.iter().any(|word| READERS.contains(word)),
            reads_input: words.iter().any(|word| ["input", "yyinput"].contains(word)),
            has_call: words.contains(&"("),
            changes,
        }
    }

    /// Whether the last `return` stands under no `if` of its own.
    fn always_returns(&self, words: &[&str]) -> bool {
        let Some(last) = words.iter().rposition(|&word| word == "return") else { return false };
        let closers = words[last..].iter().filter(|&&word| word == "}").count();
        let is_plain = last == 0 || [";", "{", "}", "else"].contains(&words[last - 1]);
        let mut after = words[last..].iter().skip_while(|&&word| word != ";");
        let is_last = after.all(|word| [";", "}"].contains(word));
        is_plain && is_last && (closers <= usize::from(words[0] == "{") || words.contains(&"else"))
    }

    /// `NUM`, `'+'`, or `NUM` after `make_` or after a prefix such as `TOK_`.
    fn token(&self, word: &str, is_returned: bool) -> Option<TerminalId> {
        if let Some(character) = character(word) {
            return self.literals.get(character.as_str()).copied();
        }
        let bare = word.split_once('_').filter(|_| is_returned).map(|(_, name)| name);
        self.names.get(word).or_else(|| self.names.get(bare?)).copied()
    }

    /// What each `return` gives. A function or macro that one calls is looked into, if `follows`.
    fn returned(&self, words: &[&str], follows: bool) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        for statement in words.split(|&word| word == "return").skip(1) {
            let value = statement.split(|&word| word == ";").next().unwrap_or_default();
            let before = outcomes.len();
            outcomes
                .extend(value.iter().filter_map(|word| self.token(word, true)).map(Outcome::Token));
            let has = |part: &[&str]| value.windows(part.len()).any(|words| words == part);
            if has(&["*", "yytext"]) || has(&["yytext", "[", "0", "]"]) {
                outcomes.push(Outcome::OwnCharacter);
            }
            if outcomes.len() == before && follows {
                let called = value.windows(2).find(|pair| pair[1] == "(" && pair[0] != "(");
                outcomes.extend(
                    called.map(|pair| self.returned(self.body(pair[0]), false)).unwrap_or_default(),
                );
            }
            if outcomes.len() == before {
                // A variable: the tokens that the code mentions are what it may hold.
                let is_variable = matches!(value, [name] if name.starts_with(char::is_lowercase));
                let mentioned =
                    words.iter().filter(|_| is_variable).filter_map(|it| self.names.get(it));
                outcomes.extend(mentioned.map(|&terminal| Outcome::Token(terminal)));
            }
            if outcomes.len() == before {
                outcomes.push(Outcome::Invalid);
            }
        }
        outcomes
    }

    /// A macro may return for the action, as in `TOKEN(NUM)`.
    fn without_return(&self, words: &[&str]) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        for call in words.windows(3).filter(|call| call[1] == "(" && call[0] != "BEGIN") {
            let is_macro =
                !call[0].contains(char::is_lowercase) && call[0].contains(char::is_uppercase);
            outcomes.extend(self.token(call[2], false).filter(|_| is_macro).map(Outcome::Token));
        }
        let complains = |word: &&str| {
            let word = word.to_lowercase();
            let is_name = !word.starts_with(['"', '\'']);
            is_name
                && ["error", "fatal", "exit", "abort", "yyterminate"]
                    .iter()
                    .any(|it| word.contains(it))
        };
        if outcomes.is_empty() && words.iter().any(complains) {
            outcomes.push(Outcome::Invalid);
        }
        outcomes
    }

    /// The words between the braces of the function with this name.
    fn body(&self, name: &str) -> &[&'a str] {
        for (at, _) in self.words.iter().enumerate().filter(|(_, word)| **word == name) {
            let rest = &self.words[at..];
            let Some(open) = rest.iter().position(|&word| word == ")").map(|it| it + 1) else {
                break;
            };
            if rest.get(open) == Some(&"{") {
                let mut depth = 0;
                let closes = |word: &&str| {
                    depth += i32::from(*word == "{") - i32::from(*word == "}");
                    depth == 0
                };
                return &rest[open..open + rest[open..].iter().position(closes).unwrap_or(0)];
            }
        }
        &[]
    }

    /// The changes of condition, those in a macro too, each with the characters that the code
    /// compares with on the way to it.
    fn changes(&self, action: &[&'a str]) -> Vec<(Change, Vec<String>)> {
        let mut words: Vec<&str> = Vec::new();
        for word in action {
            words.extend(self.macros.get(word).map_or(std::slice::from_ref(word), Vec::as_slice));
        }
        let mut changes = Vec::new();
        let mut characters = Vec::new();
        for (at, &word) in words.iter().enumerate() {
            let named = || self.file.condition(words[at + 1..].iter().find(|&&word| word != "(")?);
            let change = match word {
                // `BEGIN(saved)` goes back to where it came from.
                "BEGIN" => Some(named().map_or(Change::Pop, Change::Begin)),
                "yy_push_state" => named().map(Change::Push),
                "yy_pop_state" => Some(Change::Pop),
                _ => None,
            };
            characters.extend(character(word));
            changes.extend(change.map(|change| (change, std::mem::take(&mut characters))));
        }
        changes
    }
}

impl Effect {
    /// The last change. For one `character` of several, not one that is for others.
    pub fn change(&self, character: Option<&String>) -> Option<Change> {
        let applies =
            |tested: &[String]| tested.is_empty() || character.is_none_or(|it| tested.contains(it));
        self.changes.iter().rfind(|(_, tested)| applies(tested)).map(|(change, _)| *change)
    }
}

/// The value of `'+'`.
fn character(word: &str) -> Option<String> {
    yacc::unescape(word.strip_prefix('\'')?.strip_suffix('\'')?)
}

/// The words of each `#define` that changes the start condition.
fn macros(text: &str) -> HashMap<&str, Vec<&str>> {
    let mut macros = HashMap::new();
    for definition in text.split("#define").skip(1) {
        let ends = |&(at, _): &(usize, _)| !definition[..at].ends_with('\\');
        let end = definition.match_indices('\n').find(ends).map_or(definition.len(), |(at, _)| at);
        if let Some((name, body)) = code::words(&definition[..end]).split_first()
            && body.iter().any(|word| CHANGERS.contains(word))
        {
            macros.insert(*name, body.to_vec());
        }
    }
    macros
}
