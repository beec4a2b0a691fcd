//! Reading a whole text: the graph is parsed, judged, and then lowered to a model.

use super::automaton::{Automaton, Census, Reading, reading};
use super::chart::{self, Leaning};
use super::edge_labels::{EdgeLabels, transitions};
use super::edits::EdgeEdits;
use super::graph::{Edge, Graph};
use super::lexer::{Token, comments, token_from};
use super::lower::{Drawing, lower};
use super::meanings::meanings;
use super::notes::{add_notes, doubt_acceptor, doubt_labels};
use super::parser::parse;
use super::parts::{Part, are_states_settled, is_point, parts};
use super::remaining::is_catch_all;
use super::signs::{is_guarded, needs_a_chart, shows_states};
use crate::foreign::reader::Reader;
use crate::foreign::sketch::{assigns, lone_event};
use crate::options::lines_with_options;
use crate::span::{Excerpt, Span};
use crate::text::is_typographic;
use crate::{Format, Model, NotAMachine, ReadOptions};

/// Whether the text opens a graph.
pub(crate) fn is_dot(text: &str) -> bool {
    let keyword = header(text);
    let next = token_from(text, keyword.span().end());
    let brace = if next.is_id() { token_from(text, next.span().end()) } else { next };
    // `graph { -- a / b -> c` is our own language, with a slip.
    let line = &text[crate::line_at(text, brace.span().start()).range()];
    let code = line.split("//").next().unwrap_or(line);
    let is_own = code.contains('/') && code.contains("->") && !code.contains('=');
    let opens = brace.raw == "{" && !is_own;
    opens && (keyword.is_keyword("digraph") || keyword.is_keyword("graph"))
}

pub(crate) fn read(reader: Reader) -> Result<Model, NotAMachine> {
    read_for_editing(reader).map(|(model, _)| model)
}

/// Whether the text is a machine, or a statechart that shows itself to be one by more than its
/// labels. It flattens nothing.
pub(crate) fn is_of_states(text: &str) -> bool {
    let (mut reader, header) =
        (Reader::new(text, Format::Dot, &ReadOptions::default()), header(text));
    if !header.is_keyword("digraph") {
        return false;
    }
    let graph = &parse(&mut reader, header);
    let parts = &parts(graph);
    let labels = &EdgeLabels::new(graph, parts);
    match reading(graph, parts, labels, &Census::of(graph, parts, labels)) {
        Ok(Reading::Chart(None)) => shows_states(graph, parts),
        Ok(_) => true,
        Err(_) => is_pasted(&reader) || reader.refuse(header.raw, "").is_ok(),
    }
}

/// Also gives what is needed to read a changed edge alone, unless the rest could depend on it.
pub(crate) fn read_for_editing(
    mut reader: Reader,
) -> Result<(Model, Option<EdgeEdits>), NotAMachine> {
    let header = header(reader.text);
    let refuse =
        |reader: Reader, reason: &str| reader.refuse(header.raw, reason).map(|model| (model, None));
    if header.is_keyword("graph") {
        return refuse(reader, "this is an undirected graph; a machine is a `digraph`");
    } else if !header.is_keyword("digraph") {
        return refuse(reader, "this is no DOT graph: it does not start with `digraph`");
    }
    let graph = &parse(&mut reader, header);
    let parts = &parts(graph);
    let labels = &EdgeLabels::new(graph, parts);
    let census = Census::of(graph, parts, labels);
    if lines_with_options(reader.whole()).next().is_some() {
        comments(reader.text).into_iter().for_each(|comment| reader.builder.comment(comment));
    }
    let has_variables = !reader.builder.chart_options().variables.all().is_empty();
    let mut exchanges = labels.shown.iter().flat_map(|label| label.exchanges().0);
    let has_assignments = has_variables && exchanges.any(|(_, output)| assigns(&reader, output));
    let reading = reading(graph, parts, labels, &census).map(|reading| match reading {
        Reading::Flat(automaton) if has_assignments => Reading::Chart(Some(automaton)),
        other => other,
    });
    let automaton = match reading {
        Ok(Reading::Flat(automaton)) => automaton,
        // Typographic quotes have hidden the labels, and that error says more than a refusal.
        _ if is_pasted(&reader) => return Ok((reader.finish(), None)),
        Ok(Reading::Chart(like)) => {
            let model = read_chart(reader, graph, parts, labels, like, header.span())?;
            return Ok((model, None));
        }
        Err(reason) => return refuse(reader, &reason),
    };
    add_notes(&mut reader, graph, parts, Some(automaton), header.span());
    if automaton == Automaton::Acceptor {
        doubt_acceptor(&mut reader, graph, parts, labels);
    }
    let is_literal = graph.is_converted();
    let is_doubted = automaton == Automaton::Mealy
        && !is_literal
        && doubt_labels(&mut reader, graph, parts, labels);
    let (meanings, stand_alone) = meanings(graph, parts, labels, automaton, !is_literal);
    let mut inputs = meanings.iter().flat_map(|meaning| &meaning.entries).map(|(input, _)| input);
    // An edge can be read alone only if no judgement of the whole graph could change with it: the
    // kind of automaton, which inputs are lists, what `other` stands for, and which nodes are
    // states.
    let are_edges_independent = automaton == Automaton::Mealy
        && stand_alone
        && !is_doubted
        && !has_variables
        && !labels.shown.iter().any(is_guarded)
        && !graph.statements.iter().any(|statement| statement.attributes.has_chart_attributes())
        && (census.with_output, census.probable) == (census.edges, 0)
        && (is_literal || !inputs.clone().any(|input| is_catch_all(input)))
        && !inputs.any(|input| input.contains(['\n', '\r']))
        && are_nodes_settled(graph, parts);
    let edits = are_edges_independent.then(|| EdgeEdits::new(graph));
    lower(&mut reader, Drawing { graph, parts, labels, meanings, automaton, is_literal });
    Ok((reader.finish(), edits))
}

/// `like` is the automaton that most of the graph looks like.
fn read_chart<'a>(
    mut reader: Reader<'a>,
    graph: &Graph<'a>,
    parts: &[Part],
    labels: &EdgeLabels,
    like: Option<Automaton>,
    header: Span,
) -> Result<Model, NotAMachine> {
    let is_mealy = like == Some(Automaton::Mealy);
    // Any graph with labels can be read as a chart, and a slash in one is often that of a path.
    if reader.builder.skips_doubtful_charts() && !is_mealy && !shows_states(graph, parts) {
        let reason = "only its labels suggest a statechart, so this graph is read only on request";
        return Err(NotAMachine { span: header, reason: reason.into() });
    }
    let leaning = Leaning { is_mealy, is_moore: like == Some(Automaton::Moore) };
    let sketch = chart::sketch(&mut reader, graph, parts, header, leaning);
    if reader.builder.skips_documentation() && !sketch.has_actions() {
        return Err(NotAMachine::documentation(header));
    }
    // In a flat machine this would be a slip, which must not pass in silence.
    if is_mealy && !needs_a_chart(graph, parts, labels) {
        let lacking: Vec<bool> =
            labels.shown.iter().map(|it| it.exchanges().0.is_empty()).collect();
        let is_from_state = |edge: &&Edge| !is_point(&graph.nodes[edge.source.node()]);
        let mut edges = transitions(graph, parts).filter(is_from_state);
        let first = edges.find(|edge| labels.of(edge).is_some_and(|label| lacking[label]));
        if let Some(label) = first.and_then(|edge| graph.attributes_of(edge).drawn_label()) {
            reader.warn(label, lone_event());
        }
    }
    Ok(sketch.finish(reader))
}

/// Whether each node stays what it is, under its own id, whichever transitions it has.
fn are_nodes_settled(graph: &Graph, parts: &[Part]) -> bool {
    let unused_names = graph.attributes.exact_inputs.or(graph.attributes.exact_outputs);
    !graph.has_edge_context
        && unused_names.is_none()
        && graph.nodes.iter().all(|node| node.attributes.exact_state.is_none())
        && transitions(graph, parts).all(|edge| graph.attributes_of(edge).is_labelled())
        && are_states_settled(graph, parts)
}

/// Whether a line looks like a transition that a word processor has made unreadable.
fn is_pasted(reader: &Reader) -> bool {
    let is_edge = |line: Excerpt| {
        line.contains(is_typographic) && line.contains("label") && line.contains('/')
    };
    reader.has_failed() && reader.whole().lines().any(is_edge)
}

/// The keyword that opens the graph, or whatever stands in its place.
pub(super) fn header(text: &str) -> Token<'_> {
    let first = token_from(text, 0);
    if first.is_keyword("strict") { token_from(text, first.span().end()) } else { first }
}
