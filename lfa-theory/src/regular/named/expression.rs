//! The textbook's regular expressions, and how they are printed.
//!
//! An expression is a list of nodes, each after its parts, which may be shared. Nothing recurses on
//! it, however deeply it nests.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use crate::regular::SymbolSet;
use crate::{Id, IdVec};

id_type! {
    pub(super) NodeId
}

/// The characters that don't stand for themselves, white space and typeset operators aside.
const SPECIAL: &str = r"\.+*?()|[]{}^$ε∅·…⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Empty,
    Epsilon,
    Symbol(String),
    /// One of these characters or, if `negated`, any other symbol of the alphabet.
    Class {
        set: SymbolSet,
        negated: bool,
    },
    Union(NodeId, NodeId),
    Concat(NodeId, NodeId),
    Repeat {
        inner: NodeId,
        min: u32,
        max: Option<u32>,
    },
}

/// A regular expression over named symbols. [`Expression::parse`] has the syntax, and reads back
/// what is displayed.
#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) nodes: IdVec<NodeId, Node>,
    pub(super) root: NodeId,
}

impl Node {
    pub fn parts(&self) -> impl Iterator<Item = NodeId> + use<> {
        match *self {
            Self::Union(left, right) | Self::Concat(left, right) => [Some(left), Some(right)],
            Self::Repeat { inner, .. } => [Some(inner), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    pub fn with_parts(&self, new: impl Fn(NodeId) -> NodeId) -> Self {
        match *self {
            Self::Union(left, right) => Self::Union(new(left), new(right)),
            Self::Concat(left, right) => Self::Concat(new(left), new(right)),
            Self::Repeat { inner, min, max } => Self::Repeat { inner: new(inner), min, max },
            _ => self.clone(),
        }
    }

    /// How tightly the node's operator binds.
    fn strength(&self) -> u8 {
        match self {
            Self::Union(..) => 0,
            Self::Concat(..) => 1,
            Self::Repeat { .. } => 2,
            _ => 3,
        }
    }
}

impl Expression {
    /// The symbols that the expression names, those in a negated class too, in order.
    pub fn symbols(&self) -> Vec<String> {
        let (mut symbols, mut ranges) = (BTreeSet::new(), Vec::new());
        for node in self.nodes.iter() {
            match node {
                Node::Symbol(name) => _ = symbols.insert(name.clone()),
                Node::Class { set, .. } => ranges.extend_from_slice(set.ranges()),
                _ => {}
            }
        }
        symbols.extend(characters(&ranges.into_iter().collect::<SymbolSet>()).map(String::from));
        symbols.into_iter().collect()
    }

    /// The expression at `root` among `nodes`, with only the nodes that it uses.
    pub(super) fn extract(nodes: &IdVec<NodeId, Node>, root: NodeId) -> Self {
        let (mut used, mut pending) = (BTreeSet::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if used.insert(node) {
                pending.extend(nodes[node].parts());
            }
        }
        let used = Vec::from_iter(used);
        let new = |old| NodeId::new(used.partition_point(|&other| other < old));
        Self {
            nodes: used.iter().map(|&old| nodes[old].with_parts(new)).collect(),
            root: new(root),
        }
    }
}

pub(super) fn characters(set: &SymbolSet) -> impl Iterator<Item = char> {
    set.symbols().filter_map(char::from_u32)
}

/// The character that is the whole of `name`.
pub(super) fn as_character(name: &str) -> Option<char> {
    name.parse().ok()
}

enum Piece {
    Text(String),
    /// A node, in a place that needs at least this strength.
    Node(NodeId, u8),
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![Piece::Node(self.root, 0)];
        while let Some(piece) = pending.pop() {
            let (node, needed) = match piece {
                Piece::Text(text) => {
                    out.write_str(&text)?;
                    continue;
                }
                Piece::Node(node, needed) => (&self.nodes[node], needed),
            };
            if node.strength() < needed {
                out.write_char('(')?;
                pending.push(Piece::Text(")".into()));
            }
            match *node {
                Node::Empty => out.write_char('∅')?,
                Node::Epsilon => out.write_char('ε')?,
                Node::Symbol(ref name) => write_symbol(out, name)?,
                Node::Class { ref set, negated } => write_class(out, set, negated)?,
                Node::Union(left, right) => {
                    pending.extend([
                        Piece::Node(right, 0),
                        Piece::Text("|".into()),
                        Piece::Node(left, 0),
                    ]);
                }
                Node::Concat(left, right) => {
                    pending.extend([Piece::Node(right, 1), Piece::Node(left, 1)])
                }
                Node::Repeat { inner, min, max } => {
                    pending.extend([Piece::Text(operator(min, max)), Piece::Node(inner, 3)]);
                }
            }
        }
        Ok(())
    }
}

fn operator(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// Writes `character` so that it shows, with a backslash if it is `special`.
fn write_character(out: &mut impl Write, character: char, special: bool) -> fmt::Result {
    if character.is_control() || (character.is_whitespace() && character != ' ') {
        write!(out, "{}", character.escape_unicode())
    } else {
        write!(out, "{}{character}", if special || character == ' ' { "\\" } else { "" })
    }
}

fn write_symbol(out: &mut impl Write, name: &str) -> fmt::Result {
    if let Some(character) = as_character(name) {
        let is_special =
            SPECIAL.contains(character) || super::parse::operator_like(character).is_some();
        return write_character(out, character, is_special);
    }
    out.write_char('{')?;
    for (at, character) in name.char_indices() {
        let reads_as_count = at == 0 && (character.is_ascii_digit() || character == ',');
        write_character(out, character, reads_as_count || r"\}".contains(character))?;
    }
    out.write_char('}')
}

fn write_class(out: &mut impl Write, set: &SymbolSet, negated: bool) -> fmt::Result {
    if set.is_empty() {
        return out.write_char(if negated { '.' } else { '∅' });
    }
    out.write_str(if negated { "[^" } else { "[" })?;
    for range in set.ranges() {
        let ends = [range.first, range.last].map(|end| char::from_u32(end).unwrap_or_default());
        let separator = if range.last - range.first > 1 { "-" } else { "" };
        write_character(out, ends[0], r"\[]^-&~".contains(ends[0]))?;
        if range.last > range.first {
            out.write_str(separator)?;
            write_character(out, ends[1], r"\[]^-&~".contains(ends[1]))?;
        }
    }
    out.write_char(']')
}
