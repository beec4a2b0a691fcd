//! Where a `send` goes and when, as far as that can be told without the data model.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::expression::{string_literal, words};
use super::xml::{elements, name_span, value};
use crate::problem::Problem;
use crate::span::{Excerpt, Span, is_blank};
use crate::statechart::NamedEvents;
use crate::text::show_text;

/// Ways to compute the address of the chart itself, without blanks and with single quotes.
const OWN_ADDRESSES: [&str; 3] =
    ["'#_scxml_'+_sessionid", "_ioprocessors.scxml.location", "_ioprocessors['scxml'].location"];
/// How scripts make events in SCION, scxmlrun and Qt.
const EVENT_FUNCTIONS: [&str; 3] = ["raise", "send", "submitEvent"];

/// Who gets the event.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Receiver {
    /// The chart itself, as if it had raised the event.
    InternalQueue,
    /// The chart itself, once no raised event waits.
    ExternalQueue,
    OtherParty,
}

/// A `send`, as it is read.
pub(super) struct Dispatch<'a> {
    element: Node<'a, 'a>,
    /// Its name, unless that is computed or missing.
    pub(super) event: Option<Excerpt<'a>>,
    pub(super) receiver: Receiver,
    pub(super) is_delayed: bool,
    /// The expression that could name the chart itself, but is taken to name another party.
    guessed_receiver: Option<Excerpt<'a>>,
    /// The expression that could be zero, but is taken for a delay.
    guessed_delay: Option<Excerpt<'a>>,
}

/// What an attribute such as `target`, or its twin `targetexpr`, says.
#[derive(Clone, Copy)]
enum Setting<'a> {
    Absent,
    Known(Excerpt<'a>),
    Computed(Excerpt<'a>),
}

impl<'a> Setting<'a> {
    fn of(element: Node<'a, '_>, name: &str) -> Self {
        match (value(element, name), value(element, &format!("{name}expr"))) {
            // In drafts of the standard this was an expression too, so old charts quote it.
            (Some(written), _) => Setting::Known(string_literal(written).unwrap_or(written)),
            (None, None) => Setting::Absent,
            (None, Some(expression)) => match string_literal(expression) {
                Some(text) if text.is_empty() => Setting::Absent,
                Some(text) => Setting::Known(text),
                None => Setting::Computed(expression),
            },
        }
    }

    fn known(self) -> Option<Excerpt<'a>> {
        if let Setting::Known(text) = self { Some(text) } else { None }
    }

    fn computed(self) -> Option<Excerpt<'a>> {
        if let Setting::Computed(expression) = self { Some(expression) } else { None }
    }
}

impl<'a> Dispatch<'a> {
    pub(super) fn of(element: Node<'a, 'a>) -> Self {
        let [event, target, delay] =
            ["event", "target", "delay"].map(|name| Setting::of(element, name));
        let processor = match Setting::of(element, "type") {
            // That was its name in drafts of the standard.
            Setting::Absent => Setting::of(element, "targettype"),
            processor => processor,
        };
        let (receiver, guessed_receiver) = receiver(target, processor);
        let is_zero =
            |delay: Excerpt| delay.trim_end_matches(|it| "ms".contains(it)).parse() == Ok(0.0);
        let is_delayed = delay.known().or(delay.computed()).is_some_and(|delay| !is_zero(delay));
        let guessed_delay = delay.computed().filter(|_| is_delayed);
        Dispatch {
            element,
            event: event.known(),
            receiver,
            is_delayed,
            guessed_receiver,
            guessed_delay,
        }
    }

    /// Whether it goes to the chart, which has no arrow for it. Qt's applications listen for those.
    pub(super) fn is_unheard(&self, events: &NamedEvents) -> bool {
        self.receiver == Receiver::ExternalQueue
            && self.event.is_some_and(|event| events.taking(&event).is_none())
    }
}

/// The receiver, and the expression that makes it a guess.
fn receiver<'a>(target: Setting<'a>, processor: Setting<'a>) -> (Receiver, Option<Excerpt<'a>>) {
    let is_own_address = |expression: Excerpt| {
        OWN_ADDRESSES.contains(&expression.replace(is_blank, "").replace('"', "'").as_str())
    };
    let is_scxml = |name: Excerpt| name == "scxml" || name.ends_with("#SCXMLEventProcessor");
    match (target, processor) {
        (Setting::Known(it), _) if it == "#_internal" || it == "_internal" => {
            (Receiver::InternalQueue, None)
        }
        (Setting::Known(_), _) => (Receiver::OtherParty, None),
        (Setting::Absent, Setting::Known(it)) if !is_scxml(it) => (Receiver::OtherParty, None),
        (Setting::Computed(it), _) if !is_own_address(it) => (Receiver::OtherParty, Some(it)),
        (Setting::Absent, Setting::Computed(it)) => (Receiver::OtherParty, Some(it)),
        (Setting::Absent | Setting::Computed(_), _) => (Receiver::ExternalQueue, None),
    }
}

/// Says of each `send` what is guessed, and what becomes of it if that is not what it seems.
pub(super) fn notes(root: Node, events: &NamedEvents, observes_sends: bool) -> Vec<Problem> {
    let (mut notes, mut unheard) = (Vec::new(), FxHashSet::default());
    let mut is_cure_offered = false;
    for element in elements(root) {
        match element.tag_name().name() {
            "script" => notes.extend(on_script(element)),
            "send" => {
                let send = Dispatch::of(element);
                notes.extend(send.on_guessed_receiver(events));
                if observes_sends && !send.is_delayed || !send.is_unheard(events) {
                    notes.extend(send.on_delay(events).or_else(|| send.on_computed_name()));
                } else if unheard.insert((send.name(), send.is_delayed)) {
                    // One `observe sends` cures all that have no delay.
                    let is_minor = !send.is_delayed && is_cure_offered;
                    is_cure_offered |= !send.is_delayed;
                    notes.push(Problem { is_minor, ..send.on_being_unheard() });
                }
            }
            _ => {}
        }
    }
    notes
}

/// Interpreters let a script make events, by functions that the standard does not have.
fn on_script(element: Node) -> Option<Problem> {
    let makes_event =
        |word: &&str| word.rsplit('.').next().is_some_and(|name| EVENT_FUNCTIONS.contains(&name));
    let function = show_text(words(element.text()?).find(makes_event)?);
    let message = format!("this script is taken to make no event, though it uses {function}");
    let help = "write a `raise` or `send` element for an event that the chart or a tester gets";
    Some(Problem::doubt(name_span(element), message).with_help(help))
}

impl Dispatch<'_> {
    fn name(&self) -> String {
        self.event.map_or("its event".to_owned(), |event| show_text(&event))
    }

    fn place(&self) -> Span {
        self.event.map_or(name_span(self.element), Excerpt::span)
    }

    /// It is a warning if the chart has an arrow for the event, which speaks against the guess.
    fn on_guessed_receiver(&self, events: &NamedEvents) -> Option<Problem> {
        let is_taken = self.event.is_some_and(|event| events.taking(&event).is_some());
        let guess = if is_taken { Problem::doubt } else { Problem::remark };
        let message = format!("this is taken to send {} to another party", self.name());
        Some(
            guess(self.guessed_receiver?.span(), message)
                .with_note("if it goes to the chart itself, it is handled there and is no output")
                .with_help("write the `target` and the `type` out to say which"),
        )
    }

    fn on_being_unheard(&self) -> Problem {
        let message =
            format!("{} is no output: it goes to the chart, where nothing takes it", self.name());
        let warning = Problem::doubt(self.place(), message);
        let cure = "if the application listens for it, add a comment `homing: observe sends`";
        if self.is_delayed { warning } else { warning.with_help(cure) }
    }

    fn on_delay(&self, events: &NamedEvents) -> Option<Problem> {
        let note = if !self.is_delayed {
            return None;
        } else if self.receiver == Receiver::OtherParty {
            let message =
                format!("{} is sent after a delay, so it is in no step's output", self.name());
            Problem::doubt(self.place(), message)
                .with_help("have the adapter leave it out when it comes")
        } else {
            let input = self.event.and_then(|event| events.taking(&event));
            let input =
                input.map_or("an input".to_owned(), |it| format!("the input {}", show_text(it)));
            let message =
                format!("this timer is read as {input}, which a test may send at any time");
            Problem::remark(self.place(), message).with_help(
                "have the adapter hold the chart's timers back, and send the event itself",
            )
        };
        Some(match self.guessed_delay {
            Some(delay) => note.with_note(format!("{} is taken not to be zero", show_text(&delay))),
            None => note,
        })
    }

    fn on_computed_name(&self) -> Option<Problem> {
        let expression = value(self.element, "eventexpr").filter(|_| self.event.is_none())?;
        let message = "this event's name is computed, so the action is named by the expression";
        let answer = show_text(&expression.one_line());
        let help = format!("have the adapter answer {answer}, whichever event comes");
        Some(Problem::remark(expression.span(), message).with_help(help))
    }
}
