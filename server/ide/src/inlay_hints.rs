//! Inlay hints: the states that are possible at each step of a test.

use homing_core::StateId;
use homing_report::words::Words;
use homing_report::{Analysed, Snapshot};
use homing_syntax::{Span, Symbol};
use rustc_hash::FxHashMap;

const MAX_STATES: usize = 6;

/// Text to show in a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    /// The end of a step's first statement.
    pub offset: usize,
    /// Plain text.
    pub label: String,
}

/// The hints within `span`. While the text has errors, steps keep the hints that they last had.
pub fn inlay_hints(snapshot: &Snapshot, span: Span) -> Vec<InlayHint> {
    let parsed = snapshot.parsed();
    let model = parsed.model().filter(|_| parsed.settings.inlay_hints.enable);
    let Some((model, known)) = model.zip(snapshot.latest_analysed()) else { return Vec::new() };
    // The checks may be of an earlier text, so tests and steps are matched by name.
    let known_tests = by_name(known.model.tests.iter().map(|block| block.name.as_str()));
    let mut hints = Vec::new();
    for block in model
        .tests
        .iter()
        .filter(|it| it.span.start() <= span.end() && span.start() <= it.span.end())
    {
        let Some(&test) = known_tests.get(block.name.as_str()) else { continue };
        let Some(check) = known.snapshot.check(test) else { continue };
        let known_steps =
            by_name(known.model.tests[test].steps.iter().map(|step| step.name.as_str()));
        hints.extend(block.steps.iter().filter_map(|step| {
            let offset = Some(step.branches.iter().min()?.end()).filter(|&it| span.touches(it))?;
            let possible = check.possible.get(*known_steps.get(step.name.as_str())?)?;
            Some(InlayHint { offset, label: label(known, &step.name, possible) })
        }));
    }
    hints
}

fn by_name<'a>(names: impl Iterator<Item = &'a str>) -> FxHashMap<&'a str, usize> {
    names.enumerate().map(|(index, name)| (name, index)).collect()
}

fn label(Analysed { model, .. }: Analysed<'_>, step: &str, possible: &[StateId]) -> String {
    let (words, step) = (Words::plain(model), homing_report::words::shortened(step));
    let shown = possible.iter().take(MAX_STATES).map(|&state| words.bare(Symbol::State(state)));
    let names = shown.collect::<Vec<_>>().join(", ");
    match possible.len() {
        0 => format!("{step}: never reached"),
        total if total > MAX_STATES => format!("{step}: {{{names}, … {total} states}}"),
        _ => format!("{step}: {{{names}}}"),
    }
}

#[cfg(test)]
mod tests {
    use homing_syntax::{TextEdit, apply_edits};

    use super::*;
    use crate::testing::{LAMP, analyse, document, snapshot_with};

    const TEST: &str = "test t {\nt0 -- look / dark => off\nt0 -- look / light -> t1\nt1 -- press / click => off\n}\n";

    fn draw(snapshot: &Snapshot) -> String {
        let text = snapshot.parsed().text();
        let hints = inlay_hints(snapshot, Span::new(0, text.len())).into_iter();
        let edits: Vec<_> = hints
            .map(|it| TextEdit::new(Span::at(it.offset), format!(" «{}»", it.label)))
            .collect();
        let drawing = apply_edits(text, &edits);
        drawing[drawing.find("test").unwrap()..].to_owned()
    }

    #[test]
    fn each_step_shows_its_states_even_while_a_line_is_half_typed() {
        let mut document = document(&format!("{LAMP}{TEST}"));
        let before = draw(&analyse(&mut document));
        insta::assert_snapshot!(before, @"
        test t {
        t0 -- look / dark => off «t0: {off, on}»
        t0 -- look / light -> t1
        t1 -- press / click => off «t1: {on}»
        }
        ");
        document.edit(0..0, "new --\n");
        assert_eq!(draw(&analyse(&mut document)), before);
    }

    #[test]
    fn they_can_be_turned_off() {
        let settings = serde_json::json!({"inlayHints": {"enable": false}});
        assert_eq!(draw(&snapshot_with("a.fsm", &format!("{LAMP}{TEST}"), settings)), TEST);
    }
}
