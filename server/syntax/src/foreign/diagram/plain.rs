//! A diagram with `input / output` on every arrow, which is a machine as it stands.

use homing_core::Transition;

use super::description::Item;
use super::guesses;
use super::outline::{Element, Outline};
use super::statement::Statement;
use crate::format::Format;
use crate::model::{Model, ModelBuilder, Role};
use crate::statechart::Phrase;

pub(super) fn read(outline: &Outline, format: Format, mut builder: ModelBuilder) -> Model {
    for Element { statement, span, behaviours, items, label } in &outline.elements {
        let roles = match statement {
            Statement::State(_) => [Role::Declaration; 2],
            Statement::Arrow { .. } => [Role::Source, Role::Use],
            _ => [Role::Use; 2],
        };
        let [source, target] = [0, 1].map(|end| {
            statement.names()[end].map(|name| builder.state(&name, name.span(), roles[end]))
        });
        match (statement, source, target) {
            (Statement::Arrow { .. }, None, Some(state)) => builder.mark_initial(state, *span),
            (Statement::Arrow { .. }, Some(source), Some(target)) => {
                // `kind::is_plain` has seen that each has one event, and an action.
                let exchanges = behaviours.iter().flat_map(|it| it.events.iter().zip(&it.action));
                for (event, action) in exchanges {
                    let input = builder.input(&event.text, event.span, Role::Use);
                    let output =
                        builder.output(output_name(action, format), action.span, Role::Use);
                    builder.transition(Transition { source, input, output, target }, *span);
                }
            }
            (Statement::State(_), Some(state), _) => {
                let described = items.iter().find_map(|item| match item {
                    Item::Prose(prose) => Some(&prose.text),
                    _ => None,
                });
                if let Some(label) = label.as_ref().or(described) {
                    builder.label(state, label.clone());
                }
            }
            _ => {}
        }
    }
    let warnings = guesses::in_plain_machine(outline.elements.iter().flat_map(|it| &it.behaviours));
    warnings.into_iter().for_each(|warning| builder.problem(warning));
    builder.finish()
}

/// A final `;` only ends the statement. In Mermaid one is left only where `#59;` asked for it.
fn output_name(action: &Phrase, format: Format) -> &str {
    let trimmed = action.text.trim_end_matches([';', ' ']);
    if format == Format::Mermaid || trimmed.is_empty() { &action.text } else { trimmed }
}
