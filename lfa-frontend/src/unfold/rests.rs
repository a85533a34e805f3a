//! Unfolds a long run of options into a chain of rules, where variants would be exponentially many.
//!
//! ```text
//! a → "open" x? y? z        becomes        a  → "open" R1
//!                                          R1 → R2 | x R2
//!                                          R2 → z  | y z
//! ```
//!
//! No `R` is reduced before the whole alternative is matched, so the parser decides nothing earlier
//! than it would among the variants. The value of each is the tuple of what the alternative reads
//! from there on.

use std::ops::Range;

use lfa_theory::grammar::{Level, RuleId, Symbol};
use lfa_theory::light::{AddAll, Gather};

use crate::ir::{
    AlternativeId, Computed, ComputedKind, Element, Module, Outcome, Production, Rule, RuleKind,
    Value, substitute, types,
};

/// The productions of the helper at each of some positions, which are in increasing order.
pub type Cuts<'a> = [(usize, Vec<&'a Production>)];

/// Whether all from `position` on can move out of `user`. An inlined action can't, since it would run
/// too early, nor can an argument, nor an element whose value is a chain's already.
pub fn can_cut(
    user: &Production,
    position: usize,
    has_arguments: &dyn Fn(&Element) -> bool,
) -> bool {
    let stays = |computed: &Computed| {
        let is_action = matches!(computed.kind, ComputedKind::Action(..));
        let Range { start, end } = computed.elements;
        start < position && position < end || is_action && start >= position
    };
    let is_member =
        |leaf: &Value| matches!(*leaf, Value::Member { position: at, .. } if at >= position);
    // A guard may be asked of its tokens when there are no values, so those must stay its elements.
    user.guard.as_ref().is_none_or(|guard| guard.bindings.is_empty() && user.computed.is_empty())
        && !user.computed.iter().any(stays)
        && !user.elements[position..].iter().any(has_arguments)
        && !user.values().into_iter().flat_map(Value::leaves).any(is_member)
}

/// Adds the chain's rules and productions to `module`, and what is left of `user`.
pub fn chain(module: &mut Module, user: &Production, cuts: &Cuts) {
    let first = cuts[0].0;
    let mut chain = Chain { module, user, cuts, carried: Vec::new(), links: Vec::new() };
    for leaf in user.values().into_iter().flat_map(Value::leaves) {
        if chain.position_of(leaf) >= first && !chain.carried.contains(leaf) {
            chain.carried.push(leaf.clone());
        }
    }
    let mut head = user.clone();
    head.elements.truncate(first);
    let level = chain.level_after(&head, None);
    head.elements.push(Element::plain(chain.link(0, level), user.elements[first].place));
    let stays = |index: usize| user.computed[index].elements.start < first;
    head.computed.retain(|computed| computed.elements.start < first);
    head.replace_leaves(&|leaf| match (chain.carried.iter().position(|it| it == leaf), leaf) {
        (Some(index), _) => Value::Member { position: first, index },
        (None, &Value::Computed(index)) => {
            Value::Computed((0..index).filter(|&it| stays(it)).count())
        }
        _ => leaf.clone(),
    });
    for binding in &mut head.bindings {
        binding.after = binding.after.min(first + 1);
    }
    chain.module.productions.push(head);
    let mut done = 0;
    while let Some(&link) = chain.links.get(done) {
        chain.add_productions(link);
        done += 1;
    }
}

/// One rule of the chain.
#[derive(Clone, Copy)]
struct Link {
    /// The cut that it starts at.
    cut: usize,
    /// The precedence of the alternative if no token follows. There is a rule for each.
    level: Option<Level>,
    rule: RuleId,
}

struct Chain<'a> {
    module: &'a mut Module,
    user: &'a Production,
    cuts: &'a Cuts<'a>,
    /// What `user` reads of the elements that move into the chain.
    carried: Vec<Value>,
    links: Vec<Link>,
}

impl Chain<'_> {
    fn position_of(&self, leaf: &Value) -> usize {
        match *leaf {
            Value::Computed(index) => self.user.computed[index].elements.start,
            _ => leaf.position().unwrap_or(0),
        }
    }

    /// What the rule that starts at `position` has in its tuple.
    fn carried_from(&self, position: usize) -> Vec<&Value> {
        self.carried.iter().filter(|leaf| self.position_of(leaf) >= position).gather()
    }

    /// The precedence of the alternative as far as `part`, if it was `level` before.
    fn level_after(&self, part: &Production, level: Option<Level>) -> Option<Level> {
        let last_token = self.module.last_token(&part.elements);
        part.level.or(last_token.map_or(level, |token| self.module.tokens[token].level))
    }

    fn link(&mut self, cut: usize, level: Option<Level>) -> RuleId {
        if let Some(known) = self.links.iter().find(|it| it.cut == cut && it.level == level) {
            return known.rule;
        }
        let start = self.cuts[cut].0;
        let place = self.user.elements[start].place;
        let mut members = Vec::new();
        for leaf in self.carried_from(start) {
            let binding = self.user.bindings.iter().find(|binding| binding.value == *leaf);
            let ty = match leaf.position() {
                Some(position) => self.module.type_of(self.user.elements[position].symbol),
                None => binding.map(|binding| &binding.ty),
            };
            members.push(types::or_unit(ty.cloned(), place.first));
        }
        let names = self.user.elements[start..].iter().map(|element| match element.symbol {
            Symbol::Terminal(terminal) => self.module.tokens[terminal].spelling.as_str(),
            Symbol::Rule(rule) => self.module.rules[rule].spelling.as_str(),
        });
        let owner = &self.module.rules[self.user.rule];
        let rule = Rule {
            ty: (!members.is_empty()).then(|| types::tuple(members, place.first)),
            greedy: owner.greedy.clone(),
            lookahead: owner.lookahead,
            ..Rule::helper(RuleKind::Rest, Vec::from_iter(names).join(" "), place)
        };
        let rule = self.module.rules.push(rule);
        self.links.push(Link { cut, level, rule });
        rule
    }

    fn add_productions(&mut self, link: Link) {
        let alternative = self.module.new_alternative();
        let folded = self.folded(link, alternative);
        for body in &self.cuts[link.cut].1 {
            let mut variant = substitute::substitute(self.module, &folded, 0, body);
            variant.level = self.level_after(&variant, link.level);
            if link.cut + 1 < self.cuts.len() {
                let last = variant.elements.len() - 1;
                variant.elements[last].symbol = self.link(link.cut + 1, variant.level).into();
            }
            self.module.productions.push(variant);
        }
    }

    /// The production of `link` with its helper still in it. The link stands in for the next one.
    fn folded(&self, link: Link, alternative: AlternativeId) -> Production {
        let start = self.cuts[link.cut].0;
        let next = self.cuts.get(link.cut + 1).map(|(position, _)| *position);
        let end = next.unwrap_or(self.user.elements.len());
        let Rule { spelling, place, .. } = &self.module.rules[link.rule];
        let mut folded = Production::empty(link.rule, alternative, *place, spelling.clone());
        folded.level = self.user.level;
        folded.elements.extend_from_slice(&self.user.elements[start..end]);
        folded
            .elements
            .add_all(next.map(|next| Element::plain(link.rule, self.user.elements[next].place)));
        let mut members = Vec::new();
        let mut handed_on = 0;
        for leaf in self.carried_from(start) {
            members.push(if next.is_some_and(|next| self.position_of(leaf) >= next) {
                handed_on += 1;
                Value::Member { position: end - start, index: handed_on - 1 }
            } else if let Value::Computed(index) = *leaf {
                let mut computed = self.user.computed[index].clone();
                computed.elements = computed.elements.start - start..computed.elements.end - start;
                folded.computed.push(computed);
                Value::Computed(folded.computed.len() - 1)
            } else {
                leaf.move_elements(&|position| position - start)
            });
        }
        if !members.is_empty() {
            folded.outcome = Outcome::Default(Value::Tuple(members));
        }
        folded
    }
}
