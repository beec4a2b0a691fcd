//! A test as a table and one function. The function is in a template; the table is made here.

use std::fmt::Write;

use homing_core::{Next, Step};

use super::Plan;
use crate::fsm::is_invisible;
use crate::{Format, Kind};

/// The longest line that holds a whole step.
const WIDTH: usize = 100;

pub(super) struct Language {
    /// Has `@START@`, `@STEPS@` and `@MATCHES@`, in this order.
    template: &'static str,
    /// Whether `output` is `expected`, and the same where `-` in `expected` is either bit.
    matches: [&'static str; 2],
    comment: &'static str,
    escape: fn(char) -> Option<String>,
    /// What goes around the number of a step, and around the name of a final state.
    step: [&'static str; 2],
    end: [&'static str; 2],
    /// What goes before, between and after an output and what follows it.
    branch: [&'static str; 3],
    /// What goes before, between and after an input and its branches.
    row: [&'static str; 3],
    /// A last branch that ends the list.
    sentinel: Option<&'static str>,
}

pub(super) const PYTHON: Language = Language {
    template: include_str!("templates/python.txt"),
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
    branch: ["", ": ", ""],
    row: ["(", ", {", "})"],
    sentinel: None,
};

pub(super) const RUST: Language = Language {
    template: include_str!("templates/rust.txt"),
    matches: [
        "output == expected",
        "{\n        let mut bits = expected.chars().zip(output.chars());\n        \
         output.len() == expected.len() && bits.all(|(wanted, bit)| wanted == '-' || wanted == bit)\n    }",
    ],
    comment: "//",
    escape: |char| is_invisible(char).then(|| char.escape_unicode().to_string()),
    step: ["Next::Step(", ")"],
    end: ["Next::End(", ")"],
    branch: ["(", ", ", ")"],
    row: ["(", ", &[", "])"],
    sentinel: None,
};

pub(super) const C: Language = Language {
    template: include_str!("templates/c.txt"),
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
    branch: ["{", ", ", "}"],
    row: ["{", ", (const struct homing_branch[]){", "}}"],
    sentinel: Some("{NULL, 0, NULL}"),
};

pub(super) fn write(plan: &Plan, language: &Language) -> String {
    let mut outputs = plan.model.names(Kind::Output).iter();
    let has_patterns = plan.model.format == Format::Kiss2 && outputs.any(|name| name.contains('-'));
    let mut steps = String::new();
    for (index, step) in plan.test.steps.iter().enumerate() {
        let states = plan.states(index, |name| language.literal(name));
        _ = writeln!(steps, "    {} {index}: in {states}", language.comment);
        steps.push_str(&language.row(plan, step, has_patterns));
    }
    let parts = [
        ("@START@", &*language.next(plan, plan.start)),
        ("@STEPS@\n", &steps),
        ("@MATCHES@", language.matches[usize::from(has_patterns)]),
    ];
    // A checkout may have changed the template's line ends.
    let template = language.template.replace('\r', "");
    let (mut code, mut rest) = (String::new(), &*template);
    for (mark, part) in parts {
        let (before, after) = rest.split_once(mark).expect("every template has every mark");
        code.extend([before, part]);
        rest = after;
    }
    code + rest
}

impl Language {
    fn row(&self, plan: &Plan, step: &Step, has_patterns: bool) -> String {
        let mut branches: Vec<_> = step
            .branches
            .iter()
            .map(|&(output, next)| (plan.model.output_name(output), next))
            .collect();
        if has_patterns {
            // The first match wins, and a vector belongs to the pattern with the fewest dashes.
            branches.sort_by_key(|(pattern, _)| pattern.matches('-').count());
        }
        let [open, between, close] = self.branch;
        let branch = |(output, next)| {
            format!("{open}{}{between}{}{close}", self.literal(output), self.next(plan, next))
        };
        let branches: Vec<_> =
            branches.into_iter().map(branch).chain(self.sentinel.map(String::from)).collect();
        let [open, between, close] = self.row;
        let head =
            format!("    {open}{}{between}", self.literal(plan.model.input_name(step.input)));
        let line = format!("{head}{}{close},\n", branches.join(", "));
        if line.len() <= WIDTH {
            return line;
        }
        format!("{head}\n        {},\n    {close},\n", branches.join(",\n        "))
    }

    fn next(&self, plan: &Plan, next: Next) -> String {
        let ([before, after], value) = match next {
            Next::Step(step) => (self.step, step.to_string()),
            Next::End(state) => (self.end, self.literal(plan.model.state_name(state))),
        };
        format!("{before}{value}{after}")
    }

    /// A string literal. It is also safe in a line comment.
    fn literal(&self, name: &str) -> String {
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
