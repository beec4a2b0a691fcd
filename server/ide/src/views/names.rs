//! Finds states, inputs or a statechart's nodes by a part of their name.

use homing_core::{InputId, StateId};
use homing_report::Failure;
use homing_syntax::{Model, Node, Span, Symbol};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::request::{Context, Range, Request};

#[derive(Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub(super) struct NamesRequest {
    kind: NameKind,
    query: String,
    max_names: usize,
}

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
enum NameKind {
    State,
    Input,
    Node,
}

#[derive(Debug, Serialize, TS)]
pub(super) struct Names {
    /// The best matches first.
    names: Vec<Name>,
    total: usize,
}

#[derive(Debug, Serialize, TS)]
struct Name {
    name: String,
    /// A state's row in the pair matrix, or a node's place in the chart.
    index: usize,
    range: Range,
}

/// How well a name fits the query, the best first. All but the first ignore case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Whole,
    Start,
    Part,
}

impl Request for NamesRequest {
    const METHOD: &'static str = "homing/names";
    const ACTIVITY: &'static str = "Finding names";
    type Response = Names;

    fn answer(&self, context: Context<'_>) -> Result<Option<Names>, Failure> {
        let Some(model) = context.snapshot.parsed().readable_model() else { return Ok(None) };
        let query = self.query.to_lowercase();
        let fit = |text: &str| {
            let text = text.to_lowercase();
            Some(match text.find(&query)? {
                0 if text.len() == query.len() => Fit::Whole,
                0 => Fit::Start,
                _ => Fit::Part,
            })
        };
        let matches =
            entries(model, self.kind).into_iter().enumerate().filter_map(|(index, it)| {
                let (name, label) = it;
                let texts = [Some(name), label].into_iter().flatten().filter(|it| !it.is_empty());
                let best = texts.filter_map(fit).min()?;
                Some((if name == self.query { Fit::Exact } else { best }, index, name))
            });
        let mut matches: Vec<_> = matches.collect();
        matches.sort_by_key(|&(fit, ..)| fit);
        let named = |&(_, index, name): &(Fit, usize, &str)| Name {
            name: name.into(),
            index,
            range: (context.range)(home(model, self.kind, index)),
        };
        let names = matches.iter().take(self.max_names).map(named).collect();
        Ok(Some(Names { names, total: matches.len() }))
    }
}

/// Each name, with its label if it has one.
fn entries(model: &Model, kind: NameKind) -> Vec<(&str, Option<&str>)> {
    match kind {
        NameKind::State => {
            model.machine.states().map(|it| (model.state_name(it), model.label(it))).collect()
        }
        NameKind::Input => model.machine.inputs().map(|it| (model.input_name(it), None)).collect(),
        NameKind::Node => {
            nodes(model).iter().map(|node| (node.name.as_str(), node.label.as_deref())).collect()
        }
    }
}

fn home(model: &Model, kind: NameKind, index: usize) -> Span {
    match kind {
        NameKind::State => model.home(Symbol::State(StateId::new(index))),
        NameKind::Input => model.home(Symbol::Input(InputId::new(index))),
        NameKind::Node => nodes(model)[index].span,
    }
}

/// As in the chart that is sent, the root is left out.
fn nodes(model: &Model) -> &[Node] {
    model.statechart.as_ref().map_or(&[], |statechart| &statechart.chart.nodes[1..])
}
