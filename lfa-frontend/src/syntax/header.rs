//! `[attributes] [visibility] mod NAME [<generics>] [(context)] [where …];`

use proc_macro2::{Delimiter, Span};
use syn::parse::Parse;

use super::attributes::{self, Attributes, Target};
use super::cursor::Cursor;
use super::{Grammar, Parsed, items, rust};
use crate::codes::NO_HEADER;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::Header;

/// Reads the header, into a grammar with no items.
pub fn parse(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Grammar {
    let mut grammar = unnamed();
    let start = cursor.span();
    while cursor.has_word(0, "use")
        && let Ok(item) = rust::use_item(cursor)
    {
        grammar.header.uses.push(item);
    }
    let unread = attributes::take(cursor, diagnostics);
    let visibility_length = match cursor.has_word(0, "pub") {
        true => 1 + usize::from(cursor.has_group(1, Delimiter::Parenthesis)),
        false => 0,
    };
    let has_header = cursor.has_word(visibility_length, "mod");
    if !has_header || !grammar.header.uses.is_empty() {
        let help = if has_header {
            "move the `use` items below the `mod` line"
        } else {
            "put a line such as `pub mod parser;` first"
        };
        let error =
            Diagnostic::error(NO_HEADER, start, "a grammar starts with the name of its module");
        diagnostics.push(error.with_help(help));
    }
    if has_header {
        apply(Attributes::read(unread, Target::Header, diagnostics), &mut grammar, diagnostics);
        if let Err(error) = signature(cursor, visibility_length, &mut grammar) {
            grammar.is_header_whole = false;
            diagnostics.push(error);
            items::skip_to_next(cursor);
        }
    } else if cursor.has_word(0, "grammar") && !cursor.has_marks(1, "->") {
        // LALRPOP's or rust-peg's header.
        cursor.skip_past(";");
    }
    settle_input_lifetime(&mut grammar.header);
    if let Some(error) = &mut grammar.header.error_type {
        rust::name_elided_lifetimes(error, &grammar.header.input_lifetime);
    }
    grammar
}

fn unnamed() -> Grammar {
    let header = Header {
        passed_attributes: Vec::new(),
        visibility: syn::Visibility::Inherited,
        name: syn::Ident::new("grammar", Span::call_site()),
        generics: syn::Generics::default(),
        input_lifetime: syn::Lifetime::new("'input", Span::call_site()),
        context: Vec::new(),
        uses: Vec::new(),
        engine: None,
        strict: false,
        engine_place: Span::call_site().into(),
        error_type: None,
        max_depth: None,
        bytes: false,
        recover: false,
        pure: false,
        tree: false,
        prefix: false,
        contextual: false,
        lexer_state: None,
        expected_conflicts: None,
        runtime: syn::parse_quote!(::lfa_runtime),
    };
    Grammar {
        header,
        is_named: false,
        is_header_whole: true,
        ignore_case: false,
        lookahead: false,
        extern_types: Vec::new(),
        modes: Vec::new(),
        layouts: Vec::new(),
        items: Vec::new(),
    }
}

fn apply(attributes: Attributes, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    if attributes.allows_unused {
        diagnostics.allow_warnings();
    }
    let header = &mut grammar.header;
    grammar.ignore_case = attributes.has("ignore_case");
    header.recover = attributes.has("recover");
    header.pure = attributes.pure;
    header.tree = attributes.has("tree");
    header.prefix = attributes.has("prefix");
    header.contextual = attributes.has("contextual");
    grammar.lookahead = attributes.has("lookahead");
    header.engine_place = attributes.place_of("engine").unwrap_or(header.engine_place);
    header.engine = attributes.engine;
    header.strict = attributes.strict;
    header.error_type = attributes.error_type.map(|ty| *ty);
    header.lexer_state = attributes.lexer_state.map(|ty| *ty);
    header.max_depth = attributes.max_depth;
    header.bytes = attributes.bytes;
    header.expected_conflicts = attributes.expected_conflicts;
    header.passed_attributes = [attributes.docs, attributes.passed].concat();
    if let Some(runtime) = attributes.runtime {
        header.runtime = runtime;
    }
}

fn signature(cursor: &mut Cursor, visibility_length: usize, grammar: &mut Grammar) -> Parsed<()> {
    let header = &mut grammar.header;
    if visibility_length > 0 {
        header.visibility = rust::piece(cursor, visibility_length, "a visibility", Parse::parse)?;
    }
    if !cursor.eat_word("mod") {
        return Err(cursor.unexpected("`mod`"));
    }
    header.name = rust::variable(cursor, "the module's name")?;
    grammar.is_named = true;
    if header.engine.is_none() {
        header.engine_place = Place::from(header.name.span());
    }
    if cursor.has_marks(0, "<") {
        header.generics = rust::piece(
            cursor,
            rust::expression_window(cursor),
            "a list of generics",
            Parse::parse,
        )?;
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        header.context = rust::parameters(&group)?;
    }
    if cursor.has_word(0, "where") {
        let clause =
            rust::piece(cursor, rust::expression_window(cursor), "a `where` clause", Parse::parse)?;
        header.generics.where_clause = Some(clause);
    }
    if cursor.eat(";") {
        return Ok(());
    }
    let error = cursor.missing(";", "the header");
    match cursor.eat_group(Delimiter::Brace) {
        Some(items) if cursor.is_at_end() => {
            *cursor = Cursor::inside(&items);
            Err(error
                .with_help("the tokens and rules follow the header, with no braces around them"))
        }
        _ => Err(error),
    }
}

fn settle_input_lifetime(header: &mut Header) {
    let first = header.generics.lifetimes().next().map(|first| first.lifetime.clone());
    match first {
        Some(first) => header.input_lifetime = first,
        None => {
            let input = syn::LifetimeParam::new(header.input_lifetime.clone());
            header.generics.params.insert(0, syn::GenericParam::Lifetime(input));
        }
    }
}
