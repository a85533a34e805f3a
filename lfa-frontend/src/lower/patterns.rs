//! Resolves the names in patterns, and puts the patterns in an order where each names earlier ones.

use lfa_theory::graph::is_cyclic;
use lfa_theory::light::{Gather, HashMap, Order};
use lfa_theory::{Id, IdVec, components};

use super::scope::{ItemId, Meaning, Scope, undefined};
use crate::codes::RECURSIVE_PATTERN;
use crate::codes::WRONG_KIND;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{Pattern, PatternId};
use crate::syntax::{Literal, Name, PatternShape, Repetition, Terminal, Token, TokenKind};

pub struct PatternTable<'a> {
    scope: &'a Scope<'a>,
    pub patterns: IdVec<PatternId, Pattern>,
    /// An item has a second pattern if one with `#[ignore_case]` names it.
    ids: HashMap<(ItemId, bool), PatternId>,
}

impl<'a> PatternTable<'a> {
    /// `None` if a name in a pattern is wrong.
    pub fn new(scope: &'a Scope<'a>, diagnostics: &mut Diagnostics) -> Option<Self> {
        let tokens: HashMap<_, _> = scope.tokens().gather();
        let (named, order) = in_order_of_use(scope, &tokens, diagnostics)?;
        let mut table = Self { scope, patterns: IdVec::new(), ids: HashMap::new() };
        let mut ignores_case: IdVec<ItemId, _> = named.iter().map(|_| false).gather();
        for &id in order.iter().rev() {
            ignores_case[id] |= table.ignores_case(tokens[&id]);
            let inherited = ignores_case[id];
            for &inner in named[id].iter() {
                ignores_case[inner] |= inherited;
            }
        }
        for id in order {
            for ignore_case in [table.ignores_case(tokens[&id]), ignores_case[id]] {
                if !table.ids.contains_key(&(id, ignore_case)) {
                    let pattern = table.lower(&tokens[&id].pattern()?.shape, ignore_case);
                    table.ids.insert((id, ignore_case), table.patterns.push(pattern));
                }
            }
        }
        Some(table)
    }

    pub fn of_item(&self, id: ItemId, token: &Token) -> PatternId {
        self.ids[&(id, self.ignores_case(token))]
    }

    pub fn add_literal(&mut self, literal: &Literal) -> PatternId {
        self.patterns.push(lower_literal(literal, self.scope.grammar.ignore_case))
    }

    fn ignores_case(&self, token: &Token) -> bool {
        self.scope.grammar.ignore_case || token.attributes.has("ignore_case")
    }

    fn lower(&self, shape: &PatternShape, ignore_case: bool) -> Pattern {
        let boxed = |shape| Box::new(self.lower(shape, ignore_case));
        let each = |shapes: &[PatternShape]| {
            shapes.iter().map(|shape| self.lower(shape, ignore_case)).gather::<Vec<_>>()
        };
        match shape {
            PatternShape::Literal(literal) => lower_literal(literal, ignore_case),
            PatternShape::Name(name) => match self.scope.get(&name.text) {
                Some(Meaning::Token(id, token) | Meaning::Fragment(id, token)) => {
                    Pattern::Named(self.ids[&(id, ignore_case || self.ignores_case(token))])
                }
                _ => unreachable!("the names have been checked"),
            },
            PatternShape::Repeat(inner, Repetition::Optional) => Pattern::Optional(boxed(inner)),
            PatternShape::Repeat(inner, Repetition::Star) => Pattern::Star(boxed(inner)),
            PatternShape::Repeat(inner, Repetition::Plus) => Pattern::Plus(boxed(inner)),
            PatternShape::Complement(inner) => Pattern::Complement(boxed(inner)),
            PatternShape::Until(delimiter) => Pattern::Until(boxed(delimiter)),
            PatternShape::Sequence(parts) => Pattern::Sequence(each(parts)),
            PatternShape::Union(choices) => Pattern::Union(each(choices)),
            PatternShape::Filter { all, none } => match (intersection(each(all)), &none[..]) {
                (all, []) => all,
                (all, [only]) => Pattern::Difference(Box::new(all), boxed(only)),
                (all, _) => {
                    Pattern::Difference(Box::new(all), Box::new(Pattern::Union(each(none))))
                }
            },
        }
    }
}

fn lower_literal(literal: &Literal, ignore_case: bool) -> Pattern {
    let place = literal.span.into();
    if literal.is_regex {
        return Pattern::Regex { source: String::from_utf8_lossy(&literal.bytes).into(), place };
    }
    Pattern::Literal { bytes: literal.bytes.clone(), ignore_case, place }
}

/// A balanced tree, so that a long chain isn't a deep one.
fn intersection(mut parts: Vec<Pattern>) -> Pattern {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let right = parts.split_off(parts.len() / 2);
    Pattern::Intersection(Box::new(intersection(parts)), Box::new(intersection(right)))
}

/// The items that each item's pattern names.
type Uses = IdVec<ItemId, Vec<ItemId>>;

/// Also gives the items that have a pattern, each after those that it names.
fn in_order_of_use(
    scope: &Scope,
    tokens: &HashMap<ItemId, &Token>,
    diagnostics: &mut Diagnostics,
) -> Option<(Uses, Vec<ItemId>)> {
    let mut named: Uses = scope.items().map(|_| Vec::new()).gather();
    let mut is_sound = true;
    for (id, token) in scope.tokens() {
        for name in token.pattern().iter().flat_map(|pattern| &pattern.names) {
            let item = diagnostics.report(resolve(scope, name)).flatten();
            is_sound &= item.is_some();
            named[id].extend(item);
        }
    }
    let mut order = Vec::new();
    for mut cycle in components(&named) {
        cycle.order_by_key(|id| id.index());
        let Some(first) = tokens.get(&cycle[0]).filter(|token| token.pattern().is_some()) else {
            continue;
        };
        if is_cyclic(&cycle, &named) {
            let names: Vec<_> =
                cycle.iter().flat_map(|id| &tokens[id].name).map(Terminal::spelling).gather();
            let through = if names.len() > 1 {
                format!(", through `{}`", names[1..].join("`, `"))
            } else {
                String::new()
            };
            let message = format!("the pattern of `{}` contains itself{through}", names[0]);
            let help = "repeat with `*` or `+`. For nesting, use a rule, or a `#[scan]` hook";
            diagnostics
                .push(Diagnostic::error(RECURSIVE_PATTERN, first.place, message).with_help(help));
            is_sound = false;
        }
        order.extend(cycle);
    }
    is_sound.then_some((named, order))
}

/// `None` if the error has been reported already.
fn resolve(scope: &Scope, name: &Name) -> Result<Option<ItemId>, Diagnostic> {
    let text = &name.text;
    match scope.get(text) {
        Some(Meaning::Token(_, Token { kind: TokenKind::Hook | TokenKind::Layout, .. })) => {
            let message = format!("`{text}` has no pattern, so a pattern can't use it");
            Err(Diagnostic::error(WRONG_KIND, name.span, message).with_help("use it in a rule"))
        }
        Some(Meaning::Token(id, token) | Meaning::Fragment(id, token)) => {
            Ok(token.pattern().map(|_| id))
        }
        Some(Meaning::Broken) => Ok(None),
        Some(Meaning::Flag(_)) => {
            let message = format!("`{text}` is a flag, which a pattern can't use");
            Err(Diagnostic::error(WRONG_KIND, name.span, message))
        }
        Some(Meaning::Rule(..)) => Err(Diagnostic::error(
            WRONG_KIND,
            name.span,
            format!("`{text}` is a rule, which a pattern can't use"),
        )
        .with_help(format!(
            "declare it as `fragment {text} = PATTERN;`, or make this token a rule"
        ))),
        None if text == "until" => {
            Err(undefined("fragment or token", name, "write it like `until(\"-->\")`".to_owned()))
        }
        None => {
            let help =
                scope.did_you_mean(text, &[], |meaning| !matches!(meaning, Meaning::Rule(..)));
            let help = help.unwrap_or_else(|| format!("declare it: `fragment {text} = r\"…\";`"));
            Err(undefined("fragment or token", name, help))
        }
    }
}
