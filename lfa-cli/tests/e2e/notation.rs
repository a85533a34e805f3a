//! Notation as it is typeset, typed or pasted, and the constructions of a course.

use serde_json::json;

use crate::shell::Shell;

/// Checks that `text` has the language of `clean`, and that nothing is said about it.
#[track_caller]
fn assert_means(name: &str, text: &str, clean: &str) {
    let shell = Shell::new();
    shell.write(name, text);
    shell.write("clean", clean);
    let outcome = shell.run(&format!("lfa equal {name} clean --length 6"));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""), "{text}\n{}", outcome.stdout);
}

#[track_caller]
fn assert_warns(name: &str, text: &str, phrase: &str) {
    let shell = Shell::new();
    shell.write(name, text);
    let outcome = shell.run(&format!("lfa words {name}"));
    assert_eq!(outcome.status, 0, "{text}\n{}", outcome.stderr);
    assert!(
        outcome.stderr.starts_with("warning") && outcome.stderr.contains(phrase),
        "{text}\n{}",
        outcome.stderr
    );
}

#[test]
fn typeset_grammars_mean_the_plain_one() {
    for text in [
        "P -> u P * | R\nR -> v R | \\varepsilon",
        "P \\to uP* \\mid R\nR \\rightarrow vR \\mid \\epsilon",
        "$$P \\to \\mathsf{u}\\ P\\; \\ast$$\n$$\\mid R$$\n\n$$R \\to {\\rm v} \\ R \\mid \\lambda.$$",
        "$$\\begin{aligned}\n1. & P \\rightarrow uP* \\\\\n2. & P \\to R \\\\ 3. & R \\to vR|\\varepsilon\n\
         \\end{aligned}\n\\quad (7)$$",
        "1. $P \\rightarrow u P * \\mid R$\n2. $R \\rightarrow v R \\mid \\varepsilon,$ (12)",
        "```text\nP → uP∗ | P_1\nP_1 → vP_1 | ε\n```",
        "P_{0} → uP_{0}* | P_a\nP_a → vP_a | ε",
        "P → uP∗ | P ′\nP ′ → vP ′ | λ",
        "P₀ → uP₀* | P₁\nP₁ → vP₁ | ε",
    ] {
        assert_means("g.cfg", text, "P -> u P * | R\nR -> v R | ε");
    }
    assert_means("g.cfg", "D → 3\n...\n⋮\nD → 6", "re:[3-6]");
    assert_means(
        "g.cfg",
        "e -> \\lambda x | '\\\\mid' | \\to",
        "re:{\\\\lambda}x|{\\\\mid}|{\\\\to}",
    );
    assert_means("g.cfg", "S_1 -> SEMI S | x\nS -> y", "re:{SEMI}y|x");
}

#[test]
fn only_a_formulas_closing_punctuation_is_dropped() {
    for text in [
        "$$\\begin{array}{l} P \\to uR \\\\ R \\to v, \\end{array} \\quad (3)$$",
        "$$\\begin{aligned}\nP &\\to uR \\\\\nR &\\to v.\n\\end{aligned}$$",
        "$$P \\to uR\\,$$\n$$R \\to v\\,$$",
    ] {
        assert_means("g.cfg", text, "re:uv");
    }
}

#[test]
fn a_named_expression_and_a_map_with_arrows_are_read() {
    for text in ["r = u∗v", "$$e = u^*v$$", "$e_2=e_1v=u^*v$"] {
        assert_means("pasted", text, "re:u*v");
    }
    let map = "q0 = P\nF = {R}\nδ = { (P,u) → {P}, (P,v) → {R},\n (R,u) → ∅ }";
    assert_means("pasted", map, "re:u*v");
}

#[test]
fn a_guess_is_told() {
    assert_warns("g.cfg", "S → D; S | ε\nD → let V = V\nV → a | … | z", "`let` is read as 3");
    assert_warns("g.cfg", "first(S → uS) = {u}", "its bracket is open");
    assert_warns("g.cfg", "S → S Y | Y\nY → p | pqr", "`pqr` is read as one symbol");
    assert_warns("g.cfg", "E → E+id | id | (E)\nE → num", "read as 2 symbols");
    assert_warns("g.cfg", "S → pSq | r.", "the last `.`");
    assert_warns("g.cfg", "S → pT,\nT → q", "ends this line");
    assert_warns("g.cfg", "S → p1 | … | pn", "dots are read as a terminal");
    assert_warns("g.cfg", "S → 0 | 2 | … | 8", "skip some");
    assert_warns("g.cfg", "E → λ x . E | x", "`λ` is read as the empty word");
    assert_warns("g.cfg", "S → x ∗ x * x", "different terminals");
    assert_warns("g.cfg", "S → uV\nuV → v", "the name of one rule");
    assert_warns("m.fa", "start: p\nfinal: p\np 0,7 → p\np 70 → p", "`70` is read as one symbol");
    assert_warns("m.fa", "start: p\nfinal: q\np u*v → q", "as a regular expression");
    assert_warns("e.txt", "re:(u + v)*", "choice is `|`");
    assert_warns("e.txt", "re:e = u*", "the name and the `=`");
    assert_means("g.cfg", "F -> ( F ) | id", "F -> '(' F ')' | 'id'");

    let shell = Shell::new();
    shell.write("g.cfg", "S -> id");
    assert!(shell.run("lfa equal g.cfg re:id").stderr.contains("`id` is one symbol in g.cfg"));
}

#[test]
fn damaged_latex_is_refused_with_its_cause() {
    let shell = Shell::new();
    for (text, cause) in [
        ("$$S \rightarrow a$$\n$$S \\to b$$", "`\\rightarrow` with its beginning lost"),
        ("$$S \to a$$\n$$T \\to b$$", "no arrow"),
        ("S \\to \\frac{a}{b}", "isn't known here"),
    ] {
        shell.write("g.cfg", text);
        shell.refuses("lfa words g.cfg", &[cause]);
    }
}

#[test]
fn typeset_expressions_and_alphabets() {
    assert_means("e", "re:$$e = (1|2|\\cdots|5)^* \\cdot (u|\\varepsilon)$$", "re:[1-5]*u?");
    let shell = Shell::new();
    for alphabet in ["p-t", "'{p, q, r, s, t}'", "p-r,s,t"] {
        assert_eq!(shell.yes(&format!("lfa words 're:[^pq]' --alphabet {alphabet}")), "r\ns\nt\n");
    }
}

#[test]
fn a_text_may_be_typeset_and_end_in_the_marker() {
    let shell = Shell::new();
    shell.write("g.cfg", "E → n ∗ E | n − E | λ");
    for text in ["n*n-", "n∗n−", "n*$", "λ", "$", "$n \\ast \\$$"] {
        shell.yes(&format!("lfa parse g.cfg --text '{text}'"));
    }
    assert_eq!(shell.run("lfa parse g.cfg --text 'n$*'").status, 1);
    assert_eq!(shell.run("lfa parse re:n --text 'n$'").status, 1);
}

#[test]
fn an_augmented_grammar_keeps_its_numbers_and_is_not_augmented_again() {
    let shell = Shell::new();
    shell.write("g.cfg", "L' → L\nL → L ; w\nL → w");
    let table = shell.json("lfa table g.cfg --engine slr");
    let after_list = table["goto"][0]["L"].as_u64().unwrap() as usize;
    assert_eq!((&table["states"], &table["action"][after_list]["$"]), (&json!(5), &json!(["acc"])));
    assert!(table["action"].to_string().contains("r3"));
    shell.write("g.cfg", "S → L\nL → L ; w | w");
    assert!(shell.run("lfa items g.cfg").stderr.contains("write `S → L $`"));
}

#[test]
fn targets_may_be_sets_and_labels_expressions() {
    assert_means("m.fa", "start: p\nfinal: {q, r}\np u → {p, q}\nq v → {r}\nr u → ∅", "re:u+v?");
    assert_means("m.fa", "start: {p}\nfinal: {p,q}\n{p} u → {p,q}", "re:u");
    assert_means("m.fa", "start: p\nfinal: q\np (u | v)* w → q\nq u|ε → p", "re:[uv]*w(u?[uv]*w)*");
    assert_means("m.fa", "alphabet: u v\nstart: p\nfinal: q\np uv → q\nq v* → q", "re:uv+");
}

#[test]
fn automata_are_printed_as_tuples_and_tables_that_read_back() {
    let shell = Shell::new();
    for format in ["tuple", "table", "markdown"] {
        shell.yes(&format!(
            "lfa convert ends11.fa --to dfa --format {format} | lfa equal - ends11.fa"
        ));
    }
    for format in ["tuple", "table"] {
        shell.yes(&format!("lfa convert wcw.pda --to pda --format {format} | lfa equal - wcw.pda"));
    }
    shell.refuses("lfa convert ends11.fa --to grammar --format tuple", &["only an automaton"]);
}

#[test]
fn first_of_any_string() {
    let shell = Shell::new();
    shell.write("g.cfg", "S → UV\nU → u | ε\nV → v | ε");
    let strings =
        &shell.json("lfa sets g.cfg --first UV --first 'V u S' --first ε --epsilon")["strings"];
    let sets = [&strings[0]["first"], &strings[1]["first"], &strings[2]["first"]];
    assert_eq!(sets, [&json!(["u", "v", "ε"]), &json!(["u", "v"]), &json!(["ε"])]);
    assert_eq!(shell.json("lfa sets g.cfg --epsilon")["first"]["U"], json!(["u", "ε"]));
    shell.refuses("lfa sets g.cfg --first UW", &["no such symbol"]);
}

#[test]
fn prefixes_suffixes_and_subwords() {
    let shell = Shell::new();
    shell.yes("lfa combine prefixes re:uvw | lfa equal - 're:|u|uv|uvw'");
    shell.yes("lfa combine suffixes re:uvw | lfa equal - 're:|w|vw|uvw'");
    shell.yes("lfa combine subwords anbn.cfg | lfa equal - 're:a*b*' --length 6");
}

#[test]
fn any_grammar_has_a_type() {
    let shell = Shell::new();
    for (text, kind) in [
        ("S → uS | v", 3),
        ("S → uSv | ε", 2),
        ("S → u S V W | u v W\nW V → V W\nv V → v v", 1),
        ("S → uSVW | uVW\nWV → VW\nuV → uv", 1),
        ("S → u V\nu V → v", 0),
    ] {
        shell.write("g.cfg", text);
        assert_eq!(shell.json("lfa check g.cfg")["type"], kind, "{text}");
    }
    shell.refuses("lfa words g.cfg", &["`lfa check` gives the type"]);
    shell.write("g.cfg", "S → u\nthe map from S → T");
    shell.refuses("lfa check g.cfg", &["one symbol before its arrow"]);
}
