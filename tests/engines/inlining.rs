//! `#[inline]`, `span!(label)` and `text!(label)`.

use std::ops::Range;

use lfa_runtime::ErrorKind;

on_every_engine! { inlined: {
    #[recover] #[tree]
    mod g<'a>(log: &mut Vec<String>);
    skip " ";
    token NUM: i32 = r"[0-9]+" => text!().parse()?;
    left "+" "-";
    left "*";
    right SIGN;

    pub expr -> i32 {
        a:expr op:operator b:expr => { log.push(format!("apply {}", text!())); op(a, b) },
        _:minus e:expr => -e,
        small,
        parens<expr>,
    }
    #[inline] operator -> fn(i32, i32) -> i32 {
        "+" => { log.push(format!("plus {:?}", span!())); |a, b| a + b },
        "-" => |a, b| a - b,
        "*" => |a, b| a * b,
    }
    #[inline] minus { #[prec(SIGN)] "-" => log.push("minus".into()) }
    #[inline] pub small -> i32 { n:NUM => if n < 100 { n } else { return Err("too large".into()) } }
    #[inline] parens<X> -> X { "(" X ")" }

    pub marks -> (Range<usize>, Vec<i32>, Option<i32>, Range<usize>) {
        "<" start:here items:small* % "," last:(":" small)? end:here => (start, items, last, end),
    }
    pub first -> Range<usize> { "!" at:front => at }
    front -> Range<usize> { at:here "x" => at }
    #[inline] here -> Range<usize> { () => span!() }
}
    #[test]
    fn an_inlined_operator_gives_its_precedence() {
        assert_eq!(g::expr("1 + 2 * -3 - (4 - 2)", &mut Vec::new()).unwrap(), -7);
        assert_eq!(g::small("7", &mut Vec::new()).unwrap(), 7);
    }

    #[test]
    fn an_inlined_action_runs_just_before_that_of_its_user() {
        let mut log = Vec::new();
        g::expr("1 + -2 * 3", &mut log).unwrap();
        assert_eq!(log, ["minus", "apply -2 * 3", "plus 2..3", "apply 1 + -2 * 3"]);
    }

    #[test]
    fn an_inlined_action_fails_at_its_own_elements() {
        let error = g::marks("< 1 : 200", &mut Vec::new()).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Action(_)));
        assert_eq!(error.span(), 6..9);
        assert_eq!(g::marks("<1, 300, 2", &mut Vec::new()).unwrap_err().span(), 4..7);
    }

    #[test]
    fn an_empty_inlined_alternative_is_at_the_end_of_the_previous_token() {
        let marks = |text| g::marks(text, &mut Vec::new()).unwrap();
        assert_eq!(marks("<  1, 2 :3  "), (1..1, vec![1, 2], Some(3), 10..10));
        assert_eq!(marks(" < "), (2..2, vec![], None, 2..2));
        assert_eq!(g::first("!   x", &mut Vec::new()).unwrap(), 1..1);
    }

    #[test]
    fn recovery_runs_inlined_actions_and_a_tree_has_no_node_for_them() {
        let mut log = Vec::new();
        let (value, errors) = g::recover::expr("(1 + 2", &mut log);
        assert_eq!((value, errors.len()), (Some(3), 1));
        assert_eq!(log, ["plus 3..4", "apply 1 + 2"]);
        assert_eq!(g::recover::first("! !  x", &mut log).1.len(), 1);
        let (tree, _) = g::tree::expr("(1+2)");
        let mut rules = Vec::from_iter(tree.root().descendants().map(|node| node.kind().name()));
        rules.retain(|name| name.starts_with(char::is_lowercase));
        assert!(!rules.is_empty() && rules.iter().all(|name| *name == "expr"), "{rules:?}");
    }
}

macro_rules! span {
    ($text:expr) => {
        $text.len() * 100
    };
}

on_every_engine! { label_spans: {
    #[recover]
    mod g<'a>;
    skip " ";
    token WORD = r"[a-z]+";

    pub call -> (Range<usize>, &'a str, Range<usize>, &'a str) {
        "!" item:item => item,
    }
    item -> (Range<usize>, &'a str, Range<usize>, &'a str) {
        mark:"*"? name:WORD arguments:("(" WORD* % "," ")") ";"
        | mark:"*"? name:WORD arguments:"?"* "." => {
            (span!(mark), name, span!(arguments), text!(arguments))
        }
    }
    pub own -> usize { word:WORD => { let other = word; span!(other) + span!(word).end } }
}
    #[test]
    fn a_label_has_the_span_and_the_text_of_its_element() {
        assert_eq!(g::call("! * f ( a, b ) ;").unwrap(), (2..3, "f", 6..14, "( a, b )"));
        assert_eq!(g::call("!  f  .").unwrap(), (1..1, "f", 4..4, ""));
        assert_eq!(g::recover::call("!  f ? ? ").0, Some((1..1, "f", 5..8, "? ?")));
    }

    #[test]
    fn with_any_other_argument_it_is_the_users_macro() {
        assert_eq!(g::own(" abc").unwrap(), 304);
    }
}

on_every_engine! { inlined_among_attributes: {
    mod g(log: &mut Vec<u32>);
    skip " ";
    token NUM: u32 = r"[0-9]" => text!().parse()?;

    pub sum(base: u32) -> (u32, Range<usize>) {
        a:twice rest:(twice scaled(base))* last:scaled(base) ";" => {
            log.push(0);
            (a + rest.iter().map(|(x, y)| x + y).sum::<u32>() + last, span!(rest))
        }
    }
    scaled(base: u32) -> u32 { "*" n:twice => n * base }
    #[inline] twice -> u32 { n:NUM => { log.push(n); 2 * n } }
}
    #[test]
    fn inlined_actions_run_beside_arguments() {
        let mut log = Vec::new();
        assert_eq!(g::sum("1 2 *3 *4;", &mut log, 10).unwrap(), (2 + 4 + 60 + 80, 2..6));
        assert_eq!(log, [3, 2, 4, 1, 0]);
    }
}

lfa_macros::grammar! {
    mod rightwards;
    token NUM: u32 = r"[0-9]" => text!().parse()?;

    pub sum -> (u32, &str) { all:part(all.length) "+" n:twice => (all.value + n, text!(all)) }
    part(total: u32) -> { length: u32, value: u32 } {
        n:twice => { length: 1, value: n * total },
        rest:part(total) n:twice => { length: rest.length + 1, value: rest.value + n * total + span!(n).start as u32 },
    }
    #[inline] twice -> u32 { n:NUM => 2 * n }
}

#[test]
fn inlined_actions_run_where_attributes_read_to_their_right() {
    assert_eq!(rightwards::sum("12+3").unwrap(), (2 * 2 + 4 * 2 + 1 + 6, "12"));
}
