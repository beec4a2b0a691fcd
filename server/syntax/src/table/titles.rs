//! What the titles of columns say, in the words that people use.

use self::Heading::*;
use crate::span::{Excerpt, is_blank};
use crate::text::is_among;

/// What a column holds.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Heading {
    Source,
    Input,
    Output,
    Target,
    /// `input/output` in one cell.
    Exchange,
    /// When a row applies.
    Guard,
    /// A mark on the rows of the initial state.
    Initial,
    /// Text for people.
    Notes,
    /// A row's number or reference. In a grid, such a title is likelier to be an input.
    Number,
}

/// Titles in lower case, without the word "state" and anything but letters. A title that is listed
/// twice has its first meaning unless another column has that.
const TITLES: [(Heading, &str); 12] = [
    (Source, "current curr cur present ps from source src old origin previous prev pre"),
    (
        Target,
        "next nxt ns to target destination dest dst new end final resulting post goto successor",
    ),
    (
        Input,
        "input inputs in event events trigger stimulus symbol inputsymbol inputevent \
         command request signal on",
    ),
    (
        Output,
        "output outputs out action actions response reply effect reaction outputsymbol \
         outputaction expectedoutput result",
    ),
    (Exchange, "inputoutput eventaction triggeraction triggereffect stimulusresponse inout io"),
    (Guard, "guard guards condition conditions guardcondition precondition"),
    (Initial, "initial isinitial start starting"),
    (Notes, "note notes comment comments remark remarks description"),
    (Number, "id no nr number ref reference requirement"),
    (Input, "action actions condition conditions guard transition"),
    (Source, "initial start starting"),
    (Target, "result"),
];

/// What a title can mean, the likeliest first.
pub(crate) fn headings(title: &str) -> Vec<Heading> {
    // `Next state (NS)` says the same twice.
    let title = title.split('(').next().unwrap_or(title).to_lowercase();
    let letters: String = title.chars().filter(|char| char.is_alphanumeric()).collect();
    let key = ["states", "state", "status"]
        .iter()
        .fold(letters.clone(), |key, word| key.replace(word, ""));
    // `State`, `State name` and `State id` do not say which state, and mean the current one.
    match (&*key, &*letters) {
        ("", "") if title.trim() == "#" => vec![Number],
        ("", "") => Vec::new(),
        ("" | "name" | "id", _) if key != letters => vec![Source],
        _ => {
            let known = TITLES.iter().filter(|(_, titles)| is_among(&key, titles));
            known.map(|&(heading, _)| heading).collect()
        }
    }
}

/// What a longer title such as `Observable side effects` hints at, by one of its words.
pub(crate) fn hinted_heading(title: &str) -> Option<Heading> {
    let title = title.to_lowercase();
    let words =
        || title.split(|char: char| !char.is_alphabetic()).map(|word| word.trim_end_matches('s'));
    let hints = [
        (Target, &["next"][..]),
        (Source, &["present", "current"]),
        (Output, &["output", "action", "effect", "response"]),
        (Input, &["input", "event", "trigger"]),
    ];
    let hinted = hints.into_iter().find(|(_, hints)| words().any(|word| hints.contains(&word)));
    hinted.map(|(heading, _)| heading)
}

/// Whether a column with this title is for people only.
pub(crate) fn is_notes(title: &str) -> bool {
    headings(title) == [Notes]
}

/// Cuts a textbook's title such as `Next state (x=0)` into what it holds and the input, if any.
pub(crate) fn heading_and_input(title: Excerpt<'_>) -> Option<(Heading, Excerpt<'_>)> {
    let without = |words: &[&str]| words.iter().find_map(|word| without_word(title, word));
    let target = without(&["next state", "next_state", "nextstate", "next", "ns"]);
    let (heading, rest) = match target {
        Some(rest) => (Target, rest),
        None => (Output, without(&["outputs", "output", "out"])?),
    };
    let rest = rest.trim_start_matches(|char| is_blank(char) || ":,_".contains(char));
    let rest = rest.trim_end_matches(|char| is_blank(char) || ":,_".contains(char));
    let inner = |[open, close]: [&str; 2]| rest.strip_prefix(open)?.strip_suffix(close);
    let rest = [["(", ")"], ["[", "]"]].into_iter().find_map(inner).unwrap_or(rest).trim();
    let (first, after) = rest.first_word();
    let is_link = ["for", "when", "on", "if"].contains(&first.as_str()) && !after.is_empty();
    Some((heading, if is_link { after } else { rest }))
}

/// The title without a whole word, in any case, at its start or its end.
fn without_word<'a>(title: Excerpt<'a>, word: &str) -> Option<Excerpt<'a>> {
    let is_word = |part: Option<&str>| part.is_some_and(|part| part.eq_ignore_ascii_case(word));
    let from = title.len().checked_sub(word.len())?;
    if is_word(title.get(..word.len())) && !title[word.len()..].starts_with(char::is_alphabetic) {
        Some(title.slice(word.len()..))
    } else {
        (is_word(title.get(from..)) && !title[..from].ends_with(char::is_alphanumeric))
            .then(|| title.slice(..from))
    }
}
