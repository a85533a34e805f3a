//! Every way in which the runtime reads a grammar with choice points, over tables that are packed as
//! the test runs. The hot parsers are interpreted here, and ask the runtime as generated code does.

use lfa_analysis::ll::{self, NodeId, Plan, Shape};
use lfa_analysis::lookahead::{self, Sites, automaton_of_plan};
use lfa_analysis::pack::{Insertability, Options, States, pack};
use lfa_core::grammar::{Grammar, Precedence, ProductionId, TerminalId};
use lfa_core::lr::{Action, Method, Table};
use lfa_core::{Id, IdSet};
use lfa_runtime::__private_0_1_0::{
    CanTake, Chooser, Derivation, END, Failure, Revisit, Scanner, Step, Tables, Token,
};

pub type Reductions = Vec<ProductionId>;

pub struct Machine {
    pub grammar: Grammar,
    pub table: Table,
    pub options: Options,
    pub tables: Tables<'static>,
    /// The plan and its automaton, if the LL engines take the grammar.
    pub top_down: Option<(Plan, Tables<'static>)>,
}

/// A word as tokens.
#[derive(Clone)]
pub struct Word {
    tokens: Vec<Token>,
    at: usize,
}

impl Machine {
    /// With `#[lookahead]` on every rule. `None` if no engine takes the grammar.
    pub fn new(
        grammar: Grammar,
        precedence: &Precedence,
        preferred: Vec<usize>,
        method: Method,
    ) -> Option<Self> {
        let table = Table::build(&grammar, precedence, method, 100_000).unwrap();
        let rules: IdSet<_> = grammar.rules().collect();
        let choices = lookahead::covered(&grammar, &table, &rules);
        if choices.len() < table.conflicts().len()
            || table.endless_reduction_besides(&grammar, &|_| None, &choices).is_some()
        {
            return None;
        }
        let options = Options {
            makes_room_for_invalid: true,
            insertability: Some(grammar.terminals().map(|_| Insertability::Literal).collect()),
            choices,
            preferred,
            is_asked: true,
            ..Options::default()
        };
        let mut names = vec!["end", "invalid"];
        names.extend(grammar.terminals().skip(1).map(|it| &*grammar.name(it).to_owned().leak()));
        let tables = Tables::new(pack(&grammar, &table, &options).leak(), names.leak());
        let source = ll::Source {
            grammar: &grammar,
            shapes: &grammar.rules().map(|_| Shape::Written).collect(),
            table: &table,
            lookahead: &rules,
            strict: false,
            first_conflict_only: true,
        };
        let plan = (method == Method::Lr1).then(|| ll::plan(source).ok()).flatten();
        let top_down = plan.map(|plan| {
            let bytes = automaton_of_plan(&grammar, &plan, &options).write(&options).into_bytes();
            (plan, Tables::new(bytes.leak(), &[]))
        });
        Some(Self { grammar, table, options, tables, top_down })
    }

    /// Tokens that are `spacing` bytes apart. The further apart, the longer the hot parser reads on
    /// with no stack.
    pub fn word(&self, terminals: &[TerminalId], spacing: usize) -> Word {
        let mut tokens = Vec::new();
        for (index, &terminal) in terminals.iter().chain([&TerminalId::END]).enumerate() {
            let start = (index + 1) * spacing;
            tokens.push(Token::new(self.options.kind(terminal) as u16, start, start + 1));
        }
        Word { tokens, at: 0 }
    }

    /// What `tree` and deferred attributes see.
    pub fn derive(&self, mut word: Word) -> Option<Reductions> {
        Derivation::parse(&self.tables, 0, &mut word).as_ref().map(reductions)
    }

    /// What an LR engine reduces.
    pub fn run_bottom_up(&self, mut word: Word) -> Option<Reductions> {
        let (grammar, table) = (&self.grammar, &self.table);
        let numbers = States::new(grammar, table);
        let mut chooser = Chooser::new(&self.tables, 0);
        let mut stack = vec![table.start(grammar.starts()[0])?];
        let mut reduced = Vec::new();
        loop {
            let (state, terminal) = (stack[stack.len() - 1], word.terminal());
            let mut action = table.action(state, terminal)?;
            if table.conflicts().iter().any(|it| (it.state, it.terminal) == (state, terminal)) {
                let answer = word.ask(&mut chooser, numbers.number(state))?;
                if answer > 0 {
                    action = Action::Reduce(table.reductions(state)[answer - 1].production);
                }
            }
            match action {
                Action::Shift(next) => {
                    stack.push(next);
                    word.at += 1;
                }
                Action::Reduce(id) => {
                    let production = &grammar.productions()[id];
                    stack.truncate(stack.len() - production.body.len());
                    stack.push(table.goto(stack[stack.len() - 1], production.head)?);
                    reduced.push(id);
                }
                Action::Accept => return Some(reduced),
                Action::Reject => return None,
            }
        }
    }

    /// What an LL engine reduces.
    pub fn run_top_down(&self, mut word: Word) -> Option<Reductions> {
        enum Task {
            Enter(NodeId, usize),
            Do(ll::PlanStep),
        }
        let (plan, tables) = self.top_down.as_ref().expect("the grammar has a plan");
        let sites = Sites::new(plan);
        let mut chooser = Chooser::new(tables, 0);
        let mut tasks = vec![Task::Enter(plan.starts[&self.grammar.starts()[0]], 0)];
        let mut reduced = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(id, context) | Task::Do(ll::PlanStep::Call { node: id, context }) => {
                    let node = &plan.nodes[id];
                    let arm = match node
                        .options(word.terminal(), &plan.contexts[node.rule][context])[..]
                    {
                        _ if !node.decides() => 0,
                        [] => return None,
                        [only] => only,
                        _ => word.ask(&mut chooser, sites.of(id)? + context)?,
                    };
                    tasks.extend(node.arms[arm].next.map(|next| Task::Enter(next, context)));
                    tasks.extend(node.arms[arm].steps.iter().rev().map(|&step| Task::Do(step)));
                }
                Task::Do(ll::PlanStep::Token(terminal)) if terminal == word.terminal() => {
                    word.at += 1
                }
                Task::Do(ll::PlanStep::Token(_)) => return None,
                Task::Do(ll::PlanStep::Reduce(production)) => reduced.push(production),
            }
        }
        (word.terminal() == TerminalId::END).then_some(reduced)
    }
}

pub fn reductions(derivation: &Derivation) -> Reductions {
    let mut reduced = Vec::new();
    for node in 0..=derivation.root() {
        if let Step::Reduce(production) = derivation.step(node) {
            reduced.push(ProductionId::new(production as usize));
        }
    }
    reduced
}

impl Word {
    fn terminal(&self) -> TerminalId {
        TerminalId::new(usize::from(self.tokens[self.at].kind).saturating_sub(1))
    }

    fn ask(&mut self, chooser: &mut Chooser<usize>, state: usize) -> Option<usize> {
        chooser.choose(state, self, &mut Failure::<()>::new())
    }
}

impl Scanner for Word {
    fn pull(&mut self, _: CanTake<'_>) -> Token {
        let token = self.tokens[self.at];
        self.at += usize::from(token.kind != END);
        token
    }
}

impl Revisit for Word {
    type Cursor = usize;

    fn standing_on(&self) -> Token {
        self.tokens[self.at]
    }

    fn at_start(&self) -> usize {
        0
    }

    fn ahead(&self) -> usize {
        self.at + 1
    }

    fn pull_at(&mut self, cursor: &mut usize, _: CanTake<'_>) -> Token {
        *cursor += 1;
        self.tokens[(*cursor).min(self.tokens.len()) - 1]
    }
}
