//! Dependencies come from what an expression means, not from the words in it.

struct Point {
    x: usize,
}

macro_rules! double {
    (of $value:expr) => {
        $value * 2
    };
}

on_every_engine! { shadowed: {
    mod g;
    // Each would be circular if its `x` were the label.
    pub closure -> usize { x:same([1, 2].iter().map(|x| x * 2).sum()) => x }
    pub binding -> usize { x:same({ let x = 4; x + x }) => x }
    pub pattern -> usize { x:same(match "ab".find('b') { Some(x) => x + 1, None => 0 }) => x }
    pub field -> usize { x:same(Point { x: 3 }.x) => x }
    pub named -> usize { x:same(format!("{x}{{x}}", x = 10).len()) => x }
    pub parameter(x: usize) -> usize { x:same(x + 1) y:same(x * 10) => x + y }
    same(n: usize) -> usize { "." => n }
    }
    #[test]
    fn a_name_that_is_bound_again_is_no_dependency() {
        let parsers = [g::closure, g::binding, g::pattern, g::field, g::named];
        assert_eq!(parsers.map(|parse| parse(".").unwrap()), [6, 8, 2, 3, 5]);
        assert_eq!(g::parameter("..", 1).unwrap(), 22);
    }
}

on_every_engine! { hidden: {
    mod g;
    pub captured -> String { a:text(format!("<{name:>width$}>")) name:text("b".into()) width:number(3) => a }
    pub in_macro -> usize { a:number(double!(of b) + vec![b; b].len()) b:number(5) => a }
    pub shorthand -> usize { a:number(Point { x }.x) x:number(9) => a }
    pub moved -> String { a:text(Some(1).map(move |n| b.repeat(n)).unwrap()) b:text("b".into()) => a + &b }
    pub on_the_left -> String { name:text("a".into()) b:text(format!("{name}!")) => format!("{name}{b}") }
    pub guard -> usize { a:number(match 4 { n if n < b => n, _ => 0 }) b:number(5) => a }
    text(text: String) -> String { "." => text }
    number(n: usize) -> usize { "#" => n }
    }
    #[test]
    fn a_name_in_a_macro_or_a_format_string_is_one() {
        assert_eq!(g::captured("..#").unwrap(), "<  b>");
        assert_eq!([g::in_macro("##").unwrap(), g::shorthand("##").unwrap()], [15, 9]);
        assert_eq!(g::guard("##").unwrap(), 4);
        assert_eq!([g::moved("..").unwrap(), g::on_the_left("..").unwrap()], ["bb", "aa!"]);
    }
}
