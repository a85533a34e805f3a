//! What `.fa` and `.pda` files share: settings such as `start: A`, and transitions with an arrow.

use std::collections::{HashMap, HashSet};

use super::ReadError;
use super::tokens::{self, Kind, Line, Token, is_label};

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;

/// A kind of file.
pub struct Format {
    pub name: &'static str,
    /// Its settings, besides `format`.
    pub keys: &'static [&'static str],
    /// A transition, to show in errors.
    pub example: &'static str,
}

pub struct Setting {
    pub line: Line,
    pub values: Vec<Token>,
}

pub struct Transition {
    pub line: Line,
    pub before: Vec<Token>,
    pub after: Vec<Token>,
    /// Whether the label can only be a regular expression. It is then one token.
    pub has_expression: bool,
}

pub struct Machine {
    format: &'static Format,
    settings: HashMap<String, Setting>,
    pub transitions: Vec<Transition>,
}

impl Format {
    /// Whether `text` says that it has this format, or has `start:` and one of these `keys`.
    pub fn is_used_by(&self, text: &str, keys: &[&str]) -> bool {
        let lines = tokens::lines(text, false).filter(|line| line.arrow().is_none());
        let settings: HashMap<_, _> = lines.filter_map(|line| key_and_values(&line)).collect();
        match settings.get("format").and_then(|values| values.first()) {
            Some(name) => name.text == self.name,
            None => {
                settings.contains_key("start") && keys.iter().any(|&key| settings.contains_key(key))
            }
        }
    }

    pub fn read(&'static self, text: &str) -> Result<Machine, ReadError> {
        let mut machine =
            Machine { format: self, settings: HashMap::new(), transitions: Vec::new() };
        let mut titles = Vec::new();
        for mut line in tokens::lines(text, false) {
            if line.tokens.first().and_then(Token::bare).is_some_and(is_label) {
                line.tokens.remove(0);
            }
            let setting = key_and_values(&line)
                .filter(|(key, _)| key == "format" || self.keys.contains(&key.as_str()));
            match (line.arrow(), setting) {
                (Some(arrow), _) => {
                    line.check()?;
                    let after = names(&line.tokens[arrow + 1..])?;
                    let label = line.tokens.get(1..arrow).filter(|_| self.name == "fa");
                    let expression = label.and_then(|label| expression(text, label));
                    let has_expression = expression.is_some();
                    let mut before = names(&line.tokens[..if has_expression { 1 } else { arrow }])?;
                    before.extend(expression);
                    machine.transitions.push(Transition { line, before, after, has_expression });
                }
                (None, Some((key, values))) => {
                    machine.set(key, Setting { values: names(&values)?, line })?
                }
                _ if machine.settings.is_empty() && machine.transitions.is_empty() => {
                    titles.push(line)
                }
                _ => return Err(self.stray(&line)),
            }
        }
        let states: HashSet<_> = machine
            .transitions
            .iter()
            .flat_map(|t| t.before.first().into_iter().chain(t.after.first()))
            .map(|s| &s.text)
            .collect();
        // A transition that has lost its arrow must not pass for a title.
        let is_transition = |line: &&Line| {
            let mentions = line.tokens.iter().filter(|token| states.contains(&token.text)).count();
            line.tokens.len() > 2 && states.contains(&line.tokens[0].text) && mentions > 1
        };
        titles.iter().find(is_transition).map_or(Ok(()), |line| Err(self.stray(line)))?;
        Ok(machine)
    }

    fn stray(&self, line: &Line) -> ReadError {
        let keys: Vec<_> = self.keys.iter().map(|key| format!("`{key}:`")).collect();
        line.error(format!(
            "this line is neither a transition, such as `{}`, nor one of {}; a comment starts with `#`",
            self.example,
            keys.join(", ")
        ))
    }

    /// The first lines of a file.
    pub fn header(&self, settings: &[(&str, Vec<String>)]) -> String {
        let line = |(key, values): &(&str, Vec<String>)| {
            format!("{key}: {}", values.join(" ")).trim_end().to_owned() + "\n"
        };
        format!("format: {} {VERSION}\n", self.name)
            + &settings.iter().map(line).collect::<String>()
    }
}

impl Machine {
    fn set(&mut self, key: String, setting: Setting) -> Result<(), ReadError> {
        setting.line.check()?;
        if self.settings.contains_key(&key) {
            return Err(setting.line.error(format!("`{key}:` is given twice")));
        }
        if key == "format" {
            let name = self.format.name;
            let version = match &setting.values[..] {
                [format, version] if format.text == name => version.text.parse::<u32>().ok(),
                _ => None,
            };
            match version {
                Some(1..=VERSION) => {}
                Some(0) | None => {
                    return Err(setting
                        .line
                        .error(format!("a .{name} file has `format: {name} {VERSION}`")));
                }
                Some(_) => {
                    return Err(setting
                        .line
                        .error("this version of the format needs a newer `lfa`"));
                }
            }
        }
        self.settings.insert(key, setting);
        Ok(())
    }

    /// Replaces `{A,B}` and `∅` by their members, as targets and in the settings, unless they are
    /// the names of states. Gives the indices of the transitions that had a set.
    pub fn open_sets(&mut self) -> HashSet<usize> {
        let mut with_sets = HashSet::new();
        let listed = Some(self.values("states")).filter(|states| states.len() > 1);
        let sources = self.transitions.iter().filter_map(|transition| transition.before.first());
        let states = sources.chain(self.values("start")).chain(listed.unwrap_or_default());
        let named: Vec<_> = states.filter(|state| members(state).is_some()).collect();
        let keeps_braces = named.iter().any(|state| state.text != "∅");
        let keeps_empty = keeps_braces || !named.is_empty();
        if self.setting("format").is_some() {
            return with_sets;
        }
        let open = |names: &mut Vec<Token>| {
            let [name] = &names[..] else { return false };
            let is_kept = if name.text == "∅" { keeps_empty } else { keeps_braces };
            members(name).filter(|_| !is_kept).map(|members| *names = members).is_some()
        };
        for (index, transition) in self.transitions.iter_mut().enumerate() {
            with_sets.extend(open(&mut transition.after).then_some(index));
        }
        for setting in self.settings.values_mut() {
            open(&mut setting.values);
        }
        with_sets
    }

    pub fn setting(&self, key: &str) -> Option<&Setting> {
        self.settings.get(key)
    }

    /// The values of a setting, or none if it isn't given.
    pub fn values(&self, key: &str) -> &[Token] {
        self.setting(key).map_or(&[], |setting| &setting.values)
    }

    pub fn required(&self, key: &str, meaning: &str) -> Result<&Setting, ReadError> {
        self.setting(key)
            .ok_or_else(|| ReadError::whole(format!("there is no `{key}:` line, with {meaning}")))
    }

    pub fn start(&self) -> Result<&Token, ReadError> {
        let setting = self.required("start", "the initial state")?;
        match &setting.values[..] {
            [start] => Ok(start),
            _ => Err(setting.line.error("an automaton has one initial state")),
        }
    }

    pub fn malformed(&self, transition: &Transition, shape: &str) -> ReadError {
        transition.line.error(format!("a transition is `{shape}`, as in `{}`", self.format.example))
    }

    /// If `key` lists the names that there are, checks that each of `used` is one.
    pub fn check_declared<'a>(
        &self,
        key: &str,
        mut used: impl Iterator<Item = &'a Token>,
    ) -> Result<(), ReadError> {
        let Some(setting) = self.setting(key) else { return Ok(()) };
        let declared: HashSet<_> = setting.values.iter().map(|name| &name.text).collect();
        match used.find(|name| !name.is_empty_word() && !declared.contains(&name.text)) {
            Some(name) => Err(name.error(format!("this is not listed after `{key}:`"))),
            None => Ok(()),
        }
    }

    /// Checks the states that the transitions have, and those of the settings, for slips.
    pub fn check_states(&self, in_transitions: &[&Token]) -> Result<(), ReadError> {
        let others = [self.values("start"), self.values("final"), self.values("states")];
        let all = in_transitions.iter().copied().chain(others.into_iter().flatten());
        if let Some(empty) = all.clone().find(|state| state.is_empty_word()) {
            return Err(empty.error("a state is needed here"));
        }
        self.check_declared("states", all)?;
        let known: HashSet<_> = in_transitions.iter().map(|state| &state.text).collect();
        let is_checked = self.setting("states").is_none() && !known.is_empty();
        match others.into_iter().flatten().find(|state| is_checked && !known.contains(&state.text))
        {
            Some(state) => Err(state.error(
                "no transition has this state; if that is meant, list all states after `states:`",
            )),
            None => Ok(()),
        }
    }
}

/// `start: A`, `Start:A` or `start : A`.
fn key_and_values(line: &Line) -> Option<(String, Vec<Token>)> {
    let (first, rest) = line.tokens.split_first()?;
    let (key, value, rest) = match (first.bare()?.split_once(':'), rest.split_first()) {
        (Some((key, value)), _) => (key, value, rest),
        (None, Some((second, rest))) => (first.bare()?, second.bare()?.strip_prefix(':')?, rest),
        (None, None) => return None,
    };
    let value = (!value.is_empty()).then(|| first.part(value));
    Some((key.to_lowercase(), value.into_iter().chain(rest.iter().cloned()).collect()))
}

/// The members of `{A,B}` or `∅`.
fn members(name: &Token) -> Option<Vec<Token>> {
    let text = name.bare()?;
    let inside = if text == "∅" { "" } else { text.strip_prefix('{')?.strip_suffix('}')? };
    Some(split_at_commas(inside)?.into_iter().map(|member| name.part(member)).collect())
}

/// The tokens of a label as one, if it has a bar or a bracket that a later word closes.
fn expression(text: &str, label: &[Token]) -> Option<Token> {
    let is_open = |word: &str| word.contains('(') && split_at_commas(word).is_none();
    let is_sign = |token: &Token| token.kind == Kind::Bar || token.bare().is_some_and(is_open);
    let span = label.first()?.span.start..label.last()?.span.end;
    let is_expression = label.len() > 1 && label.iter().any(is_sign);
    is_expression.then(|| Token { kind: Kind::Bare, text: text[span.clone()].to_owned(), span })
}

/// `tokens`, with the words of `{A, B}` joined into one.
fn joined_sets(tokens: &[Token]) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::new();
    let mut is_open = false;
    for token in tokens {
        let word = token.bare().unwrap_or_default();
        match joined.last_mut() {
            Some(set) if is_open && !word.is_empty() => {
                set.text += word;
                set.span.end = token.span.end;
            }
            _ => joined.push(token.clone()),
        }
        let opens = word.starts_with('{') && word.len() > 2 && word.ends_with(',');
        is_open = (is_open || opens) && !word.is_empty() && !word.contains('}');
    }
    joined
}

/// The names in `tokens`, which commas separate as well as spaces.
fn names(tokens: &[Token]) -> Result<Vec<Token>, ReadError> {
    let mut names = Vec::new();
    for token in &joined_sets(tokens) {
        match token.kind {
            Kind::Arrow | Kind::Bar => {
                return Err(token.error("this needs quotes, if it is a name"));
            }
            Kind::Quoted if token.text.is_empty() => {
                return Err(token.error("a name can't be empty; the empty word is `ε`"));
            }
            Kind::Quoted => names.push(token.clone()),
            Kind::Bare => {
                let unbalanced = || {
                    token.error("this name has a bracket with no partner; leave the brackets out, or quote it")
                };
                names.extend(
                    split_at_commas(&token.text)
                        .ok_or_else(unbalanced)?
                        .iter()
                        .map(|name| token.part(name)),
                );
            }
        }
    }
    Ok(names)
}

/// The parts of `word` between the commas that are outside brackets, if its brackets pair up. A
/// bracket alone is a name.
fn split_at_commas(word: &str) -> Option<Vec<&str>> {
    let parts: Vec<_> = word.split(',').filter(|part| !part.is_empty()).collect();
    if parts.iter().all(|part| part.chars().count() == 1) {
        return Some(parts);
    }
    let mut depth = 0;
    let separates = |character| {
        depth += i64::from("([{".contains(character)) - i64::from(")]}".contains(character));
        character == ',' && depth == 0
    };
    let parts = word.split(separates).filter(|part| !part.is_empty()).collect();
    (depth == 0).then_some(parts)
}

/// `name` as it is written in these files.
pub fn spelled(name: &str) -> String {
    tokens::spelled(name, split_at_commas(name) == Some(vec![name]))
}

/// The lines of a table of transitions, with its columns aligned.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    /// One long name should not widen every line.
    const WIDEST: usize = 24;
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).filter(|&w| w <= WIDEST).max()
    };
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: Vec<_> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join(" ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
