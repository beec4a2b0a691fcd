//! Which legacy code page bytes are in, once it is known that they are not Unicode.
//!
//! An XML file may say. Anything else is a guess, which is often wrong on a word or two. So a log
//! is held against the names of its machine, which tell far more than the statistics of a language.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};

/// A code page, of one byte for a character or of several.
pub(super) type CodePage = &'static encoding_rs::Encoding;

/// How many bytes a guess rests on, from near the first that is not ASCII.
const SAMPLE_BYTES: usize = 1 << 16;
/// How many names a log is held against.
const MAX_NAMES: usize = 200;
/// The code pages that a log is tried in, the more common first.
const COMMON: &str = "windows-1252 windows-1250 windows-1251 gbk shift_jis euc-kr big5 euc-jp \
    windows-1253 windows-1254 windows-1255 windows-1256 windows-1257 windows-874 iso-8859-2 \
    iso-8859-5 iso-8859-7 iso-8859-15 koi8-u ibm866 macintosh";

/// The code page that the bytes name in an XML declaration, unless that is a form of Unicode.
pub(super) fn declared(bytes: &[u8]) -> Option<CodePage> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after_key = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after_key.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    // The library takes `US-ASCII` for Windows-1252, but it says nothing about other bytes.
    let is_ascii = label.to_ascii_lowercase().ends_with(b"ascii");
    let page = encoding_rs::Encoding::for_label_no_replacement(label)?;
    (!is_ascii && page.output_encoding() != encoding_rs::UTF_8).then_some(page)
}

/// The likeliest code page, by the letters that it gives.
pub(super) fn guess(bytes: &[u8]) -> CodePage {
    let first = encoding_rs::Encoding::ascii_valid_up_to(bytes);
    // The letters before the first accent belong to its word.
    let rest = &bytes[first.saturating_sub(100)..];
    let sample = &rest[..rest.len().min(SAMPLE_BYTES)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == rest.len());
    // The detector is made for whole pages of prose. Among a few short names it takes `così` for
    // Baltic, and `開く` for Polish.
    match detector.guess(None, Utf8Detection::Deny) {
        page if page.is_single_byte() && is_japanese(sample) => SHIFT_JIS,
        page if page != WINDOWS_1250 && page != WINDOWS_1254 && is_western(sample) => WINDOWS_1252,
        page => page,
    }
}

/// The code page in which `sample` has most of these names. Of equals, it is one that can write
/// most of them, since the others may come later, and then the likeliest.
pub(super) fn guess_by_names(sample: &[u8], names: &[&str]) -> CodePage {
    let fit = |page: &CodePage| {
        let (mut found, mut writable) = (0, 0);
        for name in names.iter().take(MAX_NAMES) {
            if let (written, _, false) = page.encode(name) {
                found += usize::from(memchr::memmem::find(sample, &written).is_some());
                writable += 1;
            }
        }
        Reverse((found, writable))
    };
    let common =
        COMMON.split(' ').filter_map(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    let likeliest = guess(sample);
    [likeliest].into_iter().chain(common).min_by_key(fit).unwrap_or(likeliest)
}

/// Whether Windows-1252 gives what Western text has: accents among plain letters, and signs beside
/// words but not within them.
fn is_western(sample: &[u8]) -> bool {
    let text: Vec<char> = WINDOWS_1252.decode_without_bom_handling(sample).0.chars().collect();
    let is_accent = |char: char| char.is_alphabetic() && !char.is_ascii();
    let is_odd = |&[before, char, after]: &[char; 3]| {
        let is_in_word = before.is_alphabetic() && after.is_alphabetic();
        let is_sign = !char.is_ascii() && !char.is_alphabetic() && !"’–—×\u{a0}".contains(char);
        is_sign && is_in_word || [before, char, after].into_iter().all(is_accent)
    };
    // Icelandic has these, but Baltic and Turkish text shows them far more often.
    let is_foreign = |char: &char| char.is_control() && !char.is_ascii() || "ðþÐÞ".contains(*char);
    // Other scripts give runs, in which signs and accents are mixed.
    let is_run =
        |run: &[char]| run.len() > 3 || run.len() > 1 && !run.iter().all(|&it| is_accent(it));
    let mut runs = text.split(|char| char.is_ascii() || char.is_whitespace());
    !text.array_windows().any(is_odd) && !text.iter().any(is_foreign) && !runs.any(is_run)
}

/// Whether Shift_JIS gives kana, and none of the narrow ones that other code pages turn into.
fn is_japanese(sample: &[u8]) -> bool {
    let (text, has_errors) = SHIFT_JIS.decode_without_bom_handling(sample);
    let has = |first, last| text.contains(|char| (first..=last).contains(&char));
    !has_errors && has('ぁ', 'ヶ') && !has('｡', 'ﾟ')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(label: &str) -> CodePage {
        encoding_rs::Encoding::for_label(label.as_bytes()).unwrap()
    }

    #[test]
    fn a_few_names_show_the_common_code_pages() {
        let western = "fermé,Größe,ação,così,naïve,ç,ø,µs,±1,«a»,20°C,it’s,a\u{a0}b,ÉTEINT,þörf";
        for (label, phrases) in [
            ("windows-1252", western),
            ("windows-1250", "otwórz błąd,otevřít,zamknięte,műszak"),
            ("iso-8859-2", "otwórz błąd"),
            ("windows-1251", "Лето,закрыта нажать"),
            ("koi8-r", "открыть"),
            ("ibm866", "Вход открыть"),
            ("windows-1253", "άνοιγμα"),
            ("windows-1254", "kapalı açık"),
            ("shift_jis", "開く,押す 開く,ボタン"),
            ("gbk", "等待连接 发送数据 关闭连接"),
            ("big5", "打開 關閉"),
            ("euc-kr", "문을 열기 문을 닫기"),
        ] {
            for phrase in phrases.split(',') {
                let text = format!("shut -- {phrase} / ok -> open\n");
                let (bytes, ..) = page(label).encode(&text);
                assert_eq!(guess(&bytes).decode(&bytes).0, text, "{label}");
            }
        }
    }

    #[test]
    fn the_names_of_a_machine_settle_what_one_word_cannot() {
        for (label, name) in [("windows-1251", "да"), ("gbk", "关"), ("euc-kr", "열기")] {
            let (bytes, ..) = page(label).encode(name);
            assert_eq!(guess_by_names(&bytes, &[name]), page(label));
        }
        // `ó` is the same in both, but only one has the name that is still to come.
        assert_eq!(guess_by_names(b"otw\xf3rz", &["otwórz", "błąd"]), WINDOWS_1250);
        assert!(COMMON.split(' ').all(|label| page(label).is_ascii_compatible()));
    }

    #[test]
    fn only_a_declaration_of_a_code_page_counts() {
        let of = |label| declared(format!("<?xml version='1.0' encoding = '{label}'?>").as_bytes());
        assert_eq!(of("iso-8859-2"), Some(page("latin2")));
        assert_eq!(["UTF-8", "UTF-16", "US-ASCII", "EBCDIC"].map(of), [None; 4]);
        assert_eq!(declared(b"<?xml version='1.0'?><a encoding='latin2'/>"), None);
    }
}
