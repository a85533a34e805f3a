//! What holds of the generated tokens themselves.

use proc_macro2::{TokenStream, TokenTree};

/// The body of each `grammar!` call in the examples that names no engine.
fn example_grammars() -> Vec<TokenStream> {
    let paths =
        walkdir::WalkDir::new("examples").into_iter().map(|entry| entry.unwrap().into_path());
    let mut grammars = Vec::new();
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")) {
        let source: TokenStream = std::fs::read_to_string(path).unwrap().parse().unwrap();
        for call in Vec::from_iter(source).windows(3) {
            if let [TokenTree::Ident(name), _, TokenTree::Group(body)] = call
                && name == "grammar"
                && !has_word(body.stream(), "engine")
            {
                grammars.push(body.stream());
            }
        }
    }
    grammars
}

fn has_word(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == word,
        TokenTree::Group(group) => has_word(group.stream(), word),
        _ => false,
    })
}

#[test]
fn expansions_are_reproducible_and_have_no_unsafe() {
    let grammars = example_grammars();
    assert!(grammars.len() >= 6);
    for grammar in grammars {
        for header in ["", "#[engine(lr1)]"] {
            let mut input: TokenStream = header.parse().unwrap();
            input.extend(grammar.clone());
            // Each hash map has its own seed, so an order that depends on one shows.
            let [first, second] = [input.clone(), input].map(lfa_codegen::expand);
            assert!(first.to_string() == second.to_string(), "{header} {grammar}");
            assert!(has_word(first.clone(), "__TABLES") && !has_word(first, "unsafe"));
        }
    }
}
