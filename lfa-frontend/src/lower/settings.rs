//! Resolves the names of flags, and the values that declarations and calls give them.

use super::scope::{Meaning, Scope, check_distinct, undefined};
use crate::codes::{ENDLESS_EXPANSION, WRONG_KIND};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{Flags, MAX_FLAGS, Settings};
use crate::syntax::{Grammar, Item, Name, Setting};

/// The declared value of each flag.
pub fn defaults(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Flags {
    let mut defaults = 0;
    let mut count = 0;
    for item in &grammar.items {
        let Item::Flag(flag) = item else { continue };
        if count == MAX_FLAGS {
            let message = format!("a grammar has {MAX_FLAGS} flags at most");
            diagnostics.push(Diagnostic::error(ENDLESS_EXPANSION, flag.default.flag.span, message));
            break;
        }
        defaults |= Flags::from(flag.default.value) << count;
        count += 1;
    }
    defaults
}

/// The bit of the flag `name`. It is 0 if its declaration has an error.
pub fn bit(name: &Name, scope: &Scope) -> Option<Flags> {
    match scope.get(&name.text)? {
        Meaning::Flag(index) if index < MAX_FLAGS => Some(1 << index),
        Meaning::Flag(_) | Meaning::Broken => Some(0),
        _ => None,
    }
}

pub fn near_flag(name: &Name, scope: &Scope) -> Option<String> {
    scope.did_you_mean(&name.text, &[], |meaning| matches!(meaning, Meaning::Flag(_)))
}

pub fn no_flag(name: &Name, scope: &Scope) -> Diagnostic {
    let help = near_flag(name, scope).unwrap_or_else(|| match scope.get(&name.text) {
        Some(_) => format!("`{}` is declared as something else", name.text),
        None => format!("declare it: `flag {} = true;`", name.text),
    });
    undefined("flag", name, help)
}

pub fn resolve(written: &[Setting], scope: &Scope, diagnostics: &mut Diagnostics) -> Settings {
    check_distinct(written.iter().map(|setting| setting.flag.clone()), diagnostics);
    let mut settings = Settings::default();
    for Setting { flag, value } in written {
        match bit(flag, scope) {
            Some(mask) => {
                settings = settings.then(Settings { mask, values: if *value { mask } else { 0 } })
            }
            None => diagnostics.push(no_flag(flag, scope)),
        }
    }
    settings
}

pub fn set_on_token(token: &Name, setting: &Setting) -> Diagnostic {
    let message = format!("`{}` is a token, so no flag has an effect on it", token.text);
    Diagnostic::error(WRONG_KIND, setting.flag.span, message).with_help("set the flag on a rule")
}
