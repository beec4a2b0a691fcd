//! A text that is being edited. It keeps what makes the next version quick to read and analyse.

mod kept;
#[cfg(test)]
mod tests;
mod undeclared;

use std::ops::Range;
use std::sync::Arc;

use homing_core::Cancel;
use homing_report::findings::Findings;
use homing_report::{Cancelled, Parsed, Settings, Snapshot};
use homing_syntax::{IncrementalReader, Model, ReadOptions};

use self::kept::{Kept, Replacement};

/// A text that is open in an editor.
pub struct Document {
    file_name: String,
    text: Arc<String>,
    settings: Arc<Settings>,
    reader: IncrementalReader,
    parsed: Option<Arc<Parsed>>,
    snapshot: Option<Arc<Snapshot>>,
    /// Of the last machine that was analysed. The next analysis builds on them.
    findings: Option<Arc<Findings>>,
    kept: Option<Kept>,
}

impl Document {
    /// Nothing is read until [`Document::parse`]. The name and the language id hint at the format.
    pub fn new(file_name: &str, language_id: &str, text: String, settings: Settings) -> Self {
        Document {
            file_name: name_for_detection(file_name, language_id),
            text: Arc::new(text),
            settings: Arc::new(settings),
            reader: IncrementalReader::default(),
            parsed: None,
            snapshot: None,
            findings: None,
            kept: None,
        }
    }

    /// Replaces a range of bytes. Ends that are past the text or inside a character move back.
    pub fn edit(&mut self, range: Range<usize>, text: &str) {
        let end = self.text.floor_char_boundary(range.end);
        let start = self.text.floor_char_boundary(range.start).min(end);
        let (replacement, text) = Replacement::narrowed(&self.text, start..end, text);
        if replacement.is_nothing() {
            return;
        }
        (self.parsed, self.snapshot) = (None, None);
        Arc::make_mut(&mut self.text).replace_range(replacement.old.clone(), text);
        self.reader.edit(replacement.old.clone(), text.len());
        if let Some(kept) = &mut self.kept {
            kept.edit(replacement);
        }
    }

    /// Applies new settings to the next snapshots.
    pub fn set_settings(&mut self, settings: Settings) {
        if settings != *self.settings {
            self.settings = Arc::new(settings);
            (self.parsed, self.snapshot) = (None, None);
        }
    }

    /// The current text, read.
    pub fn parse(&mut self) -> Arc<Parsed> {
        if let Some(parsed) = &self.parsed {
            return parsed.clone();
        }
        let parsed = Arc::new(self.read(&self.settings.read_options(true)));
        if parsed.readable_model().is_some() {
            self.kept = Some(Kept::new(parsed.clone()));
        } else if parsed.model().is_none() {
            self.kept = None;
        }
        self.parsed.insert(parsed).clone()
    }

    /// The current text, analysed. After a cancellation it may be asked for again.
    pub fn analyse(&mut self, cancel: &Cancel) -> Result<Arc<Snapshot>, Cancelled> {
        if let Some(snapshot) = &self.snapshot {
            return Ok(snapshot.clone());
        }
        let parsed = self.parse();
        let snapshot = match &mut self.kept {
            Some(kept) if parsed.readable_model().is_some() => {
                kept.snapshot(&mut self.findings, cancel)?
            }
            _ => Arc::new(self.analyse_unreadable(parsed, cancel)?),
        };
        Ok(self.snapshot.insert(snapshot).clone())
    }

    /// Only the mistakes of the current text, which are found without flattening or analysis.
    pub fn mistakes(mut self) -> Snapshot {
        let options =
            ReadOptions { stops_before_flattening: true, ..self.settings.read_options(true) };
        Snapshot::of_mistakes(Arc::new(self.read(&options)))
    }

    /// While a line is half typed, earlier results stand in, so that warnings do not flicker.
    fn analyse_unreadable(
        &mut self,
        parsed: Arc<Parsed>,
        cancel: &Cancel,
    ) -> Result<Snapshot, Cancelled> {
        let (mut earlier, mut stand_ins) = (None, Vec::new());
        if let Some(kept) = &mut self.kept {
            earlier = Some(kept.snapshot(&mut self.findings, cancel)?);
            stand_ins = kept.diagnostics().to_vec();
        }
        // A text that parses has the diagnostics of a fresh open, however it was reached.
        if !parsed.has_syntax_error() {
            stand_ins = undeclared::pairs_of_the_rest(&parsed, &mut self.findings, cancel)?;
        }
        Ok(Snapshot::new(parsed, &mut None, cancel)?.with_last_readable(earlier, stand_ins))
    }

    fn read(&mut self, options: &ReadOptions) -> Parsed {
        let (text, settings) = (self.text.clone(), self.settings.clone());
        match homing_syntax::detect(&self.file_name, &text) {
            Ok(format) => {
                let model = self.reader.read(&text, format, options);
                Parsed::new(text, model, settings).in_editor(format, options)
            }
            Err(why) => Parsed::new(text, Err::<Model, _>(why), settings),
        }
    }
}

/// The language stands for an extension. Some clients call every file that they send `fsm`.
fn name_for_detection(file_name: &str, language_id: &str) -> String {
    let extension = match language_id {
        "fsm" if homing_syntax::has_machine_extension(file_name) => None,
        "fsm" | "dot" | "json" | "csv" | "tsv" | "kiss2" | "mermaid" | "plantuml" => {
            Some(language_id)
        }
        "graphviz" => Some("dot"),
        _ => None,
    };
    extension.map_or_else(|| file_name.to_owned(), |extension| format!("document.{extension}"))
}
