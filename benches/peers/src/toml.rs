//! The `toml` crate's own tree, which borrows from the text and has spans.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub fn parse(text: &str) -> Option<Spanned<DeTable<'_>>> {
    DeTable::parse(text).ok()
}

/// The values in a document, its root included.
pub fn count(root: &Spanned<DeTable>) -> usize {
    fn of(value: &Spanned<DeValue>) -> usize {
        1 + match value.get_ref() {
            DeValue::Array(items) => items.iter().map(of).sum(),
            DeValue::Table(table) => table.values().map(of).sum(),
            _ => 0,
        }
    }
    1 + root.get_ref().values().map(of).sum::<usize>()
}
