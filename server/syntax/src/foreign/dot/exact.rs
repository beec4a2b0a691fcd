//! Names in our own attributes, for those that a DOT id or label cannot hold.
//!
//! Each name is percent-encoded and ends with `;`, so a list can hold the empty name.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_');

pub(super) fn encode<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let encode = |name| utf8_percent_encode(name, ESCAPED).chain([";"]);
    let encoded: String = names.into_iter().flat_map(encode).collect();
    // AALpy takes any line with this word in it for a node.
    encoded.replace("label", "%6Cabel")
}

pub(super) fn decode(encoded: &str) -> Option<Vec<String>> {
    encoded.split_terminator(';').map(decode_name).collect()
}

/// Unlike the library, this refuses a `%` with no two digits after it.
fn decode_name(encoded: &str) -> Option<String> {
    let mut pieces = encoded.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(hex, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}
