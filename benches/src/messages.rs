//! The errors that the examples' `recover` entries give for real files with a token deleted.

#[path = "../../examples/c/grammar.rs"]
mod grammar;
#[path = "../../examples/c/scope.rs"]
mod scope;

use std::ops::Range;

use harness::sections::{self, Language};
use harness::{Options, Report, Result, inputs};
use javascript_syntax::javascript;
use lfa_runtime::{Error, SourceText, Tree};
use python_syntax::python;

use self::grammar::c;
use self::scope::Scope;
use crate::lua::extras as lua;

pub fn messages(options: &Options) -> Result<Report> {
    let languages = [
        Language {
            name: "Python",
            files: inputs::python,
            is_valid: |text| python::file(text).is_ok(),
            tokens: |text| tokens(&python::tree::file(text).0, python::tree::Kind::Skipped),
            recover: |text| headlines(&python::recover::file(text).1),
            peer: big_peers::PEERS.map(|peers| ("Ruff", peers.ruff_errors)),
        },
        Language {
            name: "Lua",
            files: inputs::lua,
            is_valid: |text| lua::chunk(text.as_bytes()).is_ok(),
            tokens: |text| tokens(&lua::tree::chunk(text.as_bytes()).0, lua::tree::Kind::Skipped),
            recover: |text| headlines(&lua::recover::chunk(text.as_bytes()).1),
            peer: None,
        },
        Language {
            name: "C",
            files: inputs::c,
            is_valid: |text| c::translation_unit(text, &mut Scope::default()).is_ok(),
            tokens: |text| {
                let tree = c::tree::translation_unit(text, &mut Scope::default()).0;
                let own_code = text.find(inputs::END_OF_HEADERS).unwrap_or(0);
                let mut spans = tokens(&tree, c::tree::Kind::Skipped);
                spans.retain(|span| span.start > own_code);
                spans
            },
            recover: |text| headlines(&c::recover::translation_unit(text, &mut Scope::default()).1),
            peer: None,
        },
        Language {
            name: "JavaScript",
            files: inputs::javascript_files,
            is_valid: |text| javascript::script(text).is_ok(),
            tokens: |text| {
                tokens(&javascript::tree::script(text).0, javascript::tree::Kind::Skipped)
            },
            recover: |text| headlines(&javascript::recover::script(text).1),
            peer: None,
        },
    ];
    sections::messages(options, &languages)
}

/// The spans of the tokens that can be seen: no comments, and no line ends.
fn tokens<K: Copy + PartialEq, S: SourceText + ?Sized>(
    tree: &Tree<'_, K, S>,
    skipped: K,
) -> Vec<Range<usize>> {
    let tokens = tree.walk().filter(|node| node.is_token() && node.kind() != skipped);
    tokens.filter(|it| !it.text().as_ref().trim_ascii().is_empty()).map(|it| it.span()).collect()
}

fn headlines(errors: &[Error]) -> Vec<String> {
    errors.iter().map(|error| error.message().to_string()).collect()
}
