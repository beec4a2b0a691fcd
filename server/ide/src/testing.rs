//! What the tests share: fixtures with a `$0` cursor, and drawings of what a user sees.

use std::sync::Arc;

use homing_core::Cancel;
use homing_syntax::{Span, apply_edits, line_at, lines};
use proptest::test_runner::{Config, RngSeed};

use crate::{Change, Document, Failure, Settings, Snapshot, actions, resolve_action};

pub(crate) const PAPER: &str = include_str!("../../../fixtures/paper.fsm");
pub(crate) const PARTIAL_TRAP: &str = include_str!("../../../fixtures/theory/partial-trap.fsm");
/// Not homing: nothing shows whether the lamp is on.
pub(crate) const BLIND_LAMP: &str = "off -- press / click -> on\non -- press / click -> off\n";
/// Homing, by `look`.
pub(crate) const LAMP: &str = "\
off -- press / click -> on
on -- press / click -> off
off -- look / dark -> off
on -- look / light -> on
";

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub(crate) fn document(text: &str) -> Document {
    Document::new("a.fsm", "fsm", text.to_owned(), Settings::default())
}

pub(crate) fn analyse(document: &mut Document) -> Arc<Snapshot> {
    document.analyse(&Cancel::default()).unwrap()
}

pub(crate) fn snapshot(text: &str) -> Arc<Snapshot> {
    analyse(&mut document(text))
}

pub(crate) fn snapshot_with(
    file_name: &str,
    text: &str,
    settings: serde_json::Value,
) -> Arc<Snapshot> {
    let settings = serde_json::from_value(settings).unwrap();
    analyse(&mut Document::new(file_name, "", text.to_owned(), settings))
}

/// The text without its marks, and the cursor or the selection between two of them.
pub(crate) fn cursor(fixture: &str) -> (String, Span) {
    let start = fixture.find("$0").expect("the fixture has a cursor");
    let end = fixture.replacen("$0", "", 1).find("$0").unwrap_or(start);
    (fixture.replace("$0", ""), Span::new(start, end))
}

/// A span's line with its number, underlined.
pub(crate) fn underline(text: &str, span: Span) -> String {
    let line = line_at(text, span.start());
    let number = lines(text).take_while(|it| it.start() < line.start()).count() + 1;
    let indent = text[line.start()..span.start()].chars().count();
    let width = text[span.start()..span.end().min(line.end())].chars().count().max(1);
    format!(
        "{number:<3}| {}\n   | {}{}",
        &text[line.range()],
        " ".repeat(indent),
        "^".repeat(width)
    )
}

/// The diagnostics of one code, each under its line and with its related places.
pub(crate) fn draw(snapshot: &Snapshot, code: &str) -> String {
    let text = snapshot.parsed().text();
    let mut drawing = String::new();
    for diagnostic in snapshot.diagnostics().iter().filter(|it| it.code == code) {
        drawing += &format!("{} {}\n", underline(text, diagnostic.span), diagnostic.message);
        for related in &diagnostic.related {
            let number = lines(text).take_while(|it| it.start() <= related.span.start()).count();
            drawing += &format!("   = line {number}: {}\n", related.message);
        }
    }
    drawing
}

pub(crate) fn diagnostics(code: &str, text: &str) -> String {
    draw(&snapshot(text), code)
}

pub(crate) fn codes(snapshot: &Snapshot) -> Vec<&'static str> {
    snapshot.diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}

pub(crate) fn titles(fixture: &str) -> Vec<String> {
    let (text, span) = cursor(fixture);
    actions(&snapshot(&text), span).into_iter().map(|action| action.title).collect()
}

/// The text after the first action whose title has these words.
pub(crate) fn try_action(words: &str, fixture: &str) -> Result<String, Failure> {
    let (text, span) = cursor(fixture);
    let snapshot = snapshot(&text);
    let offered = actions(&snapshot, span);
    let action = offered.iter().find(|action| action.title.contains(words));
    let action = action.unwrap_or_else(|| panic!("no `{words}` in {offered:#?}"));
    Ok(match resolve_action(&snapshot, &action.id, &Cancel::default())? {
        Change::Edits(edits) => apply_edits(&text, &edits),
        Change::NewDocument(text) => text,
    })
}

pub(crate) fn after(words: &str, fixture: &str) -> String {
    try_action(words, fixture).unwrap()
}
