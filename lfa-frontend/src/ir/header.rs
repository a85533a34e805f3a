//! The header of a grammar: its module and the attributes on it.

use crate::diagnostic::Place;

#[derive(Clone)]
pub struct Header {
    /// Doc comments, lint levels and `cfg`s, to be put on the module.
    pub passed_attributes: Vec<syn::Attribute>,
    pub visibility: syn::Visibility,
    pub name: syn::Ident,
    /// As written, with [`Header::input_lifetime`] put first if there was no lifetime.
    pub generics: syn::Generics,
    pub input_lifetime: syn::Lifetime,
    pub context: Vec<Parameter>,
    pub uses: Vec<syn::ItemUse>,
    pub engine: Option<Engine>,
    pub strict: bool,
    /// The `engine` attribute, or else the module's name.
    pub engine_place: Place,
    pub error_type: Option<syn::Type>,
    pub max_depth: Option<usize>,
    pub bytes: bool,
    pub recover: bool,
    /// Whether `#[recover(pure)]` lets the actions run again after a repair.
    pub pure: bool,
    pub tree: bool,
    /// Whether each entry also exists as one that reads a prefix of its input.
    pub prefix: bool,
    /// Whether the header has `#[contextual]`. [`Lexeme::contextual`](super::Lexeme::contextual)
    /// says what follows for each token.
    pub contextual: bool,
    /// The `T` of `#[lexer_state(T)]`. Every hook then takes a `&mut T` too.
    pub lexer_state: Option<syn::Type>,
    pub expected_conflicts: Option<ExpectedConflicts>,
    /// `::lfa_runtime` unless the user said otherwise.
    pub runtime: syn::Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Ll1,
    Ll1Table,
    Slr,
    Lalr,
    Lr1,
}

impl Engine {
    pub const ALL: [Self; 5] = [Self::Ll1, Self::Ll1Table, Self::Slr, Self::Lalr, Self::Lr1];

    /// The spelling in `#[engine(…)]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Ll1Table => "ll1_table",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Lr1 => "lr1",
        }
    }

    pub fn is_top_down(self) -> bool {
        matches!(self, Self::Ll1 | Self::Ll1Table)
    }
}

#[derive(Clone, Copy)]
pub struct ExpectedConflicts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    pub place: Place,
}

/// A context parameter or a rule's parameter: `[mut] name: ty`.
#[derive(Clone)]
pub struct Parameter {
    pub mutability: Option<syn::Token![mut]>,
    pub name: syn::Ident,
    pub ty: syn::Type,
}

impl Parameter {
    pub fn is_reference(&self) -> bool {
        is_reference(&self.ty)
    }
}

/// Whether `ty` is written as `&T` or `&mut T`.
pub fn is_reference(mut ty: &syn::Type) -> bool {
    while let syn::Type::Group(syn::TypeGroup { elem, .. })
    | syn::Type::Paren(syn::TypeParen { elem, .. }) = ty
    {
        ty = elem;
    }
    matches!(ty, syn::Type::Reference(_))
}
