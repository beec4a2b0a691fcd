//! Reports as one SARIF 2.1.0 log, for code-scanning services.

use std::collections::BTreeSet;
use std::path::Path;

use homing_report::diagnostics::{explain, summary};
use homing_syntax::Severity;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::file::Report;
use super::finding::Finding;
use super::paths;
use super::place::Place;

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(crate) fn log(reports: &[Report]) -> Value {
    let findings = || {
        reports
            .iter()
            .flat_map(|report| report.findings.iter().map(move |finding| (report, finding)))
    };
    let codes: BTreeSet<&str> = findings().map(|(_, finding)| finding.code).collect();
    let rules = codes.into_iter().map(rule);
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "homing", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>()}},
            "columnKind": "unicodeCodePoints",
            "results": findings().map(|(report, finding)| result(&uri(&report.path), finding)).collect::<Value>(),
        }],
    })
}

fn rule(code: &str) -> Value {
    let explanation = explain(code).unwrap_or(code);
    let first_paragraph = explanation.split("\n\n").next().unwrap_or(code).replace('\n', " ");
    json!({
        "id": code,
        "shortDescription": message(summary(code).unwrap_or(code)),
        "fullDescription": message(&first_paragraph),
        "help": {"text": with_doubled_braces(explanation), "markdown": with_doubled_braces(explanation)},
    })
}

fn result(uri: &str, finding: &Finding) -> Value {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    };
    let related = finding.related.iter().enumerate().map(|(id, (place, text))| {
        json!({"id": id, "physicalLocation": location(uri, Some(place)), "message": message(text)})
    });
    json!({
        "ruleId": finding.code,
        "level": level,
        "message": message(&finding.text()),
        "locations": [{"physicalLocation": location(uri, finding.place.as_ref())}],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// SARIF reads `[text](target)` in a plain message as a link, so a name must not form one.
fn message(text: &str) -> Value {
    json!({"text": with_doubled_braces(text).replace("](", "\\](")})
}

/// A single brace would begin or end a placeholder (SARIF 2.1.0, section 3.11.5).
fn with_doubled_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn location(uri: &str, place: Option<&Place>) -> Value {
    let region = place.map_or(json!({"startLine": 1}), |Place { start, end, .. }| {
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    });
    json!({"artifactLocation": {"uri": uri}, "region": region})
}

fn uri(path: &str) -> String {
    let plain = paths::plain(path.as_ref());
    let encoded = utf8_percent_encode(plain.trim_start_matches('/'), ESCAPED_IN_PATHS);
    if Path::new(path).is_absolute() { format!("file:///{encoded}") } else { encoded.to_string() }
}
