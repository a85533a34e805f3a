//! Stand-ins for the parts of `std` that are slow to compile.
//!
//! Every user of the macro compiles it, and rustc compiles a generic function again for each type
//! that it is used with. Each item here is a thin generic shell, so that a use of it is cheap.
//!
//! | For | Write | Because `std` compiles |
//! | --- | --- | --- |
//! | `collect`, `extend` | [`Gather::gather`], [`AddAll::add_all`] | `size_hint`, `fold` and the vector's growth, for each chain of adapters |
//! | `sort`, `sort_by_key` | [`Order::order`], [`Order::order_by_key`] | A whole sorting algorithm, for each closure |
//! | `BTreeMap`, `BTreeSet` | [`SortedMap`], [`SortedSet`] | A whole B-tree, for each type |
//! | `HashMap`, `HashSet` | [`HashMap`], [`HashSet`] | A whole hash table, for each type |
//!
//! A `for` loop, an [`IdVec`](crate::IdVec) or an [`IdSet`](crate::IdSet) is cheaper still.

mod entries;
mod gather;
mod hash_index;
mod hash_map;
mod hash_set;
mod order;
mod sorted_map;
mod sorted_set;
#[cfg(test)]
mod tests;

pub use gather::{AddAll, Collection, Gather};
pub use hash_map::HashMap;
pub use hash_set::HashSet;
pub use order::Order;
pub use sorted_map::SortedMap;
pub use sorted_set::SortedSet;
