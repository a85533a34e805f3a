//! The precedence lines that would settle a group of shift/reduce conflicts.
//!
//! Any order of the lines settles them, so the order is a guess, which `tiers` makes.

use lfa_theory::IdSet;
use lfa_theory::grammar::Associativity::{self, Left, Right, Unspecified};
use lfa_theory::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use lfa_theory::light::Gather;

use super::edits::{Edit, Fix, Member, Slot};
use super::groups::Group;
use super::phrases::{alternative, declared_name};
use super::reading_on::inline_words;
use super::subject::{Kind, Notation, Subject};
use super::tiers::Tier;

#[derive(Default)]
struct Proposal {
    /// The loosest first.
    lines: Vec<Line>,
    /// The productions that need a `#[prec]`.
    named: Vec<(ProductionId, String)>,
    /// Rules that only list operators, and so hide them from precedence.
    inlined: IdSet<RuleId>,
    /// Lines that lack an associativity, by rank, each with one of its terminals.
    associated: Vec<(usize, TerminalId)>,
}

struct Line {
    tier: Tier,
    terminals: TerminalSet,
    name: Option<String>,
}

pub fn precedence(subject: &dyn Subject, group: &Group) -> Option<Fix> {
    if group.kind != Kind::ShiftReduce
        || subject.notation() == Notation::Textbook
        || group.hollow.is_some()
        || group.terminals.contains(TerminalId::END)
    {
        return None;
    }
    let (levels, mut proposal) = (subject.precedence(), Proposal::default());
    for &production in group.productions.iter().filter(|id| !levels.productions.contains_key(id)) {
        if !subject.is_written(production) {
            return None;
        }
        proposal.add_production(subject, group, production);
    }
    for terminal in group.terminals.iter() {
        let tier = if group.is_operators {
            proposal.tier_of(subject, group, terminal)
        } else {
            Tier::Postfix
        };
        proposal.place(subject, terminal, tier);
    }
    for clash in &group.clashes {
        let level = levels.terminals.get(&clash.terminal);
        if let Some(level) =
            level.filter(|&level| levels.productions.get(&clash.reduced) == Some(level))
            && proposal.associated.iter().all(|&(rank, _)| rank != level.rank)
        {
            proposal.associated.push((level.rank, clash.terminal));
        }
    }
    Some(proposal.into_fix(subject, group.is_operators)).filter(|fix| !fix.edits.is_empty())
}

impl Proposal {
    /// The tier of a terminal that can come after an operand.
    fn tier_of(&self, subject: &dyn Subject, group: &Group, terminal: TerminalId) -> Tier {
        let productions = subject.grammar().productions();
        let goes_on = |body: &[Symbol]| matches!(*body, [Symbol::Rule(_), next, ..] if next == terminal.into());
        let is_infix = group.productions.iter().any(|&id| goes_on(&productions[id].body));
        let is_postfix =
            || productions.iter().any(|it| goes_on(&it.body) && it.body[0] == it.head.into());
        if is_infix || (!self.inlined.is_empty() && !is_postfix()) {
            Tier::of_infix(subject.grammar().name(terminal))
        } else if self.lines.iter().any(|line| line.tier == Tier::Adjacent) && !is_postfix() {
            Tier::Adjacent
        } else {
            Tier::Postfix
        }
    }

    fn line(&mut self, tier: Tier) -> &mut Line {
        let at = self.lines.iter().take_while(|line| line.tier < tier).count();
        if self.lines.get(at).is_none_or(|line| line.tier != tier) {
            self.lines.insert(at, Line { tier, terminals: TerminalSet::new(), name: None });
        }
        &mut self.lines[at]
    }

    fn place(&mut self, subject: &dyn Subject, terminal: TerminalId, tier: Tier) {
        let is_placed = self.lines.iter().any(|line| line.terminals.contains(terminal));
        if !is_placed && !subject.precedence().terminals.contains_key(&terminal) {
            self.line(tier).terminals.insert(terminal);
        }
    }

    fn add_production(&mut self, subject: &dyn Subject, group: &Group, production: ProductionId) {
        use Symbol::{Rule, Terminal};
        let grammar = subject.grammar();
        let infix = |terminal| Tier::of_infix(grammar.name(terminal));
        match grammar.productions()[production].body[..] {
            _ if !group.is_operators => self.name(subject, production, Tier::Tail),
            [Terminal(operator), _] if group.terminals.contains(operator) => {
                self.name(subject, production, Tier::Prefix)
            }
            [Terminal(operator), _] if grammar.name(operator).contains("not") => {
                self.place(subject, operator, infix(operator))
            }
            [Terminal(operator), _] => self.place(subject, operator, Tier::Prefix),
            [Rule(_), .., Terminal(operator), _] => self.place(subject, operator, infix(operator)),
            [Rule(_), Rule(operators), _] if lists_terminals(grammar, operators) => {
                _ = self.inlined.insert(operators)
            }
            [Rule(_), ..] => self.name(subject, production, Tier::Adjacent),
            _ => self.name(subject, production, Tier::Tail),
        }
    }

    /// Gives the production a level of its own, under a name that the grammar doesn't use.
    fn name(&mut self, subject: &dyn Subject, production: ProductionId, tier: Tier) {
        let mut name = match tier {
            Tier::Prefix => "PREFIX",
            Tier::Adjacent => "ADJACENT",
            _ => "LOOSE",
        }
        .to_owned();
        while subject.is_taken(&name) {
            name.push('_');
        }
        self.line(tier).name = Some(name.clone());
        if self
            .named
            .iter()
            .all(|(known, _)| subject.original(*known) != subject.original(production))
        {
            self.named.push((production, name));
        }
    }

    fn into_fix(self, subject: &dyn Subject, is_operators: bool) -> Fix {
        let (grammar, is_yacc) = (subject.grammar(), subject.notation() == Notation::Yacc);
        let (mut edits, mut steps) = (Vec::new(), Vec::new());
        for rule in self.inlined.iter() {
            edits.push(Edit::Inline(rule));
            let words = inline_words(subject, &[format!("`{}`", declared_name(subject, rule))]);
            steps.push(format!("{words}, so that precedence can see the operators"));
        }
        let sigil = if is_yacc { "%" } else { "" };
        for (rank, terminal) in self.associated {
            edits.push(Edit::Associate(rank));
            steps.push(format!("change `{sigil}precedence` to `{sigil}left` or `{sigil}right` in the line that has {}", grammar.name(terminal)));
        }
        let levels = subject.precedence();
        let is_first = levels.terminals.is_empty() && levels.productions.is_empty();
        let mut slots = Vec::<(Slot, String)>::new();
        for Line { tier, terminals, name } in self.lines {
            let members: Vec<_> =
                terminals.iter().map(Member::Terminal).chain(name.map(Member::Name)).gather();
            let associativity = if is_operators { tier.associativity() } else { Unspecified };
            let slot = if is_first { Slot::Last } else { tier.slot(subject) };
            let at = slots.iter().position(|known| known.0 == slot).unwrap_or_else(|| {
                slots.push((slot, String::new()));
                slots.len() - 1
            });
            slots[at].1 += &match slot {
                Slot::In(_) => format!(" {}", listed(grammar, &members)),
                _ => format!(
                    "\n  {sigil}{}{}",
                    line(grammar, associativity, &members),
                    if is_yacc { "" } else { ";" }
                ),
            };
            edits.push(Edit::Line(slot, associativity, members));
        }
        let mut reminder = " (later lines bind tighter, so check the order)";
        for (slot, lines) in slots {
            let line_of = |rank| {
                let member = levels.terminals.iter().find(|(_, level)| level.rank == rank);
                format!(
                    "line that has {}",
                    member.map_or("", |(&terminal, _)| grammar.name(terminal))
                )
            };
            let place = match slot {
                Slot::In(rank) => {
                    steps.push(format!("add{lines} to the precedence {}", line_of(rank)));
                    continue;
                }
                _ if is_first => String::new(),
                Slot::First => " before the other lines".to_owned(),
                Slot::After(rank) => format!(" after the {}", line_of(rank)),
                Slot::Last => " after the other lines".to_owned(),
            };
            steps.push(format!(
                "declare precedence{place}{}:{lines}",
                std::mem::take(&mut reminder)
            ));
        }
        for (production, name) in self.named {
            let attribute =
                if is_yacc { format!("%prec {name}") } else { format!("#[prec({name})]") };
            steps.push(format!("put {attribute} on {}", alternative(subject, production)));
            edits.push(Edit::Prec(production, name));
        }
        Fix::of_all(edits, steps.join("\nand "))
    }
}

fn lists_terminals(grammar: &Grammar, rule: RuleId) -> bool {
    grammar
        .productions_of(rule)
        .iter()
        .all(|&id| matches!(grammar.productions()[id].body[..], [Symbol::Terminal(_)]))
}

/// A precedence line with no punctuation: `left "+" "-"`.
pub fn line(grammar: &Grammar, associativity: Associativity, members: &[Member]) -> String {
    let keyword = match associativity {
        Left => "left",
        Right => "right",
        _ => "precedence",
    };
    format!("{keyword} {}", listed(grammar, members))
}

fn listed(grammar: &Grammar, members: &[Member]) -> String {
    let spelled = members.iter().map(|member| match member {
        Member::Terminal(terminal) => grammar.name(*terminal),
        Member::Name(name) => name,
    });
    spelled.gather::<Vec<_>>().join(" ")
}
