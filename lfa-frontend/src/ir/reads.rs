//! What an action or a default value reads of its production.

use lfa_theory::light::{AddAll, Gather, SortedSet};

use super::{Action, Computed, ComputedKind, Module, Outcome, Production, Value};

impl Action {
    /// A failed action's error has its span.
    pub fn needs_span(&self) -> bool {
        self.uses_span || self.uses_text || self.fallible
    }
}

impl Computed {
    /// Whether the parser must know where its elements start and end.
    pub fn needs_span(&self, module: &Module) -> bool {
        match self.kind {
            ComputedKind::Span | ComputedKind::Text => true,
            ComputedKind::Action(action, _) => module.actions[action].needs_span(),
        }
    }

    /// The values that it is computed from.
    pub fn labels(&self) -> &[Value] {
        match &self.kind {
            ComputedKind::Span | ComputedKind::Text => &[],
            ComputedKind::Action(_, labels) => labels,
        }
    }
}

impl Production {
    /// The values of the labels, of those of the guard and of inlined actions, and the default value.
    pub fn values(&self) -> Vec<&Value> {
        let mut values: Vec<_> = self.bindings.iter().map(|binding| &binding.value).gather();
        if let Some(guard) = &self.guard {
            values.add_all(guard.bindings.iter().map(|binding| &binding.value));
        }
        for computed in &self.computed {
            values.extend(computed.labels());
        }
        if let Outcome::Default(value) = &self.outcome {
            values.push(value);
        }
        values
    }

    /// The positions of the elements whose values are read.
    pub fn positions_read(&self) -> SortedSet<usize> {
        let mut positions = SortedSet::new();
        for value in self.values() {
            positions.extend(value.positions());
        }
        positions
    }

    /// The positions of the elements that `value` depends on, through inlined actions too.
    pub fn sources(&self, value: &Value) -> SortedSet<usize> {
        let mut positions = SortedSet::new();
        let mut unvisited = value.leaves();
        while let Some(leaf) = unvisited.pop() {
            if let Value::Computed(index) = leaf {
                for label in self.computed[*index].labels() {
                    unvisited.append(&mut label.leaves());
                }
            }
            positions.extend(leaf.position());
        }
        positions
    }

    /// Puts `replace(leaf)` for each leaf of each of its [values](Self::values).
    pub fn replace_leaves(&mut self, replace: &dyn Fn(&Value) -> Value) {
        for binding in &mut self.bindings {
            binding.value = binding.value.replace_leaves(replace);
        }
        if let Some(guard) = &mut self.guard {
            for binding in &mut guard.bindings {
                binding.value = binding.value.replace_leaves(replace);
            }
        }
        for computed in &mut self.computed {
            if let ComputedKind::Action(_, labels) = &mut computed.kind {
                for label in labels {
                    *label = label.replace_leaves(replace);
                }
            }
        }
        if let Outcome::Default(value) = &mut self.outcome {
            *value = value.replace_leaves(replace);
        }
    }
}

impl Value {
    /// The parts that come from the production: elements, members of those, and computed values.
    pub fn leaves(&self) -> Vec<&Value> {
        let mut unvisited = vec![self];
        let mut leaves = Vec::new();
        while let Some(value) = unvisited.pop() {
            match value {
                Self::Element(_) | Self::Member { .. } | Self::Computed(_) => leaves.push(value),
                Self::Tuple(members) => unvisited.add_all(members.iter().rev()),
                Self::Some(inner) | Self::Reversed(inner) => unvisited.push(inner),
                Self::Append { list, item } => unvisited.extend([&**item, &**list]),
                Self::Unit | Self::None | Self::EmptyList => {}
            }
        }
        leaves
    }

    /// The position of the element that this is, or is a member of.
    pub fn position(&self) -> Option<usize> {
        match *self {
            Self::Element(position) | Self::Member { position, .. } => Some(position),
            _ => None,
        }
    }

    /// The positions of the elements that this is made of.
    pub fn positions(&self) -> SortedSet<usize> {
        let mut positions = SortedSet::new();
        for leaf in self.leaves() {
            positions.extend(leaf.position());
        }
        positions
    }

    /// This value with `replace(leaf)` for each of its [leaves](Self::leaves).
    pub fn replace_leaves(&self, replace: &dyn Fn(&Value) -> Value) -> Value {
        let inner = |value: &Value| value.replace_leaves(replace);
        match self {
            Self::Element(_) | Self::Member { .. } | Self::Computed(_) => replace(self),
            Self::Tuple(members) => Self::Tuple(members.iter().map(inner).gather()),
            Self::Some(value) => Self::Some(Box::new(inner(value))),
            Self::Reversed(value) => Self::Reversed(Box::new(inner(value))),
            Self::Append { list, item } => {
                Self::Append { list: Box::new(inner(list)), item: Box::new(inner(item)) }
            }
            Self::Unit | Self::None | Self::EmptyList => self.clone(),
        }
    }

    /// This value with the element at `moved(position)` for the one at each position.
    pub fn move_elements(&self, moved: &dyn Fn(usize) -> usize) -> Value {
        self.replace_leaves(&|leaf| match *leaf {
            Self::Element(position) => Self::Element(moved(position)),
            Self::Member { position, index } => Self::Member { position: moved(position), index },
            _ => leaf.clone(),
        })
    }
}
