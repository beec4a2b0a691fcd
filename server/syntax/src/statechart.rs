//! What a statechart is and what it means, whatever notation it came from.
//!
//! A reader fills a [`Draft`], which becomes a [`Chart`]. `flatten` runs that, to find its machine.

mod chart;
mod draft;
pub(crate) mod flatten;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use self::chart::*;
pub(crate) use self::draft::{Draft, too_deep};
