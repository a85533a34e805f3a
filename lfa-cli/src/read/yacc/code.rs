//! Finding the end of the code in a yacc file.
//!
//! The file doesn't always say which language its actions are in, so this knows the comments and
//! literals of all the usual ones: C, C++, D, Go, Java, PHP and Rust. A quote that its line doesn't
//! close is taken for an apostrophe, as in the text of an `#error`.

/// The length of the `{ … }` that `text` starts with, if it is closed.
pub fn braced_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, rest) in plain_code(text) {
        match rest {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] if depth > 1 => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The length of the `%{ … %}` that `text` starts with, if it is closed.
pub fn prologue_length(text: &str) -> Option<usize> {
    plain_code(text).find(|(_, rest)| rest.starts_with(b"%}")).map(|(at, _)| at + 2)
}

/// The length of the code up to the first line break that is outside its braces, if those are closed.
pub fn line_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, rest) in plain_code(text) {
        match rest[0] {
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            b'\n' if depth == 0 => return Some(at),
            _ => {}
        }
    }
    (depth == 0).then_some(text.len())
}

/// The words, literals and signs of `text`, with no comments.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let end = text.ceil_char_boundary(at + opaque_length(text.as_bytes(), at).unwrap_or(1));
        let word = &text[at..end];
        if !word.trim().is_empty() && comment_length(word.as_bytes()).is_none() {
            words.push(word);
        }
        at = end;
    }
    words
}

/// The length of the comment that `text` starts with, if it starts with one. A `/*` that isn't
/// closed takes all of `text`.
pub fn comment_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'/', b'*', ..] => Some(through(text, 2, b"*/")),
        [b'/', b'/', ..] => Some(through(text, 2, b"\n")),
        _ => None,
    }
}

/// The length of the quoted text that `text` starts with, if its line closes it.
pub fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Each offset that is outside comments and literals, with the text from there on.
fn plain_code(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
    let text = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        while at < text.len() {
            let rest = &text[at..];
            match opaque_length(text, at) {
                Some(length) => at += length,
                None => {
                    at += 1;
                    return Some((at - 1, rest));
                }
            }
        }
        None
    })
}

/// The length of the comment, literal or word that starts at `at`.
fn opaque_length(code: &[u8], at: usize) -> Option<usize> {
    let text = &code[at..];
    match text {
        // A backslash before the line break continues the comment.
        [b'/', b'/', ..] => {
            let ends = |&end: &usize| text[end] == b'\n' && text[end - 1] != b'\\';
            Some((2..text.len()).find(ends).unwrap_or(text.len()))
        }
        [b'/', ..] => comment_length(text),
        [b'\\', ..] => Some(2),
        [b'&' | b'<', b'\'', name @ ..] => {
            let length = word_length(name);
            let is_lifetime = length > 0 && name.get(length) != Some(&b'\'');
            is_lifetime.then_some(2 + length)
        }
        [b'"' | b'\'', ..] => quoted_length(text),
        // Go's raw string, where a value can begin. After a word it is a mark in some text.
        [b'`', rest @ ..] => {
            let before = code[..at].trim_ascii_end();
            let follows_sign = before.last().is_some_and(|last| b"=(,[{:+~".contains(last));
            let is_value = follows_sign || before.ends_with(b"return") || before.ends_with(b"case");
            rest.iter().position(|&byte| byte == b'`').filter(|_| is_value).map(|length| length + 2)
        }
        // A number, with C++'s digit separators.
        [b'0'..=b'9', ..] => Some(run(text, |byte| byte.is_ascii_alphanumeric() || byte == b'\'')),
        _ => match word_length(text) {
            0 => None,
            length => Some(raw_string_length(text, length).unwrap_or(length)),
        },
    }
}

/// The length of C++'s `R"x(…)x"` or Rust's `r#"…"#`, if the word at the start opens one.
fn raw_string_length(text: &[u8], word: usize) -> Option<usize> {
    const LONGEST_DELIMITER: usize = 16;
    match (&text[..word], &text[word..]) {
        (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", [b'"', rest @ ..]) => {
            let length = rest.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(')?;
            Some(through(text, word + length + 2, &[b")", &rest[..length], b"\""].concat()))
        }
        (b"r" | b"br", rest) => {
            let hashes = run(rest, |byte| byte == b'#');
            (hashes <= LONGEST_DELIMITER && rest.get(hashes) == Some(&b'"'))
                .then(|| through(text, word + hashes + 1, &[b"\"", &rest[..hashes]].concat()))
        }
        _ => None,
    }
}

fn word_length(text: &[u8]) -> usize {
    run(text, |byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn run(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| belongs(byte)).count()
}

/// The offset just past the first `closer` at or after `from`, or else the end.
fn through(text: &[u8], from: usize, closer: &[u8]) -> usize {
    let found = text[from..].windows(closer.len()).position(|window| window == closer);
    found.map_or(text.len(), |at| from + at + closer.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_comments_and_literals_do_not_count() {
        for code in [
            "{ if (a) { b; } }",
            r#"{ puts("}\"}"); c = '}'; d = '\''; e = '"'; }"#,
            "{ /* } don't */ // }\n }",
            "{ s = \"one \\\n } two\"; }",
            "{ n = 1'000; if (n) { m = 2'0; } }",
            "{ s = R\"x(}\n)\" })x\"; }",
            "{ s := `}\n\\` }",
            "{ A::<'a> { x: y as &'a str }; r#\"}\"}\"#; }",
            "{ if (c <'}' || c <'a') {} }",
            "{\n#error don't\n}",
            "{ <% } { %> }",
            "{ // one \\\n } two\n }",
            "{\n#error a `word\n c = 1; { puts(\"`\"); } }",
        ] {
            assert_eq!(braced_length(&format!("{code} }} tail")), Some(code.len()), "{code}");
        }
    }

    #[test]
    fn unclosed_code_has_no_length() {
        for code in ["{ { }", "{ /* }", "{ R\"(}", "{ \\"] {
            assert_eq!(braced_length(code), None, "{code}");
        }
        assert_eq!(prologue_length("%{ \"%}\" /* %} */"), None);
        assert_eq!(prologue_length("%{ } %} x"), Some(7));
    }
}
