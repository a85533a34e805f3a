lfa_macros::grammar! {
    mod example;
    skip r"\s+";
    layout NEWLINE;
    pub start { ("x" NEWLINE)* => () }
}

fn main() {}
