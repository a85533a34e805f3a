//! Rewrites `x = x + e;` to `x += e;` through the lossless tree, and keeps every comment and all
//! other text as it is: `cargo run --example rewrite < FILE`
//!
//! Broken text has a tree too, so the statements around a mistake are still rewritten.

use std::collections::HashMap;
use std::io;
use std::process::ExitCode;

use lfa_macros::grammar;

use script::tree::{Kind, Node};

grammar! {
    #[tree]
    pub mod script;

    skip r"\s+";
    skip r"//[^\n]*";
    skip "/*" !(r"(?s).*" "*/" r"(?s).*") "*/";
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*" "/";

    pub file { statement* }
    #[name = "a statement"]
    statement {
        assignment,
        NAME ("+=" | "-=" | "*=" | "/=") expr ";",
        "while" expr "{" statement* "}",
    }
    assignment { NAME "=" expr ";" }
    #[name = "an expression"]
    expr { expr "+" expr, expr "-" expr, expr "*" expr, expr "/" expr, "(" expr ")", NAME, NUMBER }
}

/// The new text, and the syntax errors in the old.
fn rewrite(source: &str) -> (String, Vec<script::Error>) {
    let (tree, errors) = script::tree::file(source);
    let assignments = tree.walk().filter(|node| node.kind() == Kind::Assignment);
    let edits: HashMap<_, _> = assignments.filter_map(shorten).flatten().collect();

    let (mut text, mut follows_removal) = (String::new(), false);
    for leaf in tree.walk().filter(Node::is_token) {
        let is_blank = leaf.text().trim().is_empty();
        match edits.get(&leaf) {
            Some(new) => text += new,
            None if follows_removal && is_blank => {}
            None => text += leaf.text(),
        }
        follows_removal = edits.get(&leaf).is_some_and(String::is_empty);
    }
    (text, errors)
}

/// The new text of each leaf that changes, if the assignment has a shorter form.
fn shorten<'t, 's>(assignment: Node<'t, 's>) -> Option<[(Node<'t, 's>, String); 3]> {
    if assignment.descendants().any(|node| node.is_missing() || node.kind() == Kind::Error) {
        return None;
    }
    let [target, equals, value, _] = parts(assignment)?;
    let [left, operator, _] = parts(value)?;
    let [operand] = parts(left)?;
    let short = format!("{}=", operator.text());
    (operand.text() == target.text())
        .then(|| [(equals, short), (operand, String::new()), (operator, String::new())])
}

/// The children but for blanks and comments, if there are `N` of them.
fn parts<'t, 's, const N: usize>(node: Node<'t, 's>) -> Option<[Node<'t, 's>; N]> {
    Vec::from_iter(node.children().filter(|child| child.kind() != Kind::Skipped)).try_into().ok()
}

fn main() -> io::Result<ExitCode> {
    let source = io::read_to_string(io::stdin())?;
    let (text, errors) = rewrite(&source);
    io::Write::write_all(&mut io::stdout(), text.as_bytes())?;
    errors.iter().for_each(|error| eprintln!("{}", error.render("stdin", &source)));
    Ok(ExitCode::from(u8::from(!errors.is_empty())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_layout_stay() {
        let old = "// Count.\nwhile n {\n\tn = n - 1; // n = n - 1;\n\ts  = /* a */ s /* b */ * (n + 2);\n}";
        let new =
            "// Count.\nwhile n {\n\tn -= 1; // n = n - 1;\n\ts  *= /* a */ /* b */ (n + 2);\n}";
        assert_eq!(rewrite(old).0, new);
        assert!(script::file(new).is_ok());
    }

    #[test]
    fn what_would_change_its_meaning_is_left() {
        for text in ["x = y + 1;", "x = x - 1 - 2;", "x = x * 2 + 1;", "x = (x);", "x = 1 + x;"] {
            assert_eq!(rewrite(text).0, text);
        }
    }

    #[test]
    fn only_the_broken_statements_of_a_broken_file_are_left() {
        let (text, errors) = rewrite("a = a + 1;\nb = b + ;\nc = c + § 2;\nd = d / 3;\n");
        assert_eq!(text, "a += 1;\nb = b + ;\nc = c + § 2;\nd /= 3;\n");
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.line())), [2, 3]);
    }
}
