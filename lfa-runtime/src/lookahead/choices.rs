//! The part of the packed tables that describes choice points. The generator's `pack::automaton`
//! module writes it.

use crate::lr::{Cells, Matrix};

/// A production that has a guard.
pub(crate) const GUARDED: usize = 1;

/// A production that runs no action, and changes no stack of values.
pub(crate) const IDLE: usize = 2;

/// Lists of numbers, end to end.
#[derive(Clone, Copy)]
struct Lists<'t> {
    bounds: Cells<'t>,
    items: Cells<'t>,
}

impl<'t> Lists<'t> {
    const fn take(packed: &mut &'t [u8]) -> Self {
        Self { bounds: Cells::take(packed), items: Cells::take(packed) }
    }

    #[inline]
    fn get(&self, list: usize, nth: usize) -> Option<usize> {
        let index = self.bounds.get(list) + nth;
        (index < self.bounds.get(list + 1)).then(|| self.items.get(index))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Choices<'t> {
    /// By production: how many alternatives with `#[prefer]` it stands for.
    preferred: Cells<'t>,
    /// By production: [`GUARDED`] and [`IDLE`]. It is empty if there is no guard.
    roles: Cells<'t>,
    /// By choice point: the answer and the action's code of each option, in turn.
    options: Lists<'t>,
    /// By state: those that can be right below it. Only tables that a hot parser asks have these,
    /// and the decision trees.
    below: Lists<'t>,
    /// By choice point: the root of its decision tree.
    roots: Cells<'t>,
    /// By inner node and terminal: the next node.
    branches: Matrix<'t>,
}

/// A node of a decision tree.
pub(crate) enum Peek {
    Answer(usize),
    /// The next token leads on from this inner node.
    Branch(usize),
    Unknown,
}

impl<'t> Choices<'t> {
    pub const fn take(packed: &mut &'t [u8]) -> Self {
        Self {
            preferred: Cells::take(packed),
            roles: Cells::take(packed),
            options: Lists::take(packed),
            below: Lists::take(packed),
            roots: Cells::take(packed),
            branches: Matrix::take(packed),
        }
    }

    #[inline]
    pub fn preferred(&self, production: usize) -> usize {
        self.preferred.get(production)
    }

    #[inline(always)]
    pub fn has_role(&self, production: usize, role: usize) -> bool {
        production < self.roles.len() && self.roles.get(production) & role != 0
    }

    /// The answer and the action's code of one option.
    #[inline]
    pub fn option(&self, choice: usize, nth: usize) -> Option<(usize, usize)> {
        self.options.get(choice, 2 * nth).zip(self.options.get(choice, 2 * nth + 1))
    }

    /// The code of the action that `answer` stands for, if it is one of the options.
    pub fn code(&self, choice: usize, answer: usize) -> Option<usize> {
        let mut nth = 0;
        loop {
            match self.option(choice, nth)? {
                (own, code) if own == answer => return Some(code),
                _ => nth += 1,
            }
        }
    }

    #[inline]
    pub fn below(&self, state: usize, nth: usize) -> Option<usize> {
        self.below.get(state, nth)
    }

    #[inline]
    pub fn root(&self, choice: usize) -> Peek {
        peek(self.roots.get(choice))
    }

    #[inline]
    pub fn branch(&self, node: usize, terminal: u16) -> Peek {
        peek(self.branches.get(node, terminal.into()))
    }
}

#[inline]
fn peek(code: usize) -> Peek {
    match code {
        0 => Peek::Unknown,
        _ if code % 2 == 1 => Peek::Answer(code / 2),
        _ => Peek::Branch(code / 2 - 1),
    }
}
