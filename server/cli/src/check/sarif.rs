//! Results as one SARIF 2.1.0 log, for code-scanning services.

use std::collections::BTreeSet;
use std::path::Path;

use homing_report::diagnostics::{explain, summary};
use homing_syntax::Severity;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::file_result::FileResult;
use super::paths;
use crate::diagnostic::{Located, Location};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub(super) fn log(results: &[FileResult]) -> Value {
    let diagnostics = || {
        results.iter().flat_map(|result| {
            result.diagnostics.iter().map(move |diagnostic| (result, diagnostic))
        })
    };
    let codes: BTreeSet<&str> = diagnostics().map(|(_, diagnostic)| diagnostic.code).collect();
    let rules = codes.into_iter().map(rule);
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "homing", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>()}},
            "columnKind": "unicodeCodePoints",
            "results": diagnostics().map(|(result, diagnostic)| sarif_result(&uri(&result.path), diagnostic)).collect::<Value>(),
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

fn sarif_result(uri: &str, diagnostic: &Located) -> Value {
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    };
    let related = diagnostic.related.iter().enumerate().map(|(id, (location, text))| {
        json!({"id": id, "physicalLocation": physical_location(uri, Some(location)), "message": message(text)})
    });
    json!({
        "ruleId": diagnostic.code,
        "level": level,
        "message": message(&diagnostic.text()),
        "locations": [{"physicalLocation": physical_location(uri, diagnostic.location.as_ref())}],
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

fn physical_location(uri: &str, location: Option<&Location>) -> Value {
    let region = location.map_or(json!({"startLine": 1}), |Location { start, end, .. }| {
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column})
    });
    json!({"artifactLocation": {"uri": uri}, "region": region})
}

fn uri(path: &str) -> String {
    let plain = paths::plain(path.as_ref());
    let encoded = utf8_percent_encode(plain.trim_start_matches('/'), ESCAPED_IN_PATHS);
    if Path::new(path).is_absolute() { format!("file:///{encoded}") } else { encoded.to_string() }
}
