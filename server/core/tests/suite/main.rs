//! Holds the claim that a suite is complete against searches for a wrong system that passes it.

mod claims;
mod faults;
mod impostor;
mod limits;
mod machines;
