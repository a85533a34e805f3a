//! `layout NEWLINE [INDENT DEDENT] [outside OPENER CLOSER, …];`

use super::attributes::{Attributes, Target, Unread};
use super::cursor::Cursor;
use super::items::Reader;
use super::{Item, Layout, Name, Parsed, Terminal, Token, TokenKind, patterns};

const FORM: &str = "write `layout NEWLINE INDENT DEDENT outside \"(\" \")\", \"[\" \"]\";`. \
    `INDENT DEDENT` and the brackets are optional";

/// What messages call its tokens.
const SHOWN: [&str; 3] = ["end of line", "an indented block", "end of block"];

impl Reader<'_> {
    /// Reads the declaration from its keyword on, and declares its tokens.
    pub fn layout(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let allows_unused = self.attributes(unread, Target::Layout).allows_unused;
        let start = cursor.position();
        cursor.advance(1);
        let mut names = Vec::new();
        let brackets = token_names(cursor, &mut names).and_then(|()| brackets(cursor));
        let place = cursor.place_since(start);
        let first = self.grammar.items.len();
        for (name, shown) in names.iter().zip(SHOWN) {
            let mut attributes = Attributes::default();
            attributes.name = Some(shown.to_owned());
            self.grammar.items.push(Item::Token(Box::new(Token {
                attributes,
                kind: TokenKind::Layout,
                name: Some(Terminal::Name(name.clone())),
                ty: None,
                action: None,
                mode: None,
                place,
            })));
        }
        self.allow_unused_since(first, allows_unused);
        let brackets = brackets.map_err(|error| error.with_help(FORM))?;
        self.grammar.layouts.push(Layout { names, brackets, place });
        if cursor.eat(";") {
            return Ok(());
        }
        Err(cursor.missing(";", "the layout").with_help(FORM))
    }
}

fn token_names(cursor: &mut Cursor, names: &mut Vec<Name>) -> Parsed<()> {
    names.push(cursor.expect_name("a name for the end of a line")?);
    if cursor.has_name(0) && !cursor.has_word(0, "outside") {
        names.extend(cursor.eat_name());
        let what = "a name for the end of an indented block";
        if cursor.has_word(0, "outside") {
            return Err(cursor.unexpected(what));
        }
        names.push(cursor.expect_name(what)?);
    }
    Ok(())
}

fn brackets(cursor: &mut Cursor) -> Parsed<Vec<(Terminal, Terminal)>> {
    let mut pairs = Vec::new();
    if cursor.eat_word("outside") {
        loop {
            pairs.push((patterns::terminal(cursor)?, patterns::terminal(cursor)?));
            if !cursor.eat(",") || cursor.has_marks(0, ";") {
                break;
            }
        }
    }
    Ok(pairs)
}
