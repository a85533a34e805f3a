//! The lexer as users meet it.

#[macro_use]
#[path = "../common/on_engines.rs"]
mod on_engines;

mod closed_modes;
mod contextual;
mod cuts;
mod external;
mod features;
mod hook_tokens;
mod layout;
mod long_input;
mod lying_hooks;
mod until;
