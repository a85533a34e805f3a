//! Grammars as short text, for examples and for showing steps.

use std::collections::HashMap;
use std::fmt;

use super::{Grammar, RuleId, Symbol};

impl Grammar {
    /// A grammar from the head of each rule and its bodies, as in `("E", "E + T | T")`.
    ///
    /// White space separates symbols, `|` separates bodies, and `ε` stands for nothing. The first
    /// head is the start rule, and a symbol that is no head is a terminal.
    pub fn from_rules(rules: &[(&str, &str)]) -> Self {
        let (mut grammar, mut symbols) = (Self::new(), HashMap::new());
        let mut rule = |name| *symbols.entry(name).or_insert_with(|| grammar.add_rule(name));
        let heads: Vec<_> = rules.iter().map(|&(head, _)| rule(head)).collect();
        let mut terminals = HashMap::new();
        for (&head, (_, bodies)) in heads.iter().zip(rules) {
            for body in bodies.split('|') {
                let symbol = |name| match symbols.get(name) {
                    Some(&rule) => Symbol::Rule(rule),
                    None => (*terminals.entry(name).or_insert_with(|| grammar.add_terminal(name)))
                        .into(),
                };
                let body =
                    body.split_whitespace().filter(|&name| name != "ε").map(symbol).collect();
                grammar.add_production(head, body);
            }
        }
        heads.iter().take(1).for_each(|&start| grammar.add_start(start));
        grammar
    }
}

/// One rule to a line, as in `E → E + T | T`. Names are not quoted.
impl fmt::Display for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |rule| rule_text(rule, self.bodies(rule), |symbol| self.name(symbol));
        self.rules().try_for_each(|rule| writeln!(formatter, "{}", text(rule)))
    }
}

pub(super) fn rule_text<'a, 'b>(
    head: RuleId,
    bodies: impl Iterator<Item = &'a [Symbol]>,
    name: impl Fn(Symbol) -> &'b str,
) -> String {
    let text = |body: &[Symbol]| match body {
        [] => "ε".to_owned(),
        _ => body.iter().map(|&symbol| name(symbol)).collect::<Vec<_>>().join(" "),
    };
    let bodies: Vec<_> = bodies.map(text).collect();
    let bodies = if bodies.is_empty() { "∅".to_owned() } else { bodies.join(" | ") };
    format!("{} → {bodies}", name(head.into()))
}
