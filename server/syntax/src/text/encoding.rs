//! Bytes to text and back, in the encodings that people save machines and logs in.

use encoding_rs::{DecoderResult, WINDOWS_1252};

use super::code_page::{self, CodePage};
use super::lines::lines;
use super::show::show_text;

/// How many bytes are looked at to recognise UTF-16 or UTF-32 that has no byte-order mark.
const SAMPLE: usize = 512;

/// How a file was stored, so that it can be written back in the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    /// Its byte-order mark, or nothing.
    mark: &'static [u8],
}

impl Encoding {
    /// The encoding of bytes that begin with `start`. It is UTF-8 until a byte proves otherwise.
    pub fn of(start: &[u8]) -> Self {
        let marked = Charset::MARKS.into_iter().find(|(mark, _)| start.starts_with(mark));
        let (mark, charset) = marked.unwrap_or_else(|| (&[], Charset::unmarked(start)));
        Encoding { charset, mark }
    }

    /// The encoding of a piece cut out of the file, which need not start with the mark.
    pub fn without_mark(self) -> Self {
        Encoding { mark: &[], ..self }
    }

    /// The encoding of a log that has the bytes of `sample`, and whose machine has these names
    /// outside ASCII. It is a code page if the sample is not UTF-8, though its end may be cut off.
    pub fn in_view_of(self, sample: &[u8], names: &[&str]) -> Self {
        let is_legacy = str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
        if self.charset == Charset::Utf8 && is_legacy {
            return Encoding::legacy(code_page::guess_by_names(sample, names), Source::Guessed);
        }
        self
    }

    /// Whether it is a code page, and no form of Unicode.
    pub fn is_legacy(self) -> bool {
        matches!(self.charset, Charset::Legacy { .. })
    }

    /// The text, and the encoding that it turned out to have.
    #[inline]
    pub fn decode(self, mut bytes: Vec<u8>) -> Result<(String, Self), EncodingError> {
        bytes.drain(..self.mark.len());
        let text = match self.charset {
            Charset::Utf16(order) => utf16(&bytes, order).map_err(|at| ("UTF-16", at)),
            Charset::Utf32(order) => utf32(&bytes, order).map_err(|at| ("UTF-32", at)),
            Charset::Legacy { page, source, .. } => return legacy(&bytes, page, source),
            Charset::Utf8 => match String::from_utf8(bytes) {
                Ok(text) => Ok(text),
                Err(error) if self.mark.is_empty() => {
                    let bytes = error.as_bytes();
                    return legacy(bytes, code_page::guess(bytes), Source::Guessed);
                }
                Err(error) => Err(("UTF-8", error.utf8_error().valid_up_to())),
            },
        };
        let malformed = |(name, at)| EncodingError::Malformed(name, self.mark.len() + at + 1);
        Ok((text.map_err(malformed)?, self))
    }

    /// Why the decoded `text` may not be what was meant: its code page is a guess, or it is not in
    /// the one that it declares.
    pub fn doubt(self, text: &str) -> Option<String> {
        let (reading, remedy) = match self.charset {
            Charset::Legacy { page, source: Source::Guessed, .. } => {
                let name = page.name();
                (format!("is not UTF-8, and is guessed to be {name}"), "save it as UTF-8")
            }
            Charset::Utf8 => {
                let name = code_page::declared(text.as_bytes())?.name();
                (format!("declares {name}, but is read as the UTF-8 that it is"), "save it again")
            }
            _ => return None,
        };
        let at = text.find(|char: char| !char.is_ascii())?;
        let is_gap = |char: char| char.is_ascii() && !char.is_ascii_alphanumeric();
        let start = text[..at].rfind(is_gap).map_or(0, |gap| gap + 1);
        let word = show_text(text[start..].split(is_gap).next()?);
        // A log's line comes alone, and its reader knows the number.
        let line = text
            .contains(['\n', '\r'])
            .then(|| lines(&text[..text.ceil_char_boundary(at + 1)]).count());
        let place = line.map(|line| format!(" in line {line}")).unwrap_or_default();
        Some(format!("the file {reading}, which gives {word}{place}; if that is wrong, {remedy}"))
    }

    fn legacy(page: CodePage, source: Source) -> Self {
        Encoding { charset: Charset::Legacy { page, source, is_reversible: true }, mark: &[] }
    }
}

/// Why bytes and text could not be turned into each other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodingError {
    /// The bytes are not text.
    #[error("this is a binary file, not text")]
    Binary,
    /// The file starts in one encoding and breaks its rules.
    #[error("the file is {0}, but byte {1} is not valid there; save it again as UTF-8")]
    Malformed(&'static str, usize),
    /// The text has a character that the file's encoding lacks.
    #[error("the file is {0}, which has no U+{code:04X}; save it as UTF-8 first", code = u32::from(*.1))]
    Unwritable(&'static str, char),
    /// Writing the text would change bytes that nobody has edited.
    #[error("the file is {0}, with bytes that would not be written back; save it as UTF-8 first")]
    Irreversible(&'static str),
}

/// The text of a file, without its byte-order mark. Valid UTF-8 is not copied.
///
/// Bytes that are neither Unicode nor binary are in the code page that they declare, or else in the
/// likeliest.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), EncodingError> {
    // Editors save as UTF-8 and leave an old declaration, while text in a code page is hardly ever
    // valid UTF-8 by chance.
    let is_true = |_: &CodePage| bytes.is_ascii() || str::from_utf8(&bytes).is_err();
    match code_page::declared(&bytes).filter(is_true) {
        Some(page) => legacy(&bytes, page, Source::Declared),
        None => Encoding::of(&bytes).decode(bytes),
    }
}

/// The bytes of `text` in the encoding that [`decode`] found, byte-order mark included.
pub fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, EncodingError> {
    let mut bytes = encoding.mark.to_vec();
    match encoding.charset {
        Charset::Utf8 => bytes.extend(text.as_bytes()),
        Charset::Utf16(order) => {
            bytes.extend(text.encode_utf16().flat_map(|it| order.arrange(it.to_be_bytes())))
        }
        Charset::Utf32(order) => {
            bytes.extend(text.chars().flat_map(|it| order.arrange(u32::from(it).to_be_bytes())))
        }
        Charset::Legacy { page, is_reversible: false, .. } => {
            return Err(EncodingError::Irreversible(page.name()));
        }
        Charset::Legacy { page, .. } => {
            let (encoded, _, lossy) = page.encode(text);
            let lacking = |char: &char| page.encode(char.encode_utf8(&mut [0; 4])).2;
            if lossy && let Some(char) = text.chars().find(lacking) {
                return Err(EncodingError::Unwritable(page.name(), char));
            }
            bytes.extend(&*encoded);
        }
    }
    Ok(bytes)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
    Legacy {
        page: CodePage,
        source: Source,
        /// Whether the text gives the same bytes again. Shift_JIS has two codes for some signs.
        is_reversible: bool,
    },
}

/// How a code page is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Declared,
    Guessed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ByteOrder {
    Little,
    Big,
}

impl Charset {
    /// UTF-32 comes first: its little-endian mark starts with UTF-16's.
    const MARKS: [(&[u8], Charset); 5] = [
        (b"\xef\xbb\xbf", Charset::Utf8),
        (b"\xff\xfe\0\0", Charset::Utf32(ByteOrder::Little)),
        (b"\0\0\xfe\xff", Charset::Utf32(ByteOrder::Big)),
        (b"\xff\xfe", Charset::Utf16(ByteOrder::Little)),
        (b"\xfe\xff", Charset::Utf16(ByteOrder::Big)),
    ];

    /// Wide characters show by their zero bytes, which other text lacks.
    fn unmarked(bytes: &[u8]) -> Charset {
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        let told_by = |test: fn(ByteOrder, &[u8]) -> bool| {
            [ByteOrder::Big, ByteOrder::Little].into_iter().find(|&order| test(order, sample))
        };
        let utf16 = || told_by(is_mostly_latin_utf16).or_else(|| told_by(starts_as_latin_utf16));
        let wide = told_by(is_utf32).map(Charset::Utf32).or_else(|| utf16().map(Charset::Utf16));
        wide.unwrap_or(Charset::Utf8)
    }
}

/// Nearly all other groups of four bytes are no characters at all.
fn is_utf32(order: ByteOrder, sample: &[u8]) -> bool {
    let whole_units = sample.as_chunks::<4>().0.as_flattened();
    utf32(whole_units, order)
        .is_ok_and(|text| text.starts_with(|first| first <= '\u{ffff}') && !text.contains('\0'))
}

/// Machines are rich in ASCII punctuation, so many units have a zero high byte, and few a low one.
fn is_mostly_latin_utf16(order: ByteOrder, sample: &[u8]) -> bool {
    let high_zeros = order.pairs(sample).filter(|&[high, _]| high == 0).count();
    let low_zeros = order.pairs(sample).filter(|&[_, low]| low == 0).count();
    high_zeros * 3 > sample.len() / 2 && low_zeros * 8 < high_zeros
}

/// Where names are in another script, few units are Latin. Then it is enough that the first one is,
/// and one more, since other text has no zero bytes at all.
fn starts_as_latin_utf16(order: ByteOrder, sample: &[u8]) -> bool {
    let mut is_latin = order.pairs(sample).map(|[high, _]| high == 0);
    let is_binary = order.pairs(sample).any(|pair| pair == [0, 0]);
    is_latin.next() == Some(true) && is_latin.any(|later| later) && !is_binary
}

impl ByteOrder {
    /// Turns big-endian bytes into this order, or back.
    fn arrange<const N: usize>(self, mut unit: [u8; N]) -> [u8; N] {
        if self == ByteOrder::Little {
            unit.reverse();
        }
        unit
    }

    /// The units of UTF-16, each with its high byte first.
    fn pairs(self, bytes: &[u8]) -> impl ExactSizeIterator<Item = [u8; 2]> {
        bytes.as_chunks().0.iter().map(move |&unit| self.arrange(unit))
    }
}

/// The text, or the offset of the first bad byte.
fn utf16(bytes: &[u8], order: ByteOrder) -> Result<String, usize> {
    let units = order.pairs(bytes).map(u16::from_be_bytes);
    let mut text = String::with_capacity(units.len());
    for char in char::decode_utf16(units) {
        text.push(char.map_err(|_| 2 * text.encode_utf16().count())?);
    }
    if bytes.len().is_multiple_of(2) { Ok(text) } else { Err(bytes.len() - 1) }
}

/// The text, or the offset of the first bad byte.
fn utf32(bytes: &[u8], order: ByteOrder) -> Result<String, usize> {
    let (units, rest) = bytes.as_chunks();
    if !rest.is_empty() {
        return Err(bytes.len() - rest.len());
    }
    let char = |unit| char::from_u32(u32::from_be_bytes(order.arrange(unit)));
    units.iter().enumerate().map(|(index, &unit)| char(unit).ok_or(4 * index)).collect()
}

fn legacy(
    bytes: &[u8],
    page: CodePage,
    source: Source,
) -> Result<(String, Encoding), EncodingError> {
    if bytes.contains(&0) {
        return Err(EncodingError::Binary);
    }
    let mut decoder = page.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    match (decoder.decode_to_string_without_replacement(bytes, &mut text, true), source) {
        ((DecoderResult::Malformed(length, after), read), Source::Declared) => {
            let at = read.saturating_sub(usize::from(length + after));
            Err(EncodingError::Malformed(page.name(), at + 1))
        }
        // A guess rests on a sample, and the rest may refute it. Windows-1252 takes any bytes.
        ((DecoderResult::Malformed(..), _), Source::Guessed) => legacy(bytes, WINDOWS_1252, source),
        _ => {
            let is_reversible = page.encode(&text).0 == bytes;
            let charset = Charset::Legacy { page, source, is_reversible };
            Ok((text, Encoding { charset, mark: &[] }))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "fermé -- €/ok -> b\r\n";

    #[test]
    fn every_encoding_reads_and_writes_back_the_same_bytes() {
        let (little, big) = (ByteOrder::Little, ByteOrder::Big);
        let encodings = [
            (Charset::Utf8, false, &b"ferm\xc3\xa9"[..]),
            (Charset::Utf8, true, b"\xef\xbb\xbff"),
            (Charset::Utf16(little), true, b"\xff\xfef\0"),
            (Charset::Utf16(little), false, b"f\0e\0"),
            (Charset::Utf16(big), true, b"\xfe\xff\0f"),
            (Charset::Utf16(big), false, b"\0f\0e"),
            (Charset::Utf32(little), true, b"\xff\xfe\0\0f\0\0\0"),
            (Charset::Utf32(big), true, b"\0\0\xfe\xff\0\0\0f"),
            (Charset::Utf32(little), false, b"f\0\0\0"),
            (Charset::Utf32(big), false, b"\0\0\0f"),
            (Encoding::legacy(WINDOWS_1252, Source::Guessed).charset, false, b"ferm\xe9 -- \x80"),
        ];
        for (charset, marked, start) in encodings {
            let mark = Charset::MARKS.into_iter().find(|&(_, it)| marked && it == charset);
            let encoding = Encoding { charset, mark: mark.map_or(&[], |(mark, _)| mark) };
            let bytes = encode(TEXT, encoding).unwrap();
            assert!(bytes.starts_with(start), "{encoding:?}");
            assert_eq!(decode(bytes), Ok((TEXT.to_owned(), encoding)));
        }
    }

    #[test]
    fn utf16_with_few_latin_characters_needs_no_mark() {
        let text = "a,Закрыта,Открыта,一二一二\n";
        let bytes = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(bytes).unwrap().0, text);
        assert_eq!(decode(b"#\0 a stray zero".to_vec()).unwrap().1, Encoding::default());
    }

    #[test]
    fn utf8_is_not_copied() {
        let bytes = TEXT.as_bytes().to_vec();
        let address = bytes.as_ptr();
        assert_eq!(decode(bytes).unwrap().0.as_ptr(), address);
    }

    #[test]
    fn damage_is_refused_with_its_place() {
        let error = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err();
        assert_eq!(error(b"\xef\xbb\xbfab\xff"), EncodingError::Malformed("UTF-8", 6));
        assert_eq!(error(b"\xff\xfea\0\0\xd8b\0"), EncodingError::Malformed("UTF-16", 5));
        assert_eq!(error(b"\xff\xfea\0b"), EncodingError::Malformed("UTF-16", 5));
        assert_eq!(error(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), EncodingError::Binary);
    }

    fn read(bytes: &[u8]) -> (String, Option<String>) {
        let (text, encoding) = decode(bytes.to_vec()).unwrap();
        assert_eq!(encode(&text, encoding).unwrap(), bytes);
        let doubt = encoding.doubt(&text);
        (text, doubt)
    }

    #[test]
    fn a_guess_is_named_with_a_word_that_it_gives() {
        let (text, doubt) = read(b"a\r\n\xcb\xe5\xf2\xee, b");
        assert_eq!(text, "a\r\nЛето, b");
        assert!(doubt.unwrap().contains("windows-1251, which gives `Лето` in line 2;"));
        assert!(read(b"a Gr\xf6\xdfe").1.unwrap().contains("windows-1252, which gives `Größe`;"));
        assert_eq!(read("Ëåòî".as_bytes()).1, None);
    }

    #[test]
    fn xml_is_read_as_it_declares_unless_it_is_utf8() {
        let xml = |label: &str, body: &[u8]| {
            [format!("<?xml version=\"1.0\" encoding=\"{label}\"?>").as_bytes(), body].concat()
        };
        for (label, body, expected) in [
            ("ISO-8859-2", &b"b\xb3\xb1d"[..], "błąd"),
            ("ISO-8859-15", b"\xa4", "€"),
            ("ISO-2022-JP", b"\x1b$B3+\x1b(B", "開"),
        ] {
            let (text, doubt) = read(&xml(label, body));
            assert!(text.ends_with(expected) && doubt.is_none(), "{text}");
        }
        let (text, doubt) = read(&xml("ISO-8859-2", "błąd".as_bytes()));
        assert!(text.ends_with("błąd") && doubt.unwrap().contains("declares ISO-8859-2"));
        assert!(read(&xml("UTF-8", b"ferm\xe9")).1.unwrap().contains("guessed to be windows-1252"));
        let broken = xml("Shift_JIS", b"\x81 ");
        let at = broken.len() - 1;
        assert_eq!(decode(broken), Err(EncodingError::Malformed("Shift_JIS", at)));
    }

    #[test]
    fn nothing_is_lost_in_writing_back() {
        let (_, encoding) = decode(b"\xe9".to_vec()).unwrap();
        assert_eq!(encode("é→", encoding), Err(EncodingError::Unwritable("windows-1252", '→')));
        // The last sign would be written as 81 E0.
        let (text, encoding) = decode(b"\x83\x7b\x83\x5e\x83\x93 \x87\x90".to_vec()).unwrap();
        assert_eq!(text, "ボタン ≒");
        assert_eq!(encode(&text, encoding), Err(EncodingError::Irreversible("Shift_JIS")));
    }
}
