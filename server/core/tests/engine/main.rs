//! Holds the engine against brute force.

mod checkers;
mod large;
mod machines;
mod reference;
mod small;
mod structure;
mod worst_cases;
