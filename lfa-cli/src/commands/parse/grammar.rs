//! Parsing by a grammar.

use std::rc::Rc;

use lfa_analysis::pack::Options;
use lfa_codegen::inspect::Inspection;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::{self, Earley, Side, Symbol, TerminalId};
use lfa_core::{Id, IdVec};

use super::input::{END_OF_INPUT, Input, Token};
use super::lexer::Lexer;
use super::tables::{self, Job, NameScanner, Packed, Parsed, Tokenise, check_unread_trees};
use super::{Direction, Parse, Verdict, setup, trace, window};
use crate::analysis::{Analysis, Engine};
use crate::evaluate::Evaluation;
use crate::failure::{Failure, Result};
use crate::operand::{self, Kind, Operand, Reader};
use crate::output::{Message, Outline, Source};
use crate::read::{Spellings, WrittenGrammar};
use crate::view;

pub struct GrammarParser<'a> {
    call: &'a Parse,
    operand: &'a Operand,
    limit: usize,
    written: WrittenGrammar,
    /// Each terminal as an error shows it.
    names: IdVec<TerminalId, String>,
    tokens: Tokens,
    /// Under `--attributes`: those of `written`, and the file that has their equations.
    attributes: Option<(AttributeGrammar, &'a Rc<Source>)>,
    /// None for Earley's parser.
    tables: Option<(Analysis, Packed)>,
}

enum Tokens {
    Patterns(&'static Lexer),
    Names(Spellings<u16>),
}

impl<'a> GrammarParser<'a> {
    pub fn new(call: &'a Parse, operand: &'a Operand, reader: &Reader) -> Result<Self> {
        let errors: Vec<_> =
            operand.messages().into_iter().filter(|message| !message.is_warning).collect();
        if !errors.is_empty() {
            return Err(Failure { messages: errors });
        }
        setup::warn_of_guards(operand)?;
        let analysis = setup::analysis(call, operand, reader)?;
        let written =
            analysis.as_ref().map_or(operand.written()?, |analysis| &analysis.written).clone();
        let attributes = call.attributes.then(|| setup::attributes(operand, analysis.as_ref()));
        let attributes = attributes.transpose()?.map(|model| (model, &operand.source));
        let inspection = operand.inspection.as_ref();
        let mut names = inspection
            .map_or_else(|| setup::shown_names(&written, operand.kind), Inspection::shown_names);
        names[TerminalId::END] = END_OF_INPUT.to_owned();
        if u16::try_from(names.len() + 2).is_err() {
            return Err(Failure::new("the grammar has more than 65,533 terminals"));
        }
        let tables = analysis.map(|analysis| {
            let options = setup::options(call, operand, &analysis)?;
            if call.recover || call.wants_tree() {
                check_unread_trees(&written.grammar, call.recover, reader.limit())?;
            }
            let packed =
                Packed::new(&written.grammar, &analysis.parsing_table(reader)?, &names, options)?;
            Ok::<_, Failure>((analysis, packed))
        });
        let tables = tables.transpose()?;
        let numbering =
            Options { makes_room_for_invalid: inspection.is_none(), ..Options::default() };
        let tokens = match setup::lexer(call, operand, tables.is_some())? {
            Some(lexer) => Tokens::Patterns(lexer),
            None => Tokens::Names(setup::spellings(&written, &numbering)),
        };
        Ok(Self {
            call,
            operand,
            limit: reader.limit(),
            written,
            names,
            tokens,
            attributes,
            tables,
        })
    }

    pub fn engine(&self) -> Engine {
        self.tables.as_ref().map_or(Engine::Earley, |(analysis, _)| analysis.engine)
    }

    /// Whether the file at `path` is found to be a sentence without being read whole.
    pub fn accepts_unread(&self, path: &str) -> bool {
        let (Tokens::Patterns(lexer), Some((_, packed))) = (&self.tokens, &self.tables) else {
            return false;
        };
        let file = operand::long_file(path, window::WINDOW);
        let needs_text = self.call.trace || self.call.wants_tree();
        !needs_text && file.is_some_and(|mut it| window::accepts(lexer, &packed.tables(), &mut it))
    }

    fn on_tokens<J: Job>(&self, input: &Input, job: J) -> J::Output {
        let text = input.source.text.as_str();
        match &self.tokens {
            Tokens::Patterns(lexer) => lexer.run(text, input.bytes(), job),
            Tokens::Names(spellings) => {
                // In a textbook, a word may be written with the end marker.
                let has_marker =
                    self.operand.kind == Kind::Textbook && !spellings.has_symbol_with('$');
                let text = text.trim_end().strip_suffix('$').filter(|_| has_marker).unwrap_or(text);
                job.on_names(NameScanner { spellings, text, at: 0 })
            }
        }
    }

    /// The tokens, and their terminals. Text that is no token has one that is in no production.
    fn tokenise(&self, input: &Input) -> Result<(Vec<Token<TerminalId>>, Vec<TerminalId>)> {
        let packed = self.tables.as_ref().map(|(_, packed)| packed);
        let makes_room_for_invalid = self.operand.inspection.is_none();
        let tokens =
            self.on_tokens(input, Tokenise { packed, makes_room_for_invalid, limit: self.limit })?;
        let no_terminal = TerminalId::new(self.written.grammar.terminals().len());
        let word = tokens.iter().map(|(terminal, _)| terminal.unwrap_or(no_terminal)).collect();
        Ok((tokens, word))
    }

    pub fn parse(&self, input: &Input) -> Result<Verdict> {
        let grammar = &self.written.grammar;
        let mut verdict = Verdict::new(input);
        if let (Tokens::Patterns(Lexer { takes_bytes: false, .. }), Some(at)) =
            (&self.tokens, input.first_stray_byte())
        {
            let text = "this byte is not UTF-8, and the grammar takes a `&str`\nhelp: name the file's encoding with --encoding";
            verdict.errors.push(Message::error(text).at(&input.source, at..at + 1));
            return Ok(verdict);
        }
        let trees;
        (verdict.errors, trees) = match &self.tables {
            Some((analysis, packed)) => {
                if self.call.trace {
                    let (tokens, word) = self.tokenise(input)?;
                    let remaining = |read| input.remaining(&tokens[read..], "$");
                    verdict.trace = Some(trace::trace(analysis, &word, remaining, self.limit)?);
                }
                let wants_tree = self.call.wants_tree();
                let has_guards = !self.written.declared.guards.is_empty();
                let limit = self.limit;
                let job = tables::Parse { packed, grammar, input, wants_tree, has_guards, limit };
                let (errors, tree) = self.on_tokens(input, job)?;
                (errors, Vec::from_iter(tree))
            }
            None => self.earley(input)?,
        };
        if let Some(error) = verdict.errors.first_mut().filter(|_| self.misses_its_lexer(input)) {
            error.text += "\nnote: the lexer is not in this file, so write each token by its name";
        }
        if self.call.tree || trees.len() > 1 {
            verdict.trees = trees.iter().map(|parsed| self.outline(parsed, input)).collect();
        }
        if let Some((model, source)) = &self.attributes {
            for parsed in &trees {
                let tree = (&parsed.0, self.outline(parsed, input));
                verdict.evaluations.push(Evaluation::new(
                    &self.written,
                    model,
                    source,
                    tree,
                    self.limit,
                )?);
            }
        }
        if let Some(direction) = self.call.derivation {
            let side = if direction == Direction::Left { Side::Left } else { Side::Right };
            for (tree, _) in &trees {
                let forms = grammar::derivation(grammar, tree, side, self.limit)?;
                verdict
                    .derivations
                    .push(forms.iter().map(|form| view::symbols(grammar, form)).collect());
            }
        }
        Ok(verdict)
    }

    /// Whether the grammar's lexer is in some other file, and `input` looks like a text for it.
    fn misses_its_lexer(&self, input: &Input) -> bool {
        let Tokens::Names(spellings) = &self.tokens else { return false };
        let is_extern = self.operand.inspection.as_ref().is_some_and(Inspection::has_extern_tokens);
        (self.operand.kind == Kind::Yacc || is_extern)
            && spellings.cut(&input.source.text).any(|(kind, _)| kind.is_none())
    }

    fn earley(&self, input: &Input) -> Result<(Vec<Message>, Vec<Parsed>)> {
        let grammar = &self.written.grammar;
        let (tokens, word) = self.tokenise(input)?;
        let chart = Earley::parse(grammar, grammar.starts()[0], &word, self.limit)?;
        if chart.accepts() {
            let leaves: Vec<_> = tokens.into_iter().map(|(_, span)| Some(span)).collect();
            return Ok((
                Vec::new(),
                chart.trees()?.into_iter().map(|tree| (tree, leaves.clone())).collect(),
            ));
        }
        let expected = view::end_last(
            chart.expected().iter().filter(|&id| Some(id) != self.written.declared.error),
        );
        let expected: Vec<_> =
            expected.into_iter().map(|terminal| self.names[terminal].as_str()).collect();
        Ok((vec![input.unexpected(&tokens, chart.viable(), &expected)], Vec::new()))
    }

    /// A leaf has its text beside its name, where it has one that differs.
    fn outline(&self, (tree, leaves): &Parsed, input: &Input) -> Outline {
        let WrittenGrammar { grammar, declared, .. } = &self.written;
        let mut leaves = leaves.iter();
        view::outline(&self.written, tree, |symbol| {
            let name = grammar.name(symbol);
            let text = leaves.next().and_then(Option::as_ref).map(|span| input.text(span));
            let Symbol::Terminal(terminal) = symbol else { return name.to_owned() };
            match text {
                None if declared.error != Some(terminal) => format!("{name} (missing)"),
                Some(text)
                    if !text.is_empty()
                        && text != name
                        && declared.literals.get(&terminal) != Some(&text) =>
                {
                    format!("{name} {text:?}")
                }
                _ => name.to_owned(),
            }
        })
    }
}
