//! Turns a frame's body into a JSON-RPC message.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};

use crate::errors;

pub(super) enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The client's answer to a request of ours.
    Answer(Response),
    /// Neither; this is the error to send back.
    Bad(Response),
}

impl Incoming {
    pub(super) fn unreadable(cause: impl ToString) -> Self {
        let error = errors::with_code(ErrorCode::ParseError, cause.to_string());
        Incoming::Bad(Response::from_error(Id::Null, error))
    }

    pub(super) fn decode(body: &[u8]) -> Self {
        // Dropping an edit for one bad character would leave the server with another text than the client's.
        let parsed = serde_json::from_slice(body).or_else(|_| {
            serde_json::from_str(&replace_lone_surrogates(&String::from_utf8_lossy(body)))
        });
        match parsed {
            Ok(message) => Self::classify(message),
            Err(cause) => Self::unreadable(format!("the message is not JSON: {cause}")),
        }
    }

    fn classify(message: Value) -> Self {
        let id = message.get("id").and_then(|id| Id::deserialize(id).ok()).unwrap_or(Id::Null);
        let has = |key| message.get(key).is_some();
        let cause = if has("method") {
            match serde_json::from_value(message) {
                Ok(request) => return Incoming::Call(request),
                Err(cause) => cause.to_string(),
            }
        } else if has("result") || has("error") {
            let malformed = |_| Response::from_error(id, Error::invalid_request());
            return Incoming::Answer(serde_json::from_value(message).unwrap_or_else(malformed));
        } else {
            "it is not an object with a method, a result or an error".into()
        };
        let message = format!("the message is not JSON-RPC 2.0: {cause}");
        let error = errors::with_code(ErrorCode::InvalidRequest, message);
        Incoming::Bad(Response::from_error(id, error))
    }
}

/// Replaces each escape of a lone surrogate with U+FFFD, which is as wide in UTF-16.
fn replace_lone_surrogates(mut json: &str) -> String {
    const ESCAPE_BYTES: usize = r"\uD800".len();
    let unit_at = |text: &str, at: usize| {
        u16::from_str_radix(text.get(at..at + ESCAPE_BYTES)?.strip_prefix(r"\u")?, 16).ok()
    };
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let (before, escape) = json.split_at(at);
        mended.push_str(before);
        let length = match (unit_at(escape, 0), unit_at(escape, ESCAPE_BYTES)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE_BYTES,
            (Some(0xD800..=0xDFFF), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                json = &escape[ESCAPE_BYTES..];
                continue;
            }
            _ => escape.ceil_char_boundary(2),
        };
        mended.push_str(&escape[..length]);
        json = &escape[length..];
    }
    mended + json
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        for (json, mended) in [
            (r"a\ud83db", "a\u{FFFD}b"),
            (r"\uDE00\uD83D", "\u{FFFD}\u{FFFD}"),
            (r"\ud83d\ud83d\ude00", "\u{FFFD}\\ud83d\\ude00"),
            (r"\\ud83d \u00e9 \n", r"\\ud83d \u00e9 \n"),
            (r"\é\ud8é\", r"\é\ud8é\"),
        ] {
            assert_eq!(replace_lone_surrogates(json), mended);
        }
    }
}
