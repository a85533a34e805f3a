//! Whole rules and declarations in another notation.

use lfa_theory::light::Gather;
use proc_macro2::{Delimiter, TokenTree};

use crate::diagnostic::Diagnostic;
use crate::suggest;
use crate::syntax::cursor::Cursor;
use crate::syntax::items::{self, KEYWORDS};
use crate::syntax::{Name, Parsed, Rule, RuleResult, UNEXPECTED, patterns};

const SKIP: &str =
    "to pass over text between tokens, write `skip PATTERN;`, as in `skip r\"\\s+\";`";
const START: &str = "put `pub` before the start rule";

/// Reports and skips the `rule` of `rule name() -> T = …`.
pub fn rule_keyword(cursor: &mut Cursor) -> Parsed<()> {
    if !(cursor.has_word(0, "rule") && cursor.has_name(1)) {
        return Ok(());
    }
    cursor.advance(1);
    Err(Diagnostic::error(UNEXPECTED, cursor.previous_span(), "a rule starts with its name")
        .with_help("remove `rule`"))
}

/// The error for a rule whose `{` doesn't come. It moves past a body in another notation.
pub fn before_body(cursor: &mut Cursor, rule: &Rule) -> Diagnostic {
    let name = &rule.name.text;
    let has_type = !matches!(rule.result, RuleResult::Unknown);
    let error = cursor.unexpected(if has_type { "`{`" } else { "`->` or `{`" });
    let is_pattern = cursor.has_marks(0, "=") && patterns::has_regex(cursor, 1);
    let is_atomic = ["@", "$"].iter().any(|mark| cursor.has_marks(1, mark))
        && cursor.has_group(2, Delimiter::Brace);
    let help = match suggest::closest(name, KEYWORDS) {
        _ if ["WHITESPACE", "COMMENT", "ignore"].contains(&name.as_str()) => SKIP.to_owned(),
        _ if name == "start" && cursor.has_name(0) && !has_type => START.to_owned(),
        _ if is_pattern || is_atomic => format!("a token is written `token {name} = PATTERN;`"),
        Some(keyword) if !matches!(cursor.peek(0), Some(TokenTree::Punct(_))) => {
            format!("did you mean `{keyword}`, not `{name}`?")
        }
        _ => format!(
            "a rule is written `{name} -> Type {{ a b => value, c => value }}`, or `{name} {{ a b, c }}` if it has no value"
        ),
    };
    cursor.advance(usize::from(!cursor.has_marks(0, ";") && !items::interrupts(cursor)));
    error.with_help(help)
}

/// Whether a yacc directive or a rule in another notation begins here.
pub fn starts_foreign_item(cursor: &Cursor, follows_block: bool) -> bool {
    let is_directive =
        cursor.has_marks(0, "%") && cursor.has_name(1) && directive_help(cursor).is_some();
    let follows_directives =
        matches!(cursor.since(0).last(), Some(TokenTree::Punct(mark)) if mark.as_char() == '%');
    let is_assignment =
        cursor.has_name(0) && cursor.has_marks(1, "=") && !cursor.has_marks(1, "=>");
    is_directive
        || cursor.has_marks(0, "%%") && (cursor.has_colon(3) || cursor.peek(2).is_none())
        || cursor.has_word(0, "rule") && cursor.has_name(1)
        || follows_block && is_assignment
        || cursor.has_colon(1) && follows_directives
}

/// Reads the start of an item that belongs to another notation, or to Rust. Gives the error, and
/// the names that the item was meant to declare.
pub fn foreign_item(cursor: &mut Cursor) -> Option<(Diagnostic, Vec<Name>)> {
    let error = cursor.unexpected("a rule or a declaration");
    if cursor.has_marks(0, ";") {
        return Some((error.with_help("remove it: no `;` follows a `}`"), Vec::new()));
    }
    if cursor.eat("%%") {
        return Some((
            error.with_help("remove it: declarations and rules may come in any order"),
            Vec::new(),
        ));
    }
    if cursor.has_marks(0, "%") {
        let error = error.with_help(directive_help(cursor)?);
        let declares = cursor.has_word(1, "token");
        cursor.advance(2);
        let names = std::iter::from_fn(|| {
            let is_listed = declares && !cursor.has_colon(1) && !items::interrupts(cursor);
            is_listed.then(|| cursor.eat_name())?
        });
        return Some((error, names.gather()));
    }
    if let Some(help) = lalrpop_block(cursor) {
        cursor.advance(2);
        while cursor.has_word(0, "else") && cursor.has_group(1, Delimiter::Brace) {
            cursor.advance(2);
        }
        return Some((error.with_help(help), Vec::new()));
    }
    if cursor.has_marks(0, "<") && cursor.has_name(1) {
        let help = "a rule is written `name { a b, c }`, with no `<…>` around names";
        return Some((error.with_help(help), Vec::new()));
    }
    if cursor.has_name(0) && cursor.has_marks(1, "!") {
        let help = "macros are not expanded inside a grammar, and it can't include a file. To share \
                    rules, write a `macro_rules!` that puts them and its arguments into `grammar!`";
        cursor.advance(3);
        return Some((error.with_help(help), Vec::new()));
    }
    let at = usize::from(cursor.has_word(0, "pub"));
    let is_item = |words: &[&str]| {
        cursor.has_name(at + 1) && words.iter().any(|word| cursor.has_word(at, word))
    };
    let help = if is_item(&["fn", "struct", "enum", "impl", "const", "static", "type", "trait"]) {
        "put Rust items outside the macro: actions see everything around it. A rule starts with its name, as in `pub expr -> i64 { … }`"
    } else if is_item(&["mod"]) {
        "a grammar has one `mod` header, at its start"
    } else {
        let Some(TokenTree::Ident(word)) = cursor.peek(0) else { return None };
        let keyword =
            suggest::closest(&word.to_string(), KEYWORDS).filter(|_| cursor.has_name(1))?;
        let error = error.with_help(format!("did you mean `{keyword}`?"));
        cursor.advance(1);
        let name = cursor.eat_name().filter(|_| matches!(keyword, "token" | "fragment"));
        return Some((error, name.into_iter().gather()));
    };
    let ends = |cursor: &Cursor, at| {
        cursor.has_marks(at, ";") || at > 0 && cursor.has_group(at - 1, Delimiter::Brace)
    };
    cursor.advance(cursor.distance_to(ends));
    Some((error.with_help(help), Vec::new()))
}

/// The help for LALRPOP's `match` or `extern` block, told from a rule of that name by what no rule has.
fn lalrpop_block(cursor: &Cursor) -> Option<&'static str> {
    let (is_match, is_extern) = (cursor.has_word(0, "match"), cursor.has_word(0, "extern"));
    let Some(TokenTree::Group(block)) = cursor.peek(1).filter(|_| is_match || is_extern) else {
        return None;
    };
    let inside = Cursor::inside(block);
    let is_regex = patterns::has_regex(&inside, 0);
    let declares_type = inside.has_word(0, "type") && inside.has_marks(2, "=")
        || inside.has_word(0, "enum")
            && inside.has_group(inside.rest().len() - 1, Delimiter::Brace)
            && inside.has_name(1);
    if is_match && (is_regex || cursor.has_word(2, "else")) {
        Some("write `token NAME = PATTERN;` and `skip PATTERN;`. Tokens need no priorities")
    } else {
        (is_extern && declares_type).then_some(
            "write `extern Token { \"+\" = Token::Plus, … }`, and `#[error(Type)]` on the header",
        )
    }
}

fn directive_help(cursor: &Cursor) -> Option<&'static str> {
    const HELP: [(&[&str], &str); 5] = [
        (&["token"], "write `token NAME = PATTERN;`. `lfa import` converts a whole yacc file"),
        (&["left", "right", "nonassoc", "precedence"], "drop the `%`, and end the line with `;`"),
        (&["start"], START),
        (&["type", "union"], "give each rule its type, as in `expr -> i64 { … }`"),
        (&["expect"], "put `#[expect_conflicts(shift_reduce = N)]` on the header"),
    ];
    HELP.iter()
        .find(|(words, _)| words.iter().any(|word| cursor.has_word(1, word)))
        .map(|(_, help)| *help)
}
