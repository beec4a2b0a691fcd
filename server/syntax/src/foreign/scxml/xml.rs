//! Elements and attributes, with their places.

use roxmltree::Node;

use crate::problem::Problem;
use crate::span::{Excerpt, Span};
use crate::statechart::Phrase;
use crate::text::show_text;

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";

/// The children in the chart's own namespace. The others, such as an editor's layout, mean nothing,
/// except that an XInclude would.
pub(super) fn children<'a, 'text>(
    element: Node<'a, 'text>,
) -> impl Iterator<Item = Node<'a, 'text>> {
    let own = element.tag_name().namespace();
    element.children().filter(move |it| {
        it.is_element() && [own, Some(XINCLUDE)].contains(&it.tag_name().namespace())
    })
}

/// The element and all inside it, in written order. XML that is only data is passed by.
pub(super) fn elements<'a, 'text>(top: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    let mut waiting = vec![top];
    std::iter::from_fn(move || {
        let element = waiting.pop()?;
        if !matches!(element.tag_name().name(), "data" | "assign" | "content" | "invoke") {
            let first = waiting.len();
            waiting.extend(children(element));
            waiting[first..].reverse();
        }
        Some(element)
    })
}

/// The place of the element's name.
pub(super) fn name_span(element: Node) -> Span {
    let rest = &element.document().input_text()[element.range()];
    let length = rest.find(|char: char| char.is_whitespace() || "/>".contains(char)).unwrap_or(1);
    Span::new(element.range().start + 1, element.range().start + length)
}

/// The place of the element's first tag, with its attributes.
pub(super) fn tag_span(element: Node) -> Span {
    let end = element.first_child().map_or(element.range().end, |child| child.range().start);
    Span::new(element.range().start, end.max(element.range().start))
}

/// An attribute's value, unless it is missing or blank.
pub(super) fn value<'a>(element: Node<'a, '_>, name: &str) -> Option<Excerpt<'a>> {
    let attribute =
        element.attributes().find(|it| it.name() == name && it.namespace().is_none())?;
    let (value, range) = (attribute.value(), attribute.range_value());
    // Line ends in a value become spaces, which keeps every offset unless they were two bytes.
    let is_in_place = |written: &str| written.len() == value.len() && !written.contains('&');
    let value = match element.document().input_text().get(range.clone()) {
        Some(written) if is_in_place(written) => Excerpt::at(value, range.start),
        Some(_) => Excerpt::decoded(value, range.into()),
        None => Excerpt::decoded(value, tag_span(element)),
    };
    Some(value.trim()).filter(|value| !value.is_empty())
}

pub(super) fn phrase(value: Excerpt) -> Phrase {
    Phrase { text: value.one_line().into_owned(), span: value.span() }
}

pub(super) fn unexpected(element: Node) -> Problem {
    let name = |element: Node| show_text(&format!("<{}>", element.tag_name().name()));
    if element.tag_name().namespace() == Some(XINCLUDE) {
        return Problem::syntax(name_span(element), "an XInclude is not followed")
            .with_help("`xmllint --xinclude FILE` writes the chart out in full");
    }
    let parent = element.parent_element().unwrap_or(element);
    let message = format!("SCXML has no {} in {}", name(element), name(parent));
    Problem::syntax(name_span(element), message)
}
