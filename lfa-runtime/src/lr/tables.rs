//! The packed ACTION and GOTO tables. The generator's `pack` module writes them.
//!
//! A state that can only reduce one production has no row. It is numbered `rows + production`
//! instead, so that a shift or a goto into it already says what to reduce.

use super::cells::{Cells, Matrix};
use crate::lookahead::{Choices, GUARDED, IDLE};
use crate::tokens::INVALID;

/// The flags in the header.
const SYNTAX_COMES_FIRST: usize = 1;
const HAS_VIABLE: usize = 2;

/// What to do in a state, on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take the token, and go to this state.
    Shift(usize),
    /// Reduce this production. It may be the state's default, and the token wrong all the same.
    Reduce(usize),
    /// The input is a sentence.
    Accept,
    /// The token is wrong.
    Error,
    /// Several actions are possible, and look-ahead chooses. This is the choice point's number.
    Choice(usize),
}

/// The LR tables of one grammar.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// Each terminal as messages show it.
    pub(crate) names: &'t [&'static str],
    pub(crate) terminals: u16,
    rows: usize,
    /// The terminal of the `error` element, or [`INVALID`], which no state takes.
    pub(crate) error_terminal: u16,
    /// Whether any syntax error comes before an action's error, as it does with rule parameters.
    pub(crate) syntax_comes_first: bool,
    starts: Cells<'t>,
    lengths: Cells<'t>,
    heads: Cells<'t>,
    /// By rule: the token that it stands for with its soft keywords, or 0. It may be empty.
    soft_names: Cells<'t>,
    /// By state: where its bits start in the second array, one for each terminal that it has an action
    /// for. Only a grammar whose lexer asks the parser has these.
    viable: Option<(Cells<'t>, Cells<'t>)>,
    /// By state and terminal: a state to shift to, then one code for each production to reduce,
    /// then one to accept, then one for an error, then one for each choice point.
    actions: Matrix<'t>,
    /// By rule and state.
    gotos: Matrix<'t>,
    choices: Option<Choices<'t>>,
    /// What only messages and repairs need.
    pub(crate) rest: &'t [u8],
}

impl<'t> Tables<'t> {
    /// Reads what the generator packed, with the name of each terminal. It copies nothing.
    pub const fn new(mut packed: &'t [u8], names: &'t [&'static str]) -> Self {
        let header = Cells::take(&mut packed);
        Self {
            names,
            terminals: header.get(0) as u16,
            rows: header.get(1),
            error_terminal: header.get(2) as u16,
            syntax_comes_first: header.get(3) & SYNTAX_COMES_FIRST != 0,
            starts: Cells::take(&mut packed),
            lengths: Cells::take(&mut packed),
            heads: Cells::take(&mut packed),
            soft_names: Cells::take(&mut packed),
            viable: match header.get(3) & HAS_VIABLE {
                0 => None,
                _ => Some((Cells::take(&mut packed), Cells::take(&mut packed))),
            },
            actions: Matrix::take(&mut packed),
            gotos: Matrix::take(&mut packed),
            choices: if header.len() > 4 { Some(Choices::take(&mut packed)) } else { None },
            rest: packed,
        }
    }

    /// The state in which the entry with this index starts.
    #[inline(always)]
    pub const fn start(&self, entry: usize) -> usize {
        self.starts.get(entry)
    }

    /// What `state` does on `terminal`.
    #[inline(always)]
    pub const fn action(&self, state: usize, terminal: u16) -> Action {
        if let Some(production) = self.only_reduction(state) {
            return Action::Reduce(production);
        }
        self.decode(self.actions.get(state, terminal as usize))
    }

    /// Whether `state` is known to refuse `terminal` in the end, whatever reductions come first.
    #[inline(always)]
    pub(crate) fn rules_out(&self, state: usize, terminal: u16) -> bool {
        let Some((starts, bits)) = &self.viable else { return false };
        bits.bytes()[starts.get(state) + usize::from(terminal / 8)] >> (terminal % 8) & 1 == 0
    }

    /// The [action](Self::action) as its code.
    #[inline(always)]
    pub(crate) const fn code(&self, state: usize, terminal: u16) -> usize {
        match self.only_reduction(state) {
            Some(production) => self.states() + production,
            None => self.actions.get(state, terminal as usize),
        }
    }

    /// How many states there are, with those that have no row.
    #[inline(always)]
    pub(super) const fn states(&self) -> usize {
        self.rows + self.lengths.len()
    }

    /// The action with this code.
    #[inline(always)]
    pub(crate) const fn decode(&self, code: usize) -> Action {
        let states = self.states();
        let accept = states + self.lengths.len();
        match code {
            _ if code < states => Action::Shift(code),
            _ if code < accept => Action::Reduce(code - states),
            _ if code == accept => Action::Accept,
            _ if self.has_choices() && code > accept + 1 => Action::Choice(code - accept - 2),
            _ => Action::Error,
        }
    }

    /// Whether any action is an [`Action::Choice`].
    #[inline(always)]
    pub(crate) const fn has_choices(&self) -> bool {
        self.choices.is_some()
    }

    #[inline]
    pub(crate) fn choices(&self) -> &Choices<'t> {
        self.choices.as_ref().expect("only a choice point leads here")
    }

    #[inline(always)]
    pub(crate) fn is_guarded(&self, production: usize) -> bool {
        self.choices.as_ref().is_some_and(|choices| choices.has_role(production, GUARDED))
    }

    /// Whether `production` is known to change no value. Only tables with guards know that.
    #[inline(always)]
    pub(crate) fn is_idle(&self, production: usize) -> bool {
        self.choices.as_ref().is_some_and(|choices| choices.has_role(production, IDLE))
    }

    /// The production that `state` reduces, if that is all it can do.
    #[inline(always)]
    pub(crate) const fn only_reduction(&self, state: usize) -> Option<usize> {
        if state < self.rows { None } else { Some(state - self.rows) }
    }

    /// The state after `rule` in `state`.
    #[inline(always)]
    pub const fn goto(&self, state: usize, rule: usize) -> usize {
        self.gotos.get(rule, state)
    }

    /// How many symbols `production` has.
    #[inline(always)]
    pub const fn length(&self, production: usize) -> usize {
        self.lengths.get(production)
    }

    /// The rule of `production`.
    #[inline(always)]
    pub const fn head(&self, production: usize) -> usize {
        self.heads.get(production)
    }

    /// The token that `rule` stands for, if it is the helper that reads that or a soft keyword.
    #[inline(always)]
    pub(crate) fn soft_name(&self, rule: usize) -> Option<u16> {
        let name = if rule < self.soft_names.len() { self.soft_names.get(rule) } else { 0 };
        (name != 0).then_some(name as u16)
    }

    /// Whether `terminal` is a soft keyword that can only be a name, now that it has led to `state`.
    pub(crate) fn is_only_a_name(&self, terminal: u16, state: usize) -> bool {
        let rule = self.only_reduction(state).map(|production| self.head(production));
        rule.and_then(|rule| self.soft_name(rule)).is_some_and(|name| name != terminal)
    }

    /// A terminal as messages show it.
    pub(crate) fn name(&self, terminal: u16) -> &'static str {
        if terminal == crate::tokens::END {
            "end of input"
        } else {
            self.names[usize::from(terminal)]
        }
    }

    /// The terminals that a lexer can give, in the order that messages list them: the end last.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = u16> + use<> {
        let error = self.error_terminal;
        (INVALID + 1..self.terminals).filter(move |&it| it != error).chain([crate::tokens::END])
    }
}
