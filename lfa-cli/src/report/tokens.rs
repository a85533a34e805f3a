//! The section on tokens: the pattern of each.

use super::{Report, html};
use crate::output::escape::xml;

/// Nothing, unless the grammar has its own lexer. Literals that only spell themselves share a line.
pub fn section(report: &Report) -> Option<String> {
    let mut rows = Vec::new();
    let mut literals = Vec::new();
    for declaration in &report.declarations {
        let pattern = declaration.pattern.clone().unwrap_or_else(|span| report.excerpt(span));
        if pattern == declaration.name && pattern.starts_with('"') && declaration.remarks.is_empty()
        {
            literals.push(format!("<samp>{}</samp>", xml(&pattern)));
            continue;
        }
        let remarks = xml(&declaration.remarks.join(", "));
        let pattern = format!(
            "<code class=\"pattern\">{}</code> <span class=\"muted\">{remarks}</span>",
            xml(&pattern)
        );
        rows.push(vec![xml(&declaration.name), pattern]);
    }
    let mut markup = String::new();
    if !rows.is_empty() {
        markup += &html::table(["Name", "Pattern"].map(String::from), rows.into_iter());
    }
    if !literals.is_empty() {
        markup += &html::facts([("Literals", literals.join(" "))]);
    }
    (!markup.is_empty()).then_some(markup)
}
