//! The automata that parse a grammar: top-down, predictive and bottom-up.

use super::{Acceptance, InputId, Pda, StackId};
use crate::grammar::{Draft, Grammar, Sets, Symbol, TerminalId};
use crate::util::Budget;
use crate::{IdVec, LimitExceeded};

/// A grammar whose symbols have distinct names, and an automaton that has them on its stack.
struct Parser {
    grammar: Grammar,
    pda: Pda,
}

impl Parser {
    fn new(grammar: &Grammar, start: &str) -> Self {
        let grammar = Draft::new(grammar).snapshot();
        let mut pda = Pda::new(start, &[], Acceptance::EmptyStack);
        grammar.rules().for_each(|rule| _ = pda.stack_symbols.intern(grammar.name(rule)));
        for name in grammar.alphabet() {
            pda.stack_symbols.intern(name);
            pda.inputs.intern(name);
        }
        Self { grammar, pda }
    }

    fn stack(&self, symbols: &[Symbol]) -> Vec<StackId> {
        symbols.iter().filter_map(|&s| self.pda.stack_symbols.get(self.grammar.name(s))).collect()
    }

    fn start(&self) -> Vec<StackId> {
        self.stack(&[self.grammar.starts()[0].into()])
    }

    /// Each terminal, as it is read and as it is stacked.
    fn terminals(&self) -> Vec<(InputId, StackId)> {
        let stacked = self.pda.inputs.iter().filter_map(|name| self.pda.stack_symbols.get(name));
        self.pda.inputs.ids().zip(stacked).collect()
    }

    /// The head and the body of each production.
    fn productions(&self) -> Vec<(Vec<StackId>, Vec<StackId>)> {
        let productions = self.grammar.productions().iter();
        productions.map(|p| (self.stack(&[p.head.into()]), self.stack(&p.body))).collect()
    }
}

impl Pda {
    /// The automaton with one state that follows leftmost derivations: it expands a rule on top of
    /// its stack, and matches a terminal against the input. It accepts by empty stack.
    pub fn from_grammar(grammar: &Grammar) -> Self {
        let parser = Parser::new(grammar, "q");
        let (start, productions, terminals) =
            (parser.start(), parser.productions(), parser.terminals());
        let mut pda = Self { initial_stack: start, ..parser.pda };
        let state = pda.start;
        productions.iter().for_each(|(head, body)| pda.add(state, None, head, state, body));
        terminals.iter().for_each(|&(read, top)| pda.add(state, Some(read), &[top], state, &[]));
        pda
    }

    /// The automaton that holds its look-ahead `a` in the state `q_a`, and expands a rule only by
    /// the productions that predict `a`. It accepts, by empty stack, each word followed by `$`.
    ///
    /// It is deterministic if the grammar is LL(1).
    pub fn predictive(grammar: &Grammar, limit: usize) -> Result<Self, LimitExceeded> {
        let (parser, mut budget) = (Parser::new(grammar, "q"), Budget::new(limit));
        let (start, productions, mut terminals) =
            (parser.start(), parser.productions(), parser.terminals());
        let Parser { grammar, mut pda } = parser;
        let reading = pda.start;
        let end = (pda.inputs.fresh("$"), pda.stack_symbols.fresh("$"));
        terminals.insert(0, end);
        pda.initial_stack = [&start[..], &[end.1]].concat();
        let mut holding: IdVec<TerminalId, _> = IdVec::new();
        for (read, stacked) in terminals {
            budget.spend(4 * pda.stack_symbols.len())?;
            let state = pda.states.fresh(&format!("q_{}", &pda.inputs[read]));
            pda.stack_symbols
                .ids()
                .for_each(|top| pda.add(reading, Some(read), &[top], state, &[top]));
            pda.add(state, None, &[stacked], reading, &[]);
            holding.push(state);
        }
        let sets = Sets::new(&grammar);
        for (production, (head, body)) in grammar.productions().iter().zip(productions) {
            for terminal in sets.predict(production).iter() {
                budget.spend(3 + body.len())?;
                pda.add(holding[terminal], None, &head, holding[terminal], &body);
            }
        }
        Ok(pda)
    }

    /// The generalised automaton that follows rightmost derivations backwards: it shifts a terminal
    /// onto its stack, or reduces a body there to its head. It accepts by empty stack.
    pub fn shift_reduce(grammar: &Grammar) -> Self {
        let parser = Parser::new(grammar, "q");
        let (start, productions, terminals) =
            (parser.start(), parser.productions(), parser.terminals());
        let mut pda = parser.pda;
        let (state, done, bottom) =
            (pda.start, pda.states.fresh("done"), pda.stack_symbols.fresh("$"));
        pda.initial_stack = vec![bottom];
        terminals.iter().for_each(|&(read, top)| pda.add(state, Some(read), &[], state, &[top]));
        for (head, mut body) in productions {
            body.reverse();
            pda.add(state, None, &body, state, &head);
        }
        pda.add(state, None, &[start[0], bottom], done, &[]);
        pda
    }
}
