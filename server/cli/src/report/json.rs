//! A report as one JSON object.

use homing_report::{FileVerdict, Summary};
use homing_syntax::Severity;
use serde::Serialize;

use super::file::Report;
use super::finding::Finding;

const NO_MACHINE: Summary = Summary {
    verdict: FileVerdict::Invalid,
    states: 0,
    inputs: 0,
    outputs: 0,
    transitions: 0,
    complete: false,
    observable: false,
    deterministic: false,
    non_homing_pairs: 0,
};

#[derive(Serialize)]
pub(crate) struct ReportJson<'a> {
    path: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<usize>,
    #[serde(flatten)]
    summary: Summary,
    diagnostics: Vec<FindingJson<'a>>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    code: &'a str,
    severity: &'a str,
    message: String,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<&'a [String; 2]>,
}

pub(crate) fn object(report: &Report) -> ReportJson<'_> {
    ReportJson {
        path: &report.path,
        diagram: report.diagram,
        summary: report.summary.unwrap_or(NO_MACHINE),
        diagnostics: report.findings.iter().map(finding).collect(),
    }
}

fn finding(finding: &Finding) -> FindingJson<'_> {
    let severity = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "information",
        Severity::Hint => "hint",
    };
    let (line, column) = finding.start();
    FindingJson {
        code: finding.code,
        severity,
        message: finding.text(),
        line,
        column,
        states: finding.states.as_ref(),
    }
}
