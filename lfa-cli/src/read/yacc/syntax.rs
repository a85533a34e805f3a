//! The declarations and rules of a yacc file, with no name looked up yet.

use std::ops::Range;

use lfa_core::grammar::Associativity;
use lfa_core::lr::{ConflictCounts, Method};

use super::PREPROCESSOR_HELP;
use super::scan::{Kind, Spelling, Token};
use crate::read::ReadError;

/// The directives of Bison, Berkeley yacc and goyacc that say nothing about the grammar. Any other
/// is an error, lest a misspelt `%left` pass unnoticed.
const IGNORED_DIRECTIVES: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files glr-parser header ident initial-action language lex-param locations \
    name-prefix no-lines nondeterministic-parser output param parse-param printer pure-parser \
    require semantic-parser skeleton struct token-table type union verbose yacc";

/// The directives that only grmtools has, and that say nothing about the grammar.
const GRMTOOLS_DIRECTIVES: [&str; 5] =
    ["actiontype", "avoid-insert", "expect-unused", "grmtools", "parse-generics"];

#[derive(Default)]
pub struct File {
    pub tokens: Vec<TokenDeclaration>,
    pub nonterminals: Vec<Mention>,
    /// Loosest first.
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub starts: Vec<Mention>,
    pub alternatives: Vec<Alternative>,
    pub expected: Option<ConflictCounts>,
    pub no_default_precedence: bool,
    /// From `lr.type`.
    pub method: Option<Method>,
    pub is_grmtools: bool,
    /// From grmtools' `%epp`: what messages call a token.
    pub descriptions: Vec<(Mention, String)>,
}

#[derive(Clone)]
pub struct Mention {
    pub spelling: Spelling,
    pub span: Range<usize>,
}

pub struct TokenDeclaration {
    pub token: Mention,
    pub number: Option<usize>,
    pub alias: Option<String>,
}

pub struct Alternative {
    pub head: Mention,
    /// The final action is left out.
    pub elements: Vec<Element>,
    pub action: Option<Range<usize>>,
    pub precedence: Option<Mention>,
    pub span: Range<usize>,
}

pub enum Element {
    Symbol(Mention),
    Action(Range<usize>),
}

pub fn parse(text: &str, tokens: &[Token]) -> Result<File, ReadError> {
    let mut parser = Parser { text, tokens, at: 0, file: File::default() };
    parser.declarations()?;
    parser.rules()?;
    Ok(parser.file)
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    file: File,
}

impl<'a> Parser<'a> {
    fn ahead(&self, distance: usize) -> &'a Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &'a Kind {
        &self.ahead(0).kind
    }

    fn advance(&mut self) -> &'a Token {
        let token = self.ahead(0);
        self.at += 1;
        token
    }

    fn take(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> ReadError {
        ReadError::at(self.ahead(0).span.clone(), format!("expected {what}"))
    }

    /// Whether `name:` comes next. That is how a rule with no semicolon ends.
    fn at_head(&self) -> bool {
        let colon =
            if matches!(self.ahead(1).kind, Kind::Reference | Kind::ResultType) { 2 } else { 1 };
        matches!(self.peek(), Kind::Symbol(Spelling::Name(_)))
            && self.ahead(colon).kind == Kind::Punctuation(':')
    }

    fn symbol(&mut self) -> Option<Mention> {
        let Kind::Symbol(spelling) = self.peek() else { return None };
        (!self.at_head())
            .then(|| Mention { spelling: spelling.clone(), span: self.advance().span.clone() })
    }

    fn number(&mut self) -> Option<usize> {
        let &Kind::Number(number) = self.peek() else { return None };
        self.advance();
        Some(number)
    }

    fn declarations(&mut self) -> Result<(), ReadError> {
        while !self.take(&Kind::Separator) {
            match self.peek() {
                Kind::Prologue | Kind::Punctuation(';') => _ = self.advance(),
                Kind::Directive(name) => self.declaration(name)?,
                _ if self.at == 0 && !self.at_head() => {
                    return Err(self.expected("a declaration; a title must be a `/* comment */`"));
                }
                _ => return Err(self.expected("a declaration, or the `%%` before the rules")),
            }
        }
        Ok(())
    }

    fn declaration(&mut self, name: &str) -> Result<(), ReadError> {
        let span = self.advance().span.clone();
        match name {
            "token" | "term" => _ = self.token_list(true),
            "left" => self.level(Associativity::Left),
            "right" => self.level(Associativity::Right),
            "nonassoc" | "binary" => self.level(Associativity::NonAssociative),
            "precedence" => self.level(Associativity::Unspecified),
            "nterm" => {
                let names = self.arguments();
                self.file.nonterminals.extend(names);
            }
            "start" => {
                let names = self.arguments();
                if names.is_empty() {
                    return Err(self.expected("the name of the start rule"));
                }
                self.file.starts.extend(names);
            }
            "expect" | "expect-rr" => {
                let count = self.number().ok_or_else(|| self.expected("a number of conflicts"))?;
                let expected = self.file.expected.get_or_insert_default();
                match name {
                    "expect" => expected.shift_reduce = count,
                    _ => expected.reduce_reduce = count,
                }
            }
            "default-prec" => self.file.no_default_precedence = false,
            "no-default-prec" => self.file.no_default_precedence = true,
            "define" => self.definition(),
            "epp" => {
                self.file.is_grmtools = true;
                let token = self.symbol().ok_or_else(|| self.expected("a token"))?;
                let alias =
                    self.symbol().map(|it| self.text[it.span].trim_matches(['"', '\'']).to_owned());
                self.file.descriptions.extend(alias.map(|alias| (token, alias)));
            }
            _ if GRMTOOLS_DIRECTIVES.contains(&name) => {
                self.file.is_grmtools = true;
                self.arguments();
            }
            _ if IGNORED_DIRECTIVES.split(' ').any(|known| known == name) => _ = self.arguments(),
            _ => {
                let mut message = format!("`%{name}` is not a yacc declaration");
                if ["if", "ifdef", "ifndef", "include", "rule"].contains(&name) {
                    message = format!("{message}\n{PREPROCESSOR_HELP}");
                }
                return Err(ReadError::at(span, message));
            }
        }
        Ok(())
    }

    /// Skips a directive's arguments, and returns the symbols among them.
    fn arguments(&mut self) -> Vec<Mention> {
        let mut symbols = Vec::new();
        loop {
            match self.peek() {
                Kind::Code | Kind::Tag | Kind::Number(_) | Kind::Punctuation('=') => self.at += 1,
                _ => match self.symbol() {
                    Some(symbol) => symbols.push(symbol),
                    None => return symbols,
                },
            }
        }
    }

    /// Bison takes a value bare, in quotes or in braces.
    fn definition(&mut self) {
        let [variable, value] = [0, 1].map(|distance| {
            let text = &self.text[self.ahead(distance).span.clone()];
            text.trim_matches(['"', '{', '}']).trim()
        });
        if variable == "lr.type" {
            self.file.method = match value {
                "ielr" => Some(Method::Lr1),
                "canonical-lr" => Some(Method::Canonical),
                _ => None,
            };
        }
        self.arguments();
    }

    /// In a precedence declaration a string is a token of its own, never an alias.
    fn token_list(&mut self, aliases_allowed: bool) -> Vec<Mention> {
        let mut listed = Vec::new();
        loop {
            while self.take(&Kind::Tag) {}
            let Some(token) = self.symbol() else { return listed };
            let number = self.number();
            let alias = match (&token.spelling, self.peek()) {
                (Spelling::String(_), _) => None,
                (_, Kind::Symbol(Spelling::String(alias))) if aliases_allowed => {
                    Some(alias.clone())
                }
                _ => None,
            };
            self.at += usize::from(alias.is_some());
            listed.push(token.clone());
            self.file.tokens.push(TokenDeclaration { token, number, alias });
        }
    }

    fn level(&mut self, associativity: Associativity) {
        let tokens = self.token_list(false);
        self.file.levels.push((associativity, tokens));
    }

    fn rules(&mut self) -> Result<(), ReadError> {
        let mut head = None;
        loop {
            match (self.peek(), &head) {
                (Kind::End, None) => return Err(self.expected("at least one rule")),
                (Kind::End, _) => return Ok(()),
                (Kind::Prologue | Kind::Punctuation(';'), _) => self.at += 1,
                (Kind::Directive(name), _) => self.declaration(name)?,
                (Kind::Punctuation('|'), Some(head)) => self.alternative(head)?,
                (Kind::Symbol(spelling), _) if self.at_head() => {
                    let span = self.advance().span.clone();
                    self.take(&Kind::Reference);
                    self.file.is_grmtools |= self.take(&Kind::ResultType);
                    self.alternative(head.insert(Mention { spelling: spelling.clone(), span }))?;
                }
                _ => return Err(self.expected("a rule: a name, then `:`")),
            }
        }
    }

    /// Reads an alternative, from the `:` or `|` before it.
    fn alternative(&mut self, head: &Mention) -> Result<(), ReadError> {
        let opener = self.advance().span.clone();
        let (mut elements, mut precedence, mut empty) = (Vec::new(), None, None);
        loop {
            match self.peek() {
                Kind::Code => elements.push(Element::Action(self.advance().span.clone())),
                Kind::Tag | Kind::Punctuation('=') if self.ahead(1).kind == Kind::Code => {
                    self.at += 1
                }
                Kind::Reference => self.at += 1,
                Kind::Directive(name) => match name.as_str() {
                    "empty" => empty = Some(self.advance().span.clone()),
                    "prec" => {
                        self.advance();
                        precedence = Some(self.symbol().ok_or_else(|| self.expected("a token"))?);
                    }
                    "dprec" | "merge" | "expect" | "expect-rr" => self.rule_modifier()?,
                    _ => break,
                },
                _ => match self.symbol() {
                    Some(symbol) => elements.push(Element::Symbol(symbol)),
                    None => break,
                },
            }
        }
        let action =
            elements.pop_if(|last| matches!(last, Element::Action(_))).map(|it| it.span().clone());
        let span = match (elements.first().zip(elements.last()), empty) {
            (Some(_), Some(empty)) => {
                return Err(ReadError::at(empty, "`%empty` is in an alternative that isn't empty"));
            }
            (Some((first, last)), None) => first.span().start..last.span().end,
            (None, empty) => empty.unwrap_or(opener),
        };
        self.file.alternatives.push(Alternative {
            head: head.clone(),
            elements,
            action,
            precedence,
            span,
        });
        Ok(())
    }

    /// Skips an annotation for Bison's GLR parsers.
    fn rule_modifier(&mut self) -> Result<(), ReadError> {
        self.advance();
        if self.take(&Kind::Tag) || self.number().is_some() {
            return Ok(());
        }
        Err(self.expected("a number or a `<function>`"))
    }
}

impl Element {
    fn span(&self) -> &Range<usize> {
        match self {
            Self::Symbol(Mention { span, .. }) | Self::Action(span) => span,
        }
    }
}
