//! The typed tree, with the kinds and the names of Python's `ast` module. Names and strings borrow
//! from the source unless decoding changes them.

use std::borrow::Cow;
use std::ops::Range;

pub use crate::walk::Operand;

/// A range of bytes, in a source of less than 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start as usize..span.end as usize
    }
}

/// A part of the tree, and where it is in the source.
#[derive(Debug, PartialEq)]
pub struct Node<T> {
    pub span: Span,
    pub value: T,
}

/// `value.at(span)` makes a node.
pub trait At: Sized {
    fn at(self, span: impl Into<Span>) -> Node<Self> {
        Node { span: span.into(), value: self }
    }
}

impl<T> At for T {}

pub type Statement<'a> = Node<Stmt<'a>>;
pub type Expression<'a> = Node<Expr<'a>>;
pub type Block<'a> = Vec<Statement<'a>>;
/// In Unicode's normal form KC.
pub type Name<'a> = Node<Cow<'a, str>>;

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    FunctionDef(Box<Function<'a>>),
    ClassDef(Box<Class<'a>>),
    Return(Option<Expression<'a>>),
    Delete(Vec<Expression<'a>>),
    Assign {
        targets: Vec<Expression<'a>>,
        value: Operand<'a>,
    },
    AugAssign {
        target: Operand<'a>,
        operator: Binary,
        value: Operand<'a>,
    },
    /// It is simple if the target is a name with no parentheses.
    AnnAssign {
        target: Operand<'a>,
        annotation: Operand<'a>,
        value: Option<Operand<'a>>,
        is_simple: bool,
    },
    For(Box<For<'a>>),
    While {
        test: Operand<'a>,
        body: Block<'a>,
        otherwise: Block<'a>,
    },
    If {
        test: Operand<'a>,
        body: Block<'a>,
        others: Vec<Node<Branch<'a>>>,
    },
    With {
        is_async: bool,
        items: Vec<Node<WithItem<'a>>>,
        body: Block<'a>,
    },
    Match {
        subject: Operand<'a>,
        cases: Vec<Node<Case<'a>>>,
    },
    Raise {
        exception: Option<Operand<'a>>,
        cause: Option<Operand<'a>>,
    },
    Try(Box<Try<'a>>),
    Assert {
        test: Operand<'a>,
        message: Option<Operand<'a>>,
    },
    Import(Vec<Node<Alias<'a>>>),
    /// The level counts the dots before the module.
    ImportFrom {
        level: u32,
        module: Option<Name<'a>>,
        names: Vec<Node<Alias<'a>>>,
    },
    Global(Vec<Name<'a>>),
    Nonlocal(Vec<Name<'a>>),
    Expr(Expression<'a>),
    Pass,
    Break,
    Continue,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub decorators: Vec<Expression<'a>>,
    pub is_async: bool,
    pub name: Name<'a>,
    pub parameters: Vec<Node<Parameter<'a>>>,
    pub returns: Option<Expression<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub enum Parameter<'a> {
    Plain(Node<Variable<'a>>, Option<Operand<'a>>),
    /// `/`: the parameters before it are only positional.
    Slash,
    /// `*` or `*args`: the parameters after it are only given by keyword.
    Star(Option<Node<Variable<'a>>>),
    DoubleStar(Node<Variable<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub annotation: Option<Operand<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Class<'a> {
    pub decorators: Vec<Expression<'a>>,
    pub name: Name<'a>,
    pub arguments: Vec<Argument<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: Expression<'a>,
    pub iterable: Expression<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

/// An `elif`, or an `else`, which has no test.
#[derive(Debug, PartialEq)]
pub struct Branch<'a> {
    pub test: Option<Expression<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct WithItem<'a> {
    pub manager: Expression<'a>,
    pub target: Option<Operand<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Try<'a> {
    pub body: Block<'a>,
    /// Whether the handlers say `except*`.
    pub is_star: bool,
    pub handlers: Vec<Node<Handler<'a>>>,
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Handler<'a> {
    pub class: Option<Expression<'a>>,
    pub name: Option<Name<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Alias<'a> {
    pub name: Name<'a>,
    pub rename: Option<Name<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: Node<Pattern<'a>>,
    pub guard: Option<Expression<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub enum Pattern<'a> {
    Value(Expression<'a>),
    /// `None`, `True` or `False`.
    Singleton(Constant<'a>),
    Sequence(Vec<Node<Pattern<'a>>>),
    Mapping {
        items: Vec<(Expression<'a>, Node<Pattern<'a>>)>,
        rest: Option<Name<'a>>,
    },
    Class {
        class: Operand<'a>,
        arguments: Vec<(Option<Name<'a>>, Node<Pattern<'a>>)>,
    },
    /// `*name`, or `*_`.
    Star(Option<Name<'a>>),
    /// `pattern as name`, a name alone, or `_`.
    As(Option<Box<Node<Pattern<'a>>>>, Option<Name<'a>>),
    Or(Vec<Node<Pattern<'a>>>),
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    BoolOp(Boolean, Vec<Expression<'a>>),
    NamedExpr {
        target: Operand<'a>,
        value: Operand<'a>,
    },
    BinOp(Operand<'a>, Binary, Operand<'a>),
    UnaryOp(Unary, Operand<'a>),
    Lambda {
        parameters: Vec<Node<Parameter<'a>>>,
        body: Operand<'a>,
    },
    IfExp {
        body: Operand<'a>,
        test: Operand<'a>,
        otherwise: Operand<'a>,
    },
    /// `**mapping` has no key.
    Dict(Vec<(Option<Expression<'a>>, Expression<'a>)>),
    Set(Vec<Expression<'a>>),
    ListComp(Operand<'a>, Vec<Node<Comprehension<'a>>>),
    SetComp(Operand<'a>, Vec<Node<Comprehension<'a>>>),
    DictComp(Box<(Expression<'a>, Expression<'a>)>, Vec<Node<Comprehension<'a>>>),
    GeneratorExp(Operand<'a>, Vec<Node<Comprehension<'a>>>),
    Await(Operand<'a>),
    Yield(Option<Operand<'a>>),
    YieldFrom(Operand<'a>),
    Compare(Operand<'a>, Vec<(Comparison, Expression<'a>)>),
    Call(Operand<'a>, Vec<Argument<'a>>),
    /// A replacement field of an f-string.
    FormattedValue {
        value: Operand<'a>,
        conversion: Option<char>,
        format: Option<Operand<'a>>,
    },
    /// An f-string: its fields, and the strings between them.
    JoinedStr(Vec<Expression<'a>>),
    Constant(Constant<'a>),
    Attribute(Operand<'a>, Name<'a>, Context),
    Subscript(Operand<'a>, Operand<'a>, Context),
    Starred(Operand<'a>, Context),
    Name(Cow<'a, str>, Context),
    List(Vec<Expression<'a>>, Context),
    Tuple(Vec<Expression<'a>>, Context),
    Slice {
        lower: Option<Operand<'a>>,
        upper: Option<Operand<'a>>,
        step: Option<Operand<'a>>,
    },
}

#[derive(Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Bool(bool),
    Ellipsis,
    Integer(u64),
    /// An integer of more than 64 bits, as it is spelled.
    LongInteger(&'a str),
    Float(f64),
    Imaginary(f64),
    /// A lone surrogate, which no `str` can hold, is U+FFFD.
    String(Cow<'a, str>),
    Bytes(Vec<u8>),
}

#[derive(Debug, PartialEq)]
pub enum Argument<'a> {
    Positional(Expression<'a>),
    /// `**mapping` has no name.
    Keyword(Node<(Option<Name<'a>>, Operand<'a>)>),
}

#[derive(Debug, PartialEq)]
pub struct Comprehension<'a> {
    pub is_async: bool,
    pub target: Expression<'a>,
    pub iterable: Expression<'a>,
    pub conditions: Vec<Expression<'a>>,
}

/// Whether an expression is read, assigned to or deleted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Context {
    Load,
    Store,
    Del,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boolean {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Invert,
    Not,
    UAdd,
    USub,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
    FloorDiv,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Eq,
    NotEq,
    Lt,
    LtE,
    Gt,
    GtE,
    Is,
    IsNot,
    In,
    NotIn,
}

impl Unary {
    pub(crate) fn of(self, operand: Expression<'_>) -> Expr<'_> {
        Expr::UnaryOp(self, operand.into())
    }
}

impl Binary {
    pub(crate) fn of<'a>(self, left: Expression<'a>, right: Expression<'a>) -> Expr<'a> {
        Expr::BinOp(left.into(), self, right.into())
    }
}
