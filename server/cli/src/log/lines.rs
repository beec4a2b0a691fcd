//! Reads a log a line at a time, in any encoding that a machine's file may have.
//!
//! A log may be endless, or still be written. So one line or row is held at a time, and the
//! encoding is told from the bytes that have come so far.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use homing_syntax::table::{closing_quote, unclosed_cell};
use homing_syntax::{Encoding, Kind, Model, encode};

use crate::wire::MAX_LINE_BYTES;

/// The longest byte-order mark, and the widest code unit.
const MAX_UNIT_BYTES: u64 = 4;
const MAX_RESULT_BYTES: usize = 256 << 20;

/// What is wrong with a log, and on which line.
pub(crate) struct LogError {
    pub(crate) line: u64,
    pub(crate) cause: String,
}

/// A cursor on the lines of a log. It starts before the first.
pub(crate) struct Lines {
    /// The first bytes, which were read to tell the encoding, and then the rest.
    source: Chain<Cursor<Vec<u8>>, BufReader<Box<dyn Read>>>,
    encoding: Encoding,
    /// CR and LF in that encoding. Each is one code unit.
    line_ends: [(char, Vec<u8>); 2],
    text: String,
    number: u64,
    /// Whether the last line ended in CR, so that an LF may still belong to it.
    is_after_return: bool,
    doubt: Option<LogError>,
    /// The machine's names that are not ASCII. They show which code page a log is in.
    names: Vec<String>,
    /// Whether any line so far was not ASCII.
    has_left_ascii: bool,
}

impl Lines {
    /// Waits for the first few bytes.
    pub(crate) fn new(source: Box<dyn Read>) -> Result<Self, LogError> {
        let (mut source, mut head) = (BufReader::with_capacity(1 << 16, source), Vec::new());
        let read = source.by_ref().take(MAX_UNIT_BYTES).read_to_end(&mut head);
        read.map_err(|error| unreadable(1, error))?;
        let encoding = Encoding::of(&[&head, source.buffer()].concat()).without_mark();
        let encoded = |end: char| (end, encode(&end.to_string(), encoding).unwrap_or_default());
        Ok(Lines {
            source: Cursor::new(head).chain(source),
            encoding,
            line_ends: ['\r', '\n'].map(encoded),
            text: String::new(),
            number: 0,
            is_after_return: false,
            doubt: None,
            names: Vec::new(),
            has_left_ascii: false,
        })
    }

    /// Says which machine the log is to be of.
    pub(crate) fn expect_names_of(&mut self, model: &Model) {
        let names = [Kind::Input, Kind::Output].into_iter().flat_map(|it| model.names(it).iter());
        self.names = names.filter(|name| !name.is_ascii()).map(String::from).collect();
    }

    /// The current line's number, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// The current line, without its line end.
    pub(crate) fn text(&self) -> &str {
        // Logs that were joined have a byte-order mark where each began.
        self.text.trim_start_matches('\u{feff}')
    }

    /// An error on the current line.
    pub(crate) fn error(&self, cause: impl ToString) -> LogError {
        LogError { line: self.number, cause: cause.to_string() }
    }

    /// The first line so far whose code page was guessed.
    pub(crate) fn doubt(&self) -> Option<&LogError> {
        self.doubt.as_ref()
    }

    /// Moves to the next line, unless there is none.
    pub(crate) fn advance(&mut self) -> Result<bool, LogError> {
        self.number += 1;
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        let mut end = self.read_line(&mut bytes)?;
        if self.is_after_return && end == Some('\n') && bytes.is_empty() {
            end = self.read_line(&mut bytes)?;
        }
        self.is_after_return = end == Some('\r');
        let encoding = if bytes.is_ascii() { self.encoding } else { self.encoding_of(&bytes) };
        let (text, encoding) = encoding.decode(bytes).map_err(|error| self.error(error))?;
        // A program that crashes may leave its log padded with zeros.
        if text.contains('\0') {
            return Err(self.error("this is binary data, not text"));
        }
        if encoding.is_legacy() && self.doubt.is_none() {
            self.doubt = encoding.doubt(&text).map(|cause| self.error(cause));
        }
        self.text = text;
        Ok(end.is_some() || !self.text.is_empty())
    }

    /// Makes the current line a whole row of a table, whose quoted cells may hold line breaks.
    pub(crate) fn finish_row(&mut self, separator: char) -> Result<(), LogError> {
        let Some(mut open) = unclosed_cell(self.text(), separator) else { return Ok(()) };
        let (line, mut row) = (self.number, self.text().to_owned());
        while self.advance()? {
            row.extend(["\n", self.text()]);
            if row.len() > MAX_LINE_BYTES {
                let cause = format!("the row is over the limit of {MAX_LINE_BYTES} bytes");
                return Err(self.error(cause + "; is a quote left open?"));
            }
            // Only the open cell is looked at again, and only once it ends, which keeps this
            // linear.
            if closing_quote(self.text()).is_some() {
                let Some(next) = unclosed_cell(&row[open..], separator) else {
                    self.text = row;
                    return Ok(());
                };
                open += next;
            }
        }
        Err(LogError { line, cause: "a quote is not closed".to_owned() })
    }

    /// The encoding of a line that is not ASCII. A code page, once it is found, stays.
    fn encoding_of(&mut self, line: &[u8]) -> Encoding {
        let as_utf8 = str::from_utf8(line).ok();
        // A short line in a code page may be valid UTF-8 by chance, so the first is judged together
        // with those that have come after it.
        let is_first = !std::mem::replace(&mut self.has_left_ascii, true);
        if self.encoding == Encoding::default() && (is_first || as_utf8.is_none()) {
            let (head, rest) = self.source.get_ref();
            let unread = &head.get_ref()[head.position() as usize..];
            let sample = [line, b"\n", unread, rest.buffer()].concat();
            let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
            self.encoding = self.encoding.in_view_of(&sample, &names);
        }
        // Logs that were joined may have both.
        let has_name = |text: &str| self.names.iter().any(|name| text.contains(name));
        let is_utf8 = self.encoding.is_legacy() && as_utf8.is_some_and(has_name);
        if is_utf8 { Encoding::default() } else { self.encoding }
    }

    /// Fills `bytes` with a line. Gives the CR or LF after it, unless the log ends there.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> Result<Option<char>, LogError> {
        let unit = self.line_ends[0].1.len();
        let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
        bytes.clear();
        while bytes.len() <= max_length(bytes) {
            let buffer = self.source.fill_buf().map_err(|error| unreadable(self.number, error))?;
            let length = match unit {
                _ if buffer.is_empty() => return Ok(None),
                1 => buffer.iter().position(is_line_end).map_or(buffer.len(), |at| at + 1),
                // A byte of a wide character may look like a line end, so each is taken in turn.
                _ => 1,
            };
            bytes.extend_from_slice(&buffer[..length]);
            self.source.consume(length);
            let is_last =
                |end: &[u8]| bytes.last() == end.last() && (unit == 1 || bytes.ends_with(end));
            let end = self.line_ends.iter().find(|(_, encoded)| is_last(encoded));
            if let Some(&(end, _)) = end.filter(|_| bytes.len().is_multiple_of(unit)) {
                bytes.truncate(bytes.len() - unit);
                return Ok(Some(end));
            }
        }
        Err(self.error(format!("the line is over the limit of {} bytes", max_length(bytes))))
    }
}

/// A saved result of `test` is one line, with a whole run and every transition that it missed.
fn max_length(line: &[u8]) -> usize {
    if line.starts_with(br#"{"result":"#) { MAX_RESULT_BYTES } else { MAX_LINE_BYTES }
}

fn unreadable(line: u64, error: io::Error) -> LogError {
    LogError { line, cause: format!("cannot read the log: {error}") }
}
