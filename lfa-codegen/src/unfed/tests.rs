use lfa_analysis::lexer::Lexer;
use lfa_analysis::lexer::interpret::Interpreter;
use lfa_analysis::unfed::adjacency::Adjacency;
use lfa_analysis::unfed::productions;
use lfa_theory::IdSet;
use lfa_theory::grammar::{Earley, Grammar, Label, ProductionId, TerminalId, TerminalSet};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::diagnostic::Diagnostics;
use crate::ir::Module;
use crate::{lexer, lower, syntax};

fn analyse(source: &str, diagnostics: &mut Diagnostics) -> Option<(Module, Lexer)> {
    let module = lower::lower(&syntax::parse(source.parse().unwrap(), diagnostics), diagnostics)?;
    let lexer = lexer::analyse(&module, diagnostics)?;
    Some((module, lexer))
}

fn warnings(source: &str) -> Vec<String> {
    let mut diagnostics = Diagnostics::default();
    let is_built = analyse(source, &mut diagnostics).is_some();
    let shown = diagnostics.sorted();
    let shown = Vec::from_iter(shown.iter().map(|it| format!("[{}] {}", it.code, it.message)));
    assert!(is_built, "{shown:#?}");
    shown
}

#[track_caller]
fn assert_warns(source: &str, phrases: &[&str]) {
    let shown = warnings(source);
    assert!(shown.len() == 1 && phrases.iter().all(|it| shown[0].contains(it)), "{shown:#?}");
}

#[track_caller]
fn assert_silent(source: &str) {
    assert_eq!(warnings(source), [""; 0]);
}

const HEADER_LINE: &str = r#"
    token FIELD = r"[a-z]+"; token REST = r"[^\n]+";
    pub head { line+ } line { FIELD ":" REST "\n" }"#;

#[test]
fn a_longer_match_is_shown_at_the_rule_that_it_starves() {
    let phrases = ["[L911]", "`line`", r#"all of "x:" is cut as one `REST`"#, "#[contextual]"];
    assert_warns(&format!("mod g; {HEADER_LINE}"), &phrases);
    assert_silent(&format!("#[contextual] mod g; {HEADER_LINE}"));
    assert_silent(&format!(
        "mod g; {}",
        HEADER_LINE.replace("token REST", "#[contextual] token REST")
    ));
    assert_silent(&format!("mod g; {}", HEADER_LINE.replace("line {", "#[allow(unused)] line {")));
}

#[test]
fn a_token_in_the_wrong_mode_is_shown_with_its_declaration() {
    let modes = r#"mod g; #[push(inner)] token OPEN = "(";
        mode inner { token DIGIT = r"[0-9]"; #[pop] token CLOSE = ")"; MORE }"#;
    let missing = modes.replace("MORE", "") + r#"pub s { OPEN DIGIT "+" DIGIT CLOSE }"#;
    assert_warns(&missing, &["[L911]", "no token", r#"token SOME_NAME = "+";` in `mode inner`"#]);
    let list = modes.replace("MORE", "") + r#"pub s { OPEN DIGIT+ % "+" CLOSE }"#;
    assert_warns(&list, &["[L912]", "in `mode inner`"]);
    let stolen =
        modes.replace("MORE", r#"token PLUS = "+";"#) + r#"pub s { "+" OPEN DIGIT PLUS CLOSE }"#;
    assert_warns(&stolen, &["[L911]", r#"`"+"` first"#, "outside the `mode` blocks"]);
}

#[test]
fn text_that_takes_half_of_its_delimiter_is_pointed_to_until() {
    let source = r#"mod g; fragment ALL = r"(?s).*"; token TEXT = PATTERN;
        pub page { (TEXT | "<%")* }"#;
    let complement = source.replace("PATTERN", r#"!(ALL "<%" ALL) - """#);
    assert_warns(&complement, &["[L912]", r#"`TEXT` "x<", which leaves "%""#, r#"until("<%")"#]);
    assert_warns(&complement.replace("<%", "<<"), &["[L912]", r#"until("<<")"#]);
    assert_silent(
        &source.replace("PATTERN", r#"until("<%")"#).replace("fragment ALL", "fragment _ALL"),
    );
}

#[test]
fn a_missing_skip_is_named() {
    let rules = r#"token NAME = r"[a-z]+"; pub s { "go" NAME, "stop" }"#;
    assert_warns(&format!("mod g; {rules}"), &["[L912]", "this alternative", "declare `skip"]);
    assert_silent(&format!(r#"mod g; skip " "; {rules}"#));
    // Only a comment or a line break can part them, but that is some input.
    assert_silent(&format!(r#"mod g; skip r"/\*[^*]*\*/"; {rules}"#));
    assert_silent(
        r#"mod g; layout NEWLINE outside "(" ")"; token NAME = r"[a-z]+";
        pub s { "(" "go" NAME ")" NEWLINE }"#,
    );
}

#[test]
fn what_loses_no_input_or_is_up_to_a_hook_is_silent() {
    assert_silent(r#"mod g; token TEXT = r"[a-z]+"; pub s { TEXT+ } pub t { TEXT, t TEXT }"#);
    assert_silent(
        r#"mod g; token WORD = r"[a-z]+"; #[scan(f)] token RAW = "r"; pub s { RAW WORD }"#,
    );
    assert_silent(
        r#"mod g; token WORD = r"[a-z]+"; #[scan(f)] token GAP; pub s { WORD GAP WORD }"#,
    );
    assert_silent(
        r#"mod g; token W = r"[a-z]+"; pub s { pair<W>, "!" pair<"."> } pair<T> { T, T W "," }"#,
    );
}

#[test]
fn a_keyword_that_runs_into_a_name() {
    let source = r#"#[contextual] mod g; skip " "; token NAME = r"[a-z]+"; pub s { "use" NAME }"#;
    assert_warns(source, &["[L913]", r#""usex" is cut as"#, "put `#[everywhere]` on `NAME`"]);
    assert_silent(&source.replace("token NAME", "#[everywhere] token NAME"));
    assert_silent(&source.replace(r#"skip " ";"#, ""));
    // A name can be taken wherever the keyword can, or the keyword is no start of one.
    assert_silent(&source.replace("NAME }", "NAME, NAME }"));
    assert_silent(&source.replace("use", "USE"));
    assert_silent(&source.replace("[a-z]+", "[a-z][a-z ]*"));
}

const ALPHABET: &[u8] = b"ab= ";
const PATTERNS: [&str; 14] = [
    r#""a""#,
    r#""=""#,
    r#""==""#,
    r#""ab""#,
    r#""b=""#,
    r#"r"[ab]+""#,
    r#"r"a+""#,
    r#"r"[ab=]+""#,
    r#"r"[ab= ]+""#,
    r#"r"=[ab]*""#,
    r#"r"(ab)+=?""#,
    r#"r"b.?""#,
    r#"until("=")"#,
    r#"until("ab")"#,
];

fn random_grammar(random: &mut TestRng) -> String {
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let has_modes = below(3) == 0;
    let mut declarations = [String::new(), String::new()];
    for name in ["A", "B", "C", "S"] {
        let mode = usize::from(has_modes && below(2) == 0);
        if has_modes {
            declarations[mode] += ["", "#[push(other)]", "#[pop]", "#[push(main)]"][below(4)];
        }
        declarations[mode] += &match name {
            "S" => format!("skip {};", [r#"" ""#, r#"r" +=?""#, r#""   ""#, r#""bb""#][below(4)]),
            _ => {
                let contextual = if below(4) == 0 { "#[contextual]" } else { "" };
                format!("{contextual} token {name} = {};", PATTERNS[below(PATTERNS.len())])
            }
        };
    }
    let [main, other] = declarations;
    let mut source = format!("mod g; {main}");
    if has_modes {
        source += &format!("mode other {{ {other} }}");
    }
    for head in ["pub s", "t"] {
        source += &format!("{head} {{");
        for _ in 0..1 + below(3) {
            for _ in 0..1 + below(3) {
                source += ["A", "B", "C", "A", "B", "C", "t", "s", "(A B)?", "C*"][below(10)];
                source += " ";
            }
            source += ",";
        }
        source += "}";
    }
    source
}

/// The productions in the trees of all short texts, each scanned as Earley's parser directs. It
/// checks each pair of tokens on the way.
fn reached(
    grammar: &Grammar,
    lexer: &Lexer,
    check: &dyn Fn(TerminalId, TerminalId),
) -> IdSet<ProductionId> {
    let mut expected = std::collections::HashMap::<Vec<TerminalId>, TerminalSet>::new();
    let mut reached = IdSet::new();
    let mut texts = vec![Vec::new()];
    while let Some(text) = texts.pop() {
        if text.len() < 5 {
            texts.extend(ALPHABET.iter().map(|&byte| [&text[..], &[byte]].concat()));
        }
        let mut interpreter = Interpreter::new(lexer, &text);
        let mut word = Vec::new();
        loop {
            let takeable = expected.entry(word.clone()).or_insert_with(|| {
                let chart = Earley::parse(grammar, grammar.starts()[0], &word, 1 << 20).unwrap();
                for tree in chart.trees().unwrap() {
                    for label in tree.root().postorder() {
                        if let Label::Branch(production) = label {
                            reached.insert(production);
                        }
                    }
                }
                chart.expected()
            });
            match interpreter.next(takeable).map(|lexed| lexed.terminal) {
                Some(None) => {}
                Some(Some(terminal)) if takeable.contains(terminal) => {
                    check(word.last().copied().unwrap_or(TerminalId::END), terminal);
                    word.push(terminal);
                }
                _ => break,
            }
        }
    }
    reached
}

#[test]
fn what_some_text_reaches_is_never_called_unfed() {
    let mut random = TestRng::from_seed(RngAlgorithm::XorShift, b"never fed, seed1");
    let mut with_findings = 0;
    let mut with_both = 0;
    while with_findings < 60 {
        let source = random_grammar(&mut random);
        let Some((module, lexer)) = analyse(&source, &mut Diagnostics::default()) else { continue };
        let grammar = module.grammar();
        let adjacency = Adjacency::new(&lexer, module.tokens.len());
        let findings = productions::find(&grammar, &adjacency);
        if findings.unfed.is_empty() {
            continue;
        }
        let check = |before, after| assert!(adjacency.next[before].contains(after), "{source}");
        let reached = reached(&grammar, &lexer, &check);
        assert!(reached.is_subset(&findings.fed), "{source}");
        for unfed in &findings.unfed {
            assert!(!findings.fed.contains(unfed.production), "{source}");
            assert!(!adjacency.next[unfed.gap.before].contains(unfed.gap.after), "{source}");
        }
        with_findings += 1;
        with_both += usize::from(!reached.is_empty());
    }
    assert!(with_both >= 20, "only {with_both} of the grammars accept a text");
}
