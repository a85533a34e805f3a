//! The `grammar!` in a Rust file, read by the macro's own front end.

use std::rc::Rc;

use lfa_codegen::inspect::{self, Call, Inspection, Note, Written};

use crate::failure::{Failure, Result};
use crate::output::{Message, Source};
use crate::read::{Declared, WrittenGrammar};

pub fn looks_like(text: &str) -> bool {
    text.contains("grammar!") && inspect::calls(text).is_ok_and(|calls| !calls.is_empty())
}

pub fn read(source: &Rc<Source>, module: Option<&str>, start: Option<&str>) -> Result<Inspection> {
    Inspection::new(&call(source, module)?, start)
        .map_err(|notes| Failure { messages: messages(source, &notes) })
}

/// The call that declares `module`, or else the only one.
fn call(source: &Rc<Source>, module: Option<&str>) -> Result<Call> {
    let mut calls = inspect::calls(&source.text).map_err(|note| message(source, &note))?;
    let names: Vec<_> = calls.iter().filter_map(|call| call.name.clone()).collect();
    let file = &source.name;
    let problem = match (module, calls.len()) {
        (_, 0) => return Err(Failure::new(format!("{file} has no `grammar!` call"))),
        (None, 1) => return Ok(calls.remove(0)),
        (None, count) => format!("{file} has {count} grammars"),
        (Some(module), _) => {
            match calls.into_iter().find(|call| call.name.as_deref() == Some(module)) {
                Some(call) => return Ok(call),
                None => format!("{file} has no grammar named `{module}`"),
            }
        }
    };
    let choices: Vec<_> = names.iter().map(|name| format!("{file}:{name}")).collect();
    Err(Failure::new(format!("{problem}\nhelp: name one of {}", choices.join(", "))))
}

fn message(source: &Rc<Source>, note: &Note) -> Message {
    let Note { code, is_warning, message: text, marks } = note.clone();
    Message { is_warning, code, text, source: Some(Rc::clone(source)), marks }
}

pub fn messages(source: &Rc<Source>, notes: &[Note]) -> Vec<Message> {
    notes.iter().map(|note| message(source, note)).collect()
}

pub fn written(written: Written) -> WrittenGrammar {
    let Written { grammar, precedence, places, guards, literals, helpers, error, expected } =
        written;
    let declared = Declared { guards, literals, helpers, error, expected, ..Declared::default() };
    WrittenGrammar { grammar, precedence, places, declared }
}
