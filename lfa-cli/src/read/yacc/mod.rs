//! Yacc, Bison and grmtools files, as projects write them.
//!
//! The grammar is the one that Bison analyses: a mid-rule action is an empty rule that comes before
//! its production.

pub mod code;
mod grmtools;
mod resolve;
mod scan;
mod syntax;

pub use resolve::MID_RULE_PREFIX;
pub use scan::{escape, unescape};

use super::{ReadError, WrittenGrammar};

/// Some projects keep a template of their grammar, which yacc can't read either.
const PREPROCESSOR_HELP: &str =
    "help: if the project's build preprocesses this file, give `lfa` the result";

pub fn looks_like(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("%%"))
}

pub fn read(text: &str) -> Result<WrittenGrammar, ReadError> {
    if !text.contains("%%") {
        let hint = if text.contains("::=") { "; it looks like a grammar for Lemon" } else { "" };
        return Err(ReadError::whole(format!(
            "no `%%` comes before the rules, as yacc needs{hint}"
        )));
    }
    let mut file = syntax::parse(text, &scan::scan(text)?)?;
    if file.is_grmtools {
        grmtools::unify_tokens(&mut file);
    }
    resolve::resolve(&file)
}

#[cfg(test)]
mod tests;
