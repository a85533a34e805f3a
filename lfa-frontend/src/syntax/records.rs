//! The names of the structs that record rules return.

use lfa_theory::light::{Gather, HashMap, HashSet, Order};

use super::{Grammar, RuleResult};

/// The struct's name for each record rule that isn't generic. `pub` rules choose first.
pub fn record_names(grammar: &Grammar) -> HashMap<String, String> {
    let mut records: Vec<_> = grammar.rules().filter(|rule| rule.generics.is_empty()).gather();
    records.retain(|rule| matches!(rule.result, RuleResult::Record(_)));
    records.order_by_key(|rule| !rule.is_public);
    let mut taken = HashSet::new();
    let named = records
        .iter()
        .map(|rule| (rule.name.text.clone(), distinct_record_name(&rule.name.text, &mut taken)));
    named.gather()
}

/// `rule` in CamelCase, with a number after it if that is `taken` or means something else.
pub fn distinct_record_name(rule: &str, taken: &mut HashSet<String>) -> String {
    let capitalised = rule.split('_').flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let mut camel: String = capitalised.gather();
    if camel.starts_with(char::is_lowercase) || syn::parse_str::<syn::Ident>(&camel).is_err() {
        camel = "Record".to_owned();
    }
    let is_free = camel != "Error" && !taken.contains(&camel);
    let mut name = if is_free { camel.clone() } else { format!("{camel}{}", taken.len().max(2)) };
    while !taken.insert(name.clone()) {
        name.push('X');
    }
    name
}
