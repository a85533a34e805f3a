//! `flag NAME = true;`, and the settings in `rule<NAME = false>`.

use lfa_theory::light::AddAll;

use super::attributes::{Target, Unread};
use super::cursor::Cursor;
use super::items::Reader;
use super::{Flag, Item, Parsed, Setting, Terminal};

impl Reader<'_> {
    /// Reads the declaration from its keyword on.
    pub fn flag(&mut self, cursor: &mut Cursor, unread: Vec<Unread>) -> Parsed<()> {
        let allows_unused = self.attributes(unread, Target::Flag).allows_unused;
        cursor.advance(1);
        let start = cursor.position();
        match setting(cursor) {
            Ok(default) => self.grammar.items.push(Item::Flag(Flag { default, allows_unused })),
            Err(error) => {
                cursor.rewind(start);
                self.grammar.items.add_all(cursor.eat_name().map(Terminal::Name).map(Item::Broken));
                return Err(error.with_help("write `flag NAME = true;` or `flag NAME = false;`"));
            }
        }
        if cursor.eat(";") { Ok(()) } else { Err(cursor.missing(";", "the flag")) }
    }
}

pub fn starts_setting(cursor: &Cursor) -> bool {
    cursor.has_name(0) && cursor.has_marks(1, "=") && !cursor.has_marks(1, "=>")
}

pub fn setting(cursor: &mut Cursor) -> Parsed<Setting> {
    let flag = cursor.expect_name("the flag's name")?;
    cursor.expect("=")?;
    let value = cursor.eat_word("true");
    if !value && !cursor.eat_word("false") {
        return Err(cursor.unexpected("`true` or `false`"));
    }
    Ok(Setting { flag, value })
}
