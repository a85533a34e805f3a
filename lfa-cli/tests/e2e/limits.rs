//! Each limit refuses with its reason, and its flag raises it.

use crate::shell::Shell;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn a_file_has_a_most_size() {
    let shell = Shell::new();
    std::fs::File::create(shell.path("big.cfg")).unwrap().set_len((64 << 20) + 1).unwrap();
    shell.refuses("lfa check big.cfg", &["big.cfg has more than 64 MiB"]);
    shell.refuses("lfa parse expr.cfg big.cfg", &["64 MiB"]);
}

#[test]
fn lr_states_stop() {
    let shell = Shell::new();
    shell.refuses("lfa table expr.cfg --limit 8", &["more than 8", "states", "--limit"]);
    shell.yes("lfa table expr.cfg --limit 9");
    let classes = &shell.json("lfa check anbn.cfg --limit 3")["classes"];
    assert!(classes["ll1"] == true && classes["lalr"].is_null(), "{classes}");
}

#[test]
fn every_construction_that_can_blow_up_stops() {
    let shell = Shell::new();
    let exponential = "'re:(a|b)*a(a|b){30}'";
    shell.write(
        "nullable.cfg",
        lines(40, |n| format!("a{n} -> x{n} | ε")).replacen(
            "a0",
            &format!("s -> {}\na0", lines(40, |n| format!("a{n} ")).replace('\n', "")),
            1,
        ),
    );
    let doubling = |last| lines(60, |n| format!("a{n} -> a{0} a{0}", n + 1)) + "a60 -> " + last;
    shell.write("doubling.cfg", doubling("x"));
    shell.write("hollow.cfg", doubling("ε"));
    let cycle = lines(40, |n| format!("a{n} -> a{0} x | a{0} y | z", (n + 1) % 40));
    shell.write("cycle.cfg", cycle);
    let clique = lines(900, |n| format!("q{} s{n} -> q{}", n / 30, n % 30));
    shell.write("clique.fa", format!("start: q0\nfinal: q1\n{clique}"));
    for command in [
        format!("convert {exponential} --to dfa"),
        format!("convert {exponential} --to min-dfa --steps"),
        format!("combine complement {exponential}"),
        format!("equal {exponential} re:a"),
        "convert clique.fa --to regex".to_owned(),
        "transform nullable.cfg remove-epsilon".to_owned(),
        "transform cycle.cfg remove-left-recursion".to_owned(),
        "words doubling.cfg".to_owned(),
        "words doubling.cfg --random".to_owned(),
        "words expr.cfg --count 1000000000000".to_owned(),
        "equal dangling.cfg dangling.cfg --length 1000".to_owned(),
        "parse hollow.cfg --text '' --tree".to_owned(),
        "parse hollow.cfg --text '' --tree --engine earley".to_owned(),
        "parse doubling.cfg --text x --recover".to_owned(),
        format!("parse dangling.cfg --text {}a{}", "ic".repeat(400), "ea".repeat(200)),
    ] {
        shell.refuses(&format!("lfa {command} --limit 20000"), &["more than 20000", "--limit"]);
    }
}

#[test]
fn the_default_limit_is_the_documented_one() {
    let shell = Shell::new();
    shell.refuses("lfa combine power re:a 99999999999", &["more than 10000000 steps", "--limit"]);
    shell.write("wide.cfg", lines(7100, |n| format!("a{n} -> x{n} a{}", n + 1)));
    shell.refuses("lfa sets wide.cfg", &["more than 100000000 table cells", "--limit"]);
}

#[test]
fn item_sets_stop_and_can_be_asked_for_in_part() {
    let shell = Shell::new();
    shell.refuses("lfa items calc.y --limit 100", &["more than 100 symbols", "--kernels"]);
    shell.yes("lfa items calc.y --limit 100 --kernels --state 0,1");
}

#[test]
fn a_drawing_has_a_most_size() {
    let shell = Shell::new();
    let line = "lfa convert 're:a{200}' --to min-dfa";
    shell.refuses(&format!("{line} --format svg"), &["401", "limit is 400", "--max-drawing"]);
    shell.yes(&format!("{line} --format dot"));
    shell.refuses("lfa items anbn.cfg --format svg --max-drawing 9", &["limit is 9"]);
    shell.yes("lfa items anbn.cfg --format svg --max-drawing 10");
    assert!(shell.yes("lfa report anbn.cfg --max-drawing 9").contains("too large to draw"));
}

#[test]
fn conflicts_past_the_most_are_only_counted() {
    let shell = Shell::new();
    shell.write("g.cfg", lines(22, |n| format!("s -> k{n} a{n}\na{n} -> a{n} a{n} | x")));
    let printed = shell.answer("lfa check g.cfg --engine lalr");
    assert_eq!(printed.matches("error[L201]").count(), 20);
    assert!(printed.contains("--explain 22") && printed.contains("22 shift/reduce"), "{printed}");
}

#[test]
fn jflap_files_have_bounds() {
    let shell = Shell::new();
    shell.write("deep.jff", "<structure>".repeat(100_000));
    shell.refuses("lfa check deep.jff", &["deep.jff:1:", "more than 100 deep"]);
    shell.write(
        "range.jff",
        "<structure><type>fa</type><state id='0'><initial/></state>\n\
         <transition><from>0</from><to>0</to><read>[a-語]</read></transition></structure>",
    );
    shell.refuses("lfa check range.jff", &["range.jff:2:1", "more than 1024 symbols"]);
}

/// Each took minutes when it was quadratic.
#[test]
fn long_files_are_read_in_linear_time() {
    let shell = Shell::new();
    let titles = "note: not a rule\n".repeat(20_000);
    shell.write("titles.cfg", titles + "s -> " + &"a | ".repeat(20_000));
    assert_eq!(shell.yes("lfa words titles.cfg"), "ε\na\n");
    shell.write("unknown", "z".repeat(200_000));
    assert!(shell.answer("lfa parse wcw.pda unknown").contains("unknown:1:1"));
    shell.write("nullable.cfg", format!("s -> {}\nx -> a | ε", "x ".repeat(50_000)));
    assert_eq!(shell.json("lfa sets nullable.cfg")["follow"]["x"][0], "a");
}

#[test]
fn deep_nesting_needs_no_stack() {
    let shell = Shell::new();
    let nested =
        |open: &str, inside, close: &str| open.repeat(20_000) + inside + &close.repeat(20_000);
    shell.write("deep.txt", nested("(", "1", ")"));
    assert!(shell.yes("lfa parse calc.rs deep.txt --tree").contains("[20001] NUM"));
    shell.write("deep.y", format!("%%\ns: 'a' {};", nested("{", "", "}")));
    assert_eq!(shell.yes("lfa words deep.y"), "a\n");
    shell.write("deep.re", format!("re:{}", nested("(", "a", ")")));
    assert_eq!(shell.yes("lfa words deep.re"), "a\n");
    shell.write("deep.rs", format!("grammar! {{ mod m; pub s {{ {} }} }}", nested("(", "s", ")")));
    shell.refuses("lfa check deep.rs", &["L006"]);
}
