//! What the two maps and the two sets have in common: each keeps its entries in a vector.

/// The methods of a map that has `entries: Vec<(K, V)>`, and the private methods `find` and `add`.
/// `find` gives a key's position, or else the `$vacancy` that `add` needs.
macro_rules! map_methods {
    ($map:ident, $vacancy:ty, $($bound:tt)+) => {
        /// The place of a key in a map, whether it has a value or not.
        pub struct Entry<'a, K, V> {
            map: &'a mut $map<K, V>,
            key: K,
            place: Result<usize, $vacancy>,
        }

        impl<'a, K: $($bound)+, V> Entry<'a, K, V> {
            /// The key's value, which `make` gives if there is none yet.
            pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
                let at = match self.place {
                    Ok(at) => at,
                    Err(vacancy) => self.map.add(vacancy, self.key, make()),
                };
                &mut self.map.entries.as_mut_slice()[at].1
            }

            /// The key's value, which `make` gives from the key if there is none yet.
            pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
                let at = match self.place {
                    Ok(at) => at,
                    Err(vacancy) => {
                        let value = make(&self.key);
                        self.map.add(vacancy, self.key, value)
                    }
                };
                &mut self.map.entries.as_mut_slice()[at].1
            }

            /// The key's value, which is `value` if there is none yet.
            pub fn or_insert(self, value: V) -> &'a mut V {
                self.or_insert_with(|| value)
            }

            /// The key's value, which is the default if there is none yet.
            pub fn or_default(self) -> &'a mut V where V: Default {
                self.or_insert_with(V::default)
            }
        }

        impl<K, V> $map<K, V> {
            /// The empty map.
            pub fn new() -> Self {
                Self::default()
            }

            /// The number of keys.
            pub fn len(&self) -> usize {
                self.entries.len()
            }

            /// Whether there is no key.
            pub fn is_empty(&self) -> bool {
                self.entries.is_empty()
            }

            /// Every key with its value.
            pub fn iter(&self) -> super::entries::Pairs<'_, K, V> {
                super::entries::Pairs(self.entries.iter())
            }

            /// Every key.
            pub fn keys(&self) -> impl DoubleEndedIterator<Item = &K> + Clone {
                self.entries.iter().map(|entry| &entry.0)
            }

            /// Every value.
            pub fn values(&self) -> impl DoubleEndedIterator<Item = &V> + Clone {
                self.entries.iter().map(|entry| &entry.1)
            }

            /// Every value, to change.
            pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
                self.entries.iter_mut().map(|entry| &mut entry.1)
            }

            /// Every value, to keep.
            pub fn into_values(self) -> impl DoubleEndedIterator<Item = V> {
                self.entries.into_iter().map(|entry| entry.1)
            }
        }

        impl<K: $($bound)+, V> $map<K, V> {
            /// The value of `key`.
            pub fn get<Q: $($bound)+ + ?Sized>(&self, key: &Q) -> Option<&V> where K: Borrow<Q> {
                match self.find(key) {
                    Ok(at) => Some(&self.entries.as_slice()[at].1),
                    Err(_) => None,
                }
            }

            /// The value of `key`, to change.
            pub fn get_mut<Q: $($bound)+ + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
            where
                K: Borrow<Q>,
            {
                match self.find(key) {
                    Ok(at) => Some(&mut self.entries.as_mut_slice()[at].1),
                    Err(_) => None,
                }
            }

            /// Whether `key` has a value.
            pub fn contains_key<Q: $($bound)+ + ?Sized>(&self, key: &Q) -> bool where K: Borrow<Q> {
                self.find(key).is_ok()
            }

            /// Gives `key` this value, and returns the one that it had.
            pub fn insert(&mut self, key: K, value: V) -> Option<V> {
                match self.find(&key) {
                    Ok(at) => Some(std::mem::replace(&mut self.entries.as_mut_slice()[at].1, value)),
                    Err(vacancy) => {
                        self.add(vacancy, key, value);
                        None
                    }
                }
            }

            /// The place of `key`.
            pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
                Entry { place: self.find(&key), map: self, key }
            }
        }

        impl<K, V, Q> std::ops::Index<&Q> for $map<K, V>
        where
            K: $($bound)+ + Borrow<Q>,
            Q: $($bound)+ + ?Sized,
        {
            type Output = V;
            fn index(&self, key: &Q) -> &V {
                self.get(key).expect("the key is in the map")
            }
        }

        impl<K: $($bound)+, V> Extend<(K, V)> for $map<K, V> {
            fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
                for (key, value) in entries {
                    self.insert(key, value);
                }
            }
        }

        impl<K: $($bound)+, V> FromIterator<(K, V)> for $map<K, V> {
            fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
                let mut map = Self::new();
                map.extend(entries);
                map
            }
        }

        impl<K: $($bound)+, V, const N: usize> From<[(K, V); N]> for $map<K, V> {
            fn from(entries: [(K, V); N]) -> Self {
                Self::from_iter(entries)
            }
        }

        impl<K, V> IntoIterator for $map<K, V> {
            type Item = (K, V);
            type IntoIter = std::vec::IntoIter<(K, V)>;
            fn into_iter(self) -> Self::IntoIter {
                self.entries.into_iter()
            }
        }

        impl<'a, K, V> IntoIterator for &'a $map<K, V> {
            type Item = (&'a K, &'a V);
            type IntoIter = super::entries::Pairs<'a, K, V>;
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<K: std::fmt::Debug, V: std::fmt::Debug> std::fmt::Debug for $map<K, V> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.debug_map().entries(self).finish()
            }
        }
    };
}

/// The methods of a set that has `members: Vec<T>`, and the methods `insert` and `contains`.
macro_rules! set_methods {
    ($set:ident, $($bound:tt)+) => {
        impl<T> $set<T> {
            /// The empty set.
            pub fn new() -> Self {
                Self::default()
            }

            /// The number of members.
            pub fn len(&self) -> usize {
                self.members.len()
            }

            /// Whether there is no member.
            pub fn is_empty(&self) -> bool {
                self.members.is_empty()
            }

            /// Every member.
            pub fn iter(&self) -> std::slice::Iter<'_, T> {
                self.members.iter()
            }
        }

        impl<T: $($bound)+> $set<T> {
            /// Whether every member is in `other` too.
            pub fn is_subset(&self, other: &Self) -> bool {
                self.iter().all(|member| other.contains(member))
            }

            /// Whether the sets share no member.
            pub fn is_disjoint(&self, other: &Self) -> bool {
                let (small, large) = if self.len() < other.len() { (self, other) } else { (other, self) };
                !small.iter().any(|member| large.contains(member))
            }
        }

        impl<T: $($bound)+> Extend<T> for $set<T> {
            fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
                for member in members {
                    self.insert(member);
                }
            }
        }

        impl<'a, T: $($bound)+ + Copy> Extend<&'a T> for $set<T> {
            fn extend<I: IntoIterator<Item = &'a T>>(&mut self, members: I) {
                for &member in members {
                    self.insert(member);
                }
            }
        }

        impl<T: $($bound)+> FromIterator<T> for $set<T> {
            fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
                let mut set = Self::new();
                set.extend(members);
                set
            }
        }

        impl<T: $($bound)+, const N: usize> From<[T; N]> for $set<T> {
            fn from(members: [T; N]) -> Self {
                Self::from_iter(members)
            }
        }

        impl<T> IntoIterator for $set<T> {
            type Item = T;
            type IntoIter = std::vec::IntoIter<T>;
            fn into_iter(self) -> Self::IntoIter {
                self.members.into_iter()
            }
        }

        impl<'a, T> IntoIterator for &'a $set<T> {
            type Item = &'a T;
            type IntoIter = std::slice::Iter<'a, T>;
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<T: std::fmt::Debug> std::fmt::Debug for $set<T> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.debug_set().entries(self).finish()
            }
        }
    };
}

pub(super) use {map_methods, set_methods};

/// The keys of a map, each with its value.
pub struct Pairs<'a, K, V>(pub(super) std::slice::Iter<'a, (K, V)>);

impl<'a, K, V> Iterator for Pairs<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.0.next()?;
        Some((key, value))
    }
}
