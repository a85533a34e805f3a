//! Build errors and warnings, as every pass reports them.

use lfa_theory::light::{HashSet, Order};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

use crate::{quote, quote_spanned};

pub use crate::codes::Code;

/// How many errors, or warnings, one grammar shows. The rest are counted.
pub const MAX_SHOWN: usize = 20;

/// A stretch of the user's grammar. Stable Rust can't join spans, so it keeps both ends.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Place {
    /// The place of some syntax, or the macro call if it has no tokens.
    pub fn of(syntax: &impl ToTokens) -> Self {
        Self::of_tokens(syntax.to_token_stream())
    }

    fn of_tokens(tokens: TokenStream) -> Self {
        let mut tokens = tokens.into_iter();
        let mut place =
            Self::from(tokens.next().map_or_else(Span::call_site, |token| token.span()));
        for token in tokens {
            place.last = token.span();
        }
        place
    }

    /// The line and column of the start. Outside the macro, only the `locations` feature gives them.
    fn position(self) -> Option<(usize, usize)> {
        if proc_macro::is_available() {
            let span = self.first.unwrap();
            return Some((span.line(), span.column()));
        }
        #[cfg(any(test, feature = "locations"))]
        return Some((self.first.start().line, self.first.start().column));
        #[cfg(not(any(test, feature = "locations")))]
        None
    }

    /// The positions of the first and the last token, by which places can be compared.
    pub fn ends(self) -> Option<[(usize, usize); 2]> {
        Some([self.position()?, Self::from(self.last).position()?])
    }

    /// An item that makes rustc show `message` under the whole place.
    fn error_item(self, message: &str) -> TokenStream {
        let (first, last) = (quote_spanned!(self.first=> .), quote_spanned!(self.last=> .));
        syn::Error::new_spanned(quote!(#first #last), message).into_compile_error()
    }

    /// Stable Rust lets a macro warn only by using something deprecated.
    fn warning_item(self, message: &str) -> TokenStream {
        let name = quote_spanned!(self.first=> GRAMMAR_WARNING);
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const GRAMMAR_WARNING: () = ();
                #name
            };
        }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

/// One error or warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// Whether the build goes on.
    pub is_warning: bool,
    /// What it is about.
    pub place: Place,
    /// A headline, then any further lines.
    pub message: String,
    /// Other places that take part, each with a line about it.
    pub related: Vec<(Place, String)>,
}

impl Diagnostic {
    /// Something that stops the build.
    pub fn error(code: Code, place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            code,
            is_warning: false,
            place: place.into(),
            message: message.into(),
            related: Vec::new(),
        }
    }

    /// Something that is probably a mistake.
    pub fn warning(code: Code, place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(code, place, message) }
    }

    /// Adds a line that says what to do.
    pub fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.message = format!("{}\nhelp: {}", self.message, help.as_ref());
        self
    }

    pub fn has_help(&self) -> bool {
        self.message.contains("\nhelp: ")
    }

    fn text(&self) -> String {
        format!("[{}] {}", self.code, self.message)
    }

    /// Adds another place that takes part.
    pub fn with_related(mut self, place: impl Into<Place>, note: impl Into<String>) -> Self {
        self.related.push((place.into(), note.into()));
        self
    }
}

/// What the passes have reported so far.
#[derive(Debug, Default)]
pub struct Diagnostics {
    reported: Vec<Diagnostic>,
    has_errors: bool,
    allows_warnings: bool,
}

impl Diagnostics {
    /// Reports an error or a warning.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.has_errors |= !diagnostic.is_warning;
        self.reported.push(diagnostic);
    }

    /// Reports the error, if there is one.
    pub fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    /// Drops all warnings, past and future: the header has `#[allow(unused)]`.
    pub fn allow_warnings(&mut self) {
        self.allows_warnings = true;
    }

    /// Whether the build fails.
    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// What there is to show, in source order and without repeats: the errors, or the warnings if
    /// there is no error.
    pub fn sorted(&self) -> Vec<&Diagnostic> {
        let shows_warnings = !self.has_errors() && !self.allows_warnings;
        let mut shown = Vec::new();
        let mut seen = HashSet::new();
        for diagnostic in &self.reported {
            if diagnostic.is_warning != shows_warnings {
                continue;
            }
            let position = diagnostic.place.position();
            if position.is_none() || seen.insert((position, &diagnostic.message)) {
                shown.push(diagnostic);
            }
        }
        shown.order_by_key(|diagnostic| diagnostic.place.position());
        shown
    }

    /// Items that make rustc show the first [`MAX_SHOWN`] diagnostics, and how many more there are.
    /// That of an error is also an expression, about whose uses rustc says nothing more.
    pub fn to_items(&self) -> Vec<TokenStream> {
        let sorted = self.sorted();
        let item = if self.has_errors() { Place::error_item } else { Place::warning_item };
        let mut items = Vec::new();
        for diagnostic in sorted.iter().take(MAX_SHOWN) {
            items.push(item(diagnostic.place, &diagnostic.text()));
            for (place, note) in &diagnostic.related {
                items.push(item(*place, &format!("[{}] note: {note}", diagnostic.code)));
            }
        }
        if let Some(next) = sorted.get(MAX_SHOWN) {
            let message =
                format!("and {} more in this grammar, from here on", sorted.len() - MAX_SHOWN);
            items.push(item(next.place, &message));
        }
        items
    }
}
