//! The attributes of one tree: their dependencies, an order of evaluation and, where the equations
//! aren't Rust, their values.

mod show;
mod value;

use std::rc::Rc;

use lfa_core::attributes::{AttributeGrammar, DependencyGraph, Kind};
use lfa_core::grammar::{Label, ProductionId, RuleId, Tree};
use lfa_core::{IdVec, LimitExceeded};

use self::value::{Evaluator, Value};
use crate::failure::Result;
use crate::output::{Message, Outline, Source};
use crate::read::WrittenGrammar;
use crate::read::attributed::Attributed;

/// A decorated tree. A rule that has several nodes has them numbered: `E1`, `E2`.
pub struct Evaluation {
    tree: Outline,
    /// Those of the rules as written, in an order of evaluation. Any that wait for a cycle are last.
    attributes: Vec<Attribute>,
    /// How many of them can be evaluated.
    evaluated: usize,
    /// Indices into `attributes`. Each needs the next, and the last needs the first.
    pub cycle: Vec<usize>,
}

struct Attribute {
    /// An index into the tree's nodes.
    node: usize,
    name: String,
    is_inherited: bool,
    /// Indices into the attributes.
    reads: Vec<usize>,
    value: Option<String>,
}

impl Evaluation {
    /// `outline` is `tree` as [`crate::view::outline`] shows it, and `model` is of `written`'s productions.
    pub fn new(
        written: &WrittenGrammar,
        model: &AttributeGrammar,
        source: &Rc<Source>,
        (tree, mut outline): (&Tree, Outline),
        limit: usize,
    ) -> Result<Self> {
        let (derivation, shown) = nodes(written, tree, &mut outline);
        let graph = DependencyGraph::new(model, &derivation);
        let instances = graph.instances();
        let mut order = graph.order();
        let mut values = vec![None; instances.len()];
        if let Some(attributed) = &written.declared.attributed {
            compute(attributed, &graph, &derivation, &order, &mut values, limit)
                .map_err(|(text, span)| Message::error(text).at(source, span))?;
        }
        let is_shown = |&index: &usize| shown[instances[index].node].is_some();
        let mut is_ordered = vec![false; instances.len()];
        order.iter().for_each(|&index| is_ordered[index] = true);
        order.retain(is_shown);
        let evaluated = order.len();
        order.extend((0..instances.len()).filter(|&index| !is_ordered[index]).filter(is_shown));
        let mut positions = vec![None; instances.len()];
        for (position, &index) in order.iter().enumerate() {
            positions[index] = Some(position);
        }
        let mut attributes = Vec::new();
        let mut visitor = vec![None; instances.len()];
        let mut steps = 0;
        for &index in &order {
            // The rules that stand for `x*` and groups only hand values on.
            let mut pending = instances[index].reads.clone();
            let mut reads = Vec::new();
            while let Some(read) = pending.pop() {
                steps += 1;
                LimitExceeded::check(steps, limit, "steps")?;
                match positions[read] {
                    _ if visitor[read].replace(index) == Some(index) => {}
                    Some(position) => reads.push(position),
                    None => pending.extend(&instances[read].reads),
                }
            }
            reads.sort_unstable();
            let attribute = &model.attributes()[instances[index].attribute];
            attributes.push(Attribute {
                node: shown[instances[index].node].unwrap_or_default(),
                name: attribute.name.clone(),
                is_inherited: attribute.kind == Kind::Inherited,
                reads,
                value: values[index].as_ref().map(Value::to_string),
            });
        }
        let cycle = graph.cycle().into_iter().flatten().filter_map(|index| positions[index]);
        Ok(Self { tree: outline, attributes, evaluated, cycle: cycle.collect() })
    }
}

/// The productions of `tree` in pre-order, each with its node in `outline` if it has one. Numbers
/// the nodes of each rule that has several.
fn nodes(
    written: &WrittenGrammar,
    tree: &Tree,
    outline: &mut Outline,
) -> (Vec<ProductionId>, Vec<Option<usize>>) {
    let grammar = &written.grammar;
    let mut derivation = Vec::new();
    let mut shown = Vec::new();
    let mut of_rule: IdVec<RuleId, Vec<usize>> = grammar.rules().map(|_| Vec::new()).collect();
    let mut next = 0;
    for (depth, node) in tree.root().preorder() {
        let Label::Branch(id) = node.label() else {
            next += 1;
            continue;
        };
        let production = &grammar.productions()[id];
        let is_hidden = depth > 0 && written.declared.helpers.contains(production.head);
        derivation.push(id);
        shown.push((!is_hidden).then_some(next));
        if !is_hidden {
            of_rule[production.head].push(next);
            next += 1 + usize::from(production.body.is_empty());
        }
    }
    for nodes in of_rule.iter().filter(|nodes| nodes.len() > 1) {
        for (number, &node) in (1..).zip(nodes) {
            let label = &mut outline.nodes[node].label;
            let joint = if label.ends_with(char::is_numeric) { "_" } else { "" };
            *label += &format!("{joint}{number}");
        }
    }
    (derivation, shown)
}

/// Runs the equations in `order`. An error has the place of its equation.
fn compute(
    attributed: &Attributed,
    graph: &DependencyGraph,
    derivation: &[ProductionId],
    order: &[usize],
    values: &mut [Option<Value>],
    limit: usize,
) -> std::result::Result<(), (String, std::ops::Range<usize>)> {
    let mut evaluator = Evaluator { steps_left: limit };
    for &index in order {
        let instance = &graph.instances()[index];
        // Under `--start`, the root may inherit an attribute that nothing defines.
        let Some((node, target)) = instance.equation else { continue };
        let reads: Option<Vec<_>> =
            instance.reads.iter().map(|&read| values[read].as_ref()).collect();
        let production = derivation[node];
        let mut equations =
            attributed.model.equations(production).iter().zip(&attributed.equations[production]);
        if let Some(((_, equation), reads)) =
            equations.find(|(it, _)| it.target == target).zip(reads)
        {
            let value = evaluator.value(&equation.value, &reads);
            values[index] = Some(value.map_err(|text| (text, equation.span.clone()))?);
        }
    }
    Ok(())
}
