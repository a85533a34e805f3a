//! Random grammars with flags, exclusions, `#[inline]`, a soft keyword and `span!(label)`, and a
//! backtracking interpreter that reads them as they are written.

use std::cell::Cell;

use proptest::prelude::*;

/// The tokens `A`, `B` and `N`. With `soft`, `B` may stand for `N`.
pub const TOKENS: [char; 3] = ['A', 'B', 'N'];
const FLAGS: [&str; 2] = ["F", "G"];
const RULES: usize = 3;

/// Each guard, and whether it holds of the two flags.
type Guard = (&'static str, fn(bool, bool) -> bool);
const GUARDS: [Guard; 5] = [
    ("", |_, _| true),
    ("if F", |f, _| f),
    ("if !G", |_, g| !g),
    ("if F && G", |f, g| f && g),
    ("if !(F || G) || G", |f, g| !f || g),
];

#[derive(Clone, Debug)]
pub enum Part {
    Token(char),
    Call(usize, [Option<bool>; 2]),
    Exclusion(Vec<Vec<char>>),
    Optional(Box<Part>),
    Choice(Box<Part>, Box<Part>),
    /// `(_:TOKEN part)*`, whose item is never empty.
    List(char, Box<Part>),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// Each element, and whether the action reads its span.
    parts: Vec<(Part, bool)>,
    guard: usize,
}

#[derive(Clone, Debug)]
pub struct Written {
    rules: Vec<Vec<Alternative>>,
    /// Whether the last rule is `#[inline]`. It then doesn't call itself.
    inline: bool,
    soft: bool,
    defaults: [bool; 2],
}

fn token() -> impl Strategy<Value = char> {
    prop::sample::select(TOKENS.to_vec())
}

fn part() -> impl Strategy<Value = Part> {
    let setting = || prop::option::weighted(0.3, any::<bool>());
    let sequence = || prop::collection::vec(token(), 1..4);
    let leaf = prop_oneof![
        4 => token().prop_map(Part::Token),
        4 => (0..RULES, [setting(), setting()]).prop_map(|(rule, flags)| Part::Call(rule, flags)),
        2 => prop::collection::vec(sequence(), 1..3).prop_map(Part::Exclusion),
    ];
    let boxed = || leaf.clone().prop_map(Box::new);
    prop_oneof![
        6 => leaf.clone(),
        1 => boxed().prop_map(Part::Optional),
        1 => (token(), boxed()).prop_map(|(token, other)| Part::Choice(other, Box::new(Part::Token(token)))),
        1 => (token(), boxed()).prop_map(|(token, item)| Part::List(token, item)),
    ]
}

pub fn written() -> impl Strategy<Value = Written> {
    let with_span = || prop::bool::weighted(0.3);
    let option = token().prop_map(|token| Part::Optional(Box::new(Part::Token(token))));
    let parts = prop_oneof![
        20 => prop::collection::vec((part(), with_span()), 0..4),
        1 => prop::collection::vec((option, with_span()), 9..11),
    ];
    let guard = prop_oneof![Just(0), 0..GUARDS.len()];
    let alternative = (parts, guard).prop_map(|(parts, guard)| Alternative { parts, guard });
    let rules = prop::collection::vec(prop::collection::vec(alternative, 2..4), RULES);
    (rules, any::<[bool; 4]>()).prop_map(|(mut rules, [inline, soft, f, g])| {
        for alternative in rules[RULES - 1].iter_mut().filter(|_| inline) {
            alternative.parts.iter_mut().for_each(|(part, _)| part.call_first_for_last());
        }
        Written { rules, inline, soft, defaults: [f, g] }
    })
}

impl Part {
    fn call_first_for_last(&mut self) {
        match self {
            Self::Call(rule, _) => *rule %= RULES - 1,
            Self::Optional(inner) | Self::Choice(inner, _) | Self::List(_, inner) => {
                inner.call_first_for_last()
            }
            Self::Token(_) | Self::Exclusion(_) => {}
        }
    }

    fn source(&self) -> String {
        match self {
            Self::Token(name) => name.to_string(),
            Self::Call(rule, flags) => {
                let settings = FLAGS.iter().zip(flags);
                let settings =
                    settings.filter_map(|(name, value)| Some(format!("{name} = {},", (*value)?)));
                format!("r{rule}<{}>", settings.collect::<String>())
            }
            Self::Exclusion(sequences) => {
                let spell = |tokens: &Vec<char>| {
                    Vec::from_iter(tokens.iter().map(char::to_string)).join(" ")
                };
                format!("!({})", Vec::from_iter(sequences.iter().map(spell)).join("|"))
            }
            Self::Optional(inner) => format!("({})?", inner.source()),
            Self::Choice(left, right) => format!("({} | {})", left.source(), right.source()),
            Self::List(token, item) => format!("(_:{token} {})*", item.source()),
        }
    }
}

/// Where a reading ends, and its value.
pub type Readings<V = String> = Vec<(usize, V)>;

/// One input, and how many more steps the search for its readings may take.
pub struct Input<'a> {
    pub tokens: &'a [char],
    pub steps: Cell<usize>,
}

impl Input<'_> {
    /// Counts a step, and says whether there is room for it.
    pub fn step(&self) -> bool {
        self.steps.set(self.steps.get().saturating_sub(1));
        self.steps.get() > 0
    }

    /// Each way to go on from one of `so_far` by what `next` reads at its end.
    pub fn extend<V: Clone>(
        &self,
        so_far: Readings<Vec<V>>,
        next: impl Fn(usize) -> Readings<V>,
    ) -> Readings<Vec<V>> {
        let mut longer = Vec::new();
        for (at, values) in so_far {
            for (end, value) in next(at).into_iter().filter(|_| self.step()) {
                longer.push((end, [&values[..], &[value]].concat()));
            }
        }
        longer
    }
}

/// What a part is read under.
#[derive(Clone, Copy)]
struct Setting<'a> {
    input: &'a Input<'a>,
    flags: [bool; 2],
    /// How many more rules may be opened. An `#[inline]` rule doesn't count.
    depth: usize,
}

impl Written {
    pub fn source(&self) -> String {
        let [f, g] = self.defaults;
        let mut source = format!(
            r#"mod m; token A = "a"; token B = "b"; token N = "n"; flag F = {f}; flag G = {g}; {}"#,
            if self.soft { "soft B as N;" } else { "" }
        );
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let head = if rule == 0 {
                "pub"
            } else if self.is_inline(rule) {
                "#[inline]"
            } else {
                ""
            };
            source += &format!("\n{head} r{rule} -> T {{");
            for (index, Alternative { parts, guard }) in alternatives.iter().enumerate() {
                let mut action = format!("r{rule}_{index}");
                source += " ()";
                for (label, (part, has_span)) in parts.iter().enumerate() {
                    source += &format!(" x{label}:{}", part.source());
                    action += &if *has_span {
                        format!(", x{label}, span!(x{label})")
                    } else {
                        String::new()
                    };
                }
                source += &format!(" {} => [{action}],", GUARDS[*guard].0);
            }
            source += " }";
        }
        source
    }

    fn is_inline(&self, rule: usize) -> bool {
        self.inline && rule == RULES - 1
    }

    /// The readings of the start of `input` in which no more than `depth` rules are open at once.
    pub fn readings(&self, input: &Input, depth: usize) -> Readings {
        self.rule(0, 0, Setting { input, flags: self.defaults, depth })
    }

    fn rule(&self, rule: usize, start: usize, setting: Setting) -> Readings {
        let Some(depth) = setting.depth.checked_sub(usize::from(!self.is_inline(rule))) else {
            return Vec::new();
        };
        let mut readings = Vec::new();
        for (index, alternative) in self.rules[rule].iter().enumerate() {
            if !GUARDS[alternative.guard].1(setting.flags[0], setting.flags[1]) {
                continue;
            }
            let mut so_far = vec![(start, Vec::new())];
            for (part, has_span) in &alternative.parts {
                so_far = setting.input.extend(so_far, |at| {
                    let mut readings = self.part(part, at, Setting { depth, ..setting });
                    for (end, value) in readings.iter_mut().filter(|_| *has_span) {
                        *value += &format!(" {at}..{end}");
                    }
                    readings
                });
            }
            let named = |(end, labels): (_, Vec<_>)| {
                (end, format!("r{rule}_{index}({})", labels.join(" ")))
            };
            readings.extend(so_far.into_iter().map(named));
        }
        readings
    }

    fn is_at(&self, token: char, at: usize, input: &Input) -> bool {
        let next = input.tokens.get(at);
        next == Some(&token) || self.soft && token == 'N' && next == Some(&'B')
    }

    fn are_at(&self, tokens: &[char], at: usize, input: &Input) -> bool {
        tokens.iter().zip(at..).all(|(&token, at)| self.is_at(token, at, input))
    }

    fn part(&self, part: &Part, at: usize, mut setting: Setting) -> Readings {
        let input = setting.input;
        match part {
            _ if !input.step() => Vec::new(),
            Part::Token(token) if self.is_at(*token, at, input) => vec![(at + 1, format!("@{at}"))],
            Part::Exclusion(sequences)
                if !sequences.iter().any(|it| self.are_at(it, at, input)) =>
            {
                vec![(at, "()".to_owned())]
            }
            Part::Token(_) | Part::Exclusion(_) => Vec::new(),
            Part::Call(rule, flags) => {
                for (flag, value) in setting.flags.iter_mut().zip(flags) {
                    *flag = value.unwrap_or(*flag);
                }
                self.rule(*rule, at, setting)
            }
            Part::Optional(inner) => {
                let present = self.part(inner, at, setting).into_iter();
                let present = present.map(|(end, value)| (end, format!("Some{value}")));
                present.chain([(at, "None".to_owned())]).collect()
            }
            Part::Choice(left, right) => {
                [self.part(left, at, setting), self.part(right, at, setting)].concat()
            }
            Part::List(token, item) => {
                let mut readings = Vec::new();
                let mut open = vec![(at, Vec::new())];
                while !open.is_empty() {
                    readings.extend(open.iter().map(|(end, items)| (*end, list(items))));
                    open.retain(|&(end, _)| self.is_at(*token, end, input));
                    open = input.extend(open, |at| self.part(item, at + 1, setting));
                }
                readings
            }
        }
    }
}

/// `{a};{b};|`, where no item has a `;` of its own.
pub fn list(items: &[String]) -> String {
    items.iter().map(|item| format!("{{{}}};", item.replace(';', ","))).collect::<String>() + "|"
}
