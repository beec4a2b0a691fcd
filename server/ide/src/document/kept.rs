//! The last readable version of a text, whose results stand in while a line is half typed.

use std::ops::Range;
use std::sync::Arc;

use homing_core::Cancel;
use homing_report::diagnostics::{Diagnostic, Subject};
use homing_report::findings::Findings;
use homing_report::{Cancelled, Parsed, Snapshot};
use homing_syntax::Span;

pub(super) struct Kept {
    parsed: Arc<Parsed>,
    snapshot: Option<Arc<Snapshot>>,
    /// The snapshot's results, moved by every edit but those that are waiting.
    moved: Option<Vec<Diagnostic>>,
    waiting: Vec<Replacement>,
}

impl Kept {
    pub(super) fn new(parsed: Arc<Parsed>) -> Self {
        Kept { parsed, snapshot: None, moved: None, waiting: Vec::new() }
    }

    pub(super) fn edit(&mut self, replacement: Replacement) {
        self.waiting.push(replacement);
    }

    /// That version, analysed: late, if the next keystroke cancelled its turn.
    pub(super) fn snapshot(
        &mut self,
        findings: &mut Option<Arc<Findings>>,
        cancel: &Cancel,
    ) -> Result<Arc<Snapshot>, Cancelled> {
        if let Some(snapshot) = &self.snapshot {
            return Ok(snapshot.clone());
        }
        let snapshot = Snapshot::new(self.parsed.clone(), findings, cancel)?;
        Ok(self.snapshot.insert(Arc::new(snapshot)).clone())
    }

    /// The results of [`Kept::snapshot`] at their places in the current text.
    pub(super) fn diagnostics(&mut self) -> &[Diagnostic] {
        let moved = self.moved.get_or_insert_with(|| {
            let all = self.snapshot.iter().flat_map(|snapshot| snapshot.diagnostics());
            // The reader finds its own problems afresh, and the other diagrams are analysed anew.
            all.filter(|it| !matches!(it.subject, Subject::Problem | Subject::OtherDiagram { .. }))
                .map(Diagnostic::without_fixes)
                .collect()
        });
        for replacement in self.waiting.drain(..) {
            moved.retain_mut(|diagnostic| {
                diagnostic.related.retain_mut(|related| replacement.carry(&mut related.span));
                replacement.carry(&mut diagnostic.span)
            });
        }
        moved
    }
}

/// The shape of an edit.
pub(super) struct Replacement {
    pub(super) old: Range<usize>,
    new_len: usize,
}

impl Replacement {
    /// The part of an edit that changes anything, and its text: some clients resend whole files.
    pub(super) fn narrowed<'a>(text: &str, range: Range<usize>, new: &'a str) -> (Self, &'a str) {
        let old = &text[range.clone()];
        let same_start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        let same_start = old.floor_char_boundary(same_start);
        // Whole lines match first, so a new line that begins like the next does not take its place.
        let same_lines = old[..same_start].rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let ends = old[same_lines..].bytes().rev().zip(new[same_lines..].bytes().rev());
        let same_end = ends.take_while(|(a, b)| a == b).count();
        let old_end = old.ceil_char_boundary(old.len() - same_end);
        let new_end = new.len() - (old.len() - old_end);
        let start = same_start.min(old_end).min(new_end);
        let old = range.start + start..range.start + old_end;
        (Replacement { old, new_len: new_end - start }, &new[start..new_end])
    }

    pub(super) fn is_nothing(&self) -> bool {
        self.old.is_empty() && self.new_len == 0
    }

    /// Moves a span with its text. False if all of that text is gone.
    fn carry(&self, span: &mut Span) -> bool {
        let (old, new_end) = (&self.old, self.old.start + self.new_len);
        let after = |offset: usize| offset.max(old.end) - old.end + new_end;
        // What the edit touches is cut off the span: its start moves past the new text, and its
        // end back to where the edit begins.
        let start = if span.start() < old.start { span.start() } else { after(span.start()) };
        let end = if span.end() > old.end { after(span.end()) } else { span.end().min(old.start) };
        let survives = start < end || span.is_empty();
        *span = Span::new(start, end.max(start));
        survives
    }
}
