//! Holds the engine against brute force.

mod avoiding;
mod checkers;
mod editing;
mod large;
mod machines;
mod misuse;
mod reference;
mod small;
mod structure;
mod worst_cases;
