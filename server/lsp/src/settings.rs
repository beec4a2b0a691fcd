//! Takes the `homing` section in each of the ways that clients deliver it.

use std::sync::Arc;

use homing_report::Settings;
use homing_report::diagnostics::codes;
use serde_json::Value;
use serde_path_to_error::Segment;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::{ConfigurationItem, ConfigurationParams, MessageType};

use crate::params;
use crate::session::Session;

const SECTION: &str = "homing";

/// Why the server asks the client for its settings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pull {
    AtStart,
    AfterChange,
}

/// Clients send either the section, or an object that holds it.
pub(crate) fn section(settings: &Value) -> &Value {
    settings.get(SECTION).unwrap_or(settings)
}

impl Session {
    /// Tells whether the settings changed.
    pub(crate) fn apply_settings(&self, section: &Value) -> bool {
        if section.is_null() {
            return false;
        }
        let (settings, faults) = read(section.clone());
        faults.into_iter().for_each(|fault| self.peer.outbox.show(MessageType::ERROR, fault));
        let unknown = unknown_codes(&settings);
        let has_changed = self.documents.configure(settings);
        if let Some(message) = unknown.filter(|_| has_changed) {
            self.peer.outbox.show(MessageType::WARNING, message);
        }
        has_changed
    }

    /// A notification without our section only says that something has changed.
    pub(crate) fn settings_changed(self: &Arc<Self>, settings: &Value) {
        if settings.get(SECTION).is_none() && self.peer.support.pull_settings {
            return self.pull_settings(Pull::AfterChange);
        }
        if settings.get(SECTION).is_some() || has_setting(settings) {
            self.update_settings(section(settings));
        }
    }

    pub(crate) fn pull_settings(self: &Arc<Self>, when: Pull) {
        if !self.peer.support.pull_settings {
            return;
        }
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
        let answer =
            self.peer.ask::<WorkspaceConfiguration>(ConfigurationParams { items: vec![item] });
        let session = self.clone();
        tokio::spawn(async move {
            let Ok(Ok(mut sections)) = answer.await else { return };
            sections.iter_mut().for_each(params::normalize_numbers);
            // At the start, a client with nothing to say must not undo `initializationOptions`.
            if let Some(section) =
                sections.first().filter(|it| when == Pull::AfterChange || has_setting(it))
            {
                session.update_settings(section);
            }
        });
    }

    fn update_settings(&self, section: &Value) {
        if self.apply_settings(section) && !self.documents.is_empty() {
            self.peer.refresh_annotations();
        }
    }
}

/// The settings, and a message for each bad value. A bad value is left out, and the rest apply.
fn read(mut section: Value) -> (Settings, Vec<String>) {
    let mut faults = Vec::new();
    // serde stops at the first bad value. So that one is emptied, and the rest are read again.
    while !remove_empty_values(&mut section) {
        let fault = match serde_path_to_error::deserialize(&section) {
            Ok(settings) => return (settings, faults),
            Err(fault) => fault,
        };
        let (mut name, mut value) = (SECTION.to_owned(), &mut section);
        for segment in fault.path() {
            let Segment::Map { key } = segment else { break };
            (name, value) = (format!("{name}.{key}"), &mut value[key]);
        }
        *value = Value::Null;
        faults.push(format!("The setting {name} is ignored: {}.", fault.inner()));
    }
    (Settings::default(), faults)
}

/// Every setting's default is empty, and Lua cannot tell an empty object from an empty list. So
/// `null`, `[]` and `{}` all mean the default. Tells whether `value` is left empty itself.
fn remove_empty_values(value: &mut Value) -> bool {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, value| !remove_empty_values(value));
            fields.is_empty()
        }
        Value::Array(items) => items.is_empty(),
        other => other.is_null(),
    }
}

fn unknown_codes(settings: &Settings) -> Option<String> {
    let is_unknown = |code: &&String| !codes().any(|known| known == *code);
    let unknown = settings.diagnostics.severity.keys().find(is_unknown)?;
    let known = codes().collect::<Vec<_>>().join(", ");
    Some(format!("{SECTION}.diagnostics.severity has no code {unknown:?}. The codes are {known}."))
}

fn has_setting(section: &Value) -> bool {
    let names =
        ["otherwise", "hide", "budget", "diagnostics", "inlayHints", "codeLens", "anyDiagram"];
    names.iter().any(|name| section.get(name).is_some())
}
