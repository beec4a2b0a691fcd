//! `misspelt-name`, for the states and the events of a chart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mistake::{Mend, Mistake};
use crate::names::Names;
use crate::problem::{Problem, ProblemCode, Severity};
use crate::span::Span;
use crate::statechart::chart::{Action, Chart, Dialect, Links, NodeId, NodeKind};
use crate::text::{
    Difference, Misspelling, is_inflection, is_other_prefix, misspellings, show_text,
};

/// Names, and for each the places that write it and the nodes that have it.
#[derive(Default)]
struct Uses {
    names: Names,
    places: Vec<Vec<Span>>,
    nodes: Vec<FxHashSet<NodeId>>,
}

/// The mistakes, and for each state that only a misspelling has made, the one that it should be.
pub(super) fn find(chart: &Chart) -> (Vec<Mistake>, FxHashMap<NodeId, NodeId>) {
    let (mut mistakes, mut merged) = (of_events(chart), FxHashMap::default());
    // SCXML declares its states, and there a wrong name is an error.
    if chart.dialect == Dialect::Scxml {
        return (mistakes, merged);
    }
    let states = chart.mentions.iter().filter(|&&(_, node)| {
        let kind = chart.nodes[node].kind;
        kind != NodeKind::Initial && !kind.is_history()
    });
    let uses = Uses::of(states.map(|&(span, node)| (chart.nodes[node].name.as_str(), span, node)));
    let links = Links::of(&chart.nodes, &chart.arrows);
    let node = |name: usize| *uses.nodes[name].iter().min().expect("a name has a use");
    let is_bare_leaf =
        |it: NodeId| chart.nodes[it].kind == NodeKind::State && chart.nodes[it].children.is_empty();
    let is_likely = |Misspelling { written, meant, difference }| {
        let (a, b) = (node(written), node(meant));
        let (name, like) = (uses.names.get(written), uses.names.get(meant));
        let lacks_a_side =
            |it: NodeId| links[it].incoming.is_empty() || links[it].outgoing.is_empty();
        // A composite `Idle` may hold an `idle`, and a choice `check` may follow a state `Check`.
        let may_be_meant = match difference {
            Difference::Form | Difference::Space => false,
            Difference::Case if is_bare_leaf(a) && is_bare_leaf(b) => {
                chart.nodes[a].parent != chart.nodes[b].parent && !lacks_a_side(a)
            }
            Difference::Case => !lacks_a_side(a) && !lacks_a_side(b),
            // `Saved` may follow `Save`. Only a dropped ending is taken for a slip.
            Difference::Slip if name.len() >= like.len() && is_inflection(name, like) => true,
            // Two names that are each used once are one if an arrow ends in one and goes on from the other.
            Difference::Slip => {
                uses.places[meant].len() == 1 && links[a].incoming.len() == links[b].incoming.len()
            }
        };
        let is_nested = chart.around([a, b]).is_some_and(|it| it == a || it == b);
        (is_bare_leaf(a) || is_bare_leaf(b)) && !is_nested && !may_be_meant
    };
    for found in uses.misspellings(is_likely) {
        let (a, b) = (node(found.written), node(found.meant));
        merged.extend([if is_bare_leaf(a) { (a, b) } else { (b, a) }]);
        mistakes.push(uses.report("state", found));
    }
    (mistakes, merged)
}

fn of_events(chart: &Chart) -> Vec<Mistake> {
    let taken =
        chart.arrows.iter().flat_map(|arrow| arrow.events.iter().map(|it| (it, arrow.source)));
    let made = chart.actions().filter_map(|action| match action {
        Action::Raise(event) | Action::Send(event) => Some((event, Chart::ROOT)),
        _ => None,
    });
    let uses = Uses::of(taken.chain(made).map(|(it, node)| (it.text.as_str(), it.span, node)));
    let is_likely = |Misspelling { written, meant, difference }| {
        // A state that takes both tells them apart on purpose.
        let mut both = uses.nodes[written].intersection(&uses.nodes[meant]);
        let are_told_apart = both.any(|&node| node != Chart::ROOT);
        let is_weak_slip = difference == Difference::Slip
            && (uses.places[meant].len() == 1
                || is_inflection(uses.names.get(written), uses.names.get(meant)));
        difference.is_invisible() || !are_told_apart && !is_weak_slip
    };
    uses.misspellings(is_likely).into_iter().map(|found| uses.report("event", found)).collect()
}

impl Uses {
    fn of<'a>(all: impl Iterator<Item = (&'a str, Span, NodeId)>) -> Self {
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|&(_, span, _)| span);
        let mut uses = Uses::default();
        for (name, span, node) in all {
            let index = uses.names.intern(name);
            uses.places.resize_with(uses.names.len(), Vec::new);
            uses.nodes.resize_with(uses.names.len(), FxHashSet::default);
            uses.nodes[index].insert(node);
            // One place may give several arrows.
            if uses.places[index].last() != Some(&span) {
                uses.places[index].push(span);
            }
        }
        uses
    }

    fn misspellings(&self, is_likely: impl Fn(Misspelling) -> bool) -> Vec<Misspelling> {
        let is_other_word = |it: Misspelling| {
            it.difference == Difference::Slip
                && is_other_prefix(self.names.get(it.written), self.names.get(it.meant))
        };
        misspellings(
            &self.names,
            |name| self.places[name].len(),
            |it| !is_other_word(it) && is_likely(it),
        )
    }

    fn report(&self, noun: &str, found: Misspelling) -> Mistake {
        let [written, meant] = [found.written, found.meant].map(|it| self.names.get(it).to_owned());
        let (places, shown) = (self.places[found.written].clone(), show_text(&meant));
        let message = found.difference.message(noun, &show_text(&written), &shown);
        let problem =
            Problem::new(ProblemCode::MisspeltName, Severity::Warning, places[0], message)
                .with_related(self.places[found.meant][0], &format!("{shown} is here"));
        Mistake { problem, mend: Some(Mend::Respell { places, written, meant }) }
    }
}
