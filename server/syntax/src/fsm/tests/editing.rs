use std::collections::BTreeSet;

use homing_core::{StateId, Transition};
use proptest::prelude::*;
use proptest::sample::Index;

use super::generate::machine_text;
use super::{names, read, transitions};
use crate::fsm::products::transition;
use crate::fsm::{Change, change_transitions, merge_states};
use crate::testing::seeded;
use crate::{Kind, Model, apply_edits};

/// Transitions are four names with spaces between. `new` is an input or an output to be added.
#[track_caller]
fn check(text: &str, remove: &[&str], add: &[&str], expected: &str) {
    let model = read(text);
    let parse = |words: &&str| {
        let mut words = words.split(' ');
        transition([Kind::State, Kind::Input, Kind::Output, Kind::State].map(|kind| {
            model.names(kind).find(words.next().unwrap()).unwrap_or(model.names(kind).len())
        }))
    };
    let new = |place| {
        let is_used = add.iter().any(|words| words.split(' ').nth(place) == Some("new"));
        Vec::from_iter(is_used.then(|| "new".to_owned()))
    };
    let (remove, add) = (remove.iter().map(parse).collect(), add.iter().map(parse).collect());
    let change = Change { remove, add, new_inputs: new(1), new_outputs: new(2) };
    let edits = change_transitions(text, &model, &change);
    assert_eq!(edits.map_or("refused".into(), |edits| apply_edits(text, &edits)), expected);
}

#[test]
fn a_changed_output_keeps_its_line_comment_and_columns() {
    check(
        "outputs o, longer\r\na -- x / o      -> b # why\r\nb -- x / longer -> a\r\n",
        &["a x o b"],
        &["a x new b"],
        "outputs o, longer, new\r\na -- x / new    -> b # why\r\nb -- x / longer -> a\r\n",
    );
}

#[test]
fn a_list_or_a_star_is_split_no_further_than_needed() {
    check(
        "states a, b, c\n* -- x, y / o -> a # all\n",
        &["b y o a"],
        &["b y o c"],
        "states a, b, c\na, c -- x, y / o -> a # all\nb -- x / o -> a\nb -- y / o -> c\n",
    );
}

#[test]
fn a_removed_line_leaves_its_comment_and_its_names() {
    let text = "a -- x / o -> a\na -- x / p -> a\n a -- y / o -> b # why\n";
    check(
        text,
        &["a x p a", "a y o b"],
        &[],
        "states a, b\ninputs x, y\na -- x / o -> a\n # why\n",
    );
}

#[test]
fn an_added_line_joins_its_state() {
    let text = "a -- x / o -> b\nb -- x / o -> a\n* -- r / o -> a";
    let expected = "a -- x / o -> b\na -- new / o -> a\nb -- x / o -> a\n* -- r / o -> a";
    check(text, &[], &["a new o a"], expected);
}

#[test]
fn otherwise_is_spelt_out_beside_a_new_answer_and_cannot_be_undefined() {
    let text = "otherwise no\na -- x / o -> b";
    check(text, &[], &["b x o a"], &format!("{text}\nb -- x / no -> b\nb -- x / o -> a"));
    check(text, &["b x no b"], &["b x o b"], &format!("{text}\nb -- x / o -> b"));
    check(text, &["b x no b"], &[], "refused");
}

#[test]
fn a_merge_reaches_headers_and_tests() {
    let text = "states a, b, c\ninitial b\na, b -- x / o -> b, c\nb -- y / o -> a # why\n\
                test p for a, b goto b {\n b -- x / o => b\n}\n";
    let edits = merge_states(text, &read(text), StateId::new(1), StateId::new(0)).unwrap();
    let expected = "states a, c\ninitial a\ninputs x, y\na -- x / o -> a, c\n# why\n\
                    test p for a goto a {\n b -- x / o => a\n}\n";
    assert_eq!(apply_edits(text, &edits), expected);
}

fn set_of(model: &Model, kind: Kind) -> BTreeSet<&str> {
    model.names(kind).iter().collect()
}

fn keeps_comments_and_line_ends(before: &str, after: &str) -> bool {
    let ends = |text: &str| [text.contains('\r'), text.replace("\r\n", "").contains('\n')];
    let has_one_line = !before.contains(['\r', '\n']);
    before.matches("note").count() == after.matches("note").count()
        && before.starts_with('\u{feff}') == after.starts_with('\u{feff}')
        && (has_one_line || ends(after).iter().zip(ends(before)).all(|(&now, was)| was || !now))
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_edited_text_reads_as_the_changed_machine(
        text in machine_text(),
        removed in prop::collection::vec(any::<Index>(), 0..4),
        added in prop::collection::vec(prop::array::uniform4(any::<Index>()), 0..4),
    ) {
        let model = read(&text);
        let old: Vec<Transition> = model.machine.transitions().collect();
        prop_assume!(!old.is_empty());
        let [states, mut inputs, mut outputs] = Kind::ALL.map(|kind| names(&model, kind));
        inputs.push("new input");
        outputs.push("new");
        let places = [&states, &inputs, &outputs, &states];
        let pick = |picks: &[Index; 4]| transition([0, 1, 2, 3].map(|at| picks[at].index(places[at].len())));
        let add: Vec<Transition> = added.iter().map(pick).collect();
        if !add.iter().any(|it| inputs[it.input.index()] == "new input") {
            inputs.pop();
        }
        let change = Change {
            remove: removed.iter().map(|index| *index.get(&old)).collect(),
            add,
            new_inputs: inputs[model.machine.input_count()..].iter().map(|&it| it.into()).collect(),
            new_outputs: vec!["new".into()],
        };
        let named = |it: &Transition| {
            let (source, target) = (states[it.source.index()], states[it.target.index()]);
            [source, inputs[it.input.index()], outputs[it.output.index()], target].map(str::to_owned)
        };
        let kept = old.iter().filter(|it| !change.remove.contains(it));
        let intended: BTreeSet<[String; 4]> = kept.chain(&change.add).map(named).collect();
        let answered: BTreeSet<&[String]> = intended.iter().map(|it| &it[..2]).collect();
        let is_possible = model.otherwise.is_none() || answered.len() == states.len() * inputs.len();

        let edits = change_transitions(&text, &model, &change);
        prop_assert_eq!(edits.is_some(), is_possible);
        if let Some(edits) = edits {
            let edited = apply_edits(&text, &edits);
            let after = read(&edited);
            prop_assert!(after.is_readable(), "{edited:?}");
            prop_assert_eq!(transitions(&after), intended, "{:?}", edited);
            prop_assert_eq!(set_of(&after, Kind::State), set_of(&model, Kind::State));
            prop_assert_eq!(set_of(&after, Kind::Input), inputs.into_iter().collect());
            prop_assert!(keeps_comments_and_line_ends(&text, &edited), "{edited:?}");
        }
    }

    #[test]
    fn the_edited_text_reads_as_the_merged_machine(text in machine_text(), from: Index, into: Index) {
        let model = read(&text);
        let count = model.machine.state_count();
        prop_assume!(count > 1);
        let from = from.index(count);
        let [from, into] = [from, (from + 1 + into.index(count - 1)) % count].map(StateId::new);
        let (old, new) = (model.state_name(from), model.state_name(into));
        let redirect = |name: &str| if name == old { new } else { name }.to_owned();
        let kept = transitions(&model).into_iter().filter(|[source, ..]| source != old);
        let intended = kept.map(|[source, input, output, target]| [source, input, output, redirect(&target)]);

        let edited = apply_edits(&text, &merge_states(&text, &model, from, into).unwrap());
        let after = read(&edited);
        prop_assert!(after.is_readable(), "{edited:?}");
        prop_assert_eq!(transitions(&after), intended.collect(), "{:?}", edited);
        prop_assert_eq!(set_of(&after, Kind::State), &set_of(&model, Kind::State) - &[old].into());
        prop_assert_eq!(set_of(&after, Kind::Input), set_of(&model, Kind::Input));
        let initial = after.initial.map(|state| after.state_name(state).to_owned());
        prop_assert_eq!(initial, model.initial.map(|state| redirect(model.state_name(state))));
        prop_assert!(keeps_comments_and_line_ends(&text, &edited), "{edited:?}");
    }
}
