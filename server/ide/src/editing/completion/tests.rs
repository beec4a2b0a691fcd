use super::*;
use crate::editing::fixture::Fixture;

const DOOR: &str = "shut -- push / ok -> open\nshut -- knock / echo -> shut\n\
                    open -- pull / ok -> \"half open\"\n";

fn complete(marked: &str) -> (Fixture, Completions) {
    let fixture = Fixture::new(marked);
    let found = completions(&fixture.text, &fixture.model, fixture.cursor);
    assert!(found.span.touches(fixture.cursor));
    (fixture, found)
}

/// Lists the items after the door's machine, with `!` on those that have a reason to be first.
#[track_caller]
fn check(marked: &str, expected: &str) {
    let mark = |item: &Completion| {
        format!("{}{}", item.text, if item.detail == item.kind.noun() { "" } else { "!" })
    };
    let items: Vec<String> =
        complete(&format!("{DOOR}{marked}")).1.items.iter().map(mark).collect();
    assert_eq!(items.join(" "), expected);
}

#[test]
fn a_line_starts_with_a_state_or_a_keyword() {
    check("$0", "shut open \"half open\" states inputs outputs initial otherwise test");
    check("shut, $0", "open \"half open\"");
}

#[test]
fn undefined_inputs_come_first() {
    check("shut -- $0", "pull! push knock");
    check("open --$0", "push! knock! pull");
    check("otherwise ok\nopen -- kn$0ock / ok -> shut", "push! knock! pull");
    check("* -- $0", "push knock pull");
}

#[test]
fn outputs_of_the_same_input_come_first() {
    check("open -- knock / $0", "echo! ok");
    check("otherwise $0", "ok echo");
}

#[test]
fn a_half_typed_name_does_not_offer_itself() {
    check("open -- push / ok -> sh$0", "shut open \"half open\"");
    check("open -- push / ok -> shut$0", "shut open \"half open\"");
}

#[test]
fn declarations_offer_what_they_lack_and_limit_the_rest() {
    check("inputs push, $0", "knock pull");
    check("states shut\ninitial $0", "shut");
}

#[test]
fn a_test_header_offers_its_options_and_states() {
    check("test $0", "");
    check("test p $0{\n}", "identify for goto preset avoid input avoid state");
    check("test p for open, $0 {\n}", "shut \"half open\"");
    check("test p for open preset $0", "goto avoid input avoid state");
    check("test p identify avoid state open $0", "for avoid input avoid state");
    check("test p avoid $0", "input state");
    check("test p avoid input push, $0 {\n}", "knock pull");
    check("test p identify avoid state $0", "shut open \"half open\"");
    check("test p goto $0", "shut open \"half open\"");
}

#[test]
fn a_test_offers_steps_and_what_a_step_lacks() {
    let test = |line: &str| {
        format!("test p {{\n t -- pull / ok -> u\n v -- push / ok => open\n{line}\n}}")
    };
    check(&test(" $0"), "u! t v");
    check(&test(" t -- $0"), "pull! push knock");
    check(&test(" u -- knock / $0"), "echo! ok");
    check(&test(" t -- pull / $0"), "ok echo");
    check(&test(" t -- pull / echo -> $0"), "u! v");
    check(&test(" t -- pull / echo => $0"), "shut open \"half open\"");
    check("test p {\n t -- pull / ok -> u\n $0", "u! t");
}

#[test]
fn nothing_is_offered_where_no_name_fits() {
    for marked in ["# $0", "shut -- push # a $0", "shut $0", "shut -$0- push", "test p { $0"] {
        check(marked, "");
    }
}

#[test]
fn the_whole_word_is_replaced_with_its_quotes() {
    for (marked, word) in
        [("a -- 𝒳$0y / o", "𝒳y"), ("a -- \"x$0\" / o", "\"x\""), ("a -- \"x$0 / o", "\"x")]
    {
        let (fixture, found) = complete(marked);
        assert_eq!(&fixture.text[found.span.range()], word);
    }
}

#[test]
fn a_large_machine_is_filtered_by_what_is_typed() {
    let machine: String = (0..1000).map(|state| format!("s{state} -- x / o -> s0\n")).collect();
    let found = complete(&format!("{machine}initial $0")).1;
    assert_eq!((found.items.len(), found.is_incomplete), (MAX_ITEMS, true));
    let found = complete(&format!("{machine}initial S99$0")).1;
    assert_eq!((found.items.len(), found.items[0].text.as_str()), (11, "s99"));
}
