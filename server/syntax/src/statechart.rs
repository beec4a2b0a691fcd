//! What a statechart is and what it means, whatever notation it came from.
//!
//! A reader of any format fills a [`Draft`], which becomes a [`Chart`]. `validate` and
//! `mistakes` find what is wrong with it as it is written, and `formula` and `completion` say
//! what its guards and ends mean. `options` say what a tester sees and sets, and so who decides the
//! `conditions`. `flatten` runs it to find its machine, and `origins` leads back from
//! that to the chart. Nothing here knows a format or the model, which takes a chart in
//! `finish_chart`.

mod chart;
mod completion;
mod conditions;
mod decisions;
mod draft;
mod events;
mod flatten;
mod formula;
mod mistakes;
mod options;
mod origins;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod validate;

pub use self::chart::*;
pub(crate) use self::draft::{Draft, too_deep};
pub(crate) use self::events::{ANY_EVENT, NamedEvents, own_event_notes};
pub(crate) use self::flatten::{Flat, flatten, wrong_systems};
pub use self::mistakes::{Mend, Mistake};
pub(crate) use self::mistakes::{Mistakes, Readings};
pub(crate) use self::options::ChartOptions;
pub use self::origins::{Assumption, Origin, Statechart, Stimulus};
