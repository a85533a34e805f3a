//! The table of δ: a row for each state, and a column for each symbol.
//!
//! Cells are separated by tabs or bars. With spaces only, a row must have something in each cell.

use super::value::{self, Item, Value};
use super::{Definition, Entry};
use crate::read::ReadError;
use crate::read::tokens::{Kind, Line, Token};

/// What the cell above the states says.
const CORNERS: [&str; 8] = ["δ", "δ'", "Δ", "delta", "state", "states", "estado", "estados"];
const EMPTY_CELLS: [&str; 3] = ["-", "–", "—"];

struct Row<'a> {
    line: &'a Line,
    is_start: bool,
    is_final: bool,
    /// Whether tabs or bars show where the empty cells are.
    is_ruled: bool,
    cells: Vec<Vec<Item>>,
}

pub fn is_corner(token: &Token) -> bool {
    token.bare().is_some_and(|text| text == "Δ" || CORNERS.contains(&text.to_lowercase().as_str()))
}

/// Whether `line` is the top of a table, or a row with the arrow of the initial state.
pub fn is_in_table(line: &Line) -> bool {
    let mut words = line.tokens.iter().filter(|it| it.kind != Kind::Bar && !is_star(it));
    let first = words.next();
    first.is_some_and(|first| first.kind == Kind::Arrow || is_corner(first)) && words.count() > 0
}

pub fn is_star(token: &Token) -> bool {
    token.bare().is_some_and(|text| ["*", "∗", "\\*"].contains(&text))
}

fn is_rule(line: &Line) -> bool {
    let is_drawn = |token: &Token| token.text.chars().all(|c| "-–—=+:|─┼".contains(c));
    line.tokens.iter().all(|token| token.kind != Kind::Quoted && is_drawn(token))
}

impl<'a> Row<'a> {
    fn new(text: &str, line: &'a Line) -> Result<Self, ReadError> {
        let mut row =
            Self { line, is_start: false, is_final: false, is_ruled: false, cells: vec![] };
        let mut cells: Vec<Vec<Token>> = Vec::new();
        let mut end = line.span.start;
        for token in &line.tokens {
            let tabs = text.get(end..token.span.start).map_or(0, |gap| gap.matches('\t').count());
            end = token.span.end;
            if !cells.is_empty() {
                cells.resize(cells.len() + tabs + usize::from(token.kind == Kind::Bar), Vec::new());
            }
            match cells.last_mut() {
                _ if token.kind == Kind::Bar => {}
                Some(cell) => cell.push(token.clone()),
                None if token.kind == Kind::Arrow => row.is_start = true,
                None if is_star(token) => row.is_final = true,
                None => {
                    let name = token.bare().and_then(|name| name.strip_prefix(['*', '∗']));
                    row.is_final |= name.is_some();
                    cells.push(vec![name.map_or_else(|| token.clone(), |name| token.part(name))]);
                }
            }
        }
        if line.tokens.last().is_some_and(|last| last.kind == Kind::Bar) {
            cells.pop();
        }
        // One bar, between the states and the rest, separates no columns.
        row.is_ruled =
            cells.len() > 2 || (cells.len() == 2 && text[line.span.clone()].contains('\t'));
        for cell in &cells {
            let items = value::items(cell)?;
            if row.is_ruled || items.is_empty() {
                row.cells.push(items);
            } else {
                row.cells.extend(at_spaces(items));
            }
        }
        Ok(row)
    }

    fn titles(&self) -> Vec<Token> {
        self.cells.iter().flatten().flatten().map(Value::name).collect()
    }
}

/// Cells that only spaces separate: `p, z q, a` is `p, z` and `q, a`.
fn at_spaces(items: Vec<Item>) -> Vec<Vec<Item>> {
    let mut cells: Vec<Vec<Item>> = Vec::new();
    for item in items {
        for (index, value) in item.into_iter().enumerate() {
            match cells.last_mut() {
                Some(cell) if index == 0 => cell.push(vec![value]),
                _ => cells.push(vec![vec![value]]),
            }
        }
    }
    cells
}

/// Adds the table among `lines`, if there is one. The lines before it are titles.
pub fn read(text: &str, lines: &[&Line], definition: &mut Definition) -> Result<(), ReadError> {
    let lines: Vec<_> = lines.iter().filter(|line| !is_rule(line)).collect();
    let mut rows: Vec<_> = lines.iter().map(|line| Row::new(text, line)).collect();
    let has_corner = |row: &Row| row.titles().first().is_some_and(is_corner);
    let width = |row: &Result<Row, _>| row.as_ref().map_or(0, |row| row.cells.len());
    let widest = rows.last().map_or(0, width);
    let body = rows.iter().rposition(|row| width(row) != widest).map_or(0, |title| title + 1);
    let top = match rows.iter().position(|row| row.as_ref().is_ok_and(has_corner)) {
        Some(top) => top,
        None if body > 0 && width(&rows[body - 1]) + 1 == widest => body - 1,
        None if definition.entries.is_empty() && rows.len() > body + 1 => body,
        None => return Ok(()),
    };
    let rows = rows.drain(top..).collect::<Result<Vec<_>, _>>()?;
    let mut symbols = rows[0].titles();
    let mut blocks = 1;
    if has_corner(&rows[0]) || (top == body && widest == symbols.len()) {
        // A long table is printed in blocks, side by side.
        let corner = symbols.remove(0);
        let is_next = |title: &Token| title.kind == corner.kind && title.text == corner.text;
        blocks += symbols.iter().filter(|title| is_next(title)).count();
        symbols.truncate(symbols.iter().position(is_next).unwrap_or(symbols.len()));
    }
    definition.columns = symbols.clone();
    for row in &rows[1..] {
        row.line.check()?;
        add_row(row, &symbols, blocks, definition)?;
    }
    Ok(())
}

fn add_row(
    row: &Row,
    symbols: &[Token],
    blocks: usize,
    to: &mut Definition,
) -> Result<(), ReadError> {
    let columns = (symbols.len() + 1) * blocks;
    if row.cells.len() > columns || (row.cells.len() < columns && !row.is_ruled) {
        return Err(row.line.error(format!(
            "the table has {columns} columns, and this row fills {}, so its cells can't be placed\n\
             help: write `-` in each empty cell, or put tabs or `|` between the cells",
            row.cells.len()
        )));
    }
    for cells in row.cells.chunks(symbols.len() + 1) {
        let source = match &cells[0][..] {
            [item] if item.len() == 1 => match &item[0] {
                Value::Tuple(pair, _) if to.stack.is_some() => pair.clone(),
                _ => cells[0].clone(),
            },
            _ => cells[0].clone(),
        };
        let (state, pop) = match &source[..] {
            [state] if state.len() == 1 => (state[0].name(), None),
            [state, pop] if state.len() == 1 => (state[0].name(), Some(pop.clone())),
            _ => {
                return Err(row
                    .line
                    .error("a row begins with a state, or a state and a stack symbol"));
            }
        };
        if row.is_start && to.start.replace(state.clone()).is_some_and(|it| it.text != state.text) {
            return Err(state.error("an automaton has one initial state"));
        }
        if row.is_final {
            to.finals.get_or_insert_default().push(state.clone());
        }
        for (symbol, cell) in symbols.iter().zip(&cells[1..]) {
            let is_empty =
                |value: &Value| value.name().bare().is_some_and(|it| EMPTY_CELLS.contains(&it));
            if !cell.iter().flatten().all(is_empty) {
                let read = vec![Value::Name(symbol.clone())];
                to.entries.push(Entry {
                    from: state.clone(),
                    read,
                    pop: pop.clone(),
                    to: cell.clone(),
                });
            }
        }
        to.rows.push(state);
    }
    Ok(())
}
