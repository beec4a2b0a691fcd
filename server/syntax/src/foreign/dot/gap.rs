//! The states and events that fit a place in a graph.

use super::edge_labels::transitions;
use super::parser::parse;
use super::parts::{Part, parts};
use super::read::header;
use crate::foreign::diagram::{Shown, behaviours};
use crate::foreign::gap::{Cursor, Gap};
use crate::foreign::reader::Reader;
use crate::format::Format;
use crate::model::Kind;
use crate::options::ReadOptions;
use crate::span::{Excerpt, Span};

/// The escapes that end a line of a label.
const LINE_BREAKS: [&str; 2] = ["\\n", "\\l"];

pub(crate) fn gap(text: &str, offset: usize) -> Option<Gap> {
    let graph = &parse(&mut Reader::new(text, Format::Dot, &ReadOptions::default()), header(text));
    let (cursor, parts) = (Cursor::new(text, offset), parts(graph));
    if let Some(label) = open_label(cursor) {
        let labels = transitions(graph, &parts).filter_map(|it| graph.attributes_of(it).label);
        let names = labels.flat_map(|label| events(text, label)).collect();
        return Some(Gap { kind: Kind::Input, word: cursor.event_in(label)?, names });
    }
    let is_statement = !["//", "/*", "#", "["].iter().any(|mark| cursor.before.contains(mark));
    let word = cursor.end_of_arrow().filter(|_| is_statement)?;
    let states = graph.nodes.iter().zip(&parts).filter(|(_, part)| **part == Part::State);
    let ends = transitions(graph, &parts).flat_map(|edge| [edge.source.at, edge.target.at]);
    let names = states.map(|(node, _)| node.at).chain(ends).collect();
    Some(Gap { kind: Kind::State, word, names })
}

/// The last line so far of the edge's label that the cursor is in.
fn open_label(cursor: Cursor<'_>) -> Option<&str> {
    let (lead, label) = cursor.before.rsplit_once('"').filter(|_| cursor.is_in_quotes())?;
    let attribute = lead.trim_end().strip_suffix('=')?.trim_end();
    let last_line = LINE_BREAKS.iter().fold(label, |it, mark| it.rsplit(mark).next().unwrap_or(it));
    (attribute.ends_with("label") && attribute.contains("->")).then_some(last_line)
}

fn events(text: &str, label: Span) -> Vec<Span> {
    let label = Excerpt::whole(text).slice(label.range());
    // An HTML label has its own escapes, so its names would not fit between quotes.
    if label.starts_with('<') {
        return Vec::new();
    }
    let inner = label.strip_prefix("\"").and_then(|it| it.strip_suffix("\"")).unwrap_or(label);
    let lines = inner.split(LINE_BREAKS[0]).flat_map(|part| part.split(LINE_BREAKS[1]));
    let all = lines.flat_map(|line| behaviours(&Shown::plain(line)));
    all.flat_map(|it| it.events).map(|event| event.span).collect()
}
