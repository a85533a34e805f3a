//! `syn::visit_mut`, compiled once.
//!
//! Each type that implements syn's `VisitMut` gets its own copy of some 370 functions, which every
//! user of the macro would compile. This module has the same names, for the nodes that LFA looks at.
//! Its functions take a `dyn` visitor, and only [`Adapter`] implements syn's trait.

/// Lets the default methods of [`VisitMut`] pass `self` on.
pub trait AsVisitor {
    fn as_visitor(&mut self) -> &mut dyn VisitMut;
}

impl<V: VisitMut> AsVisitor for V {
    fn as_visitor(&mut self) -> &mut dyn VisitMut {
        self
    }
}

struct Adapter<'a>(&'a mut dyn VisitMut);

macro_rules! visits {
    ($($visit:ident($node:ident),)*) => {
        /// By default, each method visits the children of its node.
        pub trait VisitMut: AsVisitor {
            $(fn $visit(&mut self, node: &mut syn::$node) {
                $visit(self.as_visitor(), node);
            })*
        }

        $(/// Visits the children of `node`.
        pub fn $visit(visitor: &mut dyn VisitMut, node: &mut syn::$node) {
            syn::visit_mut::$visit(&mut Adapter(visitor), node);
        })*

        impl syn::visit_mut::VisitMut for Adapter<'_> {
            $(fn $visit(&mut self, node: &mut syn::$node) {
                self.0.$visit(node);
            })*
        }
    };
}

visits! {
    visit_attribute_mut(Attribute),
    visit_block_mut(Block),
    visit_expr_async_mut(ExprAsync),
    visit_expr_closure_mut(ExprClosure),
    visit_expr_for_loop_mut(ExprForLoop),
    visit_expr_if_mut(ExprIf),
    visit_expr_let_mut(ExprLet),
    visit_expr_match_mut(ExprMatch),
    visit_expr_mut(Expr),
    visit_expr_path_mut(ExprPath),
    visit_expr_while_mut(ExprWhile),
    visit_field_value_mut(FieldValue),
    visit_item_mut(Item),
    visit_lifetime_mut(Lifetime),
    visit_local_mut(Local),
    visit_macro_mut(Macro),
    visit_parenthesized_generic_arguments_mut(ParenthesizedGenericArguments),
    visit_pat_ident_mut(PatIdent),
    visit_pat_mut(Pat),
    visit_type_fn_ptr_mut(TypeFnPtr),
    visit_type_mut(Type),
    visit_type_path_mut(TypePath),
}
