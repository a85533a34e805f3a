//! `lfa combine`.

use clap::ValueEnum;
use lfa_core::grammar::Grammar;
use lfa_core::regular::Automaton;

use crate::failure::{Failure, Result};
use crate::operand::{Operand, Reader};
use crate::output::Output;
use crate::read::Language;
use crate::view::Printed;

/// Make a language from one or two others
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa combine intersect anbn.cfg 're:aa.*'\n  \
                        lfa combine power 're:a|b' 3\n  \
                        lfa combine complement 're:a*' --alphabet ab")]
pub struct Combine {
    #[arg(value_name = "OP")]
    operation: Operation,
    /// The first language
    a: String,
    /// The second language or, for `power`, the exponent
    b: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Operation {
    /// The words of A or of B
    Union,
    /// A word of A, then one of B
    Concat,
    /// Any number of words of A
    Star,
    /// Exactly B words of A
    Power,
    /// The words of A, backwards
    Reverse,
    /// The beginnings of the words of A
    Prefixes,
    /// The endings of the words of A
    Suffixes,
    /// The unbroken stretches of the words of A
    Subwords,
    /// The words of both; one must be regular
    Intersect,
    /// The words of A that aren't in B, which must be regular
    Difference,
    /// The words over the alphabet that aren't in A, which must be regular
    Complement,
}

impl Combine {
    pub fn run(self, reader: &Reader, output: &Output) -> Result<bool> {
        use Operation::{Complement, Power, Prefixes, Reverse, Star, Subwords, Suffixes};
        let language = match (self.operation, &self.b) {
            (Power, exponent) => {
                let exponent = exponent.as_ref().and_then(|exponent| exponent.parse().ok());
                let exponent = exponent
                    .ok_or_else(|| Failure::new("`power` needs an exponent: a number from 0"))?;
                power(&reader.read(&self.a)?, exponent, reader.limit())?
            }
            (Star | Reverse | Complement | Prefixes | Suffixes | Subwords, None) => {
                self.unary(&reader.read(&self.a)?, reader)?
            }
            (Star | Reverse | Complement | Prefixes | Suffixes | Subwords, Some(_)) => {
                return Err(Failure::new("that operation takes one operand"));
            }
            (_, None) => return Err(Failure::new("that operation takes two operands")),
            (_, Some(b)) => {
                let (a, b) = reader.read_pair(&self.a, b)?;
                self.binary(&a, &b, reader.limit())?
            }
        };
        output.show(&Printed::from(language))?;
        Ok(true)
    }

    fn unary(&self, a: &Operand, reader: &Reader) -> Result<Language> {
        let (language, limit) = (&a.language, reader.limit());
        Ok(match (self.operation, language) {
            (Operation::Star, _) => {
                let linear = right_linear(a).and_then(|a| Some(a.star_right_linear()?.into()));
                match linear.or_else(|| Some(language.to_automaton()?.star().into())) {
                    Some(regular) => regular,
                    None => language.to_grammar(limit)?.star().into(),
                }
            }
            (Operation::Reverse, Language::Automaton(a)) => a.reverse().into(),
            (Operation::Reverse, _) => language.to_grammar(limit)?.reverse().into(),
            (Operation::Prefixes, _) => {
                parts(language, Automaton::prefixes, Grammar::prefixes, limit)?
            }
            (Operation::Suffixes, _) => {
                parts(language, Automaton::suffixes, Grammar::suffixes, limit)?
            }
            (Operation::Subwords, _) => {
                parts(language, Automaton::subwords, Grammar::subwords, limit)?
            }
            _ => {
                let mut automaton = regular(a, "complement")?;
                reader.widen(&mut automaton);
                automaton.complement(limit)?.into()
            }
        })
    }

    /// Regular operands give an automaton, or a right-linear grammar if both are that.
    fn binary(&self, a: &Operand, b: &Operand, limit: usize) -> Result<Language> {
        use Operation::{Concat, Intersect, Union};
        let linear = right_linear(a).zip(right_linear(b)).and_then(|(a, b)| match self.operation {
            Union => Some(a.union(&b)),
            Concat => a.concat_right_linear(&b),
            _ => None,
        });
        if let Some(grammar) = linear {
            return Ok(grammar.into());
        }
        let grammar = |operand: &Operand| operand.language.to_grammar(limit);
        Ok(match (self.operation, a.language.to_automaton(), b.language.to_automaton()) {
            (Union, Some(a), Some(b)) => a.union(&b).into(),
            (Union, ..) => grammar(a)?.union(&grammar(b)?).into(),
            (Concat, Some(a), Some(b)) => a.concat(&b).into(),
            (Concat, ..) => grammar(a)?.concat(&grammar(b)?).into(),
            (Intersect, Some(a), Some(b)) => a.intersect(&b, limit)?.into(),
            (Intersect, Some(a), None) => grammar(b)?.intersect(&a, limit)?.into(),
            (Intersect, ..) => grammar(a)?.intersect(&regular(b, "intersection")?, limit)?.into(),
            _ => difference(a, regular(b, "difference")?, limit)?,
        })
    }
}

fn right_linear(operand: &Operand) -> Option<Grammar> {
    Some(operand.written().ok()?.language()).filter(Grammar::is_right_linear)
}

fn parts(
    language: &Language,
    of_automaton: fn(&Automaton) -> Automaton,
    of_grammar: fn(&Grammar, usize) -> std::result::Result<Grammar, lfa_core::LimitExceeded>,
    limit: usize,
) -> Result<Language> {
    Ok(match language.to_automaton() {
        Some(automaton) => of_automaton(&automaton).into(),
        None => of_grammar(&language.to_grammar(limit)?, limit)?.into(),
    })
}

fn power(a: &Operand, exponent: usize, limit: usize) -> Result<Language> {
    Ok(match a.language.to_automaton() {
        Some(automaton) => automaton.power(exponent, limit)?.into(),
        None => a.language.to_grammar(limit)?.power(exponent).into(),
    })
}

fn difference(a: &Operand, mut b: Automaton, limit: usize) -> Result<Language> {
    if let Some(a) = a.language.to_automaton() {
        return Ok(a.difference(&b, limit)?.into());
    }
    a.language.symbols().iter().for_each(|symbol| _ = b.add_symbol(symbol));
    Ok(a.language.to_grammar(limit)?.intersect(&b.complement(limit)?, limit)?.into())
}

fn regular(operand: &Operand, operation: &str) -> Result<Automaton> {
    operand.language.to_automaton().ok_or_else(|| {
        Failure::new(format!(
            "context-free languages are not closed under {operation}\n\
             {} would have to be a finite automaton, a regular expression, or a right- or \
             left-linear grammar",
            operand.source.name
        ))
    })
}
