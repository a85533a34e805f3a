//! The visits of one scheduled production: what each waits for, and its arm of the scheduler.
//!
//! A static block has one visit up to each element that the scheduler evaluates, and one after the
//! last. A dynamic block has a visit for each step, and finds out while it runs which reader of a
//! variable is the last.
//!
//! ```text
//! 3 => {
//!     let depth = __rt::Column::take(&mut __column0_1, __visit.slot);
//!     __arguments0 = Some((depth + 1,));
//!     __rt::Column::put(&mut __column0_1, __visit.slot, depth);
//! }
//! ```

use lfa_theory::light::{Gather, HashMap, Order};
use proc_macro2::{Ident, TokenStream};
use quote::{TokenStreamExt, format_ident};

use lfa_theory::{Id, IdSet, IdVec, components};

use super::scheduler::Program;
use super::{bind_arguments, call_element, callee, children};
use crate::attributes::uses::Mode;
use crate::attributes::{
    Block, BlockId, Evaluation, EvaluationStep, Kind, Read, StepId, VariableId,
};
use crate::emit::names::number;
use crate::emit::steps::{Later, Writer};
use crate::quote;
use crate::tokens::GatherTokens;

/// A step, or one side of a step that hands an element over to the scheduler.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    All(StepId),
    Send(StepId),
    Receive(StepId),
}

pub struct Visits<'p, 'a> {
    program: &'p mut Program<'a>,
    writer: &'p Writer<'p>,
    id: BlockId,
    block: &'p Block,
    /// For a helper's block, where the alternative has the helper.
    scope: Option<usize>,
    /// The number of the first block of this one's rule.
    first: usize,
    visits: Vec<Vec<Piece>>,
    /// The number of the first block of each scheduled element.
    children: HashMap<usize, usize>,
}

impl<'p, 'a> Visits<'p, 'a> {
    pub fn new(
        program: &'p mut Program<'a>,
        writer: &'p Writer,
        id: BlockId,
        scope: Option<usize>,
        first: usize,
    ) -> Self {
        let (block, visits) = (&writer.plan.blocks[id], divide(program, writer.plan, id, scope));
        Self { program, writer, id, block, scope, first, visits, children: HashMap::new() }
    }

    /// Adds the block, which is of its rule's production at `index`, and those of its helpers.
    /// `outer` is what is read of the alternative's variables once this block is done.
    pub fn emit(mut self, index: usize, outer: &Later) {
        self.number_children();
        let first_visit = self.program.visit_count;
        self.program.visit_count += self.visits.len();
        self.program.blocks[self.first + index] = self.table(first_visit);
        let mut order: Vec<_> = (0..self.visits.len()).gather();
        // A column's type may have to be inferred from the arm that fills it.
        let binds_labels =
            |visit: &usize| matches!(self.step(self.visits[*visit][0]).kind, Kind::Label { .. });
        order.order_by_key(|visit| !(self.block.is_dynamic && binds_labels(visit)));
        for visit in order {
            let code = match self.block.is_dynamic {
                true => self.dynamic_visit(self.visits[visit][0]),
                false => self.static_visit(visit, outer),
            };
            let number = number(first_visit + visit);
            self.program.arms.extend((!code.is_empty()).then(|| quote!(#number => { #code })));
        }
        self.emit_helpers(outer);
    }

    fn step(&self, piece: Piece) -> &'p EvaluationStep {
        &self.block.steps[piece.step()]
    }

    fn number_children(&mut self) {
        let own_rule = self.writer.module.productions[self.block.production].rule;
        for &piece in self.visits.iter().flatten() {
            let step = self.step(piece);
            let ((Piece::Send(_), Kind::Element { position, .. })
            | (_, Kind::Finish { position, .. })) = (piece, &step.kind)
            else {
                continue;
            };
            let first = match callee(self.writer, self.id, *position) {
                _ if !step.helper().is_empty() => self.program.reserve(step.helper().len()),
                rule if rule == own_rule => self.first,
                rule => self.program.first_blocks[&rule],
            };
            self.children.insert(*position, first);
        }
    }

    fn emit_helpers(&mut self, outer: &Later) {
        let (writer, steps) = (self.writer, &self.block.steps);
        for (index, step) in steps.iter().enumerate().filter(|(_, step)| !step.helper().is_empty())
        {
            let (Kind::Element { position, .. } | Kind::Finish { position, .. }) = step.kind else {
                continue;
            };
            let mut later = writer.after_element(self.id, index, outer);
            if self.block.is_dynamic {
                later = writer.and(&later, steps.iter().take(index).flat_map(|step| &step.reads));
            }
            for (index, &inner) in step.helper().iter().enumerate() {
                let scope = self.scope.or(Some(position));
                Visits::new(self.program, writer, inner, scope, self.children[&position])
                    .emit(index, &later);
            }
        }
    }

    /// The column of `variable`, and the index there of the current node's value.
    fn column(&mut self, variable: VariableId) -> (Ident, TokenStream) {
        let plan = self.writer.plan;
        let name = format_ident!(
            "__column{}_{}",
            plan.blocks[Evaluation::OWN].production.index(),
            variable.index()
        );
        let held = &plan.variables[variable];
        let ty = held.ty.as_ref().map_or_else(|| quote!(_), |ty| quote!(#ty));
        let reference = held.is_kept.then(|| quote!(&));
        let declaration =
            quote!(let mut #name: __rt::Column<#reference #ty> = __rt::Column::new(););
        self.program.locals.insert(name.to_string(), declaration);
        (
            name,
            if held.block == self.id { quote!(__visit.slot) } else { quote!(__visit.owner_slot) },
        )
    }

    fn load(&mut self, variable: VariableId) -> TokenStream {
        let ((column, slot), name) = (self.column(variable), &self.writer.names[variable]);
        let mutability = self.writer.plan.variables[variable].is_mutable.then(|| quote!(mut));
        let used = self.writer.mark_used(variable);
        quote!(let #mutability #name = __rt::Column::take(&mut #column, #slot); #used)
    }

    fn store(&mut self, variable: VariableId, value: TokenStream) -> TokenStream {
        let (column, slot) = self.column(variable);
        quote!(__rt::Column::put(&mut #column, #slot, #value);)
    }

    fn put_back(&mut self, variable: VariableId) -> TokenStream {
        let name = &self.writer.names[variable];
        self.store(variable, quote!(#name))
    }

    /// What the code of `piece` reads. A helper's blocks do their own reading.
    fn reads(&self, piece: Piece) -> &'p [Read] {
        let step = self.step(piece);
        if step.helper().is_empty() && !matches!(piece, Piece::Receive(_)) {
            &step.reads
        } else {
            &[]
        }
    }

    fn defines(&self, piece: Piece) -> Vec<VariableId> {
        if let Piece::Send(_) = piece {
            Vec::new()
        } else {
            self.writer.plan.defined_by(self.step(piece))
        }
    }

    fn static_visit(&mut self, visit: usize, outer: &Later) -> TokenStream {
        let (writer, pieces) = (self.writer, self.visits[visit].clone());
        let last = pieces[pieces.len() - 1];
        let mut beyond = writer.after(self.id, last.step().index(), outer);
        if let Piece::Send(_) = last
            && !self.step(last).helper().is_empty()
        {
            beyond = writer.and(&beyond, &self.step(last).reads);
        }
        let is_live =
            |later: &Later, variable: VariableId| later.overlaps(&writer.names[variable], &[]);
        let defined: IdSet<_> = pieces.iter().flat_map(|&piece| self.defines(piece)).gather();
        let read: IdSet<_> =
            pieces.iter().flat_map(|&it| self.reads(it)).map(|it| it.variable).gather();
        let used = IdSet::from_iter(read.iter().chain(defined.iter()));
        let stored = used.iter().filter(|&variable| is_live(&beyond, variable));
        let stored: Vec<_> = stored.map(Read::moving).gather();

        let mut code: TokenStream =
            read.iter().filter(|&it| !defined.contains(it)).map(|it| self.load(it)).gather_tokens();
        // What a helper was the last to read may still be in its column.
        let left_over =
            self.step(pieces[0]).reads.iter().filter(|_| matches!(pieces[0], Piece::Receive(_)));
        let left_over: IdSet<_> = left_over.map(|read| read.variable).gather();
        for variable in left_over.iter().filter(|&it| !read.contains(it) && !is_live(&beyond, it)) {
            if !self.step(pieces[0]).helper().is_empty() {
                let (column, slot) = self.column(variable);
                code.extend(quote!(__rt::Column::clear(&mut #column, #slot);));
            }
        }
        if pieces
            .iter()
            .any(|&it| matches!((it, &self.step(it).kind), (Piece::All(_), Kind::Element { .. })))
        {
            code.extend(children(writer, self.id));
        }
        for (index, &piece) in pieces.iter().enumerate() {
            let rest = pieces[index + 1..].iter().flat_map(|&piece| self.reads(piece));
            let later = writer.and(&Later::default(), rest.chain(&stored));
            code.extend(self.code(piece, &later));
        }
        code.append_all(stored.iter().map(|read| self.put_back(read.variable)));
        code
    }

    fn dynamic_visit(&mut self, piece: Piece) -> TokenStream {
        let (writer, reads) = (self.writer, self.reads(piece));
        let (mut before, mut after, mut needed) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for variable in IdSet::from_iter(reads.iter().map(|read| read.variable)).iter() {
            before.extend(self.load(variable));
            let held = &writer.plan.variables[variable];
            let rivals = self.rivals(piece.step(), variable);
            if held.block == self.id && rivals.is_empty() {
                continue;
            }
            let is_wanted = match held.block == self.id {
                true => quote!(!__rt::Schedule::have_run(&__schedule, &[#(#rivals),*])),
                false => quote!(true),
            };
            let takes_it = |read: &Read| {
                let takes =
                    read.mode == Mode::Move || read.mode == Mode::Unsure && !held.is_mutable;
                read.variable == variable && read.members.is_empty() && takes
            };
            if held.is_reference || held.is_kept || !reads.iter().any(takes_it) {
                let store = self.put_back(variable);
                after.extend(quote!(if #is_wanted { #store }));
                needed.push(Read::moving(variable));
            } else {
                let whole = Read::moving(variable);
                let store = self.store(
                    variable,
                    writer.operand(variable, &writer.and(&Later::default(), [&whole])),
                );
                before.extend(quote!(if #is_wanted { #store }));
            }
        }
        if matches!((piece, &self.step(piece).kind), (Piece::All(_), Kind::Element { .. })) {
            before.extend(children(writer, self.id));
        }
        let code = self.code(piece, &writer.and(&Later::default(), &needed));
        let defined =
            self.defines(piece).into_iter().filter(|&variable| self.block.reads(variable));
        after.append_all(defined.map(|variable| self.put_back(variable)));
        if code.is_empty() && after.is_empty() { code } else { quote!(#before #code #after) }
    }

    /// The last visits of the other readers of `variable`, but for those that can't come after `step`.
    fn rivals(&self, step: StepId, variable: VariableId) -> Vec<proc_macro2::Literal> {
        let (steps, needs) = (&self.block.steps, self.writer.plan.needs(self.id));
        let mut earlier: IdVec<StepId, IdSet<StepId>> = IdVec::of_defaults(steps.len());
        for id in components(&needs).into_iter().flatten() {
            let mut all = IdSet::from_iter([id]);
            for &need in needs[id].iter() {
                all.union_with(&earlier[need]);
            }
            earlier[id] = all;
        }
        let is_answer = |id: StepId| matches!(steps[id].kind, Kind::Return | Kind::Yield(_));
        let is_rival = |&other: &StepId| {
            steps[other].reads(variable)
                && !earlier[step].contains(other)
                && !(is_answer(step) && is_answer(other))
        };
        steps.ids().filter(is_rival).map(|other| number(last_visit(&self.visits, other))).gather()
    }

    fn code(&mut self, piece: Piece, later: &Later) -> TokenStream {
        let (writer, id, step) = (self.writer, self.id, self.step(piece));
        let rule = writer.module.productions[self.block.production].rule;
        let fill =
            |register: Ident, value| quote!(#register = ::core::option::Option::Some(#value););
        let empty =
            |register: Ident| writer.define(step.defines[0], quote!(__rt::take(&mut #register)));
        match (piece, &step.kind) {
            (_, Kind::Enter) if step.defines.is_empty() => TokenStream::new(),
            (_, Kind::Enter) => {
                let register = self.program.arguments(rule);
                let each = step.defines.iter().enumerate().map(|(index, &parameter)| {
                    let index = syn::Index::from(index);
                    writer.define(parameter, quote!(__given.#index))
                });
                quote!(let __given = __rt::take(&mut #register); #(#each)*)
            }
            (Piece::Send(_), Kind::Element { operands, .. }) if operands.is_empty() => {
                TokenStream::new()
            }
            (Piece::Send(_), &Kind::Element { position, .. }) => {
                let (bindings, values) = bind_arguments(writer, id, step, self.scope, later);
                let send = fill(
                    self.program.arguments(callee(writer, id, position)),
                    quote!((#(#values,)*)),
                );
                quote!({ #bindings #send })
            }
            (Piece::Receive(_), &Kind::Element { position, .. }) => {
                empty(self.program.result(callee(writer, id, position)))
            }
            (_, Kind::Element { .. }) => {
                self.program.called.extend(self.program.walk.rule_of(writer.plan, id, step));
                call_element(writer, id, step, self.scope, later)
            }
            (_, &Kind::Parameter(index)) => empty(self.program.one_argument(rule, index)),
            (_, &Kind::Take { position, result }) => {
                empty(self.program.one_result(callee(writer, id, position), result))
            }
            (_, Kind::Finish { .. }) => TokenStream::new(),
            (_, Kind::Return) => fill(self.program.result(rule), writer.result(id, later)),
            (_, &Kind::Yield(index)) => fill(
                self.program.one_result(rule, index),
                writer.operand(step.reads[0].variable, later),
            ),
            (_, &Kind::Give { position, index }) => {
                let register = self.program.one_argument(callee(writer, id, position), index);
                fill(register, writer.operand(step.reads[0].variable, later))
            }
            _ => writer.statements(id, step, self.scope, later),
        }
    }

    /// The `__rt::Block`.
    fn table(&self, first_visit: usize) -> TokenStream {
        let needs = self.writer.plan.needs(self.id);
        let visits = self.visits.iter().map(|pieces| self.needs(pieces[0], &needs));
        let where_ = |test: fn(&Kind) -> bool| {
            let visits = self.visits.iter().enumerate().filter(|_| self.block.is_dynamic);
            Vec::from_iter(
                visits
                    .filter(|(_, it)| test(&self.step(it[0]).kind))
                    .map(|(visit, _)| number(visit)),
            )
        };
        let on_request = where_(|kind| matches!(kind, Kind::Yield(_) | Kind::Give { .. })).len();
        let whole_only = where_(|kind| matches!(kind, Kind::Enter | Kind::Return));
        let piecewise_only = where_(|kind| matches!(kind, Kind::Parameter(_) | Kind::Yield(_)));
        let links =
            self.block.steps.iter().filter(|step| matches!(step.kind, Kind::Finish { .. })).count();
        let [first_visit, in_order, links] =
            [first_visit, self.visits.len() - on_request, links].map(number);
        let is_helper = self.scope.is_some();
        let needs = visits.map(|needs| quote!(&[#(#needs),*]));
        quote!(__rt::Block {
            first_visit: #first_visit,
            needs: &[#(#needs),*],
            in_order: #in_order,
            whole_only: &[#(#whole_only),*],
            piecewise_only: &[#(#piecewise_only),*],
            links: #links,
            is_helper: #is_helper,
        })
    }

    /// Each an `__rt::Need` of the visit that begins with `piece`.
    fn needs(&self, piece: Piece, needs: &IdVec<StepId, Vec<StepId>>) -> Vec<TokenStream> {
        let (plan, step) = (self.writer.plan, self.step(piece));
        let own = |visit: usize| {
            let visit = number(visit);
            quote!(__rt::Need::Own(#visit))
        };
        match (piece, &step.kind) {
            (Piece::Receive(id), &Kind::Element { position, .. }) => {
                let child = self.child(position);
                vec![own(last_visit(&self.visits, id) - 1), quote!(__rt::Need::Whole(#child))]
            }
            _ if !self.block.is_dynamic => Vec::new(),
            (_, &Kind::Parameter(index)) => {
                let index = number(index);
                vec![quote!(__rt::Need::Argument(#index))]
            }
            (_, &Kind::Take { position, result }) => {
                let (child, result) = (self.child(position), number(result));
                vec![quote!(__rt::Need::Result(#child, #result))]
            }
            (_, &Kind::Finish { position, .. }) => {
                let child = self.child(position);
                vec![quote!(__rt::Need::Rest(#child))]
            }
            _ => {
                let outer =
                    step.reads.iter().filter(|read| plan.variables[read.variable].block != self.id);
                let outer: IdSet<_> = outer.map(|read| plan.definer(read.variable)).gather();
                let outer = outer.iter().map(|definer| {
                    let visit = number(last_visit(
                        &divide(self.program, plan, Evaluation::OWN, None),
                        definer,
                    ));
                    quote!(__rt::Need::Owner(#visit))
                });
                outer
                    .chain(
                        needs[piece.step()].iter().map(|&need| own(last_visit(&self.visits, need))),
                    )
                    .gather()
            }
        }
    }

    /// The `__rt::Child` at `position`.
    fn child(&self, position: usize) -> TokenStream {
        let steps = || self.block.steps.iter();
        let link = steps()
            .filter(
                |it| matches!(it.kind, Kind::Finish { position: other, .. } if other < position),
            )
            .count();
        let gives = steps().position(
            |it| matches!(it.kind, Kind::Give { position: other, .. } if other == position),
        );
        let gives = gives.map_or(0, |step| last_visit(&self.visits, StepId::new(step)));
        let from_end = self.block.elements.len() - 1 - position;
        let [from_end, first, link, gives] =
            [from_end, self.children[&position], link, gives].map(number);
        quote!(__rt::Child { from_end: #from_end, first_block: #first, link: #link, arguments: #gives })
    }
}

impl Piece {
    fn step(self) -> StepId {
        let (Self::All(step) | Self::Send(step) | Self::Receive(step)) = self;
        step
    }
}

/// The pieces of each visit of a block.
fn divide(
    program: &Program,
    plan: &Evaluation,
    id: BlockId,
    scope: Option<usize>,
) -> Vec<Vec<Piece>> {
    let (block, mut visits) = (&plan.blocks[id], Vec::<Vec<Piece>>::new());
    for (step_id, step) in block.steps.entries() {
        let is_handed_over = program.walk.is_handed_over(plan, id, step, scope);
        let piece = if is_handed_over { Piece::Send(step_id) } else { Piece::All(step_id) };
        match visits.last_mut() {
            Some(visit) if !block.is_dynamic => visit.push(piece),
            _ => visits.push(vec![piece]),
        }
        visits.extend(is_handed_over.then(|| vec![Piece::Receive(step_id)]));
    }
    visits
}

/// The visit that completes `step`.
fn last_visit(visits: &[Vec<Piece>], step: StepId) -> usize {
    let visit = visits.iter().rposition(|pieces| pieces.iter().any(|piece| piece.step() == step));
    visit.expect("each step is in a visit")
}
