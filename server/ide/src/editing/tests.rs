//! What holds for every feature, at every place of any text.

use homing_syntax::{Span, apply_edits};
use proptest::prelude::*;

use super::fixture::Fixture;
use super::*;
use crate::testing::seeded;

/// Parts that make a readable file in any order.
const WHOLE: &[&str] = &[
    "a -- a / a -> b\n",
    "b, \"𝒳 y\" -- x / o, a -> \"a\"\r\n",
    "* -- y / p -> b\r",
    "test a for a, b goto b {\n a -- x / o -> b\n b -- a / a => b\n}\n",
    "test b {\n a -- y / p => b\n}\n",
    "test c identify avoid input a, x avoid state a {\n a -- y / p => b, a\n}\n",
    "inputs x, y, a\n",
    "initial a\n",
    "otherwise p\n",
];

fn text() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "a -- x / o -> b\n",
        "b, \"𝒳 y\" -- x / o, p -> a\r\n",
        "* -- y / p -> b\r",
        "test p for a {\n",
        " t -- x / o -> u\n",
        " u -- y / p => b\n",
        "}\n",
        "states a, b\n",
        "initial a\n",
        "otherwise p\n",
        "# é\n",
        "test ",
        "a",
        " -- ",
        "/",
        "=>",
        ",",
        "\"",
        "→",
        "\u{feff}",
        "\n",
    ];
    prop::collection::vec(prop::sample::select(PIECES), 0..9).prop_map(|pieces| pieces.concat())
}

fn nests(text: &str, items: &[OutlineItem], outer: Span) -> bool {
    items.iter().all(|OutlineItem { span, name_span, children, .. }| {
        outer.cover(*span) == outer
            && span.cover(*name_span) == *span
            && text.get(span.range()).is_some()
            && nests(text, children, *span)
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn spans_are_as_the_protocol_needs_them(text in text()) {
        let (model, all) = (Fixture::new(&text).model, Span::new(0, text.len()));
        let is_on_one_line = |span: Span| !text[span.range()].contains(['\r', '\n']);
        prop_assert!(nests(&text, &outline(&text, &model), all));
        prop_assert!(folds(&text, &model).iter().all(|fold| !is_on_one_line(fold.span)));
        let tokens = semantic_tokens(&text, &model, all);
        prop_assert!(tokens.is_sorted_by(|a, b| a.span.end() <= b.span.start()));
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            prop_assert!(is_on_one_line(completions(&text, &model, offset).span));
            let found = references(&text, &model, offset);
            let is_found = |span| found.iter().any(|reference| reference.span == span);
            prop_assert!(definition(&text, &model, offset).is_none_or(is_found));
        }
    }

    #[test]
    fn a_rename_changes_the_name_and_nothing_else(lines in Just(WHOLE.to_vec()).prop_shuffle()) {
        let text = lines.concat();
        let model = Fixture::new(&text).model;
        prop_assert!(model.problems.is_empty());
        for mention in model.mentions_in(&text, Span::new(0, text.len())) {
            let edits = rename(&text, &model, mention.span.start(), "new # \"name\"").unwrap();
            let after = Fixture::new(&apply_edits(&text, &edits)).model;
            prop_assert_eq!(after.name(mention.symbol), "new # \"name\"");
            prop_assert_eq!((&after.machine, after.initial), (&model.machine, model.initial));
            for (now, was) in after.tests.iter().zip(&model.tests) {
                let goals = [(now, &after), (was, &model)].map(|(it, model)| it.goal.as_ref().unwrap().resolve(model));
                prop_assert_eq!(&goals[0], &goals[1]);
                prop_assert_eq!((&now.test, &now.shared_ends), (&was.test, &was.shared_ends));
            }
        }
    }
}
