//! Random texts.

use proptest::prelude::*;
use proptest::sample::select;

/// Pieces of the language and things that get pasted into it, in no order.
pub(super) fn soup(most: usize) -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "a",
        "b",
        "long_name",
        "é",
        "𝒳",
        "😀",
        "\"a\"",
        "\"c d\"",
        "\"",
        "\\",
        "\"\\u12\"",
        "“",
        "”",
        "‘",
        "–",
        "→",
        "'",
        "-",
        ">",
        "//",
        ";",
        "\u{200b}",
        "\u{feff}",
        "\u{a0}",
        "\u{1b}",
        "\t",
        " ",
        " ",
        " -- ",
        " / ",
        " -> ",
        " => ",
        ",",
        "*",
        "{",
        "}",
        "#",
        "\n",
        "\n",
        "\r",
        "\r\n",
        "states ",
        "inputs ",
        "outputs ",
        "initial ",
        "otherwise ",
        "test ",
        " for ",
        " goto ",
        " preset ",
        "\ntest t {\n",
        "\n}\n",
        "\na -- x / o -> b\n",
        "\nb--x/p->a\r",
        "\nt -- x / o => a\n",
    ];
    prop::collection::vec(select(PIECES), 0..most).prop_map(|pieces| pieces.concat())
}

/// A readable machine with lists, `*`, comments, any spacing, and any of the headers.
pub(super) fn machine_text() -> impl Strategy<Value = String> {
    let list = |names: &'static [&str]| {
        let one = select(names).prop_map(str::to_owned);
        let several = prop::collection::vec(select(names), 2..4).prop_map(|names| names.join(", "));
        prop_oneof![3 => one, 1 => several]
    };
    let states = || list(&["a", "b", "\"a\"", "long_name", "\"c > d\"", "test", "*"]);
    let space = select(&["", " ", " ", "   ", "\t"][..]);
    let comment = select(&["", "", " # note", "#note"][..]);
    let line = (states(), list(&["x", "y", "a"]), list(&["o", "p", "a"]), states(), space, comment)
        .prop_map(|(source, input, output, target, space, comment)| {
            let parts = ["", &source, "--", &input, "/", &output, "->", &target];
            parts.join(space) + comment
        });
    const HEADERS: &[&str] = &[
        "states a, b # note\nstates long_name\nstates \"c > d\", test",
        "inputs x, y, a, x",
        "outputs o, p, a",
        "otherwise o",
        "initial a\na -- x / o -> b",
        "test b identify avoid input x avoid state a, b {\n a -- x / o => b, a\n}\nb -- x / o -> a",
        "test a for a, b goto b {\n a -- x / o => b # note\n}\nb -- x / o -> a",
        "",
    ];
    let parts = (prop::collection::vec(line, 0..6), prop::sample::subsequence(HEADERS, 0..=7));
    let lines = parts.prop_map(|(mut lines, headers)| {
        lines.extend(headers.into_iter().map(str::to_owned));
        lines
    });
    let frame = (select(&["", "\u{feff}"][..]), select(&["\n", "\r\n", "\r"][..]));
    (lines.prop_shuffle(), frame).prop_map(|(lines, (mark, line_end))| {
        format!("{mark}{}", lines.join("\n").replace('\n', line_end))
    })
}
