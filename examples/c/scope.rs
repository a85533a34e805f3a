//! What each ordinary identifier means at the place where the parser stands.

use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// A `typedef` has declared it.
    Type,
    /// A variable, a function or an enumeration constant.
    Object,
}

/// What one scope has declared, in order.
pub type Names<'a> = Vec<(&'a str, Meaning)>;

/// The scopes that are open. `Scope::default()` is a file's.
#[derive(Default)]
pub struct Scope<'a> {
    meanings: HashMap<&'a str, Meaning>,
    /// Each declaration that is in force, with the meaning that it hides.
    declared: Vec<(&'a str, Option<Meaning>)>,
    /// For each open scope, how many declarations came before it.
    starts: Vec<usize>,
}

impl<'a> Scope<'a> {
    pub fn is_type(&self, name: &str) -> bool {
        self.meanings.get(name) == Some(&Meaning::Type)
    }

    pub fn declare(&mut self, name: &'a str, meaning: Meaning) {
        self.declared.push((name, self.meanings.insert(name, meaning)));
    }

    pub fn open(&mut self) {
        self.starts.push(self.declared.len());
    }

    /// Ends the innermost scope, and gives what it has declared.
    pub fn close(&mut self) -> Names<'a> {
        let start = self.starts.pop().unwrap_or(self.declared.len());
        let mut names = Names::new();
        for (name, hidden) in self.declared.drain(start..).rev() {
            let own = match hidden {
                Some(meaning) => self.meanings.insert(name, meaning),
                None => self.meanings.remove(name),
            };
            names.extend(own.map(|meaning| (name, meaning)));
        }
        names.reverse();
        names
    }

    /// Makes the innermost scope part of the one around it: it has turned out to be none.
    pub fn merge(&mut self) {
        self.starts.pop();
    }

    /// Opens the scope of the body of `function`, which has what its parameter list declared.
    pub fn open_body(&mut self, function: Declarator<'a>) {
        self.open();
        if let Shape::Function(parameters) = function.shape {
            for (name, meaning) in parameters {
                self.declare(name, meaning);
            }
        }
    }
}

/// What scopes need to know of a declarator, such as `(*f(int a))(int b)`.
pub struct Declarator<'a> {
    pub name: &'a str,
    shape: Shape<'a>,
}

/// What is applied to the name first.
enum Shape<'a> {
    Nothing,
    Function(Names<'a>),
    PointerOrArray,
}

impl<'a> Declarator<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, shape: Shape::Nothing }
    }

    /// This declarator after `*`, or before `[…]`.
    pub fn derived(self) -> Self {
        self.with(Shape::PointerOrArray)
    }

    /// This declarator before a parameter list.
    pub fn function(self, parameters: Names<'a>) -> Self {
        self.with(Shape::Function(parameters))
    }

    fn with(self, shape: Shape<'a>) -> Self {
        match self.shape {
            Shape::Nothing => Self { shape, ..self },
            _ => self,
        }
    }
}
