//! What is written reads back as the same machine, whatever its names.

use std::collections::BTreeSet;

use homing_core::Transition;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::fsm::write_machine;
use crate::testing::{initial, model, seeded};
use crate::text::is_invisible;
use crate::{
    Format, Kind, Model, ModelBuilder, ReadOptions, Role, Span, detect, write_dot, write_json,
};

const PIECES: [&str; 40] = [
    "a", "b", "0", "1", " ", "/", " / ", "\\", "\"", "\n", "\r", "\0", "\t", "\\n", "\\N", "<b>",
    ">", "&amp;", "&", ";", ",", "|", "%", "#", "//", "/*", "->", "--", ":0.5", ".", "-", "node",
    "label", "__start0", "__state0", "é", "😀", "\u{202e}", "\u{a0}", "“",
];

fn machines() -> impl Strategy<Value = Model> {
    let name = prop_oneof![
        4 => prop::collection::vec(select(&PIECES[..]), 0..4).prop_map(|pieces| pieces.concat()),
        1 => any::<String>(),
    ];
    let names = prop::array::uniform3(prop::collection::btree_set(name, 1..5));
    let rows = prop::collection::vec(any::<[Index; 4]>(), 0..8);
    (names, rows, any::<Option<Index>>()).prop_map(|(names, rows, initial)| {
        let mut builder = ModelBuilder::new(Format::Json, &ReadOptions::default());
        let (span, role) = (Span::at(0), Role::Declaration);
        let states: Vec<_> = names[0].iter().map(|name| builder.state(name, span, role)).collect();
        let inputs: Vec<_> = names[1].iter().map(|name| builder.input(name, span, role)).collect();
        let outputs: Vec<_> =
            names[2].iter().map(|name| builder.output(name, span, role)).collect();
        for [source, input, output, target] in rows {
            let (source, target) = (*source.get(&states), *target.get(&states));
            let (input, output) = (*input.get(&inputs), *output.get(&outputs));
            builder.transition(Transition { source, input, output, target }, span);
        }
        initial.inspect(|index| builder.initial(*index.get(&states)));
        builder.finish()
    })
}

fn meaning(model: &Model) -> impl PartialEq + std::fmt::Debug {
    let named = |Transition { source, input, output, target }| {
        [
            model.state_name(source),
            model.input_name(input),
            model.output_name(output),
            model.state_name(target),
        ]
    };
    let names = Kind::ALL.map(|kind| model.names(kind).iter().collect::<BTreeSet<_>>());
    (names, model.machine.transitions().map(named).collect::<BTreeSet<_>>(), initial(model))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_name_state_and_input_survives(machine in machines()) {
        let written = [
            (Format::Dot, write_dot(&machine)),
            (Format::Json, write_json(&machine)),
            (Format::Fsm, write_machine(&machine)),
        ];
        for (format, text) in written {
            prop_assert_eq!(detect("", &text), Ok(format));
            prop_assert!(!text.contains(|char| char != '\n' && is_invisible(char)), "{}", text);
            let read = model(format, &text);
            prop_assert_eq!(&read.problems, &[], "{}", text);
            prop_assert_eq!(meaning(&read), meaning(&machine), "{}", text);
        }
    }
}
