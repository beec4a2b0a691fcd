//! Why an identifying test is partial: why none is full, and what happens to the starts in this one.

use homing_core::identification::{Confusion, Identification, Obstacle, Setback};
use homing_core::{Goal, StateId};
use homing_syntax::{Message, Remedy};

use crate::words::{Words, count};

/// A few merges show the pattern. The JSON has one for every input.
const MAX_MERGES: usize = 3;

/// `None` if the test is full.
pub(super) fn why_partial(
    words: Words<'_>,
    goal: &Goal,
    found: &Identification,
) -> Option<Message> {
    if found.is_full() {
        return None;
    }
    let equivalent = found.confusions.iter().find(|confusion| confusion.are_equivalent);
    if let Some(group) = equivalent.filter(|_| !goal.avoids_anything()) {
        let states = words.all_of(&group.starts);
        return Some(format!("no test tells {states} apart: they are equivalent").into());
    }
    Some(match &found.obstacle {
        Some(obstacle) => explain(words, goal, obstacle),
        None if found.has_no_full_test => "no test tells all the starts apart".into(),
        None => Message::from(
            "the search ran out of budget before it found a full test or proved that there is none",
        )
        .with_help(Remedy::RaiseBudget),
    })
}

fn explain(words: Words<'_>, goal: &Goal, obstacle: &Obstacle) -> Message {
    let (root, machine) = (&obstacle.nodes[0], &words.model.machine);
    let states: Vec<StateId> = root.groups.concat();
    let merges = root.answers.iter().filter_map(|&(input, output, setback)| match setback {
        Setback::Merge { sources, target } => Some(format!(
            "{} takes both {} to {}",
            words.exchange(input, output),
            words.all_of(&sources),
            words.state(target)
        )),
        Setback::Node(_) => None,
    });
    let (merging, usable) = (merges.clone().count(), root.answers.len());
    let input = match usable == machine.input_count() {
        true => "every input",
        false if goal.avoids_anything() => "every allowed input",
        false => "every shared input",
    };
    let (answer, merge) = match machine.is_deterministic() {
        true => ("answer", "merges"),
        false => ("can answer", "can merge"),
    };
    let reason = match (states.len(), merging) {
        _ if usable == 0 => "no input may be applied in all of them".to_owned(),
        (2, _) => format!("they {answer} {input} alike, now and later"),
        (_, 0) => format!("after {input}, two of them can still stay together"),
        _ if merging == usable => format!("{input} {merge} two of them"),
        _ => format!("{input} {merge} two of them, or only puts the trouble off"),
    };
    let whom = match states.len() == goal.states.len() && states.len() > 2 {
        true => format!("all {} starts", states.len()),
        false => words.all_of(&states),
    };
    let mut message = Message::from(format!("no test tells {whom} apart: {reason}"));
    message.notes.extend(merges.take(MAX_MERGES));
    if merging > MAX_MERGES {
        message.notes.push(format!("likewise for {}", count(merging - MAX_MERGES, "more input")));
    }
    message
}

/// What the test does to a group of starts that it leaves together, as a sentence.
pub(super) fn fate_of(words: Words<'_>, goal: &Goal, confusion: &Confusion) -> String {
    let Confusion { starts, merged_by, left_in, .. } = confusion;
    let (subject, states) = (words.all_of(starts), words.any_of(left_in));
    match merged_by.len() {
        _ if confusion.are_equivalent && goal.avoids_anything() => {
            format!("{subject} answer every allowed test alike.")
        }
        _ if confusion.are_equivalent => format!("{subject} are equivalent."),
        0 => format!("{subject} can give the same answers, and end in {states}."),
        inputs => format!(
            "{subject} are merged by {}, and end in {states}.",
            words.the_inputs(merged_by.iter().copied(), inputs)
        ),
    }
}
