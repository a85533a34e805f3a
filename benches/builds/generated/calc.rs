// The benchmark generates this from `../lfa/calc.rs`.
include!("parser.rs");

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", calc::expr(&text).unwrap());
}
