//! What one engine makes of a `grammar!`.

use lfa_theory::ll;
use lfa_theory::lr::Table;

use super::Written;
use crate::analyse::{Analysis, Cause};

/// A grammar after the macro has tried an engine on it.
pub struct Attempt(pub(super) Analysis);

impl Attempt {
    pub(super) fn module(&self) -> &crate::ir::Module {
        self.0.as_ref().map_or_else(|refusal| &refusal.module, |parser| &parser.module)
    }

    /// Whether the engine takes the grammar.
    pub fn is_accepted(&self) -> bool {
        self.0.is_ok()
    }

    /// The grammar, with the helpers that caused conflicts unfolded.
    pub fn written(&self) -> Written {
        self.module().into()
    }

    /// What each attribute of [`Self::written`] depends on.
    pub fn attributes(&self) -> lfa_theory::attributes::AttributeGrammar {
        crate::attributes::model(self.module())
    }

    /// Why a top-down engine refuses the grammar, rewritten as far as it can be.
    pub fn ll_conflicts(&self) -> Vec<ll::Conflict> {
        let Err(Cause::Ll(conflicts, _)) = self.0.as_ref().map_err(|refusal| &refusal.cause) else {
            return Vec::new();
        };
        let plain = |conflict: &lfa_analysis::ll::Conflict| {
            let (terminals, productions) =
                (conflict.terminals.clone(), conflict.productions.clone());
            ll::Conflict::new(conflict.kind, conflict.rule, terminals, productions)
        };
        conflicts.iter().map(plain).collect()
    }

    /// The LR table of [`Self::written`], which every engine has, if the macro has kept it.
    pub fn table(&self) -> Option<&Table> {
        match self.0.as_ref().map(|parser| &parser.table).map_err(|refusal| &refusal.cause) {
            Ok(table) | Err(Cause::Lr(table) | Cause::Ll(_, table) | Cause::Unexpected(table)) => {
                Some(table)
            }
            Err(_) => None,
        }
    }
}
