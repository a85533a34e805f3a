//! How tightly an operator is likely meant to bind: as in C, Python and arithmetic.

use lfa_theory::grammar::Associativity::{self, Left, Right};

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
        let mut knows_any = false;
        let mut alike = None;
        let mut looser = None;
        for (&terminal, level) in &subject.precedence().terminals {
            // An `=` that doesn't group to the right compares, as in SQL.
            let compares = level.associativity != Right && is_equals(terminal);
            let tier =
                Self::of_infix(if compares { "==" } else { subject.grammar().name(terminal) });
            if tier == unknown {
                continue;
            }
            knows_any = true;
            if tier == self {
                alike = alike.or(Some(level.rank));
            } else if tier < self {
                looser = looser.max(Some(level.rank));
            }
        }
        match (self, alike) {
            (Self::Tail, _) => Slot::First,
            (_, Some(rank)) => Slot::In(rank),
            (Self::Infix(_), _) if knows_any => looser.map_or(Slot::First, Slot::After),
            _ => Slot::Last,
        }
    }
}
