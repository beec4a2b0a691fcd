//! Holds the engine against brute force.

mod checkers;
mod large;
mod machines;
mod reference;
mod small;
mod worst_cases;
