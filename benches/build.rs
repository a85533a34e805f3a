//! Writes the examples' grammars under other headers, so that the benchmark needs no copy of them.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let lua = example("lua/grammar.rs")?.replace("#[recover]", "").replace("#[tree]", "");
    // With no bound on depth, recovery has to get through a megabyte of open brackets.
    let lua = lua.replace("#[max_depth", "// #[max_depth");
    let sql = example("sql.rs")?;
    let (sql, _main) = sql.split_once("const SAMPLE").expect("the grammar ends there");
    // Guards need a parser of their own, so every dialect's syntax is taken here.
    let sql = &without_guards(&sql.replace("(dialect: Dialect)", ""));

    for engine in ["ll1", "lalr"] {
        let plain = format!("#[engine({engine})]");
        let extras = format!("{plain} #[recover] #[tree]");
        write(&format!("lua_{engine}"), &lua, "pub mod lua", &plain)?;
        write(&format!("lua_{engine}_extras"), &lua, "pub mod lua", &extras)?;
        write(&format!("sql_{engine}"), sql, "mod sql", &plain)?;
    }
    Ok(())
}

/// The file without its module comment, which an included file can't have.
fn example(name: &str) -> io::Result<String> {
    let path = format!("../examples/{name}");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path)?;
    Ok(text.split_inclusive('\n').filter(|line| !line.starts_with("//!")).collect())
}

/// Takes out each `if dialect == Dialect::Name`, and the same with `!=`.
fn without_guards(mut code: &str) -> String {
    let mut plain = String::new();
    while let Some((before, guard)) = code.split_once(" if dialect ") {
        plain += before;
        let (_, name) = guard.split_once("Dialect::").expect("a guard names a dialect");
        code = name.trim_start_matches(char::is_alphabetic);
    }
    plain + code
}

fn write(name: &str, code: &str, header: &str, attributes: &str) -> io::Result<()> {
    assert!(code.contains(header), "{name} has no `{header}`");
    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    let code = code.replacen(header, &format!("{attributes} {header}"), 1);
    fs::write(Path::new(&folder).join(format!("{name}.rs")), code)
}
