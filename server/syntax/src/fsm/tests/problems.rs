//! Each snapshot draws a text, its problems in «», and the text after each fix.

use super::read;
use crate::{TextEdit, apply_edits};

fn draw(texts: &[&str]) -> String {
    let one_line = |text: String| text.replace('\n', " ⏎ ").replace('\u{200b}', "<U+200B>");
    let mut drawn = String::new();
    for text in texts {
        let problems = read(text).problems;
        assert!(!problems.is_empty(), "{text}");
        for problem in problems {
            let mark = TextEdit::new(problem.span, format!("«{}»", &text[problem.span.range()]));
            let marked = one_line(apply_edits(text, &[mark]));
            drawn +=
                &format!("{marked}\n  {}: {}\n", problem.code.as_str(), problem.message.headline);
            for fix in problem.fixes {
                drawn +=
                    &format!("  {} ▸ {}\n", fix.title, one_line(apply_edits(text, &fix.edits)));
            }
        }
    }
    drawn
}

#[test]
fn syntax() {
    let drawn = draw(&[
        "a",
        "a --",
        "a -- x",
        "a -- x / o",
        "a -- x / o ->",
        "a -- x / o -> b,",
        "a -- x -> b",
        "a -> b",
        "a - x / o -> b",
        "a -- x / o --> b",
        "a -- x / o -> b;",
        "a -- x / o -> b // why",
        "a -- * / o -> b",
        "a -- x / o => b",
        "-- x / o -> b",
        "half open -- x / o -> b",
        "a -- ACK+RST(V) / o -> b",
        "a -- x / o -> half-open",
        "a -- 'x' / o -> b",
        "a -- \"x / o -> b",
        r#"a -- "C:\dir" / o -> b"#,
        r#"a -- "\ud800" / o -> b"#,
        r#"a -- "\u12" / o -> b"#,
        "\"a\"b -- x / o -> b",
        "Some title of mine",
        "states a b c",
        "states: a, b",
        "state a, b",
        "inputs",
        "otherwise o, p",
        "otherwise o\notherwise p",
        "test {\n}",
        "test p\n}",
        "test p fro a {\n}",
        "test p for * {\n}",
        "test p avoid x {\n}",
        "test p avoid input {\n}",
        "test p goto a identify {\n}",
        "test p {\n* -- x / o => a\n}",
        "test p {\nt -- x / o => a\n\na -- x / o -> a",
        "}",
    ]);
    insta::assert_snapshot!(drawn);
}

#[test]
fn typography() {
    let drawn = draw(&[
        "a – x / o → “half open”",
        "a — x / o –> b",
        "‘a’ -- „don’t“ / o -> b",
        "\"a” -- x / o -> b",
        "test – x / o -> b",
        "a -- x / o ⇒ b # →",
        "a\u{200b} -- x / o -> b",
    ]);
    insta::assert_snapshot!(drawn);
}

#[test]
fn unknown_names() {
    let drawn = draw(&[
        "states open, shut\nopen -- x / o -> shtu",
        "inputs push, pull\n* -- push, kick_it / o -> a",
        "outputs ok\notherwise OK",
        "open -- x / o -> open\ninitial opne",
        "states a,\na -- x / o -> b",
        "states a\ntest p for b {}",
    ]);
    insta::assert_snapshot!(drawn);
}

#[test]
fn wrong_tests() {
    let texts = [
        "t -- x / o => a\nt -- y / p => a",
        "t -- x, y / o => a",
        "t -- x / o => a\nt -- x / p, o => b",
        "t -- x / o => a, b",
        "first -- x / o -> frist",
        "t -- x / o -> a",
        "t -- x / o => u\nu -- x / o => a",
        "t -- x / oo => a",
        "}\ntest p {",
        "t -- x / o => a, b",
        "}\ntest q identify avoid input a {\nt -- x / o => a, c",
    ];
    let texts = texts.map(|lines| format!("a -- x, y / o, p -> b\ntest p {{\n{lines}\n}}"));
    assert!(texts.iter().all(|text| read(text).is_readable()));
    let drawn = draw(&texts.each_ref().map(String::as_str)).replace("a -- x, y / o, p -> b ⏎ ", "");
    insta::assert_snapshot!(drawn);
}
