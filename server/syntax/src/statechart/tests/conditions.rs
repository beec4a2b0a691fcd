//! A condition has one value until an action runs.

use crate::statechart::testing::{check, check_only, mermaid, plantuml, scxml};
use crate::{Model, Severity};

fn starts(model: &Model) -> Vec<&str> {
    model.starts().iter().map(|&state| model.state_name(state)).collect()
}

#[test]
fn guards_that_cover_every_case_leave_no_silent_way() {
    let text = "[*] --> P | P --> M : pin [ok] / menu | P --> P : pin [!ok && n < 2] / retry \
        | P --> M : pin [!ok && n >= 2] / swallow";
    check(&mermaid(text), &["P pin/menu M", "P pin/retry P", "P pin/swallow M"]);
    let nested =
        "[*] --> P | state P { | A --> A : e [a and b] / x | } | P --> Q : e [not a or not b] / y";
    check(&plantuml(nested), &["A e/x A", "A e/y Q"]);
}

#[test]
fn regions_agree_on_a_condition() {
    let text = "state P { | A --> A : e [g] / a | -- | B --> B : e [!g] / b | }";
    check(&plantuml(text), &["A+B e/a A+B", "A+B e/b A+B"]);
}

#[test]
fn yes_and_no_answer_the_question_of_their_choice() {
    let choice = |yes: &str, no: &str| {
        let start = "state ok <<choice>> | [*] --> Idle | Idle --> ok : card";
        mermaid(&format!("{start} | ok --> Open : {yes} / green | ok --> Idle : {no} / red"))
    };
    for (yes, no) in [("yes", "no"), ("[true]", "[false]"), ("Yes", "[NO]"), ("True", "[!ok]")] {
        check(&choice(yes, no), &["Idle card/green Open", "Idle card/red Idle"]);
    }
    let two = "state c <<choice>> | state d <<choice>> | [*] --> A | A --> c : e | c --> d : yes \
        | c --> A : no / 1 | d --> A : yes / 2 | d --> A : no / 3";
    check(&mermaid(two), &["A e/1 A", "A e/2 A", "A e/3 A"]);
}

#[test]
fn any_action_may_change_a_condition() {
    let twice = |action: &str| {
        let choice = "state c <<choice>> | c --> B : [g] | c --> C : [!g] | ' homing: hide set";
        plantuml(&format!("[*] --> A | A --> c : e [g] {action} | A --> D : e [!g] | {choice}"))
    };
    check(&twice(""), &["A e/- B", "A e/- D"]);
    check(&twice("/ set"), &["A e/- B", "A e/- C", "A e/- D"]);
    for (content, targets) in [
        ("", 2),
        ("<assign location='g' expr='0'/>", 3),
        ("<if cond='h'><script>g = 0</script></if>", 3),
        ("<own:set xmlns:own='urn:own'/>", 3),
    ] {
        let first = format!("<transition event='e' cond='g' target='b'>{content}</transition>");
        let second = "<state id='b'><transition cond='g' target='c'/></state><state id='c'/>";
        let model = scxml(&format!("<state id='a'>{first}</state>{second}"));
        assert_eq!(model.machine.state_count(), targets, "{content}");
    }
}

#[test]
fn a_way_through_a_choice_can_be_sure_or_be_left_to_another_arrow() {
    let start = "state c <<choice>> | [*] --> A | c --> B : [g] / b | A --> C : e [!g] / c";
    check(&plantuml(&format!("A --> c : e [g] | {start}")), &["A e/b B", "A e/c C"]);
    check(&plantuml(&format!("A --> c : e | {start}")), &["A e/b B", "A e/c C"]);
    check(&plantuml(&format!("A --> c : e / a | {start}")), &["A e/- A", "A e/a; b B", "A e/c C"]);
}

#[test]
fn a_chart_that_polls_a_condition_gets_out() {
    let text = "state c <<choice>> | [*] --> A | A --> Wait : e | Wait --> c | c --> Wait : no | c --> B : yes / go";
    check(&mermaid(text), &["A e/go B"]);
}

#[test]
fn many_conditions_in_one_step_do_not_multiply() {
    let arrows = (0..60).map(|n| format!("A --> A : e [a{n} && b{n}] / x{n}"));
    let model = plantuml(&format!("[*] --> A | {}", arrows.collect::<Vec<_>>().join(" | ")));
    assert_eq!(model.machine.transition_count(), 61);
    let diamonds = (0..40).map(|n| {
        format!("state c{n} <<choice>> | c{n} --> c{0} : yes | c{n} --> c{0} : no", n + 1)
    });
    let diamonds = diamonds.collect::<Vec<_>>().join(" | ");
    check(&plantuml(&format!("[*] --> A | A --> c0 : e | {diamonds}")), &["A e/- c40"]);
}

#[test]
fn each_state_that_a_guarded_start_allows_is_a_start() {
    let text = "state c <<choice>> | [*] --> c | c --> Ready : [configured] | c --> Setup : [else] | Setup --> Ready : go / ask";
    assert_eq!(starts(&plantuml(text)), ["Ready", "Setup"]);
    assert_eq!(starts(&plantuml("[*] --> A : [g] | [*] --> B : [!g] | A --> B : e")), ["A", "B"]);
    assert_eq!(starts(&plantuml("[*] --> A | A --> B : e / x")), ["A"]);
}

#[test]
fn an_arrow_that_its_guard_rules_out_is_pointed_out() {
    let warning = |arrows: &str, part: &str| {
        let text = format!("state c <<choice>> | [*] --> A | {arrows}");
        check_only(&plantuml(&text), Severity::Warning, part);
    };
    warning("A --> B : e [g && !g]", "its guard cannot hold");
    warning("A --> B : e [g] | A --> C : e [h] | A --> D : e [g && k]", "never taken on `e`");
    warning("A --> B : e [n < 1] | A --> C : e [n >= 1] | A --> D : e", "never taken on `e`");
    warning("A --> c : e | c --> B : yes | c --> C : true | c --> D : no", "never taken, since");
    let sound = plantuml(
        "[*] --> A | A --> B : e [g && h] | A --> C : e [g] | A --> D : e [!g] | A --> E : e [else]",
    );
    let mut all = sound.problems.iter().chain(sound.mistakes.iter().map(|it| &it.problem));
    assert!(all.all(|it| it.severity != Severity::Warning));
}
