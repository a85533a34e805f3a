//! What follows the name of each of the macro's own attributes.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::Parse;

use super::{Attributes, BAD_ATTRIBUTE};
use crate::diagnostic::{Diagnostic, Place};
use crate::ir::{Engine, ExpectedConflicts};
use crate::suggest;
use crate::syntax::cursor::Cursor;
use crate::syntax::{Parsed, patterns, rust};

impl Attributes {
    pub(super) fn set(&mut self, name: &str, cursor: &mut Cursor, place: Place) -> Parsed<()> {
        match name {
            "recover" if cursor.is_at_end() => {}
            "tree" | "prefix" | "ignore_case" | "pop" | "fallback" | "contextual"
            | "everywhere" | "closed" | "lookahead" | "prefer" | "inline" => {}
            "name" => {
                cursor.expect("=")?;
                let text = rust::piece(
                    cursor,
                    cursor.rest().len(),
                    "a string",
                    <syn::LitStr as Parse>::parse,
                )?;
                self.name = Some(text.value());
            }
            _ => {
                let group = cursor.eat_group(Delimiter::Parenthesis);
                let mut inside = Cursor::inside(&group.ok_or_else(|| cursor.unexpected("`(`"))?);
                self.set_from_arguments(name, &mut inside, place)?;
                inside.eat(",");
                inside.expect_end("`)`")?;
            }
        }
        cursor.expect_end("`]`")
    }

    fn set_from_arguments(&mut self, name: &str, cursor: &mut Cursor, place: Place) -> Parsed<()> {
        match name {
            "engine" => self.set_engine(cursor)?,
            "recover" => self.pure = one_of(cursor, "option", &["pure"])? == 0,
            "error" => self.error_type = Some(Box::new(rust::ty(cursor)?)),
            "lexer_state" => self.lexer_state = Some(Box::new(rust::ty(cursor)?)),
            "max_depth" => self.max_depth = Some(number(cursor, 1)?),
            "input" => self.bytes = one_of(cursor, "kind of input", &["str", "bytes"])? == 1,
            "expect_conflicts" => {
                self.expected_conflicts = Some(expected_conflicts(cursor, place)?)
            }
            "runtime" => {
                let window = cursor.rest().len();
                self.runtime =
                    Some(rust::piece(cursor, window, "a path", syn::Path::parse_mod_style)?);
            }
            "push" => self.push = Some(cursor.expect_name("a mode's name")?),
            "scan" => self.scan = Some(Box::new(rust::expression(cursor)?)),
            "prec" => self.prec = Some(patterns::terminal(cursor)?),
            _ => {
                self.greedy.push(patterns::terminal(cursor)?);
                while !(cursor.is_at_end() || cursor.eat(",") && cursor.is_at_end()) {
                    self.greedy.push(patterns::terminal(cursor)?);
                }
            }
        }
        Ok(())
    }

    fn set_engine(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let engine = Engine::ALL[one_of(cursor, "engine", &Engine::ALL.map(Engine::name))?];
        self.engine = Some(engine);
        if cursor.eat(",") && !cursor.is_at_end() {
            one_of(cursor, "option", &["strict"])?;
            if !engine.is_top_down() {
                let message =
                    format!("`strict` is for `ll1` and `ll1_table`, not `{}`", engine.name());
                return Err(Diagnostic::error(BAD_ATTRIBUTE, cursor.previous_span(), message)
                    .with_help("remove it: the LR engines never rewrite a grammar"));
            }
            self.strict = true;
        }
        Ok(())
    }
}

fn expected_conflicts(cursor: &mut Cursor, place: Place) -> Parsed<ExpectedConflicts> {
    let mut counts = [None; 2];
    cursor.list(|cursor| {
        let kind = one_of(cursor, "kind of conflict", &["shift_reduce", "reduce_reduce"])?;
        if counts[kind].is_some() {
            return Err(Diagnostic::error(
                BAD_ATTRIBUTE,
                cursor.previous_span(),
                "this count is given twice",
            ));
        }
        cursor.expect("=")?;
        counts[kind] = Some(number(cursor, 0)?);
        Ok(())
    })?;
    let [shift_reduce, reduce_reduce] = counts.map(Option::unwrap_or_default);
    Ok(ExpectedConflicts { shift_reduce, reduce_reduce, place })
}

fn number(cursor: &mut Cursor, least: u32) -> Parsed<usize> {
    let literal = match cursor.peek(0) {
        Some(TokenTree::Literal(literal)) => Some(syn::Lit::new(literal.clone())),
        _ => None,
    };
    if let Some(syn::Lit::Int(integer)) = literal
        && let Some(number) = integer.base10_parse::<u32>().ok().filter(|&number| number >= least)
    {
        cursor.advance(1);
        return Ok(number as usize);
    }
    Err(cursor.unexpected(&format!("a number from {least} to {}", u32::MAX)))
}

/// Reads one of `words`, and gives its index.
fn one_of(cursor: &mut Cursor, what: &str, words: &[&str]) -> Parsed<usize> {
    let choices = format!("`{}`", words.join("`, `"));
    let name = cursor.expect_name(&format!("one of {choices}"))?;
    words.iter().position(|word| *word == name.text).ok_or_else(|| {
        let help = suggest::did_you_mean(&name.text, words.iter().copied());
        Diagnostic::error(BAD_ATTRIBUTE, name.span, format!("unknown {what} `{}`", name.text))
            .with_help(help.unwrap_or_else(|| format!("the choices are {choices}")))
    })
}
