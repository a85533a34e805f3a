//! A table of moves as Rust: the packed tables, and the loop with a case for each move.
//!
//! ```text
//! loop {
//!     let __column = /* the look-ahead's */;
//!     loop {
//!         let (__move, __target) = __rt::Moves::get(__MOVES, __state, __column);
//!         let __then = match __move {
//!             1 => { /* shift, reduce, push states */ __state = __target; __rt::Then::Advance }
//!             _ => return None,
//!         };
//!         match __then { Stay => {}, Advance => break, Goto(…) => …, Accept => return … }
//!     }
//!     /* scan the next token */
//! }
//! ```

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;

use super::lookahead::Lookahead;
use super::{Case, results, switch};
use crate::emit::choices;
use crate::emit::input::Next;
use crate::emit::names::number;
use crate::emit::stacks::Held;
use crate::ir::Module;
use crate::quote;
use crate::strategy::Stacks;
use crate::strategy::table::{Cell, End, Instruction, Move, Table};
use crate::tokens::GatherTokens;
use lfa_analysis::pack::{Row, Writer, sparse_gotos};
use lfa_theory::light::Gather;

/// The body of the parser's function. The inner loop is left when a token has been taken.
pub fn emit(module: &Module, stacks: &Stacks, lookahead: &Lookahead, table: &Table) -> TokenStream {
    let targets = sole_targets(table);
    let packed = Literal::byte_string(&pack(lookahead, table, &targets));
    let (declarations, results) = (stacks.declarations(), results(module, stacks));
    let cases =
        table.moves.iter().zip(targets).enumerate().skip(1).map(|(index, (made, target))| {
            let is_taken = made.steps.iter().any(|step| matches!(step, Instruction::Take(_)));
            let steps = steps(stacks, lookahead, made, is_taken);
            let target = target.map_or(quote!(__target), |it| number(it).into_token_stream());
            let go_on =
                if is_taken { quote!(__rt::Then::Advance) } else { quote!(__rt::Then::Stay) };
            let end = match made.end {
                End::Error | End::Choose => quote!(return ::core::option::Option::None),
                End::Accept => quote!(__rt::Then::Accept),
                End::Target => quote!(__state = #target; #go_on),
                End::TargetInContext => quote!(__state = #target + __context; #go_on),
                End::Goto(rule) => {
                    let rule = number(rule);
                    quote!(__rt::Then::Goto(#rule, #is_taken))
                }
                End::Return(0) => quote!(__state = __rt::States::top(&__states); __rt::States::discard(&mut __states, 1); #go_on),
                End::Return(bits) => {
                    let (mask, bits) = (number((1 << bits) - 1), number(bits as usize));
                    quote! {
                        (__state, __context) = (__rt::States::top(&__states) >> #bits, __rt::States::top(&__states) & #mask);
                        __rt::States::discard(&mut __states, 1);
                        #go_on
                    }
                }
            };
            Case { number: index, effect: vec![index], code: quote!(#steps #end) }
        });
    let make_move =
        switch(&quote!(__move), cases.gather(), &quote!(return ::core::option::Option::None));
    let bottom = table.bottom.map(number).map(|it| quote!(__rt::States::push(&mut __states, #it);));
    let (open, column, advance) = (
        lookahead.input.open(&quote!(__entry), Next::ByState),
        lookahead.column(),
        lookahead.advance(),
    );
    let (chooser, choose) = choice_points(lookahead, table).unzip();
    quote! {
        const __MOVES: &__rt::Moves<'static> = &__rt::Moves::new(#packed);
        #declarations
        let __slots = &mut __rt::Vec::new();
        let mut __states = __rt::States::new(__slots);
        let mut __state = __rt::Moves::start(__MOVES, __entry);
        let mut __context: ::core::primitive::usize = 0;
        #bottom
        #open
        #chooser
        loop {
            let __column = #column;
            loop {
                let (__move, __target) = __rt::Moves::get(__MOVES, __state, __column);
                #choose
                let __then = #make_move;
                match __then {
                    __rt::Then::Stay => {}
                    __rt::Then::Advance => break,
                    __rt::Then::Goto(__rule, __advances) => {
                        __state = __rt::Moves::goto(__MOVES, __rt::States::top(&__states), __rule);
                        if __advances { break; }
                    }
                    __rt::Then::Accept => return #results,
                }
            }
            #advance
        }
    }
}

/// If there are choice points: what the parser needs for them, and the statement that puts the
/// chosen move in place of [`End::Choose`].
fn choice_points(lookahead: &Lookahead, table: &Table) -> Option<(TokenStream, TokenStream)> {
    let choose = number(table.moves.iter().position(|made| made.end == End::Choose)?);
    let mut sites = Vec::new();
    let mut first_row = table.rows.len();
    for site in &table.sites {
        let state = number(site.state);
        let row = number(first_row);
        sites.push(quote!((#state, #row)));
        first_row += site.rows.len();
    }
    let chooser = (!lookahead.input.is_led())
        .then(|| choices::open(table.bottom.is_some(), &quote!(__entry)));
    let answer = choices::ask(&lookahead.input, &quote!(__site));
    let items = quote! {
        const __CHOICES: &[(::core::primitive::usize, ::core::primitive::usize)] = &[#(#sites),*];
        #chooser
    };
    let statement = quote! {
        let (__move, __target) = if __move == #choose {
            let (__site, __row) = __CHOICES[__target];
            __rt::Moves::get(__MOVES, __row + #answer, __column)
        } else {
            (__move, __target)
        };
    };
    Some((items, statement))
}

/// The rows of the states, and then those of the answers.
fn rows(table: &Table) -> Vec<&Row<Cell>> {
    let mut rows = Vec::from_iter(&table.rows);
    for site in &table.sites {
        rows.extend(&site.rows);
    }
    rows
}

/// The statements of a move, but for its end. The depth is checked at the token, if it `takes` one.
fn steps(stacks: &Stacks, lookahead: &Lookahead, made: &Move, takes: bool) -> TokenStream {
    let check = made.too_deep.map(number).map(|depth| {
        let span = lookahead.site(takes).span;
        quote! {
            if __rt::States::has(&__states, #depth) {
                __rt::Failure::too_deep(__failure, #span);
                return ::core::option::Option::None;
            }
        }
    });
    let mut is_taken = false;
    let mut statements = |step: &Instruction, held: &mut Held| match *step {
        Instruction::Take(terminal) => {
            is_taken = true;
            let (take, site) = (lookahead.take(terminal), lookahead.site(true));
            let shift = stacks.shift(terminal, &site, &quote!(__rt::Extern::take(__tokens)?), held);
            let begin = stacks.begin(terminal, &lookahead.bounds(false));
            quote!(#begin #take #check #shift)
        }
        Instruction::Reduce(production) => {
            stacks.reduce(production, &lookahead.bounds(is_taken), held)
        }
        Instruction::Discard(count) => {
            with(count, |count| quote!(__rt::States::discard(&mut __states, #count);))
        }
        Instruction::PushCurrent => quote!(__rt::States::push(&mut __states, __state);),
        Instruction::Push(state) => {
            with(state, |state| quote!(__rt::States::push(&mut __states, #state);))
        }
        Instruction::PushWithContext(it) => {
            with(it, |it| quote!(__rt::States::push(&mut __states, #it | __context);))
        }
        Instruction::SetContext(context) => with(context, |context| quote!(__context = #context;)),
    };
    let code =
        Held::around(|held| made.steps.iter().map(|step| statements(step, held)).gather_tokens());
    if takes { code } else { quote!(#check #code) }
}

fn with(value: usize, code: impl FnOnce(Literal) -> TokenStream) -> TokenStream {
    code(number(value))
}

/// For each move that has the same target in all its cells, that target.
fn sole_targets(table: &Table) -> Vec<Option<usize>> {
    let mut targets = vec![None; table.moves.len()];
    let mut note = |&(made, target): &Cell| {
        let is_sole = targets[made].is_none_or(|known| known == Some(target));
        targets[made] = Some((is_sole && table.moves[made].end != End::Choose).then_some(target));
    };
    for row in rows(table) {
        note(&row.default);
        for (_, cell) in row.cells.iter() {
            note(cell);
        }
    }
    targets.into_iter().map(Option::flatten).gather()
}

/// The bytes for `Moves::new`.
fn pack(lookahead: &Lookahead, table: &Table, sole_targets: &[Option<usize>]) -> Vec<u8> {
    let (mut moves, mut targets) = (Vec::new(), Vec::new());
    for Row { default, cells } in rows(table) {
        let mut move_row = Row { default: default.0, cells: Vec::new() };
        let mut target_row = Row { default: default.1, cells: Vec::new() };
        for &(column, (made, target)) in cells {
            if made != default.0 {
                move_row.cells.push((column, made));
            }
            if target != default.1 && sole_targets[made].is_none() {
                target_row.cells.push((column, target));
            }
        }
        moves.push(move_row);
        targets.push(target_row);
    }
    let mut writer = Writer::default();
    writer.cells(table.starts.iter().copied());
    writer.cells(lookahead.columns.of_byte.iter().copied());
    writer.matrix(&moves, lookahead.columns.terminals.len());
    writer.matrix(&targets, lookahead.columns.terminals.len());
    writer.matrix(&sparse_gotos(table.gotos.clone(), table.rows.len()), table.rows.len());
    writer.into_bytes()
}
