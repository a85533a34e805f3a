//! A grammar as it was written. Names are not resolved yet.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

use super::Attributes;
use crate::diagnostic::Place;
pub use crate::ir::Repetition;
use crate::ir::{Body, Field, Header, Parameter, PrecedenceLine};

pub struct Grammar {
    pub header: Header,
    /// False if the header is missing, so that the module's name is made up.
    pub is_named: bool,
    /// False if a mistake may have hidden the module's generics or context parameters.
    pub is_header_whole: bool,
    pub ignore_case: bool,
    /// Whether the header has `#[lookahead]`.
    pub lookahead: bool,
    /// The type of each `extern` block. There should be one at most.
    pub extern_types: Vec<syn::Type>,
    /// The `mode` blocks. Their items are among `items`.
    pub modes: Vec<Mode>,
    /// There should be one at most. Its own tokens are among `items`.
    pub layouts: Vec<Layout>,
    pub items: Vec<Item>,
}

impl Grammar {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(rule) => Some(&**rule),
            _ => None,
        })
    }
}

pub struct Mode {
    pub name: Name,
    pub is_closed: bool,
}

/// `layout NEWLINE [INDENT DEDENT] [outside OPENER CLOSER, …];`
pub struct Layout {
    /// One name, or three.
    pub names: Vec<Name>,
    pub brackets: Vec<(Terminal, Terminal)>,
    pub place: Place,
}

/// `soft WORD… as NAME;`
pub struct Soft {
    pub words: Vec<Terminal>,
    pub name: Terminal,
    pub place: Place,
}

/// `flag NAME = true;`
pub struct Flag {
    pub default: Setting,
    pub allows_unused: bool,
}

/// `NAME = true` or `NAME = false`.
#[derive(Clone)]
pub struct Setting {
    pub flag: Name,
    pub value: bool,
}

pub enum Item {
    Token(Box<Token>),
    Precedence(PrecedenceLine, Vec<Terminal>),
    Soft(Soft),
    Flag(Flag),
    Rule(Box<Rule>),
    /// Only the name could be read.
    Broken(Terminal),
}

/// An identifier, compared without its `r#`.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn new(ident: &Ident) -> Self {
        Self { text: ident.unraw().to_string(), span: ident.span() }
    }

    /// Whether Rust reads the name as a keyword, in any edition.
    pub fn is_keyword(&self) -> bool {
        // Most labels are one letter, and syn is slow to ask.
        let is_letter = matches!(self.text.as_bytes(), [b'a'..=b'z']);
        !is_letter && (self.text == "gen" || syn::parse2::<Ident>(self.plain_ident()).is_err())
    }

    /// Whether the name is a keyword that not even `r#` makes an identifier.
    pub fn is_path_keyword(&self) -> bool {
        matches!(self.text.as_str(), "_" | "self" | "Self" | "super" | "crate" | "$crate")
    }

    /// The name as Rust spells it.
    pub fn ident(&self) -> Ident {
        if self.is_path_keyword() {
            Ident::new(&format!("{}_", self.text.trim_start_matches('$')), self.span)
        } else if self.is_keyword() {
            Ident::new_raw(&self.text, self.span)
        } else {
            Ident::new(&self.text, self.span)
        }
    }

    fn plain_ident(&self) -> proc_macro2::TokenStream {
        let ident = Ident::new(self.text.trim_start_matches('$'), self.span);
        proc_macro2::TokenTree::from(ident).into()
    }
}

/// A string or a byte string that stands for a token.
#[derive(Clone)]
pub struct Literal {
    pub bytes: Vec<u8>,
    /// Whether it is a raw string, and so a regular expression.
    pub is_regex: bool,
    pub span: Span,
}

impl Literal {
    /// The literal in quotes, with the same escapes however it was written.
    pub fn spelling(&self) -> String {
        match std::str::from_utf8(&self.bytes) {
            Ok(source) if self.is_regex => {
                let mut hashes = String::new();
                while source.contains(&format!("\"{hashes}")) {
                    hashes.push('#');
                }
                format!("r{hashes}\"{source}\"{hashes}")
            }
            Ok(text) => format!("{text:?}"),
            Err(_) => format!("b\"{}\"", self.bytes.escape_ascii()),
        }
    }
}

/// A mention of a token, or of a name for `#[prec]`.
#[derive(Clone)]
pub enum Terminal {
    Name(Name),
    Literal(Literal),
}

impl Terminal {
    pub fn spelling(&self) -> String {
        match self {
            Self::Name(name) => name.text.clone(),
            Self::Literal(literal) => literal.spelling(),
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span,
            Self::Literal(literal) => literal.span,
        }
    }
}

/// A `token`, a `skip`, a `fragment`, a line of an `extern` block, or a token of the `layout`.
pub struct Token {
    pub attributes: Attributes,
    pub kind: TokenKind,
    /// `None` for a skip.
    pub name: Option<Terminal>,
    pub ty: Option<syn::Type>,
    pub action: Option<syn::Expr>,
    /// The `mode` block that it stands in.
    pub mode: Option<Name>,
    pub place: Place,
}

pub enum TokenKind {
    /// A `token` or a `skip`.
    Lexeme(Pattern),
    Fragment(Pattern),
    Extern(syn::Pat),
    /// A `token` with a scan hook and no pattern.
    Hook,
    Layout,
}

impl Token {
    pub fn is_layout(&self) -> bool {
        matches!(self.kind, TokenKind::Layout)
    }

    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.kind {
            TokenKind::Lexeme(pattern) | TokenKind::Fragment(pattern) => Some(pattern),
            TokenKind::Extern(_) | TokenKind::Hook | TokenKind::Layout => None,
        }
    }
}

pub struct Pattern {
    pub shape: PatternShape,
    pub spelling: String,
    /// Every name in the pattern.
    pub names: Vec<Name>,
}

pub enum PatternShape {
    Literal(Literal),
    Name(Name),
    Repeat(Box<PatternShape>, Repetition),
    Complement(Box<PatternShape>),
    Until(Box<PatternShape>),
    Sequence(Vec<PatternShape>),
    /// A chain of `&` and `-`: what each of `all` matches, and none of `none`.
    Filter {
        all: Vec<PatternShape>,
        none: Vec<PatternShape>,
    },
    Union(Vec<PatternShape>),
}

impl Repetition {
    pub const ALL: [Self; 3] = [Self::Optional, Self::Star, Self::Plus];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
        }
    }
}

pub struct Rule {
    pub attributes: Attributes,
    pub is_public: bool,
    pub name: Name,
    pub generics: Vec<Name>,
    pub parameters: Vec<Parameter>,
    pub result: RuleResult,
    pub alternatives: Vec<Alternative>,
}

pub enum RuleResult {
    Unit,
    Type(Box<syn::Type>),
    Record(Vec<Field>),
    /// The type has a mistake.
    Unknown,
}

pub struct Alternative {
    pub attributes: Attributes,
    pub sequences: Vec<Sequence>,
    pub guard: Option<syn::Expr>,
    pub action: Option<(Body, Place)>,
}

pub struct Sequence {
    pub elements: Vec<(Option<syn::Pat>, Element)>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Element {
    pub shape: ElementShape,
    pub place: Place,
    /// Whether it is in a group, after `_:`.
    pub is_discarded: bool,
}

#[derive(Clone)]
pub enum ElementShape {
    Literal(Literal),
    /// A token, a rule, a rule's parameter or `error`.
    Name {
        name: Name,
        generics: Vec<Element>,
        settings: Vec<Setting>,
        arguments: Vec<syn::Expr>,
    },
    /// `!"a"` or `!("a" | "b" "c")`: sequences of tokens, none of them empty.
    Exclusion(Vec<Vec<Terminal>>),
    /// Sequences to choose from. `()` has one, which is empty.
    Group(Vec<Vec<Element>>),
    Repeat {
        item: Box<Element>,
        repetition: Repetition,
        separator: Option<Separator<Element>>,
        fold: Option<Box<Fold>>,
    },
}

/// The method call after a repetition that makes no `Vec`.
#[derive(Clone)]
pub struct Fold {
    pub name: Name,
    /// What is in its `::<…>`.
    pub ty: Option<syn::Type>,
    pub kind: FoldKind,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a fold is boxed")]
pub enum FoldKind {
    /// `.collect()`, or `.collect_in` with its allocator.
    Collect(Option<syn::Expr>),
    Fold {
        start: syn::Expr,
        step: syn::Expr,
    },
}

#[derive(Clone)]
pub struct Separator<T> {
    pub element: Box<T>,
    /// `%%` and not `%`.
    pub may_trail: bool,
}

impl Element {
    /// Calls `visit` on this element and on each one inside it, in source order.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Element)) {
        visit(self);
        match &self.shape {
            ElementShape::Literal(_) | ElementShape::Exclusion(_) => {}
            ElementShape::Name { generics, .. } => {
                for element in generics {
                    element.walk(visit);
                }
            }
            ElementShape::Group(choices) => {
                for choice in choices {
                    for element in choice {
                        element.walk(visit);
                    }
                }
            }
            ElementShape::Repeat { item, separator, .. } => {
                item.walk(visit);
                if let Some(separator) = separator {
                    separator.element.walk(visit);
                }
            }
        }
    }
}

impl Alternative {
    /// Calls `visit` on every element, nested ones included, in source order.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Element)) {
        for sequence in &self.sequences {
            for (_, element) in &sequence.elements {
                element.walk(visit);
            }
        }
    }
}
