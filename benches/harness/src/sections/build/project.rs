//! A scratch copy of one crate of `benches/builds`, and the commands that are run on it.
//!
//! The copy is in `target/builds`, as deep as the original, so relative paths hold. The crates
//! share one `main` for Lua and the example's tree, and LFA's grammar is the example's own.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::process::{self, Run};
use crate::repository;

/// The crates that the programs of `benches/builds` name.
const LIBRARIES: [&str; 7] =
    ["lfa_macros", "lfa_runtime", "peg", "pest", "pest_derive", "lalrpop_util", "logos"];

pub struct Project {
    root: PathBuf,
}

impl Project {
    pub fn assemble(folder: &str) -> Result<Self> {
        let root = repository().join("target/builds").join(folder);
        fs::create_dir_all(&root)?;
        let copy = |from: &str, to| fs::copy(repository().join(from), root.join(to));
        copy("benches/Cargo.lock", "Cargo.lock")?;
        copy("benches/builds/lua.rs", "lua.rs")?;
        copy("examples/lua/ast.rs", "ast.rs")?;
        for file in fs::read_dir(repository().join("benches/builds").join(folder))? {
            let file = file?;
            fs::copy(file.path(), root.join(file.file_name()))?;
        }
        let project = Project { root };
        if folder == "lfa" {
            // The peers have no recovery and no second tree, so neither does this copy.
            let example = fs::read_to_string(repository().join("examples/lua/grammar.rs"))?;
            let plain = example.replace("#[recover]", "").replace("#[tree]", "");
            let entry = fs::read_to_string(project.root.join("grammar.rs"))?;
            project.write("grammar.rs", &(plain + &entry))?;
        }
        if folder == "python" {
            for file in fs::read_dir(repository().join("examples/python"))? {
                let file = file?;
                if file.path().extension() == Some("rs".as_ref()) {
                    fs::copy(file.path(), project.root.join(file.file_name()))?;
                }
            }
        }
        if folder == "generated" {
            let mut lfa = Command::new("cargo");
            lfa.current_dir(repository()).args(["run", "--quiet", "--package=lfa-cli", "--"]);
            lfa.args(["generate", "benches/builds/lfa/calc.rs", "-o"]);
            process::run(lfa.arg(project.root.join("parser.rs")))?;
        }
        process::run(project.command("cargo").arg("fetch"))?;
        Ok(project)
    }

    pub fn write(&self, file: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.root.join(file), text)?)
    }

    pub fn clean(&self) -> Result<()> {
        process::run(self.command("cargo").arg("clean")).map(drop)
    }

    /// Builds `calc`, `lua` or `python`, each of which is a feature and a binary.
    pub fn build(&self, binary: &str) -> Result<Run> {
        process::run(self.command("cargo").args(["build", "--offline", "--features", binary]))
    }

    pub fn run(&self, binary: &str, input: &str) -> Result<String> {
        let path = self.root.join("target/debug").join(binary);
        Ok(process::run(Command::new(path).stdin(self.input_file(input)?))?.stdout())
    }

    /// Wraps the action for `break` (in pest, the only Rust there is) in a call that changes nothing.
    pub fn edit_action(&self, file: &str, edit: usize) -> Result<()> {
        let text = fs::read_to_string(self.root.join(file))?;
        let action = ["Statement::Break", "Stmt::Break", "pairs.count()"]
            .into_iter()
            .find(|it| text.contains(it));
        let action = action.with_context(|| format!("{file} has no action to edit"))?;
        self.write(file, &text.replacen(action, &format!("({action}, {edit}).0"), 1))
    }

    /// rustc on one file, with the libraries that `binary` is built with and unstable options
    /// allowed. Through cargo, RUSTC_BOOTSTRAP would change the dependencies that look at it.
    pub fn rustc(&self, file: &str, binary: &str) -> Result<Command> {
        let mut rustc = self.command("rustc");
        rustc.env("RUSTC_BOOTSTRAP", "1").env("CARGO_MANIFEST_DIR", &self.root);
        rustc.args(["--edition=2024", "-Cdebuginfo=2", "-Ltarget/debug/deps", file]);
        let artifacts = ["build", "--offline", "--message-format=json", "--features", binary];
        for line in process::run(self.command("cargo").args(artifacts))?.stdout().lines() {
            let message: serde_json::Value = serde_json::from_str(line)?;
            // A library that a build script uses too is built twice, once without debug info.
            let for_program = message["profile"]["debuginfo"] == 2
                || message["target"]["kind"][0] == "proc-macro";
            if let Some(name) = message["target"]["name"].as_str()
                && let Some(file) = message["filenames"][0].as_str()
                && LIBRARIES.contains(&name)
                && for_program
            {
                rustc.arg(format!("--extern={name}={file}"));
            }
        }
        Ok(rustc)
    }

    /// The lines of the Lua crate's module `grammar`, with every macro expanded, after rustfmt.
    pub fn generated_lines(&self) -> Result<usize> {
        let expanded = process::run(self.rustc("lua.rs", "lua")?.arg("-Zunpretty=expanded"))?;
        let mut rustfmt = self.command("rustfmt");
        rustfmt.args(["--edition=2024", "--config=use_small_heuristics=Default"]);
        let formatted = process::run(rustfmt.stdin(self.input_file(&expanded.stdout())?))?.stdout();
        let module = formatted.lines().skip_while(|line| *line != "mod grammar {");
        let count = module.take_while(|line| *line != "}").count();
        ensure!(count > 0, "the expansion has no `mod grammar`");
        Ok(count)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root).env("CARGO_TARGET_DIR", self.root.join("target"));
        command
    }

    fn input_file(&self, text: &str) -> Result<File> {
        self.write("input", text)?;
        Ok(File::open(self.root.join("input"))?)
    }
}
