//! Holds the engine against brute force.

mod avoiding;
mod checkers;
mod editing;
mod large;
mod machines;
mod misuse;
mod pair_strategy;
mod reference;
mod regions;
mod small;
mod structure;
mod worst_cases;
