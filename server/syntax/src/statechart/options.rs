//! What a tester sees and sets of a chart, as `observe`, `control` and `variable` say it.

use crate::options::Pattern;
use crate::span::Span;
use crate::variables::Variables;

/// The options that only a statechart's flattening has, from flags and comments together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ChartOptions {
    pub(crate) observes_states: bool,
    pub(crate) observes_sends: bool,
    /// The patterns for the conditions that a test decides. One from a comment has its place.
    pub(crate) controls: Vec<(Pattern, Option<Span>)>,
    pub(crate) variables: Variables,
}

impl ChartOptions {
    /// Whether any condition may be computed or controlled.
    pub(crate) fn decides_conditions(&self) -> bool {
        !self.controls.is_empty() || !self.variables.all().is_empty()
    }
}
