//! What is known about one text, in its own names. The command line and the editor stand on it.
//!
//! A text becomes an immutable snapshot in two stages: [`Parsed`] is what it says, and
//! [`Snapshot`] adds the analysis, the checked tests and the diagnostics.

mod caveat;
pub mod comparison;
pub mod derivation;
pub mod diagnostics;
pub mod explanation;
mod failure;
pub mod findings;
pub mod guards;
pub mod json;
mod markup;
mod names;
mod parsed;
mod places;
pub mod repair;
pub mod replay;
mod settings;
mod snapshot;
mod summary;
mod test_checks;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod verdict;
pub mod words;

pub use caveat::caveat;
pub use failure::{Cancelled, Failure, unless_cancelled};
pub use markup::Markup;
pub use parsed::Parsed;
pub use places::Places;
pub use settings::{DiagnosticSettings, Level, Settings, Switch};
pub use snapshot::{Analysed, Snapshot};
pub use summary::{Summary, TestsVerdict};
pub use test_checks::Checked;
pub use verdict::FileVerdict;
