//! What a document's threads are given for each change.

use std::sync::{Arc, mpsc};

use homing_report::Settings;
use homing_syntax::TextEdit;

use crate::peer::Progress;
use crate::revision::Revision;

pub(super) struct Job {
    /// What leads from the last job's text to this one's.
    pub(super) edits: Vec<TextEdit>,
    pub(super) settings: Settings,
    pub(super) revision: Arc<Revision>,
    pub(super) pause_skipped: mpsc::Receiver<()>,
    pub(super) _progress: Option<Progress>,
}
