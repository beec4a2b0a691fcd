//! The attributes that bear on the machine. A span is that of a value, as written.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use rustc_hash::FxBuildHasher;

use super::lexer::Token;
use crate::span::Span;

/// Something that takes the attributes which it knows, and ignores the rest.
pub(super) trait Attributes {
    fn set(&mut self, key: &str, value: Token);
}

#[derive(Clone, Copy, Default)]
pub(super) struct GraphAttributes {
    pub(super) label: Option<Span>,
    /// The inputs and outputs that no edge uses, as `exact` encodes them.
    pub(super) exact_inputs: Option<Span>,
    pub(super) exact_outputs: Option<Span>,
}

impl Attributes for GraphAttributes {
    fn set(&mut self, key: &str, value: Token) {
        match key {
            "label" => self.label = Some(value.span()),
            "homing_inputs" => self.exact_inputs = Some(value.span()),
            "homing_outputs" => self.exact_outputs = Some(value.span()),
            _ => {}
        }
    }
}

/// Where a value starts. Few edges have the attributes that are kept so, but each edge pays.
pub(super) type Offset = NonZeroU32;

/// Which ends of an edge have a head.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Back,
    Both,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct EdgeAttributes {
    pub(super) label: Option<Span>,
    /// The `xlabel`, which is drawn beside the edge.
    pub(super) outside_label: Option<Span>,
    /// The input and the output, where a label cannot hold them.
    pub(super) exact_input: Option<Span>,
    pub(super) exact_output: Option<Span>,
    /// The `headlabel` or `taillabel`.
    pub(super) end_label: Option<Offset>,
    /// The `ltail` and the `lhead`.
    pub(super) tail_cluster: Option<Offset>,
    pub(super) head_cluster: Option<Offset>,
    pub(super) direction: Direction,
    /// `arrowhead=none`, which leaves an edge in both directions only the way back.
    pub(super) is_headless: bool,
    pub(super) is_invisible: bool,
    /// A start arrow that is only there for tools that insist on one.
    pub(super) is_placeholder: bool,
}

impl EdgeAttributes {
    /// The label that is drawn.
    pub(super) fn drawn_label(&self) -> Option<Span> {
        self.label.or(self.outside_label)
    }

    /// Whether it has anything that only a statechart reads.
    pub(super) fn has_chart_attributes(&self) -> bool {
        self.tail_cluster.or(self.head_cluster).is_some() || self.direction != Direction::Forward
    }

    pub(super) fn is_labelled(&self) -> bool {
        self.drawn_label().or(self.exact_input).is_some()
    }
}

impl Attributes for EdgeAttributes {
    #[inline]
    fn set(&mut self, key: &str, value: Token) {
        let unless_blank = || (!is_blank_value(value)).then_some(value.span());
        let offset = || Offset::new(unless_blank()?.start() as u32);
        match key {
            "label" => self.label = unless_blank(),
            "xlabel" => self.outside_label = unless_blank(),
            "homing_inputs" => self.exact_input = Some(value.span()),
            "homing_outputs" => self.exact_output = Some(value.span()),
            "style" => self.is_invisible = value.value().contains("invis"),
            "headlabel" | "taillabel" => self.end_label = offset().or(self.end_label),
            "ltail" => self.tail_cluster = offset(),
            "lhead" => self.head_cluster = offset(),
            "dir" => {
                self.direction = match &*value.value() {
                    "back" => Direction::Back,
                    "both" => Direction::Both,
                    _ => Direction::Forward,
                }
            }
            "arrowhead" => self.is_headless = value.value() == "none",
            "color" => self.is_invisible |= is_transparent(&value.value()),
            "homing_initial" => self.is_placeholder = value.value() == "false",
            _ => {}
        }
    }
}

/// Each is `None` until it is set.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct NodeAttributes {
    pub(super) label: Option<Span>,
    /// The state's name, where an id cannot hold it.
    pub(super) exact_state: Option<Span>,
    pub(super) color: Option<Color>,
    pub(super) fill_color: Option<Color>,
    /// Whether the label is set to nothing.
    pub(super) is_blank: Option<bool>,
    shape: Option<Shape>,
    peripheries: Option<u32>,
    is_invisible: Option<bool>,
    is_tiny: Option<bool>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Other,
    Circle,
    /// A shape that has more than one outline, such as `doublecircle`.
    Double,
    Point,
    /// Text with no outline.
    Text,
    /// A sheet of paper.
    Note,
    Box,
    Diamond,
    /// A box in which `|` parts the label into fields.
    Record,
}

/// A hash of a colour's name, since colours are only compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Color(u64);

impl Color {
    pub(super) fn named(name: &str) -> Self {
        Color(FxBuildHasher.hash_one(name))
    }
}

/// The width in inches under which no name fits into a node. Graphviz's default is 0.75.
const TINY_WIDTH: f64 = 0.35;

impl NodeAttributes {
    /// These attributes, and the earlier ones where these are not set.
    pub(super) fn over(self, earlier: Self) -> Self {
        NodeAttributes {
            label: self.label.or(earlier.label),
            exact_state: self.exact_state.or(earlier.exact_state),
            color: self.color.or(earlier.color),
            fill_color: self.fill_color.or(earlier.fill_color),
            is_blank: self.is_blank.or(earlier.is_blank),
            shape: self.shape.or(earlier.shape),
            peripheries: self.peripheries.or(earlier.peripheries),
            is_invisible: self.is_invisible.or(earlier.is_invisible),
            is_tiny: self.is_tiny.or(earlier.is_tiny),
        }
    }

    /// Without what names one node. A name that many nodes share says nothing about any.
    pub(super) fn shared(self) -> Self {
        NodeAttributes { label: None, exact_state: None, ..self }
    }

    pub(super) fn shape(&self) -> Shape {
        self.shape.unwrap_or_default()
    }

    /// As in Graphviz, `peripheries` overrides the shape's own count, whichever is written first.
    pub(super) fn has_double_outline(&self) -> bool {
        self.peripheries.map_or(self.shape() == Shape::Double, |count| count > 1)
    }

    /// Whether it is drawn with no outline, as a point, or not at all.
    pub(super) fn is_bare(&self) -> bool {
        let has_no_outline =
            self.peripheries.map_or(self.shape() == Shape::Text, |count| count == 0);
        has_no_outline || self.shape() == Shape::Point || self.is_invisible()
    }

    pub(super) fn is_invisible(&self) -> bool {
        self.is_invisible == Some(true)
    }

    pub(super) fn is_tiny(&self) -> bool {
        self.is_tiny == Some(true)
    }
}

impl Attributes for NodeAttributes {
    fn set(&mut self, key: &str, value: Token) {
        match key {
            "label" => {
                (self.label, self.is_blank) = (Some(value.span()), Some(is_blank_value(value)))
            }
            "homing_state" => self.exact_state = Some(value.span()),
            "color" => self.color = Some(Color::named(&value.value())),
            "fillcolor" => self.fill_color = Some(Color::named(&value.value())),
            "shape" => self.shape = Some(shape(&value.value())),
            "peripheries" => self.peripheries = value.value().parse().ok(),
            "style" => self.is_invisible = Some(value.value().contains("invis")),
            "width" => {
                self.is_tiny = value.value().parse().ok().map(|width: f64| width < TINY_WIDTH)
            }
            _ => {}
        }
    }
}

fn shape(name: &str) -> Shape {
    match name {
        "circle" => Shape::Circle,
        "doublecircle" | "doubleoctagon" | "tripleoctagon" => Shape::Double,
        "point" => Shape::Point,
        "none" | "plain" | "plaintext" => Shape::Text,
        "note" => Shape::Note,
        "box" | "rect" | "rectangle" => Shape::Box,
        "diamond" => Shape::Diamond,
        "record" | "Mrecord" => Shape::Record,
        _ => Shape::Other,
    }
}

/// A colour's fourth pair of digits is its opacity.
fn is_transparent(color: &str) -> bool {
    color == "transparent" || color.starts_with('#') && matches!(color.get(7..), Some("00" | "01"))
}

/// Whether a value is nothing but spaces, in quotes or angle brackets.
fn is_blank_value(value: Token) -> bool {
    match value.raw.as_bytes() {
        [b'"' | b'<', inner @ .., _] => inner.iter().all(|&byte| byte == b' '),
        _ => false,
    }
}
