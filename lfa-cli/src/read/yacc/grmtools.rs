//! What differs in grmtools' dialect: `'INT'`, `"INT"` and `INT` are one token, which the lexer's
//! file names and which needs no declaration.

use std::collections::HashSet;

use super::scan::Spelling;
use super::syntax::{Element, File, Mention, TokenDeclaration};

/// Gives each token one spelling: a name if it is a word that no rule has, and else a string.
pub fn unify_tokens(file: &mut File) {
    let heads: HashSet<_> = file.alternatives.iter().map(|it| it.head.spelling.clone()).collect();
    let mut mentions: Vec<&mut Mention> = Vec::new();
    mentions.extend(file.tokens.iter_mut().map(|declaration| &mut declaration.token));
    mentions.extend(file.levels.iter_mut().flat_map(|(_, tokens)| tokens));
    mentions.extend(file.descriptions.iter_mut().map(|(token, _)| token));
    for alternative in &mut file.alternatives {
        mentions.extend(&mut alternative.precedence);
        for element in &mut alternative.elements {
            if let Element::Symbol(mention) = element {
                mentions.push(mention);
            }
        }
    }
    let mut quoted = Vec::new();
    for mention in mentions {
        let text = match &mention.spelling {
            Spelling::Name(_) => continue,
            Spelling::Character(character) => character.to_string(),
            Spelling::String(text) => text.clone(),
        };
        let is_word = text.starts_with(char::is_uppercase)
            && text.chars().all(|c| c.is_alphanumeric() || c == '_');
        let name = Spelling::Name(text.clone());
        mention.spelling =
            if is_word && !heads.contains(&name) { name } else { Spelling::String(text) };
        quoted.push(TokenDeclaration { token: mention.clone(), number: None, alias: None });
    }
    file.tokens.append(&mut quoted);
}
