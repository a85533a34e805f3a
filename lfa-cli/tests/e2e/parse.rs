//! `lfa parse` on a `grammar!` agrees with the parser that the macro generates from it.

use serde_json::{Value, json};

use crate::shell::Shell;

include!("fixtures/features.rs");

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("g.rs", include_str!("fixtures/features.rs"));
    shell
}

/// Every text of up to `length` pieces.
fn texts(pieces: &[&str], length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut shorter = 0;
    for _ in 0..length {
        let end = texts.len();
        for index in std::mem::replace(&mut shorter, end)..end {
            let longer: Vec<_> =
                pieces.iter().map(|piece| format!("{}{piece}", texts[index])).collect();
            texts.extend(longer);
        }
    }
    texts
}

/// Checks each text's errors, with and without `--recover`, against those of the generated entries.
#[track_caller]
fn assert_agrees(
    module: &str,
    texts: &[String],
    plain: fn(&str) -> Option<lfa_runtime::Error>,
    recover: fn(&str) -> Vec<lfa_runtime::Error>,
) {
    let shell = shell();
    let mut accepted = 0;
    for recovers in [false, true] {
        let mut command = shell.lfa();
        command
            .args(["parse", &format!("g.rs:{module}"), "--json"])
            .args(recovers.then_some("--recover"));
        let output =
            command.args(texts.iter().map(|text| format!("--text={text}"))).output().unwrap();
        let json: Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
        for (text, input) in texts.iter().zip(json["inputs"].as_array().unwrap()) {
            let errors = if recovers { recover(text) } else { Vec::from_iter(plain(text)) };
            let expected = errors.iter().map(|error| {
                let repair =
                    error.repair().map(|repair| format!(" ({repair})")).unwrap_or_default();
                let before = &text[..error.span().start];
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                json!([
                    format!("{}{repair}", error.message()),
                    before.matches('\n').count() + 1,
                    column
                ])
            });
            let found = input["errors"].as_array().unwrap().iter();
            let found =
                found.map(|error| json!([error["message"], error["line"], error["column"]]));
            assert_eq!(found.collect::<Value>(), expected.collect::<Value>(), "{text:?}");
            accepted += usize::from(errors.is_empty());
        }
    }
    assert!(accepted >= 10 && accepted < texts.len(), "{accepted} of {}", texts.len());
}

#[test]
fn layout_closed_modes_and_soft_keywords() {
    let mut all = texts(&["if a:", "\n", "  ", "b", "(", ")", "{"], 3);
    all.extend(texts(&["if\n", "if a:\n  b\n", " c\n", "{x}", "(\n)", "\u{feff}"], 3));
    assert_agrees(
        "blocks",
        &all,
        |text| blocks::file(text).err(),
        |text| blocks::recover::file(text).1,
    );
}

#[test]
fn contextual_tokens_and_until() {
    let all = texts(&["k", "=", ";", "<!", "!>", "é"], 4);
    assert_agrees("pairs", &all, |text| pairs::all(text).err(), |text| pairs::recover::all(text).1);
}

#[test]
fn look_ahead_flags_exclusions_and_inlining() {
    let all = texts(&["x", "(x", ",x", ")", "=>", "{}", "?x"], 3);
    let all: Vec<_> = all.iter().flat_map(|text| [text.clone(), format!("(x){text}")]).collect();
    assert_agrees(
        "arrows",
        &all,
        |text| arrows::top(text).err(),
        |text| arrows::recover::top(text).1,
    );
}

#[test]
fn every_command_takes_the_features_or_says_why_not() {
    let shell = shell();
    for module in ["blocks", "pairs", "arrows"] {
        for command in ["check", "sets", "items", "table", "words", "report", "expand"] {
            shell.yes(&format!("lfa {command} g.rs:{module}"));
        }
        shell.yes(&format!(
            "lfa convert g.rs:{module} --to grammar | lfa equal - g.rs:{module} --length 4"
        ));
    }
    assert!(shell.yes("lfa parse g.rs:pairs --text k=k= --trace").contains("VALUE"));
    assert!(
        shell
            .yes("lfa parse g.rs:blocks --text 'if a:\n b' --tree --engine earley")
            .contains("  INDENT\n")
    );
    shell.refuses("lfa parse g.rs:pairs --text k=k --engine earley", &["contextual", "--tokens"]);
    shell.refuses("lfa parse g.rs:arrows --text x --trace", &["reads ahead"]);

    let check = shell.json("lfa check g.rs:arrows");
    assert_eq!([&check["classes"]["ll1"], &check["classes"]["lr1"]], [false, false]);
    assert!(check["lookaheads"].as_array().is_some_and(|all| !all.is_empty()), "{check}");
    let rows = check["lookaheads"].as_array().unwrap();
    let key = |row: &Value| format!("{} {}", row["rule"], row["tokens"]);
    assert_eq!(rows.iter().map(key).collect::<std::collections::BTreeSet<_>>().len(), rows.len());
    let report = shell.yes("lfa report g.rs:arrows");
    assert_eq!(report.matches("\">expr</a></h3>").count(), 1);
    let sets = shell.json("lfa sets g.rs:arrows");
    assert!(sets["first"]["expr"].is_array() && sets["first"]["expr#2"].is_array(), "{sets}");

    shell.write("hook.rs", r#"grammar! { mod m; #[scan(f)] token END; pub s { "a" END? } }"#);
    assert!(shell.run("lfa parse hook.rs --text a").stderr.contains("END never comes"));
}

#[test]
fn guards_are_named_and_count_as_either_answer() {
    let shell = Shell::new();
    shell.write(
        "g.rs",
        r#"grammar! { mod m(known: &Set); skip " "; token NAME = r"[a-z]+";
           pub all { (statement ";")*.collect::<Vec<_>>() }
           statement { kind "*" NAME, kind NAME, value "*" value, value "+" value, tied }
           tied { kind "?" NAME NAME NAME, value "?" value value value }
           kind { n:NAME if known.contains(n) } value { n:NAME if !known.contains(n) } }"#,
    );
    let outcome = shell.run("lfa parse g.rs --text 'a * b; a + b; a b;' --tree");
    assert!(outcome.status == 0 && outcome.stderr.contains("guards are Rust"), "{outcome:?}");
    assert_eq!(["kind", "value"].map(|it| outcome.stdout.matches(it).count()), [2, 2]);
    let recovered = shell.json("lfa parse g.rs --text 'a * b; a + ; a * b' --recover");
    assert_eq!(recovered["inputs"][0]["errors"].as_array().unwrap().len(), 2);
    shell.yes("lfa parse g.rs --text 'a ? b c d;'");
    shell.refuses("lfa parse g.rs --text 'a ? b c d;' --tree", &["only guards tell"]);
    shell.refuses("lfa parse g.rs --text 'a b;' --trace", &["no guards to ask"]);

    let check = shell.yes("lfa check g.rs");
    assert!(check.contains("settled by guards") && !check.contains("ahead"), "{check}");
    let report = shell.yes("lfa report g.rs");
    assert!(report.contains("</b> with guards") && report.contains(" if !known.contains(n)"));
    for command in ["sets", "items", "table", "words", "expand", "generate"] {
        shell.yes(&format!("lfa {command} g.rs"));
    }
}

#[test]
fn only_a_tree_or_a_repair_is_bounded_by_the_length() {
    let shell = Shell::new();
    shell.write("long", "1+".repeat(60_000) + "1");
    shell.yes("lfa parse calc.rs long --limit 1000");
    shell.refuses("lfa parse calc.rs long --limit 1000 --tree", &["--limit"]);
    shell.write("long", "1+".repeat(60_000));
    shell.refuses("lfa parse calc.rs long --limit 1000 --recover", &["--limit"]);
    let printed = shell.answer("lfa parse calc.rs long --limit 1000");
    assert!(printed.contains("long:1:120001") && printed.len() < 1000, "{printed}");
    shell.write("stray", b"1+\xE9");
    assert!(shell.answer("lfa parse calc.rs stray").contains("not UTF-8"));
}

/// Each file is a few windows long. Only the first of each pair is a sentence.
#[test]
fn a_long_file_gets_the_verdict_of_a_short_one() {
    let shell = shell();
    let name = "x".repeat(997);
    let lines = format!("if a:\n  {name} {{é{name}}}\n  (\n{name})\n\nb\n").repeat(750);
    let pair = format!("<!é{name}!é!>;").repeat(2200);
    let huge = "é".repeat(1_100_000);
    for (module, good, bad) in [
        ("blocks", format!("\u{feff}{lines}"), format!("{lines}if a:\n  b\n c\n")),
        ("pairs", format!("{pair}k=v"), pair.clone()),
        // One token reaches past the window, where the text seems to end.
        ("pairs", format!("k={huge}"), format!("k={huge};")),
    ] {
        shell.write("good", good);
        shell.write("bad", bad);
        let printed = shell.answer(&format!("lfa parse g.rs:{module} good bad"));
        assert!(
            printed.contains("good: accepted") && printed.contains("bad: rejected"),
            "{printed}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_is_accepted_is_not_held_in_memory() {
    let shell = Shell::new();
    shell.write("long", format!("1{}+", " ".repeat(999)).repeat(40_000) + "1");
    // Linux counts the command's stack of 256 MiB as data. The file doesn't fit in the rest.
    let script =
        format!("ulimit -d {} && exec \"$0\" parse calc.rs \"$1\" < long", (256 + 24) << 10);
    let accepts = |file| {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_lfa"), file]).current_dir(shell.path(""));
        command.output().unwrap().status.success()
    };
    assert!(accepts("long") && !accepts("-"));
}
