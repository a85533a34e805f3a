//! Between them, these grammars reach every emitter.

struct Own;

type Word<'a> = &'a ::core::primitive::str;
type List<T> = Vec<T>;

fn rest_of_comment(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find("*/")? + 2)
}

fn count<T>(items: &[T]) -> u32 {
    items.len().try_into().unwrap()
}

hostile! { fused: {
    #[recover] #[tree] #[max_depth(100)]
    pub(super) mod g(total: &mut u32);
    skip " ";
    token DIGIT = r"[0-9]";
    right "^";
    pub list -> List<Word<'_>> { DIGIT* % "," }
    pub power -> u32 {
        a:power "^" b:power => a + b,
        "(" power ")",
        digits:DIGIT+ => { *total += 1; count(&digits) }
    }
    }
    #[test]
    fn parses() {
        assert_eq!(g::list("1,2", &mut 0).unwrap(), ["1", "2"]);
        assert_eq!(g::recover::power("(12^3", &mut 0).0, Some(3));
        assert_eq!(g::tree::list("1,").1.len(), 1);
    }
}

hostile! { modes_hooks_and_keywords: {
    pub(super) mod g;
    #[scan(rest_of_comment)] skip "/*";
    skip r"\s+";
    token NAME = r"\w+";
    token FAR = r"@+!";
    #[push(quoted)] token OPEN = "<";
    mode quoted { token TEXT = r"[^>]+"; #[pop] token CLOSE = ">"; }
    pub item -> Word<'_> { "let" NAME, "@" FAR, _:OPEN t:TEXT _:CLOSE => t, NAME "=" => text!() }
    }
    #[test]
    fn parses() {
        let items = ["let /* */ é", "<b>", "c ="].map(|text| g::item(text).unwrap());
        assert_eq!(items, ["é", "b", "c ="]);
    }
}

enum Token {
    Plus,
    Text(String),
}
type Text = String;

hostile! { extern_tokens: {
    #[recover] #[tree]
    pub(super) mod g;
    extern Token { "+" = Token::Plus, TEXT: Text = Token::Text(mut own) => { own.clear(); own } }
    pub texts -> u32 { all:TEXT+ % "+" => count(&all) }
    }
    #[test]
    fn parses() {
        use super::super::Token;
        let tokens = || {
            let tokens = [Token::Text("a".into()), Token::Plus, Token::Text("b".into())];
            (0..).zip(tokens).map(|(at, token)| Ok::<_, &str>((token, at..at + 1)))
        };
        assert_eq!((g::texts(tokens()).unwrap(), g::recover::texts(tokens()).0), (2, Some(2)));
        assert!(g::tree::texts(tokens(), "a+b").1.is_empty());
    }
}

hostile! { attributes_from_the_left: {
    #[recover] #[input(bytes)] #[max_depth(100)]
    pub(super) mod g;
    pub sum(mut total: u32, unread: i8) -> u32 {
        "+" sum(total + 1, 0),
        "(" items:sum(0, 0)* % "," ")" => { total += count(&items); total }
    }
    }
    #[test]
    fn parses() {
        assert_eq!(g::sum(b"++((),())", 1, 0).unwrap(), 5);
        assert_eq!(g::recover::sum(b"+(", 0, 0).0, Some(1));
    }
}

hostile! { attributes_in_any_order: {
    pub(super) mod g;
    pub number -> { value: i32, own: Own } {
        whole:bits(0, &Own) "." part:bits(-part.len, &Own) => { value: whole.value + part.value, own: Own },
    }
    bits(scale: i32, own: &Own) -> { value: i32, len: i32 } {
        high:bits(scale + 1, own) low:bit(scale) => { value: high.value + low.abs(), len: high.len + 1 },
        only:bit(scale) => { value: only, len: 1 },
    }
    bit(scale: i32) -> i32 { "0" => 0, "1" => scale }
    }
    #[test]
    fn parses() {
        assert_eq!(format!("{:?}", g::number("10.01").unwrap()), "Number { value: 3, own: .. }");
    }
}

fn line_end(skipped: &str, rest: &str, count: &mut u32) -> Option<usize> {
    *count += 1;
    (skipped.contains('\n') || rest.is_empty()).then_some(0)
}

hostile! { contextual_tokens_and_hooks: {
    #[contextual] #[lexer_state(u32)] #[recover]
    pub(super) mod g;
    skip r"\s+";
    token KEY = r"[a-z]+";
    token VALUE = until("!");
    #[scan(line_end)] #[fallback] token END;
    pub pairs -> List<Word<'_>> { (_:KEY "=" VALUE "!" _:END)* }
    }
    #[test]
    fn parses() {
        assert_eq!(g::pairs("a=b c!\nd=e!").unwrap(), ["b c", "e"]);
    }
}

hostile! { layout_soft_keywords_and_lookahead: {
    #[lookahead] #[recover] #[tree]
    pub(super) mod g;
    skip " ";
    token NAME = r"[a-z]+";
    soft "if" as NAME;
    layout NEWLINE INDENT DEDENT;
    pub statement -> u32 {
        "if" NAME ":" NEWLINE INDENT inner:statement DEDENT => inner + 1,
        first NAME "=" NEWLINE => 10,
        second NAME "!" NEWLINE => 20,
    }
    first { NAME }
    second { NAME }
    }
    #[test]
    fn parses() {
        assert_eq!(g::statement("if a:\n if b !\n").unwrap(), 21);
    }
}

fn width(span: std::ops::Range<usize>) -> u32 {
    span.len().try_into().unwrap()
}

hostile! { inlined_rules_and_spans_of_labels: {
    #[recover]
    pub(super) mod g;
    token DIGITS = r"[0-9]+";
    #[inline]
    sign -> u32 { "-" => 1, () => 0 }
    pub widths -> List<u32> {
        sign:sign digits:DIGITS "." => ::std::vec![sign, width(span!(digits)), width(span!())],
    }
    }
    #[test]
    fn parses() {
        assert_eq!(g::widths("-12.").unwrap(), [1, 2, 4]);
    }
}

type Set<T> = ::std::collections::BTreeSet<T>;

hostile! { collections_and_folds: {
    #[recover]
    pub(super) mod g;
    token DIGIT = r"[0-9]";
    pub counts -> (Set<Word<'_>>, u32) {
        DIGIT* % ",".collect::<Set<_>>() ";" DIGIT+.fold(0, |sum: u32, _| sum + width(span!())),
    }
    }
    #[test]
    fn parses() {
        assert_eq!(g::counts("1,1;234").unwrap(), (["1"].into(), 3));
    }
}

hostile! { guards: {
    #[recover] #[tree] #[prefix]
    pub(super) mod g(limit: u32);
    skip " ";
    token NAME = r"[a-z]+";
    token DIGIT: u32 = r"[0-9]" => text!().parse()?;
    pub item -> u32 {
        all:NAME+ last:DIGIT? if count(&all) < limit && last.unwrap_or(1) != 0 => count(&all),
        "-" digit:DIGIT if digit > limit && span!(digit).start == 1 => digit,
        "+" if text!() == "+" => 0,
    }
    }
    #[test]
    fn parses() {
        assert_eq!(["a b 1", "-4", "+"].map(|text| g::item(text, 3).unwrap()), [2, 4, 0]);
        assert_eq!(g::recover::item("a b c", 3).1.len(), 1);
        assert_eq!(g::tree::item("-2", 3).1.len(), 1);
        assert_eq!(g::prefix::item("a -", 3).unwrap(), (1, 1));
    }
}
