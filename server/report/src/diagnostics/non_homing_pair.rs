//! `non-homing-pair`: two states that no test can home.

use homing_core::Transition;
use homing_syntax::Severity;

use super::context::Context;
use super::diagnostic::{Code, Diagnostic, Related, Subject};
use super::otherwise;
use super::pair_data::PairData;
use crate::explanation::{blame_undefined_inputs, why_not_homing};
use crate::findings::{Findings, ReportedPair, undefined_input_count, witness_transitions};
use crate::guards;

pub(super) const CODE: Code = Code::new("non-homing-pair", Severity::Warning);

/// The pairs share this many related transitions, since all are sent on every keystroke.
const RELATED_IN_ALL: usize = 400;
const MAX_RELATED_EACH: usize = 60;
/// The bytes of names that their witnesses share. A witness repeats names, which may be long.
const WITNESS_BYTES_IN_ALL: usize = 8 << 20;

pub(super) fn check(
    context: Context<'_>,
    findings: &Findings,
    pairs: &[&ReportedPair],
) -> Vec<Diagnostic> {
    let most_related = (RELATED_IN_ALL / pairs.len().max(1)).min(MAX_RELATED_EACH);
    let mut all: Vec<_> =
        pairs.iter().map(|pair| report(context, findings, pair, most_related)).collect();
    leave_out_wordy_witnesses(&mut all);
    all
}

/// Drops each witness whose names no longer fit in what is left of the shared room.
fn leave_out_wordy_witnesses(diagnostics: &mut [Diagnostic]) {
    let mut room = WITNESS_BYTES_IN_ALL;
    for PairData { model, witness, .. } in diagnostics.iter_mut().flat_map(|it| &mut it.data) {
        let nodes = witness.iter().flat_map(|witness| &witness.nodes);
        let states = nodes.clone().flat_map(|node| &node.states).map(|&it| model.state_name(it));
        let answers = nodes.flat_map(|node| &node.answers);
        let signals = answers.flat_map(|it| [model.input_name(it.0), model.output_name(it.1)]);
        match room.checked_sub(states.chain(signals).map(str::len).sum()) {
            Some(left) => room = left,
            None => *witness = None,
        }
    }
}

fn report(
    context: Context<'_>,
    findings: &Findings,
    pair: &ReportedPair,
    most_related: usize,
) -> Diagnostic {
    let Context { model, words, .. } = context;
    let [a, b] = pair.states;
    // A state that is being written defines few inputs. All its pairs then sit on it.
    let gaps = |state| undefined_input_count(&model.machine, state);
    let (here, other) = if gaps(b) > gaps(a) { (b, a) } else { (a, b) };

    let message = why_not_homing(words, &pair.states, &pair.first_answers);
    let mut diagnostic = Diagnostic::new(CODE, context.home(here), message)
        .about(Subject::Pair(pair.states))
        .with_related(context.home(other), format!("the other state, {}", words.state(other)));
    if findings.otherwise_mends_pair(pair.states) {
        diagnostic.message = blame_undefined_inputs(diagnostic.message, words, &[here, other]);
        diagnostic = diagnostic.with_fixes(otherwise::fixes);
    }
    show_witness(&mut diagnostic, context, || transitions(context, pair), most_related);
    diagnostic.data = context.parsed.shared_model().map(|model| PairData {
        model: model.clone(),
        states: pair.states,
        witness: pair.witness.clone(),
    });
    diagnostic
}

/// The transitions of the pair's witness, or of its first answers if it is too large to keep.
fn transitions<'a>(
    context: Context<'a>,
    pair: &'a ReportedPair,
) -> Box<dyn Iterator<Item = Transition> + 'a> {
    let machine = &context.model.machine;
    match &pair.witness {
        Some(witness) => Box::new(witness_transitions(machine, witness, usize::MAX)),
        None => Box::new(pair.first_answers.iter().flat_map(|(input, output, next)| {
            machine.transitions_giving(&pair.states, (*input, *output, next))
        })),
    }
}

/// Points at the first `most` statements that give a witness's transitions, and names their guards.
pub(super) fn show_witness<I: Iterator<Item = Transition>>(
    diagnostic: &mut Diagnostic,
    context: Context<'_>,
    transitions: impl Fn() -> I,
    most: usize,
) {
    diagnostic.related.extend(in_doubt(context, transitions(), most));
    let reliance = guards::reliance(context.words, transitions());
    diagnostic.message.notes.extend(reliance.map(|it| format!("this witness {it}")));
}

fn in_doubt(
    context: Context<'_>,
    transitions: impl Iterator<Item = Transition>,
    most: usize,
) -> Vec<Related> {
    let mut related: Vec<Related> = Vec::new();
    for transition in transitions {
        if related.len() == most {
            break;
        }
        let span = context.parsed.places().span(transition);
        if let Some(span) = span.filter(|&span| related.iter().all(|known| known.span != span)) {
            let condition = guards::condition(context.words, transition);
            let message =
                format!("{} keeps the doubt{condition}", context.words.transition(transition));
            related.push(Related { span, message });
        }
    }
    related
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;
    use serde_json::json;

    use crate::testing::{BLIND_LAMP, codes, diagnostics, draw, snapshot, snapshot_with};

    const CODE: &str = super::CODE.name;

    fn ring(states: usize) -> String {
        (0..states).map(|it| format!("s{it} -- x / 0 -> s{}\n", (it + 1) % states)).collect()
    }

    #[test]
    fn names_both_states_and_points_at_the_witness() {
        assert_snapshot!(diagnostics(CODE, BLIND_LAMP), @"
        1  | off -- press / click -> on
           | ^^^ `off` and `on` cannot be homed: they answer all inputs alike, and never come to the same state
           = note: after `press / click` the machine may still be in `off` or `on`
           = line 2: the other state, `on`
           = line 1: `off -- press / click -> on` keeps the doubt
           = line 2: `on -- press / click -> off` keeps the doubt
        ");
        let data = json!(snapshot(BLIND_LAMP).diagnostics()[0].data);
        let node =
            json!({"states": ["off", "on"], "on": {"press": {"output": "click", "node": 0}}});
        assert_eq!(data, json!({"states": ["off", "on"], "witness": {"nodes": [node]}}));
    }

    #[test]
    fn one_bad_answer_among_good_ones_is_enough() {
        let text = "a -- x, y, z / 0 -> a\nb -- x, y, z / 0 -> b\nb -- x, y, z / 1 -> a\n";
        assert_snapshot!(diagnostics(CODE, text), @"
        1  | a -- x, y, z / 0 -> a
           | ^ `a` and `b` cannot be homed: on every input, both can give the same output and stay apart
           = note: after `x / 0` the machine may still be in `a` or `b`; after `y / 0`, in `a` or `b`; likewise for 1 more input
           = line 2: the other state, `b`
           = line 1: `a -- x / 0 -> a` keeps the doubt
           = line 2: `b -- x / 0 -> b` keeps the doubt
        ");
    }

    #[test]
    fn the_doubt_may_come_from_one_state_alone() {
        let text = "a -- x / 0 -> a, b\nb -- x / 1 -> b\n";
        assert_snapshot!(diagnostics(CODE, text), @"
        1  | a -- x / 0 -> a, b
           | ^ `a` and `b` cannot be homed: every input has an answer that leaves doubt
           = note: after `x / 0` the machine may still be in `a` or `b`
           = line 2: the other state, `b`
           = line 1: `a -- x / 0 -> a` keeps the doubt
        ");
    }

    #[test]
    fn sits_on_the_state_that_lacks_inputs_and_names_the_remedy() {
        assert_snapshot!(diagnostics(CODE, "a -- x / 0 -> b\n"), @"
        1  | a -- x / 0 -> b
           |               ^ `a` and `b` cannot be homed: no input is defined in both, so no test can start
           = note: undefined inputs are the cause: `b` lacks input `x`
           = help: define the missing inputs, or add the line `otherwise ignored`
           = line 1: the other state, `a`
        ");
        let dot = "digraph {\n  a -> b [label=\"x/0\"]\n}\n";
        assert_snapshot!(draw(&snapshot_with("a.dot", dot, json!({})), CODE), @r#"
        2  |   a -> b [label="x/0"]
           |        ^ `a` and `b` cannot be homed: no input is defined in both, so no test can start
           = note: undefined inputs are the cause: `b` lacks input `x`
           = help: <GiveOtherwise>
           = line 2: the other state, `a`
        "#);
        assert_eq!(codes(&snapshot_with("a.dot", dot, json!({"otherwise": "no"}))), [""; 0]);
    }

    #[test]
    fn undefined_inputs_are_not_blamed_where_defining_them_would_not_help() {
        let drawing = diagnostics(CODE, &format!("inputs press, kick\n{BLIND_LAMP}"));
        assert!(drawing.contains("cannot be homed") && !drawing.contains("otherwise"), "{drawing}");
    }

    #[test]
    fn a_hundred_are_shown_and_one_more_counts_them() {
        let count =
            |states, code| codes(&snapshot(&ring(states))).iter().filter(|it| **it == code).count();
        assert_eq!([count(14, CODE), count(14, "more-pairs"), count(15, CODE)], [91, 0, 100]);
        assert_snapshot!(diagnostics("more-pairs", &ring(15)), @"
        1  | s0 -- x / 0 -> s1
           | ^^ 105 pairs of states cannot be homed
           = note: only 100 are shown, causes first: mending those often mends the rest
        ");
    }

    #[test]
    fn a_witness_of_over_fifty_nodes_is_left_out() {
        let first = |states| snapshot(&ring(states)).diagnostics()[0].clone();
        assert_eq!(json!(first(49).data)["witness"]["nodes"].as_array().unwrap().len(), 49);
        assert_eq!(json!(first(51).data).get("witness"), None);
        assert_eq!(first(51).related.len(), 3);
    }

    #[test]
    fn so_is_one_that_would_repeat_a_huge_name() {
        let lines = format!("inputs x\notherwise {}\n", "o".repeat(1 << 20));
        let snapshot = snapshot(&format!("states a, b, c, d, e\n{lines}"));
        let pairs = snapshot.diagnostics().iter().filter_map(|it| it.data.as_ref());
        assert_eq!(pairs.clone().count(), 10);
        assert_eq!(pairs.filter(|data| data.witness.is_some()).count(), 7);
    }

    #[test]
    fn causes_come_before_consequences() {
        let text = format!("first -- press / click -> off\n{BLIND_LAMP}");
        assert_eq!(snapshot(&text).diagnostics()[0].data.as_ref().unwrap().states(), ["off", "on"]);
    }

    #[test]
    fn a_witness_in_a_statechart_names_its_guards() {
        let text = "@startuml\n[*] --> Off\nOff --> On : press [charged] / lit\nOn : press [n / 2 > 1] / lit\n@enduml";
        let snapshot = snapshot_with("a.puml", text, serde_json::json!({}));
        let drawn = draw(&snapshot, "non-homing-pair");
        assert!(
            drawn.contains("this witness rests on the guards `[charged]` and `[n / 2 > 1]`"),
            "{drawn}"
        );
        assert!(drawn.contains("keeps the doubt, if `[charged]` fails"), "{drawn}");
    }
}
