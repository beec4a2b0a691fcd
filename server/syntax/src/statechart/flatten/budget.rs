//! The limits of flattening. Work and memory are counted, so a refusal is the same on every
//! machine.

use super::growth::Growth;
use crate::problem::{Problem, ProblemCode, Result};
use crate::span::Span;

/// Seventeen regions of two states fit, and the analysis of pairs gives up at about half of this.
pub(super) const MAX_CONFIGURATIONS: usize = 200_000;
/// Each takes about 70 bytes while the machine is built.
pub(super) const MAX_FLAT_TRANSITIONS: usize = 10_000_000;
/// In states and arrows looked at. It is twice what those seventeen regions take.
const MAX_WORK: usize = 500_000_000;
/// For configurations, names and the other things whose size grows with the chart's.
const MAX_BYTES: usize = 256 << 20;

pub(super) struct Budget {
    work: usize,
    /// The bytes that are in use.
    bytes: usize,
    /// Where to report a limit.
    header: Span,
    pub(super) growth: Growth,
}

impl Budget {
    pub(super) fn new(header: Span) -> Self {
        Budget { work: 0, bytes: 0, header, growth: Growth::default() }
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        self.check(self.work, MAX_WORK, "steps of work")
    }

    #[inline]
    pub(super) fn hold(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        self.check(self.bytes, MAX_BYTES, "bytes of configurations and names")
    }

    /// Takes back bytes that were held, and have been freed.
    pub(super) fn release(&mut self, bytes: usize) {
        self.bytes -= bytes;
    }

    #[inline]
    pub(super) fn check(&self, count: usize, most: usize, what: &str) -> Result<()> {
        if count <= most { Ok(()) } else { Err(self.refusal(most, what)) }
    }

    #[cold]
    fn refusal(&self, most: usize, what: &str) -> Box<Problem> {
        if let Some(refusal) = self.growth.likely_cause() {
            return refusal;
        }
        let message = format!("flattening this statechart is over the limit of {most} {what}");
        Problem::error(ProblemCode::Limit, self.header, message)
            .with_note(
                "regions, history and variables multiply the states, as guards do the ways of one step",
            )
            .with_help("check parts that do not affect each other as separate charts")
            .into()
    }
}
