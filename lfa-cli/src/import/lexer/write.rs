//! The declarations of an imported lexer.

use std::collections::{BTreeSet, HashSet};

use super::{Choice, Lexeme, Lexer};
use crate::import::comment;
use crate::import::names::Identifiers;
use crate::import::tokens::Tokens;
use crate::read::WrittenGrammar;
use crate::read::lex::{Change, Pattern, Piece};

/// For a yacc literal that needs a declaration: each character, and then its name.
const CHARACTER_NAMES: &str = "\nNEWLINE (LPAREN )RPAREN [LBRACKET ]RBRACKET {LBRACE }RBRACE ,COMMA \
    ;SEMICOLON :COLON .DOT =EQUALS +PLUS -MINUS *STAR /SLASH <LESS >GREATER \"QUOTE |BAR ^CARET \
    ?QUESTION !BANG &AMPERSAND %PERCENT ~TILDE @AT #HASH $DOLLAR";

impl Lexer {
    /// The texts that are tokens or skips by themselves, which no placeholder may be.
    pub fn texts(&self) -> HashSet<String> {
        let texts = self.lexemes.iter().filter_map(|lexeme| self.text(lexeme));
        let cases = |text: String| match self.file.ignores_case {
            true => vec![text.to_uppercase(), text.to_lowercase()],
            false => vec![text],
        };
        texts.flat_map(cases).collect()
    }

    fn text(&self, lexeme: &Lexeme) -> Option<String> {
        let [only] = &lexeme.choices[..] else { return None };
        self.rules[only.rule].pattern.text()
    }

    /// Gives each terminal its spelling, and adds the lexer's declarations to `tokens`.
    pub fn declare(
        &self,
        written: &WrittenGrammar,
        tokens: &mut Tokens,
        identifiers: &mut Identifiers,
    ) {
        let keywords = self.keywords(written, tokens, identifiers);
        let mut used = BTreeSet::new();
        for choice in self.lexemes.iter().flat_map(|lexeme| &lexeme.choices) {
            for &rule in choice.subtracted.iter().chain([&choice.rule]) {
                used.extend(named_parts(&self.rules[rule].pattern));
            }
        }
        for index in (0..self.file.definitions.len()).rev() {
            if used.contains(&index) {
                used.extend(named_parts(&self.file.definitions[index].1));
            }
        }
        let definitions = &self.file.definitions;
        let fragments = definitions.iter().map(|(name, _)| identifiers.fresh(name)).collect();
        let writer = Writer { lexer: self, fragments };
        for index in used {
            let pattern = writer.pattern(&definitions[index].1);
            tokens.known.push(format!("fragment {} = {pattern};", writer.fragments[index]));
        }
        let mut mode_names = Identifiers::new();
        let mut modes = vec![mode_names.fresh("main")];
        modes.extend(
            self.file.conditions[1..].iter().map(|it| mode_names.fresh(&it.name.to_lowercase())),
        );
        let mut blocks = vec![Vec::new(); modes.len()];
        for (lexeme, keyword) in self.lexemes.iter().zip(keywords) {
            let Some(keyword) = keyword else { continue };
            let attribute = match lexeme.change {
                Some(Change::Begin(0)) if self.is_one_deep(lexeme.mode) => "#[pop] ".to_owned(),
                Some(Change::Begin(mode) | Change::Push(mode)) => {
                    format!("#[push({})] ", modes[mode])
                }
                Some(Change::Pop) => "#[pop] ".to_owned(),
                None => String::new(),
            };
            let mut codes: Vec<_> = lexeme
                .choices
                .iter()
                .filter_map(|it| self.rules[it.rule].code.as_deref())
                .collect();
            codes.dedup();
            blocks[lexeme.mode].extend(codes.into_iter().map(comment));
            let choices: Vec<_> =
                lexeme.choices.iter().map(|choice| writer.choice(choice)).collect();
            blocks[lexeme.mode].push(format!("{attribute}{keyword} {};", choices.join("\n    | ")));
        }
        tokens.known.append(&mut blocks[0]);
        for (name, lines) in modes.iter().zip(blocks).filter(|(_, lines)| !lines.is_empty()) {
            tokens.known.push(format!(
                "mode {name} {{\n    {}\n}}",
                lines.join("\n").replace('\n', "\n    ")
            ));
        }
    }

    /// Whether `mode` is entered only from `main`, so that to leave it is to go back there.
    fn is_one_deep(&self, mode: usize) -> bool {
        let enters = |lexeme: &&Lexeme| matches!(lexeme.change, Some(Change::Begin(it) | Change::Push(it)) if it == mode);
        self.lexemes.iter().filter(enters).all(|lexeme| lexeme.mode == 0)
    }

    /// What each declaration begins with. A literal that the rules can write as it is has none.
    fn keywords(
        &self,
        written: &WrittenGrammar,
        tokens: &mut Tokens,
        identifiers: &mut Identifiers,
    ) -> Vec<Option<String>> {
        let mut keywords = vec![Some("skip".to_owned()); self.lexemes.len()];
        let texts: Vec<_> = self.lexemes.iter().map(|lexeme| self.text(lexeme)).collect();
        for terminal in self.terminals() {
            let own: Vec<_> = (0..keywords.len())
                .filter(|&it| self.lexemes[it].terminal == Some(terminal))
                .collect();
            let literal = written.declared.literals.get(&terminal);
            if let [only] = own[..]
                && let Lexeme { mode: 0, change: None, .. } = self.lexemes[only]
                && let Some(text) = literal.filter(|&text| texts[only].as_ref() == Some(text))
                && texts.iter().filter(|other| **other == texts[only]).count() == 1
            {
                tokens.spellings.insert(terminal, format!("{text:?}"));
                keywords[only] = None;
                continue;
            }
            let named = |text: &String| {
                CHARACTER_NAMES.split(' ').find_map(|it| it.strip_prefix(text.as_str()))
            };
            let name = literal.and_then(named).unwrap_or(written.grammar.name(terminal));
            let shown = literal.map(|text| format!("{text:?}")).or(written
                .declared
                .aliases
                .get(&terminal)
                .cloned());
            // The tokens of one terminal have one name in messages.
            let shown = shown.or_else(|| (own.len() > 1).then(|| name.to_owned()));
            let mut variants = Vec::new();
            for &index in &own {
                let identifier = match variants.len() {
                    0 => identifiers.fresh(name),
                    count => identifiers.fresh(&format!("{name}_{}", count + 1)),
                };
                let shown = shown
                    .as_ref()
                    .filter(|shown| !shown.is_empty() && (texts[index].is_none() || own.len() > 1));
                let attribute =
                    shown.map(|shown| format!("#[name = {shown:?}] ")).unwrap_or_default();
                keywords[index] = Some(format!("{attribute}token {identifier} ="));
                variants.push(identifier);
            }
            if let [only] = &variants[..] {
                tokens.spellings.insert(terminal, only.clone());
            } else {
                tokens
                    .spellings
                    .insert(terminal, identifiers.fresh(&format!("any_{}", name.to_lowercase())));
                tokens.variants.insert(terminal, variants);
            }
        }
        keywords
    }
}

/// The definitions that `pattern` is written with. It has none if the macro lacks one of its operators.
fn named_parts(pattern: &Pattern) -> Vec<usize> {
    let is_foreign = |pair: &[Piece]| match pair {
        [Piece::Definition(_) | Piece::Close, Piece::Repeat(count)] => count.len() > 1,
        [Piece::Open(_) | Piece::Bar, Piece::Bar | Piece::Close] => true,
        [Piece::Open(opening), _] => opening.len() > 1,
        _ => false,
    };
    let ends = [pattern.pieces.first(), pattern.pieces.last()];
    if pattern.pieces.windows(2).any(is_foreign) || ends.contains(&Some(&Piece::Bar)) {
        return Vec::new();
    }
    let index =
        |piece: &Piece| if let Piece::Definition(index) = piece { Some(*index) } else { None };
    pattern.pieces.iter().filter_map(index).collect()
}

struct Writer<'a> {
    lexer: &'a Lexer,
    fragments: Vec<String>,
}

impl Writer<'_> {
    fn choice(&self, choice: &Choice) -> String {
        let is_alone = choice.subtracted.is_empty() && !choice.matches_empty;
        let operand = |rule: usize| {
            let pattern = &self.lexer.rules[rule].pattern;
            let text = self.pattern(pattern);
            let has_bar = pattern.pieces.contains(&Piece::Bar) && !named_parts(pattern).is_empty();
            if has_bar && !is_alone { format!("({text})") } else { text }
        };
        let mut text = operand(choice.rule);
        if choice.matches_empty {
            text += r#" & r"(?s).+""#;
        }
        match &choice.subtracted.iter().map(|&rule| operand(rule)).collect::<Vec<_>>()[..] {
            [] => text,
            [only] => format!("{text} - {only}"),
            all => format!("{text} - ({})", all.join(" | ")),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        if let Some(text) = pattern.text().filter(|text| !text.is_empty()) {
            return format!("{text:?}");
        }
        if named_parts(pattern).is_empty() {
            return self.raw(&pattern.regex);
        }
        let mut words: Vec<String> = Vec::new();
        let mut run = String::new();
        for piece in &pattern.pieces {
            let text = match piece {
                Piece::Definition(index) => self.fragments[*index].clone(),
                _ => piece.regex(&[]),
            };
            match (piece, words.last_mut()) {
                (Piece::Literal(_) | Piece::Regex(_), _) => run += &text,
                (Piece::Repeat(_), Some(last)) if run.is_empty() => *last += &text,
                (Piece::Repeat(_), _) => run += &text,
                _ => {
                    words.extend((!run.is_empty()).then(|| self.raw(&std::mem::take(&mut run))));
                    words.push(text);
                }
            }
        }
        words.extend((!run.is_empty()).then(|| self.raw(&run)));
        let mut text = String::new();
        for (index, word) in words.iter().enumerate() {
            let is_tight = index == 0 || words[index - 1] == "(" || word.starts_with(')');
            text += if is_tight { "" } else { " " };
            text += word;
        }
        text
    }

    fn raw(&self, regex: &str) -> String {
        let has_case = self.lexer.file.ignores_case && regex.contains(char::is_alphabetic);
        let flags = if has_case { "(?i)" } else { "" };
        // A raw string has no escapes of its own, and must end nowhere but at its end.
        let regex = crate::output::escape::printable(regex).replace("\"#", "\"\\#");
        let hash = if regex.contains('"') { "#" } else { "" };
        format!("r{hash}\"{flags}{regex}\"{hash}")
    }
}
