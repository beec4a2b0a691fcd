//! The mistakes of a statechart as it is written, which `homing_syntax` finds, and their fixes.

use homing_syntax::{
    Mend, Mistake, ProblemCode, Span, TextEdit, abridged, last_line, line_at, line_ending,
    lines_from,
};

use super::context::Context;
use super::diagnostic::{Diagnostic, Subject, capped};
use super::fix::Fix;

pub(super) fn check(context: Context<'_>) -> Vec<Diagnostic> {
    let report = |(index, Mistake { problem, .. }): (usize, &Mistake)| {
        let mut diagnostic = Diagnostic::from(problem).about(Subject::Mistake);
        diagnostic.unnecessary = problem.code == ProblemCode::UnreachableState;
        diagnostic.with_fixes(move |it| Vec::from_iter(fix(it, &it.model.mistakes[index])))
    };
    capped(context.model.mistakes.iter().enumerate(), "mistakes in this chart", report)
}

/// A pair with a state that only a misspelling has made needs no warning of its own.
pub(super) fn sum_up_if_misspelt(context: Context<'_>, pair: Diagnostic) -> Diagnostic {
    let Subject::Pair(states) = pair.subject else { return pair };
    let homes = states.map(|state| context.home(state));
    let mut problems = context.model.mistakes.iter().map(|it| &it.problem);
    let is_misspelt =
        problems.any(|it| it.code == ProblemCode::MisspeltName && homes.contains(&it.span));
    if is_misspelt && !context.parsed.settings.diagnostics.all_pairs {
        pair.summed_up()
    } else {
        pair
    }
}

fn fix<'a>(context: Context<'a>, mistake: &Mistake) -> Option<Fix<'a>> {
    let (text, span) = (context.text(), mistake.problem.span);
    // Other names would need each notation's own way to quote them, or a path.
    let is_word = |name: &str| name.chars().all(|it| it.is_alphanumeric() || it == '_');
    let (title, edits, is_plainly_right) = match mistake.mend.as_ref()? {
        Mend::Respell { places, written, meant } => {
            let edits = places.iter().map(|&place| respell(text, place, written, meant));
            let title = format!("Change `{}` to `{}`", abridged(written), abridged(meant));
            (title, edits.collect::<Option<_>>()?, true)
        }
        Mend::StartIn(state) if is_word(state) => {
            let edit = first_line_of_block(text, span, &format!("[*] --> {state}"))?;
            (format!("Start in `{}`", abridged(state)), vec![edit], false)
        }
        Mend::MakeFinal(state) if is_word(state) => {
            let edit = last_line(text, context.model, span.start(), &format!("{state} --> [*]"))?;
            (format!("Mark `{}` as final", abridged(state)), vec![edit], false)
        }
        _ => return None,
    };
    Some(Fix::new(title, || Some(edits)).preferred(is_plainly_right))
}

/// `None` unless the place has the name as it is, once. It may have escapes, or a whole action.
fn respell(text: &str, place: Span, written: &str, meant: &str) -> Option<TextEdit> {
    let mut found = text[place.range()].match_indices(written).map(|(at, _)| place.start() + at);
    let start = found.next().filter(|_| found.next().is_none())?;
    Some(TextEdit::new(Span::new(start, start + written.len()), meant))
}

/// `None` unless the line of `header` opens a block.
fn first_line_of_block(text: &str, header: Span, added: &str) -> Option<TextEdit> {
    let opening = line_at(text, header.start());
    text[opening.range()].trim_end().strip_suffix('{')?;
    let next = &text[lines_from(text, opening.start()).nth(1)?.range()];
    // In Markdown a `>` keeps the line inside its quote.
    let margin = &next[..next.len() - next.trim_start_matches([' ', '\t', '>']).len()];
    Some(TextEdit::new(Span::at(opening.end()), format!("{}{margin}{added}", line_ending(text))))
}

#[cfg(test)]
mod tests {
    use homing_syntax::apply_edits;
    use serde_json::json;

    use crate::testing::{codes, snapshot_with};

    /// The text after the fix for this code, which must leave no mistake.
    fn mended(name: &str, text: &str, code: &str) -> String {
        let before = snapshot_with(name, text, json!({}));
        let index = codes(&before).iter().position(|&it| it == code).unwrap();
        let after = apply_edits(text, &before.fixes(index).remove(0).edits().unwrap());
        let snapshot = snapshot_with(name, &after, json!({}));
        assert!(snapshot.analysis().is_some() && !snapshot.has_mistakes(), "{after}");
        after
    }

    #[test]
    fn a_name_is_corrected_in_each_place() {
        let text = "stateDiagram\n[*] --> Idle\nIdle --> On : go\nOn --> Idle : stop\nOn --> idle : a\nidle --> On : b";
        assert_eq!(mended("a.mmd", text, "misspelt-name"), text.replace("idle", "Idle"));
        let text = "<scxml><state id='a'><transition event='hold' target='b'/></state><state id='b'>\
                    <transition event='x hold.*' target='c'/></state><state id='c'>\
                    <transition event='y hodl.*' target='a'/></state></scxml>";
        assert_eq!(mended("a.scxml", text, "misspelt-name"), text.replace("hodl", "hold"));
    }

    #[test]
    fn a_start_is_added_inside_its_block_and_its_quote() {
        let text = "> ```mermaid\n> stateDiagram\n> [*] --> On\n> state On {\n>   A --> B : e\n>   B --> A : e\n> }\n> ```";
        assert_eq!(
            mended("a.md", text, "no-initial-state"),
            text.replace("{\n", "{\n>   [*] --> A\n")
        );
    }

    #[test]
    fn a_misspelt_state_stands_for_its_pairs() {
        let text = include_str!("../../../../tests/release/stored/mistakes/misspelt.mmd");
        let snapshot = snapshot_with("a.mmd", text, json!({}));
        let summed_up = snapshot.diagnostics().iter().filter(|it| it.summed_up);
        assert_eq!(Vec::from_iter(summed_up.map(|it| it.code)), ["non-homing-pair"]);
    }

    #[test]
    fn a_dead_end_is_marked_as_final() {
        let text = "@startuml\r\n[*] --> A\r\nA --> B : e\r\n@enduml\r\n";
        assert_eq!(mended("a.puml", text, "dead-end"), text.replace("@end", "B --> [*]\r\n@end"));
    }

    #[test]
    fn the_events_of_an_unentered_composite_are_not_unused_too() {
        let text = "stateDiagram\n[*] --> A\nA --> A : e / x()\nstate Lost {\nB --> B : f\n}";
        assert_eq!(
            codes(&snapshot_with("a.mmd", text, json!({}))),
            ["unreachable-state", "interpretation"]
        );
    }
}
