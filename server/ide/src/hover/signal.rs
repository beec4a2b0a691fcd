//! What a hover says of an input or an output.

use homing_core::{InputId, OutputId, StateId};
use homing_report::guards::reliance;
use homing_report::words::{Words, count, list};

pub(super) fn input(words: Words<'_>, input: InputId) -> Vec<String> {
    let machine = &words.model.machine;
    let (defined, undefined): (Vec<StateId>, Vec<StateId>) =
        machine.states().partition(|&state| !machine.answers(state, input).is_empty());
    let heading = format!("{} {}", words.markup.strong("Input"), words.input(input));
    if defined.is_empty() {
        return vec![heading, "No state defines it.".to_owned()];
    }
    let branches = machine.successors(&defined, input).unwrap_or_default();
    let outputs = list(branches.iter().map(|branch| words.output(branch.0)), branches.len(), "or");
    let (reach, start) = match undefined.is_empty() {
        true => ("Every state defines it".to_owned(), "any state"),
        false => (
            format!("It is undefined in {}", words.all_of(&undefined)),
            "any state that defines it",
        ),
    };
    let effect = match branches.iter().min_by_key(|branch| std::cmp::Reverse(branch.1.len())) {
        Some((output, possible)) if possible.len() > 1 => format!(
            "Applied in {start}, it leaves the most doubt with {}: the machine may then be in {}.",
            words.output(*output),
            words.any_of(possible)
        ),
        _ => format!("Applied in {start}, its output tells which state the machine is then in."),
    };
    let guards = reliance(words, machine.transitions().filter(|it| it.input == input));
    let answers = format!("{reach}. The answer can be {outputs}.");
    [heading, answers, effect]
        .into_iter()
        .chain(guards.map(|it| format!("Some of this {it}.")))
        .collect()
}

pub(super) fn output(words: Words<'_>, output: OutputId) -> Vec<String> {
    let machine = &words.model.machine;
    let (mut total, mut sources, mut inputs, mut targets) =
        (0usize, Vec::new(), Vec::new(), Vec::new());
    for transition in machine.transitions().filter(|it| it.output == output) {
        total += 1;
        sources.push(transition.source);
        inputs.push(transition.input);
        targets.push(transition.target);
    }
    let (sources, inputs, targets) = (different(sources), different(inputs), different(targets));
    let mut paragraphs = vec![format!(
        "{} {} · {}",
        words.markup.strong("Output"),
        words.output(output),
        count(total, "transition")
    )];
    if words.model.otherwise == Some(output) {
        paragraphs.push(
            "A state answers this, and stays, on any input that it leaves undefined.".to_owned(),
        );
    }
    if total > 0 {
        paragraphs.push(format!(
            "It answers {} in {}. After it the machine is in {}.",
            words.inputs(inputs.iter().copied(), inputs.len()),
            words.all_of(&sources),
            words.any_of(&targets)
        ));
    }
    let guards = reliance(words, machine.transitions().filter(|it| it.output == output));
    paragraphs.extend(guards.map(|it| format!("Some of this {it}.")));
    paragraphs
}

fn different<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
