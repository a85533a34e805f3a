//! The runtime over tables that are packed as the test runs. Each terminal is one character, a space
//! is skipped, and any other character is no token.

use lfa_analysis::pack::{Insertability, Options, Spelling, pack};
use lfa_core::Id;
use lfa_core::grammar::{Grammar, Precedence, TerminalId};
use lfa_core::lr::{Method, Table};
use lfa_core::testing::{Random, Size};
use lfa_runtime::__private_0_1_0::{
    CanTake, Covering, END, Failure, INVALID, Kinds, Repaired, Scanner, Tables, Token, parse_tree,
    repair_tree,
};
use lfa_runtime::{Error, Tree};

/// The terminal that stands for the `error` element, in a grammar that has one.
pub const ERROR: &str = "!";

pub struct Machine {
    pub grammar: Grammar,
    pub table: Table,
    pub options: Options,
    pub tables: Tables<'static>,
    kinds: &'static Kinds<&'static str>,
}

/// How many random grammars a test tries. `LFA_RECOVERY_GRAMMARS` asks for more.
pub fn batch() -> usize {
    std::env::var("LFA_RECOVERY_GRAMMARS").map_or(100, |count| count.parse().unwrap())
}

impl Machine {
    /// `None` if the table would reduce for ever.
    pub fn new(grammar: Grammar, precedence: &Precedence, method: Method) -> Option<Self> {
        let table = Table::build(&grammar, precedence, method, 100_000).unwrap();
        if table.endless_reduction(&grammar, |_| None).is_some() {
            return None;
        }
        let mut options = Options {
            makes_room_for_invalid: true,
            error_terminal: grammar.terminal_named(ERROR),
            insertability: Some(grammar.terminals().map(|_| Insertability::Literal).collect()),
            ..Options::default()
        };
        for terminal in grammar.terminals() {
            options.wording.tokens.push(Spelling::literal(grammar.name(terminal).as_bytes()));
        }
        let leak = |name: &str| &*name.to_owned().leak();
        let mut names = vec!["skipped", "invalid"];
        names.extend(grammar.terminals().skip(1).map(|terminal| leak(grammar.name(terminal))));
        let tables = Tables::new(pack(&grammar, &table, &options).leak(), names.clone().leak());
        names.push("error");
        names.extend(grammar.rules().map(|rule| leak(grammar.name(rule))));
        let names = names.leak();
        let kinds = Box::leak(Box::new(Kinds { kinds: names, names }));
        Some(Self { grammar, table, options, tables, kinds })
    }

    pub fn of(text: &str) -> Self {
        Self::new(lfa_core::testing::grammar(text), &Precedence::default(), Method::Lalr).unwrap()
    }

    /// A random grammar. Unless it is to be `exact`, it may have conflicts, settled at random.
    pub fn random(random: &mut Random, exact: bool) -> Self {
        loop {
            let size = if exact { Size::SMALL } else { random.pick(&[Size::SMALL, Size::MEDIUM]) };
            let grammar = random.grammar(size);
            let precedence =
                if exact { Precedence::default() } else { random.precedence(&grammar) };
            let method = random.pick(&[Method::Slr, Method::Lalr, Method::Lr1]);
            if let Some(machine) = Self::new(grammar, &precedence, method)
                && machine.table.states().len() > 4
                && (!exact || machine.table.conflicts().is_empty())
            {
                return machine;
            }
        }
    }

    pub fn terminal(&self, kind: u16) -> TerminalId {
        TerminalId::new(usize::from(kind).saturating_sub(1))
    }

    pub fn text(&self, word: &[TerminalId]) -> String {
        word.iter().map(|&terminal| self.grammar.name(terminal)).collect()
    }

    pub fn letters(&self, text: &str) -> Letters {
        let kind = |letter: u8| {
            let terminal = self.grammar.terminal_named(str::from_utf8(&[letter]).unwrap());
            terminal.map_or(INVALID, |terminal| self.options.kind(terminal) as u16)
        };
        let letters = text.bytes().enumerate().filter(|&(_, letter)| letter != b' ');
        let mut tokens: Vec<_> = letters.map(|(at, letter)| (kind(letter), at, at + 1)).collect();
        tokens.push((END, text.len(), text.len()));
        Letters { tokens, at: 0 }
    }

    /// The plain entry's error for `text`, which must have one.
    pub fn error(&self, text: &str) -> Error<String> {
        let (tokens, source) = (&mut self.letters(text), Some(text.as_bytes()));
        Failure::new().error(&self.tables, 0, tokens, source)
    }

    pub fn repair<'a>(&'a self, text: &'a str) -> (Repaired<'a>, Vec<Error<String>>) {
        let repaired =
            Repaired::new(&self.tables, 0, &mut self.letters(text), Some(text.as_bytes()));
        let errors = repaired.errors(|_| None);
        (repaired, errors)
    }

    /// The two ways to build a tree are held against each other.
    pub fn tree<'s>(&self, text: &'s str) -> Tree<'s, &'static str> {
        let leaves = &mut Covering::new(self.letters(text), text);
        let repaired = Repaired::new(&self.tables, 0, leaves, Some(text.as_bytes()));
        let repaired = repair_tree(&self.tables, self.kinds, repaired, text, |_| None::<()>).0;
        if let Some(direct) = parse_tree(
            &self.tables,
            self.kinds,
            0,
            &mut Covering::new(self.letters(text), text),
            text,
        ) {
            assert_eq!(direct.to_string(), repaired.to_string());
            return direct;
        }
        repaired
    }
}

pub struct Letters {
    tokens: Vec<(u16, usize, usize)>,
    at: usize,
}

impl Scanner for Letters {
    fn pull(&mut self, _: CanTake<'_>) -> Token {
        let (kind, start, end) = self.tokens[self.at];
        self.at += usize::from(kind != END);
        Token::new(kind, start, end)
    }
}
