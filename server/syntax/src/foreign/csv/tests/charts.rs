//! Tables that are statecharts.

use crate::Format::Csv;
use crate::statechart::testing::{check, check_only, mermaid};
use crate::testing::{check_refusal, initial, model, transitions};
use crate::{ReadOptions, Severity, read};

/// Checks that the table has the machine of these Mermaid statements.
#[track_caller]
fn check_like(table: &str, statements: &str) {
    let (listed, written) = (model(Csv, table), mermaid(statements));
    assert!(listed.is_readable() && listed.statechart.is_some(), "{table}: {:?}", listed.problems);
    assert_eq!(transitions(&listed), transitions(&written), "{table}");
    assert_eq!(initial(&listed), initial(&written), "{table}");
}

#[test]
fn a_table_with_no_outputs_is_a_statechart() {
    for table in [
        "State, Event, New_State\n\na, go, b\nb, back, a\n",
        "trigger;source;dest\nback;b;a\ngo;->a;b\n",
        "from,event,to\nb,back,a\n*a,go,b\n",
        "from,event,to\nb,back,a\n[*],,a\na,go,b\n",
        ",go,back\na,b,\nb,-,a\n",
        "State,go,back,Notes\nb,ignore,a,see 4\n->a,b,n/a,\n",
        "event\\state,a,b\ngo,b,\nback,,a\n",
    ] {
        check_like(table, "a --> b : go | b --> a : back");
    }
}

#[test]
fn guards_and_actions_are_read_wherever_they_stand() {
    for table in [
        "State,Event,Guard,Action,Next\na,go,ok,beep,b\nb,back,–,none,a\n",
        "State,Event,Condition,Next,Action\na,go,[ok],b,beep\nb,back,always,a,\n",
        "State,Event,Next,Action\na,go [ok],b,beep\nb,back,a,-\n",
        "State,Event/Action,Next\na,go [ok] / beep,b\nb,back,a\n",
        "State,Event,Next\na,go [ok] / beep,b\nb,back,a\n",
        ",go,back\na,b [ok] / beep,\nb,,a\n",
        ",go,back\na,[ok] b / beep,\nb,,a/\n",
    ] {
        check_like(table, "a --> b : go [ok] / beep | b --> a : back");
    }
    let tight = model(Csv, "State,Event,Action,Next\na,go[ok],beep,a\n");
    check_only(&tight, Severity::Warning, "no guard in it");
    let slashed = model(Csv, "State,Event,Guard,Action,Next\na,on/off,ok,beep,a\n");
    check(&slashed, &["a on/off/- a", "a on/off/beep a"]);
    let some = model(Csv, ",go,back\na,b/beep,a/thud\nb,/tick,a\n");
    check(&some, &["a back/thud a", "a go/beep b", "b back/- a", "b go/tick b"]);
    check_only(&some, Severity::Warning, "has no output, so the whole file");
}

#[test]
fn a_row_may_be_for_several_states_or_may_stay() {
    let table =
        "state,event,action,next\n*,stop,halt,a\na,go,,b\nb,stop,ask,c\n\"b, c\",tick,count,SAME\n";
    let expected = [
        "a go/- b",
        "a stop/halt a",
        "b stop/ask c",
        "b tick/count b",
        "c stop/halt a",
        "c tick/count c",
    ];
    let model = model(Csv, table);
    check(&model, &expected);
    assert!(
        model.problems.iter().all(|it| it.severity > Severity::Warning),
        "{:?}",
        model.problems
    );
}

#[test]
fn empty_cells_of_outputs_or_guards_leave_a_machine_flat() {
    for table in
        ["state,event,next,action\na,go,b,\n", "state,event,guard,next,action\na,go,-,b,\n"]
    {
        assert_eq!(transitions(&model(Csv, table)), ["a go/- b"]);
    }
}

#[test]
fn data_is_no_statechart_and_one_with_no_action_is_read_only_on_request() {
    check_refusal(Csv, "name,manager\nann,bob\nbob,bob\n", "no state table");
    check_refusal(Csv, "from,to\na,b\nb,a\n", "has no inputs");
    let unasked = |table| {
        read(table, Csv, &ReadOptions { skip_documentation: true, ..ReadOptions::default() })
            .is_ok()
    };
    assert!(!unasked("from,request,to\nweb,api/v1,db\n") && !unasked(",x,y\n0,1,0\n1,0,1\n"));
    assert!(unasked("state,event,guard,action,next\na,go,ok,beep,b\n"));
}

#[test]
fn a_title_may_mean_something_else_where_outputs_are_missing() {
    for table in ["State,Action,Next\na,go,b\n", "State,Event,Result\na,go,b\n"] {
        check_like(table, "a --> b : go");
        check_only(&model(Csv, table), Severity::Warning, "is not read as outputs");
    }
    assert_eq!(transitions(&model(Csv, "State,Action,Condition,Next\na,x,go,b\n")), ["a go/x b"]);
    let player = "a --> b : on | b --> a : off | b --> b : next";
    check_like("State,on,off,next\na,b,,\nb,,a,b\n", player);
    check_like("State,Event,Next\noff,on,on\non,off,off\n", "off --> on : on | on --> off : off");
    let moore = model(Csv, "State,on,next\na/0,b,\nb/1,,a\n");
    assert_eq!(transitions(&moore), ["a on/1 b", "b next/0 a"]);
}
