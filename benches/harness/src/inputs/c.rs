//! Real C programs: the examples that come with Debian's zlib1g-dev, preprocessed.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

const FOLDER: &str = "/usr/share/doc/zlib1g-dev/examples";

/// GCC's extensions, defined away.
const DEFINITIONS: [&str; 8] = [
    "_POSIX_C_SOURCE=200809L",
    "__attribute__(x)=",
    "__asm__(x)=",
    "__extension__=",
    "__restrict=",
    "__inline=",
    "__builtin_va_list=int",
    "_Float128=double",
];

/// The line in each text after which no header comes.
pub const END_OF_HEADERS: &str = "// The end of the headers.\n";

/// Each program whose headers are all there.
pub fn c() -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in walkdir::WalkDir::new(FOLDER).sort_by_file_name() {
        let entry = entry.context("install zlib1g-dev to get the C files")?;
        if entry.path().extension().is_some_and(|end| end == "c") {
            texts.extend(preprocessed(entry.path())?);
        }
    }
    Ok(texts)
}

fn preprocessed(path: &Path) -> Result<Option<String>> {
    let mut gcc = Command::new("gcc");
    gcc.args(["-E", "-std=c11"]).args(DEFINITIONS.map(|it| format!("-D{it}"))).arg(path);
    let output = gcc.output().context("can't run gcc")?;
    if !output.status.success() {
        return Ok(None);
    }
    let own_name = format!("\"{}\"", path.display());
    let mut text = String::new();
    let mut is_in_header = false;
    let mut end_of_headers = 0;
    for line in String::from_utf8_lossy(&output.stdout).split_inclusive('\n') {
        // A line marker says which file the lines after it are from.
        if line.starts_with("# ") {
            is_in_header = !line.contains(&own_name);
            continue;
        }
        text += line;
        if is_in_header {
            end_of_headers = text.len();
        }
    }
    text.insert_str(end_of_headers, END_OF_HEADERS);
    Ok(Some(text))
}
