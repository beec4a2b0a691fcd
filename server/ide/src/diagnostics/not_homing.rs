//! `not-homing`: the machine cannot be homed although each pair can. Also the words for any set.

use homing_core::{Machine, StateId, Verdict};
use homing_syntax::{Format, Kind, Severity};

use super::non_homing_pair::in_doubt;
use super::{Code, Context, Diagnostic, Subject};
use crate::findings::{
    Answer, Findings, answers_of, undefined_input_count, undefined_inputs, witness_transitions,
};
use crate::words::{Words, count};

pub(super) const CODE: Code = Code::new("not-homing", Severity::Warning);

const MOST_EXAMPLES: usize = 2;
const MOST_RELATED: usize = 40;

pub(super) fn check(context: Context<'_>, findings: &Findings) -> Option<Diagnostic> {
    let Findings { analysis, .. } = findings;
    if analysis.verdict() != Verdict::NotHoming || !findings.pairs.is_empty() {
        return None;
    }
    let mut message = if analysis.undecided_pair_count() == 0 {
        "the machine is not homing, although each pair of its states is".to_owned()
    } else {
        "the machine is not homing".to_owned()
    };
    let machine = &context.model.machine;
    let mut related = Vec::new();
    if let Some(witness) = &findings.machine_witness {
        let why = why_not_homing(context.words, &witness.nodes[0].states, &answers_of(witness, 0));
        message += &format!(". {why}");
        related =
            in_doubt(context, witness_transitions(machine, witness, MOST_RELATED), MOST_RELATED);
    }
    if findings.otherwise_mends_machine() {
        let states: Vec<StateId> = machine.states().collect();
        message += &format!(". {}", otherwise_remedy(context.words, &states));
    }
    let diagnostic = Diagnostic::new(CODE, context.machine_span(), message, Subject::Machine);
    Some(Diagnostic { related, ..diagnostic })
}

/// Why no input helps with `states`, given a witness's first answers.
pub(crate) fn why_not_homing(words: Words<'_>, states: &[StateId], answers: &[Answer]) -> String {
    let machine = &*words.model.machine;
    let (subject, is_pair) = (words.all_of(states), states.len() == 2);
    let all = if is_pair { "both" } else { "all of them" };
    if answers.is_empty() {
        return format!(
            "{subject} cannot be homed: no input is defined in {all}, so no test can start"
        );
    }
    let input = if answers.len() == machine.input_count() {
        "every input".to_owned()
    } else {
        format!("every input that {all} define")
    };
    let reason = if is_pair && machine.is_deterministic() && machine.is_complete() {
        "they give the same outputs to any inputs, and never come to the same state".to_owned()
    } else if is_pair && answers.iter().all(|answer| all_can_give(machine, states, answer)) {
        format!("on {input}, both can give the same output and end up in different states")
    } else {
        format!("{input} has an answer that leaves the state in doubt")
    };
    format!("{subject} cannot be homed: {reason}. {}", examples(words, states, answers))
}

/// What to do where undefined inputs are the cause. It names the first of `states` that has some.
pub(crate) fn otherwise_remedy(words: Words<'_>, states: &[StateId]) -> String {
    let machine = &words.model.machine;
    let example = states.iter().find_map(|&state| {
        let total = Some(undefined_input_count(machine, state)).filter(|&total| total > 0)?;
        let inputs = words.the_inputs(undefined_inputs(machine, state), total);
        Some(format!(" ({} lacks {inputs})", words.state(state)))
    });
    format!(
        "Undefined inputs are the cause{}: define them, or {}",
        example.unwrap_or_default(),
        how_to_give_otherwise(words)
    )
}

pub(super) fn how_to_give_otherwise(words: Words<'_>) -> String {
    if words.model.format == Format::Fsm {
        let output = crate::names::unused_output(words.model.names(Kind::Output));
        format!("add the line `otherwise {output}` (or pass `--otherwise {output}`)")
    } else {
        "give them an answer with `--otherwise OUTPUT` (in an editor, the setting `homing.otherwise`)"
            .to_owned()
    }
}

fn all_can_give(machine: &Machine, states: &[StateId], &(input, output, _): &Answer) -> bool {
    let gives = |&state| machine.answers(state, input).iter().any(|edge| edge.output == output);
    states.iter().all(gives)
}

fn examples(words: Words<'_>, states: &[StateId], answers: &[Answer]) -> String {
    let mut text = String::new();
    for (index, (input, output, next)) in answers.iter().take(MOST_EXAMPLES).enumerate() {
        let (exchange, possible) = (words.exchange(*input, *output), words.any_of(next));
        text += &match (index, next == states) {
            (0, true) => format!("After {exchange} the machine may still be in {possible}"),
            (0, false) => format!("After {exchange} the machine may be in {possible}"),
            _ => format!("; after {exchange}, in {possible}"),
        };
    }
    if answers.len() > MOST_EXAMPLES {
        text += &format!("; likewise for {}", count(answers.len() - MOST_EXAMPLES, "more input"));
    }
    text
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{BLIND_LAMP, PARTIAL_TRAP, diagnostics};

    #[test]
    fn undefined_inputs_can_stop_a_machine_whose_pairs_are_homing() {
        assert_snapshot!(diagnostics("not-homing", PARTIAL_TRAP), @"
        2  | a -- x / o -> b
           | ^ the machine is not homing, although each pair of its states is. `a`, `b` and `c` cannot be homed: every input that all of them define has an answer that leaves the state in doubt. After `y / o` the machine may still be in `a`, `b` or `c`. Undefined inputs are the cause (`b` lacks input `x`): define them, or add the line `otherwise ignored` (or pass `--otherwise ignored`)
           = line 3: `a -- y / o -> c` keeps the doubt
           = line 4: `b -- y / o -> a` keeps the doubt
           = line 6: `c -- y / o -> b` keeps the doubt
        ");
    }

    #[test]
    fn so_can_hidden_transitions() {
        let text = include_str!("../../../../fixtures/theory/unobservable-trap.fsm");
        assert_snapshot!(diagnostics("not-homing", text), @"
        2  | a -- x / 1 -> c
           | ^ the machine is not homing, although each pair of its states is. `a`, `b` and `c` cannot be homed: every input has an answer that leaves the state in doubt. After `x / 1` the machine may still be in `a`, `b` or `c`; after `y / 0`, in `a`, `b` or `c`
           = line 2: `a -- x / 1 -> c` keeps the doubt
           = line 4: `b -- x / 1 -> a` keeps the doubt
           = line 7: `c -- x / 1 -> b` keeps the doubt
           = line 3: `a -- y / 0 -> b` keeps the doubt
           = line 8: `c -- y / 0 -> a` keeps the doubt
        ");
    }

    #[test]
    fn is_silent_where_a_pair_is_to_blame() {
        assert_eq!(diagnostics("not-homing", BLIND_LAMP), "");
    }
}
