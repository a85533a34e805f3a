//! `#[…]`: which attributes there are, where each may stand, and what it takes.

mod values;

use lfa_theory::light::{AddAll, Gather};
use proc_macro2::{Delimiter, Group, TokenTree};
use syn::parse::Parse;

use super::cursor::Cursor;
use super::{Name, Parsed, Terminal, rust};
use crate::codes::{BAD_ATTRIBUTE, MISPLACED_ATTRIBUTE};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::ir::{Engine, ExpectedConflicts};
use crate::suggest;

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Header,
    Use,
    Token,
    Skip,
    Fragment,
    ExternToken,
    ExternBlock,
    Mode,
    Layout,
    Soft,
    Flag,
    Precedence,
    Rule,
    Field,
    Alternative,
}

impl Target {
    fn description(self) -> &'static str {
        match self {
            Self::Header => "the `mod` header",
            Self::Use => "a `use` item",
            Self::Token => "a token",
            Self::Skip => "a `skip`",
            Self::Fragment => "a fragment",
            Self::ExternToken => "an `extern` token",
            Self::ExternBlock => "an `extern` block",
            Self::Mode => "a `mode` block",
            Self::Layout => "the `layout`",
            Self::Soft => "a `soft` line",
            Self::Flag => "a flag",
            Self::Precedence => "a precedence line",
            Self::Rule => "a rule",
            Self::Field => "a record's field",
            Self::Alternative => "an alternative",
        }
    }
}

const HEADER: &[Target] = &[Target::Header];
const LEXEME: &[Target] = &[Target::Token, Target::Skip];
const ANYWHERE: &[Target] = &[];

/// Each attribute's name, its targets, and an example of it.
const KNOWN: &[(&str, &[Target], &str)] = &[
    ("engine", HEADER, "#[engine(lalr)]` or `#[engine(ll1, strict)]"),
    ("error", HEADER, "#[error(MyError)]"),
    ("max_depth", HEADER, "#[max_depth(200)]"),
    ("input", HEADER, "#[input(bytes)]"),
    ("recover", HEADER, "#[recover]` or `#[recover(pure)]"),
    ("tree", HEADER, "#[tree]"),
    ("prefix", HEADER, "#[prefix]"),
    ("expect_conflicts", HEADER, "#[expect_conflicts(shift_reduce = 1, reduce_reduce = 0)]"),
    ("runtime", HEADER, "#[runtime(my_crate::lfa_runtime)]"),
    (
        "ignore_case",
        &[Target::Header, Target::Token, Target::Skip, Target::Fragment],
        "#[ignore_case]",
    ),
    ("name", &[Target::Token, Target::ExternToken, Target::Rule], "#[name = \"identifier\"]"),
    ("push", LEXEME, "#[push(my_mode)]"),
    ("pop", LEXEME, "#[pop]"),
    ("scan", LEXEME, "#[scan(my_function)]"),
    ("fallback", &[Target::Token], "#[fallback]"),
    ("lexer_state", HEADER, "#[lexer_state(MyState)]"),
    ("contextual", &[Target::Header, Target::Token], "#[contextual]"),
    ("everywhere", &[Target::Token], "#[everywhere]"),
    ("closed", &[Target::Mode], "#[closed]"),
    ("lookahead", &[Target::Header, Target::Rule], "#[lookahead]"),
    ("prefer", &[Target::Alternative], "#[prefer]"),
    ("inline", &[Target::Rule], "#[inline]"),
    ("greedy", &[Target::Rule], "#[greedy(\"else\")]"),
    ("prec", &[Target::Alternative], "#[prec(NAME)]"),
    ("cfg", &[Target::Header, Target::Use], "#[cfg(test)]"),
    ("cfg_attr", &[Target::Header, Target::Use], "#[cfg_attr(test, allow(unused))]"),
    ("deprecated", HEADER, "#[deprecated]"),
    ("doc", ANYWHERE, "#[doc = \"text\"]"),
    ("allow", ANYWHERE, "#[allow(unused)]"),
    ("expect", ANYWHERE, "#[expect(unused)]"),
    ("warn", ANYWHERE, "#[warn(unused)]"),
    ("deny", ANYWHERE, "#[deny(unused)]"),
    ("forbid", ANYWHERE, "#[forbid(unused)]"),
];

/// The lints under which a user may allow the macro's own warnings.
const UNUSED_LINTS: [&str; 4] = ["unused", "dead_code", "deprecated", "warnings"];

/// The attributes on one target.
#[derive(Default)]
pub struct Attributes {
    /// The name and place of each of the macro's own attributes, flags included.
    present: Vec<(&'static str, Place)>,
    pub docs: Vec<syn::Attribute>,
    /// Lint levels, `cfg`s and the like, which are rustc's business.
    pub passed: Vec<syn::Attribute>,
    pub allows_unused: bool,
    pub engine: Option<Engine>,
    pub strict: bool,
    pub pure: bool,
    pub error_type: Option<Box<syn::Type>>,
    pub lexer_state: Option<Box<syn::Type>>,
    pub max_depth: Option<usize>,
    pub bytes: bool,
    pub expected_conflicts: Option<ExpectedConflicts>,
    pub runtime: Option<syn::Path>,
    pub name: Option<String>,
    pub push: Option<Name>,
    pub scan: Option<Box<syn::Expr>>,
    pub greedy: Vec<Terminal>,
    pub prec: Option<Terminal>,
}

/// An attribute whose target isn't known yet.
pub struct Unread {
    brackets: Group,
    place: Place,
}

/// Takes the attributes at the cursor.
pub fn take(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Vec<Unread> {
    let mut unread = Vec::new();
    while cursor.has_marks(0, "#") {
        let is_inner = cursor.has_marks(1, "!");
        let (start, ahead) = (cursor.position(), 1 + usize::from(is_inner));
        if !cursor.has_group(ahead, Delimiter::Bracket) {
            break;
        }
        cursor.advance(ahead);
        let brackets = cursor.eat_group(Delimiter::Bracket);
        let place = cursor.place_since(start);
        if is_inner {
            let error =
                Diagnostic::error(MISPLACED_ATTRIBUTE, place, "a grammar has no inner attributes");
            diagnostics.push(error.with_help("write `#[…]` or `///` before the `mod` header"));
        }
        unread.add_all(brackets.filter(|_| !is_inner).map(|brackets| Unread { brackets, place }));
    }
    unread
}

impl Attributes {
    pub(super) fn read(unread: Vec<Unread>, target: Target, diagnostics: &mut Diagnostics) -> Self {
        let mut attributes = Self::default();
        for attribute in unread {
            diagnostics.report(attributes.add(&attribute, target));
        }
        if let Some(place) = attributes.place_of("pop").filter(|_| attributes.push.is_some()) {
            diagnostics.push(conflict(place, "a token can't both `#[push]` and `#[pop]`"));
        }
        if let (Some(engine), Some(expected)) = (attributes.engine, attributes.expected_conflicts)
            && engine.is_top_down()
        {
            let message = format!(
                "`#[expect_conflicts]` is for LR engines, and `{}` is not one",
                engine.name()
            );
            diagnostics
                .push(conflict(expected.place, &message).with_help("write `#[engine(lalr)]`"));
        }
        attributes
    }

    /// Checks what depends on whether a token `is_hook`: one with a scan hook and no pattern.
    pub(super) fn check_for_token(&self, is_hook: bool) -> Parsed<()> {
        if let Some(place) = self.place_of("fallback").filter(|_| !is_hook) {
            let message = "`#[fallback]` is for a token with a scan hook and no pattern";
            return Err(conflict(place, message)
                .with_help("write it like `#[scan(my_function)] #[fallback] token NAME;`"));
        }
        let (place, message) = match self.place_of("everywhere") {
            Some(place) if is_hook => (place, "a token with no pattern is always contextual"),
            Some(place) if self.has("contextual") => {
                (place, "a token can't be both `#[contextual]` and `#[everywhere]`")
            }
            _ => return Ok(()),
        };
        Err(conflict(place, message).with_help("remove `#[everywhere]`"))
    }

    /// Where the attribute called `name` stands, if it is there.
    pub fn place_of(&self, name: &str) -> Option<Place> {
        self.present.iter().find(|(present, _)| *present == name).map(|&(_, place)| place)
    }

    /// Adds an attribute that takes no arguments, as if it were written at `place`.
    pub fn insert(&mut self, name: &'static str, place: Place) {
        self.present.push((name, place));
    }

    pub fn has(&self, name: &str) -> bool {
        self.place_of(name).is_some()
    }

    fn add(&mut self, attribute: &Unread, target: Target) -> Parsed<()> {
        let mut cursor = Cursor::inside(&attribute.brackets);
        while let [TokenTree::Group(meta)] = cursor.rest()
            && meta.delimiter() == Delimiter::None
        {
            cursor = Cursor::inside(meta);
        }
        if cursor.has_marks(1, "::")
            && ["rustfmt", "clippy"].iter().any(|tool| cursor.has_word(0, tool))
        {
            return Ok(());
        }
        let name = cursor.expect_name("an attribute's name")?;
        let known = KNOWN.iter().find(|(known, ..)| *known == name.text);
        let &(known, targets, example) = known.ok_or_else(|| unknown(&name))?;
        let place = attribute.place;
        if !targets.is_empty() && !targets.contains(&target) {
            return Err(misplaced(known, place, target, targets));
        }
        if targets.is_empty() || matches!(known, "cfg" | "cfg_attr" | "deprecated") {
            cursor.rewind(0);
            return self.pass_on(known, &mut cursor, attribute);
        }
        if known != "greedy" && self.has(known) {
            return Err(
                conflict(place, &format!("`#[{known}]` is given twice")).with_help("keep one")
            );
        }
        self.insert(known, place);
        self.set(known, &mut cursor, place).map_err(|error| {
            let error = Diagnostic { code: BAD_ATTRIBUTE, ..error };
            if error.has_help() {
                error
            } else {
                error.with_help(format!("write it like `{example}`"))
            }
        })
    }

    fn pass_on(&mut self, name: &str, cursor: &mut Cursor, attribute: &Unread) -> Parsed<()> {
        let mut meta = rust::piece(cursor, cursor.rest().len(), "an attribute", syn::Meta::parse)?;
        cursor.expect_end("`]`")?;
        if let (syn::Meta::List(list), "allow" | "expect") = (&mut meta, name) {
            let is_unused = |lint| matches!(lint, TokenTree::Ident(lint) if UNUSED_LINTS.iter().any(|known| lint == known));
            if list.tokens.clone().into_iter().any(is_unused) {
                self.allows_unused = true;
                // The warning that is expected is never given, so rustc mustn't wait for it.
                list.path = syn::Ident::new("allow", attribute.place.first).into();
            }
        }
        let list = if name == "doc" { &mut self.docs } else { &mut self.passed };
        list.push(syn::Attribute {
            pound_token: syn::Token![#](attribute.place.first),
            style: syn::AttrStyle::Outer,
            bracket_token: syn::token::Bracket(attribute.brackets.delim_span()),
            meta,
        });
        Ok(())
    }
}

fn unknown(name: &Name) -> Diagnostic {
    let help = match name.text.as_str() {
        "precedence" | "assoc" | "left" | "right" => {
            "declare precedence in lines such as `left \"+\" \"-\";`".to_owned()
        }
        "derive" => "put it on your own types, outside the macro".to_owned(),
        "strict" => "write `#[engine(ll1, strict)]`".to_owned(),
        text => suggest::did_you_mean(text, KNOWN.iter().map(|(known, ..)| *known)).unwrap_or_else(
            || {
                let own =
                    KNOWN.iter().map(|(known, ..)| *known).take_while(|known| *known != "cfg");
                format!("a grammar's attributes are `{}`", own.gather::<Vec<_>>().join("`, `"))
            },
        ),
    };
    Diagnostic::error(BAD_ATTRIBUTE, name.span, format!("unknown attribute `{}`", name.text))
        .with_help(help)
}

fn misplaced(name: &str, place: Place, target: Target, targets: &[Target]) -> Diagnostic {
    let allowed: Vec<_> = targets.iter().map(|target| target.description()).gather();
    conflict(place, &format!("`#[{name}]` can't go on {}", target.description()))
        .with_help(format!("it goes on {}", allowed.join(" or ")))
}

fn conflict(place: Place, message: &str) -> Diagnostic {
    Diagnostic::error(MISPLACED_ATTRIBUTE, place, message)
}
