//! Finding the rules among titles, numbers and continuation lines.

use std::collections::HashSet;
use std::ops::Range;

use super::heads::is_capital;
use crate::read::ReadError;
use crate::read::tokens::{self, Kind, Line, Token, is_label};

const ARROW_ADVICE: &str = "a rule is written `A -> …`, `A → …` or `A ::= …`";

pub struct Rule {
    /// The symbols before the head, which only a grammar that isn't context-free has.
    pub context: Vec<Token>,
    pub head: Token,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    fn new(head: Token) -> Self {
        Self { context: Vec::new(), head, alternatives: Vec::new() }
    }
}

#[derive(Clone)]
pub struct Alternative {
    pub words: Vec<Token>,
    pub span: Range<usize>,
}

/// The rules of a file, of which there is at least one.
pub fn rules(text: &str, allows_context: bool) -> Result<Vec<Rule>, ReadError> {
    let is_bnf = tokens::lines(text, true).any(|line| {
        let head = line.arrow().and_then(|arrow| line.tokens[..arrow].last()?.bare());
        head.is_some_and(|head| head.starts_with('<') && head.ends_with('>'))
    });
    let (mut rules, mut titles) = (Vec::<Rule>::new(), Vec::new());
    for line in tokens::lines(text, is_bnf) {
        let labels =
            line.tokens.iter().take_while(|token| token.bare().is_some_and(is_numbering)).count();
        let continues = line.tokens.get(labels).is_some_and(|token| token.kind == Kind::Bar);
        if !continues && line.arrow().is_none() && rules.is_empty() {
            titles.push(line);
            continue;
        }
        line.check()?;
        let dots = Alternative { words: line.tokens.clone(), span: line.span.clone() };
        if let Some(rule) = rules.last_mut().filter(|_| super::is_ellipsis(&dots)) {
            if !rule.alternatives.last().is_some_and(super::is_ellipsis) {
                rule.alternatives.push(dots);
            }
            continue;
        }
        let opening = match line.arrow() {
            _ if continues => labels,
            Some(arrow) => {
                let before = &line.tokens[labels.min(arrow.saturating_sub(1))..arrow];
                let (context, last) = before.split_at(if allows_context {
                    before.len().saturating_sub(1)
                } else {
                    0
                });
                rules.push(Rule { context: context.to_vec(), ..Rule::new(head(&line, last)?) });
                arrow
            }
            None => {
                let advice = "a line that continues one starts with `|`, and a comment with `#`";
                return Err(line.error(format!("this line has no arrow; {ARROW_ADVICE}, {advice}")));
            }
        };
        if rules.is_empty() {
            return Err(titles
                .last()
                .unwrap_or(&line)
                .error(format!("the line with `|` continues no rule; {ARROW_ADVICE}")));
        }
        add_alternatives(&mut rules, &line.tokens[opening..])?;
    }
    let words = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.words);
    let symbols = words.chain(rules.iter().map(|rule| &rule.head)).map(|it| it.text.as_str());
    let symbols = symbols.collect();
    match titles
        .iter()
        .find(|title| is_broken_rule(title, &symbols))
        .or(titles.last().filter(|_| rules.is_empty()))
    {
        Some(line) => Err(line.error(format!(
            "this line has no arrow; {ARROW_ADVICE}, and a comment starts with `#`"
        ))),
        None if rules.is_empty() => {
            Err(ReadError::whole(format!("there is no rule; {ARROW_ADVICE}")))
        }
        None => Ok(rules),
    }
}

/// Before a head, bare numbers and list marks number the line too.
fn is_numbering(word: &str) -> bool {
    let is_lettered =
        word.len() == 2 && word.starts_with(char::is_lowercase) && word.ends_with(')');
    is_label(word)
        || is_lettered
        || word.bytes().all(|byte| byte.is_ascii_digit())
        || ["-", "–", "*", ".", ":"].contains(&word)
}

/// The head among the `tokens` before an arrow.
fn head(line: &Line, tokens: &[Token]) -> Result<Token, ReadError> {
    match tokens {
        [] => Err(line.error("this arrow has no rule's name before it")),
        [head] if head.kind == Kind::Bar || head.is_empty_word() || head.text.is_empty() => {
            Err(head.error("this can't be the name of a rule"))
        }
        [head] => Ok(head
            .bare()
            .and_then(after_label)
            .map_or_else(|| head.clone(), |name| head.part(name))),
        [first, .., last] => Err(ReadError::at(
            first.span.start..last.span.end,
            "a context-free rule has one symbol before its arrow\n\
             help: `lfa check` gives the type of any other grammar; a title with an arrow needs a `#`",
        )),
    }
}

/// The `S` of `1.S` or `(1)S`.
pub fn after_label(word: &str) -> Option<&str> {
    let (label, name) = word.split_at(word.find(['.', ')', ':'])? + 1);
    (is_label(label) && name.starts_with(char::is_alphabetic)).then_some(name)
}

/// Adds to the last rule. `tokens` begins with the arrow or the bar before the first alternative.
fn add_alternatives(rules: &mut Vec<Rule>, tokens: &[Token]) -> Result<(), ReadError> {
    let mut current = Alternative { words: Vec::new(), span: tokens[0].span.clone() };
    for token in &tokens[1..] {
        let next_head =
            if token.kind == Kind::Arrow { take_head(&mut current.words, token)? } else { None };
        if token.kind != Kind::Bar && next_head.is_none() {
            let kind = if token.kind == Kind::Arrow { Kind::Quoted } else { token.kind };
            current.words.push(Token { kind, ..token.clone() });
            continue;
        }
        finish(
            rules,
            std::mem::replace(
                &mut current,
                Alternative { words: Vec::new(), span: token.span.clone() },
            ),
        );
        rules.extend(next_head.map(Rule::new));
    }
    finish(rules, current);
    Ok(())
}

fn finish(rules: &mut [Rule], mut alternative: Alternative) {
    if let (Some(first), Some(last)) = (alternative.words.first(), alternative.words.last()) {
        alternative.span = first.span.start..last.span.end;
    }
    if let Some(rule) = rules.last_mut() {
        rule.alternatives.push(alternative);
    }
}

/// A second `arrow` on a line begins a rule after `;` or `,`, as in `S → aA; A → b`: then this takes
/// its head and the separator off `words`. Otherwise it is a terminal, as in `type → type -> type`.
fn take_head(words: &mut Vec<Token>, arrow: &Token) -> Result<Option<Token>, ReadError> {
    let Some(last) = words.last().and_then(Token::bare) else { return Ok(None) };
    let (before, name) = last.split_at(last.rfind([';', ',']).map_or(0, |at| at + 1));
    if !is_capital(name) {
        return Ok(None);
    }
    let (head, before) = (words[words.len() - 1].part(name), before.to_owned());
    if before.is_empty() {
        match words[..words.len() - 1].last().map(Token::bare) {
            None => return Ok(None),
            Some(Some(word)) if word.ends_with([';', ',']) => _ = words.pop(),
            Some(_) => {
                let message = "this line has a second arrow; start a rule on a new line, or quote the arrow if it is a terminal";
                return Err(arrow.error(message));
            }
        }
    }
    if let Some(word) = words.last_mut() {
        word.text.truncate(if before.is_empty() { word.text.len() } else { before.len() } - 1);
    }
    Ok(Some(head))
}

/// Whether a line before the first rule is a rule with a faulty arrow. To skip that as a title would
/// change the start symbol without a word.
fn is_broken_rule(line: &Line, symbols: &HashSet<&str>) -> bool {
    let words =
        line.tokens.iter().map(|token| token.text.as_str()).skip_while(|word| is_numbering(word));
    let text = words.collect::<Vec<_>>().join(" ");
    let (name, rest) = text.split_at(
        text.find(|c: char| !c.is_alphanumeric() && !"'_".contains(c)).unwrap_or(text.len()),
    );
    let rest = rest.trim_start();
    let body = rest.trim_start_matches(|c| ":=-–—−>?<←⇒➔➝à".contains(c));
    let (sign, body) = (&rest[..rest.len() - body.len()], body.trim());
    // `T = {a, b}` and `G = (T, N, P, S)` describe the grammar.
    let is_tuple = body.starts_with(['{', '(']) && (body.contains(',') || body.starts_with('{'));
    let is_like_rule = !name.is_empty() && !sign.is_empty() && !body.is_empty() && !is_tuple;
    let is_prose_sign = [":", "-", "–", "—"].contains(&sign);
    let has_bar = line.tokens.iter().any(|token| token.kind == Kind::Bar);
    // `\to` is left as `o` when its `\t` is taken for a tab.
    (is_capital(name) && rest.starts_with("o "))
        || (has_bar && (is_like_rule || is_capital(name)) && !is_tuple)
        || (is_like_rule && (!is_prose_sign || name == "S" || symbols.contains(name)))
}
