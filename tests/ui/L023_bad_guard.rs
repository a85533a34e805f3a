lfa_macros::grammar! {
    mod m;
    token WORD = r"[a-z]+";
    pub short { word:WORD if word.len() < 4 }
}

fn main() {}
