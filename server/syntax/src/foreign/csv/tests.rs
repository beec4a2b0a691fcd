mod charts;
mod kinds;

use crate::Format::{Csv, CsvTransposed};
use crate::testing::{check, check_fix, check_problems, check_refusal, initial};

const MACHINE: [&str; 4] = ["p x/0 q", "p y/1 p", "q x/1 p", "q y/1 q"];

#[test]
fn any_separator_quoting_padding_and_title() {
    for text in [
        ",x,y\np,q/0,p/1\nq,p/1,q/1\n",
        "\tx\ty\rp\tq/0\tp/1\rq\tp/1\tq/1",
        " ; x ; y\r\n\"p\" ; \"q / 0\" ; \"p / 1\"\r\n\r\n'q' ;\u{a0}'p/1' ; q/1;;\r\n;;\r\n",
        "sep=;\nDoor, version 2;;\n;;\nstate/input;x;y\np;q/0;p/1\nq;p/1;q/1\n",
        "Door, version 2\nstate,x,y\np,q/0,p/1\nq,p/1,q/1\n",
        ",,x,y\n,p,q/0,p/1\n,q,p/1,q/1\n",
        "| | x | y |\n|---|:--|---|\n| p | q/0 | p/1 |\n| q | p/1 | q/1 |\n",
        ",p,q\nx,q/0,p/1\ny,p/1,q/1\n",
    ] {
        assert_eq!(initial(&check(Csv, text, &MACHINE)), Some("p"));
        check_problems(Csv, text, &[]);
    }
}

#[test]
fn a_cell_may_hold_several_transitions() {
    let expected = ["p x/0 p", "p x/A(1,2) q", "q x/\"0\" p", "q x/1 q"];
    check(Csv, ";x\np;q/A(1,2), p/0\nq;\"p/\"\"0\"\"\nq/1\"\n", &expected);
    check(Csv, ",x\np,\"q/0,p/1\"\nq,-\n", &["p x/0 q", "p x/1 p"]);
}

#[test]
fn an_empty_cell_is_undefined_and_points_to_otherwise() {
    check_problems(Csv, ",x,y\np,,p/1\n", &[("", "GiveOtherwise")]);
    check_problems(Csv, ",x,y\np,p/1,\n", &[("p", "GiveOtherwise")]);
}

#[test]
fn a_table_that_reads_both_ways_says_how_to_settle_it() {
    let rows = ",0,1\n0,0/a,1/b\n1,0/c,1/d\n";
    let by_rows = ["0 0/a 0", "0 1/b 1", "1 0/c 0", "1 1/d 1"];
    check(Csv, rows, &by_rows);
    check_problems(Csv, rows, &[("0", "ReadAs(\"csv-transposed\")")]);
    check(CsvTransposed, rows, &["0 0/a 0", "0 1/c 0", "1 0/b 1", "1 1/d 1"]);
    check_problems(Csv, &format!("state\\input{rows}"), &[]);
}

#[test]
fn no_cell_is_dropped_silently() {
    let text = ";x;y\np;q/0;r/1;p/2\nq;p;\"q/1\n;p/3;p/4\ns,p/5\nThe end\n";
    let expected = [
        ("r", "not among the listed states"),
        ("p/2", "column names no input"),
        ("p", "expected `target/output`"),
        ("\"q/1", "does not end with one"),
        ("p/3", "row names no state"),
        ("p/4", "row names no state"),
        ("s,p/5", "lacks the separator"),
        ("The end", "remark"),
    ];
    check_problems(Csv, text, &expected);
    check_fix(Csv, ",x\n“p”,“p/0”\n", ",x\n\"p\",\"p/0\"\n");
}

#[test]
fn a_table_whose_rows_have_no_names_has_no_initial_state() {
    check_problems(Csv, "a,x\n,/0\n", &[("/0", "row names no state")]);
}

#[test]
fn a_table_without_its_first_column_is_not_misread() {
    check_problems(Csv, "p;q\nq/0;q/1\n", &[("q/0", "the first column names each row's input")]);
}

#[test]
fn other_tables_are_no_machines() {
    for text in
        ["", "name,age\nAda,36\n", "id,date,item,price\n1,1/2/2024,tea,3\n2,7/2/2024,jam,4\n"]
    {
        check_refusal(Csv, text, "no state table");
    }
}
