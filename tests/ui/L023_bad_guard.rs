lfa_macros::grammar! {
    mod late(log: &mut Vec<u32>);
    token WORD = r"[a-z]+";
    pub nest(depth: u32) {
        "(" nest(depth + 1) ")" => log.push(depth),
        "1" if depth < 3,
        "2" words:WORD+ if words.len() < 3,
        "3" if log.is_empty(),
    }
}

lfa_macros::grammar! {
    mod binding;
    token WORD = r"[a-z]+";
    pub short { word:WORD if let Some('a') = word.chars().next() }
}

lfa_macros::grammar! {
    mod inlined;
    token WORD = r"[a-z]+";
    pub short { length:length if length < 4 }
    #[inline] length -> usize { word:WORD => word.len() }
}

fn main() {}
