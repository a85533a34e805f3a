//! A `grammar!` that writes the parser to a file, as `lfa generate` does, and includes that.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, process, thread};

use proc_macro::TokenStream;

/// As in the command.
const STACK_BYTES: usize = 256 << 20;

/// Expands to an `include!` of the parser. It works only in an integration test.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let source = input.to_string().replace("$crate", "crate");
    // On another thread, and with its own tokens, the generator runs as it does outside rustc.
    proc_macro2::fallback::force();
    let generator = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let (file, notes) = lfa_codegen::inspect::generate(&source.parse().unwrap());
        prettyplease::unparse(&file.unwrap_or_else(|| panic!("{}", notes[0].message)))
    });
    let rust = generator.unwrap().join().unwrap();

    let mut hasher = DefaultHasher::new();
    rust.hash(&mut hasher);
    let folder = env::var("CARGO_TARGET_TMPDIR").unwrap();
    let path = Path::new(&folder).join(format!("parser_{:x}.rs", hasher.finish()));
    // Written again, the file would make Cargo build its users again.
    if !path.exists() {
        let unfinished = path.with_extension(process::id().to_string());
        fs::write(&unfinished, rust).and_then(|()| fs::rename(&unfinished, &path)).unwrap();
    }
    format!("::core::include!({path:?});").parse().unwrap()
}
