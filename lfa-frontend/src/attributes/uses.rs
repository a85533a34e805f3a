//! The variables that a Rust expression takes from around it, and what it does with each.
//!
//! Types aren't known here, so this goes by the syntax: `&x` borrows, `f(x)` moves, and `x.f()` may
//! do either. A name that the expression binds itself is not reported within that binding's scope.

use crate::visit::{self, VisitMut};
use lfa_theory::light::AddAll;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{BinOp, Expr, Ident, Member, Pat};

/// What a use does with its value, from the least demanding to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Borrow,
    /// It depends on types: the receiver of a method, or what a pattern is matched against.
    Unsure,
    Move,
}

/// One use of `name.members…`.
pub struct Use {
    pub name: Ident,
    pub members: Vec<Member>,
    pub mode: Mode,
    pub setting: Setting,
}

/// What the generator may replace a use by, as it replaces `x` by a clone of `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    /// Any expression.
    Open,
    /// Only a variable and its fields: it is in an unknown macro.
    Macro,
    /// Nothing: it is in a format string.
    Text,
    /// Nothing: a `move` closure takes the variable.
    Moved,
}

/// Calls `replace` for each use, in source order, and puts what it returns in that use's place.
pub fn replace(expression: &mut Expr, replace: &mut dyn FnMut(&Use) -> Option<TokenStream>) {
    let mut walker = Walker { replace, bound: Vec::new(), setting: Setting::Open, replacements: 0 };
    walker.expression(expression, Mode::Move);
}

/// Calls `visit` for each use, in source order.
pub fn each(expression: &Expr, visit: &mut dyn FnMut(&Use)) {
    replace(&mut expression.clone(), &mut |found| {
        visit(found);
        None
    });
}

/// The variable and the fields of `name.members…`, if that is all that `expression` is.
pub fn as_place(expression: &Expr) -> Option<(&Ident, Vec<Member>)> {
    match expression {
        Expr::Path(path) if path.qself.is_none() => Some((path.path.get_ident()?, Vec::new())),
        Expr::Field(field) => {
            let (name, mut members) = as_place(&field.base)?;
            members.push(field.member.clone());
            Some((name, members))
        }
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
            as_place(expr)
        }
        _ => None,
    }
}

/// `expression`, if it borrows a temporary: `&f(x)` does, and `&x.field` doesn't.
pub fn borrowed_temporary(expression: &Expr) -> Option<&syn::ExprReference> {
    let Expr::Reference(reference) = expression else { return None };
    let is_place = matches!(
        &*reference.expr,
        Expr::Index(_)
            | Expr::Field(_)
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), .. })
    );
    (!is_place && as_place(&reference.expr).is_none()).then_some(reference)
}

/// The variables that `pattern` binds.
pub fn bound_by(pattern: &Pat) -> Vec<syn::PatIdent> {
    struct Binders(Vec<syn::PatIdent>);
    impl VisitMut for Binders {
        fn visit_pat_ident_mut(&mut self, binder: &mut syn::PatIdent) {
            self.0.push(binder.clone());
            visit::visit_pat_ident_mut(self, binder);
        }

        // What a guard binds is not the pattern's.
        fn visit_expr_mut(&mut self, _: &mut Expr) {}
    }
    let mut binders = Binders(Vec::new());
    binders.visit_pat_mut(&mut pattern.clone());
    binders.0
}

pub(super) struct Walker<'a> {
    replace: &'a mut dyn FnMut(&Use) -> Option<TokenStream>,
    bound: Vec<Ident>,
    setting: Setting,
    pub replacements: usize,
}

impl Walker<'_> {
    pub fn report(&mut self, mut found: Use) -> Option<TokenStream> {
        if self.bound.contains(&found.name.unraw()) {
            return None;
        }
        found.setting = found.setting.max(self.setting);
        if found.setting == Setting::Moved {
            found.mode = Mode::Move;
        }
        let replacement = (self.replace)(&found);
        self.replacements += usize::from(replacement.is_some());
        replacement
    }

    /// Runs `walk`, and forgets the names that it binds.
    pub fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let (outer, setting) = (self.bound.len(), self.setting);
        walk(self);
        self.bound.truncate(outer);
        self.setting = setting;
    }

    /// Puts the rest of the scope in `setting`.
    pub fn enter(&mut self, setting: Setting) {
        self.setting = self.setting.max(setting);
    }

    pub fn bind(&mut self, pattern: &Pat) {
        self.bound.add_all(bound_by(pattern).iter().map(|binder| binder.ident.unraw()));
    }

    pub fn expression(&mut self, expression: &mut Expr, mode: Mode) {
        if let Some((name, members)) = as_place(expression) {
            let found = Use { name: name.clone(), members, mode, setting: Setting::Open };
            if let Some(tokens) = self.report(found) {
                *expression = Expr::Verbatim(tokens);
            }
            return;
        }
        match expression {
            Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::RawAddr(syn::ExprRawAddr { expr, .. })
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. }) => {
                self.expression(expr, Mode::Borrow);
            }
            Expr::Index(syn::ExprIndex { expr: place, index: value, .. })
            | Expr::Assign(syn::ExprAssign { left: place, right: value, .. }) => {
                self.expression(place, Mode::Borrow);
                self.expression(value, Mode::Move);
            }
            Expr::Binary(binary) => {
                let (left, right) = operand_modes(binary.op);
                self.expression(&mut binary.left, left);
                self.expression(&mut binary.right, right);
            }
            Expr::Call(call) => {
                self.expression(&mut call.func, Mode::Borrow);
                for argument in call.args.iter_mut() {
                    self.expression(argument, Mode::Move);
                }
            }
            Expr::MethodCall(call) => {
                self.expression(&mut call.receiver, receiver_mode(&call.method.to_string()));
                for argument in call.args.iter_mut() {
                    self.expression(argument, Mode::Move);
                }
            }
            _ => visit::visit_expr_mut(self, expression),
        }
    }
}

impl VisitMut for Walker<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        self.expression(expression, Mode::Move);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|walker| visit::visit_block_mut(walker, block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if let Some(init) = &mut local.init {
            let is_whole = matches!(local.pat, Pat::Ident(_) | Pat::Type(_));
            let mode = match scrutinee_mode(&local.pat) {
                Mode::Unsure if is_whole => Mode::Move,
                mode => mode,
            };
            self.expression(&mut init.expr, mode);
            if let Some((_, otherwise)) = &mut init.diverge {
                self.visit_expr_mut(otherwise);
            }
        }
        self.bind(&local.pat);
    }

    /// What an `if let` or `while let` binds is in scope until that `if`, `while` or arm ends.
    fn visit_expr_let_mut(&mut self, test: &mut syn::ExprLet) {
        self.expression(&mut test.expr, scrutinee_mode(&test.pat));
        self.bind(&test.pat);
    }

    fn visit_expr_if_mut(&mut self, choice: &mut syn::ExprIf) {
        self.scoped(|walker| {
            walker.visit_expr_mut(&mut choice.cond);
            walker.visit_block_mut(&mut choice.then_branch);
        });
        if let Some((_, otherwise)) = &mut choice.else_branch {
            self.visit_expr_mut(otherwise);
        }
    }

    fn visit_expr_while_mut(&mut self, repetition: &mut syn::ExprWhile) {
        self.scoped(|walker| visit::visit_expr_while_mut(walker, repetition));
    }

    fn visit_expr_for_loop_mut(&mut self, repetition: &mut syn::ExprForLoop) {
        self.visit_expr_mut(&mut repetition.expr);
        self.scoped(|walker| {
            walker.bind(&repetition.pat);
            walker.visit_block_mut(&mut repetition.body);
        });
    }

    fn visit_expr_match_mut(&mut self, choice: &mut syn::ExprMatch) {
        let mode = choice.arms.iter().map(|arm| scrutinee_mode(&arm.pat)).max();
        self.expression(&mut choice.expr, mode.unwrap_or(Mode::Borrow));
        for arm in &mut choice.arms {
            self.scoped(|walker| {
                walker.bind(&arm.pat);
                if let Pat::Guard(guarded) = &mut arm.pat {
                    walker.visit_expr_mut(&mut guarded.guard);
                }
                walker.visit_expr_mut(&mut arm.body);
            });
        }
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        self.scoped(|walker| {
            for input in closure.inputs.iter() {
                walker.bind(input);
            }
            if closure.capture.is_some() {
                walker.enter(Setting::Moved);
            }
            walker.visit_expr_mut(&mut closure.body);
        });
    }

    fn visit_expr_async_mut(&mut self, future: &mut syn::ExprAsync) {
        self.scoped(|walker| {
            if future.capture.is_some() {
                walker.enter(Setting::Moved);
            }
            walker.visit_block_mut(&mut future.block);
        });
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit_expr_mut(&mut field.expr);
        if matches!(field.expr, Expr::Verbatim(_)) {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.macro_call(call);
    }

    // None of these can see a variable.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
    fn visit_pat_mut(&mut self, _: &mut Pat) {}
    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}

/// A pattern moves out of what it is matched against only if it binds by value. A capitalised name
/// is taken for a constant or a variant.
pub(super) fn scrutinee_mode(pattern: &Pat) -> Mode {
    let takes = |binder: &syn::PatIdent| {
        binder.by_ref.is_none() && !binder.ident.to_string().starts_with(char::is_uppercase)
    };
    if bound_by(pattern).iter().any(takes) { Mode::Unsure } else { Mode::Borrow }
}

fn operand_modes(operator: BinOp) -> (Mode, Mode) {
    use BinOp::*;
    match operator {
        Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => (Mode::Borrow, Mode::Borrow),
        AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_)
        | BitXorAssign(_) | BitAndAssign(_) | BitOrAssign(_) | ShlAssign(_) | ShrAssign(_) => {
            (Mode::Borrow, Mode::Move)
        }
        _ => (Mode::Move, Mode::Move),
    }
}

/// What Rust's naming conventions, and its standard library, say that a method does with `self`.
fn receiver_mode(method: &str) -> Mode {
    const CONSUMING: &[&str] = &["into", "try_into", "unwrap", "expect", "ok_or"];
    #[rustfmt::skip]
    const BORROWING: &[&str] = &[
        "as", "to", "is", "has", "get", "contains", "len", "iter", "keys", "values", "clone",
        "borrow", "first", "starts", "ends", "trim", "split", "chars", "bytes", "lines", "parse",
    ];
    let begins_with = |word: &&str| {
        method.strip_prefix(word).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    };
    if CONSUMING.iter().any(begins_with) {
        Mode::Move
    } else if BORROWING.iter().any(begins_with) {
        Mode::Borrow
    } else {
        Mode::Unsure
    }
}
