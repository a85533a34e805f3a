//! Rules, their productions, and how each production's value is made.

use std::ops::Range;

use lfa_theory::grammar::{Level, RuleId, Symbol, TerminalId};

use super::{Condition, Guard, Parameter, Settings};
use crate::diagnostic::Place;

lfa_theory::id_type! {
    /// The labels and Rust code of one sequence or token.
    pub ActionId
}

lfa_theory::id_type! {
    /// One sequence of an instance of a rule, or one helper. The productions that are made from it
    /// by copying and unfolding all share this, while their own numbers change.
    pub AlternativeId
}

#[derive(Clone)]
pub struct Rule {
    /// As the user spells a use of it: `expr`, `parens<expr>`, `item* % ","`.
    pub spelling: String,
    pub kind: RuleKind,
    /// For the helper of `x?`, `x*` or `x+`, which of them it is.
    pub repetition: Option<Repetition>,
    /// The name in the declaration, or a helper's first use.
    pub place: Place,
    pub parameters: Vec<Parameter>,
    /// The type of the result, `None` for `()`. For a record, its struct.
    pub ty: Option<syn::Type>,
    pub record: Option<Vec<Field>>,
    /// A greedy rule's helpers are its own, and are greedy too.
    pub greedy: Vec<(TerminalId, Place)>,
    /// Whether the parser may settle this rule's conflicts by reading on: `#[lookahead]` is on it or
    /// on the header. Such a rule shares helpers only with others like it, and they have it too.
    pub lookahead: bool,
    /// What a parse error calls it, from `#[name]`.
    pub shown: Option<String>,
    /// Whether it has `#[allow(unused)]`. A helper never has.
    pub allows_unused: bool,
    /// Whether it has `#[inline]`. After lowering, only an entry can, and no production uses it.
    pub inline: bool,
    /// For the helper of an exclusion, the sequences that may not come next. Each place in one has
    /// a token and its soft keywords. Lowering leaves none.
    pub excluded: Vec<Vec<Vec<TerminalId>>>,
}

impl Rule {
    /// A helper with no value, and no say in conflicts.
    pub fn helper(kind: RuleKind, spelling: String, place: Place) -> Self {
        Self {
            spelling,
            kind,
            repetition: None,
            place,
            parameters: Vec::new(),
            ty: None,
            record: None,
            greedy: Vec::new(),
            lookahead: false,
            shown: None,
            allows_unused: false,
            inline: false,
            excluded: Vec::new(),
        }
    }
}

/// `?`, `*` or `+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    Star,
    Plus,
}

/// Helpers are shared by all the uses that have the same shape and the same `ty`, except that one
/// with arguments inside has a single use: it has no parameters, and its arguments see the
/// parameters and labels of the alternative that it was written in.
#[derive(Clone)]
pub enum RuleKind {
    /// A rule of the user's, or one instance of a generic one.
    Written { name: syn::Ident, docs: Vec<syn::Attribute> },
    /// A helper that isn't recursive, so that it can be inlined: a group, `x? → ε | x`, or
    /// `x* → ε | x+` with or without separators.
    Choice,
    /// A left-recursive helper: `x+ → x | x+ x` (a group with no `|` is no helper, so `x` and `sep`
    /// may each be any number of elements), or `L → x | L sep x`. For `x+ %% sep` it is the
    /// same `L`, under the choice `L | L sep`.
    List,
    /// The productions of a [`RuleKind::List`], whose value is computed by a fold and is no `Vec`.
    Fold,
    /// A helper that is never unfolded, because it is the result of unfolding: the rest of a long
    /// run of optional elements, or a list that recurses on the right.
    Rest,
    /// What stands wherever a rule says this token, if it has soft keywords: the token itself, or
    /// one of them with the token's value. Each production is one terminal. It is never unfolded.
    Soft(TerminalId),
}

#[derive(Clone)]
pub struct Field {
    pub docs: Vec<syn::Attribute>,
    pub name: syn::Ident,
    pub ty: syn::Type,
}

#[derive(Clone)]
pub struct Production {
    pub rule: RuleId,
    pub alternative: AlternativeId,
    pub elements: Vec<Element>,
    /// The labels. They exist even where the outcome is a default value, since arguments read them.
    pub bindings: Vec<Binding>,
    /// What is computed, in this order, once the last element is matched and before the outcome.
    /// Each is read once at most. A [`RuleKind::Choice`] has none.
    pub computed: Vec<Computed>,
    pub outcome: Outcome,
    /// A guard that is made only of flags, until lowering has worked it out.
    pub condition: Option<Condition>,
    /// Any other guard.
    pub guard: Option<Guard>,
    /// From `#[prec]`.
    pub level: Option<Level>,
    /// How many alternatives with `#[prefer]` this stands for: inlining can merge several.
    pub preferred: usize,
    /// The sequence that this comes from, without its action. For a helper, the element.
    pub place: Place,
    /// That sequence or element as the user wrote it, without labels and arguments.
    pub spelling: String,
}

impl Production {
    /// A production with no elements and no value.
    pub fn empty(rule: RuleId, alternative: AlternativeId, place: Place, spelling: String) -> Self {
        Self {
            rule,
            alternative,
            elements: Vec::new(),
            bindings: Vec::new(),
            computed: Vec::new(),
            outcome: Outcome::Default(Value::Unit),
            condition: None,
            guard: None,
            level: None,
            preferred: 0,
            place,
            spelling,
        }
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.elements.iter().map(|element| element.symbol)
    }
}

#[derive(Clone)]
pub struct Element {
    pub symbol: Symbol,
    /// One for each parameter of the rule.
    pub arguments: Vec<syn::Expr>,
    /// Only lowering reads these.
    pub settings: Settings,
    pub place: Place,
}

impl Element {
    /// An element with no arguments.
    pub fn plain(symbol: impl Into<Symbol>, place: Place) -> Self {
        Self { symbol: symbol.into(), arguments: Vec::new(), settings: Settings::default(), place }
    }
}

/// `pattern:element`.
#[derive(Clone)]
pub struct Binding {
    pub pattern: syn::Pat,
    pub ty: syn::Type,
    pub value: Value,
    /// How many of the production's elements have been matched once the label has its value.
    pub after: usize,
}

/// A value that needs the input's positions or the user's code.
#[derive(Clone)]
pub struct Computed {
    /// The positions of the elements that it is about. There may be none.
    pub elements: Range<usize>,
    pub kind: ComputedKind,
}

#[derive(Clone)]
pub enum ComputedKind {
    /// Their `(usize, usize)`, for `span!(label)`.
    Span,
    /// Their text, for `text!(label)`.
    Text,
    /// The result of an action of an `#[inline]` rule, given the values of its labels.
    Action(ActionId, Vec<Value>),
}

/// What an action of an `#[inline]` rule takes and gives, since no production may be left to say so.
#[derive(Clone)]
pub struct Signature {
    pub labels: Vec<(syn::Pat, syn::Type)>,
    pub result: Option<syn::Type>,
}

#[derive(Clone)]
pub enum Outcome {
    /// [`Value::Unit`] wherever the rule has no type.
    Default(Value),
    /// Productions that share an action have the same bindings but for `value` and `after`.
    Action(ActionId),
}

/// A value put together from a production's elements, with none of the user's code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The value of the element at this position.
    Element(usize),
    /// One member of the tuple that is the value of a [`RuleKind::Rest`].
    Member {
        position: usize,
        index: usize,
    },
    /// By its index in [`Production::computed`].
    Computed(usize),
    Unit,
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    EmptyList,
    Append {
        list: Box<Value>,
        item: Box<Value>,
    },
    /// A list, last item first.
    Reversed(Box<Value>),
}

#[derive(Clone)]
pub struct Action {
    pub body: Body,
    /// `span!()` and `text!()` have been replaced by reads of [`span_variable`] and
    /// [`text_variable`]. These say which the body needs.
    pub uses_span: bool,
    pub uses_text: bool,
    /// Whether the body has a `?`, a `return Err(…)` or a `recoverable!`.
    pub fallible: bool,
    /// Whether it has the last of those, and so reads `__failure`.
    pub recovers: bool,
    /// The `#[allow(…)]`s and other lint levels of the token, or of the rule and the alternative.
    pub lint_levels: Vec<syn::Attribute>,
    /// For an action that some production has as [`ComputedKind::Action`].
    pub inlined: Option<Signature>,
    pub place: Place,
}

impl Action {
    /// An action of the macro's own making, which can't fail and reads nothing of the input.
    pub fn plain(body: Body, place: Place) -> Self {
        Self {
            body,
            uses_span: false,
            uses_text: false,
            fallible: false,
            recovers: false,
            lint_levels: Vec::new(),
            inlined: None,
            place,
        }
    }
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "the large one is the usual one")]
pub enum Body {
    Expression(syn::Expr),
    /// The equations of a record rule's alternative, as written and not checked yet.
    Equations(Vec<(syn::Ident, syn::Expr)>),
}

impl Body {
    pub fn expressions_mut(&mut self) -> Vec<&mut syn::Expr> {
        match self {
            Self::Expression(expression) => vec![expression],
            Self::Equations(equations) => equations.iter_mut().map(|(_, value)| value).collect(),
        }
    }

    /// The `|` of `a | b`, which may have been meant to start another alternative.
    pub fn last_bar(&self) -> Option<proc_macro2::Span> {
        match self {
            Self::Expression(syn::Expr::Binary(syn::ExprBinary {
                op: syn::BinOp::BitOr(bar),
                ..
            })) => Some(bar.span),
            _ => None,
        }
    }
}

/// The `(usize, usize)` that `span!()` makes its range from.
pub fn span_variable() -> syn::Ident {
    syn::Ident::new("__span", proc_macro2::Span::mixed_site())
}

/// The slice that `text!()` stands for.
pub fn text_variable() -> syn::Ident {
    syn::Ident::new("__text", proc_macro2::Span::mixed_site())
}
