//! Railroad diagrams.
//!
//! A rule that is a list is drawn as a loop, and the helper rules that stand for `x?`, `x*` and
//! groups are drawn in place, so a `grammar!` rule looks as it was written.

use lfa_core::Id;
use lfa_core::grammar::{Grammar, RuleId, Symbol};
use railroad::svg::{HDir, Renderer};
use railroad::{
    Choice, Empty, Link, Node, NonTerminal, Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};

use super::{Report, html};
use crate::output::escape::printable;

/// A helper that is nested deeper is drawn as a box. Each level can double the diagram.
const DEEPEST_INLINING: usize = 6;

const MARGIN: i64 = 4;

type Track = Box<dyn Node>;

/// `rule` is one of the tables' grammar, and is drawn as the original has it.
pub fn diagram(report: &Report, rule: RuleId) -> String {
    let Some(rule) = same_rule(report.grammar(), rule, &report.original.grammar) else {
        return String::new();
    };
    let tracks: Vec<Track> =
        vec![Box::new(SimpleStart), alternatives(report, rule, 0), Box::new(SimpleEnd)];
    let diagram = Sequence::new(tracks);
    let geometry = diagram.compute_geometry();
    let mut shapes = String::new();
    diagram
        .render_with_geometry(&mut Renderer::new(&mut shapes), MARGIN, MARGIN, HDir::LTR, &geometry)
        .expect("writing to a string succeeds");
    let (width, height) = (geometry.width + 2 * MARGIN, geometry.height + 2 * MARGIN);
    format!(
        "<svg class=\"railroad\" style=\"--width:{width}\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">{shapes}</svg>"
    )
}

/// The rule of `other` with the name that `rule` has in `grammar`. Most keep their numbers.
fn same_rule(grammar: &Grammar, rule: RuleId, other: &Grammar) -> Option<RuleId> {
    let name = grammar.name(rule);
    let is_same = rule.index() < other.rules().len() && other.name(rule) == name;
    if is_same { Some(rule) } else { other.rule_named(name) }
}

fn alternatives(report: &Report, rule: RuleId, depth: usize) -> Track {
    let grammar = &report.original.grammar;
    let body = |&id: &_| grammar.productions()[id].body.as_slice();
    let bodies: Vec<_> = grammar.productions_of(rule).iter().map(body).collect();
    let track = |symbols| sequence(report, symbols, depth);
    match list(rule.into(), &bodies) {
        Some(([], repeated)) => {
            let once_or_more = Box::new(Repeat::new(track(repeated), Empty));
            Box::new(Choice::<Track>::new(vec![Box::new(Empty), once_or_more]))
        }
        Some((item, separator)) => Box::new(Repeat::new(track(item), track(separator))),
        None => Box::new(Choice::new(bodies.into_iter().map(track).collect())),
    }
}

/// The item and the separator, if the bodies are `item | rule separator item` or their mirror image.
fn list<'a>(rule: Symbol, bodies: &[&'a [Symbol]]) -> Option<(&'a [Symbol], &'a [Symbol])> {
    let &[first, second] = bodies else { return None };
    let (item, longer) = if first.len() < second.len() { (first, second) } else { (second, first) };
    let from_left = || longer.strip_prefix(&[rule])?.strip_suffix(item);
    let from_right = || longer.strip_suffix(&[rule])?.strip_prefix(item);
    Some((item, from_left().or_else(from_right)?))
}

fn sequence(report: &Report, symbols: &[Symbol], depth: usize) -> Track {
    let written = report.original;
    let element = |&symbol: &Symbol| -> Track {
        let name = printable(written.grammar.name(symbol)).into_owned();
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Rule(rule)
                if written.declared.helpers.contains(rule) && depth < DEEPEST_INLINING =>
            {
                alternatives(report, rule, depth + 1)
            }
            Symbol::Rule(rule) => match same_rule(&written.grammar, rule, report.grammar()) {
                Some(rule) => Box::new(Link::new(
                    NonTerminal::new(name),
                    format!("#{}", html::rule_anchor(rule)),
                )),
                None => Box::new(NonTerminal::new(name)),
            },
        }
    };
    match symbols {
        [] => Box::new(Empty),
        _ => Box::new(Sequence::new(symbols.iter().map(element).collect())),
    }
}
