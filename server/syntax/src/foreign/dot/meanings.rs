//! The inputs and outputs that each label stands for, once the whole graph is known.

use homing_core::MAX_TRANSITIONS;

use super::automaton::Automaton;
use super::edge_labels::{EdgeLabels, transitions};
use super::graph::Graph;
use super::label::{Parting, Shown};
use super::lists::{Lists, items, judge, max_items};
use super::parts::Part;
use crate::names::Names;
use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::text::show_text;

/// Stands for the place of a label, which many edges may have.
const NOWHERE: Span = Span::at(0);

/// An input, and its output unless that is the target state's.
pub(super) type Entry<'a> = (Excerpt<'a>, Option<Excerpt<'a>>);

/// What one of the different labels stands for. Its problems get their places from the edges.
pub(super) struct Meaning<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    /// What to say on every edge that has the label.
    pub(super) fault: Option<Problem>,
    /// What to say on the first.
    pub(super) remarks: Vec<Problem>,
}

/// The meanings of [`EdgeLabels::shown`], and whether each would be the same with other edges
/// around.
pub(super) fn meanings<'l>(
    graph: &Graph,
    parts: &[Part],
    labels: &'l EdgeLabels,
    automaton: Automaton,
    may_have_lists: bool,
) -> (Vec<Meaning<'l>>, bool) {
    let (mut meanings, partings): (Vec<_>, Vec<_>) =
        labels.shown.iter().map(|shown| meaning(shown, automaton)).unzip();
    if let Some(first) = partings.iter().position(|&parting| parting == Parting::Separated) {
        let message = "a label with several `input / output` is read as a transition for each";
        meanings[first].remarks.push(Problem::remark(NOWHERE, message));
    }
    let mut inputs = Names::default();
    let mut numbers =
        |meaning: &Meaning| meaning.entries.iter().map(|(input, _)| inputs.intern(input)).collect();
    let numbers: Vec<Vec<usize>> = meanings.iter().map(&mut numbers).collect();
    let uses = transitions(graph, parts).flat_map(|edge| {
        let numbers = labels.of(edge).map_or(&[][..], |label| &numbers[label]);
        numbers.iter().map(|&input| (edge.source.node(), input))
    });
    // Judging lists goes through every item on every edge, which the limit must bound.
    let sizes: Vec<usize> = labels.shown.iter().map(|shown| max_items(&shown.excerpt())).collect();
    let used = transitions(graph, parts).filter_map(|edge| labels.of(edge));
    let fits = || used.map(|label| sizes[label] as u64).sum::<u64>() <= MAX_TRANSITIONS as u64;
    let lists = if may_have_lists && fits() { judge(&inputs, uses) } else { Lists::None };
    match &lists {
        Lists::None | Lists::Refuted => {}
        Lists::Parted(separator) => part_lists(&mut meanings, *separator),
        Lists::Doubtful(input, cause) => {
            let shown = show_text(inputs.get(*input));
            let doubt =
                Problem::doubt(NOWHERE, format!("{shown} is read as one input, not as a list"))
                    .with_note(cause)
                    .with_help("if it is a list, give each input an edge of its own");
            if let Some(first) = numbers.iter().position(|numbers| numbers.contains(input)) {
                meanings[first].remarks.push(doubt);
            }
        }
    }
    (meanings, matches!(lists, Lists::None) && !partings.contains(&Parting::Separated))
}

/// What a label stands for on its own.
pub(super) fn meaning<'a>(shown: &'a Shown, automaton: Automaton) -> (Meaning<'a>, Parting) {
    let label = shown.excerpt().trim();
    let (entries, parting): (Vec<Entry>, _) = if automaton == Automaton::Mealy {
        let (exchanges, parting) = shown.exchanges();
        (exchanges.into_iter().map(|(input, output)| (input, Some(output))).collect(), parting)
    } else {
        (vec![(label, None)], Parting::Plain)
    };
    let fault = if entries.is_empty() {
        let message = format!("expected a label `input / output`, found {}", show_text(&label));
        Some(Problem::syntax(NOWHERE, message))
    } else if entries.iter().any(|(input, output)| input.is_empty() && output.is_some()) {
        Some(Problem::syntax(NOWHERE, "expected an input before the `/`"))
    } else if let Parting::Doubtful(cause) = parting {
        let message = "this label is read as one transition, with a slash in its output";
        let help = "if several are meant, put `;` or a line break between them";
        Some(Problem::doubt(NOWHERE, message).with_note(cause).with_help(help))
    } else {
        None
    };
    (Meaning { entries, fault, remarks: Vec::new() }, parting)
}

fn part_lists(meanings: &mut [Meaning], separator: char) {
    let mut is_noted = false;
    for meaning in meanings {
        for (input, output) in std::mem::take(&mut meaning.entries) {
            let items = items(input, separator);
            if items.len() > 1 && !std::mem::replace(&mut is_noted, true) {
                let message =
                    format!("{} and its like are read as lists of inputs", show_text(&input));
                let cause =
                    "other edges have the items of such a list on their own, or in other lists";
                meaning.remarks.push(Problem::remark(NOWHERE, message).with_note(cause));
            }
            meaning.entries.extend(items.into_iter().map(|item| (item, output)));
        }
    }
}
