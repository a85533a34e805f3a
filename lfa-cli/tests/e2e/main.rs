//! The `lfa` binary, run as its users run it.

mod attributes;
mod bison;
mod browser;
mod choices;
mod contract;
mod escaping;
mod generate;
mod import;
mod limits;
mod manual;
mod notation;
mod output;
mod parse;
mod pipes;
mod report;
mod saved;
mod shell;
