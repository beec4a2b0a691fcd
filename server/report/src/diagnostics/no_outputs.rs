//! `no-outputs`: a tester can see nothing of a statechart, or can send it nothing.
//!
//! The other caveat to a verdict, that most of the chart is lost, is reported here too.

use homing_syntax::{
    Chart, CommentOption, Message, Observed, ProblemCode, Severity, option_comment,
};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic};
use super::fix::Fix;
use crate::caveat::Caveat;

pub(super) const CODE: Code = Code::new("no-outputs", Severity::Warning);
const LOST: Code = Code::new(ProblemCode::Interpretation.as_str(), Severity::Warning);

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let Some(statechart) = &context.model.statechart else { return Vec::new() };
    let report = |caveat: Caveat| {
        let (code, note, help) = match caveat {
            Caveat::NoEvent => (
                CODE,
                "an arrow with no event is taken at once, so a tester has no input to send",
                "name the event on each arrow at which the system waits",
            ),
            Caveat::NothingVisible => (
                CODE,
                "no step has a visible action, so a system that does nothing gives the same answers",
                "write what a tester can see as an action, or add the comment `homing: observe states`",
            ),
            Caveat::Lost { .. } => (
                LOST,
                "the verdict and the tests say nothing of the rest",
                "look for states that are never entered, and for arrows with no event",
            ),
        };
        let message = Message::from(caveat.to_string()).with_note(note).with_help(help);
        let diagnostic = Diagnostic::new(code, statechart.chart.nodes[Chart::ROOT].span, message);
        if caveat != Caveat::NothingVisible {
            return diagnostic;
        }
        let diagnostic = diagnostic.with_fixes(observe_states);
        // The warning on such a send names the cause, and has the better cure.
        let has_unobserved_send = statechart.unobserved_sends().next().is_some();
        if has_unobserved_send && context.parsed.is_in_editor {
            diagnostic.summed_up()
        } else {
            diagnostic
        }
    };
    Caveat::all(context.model).into_iter().map(report).collect()
}

fn observe_states(context: Context<'_>) -> Vec<Fix<'_>> {
    let (option, at) = (CommentOption::Observe(Observed::States), context.machine_span().start());
    let edit = option_comment(context.text(), context.model, at, option);
    let fix = |edit| Fix::new("Let a test observe the states", || Some(vec![edit])).preferred(true);
    edit.map(fix).into_iter().collect()
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;
    use serde_json::json;

    use crate::testing::{codes, draw, snapshot_with};
    use crate::{FileVerdict, Snapshot};

    fn mermaid(lines: &str) -> Snapshot {
        snapshot_with("a.mmd", &format!("stateDiagram\n{}", lines.replace(" | ", "\n")), json!({}))
    }

    #[test]
    fn a_chart_with_no_event_is_told_so_once() {
        let snapshot = mermaid("[*] --> Draft | Draft --> Review | Review --> Done | Done --> [*]");
        assert_eq!(codes(&snapshot), ["interpretation", "no-outputs"]);
        assert_eq!(snapshot.caveat().unwrap(), "the chart has no event");
        assert_snapshot!(draw(&snapshot, "no-outputs"), @"
        1  | stateDiagram
           | ^^^^^^^^^^^^ the chart has no event
           = note: an arrow with no event is taken at once, so a tester has no input to send
           = help: name the event on each arrow at which the system waits
        ");
    }

    #[test]
    fn it_stands_in_place_of_the_pairs_and_leaves_the_verdict() {
        let lamp = "Off --> On : press [charged] | On --> Off : press";
        let hidden = format!("{lamp} | On : entry / log | %% homing: hide log");
        for snapshot in [mermaid(lamp), mermaid(&hidden)] {
            assert_eq!(codes(&snapshot), ["interpretation", "no-outputs"]);
            assert_eq!(snapshot.caveat().unwrap(), "a tester can see nothing");
            assert_eq!(snapshot.summary().unwrap().verdict, FileVerdict::NotHoming);
        }
        let snapshot = mermaid(&format!("{lamp} | On : entry / log"));
        assert!(snapshot.caveat().is_none() && !codes(&snapshot).contains(&"no-outputs"));
    }

    #[test]
    fn the_fix_observes_the_states() {
        let before = mermaid("Off --> On : press | On --> Off : press");
        let index = before.diagnostics().iter().position(|it| it.code == "no-outputs").unwrap();
        let edits = before.fixes(index).remove(0).edits().unwrap();
        let text = homing_syntax::apply_edits(before.parsed().text(), &edits);
        assert!(text.ends_with("press\n%% homing: observe states"), "{text}");
        assert_eq!(codes(&snapshot_with("a.mmd", &text, json!({}))), ["interpretation"]);
    }

    #[test]
    fn an_action_that_no_step_has_does_not_count() {
        let snapshot = mermaid("[*] --> A : / boot | A --> B : go | C --> A : go / beep");
        assert_eq!(snapshot.caveat().unwrap(), "a tester can see nothing");
    }

    #[test]
    fn a_chart_that_is_mostly_lost_says_so_in_any_format() {
        let scxml = "<scxml><state id='a'><transition event='e'><log label='x'/></transition></state>\
                     <state id='b'/><final id='c'/></scxml>";
        let beaten = "A --> B : e / 1 | A --> B : e / 2 | A --> A : e / 3 | B : entry / b";
        for (snapshot, expected) in [
            (mermaid("A : e / x() | B --> C : e / y"), Some("1 of the chart's 3 states")),
            (snapshot_with("a.scxml", scxml, json!({})), Some("1 of the chart's 3 states")),
            (mermaid(beaten), Some("1 of the chart's 3 arrows")),
            (mermaid("A : e / x() | B --> [*] : e"), None),
            (mermaid("A --> B : e / x() | A --> C : f | B --> [*] | C --> [*]"), None),
            // These give one transition, but each of them can be taken.
            (mermaid("A --> B : e [a] / x | A --> B : e [b] / x | A --> B : e [c] / x"), None),
        ] {
            let expected = expected.map(|share| format!("the machine has only {share}"));
            assert_eq!(snapshot.caveat(), expected);
            let mut headlines = snapshot.diagnostics().iter().map(|it| &it.message.headline);
            assert_eq!(headlines.find(|it| it.contains("has only")), expected.as_ref());
        }
    }
}
