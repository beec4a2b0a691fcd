//! What kind of diagram an outline is: one of states at all, and if so a plain machine or a
//! statechart.

use super::description::Item;
use super::label::{Behaviour, parts_of_action, raised_event};
use super::outline::{Element, Outline, head};
use super::scanning::Scanned;
use super::statement::{End, Statement, TERMINAL};
use crate::span::Excerpt;
use crate::statechart::Phrase;
use crate::text::is_among;
use crate::variables::Variables;

/// First words that belong to PlantUML's other diagrams, which share the arrows.
const FOREIGN_KEYWORDS: [&str; 5] = [
    // Sequence diagrams: who takes part, and what happens.
    "participant actor boundary control entity database collections queue",
    "activate deactivate autonumber alt opt loop group box",
    // Classes and objects.
    "interface abstract enum object package",
    // Components, use cases and deployment.
    "component usecase node rectangle cloud artifact",
    // Activities and timing.
    "start robust concise",
];

/// PlantUML has no keyword for a state diagram, and draws `a -> b : x` as a message.
///
/// Lines that are not understood count too, so that a slip gets an error and does not hide the
/// file.
pub(super) fn is_of_states(outline: &Outline, scanned: &Scanned) -> bool {
    let shows_states = |element: &Element| match element.statement {
        Statement::Arrow { ends, .. } => ends.iter().any(|end| !matches!(end, End::Named(..))),
        Statement::State(state) if state.has_keyword => !scanned.has_foreign_lines,
        _ => element.items.iter().any(Item::is_entry_or_exit),
    };
    let has_terminal = |line: &Excerpt| {
        line.starts_with(TERMINAL) || head(*line).trim().ends_with(" [*]") && line.contains('>')
    };
    if outline.elements.iter().any(shows_states) || outline.unread.iter().any(has_terminal) {
        return true;
    }
    // With no sign of states, it takes a majority of `input / output`, and no sign of anything
    // else.
    let is_foreign = |line: &Excerpt| {
        let (word, _) = line.first_word();
        FOREIGN_KEYWORDS.iter().any(|words| is_among(&word.to_ascii_lowercase(), words))
            || line.starts_with(['=', '.', '|', ':', '(', '['])
            || ["->>", "<|", "|>", "*-", "o--"].iter().any(|mark| line.contains(mark))
    };
    let labels = outline.elements.iter().filter_map(|element| match element.statement {
        Statement::Arrow { label, .. } => Some(label.as_str()),
        _ => None,
    });
    let mistyped =
        outline.unread.iter().filter_map(|it| Some(it.as_str().split_once(':')?.1.trim()));
    let labels: Vec<&str> = labels.chain(mistyped).collect();
    // `GET /index` in a sequence diagram is no input and output.
    let is_exchange = |it: &&&str| it.contains(" / ") || it.contains('/') && !it.contains(' ');
    !scanned.has_foreign_lines
        && !outline.unread.iter().any(is_foreign)
        && labels.iter().filter(is_exchange).count() * 2 > labels.len()
}

/// Whether every arrow between states has `input / output`, and nothing needs a statechart.
pub(super) fn is_plain(outline: &Outline, variables: &Variables) -> bool {
    let events = outline.events();
    let raises = |action: &Phrase| {
        action.text.contains("raise")
            && parts_of_action(action).any(|it| raised_event(it, &events).is_some())
    };
    // A bare name may be the first of `a, b = 1, 2`.
    let may_assign = |code: &str| variables.are_changed_by(code) || variables.find(code).is_some();
    let is_exchange = |it: &Behaviour| {
        it.events.len() == 1
            && it.guard.is_none()
            && !it.statements.iter().any(|it| may_assign(&it.phrase.text))
            && it.action.as_ref().is_some_and(|it| !raises(it))
    };
    let (mut is_in_block, mut has_arrows) = (false, false);
    let is_plain = |element: &Element| match element.statement {
        // A block holds no states only if it is closed at once.
        Statement::Close => std::mem::take(&mut is_in_block),
        _ if is_in_block => false,
        Statement::Arrow { ends: [End::Terminal(_), End::Named(_, None)], .. } => {
            element.behaviours.iter().all(|it| it.guard.is_none())
        }
        Statement::Arrow { ends: [End::Named(_, None), End::Named(_, None)], .. } => {
            has_arrows = true;
            element.behaviours.iter().all(is_exchange)
        }
        Statement::State(state) => {
            is_in_block = state.opens_block;
            state.kind.is_none() && element.items.iter().all(|it| matches!(it, Item::Prose(_)))
        }
        Statement::HiddenArrow(_) => true,
        _ => false,
    };
    outline.elements.iter().all(is_plain) && !is_in_block && has_arrows
}
