//! `misspelt-name`: a name that is used once, and is one slip away from a name used more often.
//!
//! Machines are full of names like `s1` and `s2`, so only a slip within a real word counts.

use homing_syntax::{Kind, Message, Model, Severity, Span, Symbol, TextEdit, fsm};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, capped};
use super::fix::Fix;
use super::usage::Usage;

pub(super) const CODE: Code = Code::new("misspelt-name", Severity::Warning);

/// Shorter words differ by one letter on purpose.
const SHORTEST_WORD: usize = 4;
/// The work is bounded, in bytes compared: in a huge machine only the first suspects are tried.
const MAX_WORK: usize = 500_000;

pub(super) fn check(context: Context<'_>, usage: &Usage) -> Vec<Diagnostic> {
    let Context { model, words, .. } = context;
    let undeclared = Kind::ALL.into_iter().filter(|&kind| !model.declares(kind));
    let slips = undeclared.flat_map(|kind| slips(context, usage, kind).map(move |it| (kind, it)));
    capped(slips, "names that look misspelt", |(kind, slip)| {
        let [written, meant] = slip.map(|index| kind.symbol(index));
        let message = format!("the {} {} is used only here", kind.noun(), words.name(written));
        let message =
            Message::from(message).with_help(format!("did you mean {}?", words.name(meant)));
        Diagnostic::new(CODE, model.home(written), message)
            .with_related(model.home(meant), format!("{} is here", words.name(meant)))
            .with_fixes(move |it| fixes(it, written, meant))
    })
}

fn fixes(context: Context<'_>, written: Symbol, meant: Symbol) -> Vec<Fix<'_>> {
    let (Context { model, words, .. }, text) = (context, context.text());
    // The two names differ only in letters, so a format needs no other quoting for the new one.
    if !model.format.is_writable() && text[model.home(written).range()] != *model.name(written) {
        return Vec::new();
    }
    let title = format!("Change {} to {}", words.name(written), words.name(meant));
    vec![Fix::new(title, move || Some(respell(text, model, written, meant))).preferred(true)]
}

fn respell(text: &str, model: &Model, written: Symbol, meant: Symbol) -> Vec<TextEdit> {
    if !model.format.is_writable() {
        return vec![TextEdit::new(model.home(written), model.name(meant))];
    }
    let mentions = model.mentions_in(text, Span::new(0, text.len())).into_iter();
    let slips = mentions.filter(|mention| mention.symbol == written);
    slips.map(|slip| TextEdit::new(slip.span, fsm::quote(model.name(meant)))).collect()
}

/// Each suspect's number, with that of the name it is close to.
fn slips<'a>(
    context: Context<'a>,
    usage: &'a Usage,
    kind: Kind,
) -> impl Iterator<Item = [usize; 2]> + 'a {
    let (names, uses) = (context.model.names(kind), usage.of(kind));
    // The slip may be a dropped letter, so a suspect can be one letter shorter than a word.
    let has_word = |index: usize| {
        names.get(index).chars().filter(|c| c.is_alphabetic()).nth(SHORTEST_WORD - 2).is_some()
    };
    let mut work = 0;
    (0..names.len()).filter(move |&index| uses[index] == 1 && has_word(index)).filter_map(
        move |suspect| {
            let name = names.get(suspect);
            let affordable = |_: &usize| {
                work += name.len();
                work <= MAX_WORK
            };
            let mut others = (0..names.len()).take_while(affordable).filter(|&it| uses[it] > 1);
            Some([suspect, others.find(|&other| is_slip(name, names.get(other)))?])
        },
    )
}

/// Whether `written` is `meant` with a letter added, dropped, changed or swapped, or in another case.
fn is_slip(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > char::MAX_LEN_UTF8 {
        return false;
    }
    let same = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    // What is left between the common start and end is the slip: `clsoed` has `so` for `os`.
    let start = same(&mut written.chars().zip(meant.chars()));
    let end = same(&mut written[start..].chars().rev().zip(meant[start..].chars().rev()));
    let (typed, right) = (&written[start..written.len() - end], &meant[start..meant.len() - end]);
    let (before, after) = (&meant[..start], &meant[meant.len() - end..]);
    let is_letter = |c: &char| c.is_alphabetic();
    let word = before.chars().rev().take_while(is_letter).count()
        + right.chars().count()
        + after.chars().take_while(is_letter).count();
    if word < SHORTEST_WORD || !typed.chars().chain(right.chars()).all(char::is_alphabetic) {
        return false;
    }
    // A capital at the end of a word is a label, as in `waitA` and `waitB`.
    let is_label = typed.starts_with(char::is_uppercase) && !after.starts_with(char::is_alphabetic);
    // Another first letter mostly makes another word, as in `PubAck` and `SubAck`.
    let is_first = !before.ends_with(char::is_alphabetic)
        || right.starts_with(char::is_uppercase) && before.ends_with(char::is_lowercase);
    typed.to_lowercase() == right.to_lowercase()
        || match (typed.chars().count(), right.chars().count()) {
            (0..=1, 0..=1) => !is_label && !is_first,
            (2, 2) => typed.chars().eq(right.chars().rev()),
            _ => false,
        }
}

#[cfg(test)]
mod tests {
    use super::is_slip;
    use crate::testing::{after, diagnostics};

    const TEXT: &str = "closed -- push / ok -> open\nopen -- push / ok -> $0clsoed\nclosed -- pull / no -> closed\n";

    #[test]
    fn is_found_and_corrected() {
        insta::assert_snapshot!(diagnostics("misspelt-name", &TEXT.replace("$0", "")), @"
        2  | open -- push / ok -> clsoed
           |                      ^^^^^^ the state `clsoed` is used only here
           = help: did you mean `closed`?
           = line 1: `closed` is here
        ");
        assert_eq!(after("Change", TEXT), TEXT.replace("$0clsoed", "closed"));
    }

    #[test]
    fn declared_names_are_meant() {
        let text = format!("states closed, open, clsoed\n{}", TEXT.replace("$0", ""));
        assert_eq!(diagnostics("misspelt-name", &text), "");
    }

    #[test]
    fn only_a_slip_within_a_word_counts() {
        for (written, meant) in [
            ("opn", "open"),
            ("opeen", "open"),
            ("Open", "open"),
            ("OPEN", "open"),
            ("zu_grün", "zu_grun"),
        ] {
            assert!(is_slip(written, meant), "{written}");
        }
        let meant_apart = [
            ("state1", "state2"),
            ("state12", "state1"),
            ("ack", "nak"),
            ("waitA", "waitB"),
            ("wait_a", "wait_b"),
            ("push", "pull"),
            ("PubAck", "SubAck"),
            ("onRead", "onDead"),
            ("block", "lock"),
            ("SYN(V,V)", "SYN(V,W)"),
        ];
        for (written, meant) in meant_apart {
            assert!(!is_slip(written, meant), "{written}");
        }
    }
}
