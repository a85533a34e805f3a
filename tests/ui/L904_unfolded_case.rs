#![deny(deprecated)]

lfa_macros::grammar! {
    #[ignore_case]
    mod m;
    pub season { "été" }
}

fn main() {}
