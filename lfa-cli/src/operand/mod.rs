//! From a word on the command line to a language: finding the file, and choosing its reader.

mod file;
mod pattern;
pub mod rust;

use std::collections::BTreeSet;
use std::rc::Rc;

use encoding_rs::Encoding;
use lfa_codegen::inspect::Inspection;
use lfa_core::LimitExceeded;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::Grammar;
use lfa_core::regular::{Automaton, Expression};

pub use self::file::{Kind, bytes, is_utf16, long_file};
use crate::failure::{Failure, Result};
use crate::output::{self, Message, Source};
use crate::read::{
    Language, ReadError, Spacing, Warnings, WrittenGrammar, attributed, decode, definition, fa,
    is_range, jff, pda, textbook, typeset, yacc,
};

/// How many cells of a table, productions by terminals, count as one step.
const CELLS_PER_STEP: usize = 10;

#[derive(clap::Args)]
pub struct Reader {
    /// The kind of the operand files [default: by the extension, else by the content]
    #[arg(long, global = true, value_name = "KIND")]
    from: Option<Kind>,
    /// Read textbook notation character by character
    #[arg(long, global = true, conflicts_with = "spaced")]
    compact: bool,
    /// Cut textbook notation at spaces only
    #[arg(long, global = true)]
    spaced: bool,
    /// The start rule, instead of the grammar's own
    #[arg(long, global = true, value_name = "RULE")]
    start: Option<String>,
    /// More symbols for the alphabet: `abc`, `a-z`, or `if,then,else`
    #[arg(long, global = true, value_name = "SYMBOLS")]
    alphabet: Option<String>,
    /// The encoding of files that are neither UTF-8 nor UTF-16, such as `latin1`
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The most LR states [default: 100000], and the most steps of any other construction
    #[arg(long, global = true, value_name = "N")]
    limit: Option<usize>,
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label(label.as_bytes()).ok_or("no encoding has that name")
}

pub struct Operand {
    pub source: Rc<Source>,
    pub kind: Kind,
    pub language: Language,
    /// What the macro makes of a `grammar!`.
    pub inspection: Option<Inspection>,
    /// What a [`Kind::Regex`] was made from.
    expression: Option<Expression>,
}

/// A regular expression waits for the other operands, whose symbols its `.` stands for.
enum Partial {
    Expression(Rc<Source>, Expression),
    Complete(Box<Operand>),
}

/// Why an operand is no language that the commands take.
pub struct Refusal {
    pub failure: Failure,
    /// Its type, if it is a grammar that isn't context-free.
    pub classification: Option<textbook::Classification>,
}

impl<T: Into<Failure>> From<T> for Refusal {
    fn from(failure: T) -> Self {
        Self { failure: failure.into(), classification: None }
    }
}

impl Reader {
    pub fn limit(&self) -> usize {
        self.limit.unwrap_or(lfa_core::DEFAULT_LIMIT)
    }

    pub fn state_limit(&self) -> usize {
        self.limit.unwrap_or(lfa_core::lr::DEFAULT_STATE_LIMIT)
    }

    /// Fails if the sets and tables of `grammar` could take too much memory.
    pub fn check_width(&self, grammar: &Grammar) -> Result<()> {
        let rows = grammar.productions().len() + grammar.rules().len();
        let cells = rows.saturating_mul(grammar.terminals().len());
        let most = self.limit().max(lfa_core::DEFAULT_LIMIT).saturating_mul(CELLS_PER_STEP);
        Ok(LimitExceeded::check(cells, most, "table cells")?)
    }

    pub fn read(&self, name: &str) -> Result<Operand> {
        self.read_or_classify(name).map_err(|refusal| refusal.failure)
    }

    pub fn read_or_classify(&self, name: &str) -> std::result::Result<Operand, Refusal> {
        let partial = self.partial(name)?;
        let alphabet = self.alphabet(&[&partial]);
        Ok(self.complete(partial, &alphabet)?)
    }

    pub fn read_pair(&self, first: &str, second: &str) -> Result<(Operand, Operand)> {
        if first == "-" && second == "-" {
            return Err(Failure::new("only one operand can come from standard input"));
        }
        let first = self.partial(first).map_err(|refusal| refusal.failure)?;
        let second = self.partial(second).map_err(|refusal| refusal.failure)?;
        let alphabet = self.alphabet(&[&first, &second]);
        Ok((self.complete(first, &alphabet)?, self.complete(second, &alphabet)?))
    }

    /// Lets the `.` of a regular expression stand for the characters of `texts` too, unless
    /// `--alphabet` says what it stands for.
    pub fn fit_to<'a>(
        &self,
        operand: &mut Operand,
        texts: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let (Some(expression), None) = (&operand.expression, &self.alphabet) else { return Ok(()) };
        let spaces_separate = expression.symbols().iter().any(|name| name.chars().count() > 1);
        let is_symbol = |&c: &char| c != '\n' && !(spaces_separate && c.is_whitespace());
        let texts = texts.filter(|text| text.trim() != crate::view::EPSILON);
        let characters: BTreeSet<_> = texts.flat_map(str::chars).filter(is_symbol).collect();
        let alphabet: Vec<_> = characters.into_iter().map(String::from).collect();
        operand.language = expression.to_automaton(&alphabet, self.limit())?.into();
        Ok(())
    }

    /// The symbols of `--alphabet`.
    fn declared_symbols(&self) -> Vec<String> {
        let listed = self.alphabet.as_deref().unwrap_or_default();
        if listed.len() == 1 || !listed.contains([',', ' ']) {
            return characters(listed);
        }
        let inside = listed.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        let names = inside.filter(|it| !it.starts_with(',') && !it.ends_with([',', ' ']));
        let mut symbols = Vec::new();
        for name in names.unwrap_or(listed).split([',', ' ']).filter(|name| !name.is_empty()) {
            match name.chars().collect::<Vec<_>>()[..] {
                [low, '-', high] if is_range(low, high) => symbols.extend(characters(name)),
                _ => symbols.push(name.to_owned()),
            }
        }
        symbols
    }

    fn alphabet(&self, operands: &[&Partial]) -> Vec<String> {
        let used = operands.iter().flat_map(|operand| match operand {
            Partial::Expression(_, expression) => expression.symbols(),
            Partial::Complete(operand) => operand.language.symbols(),
        });
        self.declared_symbols().into_iter().chain(used).collect()
    }

    fn complete(&self, partial: Partial, alphabet: &[String]) -> Result<Operand> {
        let mut operand = match partial {
            Partial::Complete(operand) => *operand,
            Partial::Expression(source, expression) => {
                let language = expression.to_automaton(alphabet, self.limit())?.into();
                let expression = Some(expression);
                Operand { source, kind: Kind::Regex, language, inspection: None, expression }
            }
        };
        if let Language::Automaton(automaton) = &mut operand.language {
            self.widen(automaton);
        }
        Ok(operand)
    }

    pub fn widen(&self, automaton: &mut Automaton) {
        self.declared_symbols().iter().for_each(|symbol| _ = automaton.add_symbol(symbol));
    }

    fn partial(&self, name: &str) -> std::result::Result<Partial, Refusal> {
        if let Some(pattern) = name.strip_prefix("re:") {
            let source = Source::new(name, name);
            let expression = pattern::read(&source, name.len() - pattern.len()..name.len())?;
            return Ok(Partial::Expression(source, expression));
        }
        let (mut source, module) = self.source_and_module(name)?;
        // To tell a file's kind by its content takes as much memory as to read it.
        let pieces = file::pieces(
            &source.text,
            self.from.or(file::named_kind(&source)).unwrap_or(Kind::Textbook),
        );
        LimitExceeded::check(pieces, self.limit().max(lfa_core::DEFAULT_LIMIT), "words and signs")?;
        if let Some(span) = pattern::span_in(&source.text).filter(|_| self.from.is_none()) {
            let expression = pattern::read(&source, span)?;
            return Ok(Partial::Expression(source, expression));
        }
        let kind = self.from.unwrap_or_else(|| file::kind(&source));
        let is_exact = source.text.lines().any(|line| line.starts_with("format: "));
        if matches!(kind, Kind::Textbook | Kind::Fa | Kind::Pda) && !is_exact {
            let plain = typeset::plain(&source.text).map_err(|error| error.in_file(&source))?;
            source = Source::new(&source.name, plain);
        }
        let mut warnings = Warnings::default();
        let (mut language, inspection) = match kind {
            Kind::Rust => {
                let inspection = rust::read(&source, module, self.start.as_deref())?;
                (rust::written(inspection.written()).into(), Some(inspection))
            }
            _ => match self.language(kind, &source, &mut warnings) {
                Ok(language) => (language, None),
                Err(error) => {
                    let classify = || textbook::classify(&source.text, self.spacing());
                    let classification = (kind == Kind::Textbook).then(classify).flatten();
                    return Err(Refusal { failure: error.in_file(&source).into(), classification });
                }
            },
        };
        if let (Language::Grammar(written), Some(start)) = (&mut language, &self.start) {
            let missing = || Failure::new(format!("{} has no rule `{start}`", source.name));
            written.start_at(start).ok_or_else(missing)?;
        }
        if kind == Kind::Jff {
            warnings.0.extend(jff::pitfalls(&source.text));
        }
        for warning in warnings.0 {
            output::tell(&Message { is_warning: true, ..warning.in_file(&source) });
        }
        let operand = Operand { source, kind, language, inspection, expression: None };
        Ok(Partial::Complete(Box::new(operand)))
    }

    fn spacing(&self) -> Spacing {
        match (self.compact, self.spaced) {
            (true, _) => Spacing::Compact,
            (_, true) => Spacing::Spaced,
            _ => Spacing::Guess,
        }
    }

    fn language(
        &self,
        kind: Kind,
        source: &Source,
        warnings: &mut Warnings,
    ) -> std::result::Result<Language, ReadError> {
        let text = &source.text;
        let by_transitions = match kind {
            Kind::Yacc => return Ok(yacc::read(text)?.into()),
            Kind::Jff => return jff::read(text),
            Kind::Fa => fa::read(text, self.limit(), warnings).map(Language::from),
            Kind::Pda => pda::read(text).map(Language::from),
            _ if source.name.ends_with(".ag")
                || (self.spacing() == Spacing::Guess && attributed::looks_like(text)) =>
            {
                return Ok(attributed::read(text)?.into());
            }
            _ => return Ok(textbook::read(text, self.spacing(), warnings)?.into()),
        };
        match by_transitions {
            Err(_) if definition::looks_like(text) => definition::read(text),
            read => read,
        }
    }

    /// The file that `name` names, and the `calc` of `x.rs:calc`.
    fn source_and_module<'a>(&self, name: &'a str) -> Result<(Rc<Source>, Option<&'a str>)> {
        let (path, module) = match name.rsplit_once(':') {
            Some((path, module)) if path.ends_with(".rs") || path == "-" => (path, Some(module)),
            _ => (name, None),
        };
        let (name, bytes) = bytes(path, "a regular expression is written `re:PATTERN`")?;
        Ok((Source::new(name, self.decode(name, &bytes)?), module))
    }

    pub fn has_encoding(&self) -> bool {
        self.encoding.is_some()
    }

    pub fn decode(&self, name: &str, bytes: &[u8]) -> Result<String> {
        decode::decode(bytes, self.encoding)
            .map_err(|error| Failure::new(format!("{name}: {error}")))
    }
}

/// The characters of `text`, where `a-e` stands for all of that range.
fn characters(text: &str) -> Vec<String> {
    let mut symbols = Vec::new();
    let mut rest = &text.chars().collect::<Vec<_>>()[..];
    while let Some(&first) = rest.first() {
        let (last, length) = match *rest {
            [low, '-', high, ..] if is_range(low, high) => (high, 3),
            _ => (first, 1),
        };
        symbols.extend((first..=last).map(String::from));
        rest = &rest[length..];
    }
    symbols
}

impl ReadError {
    pub fn in_file(self, source: &Rc<Source>) -> Message {
        match self.span {
            Some(span) => Message::error(self.message).at(source, span),
            None => Message::error(format!("{}: {}", source.name, self.message)),
        }
    }
}

impl Operand {
    /// What the macro has to say of a `grammar!`, conflicts aside.
    pub fn messages(&self) -> Vec<Message> {
        self.inspection
            .iter()
            .flat_map(|inspection| rust::messages(&self.source, &inspection.notes))
            .collect()
    }

    /// The attributes of the rules as written, if the operand is of a kind that has any.
    pub fn attributes(&self) -> Option<AttributeGrammar> {
        match &self.inspection {
            Some(inspection) => Some(inspection.attributes()),
            None => Some(self.written().ok()?.declared.attributed.as_ref()?.model.clone()),
        }
    }

    /// The operand as a grammar, for the commands that make no sense for an automaton.
    pub fn written(&self) -> Result<&WrittenGrammar> {
        match &self.language {
            Language::Grammar(written) => Ok(written),
            _ => Err(Failure::new(format!(
                "this needs a grammar, and {} is {}\n\
                 help: `lfa convert OPERAND --to grammar` prints one, and `-` reads it",
                self.source.name,
                if self.kind == Kind::Regex { "a regular expression" } else { "an automaton" },
            ))),
        }
    }
}
