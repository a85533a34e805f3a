//! A yacc or textbook grammar as a `grammar!` block.
//!
//! The engine and the expected conflicts are not copied from the file but found by reading the new
//! text back as the macro will, and the finished text goes through the macro's checks once more.

mod lexer;
mod names;
mod rules;
mod tokens;

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use lfa_codegen::inspect::Inspection;
use lfa_core::lr::{ConflictCounts, Method, Table};

use lexer::Lexer;
use rules::{Kept, Spelled};

use crate::analysis::counts_in_words;
use crate::failure::{Failure, Result};
use crate::operand::{Kind, Operand, rust};
use crate::output::Source;
use crate::output::escape::printable;
use crate::read::WrittenGrammar;
use crate::{progress, view};

/// How many names a note lists before it only counts the rest.
const LISTED: usize = 8;

pub struct Imported {
    pub text: String,
    /// What is left to do, or differs from the original. The text starts with these, as comments.
    pub notes: Vec<String>,
}

/// With no `name`, the module is named after the file. `lex` is the file of a yacc grammar's lexer.
pub fn import(
    operand: &Operand,
    lex: Option<&Rc<Source>>,
    name: Option<&str>,
    state_limit: usize,
) -> Result<Imported> {
    let stem = Path::new(&operand.source.name).file_stem().and_then(|stem| stem.to_str());
    let module = &names::module(name.or(stem).unwrap_or_default());
    let written = operand.written()?;
    let kept = Kept::new(written);
    if kept.rules.is_empty() {
        return Err(Failure::new("the grammar has no sentence, so there is nothing to import"));
    }
    let lexer = lex
        .map(|source| Lexer::new(source, written, &kept.terminals(), state_limit))
        .transpose()?;
    let spelled =
        Spelled::new(&kept, &operand.source.text, lexer.as_ref(), operand.kind != Kind::Yacc);
    let items = items(&kept, &spelled);
    let mut attributes: Vec<_> = lexer.iter().flat_map(Lexer::attributes).collect();
    if written.declared.error.is_some_and(|error| kept.terminals().contains(&error)) {
        attributes.push("#[recover]".to_owned());
    }
    progress::stage("choosing the engine");
    let draft = rust::written(inspect(&block(&attributes, module, &items))?.1.written());
    let (engine, counts) = engine(&draft, written.declared.method.is_some(), state_limit)?;
    let mut notes = notes(operand.kind, written, &kept, &spelled, lex.is_some());
    notes.extend(lexer.into_iter().flat_map(|lexer| lexer.notes));
    if counts != ConflictCounts::default() {
        let ConflictCounts { shift_reduce, reduce_reduce } = counts;
        attributes.push(format!(
            "#[expect_conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
        ));
        notes.extend(conflict_notes(written, &kept, counts, state_limit)?);
    }
    // A textbook grammar with no conflict is left to the macro, which may find it LL(1).
    if operand.kind == Kind::Yacc || counts != ConflictCounts::default() {
        attributes.insert(0, format!("#[engine({engine})]"));
    }
    let comments: String = notes.iter().map(|note| format!("// {}\n", printable(note))).collect();
    Ok(Imported { text: comments + &block(&attributes, module, &items), notes })
}

/// Reads imported text as the macro will.
pub fn inspect(text: &str) -> Result<(Rc<Source>, Inspection)> {
    let source = Source::new("the imported grammar", text);
    let inspection = rust::read(&source, None, None)?;
    Ok((source, inspection))
}

/// LALR, unless LR(1) is asked for or takes away every conflict.
fn engine(
    draft: &WrittenGrammar,
    wants_lr1: bool,
    limit: usize,
) -> Result<(&'static str, ConflictCounts)> {
    let counts = |method| {
        Table::build(&draft.grammar, &draft.precedence, method, limit)
            .map(|table| table.conflict_counts())
    };
    if wants_lr1 {
        return Ok(("lr1", counts(Method::Lr1)?));
    }
    let (lalr, none) = (counts(Method::Lalr)?, ConflictCounts::default());
    // Merging states never makes a shift/reduce conflict.
    let is_lr1 = lalr.shift_reduce == 0 && lalr != none && counts(Method::Lr1) == Ok(none);
    Ok(if is_lr1 { ("lr1", none) } else { ("lalr", lalr) })
}

/// The paragraphs after the header.
fn items(kept: &Kept, spelled: &Spelled) -> Vec<String> {
    let tokens = &spelled.tokens;
    let mut placeholders = tokens.placeholders.clone();
    if !placeholders.is_empty() {
        placeholders
            .insert(0, "// To fill in: each of these matches only its placeholder.".to_owned());
    }
    let declarations = [tokens.known.clone(), placeholders, spelled.precedence_lines()]
        .map(|lines| lines.join("\n"));
    let declarations = declarations.into_iter().filter(|paragraph| !paragraph.is_empty());
    let rules = kept.rules.iter().map(|&rule| spelled.rule(rule));
    declarations.chain(rules).chain(spelled.variant_rules()).collect()
}

/// Code as line comments, with the indentation that its later lines share taken off.
fn comment(code: &str) -> String {
    let code = code.replace('\t', "    ");
    let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
    let indent = later.map(|line| line.len() - line.trim_start_matches(' ').len()).min();
    let line = |(index, line): (usize, &str)| {
        let line =
            if index == 0 { line } else { line.get(indent.unwrap_or(0)..).unwrap_or_default() };
        format!("// {}", printable(line)).trim_end().to_owned()
    };
    code.lines().enumerate().map(line).collect::<Vec<_>>().join("\n")
}

fn block(attributes: &[String], module: &str, items: &[String]) -> String {
    let header: String = attributes.iter().map(|attribute| format!("{attribute}\n")).collect();
    let inside = format!("{header}pub mod {module};\n\n{}", items.join("\n\n"));
    let indented =
        |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    format!("lfa_macros::grammar! {{\n{}}}\n", inside.lines().map(indented).collect::<String>())
}

fn notes(
    kind: Kind,
    written: &WrittenGrammar,
    kept: &Kept,
    spelled: &Spelled,
    has_lexer: bool,
) -> Vec<String> {
    let grammar = &written.grammar;
    let mut notes = Vec::new();
    let placeholders = spelled.tokens.placeholders.len();
    if placeholders > 0 {
        let patterns = view::counted(placeholders, "token pattern");
        notes.push(match has_lexer {
            true => format!("To fill in: {patterns}, which no rule of the lexer is seen to give."),
            false => format!("To fill in: {patterns}, and what to skip between tokens."),
        });
    }
    notes.push(match kind {
        Kind::Yacc => "To fill in: the result types and the actions.".to_owned(),
        _ => "To fill in: a `token` for any literal that stands for a class of texts, and the actions.".to_owned(),
    });
    if written.declared.end.is_some_and(|end| kept.terminals().contains(&end)) {
        notes.push(
            "The end of the input is a placeholder token here: an entry matches the whole input."
                .to_owned(),
        );
    }
    let useless = grammar.useless().into_iter();
    let useless = useless.filter(|symbol| matches!(symbol, lfa_core::grammar::Symbol::Rule(_)));
    notes.extend(listing(
        "Left out, since no sentence uses them",
        useless.map(|rule| grammar.name(rule).to_owned()),
    ));
    let gaining = kept.gaining_a_level().map(|id| view::production(grammar, id));
    notes.extend(listing("These had no precedence, and now have their last token's", gaining));
    notes
}

fn conflict_notes(
    written: &WrittenGrammar,
    kept: &Kept,
    counts: ConflictCounts,
    limit: usize,
) -> Result<Vec<String>> {
    let mut notes = Vec::new();
    if written.declared.expected != Some(counts) {
        notes.push(format!(
            "The grammar has {}, settled as in yacc. To see why: `lfa check --engine lalr --expected`.",
            counts_in_words(counts)
        ));
    }
    if counts.reduce_reduce > 0 {
        let table = Table::build(&written.grammar, &written.precedence, Method::Lalr, limit)?;
        let overtaken =
            table.conflicts().iter().filter(|conflict| !conflict.shift).filter_map(|conflict| {
                let winner = conflict.reductions.iter().min_by_key(|&&id| kept.position(id))?;
                (*winner != conflict.reductions[0]).then_some(conflict.reductions[0])
            });
        let overtaken: BTreeSet<_> = overtaken.collect();
        let shown = overtaken.into_iter().map(|id| view::production(&written.grammar, id));
        notes.extend(listing(
            "With each rule in one piece, these no longer win their conflicts",
            shown,
        ));
    }
    Ok(notes)
}

fn listing(title: &str, names: impl Iterator<Item = String>) -> Option<String> {
    let mut names: Vec<_> = names.collect();
    if names.len() > LISTED {
        let more = format!("and {} more", names.len() - LISTED);
        names.splice(LISTED.., [more]);
    }
    (!names.is_empty()).then(|| format!("{title}: {}.", names.join(", ")))
}
