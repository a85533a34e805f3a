//! Figures as Markdown, for the terminal and for the manual alike.

use std::fmt::{self, Display};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::chart::Chart;
use crate::median::{median, median_cell};

/// What a section found.
#[derive(Clone)]
pub struct Report {
    tables: Vec<Table>,
    chart: Option<Chart>,
}

impl Report {
    /// Tables that a filter has left with no rows are dropped.
    pub fn new(tables: impl IntoIterator<Item = Table>) -> Self {
        let tables = tables.into_iter().filter(|table| table.rows.len() > 1).collect();
        Report { tables, chart: None }
    }

    pub(crate) fn with_chart(self, chart: Option<Chart>) -> Self {
        Report { chart, ..self }
    }

    /// The report that has the median of each figure. The `runs` are of one section.
    pub(crate) fn median(runs: &[Report]) -> Result<Report> {
        let mut joined = runs.first().context("there is no run")?.clone();
        for (index, table) in joined.tables.iter_mut().enumerate() {
            for (row, cells) in table.rows.iter_mut().enumerate() {
                for (column, cell) in cells.iter_mut().enumerate() {
                    let texts = runs.iter().map(|run| run.tables[index].rows[row][column].as_str());
                    *cell = median_cell(texts.collect())?;
                }
            }
        }
        for (index, bar) in joined.chart.iter_mut().flat_map(|chart| &mut chart.bars).enumerate() {
            let ratios =
                runs.iter().flat_map(|run| &run.chart).map(|chart| chart.bars[index].ratio);
            bar.ratio = median(ratios.collect(), |ratio| *ratio).unwrap_or(bar.ratio);
        }
        Ok(joined)
    }

    /// Replaces this section's part of `speed.md`, and its chart.
    pub(crate) fn write(&self, section: &str, docs: &Path) -> Result<()> {
        replace_marked(&docs.join("speed.md"), section, &self.to_string())?;
        if let Some(chart) = &self.chart {
            fs::write(docs.join(format!("{section}.svg")), chart.to_string())?;
        }
        Ok(())
    }
}

/// What `page` has before `<!-- NAME -->`, from there to `<!-- /NAME -->`, and after that.
pub(crate) fn split_marked<'a>(page: &'a str, name: &str) -> Result<[&'a str; 3]> {
    let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
    let missing = || format!("the page needs the lines {open} and {close}");
    let (before, rest) = page.split_once(&open).with_context(missing)?;
    let (marked, after) = rest.split_once(&close).with_context(missing)?;
    Ok([before, marked, after])
}

/// Puts `text` between those marks in a file.
pub(crate) fn replace_marked(path: &Path, name: &str, text: &str) -> Result<()> {
    let page = fs::read_to_string(path)?;
    let [before, _, after] =
        split_marked(&page, name).with_context(|| path.display().to_string())?;
    Ok(fs::write(path, format!("{before}<!-- {name} -->\n\n{text}<!-- /{name} -->{after}"))?)
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.tables.iter().try_for_each(|table| writeln!(f, "{table}"))
    }
}

/// Rows of figures, each with a name in its first column.
#[derive(Clone)]
pub struct Table {
    caption: String,
    /// The first is the header.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(
        caption: impl Display,
        corner: &str,
        columns: impl IntoIterator<Item = impl Display>,
    ) -> Self {
        let mut table = Table { caption: caption.to_string(), rows: Vec::new() };
        table.row(corner, columns);
        table
    }

    pub fn row(&mut self, name: impl Display, cells: impl IntoIterator<Item = impl Display>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows.push([name.to_string()].into_iter().chain(cells).collect());
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fn cell(row: &[String], column: usize) -> &str {
            row.get(column).map_or("", String::as_str)
        }
        let widths: Vec<usize> = (0..self.rows[0].len())
            .map(|column| self.rows.iter().map(move |row| cell(row, column).chars().count()))
            .map(|lengths| lengths.fold(3, usize::max))
            .collect();
        writeln!(f, "{}:\n", self.caption)?;
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:1$} |", row[0], widths[0])?;
            for (column, width) in widths.iter().enumerate().skip(1) {
                write!(f, " {:>width$} |", cell(row, column))?;
            }
            if index == 0 {
                write!(f, "\n| {:-<1$} |", "", widths[0])?;
                widths[1..].iter().try_for_each(|width| write!(f, " {:->width$} |", ":"))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// A ratio, as in `1.25×`.
pub fn times(ratio: f64) -> String {
    format!("{ratio:.0$}×", if ratio < 20.0 { 2 } else { 1 })
}

/// A size, in the unit that suits it.
pub fn bytes(count: usize) -> String {
    match count {
        ..1_000 => format!("{count} B"),
        1_000..1_000_000 => format!("{:.1} kB", count as f64 / 1e3),
        _ => format!("{:.2} MB", count as f64 / 1e6),
    }
}

/// A time, in the unit that suits it.
pub fn seconds(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", seconds * 1e3) } else { format!("{seconds:.2} s") }
}
