lfa_macros::grammar! {
    mod m;
    token NUM: u32 = r"[0-9]+" => text!().parse()?;
    pub method -> u32 { NUM*.sum::<u32>() }
    pub option -> Vec<u32> { NUM?.collect() }
    pub count -> usize { all:NUM*.collect() => all.len() }
    pub label -> u32 { first:NUM rest:("+" NUM)*.fold::<u32>(first, |a, b| a + b) => rest }
}

lfa_macros::grammar! {
    mod blanks;
    pub words -> usize { all:"x"*.collect::<std::collections::BTreeMap<_, _>>() => all.len() }
}

fn main() {}
