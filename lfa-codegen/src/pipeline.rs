//! The passes, in order, each with what holds after it. The macro and the `lfa` command both run
//! them from here.
//!
//! A pass reports its errors to [`Diagnostics`], and the later ones still run if they can, so that
//! one build shows as many errors as possible.

use proc_macro2::TokenStream;

use crate::analyse::{self, Parser};
use crate::diagnostic::Diagnostics;
use crate::ir::Module;
use crate::lexer::{self, Lexer};
use crate::strategy::Strategy;
use crate::{attributes, emit, explain, lower, stubs, syntax};

/// Expands the body of one `grammar!` call.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    // After this, the grammar is a tree of items as they were written. Its Rust is parsed.
    let grammar = syntax::parse(input.clone(), &mut diagnostics);
    let module = compile(&input, &grammar, &mut diagnostics);

    let mut messages = diagnostics.to_items().into_iter();
    let mut items = match module {
        Some(module) => module,
        // The module's public items with no bodies, so that the rest of the crate still builds.
        None => stubs::emit(&grammar, messages.next().expect("a pass that fails says why")),
    };
    for message in messages {
        items.extend(message);
    }
    items
}

/// The generated module, unless some pass finds an error. `grammar` is the syntax of `input`.
pub fn compile(
    input: &TokenStream,
    grammar: &syntax::Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let Checked { module, lexer } = check(grammar, diagnostics)?;
    let call = explain::Call { input, module: &module, lexer: lexer.as_ref() };
    let mut parser = choose_engine(call, diagnostics)?;
    let lexer = lexer?;
    if diagnostics.has_errors() {
        return None;
    }
    // After this, it is settled which functions and stacks the parser has, how it reads its input,
    // and when attributes are evaluated. Neither this pass nor the last can fail.
    let strategy = Strategy::new(&mut parser, &lexer);
    Some(emit::module::emit(&strategy))
}

/// A grammar after the passes that don't depend on its engine.
pub struct Checked {
    pub module: Module,
    /// `None` if the patterns have errors.
    pub lexer: Option<Lexer>,
}

/// Runs the passes that don't depend on the engine. It gives `None` if the syntax or a name is wrong.
pub fn check(grammar: &syntax::Grammar, diagnostics: &mut Diagnostics) -> Option<Checked> {
    // After this, each name is an identifier, and each production is a plain sequence of symbols:
    // `item*` has become the helpers `L → ε | P` and `P → item | P item`. Each rule is reachable,
    // and derives a sentence.
    let module = lower::lower(grammar, diagnostics)?;

    // After this, each mode has its automaton, and each text has one winner among the tokens that
    // compete for it.
    let lexer = lexer::analyse(&module, diagnostics);

    // After this, each attribute has one equation, and no sentence's tree has a cycle.
    attributes::analyse(&module, diagnostics);

    Some(Checked { module, lexer })
}

/// Runs the passes that depend on the engine. It gives `None` if the engine refuses the grammar.
pub fn choose_engine(call: explain::Call, diagnostics: &mut Diagnostics) -> Option<Parser> {
    // After this, there is an engine, an LR table in which each conflict is settled or allowed, and
    // for an LL engine a plan. Helpers that caused conflicts are unfolded: `a? b` is `b | a b`.
    let parser = match analyse::choose(call.module) {
        Ok(parser) => parser,
        Err(refusal) => {
            explain::report(call, &refusal, diagnostics);
            return None;
        }
    };
    explain::warn_of_idle_precedence(&parser, diagnostics);
    Some(parser)
}
