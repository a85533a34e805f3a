//! Whether recursive descent can pass a grammar's inherited attributes as plain arguments.
//!
//! This follows each function as `emit` will print it, with a stack of slots in place of values.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};

use lfa_analysis::ll::{NodeId, PlanStep};
use lfa_theory::Id;
use lfa_theory::grammar::{ProductionId, RuleId, Symbol};

use super::{Exit, Functions, Region, Rest, Taker, Variant};
use crate::attributes::uses::{self, Mode, Setting};
use crate::attributes::{BlockId, Evaluation, Kind};
use crate::lower::can_fail;
use crate::quote;

/// Why a grammar's attributes have to be evaluated from a tree.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "only the command says why"))]
pub struct Obstacle {
    pub rule: RuleId,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// An argument reads what comes later in its alternative.
    LooksRight,
    /// An argument has a `?`. Its error would span an alternative whose end isn't known yet.
    CanFail,
    /// An argument reads what isn't on the stack as it is, or is itself read again.
    NotAtHand,
    /// Alternatives that begin alike give one call different arguments.
    ArgumentsDiffer,
    /// A rule with parameters has been unfolded into another, or another into it.
    Unfolded,
    /// Left recursion changes the parameters.
    LeftRecursion,
    /// rustc couldn't tell that an argument moves a value only once.
    ControlFlow,
}

type Verdict = Result<(), Obstacle>;

fn require(condition: bool, rule: RuleId, cause: Cause) -> Verdict {
    if condition { Ok(()) } else { Err(Obstacle { rule, cause }) }
}

pub fn arguments(functions: &Functions) -> Verdict {
    let Functions { plan, inherited, calls, .. } = functions;
    for alternative in inherited.plans.values() {
        computed_in_passing(alternative)?;
    }
    for node in calls.cycle_breakers.iter() {
        let rule = plan.nodes[node].rule;
        // A helper with arguments inside is written in place, so it can't recurse.
        require(!inherited.sites.is_scoped(rule), rule, Cause::ControlFlow)?;
    }
    for &(root, variant) in &functions.list {
        if variant != Variant::Leaves {
            let rule = plan.nodes[root].rule;
            let mut walk = Walk { functions, rule, enclosing: None, slots_made: 0 };
            walk.region(functions.region(root, variant))?;
        }
    }
    Ok(())
}

/// Each argument must be computed as its element begins, from the stack as it is.
fn computed_in_passing(plan: &Evaluation) -> Verdict {
    let rule = plan.names.production.rule;
    require(plan.looks_left, rule, Cause::LooksRight)?;
    for block in plan.blocks.iter() {
        for element in &plan.names.module.productions[block.production].elements {
            require(!element.arguments.iter().any(can_fail), rule, Cause::CanFail)?;
        }
    }
    let own = &plan.blocks[Evaluation::OWN];
    let is_at_hand =
        |variable| own.elements.contains(&variable) || plan.parameters().contains(&variable);
    for step in own.steps.iter() {
        let holds = match step.kind {
            Kind::Argument { .. } => false,
            Kind::Element { .. } => step.reads.iter().all(|read| is_at_hand(read.variable)),
            _ => true,
        };
        require(holds, rule, Cause::NotAtHand)?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Slot {
    number: usize,
    /// An argument may have taken the value, so its variable can't be copied to another.
    may_be_moved: bool,
}

/// An alternative that is open, with the slots of its elements so far.
#[derive(Clone)]
struct Owner {
    production: ProductionId,
    slots: Vec<Slot>,
}

struct Walk<'a> {
    functions: &'a Functions<'a>,
    /// That of the function.
    rule: RuleId,
    /// Inside a helper that is written in place, the alternatives whose names its arguments see.
    enclosing: Option<Vec<Owner>>,
    slots_made: usize,
}

impl Walk<'_> {
    fn slot(&mut self) -> Slot {
        self.slots_made += 1;
        Slot { number: self.slots_made, may_be_moved: false }
    }

    fn region(&mut self, region: &Region) -> Verdict {
        let inherits = self.functions.inherited.inherits(region.rule);
        for (place, &node) in region.nodes.iter().enumerate() {
            require(
                !(inherits && region.flow.is_dispatched(place)),
                region.rule,
                Cause::ControlFlow,
            )?;
            if !region.flow.is_inlined(place) || region.resumptions.contains(&place) {
                let mut stack = Vec::new();
                for _ in &self.functions.plan.nodes[node].inputs {
                    stack.push(self.slot());
                }
                self.place(region, place, &stack)?;
            }
        }
        Ok(())
    }

    fn place(&mut self, region: &Region, place: usize, inputs: &[Slot]) -> Verdict {
        let Some(&node) = region.nodes.get(place) else { return Ok(()) };
        for (arm, &exit) in self.functions.plan.nodes[node].arms.iter().zip(&region.exits[place]) {
            let ends_in_jump = matches!(exit, Exit::TailCall | Exit::Suspend(_));
            let mut stack = inputs.to_vec();
            for index in 0..arm.steps.len() - usize::from(ends_in_jump) {
                let rest = Rest { steps: &arm.steps[index + 1..], next: arm.next };
                self.step(arm.steps[index], rest, &mut stack)?;
            }
            match exit {
                Exit::Finish => {}
                Exit::TailCall => {
                    let owners = self.owners(&mut stack, Rest { steps: &[], next: arm.next });
                    self.agree(region.rule, &owners)?;
                }
                Exit::Jump(target) if region.flow.is_inlined(target) => {
                    self.place(region, target, &stack)?;
                }
                Exit::Jump(_) | Exit::Suspend(_) => {
                    let is_whole = stack.iter().all(|slot| !slot.may_be_moved);
                    require(is_whole, region.rule, Cause::ControlFlow)?;
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, step: PlanStep, rest: Rest, stack: &mut Vec<Slot>) -> Verdict {
        let Functions { plan, inherited, .. } = self.functions;
        match step {
            PlanStep::Token(_) => {}
            PlanStep::Call { node, .. } => {
                stack.truncate(stack.len() - plan.nodes[node].inputs.len());
                let inherits = inherited.inherits(plan.nodes[node].rule);
                let owners = if inherits { self.owners(stack, rest) } else { Vec::new() };
                self.call(node, owners)?;
            }
            PlanStep::Reduce(id) => {
                let length = inherited.sites.module.productions[id].elements.len();
                stack.truncate(stack.len() - length);
                self.scope(id, stack.is_empty() && self.enclosing.is_none())?;
            }
        }
        stack.push(self.slot());
        Ok(())
    }

    fn call(&mut self, callee: NodeId, owners: Vec<(Taker, Owner)>) -> Verdict {
        let functions = self.functions;
        if functions.calls.functions.contains(callee) {
            return self.agree(functions.plan.nodes[callee].rule, &owners);
        }
        let mut inner = Vec::new();
        for (_, owner) in owners {
            inner.push(owner);
        }
        let outer = self.enclosing.replace(inner);
        self.region(functions.region(callee, Variant::Only))?;
        self.enclosing = outer;
        Ok(())
    }

    /// What the value about to be pushed on `stack` may be, and in which alternatives. The slots
    /// that its arguments may move from are marked.
    fn owners(&self, stack: &mut [Slot], rest: Rest) -> Vec<(Taker, Owner)> {
        let Functions { plan, inherited, .. } = self.functions;
        let mut owners = Vec::new();
        for found in inherited.uses(plan, rest, stack.len() + 1) {
            let Some(((production, position), base)) = found.owner else {
                for owner in self.enclosing.as_deref().unwrap_or_default() {
                    owners.push((found.element, owner.clone()));
                }
                continue;
            };
            let slots = &mut stack[base..base + position];
            let own = &inherited.plans[&production].blocks[Evaluation::OWN];
            for step in own.steps.iter().filter(|step| step.is_direct(position)) {
                for read in step.reads.iter().filter(|read| read.mode != Mode::Borrow) {
                    if let Some(at) =
                        own.elements[..position].iter().position(|&it| it == read.variable)
                    {
                        slots[at].may_be_moved = true;
                    }
                }
            }
            owners.push((found.element, Owner { production, slots: slots.to_vec() }));
        }
        owners
    }

    /// All the `owners` of a call must give it the same arguments.
    fn agree(&self, callee: RuleId, owners: &[(Taker, Owner)]) -> Verdict {
        let inherited = &self.functions.inherited;
        let mut first = None;
        for (element, owner) in owners {
            let plan = &inherited.plans[&owner.production];
            let is_found = has_element(plan, Evaluation::OWN, Some(owner.slots.len()), *element);
            require(is_found, callee, Cause::ArgumentsDiffer)?;
            if owners.len() > 1 {
                let meaning = meaning(plan, *element, &owner.slots);
                let is_same = *first.get_or_insert_with(|| meaning.clone()) == meaning;
                require(is_same, callee, Cause::ArgumentsDiffer)?;
            }
        }
        Ok(())
    }

    /// The parameters in scope must be those of the production that is reduced. It `is_outermost` if
    /// nothing else is open in the function.
    fn scope(&self, id: ProductionId, is_outermost: bool) -> Verdict {
        let inherited = &self.functions.inherited;
        let module = inherited.sites.module;
        let production = &module.productions[id];
        let has_parameters = |rule: RuleId| !module.rules[rule].parameters.is_empty();
        let is_own = production.rule == self.rule;
        if has_parameters(production.rule) {
            require(is_own && is_outermost, production.rule, Cause::Unfolded)?;
        }
        if !has_parameters(self.rule) {
            return Ok(());
        }
        let plan = inherited.plans.get(&id);
        // Nor may they hide the names that another rule's code takes from outside the grammar.
        require(is_own || plan.is_none(), production.rule, Cause::Unfolded)?;
        if is_outermost && production.symbols().next() == Some(Symbol::Rule(self.rule)) {
            let repeats = plan.is_some_and(|plan| plan.names.repeats_on_the_left());
            require(repeats, self.rule, Cause::LeftRecursion)?;
        }
        Ok(())
    }
}

/// Whether `element` is in `block` or its helpers, under the element at `only` if that is given.
fn has_element(plan: &Evaluation, block: BlockId, only: Option<usize>, element: Taker) -> bool {
    plan.blocks[block].steps.iter().any(|step| {
        let Kind::Element { position, ref helper, .. } = step.kind else { return false };
        only.is_none_or(|only| only == position)
            && ((plan.blocks[block].production, position) == element
                || helper.iter().any(|&inner| has_element(plan, inner, None, element)))
    })
}

/// The arguments of `element`, with the number of its slot for each label.
fn meaning(plan: &Evaluation, (production, position): Taker, slots: &[Slot]) -> String {
    let elements = &plan.blocks[Evaluation::OWN].elements;
    let mut tokens = TokenStream::new();
    for argument in &plan.names.module.productions[production].elements[position].arguments {
        let mut argument = argument.clone();
        uses::replace(&mut argument, &mut |found| {
            let variable = plan.read(&plan.names.resolve(found, slots.len()).ok()??).variable;
            let name = match elements[..slots.len()].iter().position(|&it| it == variable) {
                Some(at) => format_ident!("__slot{}", slots[at].number),
                None => format_ident!("__variable{}", variable.index()),
            };
            name.to_tokens(&mut tokens);
            let members = &found.members;
            (found.setting <= Setting::Macro).then(|| quote!(#name #(.#members)*))
        });
        quote!(#argument,).to_tokens(&mut tokens);
    }
    tokens.to_string()
}
