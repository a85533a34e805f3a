//! Compiles the lexers of the random cases, and holds them against the interpreter: whole and fused,
//! with vectors and with words.

use std::fmt::Write;
use std::process::Command;

use proc_macro2::TokenStream;
use quote::quote;

use lfa_theory::Id;

use super::random::CASES;
use crate::emit::lexer::emit;
use crate::emit::lexer::fused::{self, match_function};
use crate::ir::Module;
use crate::lexer::Lexer;
use lfa_analysis::scanning::{Fusion, Sites};

/// Patterns whose code random ones seldom reach, and pieces of texts for them.
const CHOSEN: [(&str, &str, &[&str]); 7] = [
    (
        "",
        r#"skip r"\s+"; token W = r"\w+"; token K = "é";"#,
        &["é", "x", "\u{A0}", " ", "語", "→", "𝒜"],
    ),
    ("#[input(bytes)]", r#"skip r"\s+"; token W = r"(?u)\w+";"#, &["é", "x", " ", "語", "→"]),
    ("", r#"token A = r"[ab]*a[ab]{8}"; skip " ";"#, &["a", "b", "abba", "bbbbb", " "]),
    (
        "",
        r#"token A = r"[ab]{1,60}"; token C = r"a{50}c";"#,
        &["aaaaaaaaaaaaaaaaaaaaaaaaa", "b", "c"],
    ),
    (
        "",
        r#"token A = "a"; token B = r"a*b"; token C = r"(aa)+c";"#,
        &["aaaaaaaaaaaaaaaaaaaaaaaaa", "a", "b", "c", " "],
    ),
    ("", r#"skip r" +"; token X = r" *x"; token R = r"[acegikmoqsuw]+";"#, &[" ", "x", "ace", "b"]),
    ("", r#"token M = "\u{FEFF}a"; token A = "a"; token B = "b";"#, &["\u{FEFF}", "a", "b"]),
];

/// The runtime as one file, and the functions that print what its lexers scan.
fn prelude() -> TokenStream {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../lfa-runtime/src/lib.rs");
    let source = std::fs::read_to_string(runtime).unwrap();
    let folder = runtime.trim_end_matches("lib.rs");
    let mut modules = TokenStream::new();
    for name in source.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')) {
        let files = [format!("{folder}{name}.rs"), format!("{folder}{name}/mod.rs")];
        let path = files.iter().find(|path| std::path::Path::new(path).exists());
        let name = quote::format_ident!("{name}");
        modules.extend(quote!(#[path = #path] mod #name;));
    }
    let exports: TokenStream = source[source.find("pub use").unwrap()..].parse().unwrap();
    quote! {
        #![allow(warnings)]
        extern crate alloc;
        #modules
        #exports
        use __private_0_1_0 as __rt;

        fn leaves(scanner: &mut dyn __rt::Scanner) {
            loop {
                let token = scanner.pull(&mut |_| false);
                if token.kind == 0 { break println!(); }
                print!("{}:{}-{} ", token.kind, token.start, token.end);
            }
        }

        fn whole(tokens: &mut dyn tokens::Tokens) {
            let mut previous_end = 0;
            loop {
                assert_eq!(tokens.previous_end(), previous_end);
                if tokens.kind() == 0 { break println!(); }
                print!("{}:{}-{} ", tokens.kind(), tokens.start(), tokens.end());
                previous_end = tokens.end();
                tokens.advance();
            }
        }

        fn fused(mut at: usize, skip: &dyn Fn(usize) -> usize, each: &dyn Fn(usize) -> Vec<(usize, Option<usize>)>) {
            loop {
                let found: Vec<_> = each(at).into_iter().filter_map(|(kind, end)| Some((kind, end?))).collect();
                found.iter().for_each(|(kind, end)| print!("{kind}:{at}-{end} "));
                let [(_, end)] = found[..] else { break println!("{at}") };
                at = skip(end);
            }
        }
    }
}

/// A block that prints three lines for each text: its leaves, its tokens, and its fused tokens.
fn runner(module: &Module, lexer: &Lexer, texts: &[String]) -> TokenStream {
    let items = emit(module, lexer);
    let input = if module.header.bytes { quote!(text.as_bytes()) } else { quote!(text) };
    let fused = if let Some(fusion) = Fusion::new(lexer, module.tokens.len()) {
        let items = fused::emit(module, lexer, &fusion, &Sites::default());
        let calls = module.tokens.ids().skip(2).map(|terminal| {
            let (kind, function) = (terminal.index(), match_function(terminal));
            quote!((#kind, #function(input, at)))
        });
        quote!(#items fused(__skip0(input, <__Patterns as __rt::Patterns>::first(input)), &|at| __skip0(input, at), &|at| vec![#(#calls),*]);)
    } else {
        quote!(println!();)
    };
    let texts = texts.join("|");
    quote!({
        #items
        for text in #texts.split('|') {
            let input = #input;
            leaves(&mut __rt::TextScanner::<__Patterns, true>::new(input));
            whole(&mut __Lexer::new(input));
            #fused
        }
    })
}

fn can_fuse(lexer: &Lexer) -> bool {
    Fusion::new(lexer, 2 + lexer.lexemes.len()).is_some()
}

fn expected_lines(lexer: &Lexer, text: &str) -> [String; 3] {
    let [mut leaves, mut tokens, mut fused] = [const { String::new() }; 3];
    let mut first_invalid = None;
    for lexed in lexer.tokenize(text.as_bytes()) {
        let kind = lexed.terminal.map_or(u16::MAX.into(), Id::index);
        let shown = format!("{kind}:{}-{} ", lexed.span.start, lexed.span.end);
        first_invalid = first_invalid.or((kind == 1).then_some(lexed.span.start));
        leaves += &shown;
        if lexed.terminal.is_some() {
            tokens += &shown;
            fused += if first_invalid.is_none() { &shown } else { "" };
        }
    }
    write!(fused, "{}", first_invalid.unwrap_or(text.len())).unwrap();
    [leaves, tokens, if can_fuse(lexer) { fused } else { String::new() }]
}

/// Texts of up to five pieces: every one of up to three, and a spread of the longer ones.
fn texts_of(pieces: &[&str]) -> Vec<String> {
    let text = |number: usize, length| {
        (0..length).map(|place| pieces[number / pieces.len().pow(place) % pieces.len()]).collect()
    };
    let numbers = |length| (0..pieces.len().pow(length)).step_by(if length > 3 { 23 } else { 1 });
    (1..=5).flat_map(|length| numbers(length).map(move |number| text(number, length))).collect()
}

fn compile_and_run(program: &TokenStream, name: &str, flags: &[&str]) -> String {
    let stem = std::env::current_exe().unwrap().with_file_name(format!("lexers_{name}"));
    let (source, binary) = (stem.with_extension("rs"), stem.with_extension("exe"));
    std::fs::write(&source, program.to_string().replace("; ", ";\n")).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc
        .env("CARGO_PKG_VERSION", env!("CARGO_PKG_VERSION"))
        .arg("--edition=2024")
        .args(flags)
        .arg(&source)
        .arg("-o")
        .arg(&binary);
    let outputs = [rustc, Command::new(&binary)].map(|mut command| {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    });
    outputs[1].clone()
}

#[test]
fn generated_lexers_scan_as_the_interpreter_does() {
    let random =
        CASES.iter().map(|case| (&case.declarations[..], case.build(), case.texts.clone()));
    let chosen = CHOSEN.iter().map(|&(attributes, declarations, pieces)| {
        let (module, lexer, _) = super::build(&format!("#[tree] {attributes}"), declarations);
        (declarations, (module, lexer.unwrap()), texts_of(pieces))
    });
    let cases: Vec<_> = random.chain(chosen).collect();
    let count = |has: fn(&Lexer) -> bool| cases.iter().filter(|case| has(&case.1.1)).count();
    assert!(count(can_fuse) >= 8 && count(Lexer::needs_memo) >= 4);
    assert!(count(|lexer| lexer.modes.iter().any(|mode| !mode.scanner.keywords.is_empty())) >= 4);

    let runners = cases.iter().map(|(_, (module, lexer), texts)| runner(module, lexer, texts));
    let prelude = prelude();
    let program = quote!(#prelude fn main() { #((|| #runners)();)* });
    // The tests of a release build try the lexers optimised too.
    let level = if cfg!(debug_assertions) { "-Copt-level=0" } else { "-Copt-level=2" };
    let vectors = compile_and_run(&program, "vectors", &[level]);
    let mut lines = vectors.lines();
    for (declarations, (_, lexer), texts) in &cases {
        for text in texts {
            for expected in expected_lines(lexer, text) {
                assert_eq!(lines.next(), Some(&expected[..]), "{text:?} under {declarations}");
            }
        }
    }
    assert!(vectors == compile_and_run(&program, "words", &[level, "--cfg=lfa_portable"]));
}
