//! Parsing by a grammar.

use std::rc::Rc;

use lfa_analysis::pack::{Insertability, Spelling, Wording};
use lfa_codegen::inspect::Inspection;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::{self, Earley, Side, Symbol, TerminalId};
use lfa_core::{Id, IdVec};

use super::input::{END_OF_INPUT, Input, Token};
use super::tables::{Packed, Parsed, check_unread_trees};
use super::{Direction, Parse, Verdict, trace};
use crate::analysis::{Analysis, Engine};
use crate::evaluate::Evaluation;
use crate::failure::{Failure, Result};
use crate::operand::{Kind, Operand, Reader};
use crate::output::{self, Message, Outline, Source};
use crate::read::{Spellings, WrittenGrammar};
use crate::view;

pub struct GrammarParser<'a> {
    call: &'a Parse,
    limit: usize,
    written: WrittenGrammar,
    /// Each terminal as an error shows it.
    names: IdVec<TerminalId, String>,
    lexer: Lexer<'a>,
    /// Whether the grammar has named tokens, and their lexer is in some other file.
    lacks_its_lexer: bool,
    /// Whether a `$` after the text is the end marker, as in a textbook.
    has_end_marker: bool,
    /// Under `--attributes`: those of `written`, and the file that has their equations.
    attributes: Option<(AttributeGrammar, &'a Rc<Source>)>,
    /// None for Earley's parser.
    tables: Option<(Analysis, Packed)>,
}

enum Lexer<'a> {
    Patterns(&'a Inspection),
    Names(Spellings<TerminalId>),
}

impl<'a> GrammarParser<'a> {
    pub fn new(call: &'a Parse, operand: &'a Operand, reader: &Reader) -> Result<Self> {
        let errors: Vec<_> =
            operand.messages().into_iter().filter(|message| !message.is_warning).collect();
        if !errors.is_empty() {
            return Err(Failure { messages: errors });
        }
        let analysis = analysis(call, operand, reader)?;
        let written =
            analysis.as_ref().map_or(operand.written()?, |analysis| &analysis.written).clone();
        let attributes = call
            .attributes
            .then(|| attributes(operand, analysis.as_ref(), &written))
            .transpose()?;
        let attributes = attributes.map(|model| (model, &operand.source));
        let inspection = operand.inspection.as_ref();
        let mut names =
            inspection.map_or_else(|| shown_names(&written, operand.kind), Inspection::shown_names);
        names[TerminalId::END] = END_OF_INPUT.to_owned();
        let tables = analysis.map(|analysis| {
            let insertability = call.recover.then(|| {
                inspection.map_or_else(|| insertability(&written), Inspection::insertability)
            });
            check_unread_trees(&written.grammar, call.recover, reader.limit())?;
            let table = analysis.parsing_table(reader)?;
            let packed = Packed::new(
                &written.grammar,
                &table,
                &names,
                written.declared.error,
                insertability,
                inspection.map_or_else(|| wording(&written), Inspection::wording),
            )?;
            Ok::<_, Failure>((analysis, packed))
        });
        let tables = tables.transpose()?;
        let lexer = patterns(call, operand)
            .map_or_else(|| Lexer::Names(spellings(&written)), Lexer::Patterns);
        if matches!(lexer, Lexer::Patterns(inspection) if inspection.has_scan_hooks()) {
            output::tell(&Message::warning(
                "scan hooks are Rust, and aren't run: such a token ends with its opener",
            ));
        }
        let lacks_its_lexer =
            operand.kind == Kind::Yacc || inspection.is_some_and(Inspection::has_extern_tokens);
        let has_end_marker = operand.kind == Kind::Textbook;
        let limit = reader.limit();
        Ok(Self {
            call,
            limit,
            written,
            names,
            lexer,
            lacks_its_lexer,
            has_end_marker,
            attributes,
            tables,
        })
    }

    pub fn engine(&self) -> Engine {
        self.tables.as_ref().map_or(Engine::Earley, |(analysis, _)| analysis.engine)
    }

    pub fn parse(&self, input: &Input) -> Result<Verdict> {
        let grammar = &self.written.grammar;
        let mut tokens = match &self.lexer {
            Lexer::Patterns(inspection) => inspection.tokenize(&input.bytes).unwrap_or_default(),
            Lexer::Names(spellings) => spellings.cut(&input.source.text),
        };
        if self.has_end_marker {
            tokens.pop_if(|(terminal, span)| terminal.is_none() && input.text(span) == "$");
        }
        let no_terminal = TerminalId::new(grammar.terminals().len());
        let word: Vec<_> =
            tokens.iter().map(|(terminal, _)| terminal.unwrap_or(no_terminal)).collect();
        let mut verdict = Verdict::new(input);
        let trees;
        (verdict.errors, trees) = match &self.tables {
            Some((analysis, packed)) => {
                let remaining = |read| input.remaining(&tokens[read..], "$");
                verdict.trace = self
                    .call
                    .trace
                    .then(|| trace::trace(analysis, &word, remaining, self.limit))
                    .transpose()?;
                let (errors, tree) = packed.parse(grammar, input, &tokens);
                (errors, Vec::from_iter(tree))
            }
            None => self.earley(input, &tokens, &word)?,
        };
        if self.lacks_its_lexer
            && word.contains(&no_terminal)
            && let Some(error) = verdict.errors.first_mut()
        {
            error.text += "\nnote: the lexer is not in this file, so write each token by its name";
        }
        if self.call.tree || trees.len() > 1 {
            verdict.trees =
                trees.iter().map(|parsed| self.outline(parsed, input, &tokens)).collect();
        }
        if let Some((model, source)) = &self.attributes {
            for parsed in &trees {
                let tree = (&parsed.0, self.outline(parsed, input, &tokens));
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

    fn earley(
        &self,
        input: &Input,
        tokens: &[Token<TerminalId>],
        word: &[TerminalId],
    ) -> Result<(Vec<Message>, Vec<Parsed>)> {
        let grammar = &self.written.grammar;
        let chart = Earley::parse(grammar, grammar.starts()[0], word, self.limit)?;
        if chart.accepts() {
            let leaves: Vec<_> = (0..word.len()).map(Some).collect();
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
        Ok((vec![input.unexpected(tokens, chart.viable(), &expected)], Vec::new()))
    }

    /// A leaf has its text beside its name, where they differ.
    fn outline(
        &self,
        (tree, leaves): &Parsed,
        input: &Input,
        tokens: &[Token<TerminalId>],
    ) -> Outline {
        let WrittenGrammar { grammar, declared, .. } = &self.written;
        let mut leaves = leaves.iter();
        view::outline(&self.written, tree, |symbol| {
            let name = grammar.name(symbol);
            let text = leaves.next().copied().flatten().map(|index| input.text(&tokens[index].1));
            let Symbol::Terminal(terminal) = symbol else { return name.to_owned() };
            match text {
                None if declared.error != Some(terminal) => format!("{name} (missing)"),
                Some(text) if text != name && declared.literals.get(&terminal) != Some(&text) => {
                    format!("{name} {text:?}")
                }
                _ => name.to_owned(),
            }
        })
    }
}

fn attributes(
    operand: &Operand,
    analysis: Option<&Analysis>,
    written: &WrittenGrammar,
) -> Result<AttributeGrammar> {
    let model = analysis.and_then(Analysis::attributes).or_else(|| operand.attributes());
    let model = model.ok_or_else(|| {
        Failure::new(format!(
            "{} has no attributes\nhelp: put equations such as `v(E1) = v(E2) + v(T)` after the productions",
            operand.source.name
        ))
    })?;
    if model.grammar().productions() != written.grammar.productions() {
        return Err(Failure::new("--attributes needs an engine that the macro has, or earley"));
    }
    Ok(model)
}

/// The `grammar!` whose own lexer cuts the input, if one does.
pub fn patterns<'a>(call: &Parse, operand: &'a Operand) -> Option<&'a Inspection> {
    operand.inspection.as_ref().filter(|inspection| !call.tokens && !inspection.has_extern_tokens())
}

/// With no `--engine`: yacc's for a yacc file, the declared LR engine or `lalr` or `lr1` for a
/// `grammar!`, and for a textbook grammar the first of `lalr`, `lr1` and `earley` that takes it.
/// `None` is `earley`.
fn analysis(call: &Parse, operand: &Operand, reader: &Reader) -> Result<Option<Analysis>> {
    let needs_tables = call.trace || call.recover;
    let engine = match call.engine {
        Some(Engine::Earley) if needs_tables => {
            return Err(Failure::new(
                "--trace and --recover need an engine with a table, which earley isn't",
            ));
        }
        Some(Engine::Earley) => return Ok(None),
        Some(engine) => engine,
        None => Engine::bottom_up_for(operand),
    };
    let mut analysis = Analysis::new(operand, engine, reader)?;
    if !analysis.is_accepted && call.engine.is_none() && operand.kind != Kind::Yacc {
        analysis = Analysis::new(operand, Engine::Lr1, reader)?;
        if !analysis.is_accepted && !needs_tables && operand.inspection.is_none() {
            return Ok(None);
        }
    }
    if !analysis.is_accepted {
        let summary = analysis.summary();
        if operand.kind != Kind::Yacc || engine.is_top_down() {
            return Err(Failure::new(format!(
                "the engine doesn't take the grammar\n{summary}\n\
                 help: `lfa check` explains why, and --engine earley takes any grammar"
            )));
        }
        output::tell(&Message::warning(format!(
            "conflicts are settled as yacc settles them\n{summary}"
        )));
    }
    Ok(Some(analysis))
}

/// A textbook's terminals are their own texts, and are quoted as literals are.
fn shown_names(written: &WrittenGrammar, kind: Kind) -> IdVec<TerminalId, String> {
    let grammar = &written.grammar;
    let shown = |id| {
        if kind == Kind::Yacc {
            grammar.name(id).to_owned()
        } else {
            format!("{:?}", grammar.name(id))
        }
    };
    grammar.terminals().map(shown).collect()
}

fn insertability(written: &WrittenGrammar) -> IdVec<TerminalId, Insertability> {
    let literals = &written.declared.literals;
    let is_literal = |terminal| literals.is_empty() || literals.contains_key(&terminal);
    let insertability = |terminal| {
        if is_literal(terminal) { Insertability::Literal } else { Insertability::Pattern }
    };
    written.grammar.terminals().map(insertability).collect()
}

/// The text of each terminal that has one. With no literals declared, that is its name.
fn wording(written: &WrittenGrammar) -> Wording {
    let literals = &written.declared.literals;
    let mut wording = Wording::default();
    for terminal in written.grammar.terminals() {
        let name = literals.is_empty().then(|| written.grammar.name(terminal));
        let text = literals.get(&terminal).map(String::as_str).or(name);
        wording.tokens.push(text.map(|it| Spelling::literal(it.as_bytes())).unwrap_or_default());
    }
    wording
}

/// A terminal is written by its name, its text or its alias.
fn spellings(written: &WrittenGrammar) -> Spellings<TerminalId> {
    let WrittenGrammar { grammar, declared, .. } = written;
    let names = grammar
        .terminals()
        .skip(1)
        .filter(|&id| Some(id) != declared.error)
        .map(|id| (grammar.name(id), id));
    let texts =
        declared.literals.iter().chain(&declared.aliases).map(|(&id, text)| (text.as_str(), id));
    Spellings::new(names.chain(texts))
}
