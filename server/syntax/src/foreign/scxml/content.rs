//! SCXML's executable content, as far as a tester or the chart itself can notice it.

use roxmltree::Node;

use super::assign;
use super::send::{Dispatch, Receiver};
use super::xml::{children, name_span, phrase, unexpected, value};
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::statechart::{Action, Chart, Phrase, too_deep};

/// The actions inside an element, which lies in `depth` others that hold actions.
pub(super) fn actions(element: Node, depth: usize, builder: &mut ModelBuilder) -> Vec<Action> {
    // An element of another namespace is an interpreter's own action, which may change data.
    let has_foreign =
        element.children().filter(Node::is_element).count() > children(element).count();
    let own = children(element).flat_map(|child| actions_of(child, depth, builder));
    own.chain(has_foreign.then_some(Action::Unseen(None))).collect()
}

/// What one element does. Only a script can do several things.
fn actions_of(element: Node, depth: usize, builder: &mut ModelBuilder) -> Vec<Action> {
    match element.tag_name().name() {
        "assign" | "script" => assign::actions(element, builder),
        _ => action(element, depth, builder).into_iter().collect(),
    }
}

fn action(element: Node, depth: usize, builder: &mut ModelBuilder) -> Option<Action> {
    let refusal = |message: &str| Problem::syntax(name_span(element), message);
    let action = match element.tag_name().name() {
        _ if depth == Chart::MAX_DEPTH => Err(too_deep(name_span(element)).into()),
        "cancel" => Ok(Action::Unseen(None)),
        "log" => Ok(Action::Emit(name(element, &["label", "expr"]))),
        "raise" => (value(element, "event").map(|event| Action::Raise(phrase(event))))
            .ok_or_else(|| refusal("this `raise` needs an `event`").into()),
        "send" => send(element),
        "if" => Ok(Action::If(branches(element, depth + 1, builder))),
        "foreach" if are_hidden(&actions(element, depth + 1, builder), builder) => {
            Ok(Action::Unseen(None))
        }
        "foreach" => Err(refusal("a `foreach` with actions in it cannot be read")
            .with_note("how often they happen depends on data, and has no bound")
            .with_help("hide its `log`s and `send`s, by a comment `homing: hide PATTERN`")
            .with_help("do not declare a variable that it assigns")
            .into()),
        _ => Err(unexpected(element).into()),
    };
    let action = action.map_err(|problem: Box<Problem>| builder.problem(*problem)).ok()?;
    let is_idle = matches!(&action, Action::If(all) if all.iter().all(|it| are_unseen(&it.1)));
    Some(if is_idle { Action::Unseen(None) } else { action })
}

fn are_unseen(actions: &[Action]) -> bool {
    actions.iter().all(|action| matches!(action, Action::Unseen(_)))
}

/// An `if` is flat: each `elseif` or `else` among its children starts the next branch.
fn branches(
    element: Node,
    depth: usize,
    builder: &mut ModelBuilder,
) -> Vec<(Option<Phrase>, Vec<Action>)> {
    let condition = |element| Some(name(element, &["cond"]));
    let (mut done, mut open) = (Vec::new(), (condition(element), Vec::new()));
    for child in children(element) {
        match child.tag_name().name() {
            "elseif" => done.push(std::mem::replace(&mut open, (condition(child), Vec::new()))),
            "else" => done.push(std::mem::take(&mut open)),
            _ => {
                open.1.extend(actions_of(child, depth, builder));
                continue;
            }
        }
        // The standard leaves these two empty, but some tools put the branch inside.
        open.1.extend(actions(child, depth, builder));
    }
    done.push(open);
    done
}

/// A `send` to another party is an output, and one to the chart itself is an event within the step.
/// A delayed one does nothing that shows within the step.
fn send(element: Node) -> Result<Action, Box<Problem>> {
    let Dispatch { event, receiver, is_delayed, .. } = Dispatch::of(element);
    let action = match (receiver, event.map(phrase)) {
        _ if is_delayed => Action::Unseen(None),
        (Receiver::OtherParty, event) => {
            Action::Emit(event.unwrap_or_else(|| name(element, &["eventexpr"])))
        }
        (Receiver::InternalQueue, Some(event)) => Action::Raise(event),
        (Receiver::ExternalQueue, Some(event)) => Action::Send(event),
        (_, None) => {
            let message = "a `send` to the chart itself needs an `event` that is written out";
            return Err(Problem::syntax(name_span(element), message).into());
        }
    };
    Ok(action)
}

/// Whether neither the tester nor the chart can tell how often these actions are done.
fn are_hidden(actions: &[Action], builder: &ModelBuilder) -> bool {
    actions.iter().all(|action| match action {
        Action::Emit(phrase) => builder.hides(&phrase.text),
        Action::If(branches) => branches.iter().all(|(_, actions)| are_hidden(actions, builder)),
        Action::Unseen(_) => true,
        Action::Raise(_) | Action::Send(_) | Action::Assign(_) => false,
    })
}

/// The first of these attributes that the element has, or else the element's own name.
fn name(element: Node, attributes: &[&str]) -> Phrase {
    let own = || Phrase { text: element.tag_name().name().to_owned(), span: name_span(element) };
    attributes.iter().find_map(|name| value(element, name)).map_or_else(own, phrase)
}
