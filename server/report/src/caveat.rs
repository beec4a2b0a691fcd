//! Why a verdict, though true of the flat machine, may say little of the statechart behind it.

use std::fmt;

use homing_syntax::{Chart, Kind, Model, NodeKind, SILENT_OUTPUT, Statechart};

/// What must be said with a verdict on the model, in words that can follow "but". It holds no
/// user's name.
pub fn caveat(model: &Model) -> Option<String> {
    let words: Vec<String> = Caveat::all(model).iter().map(Caveat::to_string).collect();
    (!words.is_empty()).then(|| words.join(", and "))
}

/// What a verdict must not be shown without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    NoEvent,
    NothingVisible,
    /// The machine has less than half of the chart's states, or else of its arrows.
    Lost {
        kept: usize,
        written: usize,
        things: &'static str,
    },
}

impl Caveat {
    /// Only a statechart with no errors has any.
    pub(crate) fn all(model: &Model) -> Vec<Caveat> {
        let statechart = model.statechart.as_ref().filter(|_| model.is_readable());
        let Some(statechart) = statechart else { return Vec::new() };
        // This is also why such a chart loses its states, which need not be said as well.
        if model.machine.input_count() == 0 {
            return vec![Caveat::NoEvent];
        }
        let is_silent = model.names(Kind::Output).iter().all(|name| name == SILENT_OUTPUT);
        let lost = lost_states(model, statechart).or_else(|| lost_arrows(statechart));
        is_silent.then_some(Caveat::NothingVisible).into_iter().chain(lost).collect()
    }
}

/// Only leaves count, and not the unnamed end `[*]`.
///
/// A state that is passed on the way to an end, as in `Failed --> [*]`, lives on in that end.
fn lost_states(model: &Model, statechart: &Statechart) -> Option<Caveat> {
    let chart = &statechart.chart;
    let is_leaf = |&node: &usize| {
        chart.nodes[node].kind.is_state()
            && chart.substates(node).next().is_none()
            && chart.nodes[node].name != "[*]"
    };
    let ending = statechart.taken_arrows().map(|arrow| &chart.arrows[arrow]).filter(|arrow| {
        arrow.events.is_empty()
            && arrow.targets.iter().any(|&it| chart.nodes[it].kind == NodeKind::Final)
    });
    let active = model.machine.states().flat_map(|state| statechart.leaves(state));
    let kept = active.chain(ending.map(|arrow| arrow.source));
    if_most_are_lost(chart.nodes.len(), is_leaf, kept, "states")
}

/// Only arrows out of states count, since a start or a choice is just a part of another step.
fn lost_arrows(statechart: &Statechart) -> Option<Caveat> {
    let Chart { nodes, arrows, .. } = &statechart.chart;
    let counts = |&arrow: &usize| nodes[arrows[arrow].source].kind.is_state();
    if_most_are_lost(arrows.len(), counts, statechart.taken_arrows(), "arrows")
}

/// The things are numbered up to `total`, and `kept` may name one many times.
fn if_most_are_lost(
    total: usize,
    counts: impl Fn(&usize) -> bool,
    kept: impl Iterator<Item = usize>,
    things: &'static str,
) -> Option<Caveat> {
    let mut is_kept = vec![false; total];
    kept.for_each(|thing| is_kept[thing] = true);
    let counted: Vec<bool> = (0..total).filter(counts).map(|thing| is_kept[thing]).collect();
    let (kept, written) = (counted.iter().filter(|&&it| it).count(), counted.len());
    (2 * kept < written).then_some(Caveat::Lost { kept, written, things })
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Caveat::NoEvent => write!(formatter, "the chart has no event"),
            Caveat::NothingVisible => write!(formatter, "a tester can see nothing"),
            Caveat::Lost { kept, written, things } => {
                write!(formatter, "the machine has only {kept} of the chart's {written} {things}")
            }
        }
    }
}
