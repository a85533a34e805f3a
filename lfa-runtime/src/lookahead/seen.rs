//! A hash table from three numbers to one, which is emptied in constant time for each token.

use alloc::vec;
use alloc::vec::Vec;

pub(super) type Key = [u32; 3];

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    value: u32,
    /// The slot is empty unless this is the table's own.
    generation: u64,
}

#[derive(Clone, Default)]
pub(super) struct Seen {
    /// A power of two, and at most half of them full.
    slots: Vec<Slot>,
    len: usize,
    generation: u64,
}

impl Seen {
    /// It must be called before the first use.
    pub fn clear(&mut self) {
        self.len = 0;
        self.generation += 1;
    }

    /// The value of `key`. If it has none, it gets `value`.
    #[inline]
    pub fn get_or_insert(&mut self, key: Key, value: u32) -> u32 {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let mixed = (u64::from(key[0]) << 32 | u64::from(key[1])) ^ u64::from(key[2]) << 22;
        let mixed = mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut index = (mixed >> (64 - self.slots.len().trailing_zeros())) as usize;
        loop {
            let slot = &mut self.slots[index];
            if slot.generation != self.generation {
                *slot = Slot { key, value, generation: self.generation };
                self.len += 1;
                return value;
            }
            if slot.key == key {
                return slot.value;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); (self.slots.len() * 2).max(64)];
        self.len = 0;
        for slot in core::mem::replace(&mut self.slots, larger) {
            if slot.generation == self.generation {
                self.get_or_insert(slot.key, slot.value);
            }
        }
    }
}
