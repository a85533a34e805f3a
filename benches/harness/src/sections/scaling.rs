//! The time for ten times the input.

use anyhow::Result;
use peers::Parsers;

use super::workload::{Workload, contenders};
use crate::measure::race;
use crate::report::times;
use crate::{Options, Report, Table};

/// The large inputs take long, and vary less from turn to turn.
const MOST_TURNS: usize = 3;

pub fn scaling(options: &Options, engines: &[Parsers]) -> Result<Report> {
    let workloads = Workload::wanted(options)?;
    // The parser written by hand shows what the caches and the allocator add by themselves.
    let mut contenders = contenders(options, engines);
    contenders.retain(|parsers| peers::ALL[1..].iter().all(|peer| peer.name != parsers.name));

    let mut rows = vec![Vec::new(); contenders.len()];
    for workload in &workloads {
        let sizes = [workload.repeated(1), workload.repeated(10)];
        let mut entrants = sizes[0].entrants(&contenders)?;
        entrants.extend(sizes[1].entrants(&contenders)?);
        let seconds = race(&entrants, options.turns.min(MOST_TURNS));
        let (small, large) = seconds.split_at(contenders.len());
        for (index, row) in rows.iter_mut().enumerate() {
            row.push(times(large[index] / small[index]));
        }
    }
    let columns = workloads.iter().map(|workload| &workload.name);
    let mut table = Table::new("Time for ten copies of the input, against one", "Parser", columns);
    for (parsers, row) in contenders.iter().zip(rows) {
        table.row(parsers.name, row);
    }
    Ok(Report::new([table]))
}
