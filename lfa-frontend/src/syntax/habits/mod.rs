//! Errors that point from the notations of yacc, LALRPOP, pest and rust-peg to this one.

mod items;

pub use items::{before_body, foreign_item, rule_keyword, starts_foreign_item};

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::Cursor;
use super::{Parsed, UNEXPECTED, patterns};
use crate::diagnostic::Diagnostic;
use crate::ir::Body;
use crate::tokens::GatherTokens;

const EMPTY: &str = "write `()` to match nothing";
const CHOICE: &str = "write `|` for a choice. It has no order: a real conflict is a build error";
const SEQUENCE: &str = "write one part after the other, with nothing between them";
const QUOTES: &str = "text to match goes in quotes, as in `\"-\"`";
const REGEX: &str = "a raw string is a regular expression: write `r\"[a-z]\"`";

/// The marks that other notations put in a rule, longest first.
const IN_RULE: [(&str, &str); 16] = [
    ("=>", EMPTY),
    ("->", "write `=>` before an action"),
    ("/", CHOICE),
    ("~", SEQUENCE),
    (
        "<",
        "write a label as `name:element`. With no action, the value is that of the elements that aren't literals",
    ),
    ("$", "`text!()` in the action is the matched text"),
    ("@", "`span!()` in the action is the matched range, and `left \"+\";` declares an operator"),
    (
        "&",
        "remove it, and any conflict will be explained. `!\"a\"` says what the next token is not",
    ),
    ("^", "put `#[ignore_case]` on the header or on a token"),
    ("%", "a separator follows `*` or `+`, as in `item* % \",\"`"),
    (";", "commas separate alternatives, and `}` ends the rule"),
    ("=", "write `name:element` for a label, `=>` before an action, and `\"=\"` for the text"),
    (":", "a label is a name or a tuple, and comes before its element: `name:element`"),
    ("#", "an attribute goes at the start of an alternative: is a `,` missing before it?"),
    ("|", EMPTY),
    (",", EMPTY),
];

/// The error for a token that is out of place among a rule's elements.
pub fn in_rule(cursor: &Cursor, expected: &str) -> Diagnostic {
    let help = match cursor.peek(0) {
        None => Some(EMPTY).filter(|_| expected == "an element"),
        Some(TokenTree::Literal(_)) => return quoted(cursor, expected),
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
            Some("write `x?` for an optional part, and `r\"[0-9]\"` for a class of characters")
        }
        Some(TokenTree::Group(_)) => {
            Some("write `=>` before an action, and `x*` or `x+` to repeat")
        }
        _ if cursor.has_marks(0, "%") && cursor.has_word(1, "prec") => {
            Some("write `#[prec(NAME)]` before the alternative")
        }
        _ if cursor.has_marks(0, "%") && cursor.has_word(1, "empty") => Some(EMPTY),
        _ if cursor.has_marks(0, ",") && expected != "an element" => None,
        _ => {
            let habit = IN_RULE.iter().find(|(marks, _)| cursor.has_marks(0, marks));
            Some(habit.map_or(QUOTES, |(_, help)| help))
        }
    };
    help.into_iter().fold(cursor.unexpected(expected), Diagnostic::with_help)
}

/// The error for a token that is out of place in a pattern.
pub fn in_pattern(cursor: &Cursor, expected: &str) -> Diagnostic {
    if matches!(cursor.peek(0), Some(TokenTree::Literal(_))) {
        return quoted(cursor, expected);
    }
    let is_regex = cursor.has_group(0, Delimiter::Bracket)
        || cursor.has_marks(0, "/") && expected == "a pattern";
    let help = if is_regex { Some(REGEX) } else { pattern_help(cursor) };
    help.into_iter().fold(cursor.unexpected(expected), Diagnostic::with_help)
}

fn pattern_help(cursor: &Cursor) -> Option<&'static str> {
    const HELP: [(&str, &str); 5] = [
        ("=>", "only a `token` has an action"),
        ("..", REGEX),
        ("/", "write `|` for a choice"),
        ("~", SEQUENCE),
        ("=", "write `skip PATTERN;` or `token NAME = PATTERN;`"),
    ];
    HELP.iter().find(|(marks, _)| cursor.has_marks(0, marks)).map(|(_, help)| *help)
}

/// The error for a declaration that doesn't end in `;`.
pub fn after_pattern(cursor: &Cursor) -> Diagnostic {
    match pattern_help(cursor) {
        Some(help) => cursor.unexpected("`;`").with_help(help),
        None if cursor.has_group(0, Delimiter::Brace) => cursor
            .unexpected("`;`")
            .with_help("write `=>` before an action, and `r\"a{2,4}\"` for a count"),
        None => cursor.missing(";", "the declaration"),
    }
}

pub fn token_form(error: Diagnostic) -> Diagnostic {
    if error.has_help() {
        error
    } else {
        error.with_help("write `NAME = PATTERN`, or `NAME: Type = PATTERN => VALUE`")
    }
}

/// The error for a character or a number where a string is needed.
pub fn quoted(cursor: &Cursor, expected: &str) -> Diagnostic {
    let Some(TokenTree::Literal(literal)) = cursor.peek(0) else {
        return cursor.unexpected(expected);
    };
    let text = match syn::Lit::new(literal.clone()) {
        _ if cursor.has_marks(1, "..") => return cursor.unexpected(expected).with_help(REGEX),
        _ if patterns::string(&literal.clone().into()).is_some() => {
            return cursor.unexpected(expected);
        }
        syn::Lit::CStr(text) => text.value().to_string_lossy().into_owned(),
        syn::Lit::Char(character) => character.value().to_string(),
        syn::Lit::Byte(byte) => char::from(byte.value()).to_string(),
        syn::Lit::Str(text) => {
            return cursor
                .unexpected(expected)
                .with_help(format!("put a space before `{}`", text.suffix()));
        }
        _ => literal.to_string(),
    };
    cursor.unexpected(expected).with_help(format!("a literal is a string: write `{text:?}`"))
}

/// Refuses `item ** ","`, which would repeat a repetition, and so be ambiguous.
pub fn doubled_repetition(cursor: &Cursor) -> Parsed<()> {
    let mark = if cursor.has_marks(0, "**") {
        '*'
    } else if cursor.has_marks(0, "++") {
        '+'
    } else {
        return Ok(());
    };
    if !matches!(cursor.peek(2), Some(TokenTree::Literal(_))) {
        return Ok(());
    }
    Err(Diagnostic::error(UNEXPECTED, cursor.span(), format!("`{mark}{mark}` is not an operator"))
        .with_help(format!("write `item{mark} % \",\"` for items with a separator between them")))
}

pub fn before_action(cursor: &Cursor) -> Parsed<()> {
    let help = if cursor.has_marks(0, "?") {
        "any action may use `?`: write `=>`"
    } else if cursor.has_marks(0, "@") {
        "`span!()` is the matched range"
    } else {
        return Ok(());
    };
    Err(cursor.unexpected("a Rust expression").with_help(help))
}

/// The error for yacc's `$1` or LALRPOP's `<>`, if Rust code that doesn't parse has one.
pub fn placeholder(trees: &[TokenTree]) -> Option<Diagnostic> {
    let mut cursor = Cursor::new(trees.iter().cloned().gather_tokens());
    while let Some(tree) = cursor.peek(0) {
        if let TokenTree::Group(group) = tree
            && let Some(error) = placeholder(&Vec::from_iter(group.stream()))
        {
            return Some(error);
        }
        if let Some(marks) = ["$", "<>"].into_iter().find(|marks| cursor.has_marks(0, marks)) {
            let message = format!("an action is plain Rust, with no `{marks}`");
            return Some(Diagnostic::error(UNEXPECTED, cursor.span(), message).with_help(
                "label an element, as in `a:expr`, and use the label. `text!()` is the matched text, and the action's value is the result",
            ));
        }
        cursor.advance(1);
    }
    None
}

/// The error for an action that no comma follows.
pub fn after_action(cursor: &Cursor, body: &Body) -> Diagnostic {
    if let Some(bar) = body.last_bar() {
        let message = "this `|` is read as a part of the action before it";
        return Diagnostic::error(UNEXPECTED, bar, message)
            .with_help("write `,` for it: commas separate alternatives, as in a `match`");
    }
    if cursor.has_marks(0, "=>") || cursor.has_colon(0) {
        let help =
            "a `,` must end it, as in a `match`: without one, what follows is read as more Rust";
        let message = "the action before this runs into the next alternative";
        return Diagnostic::error(UNEXPECTED, cursor.span(), message).with_help(help);
    }
    cursor
        .missing(",", "the action")
        .with_help("an action comes after all the elements of its alternative, and a `,` ends it")
}
