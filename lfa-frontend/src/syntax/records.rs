//! The names of the structs that record rules return.

use lfa_theory::light::{HashMap, HashSet};

use super::{Grammar, RuleResult};

/// The struct's name for each record rule that isn't generic. `pub` rules choose first.
pub fn record_names(grammar: &Grammar) -> HashMap<String, String> {
    let mut taken = HashSet::new();
    let mut names = HashMap::new();
    for is_public in [true, false] {
        for rule in grammar.rules() {
            let is_record = matches!(rule.result, RuleResult::Record(_));
            if is_record && rule.generics.is_empty() && rule.is_public == is_public {
                let name = &rule.name.text;
                names.insert(name.clone(), distinct_record_name(name, &mut taken));
            }
        }
    }
    names
}

/// `rule` in CamelCase, with a number after it if that is `taken` or means something else.
pub fn distinct_record_name(rule: &str, taken: &mut HashSet<String>) -> String {
    let mut camel = String::new();
    for word in rule.split('_') {
        let mut letters = word.chars();
        if let Some(first) = letters.next() {
            camel += &format!("{}{}", first.to_uppercase(), letters.as_str());
        }
    }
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
