//! Every format that other tools write. Each reader fills a `ModelBuilder`, or a statechart's
//! `Draft`.
//!
//! `detect` tells them apart. `reader`, `rows`, `sketch` and `gap` hold what several of them share.

pub(crate) mod arrows;
pub(crate) mod bremen;
pub(crate) mod csv;
pub(crate) mod detect;
pub(crate) mod diagram;
pub(crate) mod dot;
pub(crate) mod fsmlib;
pub(crate) mod gap;
pub(crate) mod json;
pub(crate) mod kiss2;
pub(crate) mod markdown;
pub(crate) mod reader;
#[cfg(test)]
mod round_trip;
mod rows;
pub(crate) mod scxml;
mod sketch;
pub(crate) mod tomsk;
