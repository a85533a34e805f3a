//! What a parse by a grammar is made ready with: its engine, its tables' options and its lexer.

use lfa_analysis::pack::{Insertability, Options, Spelling, Wording};
use lfa_codegen::inspect::Inspection;
use lfa_core::IdVec;
use lfa_core::attributes::AttributeGrammar;
use lfa_core::grammar::TerminalId;

use super::Parse;
use super::lexer::Lexer;
use crate::analysis::{Analysis, Engine};
use crate::failure::{Failure, Result};
use crate::operand::{Kind, Operand, Reader};
use crate::output::{self, Message};
use crate::read::{Spellings, WrittenGrammar};

/// With no `--engine`: yacc's for a yacc file, the declared LR engine or `lalr` or `lr1` for a
/// `grammar!`, and for a textbook grammar the first of `lalr`, `lr1` and `earley` that takes it.
/// `None` is `earley`.
pub fn analysis(call: &Parse, operand: &Operand, reader: &Reader) -> Result<Option<Analysis>> {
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

pub fn options(call: &Parse, operand: &Operand, analysis: &Analysis) -> Result<Options> {
    let written = &analysis.written;
    let Some(options) = analysis.pack_options(operand, call.recover) else {
        return Ok(Options {
            makes_room_for_invalid: true,
            error_terminal: written.declared.error,
            insertability: call.recover.then(|| insertability(written)),
            wording: wording(written),
            ..Options::default()
        });
    };
    if call.trace && !options.choices.is_empty() {
        let cause = if written.declared.guards.is_empty() { "" } else { "with no guards to ask, " };
        return Err(Failure::new(format!(
            "a trace shows one stack, and {cause}this parser reads ahead with several\n\
             help: --tree and --derivation show the reading that wins",
        )));
    }
    Ok(options)
}

/// Tells what becomes of guards, if the grammar has any.
pub fn warn_of_guards(operand: &Operand) -> Result<()> {
    if let Some(first) = operand.written()?.declared.guards.values().next() {
        let text = "guards are Rust, and aren't run: a text is accepted if some answers to them would let it be\n\
                    note: where the answers decide the tree, the earlier guards are taken to hold";
        output::tell(&Message::warning(text).at(&operand.source, first.clone()));
    }
    Ok(())
}

/// The `grammar!` whose own lexer cuts the input, if one does.
pub fn patterns<'a>(call: &Parse, operand: &'a Operand) -> Option<&'a Inspection> {
    operand.inspection.as_ref().filter(|inspection| !call.tokens && !inspection.has_extern_tokens())
}

/// The lexer of a `grammar!`, if it cuts the input. What it can't run is told.
pub fn lexer(call: &Parse, operand: &Operand, has_tables: bool) -> Result<Option<&'static Lexer>> {
    let Some(scanning) = patterns(call, operand).and_then(Inspection::scanning) else {
        return Ok(None);
    };
    if scanning.lexer.is_contextual() && !has_tables {
        return Err(Failure::new(
            "contextual tokens need a parser that says what it can take, which earley here doesn't\n\
             help: choose another engine, or write the names of the tokens and pass --tokens",
        ));
    }
    if scanning.lexer.has_hooks() {
        output::tell(&Message::warning(
            "scan hooks are Rust, and aren't run: such a token ends with its opener",
        ));
    }
    let grammar = &operand.written()?.grammar;
    let names: Vec<_> = scanning.lexer.hook_tokens.iter().map(|it| grammar.name(it)).collect();
    if !names.is_empty() {
        let verb = if names.len() == 1 { "comes" } else { "come" };
        let names = names.join(", ");
        output::tell(&Message::warning(format!(
            "{names} never {verb}, since scan hooks are Rust and aren't run, so a valid text may be rejected\n\
             help: with --tokens the text is the names of the tokens, and may have it"
        )));
    }
    Lexer::install(scanning).map(Some)
}

pub fn attributes(operand: &Operand, analysis: Option<&Analysis>) -> Result<AttributeGrammar> {
    analysis.and_then(Analysis::attributes).or_else(|| operand.attributes()).ok_or_else(|| {
        Failure::new(format!(
            "{} has no attributes\nhelp: put equations such as `v(E1) = v(E2) + v(T)` after the productions",
            operand.source.name
        ))
    })
}

/// A textbook's terminals are their own texts, and are quoted as literals are.
pub fn shown_names(written: &WrittenGrammar, kind: Kind) -> IdVec<TerminalId, String> {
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
pub fn spellings(written: &WrittenGrammar, numbering: &Options) -> Spellings<u16> {
    let WrittenGrammar { grammar, declared, .. } = written;
    let names = grammar
        .terminals()
        .skip(1)
        .filter(|&id| Some(id) != declared.error)
        .map(|id| (grammar.name(id), id));
    let texts =
        declared.literals.iter().chain(&declared.aliases).map(|(&id, text)| (text.as_str(), id));
    Spellings::new(names.chain(texts).map(|(name, id)| (name, numbering.kind(id) as u16)))
}
