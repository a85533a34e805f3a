#![deny(deprecated)]

lfa_macros::grammar! {
    mod example;
    fragment ANY = r"(?s).*";
    token TEXT = !(ANY "<%" ANY) - "";
    pub page { (TEXT | "<%")* }
}

fn main() {}
