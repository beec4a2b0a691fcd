use proptest::prelude::*;
use proptest::sample::Index;

use super::generate::{machine_text, soup};
use super::read;
use crate::fsm::LineCache;
use crate::fsm::parser::{parse_line, parse_tokens};
use crate::testing::seeded;
use crate::text::is_invisible;
use crate::{ReadOptions, Span, apply_edits, lines};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_edits_give_what_a_fresh_read_gives(
        mut text in prop_oneof![machine_text(), soup(40)],
        edits in prop::collection::vec((any::<Index>(), 0..12usize, soup(3), any::<bool>()), 1..12),
    ) {
        let mut reader = LineCache::default();
        prop_assert_eq!(reader.read(&text, &ReadOptions::default()), read(&text));
        for (start, length, inserted, reads) in edits {
            let start = text.floor_char_boundary(start.index(text.len() + 1));
            let replaced = start..text.floor_char_boundary(start + length);
            reader.edit(replaced.clone(), inserted.len());
            text.replace_range(replaced, &inserted);
            if reads {
                prop_assert_eq!(reader.read(&text, &ReadOptions::default()), read(&text));
            }
        }
    }

    #[test]
    fn the_fast_path_agrees_with_the_parser(text in prop_oneof![machine_text(), soup(40)]) {
        for line in lines(&text) {
            let expected = (parse_tokens(&text[line.range()]).0, line.range().len());
            prop_assert_eq!(parse_line(&text[line.start()..]), expected);
        }
    }

    #[test]
    fn any_text_gives_sound_spans_and_printable_messages(text in soup(40)) {
        let model = read(&text);
        for problem in &model.problems {
            prop_assert!(text.get(problem.span.range()).is_some());
            prop_assert!(!problem.message.headline.contains(is_invisible), "{:?}", problem.message);
            for fix in &problem.fixes {
                prop_assert_ne!(&apply_edits(&text, &fix.edits), &text);
            }
        }
        for mention in model.mentions_in(&text, Span::new(0, text.len())) {
            let written = crate::fsm::unquote(&text[mention.span.range()]);
            prop_assert_eq!(written, model.name(mention.symbol));
        }
    }
}
