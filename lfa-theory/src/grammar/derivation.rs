//! The derivations that a tree stands for.

use super::{Grammar, Label, Symbol, Tree};
use crate::LimitExceeded;
use crate::util::Budget;

/// Which nonterminal each step of a derivation expands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The leftmost, as a top-down parser does.
    Left,
    /// The rightmost: a bottom-up parser's reductions, backwards.
    Right,
}

/// The sentential forms of the leftmost or rightmost derivation of `tree`, from its root to its
/// leaves.
pub fn derivation(
    grammar: &Grammar,
    tree: &Tree,
    side: Side,
    limit: usize,
) -> Result<Vec<Vec<Symbol>>, LimitExceeded> {
    let (mut budget, mut forms) = (Budget::new(limit), Vec::new());
    // Both are in the order of expansion: `pending` is a stack, and `done` grows inwards.
    let (mut done, mut pending) = (Vec::new(), vec![tree.root()]);
    loop {
        while let Some(leaf) = pending.pop_if(|node| matches!(node.label(), Label::Leaf(_))) {
            done.push(leaf);
        }
        budget.spend(1 + done.len() + pending.len())?;
        let nodes = done.iter().chain(pending.iter().rev());
        let mut form: Vec<_> = nodes.map(|node| node.label().symbol(grammar)).collect();
        if side == Side::Right {
            form.reverse();
        }
        forms.push(form);
        let Some(next) = pending.pop() else { return Ok(forms) };
        match side {
            Side::Left => pending.extend(next.children().into_iter().rev()),
            Side::Right => pending.extend(next.children()),
        }
    }
}
