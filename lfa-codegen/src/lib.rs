//! The compiler behind LFA's `grammar!` macro: grammar tokens in, Rust tokens or errors out.

extern crate proc_macro;

mod analyse;
mod attributes;
mod diagnostic;
mod emit;
mod explain;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod inspect;
mod ir;
mod lexer;
mod lower;
mod stubs;
mod suggest;
mod syntax;
mod tokens;
mod unfed;
mod visit;

use lfa_analysis::codes;
use proc_macro2::TokenStream;

use crate::analyse::Parser;
use crate::diagnostic::Diagnostics;
use crate::lexer::Lexer;

/// Expands the body of one `grammar!` call.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let grammar = syntax::parse(input.clone(), &mut diagnostics);
    let analysed = analyse_all(&input, &grammar, &mut diagnostics);
    let mut messages = diagnostics.to_items().into_iter();
    let mut items = match analysed {
        Some((parser, lexer)) => emit::module::emit(&parser, &lexer),
        None => stubs::emit(&grammar, messages.next().expect("a pass that fails says why")),
    };
    items.extend(messages);
    items
}

/// Runs every pass that can find an error, each as far as the ones before it allow.
fn analyse_all(
    input: &TokenStream,
    grammar: &syntax::Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<(Parser, Lexer)> {
    let module = lower::lower(grammar, diagnostics)?;
    let lexer = lexer::analyse(&module, diagnostics);
    attributes::analyse(&module, diagnostics);
    let call = explain::Call { input, module: &module, lexer: lexer.as_ref() };
    let parser = analyse::choose(&module)
        .map_err(|refusal| explain::report(call, &refusal, diagnostics))
        .inspect(|parser| explain::warn_of_idle_precedence(parser, diagnostics));
    parser.ok().zip(lexer).filter(|_| !diagnostics.has_errors())
}
