//! Parsing by the runtime that generated parsers use, on tables that are packed as the macro packs
//! them. So errors and repairs are the ones that a `grammar!` gives.

use std::convert::Infallible;

use lfa_analysis::pack::{Insertability, Options, Wording, pack};
use lfa_core::grammar::{Grammar, Label, ProductionId, RuleId, Shortest, Symbol, TerminalId, Tree};
use lfa_core::{Id, IdVec, LimitExceeded, lr};
use lfa_runtime::__private_0_1_0 as runtime;
use runtime::{Derivation, Repaired, Step, Tables};

use super::input::{Input, Token};
use crate::failure::{Failure, Result};
use crate::output::Message;
use crate::view;

/// A tree, and for each of its leaves the index of its token, unless a repair made it up.
pub type Parsed = (Tree, Vec<Option<usize>>);

pub struct Packed {
    options: Options,
    bytes: Vec<u8>,
    /// By the runtime's number.
    names: Vec<&'static str>,
}

impl Packed {
    /// With `insertability`, the tables repair their input.
    pub fn new(
        grammar: &Grammar,
        table: &lr::Table,
        names: &IdVec<TerminalId, String>,
        error_terminal: Option<TerminalId>,
        insertability: Option<IdVec<TerminalId, Insertability>>,
        wording: Wording,
    ) -> Result<Self> {
        if let Some(endless) = table.endless_reduction(grammar, |_| None) {
            return Err(Failure::new(format!(
                "with its conflicts settled, the parser would reduce {} for ever\n\
                 help: --engine earley takes any grammar",
                view::production(grammar, endless.production)
            )));
        }
        if u16::try_from(names.len() + 1).is_err() {
            return Err(Failure::new(
                "the grammar has too many terminals for a table\nhelp: use --engine earley",
            ));
        }
        let options = Options {
            makes_room_for_invalid: true,
            error_terminal,
            insertability,
            wording,
            ..Options::default()
        };
        // The runtime's errors borrow the names for good.
        let mut names: Vec<_> = names.iter().map(|name| &*name.clone().leak()).collect();
        names.insert(runtime::INVALID.into(), "invalid token");
        Ok(Self { bytes: pack(grammar, table, &options), options, names })
    }

    /// The errors, and the tree if there are none or they were repaired.
    pub fn parse(
        &self,
        grammar: &Grammar,
        input: &Input,
        tokens: &[Token<TerminalId>],
    ) -> (Vec<Message>, Option<Parsed>) {
        let tables = Tables::new(&self.bytes, &self.names);
        let stream = || Stream { options: &self.options, tokens, length: input.bytes.len(), at: 0 };
        let source = Some(input.bytes.as_slice());
        let message = |error: &lfa_runtime::Error<Infallible>| {
            let repair = error.repair().map(|repair| format!(" ({repair})")).unwrap_or_default();
            Message::error(format!("{}{repair}", error.message())).at(&input.source, error.span())
        };
        if let Some(derivation) = Derivation::parse(&tables, 0, &mut stream()) {
            return (Vec::new(), tree(grammar, &derivation, 0..));
        }
        if self.options.insertability.is_none() {
            let error = runtime::Failure::new().error(&tables, 0, &mut stream(), source);
            return (vec![message(&error)], None);
        }
        let repaired = Repaired::new(&tables, 0, &mut stream(), source);
        let errors = repaired.errors(|_| None).iter().map(message).collect();
        (errors, tree(grammar, &repaired.derivation(), repaired.kept()))
    }
}

/// Fails if the parser could build a tree of more than `limit` nodes while it reads nothing: that
/// of a nullable rule or, if it `repairs`, of any rule. Such a tree can be exponential in the grammar.
pub fn check_unread_trees(grammar: &Grammar, repairs: bool, limit: usize) -> Result<()> {
    let shortest = Shortest::new(grammar);
    let children = |rule| -> Vec<RuleId> {
        let body =
            shortest.production(rule).into_iter().flat_map(|id| &grammar.productions()[id].body);
        body.filter_map(|&symbol| if let Symbol::Rule(rule) = symbol { Some(rule) } else { None })
            .collect()
    };
    let children: IdVec<RuleId, _> = grammar.rules().map(children).collect();
    let mut nodes: IdVec<RuleId, _> = grammar.rules().map(|_| 1_usize).collect();
    for rule in lfa_core::components(&children).into_iter().flatten() {
        nodes[rule] = children[rule].iter().fold(1, |sum, &child| nodes[child].saturating_add(sum));
        if repairs || shortest.length(rule.into()) == Some(0) {
            LimitExceeded::check(nodes[rule], limit, "nodes of a tree")?;
        }
    }
    Ok(())
}

/// `kept` gives the index of each token that was shifted.
fn tree(
    grammar: &Grammar,
    derivation: &Derivation,
    mut kept: impl Iterator<Item = usize>,
) -> Option<Parsed> {
    let (mut labels, mut leaves) = (Vec::new(), Vec::new());
    for step in (0..=derivation.root()).map(|node| derivation.step(node)) {
        labels.push(match step {
            Step::Reduce(production) => Label::Branch(ProductionId::new(production as usize)),
            Step::Shift(kind) | Step::Invent(kind) => {
                leaves.push(if step == Step::Shift(kind) { kept.next() } else { None });
                Label::Leaf(TerminalId::new(usize::from(kind).saturating_sub(1)).into())
            }
        });
    }
    Some((Tree::from_postorder(grammar, labels)?, leaves))
}

struct Stream<'a> {
    options: &'a Options,
    tokens: &'a [Token<TerminalId>],
    length: usize,
    at: usize,
}

impl runtime::Scanner for Stream<'_> {
    fn pull(&mut self, _: runtime::CanTake<'_>) -> runtime::Token {
        let Some((terminal, span)) = self.tokens.get(self.at) else {
            return runtime::Token::new(runtime::END, self.length, self.length);
        };
        self.at += 1;
        let kind = terminal.map_or(runtime::INVALID, |it| self.options.kind(it) as u16);
        runtime::Token::new(kind, span.start, span.end)
    }
}
