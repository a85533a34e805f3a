//! What a repetition makes in place of a `Vec`: `.collect()`, `.collect_in(…)` and `.fold(…)`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Element, ElementShape, Fold, FoldKind, Parsed, Repetition, rust};
use crate::codes::BAD_FOLD;
use crate::diagnostic::Diagnostic;

const FORMS: &str = "a repetition takes `.collect::<Type>()`, `.collect_in::<Type>(allocator)` or \
                     `.fold::<Type>(start, |so_far, item| …)`, in which `?` may fail";

/// Whether a method call is next.
pub fn is_next(cursor: &Cursor) -> bool {
    cursor.has_marks(0, ".")
        && cursor.has_name(1)
        && (cursor.has_marks(2, "::")
            || cursor.has_marks(2, "<")
            || cursor.has_group(2, Delimiter::Parenthesis))
}

/// Reads that call, and puts it on the repetition that `element` is, in parentheses or not.
pub fn attach(element: &mut Element, cursor: &mut Cursor) -> Parsed<()> {
    let read = read(cursor)?;
    while let ElementShape::Group(choices) = &element.shape
        && let [choice] = &choices[..]
        && let [only] = &choice[..]
        && !only.is_discarded
    {
        element.shape = only.shape.clone();
    }
    if let ElementShape::Repeat { repetition, fold: fold @ None, .. } = &mut element.shape
        && *repetition != Repetition::Optional
    {
        *fold = Some(Box::new(read));
        return Ok(());
    }
    let message = format!("`.{}` must come right after a `*` or a `+`", read.name.text);
    Err(Diagnostic::error(BAD_FOLD, read.name.span, message)
        .with_help("label the element, and call the method in the action"))
}

fn read(cursor: &mut Cursor) -> Parsed<Fold> {
    cursor.advance(1);
    let name = cursor.expect_name("a method")?;
    let refusal = |message| Diagnostic::error(BAD_FOLD, name.span, message).with_help(FORMS);
    let mut ty = None;
    if cursor.eat("::") {
        cursor.expect("<")?;
        ty = Some(rust::ty(cursor)?);
        // `Iterator::fold` has a second parameter, for the closure.
        if cursor.eat(",") {
            cursor.eat_word("_");
        }
        cursor.expect(">")?;
    }
    let Some(group) = cursor.eat_group(Delimiter::Parenthesis) else {
        return Err(cursor.unexpected("`(`").with_help(FORMS));
    };
    let kind = match (name.text.as_str(), &rust::arguments(&group)?[..]) {
        ("collect", []) => FoldKind::Collect(None),
        ("collect_in", [allocator]) => FoldKind::Collect(Some(allocator.clone())),
        ("fold", [start, step]) => FoldKind::Fold { start: start.clone(), step: step.clone() },
        (known @ ("collect" | "collect_in" | "fold"), _) => {
            return Err(refusal(format!("`.{known}` is given the wrong number of arguments")));
        }
        (other, _) => return Err(refusal(format!("a repetition has no `.{other}`"))),
    };
    Ok(Fold { name, ty, kind })
}
