//! The states and events that fit an attribute. The XML need not be well formed.

use crate::foreign::gap::Gap;
use crate::model::Kind;
use crate::span::{Excerpt, Span, is_blank};

const STATES: [&str; 4] = ["state", "parallel", "final", "history"];

struct Attribute<'a> {
    element: &'a str,
    name: &'a str,
    value: Excerpt<'a>,
}

pub(crate) fn gap(text: &str, offset: usize) -> Option<Gap> {
    let here = attributes(text).find(|it| it.value.span().touches(offset))?;
    let kind = match (here.element, here.name) {
        ("transition", "target") | (_, "initial") => Kind::State,
        (_, "event") => Kind::Input,
        _ => return None,
    };
    // A value is a list of names, parted by blanks.
    let mut words = here.value.words().map(Excerpt::span);
    let word = words.find(|word| word.touches(offset)).unwrap_or(Span::at(offset));
    let naming = attributes(text).filter(|it| match kind {
        Kind::State => it.name == "id" && STATES.contains(&it.element),
        _ => it.name == "event",
    });
    Some(Gap {
        kind,
        word,
        names: naming.flat_map(|it| it.value.words()).map(Excerpt::span).collect(),
    })
}

/// Those outside comments, in written order.
fn attributes(text: &str) -> impl Iterator<Item = Attribute<'_>> {
    let mut parts = Excerpt::whole(text).split("<!--");
    let first = parts.next();
    let after_comments = parts.filter_map(|part| Some(part.split_once("-->")?.1));
    // No value can hold a `<`, so each of those starts a tag.
    first.into_iter().chain(after_comments).flat_map(|it| it.split("<").skip(1)).flat_map(of_tag)
}

fn of_tag(tag: Excerpt<'_>) -> impl Iterator<Item = Attribute<'_>> {
    let (element, mut rest) = tag.split_at(tag.find(is_blank).unwrap_or(tag.len()));
    let element = element.as_str().rsplit(':').next().unwrap_or_default();
    std::iter::from_fn(move || {
        let (name, quoted) = rest.split_once("=")?;
        let quoted = quoted.trim_start_matches(is_blank);
        let quote = ["\"", "'"].into_iter().find(|quote| quoted.starts_with(quote))?;
        let open = quoted.slice(quote.len()..);
        // A value that is not closed yet ends with its line.
        let end = open.find(quote).or_else(|| open.find(['\r', '\n'])).unwrap_or(open.len());
        rest = open.slice(end..).strip_prefix(quote).unwrap_or(open.end());
        Some(Attribute { element, name: name.trim().as_str(), value: open.slice(..end) })
    })
}
