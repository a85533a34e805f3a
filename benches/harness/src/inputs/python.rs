//! Python's standard library.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

/// The library of the `python3.11` on the path. Its tests are left out, since not every
/// installation has them, and so is any file that isn't UTF-8.
pub fn python() -> Result<Vec<String>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let output = Command::new("python3.11").args(["-c", script]).output();
    let root = String::from_utf8(output.context("can't run python3.11")?.stdout)?;
    let left_out = ["site-packages", "test", "tests", "idle_test"];
    let entries = walkdir::WalkDir::new(root.trim_end()).sort_by_file_name().into_iter();
    let mut files = Vec::new();
    for entry in entries.filter_entry(|it| left_out.iter().all(|name| it.file_name() != *name)) {
        let entry = entry?;
        if entry.file_type().is_file() && entry.path().extension().is_some_and(|end| end == "py") {
            files.extend(String::from_utf8(fs::read(entry.path())?));
        }
    }
    Ok(files)
}
