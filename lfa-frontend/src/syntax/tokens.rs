//! `token`, `skip`, `fragment` and `extern` items.

use lfa_theory::light::AddAll;
use proc_macro2::Delimiter;

use super::attributes::{self, Target, Unread};
use super::cursor::Cursor;
use super::items::Reader;
use super::{Item, Parsed, Terminal, Token, TokenKind, UNEXPECTED, habits, patterns, rust};
use crate::diagnostic::Diagnostic;

impl Reader<'_> {
    /// Reads an item from its keyword on.
    pub fn token(
        &mut self,
        cursor: &mut Cursor,
        unread: Vec<Unread>,
        target: Target,
    ) -> Parsed<()> {
        let start = cursor.position();
        cursor.advance(1);
        let name = match target {
            Target::Skip if is_named(cursor) => {
                let error = Diagnostic::error(UNEXPECTED, cursor.span(), "a `skip` has no name");
                cursor.advance(2);
                return Err(error.with_help("write `skip PATTERN;`"));
            }
            Target::Skip => None,
            _ => Some(cursor.expect_name("a name").map_err(|error| {
                error.with_help(
                    "write `token NAME = PATTERN;`. A literal in a rule needs no declaration",
                )
            })?),
        };
        let terminal = name.clone().map(Terminal::Name);
        match self.definition(cursor, start, unread, target, terminal) {
            Ok(token) => self.grammar.items.push(Item::Token(Box::new(token))),
            Err(error) => {
                self.grammar.items.add_all(name.map(Terminal::Name).map(Item::Broken));
                return Err(error);
            }
        }
        if cursor.eat(";") { Ok(()) } else { Err(habits::after_pattern(cursor)) }
    }

    /// `[: TYPE] = PATTERN [=> ACTION]`, as far as `target` has those.
    fn definition(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        unread: Vec<Unread>,
        target: Target,
        name: Option<Terminal>,
    ) -> Parsed<Token> {
        let attributes = self.attributes(unread, target);
        let has_value = matches!(target, Target::Token | Target::ExternToken);
        let mut ty = None;
        if has_value && cursor.eat(":") {
            ty = Some(
                rust::value_type(cursor, &self.grammar.header.input_lifetime)
                    .map_err(habits::token_form)?,
            );
        }
        let is_hook = target == Target::Token
            && attributes.has("scan")
            && (cursor.has_marks(0, ";") || ty.is_some() && cursor.has_marks(0, "=>"));
        self.diagnostics.report(attributes.check_for_token(is_hook));
        if target != Target::Skip && !is_hook {
            if cursor.has_marks(0, "=>") {
                let help = "write `=` before the pattern: `=>` comes after it, before a value";
                return Err(cursor.unexpected("`=`").with_help(help));
            }
            cursor.expect("=").map_err(habits::token_form)?;
        }
        let kind = match target {
            Target::ExternToken => TokenKind::Extern(extern_pattern(cursor)?),
            Target::Fragment => TokenKind::Fragment(patterns::parse(cursor, self.until_is_name)?),
            _ if is_hook => TokenKind::Hook,
            _ => TokenKind::Lexeme(patterns::parse(cursor, self.until_is_name)?),
        };
        let place = cursor.place_since(start);
        let action = match target {
            Target::Token if cursor.eat("=>") => Some(self.token_action(cursor)),
            Target::ExternToken if cursor.eat("=>") => Some(rust::arm_body(cursor)?),
            _ => None,
        };
        Ok(Token { attributes, kind, name, ty, action, mode: self.mode.clone(), place })
    }

    fn token_action(&mut self, cursor: &mut Cursor) -> syn::Expr {
        let start = cursor.position();
        self.diagnostics.report(rust::expression(cursor)).unwrap_or_else(|| {
            cursor.advance(cursor.distance_to(|cursor, at| cursor.has_marks(at, ";")));
            rust::unparsed(cursor.since(start))
        })
    }

    pub fn extern_block(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let allows_unused = self.attributes(unread, Target::ExternBlock).allows_unused;
        cursor.advance(1);
        let ty = rust::value_type(cursor, &self.grammar.header.input_lifetime)?;
        self.grammar.extern_types.push(ty);
        let block = cursor.eat_group(Delimiter::Brace).ok_or_else(|| cursor.unexpected("`{`"))?;
        let (mut cursor, first) = (Cursor::inside(&block), self.grammar.items.len());
        while !cursor.is_at_end() {
            if let Err(error) = self.extern_token(&mut cursor) {
                self.diagnostics.push(error);
                cursor.skip_past(",");
            }
        }
        self.allow_unused_since(first, allows_unused);
        Ok(())
    }

    fn extern_token(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let unread = attributes::take(cursor, self.diagnostics);
        let start = cursor.position();
        if patterns::has_regex(cursor, 0) {
            let help = "your own lexer matches the text: give this token a name";
            return Err(cursor.unexpected("a name or a literal").with_help(help));
        }
        let name = patterns::terminal(cursor)?;
        let token = self.definition(cursor, start, unread, Target::ExternToken, Some(name.clone()));
        let token = token.inspect_err(|_| {
            self.grammar.items.push(Item::Broken(name));
        })?;
        let needs_comma = token.action.as_ref().is_none_or(|action| !rust::is_block_like(action));
        self.grammar.items.push(Item::Token(Box::new(token)));
        if !cursor.eat(",") && needs_comma && !cursor.is_at_end() {
            self.diagnostics.push(cursor.missing(",", "the token"));
            cursor.eat(";");
        }
        Ok(())
    }
}

fn is_named(cursor: &Cursor) -> bool {
    let is_assigned = cursor.has_marks(1, "=") && !cursor.has_marks(1, "=>");
    cursor.has_name(0) && (is_assigned || cursor.has_colon(1))
}

fn extern_pattern(cursor: &mut Cursor) -> Parsed<syn::Pat> {
    let window = cursor.distance_to(|cursor, at| {
        cursor.has_marks(at, "=") && !(at >= 2 && cursor.has_marks(at - 2, "..="))
    });
    rust::piece(cursor, window, "a Rust pattern", syn::Pat::parse_multi_with_leading_vert)
}
