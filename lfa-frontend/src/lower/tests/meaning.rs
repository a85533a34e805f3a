//! Holds helpers, and their inlining, against a direct reading of `?`, `*`, `+`, `%` and groups.

use lfa_theory::Id;
use lfa_theory::grammar::Symbol;
use proptest::prelude::*;

use super::*;
use crate::unfold::unfold;

const LONGEST: usize = 4;

#[derive(Clone, Debug)]
enum Part {
    Token(char),
    Comma,
    Group(Vec<Vec<Part>>),
    Optional(Box<Part>),
    List { item: Box<Part>, may_be_empty: bool, separator: &'static str },
}

/// Sentences, each with the value of one of its trees.
type Meanings<V = String> = Vec<(String, V)>;

fn part() -> impl Strategy<Value = Part> {
    let leaf = prop_oneof![Just(Part::Token('A')), Just(Part::Token('B')), Just(Part::Comma)];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let separator = prop::sample::select(vec!["", "%", "%%"]);
        prop_oneof![
            prop::collection::vec(prop::collection::vec(inner.clone(), 1..3), 1..3)
                .prop_map(Part::Group),
            inner.clone().prop_map(|item| Part::Optional(Box::new(item))),
            (inner, any::<bool>(), separator).prop_map(|(item, may_be_empty, separator)| {
                // An item that can be empty would give a sentence endless trees.
                let is_nullable = !item.meanings(0).is_empty();
                let item = if is_nullable {
                    Part::Group(vec![vec![item, Part::Token('A')]])
                } else {
                    item
                };
                Part::List { item: Box::new(item), may_be_empty, separator }
            }),
        ]
    })
}

/// Each way to put one of `next`'s meanings after one of `so_far`.
fn extend(
    so_far: Meanings<Vec<String>>,
    room: usize,
    next: impl Fn(usize) -> Meanings,
) -> Meanings<Vec<String>> {
    let longer = so_far.into_iter().flat_map(|(sentence, values)| {
        let meanings = next(room - sentence.len()).into_iter();
        meanings.map(move |(more, value)| {
            (sentence.clone() + &more, [values.clone(), vec![value]].concat())
        })
    });
    longer.collect()
}

fn sequence(parts: &[Part], room: usize) -> Meanings<Vec<String>> {
    parts.iter().fold(vec![Default::default()], |so_far, part| {
        extend(so_far, room, |room| part.meanings(room))
    })
}

fn token(text: &str, room: usize) -> Meanings {
    if room == 0 { Vec::new() } else { vec![(text.to_owned(), text.to_owned())] }
}

fn tuple(mut members: Vec<String>) -> String {
    if members.len() == 1 { members.remove(0) } else { format!("({})", members.join(" ")) }
}

impl Part {
    fn source(&self) -> String {
        let spell =
            |parts: &Vec<Part>| parts.iter().map(Part::source).collect::<Vec<_>>().join(" ");
        match self {
            Self::Token(name) => name.to_string(),
            Self::Comma => r#"",""#.to_owned(),
            Self::Group(choices) => {
                format!("({})", choices.iter().map(spell).collect::<Vec<_>>().join("|"))
            }
            Self::Optional(item) => format!("({})?", item.source()),
            Self::List { item, may_be_empty, separator } => {
                let comma = if separator.is_empty() { "" } else { r#"",""# };
                format!(
                    "({}){} {separator} {comma}",
                    item.source(),
                    if *may_be_empty { "*" } else { "+" }
                )
            }
        }
    }

    fn meanings(&self, room: usize) -> Meanings {
        match self {
            Self::Token(name) => token(&name.to_string(), room),
            Self::Comma => token(",", room),
            Self::Group(choices) => {
                let meanings = choices.iter().flat_map(|parts| {
                    sequence(parts, room).into_iter().map(move |(sentence, values)| {
                        let counted = parts
                            .iter()
                            .zip(values)
                            .filter(|(part, _)| parts.len() == 1 || !matches!(part, Self::Comma));
                        (sentence, tuple(counted.map(|(_, value)| value).collect()))
                    })
                });
                meanings.collect()
            }
            Self::Optional(item) => {
                let present = item
                    .meanings(room)
                    .into_iter()
                    .map(|(sentence, value)| (sentence, format!("Some{value}")));
                present.chain([(String::new(), "None".to_owned())]).collect()
            }
            Self::List { item, may_be_empty, separator } => {
                let mut lists: Meanings<Vec<String>> =
                    Vec::from_iter(may_be_empty.then(Default::default));
                let mut open = vec![Default::default()];
                while !open.is_empty() {
                    open = extend(open, room, |room| item.meanings(room));
                    lists.extend(open.clone());
                    if !separator.is_empty() {
                        open.retain(|(sentence, _)| sentence.len() < room);
                        open.iter_mut().for_each(|(sentence, _)| sentence.push(','));
                    }
                    lists.extend(open.iter().filter(|_| *separator == "%%").cloned());
                }
                let shown = |items: Vec<String>| {
                    items.iter().fold("[]".to_owned(), |list, item| format!("{list}+<{item}>"))
                };
                lists.into_iter().map(|(sentence, items)| (sentence, shown(items))).collect()
            }
        }
    }
}

fn evaluate(value: &Value, elements: &[String]) -> String {
    match value {
        Value::Element(position) => elements[*position].clone(),
        Value::Tuple(members) => {
            tuple(members.iter().map(|member| evaluate(member, elements)).collect())
        }
        Value::Some(inner) => format!("Some{}", evaluate(inner, elements)),
        Value::Append { list, item } => {
            format!("{}+<{}>", evaluate(list, elements), evaluate(item, elements))
        }
        _ => value_text(value),
    }
}

/// An action's value is the tuple of its labels.
fn derived(module: &Module, symbol: Symbol, room: usize) -> Meanings {
    let Symbol::Rule(rule) = symbol else {
        return token(module.grammar().name(symbol).trim_matches('"'), room);
    };
    let mut meanings = Vec::new();
    for production in module.productions.iter().filter(|production| production.rule == rule) {
        let bodies = production.symbols().fold(vec![Default::default()], |so_far, inner| {
            extend(so_far, room, |room| match room.checked_sub(usize::from(inner == symbol)) {
                Some(room) => derived(module, inner, room),
                None => Vec::new(),
            })
        });
        meanings.extend(bodies.into_iter().map(|(sentence, values)| match &production.outcome {
            Outcome::Default(value) => (sentence, evaluate(value, &values)),
            Outcome::Action(_) => {
                let labels = production
                    .bindings
                    .iter()
                    .map(|binding| evaluate(&binding.value, &values[..binding.after]));
                (sentence, tuple(labels.collect()))
            }
        }));
    }
    meanings
}

fn sorted(mut meanings: Meanings) -> Meanings {
    meanings.sort();
    meanings
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn helpers_mean_what_the_elements_do(x in part(), y in part(), choices in any::<[u64; 4]>()) {
        let source = format!(r#"mod m; token A = "a"; token B = "b"; pub r -> T {{ x:{0} y:{1} => 0, {0} y:{1} => 0 }}"#, x.source(), y.source());
        let both = sequence(&[x, y], LONGEST).into_iter();
        let expected = sorted(both.flat_map(|(text, values)| [(text.clone(), values[1].clone()), (text, tuple(values))]).collect());
        let mut module = from_source(&source);
        for choice in [0].into_iter().chain(choices) {
            let conflicted = module.productions.ids().filter(|id| choice >> (id.index() % 64) & 1 == 1).collect();
            module = unfold(&module, &module.grammar(), &conflicted).unwrap_or(module);
            prop_assert_eq!(&sorted(derived(&module, Symbol::Rule(module.entries[0]), LONGEST)), &expected, "{}", source);
        }
    }
}
