//! Identifying tests and the canonical homing test, against brute force on seeded random machines.

mod canonical;
mod checkers;
mod large;
#[allow(dead_code)]
#[path = "../engine/machines.rs"]
mod machines;
mod reference;
mod small;
