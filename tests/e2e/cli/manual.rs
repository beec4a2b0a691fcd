//! Runs the `console` examples of the README and the docs, a page at a time, and compares the output.
//!
//! In the expected output, `...` at the end of a line stands for the rest of it, and alone for any lines.
//! Where chance decides the output, the page shows one real run, and a comment after the block says
//! what all runs have in common. Both the shown run and a new one are held against that.
#![cfg(unix)]

use std::fs;

use super::harness::{Folder, finish, root};

const SEPARATOR: &str = "@@ next command @@\n";
/// Opens the comment, which is for the last command of the block above it.
const EVERY_RUN: &str = "\n<!-- Every run prints:\n";

/// Each command, with the lines that it must print.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut examples: Vec<(&str, Vec<&str>)> = Vec::new();
    for rest in page.split("```console\n").skip(1) {
        let (block, after) = rest.split_once("```").unwrap();
        for line in block.lines() {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, Vec::new())),
                None => examples.last_mut().unwrap().1.push(line),
            }
        }
        if let Some(comment) = after.strip_prefix(EVERY_RUN) {
            let common: Vec<&str> = comment.lines().take_while(|&line| line != "-->").collect();
            let (command, shown) = examples.last_mut().unwrap();
            assert!(matches(&common, shown), "the page shows no run of `{command}`");
            *shown = common;
        }
    }
    examples
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match (expected, actual) {
        (["...", rest @ ..], _) => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        ([wanted, expected @ ..], [line, actual @ ..]) => {
            wanted
                .strip_suffix("...")
                .map_or(wanted == &line.trim_end(), |start| line.starts_with(start))
                && matches(expected, actual)
        }
        _ => expected.is_empty() && actual.is_empty(),
    }
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root().join("README.md")])
        .collect()
}

#[test]
fn every_console_example_prints_what_the_page_shows() {
    let mut checked = 0;
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let examples = examples(&page);
        let commands = examples.iter().map(|(command, _)| {
            format!(
                "printf '{SEPARATOR}'\n{}\n",
                command.replace("cargo run -q --", "homing").replace("cargo run --", "homing")
            )
        });
        let script = format!(
            "exec 2>&1\ntrap 'kill $(jobs -p) 2>/dev/null' EXIT\ncp -r \"$0\" .\n{}",
            commands.collect::<String>()
        );
        let printed = finish(
            Folder::with(&[]).command("bash").args(["-c", &script]).arg(root().join("fixtures")),
            "",
        )
        .stdout;
        let outputs: Vec<&str> = printed.split(SEPARATOR).skip(1).collect();
        assert_eq!(outputs.len(), examples.len(), "{path:?}:\n{printed}");
        for ((command, expected), output) in examples.iter().zip(outputs) {
            assert!(
                matches(expected, &output.lines().collect::<Vec<_>>()),
                "{path:?}: `{command}` printed:\n{output}"
            );
            checked += 1;
        }
    }
    assert!(checked >= 15);
}

#[test]
fn every_link_between_pages_has_a_target() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{path:?} links to {link}");
            let has_heading = |text: String| {
                text.lines().filter(|line| line.starts_with('#')).any(|line| {
                    line.trim_start_matches(['#', ' '])
                        .to_lowercase()
                        .replace(' ', "-")
                        .replace(['`', '.', ','], "")
                        == anchor
                })
            };
            assert!(
                anchor.is_empty() || has_heading(fs::read_to_string(&target).unwrap()),
                "{path:?} links to {link}"
            );
        }
    }
}
