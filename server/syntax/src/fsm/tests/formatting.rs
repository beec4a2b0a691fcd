use proptest::prelude::*;

use super::generate::{machine_text, soup};
use super::read;
use crate::testing::seeded;
use crate::{apply_edits, fsm, lines};

fn format(text: &str) -> String {
    apply_edits(text, &fsm::format(text, &read(text)))
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(format(text), expected);
    assert_eq!(format(expected), expected);
}

#[test]
fn each_block_is_aligned_by_itself() {
    check(
        "states a ,b\noutputs\to,long # all\notherwise  o#rest\n\
         a--x/o->b\n  # between\na,b--x/long->*   \n \nb--\"広い\"/o->a\nb--x/o->a",
        "states  a, b\noutputs o, long  # all\notherwise o      #rest\n\
         a    -- x / o    -> b\n# between\na, b -- x / long -> *\n\n\
         b -- \"広い\" / o -> a\nb -- x      / o -> a\n",
    );
}

#[test]
fn a_test_is_indented() {
    check(
        " test  p for a,b preset{ # why\n#first\nt--x/o->next\n\tnext--x/o=>a\n  }\ntest q{ }\n",
        "test p for a, b preset {  # why\n  #first\n  t    -- x / o -> next\n  next -- x / o => a\n}\ntest q {}\n",
    );
}

#[test]
fn broken_lines_stay_as_they_are() {
    check(
        "long--x/o->b\n a  --x -> \n a--x/o=>b\n  }\na--x/o->b\n b --",
        "long -- x / o -> b\n a  --x -> \n a--x/o=>b\n  }\na    -- x / o -> b\n b --",
    );
}

#[test]
fn line_ends_and_the_byte_order_mark_stay() {
    check(
        "\u{feff} a--x/o->b\r\n#\r \nb--x/o->b",
        "\u{feff}a -- x / o -> b\r\n#\r \nb -- x / o -> b\r\n",
    );
}

#[test]
fn one_long_list_does_not_push_its_block_apart() {
    let list = ["state"; 10].join(", ");
    let text = format!("{list} -- x / o -> a\na -- x / o -> a\n");
    check(&text, &text);
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn formatting_keeps_every_token_and_is_idempotent(text in prop_oneof![machine_text(), soup(40)]) {
        let tokens = |text: &str| -> Vec<Vec<String>> {
            let of_line = |line: &str| {
                fsm::tokens(line).iter().map(|token| line[token.span.range()].to_owned()).collect()
            };
            lines(text).map(|line| of_line(&text[line.range()])).filter(|it: &Vec<_>| !it.is_empty()).collect()
        };
        let formatted = format(&text);
        prop_assert_eq!(tokens(&formatted), tokens(&text));
        prop_assert_eq!(read(&formatted).machine, read(&text).machine);
        prop_assert_eq!(format(&formatted), formatted);
    }
}
