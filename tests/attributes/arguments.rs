//! Arguments that only look left are ordinary Rust.

use std::collections::BTreeMap;

/// The names in scope, innermost first.
struct Scope<'s> {
    name: &'s str,
    value: i64,
    outer: Option<&'s Scope<'s>>,
}

impl Scope<'_> {
    fn find(&self, name: &str) -> Option<i64> {
        if self.name == name { Some(self.value) } else { self.outer?.find(name) }
    }
}

on_every_engine! { scopes: {
    #[error(String)]
    mod g;
    skip " ";
    token ID = r"[a-z]+";
    token NUM: i64 = r"[0-9]+" => text!().parse().unwrap();
    left "+";
    left "*";
    right "^";
    right NEG;
    pub expr(scope: &Scope<'_>) -> i64 {
        a:expr(scope) "+" b:expr(scope) => a + b,
        a:expr(scope) "*" b:expr(scope) => a * b,
        a:expr(scope) "^" b:expr(scope) => a.pow(b.try_into().unwrap()),
        #[prec(NEG)] "-" e:expr(scope) => -e,
        "let" name:ID "=" value:expr(scope) "in"
            body:expr(&Scope { name, value, outer: Some(scope) }) "end" => body,
        "(" expr(scope) ")",
        name:ID => scope.find(name).ok_or_else(|| format!("no {name}"))?,
        NUM,
    }
    }
    const TOP: Scope = Scope { name: "x", value: 5, outer: None };

    #[test]
    fn an_argument_borrows_a_temporary_among_operators() {
        assert_eq!(g::expr("1 + let x = x * 2 in x * x end * -x", &TOP).unwrap(), -499);
        assert_eq!(g::expr("2 ^ let y = 3 in y end ^ 2 + x", &TOP).unwrap(), 517);
    }

    #[test]
    fn errors_have_their_places() {
        let error = g::expr("let y = 1 in y end + y", &TOP).unwrap_err();
        assert_eq!((error.to_string().as_str(), error.span()), ("1:22: no y", 21..22));
        assert_eq!(g::expr("(1 + 2", &TOP).unwrap_err().span(), 6..6);
    }

    #[test]
    fn borrowed_scopes_nest_to_a_limit() {
        let nested = |depth| "let x = x + 1 in ".repeat(depth) + "x" + &" end".repeat(depth);
        assert_eq!(g::expr(&nested(500), &TOP).unwrap(), 505);
        let error = crate::long_input::on_small_stack(|| g::expr(&nested(50_000), &TOP));
        assert!(matches!(error.unwrap_err().kind(), lfa_runtime::ErrorKind::TooDeep));
    }
}

on_every_engine! { repetitions: {
    mod g<'a>;
    skip " ";
    token ID = r"[a-z]+";
    pub file(table: &mut BTreeMap<&'a str, String>) -> usize {
        groups:group(table)* last:("!" name("last", table))? => groups.len() + last.unwrap_or(0),
    }
    group(table: &mut BTreeMap<&'a str, String>) {
        t:kind (name(&t, table) | "(" name(&t.to_uppercase(), table)+ ")")+ %% "," ";" => {
            table.insert("latest", t);
        }
    }
    kind -> String { "int" => "int".to_owned(), "real" => "real".to_owned() }
    name(kind: &str, table: &mut BTreeMap<&'a str, String>) -> usize {
        id:ID => { table.insert(id, kind.to_owned()); 100 }
    }
    }
    #[test]
    fn arguments_inside_repetitions_see_the_alternative() {
        let mut table = BTreeMap::new();
        assert_eq!(g::file("int a, (b c),; real d; ! e", &mut table).unwrap(), 102);
        let table: Vec<_> = table.iter().map(|(name, kind)| format!("{name} {kind}")).collect();
        assert_eq!(table, ["a int", "b INT", "c INT", "d real", "e last", "latest real"]);
    }
}

on_every_engine! { factored: {
    mod g(log: &mut Vec<u32>);
    pub same(n: u32) -> u32 {
        a:leaf(n + 1) "+" b:leaf(a) => a + b,
        x:leaf(n + 1) "*" b:leaf(x * 10) => b,
        leaf(n + 1),
    }
    leaf(n: u32) -> u32 { "x" => { log.push(n); n + 1 } }
    }
    #[test]
    fn alternatives_share_a_call() {
        let mut log = Vec::new();
        let values = ["x+x", "x*x", "x"].map(|text| g::same(text, &mut log, 1).unwrap());
        assert_eq!((values, &log[..]), ([7, 31, 3], &[2, 3, 2, 30, 2][..]));
    }
}

on_every_engine! { not_factored: {
    mod g;
    pub pick -> u32 { a:leaf(1) "+" => a, a:leaf(2) "*" => a, "(" a:odd(3) ")" => a }
    leaf(n: u32) -> u32 { "x" => n }
    odd(n: u32) -> u32 { e:even(n * 2) "o" => e + 1, "x" => n }
    even(n: u32) -> u32 { o:odd(n * 5) "e" => o }
    }
    #[test]
    fn a_later_token_chooses_the_argument() {
        assert_eq!(["x+", "x*", "(xeoeo)"].map(|text| g::pick(text).unwrap()), [1, 2, 302]);
    }
}

on_every_engine! { failing: {
    #[error(std::num::ParseIntError)]
    mod g;
    skip " ";
    token NUM = r"[0-9]+";
    pub all -> Vec<u8> { one* }
    one -> u8 { n:NUM (low, high):pair r:scaled(n.parse::<u8>()? + low, high) => r }
    pair -> (u8, u8) { ":" => (1, 2) }
    scaled(mut n: u8, by: u8) -> u8 { ";" => { n *= by; n } }
    }
    #[test]
    fn an_argument_that_fails_spans_its_alternative() {
        assert_eq!(g::all("1:; 20:;").unwrap(), [4, 42]);
        assert_eq!(g::all("1:; 300 : ; 2:;").unwrap_err().span(), 4..11);
    }
}

on_every_engine! { functions: {
    mod g;
    pub all(by: u32) -> Vec<u32> { a:apply(|n| n * by) b:call(&|n| n + a, u32::pow) => vec![a, b] }
    apply(f: impl Fn(u32) -> u32) -> u32 { "x" => f(3) }
    call(f: &dyn Fn(u32) -> u32, power: fn(u32, u32) -> u32) -> u32 {
        "y" => f(power(2, 4)),
        "(" n:call(&|n| f(n) + 1000, power) ")" => n,
    }
    }
    #[test]
    fn an_argument_is_a_function() {
        assert_eq!(g::all("x((y))", 2).unwrap(), [6, 2022]);
    }
}

on_every_engine! { optional: {
    mod g<'a>;
    token ID = r"[a-z]";
    pub item(depth: usize) -> String {
        mark:"!"? id:ID tail:rest(mark.is_some(), id, depth)? => tail.unwrap_or_else(|| text!().into()),
        "!" "!" "(" items:item(depth + 1)* % "," ")" => format!("{:?} {}", span!(), items.join("|")),
    }
    rest(marked: bool, id: &'a str, depth: usize) -> String { "." => format!("{marked} {id} {depth}") }
    }
    #[test]
    fn an_option_that_is_unfolded_is_still_a_label() {
        assert_eq!(g::item("!!(a.,!b.,!c)", 0).unwrap(), "0..13 false a 1|true b 1|!c");
    }
}

on_every_engine! { handed_down: {
    mod g;
    pub list(log: &mut String, mark: char) { item(log, mark)* }
    pub item(log: &mut String, mark: char) {
        "x" => log.push(mark),
        "(" list(log, mark) ")" => log.push(')'),
    }
    }
    #[test]
    fn the_entrys_own_parameters_reach_each_action_during_the_parse() {
        let mut log = String::new();
        g::item("(x(xx))", &mut log, '*').unwrap();
        assert_eq!(g::list("xx)", &mut log, '-').unwrap_err().span(), 2..3);
        assert!(log.starts_with("***))-"), "{log}");
    }
}
