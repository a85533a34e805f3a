//! A function for each guard, and one that asks a guard when all that is known is the text.
//!
//! A guard is the guard of a real `match`, so that rustc lets it read its labels and move none. It
//! gets their values and gives them back. For `name:NAME if scope.is_type(name)`:
//!
//! ```text
//! fn __action3(labels: (&str,), scope: &mut Scope) -> (bool, (&str,)) {
//!     let mut holds = false;
//!     match labels { (name,) if { holds = scope.is_type(name); false } => unreachable!(), labels => (holds, labels) }
//! }
//!
//! fn __ask(production, known, spans, input, scope) -> Option<bool> {
//!     match production { 7 => Some(__action3((&input[spans(0..1)],), scope).0), _ => None }
//! }
//! ```

use std::borrow::Cow;
use std::ops::Range;

use lfa_theory::grammar::{Symbol, TerminalId};
use lfa_theory::{Id, IdSet};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};
use syn::GenericParam;

use crate::emit::actions::{self, Site, assemble, token_function, token_value};
use crate::emit::computed;
use crate::emit::hygiene::{may_diverge, read_only};
use crate::emit::names::{mentions, number};
use crate::ir::{Body, Guard, Lexicon, Module, Production, RuleKind, Value};
use crate::quote;

pub struct Asking<'a> {
    /// The module as the guards see it. If none needs the context, it has none.
    module: Cow<'a, Module>,
}

impl<'a> Asking<'a> {
    pub fn new(module: &'a Module) -> Self {
        let mut module = Cow::Borrowed(module);
        if is_bare(&module) {
            let header = &mut module.to_mut().header;
            header.context.clear();
            if matches!(module.lexicon, Lexicon::Patterns(_))
                && module.header.error_generics().is_empty()
            {
                let header = &mut module.to_mut().header;
                let lifetime = &header.input_lifetime;
                header.generics = syn::parse_quote!(<#lifetime>);
            }
        }
        Self { module }
    }

    /// Whether some guard reads the context or a value that actions make. Then `tree` takes the
    /// context too, and runs the actions.
    pub fn needs_context(module: &Module) -> bool {
        let mut guards = module.productions.iter().filter_map(|it| it.guard.as_ref());
        guards.any(|guard| {
            guard.reads_values
                || module.header.context.iter().any(|it| guard.reads(&it.name))
                || names_a_generic(module, guard)
        })
    }

    /// The call of `__ask`. It reads `__production`, `__known`, `__spans`, `__input` and the context.
    pub fn call(module: &Module) -> TokenStream {
        let input = matches!(module.lexicon, Lexicon::Patterns(_)).then(|| quote!(__input,));
        let arguments = quote!(__production, __known, __spans, #input);
        Asking::new(module).module.header.call(&name(), arguments)
    }

    pub fn items(&self) -> TokenStream {
        let module = &*self.module;
        let mut items = TokenStream::new();
        let mut arms = TokenStream::new();
        let mut emitted = IdSet::new();
        let mut tokens = IdSet::new();
        for (id, production) in module.productions.entries() {
            let Some(guard) = &production.guard else { continue };
            if emitted.insert(guard.action) {
                items.extend(self.function(guard));
            }
            if !guard.reads_values {
                let (id, answer) =
                    (number(id.index()), self.answer_from_text(production, guard, &mut tokens));
                let needs = match needs_only_tokens(module, production, guard) {
                    true => None,
                    false => Some(quote!(if __known >= __rt::Knowledge::Spans)),
                };
                arms.extend(quote!(#id #needs => { #answer }));
            }
        }
        // The actions of the tokens take the context, unless these copies hide them.
        let mut conversions = TokenStream::new();
        for terminal in tokens.iter().filter(|_| matches!(self.module, Cow::Owned(_))) {
            if let Some(action) = module.tokens[terminal].action {
                conversions.extend(token_function(module, terminal, action));
            }
        }
        let text = module.header.text_type();
        let input = matches!(module.lexicon, Lexicon::Patterns(_)).then(|| quote!(__input: #text,));
        let parameters = quote! {
            __production: ::core::primitive::u32, __known: __rt::Knowledge, __spans: __rt::Spans<'_>, #input
        };
        let result = quote!(::core::option::Option<::core::primitive::bool>);
        let signature = module.header.signature(&name(), parameters, result);
        let error = module.header.action_error_type();
        quote! {
            #items
            #signature {
                #conversions
                // A token whose action fails leaves the guard unanswered. The parse itself reports it.
                let __failure = &mut __rt::Failure::<#error>::new();
                match __production { #arms _ => ::core::option::Option::None }
            }
        }
    }

    /// The statements that ask `guard`, and leave `__holds` and the values of its `__labels`.
    /// `element` gives the value at a position.
    pub fn ask(
        &self,
        production: &Production,
        guard: &Guard,
        element: &dyn Fn(usize) -> TokenStream,
    ) -> TokenStream {
        let mut code = TokenStream::new();
        let mut labels = TokenStream::new();
        for binding in &guard.bindings {
            if let Value::Computed(index) = binding.value {
                let (local, computed) = (computed::local(index), &production.computed[index]);
                let value =
                    computed::value(&self.module, computed, &span, &quote!(__input), &|_| quote!());
                code.extend(quote!(let #local = #value;));
            }
            let value = assemble(&binding.value, element);
            labels.extend(quote!(#value,));
        }
        let site = Site { span: span(0..production.elements.len()), source: quote!(__input) };
        let call = actions::call(&self.module, guard.action, quote!((#labels),), &site);
        quote!(#code let (__holds, __labels) = #call;)
    }

    /// Adds the tokens that it converts to `tokens`.
    fn answer_from_text(
        &self,
        production: &Production,
        guard: &Guard,
        tokens: &mut IdSet<TerminalId>,
    ) -> TokenStream {
        let module = &*self.module;
        let mut code = TokenStream::new();
        for position in positions(guard) {
            let Some(terminal) = token_at(module, production, position) else { continue };
            tokens.insert(terminal);
            let site = Site { span: span(position..position + 1), source: quote!(__input) };
            let value = token_value(module, terminal, &site, &TokenStream::new());
            let (name, value) = (token_name(position), value.unwrap_or(quote!(())));
            code.extend(quote!(let #name = #value;));
        }
        let ask = self.ask(production, guard, &|position| token_name(position).into_token_stream());
        quote!(#code #ask ::core::option::Option::Some(__holds))
    }

    fn function(&self, guard: &Guard) -> TokenStream {
        let Body::Expression(condition) = &self.module.actions[guard.action].body else {
            unreachable!("a guard is an expression")
        };
        let mut types = TokenStream::new();
        let mut patterns = TokenStream::new();
        let mut uses = TokenStream::new();
        for binding in &guard.bindings {
            let ((pattern, used), ty) = (read_only(&binding.pattern), &binding.ty);
            types.extend(quote!(#ty,));
            patterns.extend(quote!(#pattern,));
            uses.extend(used);
        }
        let condition = may_diverge(condition);
        let value = quote!({
            let mut __holds = false;
            match __labels {
                (#patterns) if { #uses __holds = #condition; false } => __rt::unreached(),
                __labels => (__holds, __labels),
            }
        });
        let result = quote!((::core::primitive::bool, (#types)));
        let parameters = quote!(__labels: (#types),);
        actions::function(&self.module, guard.action, parameters, TokenStream::new(), value, result)
    }
}

/// Whether `tree` has to ask the guards with no context at hand.
fn is_bare(module: &Module) -> bool {
    let header = &module.header;
    header.tree
        && (!header.context.is_empty() || header.generics.params.len() > 1)
        && !Asking::needs_context(module)
}

fn names_a_generic(module: &Module, guard: &Guard) -> bool {
    let mut tokens = TokenStream::new();
    if let Body::Expression(condition) = &module.actions[guard.action].body {
        condition.to_tokens(&mut tokens);
    }
    for binding in &guard.bindings {
        binding.ty.to_tokens(&mut tokens);
    }
    module.header.generics.params.iter().any(|parameter| match parameter {
        GenericParam::Type(it) => mentions(tokens.clone(), &it.ident.to_string()),
        GenericParam::Const(it) => mentions(tokens.clone(), &it.ident.to_string()),
        GenericParam::Lifetime(_) => false,
    })
}

/// The positions of the elements whose values `guard` reads, in order.
pub fn positions(guard: &Guard) -> Vec<usize> {
    let mut positions = Vec::new();
    for binding in &guard.bindings {
        positions.extend(binding.value.positions());
    }
    positions
}

/// The token at `position`, which may have soft keywords.
pub fn token_at(module: &Module, production: &Production, position: usize) -> Option<TerminalId> {
    match production.elements.get(position)?.symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Rule(rule) => match module.rules[rule].kind {
            RuleKind::Soft(name) => Some(name),
            _ => None,
        },
    }
}

/// Whether each span that `guard` reads starts with a token. Look-ahead knows no other start.
fn needs_only_tokens(module: &Module, production: &Production, guard: &Guard) -> bool {
    let is_known = |elements: &Range<usize>| {
        elements.is_empty() || token_at(module, production, elements.start).is_some()
    };
    let whole = 0..production.elements.len();
    (!module.actions[guard.action].needs_span() || is_known(&whole))
        && guard.bindings.iter().all(|binding| match binding.value {
            Value::Computed(index) => is_known(&production.computed[index].elements),
            _ => true,
        })
}

/// The span of some elements, from `__spans`.
pub fn span(elements: Range<usize>) -> TokenStream {
    let [first, end] = [elements.start, elements.end].map(number);
    quote!(__spans(#first..#end))
}

fn name() -> Ident {
    format_ident!("__ask")
}

fn token_name(position: usize) -> Ident {
    format_ident!("__token{position}")
}
