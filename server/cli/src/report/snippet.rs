//! Draws a finding over its lines of the source.

use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use homing_syntax::Severity;

use super::finding::Finding;
use super::place::Place;
use crate::advice::flag_advice;
use crate::output::printable;

/// Lines are drawn as one snippet by putting blank lines between them, unless they are this far apart.
const MAX_GAP: usize = 2_000;

/// A place with its label, which the primary one lacks.
type Mark<'a> = (&'a Place, Option<&'a str>);

pub(super) fn draw(path: &str, finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&finding.message.headline)).id(finding.code);
    let notes = finding.message.notes.iter().map(|note| (Level::NOTE, note.clone()));
    let help = finding.message.help_lines(flag_advice).map(|help| (Level::HELP, help));
    let footer =
        notes.chain(help).map(|(level, line)| level.message(printable(&line).into_owned()));
    let Some(place) = &finding.place else {
        return Renderer::styled().render(&[title.element(Origin::path(path)).elements(footer)]);
    };
    let related = finding.related.iter().map(|(place, message)| (place, Some(message.as_str())));
    let mut marks: Vec<Mark<'_>> = related.chain([(place, None)]).collect();
    marks.sort_by_key(|(place, _)| (place.start.line, place.start.column));
    let mut clusters: Vec<&[Mark<'_>]> =
        marks.chunk_by(|(a, _), (b, _)| go_together(a, b)).collect();
    clusters.sort_by_key(|marks| marks.iter().all(|(_, label)| label.is_some()));

    let snippets = clusters.into_iter().map(snippet);
    // The renderer takes the column from the excerpt, which is wrong for one that is cut or escaped.
    let group = if place.excerpt[..place.highlight.start].chars().count() + 1 == place.start.column
    {
        title.elements(snippets.map(|snippet| snippet.path(path)))
    } else {
        title
            .element(Origin::path(path).line(place.start.line).char_column(place.start.column))
            .elements(snippets)
    };
    Renderer::styled().render(&[group.elements(footer)])
}

fn go_together(first: &Place, second: &Place) -> bool {
    match second.start.line - first.start.line {
        0 => first.excerpt == second.excerpt,
        gap => gap <= MAX_GAP,
    }
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let first_line = marks[0].0.start.line;
    let (mut source, mut line, mut line_start) = (marks[0].0.excerpt.clone(), first_line, 0);
    let mut annotations = Vec::new();
    for &(place, label) in marks {
        if place.start.line > line {
            // A single line between two marks would be drawn, and wrongly as blank.
            source += &"\n".repeat(place.start.line - line);
            if place.start.line == line + 2 {
                source.insert_str(source.len() - 1, &place.line_before);
            }
            (line, line_start) = (place.start.line, source.len());
            source += &place.excerpt;
        }
        let span = line_start + place.highlight.start..line_start + place.highlight.end;
        annotations.push(match label {
            Some(label) => AnnotationKind::Context
                .span(span)
                .label(without_echo(label, &place.excerpt[place.highlight.clone()])),
            None => AnnotationKind::Primary.span(span),
        });
    }
    Snippet::source(source).line_start(first_line).annotations(annotations)
}

/// An editor lists a label away from its text, so it quotes that. Here the text is right above.
fn without_echo(label: &str, marked: &str) -> String {
    let quoted = format!("`{}`", marked.split_whitespace().collect::<Vec<_>>().join(" "));
    let rest = label
        .strip_prefix(&format!("{quoted} "))
        .or_else(|| label.strip_suffix(&format!(": {quoted}")));
    printable(rest.unwrap_or(label)).into_owned()
}
