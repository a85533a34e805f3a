//! The texts that are parsed.

mod c;
mod conflicting;
mod dialect;
mod python;
mod sql;
mod toml;

use std::fs;

use anyhow::{Context, Result};

use crate::repository;
pub use c::{END_OF_HEADERS, c};
pub use conflicting::conflicting;
pub use dialect::Dialect;
pub use python::python;
pub use sql::sql;
pub use toml::toml;

pub const JSON_FILES: [(&str, &str); 3] =
    [("canada", "canada.json"), ("citm", "citm_catalog.json"), ("twitter", "twitter.json")];

pub fn json(file: &str) -> Result<String> {
    let path = repository().join("../shared/data/json").join(file);
    fs::read_to_string(&path).with_context(|| format!("can't read {}", path.display()))
}

/// Seeded `expr;` lines, `bytes` long or a line more.
pub fn calc(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < bytes {
        expression(&mut random, 3, &mut text);
        text += ";\n";
    }
    text
}

fn expression(random: &mut fastrand::Rng, depth: u32, text: &mut String) {
    operand(random, depth, text);
    for _ in 0..random.u32(1..=4) {
        *text += [" + ", " - ", " * "][random.usize(..3)];
        operand(random, depth, text);
    }
}

fn operand(random: &mut fastrand::Rng, depth: u32, text: &mut String) {
    if random.u32(..10) == 0 {
        text.push('-');
    }
    if depth > 0 && random.u32(..5) == 0 {
        text.push('(');
        expression(random, depth - 1, text);
        text.push(')');
    } else {
        text.push(random.char('1'..='9'));
        text.extend((0..random.u32(..5)).map(|_| random.digit(10)));
    }
}

/// The Lua files that `.ci/lua-corpus` unpacks, each without its `#` first line.
pub fn lua() -> Result<Vec<String>> {
    corpus("lua-corpus", |name| name.ends_with(".lua"))
}

/// The same for `.ci/javascript-corpus`.
pub fn javascript_files() -> Result<Vec<String>> {
    corpus("javascript-corpus", |name| name.ends_with(".js"))
}

/// The same for `.ci/javascript-libraries`, without the modules.
pub fn javascript_libraries() -> Result<Vec<String>> {
    corpus("javascript-libraries", |name| name.ends_with(".js") && !name.ends_with(".module.js"))
}

fn corpus(name: &str, is_wanted: fn(&str) -> bool) -> Result<Vec<String>> {
    let mut files = Vec::new();
    let root = repository().join(format!("target/{name}"));
    for entry in walkdir::WalkDir::new(root).sort_by_file_name() {
        let entry = entry.with_context(|| format!("run .ci/{name} to get the files"))?;
        if entry.file_type().is_file() && is_wanted(&entry.file_name().to_string_lossy()) {
            let mut text = String::from_utf8_lossy(&fs::read(entry.path())?).into_owned();
            if text.starts_with('#') {
                text.drain(..text.find('\n').unwrap_or(text.len()));
            }
            files.push(text);
        }
    }
    Ok(files)
}
