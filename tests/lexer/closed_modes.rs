//! Modes that the input may not end in.

on_every_engine! { nested_comments: {
    #[recover]
    mod parser;
    skip " ";
    #[push(comment)] skip "/*";
    #[closed]
    mode comment {
        #[push(comment)] skip "/*";
        #[pop] skip "*/";
        skip r"[^*/]+|[*/]";
    }
    pub words -> Vec<&str> { r"[a-z]+"* }
}
    #[test]
    fn the_error_is_at_the_text_that_entered_the_mode() {
        assert_eq!(parser::words("a /* /* b */ */ c").unwrap(), ["a", "c"]);
        let error = parser::words("a /* b /* c */ d").unwrap_err();
        assert_eq!(error.to_string(), "1:3: the input ends inside the comment that starts here");
        assert_eq!(error.span(), 2..4);
    }
}
