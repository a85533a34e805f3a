//! A laid-out graph as SVG. It is drawn in `currentColor`, so that a page can give it a theme.

use std::fmt::Write;

use super::layout::{Area, LINE_HEIGHT, Layout, PADDING, Point, REACH, lay_out};
use super::{Graph, Node, Shape};
use crate::failure::Result;
use crate::output::escape::xml;

/// A file of its own: black on white, whatever it is shown on.
pub fn svg_file(graph: &Graph, limit: usize) -> Result<String> {
    let attributes = r#"xmlns="http://www.w3.org/2000/svg" style="color:#000;background:#fff""#;
    Ok(svg(graph, &lay_out(graph, limit)?, |_| attributes.to_owned()))
}

/// An element of an HTML page.
pub fn svg_element(graph: &Graph, limit: usize) -> Result<String> {
    let attributes = |width| format!(r#"class="drawing" style="--width:{width:.0}""#);
    Ok(svg(graph, &lay_out(graph, limit)?, attributes))
}

/// `attributes` gives those of the root element, from its width.
fn svg(graph: &Graph, layout: &Layout, attributes: impl Fn(f64) -> String) -> String {
    let mut canvas = Canvas::default();
    for (node, area) in graph.nodes.iter().zip(&layout.nodes) {
        canvas.node(node, area);
    }
    for area in graph.starts.iter().map(|&start| &layout.nodes[start]) {
        canvas.arrow(&[(area.left() - REACH, area.centre.1), (area.left(), area.centre.1)]);
    }
    canvas.annotations(graph, layout);
    // Under the arrows of annotations, a tree's own lines are faint.
    canvas.is_faint = !graph.annotations.is_empty();
    for ((&(from, to), lines), route) in graph.edges.iter().zip(&layout.routes) {
        let (tail, head) = (&layout.nodes[from], &layout.nodes[to]);
        if graph.is_forest {
            canvas.curve(&[(tail.centre.0, tail.top() + tail.height), (head.centre.0, head.top())]);
            continue;
        }
        let over = [-18.0, 18.0].map(|side| (tail.centre.0 + side, tail.top() - REACH + 2.0));
        let bends = if from == to { &over[..] } else { &route.bends };
        let first = border(graph.nodes[from].shape, tail, *bends.first().unwrap_or(&head.centre));
        let last = border(graph.nodes[to].shape, head, *bends.last().unwrap_or(&tail.centre));
        canvas.arrow(&[&[first], bends, &[last]].concat());
        canvas.text(lines, &route.label, route.label.centre.0, "middle");
    }
    let ((left, top), (right, bottom)) = canvas.bounds.unwrap_or_default();
    let (width, height) = (right - left + 2.0 * PADDING, bottom - top + 2.0 * PADDING);
    let attributes = attributes(width);
    format!(
        "<svg {attributes} width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{:.0} {:.0} {width:.0} {height:.0}\" font-family=\"monospace\" font-size=\"14\" \
         fill=\"currentColor\">\n{}</svg>\n",
        left - PADDING,
        top - PADDING,
        canvas.elements
    )
}

/// Where the line from a node's centre to `target` leaves the node.
fn border(shape: Shape, area: &Area, target: Point) -> Point {
    let (x, y) = (target.0 - area.centre.0, target.1 - area.centre.1);
    let (across, down) = (2.0 * x / area.width, 2.0 * y / area.height);
    let distance = match shape {
        Shape::Round | Shape::DoubleRound => across.hypot(down),
        Shape::Bare | Shape::Box => across.abs().max(down.abs()),
    };
    (area.centre.0 + x / distance.max(1.0), area.centre.1 + y / distance.max(1.0))
}

const STROKE: &str = r#"fill="none" stroke="currentColor""#;

#[derive(Default)]
struct Canvas {
    elements: String,
    /// The top left and bottom right of all that is drawn.
    bounds: Option<(Point, Point)>,
    is_faint: bool,
}

impl Canvas {
    fn include(&mut self, (x, y): Point) {
        let (least, most) = self.bounds.unwrap_or(((x, y), (x, y)));
        self.bounds = Some(((least.0.min(x), least.1.min(y)), (most.0.max(x), most.1.max(y))));
    }

    /// An arrow within a row of the tree passes under the boxes between its ends.
    fn annotations(&mut self, graph: &Graph, layout: &Layout) {
        for (annotation, head) in graph.annotations.iter().zip(&layout.annotations) {
            self.node(&annotation.node, head);
            for tail in annotation.sources.iter().map(|&source| &layout.annotations[source]) {
                let side = |area: &Area, is_top| {
                    (area.centre.0, area.top() + if is_top { 0.0 } else { area.height })
                };
                let goes_up = head.centre.1 < tail.centre.1;
                let first = side(tail, goes_up);
                let last = side(head, head.centre.1 > tail.centre.1);
                if first.1 == last.1 {
                    let lean = if first.0 < last.0 { PADDING } else { -PADDING };
                    let [from, to] = [first.0 + lean, last.0 - 2.0 * lean];
                    let under = first.1 + REACH * 0.7;
                    self.arrow(&[
                        (from, first.1),
                        (from + lean, under),
                        (to - lean, under),
                        (to, last.1),
                    ]);
                } else {
                    self.arrow(&[first, last]);
                }
            }
        }
    }

    fn node(&mut self, node: &Node, area: &Area) {
        let Area { centre: (x, y), width, height } = *area;
        let (left, top) = (area.left(), area.top());
        let link = node.link.as_ref().map(|link| format!(" href=\"{}\"", xml(link)));
        let tag = if link.is_some() { "a" } else { "g" };
        let mark = if node.marked { r##" class="bad" color="#c0182c""## } else { "" };
        _ = write!(self.elements, "<{tag}{}{mark}>", link.unwrap_or_default());
        let ellipse = |inset: f64| {
            let (rx, ry) = (width / 2.0 - inset, height / 2.0 - inset);
            format!(r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}" {STROKE}/>"#)
        };
        self.elements += &match node.shape {
            Shape::Bare => String::new(),
            Shape::Round => ellipse(0.0),
            Shape::DoubleRound => ellipse(0.0) + &ellipse(4.0),
            Shape::Box => format!(
                r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="4" {STROKE}/>"#
            ),
        };
        match node.shape {
            Shape::Box => self.text(&node.lines, area, left + PADDING, "start"),
            _ => self.text(&node.lines, area, x, "middle"),
        }
        _ = writeln!(self.elements, "</{tag}>");
    }

    fn text(&mut self, lines: &[String], area: &Area, x: f64, anchor: &str) {
        self.include((area.left(), area.top()));
        self.include((area.left() + area.width, area.top() + area.height));
        let first_baseline = area.centre.1 - (lines.len() as f64 - 1.5) * LINE_HEIGHT / 2.0;
        for (index, line) in lines.iter().enumerate() {
            let (y, line) = (first_baseline + index as f64 * LINE_HEIGHT, xml(line));
            _ = write!(
                self.elements,
                r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{line}</text>"#
            );
        }
    }

    /// A line from the first point to the last, rounded off at the others.
    fn curve(&mut self, points: &[Point]) {
        points.iter().for_each(|&point| self.include(point));
        let shown = |(x, y): Point| format!("{x:.1} {y:.1}");
        let middle = |a: Point, b: Point| shown(((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0));
        let mut path = format!("M{}L{}", shown(points[0]), middle(points[0], points[1]));
        for pair in points[1..].windows(2) {
            _ = write!(path, "Q{} {}", shown(pair[0]), middle(pair[0], pair[1]));
        }
        let last = shown(points[points.len() - 1]);
        let faint = if self.is_faint { r#" stroke-dasharray="2 4" opacity="0.6""# } else { "" };
        _ = writeln!(self.elements, r#"<path d="{path}L{last}" {STROKE}{faint}/>"#);
    }

    fn arrow(&mut self, points: &[Point]) {
        self.curve(points);
        let [.., before, (x, y)] = *points else { return };
        let angle = (y - before.1).atan2(x - before.0).to_degrees();
        _ = writeln!(
            self.elements,
            r#"<path d="M0 0l-9 3.5v-7z" transform="translate({x:.1} {y:.1}) rotate({angle:.0})"/>"#
        );
    }
}
