//! A test as a Mermaid diagram that Mermaid accepts with its default limits.
//!
//! A diagram cannot raise those limits itself. So a test is a flowchart while it has few enough
//! arrows, then a state diagram, which may have any number. Past the limit on the length of the
//! text only its first arrows are drawn, and a box says so.

use super::drawing::{Arrow, Drawing, Node};
use super::named_test::NamedTest;
use crate::text::visible;

/// Mermaid's default `maxEdges`, which only flowcharts heed.
const MAX_FLOWCHART_ARROWS: usize = 500;
/// Mermaid's default `maxTextSize`. It counts UTF-16 units, which are never more than the bytes.
const MAX_TEXT_BYTES: usize = 50_000;
/// What the box about arrows that are left out can take.
const NOTICE_BYTES: usize = 100;

/// The text, and how many arrows it lacks.
pub(super) fn write(test: &NamedTest) -> (String, usize) {
    let drawing = Drawing::of(test, escape, "<br>");
    let flowchart = (drawing.arrows.len() <= MAX_FLOWCHART_ARROWS).then(|| flowchart(&drawing));
    match flowchart.filter(|text| text.len() <= MAX_TEXT_BYTES) {
        Some(text) => (text, 0),
        None => state_diagram(&drawing),
    }
}

fn flowchart(Drawing { nodes, arrows, caption }: &Drawing) -> String {
    let mut text = String::from("flowchart TD\n");
    text.extend(nodes.iter().map(|Node { id, label, is_end }| match is_end {
        false => format!("  {id}[\"{label}\"]\n"),
        true => format!("  {id}([\"{label}\"])\n"),
    }));
    text.extend(arrows.iter().map(|Arrow { from, label, to }| {
        format!("  {} -->|\"{label}\"| {}\n", nodes[*from].id, nodes[*to].id)
    }));
    text.extend(caption.iter().map(|caption| format!("  remarks>\"{caption}\"]\n")));
    text
}

fn state_diagram(Drawing { nodes, arrows, caption }: &Drawing) -> (String, usize) {
    let declare = |id: &str, label: &str| format!("  state \"{label}\" as {id}\n");
    let mut text = String::from("stateDiagram-v2\n");
    let mut add_if_it_fits = |lines: String| {
        let fits = text.len() + lines.len() + NOTICE_BYTES <= MAX_TEXT_BYTES;
        text.extend(fits.then_some(lines));
        fits
    };
    add_if_it_fits(caption.iter().map(|caption| declare("remarks", caption)).collect());
    let mut is_declared = vec![false; nodes.len()];
    let drawn = arrows.iter().take_while(|Arrow { from, label, to }| {
        let new =
            [*from, *to].into_iter().filter(|&it| !std::mem::replace(&mut is_declared[it], true));
        let declarations: String = new.map(|it| declare(&nodes[it].id, &nodes[it].label)).collect();
        let (from, to) = (&nodes[*from].id, &nodes[*to].id);
        add_if_it_fits(format!("{declarations}  {from} --> {to}: {label}\n"))
    });
    let left_out = arrows.len() - drawn.count();
    if left_out > 0 || arrows.is_empty() {
        let notice = format!("Too large for Mermaid, so {left_out} more arrows are not drawn");
        text += &declare("incomplete", &notice);
    }
    (text, left_out)
}

/// Labels are Markdown and HTML, and Mermaid looks for statements such as `direction LR` even
/// inside quotes. So all but letters and digits go in as character references, unless they are
/// plainly harmless where they stand.
fn escape(name: &str) -> String {
    let chars: Vec<char> = visible(name).chars().collect();
    let is_between = |at: usize, test: fn(char) -> bool| {
        at > 0 && [at - 1, at + 1].iter().all(|&at| chars.get(at).copied().is_some_and(test))
    };
    let follows_direction = |at: usize| {
        let word = &chars[at.saturating_sub("direction".len())..at];
        word.iter().map(char::to_ascii_lowercase).eq("direction".chars())
    };
    let is_harmless = |at: usize| match chars[at] {
        // A label may be followed by a space, or by the next line.
        'n' | 'N' => !follows_direction(at + 1),
        '_' | ' ' | '-' => is_between(at, char::is_alphanumeric),
        // Between letters it could make a link.
        '.' => is_between(at, char::is_numeric),
        other => other.is_alphanumeric(),
    };
    let show = |(at, &char): (usize, &char)| match is_harmless(at) {
        true => char.to_string(),
        false => format!("#{};", u32::from(char)),
    };
    chars.iter().enumerate().map(show).collect()
}
