//! Finds the names that were probably meant to be another name of the same text.
//!
//! Machines are full of names like `s1` and `s2`, so only a slip within a real word counts.

use std::borrow::Cow;
use std::cmp::Reverse;

use icu_normalizer::ComposingNormalizerBorrowed;
use rustc_hash::FxHashMap;

use crate::message::Message;
use crate::names::Names;

/// Shorter words differ by one letter on purpose.
const SHORTEST_WORD: usize = 4;
/// The work is bounded, in bytes compared: in a huge machine only the first suspects are tried.
const MAX_WORK: usize = 500_000;
/// Only so many names are searched for lookalikes, since nobody types more by hand.
const MAX_LOOKALIKE_NAMES: usize = 5_000;
/// In Chinese, Japanese and Korean, which start here, one other character makes another word.
const FIRST_EAST_ASIAN: char = '\u{2e80}';
/// A soft hyphen, a zero-width space, a word joiner and a byte order mark.
const WITHOUT_WIDTH: [char; 4] = ['\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'];

/// A name, and the one that it was probably meant to be, by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Misspelling {
    pub written: usize,
    pub meant: usize,
    pub difference: Difference,
}

/// How two names differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difference {
    /// A letter is added, dropped, changed or swapped, in a name that is used once.
    Slip,
    /// Only in case.
    Case,
    /// Only in whether an accent is a character of its own.
    Form,
    /// Only in the kind or number of spaces.
    Space,
}

impl Difference {
    /// Whether a reader cannot see it, so that it is never meant.
    pub fn is_invisible(self) -> bool {
        matches!(self, Difference::Form | Difference::Space)
    }

    /// What to say of it. The names are as a message shows them.
    pub fn message(self, noun: &str, written: &str, meant: &str) -> Message {
        let only_in = |what| format!("the {noun} {written} differs from {meant} only in {what}");
        let headline = match self {
            Difference::Slip => format!("the {noun} {written} is used only here"),
            Difference::Case => only_in("case"),
            Difference::Form => only_in("Unicode form"),
            Difference::Space => only_in("its spaces"),
        };
        match self.is_invisible() {
            true => Message::from(headline).with_note("they look alike, but are two names"),
            false => Message::from(headline).with_help(format!("did you mean {meant}?")),
        }
    }
}

/// At most one for each name, in their order. `is_likely` is the caller's say on each candidate.
pub fn misspellings(
    names: &Names,
    uses: impl Fn(usize) -> usize,
    is_likely: impl Fn(Misspelling) -> bool,
) -> Vec<Misspelling> {
    // Of two spellings the commoner is meant, else the longer, since letters are mostly dropped.
    let rank = |index: usize| (uses(index), names.get(index).len(), Reverse(index));
    let mut found = lookalikes(names, rank);
    found.retain(|&it| is_likely(it));
    // The slip may be a dropped letter, so a suspect can be one letter shorter than a word.
    let has_word = |index: usize| {
        names.get(index).chars().filter(|c| c.is_alphabetic()).nth(SHORTEST_WORD - 2).is_some()
    };
    let mut work = 0;
    for written in (0..names.len()).filter(|&index| uses(index) == 1 && has_word(index)) {
        let name = names.get(written);
        let affordable = |_: &usize| {
            work += name.len();
            work <= MAX_WORK
        };
        let others = (0..names.len()).take_while(affordable);
        let like = others.filter(|&it| rank(it) > rank(written) && is_slip(name, names.get(it)));
        let mut slips =
            like.map(|meant| Misspelling { written, meant, difference: Difference::Slip });
        found.extend(slips.find(|&it| is_likely(it)));
    }
    found.sort_by_key(|it| it.written);
    found.dedup_by_key(|it| it.written);
    found
}

/// The names that differ from another only in case, form or spaces, however often they are used.
fn lookalikes<Rank: Ord>(names: &Names, rank: impl Fn(usize) -> Rank) -> Vec<Misspelling> {
    let keys: Vec<Cow<str>> = names.iter().take(MAX_LOOKALIKE_NAMES).map(folded).collect();
    // A spelling with nothing invisible in it is meant, even if it is the rarer.
    let rank = |index: usize| (as_seen(names.get(index)) == names.get(index), rank(index));
    let mut best: FxHashMap<&str, usize> = FxHashMap::default();
    for (index, key) in keys.iter().enumerate() {
        let best = best.entry(key).or_insert(index);
        if *best != index && rank(index) > rank(*best) {
            *best = index;
        }
    }
    let pairs = keys.iter().enumerate().map(|(written, key)| (written, best[&**key]));
    let misspelling = |(written, meant)| {
        let difference = difference(names.get(written), names.get(meant))?;
        Some(Misspelling { written, meant, difference })
    };
    pairs.filter(|(written, meant)| written != meant).filter_map(misspelling).collect()
}

/// Of two names that are the same once `folded`. `None` if they may well differ on purpose.
fn difference(written: &str, meant: &str) -> Option<Difference> {
    let [written_seen, meant_seen] = [written, meant].map(as_seen);
    if composed(written) == composed(meant) {
        Some(Difference::Form)
    } else if written_seen == meant_seen {
        // A space and a tab are two inputs of a lexer.
        written.contains(char::is_alphanumeric).then_some(Difference::Space)
    } else {
        // A letter by itself is a symbol, as in `a` and `A`, `[a-z]` and `[A-Z]`, or `\d` and `\D`.
        let is_break = |char: char| !char.is_alphanumeric();
        let mut words = written_seen.split(is_break).zip(meant_seen.split(is_break));
        words.any(|(a, b)| a != b && a.chars().count() > 1).then_some(Difference::Case)
    }
}

fn composed(name: &str) -> Cow<'_, str> {
    ComposingNormalizerBorrowed::new_nfc().normalize(name)
}

/// The name without all that a reader cannot see of it.
fn as_seen(name: &str) -> String {
    composed(name).replace(WITHOUT_WIDTH, "").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn folded(name: &str) -> Cow<'_, str> {
    if !name.bytes().all(|byte| byte.is_ascii_graphic()) {
        as_seen(name).to_lowercase().into()
    } else if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_ascii_lowercase().into()
    } else {
        name.into()
    }
}

/// Whether `written` is `meant` with a letter added, dropped, changed or swapped.
fn is_slip(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > char::MAX_LEN_UTF8 {
        return false;
    }
    let Parted { before, typed, right, after } = Parted::new(written, meant);
    let is_letter = |c: &char| c.is_alphabetic();
    let is_spelt = |c: char| c.is_alphabetic() && c < FIRST_EAST_ASIAN;
    let word = before.chars().rev().take_while(is_letter).count()
        + right.chars().count()
        + after.chars().take_while(is_letter).count();
    if word < SHORTEST_WORD
        || !typed.chars().chain(right.chars()).all(is_spelt)
        || typed.to_lowercase() == right.to_lowercase()
    {
        return false;
    }
    // A capital at the end of a word is a label, as in `waitA` and `waitB`.
    let is_label = typed.starts_with(char::is_uppercase) && !after.starts_with(char::is_alphabetic);
    // Another first letter mostly makes another word, as in `PubAck` and `SubAck`.
    let is_first = !before.ends_with(char::is_alphabetic)
        || right.starts_with(char::is_uppercase) && before.ends_with(char::is_lowercase);
    match (typed.chars().count(), right.chars().count()) {
        (0..=1, 0..=1) => !is_label && !is_first,
        (2, 2) => typed.chars().eq(right.chars().rev()),
        _ => false,
    }
}

/// Whether a slip rather gives the word another prefix, as in `upload` and `unload`.
pub(crate) fn is_other_prefix(written: &str, meant: &str) -> bool {
    const LONGEST_PREFIX: usize = 3;
    let Parted { before, typed, right, .. } = Parted::new(written, meant);
    let letters_before = before.chars().rev().take_while(|it| it.is_alphabetic()).count();
    letters_before < LONGEST_PREFIX && [typed, right].iter().all(|it| it.chars().count() == 1)
}

/// Whether a slip is rather another form of the word, as `close` and `closed` or `send` and `sent`.
pub(crate) fn is_inflection(written: &str, meant: &str) -> bool {
    let Parted { before, typed, right, after } = Parted::new(written, meant);
    // `pres` and `press` are no two forms.
    let is_ending = |letter: &str| {
        letter.is_empty() || "dnrsty".contains(&letter.to_lowercase()) && !before.ends_with(letter)
    };
    let ends_word = !after.starts_with(char::is_lowercase);
    ends_word && typed.len() <= 1 && is_ending(typed) && is_ending(right)
}

/// What is left between the common start and end of two names: `clsoed` has `so` for `os`.
struct Parted<'a> {
    before: &'a str,
    typed: &'a str,
    right: &'a str,
    after: &'a str,
}

impl<'a> Parted<'a> {
    fn new(written: &'a str, meant: &'a str) -> Self {
        let same = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
            pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        };
        let start = same(&mut written.chars().zip(meant.chars()));
        let end = same(&mut written[start..].chars().rev().zip(meant[start..].chars().rev()));
        Parted {
            before: &meant[..start],
            typed: &written[start..written.len() - end],
            right: &meant[start..meant.len() - end],
            after: &meant[meant.len() - end..],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Difference::{Case, Form, Slip, Space};
    use super::*;

    /// How `written` differs from `meant`, which is used more often.
    fn found(written: &str, uses: usize, meant: &str) -> Option<Difference> {
        let mut names = Names::default();
        [written, meant].into_iter().for_each(|name| _ = names.push(name));
        let all = misspellings(&names, |index| uses + index, |_| true);
        all.first().inspect(|it| assert_eq!((it.written, it.meant), (0, 1))).map(|it| it.difference)
    }

    #[test]
    fn a_slip_counts_only_in_a_name_that_is_used_once() {
        for (written, meant) in
            [("opn", "open"), ("opeen", "open"), ("clsoed", "closed"), ("zu_grün", "zu_grun")]
        {
            assert_eq!([1, 2].map(|uses| found(written, uses, meant)), [Some(Slip), None]);
        }
    }

    #[test]
    fn lookalikes_count_however_often_they_are_used() {
        for (written, meant, difference) in [
            ("Open", "open", Case),
            ("OK", "ok", Case),
            ("S1", "s1", Case),
            ("ÉTÉ", "été", Case),
            ("cafe\u{301}", "café", Form),
            ("log\u{a0}in", "log in", Space),
            ("log  in", "log in", Space),
            ("lo\u{200b}g", "log", Space),
        ] {
            assert_eq!([1, 5].map(|uses| found(written, uses, meant)), [Some(difference); 2]);
        }
    }

    #[test]
    fn names_that_are_meant_apart_do_not_count() {
        for (written, meant) in [
            ("state1", "state2"),
            ("state12", "state1"),
            ("ack", "nak"),
            ("waitA", "waitB"),
            ("wait_a", "wait_b"),
            ("push", "pull"),
            ("PubAck", "SubAck"),
            ("onRead", "onDead"),
            ("block", "lock"),
            ("数据处理完", "数据处理中"),
            ("SYN(V,V)", "SYN(V,W)"),
            ("a", "A"),
            ("key_a", "key_A"),
            ("[a-z]", "[A-Z]"),
            ("\t", " "),
            ("x²", "x2"),
        ] {
            assert_eq!(found(written, 1, meant), None, "{written}");
        }
    }
}
