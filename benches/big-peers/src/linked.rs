//! The calls of Ruff, oxc and tree-sitter.

use std::any::Any;
use std::cell::RefCell;
use std::hint::black_box;

use oxc_span::SourceType;
use ruff_python_ast::PySourceType;
use ruff_python_parser::{parse_module, parse_unchecked_source};
use tree_sitter::{Language, Parser};

use crate::Peers;

pub const PEERS: Peers = Peers {
    ruff: |text| Some(Box::new(parse_module(text).ok()?)),
    ruff_errors,
    tree_sitter_python: |text| PYTHON.with_borrow_mut(|parser| tree_sitter(parser, text)),
    oxc,
    tree_sitter_javascript: |text| JAVASCRIPT.with_borrow_mut(|parser| tree_sitter(parser, text)),
};

thread_local! {
    static PYTHON: RefCell<Parser> = parser_of(&tree_sitter_python::LANGUAGE.into());
    static JAVASCRIPT: RefCell<Parser> = parser_of(&tree_sitter_javascript::LANGUAGE.into());
}

fn parser_of(language: &Language) -> RefCell<Parser> {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the versions match");
    RefCell::new(parser)
}

fn tree_sitter(parser: &mut Parser, text: &str) -> Option<Box<dyn Any>> {
    Some(Box::new(parser.parse(text, None).filter(|tree| !tree.root_node().has_error())?))
}

fn oxc(text: &str) -> Option<Box<dyn Any>> {
    let arena = oxc_allocator::Allocator::default();
    let parsed = oxc_parser::Parser::new(&arena, text, SourceType::unambiguous()).parse();
    let is_valid = black_box(parsed).diagnostics.is_empty();
    is_valid.then(|| Box::new(arena) as _)
}

fn ruff_errors(text: &str) -> Vec<String> {
    let parsed = parse_unchecked_source(text, PySourceType::Python);
    parsed.errors().iter().map(|error| error.error.to_string()).collect()
}
