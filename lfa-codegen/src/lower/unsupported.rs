//! Refuses what the front end reads and no engine runs yet.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::ir::{Lexicon, Module, Patterns};

pub fn refuse(module: &Module, diagnostics: &mut Diagnostics) {
    let header = &module.header;
    let none = Patterns::default();
    #[allow(unused_variables)]
    let lexicon = if let Lexicon::Patterns(patterns) = &module.lexicon { patterns } else { &none };
    let mut refuse = |is_used: bool, feature: &str| {
        if is_used {
            let message = format!("{feature} is not supported yet");
            diagnostics.push(Diagnostic::error(Code(1), header.name.span(), message));
        }
    };

    refuse(header.prefix, "`#[prefix]`");
}
