//! The Python example against `ast.parse` of the `python3.11` on the path. Run it with
//! `cargo test --test cpython -- --ignored`. `LFA_PYTHON_MUTANTS=N` tries N mutants.

mod outline;

use std::env;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use lfa_runtime::ErrorKind;
use python_syntax::python;

/// Counts the verdicts, so that a test can show that it met both.
#[derive(Debug, Default)]
struct Verdicts {
    valid: usize,
    invalid: usize,
}

/// Runs `oracle.py`, and compares the verdict and the whole tree for each text that it gives.
/// `also` is given each text that the plain entry has parsed or refused.
fn compare(arguments: &[&str], input: &str, mut also: impl FnMut(&str)) -> Verdicts {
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

/// `recover` gives the plain entry's value or its error, `tree` keeps every byte, and the edits of
/// the errors leave no syntax error. Returns those of `recover`.
fn entries_agree(text: &str) -> Vec<python::Error> {
    let (value, errors) = python::recover::file(text);
    match python::file(text) {
        Ok(block) => assert!(value == Some(block) && errors.is_empty(), "{text}"),
        // A repair may change the text on which an action failed.
        Err(error) if matches!(error.kind(), ErrorKind::Action(_)) => assert!(!errors.is_empty()),
        Err(error) => {
            assert!(errors[0].to_string().starts_with(&error.to_string()), "{text}\n{error}");
        }
    }
    let tree = python::tree::file(text).0;
    let leaves: String =
        tree.walk().filter(|node| node.is_token()).map(|leaf| leaf.text()).collect();
    assert_eq!(leaves, text);
    let mut edited = text.to_owned();
    for (range, new) in errors.iter().flat_map(|error| error.edits()).rev() {
        edited.replace_range(range.clone(), new);
    }
    assert!(python::tree::file(&edited).1.is_empty(), "{text:?} became {edited:?}");
    errors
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

#[test]
#[ignore = "needs python3.11"]
fn a_deleted_token_gives_one_short_error() {
    let mut with_one_error = 0;
    let mut lengths = Vec::new();
    let verdicts = compare(&["deletions", "1000"], "", |text| {
        let errors = entries_agree(text);
        with_one_error += usize::from(errors.len() == 1);
        lengths.extend(errors.first().map(|error| error.message().to_string().chars().count()));
    });
    lengths.sort_unstable();
    let (broken, median) = (verdicts.invalid, lengths[lengths.len() / 2]);
    println!("{with_one_error} of {broken} broken texts give one error; median message: {median}");
    assert!(broken >= 700 && with_one_error * 100 >= broken * 90 && median <= 60);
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
    let verdicts = compare(&["texts"], &texts, |text| _ = entries_agree(text));
    assert!(verdicts.valid > 80 && verdicts.invalid > 80, "{verdicts:?}");
}
