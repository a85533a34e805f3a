lfa_macros::grammar! {
    mod m;
    pub list { item* }
    #[inline] item { "x", "(" item* ")" }
}

fn main() {}
