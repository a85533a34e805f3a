//! From the declarations and rules of a yacc file to a grammar, numbered as Bison numbers it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use lfa_core::grammar::{Level, ProductionId, RuleId, Symbol, TerminalId};

use super::scan::Spelling;
use super::syntax::{Alternative, Element, File, Mention};
use crate::read::{ReadError, WrittenGrammar};

/// What the name of a mid-rule action's empty rule starts with.
pub const MID_RULE_PREFIX: &str = "$@";

pub fn resolve(file: &File) -> Result<WrittenGrammar, ReadError> {
    let mut resolver = Resolver::default();
    resolver.declare_tokens(file);
    resolver.declare_levels(file)?;
    resolver.declare_rules(file)?;
    for alternative in &file.alternatives {
        resolver.add(alternative, !file.no_default_precedence)?;
    }
    for (token, description) in &file.descriptions {
        let terminal = resolver.token(token)?;
        resolver.written.declared.aliases.insert(terminal, description.clone());
    }
    resolver.written.declared.expected = file.expected;
    resolver.written.declared.method = file.method;
    Ok(resolver.written)
}

#[derive(Default)]
struct Resolver {
    written: WrittenGrammar,
    symbols: HashMap<Spelling, Symbol>,
    mid_rule_actions: usize,
}

impl Resolver {
    /// An alias may be used before the `%token` that defines it, so all are bound first.
    fn declare_tokens(&mut self, file: &File) {
        let aliases: HashSet<_> = file.tokens.iter().flat_map(|token| &token.alias).collect();
        for declaration in &file.tokens {
            let spelling = &declaration.token.spelling;
            if matches!(spelling, Spelling::String(text) if aliases.contains(text)) {
                continue;
            }
            let Symbol::Terminal(terminal) = self.declare_token(spelling) else { continue };
            if declaration.number == Some(0) {
                self.written.declared.end = Some(terminal);
            }
            if let Some(alias) = &declaration.alias {
                self.symbols.entry(Spelling::String(alias.clone())).or_insert(terminal.into());
                self.written.declared.aliases.entry(terminal).or_insert_with(|| alias.clone());
            }
        }
    }

    /// The symbol with this spelling, which becomes a token if it is new.
    fn declare_token(&mut self, spelling: &Spelling) -> Symbol {
        if let Some(&symbol) = self.symbols.get(spelling) {
            return symbol;
        }
        let (name, literal) = match spelling {
            Spelling::Name(name) if name == "YYerror" => {
                return self.declare_token(&Spelling::Name("error".to_owned()));
            }
            Spelling::Name(name) => (name.clone(), None),
            Spelling::Character(character) => {
                (format!("{character:?}"), Some(character.to_string()))
            }
            Spelling::String(text) => (format!("{text:?}"), Some(text.clone())),
        };
        let terminal = self.written.grammar.add_terminal(&name);
        let declared = &mut self.written.declared;
        match name.as_str() {
            "error" => declared.error = Some(terminal),
            "YYEOF" => declared.end = Some(terminal),
            _ => declared.literals.extend(literal.map(|text| (terminal, text))),
        }
        self.symbols.insert(spelling.clone(), terminal.into());
        terminal.into()
    }

    fn token(&mut self, mention: &Mention) -> Result<TerminalId, ReadError> {
        match self.declare_token(&mention.spelling) {
            Symbol::Terminal(terminal) => Ok(terminal),
            rule => Err(self.misused(mention, rule, "is a rule, but only a token can stand here")),
        }
    }

    fn misused(&self, mention: &Mention, symbol: Symbol, complaint: &str) -> ReadError {
        let name = self.written.grammar.name(symbol);
        ReadError::at(mention.span.clone(), format!("`{name}` {complaint}"))
    }

    fn declare_levels(&mut self, file: &File) -> Result<(), ReadError> {
        for (rank, &(associativity, ref tokens)) in file.levels.iter().enumerate() {
            for mention in tokens {
                let terminal = self.token(mention)?;
                let level = Level { rank, associativity };
                let earlier = self.written.precedence.terminals.insert(terminal, level);
                if earlier.is_some_and(|earlier| earlier != level) {
                    return Err(self.misused(mention, terminal.into(), "already has a precedence"));
                }
            }
        }
        Ok(())
    }

    fn declare_rules(&mut self, file: &File) -> Result<(), ReadError> {
        let heads = file.alternatives.iter().map(|alternative| &alternative.head);
        for head in heads.clone().chain(&file.nonterminals) {
            if let Spelling::Name(name) = &head.spelling
                && !is_predefined(name)
                && !self.symbols.contains_key(&head.spelling)
            {
                let rule = self.written.grammar.add_rule(name);
                self.symbols.insert(head.spelling.clone(), rule.into());
            }
        }
        for start in file.starts.iter().chain(heads.take(usize::from(file.starts.is_empty()))) {
            let rule = self.rule(start)?;
            self.written.grammar.add_start(rule);
        }
        Ok(())
    }

    fn rule(&mut self, mention: &Mention) -> Result<RuleId, ReadError> {
        match self.symbol(mention)? {
            Symbol::Rule(rule) => Ok(rule),
            token => {
                Err(self.misused(mention, token, "is a token, but only a rule can stand here"))
            }
        }
    }

    fn symbol(&mut self, mention: &Mention) -> Result<Symbol, ReadError> {
        match &mention.spelling {
            Spelling::Name(name)
                if !is_predefined(name) && !self.symbols.contains_key(&mention.spelling) =>
            {
                let message = format!("`{name}` is not declared as a token, and has no rule");
                Err(ReadError::at(mention.span.clone(), message))
            }
            spelling => Ok(self.declare_token(spelling)),
        }
    }

    fn add(&mut self, alternative: &Alternative, infer_level: bool) -> Result<(), ReadError> {
        let head = self.rule(&alternative.head)?;
        let mut body = Vec::new();
        for element in &alternative.elements {
            body.push(match element {
                Element::Symbol(mention) => self.symbol(mention)?,
                Element::Action(span) => self.mid_rule_action(span).into(),
            });
        }
        let last_token = body.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(_) => None,
        });
        let production = self.production(head, body, &alternative.span);
        self.written.declared.actions.extend(alternative.action.clone().map(|it| (production, it)));
        let named = alternative.precedence.as_ref().map(|token| self.token(token)).transpose()?;
        self.written.declared.named_levels.extend(named.map(|token| (production, token)));
        let precedence = &mut self.written.precedence;
        let deciding = named.or(last_token.filter(|_| infer_level));
        if let Some(&level) = deciding.and_then(|token| precedence.terminals.get(&token)) {
            precedence.productions.insert(production, level);
        }
        Ok(())
    }

    fn mid_rule_action(&mut self, span: &Range<usize>) -> RuleId {
        self.mid_rule_actions += 1;
        let name = format!("{MID_RULE_PREFIX}{}", self.mid_rule_actions);
        let rule = self.written.grammar.add_rule(name);
        let production = self.production(rule, Vec::new(), span);
        self.written.declared.actions.insert(production, span.clone());
        rule
    }

    fn production(&mut self, head: RuleId, body: Vec<Symbol>, span: &Range<usize>) -> ProductionId {
        let production = self.written.grammar.add_production(head, body);
        self.written.places.insert(production, span.clone());
        production
    }
}

/// Whether Bison declares a token of this name by itself.
fn is_predefined(name: &str) -> bool {
    matches!(name, "error" | "YYerror" | "YYEOF" | "YYUNDEF")
}
