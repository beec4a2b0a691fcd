//! Why a set of states cannot be homed, and what to do about undefined inputs, in plain words.

use homing_core::{Answer, Machine, StateId};
use homing_syntax::{Help, Kind, Message, Model, Remedy};

use crate::findings::{undefined_input_count, undefined_inputs};
use crate::names::unused_output;
use crate::words::{Words, count};

/// Two examples show the pattern, and more would only repeat the witness.
const MAX_EXAMPLES: usize = 2;

/// Why no input helps with `states`, given a witness's first answers.
pub fn why_not_homing(words: Words<'_>, states: &[StateId], answers: &[Answer]) -> Message {
    let machine = &*words.model.machine;
    let (subject, is_pair) = (words.all_of(states), states.len() == 2);
    let all = if is_pair { "both" } else { "all of them" };
    let headline = |reason: &str| Message::from(format!("{subject} cannot be homed: {reason}"));
    if answers.is_empty() {
        return headline(&format!("no input is defined in {all}, so no test can start"));
    }
    let is_every_input = answers.len() == machine.input_count();
    let input = if is_every_input { "every input" } else { "every shared input" };
    // The strongest sentence that is true. Only in a complete deterministic machine does a pair
    // that cannot be homed answer alike for ever.
    let message = if is_pair && machine.is_deterministic() && machine.is_complete() {
        headline("they answer all inputs alike, and never come to the same state")
    } else if is_pair && answers.iter().all(|answer| all_can_give(machine, states, answer)) {
        headline(&format!("on {input}, both can give the same output and stay apart"))
    } else {
        headline(&format!("{input} has an answer that leaves doubt"))
    };
    message.with_note(examples(words, states, answers))
}

/// Adds that undefined inputs are the cause, naming the first of `states` that has some.
pub(crate) fn blame_undefined_inputs(
    message: Message,
    words: Words<'_>,
    states: &[StateId],
) -> Message {
    let machine = &words.model.machine;
    let example = states.iter().find_map(|&state| {
        let total = Some(undefined_input_count(machine, state)).filter(|&total| total > 0)?;
        let inputs = words.the_inputs(undefined_inputs(machine, state), total);
        Some(format!(": {} lacks {inputs}", words.state(state)))
    });
    message
        .with_note(format!("undefined inputs are the cause{}", example.unwrap_or_default()))
        .with_help(how_to_define_inputs(words.model))
}

pub(crate) fn how_to_define_inputs(model: &Model) -> Help {
    if model.format.is_writable() {
        let output = unused_output(model.names(Kind::Output));
        format!("define the missing inputs, or add the line `otherwise {output}`").into()
    } else if model.statechart.is_some() {
        // An event that nothing handles is defined, so only an option can be the cause.
        "an input is undefined where it would leave a variable's range, or never end its step"
            .to_owned()
            .into()
    } else {
        Remedy::GiveOtherwise.into()
    }
}

fn all_can_give(machine: &Machine, states: &[StateId], &(input, output, _): &Answer) -> bool {
    let gives = |&state| machine.answers(state, input).iter().any(|edge| edge.output == output);
    states.iter().all(gives)
}

fn examples(words: Words<'_>, states: &[StateId], answers: &[Answer]) -> String {
    let mut text = String::new();
    for (index, (input, output, next)) in answers.iter().take(MAX_EXAMPLES).enumerate() {
        let (exchange, possible) = (words.exchange(*input, *output), words.any_of(next));
        text += &match (index, next == states) {
            (0, true) => format!("after {exchange} the machine may still be in {possible}"),
            (0, false) => format!("after {exchange} the machine may be in {possible}"),
            _ => format!("; after {exchange}, in {possible}"),
        };
    }
    if answers.len() > MAX_EXAMPLES {
        text += &format!("; likewise for {}", count(answers.len() - MAX_EXAMPLES, "more input"));
    }
    text
}
