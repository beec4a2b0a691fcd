//! `not-homing`: the machine cannot be homed although each pair can.

use homing_core::{StateId, Verdict};
use homing_syntax::{Message, Severity};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Subject};
use super::non_homing_pair::show_witness;
use super::otherwise;
use crate::explanation::{blame_undefined_inputs, why_not_homing};
use crate::findings::{Findings, witness_transitions};

pub(super) const CODE: Code = Code::new("not-homing", Severity::Warning);

/// About a screen of places. The diagram shows the whole witness.
const MAX_RELATED: usize = 40;

pub(super) fn check(context: Context<'_>, findings: &Findings) -> Option<Diagnostic> {
    let Findings { analysis, .. } = findings;
    if analysis.verdict() != Verdict::NotHoming || !findings.pairs.is_empty() {
        return None;
    }
    let message = Message::from(match analysis.undecided_pair_count() {
        0 => "the machine is not homing, although each pair of its states is",
        _ => "the machine is not homing",
    });
    let mut diagnostic =
        Diagnostic::new(CODE, context.machine_span(), message).about(Subject::Machine);
    let machine = &context.model.machine;
    if let Some(witness) = &findings.machine_witness {
        let why = why_not_homing(context.words, &witness.nodes[0].states, &witness.answers(0));
        diagnostic.message.notes.extend([why.headline].into_iter().chain(why.notes));
        let transitions = || witness_transitions(machine, witness, MAX_RELATED);
        show_witness(&mut diagnostic, context, transitions, MAX_RELATED);
    }
    if findings.otherwise_mends_machine() {
        let states: Vec<StateId> = machine.states().collect();
        diagnostic.message = blame_undefined_inputs(diagnostic.message, context.words, &states);
        diagnostic = diagnostic.with_fixes(otherwise::fixes);
    }
    Some(diagnostic)
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;

    use crate::testing::{BLIND_LAMP, PARTIAL_TRAP, diagnostics};

    #[test]
    fn undefined_inputs_can_stop_a_machine_whose_pairs_are_homing() {
        assert_snapshot!(diagnostics("not-homing", PARTIAL_TRAP), @"
        2  | a -- x / o -> b
           | ^ the machine is not homing, although each pair of its states is
           = note: `a`, `b` and `c` cannot be homed: every shared input has an answer that leaves doubt
           = note: after `y / o` the machine may still be in `a`, `b` or `c`
           = note: undefined inputs are the cause: `b` lacks input `x`
           = help: define the missing inputs, or add the line `otherwise ignored`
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
           | ^ the machine is not homing, although each pair of its states is
           = note: `a`, `b` and `c` cannot be homed: every input has an answer that leaves doubt
           = note: after `x / 1` the machine may still be in `a`, `b` or `c`; after `y / 0`, in `a`, `b` or `c`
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
