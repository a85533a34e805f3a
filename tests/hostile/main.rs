//! Generated code builds wherever the same Rust by hand would. Each grammar here stands, on every
//! engine, under all of rustc's lints and among names and traits that could take its own over.
//!
//! Give each feature that generates new code a grammar in `features.rs`.

#![forbid(warnings, unused, nonstandard_style, future_incompatible, rust_2018_idioms)]
#![forbid(let_underscore, unsafe_code, missing_docs, private_bounds, private_interfaces)]
#![forbid(missing_copy_implementations, missing_debug_implementations, redundant_imports)]
#![forbid(redundant_lifetimes, single_use_lifetimes, trivial_casts, trivial_numeric_casts)]
#![forbid(unnameable_types, unreachable_pub, unused_import_braces, unused_lifetimes)]
#![forbid(unused_qualifications, unused_results, variant_size_differences, clippy::all)]

include!("harness.rs");

mod features;
mod generics;
mod imports;
mod lints;
mod scope;
