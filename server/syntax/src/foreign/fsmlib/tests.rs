use crate::Format::Fsmlib;
use crate::testing::{check, check_problems};

#[test]
fn mealy_with_gaps_undefined_cells_and_labels() {
    let text = "2 0\n2 2 2\n6\n0\t1\t-1\n5\t0\t4294967295\n0\t5\t-1\n5\t4294967295\t0\n\
                2 state labels\n0 Shut tight\n5 Open\n2 input labels\n0 coin\n";
    let model = check(Fsmlib, text, &["0 0/1 5", "5 1/- 0"]);
    assert_eq!(model.label(model.find_state("0").unwrap()), Some("Shut tight"));
    assert_eq!(model.problems, []);
}

#[test]
fn outputs_on_states_are_the_target_states() {
    for kind in ["3", "4"] {
        let text = format!("{kind} 1\n2 1 2\n2\n0 0\n1 1\n0 1\n1 0\n\nPDS: S\n0: 1 -> 0\n");
        check(Fsmlib, &text, &["0 0/1 1", "1 0/0 0"]);
        check_problems(Fsmlib, &text, &[(kind, "its target state's output")]);
    }
    let both = "1 1\n2 2 2\n2\n0 0\n1 1\n0 0 0\n1 1 -1\n0 1 0\n1 0 -1\n";
    check(Fsmlib, both, &["0 0/0,1 1", "0 1/0,0 0", "1 0/1,0 0"]);
    check_problems(Fsmlib, both, &[("1", "its own output, a comma")]);
}

#[test]
fn counts_are_warnings_unless_past_the_limit() {
    let expected = [("3", "count of states"), ("4", "count of inputs")];
    check_problems(Fsmlib, "2 1\n3 4 2\n9\n0 0\n1 1\n0 1\n1 0\n", &expected);
    check_problems(
        Fsmlib,
        "2 1\n4000000000 2 2\n4000000000\n0 0 0\n",
        &[("4000000000", "Error limit")],
    );
}

#[test]
fn no_row_or_cell_is_dropped_silently() {
    let with = |rows: &str| format!("2 1\n2 1 2\n2\n0 0\n1 1\n{rows}");
    check_problems(Fsmlib, &with("0 1\n"), &[("0 1", "state 1 has none")]);
    check_problems(
        Fsmlib,
        &with("0 7\n1 0 1\n"),
        &[("7", "the id of a state"), ("0 1", "found 2 numbers")],
    );
    check_problems(Fsmlib, &with("0 1\n1 0\n1 1\n"), &[("1 1", "already has a row")]);
    check_problems(Fsmlib, &with("0 −1\n1 0\n"), &[("−", "typographic dash")]);
}
