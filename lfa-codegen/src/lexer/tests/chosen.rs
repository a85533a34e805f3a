//! What the analysis says of chosen patterns.

use super::build;
use crate::diagnostic::Diagnostics;
use crate::lexer::{Lexer, analyse};

fn lexer_of(declarations: &str) -> Lexer {
    let (_, lexer, reports) = build("", declarations);
    assert_eq!(reports, [""; 0]);
    lexer.unwrap()
}

/// The one diagnostic of some declarations.
fn report(declarations: &str) -> String {
    let (_, lexer, mut reports) = build("", declarations);
    assert_eq!(reports.len(), 1, "{reports:?}");
    assert_eq!(lexer.is_some(), reports[0].starts_with("L9"));
    reports.remove(0)
}

#[track_caller]
fn assert_reports(declarations: &str, parts: &[&str]) {
    let report = report(declarations);
    assert!(parts.iter().all(|part| report.contains(part)), "{report}");
}

#[test]
fn the_difference_in_the_help_settles_an_overlap() {
    for (first, second, text, fixed) in [
        (r#"token ID = r"[a-z]+";"#, r#"r"[0-9a-f]+""#, r#""a""#, r#"r"[0-9a-f]+" - ID"#),
        (r#"token A = r"ab+";"#, r#"r"a+b" | "c""#, r#""ab""#, r#"(r"a+b" | "c") - A"#),
        (r#"skip r"[ \n]+";"#, r#"r"\n\t*""#, r#""\n""#, r#"r"\n\t*" - r"[ \n]+""#),
        (r#"skip "a" | "b";"#, r#"r"[ac]+" - "cc""#, r#""a""#, r#"r"[ac]+" - "cc" - ("a" | "b")"#),
    ] {
        let (shown, help) = (format!("both match {text}"), format!("write `{fixed}` for `X`"));
        assert_reports(
            &format!("{first} token X = {second};"),
            &["L105", "overlap", &shown, &help],
        );
        assert!(build("", &format!("{first} token X = {fixed};")).1.is_some());
    }
}

#[test]
fn a_literal_keeps_the_texts_of_an_overlap() {
    let (regex, literal) = (r#"token ID = r"[a-z]+";"#, r#"#[ignore_case] token IF = "if";"#);
    for declarations in [format!("{regex} {literal}"), format!("{literal} {regex}")] {
        assert_reports(&declarations, &[r#"write `r"[a-z]+" - IF` for `ID`"#]);
    }
}

#[test]
fn an_overlap_shows_a_text_that_the_two_tie_on() {
    let narrower = r#"token A = r"a+|b"; token B = r"a+|c"; token C = "a";"#;
    assert_reports(narrower, &[r#"both match "aa""#]);
    let (_, _, reports) =
        build("", r#"token A = r"a|yy"; token B = r"b|yy|zz"; token C = r"a|b|c";"#);
    let texts = reports.iter().map(|report| report.split('"').nth(1).unwrap());
    assert_eq!(Vec::from_iter(texts), ["yy", "a", "b"]);
}

#[test]
fn equal_languages_overlap() {
    assert_reports(r#"token A = r"a+"; token B = r"aa*";"#, &["L105", "the same texts"]);
}

#[test]
fn an_overlap_that_a_narrower_token_wins_is_none() {
    lexer_of(r#"token A = r"ab*"; token B = r"ac*"; token C = "a";"#);
}

#[test]
fn skips_may_overlap_unless_they_act_differently() {
    lexer_of(r#"skip r"[ \t]+"; skip r"[ \n]+"; skip r"[\t ]+"; skip " "; skip "x"; skip r"x";"#);
    assert_reports(r#"skip r"[ \t]+"; #[pop] skip r"[ \n]+"; mode m { skip "x"; }"#, &["L105"]);
}

#[test]
fn modes_keep_tokens_apart() {
    lexer_of(r#"#[push(m)] token A = r"a+"; mode m { token B = r"a+"; }"#);
}

#[test]
fn a_skip_that_can_swallow_a_token_is_a_warning() {
    assert_reports(r#"skip r"\s+"; token NL = "\n";"#, &["L910", r#"all of "\n " is skipped"#]);
    lexer_of(r#"skip r"//.*"; token DOC = r"///.*";"#);
}

#[test]
fn useless_tokens_are_errors() {
    assert_reports(r#"token A = r"a*";"#, &["L103"]);
    assert_reports(r#"skip "a"?;"#, &["L103"]);
    assert_reports(r#"token A = "a" & "b";"#, &["L104"]);
    assert_reports(r#"token A = "a"; token B = "b"; token C = r"[ab]";"#, &["L106", "`A` or `B`"]);
}

#[test]
fn a_loser_names_at_most_six_winners() {
    for (last, ending) in [('f', "`e` or `f`\n"), ('g', "`e` or others\n")] {
        let winners: String = ('a'..=last).map(|it| format!("token {it} = \"{it}\";")).collect();
        assert_reports(&format!("{winners} token ANY = r\"[a-{last}]\";"), &["L106", ending]);
    }
}

#[test]
fn bad_patterns_say_what_to_write() {
    assert_reports(r#"token A = r"é(b";"#, &["L101", "unclosed group", "é(b\n   ^\n"]);
    assert_reports(r#"token A = r"(?-u:\xFF)";"#, &["L101", "#[input(bytes)]"]);
    assert_reports(r#"token A = r"a$";"#, &["L102", "anchors"]);
    assert_reports(r#"token A = r"a(?=b)";"#, &["L102", "look-around", "scan"]);
    assert_reports(r#"token A = r"a.*?b";"#, &["L102", "lazy", "!("]);
    assert!(build("#[input(bytes)]", r#"token A = r"\p{L}";"#).2[0].contains("write `(?u:…)`"));
    assert!(!report("token A = r\"\t(\";").contains('^'), "a caret can't be put under a tab");
}

#[test]
fn a_huge_pattern_is_pointed_at() {
    let line = |declarations: &str| {
        let module =
            crate::lower::from_source(&format!("mod m; {declarations} pub entry {{ () }}"));
        let mut diagnostics = Diagnostics::default();
        assert!(analyse(&module, &mut diagnostics).is_none());
        diagnostics.sorted()[0].place.first.start().line
    };
    assert_eq!(line("token A = \"a\";\ntoken B =\nr\"(a{999}){999}\";"), 2);
    assert_eq!(line("token A = \"a\";\nfragment F =\nr\"(a{999}){999}\"; token B = F;"), 3);
    let parts = "F ".repeat(1001);
    assert_eq!(
        line(&format!("\nfragment F = r\"a{{99}}\";\nfragment G = {parts};\ntoken B = G;")),
        2
    );
}

#[test]
fn huge_automata_are_errors() {
    assert_reports(r#"token A = r"[ab]*a[ab]{20}";"#, &["L107", "20000 DFA states"]);
    assert_reports(r#"token A = r"(a{999}){999}";"#, &["L107", "100000 NFA states"]);
    let joined = format!(r#"fragment F = r"a{{99}}"; token A = {};"#, "F ".repeat(1001));
    assert_reports(&joined, &["L107", "100000 NFA states"]);
    let cycles = r#"token A = r"(a{149})+b"; token B = r"(a{151})+c";"#;
    assert_reports(cycles, &["L107", "the mode `main`", "20000 DFA states"]);
    let distinct: String = ('一'..).take(2_001).collect();
    assert_reports(&format!("token A = {distinct:?};"), &["L107", "4000000 cells"]);
}

#[test]
fn unicode_classes_add_no_states() {
    let lexer = lexer_of(r#"token ID = r"\p{XID_Start}\p{XID_Continue}*"; token IF = "if";"#);
    assert_eq!(lexer.modes.first().unwrap().scanner.reduced.states().len(), 2);
    assert_eq!(lexer.classes.members().len(), 5);
}

#[test]
fn only_an_unbounded_overrun_needs_the_memo() {
    assert!(lexer_of(r#"token A = "a"; token B = r"a*b";"#).needs_memo());
    assert!(lexer_of(r#"token DIV = "/"; skip r"/\*[^*]*\*/";"#).needs_memo());
    assert!(
        !lexer_of(r#"token N = r"[0-9]+(\.[0-9]+)?"; token S = "'" r"[^']*" "'";"#).needs_memo()
    );
}

#[test]
fn samples_are_readable_and_spaced() {
    let declarations = r#"skip r"\s+"; token X = "x"; token ID = r"\w+" - r"\d\w*"; token N = r"\d+";
        token S = "'" r"[^']+" "'";"#;
    let (module, lexer, _) = build("", declarations);
    let terminals: Vec<_> = module.tokens.ids().skip(2).collect();
    assert_eq!(lexer.unwrap().sample_text(&terminals).unwrap(), "x y 1 'x'");
    let (module, lexer, _) = build("", r#"token ID = r"[a-z]+";"#);
    assert_eq!(lexer.unwrap().sample_text(&[module.tokens.ids().last().unwrap(); 2]), None);
}

#[test]
fn invalid_text_is_all_that_could_have_begun_a_token() {
    let lexer = lexer_of(r#"token S = "'" r"[^'\n]*" "'"; skip "\n";"#);
    let spans: Vec<_> = lexer.tokenize("'ab\né".as_bytes()).into_iter().map(|l| l.span).collect();
    assert_eq!(spans, [0..3, 3..4, 4..6]);
}
