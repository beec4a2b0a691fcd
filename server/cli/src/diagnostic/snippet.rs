//! Draws a diagnostic over its lines of the source.

use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use homing_syntax::Severity;

use super::located::Located;
use super::location::Location;
use crate::advice::flag_advice;
use crate::output::printable;

/// Lines are drawn as one snippet by putting blank lines between them, unless they are this far apart.
const MAX_GAP: usize = 2_000;

/// A location with its label, which the primary one lacks.
type Mark<'a> = (&'a Location, Option<&'a str>);

/// The diagnostics of one file, in the style of rustc and with colours.
pub(crate) fn draw(path: &str, diagnostics: &[Located]) -> String {
    diagnostics.iter().map(|diagnostic| draw_one(&printable(path), diagnostic) + "\n\n").collect()
}

fn draw_one(path: &str, diagnostic: &Located) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(printable(&diagnostic.message.headline)).id(diagnostic.code);
    let notes = diagnostic.message.notes.iter().map(|note| (Level::NOTE, note.clone()));
    let help = diagnostic.message.help_lines(flag_advice).map(|help| (Level::HELP, help));
    let footer =
        notes.chain(help).map(|(level, line)| level.message(printable(&line).into_owned()));
    let Some(location) = &diagnostic.location else {
        return Renderer::styled().render(&[title.element(Origin::path(path)).elements(footer)]);
    };
    let related =
        diagnostic.related.iter().map(|(location, message)| (location, Some(message.as_str())));
    let mut marks: Vec<Mark<'_>> = related.chain([(location, None)]).collect();
    marks.sort_by_key(|(location, _)| (location.start.line, location.start.column));
    let mut clusters: Vec<&[Mark<'_>]> =
        marks.chunk_by(|(a, _), (b, _)| go_together(a, b)).collect();
    // The snippet with the primary mark goes first, since the heading names its line.
    clusters.sort_by_key(|marks| marks.iter().all(|(_, label)| label.is_some()));

    let snippets = clusters.into_iter().map(snippet);
    // The renderer takes the column from the excerpt, which is wrong for one that is cut or escaped.
    let group = if location.excerpt[..location.highlight.start].chars().count() + 1
        == location.start.column
    {
        title.elements(snippets.map(|snippet| snippet.path(path)))
    } else {
        title
            .element(
                Origin::path(path).line(location.start.line).char_column(location.start.column),
            )
            .elements(snippets)
    };
    Renderer::styled().render(&[group.elements(footer)])
}

fn go_together(first: &Location, second: &Location) -> bool {
    match second.start.line - first.start.line {
        0 => first.excerpt == second.excerpt,
        gap => gap <= MAX_GAP,
    }
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let first_line = marks[0].0.start.line;
    let (mut source, mut line, mut line_start) = (marks[0].0.excerpt.clone(), first_line, 0);
    let mut annotations = Vec::new();
    for &(location, label) in marks {
        if location.start.line > line {
            // A single line between two marks would be drawn, and wrongly as blank.
            source += &"\n".repeat(location.start.line - line);
            if location.start.line == line + 2 {
                source.insert_str(source.len() - 1, &location.line_before);
            }
            (line, line_start) = (location.start.line, source.len());
            source += &location.excerpt;
        }
        let span = line_start + location.highlight.start..line_start + location.highlight.end;
        annotations.push(match label {
            Some(label) => AnnotationKind::Context
                .span(span)
                .label(without_echo(label, &location.excerpt[location.highlight.clone()])),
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
