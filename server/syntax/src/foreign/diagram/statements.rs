//! The lines of a Mermaid or PlantUML state diagram, without comments, notes and styling.

use crate::Format;
use crate::foreign::reader::Reader;
use crate::foreign::text::{first_word, is_blank, lines, trim};
use crate::foreign::typography::{is_quote, is_typographic};

/// First words of lines that only affect the drawing.
const DECORATION: [&str; 27] = [
    "direction",
    "classDef",
    "class",
    "style",
    "click",
    "accTitle",
    "accDescr",
    "hide",
    "show",
    "scale",
    "title",
    "header",
    "footer",
    "caption",
    "legend",
    "skinparam",
    "skin",
    "note",
    "left",
    "top",
    "center",
    "right",
    "remove",
    "restore",
    "mainframe",
    "sprite",
    "url",
];

/// The first line that is no comment and no front matter.
pub(super) fn header(text: &str) -> Option<&str> {
    let mut lines =
        lines(text).filter(|line| !["%%", "'", "```"].iter().any(|mark| line.starts_with(mark)));
    match lines.next()? {
        "---" => lines.skip_while(|line| *line != "---").nth(1),
        first => Some(first),
    }
}

/// The statements in `body`, the text after the header.
pub(super) fn statements<'a>(reader: &mut Reader, body: &'a str, format: Format) -> Vec<&'a str> {
    let mut statements = Vec::new();
    let mut lines = lines(body);
    while let Some(line) = lines.next() {
        let line = match format {
            Format::Mermaid => trim(line.split("%%").next().unwrap_or(line)),
            _ => without_comments(line),
        };
        let (word, rest) = first_word(line);
        let keyword = word.trim_end_matches([':', '{']);
        let is_decoration = DECORATION.iter().any(|known| known.eq_ignore_ascii_case(keyword))
            && !rest.starts_with(|char| {
                "-<>=:".contains(char) || is_typographic(char) && !is_quote(char)
            });
        if word == "@enduml" {
            if let Some(next) = lines.find(|line| line.starts_with("@start")) {
                reader.error(next, "a file holds one machine, but another diagram starts here");
            }
        } else if let Some(end) = block_end(line, is_decoration) {
            if !lines.any(|line| is_end(line, end)) {
                reader.error(line, format!("expected `{end}` to close this"));
            }
        } else if word.starts_with('!') && !["!theme", "!pragma", "!option"].contains(&word) {
            reader.warn(line, "preprocessor lines are not run, so what they would add is missing");
        } else if !(is_decoration || line.is_empty() || line.starts_with(['!', '`'])) {
            statements.push(line);
        }
    }
    statements
}

/// PlantUML's comments, where they start or end a line.
fn without_comments(mut line: &str) -> &str {
    if let Some((_, after)) = line.strip_prefix("/'").and_then(|rest| rest.split_once("'/")) {
        line = trim(after);
    }
    if let Some((before, _)) = line.strip_suffix("'/").and_then(|rest| rest.rsplit_once("/'")) {
        line = trim(before);
    }
    if line.starts_with('\'') { &line[..0] } else { line }
}

/// What closes the block of text that the line opens.
fn block_end(line: &str, is_decoration: bool) -> Option<&'static str> {
    let (word, rest) = first_word(line);
    let word = &*word.to_ascii_lowercase();
    match word {
        _ if line.starts_with("/'") => Some("'/"),
        "<style>" => Some("</style>"),
        _ if !is_decoration => None,
        "note" if !rest.contains(':') && !rest.starts_with('"') => Some("end note"),
        "legend" => Some("end legend"),
        "title" if rest.is_empty() => Some("end title"),
        "header" if rest.is_empty() => Some("end header"),
        "footer" if rest.is_empty() => Some("end footer"),
        _ if line.contains('{')
            && !line.contains('}')
            && !word.ends_with(':')
            && word != "note" =>
        {
            Some("}")
        }
        _ => None,
    }
}

fn is_end(line: &str, end: &str) -> bool {
    let letters = |text: &'_ str| text.replace(is_blank, "").to_ascii_lowercase();
    if end.starts_with("end") { letters(line) == letters(end) } else { line.ends_with(end) }
}
