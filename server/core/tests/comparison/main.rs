//! Comparing, minimizing and fingerprinting, against brute force on seeded random machines.

mod fingerprint;
mod inclusion;
#[path = "../engine/machines.rs"]
#[allow(dead_code)]
mod machines;
mod reference;
