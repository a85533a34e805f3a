//! The section on attributes: each production's dependency graph.

use lfa_core::attributes::{AttributeGrammar, Kind, Occurrence};
use lfa_core::grammar::ProductionId;

use super::{Report, html};
use crate::output::Graph;
use crate::output::draw::{Node, Shape, svg_element};
use crate::output::escape::xml;
use crate::view;

/// Nothing, unless some attribute is computed from another. In a `grammar!`, an alternative that
/// only makes one result of its elements' results goes without saying.
pub fn section(report: &Report, attributed: &AttributeGrammar) -> Option<String> {
    let grammar = attributed.grammar();
    let declared = &report.original.declared;
    let has_edges = |&id: &ProductionId| {
        let has_several = |at: &Occurrence| {
            attributed.attributes_of(attributed.attributes()[at.attribute].rule).len() > 1
        };
        let is_telling = !report.is_lowered || attributed.occurrences(id).iter().any(has_several);
        is_telling
            && !declared.helpers.contains(grammar.productions()[id].head)
            && attributed.equations(id).iter().any(|equation| !equation.reads.is_empty())
    };
    let card = |id| {
        let equations = declared.attributed.iter().flat_map(|written| &written.equations[id]);
        let equations: String = equations
            .map(|it| format!("<li>{}</li>", xml(&report.excerpt(it.span.clone()))))
            .collect();
        let drawing = svg_element(&dependencies(report, attributed, id), report.drawing_limit)
            .unwrap_or_else(|_| "<p>The graph is too large to draw.</p>".to_owned());
        format!(
            "<article><h3>{}</h3><ul>{equations}</ul>{}</article>\n",
            xml(&view::production(grammar, id)),
            html::scrolling(&drawing)
        )
    };
    let cards: String = grammar.productions().ids().filter(has_edges).map(card).collect();
    let legend = "<p>An arrow leads from an attribute to one that is computed from it. Inherited \
                  attributes are in boxes, synthesized ones in ovals. A number in brackets is a place in the body.</p>";
    (!cards.is_empty()).then(|| format!("{legend}{cards}"))
}

fn dependencies(report: &Report, attributed: &AttributeGrammar, production: ProductionId) -> Graph {
    let occurrences = attributed.occurrences(production);
    let node = |occurrence: &Occurrence| {
        let attribute = &attributed.attributes()[occurrence.attribute];
        let place =
            occurrence.position.map(|position| format!("[{}]", position + 1)).unwrap_or_default();
        let label =
            format!("{}{place}.{}", attributed.grammar().name(attribute.rule), attribute.name);
        let label = written_name(report, production, occurrence).unwrap_or(label);
        Node::new(
            if attribute.kind == Kind::Inherited { Shape::Box } else { Shape::Round },
            [label],
        )
    };
    let mut graph = Graph { nodes: occurrences.iter().map(node).collect(), ..Graph::default() };
    let index = |occurrence| occurrences.iter().position(|known| known == occurrence);
    for equation in attributed.equations(production) {
        let edges =
            equation.reads.iter().filter_map(|read| index(read).zip(index(&equation.target)));
        graph.edges.extend(edges.map(|edge| (edge, Vec::new())));
    }
    graph
}

/// `v(E2)`, if an equation of the production mentions it so.
fn written_name(
    report: &Report,
    production: ProductionId,
    occurrence: &Occurrence,
) -> Option<String> {
    let attributed = report.original.declared.attributed.as_ref()?;
    for (model, written) in
        attributed.model.equations(production).iter().zip(&attributed.equations[production])
    {
        let mut mentions =
            model.reads.iter().zip(&written.reads).chain([(&model.target, &written.target)]);
        if let Some((_, mention)) = mentions.find(|(known, _)| *known == occurrence) {
            return Some(format!("{}({})", mention.attribute, mention.symbol));
        }
    }
    None
}
