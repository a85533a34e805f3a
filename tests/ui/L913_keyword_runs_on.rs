#![deny(deprecated)]

lfa_macros::grammar! {
    #[contextual]
    mod example;
    skip " ";
    token NAME = r"[a-z]+";
    pub import { "use" NAME }
}

fn main() {}
