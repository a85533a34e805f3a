//! Moves what a terminal has made into the graph, without the stacks that didn't take it.

use super::{FRESH, FreshNode, Item, Level, NONE, Work};
use crate::lookahead::graph::{Edge, Front, Node, NodeId, ON_FLOOR};

impl Work<'_> {
    /// Puts the nodes after the terminal into the graph, and before them those that they lead to.
    pub(super) fn keep(&mut self) -> Front {
        self.mark_what_is_needed();
        let mut next = self.store.nodes.len() as NodeId;
        let mut first = next;
        let mut order = core::mem::take(&mut self.level.queue);
        for is_shifted in [false, true] {
            first = next;
            for (index, node) in self.level.nodes.iter_mut().enumerate() {
                if node.is_shifted == is_shifted && node.id != NONE {
                    node.id = next;
                    next += 1;
                    order.push(index as u32);
                }
            }
        }
        for &index in &order {
            self.keep_node(self.level.nodes[index as usize]);
        }
        self.level.queue = order;
        Front { first, end: next, position: self.front.position + 1, ..self.front }
    }

    /// Gives each node that a stack after the terminal goes through an `id` that isn't [`NONE`].
    fn mark_what_is_needed(&mut self) {
        let Level { nodes, items, queue, .. } = &mut *self.level;
        queue.clear();
        for (index, node) in nodes.iter().enumerate() {
            if node.is_shifted {
                queue.push(index as u32);
            }
        }
        while let Some(index) = queue.pop() {
            let node = &mut nodes[index as usize];
            let mut edge = if node.id == NONE { node.last_edge } else { NONE };
            node.id = 0;
            while let Some(item) = items.get(edge as usize) {
                if item.at & (ON_FLOOR | FRESH) == FRESH {
                    queue.push(item.at & !FRESH);
                }
                edge = item.previous.unwrap_or(NONE);
            }
        }
    }

    fn keep_node(&mut self, node: FreshNode) {
        let first_edge = self.store.edges.len();
        let mut edge = node.last_edge;
        while edge != NONE {
            let Item { at, reading, .. } = self.level.items[edge as usize];
            let below = self.fresh(at).map_or(at, |fresh| fresh.id);
            self.store.edges.push(Edge { below, reading });
            edge = self.previous(edge);
        }
        let edges = &mut self.store.edges[first_edge..];
        edges.reverse();
        let is_single = matches!(*edges, [Edge { below, .. }]
            if below & ON_FLOOR != 0 || self.store.nodes[below as usize].is_single);
        if let Some(foresight) = self.floor.foresight() {
            let last = self.span(self.front.first, foresight);
            let own = foresight.next().unwrap_or((last.1, last.1));
            self.store.spans.resize(self.store.nodes.len(), last);
            self.store.spans.push(if node.is_shifted { own } else { last });
        }
        self.store.nodes.push(Node {
            state: node.state,
            first_edge: first_edge as u32,
            end_edge: self.store.edges.len() as u32,
            position: self.front.position + u32::from(node.is_shifted),
            is_single,
        });
    }
}
