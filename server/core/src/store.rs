//! Gives each different list a number, and keeps them all in one flat table.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::limits::MAX_STORED_ITEMS;
use crate::work::Halt;

/// What a list costs beside its items, here and in the tables that searches keep for it.
const OVERHEAD_ITEMS: usize = 24;

pub(crate) type SetId = usize;

pub(crate) struct Store<T> {
    items: Vec<T>,
    starts: Vec<u32>,
    /// Each list's number, and its [`short_hash`].
    index: HashTable<(u32, u32)>,
}

impl<T: Copy + Eq + Hash> Default for Store<T> {
    fn default() -> Self {
        Store::new()
    }
}

impl<T: Copy + Eq + Hash> Store<T> {
    pub(crate) fn new() -> Self {
        Store { items: Vec::new(), starts: vec![0], index: HashTable::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, id: SetId) -> &[T] {
        &self.items[self.starts[id] as usize..self.starts[id + 1] as usize]
    }

    pub(crate) fn find(&self, list: &[T]) -> Option<SetId> {
        self.find_hashed(list, short_hash(list))
    }

    /// The list's number. New lists are numbered in order.
    pub(crate) fn intern(&mut self, list: &[T]) -> Result<SetId, Halt> {
        self.intern_within(list, MAX_STORED_ITEMS)
    }

    /// The same, unless a new list would take the store past `max_items`.
    pub(crate) fn intern_within(&mut self, list: &[T], max_items: usize) -> Result<SetId, Halt> {
        let hash = short_hash(list);
        if let Some(id) = self.find_hashed(list, hash) {
            return Ok(id);
        }
        let id = self.len();
        if self.items.len() + list.len() + id * OVERHEAD_ITEMS > max_items {
            return Err(Halt::Exhausted);
        }
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len() as u32);
        self.index.insert_unique(widen(hash), (id as u32, hash), |&(_, hash)| widen(hash));
        Ok(id)
    }

    fn find_hashed(&self, list: &[T], hash: u32) -> Option<SetId> {
        self.index
            .find(widen(hash), |&(id, other)| other == hash && self.get(id as usize) == list)
            .map(|&(id, _)| id as usize)
    }
}

/// Kept beside each number, so that growing the index reads no list again.
fn short_hash<T: Hash>(list: &[T]) -> u32 {
    FxBuildHasher.hash_one(list) as u32
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
