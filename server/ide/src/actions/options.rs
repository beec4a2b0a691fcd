//! The actions that say what a tester sees and sets of a statechart, by a comment in the file.

use homing_report::Parsed;
use homing_syntax::{
    self as syntax, Chart, CommentOption, Kind, Model, Observed, Statechart, TextEdit, abridged,
    option_comment, suggested_declaration,
};

use super::action::{Action, ActionKind, Task};

/// A title, where in the menu it goes, and the edit that adds its comment.
type Offer = (String, ActionKind, TextEdit);

pub(super) fn list(parsed: &Parsed, offset: usize) -> Vec<Action> {
    let action = |(position, (title, kind, _)): (usize, Offer)| Action {
        kind,
        ..Action::refactor(title, Task::AddOption { offset, position })
    };
    offers(parsed, offset).into_iter().enumerate().map(action).collect()
}

pub(super) fn edit(parsed: &Parsed, offset: usize, position: usize) -> Option<TextEdit> {
    offers(parsed, offset).into_iter().nth(position).map(|(_, _, edit)| edit)
}

/// The edit that lets a test observe the states of the machine at `offset`.
pub fn observe_states(parsed: &Parsed, offset: usize) -> Option<TextEdit> {
    option_comment(parsed.text(), parsed.model()?, offset, CommentOption::Observe(Observed::States))
}

fn offers(parsed: &Parsed, offset: usize) -> Vec<Offer> {
    let Some(model) = parsed.model() else { return Vec::new() };
    let mut offers = Vec::new();
    let mut offer = |title: String, kind, option: CommentOption| {
        offers.extend(
            option_comment(parsed.text(), model, offset, option).map(|it| (title, kind, it)),
        );
    };
    if let Some(declaration) = undeclared_variable(parsed.text(), model, offset) {
        let title = format!("Compute it as the variable `{}`", abridged(&declaration));
        offer(title, ActionKind::QuickFix, CommentOption::Variable(&declaration));
    }
    let Some(statechart) = &model.statechart else { return offers };
    // Any other chart gets this as the fix of `no-outputs`, at the same place.
    if parsed.is_guest() && statechart.chart.nodes[Chart::ROOT].span.touches(offset) {
        let title = "Let a test observe the states".to_owned();
        offer(title, ActionKind::Refactor, CommentOption::Observe(Observed::States));
    }
    let free = statechart.free_conditions();
    let mut at_cursor: Vec<&str> =
        free.iter().filter(|it| it.span.touches(offset)).map(|it| it.text.as_str()).collect();
    at_cursor.dedup();
    for &condition in &at_cursor {
        let title = format!("Let a test control `{}`", abridged(condition));
        offer(title, ActionKind::QuickFix, CommentOption::Control(Some(condition)));
    }
    if at_cursor.first().is_some_and(|&first| free.iter().any(|it| it.text != first)) {
        let title = "Let a test control every condition".to_owned();
        offer(title, ActionKind::QuickFix, CommentOption::Control(None));
    }
    if statechart.unobserved_sends().any(|event| event.span.touches(offset)) {
        let title = "Let a test observe the sends that nothing handles".to_owned();
        offer(title, ActionKind::QuickFix, CommentOption::Observe(Observed::Sends));
    }
    if let Some(action) = visible_action(model, statechart, offset) {
        let title = format!("Hide `{}` from the tester", abridged(action));
        offer(title, ActionKind::Refactor, CommentOption::Hide(action));
    }
    offers
}

/// The action that is written at `offset`, unless it is in no output.
fn visible_action<'a>(model: &Model, statechart: &'a Statechart, offset: usize) -> Option<&'a str> {
    let written = statechart.chart.actions().find_map(|action| match action {
        syntax::Action::Emit(phrase) if phrase.span.touches(offset) => Some(phrase.text.as_str()),
        _ => None,
    });
    written.filter(|text| model.names(Kind::Output).iter().any(|name| name.contains(text)))
}

/// A declaration for the name that is assigned at `offset`, if that is not yet a variable.
fn undeclared_variable(text: &str, model: &Model, offset: usize) -> Option<String> {
    let Some(statechart) = &model.statechart else {
        // A diagram with `event / action` on every arrow is a chart only once it has a variable.
        let is_diagram = matches!(model.format, syntax::Format::Mermaid | syntax::Format::Plantuml);
        let mention = model.mention_at(text, offset).filter(|_| is_diagram)?;
        let is_output = matches!(mention.symbol, syntax::Symbol::Output(_));
        return suggested_declaration(model.name(mention.symbol)).filter(|_| is_output);
    };
    statechart.chart.actions().find_map(|action| match action {
        syntax::Action::Emit(code) | syntax::Action::Unseen(Some(code))
            if code.span.touches(offset) =>
        {
            suggested_declaration(&code.text)
        }
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use homing_core::Cancel;
    use homing_report::testing::snapshot_with;
    use homing_syntax::{Span, apply_edits};

    use crate::{Change, actions, resolve_action};

    /// The comment that the action with this title adds, at the first `word`. It is offered once.
    fn added(name: &str, text: &str, word: &str, title: &str) -> String {
        let edited = |text: &str| {
            let snapshot = snapshot_with(name, text, serde_json::json!({}));
            assert!(snapshot.parsed().readable_model().is_some(), "{text}");
            let offered = actions(&snapshot, Span::at(text.find(word).unwrap()));
            let action = offered.iter().find(|it| it.title == title)?;
            let Ok(Change::Edits(edits)) =
                resolve_action(&snapshot, &action.id, &Cancel::default())
            else {
                panic!("the action makes no edits")
            };
            Some(apply_edits(text, &edits))
        };
        let after = edited(text).expect(title);
        assert_eq!(edited(&after), None);
        after.lines().find(|line| line.contains("homing:")).unwrap().to_owned()
    }

    #[test]
    fn each_option_is_offered_where_it_helps_and_only_once() {
        let chart = "@startuml\nA --> B : e [!ok && n * 2 > 5] / beep, on = true\nB : entry / log();\n@enduml\n";
        for (word, title, comment) in [
            ("log", "Hide `log()` from the tester", "' homing: hide log()"),
            ("ok", "Let a test control `ok`", "' homing: control ok"),
            ("ok", "Let a test control `n * 2 > 5`", "' homing: control \"n [*] 2 > 5\""),
            ("ok", "Let a test control every condition", "' homing: control *"),
            ("beep", "Compute it as the variable `on = false`", "' homing: variable on = false"),
        ] {
            assert_eq!(added("a.puml", chart, word, title), comment);
        }
        let (plain, title) =
            ("stateDiagram\nA --> B : e / n = 1\n", "Compute it as the variable `n = 0`");
        assert_eq!(added("a.mmd", plain, "n =", title), "%% homing: variable n = 0");

        let scxml = "<scxml><state id='a'><transition event='e'><assign location='n' expr='1'/>\
                     <send event='lamp'/></transition></state></scxml>";
        assert_eq!(added("a.scxml", scxml, "assign", title), "<!-- homing: variable n = 0 -->");
        let title = "Let a test observe the sends that nothing handles";
        assert_eq!(added("a.scxml", scxml, "lamp", title), "<!-- homing: observe sends -->");
    }
}
