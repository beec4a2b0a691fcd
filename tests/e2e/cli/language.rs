//! What docs/language.md, the snippets and the fixtures' comments say is true.

use std::fs;

use serde_json::{Map, Value};

use super::harness::{fixture, homing, root};

/// A block marked `fsm,CODE` has that error, in the words of its comment. Others have none.
#[test]
fn the_examples_are_formatted_and_have_the_errors_that_they_show() {
    let page = fs::read_to_string(root().join("docs/language.md")).unwrap();
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    assert!(blocks.len() > 3);
    for block in blocks {
        let (language, text) = block.split_once('\n').unwrap();
        let report = homing(text, "check --format json m.fsm").json();
        let diagnostics = report["diagnostics"].as_array().unwrap().iter();
        let errors: Vec<[&str; 2]> = diagnostics
            .filter(|it| it["severity"] == "error")
            .map(|it| ["code", "message"].map(|key| it[key].as_str().unwrap()))
            .collect();
        let comment = || text.lines().find_map(|line| line.split_once("  # ")).unwrap().1;
        let expected = language.strip_prefix("fsm,").map(|code| [code, comment()]);
        assert_eq!(errors, Vec::from_iter(expected), "{text}");
        assert_eq!(homing(text, "fmt --check m.fsm").stdout, "", "{text}");
    }
}

#[test]
fn the_snippets_parse() {
    let file = fs::read_to_string(root().join("client-vscode/syntaxes/snippets.json")).unwrap();
    let snippets: Map<String, Value> = serde_json::from_str(&file).unwrap();
    assert!(!snippets.is_empty());
    for body in snippets.values().map(|snippet| &snippet["body"]) {
        let lines = body.as_array().map_or(std::slice::from_ref(body), Vec::as_slice);
        let body = lines.iter().map(|line| line.as_str().unwrap()).collect::<Vec<_>>().join("\n");
        let text = with_defaults(&body) + "\noff -- press / light -> on\n";
        let report = homing(&text, "check --format json m.fsm").json();
        let diagnostics = report["diagnostics"].as_array().unwrap();
        assert!(diagnostics.iter().all(|it| it["code"] != "syntax"), "{text}{report}");
    }
}

/// Puts `name` for `${1:name}` and for `$1`.
fn with_defaults(snippet: &str) -> String {
    (1..=9).fold(snippet.replace("$0", ""), |text, stop| {
        let Some((before, rest)) = text.split_once(&format!("${{{stop}:")) else { return text };
        let (name, after) = rest.split_once('}').unwrap();
        [before, name, after].concat().replace(&format!("${stop}"), name)
    })
}

#[test]
fn the_link_is_homed_sooner_by_an_adaptive_test() {
    let link = fixture("link.fsm");
    for (option, height) in [("", 2), (" --preset", 3)] {
        let derived = homing(&link, &format!("derive m.fsm --format json{option}")).exits(0).json();
        assert_eq!(derived["test"]["height"], height);
        assert_eq!(derived["test"]["shortest"], true);
    }
}

#[test]
fn one_output_mends_the_turnstile() {
    let turnstile = fixture("turnstile.fsm");
    let report = homing(&turnstile, "check --format json m.fsm").exits(1).json();
    assert_eq!(report["non_homing_pairs"], 1);
    assert_eq!(report["diagnostics"][0]["states"], serde_json::json!(["free", "emergency"]));
    let mended = turnstile.replace("emergency -- push  / turns", "emergency -- push  / alarm");
    homing(&mended, "check m.fsm").exits(0);
}
