//! `lfa parse`.

mod grammar;
mod input;
mod lexer;
mod machine;
mod setup;
mod shortcut;
mod tables;
mod trace;
mod window;

use serde_json::{Value, json};

use self::grammar::GrammarParser;
use self::input::Input;
use crate::analysis::Engine;
use crate::evaluate::Evaluation;
use crate::failure::{Failure, Result};
use crate::operand::{self, Kind, Reader};
use crate::output::{Answer, Cell, Document, Format, Graph, Message, Outline, Output, Table};
use crate::progress;
use crate::read::{Language, typeset};

/// Say whether texts are in a language, and show how they are parsed
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lfa parse expr.cfg --text 'i+i*i' --engine slr --trace\n  \
                        lfa parse calc.rs --text '1 + 2' --tree\n  \
                        lfa parse sums.ag --text '1+2' --attributes\n  \
                        lfa parse calc.rs --text '(1 + 2' --recover")]
pub struct Parse {
    /// The grammar, automaton or regular expression
    language: String,
    /// The files to parse; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    files: Vec<String>,
    /// A text to parse
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    text: Vec<String>,
    /// The engine [default: one that takes the grammar]
    #[arg(short, long)]
    engine: Option<Engine>,
    /// Show the stack, the input and the action of each step
    #[arg(long)]
    trace: bool,
    /// Show the tree
    #[arg(long)]
    tree: bool,
    /// Show the leftmost or the rightmost derivation
    #[arg(long, value_name = "SIDE")]
    derivation: Option<Direction>,
    /// Show the tree's attributes, what each depends on, and an order of evaluation
    #[arg(long, conflicts_with = "recover")]
    attributes: bool,
    /// Repair each error and go on, as `#[recover]` does
    #[arg(long)]
    recover: bool,
    /// The text is the names of a `grammar!`'s tokens, not input for its lexer
    #[arg(long)]
    tokens: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Direction {
    #[value(alias = "leftmost")]
    Left,
    #[value(alias = "rightmost")]
    Right,
}

impl Parse {
    pub fn run(mut self, reader: &Reader, output: &Output) -> Result<bool> {
        if self.files.iter().chain([&self.language]).filter(|name| *name == "-").count() > 1 {
            return Err(Failure::new("standard input can be read only once"));
        }
        self.tree |= matches!(output.format, Format::Dot | Format::Svg);
        let (mut operand, limit) = (reader.read(&self.language)?, reader.limit());
        for text in self.text.iter_mut().filter(|_| operand.kind == Kind::Textbook) {
            let is_literal = operand.language.symbols().iter().any(|it| it.contains(['$', '\\']));
            if let (false, Ok(Some(plain))) = (is_literal, typeset::plain_expression(text)) {
                *text = plain;
            }
        }
        let texts = self.text.iter().map(|text| Input::new("--text", text.clone().into_bytes()));
        let files = self.files.iter().map(|path| Pending::File(path));
        let mut inputs: Vec<_> = texts.map(Pending::Read).chain(files).collect();
        let takes_bytes = setup::patterns(&self, &operand).is_some();
        let read = |input: Pending| input.read(reader, takes_bytes);
        if operand.kind == Kind::Regex {
            let all = inputs.into_iter().map(read).collect::<Result<Vec<_>>>()?;
            reader.fit_to(&mut operand, all.iter().map(|input| input.source.text.as_str()))?;
            inputs = all.into_iter().map(Pending::Read).collect();
        }
        progress::expect_stages(self.text.len() + 2 * self.files.len());
        let needs_grammar = self.tree
            || self.attributes
            || self.recover
            || self.derivation.is_some()
            || self.engine.is_some();
        if needs_grammar && operand.written().is_err() {
            operand.language = operand.language.to_grammar(limit)?.into();
        }
        let (engine, verdicts) = match &operand.language {
            Language::Grammar(_) => {
                let parser = GrammarParser::new(&self, &operand, reader)?;
                let verdicts = each(inputs, |input| match input {
                    Pending::File(path)
                        if !reader.has_encoding() && parser.accepts_unread(path) =>
                    {
                        Ok(Verdict { name: path.to_owned(), ..Verdict::default() })
                    }
                    _ => parser.parse(&read(input)?),
                });
                (Some(parser.engine()), verdicts?)
            }
            Language::Automaton(automaton) => {
                let spaces_count = operand.kind == Kind::Regex;
                let run = |input: &_| machine::finite(&self, automaton, spaces_count, input, limit);
                (None, each(inputs, |input| run(&read(input)?))?)
            }
            Language::Pushdown(pda) => {
                (None, each(inputs, |input| machine::pushdown(&self, pda, &read(input)?, limit))?)
            }
        };
        let found = Found { engine, verdicts };
        output.show(&found)?;
        Ok(found.is_accepted() && found.evaluations().all(|it| it.cycle.is_empty()))
    }

    fn wants_tree(&self) -> bool {
        self.tree || self.attributes || self.derivation.is_some()
    }
}

/// A file is read when its turn comes.
enum Pending<'a> {
    Read(Input),
    File(&'a str),
}

impl Pending<'_> {
    /// With `takes_bytes`, a file is decoded only if it is UTF-16 or `--encoding` is given.
    fn read(self, reader: &Reader, takes_bytes: bool) -> Result<Input> {
        let path = match self {
            Self::Read(input) => return Ok(input),
            Self::File(path) => path,
        };
        let (name, bytes) =
            operand::bytes(path, "to parse this text itself, put --text before it")?;
        let is_raw = takes_bytes && !operand::is_utf16(&bytes) && !reader.has_encoding();
        Ok(Input::new(name, if is_raw { bytes } else { reader.decode(name, &bytes)?.into_bytes() }))
    }
}

fn each(inputs: Vec<Pending>, parse: impl Fn(Pending) -> Result<Verdict>) -> Result<Vec<Verdict>> {
    inputs.into_iter().inspect(|_| progress::stage("parsing")).map(parse).collect()
}

/// What was found out about one input.
#[derive(Default)]
struct Verdict {
    name: String,
    errors: Vec<Message>,
    trace: Option<Table>,
    /// Two, if the input is ambiguous.
    trees: Vec<Outline>,
    /// The sentential forms, for each tree.
    derivations: Vec<Vec<String>>,
    /// For each tree.
    evaluations: Vec<Evaluation>,
}

impl Verdict {
    fn new(input: &Input) -> Self {
        Self { name: input.source.name.clone(), ..Self::default() }
    }

    fn in_words(&self) -> String {
        match (self.errors.len(), self.trees.len()) {
            (0, 2..) => "accepted, and ambiguous: it has these two trees".to_owned(),
            (0, _) => "accepted".to_owned(),
            (1, _) => "rejected".to_owned(),
            (errors, _) => format!("rejected, with {errors} errors"),
        }
    }

    fn json(&self) -> Value {
        let row = |table: &Table, row: &[Cell]| -> Value {
            table
                .header
                .iter()
                .zip(row)
                .map(|(title, cell)| (title.to_lowercase(), cell.text.as_str()))
                .collect()
        };
        let trace = self
            .trace
            .as_ref()
            .map(|table| table.rows.iter().map(|cells| row(table, cells)).collect::<Value>());
        json!({
            "name": self.name,
            "accepted": self.errors.is_empty(),
            "ambiguous": self.trees.len() > 1,
            "errors": self.errors.iter().map(Message::json).collect::<Value>(),
            "trace": trace,
            "trees": self.trees.iter().map(Outline::json).collect::<Value>(),
            "derivations": self.derivations,
            "evaluations": self.evaluations.iter().map(Evaluation::json).collect::<Value>(),
        })
    }
}

struct Found {
    engine: Option<Engine>,
    verdicts: Vec<Verdict>,
}

impl Found {
    fn evaluations(&self) -> impl Iterator<Item = &Evaluation> {
        self.verdicts.iter().flat_map(|verdict| &verdict.evaluations)
    }

    fn is_accepted(&self) -> bool {
        self.verdicts.iter().all(|verdict| verdict.errors.is_empty())
    }
}

impl Answer for Found {
    fn document(&self) -> Result<Document> {
        let mut document = Document::default();
        for verdict in &self.verdicts {
            verdict.trace.iter().for_each(|trace| document.table(trace.clone()));
            for forms in &verdict.derivations {
                let arrows = std::iter::once(" ").chain(std::iter::repeat("⇒"));
                document.lines(arrows.zip(forms).map(|(arrow, form)| format!("{arrow} {form}")));
            }
            if verdict.evaluations.is_empty() {
                verdict.trees.iter().for_each(|tree| document.tree(tree.clone()));
            }
            for evaluation in &verdict.evaluations {
                evaluation.add_to(&mut document);
                if let Some(sentence) = evaluation.circularity() {
                    document.sentence(Cell::verdict(false, sentence));
                }
            }
            document.messages(verdict.errors.iter().cloned());
            let name =
                if self.verdicts.len() > 1 { format!("{}: ", verdict.name) } else { String::new() };
            document.sentence(Cell::verdict(verdict.errors.is_empty(), name + &verdict.in_words()));
        }
        Ok(document)
    }

    fn json(&self) -> Result<Value> {
        Ok(json!({
            "accepted": self.is_accepted(),
            "engine": self.engine.map(|engine| engine.to_string()),
            "inputs": self.verdicts.iter().map(Verdict::json).collect::<Value>(),
        }))
    }

    /// An input that has no tree to draw still gets its errors told.
    fn graph(&self) -> Result<Graph> {
        self.verdicts.iter().flat_map(|verdict| &verdict.errors).for_each(crate::output::tell);
        let evaluations: Vec<_> = self.evaluations().collect();
        if !evaluations.is_empty() {
            return Ok(Evaluation::graph(&evaluations));
        }
        Ok(Graph::forest(self.verdicts.iter().flat_map(|verdict| &verdict.trees)))
    }
}
