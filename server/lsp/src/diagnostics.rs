//! The messages that carry diagnostics, and the status that follows them.
//!
//! This runs at every keystroke, so the messages borrow from the snapshot and are serialised once.

use homing_core::Cancel;
use homing_ide::views::Status;
use homing_report::Snapshot;
use homing_syntax::Severity;
use serde::Serialize;
use serde_json::json;
use tower_lsp::lsp_types::{DiagnosticSeverity, DiagnosticTag, Range, Url};

use crate::outbox::Frame;
use crate::peer::Peer;
use crate::revision::Revision;
use crate::uri;

const PUBLISH: &str = "textDocument/publishDiagnostics";

/// The messages for a revision that has been analysed; none if it is already stale.
pub(crate) fn report(peer: &Peer, revision: &Revision, snapshot: &Snapshot) -> Vec<Frame> {
    if revision.stale.check().is_err() {
        return Vec::new();
    }
    let mut frames = vec![published(peer, revision, snapshot)];
    if peer.support.homing {
        let uri = &*uri::as_received(&revision.uri);
        let status = Status::new(uri.into(), revision.version, snapshot);
        frames.push(Frame::notification("homing/status", status));
    }
    frames
}

/// The message with the snapshot's diagnostics.
pub(crate) fn published(peer: &Peer, revision: &Revision, snapshot: &Snapshot) -> Frame {
    let uri = &*uri::as_received(&revision.uri);
    let diagnostics = snapshot.diagnostics().iter().map(|diagnostic| {
        let related = diagnostic.related.iter().filter(|_| peer.support.related_information);
        let related = related.map(|related| Related {
            location: Location { uri, range: revision.text.range(related.span) },
            message: &related.message,
        });
        Detailed {
            brief: brief(peer, revision, diagnostic),
            related_information: related.collect(),
            data: diagnostic.data.as_ref(),
        }
    });
    let params = Published { uri, version: revision.version, diagnostics: diagnostics.collect() };
    Frame::notification(PUBLISH, params)
}

pub(crate) fn clear(peer: &Peer, uri: &Url, stale: Cancel) {
    let params = json!({ "uri": uri::as_received(uri), "diagnostics": [] });
    peer.outbox.publish(vec![Frame::notification(PUBLISH, params)], stale);
}

/// Enough of a diagnostic for a client to recognise it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Brief<'a> {
    range: Range,
    severity: DiagnosticSeverity,
    code: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code_description: Option<CodeDescription>,
    source: &'a str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<[DiagnosticTag; 1]>,
}

pub(crate) fn brief<'a>(
    peer: &Peer,
    revision: &Revision,
    diagnostic: &'a homing_report::diagnostics::Diagnostic,
) -> Brief<'a> {
    let is_tagged = diagnostic.unnecessary && peer.support.unnecessary_tag;
    Brief {
        range: revision.text.range(diagnostic.span),
        severity: match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        },
        code: diagnostic.code,
        code_description: peer.documentation.as_ref().map(|page| CodeDescription {
            href: homing_report::diagnostics::documentation_link(page.as_str(), diagnostic.code),
        }),
        source: "homing",
        message: diagnostic.message.text(homing_ide::settings_advice),
        tags: is_tagged.then_some([DiagnosticTag::UNNECESSARY]),
    }
}

#[derive(Serialize)]
struct Published<'a, Data> {
    uri: &'a str,
    version: i32,
    diagnostics: Vec<Detailed<'a, Data>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Detailed<'a, Data> {
    #[serde(flatten)]
    brief: Brief<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Related<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<Data>,
}

#[derive(Serialize)]
struct Related<'a> {
    location: Location<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct Location<'a> {
    uri: &'a str,
    range: Range,
}

#[derive(Serialize)]
struct CodeDescription {
    href: String,
}
