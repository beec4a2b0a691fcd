//! Readings that are guesses get a warning, and like ones that are not get none.

use super::warnings;
use crate::statechart::testing::{check, mermaid};
use crate::testing::model;
use crate::{Format, Model};

/// Arrows with no action, as most diagrams have them.
const BARE: &str = "A --> B : press\nB --> A : press twice\nB --> B : stop";
/// Arrows that show that their author writes actions.
const ACTING: &str = "A --> B : press / beep()\nB --> A : press\nB --> B : stop / click";

fn chart(arrows: &str, line: &str) -> Model {
    model(Format::Mermaid, &format!("stateDiagram\n[*] --> A\n{arrows}\n{line}\n"))
}

#[test]
fn a_label_that_may_be_prose_gets_one_warning() {
    for (arrows, line, part) in [
        (BARE, "A --> B : Up/Down key", "`Down key` is read as an action"),
        (ACTING, "A --> B : Up/Down key", "`Down key` is read as an action"),
        ("A --> B : x / 0\nB --> A : x / 1", "A --> B : Up/Down key", "`Down key` is read as an"),
        ("A --> B : x/0\nB --> A : x/1", "A --> B : 24/7 mode", "`7 mode` is read as an action"),
        (
            "A --> B : x/0\nB --> A : x/1",
            "A --> B : Up/Down key",
            "`Down key` is read as an action",
        ),
        ("A --> B : on/off", "B --> A : Up/Down key", "`Down key` is read as an action"),
        ("", "A --> B : turn left/right", "`right` is read as an action"),
        (BARE, "A --> B : SIGINT/SIGTERM", "`SIGTERM` is read as an action"),
        (BARE, "A --> B : end()/destroy()", "`destroy()` is read as an action"),
        (ACTING, "A --> B : end/abort/quit", "`abort/quit` is read as an action"),
        (BARE, "A --> B : Esc / Back", "`Back` is read as an action"),
        ("B --> A : leave", "A --> B : sign in / sign up", "`sign up` is read as an action"),
        (BARE, "A : volts / amps", "the event `volts` with the action `amps`"),
        (ACTING, "A : shows volts / amps", "the event `shows volts`"),
        (ACTING, "A : on/off", "the event `on`"),
        (BARE, "A --> B : load it, then run", "read as 2 events"),
        ("B --> A : commit, late [x]\nB --> A : late", "A --> B : commit, in time", "as 2 events"),
        (BARE, "A --> B : end|abort", "as one event"),
        (BARE, "A --> B : stop or abort", "as one event"),
        (BARE, "A --> B : stop<br>(by hand)", "as one event"),
        (BARE, "A --> B : EV_END<br>EV_ABORT", "as one event"),
        (BARE, "A --> B : arm [lamp on, siren on]", "this list is read as one guard"),
        (BARE, "A --> B : [n < 3] retry", "into the event `retry`"),
        (BARE, "A --> B : coin | kick [weak]", "for the last event only"),
        (BARE, "[*] --> A : cold\n[*] --> B : warm", "any of these starts"),
        (BARE, "note left of A : entry / beep", "a note is not read"),
        (BARE, "note left of A\nIt waits.\non exit: beep\nend note", "a note is not read"),
    ] {
        let model = chart(arrows, line);
        let found = warnings(&model);
        assert!(matches!(found[..], [only] if only.contains(part)), "{line}: {found:?}");
    }
}

#[test]
fn a_label_that_is_clear_gets_none() {
    for (arrows, line) in [
        (BARE, "A --> B : go / beep()"),
        (BARE, "A --> B : go/n = n + 1"),
        (BARE, "A --> B : go [ready] / open the gate"),
        (BARE, "A --> B : go on<br>/ open the gate"),
        (BARE, "[*] --> B : power on"),
        (BARE, "note left of A\nExit: by the door\nend note"),
        (BARE, "A --> B : POST /mail/send"),
        (ACTING, "A --> B : coin in / open the gate"),
        (ACTING, "A --> B : tick/reset"),
        ("A --> B : coin/open gate\nB --> A : push/lock gate", "A --> A : push/say no"),
        ("A --> B : x/0\nB --> A : x/1", "B --> B : x/fatal alert"),
        ("A --> B : x/0\nB --> A : x/1", "A --> B : kick / sound the alarm"),
        (BARE, "A : comment: volts / amps"),
        (BARE, "A : internal: key down / beep"),
        (BARE, "A : stop / beep"),
        (ACTING, "A : look / dark"),
        (BARE, "A --> B : end, abort"),
        (BARE, "A --> B : press twice, hold it"),
        (BARE, "A --> B : jam or fault"),
        (BARE, "A --> B : card<br>goes in"),
        (BARE, "A --> B : go [near(x, y)]"),
        (BARE, "A --> B : coin [good] | kick [weak]"),
        (BARE, "state C <<choice>>\nA --> C : go\nC --> B : it fits, mostly\nC --> A"),
    ] {
        assert_eq!(warnings(&chart(arrows, line)), [""; 0], "{line}");
    }
}

#[test]
fn a_state_that_a_bare_arrow_passes_for_no_reason_gets_a_warning() {
    let passed = ["this has no event, so `C` is left at once"];
    for (lines, expected) in [
        ("C --> A", &passed[..]),
        ("C --> [*]\nC --> A : retry", &passed),
        ("C --> [*]", &[]),
        ("C --> A\nC : entry / beep", &[]),
        ("C --> B : [late]\nC --> A", &[]),
    ] {
        assert_eq!(warnings(&chart(BARE, &format!("A --> C : go\n{lines}"))), expected, "{lines}");
    }
}

#[test]
fn a_choice_whose_words_may_all_fail_gets_a_warning() {
    let open = ["the guards out of `C` are read as conditions that may all fail"];
    for (first, last, expected) in [
        ("[in stock]", "[sold out]", &open[..]),
        ("ja", "nee", &open),
        ("yes", "later", &open),
        ("[in stock]", "[else]", &[]),
        ("Yes", "No", &[]),
        ("[paid]", "[not paid]", &[]),
        ("[n < 0]", "[n > 0]", &[]),
    ] {
        let lines =
            format!("state C <<choice>>\nA --> C : go\nC --> A : {first}\nC --> B : {last}");
        assert_eq!(warnings(&chart(BARE, &lines)), expected, "{first}, {last}");
    }
}

#[test]
fn a_choice_gets_no_warning_once_all_of_its_conditions_are_decided() {
    for (options, is_open) in [
        ("control *", false),
        ("variable full = true\n%% homing: variable empty = false", false),
        ("variable full = true\n%% homing: control empty", false),
        ("control full", true),
    ] {
        let choice = "state C <<choice>>\nA --> C : go\nC --> A : [full]\nC --> B : [empty]";
        let model = chart(BARE, &format!("{choice}\n%% homing: {options}"));
        assert_eq!(warnings(&model).len(), usize::from(is_open), "{options}");
    }
}

#[test]
fn history_that_nothing_leads_to_is_the_start_unless_there_is_one() {
    let text = |start| {
        format!(
            "[*] --> Off | Off --> On : e | On --> Off : e | state On {{ | {start} | A --> B : f | }}"
        )
    };
    let model = mermaid(&text("[H] --> A"));
    check(&model, &["A e/- Off", "A f/- B", "B e/- Off (B)", "Off (B) e/- B", "Off e/- A"]);
    assert!(matches!(warnings(&model)[..], [only] if only.contains("read as the start")));
    let model = mermaid(&text("[*] --> A | [H] --> A"));
    assert!(matches!(warnings(&model)[..], [only] if only.contains("no effect")));
    assert_eq!(warnings(&mermaid(&text("[*] --> [H] | [H] --> A"))), [""; 0]);
}

#[test]
fn a_loop_on_a_composite_gets_a_note_with_the_way_to_stay() {
    let with = |line| mermaid(&format!("state On {{ | [*] --> A | A --> B : go | }} | {line}"));
    let has_note = |it: &Model| it.problems.iter().any(|it| it.message.headline.contains("afresh"));
    let (looping, staying) = (with("On --> On : dim"), with("On : internal: dim"));
    check(&looping, &["A dim/- A", "A go/- B", "B dim/- A"]);
    check(&staying, &["A dim/- A", "A go/- B", "B dim/- B"]);
    assert!(has_note(&looping) && !has_note(&staying));
}
