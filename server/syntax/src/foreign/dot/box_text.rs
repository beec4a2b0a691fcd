//! The text in a node or at the top of a cluster: a title, and lines such as `entry / a` under it.

use super::attributes::Shape;
use super::graph::Graph;
use super::label::Shown;
use crate::foreign::diagram::Item;
use crate::foreign::sketch::read_description;
use crate::span::{Excerpt, Span};

pub(super) struct BoxText {
    /// Its first line, or all of them if none is an item, since a long name is often wrapped.
    pub(super) title: String,
    /// Entry and exit actions, and internal transitions.
    pub(super) items: Vec<Item>,
}

impl BoxText {
    pub(super) fn new(graph: &Graph, label: Span, shape: Shape) -> Self {
        let shown = Shown::new(graph.value(label));
        let text = shown.excerpt().as_str();
        let is_record = shape == Shape::Record;
        let fields = text.split(|char| char == '\n' || char == '\t' || is_record && char == '|');
        let is_padding = |char: char| char.is_whitespace() || is_record && "{}".contains(char);
        let is_rule = |line: &str| line.len() > 2 && line.chars().all(|it| "-_=─—".contains(it));
        let fields = fields.map(|line| line.trim_matches(is_padding)).filter(|it| !it.is_empty());
        let has_compartments = is_record || text.contains('\t') || fields.clone().any(is_rule);
        let mut lines = fields.filter(|line| !is_rule(line));
        let mut title = lines.next().unwrap_or_default().to_owned();
        // Stateless lists what it does when the whole machine is switched on and off.
        let is_step = |line: &&str| !line.trim_start_matches("de").starts_with("activated /");
        let body = lines.filter(is_step).collect::<Vec<_>>().join("\n");
        let mut items = read_description(Excerpt::decoded(&body, label));
        // Right under a name, `I/O` and `on/off` are prose.
        let may_be_internal = has_compartments || body.contains(" / ");
        items.retain(|it| {
            it.is_entry_or_exit() || may_be_internal && matches!(it, Item::Internal(_))
        });
        if items.is_empty() && !has_compartments && !body.is_empty() {
            title = format!("{title} {}", body.replace('\n', " "));
        }
        BoxText { title, items }
    }

    /// Whether the label has an entry or an exit action. It is quick on those that cannot.
    pub(super) fn has_entry_or_exit(graph: &Graph, label: Span, shape: Shape) -> bool {
        let written = &graph.text[label.range()];
        let has_word = || ["ent", "exit"].iter().any(|it| written.to_lowercase().contains(it));
        written.contains(['/', ':'])
            && has_word()
            && BoxText::new(graph, label, shape).items.iter().any(Item::is_entry_or_exit)
    }
}
