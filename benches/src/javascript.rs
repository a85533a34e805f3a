//! The JavaScript example beside tree-sitter and oxc's parser.

use harness::measure::Entrant;
use harness::{Options, Report, Result, ensure, inputs, sections};
use javascript_syntax::javascript;

pub fn trees(options: &Options) -> Result<Report> {
    let peers = crate::big_peers()?;
    let files = inputs::javascript_libraries()?;
    for file in &files {
        let is_taken =
            javascript::script(file).is_ok() && javascript::tree::script(file).1.is_empty();
        ensure!(is_taken, "wrong on a valid file");
        ensure!((peers.oxc)(file).is_some(), "oxc refuses a file");
        ensure!((peers.tree_sitter_javascript)(file).is_some(), "tree-sitter refuses a file");
    }
    let entrants = vec![
        Entrant::each("tree", &files, javascript::tree::script),
        Entrant::each("no tree", &files, javascript::script),
        Entrant::each("tree-sitter", &files, peers.tree_sitter_javascript),
        Entrant::each("oxc", &files, peers.oxc),
    ];
    Ok(sections::trees(options, &files, entrants, &["tree-sitter", "oxc"]))
}
