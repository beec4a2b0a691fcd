//! One statement of a state diagram. Mermaid's are nearly a subset of PlantUML's, so one parser
//! reads both, and takes either's spelling in the other.

use crate::span::{Excerpt, is_blank};
use crate::statechart::NodeKind;

/// Stands for the start as a source, and for the end as a target.
pub(super) const TERMINAL: &str = "[*]";
/// Longer than any shaft such as `-down[#blue,dashed]--`. It keeps the search for arrows linear.
const MAX_ARROW_BYTES: usize = 100;

#[derive(Clone, Copy)]
pub(super) enum Statement<'a> {
    Arrow {
        ends: [End<'a>; 2],
        label: Excerpt<'a>,
    },
    /// An arrow that only moves states about in the drawing.
    HiddenArrow([End<'a>; 2]),
    State(State<'a>),
    /// A `{` on a line of its own.
    Open,
    Close,
    /// The line between two regions.
    Divider,
}

/// A line about one state.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub(super) name: Excerpt<'a>,
    pub(super) kind: Option<NodeKind>,
    /// What `as` gives it to show.
    pub(super) alias: Option<Excerpt<'a>>,
    /// What follows the colon.
    pub(super) description: Option<Excerpt<'a>>,
    pub(super) has_keyword: bool,
    pub(super) opens_block: bool,
}

/// One end of an arrow.
#[derive(Clone, Copy)]
pub(super) enum End<'a> {
    Terminal(Excerpt<'a>),
    /// `[H]` or `[H*]`, perhaps after the name of its state.
    History {
        owner: Option<Excerpt<'a>>,
        mark: Excerpt<'a>,
        kind: NodeKind,
    },
    /// A name, with the kind that a stereotype or the bars of `==name==` give it.
    Named(Excerpt<'a>, Option<NodeKind>),
}

impl<'a> Statement<'a> {
    /// The names of states in it: the source and target, or just one.
    pub(super) fn names(&self) -> [Option<Excerpt<'a>>; 2] {
        match *self {
            Statement::Arrow { ends, .. } | Statement::HiddenArrow(ends) => {
                ends.map(|end| match end {
                    End::Terminal(_) => None,
                    End::History { owner, .. } => owner,
                    End::Named(name, _) => Some(name),
                })
            }
            Statement::State(state) => [Some(state.name), None],
            _ => [None; 2],
        }
    }
}

pub(super) fn parse(line: Excerpt<'_>) -> Option<Statement<'_>> {
    let is_all = |char: char| line.len() > 1 && line.trim_start_matches(|it| it == char).is_empty();
    let (word, rest) = line.first_word();
    let is_word = |known: &str| word.eq_ignore_ascii_case(known);
    if line == "{" {
        return Some(Statement::Open);
    } else if line == "}"
        || is_word("endstate") && rest.is_empty()
        || is_word("end") && rest.eq_ignore_ascii_case("state")
    {
        return Some(Statement::Close);
    } else if is_all('-') || is_all('|') {
        return Some(Statement::Divider);
    } else if is_word("state") && !rest.is_empty() && !rest.starts_with(['-', ':', '<']) {
        return declaration(rest).map(Statement::State);
    }
    let (first, rest) = name(line)?;
    let (style, rest) = styling(rest);
    let Some((shaft, rest)) = arrow(rest) else {
        let is_name = line.starts_with('"') || is_plain_name(&first);
        return state(first, None, style, rest, false).filter(|_| is_name).map(Statement::State);
    };
    let (second, rest) = name(rest)?;
    let (second_style, rest) = styling(rest);
    let mut ends = [end(first, style), end(second, second_style)];
    if shaft.starts_with('<') {
        ends.reverse();
    }
    let label = after_colon(rest)?.unwrap_or(line.end());
    let is_hidden = shaft.to_ascii_lowercase().contains("hidden");
    Some(if is_hidden { Statement::HiddenArrow(ends) } else { Statement::Arrow { ends, label } })
}

/// What follows `state`: `a`, `"text" as a` or `a as "text"`, and then perhaps more.
fn declaration(text: Excerpt<'_>) -> Option<State<'_>> {
    let (first, rest) = name(text)?;
    let keyword = rest.split_at_checked(2).filter(|(word, after)| {
        word.eq_ignore_ascii_case("as") && after.starts_with(|char| is_blank(char) || char == '"')
    });
    let (name, alias, rest) = match keyword.map(|_| rest.slice(2..).trim()) {
        Some(rest) if rest.starts_with('"') => {
            name(rest).map(|(alias, rest)| (first, Some(alias), rest))?
        }
        Some(rest) => name(rest).map(|(name, rest)| (name, Some(first), rest))?,
        None => (first, None, rest),
    };
    let (kind, rest) = styling(rest);
    state(name, alias, kind, rest, true)
}

fn state<'a>(
    name: Excerpt<'a>,
    alias: Option<Excerpt<'a>>,
    kind: Option<NodeKind>,
    rest: Excerpt<'a>,
    has_keyword: bool,
) -> Option<State<'a>> {
    let opens_block = has_keyword && (rest == "{" || rest.eq_ignore_ascii_case("begin"));
    let is_empty_block = has_keyword && rest.strip_prefix("{").is_some_and(|it| it.trim() == "}");
    let description = if opens_block || is_empty_block { None } else { after_colon(rest)? };
    Some(State { name, kind, alias, description, has_keyword, opens_block })
        .filter(|_| name != TERMINAL)
}

fn end(name: Excerpt<'_>, kind: Option<NodeKind>) -> End<'_> {
    for (mark, kind) in [("[H]", NodeKind::History), ("[H*]", NodeKind::DeepHistory)] {
        let start = name.len().saturating_sub(mark.len());
        if name.get(start..).is_some_and(|end| end.eq_ignore_ascii_case(mark)) {
            let (owner, mark) = name.split_at(start);
            return End::History { owner: Some(owner).filter(|it| !it.is_empty()), mark, kind };
        }
    }
    let bar = name.trim_start_matches(|char| char == '=').trim_end_matches(|char| char == '=');
    match name.as_str() {
        TERMINAL => End::Terminal(name),
        _ if name.starts_with("==") && !bar.is_empty() => End::Named(bar, Some(NodeKind::Fork)),
        _ => End::Named(name, kind),
    }
}

/// Whether a word with no arrow after it can be a state, and is no mistyped arrow or stray code.
fn is_plain_name(name: &str) -> bool {
    !name.contains(|char: char| char.is_ascii_punctuation() && !"_.-".contains(char))
        && !name.contains("--")
        && !name.contains("..")
        && name.contains(|char: char| !char.is_ascii_punctuation())
}

/// The name that the text starts with, and what follows it.
fn name(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    let (name, rest) = match text.strip_prefix("\"") {
        Some(quoted) => quoted.split_once("\"")?,
        None => text.split_at(bare_length(text)),
    };
    Some((name, rest.trim())).filter(|_| !name.is_empty())
}

/// A dash is part of a name, unless an arrow starts there.
fn bare_length(text: Excerpt) -> usize {
    let ends = |&(at, char): &(usize, char)| match char {
        '-' => arrow(text.slice(at..)).is_some(),
        _ => is_blank(char) || char.is_control() || ":<>{}\";#".contains(char),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Skips stereotypes, colours, links, tags and classes. Gives the kind that they set, and the rest.
fn styling(mut text: Excerpt<'_>) -> (Option<NodeKind>, Excerpt<'_>) {
    let mut kind = None;
    loop {
        let enclosed = |open, close| text.strip_prefix(open)?.split_once(close);
        let rest =
            if let Some((inner, rest)) = enclosed("<<", ">>").or_else(|| enclosed("[[", "]]")) {
                kind = kind.or(stereotype(&inner.trim()));
                rest
            } else if let Some(word) = text.strip_prefix(":::").or_else(|| text.strip_prefix("$")) {
                word.slice(bare_length(word)..)
            } else if text.starts_with('#') {
                text.slice(colour_length(text)..)
            } else {
                return (kind, text);
            };
        text = rest.trim();
    }
}

/// The length of `#red`, `##[dashed]blue` or `#pink;line:red`.
fn colour_length(text: Excerpt) -> usize {
    let ends = |&(at, char): &(usize, char)| match char {
        ':' => !["line", "text", "back", "header"].iter().any(|part| text[..at].ends_with(part)),
        '-' => arrow(text.slice(at..)).is_some(),
        _ => is_blank(char) || char == '{',
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn stereotype(name: &str) -> Option<NodeKind> {
    Some(match name.to_ascii_lowercase().as_str() {
        "choice" | "junction" | "entrypoint" | "exitpoint" | "inputpin" | "outputpin"
        | "expansioninput" | "expansionoutput" => NodeKind::Choice,
        "fork" => NodeKind::Fork,
        "join" => NodeKind::Join,
        "start" => NodeKind::Initial,
        "end" => NodeKind::Final,
        "history" => NodeKind::History,
        "history*" => NodeKind::DeepHistory,
        _ => return None,
    })
}

/// The arrow that the text starts with, and what follows it.
fn arrow(text: Excerpt<'_>) -> Option<(Excerpt<'_>, Excerpt<'_>)> {
    const DIRECTIONS: [&str; 11] =
        ["down", "left", "right", "up", "do", "le", "ri", "d", "l", "r", "u"];
    let start = &text[..text.floor_char_boundary(MAX_ARROW_BYTES)];
    let is_backward = start.starts_with('<');
    let mut rest = start.strip_prefix(['<', 'x']).unwrap_or(start).strip_prefix('-')?;
    loop {
        let style = rest.strip_prefix('[').and_then(|style| style.split_once(']'));
        let style = style.filter(|(inner, _)| !["*", "H", "H*"].contains(inner)).map(|it| it.1);
        let direction = DIRECTIONS.iter().find_map(|word| {
            let (found, after) = rest.split_at_checked(word.len())?;
            (found.eq_ignore_ascii_case(word) && after.starts_with(['-', '[', '>']))
                .then_some(after)
        });
        match rest.strip_prefix('-').or(direction).or(style) {
            Some(after) => rest = after,
            None => break,
        }
    }
    let rest = if is_backward { rest } else { rest.strip_prefix('>')? };
    let (shaft, rest) = text.split_at(start.len() - rest.len());
    // A circle at the arrow's head, unless `o` is the target.
    let is_target =
        |it: &Excerpt| it.starts_with(|char: char| char.is_alphanumeric() || "_[=".contains(char));
    let after_circle = rest.strip_prefix("o ").map(Excerpt::trim).filter(is_target);
    Some((shaft, after_circle.unwrap_or(rest.trim())))
}

/// The text after a colon, or `Some(None)` where the statement ends. Anything else is not read.
fn after_colon(rest: Excerpt<'_>) -> Option<Option<Excerpt<'_>>> {
    match rest.strip_prefix(":") {
        Some(label) => Some(Some(label.trim())),
        None => (rest.is_empty() || rest == ";").then_some(None),
    }
}
