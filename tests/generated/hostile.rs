//! The grammars of `tests/hostile`. A generated file allows a few lints, so those are only denied.

#![deny(warnings, unused_imports, type_alias_bounds)]
#![deny(single_use_lifetimes, unreachable_pub, unused_lifetimes, unused_qualifications)]
#![forbid(dead_code, unreachable_code, unused_mut, unused_variables, nonstandard_style)]
#![forbid(elided_lifetimes_in_paths, missing_docs, trivial_casts, unsafe_code, unused_results)]

include!("../hostile/harness.rs");

// With no glob import and no `T::Err`, it allows no lint that is on by default.
#[forbid(unused_imports, type_alias_bounds)]
#[cfg_attr(not(clippy), forbid(warnings))]
#[path = "../hostile/features.rs"]
mod features;
#[path = "../hostile/generics.rs"]
mod generics;
#[path = "../hostile/imports.rs"]
mod imports;
#[path = "../hostile/lints.rs"]
mod lints;
#[path = "../hostile/scope.rs"]
mod scope;
