//! Reading a whole text: once, or again after each edit.

use std::borrow::Cow;
use std::ops::Range;

use super::lower::Lowering;
use super::parser::parse_line;
use super::statement::{Line, Word};
use crate::model::Model;
use crate::names::Names;
use crate::options::ReadOptions;
use crate::span::Unchanged;
use crate::text::next_line;

/// How many lines are parsed before they are lowered: enough for their lookups to overlap.
const BATCH: usize = 128;
/// The bytes that dead names may always take, so that small files are not parsed afresh often.
const SLACK: usize = 1 << 14;

/// Reads a `.fsm` text of at most [`MAX_TEXT_BYTES`](crate::MAX_TEXT_BYTES), keeping nothing for a
/// next time.
pub fn read(text: &str, options: &ReadOptions) -> Model {
    let mut lowering = Lowering::new(text, options, 0, 0);
    let (mut start, mut batch) = (0, Vec::with_capacity(BATCH));
    while start < text.len() {
        while start < text.len() && batch.len() < BATCH {
            let (line, length) = parse_line(&text[start..]);
            batch.push((start, line));
            start = next_line(text, start + length);
        }
        lowering.prefetch(&batch);
        batch.drain(..).for_each(|(start, line)| lowering.line(start, Cow::Owned(line)));
    }
    lowering.finish()
}

/// Reads a `.fsm` text that is being edited. It gives what [`read`] would.
///
/// Only the lines from the first change to the last are parsed again. The rest are kept with
/// their names interned, so a model is made from them without hashing.
#[derive(Default)]
pub(crate) struct LineCache {
    lines: Vec<KeptLine>,
    keys: Names,
    /// What `keys` weighed when all of them were in use.
    live_weight: usize,
    /// Since the last read.
    unchanged: Unchanged,
}

struct KeptLine {
    /// With the line end.
    length: u32,
    line: Line,
}

impl LineCache {
    /// Notes that the bytes `old` were replaced by `new_length` bytes.
    pub(crate) fn edit(&mut self, old: Range<usize>, new_length: usize) {
        self.unchanged.edit(old, new_length);
    }

    /// Reads the text. Every change since the last read must have been given to
    /// [`LineCache::edit`].
    pub(crate) fn read(&mut self, text: &str, options: &ReadOptions) -> Model {
        // Start afresh if an edit was missed, or if names that no line has any more have piled up.
        if self.unchanged.length != text.len() || self.keys.weight() > 2 * self.live_weight + SLACK
        {
            *self = LineCache::default();
        }
        self.parse_changed_lines(text);
        let mut lowering = Lowering::new(text, options, self.keys.len(), self.lines.len());
        let mut start = 0;
        for kept in &self.lines {
            lowering.line(start, Cow::Borrowed(&kept.line));
            start += kept.length as usize;
        }
        lowering.finish()
    }

    fn parse_changed_lines(&mut self, text: &str) {
        let Unchanged { head, tail, .. } = self.unchanged;
        // A line is kept only if the byte beside it is unchanged too, as CR and LF can join.
        let (kept_first, mut start) = lines_within(self.lines.iter(), head);
        let (kept_last, kept_bytes) = lines_within(self.lines[kept_first..].iter().rev(), tail);
        let mut parsed = Vec::new();
        while start < text.len() - kept_bytes {
            let rest = &text[start..];
            let (mut line, length) = parse_line(rest);
            let key = |word: &mut Word| word.key = self.keys.intern(&word.name(rest)) as u32;
            match &mut line {
                Line::Blank => {}
                Line::Plain(words) => words.iter_mut().for_each(key),
                Line::Other(statement) => statement.lists.iter_mut().flatten().for_each(key),
            }
            let length = next_line(rest, length);
            parsed.push(KeptLine { length: length as u32, line });
            start += length;
        }
        if self.lines.is_empty() {
            self.live_weight = self.keys.weight();
            self.lines = parsed;
        } else {
            self.lines.splice(kept_first..self.lines.len() - kept_last, parsed);
        }
        self.unchanged = Unchanged::all(text.len());
    }
}

/// How many of the lines take fewer than `bytes` together, and how many they take.
fn lines_within<'a>(lines: impl Iterator<Item = &'a KeptLine>, bytes: usize) -> (usize, usize) {
    let (mut count, mut taken) = (0, 0);
    for line in lines {
        if taken + line.length as usize >= bytes {
            break;
        }
        count += 1;
        taken += line.length as usize;
    }
    (count, taken)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dead_names_do_not_pile_up() {
        let mut reader = LineCache::default();
        let mut heaviest = 0;
        for round in 0..10_000 {
            reader.edit(14..20, 6);
            let text = format!("a -- x / o -> {round:06}\nb -- x / o -> a\n");
            let model = reader.read(&text, &ReadOptions::default());
            assert!(model.find_state(&format!("{round:06}")).is_some());
            heaviest = heaviest.max(reader.keys.weight());
        }
        assert!(heaviest < 2 * SLACK, "{heaviest}");
    }

    #[test]
    fn distant_lines_are_not_parsed_again() {
        let mut reader = LineCache::default();
        let line = |source: &str| format!("{source} -- x / o -> a\n");
        reader.read(&["a", "b", "c"].map(line).concat(), &ReadOptions::default());
        // The reader is told of the middle change only, so the others stay unseen.
        reader.edit(16..17, 1);
        reader.read(&["p", "q", "r"].map(line).concat(), &ReadOptions::default());
        let seen = ["q", "r"].map(|name| reader.keys.find(name).is_some());
        assert_eq!(seen, [true, false]);
    }
}
