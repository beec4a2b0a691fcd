//! A bare arrow from a composite state waits until that is complete.

use crate::Severity;
use crate::statechart::testing::{check, check_only, mermaid, plantuml};

#[test]
fn an_end_may_lie_further_in() {
    let text = "[*] --> Job | state Job { | state Wash { | Wet --> [*] : w | } | -- \
        | state Heat { | Cold --> [*] : h | } | } | Job --> Idle : / done";
    let expected = [
        "Wash.[*]+Cold h/done Idle",
        "Wet+Cold h/- Wet+Heat.[*]",
        "Wet+Cold w/- Wash.[*]+Cold",
        "Wet+Heat.[*] w/done Idle",
    ];
    check(&mermaid(text), &expected);
    let in_turn = "[*] --> Job | state Job { | state Wash { | Wet --> [*] : w | } \
        | state Dry { | Damp --> [*] : d | } | Wash --> Dry : next | } | Job --> Idle";
    check(
        &plantuml(in_turn),
        &["Damp d/- Idle", "Wash.[*] next/- Damp", "Wet next/- Damp", "Wet w/- Wash.[*]"],
    );
}

#[test]
fn a_composite_with_no_end_is_never_left_by_a_bare_arrow() {
    let on = "[*] --> Off | Off --> On : power | state On { | Low --> High : up | }";
    for arrow in ["On --> [*]", "On --> Off : / click", "On --> Low"] {
        let model = mermaid(&format!("{on} | {arrow}"));
        check(&model, &["Low up/- High", "Off power/- Low"]);
        check_only(&model, Severity::Warning, "`On` never completes");
    }
    let guarded = mermaid(&format!("{on} | On --> Flat : [empty]"));
    assert!(guarded.find_state("Flat").is_some());
}

#[test]
fn a_join_waits_for_a_composite_unless_it_has_an_event() {
    let text = "state j <<join>> | [*] --> P | state P { | state On { | Low --> High : up | } | -- | state B | } \
        | On --> j | B --> j | j --> Q";
    check(&plantuml(text), &["Low+B up/- High+B"]);
    check_only(&plantuml(text), Severity::Warning, "`On` never completes");
    assert!(plantuml(&format!("{text} : stop")).find_state("Q").is_some());
}
