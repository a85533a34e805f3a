//! `lfa expand`.

use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::operand::Reader;
use crate::output::{self, Answer, Block, Document, Output};
use crate::{import, progress};

/// Print the Rust that the macro generates, formatted
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lfa expand calc.rs")]
pub struct Expand {
    /// The grammar; a yacc or textbook one is imported first
    grammar: String,
}

impl Expand {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        let (source, inspection) = match operand.inspection {
            Some(inspection) => (operand.source, inspection),
            None => {
                import::inspect(&import::import(&operand, None, None, reader.state_limit())?.text)?
            }
        };
        progress::stage("expanding");
        let errors = crate::operand::rust::messages(&source, &inspection.build_errors());
        if !errors.is_empty() {
            errors.iter().for_each(output::tell);
            return Ok(false);
        }
        let file = inspection.expand().map_err(|error| {
            Failure::new(format!("the generated code can't be formatted: {error}"))
        })?;
        output.show(&Expansion(prettyplease::unparse(&file)))?;
        Ok(true)
    }
}

struct Expansion(String);

impl Answer for Expansion {
    fn document(&self) -> Result<Document> {
        Ok(Block::Listing(self.0.clone()).into())
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({ "rust": self.0 }))
    }
}
