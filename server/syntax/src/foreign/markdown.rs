//! The fenced blocks of a Markdown text that are in a format for machines.

#[cfg(test)]
mod tests;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::format::Format;
use crate::span::Span;

pub(crate) struct Block {
    pub(crate) format: Format,
    /// From the first fence to the last.
    pub(crate) span: Span,
    /// Its code, in pieces that leave out the marks and indentation of the lists and quotes around.
    pub(crate) pieces: Vec<Span>,
}

pub(crate) fn blocks(text: &str) -> Vec<Block> {
    let mark = text.len() - text.trim_start_matches('\u{feff}').len();
    // The parser does not take a lone CR for a line end.
    let with_feeds = (!text.contains('\n')).then(|| text.replace('\r', "\n"));
    let events = Parser::new(&with_feeds.as_deref().unwrap_or(text)[mark..]).into_offset_iter();
    let mut events = events.map(move |(event, range)| (event, Span::from(range).shifted(mark)));
    let blocks = std::iter::from_fn(move || {
        let (format, span) = events.find_map(|(event, span)| match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                Some((language(&info)?, span))
            }
            _ => None,
        })?;
        let piece = |(event, span)| matches!(event, Event::Text(_)).then_some(span);
        Some(Block { format, span, pieces: events.by_ref().map_while(piece).collect() })
    });
    blocks.collect()
}

/// The format that a fence names, as in `mermaid`, `{#id .dot}` or `plantuml title="Door"`.
///
/// A name ends only where options can start, so `fsm_output` and `dot.js` are other languages.
fn language(info: &str) -> Option<Format> {
    let mut words = info.split(|char: char| char.is_whitespace() || "{}[](),:;=|".contains(char));
    let name = words.find(|word| !word.is_empty() && !word.starts_with('#'))?;
    Some(match name.trim_start_matches('.').to_ascii_lowercase().as_str() {
        "mermaid" | "mmd" => Format::Mermaid,
        "plantuml" | "puml" | "uml" => Format::Plantuml,
        "dot" | "graphviz" | "gv" => Format::Dot,
        "fsm" => Format::Fsm,
        "scxml" | "xml" => Format::Scxml,
        _ => return None,
    })
}

impl Block {
    pub(crate) fn code(&self, text: &str) -> String {
        self.pieces.iter().map(|piece| &text[piece.range()]).collect()
    }

    /// The code with blanks before it in place of all else, so that it keeps its offsets and lines.
    pub(crate) fn in_place(&self, text: &str) -> String {
        let blank = |byte: u8| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
        let mut alone = String::new();
        for piece in &self.pieces {
            let (start, end) = (piece.start().max(alone.len()), piece.end().max(alone.len()));
            alone.extend(text[alone.len()..start].bytes().map(blank));
            alone.push_str(&text[start..end]);
        }
        // XML allows its declaration only at the very start of a text.
        let start = alone.len() - alone.trim_start().len();
        let declared = alone[start..].starts_with("<?xml").then(|| alone[start..].find("?>"));
        if let Some(length) = declared.flatten() {
            let declaration = start..start + length + "?>".len();
            let blanks: String = alone[declaration.clone()].bytes().map(blank).collect();
            alone.replace_range(declaration, &blanks);
        }
        alone
    }
}
