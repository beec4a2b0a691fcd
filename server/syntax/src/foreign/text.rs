//! Ways to cut up text that several formats share.

pub(crate) mod label;
pub(crate) mod marks;
pub(crate) mod rows;
