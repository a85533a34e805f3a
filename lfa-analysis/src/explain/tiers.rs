//! How tightly an operator is likely meant to bind: as in C, Python and arithmetic.

use lfa_theory::grammar::Associativity::{self, Left, Right};
use lfa_theory::light::Gather;

use super::edits::Slot;
use super::subject::Subject;

/// The kinds of operator, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// The last part of a longer form, as in `"let" x "in" expr`: it reaches as far as it can.
    Tail,
    /// At this index of [`INFIX`].
    Infix(usize),
    Prefix,
    Power,
    /// Two operands with no token between them.
    Adjacent,
    Postfix,
}

/// The empty entry is for all the operators that no other has.
const INFIX: [(Associativity, &str); 14] = [
    (Left, ", ;"),
    (Right, "= := += -= *= /= %= -> =>"),
    (Right, "? :"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "== != ~= <>"),
    (Left, "< <= > >="),
    (Left, ""),
    (Left, "|"),
    (Left, "&"),
    (Left, "<< >>"),
    (Left, "+ -"),
    (Left, "* / % // div mod"),
];

const QUOTES: [char; 2] = ['"', '\''];

impl Tier {
    pub fn of_infix(name: &str) -> Self {
        let name = name.trim_matches(QUOTES).to_lowercase();
        let listing =
            |name| INFIX.iter().position(|(_, all)| all.split(' ').any(|one| one == name));
        match name.as_str() {
            "^" | "**" => Self::Power,
            name => Self::Infix(listing(name).or(listing("")).unwrap_or(0)),
        }
    }

    /// Whether readers know how tightly an operator of this name binds.
    pub fn is_conventional(name: &str) -> bool {
        Self::of_infix(name) != Self::of_infix("")
            || ["(", "[", ".", "!"].contains(&name.trim_matches(QUOTES))
    }

    pub fn associativity(self) -> Associativity {
        match self {
            Self::Infix(index) => INFIX[index].0,
            Self::Tail | Self::Prefix | Self::Power => Right,
            Self::Adjacent | Self::Postfix => Left,
        }
    }

    /// Where a line of this tier belongs among the lines that the grammar has.
    pub fn slot(self, subject: &dyn Subject) -> Slot {
        let unknown = Self::of_infix("");
        let is_equals = |terminal| subject.grammar().name(terminal).trim_matches(QUOTES) == "=";
        let declared = subject.precedence().terminals.iter();
        let known: Vec<_> = declared
            .map(|(&terminal, level)| match Self::of_infix(subject.grammar().name(terminal)) {
                // An `=` that doesn't group to the right compares, as in SQL.
                _ if level.associativity != Right && is_equals(terminal) => {
                    (Self::of_infix("=="), level.rank)
                }
                tier => (tier, level.rank),
            })
            .filter(|&(tier, _)| tier != unknown)
            .gather();
        let alike = known.iter().find(|&&(tier, _)| tier == self);
        let looser = known.iter().filter(|&&(tier, _)| tier < self).map(|&(_, rank)| rank).max();
        match (self, alike) {
            (Self::Tail, _) => Slot::First,
            (_, Some(&(_, rank))) => Slot::In(rank),
            (Self::Infix(_), _) if !known.is_empty() => looser.map_or(Slot::First, Slot::After),
            _ => Slot::Last,
        }
    }
}
