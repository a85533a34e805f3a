//! Each mistake gives one error, at its place, and reading goes on. `tests/ui` has the full texts.

use super::*;

/// Checks the reports for `items`: each starts with its `code «first token»`, and has the words
/// that follow that.
#[track_caller]
fn check(items: &str, expected: &[&str]) {
    let has_header = items.contains("mod m") || items.contains("grammar");
    let found = reports(&format!("{} {items}", if has_header { "" } else { "mod m;" }));
    let matches = |(found, expected): (&String, &&str)| {
        let (place, words) = expected.rsplit_once('»').unwrap();
        found.starts_with(&format!("{place}»")) && found.contains(words.trim())
    };
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(matches), "{found:#?}");
}

#[test]
fn yacc_habits() {
    check(
        "%token NUM ID %left '+' %start e %% e : e '+' NUM { $$ = 1; } | ID ; pub f { NUM e }",
        &[
            "L001 «%» token NAME",
            "L001 «%» drop the `%`",
            "L001 «%» put `pub`",
            "L001 «%» any order",
            "L001 «:» `e -> Type {",
        ],
    );
    check(
        r#"pub a { '+', "-" a %prec X, %empty, "a" | , "b" { 1 } }"#,
        &[
            r#"L001 «'+'» write `"+"`"#,
            "L001 «%» #[prec(NAME)]",
            "L001 «%» write `()`",
            "L001 «,» write `()`",
            "L001 «{ 1 }» write `=>`",
        ],
    );
}

#[test]
fn lalrpop_habits() {
    check(
        r#"use a::B; grammar; pub T: i32 = { "a" };"#,
        &["L002 «use» pub mod parser;", "L001 «:» `T -> Type {"],
    );
    check(
        r#"pub a -> u8 { "(" <t:a> ")" => t, r"\d" => 1, "a" =>? f(), "b" => <>, => 3 };"#,
        &[
            "L001 «<» name:element",
            "L001 «?» any action",
            "L001 «<» label an element",
            "L001 «=» write `()`",
            "L001 «;» remove it",
        ],
    );
}

#[test]
fn folds_that_are_written_wrongly() {
    check(
        r#"pub a { "a"*.fold(0), "b"*.collect<String>(), "c"*.collect::<String>().collect() }"#,
        &[
            "L025 «fold» wrong number",
            "L001 «<» `.collect::<Type>()`",
            "L025 «collect» right after",
        ],
    );
    check(r#"pub a(n: u8) -> u8 { "a"+.fold(0, |sum, _| sum + n) }"#, &["L025 «n» can't read `n`"]);
    check(r#"pub a(n: u8) -> u8 { "a"+.fold(0, |n, _| n + 1) }"#, &[]);
    check(
        r#"pub a { r<"x"> } r<X> { "a", "b" r<X*.collect::<(X, X)>()> }"#,
        &["L016 «r» expands too far"],
    );
}

#[test]
fn pest_habits() {
    check(r#"a = { "x" ~ b } b = _{ "y" }"#, &["L001 «=» `a -> Type {", "L001 «=» `b -> Type {"]);
    check(
        r#"pub a { "a" ~ "b", 'a'..'z', ^"if", !a a, a EOI }"#,
        &[
            "L001 «~» one part after",
            "L001 «'a'» regular expression",
            "L001 «^» ignore_case",
            "L021 «a» is a rule, not a token",
            "L010 «EOI» whole input",
        ],
    );
}

#[test]
fn rust_peg_habits() {
    check(
        r#"pub rule a() -> u8 = "a" { 1 }"#,
        &["L001 «rule» remove `rule`", "L001 «=» `a -> Type {"],
    );
    check(
        r#"pub a { "a" / "b", a ** ",", $(a), "x" _ a()* }"#,
        &["L001 «/» write `|`", "L001 «*» item* %", "L001 «$» text!()", "L010 «_» skip"],
    );
}

#[test]
fn placeholders_are_found_anywhere_in_an_action() {
    check(
        r#"token N: u8 = "n" => <>.parse(); pub a -> u8 { N => f(S { <> }), "b" => { $$ = $1; } }"#,
        &["L001 «<» no `<>`", "L001 «<» no `<>`", "L001 «$» no `$`"],
    );
}

#[test]
fn foreign_declarations_cost_one_error_each() {
    check(
        r#"match { r"\d" } else { _ } extern { type Error = E; } skip WS = " "; start a;
        WHITESPACE = _{ " " } n = @{ "1" } pub a { n }"#,
        &[
            "L001 «match» no priorities",
            "L001 «extern» #[error(Type)]",
            "L001 «WS» has no name",
            "L001 «a» put `pub`",
            "L001 «=» skip PATTERN",
            "L001 «=» token n =",
        ],
    );
    check(r#"<b> ::= "b"; pub a { "a" }"#, &["L001 «<» around names"]);
    check(r#"extern T { "a" => T::A } pub a { "a" }"#, &["L001 «=» `=` before the pattern"]);
    check(r#"pub match { "a" } pub a { extern } extern { "b" }"#, &[]);
}

#[test]
fn a_bar_after_an_action_is_pointed_out() {
    check(r#"pub a -> u8 { x:a "+" => x | "(" a ")" => 1, "b" => 2 }"#, &["L001 «|» write `,`"]);
    let (_, diagnostics) = run(r#"mod m; pub a -> u8 { x:a "+" => x | N }"#.parse().unwrap());
    assert!(
        proc_macro2::TokenStream::from_iter(diagnostics.to_items())
            .to_string()
            .contains("[L014] note: this `|`")
    );
}

#[test]
fn a_label_after_its_element_is_turned_round() {
    check(
        r#"token N = "n"; pub a { N:x "+" a:rest, N:N }"#,
        &["L010 «x» `x:N`", "L010 «rest» `rest:a`"],
    );
}

#[test]
fn only_a_likely_regex_in_a_plain_string_is_warned_of() {
    check(
        r#"skip "[ \t]+"; token A = "[a-z]"; token B = "\\d+"; token C = "\\sum"; token D = "[]";
        #[allow(unused)] token E = "[0-9]"; pub a { A B C D E }"#,
        &[r#"L903 «"[ \t]+"» r"[ \t]+""#, r#"L903 «"[a-z]"»"#, r#"L903 «"\\d+"» r"\d+""#],
    );
}

#[test]
fn a_missing_separator_costs_one_error() {
    check(
        r#"mod m token A = "a" token B = "b"; left "+" pub a { A B "+" }"#,
        &["L001 «m» `;` after the header", r#"L001 «"a"» `;` after"#, r#"L001 «"+"» `;` after"#],
    );
    check(
        r#"pub a -> u8 { "a" => 1 "b" => 2; "c" => x (a) => 3, nothing }"#,
        &[
            "L001 «1» `,` after the action",
            "L001 «2» found `;`",
            "L001 «=» runs into",
            "L010 «nothing»",
        ],
    );
}

#[test]
fn a_mistake_in_rust_stays_in_its_piece() {
    check(
        r#"token T: u8 = "t" => 1 +; pub a -> u8 { T => x., "c" => { let x = ; } "d" => f(1 2) } b -> Vec<u8 { a } c -> _ { b }"#,
        &[
            "L003 «+» ends too soon",
            "L003 «.»",
            "L003 «;»",
            "L003 «2»",
            "L003 «8» Rust type",
            "L003 «_» spelled out",
        ],
    );
}

#[test]
fn a_broken_declaration_still_declares_its_name() {
    check(
        r#"toekn A = "a"; token B = [a-z]; C = r"c"; token D r"d"; e(x) { "e" } pub a { A B C D e(1) }"#,
        &[
            "L001 «toekn» mean `token`",
            "L001 «[a-z]» raw string",
            "L001 «=» token C =",
            r#"L001 «r"d"» `=`"#,
            "L001 «x» x: Type",
        ],
    );
}

#[test]
fn the_header_comes_first() {
    check(r#"use a::B; mod m; pub a { "a" }"#, &["L002 «use» move the `use`"]);
    check(r#"mod m { pub a { b } }"#, &["L001 «m» no braces", "L010 «b»"]);
}

#[test]
fn attributes_are_checked() {
    check(
        r#"#[engin(ll1)] #[engine(LALR)] #[max_depth(0)] #[prec(A)] #[tree] #[tree] mod m; pub a { #[greedy("a")] "a" }"#,
        &[
            "L004 «engin» mean `engine`",
            "L004 «LALR» mean `lalr`",
            "L004 «0» from 1",
            "L005 «#» on an alternative",
            "L005 «#» twice",
            "L005 «#» on a rule",
        ],
    );
    check(
        r#"#[engine(lalr, strict)] mod m; #[push(main)] #[pop] token A = "a"; pub a { A }"#,
        &["L004 «strict»", "L005 «#» both"],
    );
    check(
        r#"#[engine(ll1)] #[expect_conflicts(shift_reduce = 1)] mod m; pub a { "a" }"#,
        &["L005 «#» LR engines"],
    );
}

#[test]
fn undefined_names_get_a_suggestion() {
    check(
        r#"right NEG; fragment DIGIT = "0"; #[push(txt)] token NUM = DIGT; mode text {}
        #[greedy("z")] pub expr { exrp(1 + 1), num, #[prec(NGE)] x:NUM expr(x) }"#,
        &[
            "L010 «txt» `text`",
            "L010 «DIGT» `DIGIT`",
            r#"L010 «"z"» no rule has"#,
            "L010 «exrp» `expr`",
            "L010 «num» `NUM`",
            "L010 «NGE» `NEG`",
            "L010 «x» Rust value",
        ],
    );
}

#[test]
fn names_are_declared_once() {
    check(
        r#"mod m; left "a" "a"; token a = "a"; pub a { "a" } error { "e" } b<X, X>(c: u8, c: u8) -> { f: u8, f: u8 } { y:a (y, z):a }"#,
        &[
            r#"L011 «"a"» precedence twice"#,
            "L011 «a»",
            "L011 «error» reserved",
            "L011 «X»",
            "L011 «c»",
            "L011 «f»",
            "L011 «y»",
        ],
    );
}

#[test]
fn arguments_are_counted() {
    check(
        r#"pub a { b(1) c c(1) d d<a, a> } b { "b" } c(n: u8, m: u8) { "c" } d<X> { X }"#,
        &[
            "L012 «b» 0 arguments",
            "L012 «c» given 0",
            "L012 «c» `c(n, m)`",
            "L012 «d» `d<X>`",
            "L012 «d» given 2",
        ],
    );
}

#[test]
fn a_mistake_in_a_generic_rule_shows_once() {
    check(r#"pub a { g<"a"> g<"b"> } g<X> { X y }"#, &["L010 «y»"]);
}

#[test]
fn only_the_cause_derives_nothing() {
    check(
        r#"pub a { b, e } b { c "x" } c { b+ } e {}"#,
        &["L014 «b» `b`, `c`", "L014 «e» no alternatives"],
    );
}

#[test]
fn names_are_of_the_right_kind() {
    check(
        r#"fragment F = G; fragment G = F?; token T = a; left a; mode x { token P = "p"; } mode y { token Q = "p"; } pub a { F "p" }"#,
        &[
            "L019 «fragment» through `G`",
            "L021 «a» pattern",
            "L021 «a» not a token",
            "L021 «F» fragment",
            r#"L021 «"p"» `P` or `Q`"#,
        ],
    );
}

#[test]
fn warnings_can_be_allowed() {
    let items = r#"token A = "a"; fragment F = "f"; token _B = "b"; #[allow(unused)] token C = "c"; left PLSU; token PLUS = "+";
        pub a { PLUS } b { c } c { "x" } #[expect(dead_code)] d { e } e { "e" }"#;
    check(items, &["L902 «A»", "L902 «F»", "L902 «PLSU» `PLUS`", "L901 «b»", "L901 «c»"]);
    check(&format!("#[allow(dead_code)] mod m; {items}"), &[]);
}

#[test]
fn editors_see_a_half_typed_action_under_its_labels() {
    let source = r#"mod m; token N: u8 = "0" => 0; unused -> u8 { all:N* missing => all. }"#;
    let mut diagnostics = Diagnostics::default();
    let grammar = crate::syntax::parse(source.parse().unwrap(), &mut diagnostics);
    let stubs = tight(&crate::stubs::emit(&grammar, diagnostics.to_items().remove(0)));
    assert!(stubs.contains("all:__rt::Vec<u8>)") && stubs.contains("Ok({all.})"), "{stubs}");
}

#[test]
fn a_layout_is_checked() {
    check(r#"layout A B; pub a { A B }"#, &["L001 «;» end of an indented block"]);
    check(r#"layout A outside "("; pub a { A "(" }"#, &["L001 «;» a token"]);
    check(r#"layout A outside "|" "|"; pub a { A "|" }"#, &[r#"L011 «"|"» both opens"#]);
    check(r#"layout A outside A "]"; pub a { A }"#, &["L021 «A» bracket", r#"L010 «"]"» no rule"#]);
    check(r#"layout A; layout B; pub a { A B }"#, &["L011 «layout» one `layout`"]);
    check(r#"layout A; token B = "b" A; pub a { A B }"#, &["L021 «A» no pattern"]);
    check(r#"extern T { B = T::B } layout A; pub a { A B }"#, &["L018 «layout»"]);
}

#[test]
fn attributes_of_tokens_must_agree() {
    check(r#"#[scan(f)] #[fallback] token A = "a"; pub a { A }"#, &["L005 «#» no pattern"]);
    check(r#"#[scan(f)] #[everywhere] token A; pub a { A }"#, &["L005 «#» always contextual"]);
    check(r#"#[contextual] #[everywhere] token A = "a"; pub a { A }"#, &["L005 «#» both"]);
    check(r#"#[contextual] skip " "; pub a { "a" }"#, &["L005 «#» can't go on a `skip`"]);
    check(r#"token A; pub a { A }"#, &["L001 «;» expected `=`"]);
    check(r#"extern T { A = T::A } pub a { A r"b" }"#, &[r#"L010 «r"b"» no patterns"#]);
    check(r#"pub a { c"abc" }"#, &[r#"L001 «c"abc"» write `"abc"`"#]);
}

#[test]
fn soft_lines_are_checked() {
    let name = r#"token N = r"[a-z]+";"#;
    check(&format!(r#"{name} soft "a", "b" as N; pub a {{ N }}"#), &["L001 «,» write it like"]);
    check(&format!(r#"{name} soft as N; pub a {{ N }}"#), &["L001 «as» a keyword"]);
    check(
        &format!(r#"{name} soft "a" N "a" as N; pub a {{ N }}"#),
        &["L011 «N» already", r#"L011 «"a"»"#],
    );
    check(r#"soft "a" as a; pub a { "a" }"#, &["L021 «a» is a rule"]);
    check(r#"soft "a" as error; pub a { "a" }"#, &["L021 «error» no text"]);
    check(
        r#"extern T { "a" = T::A, N: u8 = T::N(n) => n } soft "a" as N; pub a { N }"#,
        &["L018 «N» write a rule"],
    );
    check(r#"fragment soft = "s"; token flag = "f" soft "t"; pub a { if flag } if { "if" }"#, &[]);
}

#[test]
fn only_a_rule_that_needs_no_node_is_inlined() {
    check(r#"pub a { b } #[inline] b { "(" b* ")" }"#, &["L022 «b» contains itself"]);
    check(r#"pub a { b, "a" } #[inline] b { "(" a ")" }"#, &[]);
    check(r#"pub a { b(1) } #[inline] b(n: u8) { "b" }"#, &["L022 «#» parameters"]);
    check(r#"pub a { b } #[inline] b { c(1) } c(n: u8) { "c" }"#, &["L022 «#» arguments"]);
    check(r#"pub a { b<c(1)> } #[inline] b<X> { X } c(n: u8) { "c" }"#, &["L022 «b» `<…>`"]);
    check(r#"pub a { b } #[inline] #[greedy("b")] b { "b"* }"#, &["L022 «#» greedy"]);
    let wide = "b ".repeat(30);
    check(&format!(r#"pub a {{ {wide} }} #[inline] b {{ "x", "y" }}"#), &["L016 «b» too far"]);
}

#[test]
fn flags_and_exclusions_are_checked() {
    check(r#"flag F = 1; pub a { "a" if F }"#, &["L001 «1» `true` or `false`"]);
    check(r#"flag FLAG = true; pub a { "a" if FLAG && FLAT }"#, &["L010 «FLAT» `FLAG`"]);
    check(
        r#"flag F = true; pub a { "a" a<G = true> if F, F }"#,
        &["L010 «G» declare", "L021 «F» flag"],
    );
    check(r#"flag F = true; token T = "t"; pub a { T<F = true> if F }"#, &["L021 «F» is a token"]);
    check(r#"flag F = true; pub a { "a" a<F = true, F = false> if F, "b" }"#, &["L011 «F» twice"]);
    check(r#"flag F = true; pub a { ("a" if F) }"#, &["L001 «if» outside any group"]);
    check(r#"flag F = false; pub a { "a" if F }"#, &["L014 «a» the flags rule out"]);
    check(r#"flag F = true; pub a { "a" }"#, &["L902 «F» no guard"]);
    check(r#"pub a { !"a" "a" }"#, &["L014 «a» the exclusions rule out"]);
    check(
        r#"pub a { !("a" "b"*) "c", !"a"? "d" }"#,
        &["L001 «*» next tokens", "L001 «?» repeated"],
    );
    check(
        r#"pub a { (b(1) "x"?)+ } b(n: u8) { "b" !"b", "c" }"#,
        &["L306 «(b(1) \"x\"?)» recursive rule"],
    );
}

#[test]
fn a_labels_span_is_for_actions() {
    check(r#"pub a { x:"x" b(span!(x)) } b(n: N) { "b" }"#, &["L020 «span» not in arguments"]);
    check(r#"extern T { X = T::X } pub a -> T { x:X => text!(x) }"#, &["L020 «text» `extern`"]);
}

#[test]
fn warnings_say_what_the_lexer_still_does() {
    check(
        r#"pub a { "a" } b { "a" "let" "in" "let" }"#,
        &[r#"L901 «b» their text: `"let"`, `"in"`"#],
    );
    check(
        r#"#[ignore_case] mod m; #[allow(unused)] token T = "ñ"; pub a { "été" "€" "if" T }"#,
        &[r#"L904 «"été"» `é`"#],
    );
    check(r#"include!("more.lfa"); pub a { "été" }"#, &["L001 «include» macro_rules!"]);
}
