#![deny(deprecated)]

lfa_macros::grammar! {
    mod example;
    token FIELD = r"[a-z]+";
    token REST = r"[^\n]+";
    pub line { FIELD ":" REST }
}

fn main() {}
