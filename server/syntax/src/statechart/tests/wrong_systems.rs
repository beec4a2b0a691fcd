//! A suite with a chart's likely faults fails a system that has one slip with a variable.

use homing_core::suite::SuiteBuilder;
use homing_core::{Budget, Cancel};

use crate::Model;
use crate::statechart::testing::{mermaid, scxml};

/// Whether the system answers some input of the chart's suite otherwise, or has no answer.
fn fails(chart: &Model, system: &Model) -> bool {
    assert!(
        chart.is_readable() && system.is_readable(),
        "{:?}",
        [&chart.problems, &system.problems]
    );
    let faults = chart.likely_faults();
    let builder = SuiteBuilder::new(&chart.machine, chart.starts()[0]).budget(Budget(0));
    let suite = builder.likely_faults(&faults).build(&Cancel::default()).unwrap();
    suite.sequences().any(|inputs| {
        let answers = |model: &Model| {
            let steps = inputs.iter().scan(model.starts()[0], |state, &input| {
                let input = model.find_input(chart.input_name(input))?;
                let edge = model.machine.answers(*state, input).first()?;
                *state = edge.target;
                Some(model.output_name(edge.output).to_owned())
            });
            steps.collect::<Vec<_>>()
        };
        answers(chart) != answers(system)
    })
}

#[track_caller]
fn check(read: fn(&str) -> Model, chart: &str, right: &str, wrong: &str) {
    assert!(!fails(&read(chart), &read(chart)));
    assert!(fails(&read(chart), &read(&chart.replace(right, wrong))));
}

const COUNTER: &str = "%% homing: variable n = 0 | [*] --> Idle | Idle --> Busy : open / n = 0 | \
    Busy --> Busy : tick [n < 30] / n++ | Busy --> Idle : tick [n >= 30] / ring | \
    Busy --> Idle : close / bye";

#[test]
fn a_counter_that_is_not_cleared_or_has_another_limit() {
    check(mermaid, COUNTER, "open / n = 0", "open");
    check(mermaid, COUNTER, "30", "31");
    let observed = format!("%% homing: observe states | {}", COUNTER.replace(" / ring", ""));
    check(mermaid, &observed, "open / n = 0", "open");
}

#[test]
fn an_assignment_on_entry_or_in_a_branch() {
    let on_entry = format!("{} | Busy : entry / n = 0", COUNTER.replace("open / n = 0", "open"));
    let on_entry = on_entry.replace("Busy --> Busy : tick", "Busy : tick");
    check(mermaid, &on_entry, " | Busy : entry / n = 0", "");
    let clear = "<assign location='n' expr='0'/>";
    let chart = format!(
        "<!-- homing: variable n = 0 -->\
         <state id='a'><transition event='open' target='b'><if cond='n != 0'>{clear}</if></transition></state>\
         <state id='b'><transition event='tick' cond='n &lt; 9'><assign location='n' expr='n + 1'/></transition>\
         <transition event='tick'><log expr='ring'/></transition><transition event='close' target='a'/></state>"
    );
    check(scxml, &chart, clear, "");
}

/// Without `n = 0` nothing bounds the counter, and only the fifth round shows that.
#[test]
fn a_system_that_leaves_the_range() {
    let chart = "%% homing: variable n = 0 in 0..1 | [*] --> A | A --> B : go / n++ | \
        B --> A : back [n < 5] / n = 0 | B --> B : back [n >= 5] / alarm";
    let system = chart.replace(" / n = 0", "").replace("0..1", "0..9");
    assert!(fails(&mermaid(chart), &mermaid(&system)));
}

#[test]
fn the_search_ends_on_an_endless_system_that_no_run_shows() {
    let chart = mermaid(
        "%% homing: variable n = 0 | [*] --> A | A --> B : go / n++ | B --> A : back [n > 0] / ok, n = 0",
    );
    assert!(!fails(&chart, &chart));
}
