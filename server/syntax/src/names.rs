//! The interner: names in one string, found by a hash table that holds short ones inline.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Different names, numbered from 0.
#[derive(Clone, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    table: HashTable<(Key, u32)>,
}

impl Names {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name with this number.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[index]]
    }

    /// The number of a name.
    #[inline(always)]
    pub fn find(&self, name: &str) -> Option<usize> {
        let key = Key::of(name);
        let found = if name.len() <= Key::INLINE {
            self.table.find(key.hash(), |&(other, _)| key == other)
        } else {
            self.table
                .find(key.hash(), |&(other, at)| key == other && self.get(at as usize) == name)
        };
        found.map(|&(_, index)| index as usize)
    }

    /// The names in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Roughly how many bytes the names take.
    pub(crate) fn weight(&self) -> usize {
        self.text.len() + self.len() * size_of::<(usize, Key, u32)>()
    }

    /// The number of a name, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.push(name))
    }

    /// Adds a name that is not there yet.
    pub(crate) fn push(&mut self, name: &str) -> usize {
        let (key, index) = (Key::of(name), self.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.table.insert_unique(key.hash(), (key, index as u32), |(key, _)| key.hash());
        index
    }

    /// Puts the name `order[n]` at `n`. `numbers` is the inverse of `order`.
    pub(crate) fn reorder(&mut self, order: &[u32], numbers: &[u32]) {
        let mut text = String::with_capacity(self.text.len());
        let copy = |&old: &u32| {
            text.push_str(self.get(old as usize));
            text.len()
        };
        self.ends = order.iter().map(copy).collect();
        self.text = text;
        for (_, index) in &mut self.table {
            *index = numbers[*index as usize];
        }
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.text == other.text
    }
}

impl Eq for Names {}

impl std::fmt::Debug for Names {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

/// A short name itself, or a long name's hash. Finding a short name then reads no other memory.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u64);

impl Key {
    const INLINE: usize = 7;

    #[inline(always)]
    fn of(name: &str) -> Key {
        let (bytes, length) = (name.as_bytes(), name.len());
        if length > Key::INLINE {
            return Key(FxBuildHasher.hash_one(name) | 1 << 63);
        }
        // Loads that overlap cover every byte without a loop.
        let word = |chunk: &[u8; 4]| u64::from(u32::from_le_bytes(*chunk));
        let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
        let packed = match (bytes.first_chunk(), bytes.last_chunk()) {
            (Some(first), Some(last)) => word(first) | word(last) << (8 * (length - 4)),
            _ if length > 0 => byte(0) | byte(length / 2) | byte(length - 1),
            _ => 0,
        };
        Key(packed | (length as u64) << 56)
    }

    #[inline]
    fn hash(self) -> u64 {
        let product = u128::from(self.0) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_only_in_length_or_late_stay_apart() {
        let all = ["", "\0", "\0\0", "\u{1}", "1234567", "12345678", "12345679", "\u{0}1234567"];
        let mut names = Names::default();
        for _ in 0..2 {
            for (index, name) in all.iter().enumerate() {
                assert_eq!(names.intern(name), index);
            }
        }
        assert!(names.iter().eq(all));
        assert_eq!(names.find("123456"), None);
    }
}
