//! Errors and warnings that point into a file, laid out as rustc lays them out.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};

use super::escape::{is_unprintable, printable, printable_lines};

/// A longer line is not shown, and a message gives only the place in it.
const LONGEST_LINE: usize = 100_000;

/// A decoded file.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { name: name.into(), text: text.into() })
    }

    /// The line and the column of a byte, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

#[derive(Clone, Default)]
pub struct Message {
    pub is_warning: bool,
    /// Such as `L201`.
    pub code: Option<String>,
    /// A headline, then any further lines.
    pub text: String,
    pub source: Option<Rc<Source>>,
    /// The stretches of the source to underline, each with a note. The first is the main one.
    pub marks: Vec<(Range<usize>, String)>,
}

impl Message {
    pub fn error(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(text) }
    }

    pub fn at(mut self, source: &Rc<Source>, span: Range<usize>) -> Self {
        self.source = Some(Rc::clone(source));
        self.marks.push((span, String::new()));
        self
    }

    pub fn plain(&self) -> String {
        self.render(Renderer::plain())
    }

    pub fn styled(&self) -> String {
        self.render(Renderer::styled())
    }

    pub fn json(&self) -> Value {
        let place = self.source.as_ref().zip(self.marks.first());
        let position = place.map(|(source, (span, _))| source.position(span.start));
        json!({
            "level": if self.is_warning { "warning" } else { "error" },
            "code": self.code,
            "message": self.text,
            "file": self.source.as_ref().map(|source| &source.name),
            "line": position.map(|(line, _)| line),
            "column": position.map(|(_, column)| column),
        })
    }

    fn render(&self, renderer: Renderer) -> String {
        let (headline, details) = self.text.split_once('\n').unwrap_or((&self.text, ""));
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut title = level.primary_title(printable(headline));
        if let Some(code) = &self.code {
            title = title.id(code);
        }
        let snippet = self.snippet();
        let place = self.source.as_ref().zip(self.marks.first()).filter(|_| snippet.is_none());
        let mut rendered = renderer.render(&[Group::with_title(title).elements(snippet)]);
        if let Some((source, (span, _))) = place {
            let (line, column) = source.position(span.start);
            rendered += &format!("\n --> {}:{line}:{column}", printable(&source.name));
        }
        for line in printable_lines(details).lines() {
            rendered += if line.is_empty() { "\n" } else { "\n  " };
            rendered += line;
        }
        rendered
    }

    /// Only the marked lines go to the renderer, whose work is linear in what it is given.
    fn snippet(&self) -> Option<Snippet<'_, Annotation<'_>>> {
        let source = self.source.as_ref()?;
        let text = &source.text;
        let first = text.floor_char_boundary(self.marks.iter().map(|(span, _)| span.start).min()?);
        let last = text.ceil_char_boundary(self.marks.iter().map(|(span, _)| span.end).max()?);
        let start = text[..first].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[last..].find('\n').map_or(text.len(), |newline| last + newline);
        if text[start..end].split('\n').any(|line| line.len() > LONGEST_LINE)
            || end - start > 100 * LONGEST_LINE
        {
            return None;
        }
        // The renderer has pictures for ASCII's controls only. A stand-in must keep the offsets.
        let stand_in = |character: char| match character.len_utf8() {
            2 if is_unprintable(character) => '¿',
            3 if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
            _ => character,
        };
        let lines: String = text[start..end].chars().map(stand_in).collect();
        let annotations = self.marks.iter().enumerate().map(|(index, (span, note))| {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
            let note = (!note.is_empty()).then(|| printable(note).into_owned());
            kind.span(span.start - start..span.end - start).label(note)
        });
        let snippet = Snippet::source(lines).path(printable(&source.name).into_owned());
        Some(snippet.line_start(source.position(start).0).annotations(annotations))
    }
}
