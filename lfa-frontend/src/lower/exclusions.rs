//! Works out the exclusions, by the product of the grammar with a finite automaton (Bar-Hillel,
//! Perles and Shamir, 1961). The automaton's state is a *ban*: the sequences of tokens that may not
//! come next. An exclusion adds to the ban, and a token leaves the rest of each sequence that it starts.
//!
//! A rule is copied for each ban that it starts under, and each that it leaves behind:
//!
//! ```text
//! stmt → !"{" expr ";"        becomes        stmt  → expr' ";"
//! expr → expr "+" atom | atom                expr' → expr' "+" atom | atom'
//! atom → NAME | "{" "}"                      atom' → NAME
//! ```
//!
//! A ban is cut down to the sequences whose first token could come there at all, so most rules have one copy.

use lfa_theory::grammar::{Grammar, RuleId, Sets, Symbol, TerminalId};
use lfa_theory::light::{Gather, HashMap};
use lfa_theory::{Id, IdVec, components};

use super::copies::Copies;
use crate::attributes::ArgumentSites;
use crate::codes::TOO_COMPLEX;
use crate::diagnostic::Diagnostic;
use crate::ir::{Module, Production};
use crate::ir::{compact, substitute};

lfa_theory::id_type! {
    /// The first is the empty ban.
    BanId
}
lfa_theory::id_type! {
    UseId
}

/// What may not come next, sorted: each first token, with the tokens at each place after it.
type Ban<'a> = Vec<(TerminalId, &'a [Vec<TerminalId>])>;

/// A rule under the ban that it starts with.
struct Use {
    rule: RuleId,
    ban: BanId,
    /// The bans that it can leave behind, each with the copy for the derivations that do.
    copies: Vec<(BanId, RuleId)>,
    /// The uses that must be looked at again when this gets another copy.
    users: Vec<UseId>,
}

/// One way through a production's elements: the copy or the token for each, and the ban after them.
type Path = (Vec<Symbol>, BanId);

/// Gives `module` with no exclusions.
pub fn expand(module: Module) -> Result<Module, Diagnostic> {
    if module.rules.iter().all(|rule| rule.excluded.is_empty()) {
        return Ok(module);
    }
    let grammar = module.grammar();
    let mut product = Product {
        module: &module,
        grammar: &grammar,
        sets: Sets::new(&grammar),
        copies: Copies::new(&module, "exclusions"),
        bans: vec![Ban::new()].into(),
        ban_ids: HashMap::from([(Ban::new(), BanId::new(0))]),
        uses: IdVec::new(),
        use_ids: HashMap::new(),
        pending: Vec::new(),
        size: 0,
    };
    let starts: Vec<_> =
        module.entries.iter().map(|&it| product.use_of(it, BanId::new(0))).gather();
    while let Some(id) = product.pending.pop() {
        product.find_copies(id)?;
    }
    for id in product.uses.ids() {
        product.add_productions(id, None)?;
    }
    let mut entries = Vec::new();
    for id in starts {
        entries.push(product.entry(id)?);
    }
    let expanded = product.copies.finish(entries)?;
    check_arguments(&expanded)?;
    Ok(expanded)
}

struct Product<'a> {
    module: &'a Module,
    grammar: &'a Grammar,
    sets: Sets,
    copies: Copies<'a>,
    bans: IdVec<BanId, Ban<'a>>,
    ban_ids: HashMap<Ban<'a>, BanId>,
    uses: IdVec<UseId, Use>,
    use_ids: HashMap<(RuleId, BanId), UseId>,
    pending: Vec<UseId>,
    /// The productions of all uses, before any is split by the bans inside it.
    size: usize,
}

impl<'a> Product<'a> {
    fn ban(&mut self, ban: Ban<'a>) -> BanId {
        *self.ban_ids.entry(ban).or_insert_with_key(|ban| self.bans.push(ban.clone()))
    }

    /// The ban after `token`, or `None` if that completes a banned sequence.
    fn after(&mut self, ban: BanId, token: TerminalId) -> Option<BanId> {
        if ban.index() == 0 {
            return Some(ban);
        }
        let mut left = Ban::new();
        for &(first, rest) in &self.bans[ban] {
            if first == token {
                if rest.is_empty() {
                    return None;
                }
                add(&mut left, rest);
            }
        }
        Some(self.ban(left))
    }

    /// `ban`, less what could not come anyway at the start of `rule`, or else at its end.
    fn narrowed(&mut self, ban: BanId, rule: RuleId, at_start: bool) -> BanId {
        if ban.index() == 0 {
            return ban;
        }
        let may_follow = !at_start || self.sets.is_nullable(rule);
        let mut kept = Ban::new();
        for &(token, rest) in &self.bans[ban] {
            if at_start && self.sets.first(rule).contains(token)
                || may_follow && self.sets.follow(rule).contains(token)
            {
                kept.push((token, rest));
            }
        }
        self.ban(kept)
    }

    fn use_of(&mut self, rule: RuleId, ban: BanId) -> UseId {
        let ban = self.narrowed(ban, rule, true);
        *self.use_ids.entry((rule, ban)).or_insert_with(|| {
            let id = self.uses.push(Use { rule, ban, copies: Vec::new(), users: Vec::new() });
            self.size += self.grammar.productions_of(rule).len();
            self.pending.push(id);
            id
        })
    }

    /// Every way through `production` for the use `id`, over the copies that are known so far.
    fn paths(&mut self, id: UseId, production: &Production) -> Result<Vec<Path>, Diagnostic> {
        let mut paths = vec![(Vec::new(), self.uses[id].ban)];
        for symbol in production.symbols() {
            let mut longer = Vec::new();
            for (mut symbols, ban) in paths {
                let mut steps = self.steps(id, symbol, ban);
                let last = steps.pop();
                for (symbol, ban) in steps {
                    longer.push(([&symbols[..], &[symbol]].concat(), ban));
                }
                if let Some((symbol, ban)) = last {
                    symbols.push(symbol);
                    longer.push((symbols, ban));
                }
            }
            self.copies.check_size(self.size.max(longer.len()), production.place)?;
            paths = longer;
        }
        for (_, ban) in &mut paths {
            *ban = self.narrowed(*ban, production.rule, false);
        }
        Ok(paths)
    }

    /// What `symbol` can be under `ban` in a production of `user`, each with the ban after it.
    fn steps(&mut self, user: UseId, symbol: Symbol, ban: BanId) -> Vec<(Symbol, BanId)> {
        match symbol {
            Symbol::Terminal(token) => match self.after(ban, token) {
                Some(ban) => vec![(symbol, ban)],
                None => Vec::new(),
            },
            Symbol::Rule(rule) if !self.module.rules[rule].excluded.is_empty() => {
                let mut wider = self.bans[ban].clone();
                for sequence in &self.module.rules[rule].excluded {
                    add(&mut wider, sequence);
                }
                vec![(symbol, self.ban(wider))]
            }
            Symbol::Rule(rule) => {
                let id = self.use_of(rule, ban);
                let inner = &mut self.uses[id];
                if !inner.users.contains(&user) {
                    inner.users.push(user);
                }
                inner.copies.iter().map(|&(ban, copy)| (Symbol::Rule(copy), ban)).gather()
            }
        }
    }

    fn find_copies(&mut self, id: UseId) -> Result<(), Diagnostic> {
        let rule = self.uses[id].rule;
        for &production in self.grammar.productions_of(rule) {
            for (_, ban) in self.paths(id, &self.module.productions[production])? {
                let own = &mut self.uses[id];
                if own.copies.iter().all(|&(known, _)| known != ban) {
                    own.copies.push((ban, self.copies.add_rule(rule)));
                    self.size += usize::from(own.copies.len() > 1);
                    self.pending.extend(&own.users);
                }
            }
        }
        Ok(())
    }

    /// Gives each way through each production to the copy for its last ban, or all to one `whole`.
    fn add_productions(&mut self, id: UseId, whole: Option<RuleId>) -> Result<(), Diagnostic> {
        let module = self.module;
        for &origin in self.grammar.productions_of(self.uses[id].rule) {
            let original = &module.productions[origin];
            for (mut symbols, ban) in self.paths(id, original)? {
                let mut copy = original.clone();
                for (position, rule) in original.rules().gather::<Vec<_>>().into_iter().rev() {
                    if !module.rules[rule].excluded.is_empty() {
                        let nothing =
                            Production::empty(rule, copy.alternative, copy.place, String::new());
                        copy = substitute::substitute(module, &copy, position, &nothing);
                        symbols.remove(position);
                    }
                }
                for (element, symbol) in copy.elements.iter_mut().zip(symbols) {
                    element.symbol = symbol;
                }
                let own = self.uses[id].copies.iter().find(|&&(last, _)| last == ban);
                copy.rule = whole.or(own.map(|&(_, rule)| rule)).expect("every path has a copy");
                self.copies.add_production(origin, copy)?;
            }
        }
        Ok(())
    }

    /// No ban has the end of the input, so an entry has the productions of all its copies.
    fn entry(&mut self, id: UseId) -> Result<RuleId, Diagnostic> {
        if let [(_, only)] = self.uses[id].copies[..] {
            return Ok(only);
        }
        let whole = self.copies.add_rule(self.uses[id].rule);
        self.add_productions(id, Some(whole))?;
        Ok(whole)
    }
}

fn add<'a>(ban: &mut Ban<'a>, sequence: &'a [Vec<TerminalId>]) {
    for &first in &sequence[0] {
        let banned = (first, &sequence[1..]);
        if let Err(position) = ban.binary_search(&banned) {
            ban.insert(position, banned);
        }
    }
}

/// A repetition with arguments inside is evaluated as one loop, so it can't be split into copies that
/// use each other.
fn check_arguments(module: &Module) -> Result<(), Diagnostic> {
    let sites = ArgumentSites::new(module);
    let mut uses = compact::rules_used(module);
    for used in uses.iter_mut() {
        used.retain(|&rule| sites.is_scoped(rule));
    }
    let Some(cycle) = components(&uses).into_iter().find(|cycle| cycle.len() > 1) else {
        return Ok(());
    };
    let message = "this repetition has arguments inside, and some of its items end with an exclusion \
                   of what may follow it";
    Err(Diagnostic::error(TOO_COMPLEX, module.rules[cycle[0]].place, message)
        .with_help("write it as a recursive rule with parameters"))
}
