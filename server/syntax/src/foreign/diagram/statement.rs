//! One statement of a state diagram.

use crate::foreign::text::{first_word, is_blank, trim};

/// Stands for the start as a source, and for the end as a target.
pub(super) const TERMINAL: &str = "[*]";

pub(super) enum Statement<'a> {
    Arrow {
        source: &'a str,
        target: &'a str,
        label: &'a str,
    },
    State {
        name: &'a str,
        label: &'a str,
    },
    /// Something that a flat machine cannot hold, described in words, and its name.
    Unsupported(&'static str, &'a str),
    /// The end of a composite state.
    Close,
}

pub(super) fn parse(line: &str) -> Option<Statement<'_>> {
    match first_word(line) {
        ("}", "") => return Some(Statement::Close),
        ("--" | "||", "") => {
            return Some(Statement::Unsupported("divides concurrent states", line));
        }
        ("state", rest) if !rest.is_empty() && !rest.starts_with(['-', ':']) => {
            return declaration(rest);
        }
        _ => {}
    }
    let (first, rest) = name(line)?;
    let Some((is_backward, rest)) = arrow(rest) else {
        return Some(Statement::State { name: first, label: label(rest)? });
    };
    let (second, rest) = name(rest)?;
    let is_history = |name: &&str| name.ends_with("[H]") || name.ends_with("[H*]");
    if let Some(name) = [first, second].into_iter().find(is_history) {
        return Some(Statement::Unsupported("is a history state", name));
    }
    let (source, target) = if is_backward { (second, first) } else { (first, second) };
    Some(Statement::Arrow { source, target, label: label(rest)? })
}

/// What follows `state`: `a`, `"text" as a` or `a as "text"`, then perhaps styling.
fn declaration(text: &str) -> Option<Statement<'_>> {
    let (first, rest) = name(text)?;
    let (name, label, rest) = match first_word(rest) {
        ("as", rest) if rest.starts_with('"') => {
            name(rest).map(|(label, rest)| (first, label, rest))?
        }
        ("as", rest) => name(rest).map(|(name, rest)| (name, first, rest))?,
        _ => (first, &first[..0], rest),
    };
    let (head, description) = rest.split_once(':').unwrap_or((rest, &rest[..0]));
    let has = |kind| head.contains(&format!("<<{kind}>>")) || head.contains(&format!("[[{kind}]]"));
    Some(if head.contains('{') || rest.ends_with('{') {
        Statement::Unsupported("is a composite state", name)
    } else if has("fork") || has("join") {
        Statement::Unsupported("forks or joins concurrent states", name)
    } else if has("choice") || has("history") || has("history*") {
        Statement::Unsupported("is a pseudo-state", name)
    } else {
        Statement::State { name, label: if label.is_empty() { trim(description) } else { label } }
    })
}

/// The name that the text starts with, and what follows it and its styling.
fn name(text: &str) -> Option<(&str, &str)> {
    let (name, mut rest) = match text.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => text.split_at(bare_length(text)),
    };
    if let Some(class) = rest.strip_prefix(":::") {
        rest = &class[bare_length(class)..];
    }
    Some((name, trim(rest))).filter(|_| !name.is_empty())
}

/// A dash is part of a name, unless an arrow starts there.
fn bare_length(text: &str) -> usize {
    let ends = |&(at, char): &(usize, char)| match char {
        '-' => arrow(&text[at..]).is_some(),
        _ => is_blank(char) || matches!(char, ':' | '<' | '>' | '{' | '"' | ';'),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Whether the arrow that the text starts with points back, and what follows it.
fn arrow(text: &str) -> Option<(bool, &str)> {
    /// Longer than any shaft such as `-down[#blue,dashed]--`. It keeps `bare_length` linear.
    const LONGEST: usize = 80;
    const DIRECTIONS: [&str; 11] =
        ["down", "left", "right", "up", "do", "le", "ri", "d", "l", "r", "u"];
    let is_backward = text.starts_with('<');
    let shaft = &text[..text.floor_char_boundary(LONGEST)];
    if !is_backward && !shaft.contains('>') {
        return None;
    }
    let mut rest = shaft[usize::from(is_backward)..].strip_prefix('-')?;
    loop {
        let style = rest.strip_prefix('[').and_then(|style| Some(style.split_once(']')?.1));
        let mut directions = DIRECTIONS.iter().filter_map(|word| rest.strip_prefix(word));
        let direction = directions.find(|after| after.starts_with(['-', '[']));
        match rest.strip_prefix('-').or(direction).or(style.filter(|_| !rest.starts_with(TERMINAL)))
        {
            Some(after) => rest = after,
            None => break,
        }
    }
    let after = &text[shaft.len() - rest.len()..];
    let after = if is_backward { after } else { after.strip_prefix('>')? };
    Some((is_backward, after.trim_start_matches(is_blank)))
}

/// The text after a colon, if nothing but styling comes before it.
fn label(rest: &str) -> Option<&str> {
    let (styling, label) = rest.split_once(':').unwrap_or((rest, &rest[rest.len()..]));
    (matches!(styling, "" | ";") || styling.starts_with(['#', '<']) && !styling.contains('-'))
        .then(|| trim(label))
}
