//! Decides what `emit` will print: which parser runs, how it reads its input, where its values
//! live, and when attributes are evaluated.
//!
//! After this pass nothing can fail, and nothing is tried and thrown away. `lfa check` prints the
//! choices with their reasons: see `inspect::choices`.

pub mod depth;
pub mod descent;
mod liveness;
pub mod relooper;
mod stacks;
pub mod table;
pub mod tree_walk;

use std::rc::Rc;

use lfa_analysis::ll;
use lfa_analysis::scanning::Reading;

use self::descent::{Functions, Obstacle};
pub use self::liveness::Liveness;
pub use self::stacks::{Effect, Stacks};
use self::table::MoveTable;
use self::tree_walk::TreeWalk;
use crate::analyse::Parser;
use crate::attributes::{self, ArgumentSites};
use crate::ir::{Engine, Module};
use crate::lexer::Lexer;

pub struct Strategy<'a> {
    pub parser: &'a Parser,
    /// The parser's own.
    pub module: &'a Module,
    pub lexer: &'a Lexer,
    /// Whether a rule had parameters as it was written, though they may now be part of the context.
    pub had_parameters: bool,
    pub sites: Rc<ArgumentSites<'a>>,
    pub stacks: Stacks<'a>,
    pub technique: Technique<'a>,
    pub reading: Reading,
    /// How attributes are evaluated from a tree, if any entry does that.
    pub tree_walk: Option<TreeWalk<'a>>,
}

/// How the plain entries parse.
pub enum Technique<'a> {
    /// By recursive descent, with any inherited attributes as plain arguments.
    Descent(Functions<'a>),
    /// By a loop over a table, with the stacks on the heap.
    Table(MoveTable),
    /// By the LR tables into a tree, which is then evaluated. For `ll1`, this says why.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "only the command says why"))]
    Tree(Option<Obstacle>),
    /// By the runtime's parser for grammars with guards, over the LR tables.
    Guarded,
}

impl<'a> Strategy<'a> {
    /// It may move the parameters of the parser's rules into its context, and add shortcuts to its plan.
    pub fn new(parser: &'a mut Parser, lexer: &'a Lexer) -> Self {
        let had_parameters = parser.module.has_parameters();
        move_copies_to_context(parser);
        climb_ladders(parser);
        let parser = &*parser;
        let module = &parser.module;
        let sites = Rc::new(ArgumentSites::new(module));
        let stacks = Stacks::new(module, Liveness::new(module));

        let mut reading = Reading::default();
        let technique = match &parser.plan {
            _ if module.has_guards() => Technique::Guarded,
            Some(plan) if parser.engine == Engine::Ll1 => match Functions::new(&sites, plan) {
                Ok(functions) => {
                    reading = Reading::of_descent(lexer, plan, &parser.table, module.tokens.len());
                    Technique::Descent(functions)
                }
                Err(obstacle) => Technique::Tree(Some(obstacle)),
            },
            _ if module.has_parameters() => Technique::Tree(None),
            _ => Technique::Table(MoveTable::new(parser, lexer, &stacks, &mut reading)),
        };
        // A repaired input is a tree, whatever the engine.
        let has_tree = matches!(technique, Technique::Tree(_) | Technique::Guarded)
            || module.header.recover
            || module.header.prefix;
        let tree_walk = (has_tree && module.has_parameters()).then(|| TreeWalk::new(&sites));
        Self { parser, module, lexer, had_parameters, sites, stacks, technique, reading, tree_walk }
    }

    /// The engine that really runs. The LR tables of an LL engine, which build a tree or ask
    /// guards, are `lr1`'s.
    pub fn engine(&self) -> Engine {
        match self.technique {
            Technique::Tree(_) | Technique::Guarded if self.parser.engine.is_top_down() => {
                Engine::Lr1
            }
            _ => self.parser.engine,
        }
    }
}

/// Lets recursive descent pass over the levels of an expression grammar. A shortcut opens fewer rules
/// than `#[max_depth]` counts, and passes no arguments, so a grammar with either gets none.
fn climb_ladders(parser: &mut Parser) {
    let needs_every_call =
        parser.module.header.max_depth.is_some() || parser.module.has_parameters();
    if parser.engine == Engine::Ll1 && !needs_every_call {
        parser.plan = parser.plan.take().map(|plan| ll::climb_ladders(&parser.grammar, plan));
    }
}

/// Makes rule parameters part of the context, if they only hand the entry's own down. Recursive
/// descent keeps a number as an argument, which is faster.
fn move_copies_to_context(parser: &mut Parser) {
    let Some(module) = attributes::as_context(&parser.module) else { return };
    let moved = &module.header.context[parser.module.header.context.len()..];
    if parser.engine != Engine::Ll1
        || module.has_guards()
        || moved.iter().all(|it| it.is_reference())
    {
        parser.module = module;
    }
}
