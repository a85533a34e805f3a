//! Records, and equations in any order.

on_every_engine! { crossed: {
    mod g(log: &mut Vec<&'static str>);
    pub top -> (u32, u32) { x:cross({ log.push("i"); x.t + 1 }, { log.push("j"); x.s * 2 }) => (x.s, x.t) }
    cross(i: u32, j: u32) -> { s: u32, t: u32 } {
        "a" => { s: { log.push("s"); i }, t: { log.push("t"); 10 } },
        "b" => { s: { log.push("s"); 20 }, t: { log.push("t"); j } },
    }
    }
    /// The union of the two alternatives' graphs has a cycle, and neither tree has.
    #[test]
    fn the_tree_decides_the_order_and_each_equation_runs_once() {
        let mut log = Vec::new();
        assert_eq!(g::top("a", &mut log).unwrap(), (11, 10));
        assert_eq!(g::top("b", &mut log).unwrap(), (20, 40));
        assert_eq!(log.concat(), "tisjsjti");
    }
}

struct Opaque;

on_every_engine! { fields: {
    mod g<'a>;
    skip " ";
    token ID = r"[a-z]+";
    pub two_words -> { both: String, first: &'a str, length: usize, r#type: Opaque } {
        a:ID b:ID => { length: self.both.len(), both: format!("{}{b}", self.first), first: a, r#type: Opaque },
    }
    pub given -> (u32, u32) { a:empty(b.n + 1) b:empty(7) => (a.n, b.n) }
    empty(n: u32) -> {} { "." => {} }
    }
    #[test]
    fn a_field_reads_another_and_the_struct_is_public() {
        let words: g::TwoWords = g::two_words("ab cde").unwrap();
        let shown = r#"TwoWords { both: "abcde", first: "ab", length: 5, type: .. }"#;
        assert_eq!(format!("{words:?}"), shown);
    }

    #[test]
    fn an_argument_is_an_attribute_of_its_element() {
        assert_eq!(g::given("..").unwrap(), (8, 7));
    }
}

on_every_engine! { own_results: {
    #[error(String)]
    mod g<'a>;
    skip " ";
    token ID = r"[a-z]+";
    pub program -> Vec<usize> { all:lines(&all.labels) => all.targets }
    lines(known: &[&'a str]) -> { labels: Vec<&'a str>, targets: Vec<usize> } {
        mut before:lines(known) name:ID ":" => {
            labels: { before.labels.push(name); before.labels },
            targets: before.targets,
        },
        mut before:lines(known) jumps:jump(known)+ ";" => {
            labels: before.labels,
            targets: { before.targets.extend(jumps); before.targets },
        },
        () => { labels: Vec::new(), targets: Vec::new() },
    }
    jump(known: &[&'a str]) -> usize {
        "goto" name:ID => known.iter().position(|&it| it == name).ok_or(format!("no {name}"))?,
    }
    }
    #[test]
    fn an_element_borrows_its_own_result() {
        assert_eq!(g::program("goto b goto a; a: b: goto b;").unwrap(), [1, 0, 1]);
        assert_eq!(g::program("a: goto a goto c;").unwrap_err().to_string(), "1:11: no c");
    }
}

/// The names of a block, and the blocks around it.
struct Blocks<'b>(Vec<char>, Option<&'b Blocks<'b>>);

impl Blocks<'_> {
    fn distance(&self, name: char) -> Option<usize> {
        if self.0.contains(&name) { Some(0) } else { Some(self.1?.distance(name)? + 1) }
    }
}

on_every_engine! { blocks: {
    mod g;
    token ID: char = r"[a-z]" => text!().parse()?;
    pub block(outer: Option<&Blocks<'_>>, log: &mut String) -> Vec<Option<usize>> {
        found:inner(outer) => { log.push('.'); found },
        "!" mark(log) all:items(&Blocks(all.names, outer)) mark(log) => all.found,
    }
    mark(log: &mut String) { ";" => log.push(';') }
    inner(outer: Option<&Blocks<'_>>) -> Vec<Option<usize>> {
        "{" all:items(&Blocks(all.names, outer)) "}" => all.found,
    }
    items(blocks: &Blocks<'_>) -> { names: Vec<char>, found: Vec<Option<usize>> } {
        l:items(blocks) "+" name:ID => { names: [l.names, vec![name]].concat(), found: l.found },
        l:items(blocks) name:ID => { names: l.names, found: [l.found, vec![blocks.distance(name)]].concat() },
        l:items(blocks) more:inner(Some(blocks)) => { names: l.names, found: [l.found, more].concat() },
        () => { names: Vec::new(), found: Vec::new() },
    }
    }
    #[test]
    fn nested_blocks_each_borrow_a_scope_that_is_made_of_their_own_results() {
        let mut log = String::new();
        assert_eq!(g::block("{a{abc+b}+a}", None, &mut log).unwrap(), [Some(0), Some(1), Some(0), None]);
        assert_eq!(g::block("!;{a}+a;", None, &mut log).unwrap(), [Some(1)]);
        assert_eq!(log, ".;;");
    }
}
