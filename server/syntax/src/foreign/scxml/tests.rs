//! What SCXML has besides states and transitions.

use crate::statechart::testing::{check, check_error, mermaid, scxml};
use crate::testing::{check_problems, model};
use crate::{Format, Kind, Model, ReadOptions, Severity, read};

fn on_event(content: &str) -> Model {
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
            "<send event='beep' target='#_parent'/><log label='l' expr='x'/><log expr='y'/>",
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

/// Checks the output of `e`, and each remark on the chart's text, by its place and a part of it.
#[track_caller]
fn check_step(content: &str, output: &str, remarks: &[(Severity, &str, &str)]) {
    let text = format!(
        "<scxml datamodel='ecmascript'><datamodel><data id='n'/></datamodel>\
         <state id='a'><transition event='e' target='b'>{content}</transition></state>\
         <state id='b'><transition event='next'><log label='handled'/></transition></state></scxml>"
    );
    check(&model(Format::Scxml, &text), &[&format!("a e/{output} b"), "b next/handled b"]);
    check_remarks(&text, remarks);
}

#[track_caller]
fn check_remarks(text: &str, expected: &[(Severity, &str, &str)]) {
    // The first is the note that every chart gets.
    let problems = &model(Format::Scxml, text).problems[1..];
    assert_eq!(problems.len(), expected.len(), "{text}\n{problems:?}");
    for (problem, &(severity, place, part)) in problems.iter().zip(expected) {
        assert_eq!((problem.severity, &text[problem.span.range()]), (severity, place));
        assert!(problem.message.text(|_| None).contains(part), "{problem:?}");
    }
}

#[test]
fn a_delayed_send_is_never_due_in_its_step() {
    let late = [(Severity::Warning, "alarm", "in no step's output")];
    for delay in ["delay='60s'", "delay='.5ms'", "delayexpr=\"'1s'\""] {
        check_step(&format!("<send event='alarm' target='#_parent' {delay}/>"), "-", &late);
    }
    let guessed = [(Severity::Warning, "alarm", "`n` is taken not to be zero")];
    check_step("<send event='alarm' type='http' delayexpr='n'/>", "-", &guessed);
    for delay in ["delay='0s'", "delay='0.0ms'", "delayexpr=\"'0s'\"", "delayexpr='0'"] {
        check_step(&format!("<send event='alarm' target='#_parent' {delay}/>"), "alarm", &[]);
    }
}

#[test]
fn a_timer_is_an_input() {
    let note = |place| [(Severity::Information, place, "timer is read as the input `next`")];
    check_step("<send event='next' delay='5s' id='t'/><cancel sendid='t'/>", "-", &note("next"));
    check_step("<send event='next.tick' delayexpr='n'/>", "-", &note("next.tick"));
    check_step(
        "<send eventexpr='n' delay='1s'/>",
        "-",
        &[(Severity::Information, "send", "an input")],
    );
}

#[test]
fn a_computed_receiver_is_worked_out_or_else_stated() {
    let own = [(Severity::Information, "next", "the chart's own event")];
    for send in [
        "<send event='next' targetexpr=\"'#_internal'\"/>",
        "<send event='next' targetexpr=\"''\" typeexpr='\"scxml\"'/>",
        "<send eventexpr=\"'next'\" targetexpr=\"'#_scxml_' + _sessionid\"/>",
    ] {
        check_step(send, "handled", &own);
    }
    check_step("<send event='next' targetexpr=\"'#_parent'\"/>", "next", &[]);
    let guess = |severity| [(severity, "n", "to another party")];
    check_step("<send event='next' targetexpr='n'/>", "next", &guess(Severity::Warning));
    check_step("<send event='next' typeexpr='n'/>", "next", &guess(Severity::Warning));
    check_step("<send event='reply' targetexpr='n'/>", "reply", &guess(Severity::Information));
}

#[test]
fn a_quoted_name_is_that_name_and_a_computed_one_is_stated() {
    check_step("<send eventexpr=\"'beep'\" target='#_parent'/>", "beep", &[]);
    check_step("<send event=\"'beep'\" targettype=\"'x-audio'\"/>", "beep", &[]);
    let own = [(Severity::Information, "next", "the chart's own event")];
    check_step("<send event=\"'next'\" type=\"'scxml'\" delay=\"'0s'\"/>", "handled", &own);
    let named = [(Severity::Information, "n", "have the adapter answer `n`")];
    check_step("<send eventexpr='n' target='#_parent'/>", "n", &named);
}

#[test]
fn a_script_that_may_make_an_event_is_pointed_out() {
    let warning = [(Severity::Warning, "script", "though it uses `this.raise`")];
    check_step("<script>this.raise('next')</script>", "-", &warning);
    check_step("<script>resend('send')</script>", "-", &[]);
}

#[test]
fn a_send_that_nothing_takes_is_pointed_out_even_unasked() {
    let warning = [(Severity::Warning, "lit", "is no output")];
    check_step("<send event='lit' delay='1s'/>", "-", &warning);
    let offer = [(Severity::Warning, "lit", "`homing: observe sends`")];
    check_step("<send event='lit'/><send event='lit'/>", "-", &offer);
    let unasked = |content: &str| {
        let text =
            format!("<scxml><state><transition event='e'>{content}</transition></state></scxml>");
        read(&text, Format::Scxml, &ReadOptions { skip_documentation: true, ..Default::default() })
    };
    assert!(unasked("<send event='lit'/>").is_ok());
    assert!(unasked("<send event='e' delay='1s'/>").is_err());
}

#[test]
fn an_input_that_the_chart_makes_itself_is_noted_once() {
    let note = |place, part| [(Severity::Information, place, part)];
    let twice = "handled; handled";
    check_step(
        "<raise event='next'/><raise event='next'/>",
        twice,
        &note("next", "may send it too"),
    );
    check_step("<raise event='next.a'/>", "handled", &note("next.a", "may send `next` too"));
    check_step("<send event='next'/>", "handled", &note("next", "an adapter must wait"));
    check_step("<raise event='other'/>", "-", &[]);
    let diagram = mermaid("[*] --> A | A --> B : go / raise back | B --> A : back");
    assert!(diagram.problems.iter().any(|it| it.message.headline.contains("own event")));
}

#[test]
fn a_failure_that_would_cut_actions_off_is_stated() {
    let log = "<log label='l'/>";
    let data = "_event.data.value";
    let warning = [(Severity::Warning, data, "needs data from the event")];
    check_step(&format!("<assign location='n' expr='{data}'/>{log}"), "l", &warning);
    check_step(&format!("<log label='l' expr='{data}'/>"), "l", &warning);
    for (action, place) in [
        ("<assign location='m' expr='1'/>", "m"),
        ("<script>f()</script>", "script"),
        ("<foreach array='n' item='i'/>", "n"),
        ("<if cond='n.ok'/>", "n.ok"),
    ] {
        check_step(&format!("{action}{log}"), "l", &[(Severity::Information, place, "left out")]);
        check_step(&format!("{log}{action}"), "l", &[]);
    }
    check_step("<script>var m = 1; n++</script><log label='l' expr='m + _event.name'/>", "l", &[]);
}

#[test]
fn a_failure_that_guards_or_arrows_would_notice_is_stated() {
    let chart =
        |content: &str| format!("<scxml datamodel='ecmascript'><state>{content}</state></scxml>");
    let guard = |guard: &str| format!("<transition event='e' cond='{guard}'/>");
    let (yes, no) = ("_event.data.ok", "!_event.data.ok");
    let both = [yes, no].map(|place| (Severity::Warning, place, "its opposite"));
    check_remarks(&chart(&(guard(yes) + &guard(no))), &both);
    check_remarks(&chart(&guard(yes)), &[]);
    let risky =
        "<datamodel><data id='n' expr='f()'/></datamodel><onexit><send target='x'/></onexit>";
    check_remarks(&chart(risky), &[]);
    for (event, severity) in [("error", Severity::Warning), ("*", Severity::Information)] {
        let remarks =
            [(severity, "f()", "`error.execution`"), (severity, "send", "taken to arrive")];
        check_remarks(&chart(&format!("{risky}<transition event='{event}'/>")), &remarks);
    }
}

#[test]
fn an_arrow_out_of_a_state_that_is_left_at_once_is_never_taken() {
    let on_event = "<transition event='e'/>";
    let chart = |guard: &str| {
        format!(
            "<scxml><state id='a'>{on_event}<transition {guard} target='b'/></state><state id='b'/></scxml>"
        )
    };
    let never_taken = |text: &str| -> Vec<(String, String)> {
        let problems = model(Format::Scxml, text).mistakes.into_iter().map(|it| it.problem);
        let found = problems.filter(|it| it.code == crate::ProblemCode::NeverTaken);
        found.map(|it| (text[it.span.range()].to_owned(), it.message.headline)).collect()
    };
    let message = "this is never taken, since `a` is left before any event comes";
    assert_eq!(never_taken(&chart("")), [(on_event.to_owned(), message.to_owned())]);
    assert_eq!(never_taken(&chart("cond='ready'")), []);
}

#[test]
fn a_foreach_is_read_once_its_actions_are_hidden() {
    let each = |action: &str| {
        format!(
            "<!-- homing: hide log* --><foreach array='[1]' item='i'>{action}</foreach><log label='done'/>"
        )
    };
    check_step(&each("<log label='log1'/><if cond='i'><log label='log2'/></if>"), "done", &[]);
    check_error(&on_event(&each("<log label='log1'/><log label='shown'/>")), "`foreach`");
    check_error(&on_event(&each("<raise event='next'/>")), "`foreach`");
}

#[test]
fn the_default_of_history_acts_only_if_its_parent_is_entered() {
    for kind in ["shallow", "deep"] {
        let model = scxml(&format!(
            "<state id='o'><transition event='enter' target='h'/></state><state id='p'>\
             <history id='h' type='{kind}'><transition target='a'><log label='default'/></transition></history>\
             <transition event='local' type='internal' target='h'/>\
             <state id='a'><transition event='go' target='h'><log label='t'/></transition></state></state>"
        ));
        check(&model, &["a go/t a", "a local/- a", "o enter/default a"]);
    }
}

#[test]
fn an_arrow_to_history_that_may_stay_in_an_acting_state_is_stated() {
    let (entry, external) =
        ("<onentry><log label='in'/></onentry>", "<transition event='e' target='h'/>");
    let internal = "<transition event='e' type='internal' target='h'/>";
    for (kind, default, in_q, in_a, is_stated) in [
        ("deep", "q", [entry, internal].concat(), "", true),
        ("deep", "q", entry.to_owned(), external, true),
        ("shallow", "a", entry.to_owned(), external, true),
        ("shallow", "q", [entry, internal].concat(), external, false),
        ("deep", "q", [entry, external].concat(), "", false),
        ("deep", "q", internal.to_owned(), external, false),
    ] {
        let model = scxml(&format!(
            "<state id='p'><history id='h' type='{kind}'><transition target='{default}'/></history>\
             <state id='q'>{in_q}<state id='a'>{in_a}</state></state></state>"
        ));
        let stated = model.problems.iter().filter(|it| it.message.headline.contains("stay in `q`"));
        assert_eq!(stated.count(), usize::from(is_stated), "{kind} {default} {in_q} {in_a}");
    }
}

#[test]
fn an_expression_that_a_transition_should_not_have_is_no_guard() {
    let arrow = "<transition event='e' expr='a.b'><log label='x'/></transition>";
    check(&scxml(&format!("<state id='a'>{arrow}</state>")), &["a e/x a"]);
}

#[test]
fn what_no_machine_can_hold_is_refused_by_name() {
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
