//! Reading a text again after each edit, at a cost that follows what changed.
//!
//! If only transitions of a `.fsm` or DOT text were rewritten since it was last readable, those
//! statements are parsed, and that model is patched. Anything else is read afresh, which for `.fsm`
//! still parses only the changed lines.

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use crate::foreign::dot::{self, EdgeEdits};
use crate::foreign::reader::Reader;
use crate::model::{Changed, Model};
use crate::options::ReadOptions;
use crate::problem::NotAMachine;
use crate::span::{MAX_TEXT_BYTES, Span, Unchanged};
use crate::{Format, fsm};

/// The longest stretch that is patched. A patch parses it twice, so for a larger share of a text
/// that is not small it would be no quicker than a fresh read.
const fn max_patched_bytes(text_bytes: usize) -> usize {
    4096 + text_bytes / 8
}

/// Reads a text that is being edited. It always gives what [`read`](crate::read) would.
#[derive(Default)]
pub struct IncrementalReader {
    lines: fsm::LineCache,
    base: Option<Base>,
}

/// The last readable version, if it can be patched.
struct Base {
    text: Arc<String>,
    options: ReadOptions,
    model: Arc<Model>,
    statements: Statements,
    unchanged: Unchanged,
}

/// How to find and read the statements that changed.
#[derive(Clone, Copy)]
enum Statements {
    Lines,
    Edges(EdgeEdits),
}

impl IncrementalReader {
    /// Notes that the bytes `old` were replaced by `new_length` bytes.
    pub fn edit(&mut self, old: Range<usize>, new_length: usize) {
        self.lines.edit(old.clone(), new_length);
        if let Some(base) = &mut self.base {
            base.unchanged.edit(old, new_length);
        }
    }

    /// Reads the text. Every change since the last read must have been given to [`Self::edit`].
    pub fn read(
        &mut self,
        text: &Arc<String>,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Arc<Model>, NotAMachine> {
        let (model, statements) =
            match self.base.as_ref().and_then(|base| base.patched(text, format, options)) {
                Some((model, statements)) => (model, Some(statements)),
                None => self.read_afresh(text, format, options)?,
            };
        let model = Arc::new(model);
        if model.is_readable() {
            self.base = statements.map(|statements| Base {
                text: text.clone(),
                options: options.clone(),
                model: model.clone(),
                statements,
                unchanged: Unchanged::all(text.len()),
            });
        }
        Ok(model)
    }

    fn read_afresh(
        &mut self,
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Result<(Model, Option<Statements>), NotAMachine> {
        let fits = text.len() <= MAX_TEXT_BYTES;
        match format {
            Format::Fsm if fits => Ok((self.lines.read(text, options), Some(Statements::Lines))),
            Format::Dot if fits => {
                let (model, edits) = dot::read_for_editing(Reader::new(text, format, options))?;
                Ok((model, edits.map(Statements::Edges)))
            }
            _ => Ok((crate::read(text, format, options)?, None)),
        }
    }
}

impl Base {
    fn patched(
        &self,
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Option<(Model, Statements)> {
        let Unchanged { length, head, tail } = self.unchanged;
        if (format, options, length) != (self.model.format, &self.options, text.len())
            || length > MAX_TEXT_BYTES
        {
            return None;
        }
        // The two overlap if an edit was taken back, or there was none.
        let tail = tail.min(self.text.len().min(length) - head);
        let edit = Changed {
            old: Span::new(head, self.text.len() - tail),
            new: Span::new(head, length - tail),
        };
        if edit.old.cover(edit.new).range().len() > max_patched_bytes(length) {
            return None;
        }
        let texts = [self.text.as_str(), text];
        let patch = match self.statements {
            Statements::Lines => fsm::patch(&self.model, texts, edit)?,
            Statements::Edges(edits) => edits.patch(&self.model, texts, edit)?,
        };
        Some((patch.apply(texts, options)?, self.statements))
    }
}
