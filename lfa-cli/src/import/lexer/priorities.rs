//! From flex's priorities to the macro's.
//!
//! Of two rules that match one text, flex takes the earlier, and the macro takes the token whose
//! texts are a strict subset of the other's. Where those differ, the earlier rule's pattern is
//! subtracted from the later one's: `[a-z]+` before `[a-f0-9]+` gives `r"[a-f0-9]+" - r"[a-z]+"`.
//!
//! One automaton for all the rules gives the sets of rules that match some text together. Each
//! pattern, with or without subtractions, is a union of those sets' texts, so no other is needed.

use std::collections::BTreeSet;

use lfa_core::LimitExceeded;
use lfa_core::regular::Nfa;

/// A rule of one mode, in the order of the file.
pub struct Competitor<'a> {
    pub automaton: &'a Nfa,
    /// Rules with one number become one token, or skips that may overlap. `None` is an error.
    pub group: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Standing {
    /// Whether the rule is the first to match some text.
    pub can_win: bool,
    pub matches_empty: bool,
    /// The earlier rules to subtract.
    pub subtracted: Vec<usize>,
}

/// `is_skip` tells the groups whose rules are declared one by one.
pub fn settle(
    rules: &[Competitor],
    is_skip: impl Fn(usize) -> bool,
    limit: usize,
) -> Result<Vec<Standing>, LimitExceeded> {
    let mut standings = vec![Standing::default(); rules.len()];
    let mut overlaps = overlaps(rules, &mut standings, limit)?;
    for overlap in &overlaps {
        standings[overlap[0]].can_win = true;
    }
    for overlap in &mut overlaps {
        overlap.retain(|&rule| standings[rule].can_win);
    }
    // A declaration is numbered by its first rule.
    let declaration = |rule: usize| match rules[rule].group {
        Some(group) if !is_skip(group) => {
            rules.iter().position(|it| it.group == Some(group)).unwrap_or(rule)
        }
        _ => rule,
    };
    let declarations: Vec<_> = (0..rules.len()).map(declaration).collect();
    loop {
        let matches = |standing: &Standing, overlap: &[usize]| {
            !standing.subtracted.iter().any(|it| overlap.contains(it))
        };
        let mut texts = vec![BTreeSet::new(); rules.len()];
        for (index, overlap) in overlaps.iter().enumerate() {
            for &rule in overlap.iter().filter(|&&rule| matches(&standings[rule], overlap)) {
                texts[declarations[rule]].insert(index);
            }
        }
        let mut is_settled = true;
        for overlap in &overlaps {
            let winner = overlap[0];
            let narrow = &texts[declarations[winner]];
            for &loser in &overlap[1..] {
                let wide = &texts[declarations[loser]];
                let wins_anyway = rules[winner].group.is_some()
                    && narrow.len() < wide.len()
                    && narrow.is_subset(wide);
                let competes =
                    rules[loser].group.is_some() && rules[loser].group != rules[winner].group;
                if competes && !wins_anyway && matches(&standings[loser], overlap) {
                    standings[loser].subtracted.push(winner);
                    is_settled = false;
                }
            }
        }
        if is_settled {
            return Ok(standings);
        }
    }
}

/// Each set of rules that are all those that match some text other than the empty one, sorted.
fn overlaps(
    rules: &[Competitor],
    standings: &mut [Standing],
    limit: usize,
) -> Result<Vec<Vec<usize>>, LimitExceeded> {
    let mut all = Nfa::new();
    let mut accepting = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let (start, ends) = all.embed(rule.automaton);
        all.add_epsilon(all.start(), start);
        accepting.extend(ends.into_iter().map(|end| (end, index)));
        standings[index].matches_empty = rule.automaton.accepts([]);
    }
    accepting.sort_unstable();
    let mut overlaps = BTreeSet::new();
    all.to_labelled_dfa(limit, |states| {
        let found =
            states.iter().filter_map(|state| accepting.binary_search_by_key(state, |it| it.0).ok());
        let mut matching: Vec<_> = found.map(|position| accepting[position].1).collect();
        matching.dedup();
        if !matching.is_empty() && !states.contains(&all.start()) {
            overlaps.insert(matching);
        }
        None::<()>
    })?;
    Ok(overlaps.into_iter().collect())
}
