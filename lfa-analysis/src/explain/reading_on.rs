//! The edits that let the parser choose later: `#[inline]`, `#[lookahead]` and `#[prefer]`.
//! `fixes` finds out which of them work.

use lfa_theory::IdSet;
use lfa_theory::grammar::{ProductionId, RuleId, Symbol};
use lfa_theory::light::{AddAll, Gather};
use lfa_theory::ll::ConflictKind;

use super::edits::{Edit, Fix};
use super::example_search::{Finding, Verdict};
use super::groups::Group;
use super::phrases::{alternative, declared_name, list};
use super::reading::Reading;
use super::subject::{Kind, Notation, Subject};
use crate::ll::Obstacle;

/// An attribute is suggested for at most this many rules at once.
const MOST_RULES: usize = 4;
/// How many alternatives of one reading are tried for `#[prefer]`.
const MOST_PREFERRED: usize = 2;

/// Inlining the rules that the parser has to finish too early: those alone, then with the rules that
/// end in them, and then with the rules that they use.
pub fn inlining(subject: &dyn Subject, group: &Group) -> Vec<Fix> {
    let grammar = subject.grammar();
    let mut rules = IdSet::new();
    let mut fixes = Vec::new();
    let mut offer = |more: Vec<RuleId>| {
        let mut has_grown = false;
        for rule in more {
            has_grown |= can_be_inlined(subject, rule) && rules.insert(rule);
        }
        let names = declared_names(subject, &rules);
        if has_grown && (fixes.is_empty() || names.len() <= MOST_RULES) {
            let help =
                format!("{}, so that the parser can choose later", inline_words(subject, &names));
            fixes.push(Fix::of_all(rules.iter().map(Edit::Inline).gather(), help));
        }
        rules.clone()
    };
    if group.clashes.is_empty() {
        return Vec::new();
    }
    let inlined = offer(group.productions.iter().map(|&id| subject.head(id)).gather());
    let mut users = Vec::new();
    for production in grammar.productions().iter() {
        if matches!(production.body.last(), Some(&Symbol::Rule(last)) if inlined.contains(last)) {
            users.push(production.head);
        }
    }
    let mut used = Vec::new();
    for rule in offer(users).iter() {
        for &id in grammar.productions_of(rule) {
            for symbol in subject.body(id) {
                if let Symbol::Rule(inner) = *symbol {
                    used.push(inner);
                }
            }
        }
    }
    offer(used);
    fixes
}

fn can_be_inlined(subject: &dyn Subject, rule: RuleId) -> bool {
    let grammar = subject.grammar();
    let is_recursive = |&id: &ProductionId| subject.body(id).contains(&Symbol::Rule(rule));
    !subject.is_helper(rule)
        && !grammar.starts().contains(&rule)
        && !grammar.productions_of(rule).iter().any(is_recursive)
}

/// How to inline the rules with these quoted `names`. Only the macro has an attribute for it.
pub fn inline_words(subject: &dyn Subject, names: &[String]) -> String {
    let listed = list(names, "and");
    if subject.notation() == Notation::Macro {
        return format!("put #[inline] on {listed}");
    }
    let whose = if names.len() == 1 { "its" } else { "their" };
    format!("write the alternatives of {listed} in place of {whose} uses")
}

/// The rules' names in backquotes, with the instances of a generic rule as one.
pub fn declared_names(subject: &dyn Subject, rules: &IdSet<RuleId>) -> Vec<String> {
    let mut names = Vec::new();
    for rule in rules.iter() {
        let name = format!("`{}`", declared_name(subject, rule));
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Lists of fixes with `#[lookahead]`. Of each list, the first that works is suggested.
pub fn lookahead(subject: &dyn Subject, group: &Group, finding: &Finding) -> Vec<Vec<Fix>> {
    if subject.notation() != Notation::Macro
        || group.hollow.is_some()
        || group.obstacle == Some(Obstacle::Strict)
        || group.kind == Kind::TopDown(ConflictKind::LeftRecursion)
        // A stronger engine can tell.
        || finding.verdict == Verdict::Apart && group.obstacle.is_none()
    {
        return Vec::new();
    }
    let covers = covers(subject, group, finding);
    let (Verdict::Ambiguous, [Some(first), Some(second)]) = (&finding.verdict, &finding.readings)
    else {
        let mut fixes = covers;
        for fix in &mut fixes {
            fix.help += ", so that the parser reads on until it can tell";
        }
        return vec![fixes];
    };
    let covers = if group.examples.is_some() { Vec::new() } else { covers };
    if let Some(fix) = trailing_separator(subject, [first, second]) {
        return vec![under(&covers, &[fix], "so that a last separator starts no empty item, ")];
    }
    vec![
        under(&covers, &preferences(subject, first, second), "for the first reading, "),
        under(&covers, &preferences(subject, second, first), "for the second reading, "),
    ]
}

/// Where `#[lookahead]` may go: on the rule that has the conflict, on all that take part, or on the
/// header.
fn covers(subject: &dyn Subject, group: &Group, finding: &Finding) -> Vec<Fix> {
    let mut sites = Vec::new();
    if !subject.is_helper(group.rule) && group.obstacle.is_some() {
        sites.push(group.rule);
    }
    for reading in finding.readings.iter().flatten() {
        sites.add_all(reading.site(subject).map(|id| subject.head(id)));
    }
    for &production in group.productions.iter().chain(&group.source().productions) {
        sites.push(subject.head(subject.site(production)));
    }
    let all: IdSet<RuleId> = sites.iter().copied().gather();
    let mut choices: Vec<IdSet<RuleId>> = Vec::new();
    for &rule in sites.iter().take(2) {
        choices.push([rule].into_iter().gather());
    }
    choices.push(all);
    choices.dedup();
    let mut fixes = Vec::new();
    for rules in choices {
        let names = declared_names(subject, &rules);
        if names.len() <= MOST_RULES {
            let edits = rules.iter().map(|rule| Edit::Lookahead(Some(rule))).gather();
            fixes.push(Fix::of_all(edits, format!("put #[lookahead] on {}", list(&names, "and"))));
        }
    }
    fixes.push(Fix::new(Edit::Lookahead(None), "put #[lookahead] on the header"));
    fixes
}

/// Each of `fixes` with each of `covers`, or alone if the conflict is covered already.
fn under(covers: &[Fix], fixes: &[Fix], purpose: &str) -> Vec<Fix> {
    let mut combined = if covers.is_empty() { fixes.to_vec() } else { Vec::new() };
    for cover in covers {
        for fix in fixes {
            combined.push(cover.and(fix));
        }
    }
    for fix in &mut combined {
        fix.help.insert_str(0, purpose);
    }
    combined
}

/// `#[prefer]` for the alternatives that `winner` uses and `loser` doesn't, the outermost first.
fn preferences(subject: &dyn Subject, winner: &Reading, loser: &Reading) -> Vec<Fix> {
    let [ours, theirs] = [winner.own_nodes(loser), loser.own_nodes(winner)];
    let mut fixes = Vec::new();
    for node in ours.iter().rev() {
        let words = alternative(subject, node.production);
        let fix = Fix::new(
            Edit::Prefer(subject.original(node.production)),
            format!("put #[prefer] on {words}"),
        );
        if subject.is_written(node.production)
            && !theirs.iter().any(|other| alternative(subject, other.production) == words)
            && !fixes.iter().any(|known: &Fix| known.edits == fix.edits)
            && fixes.len() < MOST_PREFERRED
        {
            fixes.push(fix);
        }
    }
    fixes
}

/// In `item+ %% sep`, where an item can be empty, a last separator may end the list or start an item.
/// `#[prefer]` can say which once the two endings are alternatives.
fn trailing_separator(subject: &dyn Subject, readings: [&Reading; 2]) -> Option<Fix> {
    for reading in readings {
        let Some(site) = reading.site(subject) else { continue };
        let old = subject.spelling(site);
        let Some((before, after)) = old.split_once("+ %% ") else { continue };
        let separator = after.split(' ').next().filter(|it| !it.starts_with('('))?;
        let help = format!(
            "write two alternatives for `{old}`:\n  {before}+ % {after},\n  \
            #[prefer] {before}+ % {separator} _:{after}"
        );
        return Some(Fix::new(Edit::PreferTrailing(site), help));
    }
    None
}
