//! Numbers the tokens in order of first appearance, and decides which token a literal is.

use lfa_theory::IdVec;
use lfa_theory::grammar::TerminalId;
use lfa_theory::light::{Gather, HashMap, HashSet};

use super::scope::{ERROR, ItemId, Meaning, Scope, undefined};
use super::types;
use crate::codes::{UNDEFINED, WRONG_KIND};
use crate::diagnostic::Diagnostic;
use crate::ir::Token;
use crate::syntax::{self, ElementShape, Item, Literal, PatternShape, Terminal};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Declared(ItemId),
    Literal(Vec<u8>),
    Regex(Vec<u8>),
    Error,
}

pub struct Terminals<'a> {
    scope: &'a Scope<'a>,
    pub tokens: IdVec<TerminalId, Token>,
    ids: HashMap<Key, TerminalId>,
    /// The tokens that are declared as exactly one literal or regular expression.
    declared_as: HashMap<Key, Vec<(ItemId, &'a syntax::Token)>>,
    /// What some rule mentions.
    mentioned: HashSet<Key>,
    /// The literals and regular expressions that have no declaration, each with the item where it
    /// first appears.
    pub implicit: Vec<(ItemId, TerminalId, Literal)>,
}

impl<'a> Terminals<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        let (tokens, ids, declared_as, mentioned, implicit) = Default::default();
        let mut terminals = Self { scope, tokens, ids, declared_as, mentioned, implicit };
        for spelling in ["end of input", "invalid text"] {
            terminals.tokens.push(plain_token(spelling.to_owned(), None));
        }
        for (id, token) in scope.tokens().filter(|(_, token)| token.name.is_some()) {
            if let syntax::TokenKind::Lexeme(pattern) = &token.kind
                && let PatternShape::Literal(literal) = &pattern.shape
            {
                terminals
                    .declared_as
                    .entry(terminals.undeclared(literal))
                    .or_default()
                    .push((id, token));
            }
        }
        let in_rules = scope.rules().flat_map(|(_, rule)| mentions(rule));
        terminals.mentioned = in_rules.filter_map(|mention| terminals.key(&mention)).gather();
        for (_, item) in scope.items() {
            let Item::Soft(soft) = item else { continue };
            for word in &soft.words {
                terminals.mentioned.extend(terminals.key(word));
            }
        }
        for (id, item) in scope.items() {
            match item {
                Item::Token(token) => {
                    token.name.iter().for_each(|name| terminals.meet(id, name, false))
                }
                Item::Precedence(_, line) => {
                    line.iter().for_each(|member| terminals.meet(id, member, false))
                }
                Item::Soft(soft) => {
                    soft.words.iter().for_each(|word| terminals.meet(id, word, true))
                }
                Item::Rule(rule) => {
                    mentions(rule).iter().for_each(|mention| terminals.meet(id, mention, true))
                }
                Item::Flag(_) | Item::Broken(_) => {}
            }
        }
        terminals
    }

    /// The token that `terminal` stands for, if any does.
    pub fn get(&self, terminal: &Terminal) -> Option<TerminalId> {
        self.ids.get(&self.key(terminal)?).copied()
    }

    /// Like [`Terminals::get`], where nothing but a token will do. An error that has been reported
    /// already gives `None`.
    pub fn expect(&self, terminal: &Terminal) -> Result<Option<TerminalId>, Diagnostic> {
        let (spelling, span) = (terminal.spelling(), terminal.span());
        let error = |code, message: String, help: String| {
            Err(Diagnostic::error(code, span, message).with_help(help))
        };
        match (self.get(terminal), self.scope.get(&spelling), terminal) {
            (Some(id), ..) => Ok(Some(id)),
            (_, Some(Meaning::Broken), _) => Ok(None),
            (_, Some(Meaning::Fragment(..)), _) => error(
                WRONG_KIND,
                format!("`{spelling}` is a fragment, which only patterns can use"),
                "declare it with `token` instead of `fragment`".to_owned(),
            ),
            (_, Some(Meaning::Flag(_)), _) => error(
                WRONG_KIND,
                format!("`{spelling}` is a flag, which matches no input"),
                format!("test it with `if {spelling}`, or set it as in `rule<{spelling} = false>`"),
            ),
            (_, Some(_), _) => error(
                WRONG_KIND,
                format!("`{spelling}` is a rule, not a token"),
                "name the tokens themselves".to_owned(),
            ),
            (_, None, Terminal::Name(name)) => {
                let help = self
                    .scope
                    .did_you_mean(&spelling, &[], |meaning| matches!(meaning, Meaning::Token(..)));
                Err(undefined(
                    "token",
                    name,
                    help.unwrap_or_else(|| "a literal is written in quotes".to_owned()),
                ))
            }
            (_, _, Terminal::Literal(literal)) if literal.is_regex && self.scope.is_extern() => {
                error(
                    UNDEFINED,
                    "a grammar with an `extern` block has no patterns of its own".to_owned(),
                    "give the token a name in that block, and use the name".to_owned(),
                )
            }
            _ if self.scope.is_extern() => error(
                UNDEFINED,
                format!("the `extern` block has no token {spelling}"),
                format!("add a line such as `{spelling} = Token::Variant,` to it"),
            ),
            (_, _, Terminal::Literal(literal)) => {
                match self.declared_as.get(&self.undeclared(literal)) {
                    Some(tokens) => {
                        let names: Vec<_> = tokens
                            .iter()
                            .flat_map(|(_, token)| &token.name)
                            .map(Terminal::spelling)
                            .gather();
                        let message = format!(
                            "several tokens are declared as {spelling}, and none is in the mode `main`"
                        );
                        error(WRONG_KIND, message, format!("write `{}`", names.join("` or `")))
                    }
                    None => error(
                        UNDEFINED,
                        format!("no rule has the token {spelling}"),
                        "check its spelling".to_owned(),
                    ),
                }
            }
        }
    }

    pub fn of_item(&self, item: ItemId) -> Option<TerminalId> {
        self.ids.get(&Key::Declared(item)).copied()
    }

    pub fn error(&self) -> Option<TerminalId> {
        self.ids.get(&Key::Error).copied()
    }

    /// Like [`Terminals::expect`], where the token must stand for some text of the input, to be `what`.
    pub fn expect_text(
        &self,
        terminal: &Terminal,
        what: &str,
    ) -> Result<Option<TerminalId>, Diagnostic> {
        let spelling = terminal.spelling();
        if self.scope.is_layout_token(&spelling) || spelling == ERROR {
            let message = format!("`{spelling}` matches no text of its own, so it can't be {what}");
            return Err(Diagnostic::error(WRONG_KIND, terminal.span(), message));
        }
        self.expect(terminal)
    }

    pub fn is_in_a_rule(&self, item: ItemId) -> bool {
        self.mentioned.contains(&Key::Declared(item))
    }

    /// The key that `literal` has if no token is declared as it.
    fn undeclared(&self, literal: &Literal) -> Key {
        if literal.is_regex {
            Key::Regex(literal.bytes.clone())
        } else if self.scope.grammar.ignore_case {
            Key::Literal(literal.bytes.to_ascii_lowercase())
        } else {
            Key::Literal(literal.bytes.clone())
        }
    }

    fn key(&self, terminal: &Terminal) -> Option<Key> {
        let literal = match terminal {
            Terminal::Name(name) if name.text == ERROR => return Some(Key::Error),
            Terminal::Literal(literal) if !self.scope.is_extern() => literal,
            _ => {
                let Meaning::Token(id, _) = self.scope.get(&terminal.spelling())? else {
                    return None;
                };
                return Some(Key::Declared(id));
            }
        };
        let undeclared = self.undeclared(literal);
        let is_in_main =
            |token: &syntax::Token| token.mode.as_ref().is_none_or(|mode| mode.text == "main");
        match self.declared_as.get(&undeclared).map(Vec::as_slice) {
            None => Some(undeclared),
            Some([(only, _)]) => Some(Key::Declared(*only)),
            Some(several) => several
                .iter()
                .find(|(_, token)| is_in_main(token))
                .map(|&(id, _)| Key::Declared(id)),
        }
    }

    /// Numbers `terminal` if it is new. A literal is a token only if a rule or a declaration has it.
    fn meet(&mut self, item: ItemId, terminal: &Terminal, is_in_rule: bool) {
        let Some(key) = self.key(terminal) else { return };
        let declaration = match key {
            Key::Declared(id) => match &self.scope.grammar.items[lfa_theory::Id::index(id)] {
                Item::Token(token) => Some(&**token),
                _ => None,
            },
            _ if self.mentioned.contains(&key) => None,
            _ => return,
        };
        if !self.ids.contains_key(&key) {
            let id = self.tokens.push(self.token(terminal, declaration));
            if let (Terminal::Literal(literal), None) = (terminal, declaration) {
                self.implicit.push((item, id, literal.clone()));
            }
            self.ids.insert(key.clone(), id);
        }
        // A token that a rule spells as a literal is shown as one.
        if is_in_rule
            && matches!(terminal, Terminal::Literal(literal) if !literal.is_regex)
            && let Some(declaration) = declaration
        {
            let token = &mut self.tokens[self.ids[&key]];
            token.spelling = terminal.spelling();
            token.shown =
                declaration.attributes.name.clone().unwrap_or_else(|| terminal.spelling());
        }
    }

    fn token(&self, mention: &Terminal, declaration: Option<&syntax::Token>) -> Token {
        let name = declaration.and_then(|token| token.name.as_ref()).unwrap_or(mention);
        let has_text = !self.scope.is_extern()
            && name.spelling() != ERROR
            && !declaration.is_some_and(syntax::Token::is_layout);
        let ty = match declaration.and_then(|token| token.ty.clone()) {
            Some(declared) => types::unless_unit(declared),
            None => has_text.then(|| types::text(&self.scope.grammar.header, name.span())),
        };
        let token = plain_token(name.spelling(), ty);
        let shown = declaration.and_then(|token| token.attributes.name.clone());
        Token { shown: shown.unwrap_or_else(|| name.spelling()), ..token }
    }
}

fn plain_token(spelling: String, ty: Option<syn::Type>) -> Token {
    Token { shown: spelling.clone(), spelling, ty, action: None, level: None }
}

/// The literals and names in a rule, its own parameters aside.
pub fn mentions(rule: &syntax::Rule) -> Vec<Terminal> {
    let mut found = Vec::new();
    for alternative in &rule.alternatives {
        alternative.walk(&mut |element| match &element.shape {
            ElementShape::Literal(literal) => found.push(Terminal::Literal(literal.clone())),
            ElementShape::Exclusion(sequences) => found.append(&mut sequences.concat()),
            ElementShape::Name { name, .. }
                if rule.generics.iter().all(|own| own.text != name.text) =>
            {
                found.push(Terminal::Name(name.clone()));
            }
            _ => {}
        });
    }
    found
}
