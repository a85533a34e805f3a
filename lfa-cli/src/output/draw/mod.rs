//! Drawings: automata and trees, as Graphviz input or as SVG that is laid out here.

mod layout;
mod svg;

use std::collections::BTreeMap;
use std::fmt::Write;

pub use layout::DRAWING_LIMIT;
pub use svg::{svg_element, svg_file};

use super::Outline;
use super::escape::dot as escaped;

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// The lines of each arrow's label, by the nodes that it goes from and to.
    pub edges: BTreeMap<(usize, usize), Vec<String>>,
    /// The nodes that an arrow from nowhere points at.
    pub starts: Vec<usize>,
    /// Whether this is trees, with their nodes in pre-order. They grow down; graphs grow right.
    pub is_forest: bool,
    pub annotations: Vec<Annotation>,
}

/// A box beside a node of a tree.
pub struct Annotation {
    pub node: Node,
    pub owner: usize,
    pub is_left: bool,
    /// The annotations that have an arrow to it.
    pub sources: Vec<usize>,
}

pub struct Node {
    pub lines: Vec<String>,
    pub shape: Shape,
    /// Drawn in the colour of conflicts.
    pub marked: bool,
    /// Where a click leads, in a page.
    pub link: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Bare,
    Round,
    DoubleRound,
    Box,
}

impl Node {
    pub fn new(shape: Shape, lines: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            lines: lines.into_iter().map(Into::into).collect(),
            shape,
            marked: false,
            link: None,
        }
    }
}

impl Graph {
    /// Adds a node, and gives its index.
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds a line to the label of the arrow between two nodes.
    pub fn connect(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.edges.entry((from, to)).or_default().push(label.into());
    }

    /// The trees, side by side.
    pub fn forest<'a>(trees: impl IntoIterator<Item = &'a Outline>) -> Self {
        let mut graph = Self { is_forest: true, ..Self::default() };
        for tree in trees {
            let root = graph.nodes.len();
            for (node, parent) in tree.nodes.iter().zip(tree.parents()) {
                let edge = parent.map(|parent| ((root + parent, graph.nodes.len()), Vec::new()));
                graph.edges.extend(edge);
                graph.nodes.push(Node::new(Shape::Bare, [&node.label]));
            }
        }
        graph
    }
}

/// The graph in Graphviz's language.
pub fn dot(graph: &Graph) -> String {
    let mut text =
        String::from("digraph {\n  node [fontname=monospace];\n  edge [fontname=monospace];\n");
    text +=
        if graph.is_forest { "  ordering=out;\n  edge [dir=none];\n" } else { "  rankdir=LR;\n" };
    let label = |lines: &[String], separator| {
        lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join(separator)
    };
    for (index, node) in graph.nodes.iter().enumerate() {
        let (shape, label) = match node.shape {
            Shape::Bare => ("plain", label(&node.lines, "\\n")),
            Shape::Round => ("circle", label(&node.lines, "\\n")),
            Shape::DoubleRound => ("doublecircle", label(&node.lines, "\\n")),
            Shape::Box => ("box", label(&node.lines, "\\l") + "\\l"),
        };
        let colour = if node.marked { ", color=red" } else { "" };
        _ = writeln!(text, "  n{index} [shape={shape}, label=\"{label}\"{colour}];");
    }
    for start in &graph.starts {
        _ = writeln!(
            text,
            "  start{start} [shape=point, style=invis];\n  start{start} -> n{start};"
        );
    }
    for ((from, to), lines) in &graph.edges {
        _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"];", label(lines, "\\n"));
    }
    for (index, Annotation { node, owner, is_left, sources }) in
        graph.annotations.iter().enumerate()
    {
        let colour = if node.marked { ", color=red" } else { "" };
        _ = writeln!(
            text,
            "  a{index} [shape=box, label=\"{}\"{colour}];",
            label(&node.lines, "\\n")
        );
        let row = if *is_left {
            format!("a{index} -> n{owner}")
        } else {
            format!("n{owner} -> a{index}")
        };
        _ = writeln!(text, "  {{ rank=same; {row} [style=dotted]; }}");
        for source in sources {
            _ = writeln!(
                text,
                "  a{source} -> a{index} [dir=forward, color=blue, constraint=false];"
            );
        }
    }
    text + "}\n"
}
