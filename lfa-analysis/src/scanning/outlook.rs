//! What a parser can take at a place in a grammar, whoever has called the rule.
//!
//! After `NAME` in `pair { NAME "=" value }` it can take `"="`, for certain. At the end of a rule
//! it depends on the caller, so there a terminal is *possible* if some caller goes on with it, which
//! is FOLLOW, and *certain* if every caller does.

use lfa_theory::IdVec;
use lfa_theory::grammar::{Grammar, RuleId, Sets, Symbol, TerminalId, TerminalSet};

/// A place: the rest of one production, or of several that a parser can't tell apart yet.
#[derive(Clone, Default, PartialEq)]
pub struct Outlook {
    /// What the productions themselves can go on with.
    pub local: TerminalSet,
    /// The rules that can end here.
    pub exits: Vec<RuleId>,
}

/// One use of a rule, and what comes after it.
struct Call {
    callee: RuleId,
    local: TerminalSet,
    /// The caller, if it can end after the call.
    exit: Option<RuleId>,
}

/// For each rule, what can follow it in the calls where one terminal can't; `None` if there are none.
type Without = IdVec<RuleId, Option<TerminalSet>>;

/// What follows each rule.
pub struct Follows {
    sets: Sets,
    calls: Vec<Call>,
    /// `None` for a rule that no start reaches.
    certain: IdVec<RuleId, Option<TerminalSet>>,
    /// The terminals that `nonassoc` or a conflict may deny where the rules allow them.
    deniable: TerminalSet,
    without: IdVec<TerminalId, Option<Without>>,
}

impl Follows {
    pub fn new(grammar: &Grammar, deniable: TerminalSet) -> Self {
        let sets = Sets::new(grammar);
        let mut calls = Vec::new();
        for &callee in grammar.starts() {
            calls.push(Call {
                callee,
                local: TerminalSet::from_iter([TerminalId::END]),
                exit: None,
            });
        }
        for production in grammar.productions().iter() {
            for (index, &symbol) in production.body.iter().enumerate() {
                let Symbol::Rule(callee) = symbol else { continue };
                let rest = &production.body[index + 1..];
                let exit = sets.all_nullable(rest).then_some(production.head);
                calls.push(Call { callee, local: sets.first_of(rest), exit });
            }
        }
        let certain =
            solve(&calls, grammar.rules().len(), None, &|known, more| known.intersection(more));
        let without = vec![None; grammar.terminals().len()].into();
        Self { sets, calls, certain, deniable, without }
    }

    /// Adds to `outlook` the place before `rest`: in a production of `head`, or else before the end.
    pub fn add_place(&self, outlook: &mut Outlook, head: Option<RuleId>, rest: &[Symbol]) {
        outlook.local.union_with(&self.sets.first_of(rest));
        match head {
            _ if !self.sets.all_nullable(rest) => {}
            Some(rule) => outlook.exits.push(rule),
            None => _ = outlook.local.insert(TerminalId::END),
        }
    }

    /// The terminals that the parser can take there for some caller.
    pub fn possible(&self, outlook: &Outlook) -> TerminalSet {
        let mut terminals = outlook.local.clone();
        for &rule in &outlook.exits {
            terminals.union_with(self.sets.follow(rule));
        }
        terminals
    }

    /// The terminals that the parser can take there for every caller.
    pub fn certain(&self, outlook: &Outlook) -> TerminalSet {
        let mut terminals = outlook.local.clone();
        for &rule in &outlook.exits {
            if let Some(certain) = &self.certain[rule] {
                terminals.union_with(certain);
            }
        }
        terminals.subtract(&self.deniable);
        terminals
    }

    /// All that the parser may be able to take there when it can't take `terminal`, which isn't
    /// [certain](Self::certain).
    pub fn possible_without(&mut self, outlook: &Outlook, terminal: TerminalId) -> TerminalSet {
        let mut terminals = outlook.local.clone();
        if self.deniable.contains(terminal) {
            terminals = self.possible(outlook);
        }
        let without = self.without[terminal].get_or_insert_with(|| {
            solve(&self.calls, self.certain.len(), Some(terminal), &|known, more| {
                let mut both = known.clone();
                both.union_with(more);
                both
            })
        });
        for &rule in &outlook.exits {
            if let Some(others) = &without[rule] {
                terminals.union_with(others);
            }
        }
        terminals.remove(terminal);
        terminals
    }
}

/// For each rule, the `join` of what follows it in each chain of calls where `absent` doesn't.
fn solve(
    calls: &[Call],
    rules: usize,
    absent: Option<TerminalId>,
    join: &dyn Fn(&TerminalSet, &TerminalSet) -> TerminalSet,
) -> IdVec<RuleId, Option<TerminalSet>> {
    let mut sets: IdVec<RuleId, Option<TerminalSet>> = IdVec::of_defaults(rules);
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for call in calls {
            if absent.is_some_and(|terminal| call.local.contains(terminal)) {
                continue;
            }
            let mut follow = call.local.clone();
            if let Some(caller) = call.exit {
                let Some(inherited) = &sets[caller] else { continue };
                follow.union_with(inherited);
            }
            if let Some(known) = &sets[call.callee] {
                follow = join(known, &follow);
            }
            has_changed |= sets[call.callee].as_ref() != Some(&follow);
            sets[call.callee] = Some(follow);
        }
    }
    sets
}
