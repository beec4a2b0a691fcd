use crate::Format::Kiss2;
use crate::testing::{check, check_fix, check_problems, initial, model};

#[test]
fn cubes_become_the_classes_that_rows_tell_apart() {
    let text = ".i 3\n.o 2\n.r b\n1-- a b 1-\n11- b a 11 # overlap\n.e\n";
    let model =
        check(Kiss2, text, &["a 100/1- b", "a 100/11 b", "a 110/1- b", "a 110/11 b", "b 110/11 a"]);
    assert_eq!(initial(&model), Some("b"));
    assert!(model.find_input("000").is_some(), "vectors that no row takes are an undefined input");
    let class = |vector| model.classify_output(vector).map(|output| model.output_name(output));
    assert_eq!(
        ["11", "10", "1-", "01", "1", "-1"].map(class),
        [Some("11"), Some("1-"), Some("1-"), None, None, None]
    );
}

#[test]
fn a_star_is_every_source_and_no_target() {
    check(Kiss2, ".i 1\n.o 1\n1 * a 0\n0 a b 1\n0 b * -\n", &["a 0/1 b", "a 1/0 a", "b 1/0 a"]);
}

#[test]
fn blif_wrapping_and_missing_columns() {
    let text = ".model m\n.start_kiss\n.i 1\n.o 0\n0 a b\n.end_kiss\n.names x y\n1 1\n.end\n";
    check(Kiss2, text, &["a 0/ b"]);
    check_problems(Kiss2, text, &[]);
}

#[test]
fn wide_vectors_are_not_listed() {
    let rest = "-".repeat(199);
    let text = format!(".i 200\n.o 200\n0{rest} a b 0{rest}\n1{rest} a a 1{rest}\n");
    assert_eq!(model(Kiss2, &text).machine.transition_count(), 2);
}

#[test]
fn too_many_classes_are_refused() {
    let cube = |bit: usize| format!("{}1{}", "-".repeat(bit), "-".repeat(19 - bit));
    let rows: String = (0..20).map(|bit| format!("{} a a 0\n", cube(bit))).collect();
    check_problems(Kiss2, &rows, &[(&cube(0), "limit of 65536 classes of input vectors")]);
    check_problems(Kiss2, ".i 1\n.o 1\n.s 4000000000\n0 a a 0\n", &[("4000000000", "Error limit")]);
}

#[test]
fn counts_are_warnings_and_bad_rows_are_errors() {
    let counts =
        [("7", "Warning header-count"), ("9", "count of states is `9`, but the file has 2")];
    check_problems(
        Kiss2,
        ".i 1\n.o 1\n.p 7\n.s 9\n0 a b 0\n.e\n1 a b 0\n",
        &[counts[0], counts[1], ("1 a b 0", "not read")],
    );
    let errors = [("00", "expected 1 bits"), ("x", "expected bits"), ("1 a b", "four words")];
    check_problems(Kiss2, ".i 1\n.o 1\n0 a b 0\n00 a b 0\n1 b a x\n1 a b\n", &errors);
    check_fix(Kiss2, ".i 3\n.o 2\n1— a b 0–\n", ".i 3\n.o 2\n1-- a b 0–\n");
}
