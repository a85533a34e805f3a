//! Follows a help as a user would: by its words, on the text of the grammar.
//!
//! The header is the first line, and each precedence line or rule has a line of its own, with
//! ` , ` between its alternatives.

/// The grammars that following `help` can give: it may not say which of two alike things it means.
pub fn follow(source: &str, help: &str) -> Vec<String> {
    let advice = help.split("\nbut ").next().unwrap();
    let advice = match advice.split_once(", put #[") {
        Some((purpose, _)) if !purpose.contains('\n') => &advice[purpose.len() + 2..],
        _ => advice,
    };
    let mut steps: Vec<_> = advice.split("\nand ").collect();
    // Lines are named by their numbers, and alternatives by their spelling, before any change.
    steps.sort_by_key(|step| (!step.contains(" in line "), step.contains("in place of")));
    let mut texts = vec![Vec::from_iter(source.lines().map(str::to_owned))];
    for step in steps {
        texts = texts.into_iter().flat_map(|lines| take(lines, step)).collect();
    }
    texts.into_iter().map(|lines| lines.join("\n")).collect()
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

fn is_precedence(line: &str) -> bool {
    ["left ", "right ", "precedence "].iter().any(|keyword| line.starts_with(keyword))
}

fn take(mut lines: Vec<String>, step: &str) -> Vec<Vec<String>> {
    let quoted: Vec<_> = step.split('`').skip(1).step_by(2).collect();
    let rule = |name: &str| {
        let is_head = |word: &str| word.split('<').next() == name.split('<').next();
        let head = |line: &String| {
            line.split_once(" {").is_some_and(|it| is_head(it.0.rsplit(' ').next().unwrap()))
        };
        lines.iter().position(head).unwrap()
    };
    let line_that_has = || {
        let token = step.split_once("line that has ").unwrap().1.split(' ').next().unwrap();
        lines.iter().position(|line| is_precedence(line) && line.contains(token)).unwrap()
    };
    if let Some(engine) = between(step, "#[engine(", ")]") {
        lines[0] = format!("#[engine({engine})] mod {}", lines[0].split_once("mod ").unwrap().1);
    } else if step.starts_with("remove `strict`") {
        lines[0] = lines[0].replace(", strict", "");
    } else if let Some(attribute) = between(step, "put #[greedy", " on `") {
        let at = rule(quoted[0]);
        lines[at] = format!("#[greedy{attribute} {}", lines[at]);
    } else if step.starts_with("put #[lookahead] on the header") {
        lines[0].insert_str(0, "#[lookahead] ");
    } else if step.starts_with("put #[lookahead]") || step.starts_with("put #[inline]") {
        let attribute = between(step, "put ", "on `").unwrap();
        for at in Vec::from_iter(quoted.iter().map(|name| rule(name))) {
            if !lines[at].contains(attribute) {
                lines[at].insert_str(0, attribute);
            }
        }
    } else if let Some(new) = step.strip_prefix("write two alternatives") {
        let at = lines.iter().position(|line| line.contains(quoted[0])).unwrap();
        return each_replaced(
            &lines,
            at,
            quoted[0],
            &new.split_once(":\n").unwrap().1.replace('\n', ""),
        );
    } else if let Some(attribute) = between(step, "put #[pre", " on `") {
        let (at, alternative) = (rule(quoted[0]), step.split_once("`: ").unwrap().1);
        let spelled = |(before, after)| {
            [
                format!("{before} {alternative} {after}"),
                format!("{before} #[pre{attribute} {alternative} {after}"),
            ]
        };
        let edits = [("{", ","), ("{", "}"), (",", ","), (",", "}")].map(spelled);
        return edits.iter().flat_map(|[old, new]| each_replaced(&lines, at, old, new)).collect();
    } else if let Some(number) = between(step, " in line ", ",") {
        return each_replaced(&lines, number.parse::<usize>().unwrap() - 1, quoted[1], quoted[0]);
    } else if step.starts_with("write the alternatives of") {
        let inlined: Vec<_> = quoted.iter().map(|&name| (name, rule(name))).collect();
        for (name, at) in inlined {
            let group =
                format!("({})", between(&lines[at], "{ ", " }").unwrap().replace(" , ", " | "));
            lines.iter_mut().for_each(|line| *line = with_uses_replaced(line, name, &group));
        }
    } else if let Some(tokens) = between(step, "add ", " to the precedence") {
        let at = line_that_has();
        lines[at] = format!("{} {tokens};", lines[at].strip_suffix(';').unwrap());
    } else if step.starts_with("change `precedence`") {
        let at = line_that_has();
        lines[at] = lines[at].replace("precedence", "left");
    } else if let Some((place, new)) =
        step.strip_prefix("declare precedence").and_then(|it| it.split_once(":\n"))
    {
        let at = match place {
            _ if place.contains("before the other") => 1,
            _ if place.contains("line that has") => line_that_has() + 1,
            _ => lines.len(),
        };
        lines.insert(at, new.to_owned());
    } else {
        panic!("no user could follow: {step}");
    }
    vec![lines]
}

/// A text for each place in the line `at` where `old` can become `new`.
fn each_replaced(lines: &[String], at: usize, old: &str, new: &str) -> Vec<Vec<String>> {
    let replaced = |start: usize| {
        let mut lines = lines.to_vec();
        lines[at].replace_range(start..start + old.len(), new);
        lines
    };
    let starts = (0..lines[at].len()).filter(|&start| lines[at][start..].starts_with(old));
    starts.map(replaced).collect()
}

fn with_uses_replaced(line: &str, name: &str, group: &str) -> String {
    let Some((head, body)) = line.split_once(" { ") else { return line.to_owned() };
    let replace = |word: &str| match word.trim_matches(|c| "()?*+".contains(c)) == name {
        true => word.replace(name, group),
        false => word.to_owned(),
    };
    format!("{head} {{ {}", Vec::from_iter(body.split(' ').map(replace)).join(" "))
}
