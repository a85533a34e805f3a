//! The headline: throughput on the seven workloads, and LFA's ratios to its peers.

use anyhow::Result;
use peers::Parsers;

use super::workload::{Workload, contenders};
use crate::chart::{Bar, Chart};
use crate::measure::{geometric_mean, megabytes_per_second, race};
use crate::report::times;
use crate::{Options, Report, Table};

const BASELINE: &str = "winnow";

const COMPARISONS: [(&str, &str); 6] = [
    ("ll1", "winnow"),
    ("ll1", "hand"),
    ("ll1_table", "LALRPOP"),
    ("slr", "LALRPOP"),
    ("lalr", "LALRPOP"),
    ("lr1", "LALRPOP"),
];

/// Each parser's MB/s, in the order of the workloads. The JSON libraries lack the last, `calc`.
#[derive(Default)]
struct Speeds<'a>(Vec<(&'a str, Vec<f64>)>);

impl<'a> Speeds<'a> {
    fn add(&mut self, parser: &'a str, speed: f64) {
        match self.0.iter_mut().find(|(name, _)| *name == parser) {
            Some((_, speeds)) => speeds.push(speed),
            None => self.0.push((parser, vec![speed])),
        }
    }

    /// One ratio for each workload, if both parsers ran the same ones.
    fn ratios(&self, parser: &str, peer: &str) -> Option<Vec<f64>> {
        let find = |wanted| self.0.iter().find(|(name, _)| *name == wanted).map(|(_, row)| row);
        let (ours, theirs) = (find(parser)?, find(peer)?);
        (ours.len() == theirs.len()).then(|| ours.iter().zip(theirs).map(|(a, b)| a / b).collect())
    }

    fn mean(&self, parser: &str) -> Option<f64> {
        self.ratios(parser, BASELINE).as_deref().map(geometric_mean)
    }
}

pub fn speed(options: &Options, engines: &[Parsers]) -> Result<Report> {
    let workloads = Workload::wanted(options)?;
    let contenders = contenders(options, engines);
    let mut speeds = Speeds::default();
    for workload in &workloads {
        let mut entrants = workload.entrants(&contenders)?;
        entrants.extend(workload.ceiling(options)?);
        for (entrant, seconds) in entrants.iter().zip(race(&entrants, options.turns)) {
            speeds.add(entrant.name, megabytes_per_second(workload.input.len(), seconds));
        }
    }
    let columns = || workloads.iter().map(|workload| workload.name.as_str());

    let caption = format!("MB/s, the best of {} turns", options.turns);
    let mut absolute = Table::new(caption, "Parser", columns().chain(["Mean, winnow = 1"]));
    for (name, row) in &speeds.0 {
        let cells = row.iter().map(|speed| format!("{speed:.0}"));
        absolute.row(name, cells.chain(speeds.mean(name).map(times)));
    }

    let caption = "LFA's speed as a multiple of a peer's";
    let mut relative = Table::new(caption, "Engine / peer", columns().chain(["Mean"]));
    for (engine, peer) in COMPARISONS {
        if let Some(mut ratios) = speeds.ratios(engine, peer) {
            ratios.push(geometric_mean(&ratios));
            relative.row(format!("{engine} / {peer}"), ratios.into_iter().map(times));
        }
    }
    Ok(Report::new([relative, absolute]).with_chart(chart(&speeds, engines)))
}

fn chart(speeds: &Speeds, engines: &[Parsers]) -> Option<Chart> {
    let bar =
        |is_lfa| move |&Parsers { name, .. }| Some(Bar { name, ratio: speeds.mean(name)?, is_lfa });
    let bars = engines.iter().map(bar(true)).chain(peers::ALL.iter().map(bar(false)));
    let title = "Speed on JSON and arithmetic: mean of seven workloads, winnow = 1";
    Some(Chart { title, bars: bars.collect::<Option<_>>()? })
}
