//! Turns a statechart into a flat machine, by running it on every event from every configuration.
//!
//! A run follows the algorithm of the W3C's SCXML Recommendation, appendix D. The chart's variables
//! are not known, so wherever a guard is asked, both answers are followed. The cost is that of the
//! reachable configurations times their events, and so exponential in the number of regions.
//!
//! `rules` compiles the arrows, `select` and `microstep` take one set of them, `macrostep` runs one
//! event to completion, `explore` finds all configurations, and `machine` names them.

pub(crate) mod budget;
pub(crate) mod explore;
mod guard;
pub(crate) mod history;
mod macrostep;
mod microstep;
pub(crate) mod names;
pub(crate) mod rules;
mod select;
mod situation;
pub(crate) mod validate;
