use lfa_theory::Id;

use super::*;
use crate::ir::{Indentation, Lexicon, ModeChange, ModeId, Pattern, Patterns};

fn patterns(module: &Module) -> &Patterns {
    let Lexicon::Patterns(patterns) = &module.lexicon else { panic!("extern tokens") };
    patterns
}

fn pattern_text(all: &Patterns, pattern: &Pattern) -> String {
    let text = |pattern| pattern_text(all, pattern);
    let list = |parts: &[Pattern]| {
        parts.iter().map(|part| pattern_text(all, part)).collect::<Vec<_>>().join(" ")
    };
    match pattern {
        Pattern::Literal { bytes, ignore_case, .. } => {
            format!("{}{}", if *ignore_case { "i:" } else { "" }, bytes.escape_ascii())
        }
        Pattern::Regex { source, .. } => format!("/{source}/"),
        Pattern::Named(id) => format!("<{}>", text(&all.patterns[*id])),
        Pattern::Optional(inner) => format!("opt({})", text(inner)),
        Pattern::Star(inner) => format!("star({})", text(inner)),
        Pattern::Plus(inner) => format!("plus({})", text(inner)),
        Pattern::Complement(inner) => format!("not({})", text(inner)),
        Pattern::Until(inner) => format!("until({})", text(inner)),
        Pattern::Sequence(parts) => format!("seq({})", list(parts)),
        Pattern::Intersection(left, right) => format!("and({} {})", text(left), text(right)),
        Pattern::Difference(left, right) => format!("minus({} {})", text(left), text(right)),
        Pattern::Union(parts) => format!("or({})", list(parts)),
    }
}

fn lexemes(source: &str) -> Vec<String> {
    let module = from_source(source);
    let all = patterns(&module);
    all.lexemes.iter().map(|lexeme| pattern_text(all, &all.patterns[lexeme.pattern])).collect()
}

fn shown(module: &Module) -> Vec<&str> {
    module.tokens.iter().skip(2).map(|token| token.shown.as_str()).collect()
}

#[test]
fn pattern_operators_bind_as_documented() {
    let source = r#"mod m; token T = !"a"* F? - "b" & r"c"+ - b"\xff" | ("d" | "e"); fragment F = "f"; pub a { T }"#;
    assert_eq!(
        lexemes(source),
        [r"or(minus(and(seq(not(star(a)) opt(<f>)) plus(/c/)) or(b \xff)) or(d e))"]
    );
}

#[test]
fn ignore_case_reaches_into_fragments() {
    let source = r#"mod m; fragment F = "f"; #[ignore_case] token A = "a" F; token B = "b" F; pub a { A B "c" }"#;
    assert_eq!(lexemes(source), ["seq(i:a <i:f>)", "seq(b <f>)", "c"]);
    assert_eq!(lexemes(r#"#[ignore_case] mod m; pub a { "if" "IF" }"#), ["i:if"]);
}

#[test]
fn tokens_are_numbered_by_first_appearance() {
    let module = from_source(
        r#"mod m; token A = "a"; left "*" "never" NEG; pub r { "(" C "*" "a" B error }
        #[name = "bee"] token B = "b"; token C = "c";"#,
    );
    assert_eq!(shown(&module), [r#""a""#, r#""*""#, r#""(""#, "C", "bee", "error"]);
    assert_eq!(module.error_terminal.map(Id::index), Some(7));
    assert_eq!(patterns(&module).lexemes.len(), 5);
}

#[test]
fn a_literal_is_the_token_of_the_main_mode() {
    let module = from_source(
        r#"mod m; mode text { #[pop] token CLOSE = "'"; token HOLE = "$"; } #[push(text)] token OPEN = "'";
        pub r { "'" "$" CLOSE }"#,
    );
    assert_eq!(productions(&module), [r#"r → "'" "$" CLOSE"#]);
    let modes: Vec<_> = patterns(&module)
        .lexemes
        .iter()
        .map(|lexeme| (lexeme.mode.index(), lexeme.mode_change))
        .collect();
    assert!(
        modes
            == [(1, Some(ModeChange::Pop)), (1, None), (0, Some(ModeChange::Push(ModeId::new(1))))]
    );
}

#[test]
fn extern_tokens_have_rust_patterns() {
    let module = from_source(
        r#"mod m; extern Token<'_> { "+" = Token::Plus | Token::Add, DIGIT = Token::Char('0'..='9'),
        NAME: &str = Token::Name(name) => { name } NUM: i64 = Token::Num(n) => n } pub r { "+" DIGIT NAME NUM }"#,
    );
    let Lexicon::Extern(tokens) = &module.lexicon else { panic!("not extern") };
    assert_eq!(tight(&tokens.ty), "Token<'input>");
    assert_eq!(tight(&tokens.patterns[0].1), "Token::Plus|Token::Add");
    let types: Vec<_> =
        module.tokens.iter().skip(2).map(|token| type_text(token.ty.as_ref())).collect();
    assert_eq!(types, ["-", "-", "&'inputstr", "i64"]);
}

#[test]
fn equal_patterns_in_rules_are_one_token() {
    let module = from_source(
        r##"mod m; token WORD = r"[a-z]+"; left r"[+-]";
        pub a -> T { ":" r"[0-9]+" r#"[0-9]+"# r"[a-z]+" "[0-9]+" r#"["]"# r"[+-]" }"##,
    );
    let expected = ["WORD", r#"r"[+-]""#, r#"":""#, r#"r"[0-9]+""#, r#""[0-9]+""#, r##"r#"["]"#"##];
    assert_eq!(shown(&module), expected);
    assert!(productions(&module)[0].ends_with("=> ($1,$2,$3,$5,$6)"));
    assert_eq!(module.precedence().terminals.len(), 1);
}

#[test]
fn until_is_an_operator_unless_it_is_declared() {
    let token = r#"token T = until("a" | "b")* "c"; pub a { T }"#;
    assert_eq!(lexemes(&format!("mod m; {token}")), ["seq(star(until(or(a b))) c)"]);
    assert_eq!(lexemes(&format!("mod m; {token} until {{ T }}")), ["seq(star(until(or(a b))) c)"]);
    for declared in [r#"fragment until = "u";"#, r#"mode x { fragment until = "u"; }"#] {
        assert_eq!(lexemes(&format!("mod m; {token} {declared}")), ["seq(<u> star(or(a b)) c)"]);
    }
}

#[test]
fn the_header_and_each_token_say_what_is_contextual() {
    let contextual = |header: &str| {
        let module = from_source(&format!(
            r#"{header} mod m; skip " "; token A = "a"; #[contextual] token B = "b";
            #[everywhere] token C = "c"; pub r {{ A B C "d" }}"#
        ));
        Vec::from_iter(patterns(&module).lexemes.iter().map(|lexeme| lexeme.contextual))
    };
    assert_eq!(contextual(""), [false, false, true, false, false]);
    assert_eq!(contextual("#[contextual]"), [false, true, true, false, true]);
}

#[test]
fn the_layout_declares_tokens_that_count_as_literals() {
    let module = from_source(
        r#"mod m; layout NL IN OUT outside "(" ")", OPEN ")"; token OPEN = "[";
        pub layout -> T { NL IN layout OUT, "(" OPEN ")" }"#,
    );
    assert_eq!(productions(&module)[0], "layout → NL IN layout OUT => $2");
    let layout = patterns(&module).layout.as_ref().unwrap();
    let name = |terminal| module.tokens[terminal].spelling.as_str();
    let Indentation { indent, dedent } = layout.indentation.unwrap();
    assert_eq!([layout.newline, indent, dedent].map(name), ["NL", "IN", "OUT"]);
    let brackets = Vec::from_iter(layout.brackets.iter().map(|&(a, b)| [a, b].map(name).concat()));
    assert_eq!(brackets, [r#""("")""#, r#"OPEN")""#]);
    assert_eq!(patterns(&module).lexemes.len(), 3);
    let source = r#"mod m; fragment layout = "l"; token T = "t" layout "u"; pub r { T }"#;
    assert_eq!(lexemes(source), ["seq(t <l> u)"]);
}

#[test]
fn a_hook_with_no_pattern_is_no_lexeme() {
    let module = from_source(
        r#"mod m; #[scan(f)] #[fallback] token A;
        #[closed] mode inner { #[scan(g)] #[pop] token B: u8 => 1; } pub r { A B }"#,
    );
    let all = patterns(&module);
    let hooks = all.hook_tokens.iter().map(|it| (tight(&it.hook), it.fallback, it.mode.index()));
    assert_eq!(Vec::from_iter(hooks), [("f".to_owned(), true, 0), ("g".to_owned(), false, 1)]);
    assert!(all.lexemes.is_empty());
    assert_eq!(Vec::from_iter(all.closed_modes.iter().map(Id::index)), [1]);
}
