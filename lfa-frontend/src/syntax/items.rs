//! What follows the header: tells the kinds of item apart, and finds the next after a mistake.

use lfa_theory::grammar::Associativity;
use lfa_theory::light::AddAll;
use proc_macro2::{Delimiter, TokenTree};

use super::attributes::{self, Attributes, Target, Unread};
use super::cursor::Cursor;
use super::{
    Grammar, Item, Mode, Name, Parsed, Soft, Terminal, UNEXPECTED, alternatives, habits, patterns,
    rust,
};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::PrecedenceLine;

/// The words that begin an item, unless they are the name of a rule.
pub const KEYWORDS: [&str; 13] = [
    "token",
    "skip",
    "fragment",
    "mode",
    "extern",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "use",
    "layout",
    "soft",
    "flag",
];

pub struct Reader<'a> {
    pub grammar: &'a mut Grammar,
    pub diagnostics: &'a mut Diagnostics,
    /// The `mode` block being read.
    pub mode: Option<Name>,
    /// Whether the grammar has a pattern of that name, so that `until(…)` is no operator.
    pub until_is_name: bool,
    /// The body of each rule, with the rule's index among the items. A body is read last, since
    /// the meaning of `name (…)` depends on the other rules.
    pub bodies: Vec<(usize, proc_macro2::Group)>,
}

pub fn parse(cursor: &mut Cursor, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let until_is_name = patterns::declares_until(cursor);
    let mut reader = Reader { grammar, diagnostics, mode: None, until_is_name, bodies: Vec::new() };
    reader.items(cursor);
    alternatives::read_bodies(reader);
}

impl Reader<'_> {
    fn items(&mut self, cursor: &mut Cursor) {
        while !cursor.is_at_end() {
            let start = cursor.position();
            let unread = attributes::take(cursor, self.diagnostics);
            if let Err(error) = self.item(cursor, unread) {
                self.diagnostics.push(error);
                cursor
                    .advance(usize::from(cursor.position() == start && !cursor.has_marks(0, ";")));
                skip_to_next(cursor);
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        if cursor.has_word(0, "pub") && keyword_at(cursor, 1).is_some() && cursor.has_name(2) {
            let error = Diagnostic::error(UNEXPECTED, cursor.span(), "only rules can be `pub`");
            self.diagnostics.push(error.with_help("remove the `pub`"));
            cursor.advance(1);
        }
        let keyword = keyword_at(cursor, 0);
        if self.mode.is_some() && !matches!(keyword, Some("token" | "skip" | "fragment")) {
            let error = cursor.unexpected("`token`, `skip` or `fragment`");
            self.diagnostics
                .push(error.with_help("a `mode` block holds only those: move this out of it"));
        }
        match keyword {
            Some("token") => self.token(cursor, unread, Target::Token),
            Some("skip") => self.token(cursor, unread, Target::Skip),
            Some("fragment") => self.token(cursor, unread, Target::Fragment),
            Some("mode") => self.mode(cursor, unread),
            Some("extern") => self.extern_block(cursor, unread),
            Some("layout") => self.layout(cursor, unread),
            Some("soft") => self.soft(cursor, unread),
            Some("flag") => self.flag(cursor, unread),
            Some("left") => self.precedence(cursor, unread, Associativity::Left),
            Some("right") => self.precedence(cursor, unread, Associativity::Right),
            Some("nonassoc") => self.precedence(cursor, unread, Associativity::NonAssociative),
            Some("precedence") => self.precedence(cursor, unread, Associativity::Unspecified),
            Some(_) => self.use_item(cursor, unread),
            None => match habits::foreign_item(cursor) {
                Some((error, names)) => {
                    self.grammar
                        .items
                        .add_all(names.into_iter().map(Terminal::Name).map(Item::Broken));
                    Err(error)
                }
                None => self.rule(cursor, unread),
            },
        }
    }

    pub fn attributes(&mut self, unread: Vec<Unread>, target: Target) -> Attributes {
        Attributes::read(unread, target, self.diagnostics)
    }

    fn use_item(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let attrs = self.attributes(unread, Target::Use).passed;
        self.grammar.header.uses.push(syn::ItemUse { attrs, ..rust::use_item(cursor)? });
        Ok(())
    }

    fn mode(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let attributes = self.attributes(unread, Target::Mode);
        cursor.advance(1);
        let name = cursor.expect_name("the mode's name")?;
        self.grammar.modes.push(Mode { name: name.clone(), is_closed: attributes.has("closed") });
        let block = cursor.eat_group(Delimiter::Brace).ok_or_else(|| cursor.unexpected("`{`"))?;
        let (outer, first) = (self.mode.replace(name), self.grammar.items.len());
        self.items(&mut Cursor::inside(&block));
        self.mode = outer;
        self.allow_unused_since(first, attributes.allows_unused);
        Ok(())
    }

    /// Hands a block's `#[allow(unused)]` down to its tokens.
    pub fn allow_unused_since(&mut self, first: usize, allows_unused: bool) {
        for item in &mut self.grammar.items[first..] {
            if let Item::Token(token) = item {
                token.attributes.allows_unused |= allows_unused;
            }
        }
    }

    fn soft(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        self.attributes(unread, Target::Soft);
        let soft = soft_line(cursor).map_err(|error| match error.has_help() {
            true => error,
            false => error.with_help("write it like `soft \"match\" \"case\" as NAME;`"),
        })?;
        self.grammar.items.push(Item::Soft(soft));
        if cursor.eat(";") { Ok(()) } else { Err(cursor.missing(";", "the `soft` line")) }
    }

    fn precedence(
        &mut self,
        cursor: &mut Cursor,
        unread: Vec<Unread>,
        associativity: Associativity,
    ) -> Parsed<()> {
        let allows_unused = self.attributes(unread, Target::Precedence).allows_unused;
        let start = cursor.position();
        cursor.advance(1);
        let mut terminals = Vec::new();
        let outcome = self.precedence_members(cursor, &mut terminals);
        let line =
            PrecedenceLine { associativity, place: cursor.place_since(start), allows_unused };
        self.grammar.items.push(Item::Precedence(line, terminals));
        outcome?;
        if cursor.eat(";") { Ok(()) } else { Err(cursor.missing(";", "the precedence line")) }
    }

    fn precedence_members(
        &mut self,
        cursor: &mut Cursor,
        terminals: &mut Vec<Terminal>,
    ) -> Parsed<()> {
        let mut has_commas = false;
        loop {
            terminals.push(patterns::terminal(cursor)?);
            if cursor.has_marks(0, ",") && !std::mem::replace(&mut has_commas, true) {
                let error = cursor.unexpected("a token or `;`");
                self.diagnostics
                    .push(error.with_help("only spaces separate the tokens of a precedence line"));
            }
            cursor.eat(",");
            if cursor.is_at_end() || cursor.has_marks(0, ";") || interrupts(cursor) {
                return Ok(());
            }
        }
    }
}

fn soft_line(cursor: &mut Cursor) -> Parsed<Soft> {
    let start = cursor.position();
    cursor.advance(1);
    let mut words = Vec::new();
    while !cursor.has_word(0, "as") {
        if !words.is_empty() && matches!(cursor.peek(0), None | Some(TokenTree::Punct(_))) {
            return Err(cursor.unexpected("a keyword or `as`"));
        }
        words.push(patterns::terminal(cursor)?);
    }
    if words.is_empty() {
        return Err(cursor.unexpected("a keyword"));
    }
    cursor.advance(1);
    let name = patterns::terminal(cursor)?;
    Ok(Soft { words, name, place: cursor.place_since(start) })
}

/// The keyword `ahead` tokens on, if it begins an item and isn't the name of a rule.
fn keyword_at(cursor: &Cursor, ahead: usize) -> Option<&'static str> {
    let Some(TokenTree::Ident(word)) = cursor.peek(ahead) else { return None };
    let keyword = KEYWORDS.into_iter().find(|keyword| word == keyword)?;
    let is_use_list = keyword == "use" && cursor.has_marks(ahead + 2, ";");
    (is_use_list || !is_rule_head(cursor, ahead)).then_some(keyword)
}

fn is_rule_head(cursor: &Cursor, ahead: usize) -> bool {
    let next = ahead + 1 + usize::from(cursor.has_group(ahead + 1, Delimiter::Parenthesis));
    cursor.has_name(ahead)
        && (cursor.has_group(next, Delimiter::Brace)
            || cursor.has_marks(next, "->")
            || cursor.has_marks(ahead + 1, "<") && cursor.has_name(ahead + 2))
}

/// Whether the next item surely begins here, inside a pattern or a list that lacks its `;`.
pub fn interrupts(cursor: &Cursor) -> bool {
    let has_operand = matches!(cursor.peek(1), Some(TokenTree::Literal(_))) || cursor.has_name(1);
    let is_declaration = match keyword_at(cursor, 0) {
        Some("token" | "fragment") => {
            cursor.has_name(1)
                && (cursor.has_marks(2, "=") && !cursor.has_marks(2, "=>")
                    || cursor.has_marks(2, ":"))
        }
        Some("mode") => cursor.has_name(1) && cursor.has_group(2, Delimiter::Brace),
        // These may be the names of patterns, wherever they stand.
        Some("layout" | "soft" | "flag") => false,
        Some(_) => has_operand,
        None => cursor.has_word(0, "pub") && cursor.has_name(1) || is_rule_head(cursor, 0),
    };
    is_declaration || cursor.has_marks(0, "#") && cursor.has_group(1, Delimiter::Bracket)
}

/// After a mistake, moves to where the next item is likely to begin.
pub fn skip_to_next(cursor: &mut Cursor) {
    while !cursor.is_at_end() && !cursor.eat(";") {
        // A name before braces or `<` may as well be a type, or the end of a yacc alternative.
        let follows_block = matches!(cursor.since(0).last(), None | Some(TokenTree::Group(_)));
        let is_sure = follows_block || !is_rule_head(cursor, 0) || cursor.has_marks(1, "->");
        if is_sure && interrupts(cursor) || habits::starts_foreign_item(cursor, follows_block) {
            return;
        }
        cursor.advance(1);
    }
}
