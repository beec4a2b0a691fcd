use std::collections::BTreeSet;

use homing_core::Cancel;
use homing_syntax::{Span, apply_edits};
use insta::assert_snapshot;
use proptest::prelude::*;

use super::{Repair, repairs};
use crate::testing::{BLIND_LAMP, LAMP, PARTIAL_TRAP, cursor, seeded, snapshot, snapshot_with};
use crate::{FileVerdict, Snapshot};

const TURNSTILE: &str = include_str!("../../../../fixtures/turnstile.fsm");

fn all(text: &str) -> Vec<Repair> {
    repairs(&snapshot(text), &Cancel::default()).unwrap().1
}

fn titles(text: &str) -> String {
    all(text).into_iter().map(|repair| repair.title + "\n").collect()
}

fn bad_pairs(snapshot: &Snapshot) -> BTreeSet<BTreeSet<String>> {
    let model = snapshot.parsed().model().unwrap();
    let pairs = snapshot.analysis().unwrap().non_homing_pairs(usize::MAX);
    pairs
        .iter()
        .map(|pair| pair.iter().map(|&state| model.state_name(state).to_owned()).collect())
        .collect()
}

/// Each quick fix at the cursor, with the text that it leaves.
fn quick_fixes(snapshot: &Snapshot, span: Span) -> Vec<(String, String)> {
    let (diagnostic, _) = snapshot
        .diagnostics_on_lines(span)
        .find(|(_, it)| it.span.touches(span.start()) && it.code != "more-pairs")
        .unwrap();
    let fixes = super::quick_fixes(snapshot.analysed().unwrap(), diagnostic, &Cancel::default());
    let text = snapshot.parsed().text();
    fixes.unwrap().iter().map(|fix| (fix.title.clone(), apply_edits(text, &fix.edits))).collect()
}

#[test]
fn every_kind_of_edit_is_offered_where_it_helps() {
    assert_snapshot!(titles(TURNSTILE), @"
    Merge `emergency` into the equivalent `free` (makes the machine homing)
    Let `emergency -- coin / returned -> emergency` answer `accepted` (makes the machine homing)
    Drop the alternative `emergency -- reset / refused -> emergency` (makes the machine homing)
    Let `emergency -- push / turns -> emergency` answer `blocked` (makes the machine homing)
    Let `emergency -- key / click -> free` answer the new output `click_emergency` (makes the machine homing)
    Add an input `status` with 2 outputs (makes the machine homing)
    ");
    assert_snapshot!(titles(PARTIAL_TRAP), @"
    Let `c -- y / o -> b` answer the new output `o_c` (makes the machine homing)
    Define `x` in `b`, answering the new output `ignored` (makes the machine homing)
    Add an input `status` with 2 outputs (makes the machine homing)
    ");
    assert_eq!(titles(LAMP), "");
}

#[test]
fn a_series_is_offered_where_one_edit_is_not_enough() {
    let twins: String = ["a", "b", "c"]
        .map(|name| format!("{name}1, {name}2 -- ask / {name} -> {name}1\n"))
        .concat();
    assert_eq!(titles(&twins), "");
    let stuck: String = ["a", "b", "c"]
        .map(|name| {
            format!("{name}1 -- ask / {name} -> {name}1\n{name}2 -- ask / {name} -> {name}2\n")
        })
        .concat();
    assert_snapshot!(titles(&stuck), @"
    Merge `a2` into the equivalent `a1`, and make 2 more edits (makes the machine homing)
    Add an input `status` with 2 outputs (makes the machine homing)
    Merge `a2` into the equivalent `a1` (fixes 1 of 3 pairs)
    Merge `b2` into the equivalent `b1` (fixes 1 of 3 pairs)
    Merge `c2` into the equivalent `c1` (fixes 1 of 3 pairs)
    Let `a2 -- ask / a -> a2` answer the new output `a_a2` (fixes 1 of 3 pairs)
    ");
    assert_eq!(all(&stuck).iter().map(|repair| repair.steps.len()).max(), Some(3));
}

#[test]
fn one_state_that_stands_out_is_enough_where_inputs_permute_the_states() {
    let ring: String = (0..40)
        .map(|state| format!("s{state} -- turn / click -> s{}\n", (state + 1) % 40))
        .collect();
    assert!(
        titles(&ring).contains("Add an input `status` with 2 outputs (makes the machine homing)")
    );
}

#[test]
fn a_quick_fix_keeps_comments_lists_and_line_ends() {
    let (text, span) = cursor(
        "# a lamp\r\nstates $0off, on\r\noff -- press / click -> on # up\r\non -- press / click -> off\r\n",
    );
    let (title, after) = quick_fixes(&snapshot(&text), span)
        .into_iter()
        .find(|fix| fix.0.starts_with("Let"))
        .unwrap();
    assert_eq!(
        title,
        "Let `on -- press / click -> off` answer the new output `click_on` (makes the machine homing)"
    );
    assert_eq!(after, text.replace("click -> off", "click_on -> off"));
}

#[test]
fn another_format_is_repaired_as_converted_text_and_not_in_the_editor() {
    let dot = "digraph { off -> on [label=\"press/click\"]; on -> off [label=\"press/click\"] }";
    let snapshot = snapshot_with("a.dot", dot, serde_json::json!({}));
    let (converted, found) = repairs(&snapshot, &Cancel::default()).unwrap();
    assert!(converted.contains("-- press / click -> on"));
    assert_eq!(found.len(), all(BLIND_LAMP).len());
    assert_eq!(quick_fixes(&snapshot, Span::at(10)), []);
}

fn machine_text() -> impl Strategy<Value = String> {
    let source = prop::sample::select(vec!["a", "b", "c", "d", "a, b", "c, d", "*"]);
    let input = prop::sample::select(vec!["x", "y", "x, y", "status"]);
    let output = prop::sample::select(vec!["0", "0", "0", "1", "0, 1", "status0"]);
    let line = (source, input, output, prop::sample::select(vec!["a", "b", "c", "d"]));
    let header = prop::sample::select(vec![
        "",
        "",
        "otherwise 0\n",
        "states a, b, c, d\noutputs 0, 1, status0\n",
    ]);
    (header, prop::collection::vec(line, 1..8)).prop_map(|(header, lines)| {
        let lines = lines
            .iter()
            .enumerate()
            .map(|(number, (s, i, o, t))| format!("{s} -- {i} / {o} -> {t} # note {number}\n"));
        header.to_owned() + &lines.collect::<String>()
    })
}

fn check_claim(before: &Snapshot, title: &str, text: &str) {
    let after = snapshot(text);
    let (old, new) = (bad_pairs(before), bad_pairs(&after));
    let expected = if after.summary().unwrap().verdict == FileVerdict::Homing {
        "(makes the machine homing)".to_owned()
    } else if new.is_subset(&old) {
        format!("(fixes {} of {} pair", old.len() - new.len(), old.len())
    } else {
        format!("(leaves {} pair", new.len())
    };
    assert!(title.contains(&expected), "{title}, but {expected}:\n{text}");
    assert!(new.len() < old.len() || expected.contains("makes"));
    assert_eq!(
        text.matches("# note").count(),
        before.parsed().text().matches("# note").count(),
        "{text}"
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_repair_has_the_effect_that_it_claims(text in machine_text()) {
        let before = snapshot(&text);
        let found = all(&text);
        prop_assert_eq!(
            found.first().map(|best| best.verdict),
            (before.summary().unwrap().verdict == FileVerdict::NotHoming).then_some(FileVerdict::Homing)
        );
        prop_assert!(found.is_sorted_by_key(|repair| (repair.verdict != FileVerdict::Homing, repair.non_homing_pairs)));
        for repair in found {
            check_claim(&before, &repair.title, &repair.text);
        }
        if let Some(problem) = before.diagnostics().iter().find(|it| ["non-homing-pair", "not-homing"].contains(&it.code)) {
            let fixes = quick_fixes(&before, problem.span);
            prop_assert!(!fixes.is_empty());
            fixes.iter().for_each(|(title, after)| check_claim(&before, title, after));
        }
    }
}
