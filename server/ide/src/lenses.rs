//! Code lenses: the verdict at the top, and one on each test.

use homing_core::{Cancel, Derivation, Error, Goal, StateId, Verdict};
use homing_report::words::count;
use homing_report::{Analysed, Failure, Snapshot, unless_cancelled};
use homing_syntax::Span;
use serde::{Deserialize, Serialize};

/// A place for a lens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    /// It goes above this.
    pub span: Span,
    /// What to give [`resolve_lens`], with the same snapshot.
    pub id: LensId,
}

/// Names a lens of one snapshot: a test's, or else the top one. It can go to the client and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LensId {
    test: Option<usize>,
}

/// What a lens shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LensLabel {
    /// Its text, which holds no user's name.
    pub title: String,
    /// What a click shows.
    pub view: Option<Diagram>,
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
    let Some(model) = parsed.model().filter(|_| parsed.settings.code_lens.enable) else {
        return Vec::new();
    };
    let top = (model.machine.state_count() > 0).then_some((Span::at(0), None));
    let tests = model.tests.iter().enumerate().map(|(index, block)| (block.header, Some(index)));
    top.into_iter().chain(tests).map(|(span, test)| Lens { span, id: LensId { test } }).collect()
}

/// A lens's text. The top one derives a test, once for each machine.
pub fn resolve_lens(
    snapshot: &Snapshot,
    id: &LensId,
    cancel: &Cancel,
) -> Result<LensLabel, Failure> {
    match (id.test, snapshot.analysed()) {
        (Some(test), _) => Ok(test_label(snapshot, test)),
        (None, Some(analysed)) => machine_label(analysed, cancel),
        (None, None) if snapshot.parsed().readable_model().is_some() => {
            Ok(plain("No verdict: the machine is over a limit"))
        }
        (None, None) => Ok(plain("No verdict until the errors are mended")),
    }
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
    Ok(LensLabel { title, view: Some(Diagram { view, name: None }) })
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
    LensLabel { title, view: Some(Diagram { view: "test", name: Some(block.name.clone()) }) }
}

fn dead_end_note(dead_ends: &[StateId]) -> &'static str {
    if dead_ends.is_empty() { "" } else { " · may lead into a dead end" }
}

fn plain(title: &str) -> LensLabel {
    LensLabel { title: title.to_owned(), view: None }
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
            format!("[{}] {} {}\n", &text[lens.span.range()], label.title, json!(label.view))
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
