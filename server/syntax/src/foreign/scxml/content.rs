//! SCXML's executable content, as far as a tester or the chart itself can notice it.

use roxmltree::Node;

use super::xml::{children, name_span, phrase, unexpected, value};
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::statechart::{Action, Chart, Phrase, too_deep};

/// The actions inside an element, which lies in `depth` others that hold actions.
pub(super) fn actions(element: Node, depth: usize, builder: &mut ModelBuilder) -> Vec<Action> {
    // An element of another namespace is an interpreter's own action, which may change data.
    let has_foreign =
        element.children().filter(Node::is_element).count() > children(element).count();
    let own = children(element).filter_map(|child| action(child, depth, builder));
    own.chain(has_foreign.then_some(Action::Unseen)).collect()
}

fn action(element: Node, depth: usize, builder: &mut ModelBuilder) -> Option<Action> {
    let refusal = |message: &str| Problem::syntax(name_span(element), message);
    let action = match element.tag_name().name() {
        _ if depth == Chart::MAX_DEPTH => Err(too_deep(name_span(element)).into()),
        "assign" | "script" | "cancel" => Ok(Action::Unseen),
        "log" => Ok(Action::Emit(name(element, &["label", "expr"]))),
        "raise" => (value(element, "event").map(|event| Action::Raise(phrase(event))))
            .ok_or_else(|| refusal("this `raise` needs an `event`").into()),
        "send" => send(element),
        "if" => Ok(Action::If(branches(element, depth + 1, builder))),
        "foreach" if are_unseen(&actions(element, depth + 1, builder)) => Ok(Action::Unseen),
        "foreach" => Err(refusal("a `foreach` with actions in it cannot be read")
            .with_note("how often they happen depends on data, and has no bound")
            .into()),
        _ => Err(unexpected(element).into()),
    };
    let action = action.map_err(|problem: Box<Problem>| builder.problem(*problem)).ok()?;
    let is_idle = matches!(&action, Action::If(all) if all.iter().all(|it| are_unseen(&it.1)));
    Some(if is_idle { Action::Unseen } else { action })
}

fn are_unseen(actions: &[Action]) -> bool {
    actions.iter().all(|action| *action == Action::Unseen)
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
                open.1.extend(action(child, depth, builder));
                continue;
            }
        }
        // The standard leaves these two empty, but some tools put the branch inside.
        open.1.extend(actions(child, depth, builder));
    }
    done.push(open);
    done
}

/// A `send` to another party is an output. One to the chart itself is an event within the step.
fn send(element: Node) -> Result<Action, Box<Problem>> {
    let has = |name: &str| value(element, name).is_some();
    let target = value(element, "target");
    let is_own_processor = value(element, "type")
        .is_none_or(|it| it == "scxml" || it.ends_with("#SCXMLEventProcessor"));
    let is_internal = target.is_some_and(|it| it == "#_internal" || it == "_internal");
    if !is_internal
        && (target.is_some() || has("targetexpr") || has("typeexpr") || !is_own_processor)
    {
        return Ok(Action::Emit(name(element, &["event", "eventexpr"])));
    }
    let is_zero = |delay: &str| delay.trim_end_matches(['m', 's']).parse() == Ok(0.0);
    let refusal = |message: &str| Problem::syntax(name_span(element), message);
    if has("delayexpr") || value(element, "delay").is_some_and(|delay| !is_zero(&delay)) {
        return Err(refusal("a delayed `send` to the chart itself cannot be read")
            .with_note(
                "its event would come between the tester's inputs, at a time that no machine knows",
            )
            .with_help("remove the `send`, so that its event is an input like any other")
            .into());
    }
    match value(element, "event").map(phrase) {
        Some(event) if is_internal => Ok(Action::Raise(event)),
        Some(event) => Ok(Action::Send(event)),
        None => {
            Err(refusal("a `send` to the chart itself needs an `event` that is written out").into())
        }
    }
}

/// The first of these attributes that the element has, or else the element's own name.
fn name(element: Node, attributes: &[&str]) -> Phrase {
    let own = || Phrase { text: element.tag_name().name().to_owned(), span: name_span(element) };
    attributes.iter().find_map(|name| value(element, name)).map_or_else(own, phrase)
}
