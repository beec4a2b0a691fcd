//! Names as lines, between a command and a system.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use crate::output::{json_line, printable};

/// The longest line that is read, in bytes.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;

pub(crate) enum Line {
    Text(String),
    TooLong,
    End,
}

/// The name as it is, or as a JSON string if a line could not carry it.
pub(crate) fn encode(name: &str) -> String {
    let is_plain = !name.is_empty()
        && name == name.trim()
        && !name.starts_with('"')
        && printable(name) == name;
    if is_plain { format!("{name}\n") } else { json_line(&name) }
}

/// What a line names. Space around it does not count.
pub(crate) fn decode(line: &str) -> Cow<'_, str> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let string = line.starts_with('"').then(|| serde_json::from_str(line).ok()).flatten();
    string.map_or(Cow::Borrowed(line), Cow::Owned)
}

pub(crate) fn read_line(reader: &mut impl BufRead) -> io::Result<Line> {
    let mut bytes = Vec::new();
    reader.take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut bytes)?;
    Ok(match bytes.len() {
        0 => Line::End,
        length if length > MAX_LINE_BYTES => Line::TooLong,
        _ => Line::Text(String::from_utf8_lossy(&bytes).into_owned()),
    })
}
