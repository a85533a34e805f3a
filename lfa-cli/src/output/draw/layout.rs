//! Where each node and arrow of a drawing goes.
//!
//! Graphs are laid out in layers by `dagre`. It is free to reorder a node's children, so trees,
//! where the order is the point, get a column for each leaf instead.

use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use unicode_width::UnicodeWidthStr;

use super::{Graph, Node, Shape};
use crate::failure::{Failure, Result};
use crate::output::escape::printable;

/// The most nodes and arrows that a graph is laid out with. The time is worse than quadratic.
pub const DRAWING_LIMIT: usize = 400;

pub const CHARACTER_WIDTH: f64 = 8.5;
pub const LINE_HEIGHT: f64 = 18.0;
pub const PADDING: f64 = 8.0;
/// How far a loop rises above its node, and how long the arrow at a start is.
pub const REACH: f64 = 28.0;

pub type Point = (f64, f64);

#[derive(Clone, Copy, Default)]
pub struct Area {
    pub centre: Point,
    pub width: f64,
    pub height: f64,
}

impl Area {
    pub fn of_text(lines: &[String]) -> Self {
        let columns = lines.iter().map(|line| printable(line).width()).max().unwrap_or(0);
        let (width, height) = (columns as f64 * CHARACTER_WIDTH, lines.len() as f64 * LINE_HEIGHT);
        Self { centre: (0.0, 0.0), width, height }
    }

    fn of_node(node: &Node) -> Self {
        let text = Self::of_text(&node.lines);
        let (width, height) = match node.shape {
            Shape::Bare => (text.width + PADDING, text.height + PADDING / 2.0),
            Shape::Box => (text.width + 2.0 * PADDING, text.height + PADDING),
            Shape::Round | Shape::DoubleRound => {
                let height = text.height + 3.0 * PADDING;
                (height.max(text.width * 1.15 + 2.5 * PADDING), height)
            }
        };
        Self { width, height, ..text }
    }

    pub fn left(&self) -> f64 {
        self.centre.0 - self.width / 2.0
    }

    pub fn top(&self) -> f64 {
        self.centre.1 - self.height / 2.0
    }
}

/// The way of an arrow between its two nodes.
#[derive(Default)]
pub struct Route {
    pub bends: Vec<Point>,
    pub label: Area,
}

pub struct Layout {
    pub nodes: Vec<Area>,
    /// In the order of the graph's edges.
    pub routes: Vec<Route>,
    pub annotations: Vec<Area>,
}

pub fn lay_out(graph: &Graph, limit: usize) -> Result<Layout> {
    let nodes = graph.nodes.iter().map(Area::of_node).collect();
    if graph.is_forest {
        return Ok(columns(graph, nodes));
    }
    let size = graph.nodes.len() + graph.edges.len();
    if size > limit {
        return Err(Failure::new(format!(
            "the drawing has {size} nodes and arrows, and the limit is {limit}\n\
             help: raise it with --max-drawing, or use --format dot"
        )));
    }
    Ok(layers(graph, nodes))
}

/// Each subtree gets a strip as wide as its root or its children's strips, whichever is wider.
fn columns(graph: &Graph, mut nodes: Vec<Area>) -> Layout {
    let mut parents = vec![None; nodes.len()];
    graph.edges.keys().for_each(|&(parent, child)| parents[child] = Some(parent));
    // How far each node and its annotations reach to its left and to its right.
    let mut reach: Vec<_> = nodes.iter().map(|area| [area.width / 2.0; 2]).collect();
    let mut annotations = Vec::new();
    for annotation in &graph.annotations {
        let mut area = Area::of_node(&annotation.node);
        let side = &mut reach[annotation.owner][usize::from(!annotation.is_left)];
        area.centre.0 = (*side + area.width / 2.0) * if annotation.is_left { -1.0 } else { 1.0 };
        *side += area.width + PADDING;
        annotations.push(area);
    }
    let drop = if annotations.is_empty() { 2.6 } else { 5.0 } * LINE_HEIGHT;
    let mut below = vec![0.0_f64; nodes.len()];
    let mut strips = below.clone();
    for node in (0..nodes.len()).rev() {
        strips[node] = below[node].max(reach[node][0] + reach[node][1] + PADDING);
        parents[node].inspect(|&parent| below[parent] += strips[node]);
    }
    let mut next_child = vec![0.0; nodes.len()];
    let mut next_root = 0.0;
    for node in 0..nodes.len() {
        let (free, y, gap) = match parents[node] {
            Some(parent) => (&mut next_child[parent], nodes[parent].centre.1 + drop, 0.0),
            None => (&mut next_root, 0.0, 2.0 * REACH),
        };
        let x = *free + strips[node] / 2.0;
        *free += strips[node] + gap;
        nodes[node].centre = (x + (reach[node][0] - reach[node][1]) / 2.0, y);
        next_child[node] = x - below[node] / 2.0;
    }
    for (area, annotation) in annotations.iter_mut().zip(&graph.annotations) {
        let (x, y) = nodes[annotation.owner].centre;
        area.centre = (x + area.centre.0, y);
    }
    Layout { nodes, routes: graph.edges.keys().map(|_| Route::default()).collect(), annotations }
}

/// Loops are kept from `dagre`: their nodes claim the room for them above, and as much below.
fn layers(graph: &Graph, mut nodes: Vec<Area>) -> Layout {
    let options = GraphOptions { directed: true, multigraph: true, compound: true };
    let mut layered = dagre::graph::Graph::with_options(options);
    for (index, &Area { mut width, mut height, .. }) in nodes.iter().enumerate() {
        if let Some(label) = graph.edges.get(&(index, index)).map(|lines| Area::of_text(lines)) {
            (width, height) = (width.max(label.width), height + 2.0 * (REACH + label.height));
        }
        layered
            .set_node(index.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    for ((from, to), lines) in graph.edges.iter().filter(|((from, to), _)| from != to) {
        let Area { width, height, .. } = Area::of_text(lines);
        let (labelpos, label_offset) = (LabelPos::Left, 2.0);
        let label = EdgeLabel { width, height, labelpos, label_offset, ..EdgeLabel::default() };
        layered.set_edge(from.to_string(), to.to_string(), Some(label), None);
    }
    let (nodesep, edgesep, ranksep) = (24.0, 12.0, 44.0);
    let options =
        LayoutOptions { rankdir: RankDir::LR, nodesep, edgesep, ranksep, ..Default::default() };
    dagre::layout(&mut layered, Some(options));

    for (index, area) in nodes.iter_mut().enumerate() {
        let placed = layered.node(&index.to_string());
        area.centre = placed.and_then(|node| node.x.zip(node.y)).unwrap_or_default();
    }
    let route = |(&(from, to), lines): (&(usize, usize), &Vec<String>)| {
        let mut route = Route { bends: Vec::new(), label: Area::of_text(lines) };
        if let Some(edge) = layered.edge(&from.to_string(), &to.to_string(), None) {
            let inner = edge.points.iter().take(edge.points.len().saturating_sub(1)).skip(1);
            route.bends = inner.map(|point| (point.x, point.y)).collect();
            route.label.centre = edge.x.zip(edge.y).unwrap_or_default();
        } else {
            let above = nodes[from].top() - REACH - route.label.height / 2.0;
            route.label.centre = (nodes[from].centre.0, above);
        }
        route
    };
    Layout { routes: graph.edges.iter().map(route).collect(), nodes, annotations: Vec::new() }
}
