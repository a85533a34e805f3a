//! Generated parsers on files that other people wrote. Each test needs something from outside the
//! repository, so run them with `cargo test --test corpora -- --ignored`.

mod json;
mod lua;
mod toml;
