//! The adaptive walk: one input at a time, chosen from what the system has answered so far.
//!
//! The tester's *belief* is the set of states that the system may be in, and a *turn* is an input
//! with one of its answers, which leads to the next belief. The walk takes a turn for each
//! transition that it can reach. It then checks where that led by following *mutants*, the faulty
//! systems in which the turn leads elsewhere, until an answer kills each. It leaves a part of the
//! machine for good only when nothing is left to do there.
//!
//! | Module | Job |
//! |---|---|
//! | `terrain` | Which transitions cannot be undone, and how much lies behind them |
//! | `beliefs` | The graph of beliefs and turns, and which turns a walk may plan on |
//! | `wishes`, `mutants` | What is left to do: the turns to take, and the mutants to kill |
//! | `greedy`, `ways` | The best input here; the way to the nearest turn that is wanted |
//! | `steering` | The order in which those are asked, and the inputs themselves |
//!
//! All of this is heuristic. It decides how much is found, but never the verdict.

mod beliefs;
mod greedy;
mod mutants;
mod steering;
mod terrain;
mod ways;
mod wishes;

pub(super) use steering::{Walk, WalkOptions};
pub(super) use terrain::Terrain;
