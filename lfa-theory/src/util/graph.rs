//! Strongly connected components (Tarjan, 1972), with no recursion.

use super::{Id, IdVec};

/// The strongly connected components of a graph, each after every component that it reaches.
pub fn components<I: Id>(successors: &IdVec<I, Vec<I>>) -> Vec<Vec<I>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest height of that stack that it is known to reach.
    let mut low: IdVec<I, usize> = vec![UNSEEN; successors.len()].into();
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in successors.ids() {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        let mut path = vec![(root, open.len(), 0)];
        while let Some((node, height, edge)) = path.last_mut() {
            let (node, height) = (*node, *height);
            match successors[node].get(*edge) {
                Some(&next) if low[next] == UNSEEN => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    path.pop();
                    if low[node] == height {
                        let component = open.split_off(height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        found.push(component);
                    }
                }
            }
        }
    }
    found
}
