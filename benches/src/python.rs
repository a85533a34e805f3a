//! The Python example beside Ruff's parser and tree-sitter.

use harness::measure::Entrant;
use harness::{Options, Report, Result, ensure, inputs, sections};
use python_syntax::python;

pub fn trees(options: &Options) -> Result<Report> {
    let peers = crate::big_peers()?;
    let mut files = inputs::python()?;
    files.retain(|file| (peers.ruff)(file).is_some() && (peers.tree_sitter_python)(file).is_some());
    for file in &files {
        let (value, errors) = python::recover::file(file);
        let agrees = value.is_some() && value == python::file(file).ok() && errors.is_empty();
        ensure!(agrees && python::tree::file(file).1.is_empty(), "wrong on a valid file");
    }
    let entrants = vec![
        Entrant::each("ll1", &files, python::file),
        Entrant::each("recover", &files, python::recover::file),
        Entrant::each("tree", &files, python::tree::file),
        Entrant::each("Ruff", &files, peers.ruff),
        Entrant::each("tree-sitter", &files, peers.tree_sitter_python),
    ];
    Ok(sections::trees(options, &files, entrants, &["Ruff", "tree-sitter", "ll1"]))
}
