//! A symbol table, and the names that are declared twice:
//! `cargo run --example declarations -- 'var a, b: int; var a: bool;'`
//!
//! The table goes down the list of declarations as an inherited attribute, and comes back up, longer,
//! as a synthesized one. It is moved all the way, and never cloned. A declaration's type comes after
//! its names, so the names inherit it from their right.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::process::ExitCode;

use lfa_macros::grammar;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Int,
    Real,
    Bool,
}

#[derive(Default)]
struct Symbols<'a> {
    table: BTreeMap<&'a str, Type>,
    repeated: BTreeSet<&'a str>,
}

impl<'a> Symbols<'a> {
    /// A name keeps its first type.
    fn with(mut self, name: &'a str, ty: Type) -> Self {
        if self.table.contains_key(name) {
            self.repeated.insert(name);
        }
        self.table.entry(name).or_insert(ty);
        self
    }
}

grammar! {
    mod declarations<'a>;

    skip r"\s+";
    #[name = "name"] token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    pub list(before: Symbols<'a>) -> Symbols<'a> {
        "var" so_far:names(ty, before) ":" ty:ty ";" all:list(so_far) => all,
        () => before,
    }

    names(ty: Type, before: Symbols<'a>) -> Symbols<'a> {
        so_far:names(ty, before) "," name:NAME => so_far.with(name, ty),
        name:NAME => before.with(name, ty),
    }

    #[name = "a type"]
    ty -> Type { "int" => Type::Int, "real" => Type::Real, "bool" => Type::Bool }
}

fn main() -> ExitCode {
    let Some(text) = env::args_os().nth(1) else {
        eprintln!("give declarations, such as 'var a, b: int; var a: bool;'");
        return ExitCode::FAILURE;
    };
    let text = text.to_string_lossy().into_owned();
    let Symbols { table, repeated } = match declarations::list(&text, Symbols::default()) {
        Ok(symbols) => symbols,
        Err(error) => {
            eprintln!("{}", error.render("input", &text));
            return ExitCode::FAILURE;
        }
    };
    for (name, ty) in &table {
        println!("{name}: {ty:?}");
    }
    for name in &repeated {
        eprintln!("`{name}` is declared more than once");
    }
    if repeated.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_take_the_type_on_their_right_and_keep_the_first() {
        let text = "var a, b: int; var c, a: bool; var d, d: real;";
        let Symbols { table, repeated } = declarations::list(text, Symbols::default()).unwrap();
        let types = [("a", Type::Int), ("b", Type::Int), ("c", Type::Bool), ("d", Type::Real)];
        assert_eq!((table, repeated), (types.into(), ["a", "d"].into()));
    }

    #[test]
    fn the_caller_can_declare_names_first() {
        let known = Symbols::default().with("pi", Type::Real);
        assert_eq!(declarations::list("var pi: int;", known).unwrap().repeated, ["pi"].into());
    }

    #[test]
    fn a_long_list_needs_no_stack() {
        let text: String = (0..20_000).map(|n| format!("var v{n}: int;")).collect();
        assert_eq!(declarations::list(&text, Symbols::default()).unwrap().table.len(), 20_000);
    }
}
