//! A guard that is asked while parsing: `name:NAME if scope.is_type(name)`.

use lfa_theory::grammar::ProductionId;
use lfa_theory::light::Order;

use super::{ActionId, Binding, Flags, Module};

#[derive(Clone)]
pub struct Guard {
    /// The condition. It can't fail.
    pub action: ActionId,
    /// The labels that it reads. The alternative's action has a list of its own.
    pub bindings: Vec<Binding>,
    /// The other variables that it reads: the context's, a rule's parameters, or the user's own.
    pub variables: Vec<syn::Ident>,
    /// The flags that it reads, until lowering has made constants of them.
    pub flags: Vec<(syn::Ident, Flags)>,
    /// Whether some label has a value that only the parse's own actions can make. If not, the text
    /// of the tokens is enough to ask it.
    pub reads_values: bool,
    /// Of two guards that hold, the one with the lower rank wins. It is their order in the source.
    pub rank: usize,
}

impl Module {
    pub fn has_guards(&self) -> bool {
        self.productions.iter().any(|production| production.guard.is_some())
    }

    /// The productions that have a guard, by its rank, each with that.
    pub fn guarded(&self) -> Vec<(ProductionId, usize)> {
        let mut guarded = Vec::new();
        for (id, production) in self.productions.entries() {
            if let Some(guard) = &production.guard {
                guarded.push((id, guard.rank));
            }
        }
        guarded.order_by_key(|&(_, rank)| rank);
        guarded
    }
}

impl Guard {
    pub fn reads(&self, variable: &syn::Ident) -> bool {
        use syn::ext::IdentExt;
        self.variables.iter().any(|own| own.unraw() == variable.unraw())
    }
}
