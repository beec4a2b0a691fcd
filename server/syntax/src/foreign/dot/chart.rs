//! Reads a graph as a statechart: its nodes (`chart_nodes`), an arrow for each transition of each
//! edge (`chart_labels`), and then what drawings leave unsaid.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{Color, Shape};
use super::chart_labels::{ChartLabels, Line};
use super::chart_nodes::Placed;
use super::composites::{Composites, borders};
use super::graph::{Edge, End, Graph, Node};
use super::label::Shown;
use super::notes::add_notes;
use super::parts::{Part, is_point};
use crate::Message;
use crate::foreign::diagram::Behaviour;
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{MAX_IMPLIED, Sketch, Stroke};
use crate::span::Span;
use crate::statechart::{Chart, NodeId, NodeKind};
use crate::text::{is_among, show_text};

const MARK_THE_START: &str = "to be sure, draw an edge to it from a node with `shape=point`";

/// How the graph would be read if it were flat, as far as that bears on its labels.
#[derive(Clone, Copy)]
pub(super) struct Leaning {
    pub(super) is_mealy: bool,
    pub(super) is_moore: bool,
}

struct Drawing<'r, 'g, 'a> {
    reader: &'r mut Reader<'a>,
    graph: &'g Graph<'a>,
    parts: Vec<Part>,
    composites: Composites,
    placed: Placed,
    sketch: Sketch,
    /// The composite states that say where they start.
    started: FxHashSet<NodeId>,
    /// The states that do something on being entered or left, or that hold others.
    with_borders: FxHashSet<NodeId>,
}

pub(super) fn sketch<'a>(
    reader: &mut Reader<'a>,
    graph: &Graph<'a>,
    parts: &[Part],
    header: Span,
    leaning: Leaning,
) -> Sketch {
    let composites = Composites::new(graph, parts);
    let parts = parts_in_a_chart(graph, parts, &composites);
    add_notes(reader, graph, &parts, None, header);
    let mut sketch = Sketch::new(header);
    let placed = Placed::new(reader, &mut sketch, graph, &parts, &composites, leaning.is_moore);
    let described = sketch.items.iter().filter(|(_, item, _)| item.is_entry_or_exit());
    let with_borders = described.map(|it| it.0).chain(placed.of_cluster.iter().copied()).collect();
    let started = FxHashSet::default();
    let mut drawing =
        Drawing { reader, graph, parts, composites, placed, sketch, started, with_borders };
    drawing.started = graph.edges.iter().filter_map(|edge| drawing.started_by(edge)).collect();
    drawing.add_edges(ChartLabels::new(graph, leaning.is_mealy));
    drawing.mark_final_states();
    drawing.find_regions();
    drawing.rest_in_composites();
    drawing.start_at_the_highlight();
    drawing.start_at_the_first();
    drawing.doubt_choices();
    drawing.sketch
}

/// A node that stands for a composite is no marker, nor is one whose edges have their labels at
/// their ends.
fn parts_in_a_chart(graph: &Graph, parts: &[Part], composites: &Composites) -> Vec<Part> {
    let mut parts = parts.to_vec();
    let labelled = graph.edges.iter().filter(|edge| graph.attributes_of(edge).end_label.is_some());
    let ends = labelled.flat_map(|edge| [edge.source.node(), edge.target.node()]);
    let stand_ins = (0..parts.len()).filter(|&node| composites.stands_for[node].is_some());
    for node in ends.filter(|&node| !graph.nodes[node].is_in_legend).chain(stand_ins) {
        parts[node] = Part::State;
    }
    parts
}

impl Drawing<'_, '_, '_> {
    /// The state that the edge says the start of, if it does.
    fn started_by(&self, edge: &Edge) -> Option<NodeId> {
        let [source, target] = self.graph.drawn_ways(edge).next()?;
        let (node, draft) = (&self.graph.nodes[source.node()], &self.sketch.draft);
        let target = self.placed.of_node[target.node()]?;
        let is_inside = |state: NodeId| state != target && draft.is_within(target, state);
        if self.placed.is_start[source.node()] {
            // A point may be drawn in one cluster, and lead out of it.
            return draft.ancestry(self.placed.around(node.cluster)).find(|&it| is_inside(it));
        }
        // The point that stands for a composite is also its start. pytransitions joins that edge's
        // empty label to those of others, as in `down | `.
        let composite = self.placed.of_cluster[self.composites.stands_for[source.node()]?];
        let has_empty_label =
            self.graph.any_label(self.graph.attributes_of(edge)).is_none_or(|it| {
                let shown = Shown::new(self.graph.value(it));
                shown.excerpt().split("|").any(|part| part.trim().is_empty())
                    && !shown.excerpt().contains("||")
            });
        (is_point(node) && has_empty_label && is_inside(composite)).then_some(composite)
    }

    fn add_edges(&mut self, mut labels: ChartLabels) {
        let graph = self.graph;
        // A statement's edges follow each other, and a default label may be on many statements.
        let mut latest: (Option<Span>, Vec<Line>) = (None, Vec::new());
        let mut has_noted_loop = false;
        for edge in &graph.edges {
            let span = graph.statements[edge.statement()].span;
            let attributes = graph.attributes_of(edge);
            let label = graph.any_label(attributes);
            if label.is_none() && edge.source.node() == edge.target.node() {
                if !attributes.is_invisible && !std::mem::replace(&mut has_noted_loop, true) {
                    self.reader.note(span, "a loop with no label is read as staying in its state");
                }
                continue;
            }
            if let Some(at) = label.filter(|_| latest.0 != label) {
                latest = (label, labels.read(self.reader, at));
            }
            let bare = [Line { behaviour: Behaviour::default(), is_internal: None }];
            let lines = if label.is_some() { &latest.1[..] } else { &bare };
            if self.sketch.strokes.len() + lines.len() > graph.statements.len() + MAX_IMPLIED {
                return self.reader.limit(span, MAX_IMPLIED, "implied arrows");
            }
            graph.drawn_ways(edge).for_each(|ends| self.add_edge(edge, ends, lines, span));
        }
    }

    fn add_edge(&mut self, edge: &Edge, ends: [End; 2], lines: &[Line], span: Span) {
        let mut borders = borders(self.graph, edge);
        if ends[0].at != edge.source.at {
            borders.reverse();
        }
        let [tail, head] = ends.map(|end| self.placed.of_node[end.node()]);
        for (end, node) in ends.into_iter().zip([tail, head]) {
            self.sketch.draft.mentions.extend(node.map(|node| (end.at, node)));
        }
        // A composite with no start is entered at the node that the edge was drawn to.
        let entered = borders[1].map(|it| self.placed.of_cluster[it]);
        let Some(target) = entered.filter(|it| self.started.contains(it)).or(head) else {
            if self.placed.is_start[ends[1].node()] {
                self.reader
                    .error(ends[1].at, "this marks the initial state, so no edge can lead to it");
            }
            return;
        };
        let source = match (self.started_by(edge), tail) {
            (Some(parent), None) => self.sketch.start_in(parent, ends[0].at),
            (Some(parent), Some(composite)) => {
                let has_events = lines.iter().any(|line| !line.behaviour.events.is_empty());
                if !has_events {
                    self.sketch.start_in(parent, ends[0].at)
                } else {
                    self.sketch.start_at(parent, target, span);
                    composite
                }
            }
            (None, Some(tail)) => borders[0].map_or(tail, |it| self.placed.of_cluster[it]),
            (None, None) => return,
        };
        // state-machine-cat hangs a choice's text on a loop that cannot be seen.
        if source == target && self.graph.attributes_of(edge).is_invisible {
            return;
        }
        for Line { behaviour, is_internal } in lines {
            let is_internal = source == target && self.is_internal(source, *is_internal, span);
            let (target, behaviour) = (Some(target).filter(|_| !is_internal), behaviour.clone());
            self.sketch.strokes.push(Stroke { source, target, behaviour, span });
        }
    }

    /// Whether a loop stays in its state, and does not leave it and enter it again.
    fn is_internal(&mut self, state: NodeId, by_label: Option<bool>, span: Span) -> bool {
        let is_guess =
            by_label.is_none() && self.graph.is_by_stateless && self.with_borders.contains(&state);
        if is_guess {
            let message =
                Message::from("this loop is read as staying in its state, with no exit or entry")
                    .with_note(
                        "Stateless draws an internal, an ignored and a re-entering trigger alike",
                    );
            self.reader.warn(span, message);
        }
        by_label.unwrap_or(is_guess)
    }

    /// A bare edge from a simple state to an end point only marks that state as one where a run may
    /// end. As an arrow it would be taken at once.
    fn mark_final_states(&mut self) {
        let nodes = self.placed.of_node.iter().zip(&self.parts);
        let ends: FxHashSet<NodeId> =
            nodes.filter(|(_, part)| **part == Part::End).filter_map(|(node, _)| *node).collect();
        let holders: FxHashSet<NodeId> = self.placed.of_cluster.iter().copied().collect();
        let Sketch { draft, strokes, items, .. } = &mut self.sketch;
        let (marks, kept): (Vec<Stroke>, Vec<Stroke>) = strokes.drain(..).partition(|it| {
            it.target.is_some_and(|target| ends.contains(&target))
                && draft.nodes[it.source].kind == NodeKind::State
                && !holders.contains(&it.source)
        });
        *strokes = kept;
        let internal = items.iter().filter(|it| !it.1.is_entry_or_exit()).map(|it| it.0);
        let sources: FxHashSet<NodeId> =
            strokes.iter().map(|it| it.source).chain(internal).collect();
        let targets: FxHashSet<NodeId> = strokes.iter().filter_map(|it| it.target).collect();
        for mark in marks.iter().filter(|mark| !sources.contains(&mark.source)) {
            draft.nodes[mark.source].kind = NodeKind::Final;
        }
        let is_dropped = |node: &NodeId| ends.contains(node) && !targets.contains(node);
        ends.iter().filter(|it| is_dropped(it)).for_each(|&end| draft.nodes[end].parent = None);
        draft.mentions.retain(|(_, node)| !is_dropped(node));
        items.retain(|(node, ..)| !is_dropped(node));
    }

    /// A composite is parallel if it holds only composites with starts of their own, and nothing
    /// leads from one of them to another.
    fn find_regions(&mut self) {
        let draft = &self.sketch.draft;
        let mut regions: FxHashMap<NodeId, usize> = FxHashMap::default();
        let mut serial: FxHashSet<NodeId> = [Chart::ROOT].into_iter().collect();
        for (index, parent) in
            draft.nodes.iter().enumerate().filter_map(|(at, it)| Some((at, it.parent?)))
        {
            match self.started.contains(&index) {
                true => *regions.entry(parent).or_default() += 1,
                false => _ = serial.insert(parent),
            }
        }
        regions.retain(|parent, count| *count > 1 && !serial.contains(parent));
        for stroke in self.sketch.strokes.iter().filter(|_| !regions.is_empty()) {
            let Some(target) = stroke.target else { continue };
            let around = draft.ancestry(stroke.source).find(|&it| draft.is_within(target, it));
            serial.extend(around.filter(|&it| it != stroke.source && it != target));
        }
        for &parent in regions.keys().filter(|parent| !serial.contains(parent)) {
            let node = &mut self.sketch.draft.nodes[parent];
            node.kind = NodeKind::Parallel;
            let message =
                format!("the clusters in {} are read as active together", show_text(&node.name));
            let cause = "each has a start, and no edge leads from one to another";
            self.reader.warn(node.span, Message::from(message).with_note(cause));
        }
    }

    /// In Stateless and pytransitions, a composite with no start is also a state to rest in. It
    /// gets a child of its own name.
    fn rest_in_composites(&mut self) {
        let targets: FxHashSet<NodeId> =
            self.sketch.strokes.iter().filter_map(|it| it.target).collect();
        let mut leaves: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for (&state, namesake) in self.placed.of_cluster.iter().zip(&self.composites.namesakes) {
            let is_drawn =
                namesake.is_some_and(|it| !self.graph.nodes[it].attributes.is_invisible());
            let node = &self.sketch.draft.nodes[state];
            let (name, span, kind) = (node.name.clone(), node.span, node.kind);
            if is_drawn
                && kind == NodeKind::State
                && targets.contains(&state)
                && !self.sketch.has_start(state)
            {
                let leaf = self.sketch.draft.add(&name, NodeKind::State, state, span);
                self.sketch.start_at(state, leaf, span);
                leaves.insert(state, leaf);
            }
        }
        // Stateless does not leave a state on the way up to it from one of its substates.
        let Sketch { draft, strokes, .. } = &mut self.sketch;
        for stroke in strokes.iter_mut().filter(|_| self.graph.is_by_stateless) {
            let upwards = stroke
                .target
                .filter(|&it| it != stroke.source && draft.is_within(stroke.source, it));
            stroke.target = upwards.and_then(|it| leaves.get(&it).copied()).or(stroke.target);
        }
    }

    /// With no start point, a state that stands out is a better guess than the first one written.
    /// Libraries draw the current state so, and people the initial one.
    fn start_at_the_highlight(&mut self) {
        let is_highlighted = |node: &Node| {
            // looplab/fsm has only the colour, which people would rather give to an error.
            let is_red = node.attributes.color == Some(Color::named("red"));
            let is_plain =
                node.attributes.shape() == Shape::Other && node.attributes.label.is_none();
            node.attributes.has_double_outline() || is_red && is_plain && self.graph.name == "fsm"
        };
        let sources: FxHashSet<NodeId> = self.sketch.strokes.iter().map(|it| it.source).collect();
        let is_left =
            |&state: &NodeId| self.sketch.draft.ancestry(state).any(|it| sources.contains(&it));
        let nodes = self.graph.nodes.iter().zip(&self.placed.of_node);
        let highlights = nodes.filter(|(node, _)| is_highlighted(node)).filter_map(|(_, it)| *it);
        if !self.sketch.has_start(Chart::ROOT)
            && let [state] = highlights.filter(is_left).take(2).collect::<Vec<_>>()[..]
        {
            let node = &self.sketch.draft.nodes[state];
            let (span, shown) = (node.span, show_text(&node.name));
            let message = Message::from(format!(
                "{shown} is highlighted, so it is read as the initial state"
            ));
            self.reader.warn(span, message.with_help(MARK_THE_START));
            self.sketch.start_at(Chart::ROOT, state, span);
        }
    }

    /// With nothing else to go by, the first state written starts. But a graph may list some nodes
    /// first only to give them a shape, as it often does its final states.
    fn start_at_the_first(&mut self) {
        let Sketch { draft, strokes, .. } = &self.sketch;
        let is_state = |node: &NodeId| draft.nodes[*node].kind.is_state();
        let at_top =
            |node: NodeId| draft.ancestry(node).find(|&it| draft.parent(it) == Chart::ROOT);
        let mut sources = strokes.iter().map(|it| it.source).filter(is_state).filter_map(at_top);
        let mentions = draft.mentions.iter().filter(|(_, node)| is_state(node));
        let written = mentions.min_by_key(|(span, _)| *span).and_then(|&(_, node)| at_top(node));
        let Some((written, first_source)) = written.zip(sources.clone().next()) else { return };
        let is_left = sources.any(|source| source == written);
        let is_entered = strokes.iter().any(|it| it.target.and_then(at_top) == Some(written));
        if self.sketch.has_start(Chart::ROOT) || written == first_source || is_left && !is_entered {
            return;
        }
        let state = if is_left { written } else { first_source };
        let (span, shown) = (draft.nodes[state].span, show_text(&draft.nodes[state].name));
        let message =
            Message::from(format!("nothing marks the initial state, so {shown} is taken"));
        self.reader.warn(span, message.with_help(MARK_THE_START));
        self.sketch.start_at(Chart::ROOT, state, span);
    }

    /// Warns where words on the edges out of a diamond or a dot may have been meant as events, and
    /// where bare edges may have been meant as a fork.
    fn doubt_choices(&mut self) {
        let (mut doubted, mut with_bare_edge) = (FxHashSet::default(), FxHashSet::default());
        for Stroke { source, behaviour, .. } in &self.sketch.strokes {
            let node = &self.sketch.draft.nodes[*source];
            let is_answer =
                |word: &str| is_among(&word.to_lowercase(), "yes no y n true false else");
            let is_bare = behaviour.events.is_empty() && behaviour.guard.is_none();
            let consequence = if node.kind != NodeKind::Choice {
                continue;
            } else if behaviour.events.iter().any(|event| !is_answer(&event.text)) {
                "so the words on its edges are conditions, not events"
            } else if is_bare && !with_bare_edge.insert(source) {
                "so only one of its edges is taken"
            } else {
                continue;
            };
            if doubted.insert(source) {
                let shown = show_text(&node.name);
                self.reader.warn(node.span, format!("{shown} is read as a choice, {consequence}"));
            }
        }
    }
}
