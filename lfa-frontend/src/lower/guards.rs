//! Resolves the flags in guards and in settings.

use syn::{BinOp, Expr, UnOp};

use super::scope::{Meaning, Scope, check_distinct, undefined};
use crate::codes::{BAD_GUARD, ENDLESS_EXPANSION, WRONG_KIND};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Condition, Flags, MAX_FLAGS, Settings};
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
fn bit(name: &Name, scope: &Scope) -> Option<Flags> {
    match scope.get(&name.text)? {
        Meaning::Flag(index) if index < MAX_FLAGS => Some(1 << index),
        Meaning::Flag(_) | Meaning::Broken => Some(0),
        _ => None,
    }
}

fn no_flag(name: &Name, scope: &Scope) -> Diagnostic {
    let near = scope.did_you_mean(&name.text, &[], |meaning| matches!(meaning, Meaning::Flag(_)));
    let help = near.unwrap_or_else(|| match scope.get(&name.text) {
        Some(_) => format!("`{}` is declared as something else", name.text),
        None => format!("declare it: `flag {} = true;`", name.text),
    });
    undefined("flag", name, help)
}

pub fn settings(written: &[Setting], scope: &Scope, diagnostics: &mut Diagnostics) -> Settings {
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

pub fn condition(guard: &Expr, scope: &Scope) -> Result<Condition, Diagnostic> {
    let boxed = |inner: &Expr| condition(inner, scope).map(Box::new);
    match guard {
        Expr::Paren(inner) => condition(&inner.expr, scope),
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => {
            Ok(Condition::Not(boxed(expr)?))
        }
        Expr::Binary(syn::ExprBinary { op: BinOp::And(_), left, right, .. }) => {
            Ok(Condition::And(boxed(left)?, boxed(right)?))
        }
        Expr::Binary(syn::ExprBinary { op: BinOp::Or(_), left, right, .. }) => {
            Ok(Condition::Or(boxed(left)?, boxed(right)?))
        }
        Expr::Path(path) => {
            let name = Name::new(path.path.get_ident().ok_or_else(|| not_of_flags(guard))?);
            bit(&name, scope).map(Condition::Flag).ok_or_else(|| no_flag(&name, scope))
        }
        _ => Err(not_of_flags(guard)),
    }
}

fn not_of_flags(part: &Expr) -> Diagnostic {
    Diagnostic::error(BAD_GUARD, Place::of(part), "a guard can only have flags, `!`, `&&` and `||`")
        .with_help("to refuse what a test of the input finds wrong, `return Err(…)` in the action")
}
