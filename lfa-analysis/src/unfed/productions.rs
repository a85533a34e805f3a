//! The productions that the parser can begin, and that the lexer never lets it complete.
//!
//! This is the intersection of the grammar with a finite automaton (Bar-Hillel, Perles and Shamir,
//! 1961), whose state is the last token. Tokens with the same row of [`Adjacency::next`] are one
//! state, so a grammar whose skips can part any two tokens has only one, and costs nothing here.

use lfa_theory::grammar::{
    Grammar, ProductionId, RuleId, Sets, Shortest, Symbol, TerminalId, TerminalSet,
};
use lfa_theory::{IdSet, IdVec};

use super::adjacency::Adjacency;

/// A set of states of the automaton.
type States = u64;

/// Past this many steps, nothing is reported.
const MAX_STEPS: usize = 1_000_000;

/// Two tokens that a rule needs in a row, and that the lexer never gives so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gap {
    /// The end marker stands for the start of the input.
    pub before: TerminalId,
    pub after: TerminalId,
}

/// A production that is never completed.
pub struct Unfed {
    pub production: ProductionId,
    /// The position of the symbol that is never passed.
    pub position: usize,
    pub gap: Gap,
}

#[derive(Default)]
pub struct Findings {
    pub unfed: Vec<Unfed>,
    /// The productions that may be completed. The rest of those that aren't unfed are never begun.
    pub fed: IdSet<ProductionId>,
}

pub fn find(grammar: &Grammar, adjacency: &Adjacency) -> Findings {
    let mut product = Product::new(grammar, adjacency);
    let mut findings = Findings::default();
    if product.rows.iter().all(|row| row.len() == grammar.terminals().len()) {
        return findings;
    }
    let Some(entered) = product.find_exits().and_then(|()| product.find_entries()) else {
        return findings;
    };
    let mut witness = None;
    for (id, production) in grammar.productions().entries() {
        let states = entered[production.head];
        if states == 0 {
            continue;
        }
        let Some((position, _)) = product.stop(&production.body, states) else {
            findings.fed.insert(id);
            continue;
        };
        let witness = witness.get_or_insert_with(|| Witness::new(grammar));
        if let Some(gap) = witness.gap(&product, id, states) {
            findings.unfed.push(Unfed { production: id, position, gap });
        }
    }
    findings
}

struct Product<'a> {
    grammar: &'a Grammar,
    /// For each state, the terminals that may come next.
    rows: Vec<TerminalSet>,
    /// The state after each terminal.
    after: IdVec<TerminalId, States>,
    /// The states in which each terminal may come.
    allowed: IdVec<TerminalId, States>,
    /// For each rule and each state at its start, the states at its end.
    exits: IdVec<RuleId, Vec<States>>,
}

impl<'a> Product<'a> {
    fn new(grammar: &'a Grammar, adjacency: &Adjacency) -> Self {
        let mut rows: Vec<TerminalSet> = Vec::new();
        let mut after = IdVec::new();
        for row in adjacency.next.iter() {
            let state = rows.iter().position(|known| known == row).unwrap_or(rows.len());
            // When the states run out, the last stands for all further rows together.
            let state = state.min(States::BITS as usize - 1);
            if state == rows.len() {
                rows.push(TerminalSet::new());
            }
            rows[state].union_with(row);
            after.push(1 << state);
        }
        let mut allowed: IdVec<TerminalId, States> = vec![0; after.len()].into();
        for (state, row) in rows.iter().enumerate() {
            for terminal in row.iter() {
                allowed[terminal] |= 1 << state;
            }
        }
        let exits = vec![vec![0; rows.len()]; grammar.rules().len()].into();
        Self { grammar, rows, after, allowed, exits }
    }

    fn step(&self, mut states: States, symbol: Symbol) -> States {
        match symbol {
            Symbol::Terminal(terminal) if states & self.allowed[terminal] == 0 => 0,
            Symbol::Terminal(terminal) => self.after[terminal],
            Symbol::Rule(rule) => {
                let mut exits = 0;
                while states != 0 {
                    exits |= self.exits[rule][states.trailing_zeros() as usize];
                    states &= states - 1;
                }
                exits
            }
        }
    }

    /// The position of the first symbol that can't be passed, and the states before it.
    fn stop(&self, body: &[Symbol], mut states: States) -> Option<(usize, States)> {
        for (position, &symbol) in body.iter().enumerate() {
            match self.step(states, symbol) {
                0 => return Some((position, states)),
                next => states = next,
            }
        }
        None
    }

    /// Fills in `exits`, unless that takes too long.
    fn find_exits(&mut self) -> Option<()> {
        let productions = self.grammar.productions();
        let mut users: IdVec<RuleId, Vec<ProductionId>> = IdVec::of_defaults(self.exits.len());
        let mut queue = Vec::new();
        let mut queued = IdSet::new();
        for (id, production) in productions.entries() {
            for symbol in &production.body {
                if let Symbol::Rule(rule) = *symbol {
                    users[rule].push(id);
                }
            }
            queue.push(id);
            queued.insert(id);
        }
        let mut steps = 0;
        while !queue.is_empty() {
            // Rules mostly use later ones, so each round goes from the last to the first.
            let mut round = std::mem::take(&mut queue);
            while let Some(id) = round.pop() {
                queued.remove(id);
                let production = &productions[id];
                let mut has_grown = false;
                for state in 0..self.rows.len() {
                    let mut states = 1 << state;
                    for &symbol in &production.body {
                        steps += 1 + States::count_ones(states) as usize / 4;
                        states = self.step(states, symbol);
                    }
                    let exits = &mut self.exits[production.head][state];
                    has_grown |= states & !*exits != 0;
                    *exits |= states;
                }
                if steps > MAX_STEPS {
                    return None;
                }
                for &user in &users[production.head] {
                    if has_grown && queued.insert(user) {
                        queue.push(user);
                    }
                }
            }
        }
        Some(())
    }

    /// The states in which each rule may start, unless finding them takes too long.
    fn find_entries(&self) -> Option<IdVec<RuleId, States>> {
        let mut entered: IdVec<RuleId, States> = vec![0; self.exits.len()].into();
        let mut changed = self.grammar.starts().to_vec();
        for &rule in &changed {
            entered[rule] = self.after[TerminalId::END];
        }
        let mut steps = 0;
        while let Some(rule) = changed.pop() {
            for &id in self.grammar.productions_of(rule) {
                let mut states = entered[rule];
                for &symbol in &self.grammar.productions()[id].body {
                    if let Symbol::Rule(inner) = symbol
                        && states & !entered[inner] != 0
                    {
                        entered[inner] |= states;
                        changed.push(inner);
                    }
                    steps += 1;
                    states = self.step(states, symbol);
                }
            }
            if steps > MAX_STEPS {
                return None;
            }
        }
        Some(entered)
    }
}

/// Names the two tokens between which a production stops.
struct Witness {
    /// The sets of the grammar read backwards: FIRST is the last tokens, and FOLLOW those before.
    backwards: Sets,
    shortest: Shortest,
}

impl Witness {
    fn new(grammar: &Grammar) -> Self {
        let mut backwards = Grammar::new();
        for _ in 1..grammar.terminals().len() {
            backwards.add_terminal("");
        }
        for _ in grammar.rules() {
            backwards.add_rule("");
        }
        for production in grammar.productions().iter() {
            let mut body = production.body.clone();
            body.reverse();
            backwards.add_production(production.head, body);
        }
        for &rule in grammar.starts() {
            backwards.add_start(rule);
        }
        Self { backwards: Sets::new(&backwards), shortest: Shortest::new(grammar) }
    }

    /// Where it stops at a rule, every production of that rule stops, and the shortest is followed.
    fn gap(&self, product: &Product, mut id: ProductionId, mut states: States) -> Option<Gap> {
        let productions = product.grammar.productions();
        let mut last = self.backwards.follow(productions[id].head).clone();
        loop {
            let body = &productions[id].body;
            let position;
            (position, states) = product.stop(body, states)?;
            for symbol in &body[..position] {
                if !self.backwards.all_nullable(&[*symbol]) {
                    last = TerminalSet::new();
                }
                last.union_with(&self.backwards.first_of(&[*symbol]));
            }
            match body[position] {
                Symbol::Rule(rule) => id = self.shortest.production(rule)?,
                Symbol::Terminal(after) => {
                    let before = last.iter().find(|&last| product.after[last] & states != 0)?;
                    return Some(Gap { before, after });
                }
            }
        }
    }
}
