//! Whether `p | q` or `0,1` on an edge is a list of inputs, or one input's name.
//!
//! It is a list if the file shows that: each item of one such input is also written elsewhere,
//! alone or in other company. All inputs with that separator are then lists. The weak spot is a
//! name such as `SYN,ACK` in a file that has `SYN` and `ACK` too, but never at the same state.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::Names;
use crate::span::Excerpt;
use crate::text::{cut_at, outside_brackets, show_text};

/// What may part a list. The likelier to stand within a name comes later.
const SEPARATORS: [char; 4] = ['\n', '|', ';', ','];

/// What a file shows about its inputs.
pub(super) enum Lists {
    /// Nothing suggests a list.
    None,
    /// The inputs with a separator are names, since every state has them beside their items.
    Refuted,
    /// The inputs with this separator are lists.
    Parted(char),
    /// The input with this number may be a list, but is read as a name for this cause.
    Doubtful(usize, String),
}

/// Judges the different inputs as written. `uses` gives a source node and an input for each edge.
pub(super) fn judge(inputs: &Names, uses: impl Iterator<Item = (usize, usize)> + Clone) -> Lists {
    let mut verdict = Lists::None;
    for separator in SEPARATORS {
        if inputs.iter().any(|input| input.contains(separator)) {
            match (judge_separator(inputs, uses.clone(), separator), &verdict) {
                (parted @ Lists::Parted(_), _) => return parted,
                (Lists::None, _) | (_, Lists::Doubtful(..)) => {}
                (other, _) => verdict = other,
            }
        }
    }
    verdict
}

/// The most inputs that a label could hold, however it is parted.
pub(super) fn max_items(label: &str) -> usize {
    1 + label.matches(SEPARATORS).count()
}

/// The items of a list, or the input itself if it is none.
pub(super) fn items(input: Excerpt<'_>, separator: char) -> Vec<Excerpt<'_>> {
    let cuts = outside_brackets(&input).filter(|&(_, char)| char == separator).map(|(at, _)| at);
    let items = cut_at(input, cuts);
    if items.iter().any(|item| item.is_empty()) { vec![input] } else { items }
}

fn judge_separator(
    inputs: &Names,
    uses: impl Iterator<Item = (usize, usize)>,
    separator: char,
) -> Lists {
    let sorted_items = |input| {
        let mut items: Vec<Cow<str>> =
            items(Excerpt::whole(input), separator).into_iter().map(Excerpt::one_line).collect();
        items.sort();
        items
    };
    let lists: Vec<Vec<Cow<str>>> = inputs.iter().map(sorted_items).collect();
    // `0,0` and `0,1` give a value to each of two wires.
    let repeats = |list: &Vec<Cow<str>>| list.windows(2).any(|pair| pair[0] == pair[1]);
    if lists.iter().any(repeats) || lists.iter().all(|list| list.len() == lists[0].len()) {
        return Lists::None;
    }
    // In how many different lists each item is. One that is in no other is a stranger.
    let mut company: FxHashMap<&str, usize> = FxHashMap::default();
    for item in lists.iter().collect::<FxHashSet<_>>().into_iter().flatten() {
        *company.entry(item).or_default() += 1;
    }
    let alone: FxHashSet<&str> =
        lists.iter().filter(|list| list.len() == 1).map(|list| &*list[0]).collect();
    let compounds = || (0..lists.len()).filter(|&input| lists[input].len() > 1);
    let stranger = |input: usize| lists[input].iter().find(|item| company[&***item] == 1);
    // An input with no stranger shows that there are lists. One with a lone item only hints at it.
    let shown = compounds().find(|&input| stranger(input).is_none());
    let hinted = compounds().find(|&input| lists[input].iter().any(|item| alone.contains(&**item)));
    let Some(example) = shown.or(hinted) else { return Lists::None };

    let mut uses: Vec<(usize, usize)> = uses.collect();
    uses.sort_unstable();
    uses.dedup();
    let mut states = uses.chunk_by(|a, b| a.0 == b.0);
    // A learned model has every input at every state.
    if states.clone().all(|state| state.len() == lists.len()) {
        return Lists::Refuted;
    }
    // Nobody writes a name over several lines of names, or with spaces around a bar.
    let is_plain_list = separator == '\n' || inputs.get(example).contains(" | ");
    let overlap = states.find_map(|state| overlap(state, &lists)).filter(|_| !is_plain_list);
    if let Some((input, item)) = overlap {
        Lists::Doubtful(input, format!("its state also has {} on another edge", show_text(item)))
    } else if let Some(item) = stranger(example) {
        Lists::Doubtful(example, format!("no other edge has {}", show_text(item)))
    } else {
        Lists::Parted(separator)
    }
}

/// One of a state's inputs that has several items, and an item that another of them has too.
fn overlap<'a>(state: &[(usize, usize)], lists: &'a [Vec<Cow<str>>]) -> Option<(usize, &'a str)> {
    let mut first_with: FxHashMap<&str, usize> = FxHashMap::default();
    let mut items =
        state.iter().flat_map(|&(_, input)| lists[input].iter().map(move |item| (input, &**item)));
    items.find_map(|(input, item)| {
        let first = *first_with.entry(item).or_insert(input);
        let longer = if lists[first].len() > 1 { first } else { input };
        (lists[first] != lists[input]).then_some((longer, item))
    })
}
