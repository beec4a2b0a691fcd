//! The transitions that an edge's label stands for in a statechart.
//!
//! A line break in DOT may only wrap a long name, as in `no user\nactivity`, or may part two
//! events that join the same states. The rest of the file often shows which.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::label::{Parting, Shown};
use super::signs::is_guarded;
use crate::Message;
use crate::foreign::diagram::Behaviour;
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{phrase, read_action, read_label, split_guard};
use crate::span::{Excerpt, Span};
use crate::text::{show_text, split_outside};

/// What Stateless calls a guard that has no name. Each is a different one.
const NAMELESS: &str = "Function";

/// One transition of a label.
pub(super) struct Line {
    pub(super) behaviour: Behaviour,
    /// Whether it stays in its state with no exit and no entry, if the label says.
    pub(super) is_internal: Option<bool>,
}

pub(super) struct ChartLabels<'g, 'a> {
    graph: &'g Graph<'a>,
    /// Whether most labels are `input / output`, so that HTML has its outputs on a second line.
    is_mostly_mealy: bool,
    /// How many edge statements have a line with each event.
    uses: FxHashMap<String, usize>,
    nameless_guards: usize,
}

impl<'g, 'a> ChartLabels<'g, 'a> {
    pub(super) fn new(graph: &'g Graph<'a>, is_mostly_mealy: bool) -> Self {
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        let mut labels: Vec<Span> =
            graph.statements.iter().filter_map(|it| graph.any_label(&it.attributes)).collect();
        // Many statements may have one default label.
        labels.sort_unstable();
        labels.dedup();
        for label in labels {
            for line in whole_lines(Shown::new(graph.value(label)).excerpt()) {
                *uses.entry(event_of(&line).to_owned()).or_default() += 1;
            }
        }
        ChartLabels { graph, is_mostly_mealy, uses, nameless_guards: 0 }
    }

    /// There is at least one.
    pub(super) fn read(&mut self, reader: &mut Reader, label: Span) -> Vec<Line> {
        let shown = Shown::new(self.graph.value(label));
        // Tabs stand between the cells of an HTML table.
        let spaced = shown.excerpt().replace('\t', " ");
        let text = match shown.excerpt() {
            verbatim if *verbatim == spaced => verbatim,
            _ => Excerpt::decoded(&spaced, label),
        };
        let mut lines = if self.graph.is_by_stateless {
            self.stateless_lines(text)
        } else {
            let behaviours = self.exchanges(&shown).unwrap_or_else(|| self.events(reader, text));
            behaviours.into_iter().map(|behaviour| Line { behaviour, is_internal: None }).collect()
        };
        if lines.is_empty() {
            lines.push(Line { behaviour: Behaviour::default(), is_internal: None });
        }
        lines
    }

    /// The forms that a flat machine's label has too: `0/0, 1/1`, and HTML's `in<br/>out`.
    fn exchanges(&self, shown: &Shown) -> Option<Vec<Behaviour>> {
        let (exchanges, parting) = shown.exchanges();
        let has_no_slash = !exchanges.is_empty() && !shown.excerpt().contains('/');
        let is_html = has_no_slash && self.is_mostly_mealy && !is_guarded(shown);
        let with_action = |(trigger, action)| {
            let triggers = read_label(trigger).into_iter();
            triggers.map(move |it| Behaviour {
                events: it.events,
                guard: it.guard,
                ..read_action(action)
            })
        };
        (is_html || parting == Parting::Separated)
            .then(|| exchanges.into_iter().flat_map(with_action).collect())
    }

    fn events(&self, reader: &mut Reader, text: Excerpt) -> Vec<Behaviour> {
        // pytransitions joins the labels of parallel edges with a bar, the empty ones too.
        let is_padding = |char: char| char == '|' || char.is_whitespace();
        let text = match text.trim_start_matches(is_padding).trim_end_matches(is_padding) {
            trimmed if trimmed.is_empty() => text.trim(),
            trimmed => trimmed,
        };
        let lines = whole_lines(text);
        let events = || lines.iter().map(|line| event_of(line));
        let is_known = |event: &str| self.uses.get(event).is_some_and(|&count| count > 1);
        let is_code = |event: &str| {
            !event.contains(char::is_whitespace)
                && event.chars().skip(1).any(|it| it == '_' || it.is_uppercase())
        };
        let is_sure = lines.iter().all(|line| line.contains('/')) || events().all(is_known);
        if lines.len() < 2 || !is_sure && !events().all(is_code) {
            return read_label(text);
        } else if !is_sure {
            let message =
                Message::from(format!("each line of {} is read as an event", show_text(&text)));
            reader.warn(text, message.with_help("if it is one event, write it on one line"));
        }
        lines.into_iter().flat_map(read_label).collect()
    }

    /// Stateless writes `event / action [guard]` on each line. Its Go version marks those that stay
    /// in their state, with an icon or with a heading above them.
    fn stateless_lines(&mut self, text: Excerpt) -> Vec<Line> {
        let (mut lines, mut by_heading) = (Vec::new(), None);
        let has_rows = text.lines().nth(1).is_some();
        for line in text.lines() {
            if has_rows && matches!(line.as_str(), "Internal" | "Ignored" | "Reentry") {
                by_heading = Some(line != "Reentry");
                continue;
            }
            let mut rest = line.trim_start_matches(|it| !it.is_ascii() && !it.is_alphanumeric());
            let by_icon = (rest.len() < line.len()).then(|| !line.starts_with('🔄'));
            let mut guards = Vec::new();
            while let Some((before, guard)) = split_guard(rest) {
                let mut guard = phrase(guard);
                if guard.text == NAMELESS {
                    self.nameless_guards += 1;
                    guard.text = format!("{NAMELESS}{}", self.nameless_guards);
                }
                guards.push(guard);
                rest = before;
            }
            let guard = guards.into_iter().rev().reduce(|mut all, next| {
                (all.text, all.span) =
                    (format!("{} && {}", all.text, next.text), all.span.cover(next.span));
                all
            });
            lines.extend(read_label(rest.trim()).into_iter().map(|it| Line {
                behaviour: Behaviour { guard: guard.clone(), ..it },
                is_internal: by_icon.or(by_heading),
            }));
        }
        lines
    }
}

/// The lines of a label, each with those after it that can only be its rest.
fn whole_lines(text: Excerpt<'_>) -> Vec<Excerpt<'_>> {
    let mut ranges: Vec<std::ops::Range<usize>> = Vec::new();
    for line in split_outside(Excerpt::whole(&text), b'\n') {
        let is_unfinished =
            |last: &str| last.ends_with(['/', ',', '|', ';', '&', ':']) || last.ends_with("--");
        let goes_on = line.starts_with(['[', '/', '(', '|', '&', '-']);
        match ranges.last_mut() {
            Some(last) if goes_on || is_unfinished(&text[last.clone()]) => {
                last.end = line.span().end()
            }
            _ => ranges.push(line.span().range()),
        }
    }
    ranges.into_iter().map(|range| text.slice(range)).collect()
}

fn event_of(line: &str) -> &str {
    line.split(['[', '/']).next().unwrap_or(line).trim()
}
