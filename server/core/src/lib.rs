//! Homing analysis and test derivation for finite state machines.

mod ids;
mod limits;
mod machine;

pub use ids::{InputId, OutputId, StateId};
pub use limits::{Budget, Cancel, Error, Limit, MAX_SYMBOLS, MAX_TRANSITIONS};
pub use machine::{Edge, Machine, Transition};
