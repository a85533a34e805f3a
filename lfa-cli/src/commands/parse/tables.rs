//! Parsing by the runtime that generated parsers use, on tables that are packed as the macro packs
//! them. So verdicts, errors and repairs are the ones that a `grammar!` gives.

use std::convert::Infallible;
use std::ops::Range;

use lfa_analysis::pack::{Options, pack};
use lfa_core::grammar::{Grammar, Label, ProductionId, RuleId, Shortest, Symbol, TerminalId, Tree};
use lfa_core::{Id, IdVec, LimitExceeded, lr};
use lfa_runtime::__private_0_1_0 as runtime;
use runtime::{CanTake, Derivation, END, INVALID, Patterns, Repaired, Scanner, Step, Tables};

use super::input::{Input, Token};
use super::lexer::scanner;
use crate::failure::{Failure, Result};
use crate::output::Message;
use crate::read::Spellings;
use crate::view;

/// What a token or a node of a tree counts for, in steps: it takes some hundred bytes to print.
pub const STEPS_PER_NODE: usize = 4;

/// What an error that is repaired counts for.
const STEPS_PER_ERROR: usize = 1000;

/// A tree, and for each of its leaves the bytes of its token, unless a repair made it up.
pub type Parsed = (Tree, Vec<Option<Range<usize>>>);

/// Something to do with the tokens of an input, from whichever lexer they come.
pub trait Job {
    type Output;

    fn on_text<P: Patterns>(self, text: &P::Text) -> Self::Output;

    fn on_names(self, names: NameScanner) -> Self::Output;
}

/// The tokens of a text that is the names of terminals.
#[derive(Clone)]
pub struct NameScanner<'a> {
    /// Gives the runtime's numbers.
    pub spellings: &'a Spellings<u16>,
    pub text: &'a str,
    pub at: usize,
}

impl Scanner for NameScanner<'_> {
    fn pull(&mut self, _: CanTake<'_>) -> runtime::Token {
        let Some((kind, span)) = self.spellings.next(self.text, self.at) else {
            self.at = self.text.len();
            return runtime::Token::new(END, self.at, self.at);
        };
        self.at = span.end;
        runtime::Token::new(kind.unwrap_or(INVALID), span.start, span.end)
    }
}

/// The terminal that the runtime knows as `kind`. See [`Options::makes_room_for_invalid`].
fn terminal(kind: u16, makes_room_for_invalid: bool) -> TerminalId {
    TerminalId::new(usize::from(kind).saturating_sub(makes_room_for_invalid.into()))
}

pub struct Packed {
    pub options: Options,
    bytes: Vec<u8>,
    /// By the runtime's number.
    names: Vec<&'static str>,
}

impl Packed {
    pub fn new(
        grammar: &Grammar,
        table: &lr::Table,
        names: &IdVec<TerminalId, String>,
        options: Options,
    ) -> Result<Self> {
        if let Some(endless) = table.endless_reduction_besides(grammar, &|_| None, &options.choices)
        {
            return Err(Failure::new(format!(
                "with its conflicts settled, the parser would reduce {} for ever\n\
                 help: --engine earley takes any grammar",
                view::production(grammar, endless.production)
            )));
        }
        // The runtime's errors borrow the names for good.
        let mut names: Vec<_> = names.iter().map(|name| &*name.clone().leak()).collect();
        if options.makes_room_for_invalid {
            names.insert(INVALID.into(), "invalid token");
        }
        Ok(Self { bytes: pack(grammar, table, &options), options, names })
    }

    pub fn tables(&self) -> Tables<'_> {
        Tables::new(&self.bytes, &self.names)
    }
}

/// Finds the errors, and on request the tree if there are none or they were repaired. With no tree
/// and no repair, it keeps only the parser's stack.
pub struct Parse<'a> {
    pub packed: &'a Packed,
    pub grammar: &'a Grammar,
    pub input: &'a Input,
    pub wants_tree: bool,
    /// Then a tie is no error, since guards would settle it.
    pub has_guards: bool,
    pub limit: usize,
}

impl Job for Parse<'_> {
    type Output = Result<(Vec<Message>, Option<Parsed>)>;

    fn on_text<P: Patterns>(self, text: &P::Text) -> Self::Output {
        let tables = self.packed.tables();
        self.run(&tables, scanner::<P>(text), || Repaired::of_text::<P, false>(&tables, 0, text))
    }

    fn on_names(self, names: NameScanner) -> Self::Output {
        let tables = self.packed.tables();
        let source = Some(self.input.bytes());
        self.run(&tables, names.clone(), || Repaired::new(&tables, 0, &mut names.clone(), source))
    }
}

impl Parse<'_> {
    fn run<'t>(
        &self,
        tables: &'t Tables<'t>,
        scanner: impl Scanner + Clone,
        repair: impl FnOnce() -> Repaired<'t>,
    ) -> Result<(Vec<Message>, Option<Parsed>)> {
        if runtime::accepts(tables, 0, &mut scanner.clone()) {
            if !self.wants_tree {
                return Ok((Vec::new(), None));
            }
            self.check_length(tables, &mut scanner.clone())?;
            let mut scanner: &mut dyn Scanner = &mut scanner.clone();
            let tree = Derivation::parse(tables, 0, &mut scanner).map(|it| self.tree(&it));
            return Ok((Vec::new(), tree.transpose()?.flatten()));
        }
        let repairs = self.packed.options.insertability.is_some();
        if !repairs || self.has_guards {
            let source = Some(self.input.bytes());
            let error = runtime::Failure::new().error(tables, 0, &mut scanner.clone(), source);
            if self.is_for_guards(&error) && self.wants_tree {
                let text = "only guards tell the two trees of this text apart";
                return Err(Message::error(text).at(&self.input.source, error.span()).into());
            } else if self.is_for_guards(&error) {
                return Ok((Vec::new(), None));
            } else if !repairs {
                return Ok((vec![self.message(&error)], None));
            }
        }
        self.check_length(tables, &mut scanner.clone())?;
        let repaired = repair();
        let mut errors = repaired.errors(|_| None);
        errors.retain(|error| !self.is_for_guards(error));
        LimitExceeded::check(
            errors.len(),
            self.limit.max(lfa_core::DEFAULT_LIMIT) / STEPS_PER_ERROR,
            "errors",
        )?;
        let tree = self.wants_tree.then(|| self.tree(&repaired.derivation())).transpose()?;
        Ok((errors.iter().map(|error| self.message(error)).collect(), tree.flatten()))
    }

    fn is_for_guards(&self, error: &lfa_runtime::Error<Infallible>) -> bool {
        self.has_guards && matches!(error.kind(), lfa_runtime::ErrorKind::Ambiguous)
    }

    fn check_length(&self, tables: &Tables, scanner: &mut dyn Scanner) -> Result<()> {
        each_token(Some(tables), scanner, self.limit, &mut |_| {})
    }

    fn message(&self, error: &lfa_runtime::Error<Infallible>) -> Message {
        let repair = error.repair().map(|repair| format!(" ({repair})")).unwrap_or_default();
        Message::error(format!("{}{repair}", error.message())).at(&self.input.source, error.span())
    }

    fn tree(&self, derivation: &Derivation) -> Result<Option<Parsed>> {
        LimitExceeded::check(
            derivation.root().saturating_mul(STEPS_PER_NODE),
            self.limit,
            "steps",
        )?;
        let leaf =
            |kind| Label::Leaf(terminal(kind, self.packed.options.makes_room_for_invalid).into());
        let mut labels = Vec::new();
        let mut leaves = Vec::new();
        for node in 0..=derivation.root() {
            let (start, end) = derivation.span(node);
            labels.push(match derivation.step(node) {
                Step::Reduce(production) => Label::Branch(ProductionId::new(production as usize)),
                step @ (Step::Shift(kind) | Step::Invent(kind)) => {
                    leaves.push((step == Step::Shift(kind)).then_some(start..end));
                    leaf(kind)
                }
            });
        }
        Ok(Tree::from_postorder(self.grammar, labels).map(|tree| (tree, leaves)))
    }
}

/// Lists the tokens, for a trace or for Earley's parser.
pub struct Tokenise<'a> {
    /// What a contextual lexer asks.
    pub packed: Option<&'a Packed>,
    pub makes_room_for_invalid: bool,
    pub limit: usize,
}

impl Job for Tokenise<'_> {
    type Output = Result<Vec<Token<TerminalId>>>;

    fn on_text<P: Patterns>(self, text: &P::Text) -> Self::Output {
        self.run(&mut scanner::<P>(text))
    }

    fn on_names(self, mut names: NameScanner) -> Self::Output {
        self.run(&mut names)
    }
}

impl Tokenise<'_> {
    fn run(&self, scanner: &mut dyn Scanner) -> Result<Vec<Token<TerminalId>>> {
        let mut tokens = Vec::new();
        each_token(self.packed.map(Packed::tables).as_ref(), scanner, self.limit, &mut |token| {
            let terminal = terminal(token.kind, self.makes_room_for_invalid);
            tokens.push(((token.kind != INVALID).then_some(terminal), token.start..token.end));
        })?;
        Ok(tokens)
    }
}

/// Gives `found` each token before the end, and fails if they are too many to keep. Past a syntax
/// error, or with no `tables`, a contextual lexer is told that any token may come.
fn each_token(
    tables: Option<&Tables>,
    mut scanner: &mut dyn Scanner,
    limit: usize,
    found: &mut dyn FnMut(runtime::Token),
) -> Result<()> {
    let mut steps = 0;
    let mut note = |token: runtime::Token| {
        steps += STEPS_PER_NODE;
        LimitExceeded::check(steps, limit, "steps").map(|()| found(token))
    };
    if let Some(tables) = tables.filter(|_| scanner.is_contextual()) {
        let mut recogniser = runtime::Recogniser::new(tables, 0, &mut scanner);
        loop {
            match recogniser.take() {
                Ok(token) => note(token)?,
                Err(token) if token.kind == END => return Ok(()),
                Err(token) => break note(token)?,
            }
        }
    }
    loop {
        match scanner.pull(&mut |_| true) {
            token if token.kind == END => return Ok(()),
            token => note(token)?,
        }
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
