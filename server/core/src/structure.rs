//! What a machine's graph says before any test: where it can go, and which states behave alike.

mod classes;
mod components;
mod equivalence;
mod reachability;
mod routes;

pub use classes::Classes;
pub(crate) use components::ComponentSearch;
pub(crate) use routes::Routes;
