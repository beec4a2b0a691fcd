//! What `observe`, `control` and `variable` make of a chart.

use crate::statechart::testing::{check, check_error, check_only, mermaid, plantuml, scxml};
use crate::testing::{model, transitions};
use crate::{Format, Kind, Model, Severity};

fn names(model: &Model, kind: Kind) -> Vec<&str> {
    assert!(model.is_readable(), "{:?}", model.problems);
    model.names(kind).iter().collect()
}

#[test]
fn an_observed_state_ends_each_output_even_of_an_unhandled_event() {
    let model =
        mermaid("%% homing: observe states | [*] --> A | A --> B : go / beep | B --> A : back");
    assert_eq!(transitions(&model), ["A back/A A", "A go/beep; B B", "B back/A A", "B go/B B"]);
    assert_eq!(model.classify_output("beep;B"), model.find_output("beep; B"));
    assert_eq!(model.classify_output("-; A"), model.find_output("A"));
    assert_eq!([model.classify_output("-"), model.classify_output("beep")], [None, None]);
}

#[test]
fn history_and_variables_are_not_observed() {
    let model = plantuml(
        "' homing: observe states | ' homing: variable n = 0 | [*] --> On | state On { | [*] --> A \
         | A --> B : x [n == 1] | A : y / n = 1 | } | On --> Off : off | Off --> On[H] : on",
    );
    assert!(names(&model, Kind::State).contains(&"Off (A) {n=1}"), "{:?}", transitions(&model));
    let mut outputs = names(&model, Kind::Output);
    outputs.sort_unstable();
    assert_eq!(outputs, ["A", "B", "Off"]);
}

#[test]
fn a_state_that_only_leads_to_the_end_keeps_its_name_if_observed() {
    let chart = "[*] --> Job | state Job { | [*] --> Run | Run --> Failed : bad | } | Job : exit / tidy \
                 | Job --> Job : again | Run --> Passed : ok | Passed --> [*] | Failed --> [*]";
    assert_eq!(names(&plantuml(chart), Kind::State), ["Run", "[*]"]);
    let observed = plantuml(&format!("' homing: observe states | {chart}"));
    check(
        &observed,
        &["Run again/tidy; Run Run", "Run bad/tidy; Failed Failed", "Run ok/tidy; Passed Passed"],
    );
    assert!(observed.statechart.unwrap().unreached().is_empty());
}

#[test]
fn states_are_observed_in_a_plain_machine_too() {
    let text =
        "# homing: observe states\n# homing: hide L*\na -- x / 1 -> Lit\nLit -- y / Log -> a\n";
    let partial = model(Format::Fsm, text);
    assert_eq!(transitions(&partial), ["Lit y/a a", "a x/1; Lit Lit"]);
    assert_eq!(partial.classify_output("Log; 1; Lit"), partial.find_output("1; Lit"));
    let complete = model(Format::Fsm, &format!("{text}otherwise no\n"));
    assert!(transitions(&complete).contains(&"Lit x/no; Lit Lit".to_owned()));
    let bits = model(Format::Kiss2, "# homing: observe states\n.i 1\n.o 2\n0 a b 1-\n1 a a 1-\n");
    assert_eq!(bits.classify_output("10; b").map(|it| bits.output_name(it)), Some("1-; b"));
    assert_eq!(bits.classify_output("00; b"), None);
}

#[test]
fn a_send_that_nothing_handles_can_be_observed() {
    let chart = "<state id='a'><transition event='go'><send event='lamp'/><send event='more.x'/>\
                 </transition><transition event='more'><log label='m'/></transition></state>";
    let model = scxml(&format!("<!-- homing: observe sends -->{chart}"));
    check(&model, &["a go/lamp; m a", "a more/m a"]);
    assert!(model.problems.iter().all(|it| it.severity > Severity::Warning));
}

#[test]
fn an_event_becomes_an_input_for_each_combination_of_what_it_can_ask() {
    let model = mermaid(
        "%% homing: control * | [*] --> A | A --> B : pay [funds && !frozen] / ok | B --> A : back \
         | state c <<choice>> | B --> c : count | c --> A : [sum > 5] | c --> B : [5 >= sum] / low",
    );
    assert_eq!(
        names(&model, Kind::Input),
        [
            "pay [funds, frozen]",
            "pay [funds, !frozen]",
            "pay [!funds, frozen]",
            "pay [!funds, !frozen]",
            "back",
            "count [sum > 5]",
            "count [!(sum > 5)]",
        ]
    );
    check(
        &model,
        &[
            "A pay [funds, !frozen]/ok B",
            "B back/- A",
            "B count [!(sum > 5)]/low B",
            "B count [sum > 5]/- A",
        ],
    );
    let statechart = model.statechart.as_ref().unwrap();
    let stimulus = statechart.stimulus(model.find_input("count [!(sum > 5)]").unwrap());
    assert_eq!(
        (&*stimulus.event, &*stimulus.conditions),
        ("count", &[("sum > 5".into(), false)][..])
    );
}

#[test]
fn only_the_conditions_that_match_are_controlled() {
    let chart =
        "[*] --> A | state ok <<choice>> | A --> ok : e [n != 1] | ok --> B : yes | ok --> A : no";
    let inputs = |pattern: &str| {
        names(&mermaid(&format!("%% homing: control {pattern} | {chart}")), Kind::Input).join(" ")
    };
    assert_eq!(inputs("ok"), "e [ok] e [!ok]");
    assert_eq!(inputs("n!=1"), "e [n != 1] e [!(n != 1)]");
    assert_eq!(inputs("* | %% homing: variable n = 0"), "e [ok] e [!ok]");
    let unmatched = mermaid(&format!("%% homing: control okay | {chart}"));
    check_only(&unmatched, Severity::Warning, "the chart has `n != 1`, `ok`");
}

#[test]
fn more_than_ten_conditions_for_one_event_are_refused_by_name() {
    let chart = |count: usize| {
        let arrows: String =
            (0..count).map(|it| format!(" | A --> A : e [c{it}] / o{it}")).collect();
        mermaid(&format!("%% homing: control c* | [*] --> A{arrows}"))
    };
    assert_eq!(names(&chart(10), Kind::Input).len(), 1024);
    check_error(&chart(12), "`e` can ask more than 10 controlled conditions: `c0`, `c1`, `c2`");
    check_error(&chart(12), "`c10`, `c11`");
}

#[test]
fn a_setting_that_never_lets_a_step_end_is_undefined() {
    let model = mermaid(
        "%% homing: control ready | [*] --> A | A --> Wait : go | Wait --> Wait : [!ready] \
         | Wait --> A : [ready] / done",
    );
    assert_eq!(transitions(&model), ["A go [ready]/done A"]);
    check_only(&model, Severity::Warning, "never end");
}

#[test]
fn assignments_are_carried_out_in_order_and_are_no_actions() {
    let model = plantuml(
        "' homing: variable n = 0 | ' homing: variable on = false | [*] --> A \
         | A --> B : e / beep, n := 2\\nn += n; on = !on, buzz | B : entry / n-- \
         | B --> C : e [n == 3 && on] / right",
    );
    check(&model, &["A e/beep, buzz B", "B e/right C"]);
    let chart = "<!-- homing: variable n = 0 --><state id='a'><transition event='e' cond='n &lt; 2'>\
                 <if cond='n == 0'><assign location='n' expr='n + 1'/><else/><script>f(); n++;</script></if>\
                 </transition><transition event='e'><log label='full'/></transition></state>";
    check(&scxml(chart), &["a {n=0} e/- a {n=1}", "a {n=1} e/- a {n=2}", "a {n=2} e/full a {n=2}"]);
}

#[test]
fn an_assignment_that_cannot_be_computed_is_an_error_at_its_place() {
    let text = "stateDiagram-v2\n%% homing: variable n = 0\nA --> B : e / beep, n = read(), x\n";
    let model = model(Format::Mermaid, text);
    check_error(&model, "`read` is no declared variable");
    assert_eq!(&text[model.problems[0].span.range()], "n = read()");
    check_error(&mermaid("%% homing: variable n = 0 | A --> B : e / n = 5 % n"), "`n=0`");
    for content in [
        "<state id='a'><onentry><assign location='n'>[1]</assign></onentry></state>",
        "<state id='a'><onentry><script>if (x) { f(); n = 1; }</script></onentry></state>",
        "<state id='a'><onentry><foreach array='x' item='i'><assign location='n' expr='1'/></foreach></onentry></state>",
        "<script>function bump() { n++ }</script><state id='a'/>",
        "<script>bump = () => n++</script><state id='a'/>",
        "<state id='a'><onentry><script>late ||\n n++</script></onentry></state>",
        "<state id='a'><onentry><log expr='n++'/></onentry></state>",
        "<state id='a'><onentry><foreach array='x' item='i' index='n'/></onentry></state>",
    ] {
        let model = scxml(&format!("<!-- homing: variable n = 0 -->{content}"));
        assert!(!model.is_readable(), "{content}");
    }
}

#[test]
fn commas_do_not_cut_a_parallel_assignment_into_actions() {
    let chart = |action: &str| {
        mermaid(&format!("%% homing: variable n = 0 | [*] --> A | A --> B : e / {action}"))
    };
    check_error(&chart("n, k = 1, 2"), "none of the forms");
    check(&chart("n, n = 1, beep"), &["A e/n, beep B"]);
}

#[test]
fn an_assignment_that_is_not_carried_out_gets_a_warning() {
    for (statement, part) in
        [("B : do / n++", "read as a description"), ("B --> A : f {n++}", "read as an event")]
    {
        let chart = "' homing: variable n = 0 | [*] --> A | A --> B : e [n < 1] / o";
        check_only(&plantuml(&format!("{chart} | {statement}")), Severity::Warning, part);
    }
    let chart = |start: &str| {
        let state = "<state id='a'><transition event='e' cond='n == 0' target='a'/></state>";
        scxml(&format!("<!-- homing: variable n = 0 -->{start}{state}"))
    };
    for start in [
        "<script>var n = 5;</script>",
        "<datamodel><data id='n' expr='2 + 3'/></datamodel>",
        "<datamodel><data id='n'>5</data></datamodel>",
    ] {
        check_only(&chart(start), Severity::Warning, "declared as `n=0`");
    }
    let same = chart("<script>var n = 0, m = 5;</script>");
    assert!(same.problems.iter().all(|it| it.severity > Severity::Warning), "{:?}", same.problems);
}

#[test]
fn a_condition_that_is_up_to_the_variables_is_never_controlled() {
    for guard in ["0 < n < 3", "n / 2 > 1", "n++ < max"] {
        let model = mermaid(&format!(
            "%% homing: variable n = 0 | %% homing: control * | [*] --> A | A --> B : e [{guard}]"
        ));
        assert_eq!(names(&model, Kind::Input), ["e"]);
        check_only(&model, Severity::Warning, "cannot be computed");
    }
}

#[test]
fn values_that_make_no_difference_are_one_state() {
    let model = mermaid(
        "%% homing: variable tries = 0 | %% homing: variable flips = false | [*] --> Idle \
         | Idle --> Pin : card / tries = 0 | Pin --> Pin : bad [tries < 1] / tries++, flips = !flips \
         | Pin --> Idle : bad / swallow | Pin --> Idle : cancel",
    );
    assert_eq!(names(&model, Kind::State), ["Idle", "Pin {tries=0}", "Pin {tries=1}"]);
    let values = model.statechart.as_ref().unwrap().values(model.find_state("Idle").unwrap());
    assert_eq!(values.collect::<Vec<_>>(), ["tries=0..1", "flips=false..true"]);
    let idle = mermaid("%% homing: variable n = 0 | [*] --> A | A --> A : tick [n < 3] / n++");
    assert_eq!(names(&idle, Kind::State), ["A"]);
}

#[test]
fn an_input_that_would_leave_the_range_is_undefined() {
    let chart =
        "%% homing: variable n = 0 in 0..1 | [*] --> A | A --> B : stop | A --> A : up / o, n++";
    assert_eq!(
        transitions(&mermaid(chart)),
        ["A {n=0} stop/- B", "A {n=0} up/o A {n=1}", "A {n=1} stop/- B", "B stop/- B", "B up/- B"]
    );
    assert!(mermaid(&format!("{chart}, n = n % 2")).machine.is_complete());
    let endless = "%% homing: variable n = 0 in 0..1 | [*] --> A | A --> B : e | B --> B : / n++";
    assert_eq!(transitions(&mermaid(endless)), [""; 0]);
    check_error(
        &mermaid("%% homing: variable n = 0 in 0..1 | [*] --> A : / n = 2"),
        "out of its range",
    );
}

#[test]
fn a_variable_that_grows_without_end_is_refused_by_name() {
    let declared = "%% homing: variable k = 0 | %% homing: variable n = 1 | [*] --> A";
    for arrow in ["A --> A : e / k = 1 - k, n++", "A --> A : / n--"] {
        let model = mermaid(&format!("{declared} | {arrow}"));
        check_error(&model, "the variable `n` has no range");
        check_error(&model, "give it a range");
    }
    check_error(
        &mermaid(&format!("{declared} | A --> A : e / n = n * 2")),
        "give its variables a range",
    );
    let long = mermaid(&format!("{declared} | A --> A : e [n < 1500] / n++ | A --> A : e / full"));
    assert_eq!(names(&long, Kind::State).len(), 1500);
}

#[test]
fn a_guard_shields_a_later_one_from_dividing_by_zero() {
    let model = mermaid(
        "%% homing: variable n = 0 | [*] --> A | state c <<choice>> | A --> c : e \
         | c --> A : [n == 0] / n = 2 | c --> B : [4 % n == 0] / even",
    );
    check(&model, &["A {n=0} e/- A {n=2}", "A {n=2} e/even B"]);
}

#[test]
fn an_option_that_does_nothing_gets_a_warning() {
    for (statements, part) in [
        ("%% homing: variable n = 0 | A --> B : e [n < MAX]", "`MAX` is no declared variable"),
        (
            "%% homing: variable tris = 0 | A --> B : e [tries < 3]",
            "no guard and no assignment has",
        ),
        ("%% homing: control * | A --> B : e / o", "no statechart"),
        ("%% homing: observe state | A --> B : e", "`states` or `sends`"),
    ] {
        check_only(&mermaid(statements), Severity::Warning, part);
    }
    check_error(&mermaid("%% homing: variable n = many | A --> B : e"), "`many` is no integer");
    check_error(
        &mermaid("%% homing: variable n = 0 | %% homing: variable n = 1 | A --> B : e"),
        "twice",
    );
}
