//! Finds states or inputs by a part of their name.

use homing_core::{InputId, StateId};
use homing_report::Failure;
use homing_syntax::{Kind, Symbol};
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
    /// For a state, its row in the pair matrix.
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
        let (kind, symbol): (_, fn(usize) -> Symbol) = match self.kind {
            NameKind::State => (Kind::State, |index| Symbol::State(StateId::new(index))),
            NameKind::Input => (Kind::Input, |index| Symbol::Input(InputId::new(index))),
        };
        let query = self.query.to_lowercase();
        let fit = |text: &str| {
            let text = text.to_lowercase();
            Some(match text.find(&query)? {
                0 if text.len() == query.len() => Fit::Whole,
                0 => Fit::Start,
                _ => Fit::Part,
            })
        };
        let matches = model.names(kind).iter().enumerate().filter_map(|(index, name)| {
            let label = (kind == Kind::State).then(|| model.label(StateId::new(index))).flatten();
            let best = [Some(name), label].into_iter().flatten().filter_map(fit).min()?;
            Some((if name == self.query { Fit::Exact } else { best }, index, name))
        });
        let mut matches: Vec<_> = matches.collect();
        matches.sort_by_key(|&(fit, ..)| fit);
        let named = |&(_, index, name): &(Fit, usize, &str)| Name {
            name: name.into(),
            index,
            range: (context.range)(model.home(symbol(index))),
        };
        let names = matches.iter().take(self.max_names).map(named).collect();
        Ok(Some(Names { names, total: matches.len() }))
    }
}
