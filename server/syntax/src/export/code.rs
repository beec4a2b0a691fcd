//! A test as a table and one function. The function is in a template; the table is made here.

use std::fmt::Write;

use super::named_test::{NamedTest, Target};
use crate::text::{is_invisible, visible};

/// The longest line that holds a whole step, or several items of a list.
pub(super) const MAX_LINE_BYTES: usize = 100;

pub(super) struct Language {
    /// Has `@REMARKS@`, `@START@`, `@STEPS@`, `@MATCHES@` and the `words`.
    template: &'static str,
    /// The same interface for a strategy, with the marks that `strategy` fills.
    pub(super) strategy_template: &'static str,
    /// Marks in the template, with their text for a test that names its final state or its starts.
    words: &'static [(&'static str, [&'static str; 2])],
    /// Whether `output` is `expected`, and the same where `-` in `expected` is either bit.
    pub(super) matches: [&'static str; 2],
    comment: &'static str,
    escape: fn(char) -> Option<String>,
    /// What goes around the number of a step, around a final state, and around a list of starts.
    step: [&'static str; 2],
    end: [&'static str; 2],
    starts: [&'static str; 2],
    /// What goes before, between and after an output and what follows it.
    branch: [&'static str; 3],
    /// What goes before, between and after an input and its branches.
    row: [&'static str; 3],
    /// What goes around the numbers of a transition.
    pub(super) tuple: [&'static str; 2],
    /// A last branch that ends the list.
    sentinel: Option<&'static str>,
}

/// The words that all templates share.
const WORDS: &[(&str, [&str; 2])] = &[
    ("@PURPOSE@", ["a system's state", "the state that a system started in"]),
    ("@END@", ["the state that the system is now in", "the states that it may have started in"]),
    ("@RESULT@", ["the system's final state", "the possible starts"]),
];

pub(super) const PYTHON: Language = Language {
    template: include_str!("templates/python.txt"),
    strategy_template: include_str!("templates/python_strategy.txt"),
    words: &[("@TYPE@", ["str", "list[str]"]), ("@FUNCTION@", ["home", "identify"])],
    matches: [
        "output == expected",
        "len(output) == len(expected) and all(\n                \
         wanted in (\"-\", bit) for wanted, bit in zip(expected, output)\n            )",
    ],
    comment: "#",
    escape: |char| {
        is_invisible(char).then(|| match u32::from(char) {
            code @ ..0x10000 => format!("\\u{code:04x}"),
            code => format!("\\U{code:08x}"),
        })
    },
    step: ["", ""],
    end: ["", ""],
    starts: ["[", "]"],
    branch: ["", ": ", ""],
    row: ["(", ", {", "})"],
    tuple: ["(", ")"],
    sentinel: None,
};

pub(super) const RUST: Language = Language {
    template: include_str!("templates/rust.txt"),
    strategy_template: include_str!("templates/rust_strategy.txt"),
    words: &[
        ("@TYPE@", ["&'static str", "&'static [&'static str]"]),
        ("@FUNCTION@", ["home", "identify"]),
        ("@FIELD@", ["state", "starts"]),
    ],
    matches: [
        "output == expected",
        "{\n        let mut bits = expected.chars().zip(output.chars());\n        \
         output.len() == expected.len() && bits.all(|(wanted, bit)| wanted == '-' || wanted == bit)\n    }",
    ],
    comment: "//",
    escape: |char| is_invisible(char).then(|| char.escape_unicode().to_string()),
    step: ["Next::Step(", ")"],
    end: ["Next::End(", ")"],
    starts: ["Next::End(&[", "])"],
    branch: ["(", ", ", ")"],
    row: ["(", ", &[", "])"],
    tuple: ["(", ")"],
    sentinel: None,
};

pub(super) const C: Language = Language {
    template: include_str!("templates/c.txt"),
    strategy_template: include_str!("templates/c_strategy.txt"),
    words: &[
        ("@TYPE@", ["const char *", "const char *const *"]),
        ("@FUNCTION@", ["homing_run", "homing_identify"]),
        ("@FIELD@", ["state", "starts"]),
        ("@LISTS@", ["", " A list of them ends in NULL."]),
    ],
    matches: ["*expected == *output", "(*expected == '-' || *expected == *output)"],
    comment: "//",
    escape: |char| match char {
        // Two in a row would start a trigraph.
        '?' => Some("\\?".into()),
        '\0' => Some("\\300\\200".into()),
        ' '..='~' => None,
        // Octal escapes end after three digits; hexadecimal ones would swallow what follows.
        _ => Some(char.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect()),
    },
    step: ["", ", NULL"],
    end: ["0, ", ""],
    starts: ["0, (const char *const[]){", ", NULL}"],
    branch: ["{", ", ", "}"],
    row: ["{", ", (const struct homing_branch[]){", "}}"],
    tuple: ["{", "}"],
    sentinel: Some("{NULL, 0, NULL}"),
};

pub(super) fn write(test: &NamedTest, language: &Language) -> String {
    let has_patterns = test.model.has_open_bits();
    let mut steps = String::new();
    for (index, possible) in test.view.possible.iter().enumerate() {
        let states = test.some_of(possible, |name| language.literal(name));
        _ = writeln!(steps, "    {} {index}: in {states}", language.comment);
        steps.push_str(&language.row(test, index, has_patterns));
    }
    let mut parts = vec![
        ("@REMARKS@\n", language.comments(test.remarks)),
        ("@START@", language.next(test, test.start())),
        ("@STEPS@\n", steps),
        ("@MATCHES@", language.matches[usize::from(has_patterns)].to_owned()),
    ];
    let words = WORDS.iter().chain(language.words);
    let form = usize::from(test.view.names_starts());
    parts.extend(words.map(|&(mark, texts)| (mark, texts[form].to_owned())));
    fill(language.template, &parts)
}

/// Puts each part in place of its mark. Parts are not searched for marks, since they hold users' names.
pub(super) fn fill(template: &str, parts: &[(&str, String)]) -> String {
    // A checkout may have changed the template's line ends.
    let template = template.replace('\r', "");
    let (mut code, mut rest) = (String::new(), &*template);
    while let Some(at) = rest.find('@') {
        let found = parts.iter().find(|(mark, _)| rest[at..].starts_with(mark));
        let (mark, part) = found.expect("every mark has a part");
        code.extend([&rest[..at], part]);
        rest = &rest[at + mark.len()..];
    }
    code + rest
}

impl Language {
    pub(super) fn comments(&self, lines: &[String]) -> String {
        lines.iter().map(|line| format!("{} {}\n", self.comment, visible(line))).collect()
    }

    fn row(&self, test: &NamedTest, step: usize, has_patterns: bool) -> String {
        let named = |(output, next)| (test.model.output_name(output), next);
        let mut branches: Vec<_> = test.branches(step).map(named).collect();
        if has_patterns {
            // The first match wins, and a vector belongs to the pattern with the fewest dashes.
            branches.sort_by_key(|(pattern, _)| pattern.matches('-').count());
        }
        let [open, between, close] = self.branch;
        let branch = |(output, next)| {
            format!("{open}{}{between}{}{close}", self.literal(output), self.next(test, next))
        };
        let branches: Vec<_> =
            branches.into_iter().map(branch).chain(self.sentinel.map(String::from)).collect();
        let [open, between, close] = self.row;
        let input = test.model.input_name(test.view.test.steps[step].input);
        let head = format!("    {open}{}{between}", self.literal(input));
        let line = format!("{head}{}{close},\n", branches.join(", "));
        if line.len() <= MAX_LINE_BYTES {
            return line;
        }
        format!("{head}\n        {},\n    {close},\n", branches.join(",\n        "))
    }

    fn next(&self, test: &NamedTest, next: Target<'_>) -> String {
        let ([before, after], value) = match next {
            Target::Step(step) => (self.step, step.to_string()),
            Target::End(states) => {
                let names = states.iter().map(|&state| self.literal(test.model.state_name(state)));
                let around = if test.view.names_starts() { self.starts } else { self.end };
                (around, names.collect::<Vec<_>>().join(", "))
            }
        };
        format!("{before}{value}{after}")
    }

    /// A string literal. It is also safe in a line comment.
    pub(super) fn literal(&self, name: &str) -> String {
        let mut literal = String::from('"');
        for char in name.chars() {
            match (char, (self.escape)(char)) {
                ('"' | '\\', _) => literal.extend(['\\', char]),
                (_, Some(escape)) => literal.push_str(&escape),
                (_, None) => literal.push(char),
            }
        }
        literal + "\""
    }
}
