//! Cuts the input into frames, and finds its footing again after a bad one.

use std::io::{self, BufRead, Read};

/// The largest message that the server reads.
const MAX_BODY_BYTES: u64 = 256 << 20;
/// Only the end of a longer header line is kept.
const MAX_HEADER_BYTES: usize = 1024;
const LENGTH_HEADER: &str = "content-length:";

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BadFrame {
    #[error("the message has no Content-Length header with a number")]
    NoLength,
    #[error("the message is over the limit of {MAX_BODY_BYTES} bytes")]
    TooLarge,
}

/// The next frame's body. Fails at the end of the input.
///
/// The body of a bad frame is not skipped by its claimed length, which cannot be trusted. It is
/// read as the start of the next header line, of which only the end counts.
pub(crate) fn read_frame(input: &mut impl BufRead) -> io::Result<Result<Vec<u8>, BadFrame>> {
    let length = match read_length(input)? {
        None => return Ok(Err(BadFrame::NoLength)),
        Some(length) if length > MAX_BODY_BYTES => return Ok(Err(BadFrame::TooLarge)),
        Some(length) => length,
    };
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body)? as u64) < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(Ok(body))
}

fn read_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let line = read_line_end(input)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_headers {
            return Ok(length);
        }
        has_headers |= !line.is_empty();
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
}

fn read_line_end(input: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(MAX_HEADER_BYTES));
        if input.take(MAX_HEADER_BYTES as u64).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(line)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GOOD: &str = "Content-Length: 2\r\n\r\n{}";

    fn frames(input: &str) -> Vec<Result<String, BadFrame>> {
        let mut input = input.as_bytes();
        std::iter::from_fn(|| read_frame(&mut input).ok())
            .map(|frame| frame.map(|body| String::from_utf8(body).unwrap()))
            .collect()
    }

    fn good() -> Result<String, BadFrame> {
        Ok("{}".into())
    }

    #[test]
    fn headers_come_in_any_case_and_order() {
        let input =
            format!("Content-Type: x\r\ncontent-length:2\r\nOther: y\r\n\r\n{{}}\r\n{GOOD}");
        assert_eq!(frames(&input), [good(), good()]);
    }

    #[test]
    fn reading_goes_on_after_a_frame_without_a_length() {
        for header in ["Content-Type: x", "Content-Length: -1", "Content-Length: many", "\u{0}"] {
            let input = format!("{header}\r\n\r\n{{\"id\":1}}{GOOD}");
            assert_eq!(frames(&input), [Err(BadFrame::NoLength), good()], "{header}");
        }
    }

    #[test]
    fn a_huge_length_swallows_nothing() {
        for padding in [0, 1000, 1010, 1024, 50_000] {
            let body = format!("\"Content-Length: 9{}\"", "x".repeat(padding));
            let input = format!("Content-Length: 99999999999\r\n\r\n{body}{GOOD}");
            assert_eq!(frames(&input), [Err(BadFrame::TooLarge), good()]);
        }
    }

    #[test]
    fn a_short_length_spoils_one_frame() {
        let input = format!("Content-Length: 3\r\n\r\n{{\"id\":1}}{GOOD}");
        assert_eq!(frames(&input), [Ok("{\"i".into()), good()]);
    }

    #[test]
    fn a_cut_off_frame_is_the_end() {
        assert_eq!(frames(&format!("{GOOD}Content-Length: 9\r\n\r\n{{")), [good()]);
    }
}
