mod advice;
mod lookahead;
mod misleading;
mod random;
mod typical;
mod user;

use proc_macro2::TokenStream;

use super::{Call, Explanation};
use crate::analyse::{self, Analysis};
use crate::diagnostic::Diagnostics;
use crate::ir::Module;
use crate::{lexer, lower, syntax};

/// What the macro makes of a grammar that has no mistakes but conflicts.
struct Report {
    /// With no helper unfolded.
    module: Module,
    analysis: Analysis,
    explanations: Vec<Explanation>,
}

impl Report {
    /// Explains the first `most` conflicts in full.
    fn new(source: &str, most: usize) -> Self {
        let (input, mut diagnostics) =
            (source.parse::<TokenStream>().unwrap(), Diagnostics::default());
        let module =
            lower::lower(&syntax::parse(input.clone(), &mut diagnostics), &mut diagnostics);
        let module =
            module.unwrap_or_else(|| panic!("{source}\n{}", diagnostics.sorted()[0].message));
        let lexer = (most > 0).then(|| lexer::analyse(&module, &mut diagnostics).unwrap());
        let analysis = analyse::choose(&module);
        let call = Call { input: &input, module: &module, lexer: lexer.as_ref() };
        Self { explanations: call.describe(&analysis, most), module, analysis }
    }
}

fn in_full(explanation: &Explanation) -> String {
    let helps: String = explanation.helps.iter().map(|help| format!("\nhelp: {help}")).collect();
    format!("[{}] {}{helps}", explanation.code, explanation.message)
}
