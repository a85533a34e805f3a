//! "Did you mean": the known name that a misspelt one is closest to.

use lfa_theory::light::{AddAll, Gather};

/// Names longer than this get no suggestion, which keeps each comparison cheap.
const LONGEST_NAME: usize = 64;

/// The first of the `known` names that is fewest edits from `name`, if it is near enough: one edit
/// for every three letters, letter case aside.
pub fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest_of(name, &known.into_iter().gather::<Vec<_>>())
}

fn closest_of<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let wanted = lowercase_letters(name);
    if wanted.len() > LONGEST_NAME {
        return None;
    }
    let mut closest = None;
    let mut too_many = wanted.len() / 3 + 1;
    for &candidate in known {
        let letters = lowercase_letters(candidate);
        if candidate == name || letters.len().abs_diff(wanted.len()) >= too_many {
            continue;
        }
        let edits = distance(&wanted, &letters);
        if edits < too_many {
            closest = Some(candidate);
            too_many = edits;
        }
    }
    closest
}

fn lowercase_letters(name: &str) -> Vec<char> {
    let mut letters = Vec::new();
    for letter in name.chars() {
        letters.add_all(letter.to_lowercase());
    }
    letters
}

/// A line of help that offers the [`closest`] name.
pub fn did_you_mean<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(name, known).map(|known| format!("did you mean `{known}`?"))
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).gather::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut edits =
                (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                edits = edits.min(rows[i - 1][j - 1] + 1);
            }
            row.push(edits);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn offers_only_near_names() {
        let known = ["expr", "term", "NUMBER", "a"];
        assert_eq!(closest("exrp", known), Some("expr"));
        assert_eq!(closest("terms", known), Some("term"));
        assert_eq!(closest("number", known), Some("NUMBER"));
        assert_eq!(closest("A", known), Some("a"));
        assert_eq!(closest("b", known), None);
        assert_eq!(closest("factor", known), None);
    }
}
