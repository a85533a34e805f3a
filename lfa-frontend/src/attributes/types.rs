//! What a parameter's type, as written, says about where its value can be kept.

use crate::visit::{self, VisitMut};
use syn::Type;

#[derive(Clone, Copy, Default)]
pub struct Borrowing {
    /// It has an elided lifetime, so it may refer to a local of the rule that passes it.
    pub is_local: bool,
    /// It has a `&mut`.
    pub is_exclusive: bool,
    /// It has an `impl Trait`, so only a function's parameter can be declared with it.
    pub is_opaque: bool,
}

impl Borrowing {
    pub fn of(ty: &Type) -> Self {
        let mut found = Self::default();
        found.visit_type_mut(&mut ty.clone());
        found
    }

    /// Whether the value is best passed by a call, whose caller's frame outlives it.
    pub fn nests(self) -> bool {
        self.is_local || self.is_exclusive || self.is_opaque
    }
}

impl VisitMut for Borrowing {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Reference(reference) => {
                self.is_local |= reference.lifetime.is_none();
                self.is_exclusive |= reference.mutability.is_some();
            }
            Type::ImplTrait(_) => self.is_opaque = true,
            _ => {}
        }
        visit::visit_type_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        self.is_local |= lifetime.ident == "_";
    }

    // The references in `fn(&T)` and `Fn(&T)` aren't held.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }
}
