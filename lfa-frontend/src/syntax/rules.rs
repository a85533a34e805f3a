//! The head of a rule: `[pub] NAME [<X, …>] [(parameters)] [-> TYPE]`.

use lfa_theory::light::AddAll;
use proc_macro2::{Delimiter, Group};

use super::attributes::{self, Target, Unread};
use super::cursor::Cursor;
use super::items::Reader;
use super::{Item, Parsed, Rule, RuleResult, Terminal, UNEXPECTED, habits, rust};
use crate::diagnostic::Diagnostic;
use crate::ir::Field;

impl Reader<'_> {
    /// Reads a rule, and leaves its body for later.
    pub fn rule(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let is_public = cursor.eat_word("pub");
        if is_public && let Some(scope) = cursor.eat_group(Delimiter::Parenthesis) {
            let error =
                Diagnostic::error(UNEXPECTED, scope.span(), "a rule is either `pub` or private");
            self.diagnostics
                .push(error.with_help("restrict the module instead: `pub(crate) mod NAME;`"));
        }
        self.diagnostics.report(habits::rule_keyword(cursor));
        let name =
            cursor.expect_name("a rule, or `token`, `skip`, `left` or another declaration")?;
        let mut rule = Rule {
            attributes: self.attributes(unread, Target::Rule),
            is_public,
            name,
            generics: Vec::new(),
            parameters: Vec::new(),
            result: RuleResult::Unknown,
            alternatives: Vec::new(),
        };
        if let Err(error) = signature(cursor, &mut rule) {
            self.grammar.items.push(Item::Broken(Terminal::Name(rule.name)));
            return Err(error);
        }
        let body = self.result_and_body(cursor, &mut rule);
        self.bodies.add_all(body.iter().map(|body| (self.grammar.items.len(), body.clone())));
        self.grammar.items.push(Item::Rule(Box::new(rule)));
        body.map(drop)
    }

    fn result_and_body(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<Group> {
        if cursor.eat("->") {
            rule.result = self.result(cursor)?;
        } else if cursor.has_group(0, Delimiter::Brace) {
            rule.result = RuleResult::Unit;
        }
        if let Some(body) = cursor.eat_group(Delimiter::Brace) {
            return Ok(body);
        }
        Err(habits::before_body(cursor, rule))
    }

    fn result(&mut self, cursor: &mut Cursor) -> Parsed<RuleResult> {
        if cursor.has_group(1, Delimiter::Brace)
            && let Some(fields) = cursor.eat_group(Delimiter::Brace)
        {
            let fields = Cursor::inside(&fields).list(|cursor| self.field(cursor));
            return Ok(self
                .diagnostics
                .report(fields)
                .map_or(RuleResult::Unknown, RuleResult::Record));
        }
        let ty = rust::value_type(cursor, &self.grammar.header.input_lifetime)?;
        Ok(RuleResult::Type(Box::new(ty)))
    }

    fn field(&mut self, cursor: &mut Cursor) -> Parsed<Field> {
        let unread = attributes::take(cursor, self.diagnostics);
        let docs = self.attributes(unread, Target::Field).docs;
        cursor.eat_word("pub");
        let name = rust::variable(cursor, "a field's name")?;
        cursor.expect(":")?;
        Ok(Field { docs, name, ty: rust::value_type(cursor, &self.grammar.header.input_lifetime)? })
    }
}

/// `[<X, …>] [(parameters)]`.
fn signature(cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
    if cursor.eat("<") {
        while !cursor.eat(">") {
            rule.generics.push(cursor.expect_name("a rule parameter").map_err(|error| {
                error.with_help(
                    "these stand for elements; lifetimes and types go on the `mod` header",
                )
            })?);
            if !cursor.eat(",") && !cursor.has_marks(0, ">") {
                return Err(cursor.unexpected("`,` or `>`"));
            }
        }
    }
    if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        rule.parameters = rust::parameters(&group)?;
    }
    Ok(())
}
