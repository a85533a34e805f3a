//! The Python example against `ast.parse` of the `python3.11` on the path. Run it with
//! `cargo test --test cpython -- --ignored`. `LFA_PYTHON_MUTANTS=N` tries N mutants.

mod outline;

use std::env;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use python_syntax::python;

/// Counts the verdicts, so that a test can show that it met both.
#[derive(Debug, Default)]
struct Verdicts {
    valid: usize,
    invalid: usize,
}

/// Runs `oracle.py`, and compares the verdict and the whole tree for each text that it gives.
/// `also` is given each text that the plain entry has parsed or refused.
fn compare(arguments: &[&str], input: &str, also: fn(&str)) -> Verdicts {
    let mut oracle = Command::new("python3.11")
        .args(["-I", "-c", include_str!("oracle.py")])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3.11 is installed");
    oracle.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut records = BufReader::new(oracle.stdout.take().unwrap());
    let mut verdicts = Verdicts::default();
    let mut differences = Vec::new();
    while let Some(name) = record(&mut records) {
        let text = record(&mut records).unwrap();
        let theirs = record(&mut records).unwrap();
        match python::file(&text) {
            Ok(block) => {
                verdicts.valid += 1;
                if let Some(lines) = difference(&outline::outline(&block), &theirs) {
                    differences.push(format!("{name}: {lines}"));
                }
            }
            Err(_) if theirs == "invalid" => verdicts.invalid += 1,
            Err(error) => differences.push(format!("{name}: only CPython takes it: {error}")),
        }
        also(&text);
    }
    assert!(oracle.wait().unwrap().success());
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    println!("{arguments:?}: {verdicts:?}");
    verdicts
}

fn record(records: &mut impl BufRead) -> Option<String> {
    let mut length = String::new();
    records.read_line(&mut length).unwrap();
    let mut bytes = vec![0; length.trim().parse().ok()?];
    records.read_exact(&mut bytes).unwrap();
    Some(String::from_utf8(bytes).unwrap())
}

fn difference(ours: &str, theirs: &str) -> Option<String> {
    if ours == theirs {
        return None;
    }
    let same = ours.lines().zip(theirs.lines()).take_while(|(ours, theirs)| ours == theirs).count();
    let excerpt = |outline: &str| outline.lines().skip(same).take(3).collect::<Vec<_>>().join(", ");
    Some(format!("ours has {:.200}, and CPython's {:.200}", excerpt(ours), excerpt(theirs)))
}

/// `recover` gives the plain entry's value or its error, and `tree` keeps every byte.
fn entries_agree(text: &str) {
    let (value, errors) = python::recover::file(text);
    match python::file(text) {
        Ok(block) => assert!(value == Some(block) && errors.is_empty(), "{text}"),
        Err(error) => assert!(!errors.is_empty(), "{text}\n{error}"),
    }
    let tree = python::tree::file(text).0;
    let leaves: String =
        tree.walk().filter(|node| node.is_token()).map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, text);
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_the_standard_library() {
    let verdicts = compare(&["library"], "", |_| {});
    assert!(verdicts.valid > 500, "{verdicts:?}");
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_mutants() {
    let count = env::var("LFA_PYTHON_MUTANTS").unwrap_or("2000".into());
    let verdicts = compare(&["mutants", &count], "", |_| {});
    assert!(verdicts.valid > 200 && verdicts.invalid > 1000, "{verdicts:?}");
}

/// Real files seldom go near the edges of the language. In `corners.txt` each line is a text, with
/// `⏎` for a line feed, `␍` for a carriage return, `⇥` for a tab, `␌` for a form feed and `␀` for NUL.
#[test]
#[ignore = "needs python3.11"]
fn agrees_on_the_corners_of_the_reference() {
    let mut texts = include_str!("corners.txt").replace('\n', "\n----\n");
    for (sign, character) in [('⏎', "\n"), ('␍', "\r"), ('⇥', "\t"), ('␌', "\x0C"), ('␀', "\0")]
    {
        texts = texts.replace(sign, character);
    }
    let verdicts = compare(&["texts"], &texts, entries_agree);
    assert!(verdicts.valid > 80 && verdicts.invalid > 80, "{verdicts:?}");
}
