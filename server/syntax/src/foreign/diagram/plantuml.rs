//! Cuts a PlantUML diagram into statements. The preprocessor is not run, so its uses are refused.

use rustc_hash::FxHashSet;

use super::scanning::{Extent, Line, Scanned, decoration, skip, unclosed};
use crate::format::Format;
use crate::model::ModelBuilder;
use crate::problem::Problem;
use crate::span::{Excerpt, Span, is_blank};
use crate::text::show_text;

pub(super) fn is_header(line: &str) -> bool {
    line.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("@startuml"))
}

struct Scanner<'a, 'b> {
    scanned: Scanned<'a>,
    builder: &'b mut ModelBuilder,
    macros: FxHashSet<&'a str>,
    /// The `!if`s and loops that are open.
    conditions: Vec<Excerpt<'a>>,
}

pub(super) fn scan<'a>(text: Excerpt<'a>, builder: &mut ModelBuilder) -> Scanned<'a> {
    let header = text.lines().find(|line| is_header(line)).unwrap_or(text.start()).span();
    let comments = |part: Excerpt<'a>| part.lines().filter_map(|line| line.strip_prefix("'"));
    comments(text.slice(..header.start())).for_each(|comment| builder.comment(comment));
    let scanned = Scanned { header, ..Scanned::default() };
    let mut scanner =
        Scanner { scanned, builder, macros: FxHashSet::default(), conditions: Vec::new() };
    let mut lines = text.slice(header.end()..).lines().peekable();
    while let Some(line) = lines.next() {
        let line = scanner.without_comments(line, &mut lines);
        if line.to_ascii_lowercase().starts_with("@end") {
            let after = text.slice(line.span().end()..);
            let Some(next) = lines.find(|line| line.starts_with("@start")) else {
                comments(after).for_each(|comment| scanner.builder.comment(comment));
                break;
            };
            let message = "a file holds one machine, but another diagram starts here";
            scanner.builder.problem(Problem::syntax(next.span(), message));
        } else if line.starts_with('!') {
            scanner.directive(line, &mut lines);
        } else if let Some(extent) = decoration(line, Format::Plantuml) {
            scanner.note_decoration(line);
            let has_brace_below =
                extent == Extent::Line && lines.next_if(|it| *it == "{").is_some();
            let extent = if has_brace_below { Extent::Braces } else { extent };
            _ = continued(line, &mut lines, |it| it);
            skip(extent, line, &mut lines, scanner.builder);
        } else if !line.is_empty() && !line.starts_with("```") {
            let statement = continued(line, &mut lines, |it| scanner.without_last_comment(it));
            scanner.statement(statement);
        }
    }
    scanner.scanned
}

impl<'a> Scanner<'a, '_> {
    /// PlantUML knows comments only where they start or end a line.
    fn without_comments(
        &mut self,
        mut line: Excerpt<'a>,
        lines: &mut impl Iterator<Item = Excerpt<'a>>,
    ) -> Excerpt<'a> {
        while let Some(first) = line.strip_prefix("/'") {
            // Any line of a block comment may hold an option.
            let rest = [first].into_iter().chain(&mut *lines).find_map(|part| {
                let end = part.split_once("'/");
                self.builder.comment(end.map_or(part, |(inside, _)| inside));
                end.map(|(_, after)| after.trim())
            });
            let Some(rest) = rest else {
                self.builder.problem(unclosed(line.span(), "'/"));
                return line.end();
            };
            line = rest;
        }
        if let Some(comment) = line.strip_prefix("'") {
            self.builder.comment(comment);
            return line.end();
        }
        self.without_last_comment(line)
    }

    fn without_last_comment(&mut self, line: Excerpt<'a>) -> Excerpt<'a> {
        let Some(start) = line.strip_suffix("'/").and_then(|rest| rest.rfind("/'")) else {
            return line;
        };
        self.builder.comment(line.slice(start + 2..line.len() - 2));
        line.slice(..start).trim()
    }

    fn note_decoration(&mut self, line: Excerpt<'a>) {
        let (word, rest) = line.first_word();
        self.scanned.has_foreign_lines |= word == "class";
        let after_text = rest.rfind('"').map_or(rest, |at| rest.slice(at + 1..));
        let mut words = after_text.words();
        if word.eq_ignore_ascii_case("note")
            && words.next().is_some_and(|it| it.eq_ignore_ascii_case("as"))
        {
            self.scanned.notes.extend(words.next());
        }
    }

    fn directive(&mut self, line: Excerpt<'a>, lines: &mut impl Iterator<Item = Excerpt<'a>>) {
        let mut words = identifiers(line.as_str()).map(|(_, word)| word);
        let mut word = words.next().unwrap_or("");
        while ["unquoted", "final", "global", "local"].contains(&word) {
            word = words.next().unwrap_or("");
        }
        let body_end = match word {
            "definelong" => Extent::UpTo("!enddefinelong"),
            "procedure" => Extent::UpTo("!endprocedure"),
            "function" if !line.contains("return") => Extent::UpTo("!endfunction"),
            _ => Extent::Line,
        };
        match word {
            "define" | "definelong" | "procedure" | "function" => self.macros.extend(words.next()),
            "if" | "ifdef" | "ifndef" | "while" | "foreach" => {
                self.conditions.push(line.first_word().0)
            }
            "endif" | "endwhile" | "endfor" => _ = self.conditions.pop(),
            _ if word.starts_with("include") || word == "import" => {
                self.scanned.includes.push(line)
            }
            "pragma" | "elseif" => {}
            _ if line.contains('=') => _ = self.macros.insert(word),
            _ => {}
        }
        _ = continued(line, lines, |it| it);
        skip(body_end, line, lines, self.builder);
    }

    fn statement(&mut self, line: Line<'a>) {
        let text = line.excerpt();
        // A macro that only gives a colour changes no machine.
        let is_colour = |at: usize| text[..at].ends_with('#') || text[..at].ends_with("-[");
        let is_macro = |&(at, word): &(usize, &str)| self.macros.contains(word) && !is_colour(at);
        let used =
            identifiers(&text).find(is_macro).map(|(at, word)| text.slice(at..at + word.len()));
        let (span, cause) = match (used, self.conditions.last()) {
            (Some(name), _) => {
                (name.span(), format!("{} is a preprocessor macro", show_text(&name)))
            }
            (None, Some(open)) => {
                (line.span, format!("this depends on the preprocessor's {}", show_text(open)))
            }
            (None, None) => return self.scanned.lines.push(line),
        };
        self.builder.problem(not_preprocessed(span, &cause));
    }
}

pub(super) fn not_preprocessed(span: Span, cause: &str) -> Problem {
    Problem::syntax(span, format!("{cause}, and the preprocessor is not run"))
        .with_help("`plantuml -preproc FILE` writes the diagram out in full")
}

fn identifiers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_apart = |char: char| !char.is_alphanumeric() && !"_$".contains(char);
    let mut start = 0;
    let placed = text.split_inclusive(is_apart).map(move |part| {
        start += part.len();
        (start - part.len(), part.trim_end_matches(is_apart))
    });
    placed.filter(|(_, word)| !word.is_empty())
}

/// The line, and those that a final `\` joins to it, each as `clean` leaves it.
fn continued<'a>(
    first: Excerpt<'a>,
    lines: &mut impl Iterator<Item = Excerpt<'a>>,
    mut clean: impl FnMut(Excerpt<'a>) -> Excerpt<'a>,
) -> Line<'a> {
    let (mut line, mut last) = (Line::from(first), first);
    while last.ends_with('\\') && !last.ends_with("\\\\") {
        let Some(next) = lines.next().map(&mut clean) else { break };
        // Lines come trimmed. More than a line end between two means that the second was indented.
        let is_indented = next.span().start() - last.span().end() > "\r\n".len();
        let text = line.text.to_mut();
        text.pop();
        if is_indented && !text.ends_with(is_blank) {
            text.push(' ');
        }
        text.push_str(&next);
        (line.span, last) = (line.span.cover(next.span()), next);
    }
    line
}
