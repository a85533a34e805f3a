//! From LaTeX, and from what a PDF viewer copies, to the plain notation.
//!
//! Lines keep their numbers, so a message shows the right line, as it was read.

use super::ReadError;

const ARROWS: [&str; 3] = ["to", "rightarrow", "longrightarrow"];

/// The commands that are read in any file, since people type them for signs that no keyboard has.
const TYPED: [(&str, &str); 12] = [
    ("varepsilon", "ε"),
    ("epsilon", "ε"),
    ("lambda", "λ"),
    ("mid", "|"),
    ("vert", "|"),
    ("cdots", "…"),
    ("ldots", "…"),
    ("dots", "…"),
    ("vdots", "…"),
    ("emptyset", "∅"),
    ("varnothing", "∅"),
    ("delta", "δ"),
];

/// The further signs of a file that is LaTeX throughout: each command, and then its character.
const SIGNS: &str = "to→ rightarrow→ longrightarrow→ Rightarrow⇒ cdot· ast* star* times× div÷ neg¬ \
    lnot¬ land∧ wedge∧ lor∨ vee∨ cup∪ cap∩ in∈ notin∉ le≤ leq≤ ge≥ geq≥ ne≠ neq≠ circ∘ prime' \
    langle< rangle> lbrace{ rbrace} alphaα betaβ gammaγ sigmaσ omegaω SigmaΣ GammaΓ DeltaΔ";

/// The commands that only choose a font or a size.
const STYLES: &str = "mathbf mathsf mathtt mathrm mathit mathcal boldsymbol text textbf textit \
    texttt textsf textrm mbox rm bf it tt sf left right big Big displaystyle hline nonumber";

/// What is left of `\rightarrow` and `\varepsilon` when `\r` and `\v` are taken for escapes.
const REMAINS: [(&str, &str); 2] = [("ightarrow", "\\rightarrow"), ("arepsilon", "\\varepsilon")];

/// The key on a keyboard that a typeset operator stands for.
pub fn keyboard(character: char) -> char {
    match character {
        '∗' | '⋆' | '＊' => '*',
        '−' | '–' => '-',
        '∕' | '⁄' => '/',
        '＋' => '+',
        _ => character,
    }
}

/// The text of a grammar or an automaton, with no typesetting in it.
pub fn plain(text: &str) -> Result<String, ReadError> {
    if !text.contains(['\\', '$', '′', '`']) {
        return Ok(text.to_owned());
    }
    let is_latex = text.lines().any(is_formula);
    let mut lines = Vec::new();
    let mut is_in_table = false;
    let mut offset = 0;
    let mut unread = text.split('\n').peekable();
    while let Some(line) = unread.next() {
        let is_last_row = unread.peek().is_some_and(|next| next.trim_start().starts_with("\\end{"));
        is_in_table |= line.contains("\\begin{array}") || line.contains("\\begin{tabular}");
        let is_fence = line.trim().strip_prefix("```").is_some_and(is_word);
        lines.push(match is_latex {
            _ if is_fence => String::new(),
            true => formula(line, is_in_table, is_last_row).map_err(|error| error.moved(offset))?,
            false => typed(line),
        });
        is_in_table &= !line.contains("\\end{");
        offset += line.len() + 1;
    }
    Ok(lines.join("\n"))
}

/// A regular expression or a word with no LaTeX in it, if it had any.
pub fn plain_expression(text: &str) -> Result<Option<String>, ReadError> {
    let trimmed = text.trim();
    let is_wrapped = trimmed.len() > 2 && trimmed.starts_with('$') && trimmed.ends_with('$');
    let is_sign = |name| typed_sign(name).is_some() || ["cdot", "cup", "ast"].contains(&name);
    if !is_wrapped && !commands(text).any(is_sign) {
        return Ok(None);
    }
    formula(text, false, false).map(Some)
}

fn is_word(text: &str) -> bool {
    text.chars().all(|character| character.is_ascii_alphabetic())
}

fn typed_sign(name: &str) -> Option<&'static str> {
    TYPED.iter().find(|(known, _)| *known == name).map(|(_, sign)| *sign)
}

/// The letters that `text` begins with.
fn letters(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn commands(line: &str) -> impl Iterator<Item = &str> {
    line.split("\\\\").flat_map(|part| part.split('\\').skip(1)).map(letters)
}

/// Whether `line` can only be LaTeX. After a plain arrow, `\to` may be a terminal.
fn is_formula(line: &str) -> bool {
    let line = line.trim();
    if line.starts_with(['#', '\'', '"']) || line.starts_with("//") {
        return false;
    }
    let arrow = ["->", "→", "::="].iter().filter_map(|arrow| line.find(arrow)).min();
    let head = &line[..arrow.unwrap_or(line.len())];
    let is_displayed = line.len() > 4 && line.starts_with("$$") && line.ends_with("$$");
    let is_inline = arrow.is_none() && line.starts_with('$') && line.ends_with('$');
    let has_command = commands(head).any(|name| ARROWS.contains(&name) || name == "begin");
    let is_quoted = line.contains([':', '"']) || line.contains(" '");
    is_displayed || (is_inline && line.len() > 2) || (has_command && arrow.is_none() && !is_quoted)
}

/// The length of the quoted name or the comment that `rest` begins with, after the text `before`.
fn verbatim(before: &str, rest: &str) -> Option<usize> {
    let opening = rest.chars().next()?;
    if opening == '#' {
        return Some(rest.len());
    }
    let closing = super::tokens::closing_quote(opening)?;
    if !before.is_empty() && !before.ends_with([' ', '\t', '|', '>', '→', '=']) {
        return None;
    }
    let mut is_escaped = false;
    for (at, character) in rest.char_indices().skip(1) {
        if character == closing && !is_escaped {
            return Some(at + closing.len_utf8());
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    Some(rest.len())
}

/// A line of a plain file: only [`TYPED`] commands are replaced.
fn typed(line: &str) -> String {
    let mut plain = String::new();
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        let name = if character == '\\' { letters(&rest[1..]) } else { "" };
        // In `\lambda x . E` it is a terminal, and not the empty word.
        let is_binder = name == "lambda" && rest[7..].trim_start().starts_with(char::is_alphabetic);
        let length = match (verbatim(&plain, rest), typed_sign(name)) {
            (Some(length), _) => {
                plain += &rest[..length];
                length
            }
            (None, Some(sign)) if !is_binder => {
                plain += sign;
                1 + name.len()
            }
            _ => {
                if character == '′' {
                    plain.truncate(plain.trim_end_matches(' ').len());
                }
                plain.push(character);
                character.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    plain
}

/// A line of LaTeX. In a table, `&` separates cells; elsewhere it only aligns.
fn formula(line: &str, is_in_table: bool, is_last_row: bool) -> Result<String, ReadError> {
    for (remains, command) in REMAINS {
        let is_alone = |&(at, _): &(usize, _)| !line[..at].ends_with(char::is_alphabetic);
        if let Some((at, _)) = line.match_indices(remains).find(is_alone) {
            let message = format!("this is `{command}` with its beginning lost; type it again");
            return Err(ReadError::at(at..at + remains.len(), message));
        }
    }
    let line = without_number(line);
    let mut plain = String::new();
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        if let Some(length) = verbatim(&plain, rest) {
            plain += &rest[..length];
            rest = &rest[length..];
            continue;
        }
        let at = line.len() - rest.len();
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' => rest = command(rest, &mut plain).map_err(|error| error.moved(at))?,
            '$' | '{' | '}' => {}
            '^' if rest.trim_start_matches('{').starts_with("\\prime") => {}
            '&' if is_in_table => plain.push('\t'),
            '&' | '~' => plain.push(' '),
            _ => plain.push(character),
        }
    }
    // The punctuation of the sentence that the formula is in.
    let ends_formula = is_last_row || line.contains("\\end{") || line.trim_end().ends_with('$');
    if let Some(before) = plain.trim_end().strip_suffix([',', '.'])
        && ends_formula
        && !before.ends_with([' ', '\t', ',', '.'])
    {
        plain.truncate(before.len());
    }
    Ok(plain)
}

/// `line` without the `(25)` that numbers its equation.
fn without_number(line: &str) -> &str {
    let numbered = line.trim_end().trim_end_matches(['$', '.']).strip_suffix(')');
    let Some((before, number)) = numbered.and_then(|it| it.rsplit_once('(')) else { return line };
    let is_apart = before.trim_end().ends_with("quad") || before.ends_with("$ ");
    if is_apart && number.parse::<u32>().is_ok() { before } else { line }
}

/// Adds what the command at the start of `text` stands for, and gives the text after it.
fn command<'a>(text: &'a str, plain: &mut String) -> Result<&'a str, ReadError> {
    let name = letters(text);
    let mut rest = &text[name.len()..];
    let mut signs = SIGNS.split(' ').filter_map(|entry| entry.strip_prefix(name));
    let is_sign = |sign: &&str| letters(sign).is_empty();
    match name {
        "" => {
            let Some(sign) = rest.chars().next() else { return Ok(rest) };
            rest = &rest[sign.len_utf8()..];
            match sign {
                '\\' if !rest.trim_matches([' ', '$']).is_empty() => plain.push('\n'),
                '\\' | '!' => {}
                ',' | ';' | ':' => plain.push(' '),
                '#' => plain.push_str(" '#' "),
                '[' | ']' | '(' | ')' => {}
                _ => plain.push(sign),
            }
        }
        "quad" | "qquad" => plain.push(' '),
        "begin" | "end" => {
            while rest.starts_with('{') {
                rest = rest.split_once('}').map_or("", |(_, after)| after);
            }
        }
        _ if STYLES.split(' ').any(|style| style == name) => {}
        _ => match typed_sign(name).or_else(|| signs.find(is_sign)) {
            Some(sign) => plain.push_str(sign),
            None => {
                let message = "this LaTeX command isn't known here; write its sign, or a name";
                return Err(ReadError::at(0..1 + name.len(), message));
            }
        },
    }
    Ok(rest)
}
