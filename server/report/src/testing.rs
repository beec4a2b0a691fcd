//! What the tests of this crate and of those above it share: fixtures with a `$0` cursor, and
//! drawings of what a user sees.

use std::sync::Arc;

use homing_core::Cancel;
use homing_syntax::{Span, apply_edits, line_at, lines};
use proptest::test_runner::{Config, RngSeed};

use crate::diagnostics::Fix;
use crate::{Parsed, Settings, Snapshot};

pub const PAPER: &str = include_str!("../../../fixtures/paper.fsm");
pub const PARTIAL_TRAP: &str = include_str!("../../../fixtures/theory/partial-trap.fsm");
/// Not homing: nothing shows whether the lamp is on.
pub const BLIND_LAMP: &str = "off -- press / click -> on\non -- press / click -> off\n";
/// Homing, by `look`.
pub const LAMP: &str = "\
off -- press / click -> on
on -- press / click -> off
off -- look / dark -> off
on -- look / light -> on
";

/// A property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub fn snapshot(text: &str) -> Snapshot {
    snapshot_with("a.fsm", text, serde_json::json!({}))
}

/// That of a file which the user has asked to have read.
pub fn snapshot_with(file_name: &str, text: &str, settings: serde_json::Value) -> Snapshot {
    let settings = Settings { is_asked_for: true, ..serde_json::from_value(settings).unwrap() };
    let model = homing_syntax::detect(file_name, text)
        .and_then(|format| homing_syntax::read(text, format, &settings.read_options(true)));
    let parsed = Parsed::new(Arc::new(text.to_owned()), model, Arc::new(settings));
    Snapshot::once(parsed, &Cancel::default()).unwrap()
}

/// The text without its marks, and the cursor or the selection between two of them.
pub fn cursor(fixture: &str) -> (String, Span) {
    let start = fixture.find("$0").expect("the fixture has a cursor");
    let end = fixture.replacen("$0", "", 1).find("$0").unwrap_or(start);
    (fixture.replace("$0", ""), Span::new(start, end))
}

/// A span's line with its number, underlined.
pub fn underline(text: &str, span: Span) -> String {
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
pub fn draw(snapshot: &Snapshot, code: &str) -> String {
    let text = snapshot.parsed().text();
    let mut drawing = String::new();
    for diagnostic in snapshot.diagnostics().iter().filter(|it| it.code == code) {
        let message = diagnostic.message.text(|remedy| Some(format!("<{remedy:?}>")));
        drawing +=
            &format!("{} {}\n", underline(text, diagnostic.span), message.replace('\n', "\n   = "));
        for related in &diagnostic.related {
            let number = lines(text).take_while(|it| it.start() <= related.span.start()).count();
            drawing += &format!("   = line {number}: {}\n", related.message);
        }
    }
    drawing
}

pub fn diagnostics(code: &str, text: &str) -> String {
    draw(&snapshot(text), code)
}

pub fn codes(snapshot: &Snapshot) -> Vec<&'static str> {
    snapshot.diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}

/// The fixes of the diagnostics on the cursor's line.
fn fixes_at(snapshot: &Snapshot, span: Span) -> impl Iterator<Item = Fix<'_>> {
    snapshot.diagnostics_on_lines(span).flat_map(|(index, _)| snapshot.fixes(index))
}

pub fn titles(fixture: &str) -> Vec<String> {
    let (text, span) = cursor(fixture);
    fixes_at(&snapshot(&text), span).map(|fix| fix.title).collect()
}

/// The text after the first fix whose title has these words.
pub fn after(words: &str, fixture: &str) -> String {
    let (text, span) = cursor(fixture);
    let snapshot = snapshot(&text);
    let fix = fixes_at(&snapshot, span).find(|fix| fix.title.contains(words));
    let fix = fix.unwrap_or_else(|| panic!("no `{words}` in {:?}", titles(fixture)));
    apply_edits(&text, &fix.edits().unwrap())
}
