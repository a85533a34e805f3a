//! The code of every build error and warning. Each has a page in `docs/errors/`.

use std::fmt;

/// The number of a kind of diagnostic: `Code(201)` is shown as `L201`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(pub u16);

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "L{:03}", self.0)
    }
}

// Syntax and names.
pub const UNEXPECTED: Code = Code(1);
pub const NO_HEADER: Code = Code(2);
pub const BAD_RUST: Code = Code(3);
pub const BAD_ATTRIBUTE: Code = Code(4);
pub const MISPLACED_ATTRIBUTE: Code = Code(5);
pub const TOO_DEEP: Code = Code(6);
pub const UNDEFINED: Code = Code(10);
pub const REPEATED: Code = Code(11);
pub const ARGUMENT_COUNT: Code = Code(12);
pub const LABELS_DIFFER: Code = Code(13);
pub const DERIVES_NOTHING: Code = Code(14);
pub const NO_ENTRY: Code = Code(15);
pub const ENDLESS_EXPANSION: Code = Code(16);
pub const TOKEN_VALUE: Code = Code(17);
pub const TWO_LEXERS: Code = Code(18);
pub const RECURSIVE_PATTERN: Code = Code(19);
pub const MISPLACED_MACRO: Code = Code(20);
pub const WRONG_KIND: Code = Code(21);
pub const BAD_INLINE: Code = Code(22);
pub const BAD_GUARD: Code = Code(23);
pub const BAD_FOLD: Code = Code(25);

// Tokens.
pub const BAD_PATTERN: Code = Code(101);
pub const SEARCH_ONLY: Code = Code(102);
pub const MATCHES_EMPTY: Code = Code(103);
pub const MATCHES_NOTHING: Code = Code(104);
pub const OVERLAP: Code = Code(105);
pub const NEVER_WINS: Code = Code(106);
pub const TOO_LARGE: Code = Code(107);
pub const SKIPS_LINE_BREAK: Code = Code(108);

// Conflicts.
pub const SHIFT_REDUCE: Code = Code(201);
pub const REDUCE_REDUCE: Code = Code(202);
pub const FIRST_FIRST: Code = Code(203);
pub const FIRST_FOLLOW: Code = Code(204);
pub const LEFT_RECURSION: Code = Code(205);
pub const UNEXPECTED_COUNT: Code = Code(206);
pub const ENDLESS_REDUCTION: Code = Code(207);
pub const TOO_MANY_STATES: Code = Code(208);

// Attributes.
pub const CIRCULAR: Code = Code(301);
pub const UNKNOWN_ATTRIBUTE: Code = Code(302);
pub const MISSING_EQUATION: Code = Code(303);
pub const REPEATED_EQUATION: Code = Code(304);
pub const EXCLUSIVE_PIECEWISE: Code = Code(305);
pub const TOO_COMPLEX: Code = Code(306);

// Warnings.
pub const UNREACHABLE_RULE: Code = Code(901);
pub const UNUSED_TOKEN: Code = Code(902);
pub const MISTAKEN_REGEX: Code = Code(903);
pub const UNFOLDED_CASE: Code = Code(904);
pub const SWALLOWED: Code = Code(910);
pub const UNFED_RULE: Code = Code(911);
pub const UNFED_PART: Code = Code(912);
pub const RUN_ON_KEYWORD: Code = Code(913);
pub const IDLE_PRECEDENCE: Code = Code(920);
