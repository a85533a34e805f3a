//! What the report says, with no browser.

use crate::shell::Shell;

fn section<'a>(page: &'a str, name: &str) -> &'a str {
    let (_, rest) = page.split_once(&format!("<section id=\"{name}\">")).unwrap();
    rest.split_once("</section>").unwrap().0
}

#[test]
fn a_macros_rules_and_tokens_are_shown_as_written() {
    let shell = Shell::new();
    let grammar = r#"grammar! { mod m; fragment D = r"[0-7]"; token OCTAL = "o" D+;
        pub row { "<" cell* % ";" ">" } cell { OCTAL? "!", OCTAL "?" } }"#;
    shell.write("g.rs", grammar);
    let page = shell.yes("lfa report g.rs");
    assert!(page.contains("<b>LL(1)</b> yes, once rewritten") && !page.contains("<mark>"));
    let rules = section(&page, "rules");
    assert_eq!(rules.matches("<article").count(), 2);
    assert!(rules.contains("<li><code>OCTAL? &quot;!&quot;</code>"), "{rules}");
    let tokens = section(&page, "tokens");
    assert!(tokens.contains("&quot;o&quot; D+") && tokens.contains("[0-7]"), "{tokens}");
    for link in page.split("href=\"#").skip(1) {
        let (anchor, _) = link.split_once('"').unwrap();
        assert_eq!(page.matches(&format!(" id=\"{anchor}\"")).count(), 1, "{anchor}");
    }
}

#[test]
fn a_grammar_that_reads_ahead_is_said_to_run_on_its_engine() {
    let shell = Shell::new();
    shell.write("g.rs", include_str!("fixtures/features.rs"));
    let page = shell.yes("lfa report g.rs:arrows");
    assert!(page.contains("<b>LL(1)</b> with look-ahead") && page.contains("Engine: ll1, since"));
    assert!(section(&page, "tables").contains("as LL(1) with look-ahead"));
}

#[test]
fn a_wide_table_is_a_list_that_still_marks_conflicts() {
    let shell = Shell::new();
    shell.write("g.cfg", "one -> a | … | z | 0 | … | 9 | z z");
    let page = shell.yes("lfa report g.cfg");
    let tables = section(&page, "tables");
    assert!(
        tables.contains("Chosen on") && tables.matches("<mark>z</mark>").count() == 2,
        "{tables}"
    );
}

#[test]
fn equations_stand_beside_their_graphs() {
    let page = Shell::new().yes("lfa report sums.ag");
    assert!(section(&page, "attributes").contains("sum(R2) = sum(R1) + value(D)"));
    assert!(page.contains("<b>L-attributed</b> yes"));
}
