//! The evaluation of one alternative, as steps that read and define variables.
//!
//! The steps are in the order of a left-to-right pass: each element after its arguments, and the
//! action last. Where that order won't do, a step is moved up to just before its first reader.

use lfa_theory::grammar::ProductionId;
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::{IdSet, IdVec};
use syn::{Ident, Member, Type};

use super::names::{Mention, Names, Target, member_name};
use super::uses::Mode;
use crate::ir::Value;

lfa_theory::id_type! {
    pub VariableId
}
lfa_theory::id_type! {
    pub StepId
}
lfa_theory::id_type! {
    pub BlockId
}

/// Where the values of a plan are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// In the locals of one function. A plain production calls the function of its action.
    Locals,
    /// The same, but an action is always written out.
    Inline,
    /// On the heap, between the visits of the scheduler.
    Columns,
}

pub struct Evaluation<'m> {
    pub names: Names<'m>,
    pub variables: IdVec<VariableId, Variable>,
    /// The alternative's own block, then those of its scoped helpers' productions.
    pub blocks: IdVec<BlockId, Block>,
    /// Whether every argument only looks left.
    pub looks_left: bool,
    /// The variable of each attribute that an expression can name.
    pub(super) targets: Vec<(Target, VariableId)>,
}

pub struct Variable {
    pub name: Ident,
    /// `None` where it is left to inference.
    pub ty: Option<Type>,
    pub block: BlockId,
    pub is_mutable: bool,
    /// Its type is a reference, so using it never uses it up.
    pub is_reference: bool,
    /// An argument that outlives its step borrows it, so it stays in one place to the end.
    pub is_kept: bool,
    /// It is such an argument, and borrows a value that it makes itself.
    pub keeps_temporary: bool,
    /// What it may borrow, if it is an argument that is computed ahead.
    pub borrowed: Vec<Read>,
    /// The variables that stand for its fields, if it is taken apart.
    pub parts: Vec<(Member, VariableId)>,
}

/// The steps of one production.
pub struct Block {
    pub production: ProductionId,
    pub steps: IdVec<StepId, EvaluationStep>,
    /// Whether the order of the steps depends on the tree. If not, it is the order here.
    pub is_dynamic: bool,
    /// The value of each element.
    pub elements: Vec<VariableId>,
    /// Each value that the production computes.
    pub computed: Vec<VariableId>,
    /// The rule's fields, or else its one result.
    pub results: Vec<VariableId>,
    /// Whether the action is the function that plain productions have.
    pub calls_action: bool,
}

pub struct EvaluationStep {
    pub kind: Kind,
    pub reads: Vec<Read>,
    /// Not the parts of these.
    pub defines: Vec<VariableId>,
}

pub enum Kind {
    /// Takes all the parameters from a user that has them all.
    Enter,
    /// Asks a piecewise user for one parameter.
    Parameter(usize),
    /// Computes an argument ahead of its element.
    Argument { position: usize, index: usize },
    /// Evaluates an element whole.
    Element { position: usize, operands: Vec<Operand>, helper: Vec<BlockId> },
    /// Asks a piecewise element for one result.
    Take { position: usize, result: usize },
    /// Runs what is left of a piecewise element.
    Finish { position: usize, helper: Vec<BlockId> },
    /// Makes the struct of a piecewise record.
    Assemble { position: usize },
    /// Computes the span or the text of a label, or runs an action of an `#[inline]` rule.
    Computed(usize),
    /// Binds a label that isn't simply an element's value.
    Label { binding: usize },
    /// Evaluates the equation with this index, in source order.
    Equation(usize),
    /// The action, or the default value.
    Outcome,
    /// Gives all the results to a user that gave all the parameters.
    Return,
    /// Answers a piecewise user's [`Kind::Take`]. It runs only on request, as does the next.
    Yield(usize),
    /// Answers a piecewise element's [`Kind::Parameter`].
    Give { position: usize, index: usize },
}

/// An argument of a whole element.
pub struct Operand {
    /// What holds it, if it was computed ahead.
    pub variable: Option<VariableId>,
    pub reads: Vec<Read>,
}

#[derive(Clone)]
pub struct Read {
    pub variable: VariableId,
    /// The fields that are read; none for all of it.
    pub members: Vec<String>,
    pub mode: Mode,
}

impl Read {
    pub fn moving(variable: VariableId) -> Self {
        Self { variable, members: Vec::new(), mode: Mode::Move }
    }
}

impl Evaluation<'_> {
    pub const OWN: BlockId = BlockId(0);

    pub fn read(&self, mention: &Mention) -> Read {
        let target = self.targets.iter().find(|(target, _)| *target == mention.target);
        let (_, variable) = target.expect("all that is mentioned has a variable");
        let mut read = Read {
            variable: *variable,
            members: mention.members.iter().map(member_name).gather(),
            mode: mention.mode,
        };
        let is_read = |member: &Member| read.members.first() == Some(&member_name(member));
        if let Some(&(_, part)) = self.variables[*variable].parts.iter().find(|it| is_read(&it.0)) {
            read.variable = part;
            read.members.remove(0);
        }
        read
    }

    /// `reads`, and what must stay in place for as long as those variables are read.
    pub fn with_borrowed(&self, mut all: Vec<Read>) -> Vec<Read> {
        let (mut seen, mut next) = (IdSet::new(), 0);
        while let Some(&Read { variable, .. }) = all.get(next) {
            next += 1;
            if seen.insert(variable) {
                all.add_all(self.variables[variable].borrowed.iter().cloned());
            }
        }
        all
    }

    /// The variables of the rule's parameters.
    pub fn parameters(&self) -> &[VariableId] {
        &self.blocks[Self::OWN].steps[StepId(0)].defines
    }

    /// The variable of the label that `binding` gives to its whole value.
    pub fn whole_label(&self, binding: usize) -> Option<VariableId> {
        let is_whole = super::names::is_one_name(&self.names.production.bindings[binding].pattern);
        let label = self.names.labels.iter().position(|it| is_whole && it.binding == binding)?;
        self.targets.iter().find(|it| it.0 == Target::Label(label)).map(|it| it.1)
    }

    /// The variables that `step` defines, and those of their fields.
    pub fn defined_by(&self, step: &EvaluationStep) -> Vec<VariableId> {
        let mut defined = step.defines.clone();
        if !matches!(step.kind, Kind::Assemble { .. }) {
            let parts = step.defines.iter().flat_map(|&it| &self.variables[it].parts);
            defined.add_all(parts.map(|&(_, part)| part));
        }
        defined
    }

    /// The step of its own block that `variable` has to wait for.
    pub fn definer(&self, variable: VariableId) -> StepId {
        let mut steps = self.blocks[self.variables[variable].block].steps.entries().rev();
        let found = steps.find(|(_, step)| self.defined_by(step).contains(&variable));
        found.expect("each variable that is read is defined").0
    }

    /// For each step of `block`, the steps there that must run first, in order.
    pub fn needs(&self, block: BlockId) -> IdVec<StepId, Vec<StepId>> {
        let steps = &self.blocks[block].steps;
        let mut definers: IdVec<VariableId, Option<_>> = IdVec::of_defaults(self.variables.len());
        for (id, step) in steps.entries() {
            for it in self.defined_by(step) {
                definers[it] = Some(id);
            }
        }
        let needs = |step: &EvaluationStep| {
            let waits = !matches!(step.kind, Kind::Finish { .. });
            let reads = step.reads.iter().filter(|_| waits);
            IdSet::from_iter(reads.filter_map(|read| definers[read.variable])).iter().gather()
        };
        steps.iter().map(needs).gather()
    }
}

impl Block {
    /// What is read for a [leaf](Value::leaves) of a value, with `operands` for the elements.
    pub fn read_of(&self, leaf: &Value, operands: &[VariableId]) -> Read {
        match *leaf {
            Value::Computed(index) => Read::moving(self.computed[index]),
            Value::Member { position, index } => {
                Read { members: vec![index.to_string()], ..Read::moving(operands[position]) }
            }
            _ => Read::moving(operands[leaf.position().unwrap_or_default()]),
        }
    }

    /// The same for each leaf of `value`.
    pub fn reads_of(&self, value: &Value, operands: &[VariableId]) -> Vec<Read> {
        value.leaves().into_iter().map(|leaf| self.read_of(leaf, operands)).gather()
    }

    /// Whether any step reads `variable`.
    pub fn reads(&self, variable: VariableId) -> bool {
        self.steps.iter().any(|step| step.reads(variable))
    }
}

impl EvaluationStep {
    pub fn reads(&self, variable: VariableId) -> bool {
        self.reads.iter().any(|read| read.variable == variable)
    }

    /// The blocks of the scoped helper that this evaluates, if it does.
    pub fn helper(&self) -> &[BlockId] {
        match &self.kind {
            Kind::Element { helper, .. } | Kind::Finish { helper, .. } => helper,
            _ => &[],
        }
    }
}
