//! A result as one JSON object.

use homing_report::Summary;
use homing_syntax::Severity;
use serde::Serialize;

use super::file_result::FileResult;
use crate::diagnostic::Located;

#[derive(Serialize)]
pub(super) struct FileJson<'a> {
    path: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<usize>,
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    caveat: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    mistakes_only: bool,
    diagnostics: Vec<DiagnosticJson<'a>>,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    code: &'a str,
    severity: &'a str,
    message: String,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<&'a [String; 2]>,
}

pub(super) fn object(result: &FileResult) -> FileJson<'_> {
    FileJson {
        path: &result.path,
        diagram: result.diagram,
        summary: result.summary.unwrap_or_default(),
        caveat: result.caveat.as_deref(),
        mistakes_only: result.is_guest,
        diagnostics: result.diagnostics.iter().map(diagnostic_json).collect(),
    }
}

fn diagnostic_json(diagnostic: &Located) -> DiagnosticJson<'_> {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "information",
        Severity::Hint => "hint",
    };
    let (line, column) = diagnostic.start();
    DiagnosticJson {
        code: diagnostic.code,
        severity,
        message: diagnostic.text(),
        line,
        column,
        states: diagnostic.states.as_ref(),
    }
}
