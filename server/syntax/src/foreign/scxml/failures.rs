//! Says where the reading takes for granted that nothing fails.
//!
//! An expression that fails raises `error.execution` and ends its block of actions, and a guard that
//! fails counts as false. To allow for that everywhere would let a system leave out almost any
//! action. So the machine has no failures, and each place where one could show gets a note.

use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{can_fail, reads_event_data, words};
use super::send::{Dispatch, Receiver};
use super::xml::{elements, name_span, value};
use crate::problem::Problem;
use crate::span::Span;
use crate::statechart::{ANY_EVENT, NamedEvents};

/// The attributes that hold an expression. A script is the text of its element.
const EXPRESSIONS: [&str; 10] = [
    "cond",
    "expr",
    "location",
    "array",
    "namelist",
    "eventexpr",
    "targetexpr",
    "typeexpr",
    "delayexpr",
    "sendidexpr",
];
/// What has a value wherever an event is handled.
const EVENT_FIELDS: [&str; 5] =
    ["_event", "_event.name", "_event.type", "_event.data", "_event.origin"];

struct Survey<'a> {
    /// The variables. `None` if the chart has no data model, so that its words are only names.
    declared: Option<FxHashSet<&'a str>>,
    /// How often the guards of transitions use each word.
    guard_words: FxHashMap<&'a str, usize>,
    /// The names on arrows that take `error.execution` and `error.communication`.
    execution_error: Option<&'a str>,
    communication_error: Option<&'a str>,
}

/// The actions of one transition, entry or exit, which a failure ends together.
#[derive(Default)]
struct Block {
    range: std::ops::Range<usize>,
    /// The end of its last action that the tester or the chart can notice.
    noticed_until: usize,
    has_event: bool,
}

pub(super) fn notes(root: Node, events: &NamedEvents) -> Vec<Problem> {
    // Qt and scxmlcc compile such a chart, and C++ has no way to raise these errors.
    if value(root, "datamodel").is_some_and(|name| name.starts_with("cplusplus")) {
        return Vec::new();
    }
    let survey = Survey::of(root, events);
    let (mut notes, mut block) = (Vec::new(), Block::default());
    for element in elements(root) {
        if matches!(element.tag_name().name(), "transition" | "onentry" | "onexit") {
            block = Block::of(element);
        } else if !block.range.contains(&element.range().start) {
            block = Block::default();
        }
        notes.extend(survey.on_expression(element, &block).or_else(|| survey.on_delivery(element)));
    }
    notes
}

impl Block {
    fn of(element: Node) -> Self {
        let is_noticed = |it: &Node| matches!(it.tag_name().name(), "log" | "raise" | "send");
        let last = elements(element).filter(is_noticed).last();
        let has_event = value(element, "event").is_some();
        Block {
            range: element.range(),
            noticed_until: last.map_or(0, |it| it.range().end),
            has_event,
        }
    }
}

impl<'a> Survey<'a> {
    fn of(root: Node<'a, '_>, events: &NamedEvents<'a>) -> Self {
        let (mut declared, mut guard_words) = (FxHashSet::default(), FxHashMap::default());
        for element in elements(root) {
            let text = |name| value(element, name).map(|it| it.as_str());
            match element.tag_name().name() {
                "data" => declared.extend(text("id")),
                "foreach" => declared.extend(["item", "index"].into_iter().filter_map(text)),
                "script" => {
                    let script = element.text().unwrap_or_default();
                    let pairs = words(script).zip(words(script).skip(1));
                    let declares = |keyword| ["var", "let", "const"].contains(&keyword);
                    declared.extend(pairs.filter(|it| declares(it.0)).map(|(_, name)| name));
                }
                "transition" => {
                    let names = text("cond").into_iter().flat_map(words);
                    names.for_each(|word| *guard_words.entry(word).or_default() += 1);
                }
                _ => {}
            }
        }
        let has_data = value(root, "datamodel").is_some() || !declared.is_empty();
        Survey {
            declared: has_data.then_some(declared),
            guard_words,
            execution_error: events.taking("error.execution"),
            communication_error: events.taking("error.communication"),
        }
    }

    fn on_expression(&self, element: Node, block: &Block) -> Option<Problem> {
        let (text, span) = self.first_that_can_fail(element, block)?;
        let effect = if self.execution_error.is_some() {
            "if it does, it raises `error.execution`, which the chart handles"
        } else if element.tag_name().name() == "transition" {
            // Any guard may be false as it is, unless other guards or the active states say not.
            let is_shared = |word: &str| {
                let recurs = self.guard_words.get(word).is_some_and(|&uses| uses > 1);
                word == "In" || !word.starts_with(char::is_numeric) && recurs
            };
            let effect = "if it does, this guard is false, and its opposite may be too";
            words(text).any(is_shared).then_some(effect)?
        } else {
            let effect = "if it does, the actions from here on are left out";
            (element.range().start < block.noticed_until).then_some(effect)?
        };
        Some(if reads_event_data(text) {
            Problem::doubt(span, "this is taken not to fail, though it needs data from the event")
                .with_note(effect)
                .with_help("an input is only a name, so have the adapter add that data")
        } else {
            assumption(span, "this is taken not to fail", self.execution_error).with_note(effect)
        })
    }

    fn on_delivery(&self, element: Node) -> Option<Problem> {
        let handler = self.communication_error.or(self.execution_error)?;
        let leaves_the_chart = element.tag_name().name() == "send"
            && Dispatch::of(element).receiver == Receiver::OtherParty;
        leaves_the_chart.then(|| {
            assumption(name_span(element), "this `send` is taken to arrive", Some(handler))
                .with_note("if it does not, it raises an error, which the chart may handle")
        })
    }

    fn first_that_can_fail<'t>(
        &self,
        element: Node<'t, '_>,
        block: &Block,
    ) -> Option<(&'t str, Span)> {
        let is_variable = |word: &str| match &self.declared {
            Some(declared) => declared.contains(word),
            None => !word.contains('.'),
        };
        let has_value =
            |word: &str| is_variable(word) || block.has_event && EVENT_FIELDS.contains(&word);
        if matches!(element.tag_name().name(), "script" | "data") && value(element, "src").is_some()
        {
            return Some(("", name_span(element)));
        } else if element.tag_name().name() == "script" {
            let script =
                element.text().filter(|it| !it.trim().is_empty() && can_fail(it, has_value));
            return script.map(|script| (script, name_span(element)));
        }
        let written =
            EXPRESSIONS.into_iter().filter_map(|name| Some((name, value(element, name)?)));
        let mut risky = written.filter(|(name, text)| match *name {
            "location" => !is_variable(text),
            // A variable may hold something that is no list.
            "array" if !text.starts_with('[') => true,
            _ => can_fail(text, has_value),
        });
        risky.next().map(|(_, text)| (text.as_str(), text.span()))
    }
}

/// It is a warning if an arrow names the error, since then the chart's author expects one.
fn assumption(span: Span, message: &str, handler: Option<&str>) -> Problem {
    match handler {
        Some(name) if name != ANY_EVENT => Problem::doubt(span, message),
        _ => Problem { is_minor: true, ..Problem::remark(span, message) },
    }
}
