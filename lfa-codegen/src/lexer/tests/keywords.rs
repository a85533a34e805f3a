//! Which literals leave the automaton. Text is cut the same either way, so no other test can tell.

use super::build;

const ID: &str = r#"token ID = r"[a-zA-Z]+";"#;

/// The words of each look-up, after `(?i)` if it ignores case.
fn look_ups(declarations: &str) -> Vec<String> {
    let lexer = build("", declarations).1.unwrap();
    let show = |keywords: &lfa_analysis::lexer::Keywords| {
        let words = keywords.words.iter().map(|(word, _)| str::from_utf8(word).unwrap());
        let words = Vec::from_iter(words).join(" ");
        if keywords.ignore_case { format!("(?i){words}") } else { words }
    };
    lexer.modes.iter().flat_map(|mode| &mode.scanner.keywords).map(show).collect()
}

#[test]
fn a_short_literal_inside_a_token_is_a_keyword() {
    let (long, too_long) = ("a".repeat(32), "b".repeat(33));
    let literals =
        format!(r#"token A = "{long}"; token B = "{too_long}"; token C = "If"; token D = "+";"#);
    assert_eq!(look_ups(&format!("{ID} {literals}")), [format!("{long} If")]);
}

#[test]
fn other_literals_stay_in_the_automaton() {
    for declarations in [
        r#"token ID = r"[a-z]+"; skip "rem";"#,
        r#"skip r"@[a-z]*"; token END = "@end";"#,
        r#"#[ignore_case] token ANY = "if"; token LOWER = "if";"#,
        r#"token A = r"[xXa]"; token B = r"[xXb]"; #[ignore_case] token X = "x";"#,
    ] {
        assert_eq!(look_ups(declarations), [""; 0], "{declarations}");
    }
}

#[test]
fn the_larger_group_decides_whether_case_is_ignored() {
    let one_each = format!(r#"{ID} token A = "a"; #[ignore_case] token B = "B";"#);
    assert_eq!(look_ups(&one_each), ["a"]);
    assert_eq!(look_ups(&format!(r#"{one_each} #[ignore_case] token C = "c";"#)), ["(?i)b c"]);
    assert_eq!(look_ups(&format!(r#"{one_each} token C = "C";"#)), ["a C"]);
}

#[test]
fn skips_that_act_alike_share_their_states() {
    let states =
        |skips| build("", skips).1.unwrap().modes.first().unwrap().scanner.reduced.states().len();
    assert_eq!(states(r#"skip "a"; skip "b";"#), 2);
    assert_eq!(states(r#"skip "a"; #[scan(f)] skip "b"; #[scan(g)] skip "c";"#), 4);
}
