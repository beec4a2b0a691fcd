//! Identifying tests and the canonical homing test, against brute force on seeded random machines.

mod checkers;
mod large;
#[allow(dead_code)]
#[path = "../engine/machines.rs"]
mod machines;
mod reference;
mod small;
