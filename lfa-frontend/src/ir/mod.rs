//! A grammar after lowering: names resolved, generic rules instantiated, and `?`, `*`, `+` and
//! groups turned into helper rules. Terminals, rules and productions are numbered as in the
//! `lfa_theory` grammar that [`Module::grammar`] gives.

pub mod compact;
mod flags;
mod guards;
mod header;
mod lexicon;
mod reads;
mod records;
mod rules;
pub mod substitute;
pub mod types;

pub use flags::*;
pub use guards::*;
pub use header::*;
pub use lexicon::*;
pub use rules::*;

use lfa_theory::grammar::{Grammar, Precedence, ProductionId, RuleId, Symbol, TerminalId};
use lfa_theory::light::Gather;
use lfa_theory::{Id, IdVec};

/// One `grammar!` call.
#[derive(Clone)]
pub struct Module {
    pub header: Header,
    pub lexicon: Lexicon,
    /// The end marker, [`invalid_terminal`], then the tokens in order of first appearance.
    pub tokens: IdVec<TerminalId, Token>,
    /// The terminal that stands for the element `error`, if a rule has one. No lexer gives it.
    pub error_terminal: Option<TerminalId>,
    /// Only the rules that an entry reaches. Each derives some sentence.
    pub rules: IdVec<RuleId, Rule>,
    pub productions: IdVec<ProductionId, Production>,
    pub actions: IdVec<ActionId, Action>,
    /// How many [`AlternativeId`]s have been given out.
    pub alternative_count: usize,
    /// The precedence lines, loosest first. A [`lfa_theory::grammar::Level`]'s rank indexes them.
    pub precedence_lines: Vec<PrecedenceLine>,
    /// The `pub` rules, in source order.
    pub entries: Vec<RuleId>,
}

impl Module {
    /// An identifier that no production has yet.
    pub fn new_alternative(&mut self) -> AlternativeId {
        self.alternative_count += 1;
        AlternativeId::new(self.alternative_count - 1)
    }

    /// The declared type of a symbol's value; `None` for `()`.
    pub fn type_of(&self, symbol: Symbol) -> Option<&syn::Type> {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens[terminal].ty.as_ref(),
            Symbol::Rule(rule) => self.rules[rule].ty.as_ref(),
        }
    }

    /// The context-free grammar, with every symbol named in the user's spelling.
    pub fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::new();
        for token in self.tokens.iter().skip(1) {
            grammar.add_terminal(&token.spelling);
        }
        for rule in self.rules.iter() {
            grammar.add_rule(&rule.spelling);
        }
        for production in self.productions.iter() {
            grammar.add_production(production.rule, production.symbols().gather());
        }
        for &entry in self.entries.iter() {
            grammar.add_start(entry);
        }
        grammar
    }

    /// The last of `elements` that is written as a token.
    pub fn last_token(&self, elements: &[Element]) -> Option<TerminalId> {
        elements.iter().rev().find_map(|element| match element.symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(rule) => match self.rules[rule].kind {
                RuleKind::Soft(name) => Some(name),
                _ => None,
            },
        })
    }

    /// What the user declared to settle conflicts.
    pub fn precedence(&self) -> Precedence {
        let mut precedence = Precedence::default();
        for (id, token) in self.tokens.entries() {
            if let Some(level) = token.level {
                precedence.terminals.insert(id, level);
            }
        }
        for (id, production) in self.productions.entries() {
            let last_token = self.last_token(&production.elements);
            let level = production.level.or_else(|| self.tokens[last_token?].level);
            // A soft keyword that is read as a name is no operator, and binds as the name does.
            if let RuleKind::Soft(name) = self.rules[production.rule].kind {
                if let (Some(word), Some(level)) = (last_token, self.tokens[name].level)
                    && !precedence.terminals.contains_key(&word)
                {
                    precedence.terminals.insert(word, level);
                }
                continue;
            }
            if let Some(level) = level {
                precedence.productions.insert(id, level);
            }
        }
        for (id, rule) in self.rules.entries() {
            for &(terminal, _) in &rule.greedy {
                precedence.greedy.insert((id, terminal));
            }
        }
        precedence
    }
}
