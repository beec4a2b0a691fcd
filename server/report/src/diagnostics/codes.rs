//! The list of codes, and their explanations, which are the sections of the manual's page.

use homing_syntax::ProblemCode;

use super::diagnostic::Code;
use super::{
    duplicate_transition, more_pairs, no_outputs, non_homing_pair, not_homing, not_observable,
    undecided, undefined_input, unreachable_step, unused_name,
};

const PAGE: &str = include_str!("../../../../docs/diagnostics.md");

/// The codes that the reader does not have.
const OWN: [Code; 10] = [
    non_homing_pair::CODE,
    more_pairs::CODE,
    not_homing::CODE,
    undecided::CODE,
    no_outputs::CODE,
    undefined_input::CODE,
    not_observable::CODE,
    duplicate_transition::CODE,
    unused_name::CODE,
    unreachable_step::CODE,
];

/// Every diagnostic code.
pub fn codes() -> impl Iterator<Item = &'static str> {
    ProblemCode::ALL.iter().map(|code| code.as_str()).chain(OWN.map(|code| code.name))
}

/// A code's section of the manual, in Markdown, without its heading.
pub fn explain(code: &str) -> Option<&'static str> {
    PAGE.split("\n## ").skip(1).find_map(|section| {
        let (heading, body) = section.split_once('\n')?;
        (heading.trim() == code).then(|| body.trim())
    })
}

/// A code's meaning in a few words, from the table at the top of the manual's page.
pub fn summary(code: &str) -> Option<&'static str> {
    let row = PAGE.lines().find(|line| line.starts_with(&format!("| [`{code}`]")))?;
    row.trim_end().trim_end_matches('|').rsplit('|').next().map(str::trim)
}

/// The address of a code's section, given that of the page.
pub fn documentation_link(page: &str, code: &str) -> String {
    format!("{}#{code}", page.split('#').next().unwrap_or(page))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing::{self, snapshot_with};

    #[test]
    fn the_sections_are_the_codes() {
        let mut sections: Vec<_> =
            PAGE.lines().filter_map(|line| line.strip_prefix("## ")).collect();
        let mut all: Vec<_> = codes().collect();
        sections.sort_unstable();
        all.sort_unstable();
        assert_eq!(sections, all);
        assert_eq!(explain("no-such-code"), None);
    }

    #[test]
    fn each_example_gives_its_code_with_the_severity_in_the_table() {
        for code in codes() {
            let section = explain(code).unwrap();
            let (language, example) =
                section.split("```").nth(1).unwrap().split_once('\n').unwrap();
            let budget = section.contains("`--budget 1`").then_some(1);
            let extension = language.trim().replace("tomsk", "fsm");
            let snapshot =
                snapshot_with(&format!("a.{extension}"), example, json!({"budget": budget}));
            let found = snapshot.diagnostics().iter().find(|diagnostic| diagnostic.code == code);
            let found = found.unwrap_or_else(|| panic!("{code}: {:?}", testing::codes(&snapshot)));
            let severity = format!("{:?}", found.severity).to_lowercase();
            let has_row =
                |severity| PAGE.contains(&format!("| [`{code}`](#{code}) | {severity} |"));
            assert!(has_row(severity.as_str()) || has_row("varies"), "{code}");
        }
    }

    #[test]
    fn a_link_names_the_section() {
        assert_eq!(documentation_link("file:///d.md#top", "syntax"), "file:///d.md#syntax");
    }
}
