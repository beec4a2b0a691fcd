//! Warns of each label whose reading is a guess.
//!
//! Labels are often prose, and prose has slashes, commas and brackets too. No label alone shows
//! which it is: `sign in / sign up` has the form of `coin / open gate`. So each is held against the
//! habits of its diagram. Among many actions it is one more, and among none it is doubted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::{Behaviour, Separator, is_guard, split};
use crate::problem::Problem;
use crate::span::{Excerpt, is_blank};
use crate::statechart::Phrase;
use crate::text::{pieces, show_text};

/// Where a label stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// On an arrow out of a state.
    Arrow,
    /// On an arrow out of a start, a choice or the like, where its words are no event.
    PseudoState,
    /// In a state's box, as an internal transition.
    Description,
    EntryOrExit,
}

/// How a diagram writes its labels.
#[derive(Default)]
struct Habits<'a> {
    /// How often each event is written.
    events: FxHashMap<&'a str, usize>,
    /// The events that some label has by themselves, in no list.
    lone_events: FxHashSet<&'a str>,
    /// How many arrows have an event, how many of those an action, and how many of those as `a/b`.
    arrows: usize,
    with_action: usize,
    tight: usize,
    /// How many of the `tight` ones have several words on a side.
    tight_with_words: usize,
    /// The events that are written with several actions, and the actions with several events.
    /// It is filled only if some label is in `tight_with_words`.
    recombined: FxHashSet<&'a str>,
    /// Whether something can only be an action, which shows that the author writes them.
    has_sure_action: bool,
}

/// At most one warning for each label.
pub(super) fn in_chart<'a>(
    labels: impl Iterator<Item = (Place, &'a Behaviour)> + Clone,
) -> Vec<Problem> {
    let habits = Habits::of(labels.clone());
    once_each(labels.filter_map(|(place, it)| {
        match place {
            Place::Arrow => swallowed_by_event(it)
                .or_else(|| swallowed_by_action(it))
                .or_else(|| habits.slash_on_arrow(it))
                .or_else(|| doubtful_guard(it))
                .or_else(|| habits.commas_in_prose(it))
                .or_else(|| habits.several_as_one(it)),
            Place::PseudoState => swallowed_by_event(it).or_else(|| swallowed_by_action(it)),
            Place::Description => {
                swallowed_by_action(it).or_else(|| habits.slash_in_description(it))
            }
            Place::EntryOrExit => None,
        }
    }))
}

/// The same where every arrow has `input / output`. Its names are taken as they are.
pub(super) fn in_plain_machine<'a>(
    labels: impl Iterator<Item = &'a Behaviour> + Clone,
) -> Vec<Problem> {
    let mut habits = Habits::default();
    habits.count_arrows(labels.clone());
    once_each(labels.filter_map(|it| {
        swallowed_by_event(it)
            .or_else(|| several_in_output(it))
            .or_else(|| habits.slash_on_arrow(it))
    }))
}

/// The events of a list share their action, and so may share a warning.
fn once_each(warnings: impl Iterator<Item = Problem>) -> Vec<Problem> {
    let mut places = FxHashSet::default();
    warnings.filter(|warning| places.insert(warning.span)).collect()
}

impl<'a> Habits<'a> {
    fn of(labels: impl Iterator<Item = (Place, &'a Behaviour)> + Clone) -> Self {
        let mut habits = Habits::default();
        let arrows = labels.clone().filter(|&(place, _)| place == Place::Arrow);
        habits.count_arrows(arrows.map(|(_, label)| label));
        for (place, label) in labels {
            habits.has_sure_action |= label.action.is_some() && unsure_action(label).is_none();
            for event in label.events.iter().filter(|_| place != Place::PseudoState) {
                *habits.events.entry(&event.text).or_default() += 1;
                habits.lone_events.extend((label.events.len() == 1).then_some(event.text.as_str()));
            }
        }
        habits
    }

    fn count_arrows(&mut self, labels: impl Iterator<Item = &'a Behaviour> + Clone) {
        let halves = |label: &'a Behaviour| {
            Some([&*label.events.last()?.text, &label.action.as_ref()?.text])
        };
        for label in labels.clone().filter(|label| !label.events.is_empty()) {
            let is_tight = label.separator == Separator::Tight;
            let has_words = || halves(label).into_iter().flatten().any(is_phrase);
            self.arrows += 1;
            self.with_action += usize::from(label.action.is_some());
            self.tight += usize::from(is_tight);
            self.tight_with_words += usize::from(is_tight && has_words());
        }
        if self.tight_with_words > 0 {
            self.recombined = recombined(labels.filter_map(halves));
        }
    }

    /// Whether `event/action` with several words is the diagram's own way to write an action.
    ///
    /// The halves of prose such as `Up/Down key` only ever come together. So it takes a half that
    /// comes with another partner too: in this label, or in any if such labels are the rule.
    fn vouches_for_words(&self, event: &str, action: &str) -> bool {
        let are_the_rule = 2 * self.tight_with_words > self.tight;
        [event, action].iter().any(|half| self.recombined.contains(half))
            || are_the_rule && !self.recombined.is_empty()
    }

    fn uses(&self, event: &str) -> usize {
        self.events.get(event).copied().unwrap_or(0)
    }

    fn mostly_has_actions(&self) -> bool {
        2 * self.with_action > self.arrows
    }

    fn is_mostly_tight(&self) -> bool {
        4 * self.tight >= 3 * self.arrows
    }

    fn slash_on_arrow(&self, label: &Behaviour) -> Option<Problem> {
        let (event, action) = unsure_action(label)?;
        let has_words = || is_phrase(&event.text) || is_phrase(&action.text);
        let is_series = || split(Excerpt::whole(&action.text)).is_some();
        let writes_actions = self.has_sure_action || self.mostly_has_actions();
        let is_doubtful = match label.separator {
            // `24/7 mode`, or `Up/Down key` where nothing shows that the halves stand alone.
            Separator::Tight if self.is_mostly_tight() => {
                let is_digit = |char: char| char.is_ascii_digit();
                let is_number = event.text.ends_with(is_digit) && action.text.starts_with(is_digit);
                has_words() && (is_number || !self.vouches_for_words(&event.text, &action.text))
            }
            // `Up/Down key`, `stop/abort/quit`, or `SIGINT/SIGTERM` among labels with no action.
            Separator::Tight => has_words() || is_series() || !writes_actions,
            // `sign in / sign up`, or `Esc / Back` among many labels with no action.
            _ => {
                !writes_actions
                    && (has_words() || is_series() || 3 * self.with_action < self.arrows)
            }
        };
        is_doubtful.then(|| {
            let message = format!("{} is read as an action, for its `/`", show_text(&action.text));
            let cure = match writes_actions {
                true => "if it is an action, put a space on each side of the `/`",
                false => "if it is an action, start a new line of the label with the `/`",
            };
            Problem::doubt(action.span, message)
                .with_help("if these are several events, put commas between them")
                .with_help(cure)
        })
    }

    /// `Dim : shows volts / amps`
    fn slash_in_description(&self, label: &Behaviour) -> Option<Problem> {
        let (event, action) = unsure_action(label)?;
        let writes_actions = self.has_sure_action || 2 * self.with_action >= self.arrows;
        let is_odd = label.separator == Separator::Tight && !self.is_mostly_tight();
        let is_known = self.uses(&event.text) > 1;
        (!is_known && (is_phrase(&event.text) || is_odd || !writes_actions)).then(|| {
            let (shown_event, shown_action) = (show_text(&event.text), show_text(&action.text));
            let message =
                format!("this is read as the event {shown_event} with the action {shown_action}");
            Problem::doubt(event.span.cover(action.span), message)
                .with_help("start it with `comment:` if it is prose, or `internal:` if it is not")
        })
    }

    /// `load the settings, then run`. A part that recurs only in such lists shows nothing, since
    /// `commit, too late` and `commit, in time` name one event and its conditions.
    fn commas_in_prose(&self, label: &Behaviour) -> Option<Problem> {
        let events = &label.events[..];
        let [first, .., last] = events else { return None };
        let is_prose = events.iter().any(|event| is_phrase(&event.text))
            && events.iter().all(|event| !self.lone_events.contains(event.text.as_str()));
        is_prose.then(|| {
            let message = format!("this is read as {} events, for its commas", events.len());
            Problem::doubt(first.span.cover(last.span), message)
                .with_help("if it is one, leave them out; if not, write ` | ` for each")
        })
    }

    /// `stop|abort`, `EV_STOP` over `EV_ABORT`, or `stop or abort` where `stop` is an event too.
    fn several_as_one(&self, label: &Behaviour) -> Option<Problem> {
        let [event] = &label.events[..] else { return None };
        let lines = &label.event_lines;
        let is_identifier = |line: &String| {
            !is_phrase(line) && (line.contains('_') || is_call(line) || is_in_capitals(line))
        };
        let either = [" or ", " OR "].into_iter().filter(|&word| event.text.contains(word));
        let mut parts =
            either.flat_map(|word| event.text.split(word)).chain(lines.iter().map(String::as_str));
        let is_several = pieces(&event.text).any(|(_, piece)| piece == "|")
            || !lines.is_empty() && lines.iter().all(is_identifier)
            || parts.any(|part| self.uses(part) > 0);
        is_several.then(|| {
            let message = format!("all of {} is read as one event", show_text(&event.text));
            Problem::doubt(event.span, message).with_help(
                "if several are meant, put commas between them; a condition goes in `[ ]`",
            )
        })
    }
}

/// The halves of these labels that are written with more than one other half.
fn recombined<'a>(labels: impl Iterator<Item = [&'a str; 2]>) -> FxHashSet<&'a str> {
    let (mut first_action, mut first_event) = (FxHashMap::default(), FxHashMap::default());
    let mut recombined = FxHashSet::default();
    for [event, action] in labels {
        if *first_action.entry(event).or_insert(action) != action {
            recombined.insert(event);
        }
        if *first_event.entry(action).or_insert(event) != event {
            recombined.insert(action);
        }
    }
    recombined
}

/// The action and the event before it, unless the label can only be `event / action`.
fn unsure_action(label: &Behaviour) -> Option<(&Phrase, &Phrase)> {
    let (event, action) = (label.events.last()?, label.action.as_ref()?);
    // `stop()/destroy()` may well be two calls that do the same.
    let are_alike = label.separator == Separator::Tight && is_call(&event.text);
    let is_code = action.text.contains(['=', ';'])
        || action.text.ends_with("++")
        || is_call(&action.text) && !are_alike;
    let is_sure = label.separator == Separator::Sure || label.guard.is_some() || is_code;
    (!is_sure && !action.text.is_empty()).then_some((event, action))
}

/// Whether the text has several words, outside of brackets and quotes.
fn is_phrase(text: &str) -> bool {
    text.contains(is_blank) && pieces(text).any(|(_, piece)| piece.starts_with(is_blank))
}

fn is_call(text: &str) -> bool {
    text.split_once('(').is_some_and(|(name, _)| name.ends_with(char::is_alphanumeric))
}

fn is_in_capitals(text: &str) -> bool {
    text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)
}

/// Brackets that may hold something other than the condition of just this event.
fn doubtful_guard(label: &Behaviour) -> Option<Problem> {
    let guard = label.guard.as_ref()?;
    // The parts of a line that was joined from several all have the same place.
    let goes_on = |event: &&Phrase| event.span != guard.span && event.span.end() > guard.span.end();
    Some(if pieces(&guard.text).any(|(_, piece)| piece == ",") {
        Problem::doubt(guard.span, "this list is read as one guard, which may hold or not")
            .with_help("join conditions with `&&` or `||`; actions go after a `/`")
    } else if let Some(event) = label.events.iter().find(goes_on) {
        let message =
            format!("the words after the guard are read into the event {}", show_text(&event.text));
        Problem::doubt(event.span, message).with_help("the order is `event [guard] / action`")
    } else if label.keeps_guard_to_itself && guard.text != "internal" {
        Problem::doubt(guard.span, "this guard is read as being for the last event only")
            .with_help("if it is for all of them, write commas in place of `|`")
    } else {
        return None;
    })
}

/// An event that seems to have swallowed an action or a guard.
fn swallowed_by_event(label: &Behaviour) -> Option<Problem> {
    label.events.iter().find_map(|Phrase { text, span }| {
        let help = if label.action.is_none() && hides_an_action(text) {
            "a `/` with a space only before it starts a path; put one after it to start an action"
        } else if text.matches('[').count() > text.matches(']').count() {
            "close the guard with `]`"
        } else {
            return None;
        };
        let message = format!("all of {} is read as the event", show_text(text));
        Some(Problem::doubt(*span, message).with_help(help))
    })
}

/// Whether an event looks like `run /start()`, whose `/` was more likely meant as a separator.
fn hides_an_action(event: &str) -> bool {
    const METHODS: [&str; 7] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
    let Some((at, _)) = pieces(event).find(|&(_, piece)| piece == "/") else { return false };
    let is_request = event[..at].split(is_blank).any(|word| METHODS.contains(&word));
    event[..at].ends_with(is_blank) && !is_request && !event[at + 1..].contains('/')
}

fn swallowed_by_action(label: &Behaviour) -> Option<Problem> {
    let action =
        label.action.as_ref().filter(|it| label.guard.is_none() && ends_in_guard(&it.text))?;
    let message = format!("all of {} is read as the action", show_text(&action.text));
    Some(Problem::doubt(action.span, message).with_help("a guard goes before the `/`"))
}

/// Whether an action looks like `beep [armed]`, whose last part was more likely meant as a guard.
fn ends_in_guard(action: &str) -> bool {
    let last = action.ends_with(']').then(|| pieces(action).last()).flatten();
    last.is_some_and(|(at, piece)| {
        let before = &action[..at];
        is_guard(piece)
            && (at == 0 || before.ends_with(is_blank))
            && !before.trim_end().ends_with('=')
    })
}

/// The output of `a/0, b/1`.
fn several_in_output(label: &Behaviour) -> Option<Problem> {
    let action = label.action.as_ref()?;
    let mut later = action.text.split([',', ';', '|']).skip(1).peekable();
    let looks_like_several = later.peek().is_some() && later.all(|it| it.matches('/').count() == 1);
    looks_like_several.then(|| {
        let message =
            format!("this is read as one transition with the output {}", show_text(&action.text));
        Problem::doubt(action.span, message)
            .with_help("if several are meant, write each on its own")
    })
}
