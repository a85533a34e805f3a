//! `#[lookahead]` and `#[prefer]`: on random grammars with tables packed at run time, and through
//! the macro.

mod generated;
mod machine;
mod oracle;
mod random;
