//! What the macro chooses for a grammar, and why, in the words of `lfa check`.

use std::fmt;

use lfa_analysis::ll::Plan;
use lfa_analysis::scanning::Fusion;

use super::Inspection;
use crate::analyse::Parser;
use crate::ir::{Engine, Lexicon, Module};
use crate::strategy::descent::{Cause, Obstacle};
use crate::strategy::table::Reach;
use crate::strategy::{Strategy, Technique};

/// One decision about the generated parser.
pub struct Choice {
    /// `engine`, `attributes`, `lexer` or `moves`.
    pub topic: &'static str,
    /// What was chosen.
    pub outcome: &'static str,
    /// Why, and above all why not something faster.
    pub reason: String,
}

impl fmt::Display for Choice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { topic, outcome, reason } = self;
        let (initial, rest) = topic.split_at(1);
        write!(formatter, "{}{rest}: {outcome}, since {reason}.", initial.to_uppercase())
    }
}

impl Inspection {
    /// The decisions for the `parser` of the chosen engine, if the grammar builds.
    pub(super) fn choices(&self, parser: &mut Parser) -> Vec<Choice> {
        let is_sound = self.notes.iter().all(|note| note.is_warning);
        let Some(lexer) = self.lexer.as_ref().filter(|_| is_sound) else { return Vec::new() };
        let strategy = Strategy::new(parser, lexer);
        let mut choices = vec![Choice {
            topic: "engine",
            outcome: strategy.engine().name(),
            reason: self.engine_reason(&strategy),
        }];
        choices.extend(attributes(&strategy));
        choices.extend(reading(&strategy));
        choices.extend(moves(&strategy));
        choices
    }

    fn engine_reason(&self, strategy: &Strategy) -> String {
        let header = &self.module.header;
        let chosen = strategy.parser.engine;
        let name = chosen.name();
        if self.module.has_guards() && (header.engine.is_none() || chosen.is_top_down()) {
            return "the grammar has guards, which run on LR tables".to_owned();
        }
        if strategy.engine() != chosen {
            return format!(
                "`{name}` takes the grammar, but its attributes need a tree, which LR tables build"
            );
        }
        match chosen {
            _ if header.engine.is_some() => "the header names it".to_owned(),
            _ if header.expected_conflicts.is_some() => {
                "`#[expect_conflicts]` asks for yacc's tables".to_owned()
            }
            Engine::Ll1 => "it is the fastest, and takes the grammar".to_owned(),
            Engine::Lr1 => format!("{}. {}", self.why_not(Engine::Ll1), self.why_not(Engine::Lalr)),
            _ => self.why_not(Engine::Ll1),
        }
    }

    /// The headline and the notes of the first error that `engine` would give.
    fn why_not(&self, engine: Engine) -> String {
        let attempt = self.attempt(engine.name());
        let message = match self.explain(&attempt, 1).into_iter().next() {
            Some(conflict) => conflict.message,
            None => self.obstacles(&attempt).pop().map(|note| note.message).unwrap_or_default(),
        };
        let mut reason = format!("`{}` refuses the grammar", engine.name());
        let mut lines = message.lines();
        if let Some(headline) = lines.next() {
            reason = format!("{reason}: {headline}");
        }
        if let Some(note) = lines.rev().find_map(|line| line.strip_prefix("note: ")) {
            reason = format!("{reason}; {note}");
        }
        reason
    }
}

fn attributes(strategy: &Strategy) -> Option<Choice> {
    let (outcome, reason) = match &strategy.technique {
        _ if !strategy.had_parameters => return None,
        Technique::Tree(Some(obstacle)) => ("from a tree", explain(obstacle, strategy.module)),
        Technique::Tree(None) => {
            ("from a tree", "only `ll1` passes arguments while it parses".to_owned())
        }
        Technique::Guarded if strategy.module.has_parameters() => {
            ("from a tree", "a parser with guards passes no arguments".to_owned())
        }
        _ if strategy.module.has_parameters() => {
            ("during the parse", "each argument is known when its element begins".to_owned())
        }
        _ => ("during the parse", "each argument hands on one of the entry's own".to_owned()),
    };
    Some(Choice { topic: "attributes", outcome, reason })
}

fn explain(obstacle: &Obstacle, module: &Module) -> String {
    let rule = &module.rules[obstacle.rule].spelling;
    match obstacle.cause {
        Cause::LooksRight => format!("an argument in `{rule}` reads what comes after it"),
        Cause::CanFail => format!("an argument in `{rule}` can fail"),
        Cause::NotAtHand => format!(
            "an argument in `{rule}` uses a label that is a pattern, or is read as `label.parameter`"
        ),
        Cause::ArgumentsDiffer => {
            format!("alternatives that begin alike give `{rule}` different arguments")
        }
        Cause::Unfolded => {
            format!("`{rule}` has to be written into another rule, whose parameters differ")
        }
        Cause::LeftRecursion => format!("the left recursion of `{rule}` changes its parameters"),
        Cause::ControlFlow => {
            format!(
                "the paths through `{rule}` meet or loop after an argument may have moved a value"
            )
        }
    }
}

fn reading(strategy: &Strategy) -> Option<Choice> {
    let &Strategy { module, lexer, parser, .. } = strategy;
    if let Lexicon::Extern(_) = module.lexicon {
        return None;
    }
    if strategy.reading.fusion.is_some() {
        let reason = "the first byte of the next token settles every decision".to_owned();
        return Some(Choice { topic: "lexer", outcome: "fused into the parser", reason });
    }
    let reason = match Fusion::new(lexer, module.tokens.len()) {
        _ if matches!(strategy.technique, Technique::Tree(_)) => "a tree is built from tokens",
        _ if module.has_guards() => "a parser with guards reads tokens",
        None if lexer.modes.len() > 1 => "it has modes",
        None if lexer.has_layout => "it has a layout",
        None if lexer.has_user_state || !lexer.hook_tokens.is_empty() => {
            "a scan hook gives tokens or keeps a state"
        }
        None => "a pattern may read far past the end of its token",
        Some(_)
            if !parser.table.conflicts().is_empty()
                && module.header.expected_conflicts.is_none() =>
        {
            "the parser reads ahead to settle a conflict"
        }
        Some(fusion) => match parser.plan.as_ref().and_then(|plan| rivals(parser, plan, &fusion)) {
            Some(reason) => return Some(Choice { topic: "lexer", outcome: "separate", reason }),
            None if lexer.asks_parser() => {
                "which tokens it looks for depends on the parser's state"
            }
            None => "the parser must tell tokens apart that can start with the same byte",
        },
    };
    Some(Choice { topic: "lexer", outcome: "separate", reason: reason.to_owned() })
}

/// Names two tokens that one decision tells apart, though their first bytes may not.
fn rivals(parser: &Parser, plan: &Plan, fusion: &Fusion) -> Option<String> {
    let module = &parser.module;
    for node in plan.nodes.iter() {
        let mut earlier = Vec::new();
        for arm in &node.arms {
            for second in arm.predict.iter() {
                let bytes = &fusion.first_bytes[second];
                if let Some(&first) =
                    earlier.iter().find(|&&it| bytes.intersects(&fusion.first_bytes[it]))
                {
                    let [first, second] = [first, second].map(|it| &module.tokens[it].spelling);
                    let rule = &module.rules[node.rule].spelling;
                    return Some(format!(
                        "`{rule}` must tell {first} from {second}, which can start with the same byte"
                    ));
                }
            }
            earlier.extend(arm.predict.iter());
        }
    }
    None
}

fn moves(strategy: &Strategy) -> Option<Choice> {
    let Technique::Table(moves) = &strategy.technique else { return None };
    let (outcome, reason) = match moves.table.reach {
        Reach::Decided => {
            ("all the steps that a token decides", "the code for that is small enough")
        }
        Reach::Forced => {
            ("the steps that have no alternative", "longer moves would take too much code")
        }
        Reach::Single => ("single steps", "longer moves would take too much code, or time to find"),
    };
    Some(Choice { topic: "moves", outcome, reason: reason.to_owned() })
}
