//! Statecharts. `diagram` and `scxml` each read a notation into a `Chart`, and `flatten` runs it.

mod brackets;
pub(crate) mod diagram;
mod draft;
mod flatten;
pub(crate) mod scxml;
#[cfg(test)]
mod tests;
