//! A decorated tree as text, as JSON and as a drawing.

use serde_json::{Value, json};

use super::Evaluation;
use crate::output::draw::{Annotation, Node, Shape};
use crate::output::{Document, Graph, Table};

/// A drawing cuts a value off after this many characters.
const WIDEST_VALUE: usize = 32;

impl Evaluation {
    /// `v(E2)`.
    fn name(&self, index: usize) -> String {
        let attribute = &self.attributes[index];
        format!("{}({})", attribute.name, self.tree.nodes[attribute.node].label)
    }

    /// `v = 14`, or `v` if the value isn't known.
    fn decoration(&self, index: usize) -> String {
        let attribute = &self.attributes[index];
        let value = attribute.value.as_ref().map(|value| format!(" = {value}"));
        attribute.name.clone() + &value.unwrap_or_default()
    }

    /// A sentence on the cycle, if there is one.
    pub fn circularity(&self) -> Option<String> {
        let round = self.cycle.iter().chain([self.cycle.first()?]);
        let names: Vec<_> = round.map(|&index| self.name(index)).collect();
        Some(format!("The attributes are circular: {}", names.join(" needs ")))
    }

    pub fn add_to(&self, document: &mut Document) {
        let mut tree = self.tree.clone();
        for (index, attribute) in self.attributes.iter().enumerate() {
            let arrow = if attribute.is_inherited { '↓' } else { '↑' };
            tree.nodes[attribute.node].label += &format!("  {arrow}{}", self.decoration(index));
        }
        document.tree(tree);
        let has_values = self.attributes.iter().any(|attribute| attribute.value.is_some());
        let mut table = Table::new(
            ["Step", "Attribute", "Depends on"].into_iter().chain(has_values.then_some("Value")),
        );
        for (index, attribute) in self.attributes.iter().enumerate() {
            let step =
                if index < self.evaluated { (index + 1).to_string() } else { "never".to_owned() };
            let reads: Vec<_> = attribute.reads.iter().map(|&read| self.name(read)).collect();
            table.row([
                step,
                self.name(index),
                reads.join(" "),
                attribute.value.clone().unwrap_or_default(),
            ]);
        }
        document.table(table);
    }

    pub fn json(&self) -> Value {
        let attribute = |(index, attribute): (usize, &super::Attribute)| {
            json!({
                "node": attribute.node,
                "name": attribute.name,
                "inherited": attribute.is_inherited,
                "reads": attribute.reads,
                "step": (index < self.evaluated).then_some(index + 1),
                "value": attribute.value,
            })
        };
        json!({
            "tree": self.tree.json(),
            "attributes": self.attributes.iter().enumerate().map(attribute).collect::<Value>(),
            "cycle": self.cycle,
        })
    }

    /// The trees, with each node's inherited attributes on its left and the others on its right,
    /// numbered in the order of evaluation.
    pub fn graph(all: &[&Self]) -> Graph {
        let mut graph = Graph::forest(all.iter().map(|evaluation| &evaluation.tree));
        let mut root = 0;
        for evaluation in all {
            let first = graph.annotations.len();
            for (index, attribute) in evaluation.attributes.iter().enumerate() {
                let mut text = evaluation.decoration(index);
                if let Some((cut, _)) = text.char_indices().nth(WIDEST_VALUE) {
                    text.replace_range(cut.., "…");
                }
                let step = if index < evaluation.evaluated {
                    format!("{}: ", index + 1)
                } else {
                    String::new()
                };
                let node = Node {
                    marked: evaluation.cycle.contains(&index),
                    ..Node::new(Shape::Box, [step + &text])
                };
                let sources = attribute.reads.iter().map(|read| first + read).collect();
                graph.annotations.push(Annotation {
                    node,
                    owner: root + attribute.node,
                    is_left: attribute.is_inherited,
                    sources,
                });
            }
            root += evaluation.tree.nodes.len();
        }
        graph
    }
}
