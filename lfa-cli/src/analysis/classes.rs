//! The classes that a grammar is in.

use lfa_core::attributes;
use lfa_core::grammar::Symbol;

use super::{Analysis, Engine};
use crate::failure::Result;
use crate::operand::{Operand, Reader};
use crate::output::Message;
use crate::{progress, view};

pub struct Classes {
    pub all: Vec<Class>,
    /// The names of the symbols that no sentence needs.
    pub useless: Vec<String>,
    pub suits_an_engine: bool,
    /// The cycle of an attribute grammar in textbook notation.
    pub circularity: Option<Message>,
    /// A sentence, if precedence may have put the grammar in classes that its rules are not in.
    pub proviso: Option<&'static str>,
}

pub struct Class {
    /// Its key in JSON.
    pub key: String,
    pub title: &'static str,
    /// `None` if the test reached a limit.
    pub holds: Option<bool>,
    /// What lets the class's engine take a grammar that isn't in the class.
    pub aid: Option<&'static str>,
    pub remark: String,
}

impl Class {
    pub fn verdict(&self) -> String {
        match self.aid {
            Some(aid) => format!("with {aid}"),
            None => self.holds.map_or("unknown", view::yes_or_no).to_owned(),
        }
    }
}

const ENGINES: [Engine; 5] = [Engine::Ll1, Engine::Lr0, Engine::Slr, Engine::Lalr, Engine::Lr1];

impl Classes {
    pub fn new(operand: &Operand, reader: &Reader) -> Result<Self> {
        reader.check_width(&operand.written()?.grammar)?;
        let mut classes = Self {
            all: vec![regular(operand)?],
            useless: useless(operand)?,
            suits_an_engine: false,
            circularity: None,
            proviso: (!operand.written()?.precedence.productions.is_empty())
                .then_some("Conflicts that precedence settles are not counted."),
        };
        let mut stopped = None;
        progress::expect_stages(ENGINES.len() + 1);
        for engine in ENGINES {
            let mut aid = None;
            let (holds, remark) = match Analysis::new(operand, engine, reader) {
                Ok(analysis) => {
                    classes.suits_an_engine |= analysis.is_accepted;
                    aid = analysis.aid();
                    (Some(analysis.is_conflict_free()), analysis.findings())
                }
                Err(failure) => {
                    stopped = Some(failure);
                    (None, "too many states: raise --limit".to_owned())
                }
            };
            classes.all.push(Class {
                key: engine.to_string(),
                title: engine.class(),
                holds,
                aid,
                remark,
            });
        }
        if let Some(model) = operand.attributes() {
            let found = model.classify(attributes::DEFAULT_STEP_LIMIT).ok();
            classes.all.extend(attribute_classes(found.as_ref()));
            classes.circularity = found.and_then(|class| circularity(operand, &class));
        }
        stopped.filter(|_| !classes.suits_an_engine).map_or(Ok(classes), Err)
    }

    /// Whether the grammar is in the class of `engine`, if that is known.
    pub fn of(&self, engine: Engine) -> Option<bool> {
        self.class(engine)?.holds
    }

    pub fn class(&self, engine: Engine) -> Option<&Class> {
        let engine = if engine == Engine::Canonical { Engine::Lr1 } else { engine };
        self.all.iter().find(|class| class.title == engine.class())
    }
}

/// This is the form of the grammar. Whether a context-free language is regular is undecidable.
fn regular(operand: &Operand) -> Result<Class> {
    let grammar = &operand.written()?.grammar;
    let remark = match (grammar.is_right_linear(), grammar.is_left_linear()) {
        (true, _) => "right-linear",
        (_, true) => "left-linear",
        _ => "neither right- nor left-linear",
    };
    Ok(Class {
        key: "regular".to_owned(),
        title: "regular",
        holds: Some(grammar.is_regular()),
        aid: None,
        remark: remark.to_owned(),
    })
}

/// The macro has an error of its own for this.
fn circularity(operand: &Operand, class: &attributes::Class) -> Option<Message> {
    let attributes::Class::Circular(cycle) = class else { return None };
    let written = operand.written().ok()?;
    let attributed = written.declared.attributed.as_ref()?;
    let sentence = view::spaced(cycle.sentence.iter().map(|&id| written.grammar.name(id)));
    let mut message = Message::error(format!(
        "the attributes are circular for the sentence {sentence}\n\
         help: `lfa parse` with --attributes shows its tree"
    ));
    for &(production, target) in &cycle.equations {
        let index =
            attributed.model.equations(production).iter().position(|it| it.target == target)?;
        message = message.at(&operand.source, attributed.equations[production][index].span.clone());
    }
    Some(message)
}

fn attribute_classes(found: Option<&attributes::Class>) -> Vec<Class> {
    let class = |key: &str, title, test: fn(&attributes::Class) -> bool| Class {
        key: key.to_owned(),
        title,
        holds: found.map(test),
        aid: None,
        remark: String::new(),
    };
    vec![
        class("s_attributed", "S-attributed", attributes::Class::is_s_attributed),
        class("l_attributed", "L-attributed", attributes::Class::is_l_attributed),
        class("non_circular", "non-circular", attributes::Class::is_non_circular),
    ]
}

/// The macro has warnings of its own for these. A token that a `%prec` names has its use.
fn useless(operand: &Operand) -> Result<Vec<String>> {
    let written = operand.written()?;
    let declared = &written.declared;
    let is_special = |symbol: &Symbol| {
        let mut special =
            declared.named_levels.values().chain(&declared.error).chain(&declared.end);
        operand.inspection.is_some() || special.any(|&terminal| *symbol == terminal.into())
    };
    let useless = written.grammar.useless().into_iter().filter(|symbol| !is_special(symbol));
    Ok(useless.map(|symbol| written.grammar.name(symbol).to_owned()).collect())
}
