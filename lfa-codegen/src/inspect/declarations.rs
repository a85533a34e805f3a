//! A grammar's patterns, as they are written.

use std::ops::Range;

use proc_macro2::TokenTree;

use super::Inspection;
use crate::ir::{Lexicon, ModeChange, ModeId};

/// A token, a skip or a fragment.
pub struct Declaration {
    /// A token as rules spell it, `skip`, or a fragment's name.
    pub name: String,
    /// The pattern's text, or for a fragment the bytes of the file that hold it.
    pub pattern: Result<String, Range<usize>>,
    /// What else there is to know, such as `contextual` or `in mode text`.
    pub remarks: Vec<String>,
}

impl Inspection {
    /// The tokens and skips in order, and then the fragments. With `extern` tokens there are none.
    pub fn declarations(&self) -> Vec<Declaration> {
        let Lexicon::Patterns(patterns) = &self.module.lexicon else { return Vec::new() };
        let name = |terminal| self.module.tokens[terminal].spelling.clone();
        let of_modes = |mode: ModeId, change| {
            let mut remarks = Vec::new();
            if mode != ModeId::MAIN {
                remarks.push(format!("in mode {}", patterns.modes[mode]));
            }
            match change {
                Some(ModeChange::Push(mode)) => {
                    remarks.push(format!("enters {}", patterns.modes[mode]))
                }
                Some(ModeChange::Pop) => remarks.push("leaves its mode".to_owned()),
                None => {}
            }
            remarks
        };
        let mut all = Vec::new();
        for lexeme in &patterns.lexemes {
            let mut remarks = of_modes(lexeme.mode, lexeme.mode_change);
            remarks.extend(lexeme.contextual.then(|| "contextual".to_owned()));
            remarks
                .extend(lexeme.scan_hook.is_some().then(|| "a scan hook finds its end".to_owned()));
            let name = lexeme.terminal.map_or("skip".to_owned(), name);
            all.push(Declaration { name, pattern: Ok(lexeme.pattern_spelling.clone()), remarks });
        }
        let mut without_pattern = |terminal, remark: &str, mut remarks: Vec<String>| {
            remarks.push(remark.to_owned());
            all.push(Declaration { name: name(terminal), pattern: Ok(String::new()), remarks });
        };
        for token in &patterns.hook_tokens {
            without_pattern(
                token.terminal,
                "from a scan hook",
                of_modes(token.mode, token.mode_change),
            );
        }
        if let Some(layout) = &patterns.layout {
            without_pattern(layout.newline, "layout: ends a line", Vec::new());
            if let Some(blocks) = layout.indentation {
                without_pattern(blocks.indent, "layout: opens a block", Vec::new());
                without_pattern(blocks.dedent, "layout: closes a block", Vec::new());
            }
        }
        self.add_fragments(&mut all);
        all
    }

    /// The lowered form has no names for fragments, so they are found among the call's tokens.
    fn add_fragments(&self, all: &mut Vec<Declaration>) {
        let tokens = Vec::from_iter(self.body.clone());
        let is =
            |token: &TokenTree, sign| matches!(token, TokenTree::Punct(it) if it.as_char() == sign);
        for item in tokens.split(|token| is(token, ';')) {
            for at in 0..item.len() {
                if let [TokenTree::Ident(keyword), TokenTree::Ident(name), equals, first, ..] =
                    &item[at..]
                    && keyword == "fragment"
                    && is(equals, '=')
                {
                    let span = first.span().byte_range().start
                        ..item[item.len() - 1].span().byte_range().end;
                    all.push(Declaration {
                        name: name.to_string(),
                        pattern: Err(span),
                        remarks: vec!["fragment".to_owned()],
                    });
                }
            }
        }
    }
}
