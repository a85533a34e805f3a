//! The JavaScript example on files that other people wrote:
//! `cargo test --test javascript-corpora -- --ignored`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use javascript_syntax::{is_module, javascript};

/// The files of the suite that get the wrong verdict. The first has `{ a, ...b }`, which came after
/// ES2017. The others have a wrong pattern inside a regular expression, which is an early error.
const MISSED: [&str; 3] = ["569a2c1bad3beeb2.js", "66e383bfd18e66ab.js", "78c215fabdf13bae.js"];

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn files(folder: &str) -> Vec<PathBuf> {
    let folder = in_repository(folder);
    let entries =
        fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// The file's first error, which all three entries must agree on.
fn first_error(path: &Path) -> Option<String> {
    let text = fs::read_to_string(path).unwrap();
    let (plain, recovered, (tree, tree_errors)) = match is_module(path) {
        true => (
            javascript::module(&text),
            javascript::recover::module(&text),
            javascript::tree::module(&text),
        ),
        false => (
            javascript::script(&text),
            javascript::recover::script(&text),
            javascript::tree::script(&text),
        ),
    };
    assert!(tree.root().text() == text, "{}", path.display());
    let error = plain.err();
    for errors in [recovered.1, tree_errors] {
        let spans = [errors.first(), error.as_ref()].map(|error| error.map(|error| error.span()));
        assert_eq!(spans[0], spans[1], "{}", path.display());
    }
    error.map(|error| error.to_string())
}

#[test]
#[ignore = "needs ../shared/data/javascript-suite"]
fn the_suite_is_judged_rightly() {
    let mut missed = Vec::new();
    for (folder, is_valid, count) in [("pass", true, 983), ("fail", false, 352)] {
        let files = files(&format!("../shared/data/javascript-suite/{folder}"));
        assert_eq!(files.len(), count);
        for path in files {
            if first_error(&path).is_none() != is_valid {
                missed.push(path.file_name().unwrap().to_string_lossy().into_owned());
            }
        }
    }
    assert_eq!(missed, MISSED);
}

#[test]
#[ignore = "needs npm"]
fn large_libraries_are_accepted() {
    assert!(Command::new(in_repository(".ci/javascript-libraries")).status().unwrap().success());
    let files = files("target/javascript-libraries");
    assert_eq!(files.len(), 10);
    for path in files {
        assert_eq!(first_error(&path), None, "{}", path.display());
    }
}
