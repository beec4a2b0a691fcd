//! Reads a log a line at a time, in any encoding that a machine's file may have.
//!
//! A log may be endless, so its first four bytes must tell how wide its characters are.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::wire::MAX_LINE_BYTES;

/// Why a log cannot be read, and where.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub(super) struct LogError {
    pub(super) line: u64,
    pub(super) cause: String,
}

pub(super) struct Lines {
    reader: BufReader<Box<dyn Read>>,
    /// The byte-order mark of UTF-16 or UTF-32, which is as wide as a code unit. Otherwise empty.
    mark: &'static [u8],
    bytes: Vec<u8>,
    text: String,
    number: u64,
    /// Whether the last line ended in CR, so that an LF may still belong to it.
    is_after_return: bool,
}

impl Lines {
    pub(super) fn new(mut source: Box<dyn Read>) -> Result<Self, LogError> {
        let mut head = Vec::new();
        source.by_ref().take(4).read_to_end(&mut head).map_err(|error| unreadable(1, &error))?;
        let mark: &[u8] = match head.as_slice() {
            [0xff, 0xfe, 0, 0] | [1..=0xff, 0, 0, 0] => b"\xff\xfe\0\0",
            [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=0xff] => b"\0\0\xfe\xff",
            [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => b"\xff\xfe",
            [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => b"\xfe\xff",
            _ => b"",
        };
        let whole: Box<dyn Read> = Box::new(Cursor::new(head).chain(source));
        let reader = BufReader::with_capacity(1 << 16, whole);
        Ok(Lines {
            reader,
            mark,
            bytes: Vec::new(),
            text: String::new(),
            number: 0,
            is_after_return: false,
        })
    }

    /// The current line's number, from 1.
    pub(super) fn number(&self) -> u64 {
        self.number
    }

    /// The current line, without its line end.
    pub(super) fn text(&self) -> &str {
        // Logs that were joined have a byte-order mark where each began.
        self.text.trim_start_matches('\u{feff}')
    }

    pub(super) fn error(&self, cause: impl ToString) -> LogError {
        LogError { line: self.number, cause: cause.to_string() }
    }

    /// Moves to the next line, unless there is none.
    pub(super) fn advance(&mut self) -> Result<bool, LogError> {
        self.number += 1;
        let mut end = self.read_to_line_end()?;
        if self.is_after_return && end == Some(b'\n') && self.bytes.is_empty() {
            end = self.read_to_line_end()?;
        }
        self.is_after_return = end == Some(b'\r');
        match str::from_utf8(&self.bytes) {
            Ok(text) if self.mark.is_empty() && !text.contains('\0') => {
                text.clone_into(&mut self.text)
            }
            Ok(_) if self.mark.is_empty() => {
                return Err(self.error("this is binary data, not text"));
            }
            _ => {
                let decoded = homing_syntax::decode([self.mark, &self.bytes].concat());
                self.text = decoded.map_err(|error| self.error(error))?.0;
            }
        }
        Ok(end.is_some() || !self.bytes.is_empty())
    }

    /// Fills `bytes`, and returns the CR or LF that follows them, unless the log ends there.
    fn read_to_line_end(&mut self) -> Result<Option<u8>, LogError> {
        self.bytes.clear();
        while self.bytes.len() <= MAX_LINE_BYTES {
            let buffer = self.reader.fill_buf().map_err(|error| unreadable(self.number, &error))?;
            if buffer.is_empty() {
                return Ok(None);
            }
            let length = match self.mark.len() {
                0 => buffer.iter().position(is_line_end).map_or(buffer.len(), |at| at + 1),
                _ => 1,
            };
            self.bytes.extend_from_slice(&buffer[..length]);
            self.reader.consume(length);
            if let Some(end) = self.take_line_end() {
                return Ok(Some(end));
            }
        }
        Err(self.error(format_args!("the line is over the limit of {MAX_LINE_BYTES} bytes")))
    }

    /// Removes the last code unit if it is whole and ends a line.
    fn take_line_end(&mut self) -> Option<u8> {
        let width = self.mark.len().max(1);
        let start = self.bytes.len().checked_sub(width).filter(|start| start % width == 0)?;
        let unit = &self.bytes[start..];
        let is_little_endian = self.mark.first() == Some(&0xff);
        let (&low, high) = if is_little_endian { unit.split_first() } else { unit.split_last() }?;
        (is_line_end(&low) && high.iter().all(|&byte| byte == 0)).then(|| {
            self.bytes.truncate(start);
            low
        })
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn unreadable(line: u64, error: &io::Error) -> LogError {
    LogError { line, cause: format!("cannot read the log: {error}") }
}
