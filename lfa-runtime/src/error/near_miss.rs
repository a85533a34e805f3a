//! "Did you mean": whether a word is a keyword with a slip in it, or a sign is half of a double one.

use crate::lr::Wording;

/// A longer word is no slip for any keyword.
const LONGEST_WORD: usize = 32;

/// How many slips turn `text`, a token of this `kind`, into the literal `meant`, if few enough to
/// suggest it. `=` is a slip for `==`, and the other way round.
pub(crate) fn slips_for(
    wording: &Wording<'_>,
    (kind, text): (u16, &[u8]),
    meant: u16,
) -> Option<usize> {
    if !wording.is_literal(kind) {
        return slips(text, wording.keyword(meant)?);
    }
    let is_doubled = match (text, wording.text(meant)) {
        ([sign], [a, b]) | ([a, b], [sign]) => b"=&|:".contains(sign) && a == sign && b == sign,
        _ => false,
    };
    (is_doubled && wording.is_literal(meant)).then_some(1)
}

/// How many slips turn `word` into `keyword`, if few enough to suggest it: none but letter case,
/// one in a keyword of three letters or more, or two in one of eight or more.
fn slips(word: &[u8], keyword: &[u8]) -> Option<usize> {
    let allowed = match keyword.len() {
        0..3 => 0,
        3..8 => 1,
        _ => 2,
    };
    let is_word = word.first().is_some_and(u8::is_ascii_alphabetic) && word.len() <= LONGEST_WORD;
    if !is_word || word == keyword {
        return None;
    }
    (0..=allowed).find(|&slips| is_within(word, keyword, slips))
}

/// Whether `slips` insertions, deletions, replacements and swaps of neighbours are enough.
fn is_within(a: &[u8], b: &[u8], slips: usize) -> bool {
    match (a, b) {
        ([], rest) | (rest, []) => rest.len() <= slips,
        ([x, a @ ..], [y, b @ ..]) if x.eq_ignore_ascii_case(y) => is_within(a, b, slips),
        _ if slips == 0 => false,
        _ => {
            let is_swap = matches!((a, b), ([p, q, ..], [r, s, ..])
                if p.eq_ignore_ascii_case(s) && q.eq_ignore_ascii_case(r));
            is_swap && is_within(&a[2..], &b[2..], slips - 1)
                || is_within(&a[1..], b, slips - 1)
                || is_within(a, &b[1..], slips - 1)
                || is_within(&a[1..], &b[1..], slips - 1)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::slips;

    #[test]
    fn only_a_near_word_is_a_slip() {
        for (word, keyword, expected) in [
            ("whiel", "while", Some(1)),
            ("thn", "then", Some(1)),
            ("IF", "if", Some(0)),
            ("fucntoin", "function", Some(2)),
            ("it", "if", None),
            ("whale_", "while", None),
            ("while", "while", None),
            ("1nd", "end", None),
        ] {
            assert_eq!(slips(word.as_bytes(), keyword.as_bytes()), expected, "{word}");
        }
    }
}
