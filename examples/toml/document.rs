//! Values, and the rules by which keys and headers build tables of them.

use std::borrow::Cow;
use std::collections::btree_map::{BTreeMap, Entry};
use std::ops::Range;

use lfa_runtime::BoxedError;

use super::datetime::Datetime;

/// Dropping a table is recursive, so the parts of a key are bounded, as the grammar's depth is.
const MAX_KEY_PARTS: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Range<usize>,
}

pub type Key<'a> = Spanned<Cow<'a, str>>;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Spanned<Value<'a>>>),
    Table(Table<'a>),
    /// What `[[headers]]` make.
    Tables(Vec<Spanned<Table<'a>>>),
}

#[derive(Debug, Default, PartialEq)]
pub struct Table<'a> {
    /// For each name, the span of its key and its value.
    pub members: BTreeMap<Cow<'a, str>, (Range<usize>, Spanned<Value<'a>>)>,
    origin: Origin,
}

/// How a table came to be, which says what may still be added to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    /// As `a` does by `[a.b]`. It may yet get a header of its own.
    #[default]
    Implied,
    Header,
    DottedKey,
    Inline,
}

/// A dotted key.
pub struct Path<'a> {
    parents: Vec<Key<'a>>,
    last: Key<'a>,
}

impl<'a> Path<'a> {
    pub fn new(last: Key<'a>) -> Self {
        Self { parents: Vec::new(), last }
    }

    pub fn join(mut self, key: Key<'a>) -> Result<Self, BoxedError> {
        if self.parents.len() + 1 == MAX_KEY_PARTS {
            return Err(format!("a key may have at most {MAX_KEY_PARTS} parts").into());
        }
        self.parents.push(std::mem::replace(&mut self.last, key));
        Ok(self)
    }
}

impl<'a> Table<'a> {
    pub fn inline(pairs: Vec<(Path<'a>, Spanned<Value<'a>>)>) -> Result<Self, BoxedError> {
        let mut table = Self::new(Origin::Inline);
        for (path, value) in pairs {
            table.insert(path, value)?;
        }
        Ok(table)
    }

    fn new(origin: Origin) -> Self {
        Self { members: BTreeMap::new(), origin }
    }

    fn insert(&mut self, path: Path<'a>, value: Spanned<Value<'a>>) -> Result<(), BoxedError> {
        let mut table = self;
        for key in &path.parents {
            table = match table.member(key, &key.span, || Value::Table(Self::default())) {
                Value::Table(inner)
                    if matches!(inner.origin, Origin::Implied | Origin::DottedKey) =>
                {
                    inner
                }
                _ => return Err(repeated(&key.value)),
            };
            table.origin = Origin::DottedKey;
        }
        match table.members.entry(path.last.value) {
            Entry::Vacant(place) => _ = place.insert((path.last.span, value)),
            Entry::Occupied(place) => return Err(repeated(place.key())),
        }
        Ok(())
    }

    /// The value of `key`. If it has none, it gets a `new` one with this `span`.
    fn member(
        &mut self,
        key: &Key<'a>,
        span: &Range<usize>,
        new: fn() -> Value<'a>,
    ) -> &mut Value<'a> {
        let new = || (key.span.clone(), Spanned { value: new(), span: span.clone() });
        &mut self.members.entry(key.value.clone()).or_insert_with(new).1.value
    }

    /// The table that the keys of a header lead to. In an array of tables they lead to the last.
    fn descend(&mut self, keys: &[Key<'a>]) -> Result<&mut Self, BoxedError> {
        let mut table = self;
        for key in keys {
            table = match table.member(key, &key.span, || Value::Table(Self::default())) {
                Value::Table(inner) if inner.origin != Origin::Inline => inner,
                Value::Tables(tables) => {
                    &mut tables.last_mut().ok_or("an array of no tables")?.value
                }
                _ => return Err(repeated(&key.value)),
            };
        }
        Ok(table)
    }
}

fn repeated(name: &str) -> BoxedError {
    format!("the key {name:?} is already defined").into()
}

/// A document that is being read.
#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    /// The table of the last header, which is out of `root` while keys are added to it.
    current: Table<'a>,
    header: Vec<Key<'a>>,
}

impl<'a> Document<'a> {
    pub fn insert(&mut self, path: Path<'a>, value: Spanned<Value<'a>>) -> Result<(), BoxedError> {
        self.current.insert(path, value)
    }

    pub fn open_table(&mut self, path: Path<'a>, span: Range<usize>) -> Result<(), BoxedError> {
        self.put_back()?;
        let parent = self.root.descend(&path.parents)?;
        match parent.member(&path.last, &span, || Value::Table(Table::default())) {
            Value::Table(table) if table.origin == Origin::Implied => {
                self.current = std::mem::take(table)
            }
            _ => return Err(repeated(&path.last.value)),
        }
        self.enter(path);
        Ok(())
    }

    pub fn open_array_table(
        &mut self,
        path: Path<'a>,
        span: Range<usize>,
    ) -> Result<(), BoxedError> {
        self.put_back()?;
        let parent = self.root.descend(&path.parents)?;
        match parent.member(&path.last, &span, || Value::Tables(Vec::new())) {
            Value::Tables(tables) => tables.push(Spanned { value: Table::default(), span }),
            _ => return Err(repeated(&path.last.value)),
        }
        self.enter(path);
        Ok(())
    }

    /// The whole document.
    pub fn finish(mut self) -> Table<'a> {
        self.put_back().expect("the last header has led to a table");
        self.root
    }

    fn enter(&mut self, Path { parents, last }: Path<'a>) {
        self.current.origin = Origin::Header;
        self.header.clear();
        self.header.extend(parents);
        self.header.push(last);
    }

    fn put_back(&mut self) -> Result<(), BoxedError> {
        *self.root.descend(&self.header)? = std::mem::take(&mut self.current);
        Ok(())
    }
}
