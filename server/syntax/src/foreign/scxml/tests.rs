//! What SCXML has besides states and transitions.

use crate::statechart::testing::{check, check_error, scxml};
use crate::testing::{check_problems, model};
use crate::{Format, Kind};

fn on_event(content: &str) -> crate::Model {
    scxml(&format!(
        "<state id='a'><transition event='e' target='b'>{content}</transition></state>\
         <state id='b'><transition event='next'><log label='handled'/></transition>\
         <transition event='first'><log label='first'/></transition></state>"
    ))
}

#[test]
fn sends_and_logs_are_actions_and_data_is_invisible() {
    for (content, outputs) in [
        (
            "<send event='beep' target='#_parent' delay='1s'/><log label='l' expr='x'/><log expr='y'/>",
            &["beep; l; y"][..],
        ),
        (
            "<assign location='x' expr='1'/><script>x++</script><foreach array='a' item='i'/>",
            &["-"],
        ),
        ("<send event='next'/><send event='first' target='#_internal'/>", &["first; handled"]),
        ("<if cond='g'><log label='1'/><elseif cond='h'/><log label='2'/></if>", &["-", "1", "2"]),
        (
            "<if cond='g'><log label='1'/><elseif cond='!g'/><log label='2'/><else/><log label='3'/></if>",
            &["1", "2"],
        ),
        ("<if cond=\"In('a')\"><log label='1'/><else/><log label='2'/></if>", &["2"]),
    ] {
        let mut expected: Vec<String> = outputs.iter().map(|it| format!("a e/{it} b")).collect();
        expected.extend(["b first/first b".to_owned(), "b next/handled b".to_owned()]);
        check(&on_event(content), &expected.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn what_no_machine_can_hold_is_refused_by_name() {
    check_error(&on_event("<send event='next' delay='1s'/>"), "delayed `send`");
    check_error(&on_event("<send eventexpr='x'/>"), "`event` that is written out");
    check_error(&on_event("<foreach array='a' item='i'><log label='l'/></foreach>"), "`foreach`");
    check_error(&scxml("<state id='a'><invoke src='x'/></state>"), "`invoke`");
    check_error(&scxml("<state id='a'><trasition/></state>"), "no `<trasition>` in `<state>`");
    check_error(
        &scxml("<state id='a'><i:include xmlns:i='http://www.w3.org/2001/XInclude'/></state>"),
        "XInclude",
    );
    check_error(&scxml(""), "no states");
}

#[test]
fn an_event_is_taken_by_its_prefixes_and_by_the_star() {
    let model = scxml(
        "<state id='a'><transition event='key.up' target='b'/><transition event='key.* other' target='c'/></state>\
         <state id='b'><transition event='*' target='a'/></state>\
         <state id='c'><transition event='done.state.c' target='a'/></state>",
    );
    assert!(model.names(Kind::Input).iter().eq(["key.up", "key", "other", "*"]));
    let expected = [
        "a key.up/- b",
        "a key/- c",
        "a other/- c",
        "b */- a",
        "b key.up/- a",
        "b key/- a",
        "b other/- a",
    ];
    check(&model, &expected);
}

#[test]
fn several_targets_must_lie_in_different_regions() {
    let chart = |targets: &str| {
        scxml(&format!(
            "<state id='s'><transition event='e' target='{targets}'/></state><parallel id='p'>\
             <state id='a'><state id='a1'/><state id='a2'/></state>\
             <state id='b'><state id='b1'/><state id='b2'/></state></parallel>"
        ))
    };
    check(&chart("b2 a2"), &["s e/- a2+b2"]);
    check_error(&chart("a1 a2"), "cannot be active together");
}

#[test]
fn problems_are_at_their_places() {
    let text = "<scxml>\n<state id='idle'><transition event='é' target='idel'/></state></scxml>";
    let misspelt = model(Format::Scxml, text);
    let error = misspelt.problems.iter().find(|it| it.is_fatal()).unwrap();
    assert_eq!((&text[error.span.range()], error.message.help.len()), ("idel", 1));
    let broken = model(Format::Scxml, "<scxml>\n<é a=1/></scxml>");
    assert_eq!(broken.problems[0].span.start(), "<scxml>\n<é a=".len());
    check_problems(Format::Scxml, "<html/>", &[("html", "expected `<scxml>`")]);
}

#[test]
fn comments_carry_options_and_other_namespaces_mean_nothing() {
    let text = "\u{feff}<!DOCTYPE scxml><!-- homing: hide l* --><scxml xmlns:q='q'><q:layout/>\
        <state id='a'><transition event='e'><log label='log'/><log label='x'/></transition></state></scxml>";
    check(&model(Format::Scxml, text), &["a e/x a"]);
}
