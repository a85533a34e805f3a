//! `lfa import`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::import::{self, Imported};
use crate::operand::{self, Kind, Reader, rust};
use crate::output::{self, Answer, Block, Document, Message, Output, Source};
use crate::progress;

/// Print a `grammar!` block that builds, from a yacc file and its lexer, or a textbook file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lfa import calc.y -o imported.rs")]
pub struct Import {
    /// The grammar
    grammar: String,
    /// Its lexer: a file of lex, flex or grmtools [default: the one beside a yacc file]
    lexer: Option<String>,
    /// Read no lexer, and give each token a placeholder
    #[arg(long, conflicts_with = "lexer")]
    no_lexer: bool,
    /// The name of the module [default: the file's]
    #[arg(long)]
    name: Option<String>,
}

impl Import {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        if operand.kind == Kind::Rust {
            return Err(Failure::new(format!("{} is a `grammar!` already", operand.source.name)));
        }
        if self.lexer.is_some() && operand.kind != Kind::Yacc {
            return Err(Failure::new("a lexer goes with a yacc file, which comes first"));
        }
        let beside = || {
            lexer_beside(Path::new(&self.grammar))
                .filter(|_| operand.kind == Kind::Yacc && !self.no_lexer)
        };
        let mut lex = None;
        if let Some(path) = self.lexer.clone().or_else(beside) {
            let (name, bytes) = operand::bytes(&path, "the second operand is the lexer's file")?;
            lex = Some(Source::new(name, reader.decode(name, &bytes)?));
        }
        let imported =
            import::import(&operand, lex.as_ref(), self.name.as_deref(), reader.state_limit());
        let imported = imported.map_err(|mut failure| {
            if let (Some(lex), None) = (&lex, &self.lexer) {
                let text =
                    format!("{} is taken for the lexer\nhelp: --no-lexer leaves it out", lex.name);
                failure.messages.push(Message::warning(text));
            }
            failure
        })?;
        progress::stage("checking that it builds");
        let (source, inspection) = import::inspect(&imported.text)?;
        let errors = rust::messages(&source, &inspection.build_errors());
        output.show(&imported)?;
        if !errors.is_empty() {
            output::tell(&Message::warning("the imported grammar doesn't build as it is"));
            errors.iter().for_each(output::tell);
        }
        Ok(errors.is_empty())
    }
}

/// The lex file with the grammar's stem or, in a folder with no other grammar, the only one.
fn lexer_beside(grammar: &Path) -> Option<String> {
    grammar.extension()?;
    let folder = grammar.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = std::fs::read_dir(folder.unwrap_or(Path::new("."))).ok()?;
    let mut files: Vec<_> =
        entries.filter_map(|entry| Some(grammar.with_file_name(entry.ok()?.file_name()))).collect();
    files.sort();
    let is_grammar = |file: &&PathBuf| file.extension() == grammar.extension();
    let is_alone = files.iter().filter(is_grammar).count() == 1;
    files.retain(|file| {
        ["l", "ll", "lex", "lpp", "flex"].iter().any(|it| file.extension() == Some(it.as_ref()))
    });
    let namesake = files.iter().find(|file| file.file_stem() == grammar.file_stem());
    let only = files.first().filter(|_| is_alone && files.len() == 1);
    Some(namesake.or(only)?.to_str()?.to_owned())
}

impl Answer for Imported {
    fn document(&self) -> Result<Document> {
        Ok(Block::Listing(self.text.clone()).into())
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({ "rust": self.text, "notes": self.notes }))
    }
}
