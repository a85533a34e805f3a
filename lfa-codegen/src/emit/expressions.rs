//! One argument, equation or action of the user's, made fit to stand among generated code.
//!
//! In `f(name.clone(), self.width, name)`, with `name` read again later, the result is:
//!
//! ```text
//! f(name.clone(), __width_3, __rt::copy(&name))
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::{Expr, Member};

use lfa_theory::Id;

use super::actions::{Site, or_fail, with_context};
use super::hygiene::{mark_used, may_diverge};
use super::steps::{Later, Writer};
use crate::attributes::uses::{self, Mode, Setting, Use};
use crate::attributes::{Evaluation, Read, VariableId};
use crate::ir::{Parameter, span_variable, text_variable};
use crate::lower::can_fail;
use crate::{quote, quote_spanned};

/// An expression with its attributes replaced.
pub struct Rewritten {
    expression: Expr,
    /// `let name = &variable;` for each name that a format string has and no variable does.
    aliases: TokenStream,
    /// `let name = …;` for each name that must stay, but needs a value of its own.
    copies: TokenStream,
    /// The names in `aliases` and `copies`.
    rebound: Vec<Ident>,
    /// The names that are no attributes.
    free: Vec<Ident>,
}

impl Writer<'_> {
    /// What keeps the values of `variable`, or the temporaries that they borrow.
    pub fn keeper(&self, variable: VariableId) -> Ident {
        format_ident!(
            "__kept{}_{}",
            self.plan.blocks[Evaluation::OWN].production.index(),
            variable.index()
        )
    }

    /// `is_lenient` lets a use that may or may not move have a clone, where there can be one.
    pub fn rewrite(
        &self,
        expression: &Expr,
        position: usize,
        later: &Later,
        is_lenient: bool,
    ) -> Rewritten {
        let (aliases, copies) = Default::default();
        let mut done = Rewritten {
            expression: Expr::PLACEHOLDER,
            aliases,
            copies,
            rebound: Vec::new(),
            free: Vec::new(),
        };
        let mut expression = expression.clone();
        uses::replace(&mut expression, &mut |found| {
            let Ok(Some(mention)) = self.plan.names.resolve(found, position) else {
                done.free.push(found.name.unraw());
                return None;
            };
            self.replacement(found, &self.plan.read(&mention), later, is_lenient, &mut done)
        });
        Rewritten { expression, ..done }
    }

    fn replacement(
        &self,
        found: &Use,
        read: &Read,
        later: &Later,
        is_lenient: bool,
        done: &mut Rewritten,
    ) -> Option<TokenStream> {
        let (consumed, members) = found.members.split_at(found.members.len() - read.members.len());
        let span = consumed.last().map_or(found.name.span(), syn::spanned::Spanned::span);
        let name = self.name_at(read.variable, span);
        if found.setting == Setting::Open {
            let value = self.value_of(read, members, later, is_lenient, span);
            let is_as_written =
                consumed.is_empty() && value.to_string() == quote!(#name #(.#members)*).to_string();
            return (!is_as_written || name != found.name).then_some(value);
        }
        // Only a name will do here, so anything else is bound to one beforehand.
        let value = self.value_of(
            &Read { members: Vec::new(), ..read.clone() },
            &[],
            later,
            is_lenient,
            span,
        );
        let is_copy = name != value.to_string();
        if !is_copy && (found.setting == Setting::Macro || !consumed.is_empty()) {
            return (name != found.name).then(|| quote!(#name #(.#members)*));
        }
        let local = if consumed.is_empty() { &found.name } else { &name };
        if (is_copy || name != found.name) && !done.rebound.contains(local) {
            done.rebound.push(local.clone());
            let mutability = self.plan.variables[read.variable].is_mutable.then(|| quote!(mut));
            match found.mode {
                Mode::Borrow => done.aliases.extend(quote!(let #local = &#value;)),
                Mode::Unsure if self.plan.variables[read.variable].is_kept => {
                    done.copies.extend(quote!(let #local = __rt::Shared(&#value).__lfa_get();));
                }
                _ => {
                    let used = mark_used(local, mutability.is_some());
                    done.copies.extend(quote!(let #mutability #local = #value; #used));
                }
            }
        }
        (!consumed.is_empty()).then(|| quote!(#local #(.#members)*))
    }

    /// The variable's name, placed so that rustc's errors about it point at `span`.
    fn name_at(&self, variable: VariableId, span: Span) -> Ident {
        let mut name = self.names[variable].clone();
        name.set_span(name.span().located_at(span));
        name
    }

    /// What stands for `read`: the place itself, or a clone of it.
    pub fn value_of(
        &self,
        read: &Read,
        members: &[Member],
        later: &Later,
        is_lenient: bool,
        span: Span,
    ) -> TokenStream {
        let (variable, name) =
            (&self.plan.variables[read.variable], self.name_at(read.variable, span));
        // rustc can point at an expression only if both its ends are of one expansion.
        let span = name.span();
        let members = members.iter().cloned().map(|mut member| {
            match &mut member {
                Member::Named(field) => field.set_span(span.located_at(field.span())),
                Member::Unnamed(field) => field.span = span.located_at(field.span),
            }
            member
        });
        let place = match variable.is_kept {
            true => {
                // Parentheses that count as the macro's own aren't reported as needless.
                let whole = quote_spanned!(span.resolved_at(Span::call_site())=> (*#name));
                quote_spanned!(span=> #whole #(.#members)*)
            }
            false => quote_spanned!(span=> #name #(.#members)*),
        };
        let is_needed = !variable.is_reference && later.overlaps(&name, &read.members);
        match read.mode {
            Mode::Move if is_needed || variable.is_kept => {
                quote_spanned!(span=> __rt::copy(&#place))
            }
            Mode::Unsure
                if is_needed && is_lenient && !variable.is_mutable && !variable.is_kept =>
            {
                quote_spanned!(span=> __rt::Shared(&#place).__lfa_get())
            }
            _ => place,
        }
    }

    /// An argument. It is `stored` in that variable unless it goes straight into a call.
    pub fn argument(
        &self,
        argument: &Expr,
        position: usize,
        later: &Later,
        stored: Option<VariableId>,
        aliases: &mut TokenStream,
    ) -> TokenStream {
        let mut code = self.rewrite(argument, position, later, !self.plan.looks_left);
        aliases.extend(std::mem::take(&mut code.aliases));
        let can_fail = can_fail(argument);
        let enclosed = |code: Rewritten| {
            let context = self.context_for(&code);
            let Rewritten { expression, copies, .. } = &code;
            if can_fail || context.iter().any(|it| code.free.contains(&it.name.unraw())) {
                let expression = may_diverge(expression);
                self.enclose(
                    quote!(#copies let __value = #expression;),
                    &quote!(_),
                    &context,
                    can_fail,
                )
            } else if copies.is_empty() {
                expression.to_token_stream()
            } else {
                quote!({ #copies #expression })
            }
        };
        // A borrowed temporary must be made outside any block, to live as long as the call.
        let (Some(written), Expr::Reference(reference)) =
            (uses::borrowed_temporary(argument), &mut code.expression)
        else {
            return enclosed(code);
        };
        code.expression = std::mem::replace(&mut *reference.expr, Expr::PLACEHOLDER);
        let (value, syn::ExprReference { and_token, mutability, .. }) = (enclosed(code), written);
        match stored.filter(|&variable| self.plan.variables[variable].keeps_temporary) {
            Some(variable) => {
                let keeper = self.keeper(variable);
                quote!(__rt::Keeper::keep(&#keeper, #value))
            }
            None => quote!(#and_token #mutability #value),
        }
    }

    /// An action or an equation, whose value is `result`'s.
    pub fn enclose_action(&self, code: Rewritten, result: VariableId) -> TokenStream {
        let (Rewritten { expression, aliases, copies, .. }, ty) =
            (&code, &self.plan.variables[result].ty);
        let action =
            self.module.action_of(self.plan.names.production).expect("only an action has code");
        let expression = may_diverge(expression);
        let Some(Site { span, source }) = &self.site else {
            let is_bare = aliases.is_empty() && copies.is_empty();
            return if is_bare { expression } else { quote!({ #aliases #copies #expression }) };
        };
        let (span_name, text_name) = (span_variable(), text_variable());
        let mut input = TokenStream::new();
        if action.uses_span || action.uses_text {
            input.extend(quote!(let #span_name = #span;));
        }
        if action.uses_text {
            input.extend(
                quote!(let #text_name = __rt::Text::slice(#source, #span_name.0, #span_name.1);),
            );
        }
        let lint_levels = &action.lint_levels;
        let body = quote!(#aliases #copies #(#lint_levels)* let __value: #ty = #expression;);
        let value = self.enclose(body, &quote!(#ty), &self.context_for(&code), action.fallible);
        quote!({ #input #value })
    }

    /// Runs `body`, which binds `__value`, in a scope that `return` and `?` can leave.
    fn enclose(
        &self,
        body: TokenStream,
        ty: &TokenStream,
        context: &[Parameter],
        can_fail: bool,
    ) -> TokenStream {
        let error = self.module.header.action_error_type();
        let (returned, result) = match can_fail {
            true => (
                quote!(::core::result::Result::Ok(__value)),
                quote!(::core::result::Result<#ty, #error>),
            ),
            false => (quote!(__value), ty.clone()),
        };
        let body = with_context(context, quote!(#body #returned), &result);
        let call = quote!(__rt::run(|| -> #result { #body }));
        match &self.site {
            Some(Site { span, .. }) if can_fail => or_fail(&call, span),
            _ => call,
        }
    }

    /// The context parameters, with those that `code` doesn't name out of its sight.
    fn context_for(&self, code: &Rewritten) -> Vec<Parameter> {
        let mut context = self.module.header.context.clone();
        for parameter in context.iter_mut().filter(|it| !code.free.contains(&it.name.unraw())) {
            parameter.name = format_ident!("__unused");
        }
        context
    }
}
