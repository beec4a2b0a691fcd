//! The action that hides a statechart's action from the tester, by a comment in the file.

use homing_report::Parsed;
use homing_syntax::{self as syntax, CommentOption, Phrase, TextEdit, abridged, option_comment};

use super::action::{Action, Task};

pub(super) fn list(parsed: &Parsed, offset: usize) -> Option<Action> {
    let title = format!("Hide `{}` from the tester", abridged(&action_at(parsed, offset)?.text));
    edit(parsed, offset).map(|_| Action::refactor(title, Task::Hide { offset }))
}

pub(super) fn edit(parsed: &Parsed, offset: usize) -> Option<TextEdit> {
    let option = CommentOption::Hide(&action_at(parsed, offset)?.text);
    option_comment(parsed.text(), parsed.model()?, offset, option)
}

/// The action that is written at `offset`, unless it is in no output.
fn action_at(parsed: &Parsed, offset: usize) -> Option<&Phrase> {
    let model = parsed.model()?;
    let written = model.statechart.as_ref()?.chart.actions().find_map(|action| match action {
        syntax::Action::Emit(phrase) if phrase.span.touches(offset) => Some(phrase),
        _ => None,
    });
    written
        .filter(|it| model.names(syntax::Kind::Output).iter().any(|name| name.contains(&it.text)))
}

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use homing_report::testing::snapshot_with;
    use homing_syntax::{Span, apply_edits};

    use crate::{Change, actions, resolve_action};

    #[test]
    fn an_action_is_hidden_once() {
        let hidden = |text: &str| {
            let snapshot = snapshot_with("a.puml", text, serde_json::json!({}));
            let offered = actions(&snapshot, Span::at(text.find("log").unwrap()));
            let action = offered.iter().find(|it| it.title == "Hide `log()` from the tester")?;
            let Ok(Change::Edits(edits)) =
                resolve_action(&snapshot, &action.id, &Cancel::default())
            else {
                panic!("the action makes no edits")
            };
            Some(apply_edits(text, &edits))
        };
        let edited =
            hidden("@startuml\nA --> B : e / beep\nB : entry / log();\n@enduml\n").unwrap();
        assert!(edited.ends_with("log();\n' homing: hide log()\n@enduml\n"), "{edited}");
        assert_eq!(hidden(&edited), None);
    }
}
