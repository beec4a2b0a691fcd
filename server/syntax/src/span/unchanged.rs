//! What a series of edits has left alone.

use std::ops::Range;

/// How much of a text, at its start and at its end, is as it was at some earlier time.
#[derive(Clone, Copy, Default)]
pub(crate) struct Unchanged {
    /// The length of the text after the edits so far.
    pub(crate) length: usize,
    pub(crate) head: usize,
    pub(crate) tail: usize,
}

impl Unchanged {
    /// A text of this length, with no edit yet.
    pub(crate) fn all(length: usize) -> Self {
        Unchanged { length, head: length, tail: length }
    }

    /// Notes that the bytes `old` were replaced by `new_length` bytes.
    pub(crate) fn edit(&mut self, old: Range<usize>, new_length: usize) {
        self.head = self.head.min(old.start);
        self.tail = self.tail.min(self.length.saturating_sub(old.end));
        self.length = self.length.saturating_sub(old.len()) + new_length;
    }
}
