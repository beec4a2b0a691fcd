//! Live tests against simulated systems, held against brute force on small machines of every kind.

mod following;
mod inquiry;
mod likely_faults;
mod live;
#[path = "../engine/machines.rs"]
#[allow(dead_code)]
mod machines;
mod reference;
mod systems;
