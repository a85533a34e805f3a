//! The levels that precedence lines give to tokens, and to names for `#[prec]`.

use lfa_theory::grammar::{Level, TerminalId};
use lfa_theory::light::HashMap;
use proc_macro2::Span;

use super::scope::{Meaning, Scope};
use super::terminals::Terminals;
use crate::codes::{REPEATED, UNDEFINED};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::PrecedenceLine;
use crate::suggest;
use crate::syntax::{Item, Terminal};

#[derive(PartialEq, Eq, Hash)]
enum Member {
    Token(TerminalId),
    Marker(String),
}

pub struct Levels {
    pub lines: Vec<PrecedenceLine>,
    levels: HashMap<Member, (Level, Span)>,
    spellings: Vec<String>,
}

impl Levels {
    /// Reads the lines, and gives each of their tokens its level.
    pub fn new(scope: &Scope, terminals: &mut Terminals, diagnostics: &mut Diagnostics) -> Self {
        let mut levels = Self { lines: Vec::new(), levels: HashMap::new(), spellings: Vec::new() };
        for (_, item) in scope.items() {
            let Item::Precedence(line, members) = item else { continue };
            let level = Level { rank: levels.lines.len(), associativity: line.associativity };
            levels.lines.push(line.clone());
            for member in members {
                diagnostics.report(levels.add(member, level, terminals));
                let spelling = member.spelling();
                if matches!(scope.get(&spelling), Some(Meaning::Rule(..) | Meaning::Fragment(..)))
                    && !scope.is_marker_used(&spelling)
                {
                    diagnostics.report(terminals.expect(member));
                }
            }
        }
        levels
    }

    fn add(
        &mut self,
        terminal: &Terminal,
        level: Level,
        terminals: &mut Terminals,
    ) -> Result<(), Diagnostic> {
        let (member, spelling) = (member(terminal, terminals), terminal.spelling());
        if let Some(&(_, first)) = self.levels.get(&member) {
            return Err(Diagnostic::error(REPEATED, terminal.span(), format!("`{spelling}` is given a precedence twice"))
                .with_help("for a second use of an operator, list a new name, and put `#[prec(NAME)]` on that alternative")
                .with_related(first, "it is first given one here"));
        }
        if let Member::Token(id) = member {
            terminals.tokens[id].level = Some(level);
        }
        self.levels.insert(member, (level, terminal.span()));
        self.spellings.push(spelling);
        Ok(())
    }

    /// The level that `#[prec(terminal)]` gives.
    pub fn of(&self, terminal: &Terminal, terminals: &Terminals) -> Result<Level, Diagnostic> {
        let level = self.levels.get(&member(terminal, terminals));
        level.map(|&(level, _)| level).ok_or_else(|| {
            let spelling = terminal.spelling();
            let near = suggest::did_you_mean(&spelling, self.spellings.iter().map(String::as_str));
            let help = near.filter(|_| matches!(terminal, Terminal::Name(_)));
            Diagnostic::error(
                UNDEFINED,
                terminal.span(),
                format!("`{spelling}` is in no precedence line"),
            )
            .with_help(help.unwrap_or_else(|| {
                format!("add a line such as `right {spelling};`. Later lines bind tighter")
            }))
        })
    }
}

fn member(terminal: &Terminal, terminals: &Terminals) -> Member {
    terminals.get(terminal).map_or_else(|| Member::Marker(terminal.spelling()), Member::Token)
}
