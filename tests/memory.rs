//! The memory that recovery takes. This is a program of its own, since it replaces the allocator.

lfa_macros::grammar! {
    #[recover]
    #[tree]
    mod nested;
    pub list -> usize { "[" items:list* % "," "]" => items.len() }
}

#[test]
fn a_megabyte_of_open_brackets_takes_at_most_64_megabytes() {
    let text = "[".repeat(1_000_000);
    let recover = allocation_counter::measure(|| assert!(nested::recover::list(&text).0.is_none()));
    let tree = allocation_counter::measure(|| assert_eq!(nested::tree::list(&text).1.len(), 1));
    for peak in [recover.bytes_max, tree.bytes_max] {
        assert!(peak <= 64_000_000, "{peak} bytes");
    }
}
