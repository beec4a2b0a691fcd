use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::testing::{BLIND_LAMP, LAMP, analyse, codes, document, seeded, snapshot};

fn analysed_lamp() -> Document {
    let mut document = document(BLIND_LAMP);
    analyse(&mut document);
    document
}

#[test]
fn an_edit_that_leaves_the_machine_reuses_the_analysis() {
    let mut document = document(LAMP);
    let first = analyse(&mut document);
    document.edit(0..0, "# A lamp\n");
    assert!(Arc::ptr_eq(first.analysis().unwrap(), analyse(&mut document).analysis().unwrap()));
    document.edit(0..0, "on -- look / dark -> on\n");
    assert!(!Arc::ptr_eq(first.analysis().unwrap(), analyse(&mut document).analysis().unwrap()));
}

#[test]
fn new_settings_apply_to_the_same_text() {
    let mut document = document("a -- x / 0 -> b\n");
    assert_eq!(codes(&analyse(&mut document)), ["non-homing-pair", "undefined-input"]);
    document.set_settings(serde_json::from_value(json!({"otherwise": "no"})).unwrap());
    assert_eq!(codes(&analyse(&mut document)), [""; 0]);
}

#[test]
fn a_cancelled_analysis_can_be_asked_for_again() {
    let (mut document, cancel) = (document(BLIND_LAMP), Cancel::default());
    cancel.cancel();
    assert!(document.analyse(&cancel).is_err());
    document.edit(0..0, "half --\n");
    assert_eq!(codes(&analyse(&mut document)), ["syntax", "non-homing-pair"]);
}

#[test]
fn results_keep_their_places_while_a_line_is_typed() {
    let mut document = analysed_lamp();
    document.edit(0..0, "\n");
    for (offset, letter) in "off -- look / dark ->".char_indices() {
        document.edit(offset..offset, &letter.to_string());
        assert_eq!(codes(&analyse(&mut document)), ["syntax", "non-homing-pair"]);
    }
    let snapshot = analyse(&mut document);
    let (pair, lamp) =
        (&snapshot.diagnostics()[1], snapshot.parsed().text().len() - BLIND_LAMP.len());
    assert_eq!(pair.span.range(), lamp..lamp + "off".len());
    let related = pair.related.iter().map(|it| &snapshot.parsed().text()[it.span.range()]);
    assert!(related.eq(["on"].into_iter().chain(BLIND_LAMP.lines())));
}

#[test]
fn they_also_do_if_the_client_sends_the_whole_text() {
    let mut document = analysed_lamp();
    document.edit(0..BLIND_LAMP.len(), &format!("off -- pre\n{BLIND_LAMP}"));
    assert_eq!(analyse(&mut document).diagnostics()[1].span.range(), 11..14);
}

#[test]
fn breaking_a_line_reports_no_false_pair() {
    let mut document = document(LAMP);
    analyse(&mut document);
    document.edit(LAMP.len() - 6..LAMP.len(), "");
    assert_eq!(codes(&analyse(&mut document)), ["syntax"]);
}

#[test]
fn results_go_with_their_text() {
    let mut document = analysed_lamp();
    document.edit(0..BLIND_LAMP.len(), "x --");
    assert_eq!(codes(&analyse(&mut document)), ["syntax"]);
}

#[test]
fn a_half_typed_name_that_is_undeclared_keeps_the_true_pairs_only() {
    for header in ["", "otherwise none\n"] {
        let lines = "dead -- press / none -> dead\ndead -- press / fizz -> de";
        let snapshot = snapshot(&format!("states off, on, dead\n{header}{BLIND_LAMP}{lines}"));
        assert_eq!(codes(&snapshot), ["undeclared-name", "non-homing-pair"]);
    }
}

#[test]
fn an_undeclared_name_does_not_get_its_line_s_state_blamed() {
    let text =
        "states a, b\na -- x / 0 -> a\nb -- x / 1 -> c\ntest t for d {\nt0 -- x / 0 => a\n}\n";
    assert_eq!(codes(&snapshot(text)), ["undeclared-name"; 2]);
}

#[test]
fn offsets_that_are_no_boundary_do_no_harm() {
    let mut document = document("é");
    document.edit(1..99, "😀");
    document.edit(0..4, "😁");
    assert_eq!(document.parse().text(), "😁");
}

const PIECES: [&str; 16] = [
    "a -- x / 0 -> b\n",
    "b -- x / 0 -> a\r\n",
    "* -- y / 1 -> c\n",
    "states a, b, c\n",
    "otherwise 1\n",
    "test t {\nt0 -- x / 0 => a\n}\n",
    "initial a\n",
    "a",
    "😀",
    "é",
    " -- ",
    ", ",
    "\"",
    "#",
    "\n",
    "\r",
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn once_the_text_parses_any_edits_give_the_diagnostics_of_a_fresh_open(
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), 0..20usize, prop::sample::select(&PIECES[..]), 0..6),
            1..14,
        ),
    ) {
        let (mut document, mut text) = (analysed_lamp(), BLIND_LAMP.to_owned());
        for (at, removed, piece, manner) in edits {
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            let range = match piece.len() > 4 {
                true => homing_syntax::Span::at(homing_syntax::line_at(&text, start).start()).range(),
                false => start..text.floor_char_boundary(start + removed),
            };
            let old = text.clone();
            text.replace_range(range.clone(), piece);
            match manner {
                0 => document.edit(0..old.len(), &text),
                _ => document.edit(range.clone(), piece),
            }
            if manner == 1 {
                continue;
            }
            let edited = analyse(&mut document);
            prop_assert_eq!(edited.parsed().text(), &text);
            if edited.parsed().has_syntax_error() {
                let related = edited.diagnostics().iter().flat_map(|it| &it.related).map(|it| it.span);
                for span in edited.diagnostics().iter().map(|it| it.span).chain(related) {
                    prop_assert!(text.get(span.range()).is_some(), "{span:?} in {text:?}");
                }
                document.edit(range.start..range.start + piece.len(), &old[range]);
                text = old;
            }
            let (edited, fresh) = (analyse(&mut document), snapshot(&text));
            if !fresh.parsed().has_syntax_error() {
                prop_assert_eq!(format!("{:?}", edited.diagnostics()), format!("{:?}", fresh.diagnostics()));
            }
        }
    }
}

/// The text of a machine in which each state has a row for each of two inputs.
fn rows_as(extension: &str, rows: &[(usize, usize)]) -> String {
    let line = |(row, (output, target)): (usize, &(usize, usize))| {
        // The last rows repeat a state and an input, which may make the machine not observable.
        let (source, input) = (row / 2 % STATES, row % 2);
        match extension {
            "fsm" => format!("s{source} -- i{input} / o{output} -> s{target}\n"),
            _ => format!("s{source} -> s{target} [label=\"i{input}/o{output}\"]\n"),
        }
    };
    let lines: String = rows.iter().enumerate().map(line).collect();
    if extension == "fsm" { lines } else { format!("digraph {{\n{lines}__start0 -> s0\n}}\n") }
}

const STATES: usize = 12;

proptest! {
    #![proptest_config(seeded(100))]

    /// Such edits keep the names, so the model is patched and the analysis builds on the last.
    #[test]
    fn changed_outputs_and_targets_give_the_diagnostics_of_a_fresh_open(
        extension in prop::sample::select(&["fsm", "dot"][..]),
        mut rows in prop::collection::vec((0..2usize, 0..STATES), 2 * STATES - 1..2 * STATES + 8),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..2usize, 0..STATES), 1..10),
    ) {
        let open = |text: &str| Document::new("a", extension, text.to_owned(), Settings::default());
        let mut text = rows_as(extension, &rows);
        let mut document = open(&text);
        analyse(&mut document);
        for (row, output, target) in edits {
            *row.get_mut(&mut rows) = (output, target);
            let old = std::mem::replace(&mut text, rows_as(extension, &rows));
            document.edit(0..old.len(), &text);
            let (edited, fresh) = (analyse(&mut document), analyse(&mut open(&text)));
            prop_assert!(fresh.analysis().is_some());
            prop_assert_eq!(format!("{:?}", edited.diagnostics()), format!("{:?}", fresh.diagnostics()));
        }
    }
}
