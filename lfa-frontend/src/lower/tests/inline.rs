use lfa_theory::common::MAX_VARIANTS;

use super::*;
use crate::unfold::unfold;

/// Unfolds once, as if the productions that start with one of `prefixes` were conflicted.
fn unfolded(module: &Module, prefixes: &[&str]) -> Option<Module> {
    let numbered = module.productions.ids().zip(productions(module));
    let conflicted =
        numbered.filter(|(_, text)| prefixes.iter().any(|prefix| text.starts_with(prefix)));
    unfold(module, &module.grammar(), &conflicted.map(|(id, _)| id).collect())
}

#[test]
fn a_conflicted_helper_is_inlined_with_its_value_and_arguments() {
    let module =
        from_source(r#"mod m; pub a -> T { n:"n" o:b(n)? z:"z" => 0 } b(n: N) -> u8 { "b" => 0 }"#);
    let expected = [
        r#"a → "n" "z" n=$0@1 o=None@1 z=$1@2 => {0}"#,
        r#"a → "n" b[n] "z" n=$0@1 o=Some($1)@2 z=$2@3 => {0}"#,
        r#"b → "b" => {0}"#,
    ];
    assert_eq!(productions(&unfolded(&module, &["b? →"]).unwrap()), expected);
}

#[test]
fn operators_in_a_group_give_their_precedence() {
    let module =
        from_source(r#"mod m; left "+"; left "*"; pub e { e ("+" | "*") e, "(" ("+" | "*") ")" }"#);
    let module = unfolded(&module, &["e → e"]).unwrap();
    assert_eq!(
        productions(&module)[..3],
        [r#"e → e "+" e"#, r#"e → e "*" e"#, r#"e → "(" ("+" | "*") ")""#]
    );
    let ranks: Vec<_> = module.precedence().productions.values().map(|level| level.rank).collect();
    assert_eq!(ranks[..2], [0, 1]);
}

#[test]
fn a_list_with_no_value_gives_way_to_its_twin() {
    let module = from_source(r#"mod m; pub a -> T { "x"+ "b" => 0, all:"x"+ "c" => all }"#);
    assert!(unfolded(&module, &["a →"]).is_none());
    let merged = unfolded(&module, &[r#""x"+ →"#]).unwrap();
    assert_eq!(rule_types(&merged), ["a: T", r#""x"+: Vec<&'inputstr>"#]);
}

#[test]
fn a_helper_stays_where_its_greed_decides() {
    let module = from_source(r#"mod m; #[greedy("x")] pub a { "x"? "x"? }"#);
    let module = unfolded(&module, &["a →"]).unwrap();
    assert_eq!(productions(&module)[..2], [r#"a → "x"?"#, r#"a → "x"? "x""#]);
    assert!(unfolded(&module, &[r#"a → "x"? "x""#]).is_none());
}

#[test]
fn unfolding_is_bounded_and_ends() {
    let mut module =
        from_source(&format!("mod m; pub a {{ {} }}", r#"("x"? "y" | "z")? "#.repeat(40)));
    let mut rounds = 0;
    while let Some(next) = unfolded(&module, &[""]) {
        (module, rounds) = (next, rounds + 1);
        assert!(rounds < 10);
    }
    assert!(module.productions.len() < 2 * MAX_VARIANTS, "{}", module.productions.len());
}

#[test]
fn a_chain_ends_with_the_precedence_of_its_last_token() {
    let options = r#""x"? "#.repeat(9);
    let module = from_source(&format!(r#"mod m; left "a"; left "x"; pub a {{ "a" {options} }}"#));
    let module = unfolded(&module, &[r#""x"? →"#]).unwrap();
    let precedence = module.precedence();
    let empty = module.productions.entries().filter(|(_, it)| it.elements.is_empty());
    let mut ranks = Vec::from_iter(empty.map(|(id, _)| precedence.productions[&id].rank));
    ranks.sort();
    assert_eq!(ranks, [0, 1]);
}
