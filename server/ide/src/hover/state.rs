//! What a hover says of a state.

use homing_core::{Analysis, StateId, Verdict};
use homing_report::findings::{undefined_input_count, undefined_inputs};
use homing_report::guards::reliance;
use homing_report::words::{Words, count, shortened};
use homing_report::{Analysed, Markup};

/// How far to follow the run that keeps two states confused.
const MAX_MOVES: usize = 4;

/// What the text alone tells.
pub(super) fn describe(words: Words<'_>, state: StateId) -> Vec<String> {
    let Words { model, markup } = words;
    let machine = &model.machine;
    let mut heading = format!("{} {}", markup.strong("State"), words.state(state));
    if let Some(label) = model.label(state) {
        heading += &format!(", labelled {}", markup.code(&shortened(label)));
    }
    if model.starts().contains(&state) {
        heading += " · initial";
    }
    heading += &format!(" · {}", count(machine.edges(state).len(), "transition"));
    let undefined = undefined_input_count(machine, state);
    if undefined > 0 {
        heading += &format!(
            " · does not define {}",
            words.the_inputs(undefined_inputs(machine, state), undefined)
        );
    }
    vec![heading]
}

/// How the state fares with each other one.
pub(super) fn homing(analysed: Analysed<'_>, markup: Markup, state: StateId) -> Vec<String> {
    let Analysed { model, analysis, .. } = analysed;
    let words = Words { model, markup };
    let others = model.machine.states().filter(|&other| other != state);
    let failing = analysis.non_homing_partners(state);
    let mut open = Vec::new();
    if analysis.undecided_pair_count() > 0 {
        open.extend(others.filter(|&it| analysis.pair_verdict(state, it) == Verdict::Undecided));
    }
    let mut paragraphs = Vec::new();
    if let Some(&partner) = failing.first() {
        paragraphs.push(format!(
            "{} with {}.",
            markup.strong("Not homing"),
            words.all_of(&failing)
        ));
        paragraphs.extend(confusing_run(words, analysis, [state, partner]));
    }
    if !open.is_empty() {
        let undecided = markup.strong("Undecided");
        paragraphs.push(format!(
            "{undecided} with {}: the search ran out of budget.",
            words.all_of(&open)
        ));
    }
    let homing = model.machine.state_count() - 1 - failing.len() - open.len();
    if homing > 0 {
        let whom = match paragraphs.is_empty() {
            true => "every other state".to_owned(),
            false => count(homing, "other state"),
        };
        let hardest = hardest_partner(words, analysis, state).unwrap_or_default();
        paragraphs.push(format!("{} with {whom}.{hardest}", markup.strong("Homing")));
    }
    paragraphs
}

fn hardest_partner(words: Words<'_>, analysis: &Analysis, state: StateId) -> Option<String> {
    let table = analysis.ready_pair_table()?;
    let results = analysis.machine().states().map(|other| (other, table.get(state, other)));
    let (partner, result) = results.min_by_key(|(_, result)| std::cmp::Reverse(result.height))?;
    let (height, input) = (result.height?, words.input(result.input?));
    let test = if result.shortest { "the shortest test" } else { "the best test found" };
    let length = match height {
        1 => format!("is the one input {input}"),
        _ => format!("takes up to {height} inputs, starting with {input}"),
    };
    Some(format!(
        " Its hardest partner is {}: {test} for the two {length} (height {height}).",
        words.state(partner)
    ))
}

/// One run of the witness, trying another input at each move, until the doubt comes round again.
fn confusing_run(words: Words<'_>, analysis: &Analysis, pair: [StateId; 2]) -> Vec<String> {
    let opening = format!("If the machine may be in {}", words.any_of(&pair));
    let mut seen = vec![vec![pair[0].min(pair[1]), pair[0].max(pair[1])]];
    let (mut moves, mut taken) = (Vec::new(), Vec::new());
    let ending = loop {
        let &[a, b] = seen[seen.len() - 1].as_slice() else { break "And so on, for ever." };
        let mut answers = analysis.pair_witness_node(a, b).unwrap_or_default();
        if answers.is_empty() && moves.is_empty() {
            return vec![format!("{opening}, no test can start: no input is defined in both.")];
        }
        if answers.is_empty() {
            break "There the test is stuck: no input is defined in both.";
        }
        let (input, output, next) = answers.swap_remove(moves.len() % answers.len());
        taken.extend(words.model.machine.transitions_giving(&[a, b], (input, output, &next)));
        let (exchange, possible) = (words.exchange(input, output), words.any_of(&next));
        moves.push(format!("{}. After {exchange} it may be in {possible}.", moves.len() + 1));
        if seen.contains(&next) {
            break "That doubt was there before, so this can go on for ever.";
        }
        if moves.len() == MAX_MOVES {
            break "And so on, for ever.";
        }
        seen.push(next);
    };
    let claim = format!("{opening}, it can answer any input so that the doubt stays. For example:");
    let guards = reliance(words, taken.into_iter()).map(|it| format!(" This run {it}."));
    vec![claim, moves.join("\n"), ending.to_owned() + &guards.unwrap_or_default()]
}
