//! Sets of bytes.

use std::ops::{BitAnd, BitOr, Not};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteSet {
    ascii: u128,
    high: u128,
}

impl ByteSet {
    /// The bytes from 128 on.
    pub const HIGH: Self = Self { ascii: 0, high: u128::MAX };

    /// A bit for each member, if all are under 64.
    pub fn as_bits(&self) -> Option<u64> {
        self.ascii.try_into().ok().filter(|_| self.high == 0)
    }

    pub fn insert(&mut self, byte: u8) {
        *(if byte < 128 { &mut self.ascii } else { &mut self.high }) |= 1 << (byte & 127);
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn len(&self) -> usize {
        (self.ascii.count_ones() + self.high.count_ones()) as usize
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let mut rest = *self;
        std::iter::from_fn(move || {
            let (half, base) =
                if rest.ascii != 0 { (&mut rest.ascii, 0) } else { (&mut rest.high, 128) };
            let lowest = half.trailing_zeros() as u8;
            *half &= half.checked_sub(1)?;
            Some(base + lowest)
        })
    }

    /// The first and last member of each run of members.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }
}

impl Not for ByteSet {
    type Output = Self;
    fn not(self) -> Self {
        Self { ascii: !self.ascii, high: !self.high }
    }
}
