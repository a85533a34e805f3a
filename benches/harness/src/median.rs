//! Joins the runs of a section into one report, in which each figure is their median.

use anyhow::{Context, Result};

/// The units that a cell may end with, each as a multiple of the smallest of its kind.
const UNITS: [(&str, f64); 3] = [("s", 1e3), ("kB", 1e3), ("MB", 1e6)];

/// The middle one of `items` by their `size`. Of an even number, it is the greater of the two.
pub fn median<T>(mut items: Vec<T>, size: impl Fn(&T) -> f64) -> Option<T> {
    items.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let middle = items.len() / 2;
    items.into_iter().nth(middle)
}

/// The median of one cell's texts, such as `1.25×` or `751 ms`.
pub fn median_cell(cells: Vec<&str>) -> Result<String> {
    let mut sized = Vec::new();
    for &cell in &cells {
        match value(cell) {
            Some(value) => sized.push((cell, value)),
            None if cells.iter().all(|other| *other == cell) => return Ok(cell.into()),
            None => anyhow::bail!("the runs disagree: {cells:?}"),
        }
    }
    Ok(median(sized, |(_, value)| *value).context("there is no run")?.0.into())
}

fn value(cell: &str) -> Option<f64> {
    let digits = cell.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(cell.len());
    let (number, unit) = cell.split_at(digits);
    let scale = UNITS.iter().find(|(name, _)| *name == unit.trim()).map_or(1.0, |unit| unit.1);
    Some(number.parse::<f64>().ok()? * scale)
}

#[test]
fn cells_are_compared_by_value_and_unit() {
    assert_eq!(median_cell(vec!["9.50×", "10.20×", "9.80×"]).unwrap(), "9.80×");
    assert_eq!(median_cell(vec!["1.01 s", "990 ms", "1.20 s"]).unwrap(), "1.01 s");
    assert_eq!(median_cell(vec!["2.00 MB", "512 B", "3.5 kB"]).unwrap(), "3.5 kB");
    assert_eq!(median_cell(vec!["typed"; 3]).unwrap(), "typed");
    assert!(median_cell(vec!["typed", "1.00×", "typed"]).is_err());
}
