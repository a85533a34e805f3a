//! Build errors as users see them, and the pages that explain them.
//!
//! `TRYBUILD=overwrite cargo test --test ui` records the messages anew.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

#[test]
fn messages_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn each_code_has_a_case() {
    let recorded = files(Path::new("tests/ui"), "stderr");
    for code in codes() {
        let is_named = |path: &&PathBuf| stem(path).starts_with(&format!("{code}_"));
        let shows_it =
            recorded.iter().filter(is_named).any(|path| read(path).contains(&format!("[{code}]")));
        assert!(shows_it, "no tests/ui/{code}_*.stderr shows [{code}]");
    }
}

#[test]
fn each_code_has_a_page_that_is_listed() {
    let pages: BTreeSet<_> =
        files(Path::new("docs/errors"), "md").iter().map(|path| stem(path)).collect();
    assert_eq!(pages, codes(), "the pages in docs/errors, and the codes in the sources");
    let index = read("docs/errors.md");
    for code in pages {
        assert!(
            index.contains(&format!("(errors/{code}.md)")),
            "docs/errors.md has no link to {code}"
        );
    }
}

/// A `compile_fail` doctest passes on any error, so this checks that it is the page's own.
#[test]
fn each_page_shows_its_error_and_a_repair() {
    for code in codes() {
        let page = read(format!("docs/errors/{code}.md"));
        let examples =
            |fence| page.split(fence).skip(1).map(|rest| rest.split("```").next().unwrap());
        let failing: Vec<_> = examples("```rust,compile_fail\n").map(expand_grammars).collect();
        assert!(
            !failing.is_empty() && examples("```rust\n").count() > 0,
            "{code} lacks an example"
        );
        assert!(
            failing.iter().all(|output| output.contains(&format!("[{code}]"))),
            "{code} shows another error"
        );
    }
}

#[test]
fn the_readme_shows_the_real_message() {
    let readme = read("README.md");
    let block = |fence| readme.split(fence).nth(1).unwrap().split("```").next().unwrap();
    let lines = block("```rust\n").lines().filter(|line| !line.trim().starts_with("left "));
    let output = expand_grammars(&Vec::from_iter(lines).join("\n")).replace("\\\"", "\"");
    for line in block("```text\n").lines().map(str::trim).filter(|&line| line != "…") {
        assert!(output.contains(line.trim_start_matches("error: ")), "no {line} in {output}");
    }
}

/// The manual's links to its own pages and to examples.
#[test]
fn links_lead_to_files() {
    for page in files(Path::new("docs"), "md").into_iter().chain(["README.md".into()]) {
        let text = read(&page);
        let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        for rest in prose.flat_map(|part| part.split("](").skip(1)) {
            let target = rest.split([')', '#']).next().unwrap();
            let exists = target.contains("://") || page.parent().unwrap().join(target).exists();
            assert!(exists, "{} links to {target}", page.display());
        }
    }
}

/// The expansion of each `grammar!` call at the top level of `source`.
fn expand_grammars(source: &str) -> String {
    let trees: Vec<_> = source.parse::<TokenStream>().unwrap().into_iter().collect();
    let expansions = trees.windows(3).filter_map(|call| match call {
        [TokenTree::Ident(name), _, TokenTree::Group(body)] if name == "grammar" => {
            Some(lfa_codegen::expand(body.stream()).to_string())
        }
        _ => None,
    });
    expansions.collect()
}

/// Each `Code(n)` in the list of codes, as `Lnnn`.
fn codes() -> BTreeSet<String> {
    let mut codes = BTreeSet::new();
    for rest in read(Path::new("lfa-theory/src/common/codes.rs")).split("= Code(").skip(1) {
        let number: u16 = rest.split(')').next().unwrap().parse().unwrap();
        assert!(codes.insert(format!("L{number:03}")), "Code({number}) is declared twice");
    }
    assert!(codes.contains("L001"));
    codes
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let nested =
        paths.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    nested.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

fn read(path: impl AsRef<Path>) -> String {
    let text = fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()));
    text.replace("\r\n", "\n")
}
