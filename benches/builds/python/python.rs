//! Prints the tree of the Python on standard input.

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).expect("the input is text");
    println!("{:?}", with_python::python::file(&text).expect("the input is Python"));
}
