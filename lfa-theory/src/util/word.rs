//! Words, and how two languages differ.

/// A word, as the names of its symbols. A name may be one character or many: `["id", "+", "id"]`.
/// Two languages share a symbol when they share its name.
pub type Word = Vec<String>;

/// The outcome of comparing two languages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// They have the same words.
    Equal,
    /// They have the same words of at most this length. Longer ones weren't compared.
    EqualUpTo(usize),
    /// A shortest word that is in only one of them is in the first.
    OnlyInFirst(Word),
    /// A shortest word that is in only one of them is in the second.
    OnlyInSecond(Word),
}
