//! Patterns that end where a delimiter starts.

on_every_engine! { template: {
    #[contextual]
    mod parser;
    token TEXT = until("{{" | "{%");
    pub parts -> Vec<&str> { (TEXT | "{{" r"[a-z]+" "}}" | "{%" r"[^%]+" "%}")* }
}
    #[test]
    fn text_stops_before_its_delimiter_or_at_the_end() {
        let parts = parser::parts("é { {{a}}{%b c%}}{").unwrap();
        assert_eq!(parts, ["é { ", "a", "b c", "}{"]);
        assert_eq!(parser::parts("x{{{a}}").unwrap_err().span().start, 3);
    }
}

lfa_macros::grammar! {
    mod comments;
    skip " ";
    skip "/*" until("*/")? "*/";
    token NOTE = "#" until(r"\r?\n")?;
    pub items -> Vec<&str> { (r"[a-z]+" | NOTE | r"\r?\n")* }
}

#[test]
fn a_pattern_can_hold_its_delimiter_or_stop_before_it() {
    let items = comments::items("a /**/ b /* * / **/ c #x\ry\r\n#\n# z").unwrap();
    assert_eq!(items, ["a", "b", "c", "#x\ry", "\r\n", "#", "\n", "# z"]);
    assert_eq!(comments::items("a /* b").unwrap_err().span(), 2..6);
}

lfa_macros::grammar! {
    #[contextual]
    mod escapes;
    token TEXT = (until("{{{{{{{{" | "\\") | r"\\.")+;
    pub texts -> Vec<&str> { TEXT+ % "{{{{{{{{" }
}

#[test]
fn a_delimiter_may_overlap_itself_and_an_until_may_repeat() {
    assert_eq!(escapes::texts(r"a{{{\{{{{{{{{{{b").unwrap(), [r"a{{{\{", "{b"]);
}

lfa_macros::grammar! {
    #[contextual]
    #[input(bytes)]
    mod trimmed;
    token FIELD = until(r" *;") - "-";
    pub fields -> Vec<&[u8]> { FIELD+ % r" *;" }
}

#[test]
fn a_delimiter_of_any_length_is_found_in_linear_time() {
    assert_eq!(trimmed::fields(b"a b  ;\xff ").unwrap(), [&b"a b"[..], b"\xff "]);
    assert!(trimmed::fields(b"a;-;b").is_err());
    let blanks = " ".repeat(60_000);
    let text = format!("a{blanks}b{blanks};c");
    let fields = trimmed::fields(text.as_bytes()).unwrap();
    assert_eq!(fields.iter().map(|field| field.len()).collect::<Vec<_>>(), [60_002, 1]);
}
