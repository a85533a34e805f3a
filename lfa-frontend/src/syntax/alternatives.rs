//! The body of a rule: its alternatives and their actions.

use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{self, Attributes, Target};
use super::cursor::Cursor;
use super::elements::{Declared, ElementReader};
use super::items::Reader;
use super::{Alternative, Item, Parsed, RuleResult, habits, rust};
use crate::diagnostic::{Diagnostics, Place};
use crate::ir::Body;

pub fn read_bodies(Reader { grammar, diagnostics, bodies, .. }: Reader) {
    let declared = Declared::new(&grammar.items);
    for (index, body) in bodies {
        let Item::Rule(rule) = &mut grammar.items[index] else { continue };
        let reader = ElementReader { declared: &declared, generics: &rule.generics };
        let mut cursor = Cursor::inside(&body);
        while !cursor.is_at_end() {
            let start = cursor.position();
            match alternative(&mut cursor, &reader, &rule.result, diagnostics) {
                Ok(alternative) => rule.alternatives.push(alternative),
                Err(error) => {
                    diagnostics.push(error);
                    skip_alternative(&mut cursor);
                    cursor.advance(usize::from(cursor.position() == start));
                }
            }
        }
    }
}

fn alternative(
    cursor: &mut Cursor,
    reader: &ElementReader,
    result: &RuleResult,
    diagnostics: &mut Diagnostics,
) -> Parsed<Alternative> {
    let unread = attributes::take(cursor, diagnostics);
    let attributes = Attributes::read(unread, Target::Alternative, diagnostics);
    cursor.eat("|");
    let mut sequences = vec![reader.sequence(cursor)?];
    while cursor.eat("|") {
        sequences.push(reader.sequence(cursor)?);
    }
    let mut guard = None;
    if reader.has_guard(cursor) {
        cursor.advance(1);
        guard = Some(rust::expression(cursor)?);
    }
    let action = cursor.eat("=>").then(|| action(cursor, result, diagnostics));
    if action.is_none() && !cursor.is_at_end() && !cursor.eat(",") {
        return Err(habits::in_rule(cursor, "an element, `=>` or `,`"));
    }
    Ok(Alternative { attributes, sequences, guard, action })
}

/// Reads an action, and the comma after it.
fn action(
    cursor: &mut Cursor,
    result: &RuleResult,
    diagnostics: &mut Diagnostics,
) -> (Body, Place) {
    let start = cursor.position();
    let Some(body) = diagnostics.report(body(cursor, result)) else {
        skip_action(cursor);
        let action =
            (Body::Expression(rust::unparsed(cursor.since(start))), cursor.place_since(start));
        cursor.eat(",");
        return action;
    };
    let place = cursor.place_since(start);
    let needs_comma = matches!(&body, Body::Expression(body) if !rust::is_block_like(body));
    if !cursor.eat(",") && needs_comma && !cursor.is_at_end() {
        diagnostics.push(habits::after_action(cursor, &body));
        let is_inside_next = body.last_bar().is_some()
            || matches!(cursor.peek(0), Some(TokenTree::Punct(punct)) if punct.as_char() != '#');
        if is_inside_next {
            skip_alternative(cursor);
        }
    }
    (body, place)
}

fn body(cursor: &mut Cursor, result: &RuleResult) -> Parsed<Body> {
    habits::before_action(cursor)?;
    Ok(match result {
        RuleResult::Record(_) => Body::Equations(equations(cursor)?),
        // Whether it should be an expression or equations isn't known.
        RuleResult::Unknown if cursor.eat_group(Delimiter::Brace).is_some() => {
            Body::Equations(Vec::new())
        }
        _ => Body::Expression(rust::arm_body(cursor)?),
    })
}

/// `{ field: expression, field, … }`.
fn equations(cursor: &mut Cursor) -> Parsed<Vec<(syn::Ident, syn::Expr)>> {
    let Some(TokenTree::Group(block)) =
        cursor.peek(0).filter(|_| cursor.has_group(0, Delimiter::Brace))
    else {
        let help = "this rule's result is a record, so write `=> { field: value, … }`";
        return Err(cursor.unexpected("`{`").with_help(help));
    };
    let equations = Cursor::inside(block).list(|cursor| {
        let name = rust::variable(cursor, "a field's name")?;
        if cursor.is_at_end() || cursor.has_marks(0, ",") {
            let shorthand = syn::parse_quote!(#name);
            return Ok((name, shorthand));
        }
        cursor.expect(":")?;
        Ok((name, rust::expression(cursor)?))
    })?;
    cursor.advance(1);
    Ok(equations)
}

/// Moves past the rest of an alternative whose elements have a mistake.
fn skip_alternative(cursor: &mut Cursor) {
    let ends =
        |cursor: &Cursor, at| [",", ";", "=>"].iter().any(|marks| cursor.has_marks(at, marks));
    cursor.advance(cursor.distance_to(ends));
    if !cursor.eat("=>") {
        return cursor.advance(1);
    }
    if !rust::arm_body(cursor).is_ok_and(|body| rust::is_block_like(&body)) {
        skip_action(cursor);
    }
    cursor.eat(",");
}

fn skip_action(cursor: &mut Cursor) {
    if cursor.eat_group(Delimiter::Brace).is_none() || cursor.has_marks(0, ".") {
        cursor.advance(cursor.distance_to(|cursor, at| cursor.has_marks(at, ",")));
    }
}
