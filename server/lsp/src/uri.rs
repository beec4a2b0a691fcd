//! Carries a document's URI through lsp-types unchanged.
//!
//! `Url` rewrites some URIs (spaces, accents, `..`, escapes in the host) and refuses others, and a
//! client need not recognise the result. Such a URI travels inside the server as a stand-in.

use std::borrow::Cow;

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use tower_lsp::lsp_types::Url;

const STAND_IN_SCHEME: &str = "verbatim:";

/// The URI as the client wrote it.
pub(crate) fn as_received(uri: &Url) -> Cow<'_, str> {
    match uri.as_str().strip_prefix(STAND_IN_SCHEME) {
        Some(encoded) => percent_decode_str(encoded).decode_utf8_lossy(),
        None => uri.as_str().into(),
    }
}

/// The last segment, which hints at the format. No URI has to be a path.
pub(crate) fn file_name(uri: &Url) -> String {
    let uri = as_received(uri);
    let path = uri.split(['?', '#']).next().unwrap_or_default();
    let name = path.rsplit(['/', '\\', ':']).next().unwrap_or_default();
    percent_decode_str(name).decode_utf8_lossy().into()
}

/// A `Url` from which [`as_received`] gives back `uri`.
pub(crate) fn to_url(uri: &str) -> Url {
    let unchanged = |url: &Url| url.as_str() == uri && !uri.starts_with(STAND_IN_SCHEME);
    Url::parse(uri).ok().filter(unchanged).unwrap_or_else(|| {
        let stand_in = format!("{STAND_IN_SCHEME}{}", utf8_percent_encode(uri, NON_ALPHANUMERIC));
        Url::parse(&stand_in).expect("a scheme and an escaped path make a URL")
    })
}

/// Makes the `uri` of a request's document safe to read as a `Url`. Tells whether that changed it.
pub(crate) fn substitute(params: &mut Value) -> bool {
    let Some(Value::String(uri)) = params.pointer_mut("/textDocument/uri") else { return false };
    let received = std::mem::replace(uri, to_url(uri).into());
    received != *uri
}

/// Undoes [`substitute`] in a result, whose depth is the server's own choice.
pub(crate) fn restore(result: &mut Value) {
    let original = |uri: &str| Url::parse(uri).map_or(uri.into(), |it| as_received(&it).into());
    match result {
        Value::Array(items) => items.iter_mut().for_each(restore),
        Value::Object(fields) => fields.iter_mut().for_each(|field| match field {
            (key, Value::String(uri)) if key == "uri" => *uri = original(uri),
            (key, Value::Object(edits)) if key == "changes" => {
                *edits = edits.iter_mut().map(|(uri, it)| (original(uri), it.take())).collect();
            }
            (_, value) => restore(value),
        }),
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(homing_report::testing::seeded(64))]

        #[test]
        fn any_uri_comes_back(uri in "(file:///|verbatim:|untitled:|)[a-cC%3:./ é😀#?\\\\]{0,12}") {
            let url = to_url(&uri);
            let parsed_again = Url::parse(url.as_str()).unwrap();
            prop_assert_eq!(as_received(&parsed_again), uri);
        }
    }
}
