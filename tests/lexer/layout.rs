//! Line ends and indentation.

on_every_engine! { blocks: {
    #[recover]
    #[tree]
    mod parser;
    skip r"[ \t]+";
    skip r"#[^\r\n]*";
    skip r"\\\r?\n";
    token NAME = r"[a-z]+";
    layout NEWLINE INDENT DEDENT outside "(" ")";
    pub file -> String { all:statement* => all.join(" ") }
    pub spans -> Vec<&str> { spanned* }
    spanned -> &str { NAME ":" inner:body => inner }
    body -> &str { NEWLINE INDENT statement+ DEDENT => text!() }
    statement -> String {
        words:word+ NEWLINE => words.concat(),
        words:word+ ":" NEWLINE INDENT inner:file DEDENT => format!("{}{{{inner}}}", words.concat()),
    }
    word -> String { n:NAME => n.to_owned(), "(" words:word* ")" => format!("({})", words.concat()) }
}
    #[test]
    fn blocks_follow_the_indentation() {
        let text = "\u{feff}a:\n  b (c\nd)\n\n # note\n  e: # note\r\n  \tf \\\ng\rh:\n i";
        assert_eq!(parser::file(text).unwrap(), "a{b(cd) e{fg}} h{i}");
        let (tree, errors) = parser::tree::file(text);
        let leaves: String = tree.walk().filter(|it| it.is_token()).map(|it| it.text()).collect();
        assert_eq!((&leaves[..], errors.len()), (text, 0));
        assert_eq!(parser::file("\n  # note").unwrap(), "");
    }

    #[test]
    fn its_tokens_add_nothing_to_a_span() {
        let text = "a:\n\n  # note\n  b:\n    c # note\n\nd:\n  e\n";
        assert_eq!(parser::spans(text).unwrap(), ["b:\n    c", "e"]);
        assert_eq!(parser::recover::spans(&format!("{text}f")).0.unwrap()[..2], ["b:\n    c", "e"]);
    }

    #[test]
    fn wrong_indentation_says_what_is_wrong() {
        let message = |text| parser::file(text).unwrap_err().to_string();
        assert_eq!(message("a:\n    b\n  c\n"), "3:1: this line's indentation matches no outer level");
        assert!(message("a:\n\tb\n        c\n").starts_with("3:1: this line's indentation mixes tabs"));
        assert_eq!(parser::file("a\n  b\n").unwrap_err().span().start, 4);
        assert_eq!(parser::file("a (b\n").unwrap_err().span(), 5..5);
    }
}

lfa_macros::grammar! {
    #[contextual]
    mod outline;
    layout NEWLINE INDENT DEDENT;
    pub items -> String { items:item+ => items.join(",") }
    item -> String {
        key:r"[a-z]+" ": " value:r"[^\r\n]+" NEWLINE => format!("{key}={value}"),
        key:r"[a-z]+" ":" NEWLINE INDENT inner:items DEDENT => format!("{key}({inner})"),
    }
}

#[test]
fn contextual_tokens_need_no_skip_for_the_indentation() {
    assert_eq!(outline::items("a:\n  b: c: d\n \n  e: f\ng: h").unwrap(), "a(b=c: d,e=f),g=h");
}

lfa_macros::grammar! {
    mod lines;
    skip " ";
    layout EOL outside "[" "]";
    pub count -> usize { lines:(_:("x" | "[" "x"* "]")+ EOL)* => lines.len() }
}

#[test]
fn line_ends_can_be_had_alone() {
    assert_eq!(lines::count("x x\n\n    [x\nx]\n  x").unwrap(), 3);
}
