//! Takes the `homing` section in each of the ways that clients deliver it.

use std::sync::Arc;

use homing_report::Settings;
use serde_json::Value;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, WorkspaceConfiguration,
};
use tower_lsp::lsp_types::{ConfigurationItem, ConfigurationParams, MessageType};

use crate::session::Session;

const SECTION: &str = "homing";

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
    /// Tells whether the settings changed. Bad ones are refused whole.
    pub(crate) fn apply_settings(&self, section: &Value) -> bool {
        match serde_path_to_error::deserialize::<_, Option<Settings>>(section) {
            Ok(None) => false,
            Ok(Some(settings)) => {
                let has_changed = self.documents.configure(settings);
                if has_changed {
                    self.report_unknown_codes();
                }
                has_changed
            }
            Err(fault) => {
                let path = format!("{SECTION}.{}", fault.path());
                let (path, cause) = (path.trim_end_matches('.'), fault.inner());
                let message =
                    format!("Bad setting {path}: {cause}. The last good settings stay in force.");
                self.peer.show(MessageType::ERROR, message);
                false
            }
        }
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

    fn report_unknown_codes(&self) {
        for code in self.documents.settings().diagnostics.severity.keys() {
            if !homing_report::diagnostics::codes().any(|known| known == code) {
                let codes = homing_report::diagnostics::codes().collect::<Vec<_>>().join(", ");
                let message = format!(
                    "{SECTION}.diagnostics.severity: there is no code {code:?}. The codes are {codes}."
                );
                self.peer.show(MessageType::WARNING, message);
            }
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
            let Ok(Ok(sections)) = answer.await else { return };
            // At the start, a client with nothing to say must not undo `initializationOptions`.
            if let Some(section) =
                sections.first().filter(|it| when == Pull::AfterChange || has_setting(it))
            {
                session.update_settings(section);
            }
        });
    }

    fn update_settings(&self, section: &Value) {
        if !self.apply_settings(section) || self.documents.is_empty() {
            return;
        }
        if self.peer.support.lens_refresh {
            self.peer.ask::<CodeLensRefresh>(());
        }
        if self.peer.support.hint_refresh {
            self.peer.ask::<InlayHintRefreshRequest>(());
        }
    }
}

fn has_setting(section: &Value) -> bool {
    let names = ["otherwise", "budget", "diagnostics", "inlayHints", "codeLens"];
    names.iter().any(|name| section.get(name).is_some())
}
