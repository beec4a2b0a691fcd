//! Rewrites a message's parameters into a form that lsp-types will read.
//!
//! lsp-types refuses a whole message for one value that it does not know, even in a field that the
//! server never looks at. So such fields are dropped, and numbers are brought into range.

use serde_json::{Value, json};

pub(crate) fn normalize(method: &str, params: &mut Value) {
    normalize_numbers(params);
    let mut take = |path| params.pointer_mut(path).map(Value::take).unwrap_or_default();
    *params = match method {
        "shutdown" => Value::Null,
        "initialized" => json!({}),
        // `experimental` is the one capability that lsp-types leaves as plain JSON.
        "initialize" => json!({
            "capabilities": { "experimental": take("/capabilities") },
            "initializationOptions": take("/initializationOptions"),
        }),
        "workspace/didChangeConfiguration" => json!({ "settings": take("/settings") }),
        "textDocument/completion" => {
            json!({ "textDocument": take("/textDocument"), "position": take("/position") })
        }
        "textDocument/codeAction" => json!({
            "textDocument": take("/textDocument"),
            "range": take("/range"),
            "context": { "diagnostics": [], "only": take("/context/only") },
        }),
        "textDocument/formatting" | "textDocument/rangeFormatting" => json!({
            "textDocument": take("/textDocument"),
            "range": take("/range"),
            "options": { "tabSize": 2, "insertSpaces": true },
        }),
        _ => return,
    };
}

/// Some languages write every number with a fraction, and clients write "the end of the line" as a
/// number that is too large for a position. serde_json has already bounded the depth.
pub(crate) fn normalize_numbers(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(normalize_numbers),
        Value::Object(fields) => fields.iter_mut().for_each(|(key, value)| match value.as_f64() {
            Some(number) if key == "line" || key == "character" => *value = json!(number as u32),
            _ => normalize_numbers(value),
        }),
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().filter(|it| it.fract() == 0.0) {
                *value = json!(whole as i64);
            }
        }
        _ => {}
    }
}
