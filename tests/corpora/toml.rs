//! The TOML example against Python's `tomllib`, on the manifests and lock files in Cargo's cache.
//!
//! `tomllib` reads TOML 1.0. Where its verdict isn't ours, the `toml` crate, which reads 1.1, must be
//! on our side.

#[path = "../../examples/toml/datetime.rs"]
mod datetime;
#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/scalars.rs"]
mod scalars;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;

use document::{Table, Value};

const PIECES: [&str; 36] = [
    "[",
    "]",
    "[[",
    "]]",
    "{",
    "}",
    ",",
    ".",
    "=",
    "\n",
    "\r\n",
    "\r",
    " ",
    "#",
    "\"",
    "'",
    "\"\"\"",
    "'''",
    "\\",
    "\\u00e9",
    "\\\n",
    "_",
    "0",
    "-1.5e3",
    "0x1F",
    "inf",
    "true",
    "a",
    "\x7f",
    "\nname = 1\n",
    "\n[package]\n",
    "\n[[package]]\n",
    "\npackage.a.b = 1\n",
    "\nd = 2024-02-29T01:02:03.5-07:00\n",
    "\nd = [1900-02-28, 23:59:59]\n",
    "\nt = { a.b = 1_000, a.c = '' }\n",
];

/// A value as `toml.py` spells it.
fn show(value: &Value) -> String {
    match value {
        Value::String(text) => show_text(text),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) if number.is_nan() => "nan".to_owned(),
        Value::Float(number) => format!("f{:016x}", number.to_bits()),
        Value::Boolean(truth) => truth.to_string(),
        Value::Datetime(moment) => {
            let date = moment.date.map(|it| format!("d{}-{}-{}", it.year, it.month, it.day));
            let time = (moment.time).map(|it| {
                format!("t{}:{}:{}.{}", it.hour, it.minute, it.second, it.nanosecond / 1000)
            });
            [date, time, moment.offset.map(|it| format!("z{it}"))].into_iter().flatten().collect()
        }
        Value::Array(items) => format!("[{}]", join(items.iter().map(|it| show(&it.value)))),
        Value::Tables(items) => format!("[{}]", join(items.iter().map(|it| show_table(&it.value)))),
        Value::Table(table) => show_table(table),
    }
}

fn show_table(table: &Table) -> String {
    let members = table.members.iter();
    format!("{{{}}}", join(members.map(|(key, (_, it))| show_text(key) + "=" + &show(&it.value))))
}

fn show_text(text: &str) -> String {
    let bytes = text.replace("\r\n", "\n").into_bytes();
    format!("s{}", String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))))
}

fn join(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(",")
}

fn cached_files() -> Vec<PathBuf> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.unwrap_or_else(|| env::home_dir().unwrap().join(".cargo"));
    let entries = walkdir::WalkDir::new(home.join("registry/src")).max_depth(3).sort_by_file_name();
    let mut paths = Vec::from_iter(entries.into_iter().map(|entry| entry.unwrap().into_path()));
    let names = ["Cargo.toml", "Cargo.toml.orig", "Cargo.lock"];
    paths.retain(|path| names.iter().any(|name| path.ends_with(name)));
    assert!(paths.len() >= 100, "only {} files in Cargo's cache", paths.len());
    paths
}

/// How many of the files are valid, how many invalid, and how many differ between the versions.
fn compare(paths: &[PathBuf], name: &str) -> [usize; 3] {
    let list = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&list, String::from_iter(paths.iter().map(|it| format!("{}\n", it.display()))))
        .unwrap();
    let mut python = Command::new("python3");
    let script = include_str!("toml.py");
    let output = python.args(["-c", script]).stdin(fs::File::open(list).unwrap()).output().unwrap();
    let verdicts = String::from_utf8(output.stdout).unwrap();
    assert_eq!(
        verdicts.lines().count(),
        paths.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let mut counts = [0; 3];
    for (path, theirs) in paths.iter().zip(verdicts.lines()) {
        let text = fs::read_to_string(path).unwrap();
        let ours = grammar::parse(&text).map_or("invalid".to_owned(), |it| show_table(&it));
        if (ours == "invalid") == (theirs == "invalid") {
            assert!(ours == theirs, "the values of {} differ", path.display());
            counts[usize::from(ours == "invalid")] += 1;
        } else {
            assert_eq!(
                text.parse::<::toml::Table>().is_err(),
                ours == "invalid",
                "{}",
                path.display()
            );
            counts[2] += 1;
        }
    }
    println!("{name}: {counts:?} valid, invalid and different between versions");
    counts
}

#[test]
#[ignore = "needs Python 3.11"]
fn cached_manifests_have_the_values_that_tomllib_gives() {
    let [valid, invalid, _] = compare(&cached_files(), "toml-files");
    assert!(valid >= 100 && invalid == 0);
}

#[test]
#[ignore = "needs Python 3.11"]
fn mutants_get_the_verdicts_that_tomllib_gives() {
    let mut texts = Vec::from_iter(cached_files().iter().map(|it| fs::read_to_string(it).unwrap()));
    texts.retain(|text| text.len() < 3000);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("toml");
    fs::create_dir_all(&folder).unwrap();
    let mut random = Rng::with_seed(1);
    let mut paths = Vec::new();
    for number in 0..4000 {
        let mut characters = Vec::from_iter(texts[random.usize(..texts.len())].chars());
        for _ in 0..random.usize(1..=2) {
            let start = random.usize(..characters.len());
            let end = characters.len().min(start + random.usize(..3));
            let piece = if random.bool() { PIECES[random.usize(..PIECES.len())] } else { "" };
            characters.splice(start..end, piece.chars());
        }
        paths.push(folder.join(format!("{number}.toml")));
        fs::write(&paths[number], String::from_iter(characters)).unwrap();
    }
    let [valid, invalid, different] = compare(&paths, "toml-mutants");
    assert!(valid >= 1000 && invalid >= 1000 && different < 100);
}
