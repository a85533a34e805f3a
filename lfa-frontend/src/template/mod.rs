//! `quote!` and `quote_spanned!`, in a form that is quick to compile.
//!
//! The macros of the `quote` crate expand to a call for each token, and every user of `grammar!`
//! would compile them all. These keep the template as text, and expand to a call for each hole:
//!
//! ```text
//! quote!(let #name = [#(#values),*];)
//!
//! let mut template = Template::new("let #name = [#(#values),*];", None);
//! template.fill(&name);
//! template.add_column(values.column());
//! template.repeat();
//! template.finish()
//! ```
//!
//! They give the same tokens. But repetitions don't nest, and each iterator in one is run to its end,
//! so it must be finite, and can stand there only once.

mod pieces;
#[cfg(test)]
mod tests;

use std::mem;

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

use self::pieces::{Piece, Pieces};

/// The tokens of a template, with the value of `x` for each `#x`.
#[macro_export]
macro_rules! quote {
    ($($token:tt)*) => { $crate::__fill!(None; $($token)*) };
}

/// The same, and the template's own tokens get `span`.
#[macro_export]
macro_rules! quote_spanned {
    ($span:expr=> $($token:tt)*) => { $crate::__fill!(Some($span); $($token)*) };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __fill {
    ($span:expr; $($token:tt)*) => {{
        let mut template = $crate::template::Template::new(stringify!($($token)*), $span);
        $crate::__holes! { template once (@ $($token)*) ($($token)* @) }
        template.finish()
    }};
}

/// Looks at each token with the one before it. A recursion over the tokens would be too deep.
#[doc(hidden)]
#[macro_export]
macro_rules! __holes {
    ($template:ident $mode:ident ($($before:tt)*) ($($token:tt)*)) => {
        $($crate::__hole! { $template $mode $before $token })*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __hole {
    ($template:ident once # $name:ident) => { $template.fill(&$name); };
    ($template:ident repeated # $name:ident) => {{
        use $crate::template::columns::*;
        $template.add_column($name.column());
    }};
    ($template:ident once # ($($inner:tt)*)) => {
        $crate::__holes! { $template repeated (@ $($inner)*) ($($inner)* @) }
        $template.repeat();
    };
    ($template:ident repeated # ($($inner:tt)*)) => { compile_error!("repetitions don't nest"); };
    ($template:ident $mode:ident $before:tt ($($inner:tt)*)) => {
        $crate::__holes! { $template $mode (@ $($inner)*) ($($inner)* @) }
    };
    ($template:ident $mode:ident $before:tt [$($inner:tt)*]) => {
        $crate::__holes! { $template $mode (@ $($inner)*) ($($inner)* @) }
    };
    ($template:ident $mode:ident $before:tt {$($inner:tt)*}) => {
        $crate::__holes! { $template $mode (@ $($inner)*) ($($inner)* @) }
    };
    ($template:ident $mode:ident $before:tt $token:tt) => {};
}

/// What one hole of a repetition is filled with.
pub enum Column {
    Rows(Vec<TokenStream>),
    Constant(TokenStream),
}

/// Method lookup picks one of these for each hole of a repetition, by the type of its variable.
pub mod columns {
    use quote::ToTokens;

    use super::Column;

    pub trait IteratorColumn: Iterator<Item: ToTokens> + Sized {
        fn column(self) -> Column {
            let mut rows = Vec::new();
            for item in self {
                rows.push(item.into_token_stream());
            }
            Column::Rows(rows)
        }
    }

    impl<I: Iterator<Item: ToTokens>> IteratorColumn for I {}

    pub trait SliceColumn {
        fn column(&self) -> Column;
    }

    impl<T: ToTokens> SliceColumn for [T] {
        fn column(&self) -> Column {
            IteratorColumn::column(self.iter())
        }
    }

    pub trait ConstantColumn: ToTokens {
        fn column(&self) -> Column {
            Column::Constant(self.to_token_stream())
        }
    }

    impl<T: ToTokens> ConstantColumn for T {}
}

/// A template that has been turned into tokens up to some hole.
pub struct Template {
    rest: Pieces,
    span: Option<Span>,
    /// The innermost open group, so far.
    tokens: TokenStream,
    /// For each open group, the tokens before it.
    open: Vec<(TokenStream, Delimiter)>,
    /// Those of the next repetition, in the order of its holes.
    columns: Vec<Column>,
}

impl Template {
    pub fn new(text: &'static str, span: Option<Span>) -> Self {
        let rest = Pieces::new(text);
        Self { rest, span, tokens: TokenStream::new(), open: Vec::new(), columns: Vec::new() }
    }

    /// Fills the next hole.
    pub fn fill(&mut self, value: &dyn ToTokens) {
        self.copy_to_hole();
        value.to_tokens(&mut self.tokens);
    }

    pub fn add_column(&mut self, column: Column) {
        self.columns.push(column);
    }

    /// Writes the next repetition, once for each row of its shortest column.
    pub fn repeat(&mut self) {
        self.copy_to_hole();
        let (body, separator) = self.rest.take_repetition();
        let after = self.rest;
        let columns = mem::take(&mut self.columns);
        let mut count = usize::MAX;
        for column in &columns {
            if let Column::Rows(rows) = column {
                count = count.min(rows.len());
            }
        }
        assert!(count != usize::MAX, "a repetition has a list");
        for row in 0..count {
            if row > 0 {
                self.rest = separator;
                self.copy_to_hole();
            }
            self.rest = body;
            for column in &columns {
                self.fill(match column {
                    Column::Rows(rows) => &rows[row],
                    Column::Constant(value) => value,
                });
            }
            self.copy_to_hole();
        }
        self.rest = after;
    }

    pub fn finish(&mut self) -> TokenStream {
        self.copy_to_hole();
        mem::take(&mut self.tokens)
    }

    /// Copies the text up to the next hole, repetition or end.
    fn copy_to_hole(&mut self) {
        loop {
            match self.rest.next() {
                Piece::Word(word) => self.push(Ident::new(word, Span::call_site()).into()),
                Piece::Literal(text) => {
                    let literal: Literal = text.parse().expect("rustc has lexed it");
                    self.push(literal.into());
                }
                Piece::Operator(marks) => {
                    let mut at = 0;
                    while at < marks.len() {
                        let is_joint = at + 1 < marks.len() || marks[at] == b'\'';
                        let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                        self.push(Punct::new(marks[at] as char, spacing).into());
                        at += 1;
                    }
                }
                Piece::Open(delimiter) => self.open.push((mem::take(&mut self.tokens), delimiter)),
                Piece::Close => {
                    let (outer, delimiter) =
                        self.open.pop().expect("rustc has paired the brackets");
                    let inner = mem::replace(&mut self.tokens, outer);
                    self.push(Group::new(delimiter, inner).into());
                }
                Piece::Hole | Piece::End => return,
            }
        }
    }

    fn push(&mut self, mut tree: TokenTree) {
        if let Some(span) = self.span {
            tree.set_span(span);
        }
        self.tokens.append(tree);
    }
}
