//! `lfa report`.

use crate::analysis::{Analysis, Classes, EXPLAINED, Engine};
use crate::failure::{Failure, Result};
use crate::operand::{Operand, Reader};
use crate::output::Output;
use crate::report;

/// Write one self-contained HTML page on a grammar
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lfa report calc.y -o calc.html")]
pub struct Report {
    /// The grammar
    grammar: String,
    /// The LR engine whose states to show [default: the grammar's own, else lalr, or lr1 if only
    /// that has no conflict]
    #[arg(short, long)]
    engine: Option<Engine>,
    /// The most conflicts to explain; all are marked in their states
    #[arg(long, value_name = "N", default_value_t = EXPLAINED)]
    explain: usize,
}

impl Report {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        let operand = reader.read(&self.grammar)?;
        let classes = Classes::new(&operand, reader)?;
        let engine = self.engine.unwrap_or_else(|| default_engine(&operand, &classes));
        let analysis = Analysis::new(&operand, engine, reader)?;
        let table = analysis.lr_table().ok_or_else(|| {
            Failure::new(
                "a report always has the predictive table: --engine chooses its LR automaton",
            )
        })?;
        let explained = analysis.explain(&operand, self.explain)?;
        let chosen = operand.inspection.as_ref().and_then(|it| it.chosen());
        let report = report::Report {
            source: &operand.source,
            original: operand.written()?,
            is_lowered: operand.inspection.is_some(),
            aid: analysis.aid(),
            declarations: operand.inspection.iter().flat_map(|it| it.declarations()).collect(),
            summary: analysis.summary(),
            engine: chosen.and_then(|it| it.choices.first().map(ToString::to_string)),
            classes: &classes,
            written: &analysis.written,
            table,
            messages: [
                operand.messages(),
                explained.others,
                Vec::from_iter(classes.circularity.clone()),
            ]
            .concat(),
            conflicts: &explained.conflicts,
            attributes: operand.attributes(),
            drawing_limit: output.drawing_limit,
        };
        output.write_text("report", &report.page())?;
        Ok(true)
    }
}

fn default_engine(operand: &Operand, classes: &Classes) -> Engine {
    let holds = |engine| classes.of(engine) == Some(true);
    match Engine::declared_by(operand) {
        None if !holds(Engine::Lalr) && holds(Engine::Lr1) => Engine::Lr1,
        _ => Engine::bottom_up_for(operand),
    }
}
