//! A program written against the release that added inquiries. It is frozen: never edit it to make
//! it pass. It names each item that came with them, and reads each public field with its type.

use std::sync::Arc;

use homing_core::conformance::{
    Failure, Findings, Inquiry, LiveTest, Mismatch, MissReason, Report, Shortfall, Suspect, System,
};
use homing_core::{Cancel, Goal, InputId, Machine, OutputId, StateId, Transition};

/// Answers 1 to everything.
struct Stuck;

impl System for Stuck {
    fn apply(&mut self, _: InputId) -> Option<OutputId> {
        Some(OutputId::new(1))
    }

    fn reset(&mut self) -> bool {
        true
    }

    fn is_breakdown(&self, _: OutputId) -> bool {
        false
    }
}

#[test]
fn an_inquiry_names_a_suspect_and_avoids_an_input() {
    let (state, [x, y]) = (StateId::new(0), [0, 1].map(InputId::new));
    let [wrong, right] = [(x, 0), (y, 1)].map(|(input, output)| Transition {
        source: state,
        input,
        output: OutputId::new(output),
        target: state,
    });
    let machine = Arc::new(Machine::new(1, 2, 2, [wrong, right]).unwrap());
    let inquiry = Inquiry::new(LiveTest::new(&machine, state).reset(true)).statements(&|_| None);
    let run = |inquiry: Inquiry<'_>| inquiry.run(&mut Stuck, &Cancel::default()).unwrap();

    let Findings { report, failures, has_conflicting_runs, soaked, undefined_input, .. } =
        run(inquiry.clone().keep_going(true).soak(5));
    let rest: (Report, bool, u64, Option<InputId>) =
        (report, has_conflicting_runs, soaked, undefined_input);
    assert_eq!(rest.0.missed, [(wrong, MissReason::BehindFailure)]);
    assert_eq!((rest.1, rest.2, rest.3), (false, 5, None));
    let Failure { mismatch, repeats, failed_repeats, suspects, .. } = failures[0].clone();
    let (Mismatch { is_breakdown, .. }, counts): (_, [usize; 2]) =
        (mismatch, [repeats, failed_repeats]);
    assert!(!is_breakdown && counts[0] == counts[1]);
    let suspects: Option<Vec<Suspect>> = suspects;
    let Suspect { transition, instead, .. } = suspects.unwrap()[0];
    assert_eq!([transition, instead], [wrong, Transition { input: x, ..right }]);

    let report = run(inquiry.clone().avoid(Goal::home([]).avoid_inputs([x]))).report;
    assert_eq!(report.missed, [(wrong, MissReason::Avoided)]);
    assert_eq!(report.complete_up_to, Err(Shortfall::Avoided));
    assert_eq!(run(inquiry.replay(Some(&[vec![y, y]]))).report.inputs, 2);
}
