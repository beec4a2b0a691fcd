//! Lists of transitions, Moore and textbook tables, and the marks in them.

use crate::Format::Csv;
use crate::testing::{check, check_problems, check_refusal, initial};

const MEALY: [&str; 4] = ["p x/0 q", "p y/1 p", "q x/1 p", "q y/1 q"];
const MOORE: [&str; 4] = ["p x/1 q", "p y/0 p", "q x/0 p", "q y/1 q"];

#[test]
fn a_row_per_transition_in_any_order_of_columns() {
    for text in [
        "State,Event,Next state,Action,Notes\np,x,q,0,see 4/2\np,y,p,1\nq,x,p,1,\nq,y,q,1\n",
        "Door\n#;output;to;input;from\n1;0;q;x;p\n2;1;p;y;p\n3;1;p;x;q\n4;1;q;y;q\n",
        "| start_state | action | endState | response |\n|--|--|--|--|\n|p|x|q|0|\n|p|y|p|1|\n|q|x|p|1|\n|q|y|q|1|",
        "Present state,Input x,Next state,Side effects\np,x,q,0\np,y,p,1\nq,x,p,1\nq,y,q,1\n",
        "Source\tEvent/Action\tTarget\np\tx/0\tq\np\ty/1\tp\nq\tx/1\tp\nq\ty/1\tq\n",
    ] {
        assert_eq!(initial(&check(Csv, text, &MEALY)), Some("p"));
        check_problems(Csv, text, &[]);
    }
}

#[test]
fn a_list_says_how_it_reads_gaps_and_what_it_skips() {
    let text = "from,input,guard,to,output,owner\np,x,,q,,Kim\n,y,,p,1\n*,z,,p,2\nr\nq,x,,,\n";
    check(Csv, text, &["p x/- q", "p y/1 p", "p z/2 p", "q z/2 p"]);
    let expected = [
        ("owner", "the column `owner` is skipped"),
        ("p,x,,q,,Kim", "no output"),
        (",y,,p,1", "that of the row above"),
        ("*", "every state"),
        ("r", "remark"),
        ("q,x", "defines no transition"),
    ];
    check_problems(Csv, text, &expected);
}

#[test]
fn a_list_that_cannot_be_read_says_why() {
    check_problems(
        Csv,
        "state,event,next,output,action\np,x,q,0,1\n",
        &[("action", "unclear which")],
    );
    let expected = [("p,,q,0", "no input"), ("p,x,,0", "no target"), ("1", "column has no title")];
    check_problems(Csv, "state,event,next,output\np,,q,0\np,x,,0\np,x,q,0,1\n", &expected);
}

#[test]
fn a_grid_may_have_inputs_that_are_called_like_titles() {
    check(
        Csv,
        "state,input,next,output\np,p/0,p/1,p/2\n",
        &["p input/0 p", "p next/1 p", "p output/2 p"],
    );
    check(Csv, ",x,comment\np,p/0,p/1\n", &["p comment/1 p", "p x/0 p"]);
}

#[test]
fn textbook_tables() {
    for text in [
        "Present state,Next x,Next y,Output x,Output y\np,q,p,0,1\nq,p,q,1,1\n",
        "PS,Output (y),NS (x),Output (x),NS (y),Notes\np,1,q,0,p,first\nq,1,p,1,q\n",
        "Present state,Next state,,Output,\n,x,y,x,y\np,q,p,0,1\nq,p,q,1,1\n",
        ",x,,y,\nState,State,Output,State,Output\np,q,0,p,1\nq,p,1,q,1\n",
        "Output y,Output x,Next x,Next y,Present state\n1,0,q,p,p\n1,1,p,q,q\n",
        "PS,x,y\np,\"q,0\",\"p,1\"\nq,\"(p, 1)\",\"q,1\"\n",
        ",x,y,Notes\np,q/0,p/1,and/or\nq,p/1,q/1\n",
    ] {
        check(Csv, text, &MEALY);
        check_problems(Csv, text, &[]);
    }
    let unpaired = "PS,Next x,Next y,Output x,Output z\np,p,p,0,1\n";
    check_problems(Csv, unpaired, &[("y", "no column of outputs")]);
}

#[test]
fn moore_tables() {
    for text in [
        "state,x,y,output\np,q,p,0\nq,p,q,1\n",
        "State,Next state,,Output\n,x,y,\np,q,p,0\nq,p,q,1\n",
        ",x,y\np/0,q,p\nq/1,p,q\n",
        ";0;1\n;p;q\nx;q;p\ny;p;q\n",
        "state;p;q\noutput;0;1\nx;q;p\ny;p;q\n",
    ] {
        check(Csv, text, &MOORE);
        check_problems(Csv, text, &[("p", "read as a Moore machine")]);
    }
    let slip = "state,x,y,output\np,q,p,0\nq,r,q,1\n";
    check_problems(Csv, slip, &[("p", "Moore"), ("r", "one of the table's states")]);
}

#[test]
fn stars_make_an_acceptor_of_a_table_with_no_outputs() {
    let model = check(Csv, ";0\n*p;-\n->q;{p, q}\n", &["q 0/accept p", "q 0/reject q"]);
    assert_eq!(initial(&model), Some("q"));
}

#[test]
fn start_marks_are_no_part_of_a_name() {
    for mark in ["->q", "→ q", "q (start)", "*q"] {
        let text = format!(",x,y\np,q/0,p/1\n{mark},p/1,q/1\n");
        assert_eq!(initial(&check(Csv, &text, &MEALY)), Some("q"), "{mark}");
    }
    check(Csv, ",x\n>p,>p/0\nq*,>p/1\n", &[">p x/0 >p", "q* x/1 >p"]);
    let list = "from,input,to,output,initial\np,x,q,0,no\nq,x,p,1,yes\n";
    assert_eq!(initial(&check(Csv, list, &["p x/0 q", "q x/1 p"])), Some("q"));
}

#[test]
fn tables_that_only_resemble_these_are_no_machines() {
    for text in
        ["id;price\n1;1,50\n2;2,30\n", "name,boss\nAda,Bo\nBo,Bo\n", "year,output\n2020,17\n"]
    {
        check_refusal(Csv, text, "no state table");
    }
}

#[test]
fn a_slip_does_not_make_a_state_s_row_the_header() {
    let expected = [("p", "acceptor"), ("{p", "one of the table's states"), ("q}", "no title")];
    check_problems(Csv, "states,0,1\n->p,p,{p,q}\nq,r,r\n*r,r,r\n", &expected);
    check_refusal(Csv, "PS,x,NS,Output\n0,0,1,0\n0,1,0,0\n1,0,1,1\n", "has no inputs");
    check_problems(Csv, "state,x,output\np,p,0\np,p,1\n", &[("p", "Moore"), ("p", "already has")]);
}
