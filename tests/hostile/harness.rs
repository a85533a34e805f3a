// The macro that the grammars are written in. `tests/generated` includes it too.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Gives each engine a module with the grammar, which sees the items of the file that it is in.
/// The tests that follow it see the grammar's module `g`, and Rust's prelude.
macro_rules! hostile {
    ($name:ident: $grammar:tt $($test:item)*) => {
        mod $name {
            hostile!([ll1 ll1_table slr lalr lr1] $grammar { $($test)* });
        }
    };
    ([$($engine:ident)*] $grammar:tt $tests:tt) => {
        $(mod $engine { hostile!($engine $grammar $tests); })*
    };
    ($engine:ident { $($grammar:tt)* } { $($test:item)* }) => {
        #[no_implicit_prelude]
        mod scope {
            use crate::scope::*;
            use super::super::super::*;
            const _: Hostile = Hostile;
            const _: Own = Own;
            ::lfa_macros::grammar! { #[engine($engine)] $($grammar)* }
        }
        use scope::g;
        $($test)*

        #[test]
        fn keeps_the_conventions() {
            crate::check(stringify!(#[engine($engine)] $($grammar)*));
        }
    };
}

/// No scope can hold every name, so this reads the expansion: it has no `allow`, and calls no method
/// with a dot, unless the grammar itself does.
fn check(grammar: &str) {
    let grammar: TokenStream = grammar.parse().unwrap();
    let mut own = Vec::new();
    find_risks(grammar.clone(), &mut own);
    let mut found = Vec::new();
    find_risks(lfa_codegen::expand(grammar), &mut found);
    found.retain(|risk| !own.contains(risk));
    assert_eq!(found, [""; 0]);
}

fn find_risks(tokens: TokenStream, risks: &mut Vec<String>) {
    let trees = Vec::from_iter(tokens);
    let is_mark = |at: usize, mark| {
        matches!(trees.get(at), Some(TokenTree::Punct(found)) if found.as_char() == mark)
    };
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => find_risks(group.stream(), risks),
            TokenTree::Ident(name) => {
                let has_arguments = matches!(trees.get(at + 1), Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::Parenthesis);
                let follows_dot = is_mark(at.wrapping_sub(1), '.') && !is_mark(at.wrapping_sub(2), '.');
                let name = name.to_string();
                if follows_dot && (has_arguments || is_mark(at + 1, ':')) && !name.starts_with("__") {
                    risks.push(format!(".{name}()"));
                } else if at == 0 && has_arguments && (name == "allow" || name == "expect") {
                    risks.push(name);
                }
            }
            _ => {}
        }
    }
}

#[test]
fn the_check_finds_dots_and_allows() {
    let mut risks = Vec::new();
    let code = "#[allow(x)] fn f() { a.b(0..c(), d.e::<F>(), g.h, i.__j(), K::l(m)) }";
    find_risks(code.parse().unwrap(), &mut risks);
    assert_eq!(risks, ["allow", ".b()", ".e()"]);
}
