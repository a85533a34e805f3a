//! The tables against Bison's.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

use super::{build, cases};
use crate::Id;
use crate::grammar::{Associativity, Grammar, Label, Level, Precedence, Symbol};
use crate::lr::Method;
use crate::testing::{self, Random, Size, show};

/// A directory for one test's files.
pub(crate) struct Workshop(PathBuf);

impl Workshop {
    pub fn new(test: &str) -> Self {
        let directory = std::env::temp_dir().join(format!("lfa-{test}-{}", std::process::id()));
        std::fs::create_dir_all(&directory).unwrap();
        Self(directory)
    }

    /// What a program prints, on both of its streams.
    fn run(&self, program: &str, arguments: &[&str]) -> String {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.0).env("LC_ALL", "C");
        // Bison looks for one ambiguity until more whole seconds than this have passed: 5 unless told.
        command.env("TIME_LIMIT", std::env::var("TIME_LIMIT").unwrap_or("0".into()));
        let output = command.output().unwrap_or_else(|error| panic!("{program}: {error}"));
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{program}: {printed}");
        printed
    }

    /// Bison's report on a grammar, with these parts.
    pub fn report(&self, source: &str, parts: &str) -> String {
        self.bison(source, &[&format!("--report={parts}")]);
        std::fs::read_to_string(self.0.join("g.output")).unwrap()
    }

    fn bison(&self, source: &str, arguments: &[&str]) -> String {
        std::fs::write(self.0.join("g.y"), source).unwrap();
        self.run("bison", &[arguments, &["-o", "g.c", "g.y"]].concat())
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

/// The grammar in Bison's notation. Each action prints its production's number.
pub(crate) fn yacc(grammar: &Grammar, precedence: &Precedence) -> String {
    let spell = |symbol| match symbol {
        Symbol::Terminal(_) => format!(" '{}'", grammar.name(symbol)),
        Symbol::Rule(_) => format!(" {}", grammar.name(symbol)),
    };
    let mut text = String::from("%no-default-prec\n");
    let levels = precedence.terminals.values().chain(precedence.productions.values());
    for (rank, level) in BTreeMap::from_iter(levels.map(|level| (level.rank, level))) {
        let keyword = match level.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssociative => "nonassoc",
            Associativity::Unspecified => "precedence",
        };
        let members = precedence.terminals.iter().filter(|(_, other)| *other == level);
        let members: String = members.map(|(&terminal, _)| spell(terminal.into())).collect();
        writeln!(text, "%{keyword} LEVEL{rank}{members}").unwrap();
    }
    text += "%%\n";
    for (id, production) in grammar.productions().entries() {
        let body: String = production.body.iter().map(|&symbol| spell(symbol)).collect();
        let level = precedence.productions.get(&id);
        let level = level.map_or(String::new(), |level| format!("%prec LEVEL{}", level.rank));
        let (head, number) = (grammar.name(production.head), id.index());
        writeln!(text, "{head}:{body} {level} {{ printf(\"{number} \"); }};").unwrap();
    }
    text
}

#[test]
#[ignore = "needs bison"]
fn bison_counts_the_same_states_and_conflicts() {
    let workshop = Workshop::new("counts");
    for seed in cases(150) {
        let mut random = Random::new(seed);
        let grammar = random.any_grammar(Size::MEDIUM);
        if !grammar.productive().contains(grammar.starts()[0]) {
            continue;
        }
        let precedence =
            if seed % 2 == 0 { random.precedence(&grammar) } else { Precedence::default() };
        let report = workshop.report(&yacc(&grammar, &precedence), "state");
        let headings = report.lines().filter(|line| line.starts_with("State "));
        let (conflicts, states): (Vec<_>, Vec<_>) = headings.partition(|line| line.contains(':'));
        let words: Vec<_> = conflicts.iter().flat_map(|line| line.split([' ', ','])).collect();
        let count = |kind| -> usize {
            let counts = words.windows(2).filter(|pair| pair[1] == kind);
            counts.map(|pair| pair[0].parse::<usize>().unwrap()).sum()
        };
        let table = build(&grammar, &precedence, Method::Lalr);
        let counts = table.conflict_counts();
        assert_eq!(
            (table.states().len() + 1, counts.shift_reduce, counts.reduce_reduce),
            (states.len(), count("shift/reduce"), count("reduce/reduce")),
            "seed {seed}: {}",
            show(&grammar),
        );
    }
}

/// One rule with infix, prefix, postfix and mixfix operators, at random levels.
pub(super) fn operator_table(random: &mut Random) -> (Grammar, Precedence) {
    let forms = ["EaE", "EbE", "EcE", "aE", "dE", "Ee", "EfEgE", "EhEi", "jEkE"];
    let chosen: Vec<_> = forms.into_iter().filter(|_| random.below(3) > 0).collect();
    let grammar =
        testing::grammar(&format!("E→{}", [&["n", "(E)"], &chosen[..]].concat().join("|")));
    let kinds = [Associativity::Left, Associativity::Right, Associativity::NonAssociative];
    let levels = [0, 1, 2, 3].map(|rank| Level { rank, associativity: random.pick(&kinds) });
    let mut precedence = Precedence::default();
    precedence.terminals.extend(grammar.terminals().skip(1).map(|t| (t, random.pick(&levels))));
    precedence.productions.extend(grammar.productions().ids().map(|p| (p, random.pick(&levels))));
    (grammar, precedence)
}

const DECLARATIONS: &str = "%{\n#include <stdio.h>\nchar *in;
int yylex(void) { return *in ? *in++ : 0; }\nvoid yyerror(const char *message) {}\n%}\n";
const MAIN: &str = "%%\nint main(int count, char **words) {
for (int i = 1; i < count; i++) { in = words[i]; puts(yyparse() ? \"error\" : \"\"); } return 0; }\n";

#[test]
#[ignore = "needs bison and a C compiler"]
fn bison_builds_the_same_trees_from_operator_tables() {
    let (workshop, mut refused) = (Workshop::new("trees"), 0);
    for seed in cases(20) {
        let mut random = Random::new(seed);
        let (grammar, precedence) = operator_table(&mut random);
        let start = grammar.starts()[0];
        workshop.bison(&[DECLARATIONS, &yacc(&grammar, &precedence), MAIN].concat(), &[]);
        workshop.run("cc", &["-o", "g", "g.c"]);
        let words: Vec<_> = (0..100).map(|n| random.sentence(&grammar, start, n % 9)).collect();
        let texts: Vec<String> =
            words.iter().map(|word| word.iter().map(|&t| grammar.name(t)).collect()).collect();
        let program = workshop.0.join("g");
        let printed =
            workshop.run(program.to_str().unwrap(), &Vec::from_iter(texts.iter().map(|t| &t[..])));
        assert_eq!(printed.lines().count(), words.len());
        for table in
            [Method::Slr, Method::Lalr, Method::Lr1].map(|m| build(&grammar, &precedence, m))
        {
            for (word, theirs) in words.iter().zip(printed.lines()) {
                let ours = testing::parse(&grammar, &table, start, word).ok().map(|tree| {
                    let number = |label| match label {
                        Label::Branch(production) => format!("{} ", production.index()),
                        Label::Leaf(_) => String::new(),
                    };
                    tree.root().postorder().map(number).collect::<String>()
                });
                assert_eq!(ours.as_deref(), Some(theirs).filter(|line| !line.ends_with("error")));
                refused += usize::from(ours.is_none());
            }
        }
    }
    assert!(refused > 0);
}
