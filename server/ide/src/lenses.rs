//! Code lenses: one on each machine, with its verdict, and one on each test.
//!
//! A guest has no verdict worth showing. Its lens says what Homing could do for it instead.

use homing_core::{Cancel, Derivation, Error, Goal, StateId, Verdict};
use homing_report::words::count;
use homing_report::{Analysed, Failure, Snapshot, unless_cancelled};
use homing_syntax::{Format, Model, Span};
use serde::{Deserialize, Serialize};

use crate::advice::settings_advice;

/// A place for a lens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    /// It goes above this.
    pub span: Span,
    /// What to give [`resolve_lens`], with the same snapshot.
    pub id: LensId,
}

/// Names a lens of one snapshot. It can go to the client and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LensId {
    /// An index into the snapshot's diagrams.
    diagram: usize,
    /// One of that diagram's tests. Without it, the lens is the machine's own.
    test: Option<usize>,
}

/// What a lens shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LensLabel {
    /// Its text, which holds no user's name.
    pub title: String,
    /// What a click does.
    pub click: Option<Click>,
    /// Plain text for its hover.
    pub tooltip: Option<String>,
}

/// What a click on a lens does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Click {
    /// Shows a view of the diagram.
    Show(Diagram),
    /// Makes the edit of [`observe_states`](crate::observe_states).
    ObserveStates,
    /// Asks for the machine, which is then no guest.
    Ask,
}

/// A view of the diagram.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagram {
    view: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

/// Where the lenses go. They stay while a line is half typed, so that the text does not jump.
pub fn lenses(snapshot: &Snapshot) -> Vec<Lens> {
    let parsed = snapshot.parsed();
    if !parsed.settings.code_lens.enable {
        return Vec::new();
    }
    let starts = match parsed.is_page() {
        true => homing_syntax::diagrams(parsed.text()).into_iter().map(Span::start).collect(),
        false => vec![0],
    };
    let mut all = Vec::new();
    for (diagram, (parsed, start)) in parsed.diagrams().zip(starts).enumerate() {
        let Some(model) = parsed.model() else { continue };
        // A chart with an error may have no flat states at all. In our own language that is a new file.
        let has_machine = model.machine.state_count() > 0 || model.format != Format::Fsm;
        let top = has_machine.then_some((Span::at(start), None));
        let tests = model.tests.iter().enumerate().map(|(index, it)| (it.header, Some(index)));
        let places = top.into_iter().chain(tests.filter(|_| !parsed.is_guest()));
        all.extend(places.map(|(span, test)| Lens { span, id: LensId { diagram, test } }));
    }
    all
}

/// A lens's text. A machine's own derives a test, once for each machine.
pub fn resolve_lens(
    snapshot: &Snapshot,
    id: &LensId,
    cancel: &Cancel,
) -> Result<LensLabel, Failure> {
    let snapshot = snapshot.diagrams().nth(id.diagram).unwrap_or(snapshot);
    let parsed = snapshot.parsed();
    let label = match (id.test, snapshot.analysed()) {
        (Some(test), _) => return Ok(test_label(snapshot, test)),
        _ if parsed.is_guest() => guest_label(parsed.readable_model()),
        (None, Some(analysed)) => machine_label(analysed, cancel)?,
        (None, None) if parsed.readable_model().is_some() => {
            plain("No verdict: the machine is over a limit")
        }
        (None, None) => plain("No verdict until the errors are mended"),
    };
    let note = parsed.model().and_then(|model| model.statechart_note.as_ref());
    let parts = label.tooltip.into_iter().chain(note.map(|note| note.text(settings_advice)));
    Ok(LensLabel { tooltip: parts.reduce(|first, second| format!("{first}\n\n{second}")), ..label })
}

/// It names Homing, since the user may never have heard of what put the lens there.
fn guest_label(readable: Option<&Model>) -> LensLabel {
    let (title, click, tooltip) = match readable {
        None => (
            "Show what Homing cannot read in this diagram",
            Click::Ask,
            "Lists the places in Problems.",
        ),
        Some(model) if model.statechart.is_none() => (
            "Check this machine with Homing",
            Click::Ask,
            "Finds out whether a test can tell which state it is in.",
        ),
        Some(model) if model.machine.input_count() == 0 => (
            "Draw this diagram with Homing",
            Click::Show(Diagram { view: "machine", name: None }),
            "To test code against it, name an event on each arrow at which the system waits.",
        ),
        Some(_) => (
            "Test code against this diagram with Homing · adds one comment",
            Click::ObserveStates,
            "Adds the comment `homing: observe states`. A test then sends the events, and checks \
             the state after each.",
        ),
    };
    LensLabel { title: title.to_owned(), click: Some(click), tooltip: Some(tooltip.to_owned()) }
}

fn machine_label(analysed: Analysed<'_>, cancel: &Cancel) -> Result<LensLabel, Failure> {
    let Analysed { snapshot, model, findings, analysis } = analysed;
    let caveat = snapshot.caveat().unwrap_or_default();
    let (verdict, view) = match (analysis.verdict(), analysis.non_homing_pair_count()) {
        (verdict, _) if !caveat.is_empty() => {
            let verdict = match verdict {
                Verdict::Homing => "Homing",
                Verdict::NotHoming => "Not homing",
                Verdict::Undecided => "Undecided",
            };
            (format!("{verdict}, but {caveat}"), "machine")
        }
        (Verdict::Undecided, _) => {
            ("Undecided · the search ran out of budget".to_owned(), "machine")
        }
        (Verdict::NotHoming, 0) => ("Not homing · no pair is to blame".to_owned(), "witness"),
        (Verdict::NotHoming, pairs) => {
            (format!("Not homing · {} cannot be homed", count(pairs, "pair")), "witness")
        }
        (Verdict::Homing, _) => {
            let goal = Goal::home(model.machine.states());
            match unless_cancelled(findings.derive(&goal, cancel))?.as_deref() {
                Ok(Derivation::Test(derived)) => {
                    let test = match (derived.height, derived.lower_bound) {
                        (height, bound) if height == bound => {
                            format!("shortest test has height {height}")
                        }
                        (height, bound) => {
                            format!("test of height {height} (none is below {bound})")
                        }
                    };
                    (format!("Homing · {test}{}", dead_end_note(&derived.dead_ends)), "test")
                }
                Err(Error::Limit { .. }) => {
                    ("Homing · the test is too large to write out".to_owned(), "machine")
                }
                _ => ("Homing".to_owned(), "machine"),
            }
        }
    };
    let title = format!("{verdict} · {}", count(model.machine.state_count(), "state"));
    Ok(showing(title, Diagram { view, name: None }))
}

fn test_label(snapshot: &Snapshot, index: usize) -> LensLabel {
    let Some(block) = snapshot.parsed().readable_model().and_then(|model| model.tests.get(index))
    else {
        return plain("Not checked until the errors are mended");
    };
    let Some(test) = &block.test else { return plain("Invalid test") };
    let title = match snapshot.check(index) {
        None => "Not checked: the test is over a limit".to_owned(),
        Some(check) if check.fault.is_some() => "Invalid test".to_owned(),
        Some(check) => {
            let partial = if block.shared_ends.iter().len() > 0 { " · partial" } else { "" };
            let (height, steps) = (test.height(), count(test.steps.len(), "step"));
            format!(
                "Valid test{partial} · height {height} · {steps}{}",
                dead_end_note(&check.dead_ends)
            )
        }
    };
    showing(title, Diagram { view: "test", name: Some(block.name.clone()) })
}

fn dead_end_note(dead_ends: &[StateId]) -> &'static str {
    if dead_ends.is_empty() { "" } else { " · may lead into a dead end" }
}

fn plain(title: &str) -> LensLabel {
    LensLabel { title: title.to_owned(), click: None, tooltip: None }
}

fn showing(title: String, view: Diagram) -> LensLabel {
    LensLabel { title, click: Some(Click::Show(view)), tooltip: None }
}

#[cfg(test)]
mod tests {
    use insta::assert_snapshot;
    use serde_json::json;

    use super::*;
    use crate::testing::{BLIND_LAMP, LAMP, PAPER, PARTIAL_TRAP, snapshot, snapshot_with};

    fn draw(snapshot: &Snapshot) -> String {
        let text = snapshot.parsed().text();
        let draw = |lens: Lens| {
            let label = resolve_lens(snapshot, &lens.id, &Cancel::default()).unwrap();
            format!("[{}] {} {}\n", &text[lens.span.range()], label.title, json!(label.click))
        };
        lenses(snapshot).into_iter().map(draw).collect()
    }

    #[test]
    fn the_top_one_has_the_verdict() {
        let all = [PAPER, BLIND_LAMP, PARTIAL_TRAP, "a -- x / 0 -> a\nb --", ""];
        assert_snapshot!(all.map(|text| draw(&snapshot(text))).concat(), @r#"
        [] Homing · shortest test has height 2 · 3 states {"view":"test"}
        [] Not homing · 1 pair cannot be homed · 2 states {"view":"witness"}
        [] Not homing · no pair is to blame · 3 states {"view":"witness"}
        [] No verdict until the errors are mended null
        "#);
    }

    #[test]
    fn a_verdict_that_says_little_is_not_bare() {
        let charts = ["[*] --> A\nA --> B", "A --> B : e\nB --> A : e", "A : e / x()\nB --> C : e"];
        let asked_for = homing_report::testing::snapshot_with;
        let label = |it| draw(&asked_for("a.mmd", &format!("stateDiagram\n{it}"), json!({})));
        assert_snapshot!(charts.map(label).concat(), @r#"
        [] Homing, but the chart has no event · 1 state {"view":"machine"}
        [] Not homing, but a tester can see nothing · 2 states {"view":"machine"}
        [] Homing, but the machine has only 1 of the chart's 3 states · 1 state {"view":"machine"}
        "#);
    }

    #[test]
    fn each_test_has_one() {
        let tests =
            "test good {\nt0 -- look / dark => off\nt0 -- look / light => on\n}\ntest bad {\n}\n";
        assert_snapshot!(draw(&snapshot(&format!("{LAMP}{tests}"))), @r#"
        [] Homing · shortest test has height 1 · 2 states {"view":"test"}
        [test good {] Valid test · height 1 · 1 step {"view":"test","name":"good"}
        [test bad {] Invalid test {"view":"test","name":"bad"}
        "#);
    }

    #[test]
    fn they_tell_of_partial_tests_and_dead_ends() {
        let text = "a, b -- x / 0 -> b\ntest t identify {\nt0 -- x / 0 => a, b\n}";
        assert_snapshot!(draw(&snapshot(text)), @r#"
        [] Homing · shortest test has height 1 · may lead into a dead end · 2 states {"view":"test"}
        [test t identify {] Valid test · partial · height 1 · 1 step · may lead into a dead end {"view":"test","name":"t"}
        "#);
    }

    #[test]
    fn each_diagram_of_a_page_has_one_that_says_what_could_be_done() {
        let chart = |lines| format!("```mermaid\nstateDiagram\n{lines}\n```\n");
        let page = [
            chart("A --> B : go [ok]"),
            "```mermaid\npie\n```\n".to_owned(),
            chart("[*] --> A\nA --> B"),
            chart("A --> B : go\nB => A"),
            chart("A --> B : go / 1\nB --> A : go / 0"),
            "```fsm\na -- x / 0 -> a\n```\n".to_owned(),
        ];
        let page = page.concat();
        let snapshot = snapshot_with("a.md", &page, json!({}));
        let label = |lens: &Lens| resolve_lens(&snapshot, &lens.id, &Cancel::default()).unwrap();
        let line = |lens: &Lens| page[..lens.span.start()].lines().count() + 1;
        let all = lenses(&snapshot);
        let shown = all.iter().map(|it| format!("{} {}\n", line(it), label(it).title));
        assert_snapshot!(shown.collect::<String>(), @"
        1 Test code against this diagram with Homing · adds one comment
        8 Draw this diagram with Homing
        13 Show what Homing cannot read in this diagram
        18 Homing · shortest test has height 1 · 2 states
        23 Check this machine with Homing
        ");
        assert!(label(&all[0]).tooltip.unwrap().contains("any guard may hold or not"));

        let off = json!({"anyDiagram": {"enable": false}});
        assert_eq!(lenses(&snapshot_with("a.md", &page, off.clone())), []);
        assert_eq!(lenses(&snapshot_with("a.mmd", "stateDiagram\nA --> B : go", off)), []);
    }

    #[test]
    fn fenced_scxml_has_one_unless_the_page_has_another_machine() {
        let scxml =
            "<?xml version='1.0'?>\n<scxml><state id='a'><transition event='e'/></state></scxml>";
        let page = format!("```xml\n<project/>\n```\n```xml\n{scxml}\n```\n");
        let shown = |text: &str| draw(&snapshot_with("a.md", text, json!({})));
        assert_snapshot!(shown(&page), @"[] Test code against this diagram with Homing · adds one comment null");
        assert_snapshot!(shown(&format!("{page}```fsm\n{LAMP}```")), @"[] Check this machine with Homing null");
    }

    #[test]
    fn a_graph_that_is_no_machine_has_none() {
        assert_eq!(lenses(&snapshot_with("a.dot", "digraph { a -> b }", json!({}))), []);
    }

    #[test]
    fn they_can_be_turned_off() {
        assert_eq!(
            lenses(&snapshot_with("a.fsm", LAMP, json!({"codeLens": {"enable": false}}))),
            []
        );
    }
}
