//! Names in our own attributes, for those that a DOT id or label cannot hold.
//!
//! Each name is percent-encoded and ends with `;`, so a list can hold the empty name.

use std::fmt::Write;

pub(super) fn encode<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut encoded = String::new();
    for name in names {
        for byte in name.bytes() {
            if byte.is_ascii_alphanumeric() || byte == b'_' {
                encoded.push(byte.into());
            } else {
                _ = write!(encoded, "%{byte:02X}");
            }
        }
        encoded.push(';');
    }
    // AALpy takes any line with this word in it for a node.
    encoded.replace("label", "%6Cabel")
}

pub(super) fn decode(encoded: &str) -> Option<Vec<String>> {
    encoded.split_terminator(';').map(decode_name).collect()
}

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
