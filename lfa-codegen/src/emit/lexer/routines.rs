//! The functions by which a parser with contextual tokens has its look-ahead scanned.
//!
//! ```text
//! fn __longest3(…) -> Match { … }                 only the tokens of some sites
//! fn __routine3(lexer: &mut __Lexer, site: Site) {
//!     Lexer::scan_by(lexer, |input, at, state| …blanks…, |input, start, state, oracle| {
//!         __scan(input, start, state, &mut |it| Oracle::can_take(oracle, site, it), __longest3)
//!     });
//! }
//! ```

use proc_macro2::TokenStream;
use quote::format_ident;

use lfa_analysis::lexer::{ByteSet, Lexer, graph};
use lfa_analysis::scanning::{Routine, RoutineId, ScannerId, SiteId, Sites};
use lfa_theory::Id;

use super::matchers::Named;
use super::{Emitter, byte_string};
use crate::emit::names::{inline_when_optimised, number, number_pattern};
use crate::ir::Module;
use crate::quote;

/// A routine with more states than this is worth a call.
const MAX_INLINED_STATES: usize = 6;

/// `__SITES`, and the function of each routine. They use the items of [`super::emit`].
pub fn emit(module: &Module, lexer: &Lexer, sites: &Sites) -> TokenStream {
    let Some(emitter) = Emitter::new(module, lexer) else { return TokenStream::new() };
    let mut sets = Vec::new();
    for site in sites.sites.iter() {
        sets.push(byte_string(
            &[emitter.bits(&site.possible), emitter.bits(&site.certain)].concat(),
        ));
    }
    let count = number(sets.len());
    let mut items = quote!(static __SITES: [__rt::Site; #count] = [#(__rt::Site(#sets)),*];);
    for scanner in sites.scanners.ids() {
        items.extend(emitter.keywords(emitter.named(sites, scanner)));
    }
    for (id, routine) in sites.routines.entries() {
        items.extend(emitter.routine(sites, id, routine));
    }
    items
}

/// The statement that has the look-ahead of `__tokens` scanned at a site.
pub fn scan(sites: &Sites, site: SiteId) -> TokenStream {
    let routine = format_ident!("__routine{}", sites.sites[site].routine.index());
    let site = number(site.index());
    quote!(#routine(__tokens, &__SITES[#site]);)
}

/// The same, at the site of `__state`.
pub fn scan_by_state(sites: &Sites, state_sites: &[SiteId]) -> TokenStream {
    let mut states_of = vec![Vec::new(); sites.routines.len()];
    let mut numbers = Vec::new();
    for (state, &site) in state_sites.iter().enumerate() {
        states_of[sites.sites[site].routine.index()].push(state);
        numbers.push(number(site.index()));
    }
    let mut cases = TokenStream::new();
    for (routine, states) in states_of.into_iter().enumerate().skip(1) {
        let name = format_ident!("__routine{routine}");
        let states = number_pattern(states);
        cases.extend(quote!(#states => #name(__tokens, __site),));
    }
    quote! {
        let __sites: &[::core::primitive::u32] = &[#(#numbers),*];
        let __site = &__SITES[__sites[__state] as __rt::Offset];
        match __state { #cases _ => __routine0(__tokens, __site) }
    }
}

impl Emitter<'_> {
    pub(super) fn named<'s>(&self, sites: &'s Sites, scanner: ScannerId) -> Named<'s> {
        Named { scanner: &sites.scanners[scanner], tag: self.lexer.modes.len() + scanner.index() }
    }

    fn routine(&self, sites: &Sites, id: RoutineId, routine: &Routine) -> TokenStream {
        let mut scanners = Vec::new();
        for scanner in routine.scanners.iter() {
            scanners.push(scanner.map(|scanner| self.named(sites, scanner)));
        }
        let name = format_ident!("__routine{}", id.index());
        let longest = format_ident!("__longest{}", id.index());
        let matcher = self.longest(&quote!(#longest), &scanners, routine.first_bytes);
        let blanks = self.blanks(&|mode| {
            let blanks = match scanners[mode.index()] {
                Some(named) => graph::blanks(self.lexer, &named.scanner.reduced),
                None => self.lexer.common_blanks(mode),
            };
            blanks & routine.first_bytes.unwrap_or(!ByteSet::default())
        });
        let inline = inline_when_optimised();
        let mut states = 0;
        for named in scanners.iter().flatten() {
            states += named.scanner.reduced.states().len();
        }
        // Left to itself, rustc inlines a routine before it has inlined the scanners into that.
        let is_small = states <= MAX_INLINED_STATES && !self.lexer.has_layout;
        let attribute = if is_small { quote!(#[inline]) } else { quote!(#[inline(never)]) };
        quote! {
            #matcher
            #attribute
            fn #name(__lexer: &mut __Lexer<'_>, __site: &__rt::Site) {
                __rt::Lexer::scan_by(
                    __lexer,
                    #inline |__input, mut __at, __state| { #blanks },
                    #inline |__input, __start, __state, __oracle| {
                        let __can_take = &mut |__terminal| __rt::Oracle::can_take(__oracle, __site, __terminal);
                        __scan(__input, __start, __state, __can_take, #longest)
                    },
                );
            }
        }
    }
}
