//! Recovery on a real language: the Lua example's grammar, and real Lua files with damage.

#[allow(dead_code, reason = "no test here reads the values")]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

use std::fs;
use std::path::Path;

use fastrand::Rng;
use lfa_runtime::ErrorKind;

use self::grammar::lua::tree::{Kind, Node, Tree};
use self::grammar::{lua, source};
use crate::repairs;

fn corpus() -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/lua-corpus");
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter();
    (entries.map(|entry| entry.expect("run .ci/lua-corpus first")))
        .filter(|entry| entry.file_type().is_file())
        .filter(|entry| entry.path().extension().is_some_and(|extension| extension == "lua"))
        .map(|entry| source(&fs::read(entry.path()).unwrap()).to_vec())
        .collect()
}

fn spelled(tree: &Tree<'_>) -> Vec<u8> {
    Vec::from_iter(tree.walk().filter(Node::is_token).map(|leaf| leaf.text())).concat()
}

/// `text` with one token deleted, or with another of its tokens put before it or in its place.
fn damaged(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let (tree, errors) = lua::tree::chunk(text);
    assert!(errors.is_empty(), "{}", errors[0]);
    let is_token = |node: &Node<'_, '_>| node.is_token() && node.kind() != Kind::Skipped;
    let tokens = Vec::from_iter(tree.walk().filter(is_token));
    let (span, other) = (random.choice(&tokens)?.span(), random.choice(&tokens)?.text());
    let (new, rest) =
        [(&b""[..], span.end), (other, span.start), (other, span.end)][random.usize(..3)];
    Some([&text[..span.start], new, &text[rest..]].join(&b' '))
}

#[test]
#[ignore = "needs the files that .ci/lua-corpus unpacks"]
fn one_damaged_token_in_a_real_file_gives_one_error() {
    let rounds = std::env::var("LFA_RECOVERY_ROUNDS").map_or(1, |count| count.parse().unwrap());
    let (corpus, mut random) = (corpus(), Rng::with_seed(1));
    let (mut broken, mut with_one_error) = (0, 0);
    let mut lengths = Vec::new();
    for text in corpus.iter().cycle().take(rounds * corpus.len()) {
        let Some(text) = damaged(text, &mut random) else { continue };
        let Err(plain) = lua::chunk(&text) else { continue };
        let ((value, errors), (tree, _)) = (lua::recover::chunk(&text), lua::tree::chunk(&text));
        assert!(spelled(&tree) == text, "{plain}");
        assert_eq!((errors[0].span(), errors[0].expected()), (plain.span(), plain.expected()));
        // Only the check of `<const>` can keep the actions from the end of the file.
        let is_refused = |error: &lua::Error| matches!(error.kind(), ErrorKind::Action(_));
        assert!(value.is_some() || errors.iter().any(is_refused), "{plain}");
        let edited = crate::edited(&text, &errors);
        assert!(lua::tree::chunk(&edited).1.is_empty(), "{errors:?}");
        lengths.push(plain.message().to_string().chars().count());
        broken += 1;
        with_one_error += usize::from(errors.len() == 1);
    }
    lengths.sort_unstable();
    let median = lengths[broken / 2];
    println!("{with_one_error} of {broken} broken files give one error; median message: {median}");
    assert!(median <= 60);
    assert!(broken > 200 && with_one_error * 100 >= broken * 95, "{with_one_error} of {broken}");
}

#[test]
fn everyday_mistakes_get_the_repairs_that_their_authors_would_make() {
    for (text, repair) in [
        ("if a b() end c()", r#"missing "then""#),
        ("f(a, b\nlocal c = 1", r#"missing ")""#),
        ("t = {a = 1 b = 2}", r#"missing ",""#),
        ("function f()\n  return 1\n", r#"missing "end""#),
        ("do a() end end b()", r#"unexpected "end""#),
        ("f(1 2)", r#"missing ",""#),
        ("x = a +\ny = b", "missing name at 1:8"),
        ("whiel a do b() end", r#"missing "while", unexpected "whiel" at 1:1"#),
        ("if a then\n  b()\nc()\nd()\n", r#"missing "end" at 2:6"#),
        ("do\n  if a then\n    b()\n  c()\nend\nd()", r#"missing "end" at 3:8"#),
        ("function f()\n  a()\n\nfunction g()\n  b()\nend", r#"missing "end" at 2:6"#),
        ("whiel (a + b) < c do d() end", r#"missing "while", unexpected "whiel" at 1:1"#),
        ("if a = 1 then b() end", r#"missing "==", unexpected "=""#),
        ("a = 1 $ b = 2", r#"skipped "$""#),
    ] {
        let (value, errors) = lua::recover::chunk(text.as_bytes());
        assert_eq!((value.is_some(), repairs(&errors)), (true, vec![repair]), "{text}");
    }
}

#[test]
fn a_message_names_only_what_ends_something() {
    for (text, expected) in [
        ("f(1 2)", r#"expected "," or ")" (or 21 others), found "2""#),
        ("if a b", r#"expected "then" (or 25 others), found "b""#),
        (
            "function f()\n  a = 1",
            r#"expected "end" to close the block on line 1, found end of input"#,
        ),
    ] {
        assert_eq!(lua::chunk(text.as_bytes()).unwrap_err().message().to_string(), expected);
    }
}

#[test]
fn open_brackets_and_random_tokens_are_parsed_to_their_end() {
    let length = std::env::var("LFA_RECOVERY_BYTES").map_or(5000, |count| count.parse().unwrap());
    let words = Vec::from_iter("a 1 '' ( ) { } [ ] = , . + if then end do function $".split(' '));
    let mut random = Rng::with_seed(1);
    let noise = Vec::from_iter((0..length / 3).map(|_| words[random.usize(..words.len())]));
    for text in [format!("a = {}", "({".repeat(length / 2)), noise.join(" ")] {
        let (tree, errors) = lua::tree::chunk(text.as_bytes());
        assert!(spelled(&tree) == text.as_bytes());
        assert!(errors.last().unwrap().span().end > text.len() * 9 / 10);
        assert!(lua::recover::chunk(text.as_bytes()).1.len() >= errors.len());
    }
}
