//! Attribute grammars in textbook notation: each production is followed by its equations.
//!
//! The equations are blanked out, so that `textbook` finds the rules at their own offsets. An
//! attribute is synthesized if an equation defines it for a head, and inherited if for a body.

pub mod expression;
mod symbols;

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use lfa_core::attributes::{AttributeGrammar, AttributeId, EquationError, Kind, Occurrence};
use lfa_core::grammar::{ProductionId, RuleId, Symbol};
use lfa_core::{Id, IdVec};

use self::expression::{Equation, Expression, Mention};
use self::symbols::Symbols;
use super::textbook::{self, Alternative};
use super::tokens::{self, Token, is_range};
use super::{ReadError, WrittenGrammar};

/// The attributes of a grammar, and how each is computed.
pub struct Attributed {
    pub model: AttributeGrammar,
    /// In the order of the model's equations.
    pub equations: IdVec<ProductionId, Vec<Equation>>,
}

/// A production with its symbols as written, indices and all.
#[derive(Clone)]
struct Production {
    head: Token,
    body: Vec<Token>,
    span: Range<usize>,
    equations: Vec<Equation>,
}

/// The symbols, and the stretches of `text` that hold equations.
fn survey(text: &str) -> (Symbols, Vec<Range<usize>>) {
    let lines: Vec<_> = tokens::lines(text, false).collect();
    let heads = lines.iter().filter_map(|line| line.tokens[..line.arrow()?].last()?.bare());
    let symbols = Symbols::new(&heads.collect::<Vec<_>>(), text);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for line in lines.iter().skip_while(|line| line.arrow().is_none()) {
        let end = text[line.span.start..].find('\n').map_or(text.len(), |it| line.span.start + it);
        let is_dots =
            textbook::is_ellipsis(&Alternative { words: line.tokens.clone(), span: 0..0 });
        let has_bar =
            text[line.span.clone()].starts_with('|') && !text[line.span.clone()].starts_with("||");
        is_open &= line.arrow().is_none() && !has_bar && !is_dots;
        match stretches.last_mut() {
            Some(stretch) if is_open => stretch.end = end,
            _ => {
                let start = expression::first(text, line.span.start..end, &|name| {
                    symbols.rule(name).is_some()
                });
                stretches.extend(start.map(|start| start..end));
                is_open = start.is_some();
            }
        }
    }
    (symbols, stretches)
}

/// Whether two productions have equations, or the only one does. `S → let f(S) = S` alone is a rule.
pub fn looks_like(text: &str) -> bool {
    if !text.contains('=') {
        return false;
    }
    let (_, stretches) = survey(text);
    let is_whole_body = |it: &Range<usize>| text[..it.start].trim_end().ends_with(['>', '→', '|']);
    let arrows = tokens::lines(text, false).filter(|line| line.arrow().is_some()).count();
    let is_alone = arrows == 1 && !text.contains('|');
    stretches.iter().filter(|it| !is_whole_body(it)).count() >= 2 - usize::from(is_alone)
}

pub fn read(text: &str) -> Result<WrittenGrammar, ReadError> {
    let (symbols, stretches) = survey(text);
    let productions = with_ranges(productions(text, &symbols, &stretches)?)?;
    let mut written = WrittenGrammar::default();
    let mut known = HashMap::new();
    let mut symbol = |written: &mut WrittenGrammar, word: &Token| -> Symbol {
        let rule = word.bare().and_then(|name| symbols.rule(name));
        *known.entry((rule.is_some(), rule.unwrap_or(&word.text).to_owned())).or_insert_with(|| {
            match rule {
                Some(rule) => written.grammar.add_rule(rule).into(),
                None => written.grammar.add_terminal(&word.text).into(),
            }
        })
    };
    for Production { head, body, span, .. } in &productions {
        let Symbol::Rule(rule) = symbol(&mut written, head) else {
            return Err(
                head.error("in an attribute grammar, a rule's name is one word with no quotes")
            );
        };
        let body = body.iter().map(|word| symbol(&mut written, word)).collect();
        written.places.insert(written.grammar.add_production(rule, body), span.clone());
    }
    written.grammar.add_start(RuleId::new(0));
    let mut binder =
        Binder { model: AttributeGrammar::new(written.grammar.clone()), known: HashMap::new() };
    let productions = IdVec::<ProductionId, _>::from(productions);
    for (id, production) in productions.entries() {
        production
            .equations
            .iter()
            .try_for_each(|it| binder.declare(id, production, &it.target))?;
    }
    for (id, production) in productions.entries() {
        binder.define(id, production)?;
    }
    let equations = productions.iter().map(|production| production.equations.clone()).collect();
    written.declared.attributed = Some(Rc::new(Attributed { model: binder.model, equations }));
    Ok(written)
}

/// Each alternative with the equations between it and the next, or else the place of some dots.
fn productions(
    text: &str,
    symbols: &Symbols,
    stretches: &[Range<usize>],
) -> Result<Vec<Result<Production, Range<usize>>>, ReadError> {
    let mut blanked = text.to_owned();
    for stretch in stretches {
        let blanks =
            text[stretch.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        blanked.replace_range(stretch.clone(), &blanks.collect::<String>());
    }
    let mut productions = Vec::new();
    for rule in textbook::rules(&blanked, false)? {
        for alternative in rule.alternatives {
            if textbook::is_ellipsis(&alternative) {
                productions.push(Err(alternative.span));
                continue;
            }
            let words = alternative.words.iter().filter(|word| !word.is_empty_word());
            let mut body: Vec<_> = words.flat_map(|word| symbols.cut(word)).collect();
            body.pop_if(|last| last.bare() == Some("$"));
            productions.push(Ok(Production {
                head: rule.head.clone(),
                body,
                span: alternative.span,
                equations: Vec::new(),
            }));
        }
    }
    for stretch in stretches {
        let before = productions.partition_point(|it| {
            it.as_ref().map_or_else(|dots| dots.start, |it| it.span.start) < stretch.start
        });
        let Some(Ok(production)) = productions[..before].last_mut() else {
            return Err(ReadError::at(stretch.clone(), "these equations follow no production"));
        };
        production.equations =
            expression::equations(text, stretch.clone(), &|name| symbols.rule(name).is_some())?;
    }
    Ok(productions)
}

/// Writes out the dots between `F → 0  v(F) = 0` and `F → 9  v(F) = 9`.
fn with_ranges(
    written: Vec<Result<Production, Range<usize>>>,
) -> Result<Vec<Production>, ReadError> {
    let mut productions = Vec::new();
    for (at, entry) in written.iter().enumerate() {
        let Err(dots) = entry else {
            productions.extend(entry.clone());
            continue;
        };
        let end = |at: usize| {
            let production = written.get(at)?.as_ref().ok()?;
            let [only] = &production.body[..] else { return None };
            Some((production, only.text.parse::<char>().ok()?))
        };
        let between =
            end(at.wrapping_sub(1)).zip(end(at + 1)).and_then(|((first, low), (last, high))| {
                let is_alike = first.head.text == last.head.text
                    && first.equations.len() == last.equations.len();
                let mut all = Vec::new();
                for symbol in Some(low..high).filter(|_| is_alike && is_range(low, high))?.skip(1) {
                    let mut production = Production {
                        body: vec![first.body[0].part(&symbol.to_string())],
                        span: dots.clone(),
                        ..first.clone()
                    };
                    for (equation, other) in production.equations.iter_mut().zip(&last.equations) {
                        equation.value =
                            interpolated(&equation.value, &other.value, [low, high, symbol])?;
                        equation.span = dots.clone();
                    }
                    all.push(production);
                }
                Some(all)
            });
        productions.extend(between.ok_or_else(|| {
            ReadError::at(
                dots.clone(),
                "these dots don't say which productions are left out\n\
                 help: they must stand between two such as `F → 0  v(F) = 0` and `F → 9  v(F) = 9`",
            )
        })?);
    }
    Ok(productions)
}

/// `first` with `symbol` wherever it has `low` and `last` has `high`, if they differ in nothing else.
fn interpolated(
    first: &Expression,
    last: &Expression,
    [low, high, symbol]: [char; 3],
) -> Option<Expression> {
    let are_ends = |a: &str, b: &str| a.parse() == Ok(low) && b.parse() == Ok(high);
    Some(match (first, last) {
        (Expression::Constant(a), Expression::Constant(b)) if are_ends(a, b) => {
            Expression::Constant(symbol.into())
        }
        (Expression::Quoted(a), Expression::Quoted(b)) if are_ends(a, b) => {
            Expression::Quoted(symbol.into())
        }
        (Expression::Apply(name, a), Expression::Apply(other, b))
            if name == other && a.len() == b.len() =>
        {
            let parts = a.iter().zip(b).map(|(a, b)| interpolated(a, b, [low, high, symbol]));
            Expression::Apply(name, parts.collect::<Option<_>>()?)
        }
        _ => (first == last).then(|| first.clone())?,
    })
}

/// Gives the attributes in the equations their meaning.
struct Binder {
    model: AttributeGrammar,
    known: HashMap<(RuleId, String), AttributeId>,
}

impl Binder {
    /// The position and the rule of the symbol that `mention` is of.
    fn place(
        &self,
        id: ProductionId,
        written: &Production,
        mention: &Mention,
    ) -> Result<(Option<usize>, RuleId), ReadError> {
        let production = &self.model.grammar().productions()[id];
        let mut places = Vec::from_iter(
            (written.head.text == mention.symbol).then_some((None, production.head)),
        );
        for (position, (word, symbol)) in written.body.iter().zip(&production.body).enumerate() {
            if let (true, Symbol::Rule(rule)) = (word.text == mention.symbol, symbol) {
                places.push((Some(position), *rule));
            }
        }
        let name = &mention.symbol;
        let message = match places[..] {
            [only] => return Ok(only),
            [] => format!("the production has no `{name}`"),
            _ => format!(
                "the production has `{name}` more than once; number them, as in `{name}1` and `{name}2`"
            ),
        };
        Err(ReadError::at(mention.span.clone(), message))
    }

    fn declare(
        &mut self,
        id: ProductionId,
        written: &Production,
        target: &Mention,
    ) -> Result<(), ReadError> {
        let (position, rule) = self.place(id, written, target)?;
        if position.is_some() && rule.index() == 0 {
            let message = "the start rule can't inherit an attribute, since nothing defines it at the root; put a new start rule above it";
            let is_synthesized = self.known.contains_key(&(rule, target.attribute.clone()));
            return if is_synthesized {
                Ok(())
            } else {
                Err(ReadError::at(target.span.clone(), message))
            };
        }
        self.known.entry((rule, target.attribute.clone())).or_insert_with(|| match position {
            Some(_) => self.model.add_inherited(rule, &target.attribute),
            None => self.model.add_synthesized(rule, &target.attribute),
        });
        Ok(())
    }

    fn occurrence(
        &self,
        id: ProductionId,
        written: &Production,
        mention: &Mention,
    ) -> Result<Occurrence, ReadError> {
        let (position, rule) = self.place(id, written, mention)?;
        let &attribute = self.known.get(&(rule, mention.attribute.clone())).ok_or_else(|| {
            let rule = self.model.grammar().name(rule);
            let message = format!(
                "`{rule}` has no attribute `{}`: no equation defines it",
                mention.attribute
            );
            ReadError::at(mention.span.clone(), message)
        })?;
        Ok(position
            .map_or(Occurrence::head(attribute), |position| Occurrence::body(position, attribute)))
    }

    fn define(&mut self, id: ProductionId, written: &Production) -> Result<(), ReadError> {
        for equation in &written.equations {
            let target = self.occurrence(id, written, &equation.target)?;
            let reads = equation.reads.iter().map(|read| self.occurrence(id, written, read));
            let reads = reads.collect::<Result<Vec<_>, _>>()?;
            let cause = match (
                self.model.add_equation(id, target, reads),
                self.model.attributes()[target.attribute].kind,
            ) {
                (Ok(()), _) => continue,
                (Err(EquationError::Repeated), _) => "this attribute has an equation here already",
                (_, Kind::Inherited) => {
                    "this attribute is inherited, since another equation defines it for a symbol of a body"
                }
                (_, Kind::Synthesized) => {
                    "this attribute is synthesized, since another equation defines it for a head"
                }
            };
            return Err(ReadError::at(equation.target.span.clone(), cause));
        }
        let Some(missing) = self.model.missing_equations(id).into_iter().next() else {
            return Ok(());
        };
        let symbol = missing.position.map_or(&written.head, |position| &written.body[position]);
        let name = &self.model.attributes()[missing.attribute].name;
        Err(ReadError::at(
            written.span.clone(),
            format!("this production has no equation for `{name}({})`", symbol.text),
        ))
    }
}
