//! SCXML's states and transitions.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::content::actions;
use super::xml::{children, name_span, phrase, tag_span, unexpected, value};
use crate::model::ModelBuilder;
use crate::problem::{Problem, Result};
use crate::span::Excerpt;
use crate::statechart::{Action, Arrow, Chart, Dialect, Draft, NodeId, NodeKind, too_deep};
use crate::text::{nearest, show_text};

/// A guess at a misspelt id compares it with every id, so only the first few get one.
const MAX_GUESSES: usize = 10;

struct ChartReader<'a, 'b> {
    draft: Draft,
    builder: &'b mut ModelBuilder,
    /// The `target` of each arrow. It is looked up once all states are known.
    targets: Vec<Option<Excerpt<'a>>>,
    /// The states with each id, in written order.
    ids: FxHashMap<&'a str, Vec<NodeId>>,
    /// Nodes are added in the order of the elements, so `n + 1..ends[n]` are those inside node `n`.
    ends: Vec<NodeId>,
    unknown_ids: usize,
}

pub(super) fn chart(root: Node, builder: &mut ModelBuilder) -> Result<Chart> {
    if root.tag_name().name() != "scxml" {
        let message = "expected `<scxml>` as the first element";
        return Err(Problem::syntax(name_span(root), message).into());
    }
    let draft = Draft::new(name_span(root));
    let (targets, ids, ends, unknown_ids) = Default::default();
    let mut reader = ChartReader { draft, builder, targets, ids, ends, unknown_ids };
    reader.fill(root, Chart::ROOT, 0)?;
    for (arrow, ids) in std::mem::take(&mut reader.targets).into_iter().enumerate() {
        let source = reader.draft.arrows[arrow].source;
        let targets =
            ids.into_iter().flat_map(Excerpt::words).filter_map(|id| reader.find(id, source));
        reader.draft.arrows[arrow].targets = targets.collect();
    }
    reader.draft.finish(Dialect::Scxml)
}

impl<'a> ChartReader<'a, '_> {
    /// Reads what is inside the element of a node.
    fn fill(&mut self, element: Node<'a, '_>, node: NodeId, depth: usize) -> Result<()> {
        if depth > Chart::MAX_DEPTH {
            return Err(too_deep(name_span(element)).into());
        }
        if let Some(source) = value(element, "src") {
            self.builder.problem(Problem::syntax(source.span(), "a state's `src` is not followed"));
        }
        let initial = value(element, "initial").or_else(|| value(element, "initialstate"));
        if let Some(initial) = initial.filter(|_| self.draft.nodes[node].kind == NodeKind::State) {
            let start = self.draft.add("", NodeKind::Initial, node, initial.span());
            self.draft.arrows.push(Arrow::new(start, Vec::new(), initial.span()));
            self.targets.push(Some(initial));
        }
        for child in children(element) {
            self.child(child, node, depth)?;
        }
        self.ends.resize(self.draft.nodes.len(), 0);
        self.ends[node] = self.draft.nodes.len();
        Ok(())
    }

    fn child(&mut self, element: Node<'a, '_>, parent: NodeId, depth: usize) -> Result<()> {
        let around = self.draft.nodes[parent].kind;
        let holds_states = matches!(around, NodeKind::State | NodeKind::Parallel);
        let kind = match element.tag_name().name() {
            "state" if holds_states => NodeKind::State,
            "parallel" if holds_states => NodeKind::Parallel,
            "final" if holds_states => NodeKind::Final,
            "initial" if holds_states => NodeKind::Initial,
            "history" if holds_states => match value(element, "type") {
                Some(kind) if kind == "deep" => NodeKind::DeepHistory,
                _ => NodeKind::History,
            },
            name => {
                self.content(element, name, parent);
                return Ok(());
            }
        };
        let id = value(element, "id").filter(|_| kind != NodeKind::Initial);
        let span = id.map_or(name_span(element), Excerpt::span);
        let name = match id {
            Some(id) => id.as_str().to_owned(),
            None if kind == NodeKind::Initial => String::new(),
            None => format!("<{} {}>", element.tag_name().name(), self.draft.nodes.len()),
        };
        let node = self.draft.add(&name, kind, parent, span);
        self.draft.mentions.push((span, node));
        id.inspect(|id| self.ids.entry(id.as_str()).or_default().push(node));
        self.fill(element, node, depth + 1)
    }

    /// Reads a child that is no state.
    fn content(&mut self, element: Node<'a, '_>, name: &str, node: NodeId) {
        let kind = self.draft.nodes[node].kind;
        match name {
            "transition" if kind != NodeKind::Final => self.transition(element, node),
            "onentry" if kind.is_state() => {
                self.draft.nodes[node].entry.extend(actions(element, 0, self.builder))
            }
            "onexit" if kind.is_state() => {
                self.draft.nodes[node].exit.extend(actions(element, 0, self.builder))
            }
            // With late binding, data gets its value when its state is first entered.
            "datamodel" if node != Chart::ROOT => {
                self.draft.nodes[node].entry.insert(0, Action::Unseen(None))
            }
            "datamodel" | "donedata" | "script" => {}
            "invoke" => self.builder.problem(invocation(element)),
            _ => self.builder.problem(unexpected(element)),
        }
    }

    fn transition(&mut self, element: Node<'a, '_>, source: NodeId) {
        // `a.*` and `a.` both mean `a`, and `.*` means `*`.
        let descriptor =
            |word: Excerpt<'a>| match word.strip_suffix(".*").or_else(|| word.strip_suffix(".")) {
                Some(stem) if stem.is_empty() => word.slice(word.len() - 1..),
                stem => stem.unwrap_or(word),
            };
        let is_state = self.draft.nodes[source].kind.is_state();
        let events =
            value(element, "event").filter(|_| is_state).into_iter().flat_map(Excerpt::words);
        self.draft.arrows.push(Arrow {
            events: events.map(descriptor).map(phrase).collect(),
            guard: value(element, "cond").map(phrase),
            actions: actions(element, 0, self.builder),
            is_local: value(element, "type").is_some_and(|kind| kind == "internal"),
            ..Arrow::new(source, Vec::new(), tag_span(element))
        });
        self.targets.push(value(element, "target"));
    }

    /// The state that an arrow from `source` means by an id. Reports if that is unclear.
    ///
    /// The standard wants ids to be unique. Where they are not, the innermost state around the
    /// source that holds any decides: for its own child, or else for the only one further in.
    fn find(&mut self, id: Excerpt, source: NodeId) -> Option<NodeId> {
        let Some(all) = self.ids.get(id.as_str()) else {
            self.report_unknown(id);
            return None;
        };
        let inside = |node: NodeId| {
            let position = |bound| all.partition_point(|&it| it < bound);
            &all[position(node + 1)..position(self.ends[node].max(node + 1))]
        };
        let around = self.draft.ancestry(source).find(|&node| !inside(node).is_empty())?;
        let meant = match inside(around) {
            &[only] => Some(only),
            several => several.iter().copied().find(|&it| self.draft.parent(it) == around),
        };
        match meant {
            Some(node) => self.draft.mentions.push((id.span(), node)),
            None => {
                let message = format!("{} states have the id {}", all.len(), show_text(&id));
                self.builder.problem(Problem::syntax(id.span(), message));
            }
        }
        meant
    }

    fn report_unknown(&mut self, id: Excerpt) {
        self.unknown_ids += 1;
        let mut problem =
            Problem::syntax(id.span(), format!("no state has the id {}", show_text(&id)));
        let known = self.draft.nodes.iter().map(|node| node.name.as_str());
        if self.unknown_ids <= MAX_GUESSES
            && let Some(guess) = nearest(&id, known)
        {
            problem = problem.with_help(format!("did you mean {}?", show_text(guess)));
        }
        self.builder.problem(problem);
    }
}

fn invocation(element: Node) -> Problem {
    Problem::syntax(name_span(element), "`invoke` cannot be read")
        .with_note("what it starts sends events at times that no machine knows")
        .with_help("write a `send` to that service instead, so that its answers are inputs")
}
