//! Resolves the names in each rule, and checks all that doesn't depend on an instance.

use lfa_theory::grammar::{Level, TerminalId};
use lfa_theory::light::{AddAll, Gather, SortedMap};
use quote::ToTokens;

use super::label_reads::LabelReads;
use super::precedence::Levels;
use super::scope::{ERROR, ItemId, Meaning, Scope, check_distinct, reserved, undefined};
use super::terminals::Terminals;
use super::terms::{Call, Role, Shape, Term, contributors};
use super::{actions, folds, guards, inline_rules, labels};
use crate::codes::ARGUMENT_COUNT;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Action, Settings};
use crate::syntax::{self, Element, ElementShape, Name, RuleResult, Separator, Terminal};

/// A rule from which instances are made: one, unless it is generic.
pub struct Template<'a> {
    pub rule: &'a syntax::Rule,
    pub greedy: Vec<(TerminalId, Place)>,
    pub lookahead: bool,
    pub alternatives: Vec<Alternative<'a>>,
}

pub struct Alternative<'a> {
    pub level: Option<Level>,
    pub is_preferred: bool,
    pub guard: Option<guards::Resolved>,
    /// Each sequence, with a term for each of its elements.
    pub sequences: Vec<(&'a syntax::Sequence, Vec<Term>)>,
    pub action: Option<Action>,
    /// The `span!(label)`s and `text!(label)`s in the action.
    pub label_reads: LabelReads,
}

pub type Templates<'a> = SortedMap<ItemId, Template<'a>>;

/// The templates are whole only if nothing is reported.
pub fn templates<'a>(
    scope: &Scope<'a>,
    terminals: &Terminals,
    levels: &Levels,
    diagnostics: &mut Diagnostics,
) -> Templates<'a> {
    let context = &scope.grammar.header.context;
    check_distinct(context.iter().map(|parameter| Name::new(&parameter.name)), diagnostics);
    let mut guards = 0;
    let resolved = scope.rules().map(|(id, rule)| {
        let mut resolver = Resolver {
            scope,
            terminals,
            rule,
            variables: Vec::new(),
            lint_levels: Vec::new(),
            guards: &mut guards,
            diagnostics,
        };
        (id, resolver.template(levels))
    });
    resolved.gather()
}

struct Resolver<'r, 'a> {
    scope: &'r Scope<'a>,
    terminals: &'r Terminals<'r>,
    rule: &'a syntax::Rule,
    /// The rule's parameters and the sequence's labels, which may be mistaken for elements.
    variables: Vec<Name>,
    /// Those of the rule and of the alternative.
    lint_levels: Vec<syn::Attribute>,
    /// How many guards have been resolved.
    guards: &'r mut usize,
    diagnostics: &'r mut Diagnostics,
}

impl<'a> Resolver<'_, 'a> {
    fn template(&mut self, levels: &Levels) -> Template<'a> {
        let rule = self.rule;
        self.diagnostics.report(inline_rules::check(rule));
        check_distinct(rule.generics.iter().cloned(), self.diagnostics);
        if let Some(name) = rule.generics.iter().find(|name| name.text == ERROR) {
            self.diagnostics.push(reserved(name.span));
        }
        check_distinct(
            rule.parameters.iter().map(|parameter| Name::new(&parameter.name)),
            self.diagnostics,
        );
        if let RuleResult::Record(fields) = &rule.result {
            check_distinct(fields.iter().map(|field| Name::new(&field.name)), self.diagnostics);
        }
        let greedy = rule
            .attributes
            .greedy
            .iter()
            .filter_map(|token| Some((self.terminal(token)?, token.span().into())));
        let greedy = greedy.gather();
        let alternatives =
            rule.alternatives.iter().map(|written| self.alternative(written, levels)).gather();
        let lookahead = self.scope.grammar.lookahead || rule.attributes.has("lookahead");
        Template { rule, greedy, lookahead, alternatives }
    }

    fn alternative(
        &mut self,
        written: &'a syntax::Alternative,
        levels: &Levels,
    ) -> Alternative<'a> {
        labels::check(written, self.diagnostics);
        let marker = written.attributes.prec.as_ref();
        let level =
            marker.and_then(|marker| self.diagnostics.report(levels.of(marker, self.terminals)));
        self.lint_levels = [&self.rule.attributes.passed[..], &written.attributes.passed].concat();
        let mut sequences = Vec::new();
        for sequence in &written.sequences {
            let mut terms = self.sequence(sequence);
            self.infer_fold_types(&mut terms, written.action.is_some());
            sequences.push((sequence, terms));
        }
        let mut action = written.action.as_ref().map(|(body, place)| {
            let lint_levels = self.lint_levels.clone();
            actions::lower(body.clone(), *place, lint_levels, self.scope, self.diagnostics)
        });
        let label_reads =
            LabelReads::rewrite(written, action.as_mut(), self.scope, self.diagnostics);
        let is_preferred = written.attributes.has("prefer");
        let guard = written.guard.as_ref().map(|guard| {
            *self.guards += 1;
            let guard = (guard, *self.guards);
            let alternative = (written, action.as_ref());
            guards::resolve(
                guard,
                alternative,
                self.lint_levels.clone(),
                self.scope,
                self.diagnostics,
            )
        });
        Alternative { level, is_preferred, guard, sequences, action, label_reads }
    }

    fn sequence(&mut self, sequence: &syntax::Sequence) -> Vec<Term> {
        self.variables = labels::names(sequence);
        self.variables
            .add_all(self.rule.parameters.iter().map(|parameter| Name::new(&parameter.name)));
        let terms = sequence.elements.iter().map(|(label, element)| match label {
            Some(syn::Pat::Ident(label)) => match self.reversed(label, element) {
                Some(error) => {
                    self.diagnostics.push(error);
                    Term::new(Shape::Group(Vec::new()), Role::Value, element.place)
                }
                None => self.term(element),
            },
            Some(syn::Pat::Wild(_)) => Term { role: Role::Discarded, ..self.term(element) },
            _ => self.term(element),
        });
        terms.gather()
    }

    /// A fold that is the whole default value has the rule's type, unless it names one.
    fn infer_fold_types(&mut self, terms: &mut [Term], has_action: bool) {
        let counts = contributors(terms);
        let is_single = !has_action && counts.iter().filter(|&&counts| counts).count() == 1;
        for (term, counts) in terms.iter_mut().zip(counts) {
            let result = match &self.rule.result {
                RuleResult::Type(ty) if is_single && counts => Some(&**ty),
                RuleResult::Unknown => return,
                _ => None,
            };
            folds::infer_type(term, result, self.diagnostics);
        }
    }

    /// The error for `NUM:n`, where the label is declared and the element isn't.
    fn reversed(&self, label: &syn::PatIdent, element: &Element) -> Option<Diagnostic> {
        let ElementShape::Name { name, .. } = &element.shape else { return None };
        let (text, is_own) = (&name.text, |own: &Name| own.text == name.text);
        if self.scope.get(text).is_some() || text == ERROR || self.rule.generics.iter().any(is_own)
        {
            return None;
        }
        let label = Name::new(&label.ident).text;
        let help = format!("the label comes first: did you mean `{text}:{label}`?");
        self.scope.get(&label).map(|_| undefined("rule or token", name, help))
    }

    fn term(&mut self, element: &Element) -> Term {
        let mut settings = Settings::default();
        let (shape, role) = match &element.shape {
            ElementShape::Exclusion(written) => {
                let mut sequences = Vec::new();
                for terminals in written {
                    let mut tokens = Vec::new();
                    for terminal in terminals {
                        let id = self.diagnostics.report(self.terminals.expect(terminal)).flatten();
                        tokens.add_all(id.map(|id| (id, terminal.spelling())));
                    }
                    if tokens.len() == terminals.len() {
                        sequences.push(tokens);
                    }
                }
                (Some(Shape::Exclusion(sequences)), Role::Empty)
            }
            ElementShape::Literal(literal) => {
                let role = if literal.is_regex { Role::Value } else { Role::Literal };
                (self.token(&Terminal::Literal(literal.clone())), role)
            }
            ElementShape::Name { name, generics, settings: written, arguments } => {
                settings = super::settings::resolve(written, self.scope, self.diagnostics);
                let shape = self.named(name, generics, arguments, element.place);
                if let (Some(Shape::Terminal { .. }), Some(first)) = (&shape, written.first()) {
                    self.diagnostics.push(super::settings::set_on_token(name, first));
                }
                let is_layout = matches!(shape, Some(Shape::Terminal { .. }))
                    && self.scope.is_layout_token(&name.text);
                (shape, if is_layout { Role::Literal } else { Role::Value })
            }
            ElementShape::Group(choices) => {
                let role = if choices[0].is_empty() { Role::Empty } else { Role::Value };
                (
                    Some(Shape::Group(
                        choices.iter().map(|elements| self.terms(elements)).gather(),
                    )),
                    role,
                )
            }
            ElementShape::Repeat { item, repetition, separator, fold } => {
                let item = Box::new(self.term(item));
                let separator = separator.as_ref().map(|Separator { element, may_trail }| {
                    Separator { element: Box::new(self.term(element)), may_trail: *may_trail }
                });
                let Self { variables, lint_levels, scope, diagnostics, .. } = self;
                let fold = fold.as_ref().map(|fold| {
                    Box::new(folds::resolve(fold, variables, lint_levels, scope, diagnostics))
                });
                (
                    Some(Shape::Repeat { item, repetition: *repetition, separator, fold }),
                    Role::Value,
                )
            }
        };
        let role = if element.is_discarded { Role::Discarded } else { role };
        Term {
            shape: shape.unwrap_or(Shape::Group(Vec::new())),
            role,
            settings,
            place: element.place,
        }
    }

    fn terms(&mut self, elements: &[Element]) -> Vec<Term> {
        elements.iter().map(|element| self.term(element)).gather()
    }

    fn terminal(&mut self, terminal: &Terminal) -> Option<TerminalId> {
        self.diagnostics.report(self.terminals.expect(terminal)).flatten()
    }

    fn token(&mut self, terminal: &Terminal) -> Option<Shape> {
        Some(Shape::Terminal { id: self.terminal(terminal)?, spelling: terminal.spelling() })
    }

    fn named(
        &mut self,
        name: &Name,
        generics: &[Element],
        arguments: &[syn::Expr],
        place: Place,
    ) -> Option<Shape> {
        let generics = self.terms(generics);
        for argument in arguments.iter() {
            actions::check_argument(argument, self.diagnostics);
        }
        let parameter = self.rule.generics.iter().position(|own| own.text == name.text);
        let (shape, callee) = match (parameter, self.scope.get(&name.text)) {
            (Some(index), _) => (Shape::Parameter(index), None),
            (_, Some(Meaning::Rule(rule, callee))) => {
                let call = Call {
                    rule,
                    name: name.text.clone(),
                    generics: Vec::new(),
                    arguments: arguments.to_vec(),
                };
                (Shape::Call(call), Some(callee))
            }
            (_, None) if name.text != ERROR => {
                let error = self.undefined(name);
                self.diagnostics.push(error);
                return None;
            }
            _ => (self.token(&Terminal::Name(name.clone()))?, None),
        };
        self.diagnostics.report(check_counts(
            name,
            callee,
            generics.len(),
            arguments.len(),
            place,
        ))?;
        Some(match shape {
            Shape::Call(call) => Shape::Call(Call { generics, ..call }),
            other => other,
        })
    }

    fn undefined(&self, name: &Name) -> Diagnostic {
        let text = name.text.as_str();
        let own: Vec<_> = self.rule.generics.iter().map(|own| own.text.as_str()).gather();
        let help = if self.variables.iter().any(|variable| variable.text == text) {
            format!(
                "`{text}` is a Rust value. Parentheses after a name are arguments only if that rule declares parameters, as in `name({text}: Type)`"
            )
        } else if let Some(near) =
            self.scope.did_you_mean(text, &own, |meaning| !matches!(meaning, Meaning::Fragment(..)))
        {
            near
        } else if ["SOI", "EOI", "EOF"].contains(&text) {
            "remove it: a `pub` rule always matches the whole input".to_owned()
        } else if ["ε", "epsilon", "empty"].contains(&text) {
            "write `()` to match nothing".to_owned()
        } else if ["_", "__", "WHITESPACE"].contains(&text) {
            "remove it, and declare `skip r\"\\s+\";` to allow spaces between all tokens".to_owned()
        } else if text.contains(char::is_lowercase) {
            format!("declare a rule `{text} {{ … }}`, or write \"{text}\" to match that text")
        } else if self.scope.is_extern() {
            format!("add a line such as `{text} = Token::Variant,` to the `extern` block")
        } else {
            format!("declare it: `token {text} = r\"…\";`")
        };
        undefined("rule or token", name, help)
    }
}

/// `callee` is `None` for a token or a rule's parameter, which take nothing.
fn check_counts(
    name: &Name,
    callee: Option<&syntax::Rule>,
    generics: usize,
    arguments: usize,
    place: Place,
) -> Result<(), Diagnostic> {
    let (own_generics, parameters) =
        callee.map_or((&[][..], &[][..]), |rule| (&rule.generics, &rule.parameters));
    let (what, wanted, given) = if generics != own_generics.len() {
        ("element", own_generics.len(), generics)
    } else if arguments != parameters.len() {
        ("argument", parameters.len(), arguments)
    } else {
        return Ok(());
    };
    let (name, plural) = (&name.text, if wanted == 1 { "" } else { "s" });
    let brackets = if what == "element" { " in `<…>`" } else { "" };
    let message = format!("`{name}` takes {wanted} {what}{plural}{brackets}, but is given {given}");
    let listed = |names: Vec<String>, open, close| match names.is_empty() {
        true => String::new(),
        false => format!("{open}{}{close}", names.join(", ")),
    };
    let generics = listed(own_generics.iter().map(|own| own.text.clone()).gather(), '<', '>');
    let parameters = listed(
        parameters.iter().map(|own| own.name.to_token_stream().to_string()).gather(),
        '(',
        ')',
    );
    let help = match what == "element" && wanted == 0 {
        true => format!("write `{name}{parameters}`. A label is written `label:element`"),
        false => format!("write it like `{name}{generics}{parameters}`"),
    };
    Err(Diagnostic::error(ARGUMENT_COUNT, place, message).with_help(help))
}
