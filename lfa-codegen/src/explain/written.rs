//! The report's view of a `grammar!` call. Its fixes are checked by editing the user's own syntax
//! and running every pass on it again.

use lfa_theory::grammar::{Grammar, Precedence, ProductionId, RuleId, Sets, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashMap};
use lfa_theory::lr::Method;
use lfa_theory::{IdSet, IdVec};
use proc_macro2::TokenStream;

use super::covered::Coverage;
use super::editor;
use super::edits::{Edit, Fix};
use super::rerun::Rerun;
use super::subject::{Marks, Notation, Subject, marks};
use crate::analyse::{self, Cause, Parser, Refusal};
use crate::diagnostic::Diagnostics;
use crate::ir::{Engine, Module, Production, Repetition, RuleKind};
use crate::lexer::Lexer;
use crate::{lower, syntax};

/// One `grammar!` call, and what the passes before the analysis made of it.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub input: &'a TokenStream,
    /// As it was lowered, with no helper unfolded.
    pub module: &'a Module,
    pub lexer: Option<&'a Lexer>,
}

#[cfg(any(test, feature = "inspect"))]
impl Call<'_> {
    /// Explains the conflicts that refuse the grammar, or those that `#[expect_conflicts]` allows.
    /// Those after the first `most` get only a headline.
    pub fn describe(self, analysis: &analyse::Analysis, most: usize) -> Vec<super::Explanation> {
        match analysis {
            Ok(parser) => {
                let subject =
                    Written::new(self, &parser.module, &parser.grammar, parser.engine, false);
                let all = super::subject::Conflicts::new(&parser.table, None);
                super::describe(
                    &subject,
                    super::subject::Conflicts { covered: &parser.choices, ..all },
                    most,
                )
            }
            Err(refusal) => Coverage::of(refusal).map_or(Vec::new(), |coverage| {
                super::describe(&Written::refused(self, refusal), coverage.conflicts(), most)
            }),
        }
    }
}

pub struct Written<'a> {
    pub call: Call<'a>,
    /// With the helpers that caused conflicts unfolded.
    pub module: &'a Module,
    grammar: &'a Grammar,
    pub engine: Engine,
    strict: bool,
    precedence: Precedence,
    originals: IdVec<ProductionId, ProductionId>,
}

impl<'a> Written<'a> {
    pub fn refused(call: Call<'a>, refusal: &'a Refusal) -> Self {
        Self::new(call, &refusal.module, &refusal.grammar, refusal.engine, refusal.strict)
    }

    fn new(
        call: Call<'a>,
        module: &'a Module,
        grammar: &'a Grammar,
        engine: Engine,
        strict: bool,
    ) -> Self {
        let mut firsts = HashMap::new();
        let originals = module.productions.entries().map(|(id, production)| {
            *firsts.entry((production.rule, production.alternative)).or_insert(id)
        });
        let (precedence, originals) = (module.precedence(), originals.gather());
        Self { call, module, grammar, engine, strict, precedence, originals }
    }
}

impl Subject for Written<'_> {
    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn precedence(&self) -> &Precedence {
        &self.precedence
    }

    fn notation(&self) -> Notation {
        Notation::Macro
    }

    fn relaxations(&self) -> Vec<Vec<Fix>> {
        let all = [(Method::Lalr, Engine::Lalr), (Method::Lr1, Engine::Lr1)];
        let stronger = match self.engine {
            Engine::Lr1 => &[],
            Engine::Lalr => &all[1..],
            _ => &all[..],
        };
        let fix = |&(method, engine): &(_, Engine)| {
            Fix::new(Edit::Method(method), format!("use #[engine({})]", engine.name()))
        };
        let lenient =
            Fix::new(Edit::DropStrict, "remove `strict` to let the macro rewrite the rules");
        vec![self.strict.then_some(lenient).into_iter().gather(), stronger.iter().map(fix).gather()]
    }

    fn rerun(&self, edits: &[Edit]) -> Option<Rerun> {
        let (mut engine, mut strict) = (self.engine, self.strict);
        let mut diagnostics = Diagnostics::default();
        let mut grammar = syntax::parse(self.call.input.clone(), &mut diagnostics);
        grammar.header.expected_conflicts = None;
        for edit in edits {
            match edit {
                Edit::Method(Method::Lalr) => (engine, strict) = (Engine::Lalr, false),
                Edit::Method(_) => (engine, strict) = (Engine::Lr1, false),
                Edit::DropStrict => strict = false,
                _ => {}
            }
        }
        editor::apply(self, edits, &mut grammar)?;
        let module = lower::lower(&grammar, &mut diagnostics)?;
        let refusal = match analyse::attempt(&module, engine, strict) {
            Ok(Parser { grammar, table, .. }) => {
                return Some(Rerun { marks: Marks::new(), grammar, table });
            }
            Err(refusal) => refusal,
        };
        let spelling = |id| or_unit(refusal.module.productions[id].spelling.clone());
        let marks = marks(&refusal.grammar, Coverage::of(&refusal)?.conflicts().parts(), &spelling);
        let Refusal { grammar, cause, .. } = *refusal;
        match cause {
            Cause::Lr(table) | Cause::Ll(_, table) => Some(Rerun { marks, grammar, table }),
            _ => None,
        }
    }

    fn is_helper(&self, rule: RuleId) -> bool {
        is_helper(self.module, rule)
    }

    fn soft_token(&self, rule: RuleId) -> Option<TerminalId> {
        match self.module.rules[rule].kind {
            RuleKind::Soft(token) => Some(token),
            _ => None,
        }
    }

    /// The list inside `x*` or `x+ %% sep` is spelled otherwise than they are.
    fn part(&self, helper: RuleId, site: ProductionId) -> Option<String> {
        let (folded, written) = (self.call.module, &self.module.productions[site].spelling);
        let mut names = vec![self.grammar.name(helper)];
        while !names.is_empty() {
            if let Some(name) = names.iter().find(|name| written.contains(**name)) {
                return Some((*name).to_owned());
            }
            let wraps = |production: &&Production| {
                matches!(folded.rules[production.rule].kind, RuleKind::Choice)
                    && matches!(production.symbols().next(), Some(Symbol::Rule(inner))
                        if is_helper(folded, inner) && names.contains(&&*folded.rules[inner].spelling)
                            && folded.rules[inner].spelling != production.spelling)
            };
            names = folded.productions.iter().filter(wraps).map(|it| &*it.spelling).gather();
        }
        None
    }

    fn spelling(&self, production: ProductionId) -> String {
        or_unit(self.module.productions[production].spelling.clone())
    }

    fn original(&self, production: ProductionId) -> ProductionId {
        self.originals[production]
    }

    fn position(&self, production: ProductionId) -> Option<(usize, usize)> {
        Some(self.module.productions[production].place.ends()?[0])
    }

    fn is_taken(&self, name: &str) -> bool {
        let is_it = |token| matches!(token, proc_macro2::TokenTree::Ident(ident) if ident == name);
        self.call.input.clone().into_iter().any(is_it)
            || self.grammar().terminal_named(name).is_some()
    }

    fn error_terminal(&self) -> Option<TerminalId> {
        self.module.error_terminal
    }

    fn text(&self, word: &[TerminalId]) -> Option<String> {
        self.call.lexer?.sample_text(word)
    }

    fn tightenings(&self, productions: &[ProductionId]) -> Vec<Fix> {
        let (module, grammar) = (self.call.module, self.call.module.grammar());
        let sets = Sets::new(&grammar);
        let places: Vec<_> =
            productions.iter().map(|&id| self.module.productions[id].place.ends()).gather();
        let mut pending: Vec<_> = module
            .productions
            .entries()
            .filter(|(_, p)| places.contains(&p.place.ends()))
            .map(|(id, _)| id)
            .gather();
        let (mut fixes, mut visited) = (Vec::<Fix>::new(), IdSet::new());
        while let Some(id) = pending.pop() {
            let is_nullable = sets.all_nullable(&grammar.productions()[id].body);
            for element in &module.productions[id].elements {
                let Symbol::Rule(rule) = element.symbol else { continue };
                if (is_helper(module, rule) || sets.is_nullable(rule)) && visited.insert(rule) {
                    pending.extend(grammar.productions_of(rule));
                }
                let Some(ends) = element.place.ends() else { continue };
                let (old, line) = (grammar.name(rule), ends[0].0);
                let empty = grammar
                    .productions_of(rule)
                    .iter()
                    .filter(|&&id| sets.all_nullable(&grammar.productions()[id].body));
                let is_option = module.rules[rule].repetition == Some(Repetition::Optional);
                let item_of_option = old.strip_suffix('?').filter(|_| is_option);
                let fix = match (item_of_option, plus_of(module, &grammar, rule)) {
                    (Some(new), _) if empty.count() > 1 => Fix::new(
                        Edit::Require(ends),
                        format!(
                            "write `{new}` for the `{old}` in line {line}, since it can match nothing already"
                        ),
                    ),
                    (_, Some(plus)) if is_nullable => Fix::new(
                        Edit::Plus(ends),
                        format!(
                            "write `{}` for the `{old}` in line {line}, so that it can't match nothing",
                            grammar.name(plus)
                        ),
                    ),
                    _ => continue,
                };
                if fixes.iter().all(|known| known.edits != fix.edits) {
                    fixes.push(fix);
                }
            }
        }
        fixes
    }
}

fn or_unit(spelling: String) -> String {
    if spelling.is_empty() { "()".to_owned() } else { spelling }
}

fn is_helper(module: &Module, rule: RuleId) -> bool {
    !matches!(module.rules[rule].kind, RuleKind::Written { .. })
}

/// If `rule` is a `*`, the `+` that it is made from.
fn plus_of(module: &Module, grammar: &Grammar, rule: RuleId) -> Option<RuleId> {
    let &[_, full] = grammar.productions_of(rule) else { return None };
    let &[Symbol::Rule(plus)] = &grammar.productions()[full].body[..] else { return None };
    (module.rules[rule].repetition == Some(Repetition::Star)).then_some(plus)
}
