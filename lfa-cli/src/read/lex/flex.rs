//! The definitions and rules of a lex or flex file.

use super::pattern::Patterns;
use super::{Action, LexFile, Rule, span_of};
use crate::read::ReadError;
use crate::read::yacc::code;

pub fn read(text: &str, file: &mut LexFile) -> Result<(), ReadError> {
    let mut reader = Reader { text, rest: text, patterns: Patterns::new(text), file };
    reader.file.has_default_rule = true;
    reader.definitions()?;
    reader.rules()?;
    reader.file.definitions = reader.patterns.definitions;
    Ok(())
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    patterns: Patterns<'a>,
    file: &'a mut LexFile,
}

impl<'a> Reader<'a> {
    /// Takes what is left of the line.
    fn line(&mut self) -> &'a str {
        let (line, rest) =
            self.rest.split_at(self.rest.find('\n').map_or(self.rest.len(), |it| it + 1));
        self.rest = rest;
        line.trim_end()
    }

    fn unclosed(&self, opener: &str) -> ReadError {
        let start = span_of(self.text, self.rest).start;
        ReadError::at(start..start + opener.len(), format!("this `{opener}` is never closed"))
    }

    /// Passes over a comment or a block of code, if one is next after white space.
    fn skip_code(&mut self) -> Result<bool, ReadError> {
        let ahead = self.rest.trim_start_matches([' ', '\t']);
        let is_top = ahead.strip_prefix("%top").is_some_and(|it| it.trim_start().starts_with('{'));
        let (opener, length) = match ahead.as_bytes() {
            [b'/', b'*', ..] => ("/*", ahead[2..].find("*/").map(|it| it + 4)),
            [b'%', b'{', ..] => ("%{", ahead.find("%}").map(|it| it + 2)),
            _ if is_top => ("%top", code::braced_length(ahead)),
            _ => return Ok(false),
        };
        self.rest = ahead;
        self.rest = &ahead[length.ok_or_else(|| self.unclosed(opener))?..];
        self.line();
        Ok(true)
    }

    fn definitions(&mut self) -> Result<(), ReadError> {
        while !self.rest.is_empty() {
            if self.skip_code()? {
                continue;
            }
            let line = self.line();
            if line.starts_with("%%") {
                break;
            }
            self.file.declare_conditions(line);
            for option in line.strip_prefix("%option").unwrap_or_default().split_whitespace() {
                self.file.ignores_case |= ["case-insensitive", "caseless"].contains(&option);
                self.file.has_default_rule &= option != "nodefault";
            }
            if line.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && let Some((name, pattern)) = line.split_once([' ', '\t'])
            {
                self.patterns.written.insert(name, pattern.trim_start());
            }
        }
        Ok(())
    }

    fn rules(&mut self) -> Result<(), ReadError> {
        // The conditions of each open `<A>{`, and the first rule whose action is `|`.
        let mut scopes: Vec<Vec<usize>> = Vec::new();
        let mut waiting = 0;
        while !self.rest.is_empty() && !self.rest.starts_with("%%") {
            if self.skip_code()? {
                continue;
            }
            if !scopes.is_empty() {
                self.rest = self.rest.trim_start_matches([' ', '\t']);
            }
            let closes = !scopes.is_empty() && self.rest.starts_with('}');
            if closes || self.rest.starts_with(char::is_whitespace) || self.rest.starts_with("//") {
                scopes.truncate(scopes.len() - usize::from(closes));
                self.line();
                continue;
            }
            let mut conditions = scopes.last().cloned().unwrap_or_default();
            if let Some(list) = self.rest.strip_prefix('<').filter(|it| !it.starts_with('<')) {
                let closed = list.split_once('>').filter(|(list, _)| !list.contains('\n'));
                let (list, rest) = closed.ok_or_else(|| self.unclosed("<"))?;
                conditions.extend(self.file.listed(self.text, list)?);
                conditions.sort_unstable();
                conditions.dedup();
                self.rest = rest.trim_start();
                if self.rest.strip_prefix('{').is_some_and(|it| it.starts_with(char::is_whitespace))
                {
                    self.rest = &self.rest[1..];
                    scopes.push(conditions);
                    continue;
                }
            }
            let start = span_of(self.text, self.rest).start;
            let is_at_end = self.rest.starts_with("<<EOF>>");
            let pattern = self.patterns.read(&mut self.rest, 0)?;
            let span = start..span_of(self.text, self.rest).start;
            let code = self.action()?;
            let action = Action::Code(span_of(self.text, code));
            if !is_at_end && !span.is_empty() {
                let conditions =
                    if conditions.is_empty() { self.file.inclusive() } else { conditions };
                self.file.rules.push(Rule { conditions, pattern, action: action.clone(), span });
            }
            if !code.starts_with('|') {
                self.file.rules[waiting..].iter_mut().for_each(|rule| rule.action = action.clone());
                waiting = self.file.rules.len();
            }
        }
        Ok(())
    }

    /// An action goes to the end of the line on which its braces are closed.
    fn action(&mut self) -> Result<&'a str, ReadError> {
        self.rest = self.rest.trim_start_matches([' ', '\t']);
        let length = match self.rest.starts_with("%{") {
            true => code::prologue_length(self.rest),
            false => code::line_length(self.rest),
        };
        let (action, rest) = self.rest.split_at(length.ok_or_else(|| {
            let first = &self.rest[..self.rest.ceil_char_boundary(1)];
            ReadError::at(span_of(self.text, first), "this action has a `{` that is never closed")
        })?);
        self.rest = rest;
        self.line();
        Ok(action.trim_end())
    }
}
