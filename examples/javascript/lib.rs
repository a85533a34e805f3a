//! A recogniser of ECMAScript 2017. [`javascript::script`] and [`javascript::module`] tell whether a
//! source text is one, and [`javascript::tree`] gives its lossless syntax tree.

mod grammar;
mod hooks;

use std::path::Path;

pub use grammar::javascript;

/// Whether the file is a module, by its name. Any other is a script.
pub fn is_module(path: &Path) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    name.ends_with(b".module.js") || name.ends_with(b".mjs")
}
