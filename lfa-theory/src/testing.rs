//! Seeded random grammars and sentences, for the tests of LFA's own crates. Not a stable interface.

use crate::Id;
use crate::grammar::{
    Associativity, Grammar, Label, Level, Precedence, RuleId, Symbol, TerminalId, Tree,
};
use crate::lr::{Action, Table};

/// Reads `E→E+T|T; T→i|ε`: each character is a symbol, and the first head is the start.
pub fn grammar(text: &str) -> Grammar {
    let rules: Vec<_> = text.split(';').filter_map(|rule| rule.trim().split_once('→')).collect();
    let mut grammar = Grammar::new();
    let heads: Vec<_> = rules.iter().map(|(head, _)| grammar.add_rule(*head)).collect();
    for (&head, (_, bodies)) in heads.iter().zip(&rules) {
        for body in bodies.split('|') {
            let symbols = body.chars().filter(|&c| c != 'ε').map(String::from).map(|name| {
                match (grammar.rule_named(&name), grammar.terminal_named(&name)) {
                    (Some(rule), _) => rule.into(),
                    (_, Some(terminal)) => terminal.into(),
                    _ => grammar.add_terminal(name).into(),
                }
            });
            let body = symbols.collect();
            grammar.add_production(head, body);
        }
    }
    grammar.add_start(heads[0]);
    grammar
}

/// The inverse of [`grammar`], for the message of a failed test.
pub fn show(grammar: &Grammar) -> String {
    grammar.to_string().trim_end().replace(' ', "").replace('\n', "; ")
}

/// The terminals that the characters of `text` name.
pub fn word(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    text.chars().map(|c| grammar.terminal_named(&c.to_string()).expect("a terminal")).collect()
}

/// Runs a table that has no endless reduction: the tree, or the position of the error.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    start: RuleId,
    word: &[TerminalId],
) -> Result<Tree, usize> {
    let (mut stack, mut labels, mut at) =
        (vec![table.start(start).expect("a start")], Vec::new(), 0);
    loop {
        let terminal = word.get(at).copied().unwrap_or(TerminalId::END);
        match table.action(stack[stack.len() - 1], terminal) {
            Some(Action::Shift(state)) => {
                stack.push(state);
                labels.push(Label::Leaf(terminal.into()));
                at += 1;
            }
            Some(Action::Reduce(id)) => {
                let production = &grammar.productions()[id];
                stack.truncate(stack.len() - production.body.len());
                stack.push(table.goto(stack[stack.len() - 1], production.head).expect("a goto"));
                labels.push(Label::Branch(id));
            }
            Some(Action::Accept) => {
                return Ok(Tree::from_postorder(grammar, labels).expect("a tree"));
            }
            Some(Action::Reject) | None => return Err(at),
        }
    }
}

/// The most of each thing that a random grammar has.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// At most 26: they are named `A`, `B`, ….
    pub rules: usize,
    /// At most 26: they are named `a`, `b`, ….
    pub terminals: usize,
    /// For each rule.
    pub productions: usize,
    /// For each production.
    pub symbols: usize,
}

impl Size {
    /// Small enough to read, and large enough for every kind of conflict.
    pub const SMALL: Self = Self { rules: 4, terminals: 4, productions: 3, symbols: 3 };
    /// Mostly with conflicts, and with states that the LR methods treat differently.
    pub const MEDIUM: Self = Self { rules: 6, terminals: 6, productions: 4, symbols: 4 };
}

/// A generator of test cases.
pub struct Random(crate::util::Random);

impl Random {
    /// The same seed gives the same cases on every machine.
    pub fn new(seed: u64) -> Self {
        Self(crate::util::Random::new(seed))
    }

    /// A number less than `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    /// One of `choices`.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A grammar whose first rule is the start, and whose rules are all reachable and productive.
    /// No rule has the same production twice.
    pub fn grammar(&mut self, size: Size) -> Grammar {
        loop {
            let grammar = self.any_grammar(size);
            if grammar.useless().iter().all(|symbol| matches!(symbol, Symbol::Terminal(_))) {
                return grammar;
            }
        }
    }

    /// A grammar that may have useless rules.
    pub fn any_grammar(&mut self, size: Size) -> Grammar {
        let mut grammar = Grammar::new();
        let terminals = ('a'..='z').take(2 + self.below(size.terminals - 1));
        let terminals: Vec<_> = terminals.map(|name| grammar.add_terminal(name)).collect();
        let rules = ('A'..='Z').take(1 + self.below(size.rules).max(self.below(size.rules)));
        let rules: Vec<_> = rules.map(|name| grammar.add_rule(name)).collect();
        for &head in &rules {
            let mut bodies = Vec::new();
            for _ in 0..=self.below(size.productions) {
                let length = if self.below(8) == 0 { 0 } else { 1 + self.below(size.symbols) };
                let symbol = |_| match self.below(5) {
                    0 | 1 => Symbol::Rule(self.pick(&rules)),
                    _ => Symbol::Terminal(self.pick(&terminals)),
                };
                let body: Vec<_> = (0..length).map(symbol).collect();
                if !bodies.contains(&body) {
                    bodies.push(body.clone());
                    grammar.add_production(head, body);
                }
            }
        }
        grammar.add_start(rules[0]);
        grammar
    }

    /// Levels for most terminals and productions.
    pub fn precedence(&mut self, grammar: &Grammar) -> Precedence {
        use Associativity::{Left, NonAssociative, Right, Unspecified};
        let kinds = [Left, Left, Right, Right, NonAssociative, Unspecified];
        let levels = [0, 1, 2].map(|rank| Level { rank, associativity: self.pick(&kinds) });
        let mut level = || (self.below(6) > 0).then(|| self.pick(&levels));
        let mut precedence = Precedence::default();
        precedence
            .terminals
            .extend(grammar.terminals().skip(1).filter_map(|t| Some((t, level()?))));
        precedence
            .productions
            .extend(grammar.productions().ids().filter_map(|p| Some((p, level()?))));
        precedence
    }

    /// A sentence of a productive rule: `choices` random productions, and then the shortest.
    pub fn sentence(
        &mut self,
        grammar: &Grammar,
        start: RuleId,
        mut choices: usize,
    ) -> Vec<TerminalId> {
        let shortest = crate::grammar::Shortest::new(grammar);
        let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Rule(start)]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(rule) => {
                    let body = |id| &grammar.productions()[id].body;
                    let mut production = self.pick(grammar.productions_of(rule));
                    if choices == 0 || shortest.length_of(body(production)).is_none() {
                        production = shortest.production(rule).expect("a productive rule");
                    }
                    choices = choices.saturating_sub(1);
                    pending.extend(body(production).iter().rev());
                }
            }
        }
        sentence
    }

    /// Half of the time a sentence, and else one with a terminal added, dropped or changed.
    pub fn near_sentence(
        &mut self,
        grammar: &Grammar,
        start: RuleId,
        choices: usize,
    ) -> Vec<TerminalId> {
        let mut word = self.sentence(grammar, start, choices);
        let terminal = TerminalId::new(1 + self.below(grammar.terminals().len() - 1));
        match (self.below(6), self.below(word.len() + 1)) {
            (0, at) => word.insert(at, terminal),
            (1, at) if at < word.len() => _ = word.remove(at),
            (2, at) if at < word.len() => word[at] = terminal,
            _ => {}
        }
        word
    }
}
