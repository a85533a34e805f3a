//! From the grammar as written to an [`ir::Module`](crate::ir::Module).
//!
//! Names are resolved once, in every rule, so that all mistakes show in one build and each shows
//! once. Only then are the rules that an entry reaches expanded into productions. Each pass after
//! that rewrites the productions so that one feature is gone, and no engine has to know of it:
//!
//! | Pass | What holds after it |
//! | --- | --- |
//! | [`instances`] | No rule is generic, and each group, repetition and exclusion is a helper |
//! | [`flags`] | No guard reads a flag |
//! | [`inline_rules`] | No production uses an `#[inline]` rule |
//! | [`soft`] | A token that has soft keywords is only in its own helper |
//! | [`exclusions`] | No exclusion is left |

mod actions;
mod copies;
mod exclusions;
mod flags;
mod folds;
mod guards;
mod helpers;
mod inline_rules;
mod instances;
mod label_reads;
mod labels;
mod layout;
mod lexicon;
mod mistaken_regex;
mod patterns;
mod precedence;
mod productions;
mod productive;
mod recoverable;
mod resolve;
mod scope;
mod settings;
mod soft;
mod terminals;
mod terms;
#[cfg(test)]
mod tests;
mod types;
mod unfolded_case;
mod unused;

pub use actions::can_fail;
pub use guards::variables_of;

use lfa_theory::IdVec;

use crate::codes::NO_ENTRY;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::Module;
use crate::syntax::Grammar;
use resolve::Templates;
use scope::Scope;
use soft::SoftWords;
use terminals::Terminals;

/// Lowers a grammar. It gives `None` if there are errors, earlier ones included.
pub fn lower(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Module> {
    check_entries(grammar, diagnostics);
    let (module, templates, soft_words) = resolved(grammar, diagnostics);
    let defaults = settings::defaults(grammar, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let module = diagnostics
        .report(instances::expand(module, grammar, &templates, |rule| rule.is_public))?;
    productive::check(&module, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    let module = diagnostics.report(flags::expand(module, defaults))?;
    let mut module = diagnostics.report(inline_rules::expand(module))?;
    diagnostics.report(guards::check_inlined(&module))?;
    soft::expand(&mut module, &soft_words);
    let module = diagnostics.report(exclusions::expand(module))?;
    (!diagnostics.has_errors()).then_some(module)
}

/// As much of a grammar with errors as can be lowered, with every rule for an entry. It has the types
/// of the labels, but it is no basis for a parser.
pub fn draft(grammar: &Grammar) -> Option<Module> {
    let (module, templates, _) = resolved(grammar, &mut Diagnostics::default());
    instances::expand(module, grammar, &templates, |rule| rule.generics.is_empty()).ok()
}

/// A module with its tokens, the templates of the rules that it lacks, and the soft keywords.
fn resolved<'a>(
    grammar: &'a Grammar,
    diagnostics: &mut Diagnostics,
) -> (Module, Templates<'a>, Vec<SoftWords>) {
    let scope = Scope::new(grammar, diagnostics);
    let mut terminals = Terminals::new(&scope);
    let levels = precedence::Levels::new(&scope, &mut terminals, diagnostics);
    let templates = resolve::templates(&scope, &terminals, &levels, diagnostics);
    let mut actions = IdVec::new();
    let lexicon = lexicon::lower(&scope, &mut terminals, &mut actions, diagnostics);
    let soft_words = soft::resolve(&scope, &terminals, diagnostics);
    unused::warn(&scope, &terminals, diagnostics);
    mistaken_regex::warn(&scope, diagnostics);
    unfolded_case::warn(&scope, &lexicon, diagnostics);
    let module = Module {
        header: grammar.header.clone(),
        lexicon,
        error_terminal: terminals.error(),
        tokens: terminals.tokens,
        rules: IdVec::new(),
        productions: IdVec::new(),
        actions,
        alternative_count: 0,
        precedence_lines: levels.lines,
        entries: Vec::new(),
    };
    (module, templates, soft_words)
}

fn check_entries(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    // A syntax error may have hidden a `pub` rule.
    if !diagnostics.has_errors() && !grammar.rules().any(|rule| rule.is_public) {
        let first = grammar.rules().find(|rule| rule.generics.is_empty()).map(|rule| &rule.name);
        let span = first.map_or(grammar.header.name.span(), |name| name.span);
        let help = match first {
            Some(name) => {
                format!("write `pub {0}` to get a function `{0}` that parses one", name.text)
            }
            None => "add one, such as `pub greeting { \"hello\" }`".to_owned(),
        };
        diagnostics.push(
            Diagnostic::error(NO_ENTRY, span, "the grammar has no `pub` rule").with_help(help),
        );
    }
    for rule in grammar.rules().filter(|rule| rule.is_public) {
        let name = &rule.name.text;
        let (cause, help) = if !rule.generics.is_empty() {
            (
                "it is generic",
                format!("add a `pub` rule that uses it, such as `pub items {{ {name}<item> }}`"),
            )
        } else if rule.name.is_path_keyword() || name == "ENGINE" {
            ("no function can have that name here", "rename it".to_owned())
        } else {
            continue;
        };
        let message = format!("`{name}` can't be a `pub` rule: {cause}");
        diagnostics.push(Diagnostic::error(NO_ENTRY, rule.name.span, message).with_help(help));
    }
}

/// The lowered form of a grammar that must have no errors.
#[cfg(any(test, feature = "inspect"))]
pub fn from_source(source: &str) -> Module {
    let mut diagnostics = Diagnostics::default();
    let grammar = crate::syntax::parse(source.parse().expect("Rust tokens"), &mut diagnostics);
    lower(&grammar, &mut diagnostics).unwrap_or_else(|| panic!("{:#?}", diagnostics.sorted()))
}
