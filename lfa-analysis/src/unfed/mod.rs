//! Finds what a grammar says and its lexer never does.
//!
//! In `KEY "=" VALUE` with `VALUE = r"[^\n]+"`, the longest match makes a `VALUE` of every line, so
//! the parser is never fed a `KEY` and then a `"="`.
//!
//! | File | Job |
//! | --- | --- |
//! | [`adjacency`] | Which token the lexer may give after which |
//! | [`productions`] | The productions that need a pair which it never gives |
//! | [`cuts`] | An example of such a pair, and what the lexer makes of it instead |
//! | [`keywords`] | Keywords that are split off the front of a name |
//!
//! Every step errs towards "may", so what is reported as never fed is certain. Whatever depends on
//! the parser, on a hook, or on more than one character after a token counts as possible.

pub mod adjacency;
pub mod cuts;
pub mod keywords;
pub mod productions;
