//! Holds a running system against a machine.
//!
//! [`PossibleStates`] only watches, [`TestRun`] follows a test that is given, and [`LiveTest`]
//! chooses its own inputs. An [`Inquiry`] is a live test that also looks into its failures. The caller
//! does all input and output, for a live test as a [`System`].
//!
//! ```
//! use std::sync::Arc;
//! use homing_core::conformance::{LiveTest, System};
//! use homing_core::*;
//!
//! // A lamp: `press` toggles it, and the answer says whether it is now on.
//! let [off, on] = [0, 1].map(StateId::new);
//! let (press, [dark, light]) = (InputId::new(0), [0, 1].map(OutputId::new));
//! let transitions = [(off, light, on), (on, dark, off)]
//!     .map(|(source, output, target)| Transition { source, input: press, output, target });
//! let machine = Arc::new(Machine::new(2, 1, 2, transitions)?);
//!
//! struct Lamp(bool);
//!
//! impl System for Lamp {
//!     fn apply(&mut self, _: InputId) -> Option<OutputId> {
//!         self.0 = !self.0;
//!         Some(OutputId::new(self.0.into()))
//!     }
//! }
//!
//! let report = LiveTest::new(&machine, off).run(&mut Lamp(true), &Cancel::default())?;
//! assert!(report.mismatch.is_none() && report.missed.is_empty());
//! assert_eq!(report.complete_up_to, Ok(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How a live test is built
//!
//! | Module | Job |
//! |---|---|
//! | `session` | The one way to the system, and the only judge of its answers |
//! | `live_test` | Chooses the method: a complete suite, a checking sequence or the walk |
//! | `walk` | Chooses one input at a time, for any machine |
//! | `shrink` | Shortens a failing run |
//! | `coverage`, `missed` | Which transitions were surely taken, and why the others were not |
//! | `inquiry` | Runs live tests on parts of the machine, replays runs, and repeats failures |
//! | `soak` | Long runs, for faults that must build up |
//! | `history`, `suspects` | Every run that was seen; the changes to the machine that explain them |
//!
//! A new way of choosing inputs needs only a `Session`, as `shrink` shows. It can then neither fail a
//! conforming system nor pass the limit on inputs, and its steps count towards the coverage.

mod coverage;
mod findings;
mod history;
mod inquiry;
mod live_test;
mod missed;
mod possible;
mod report;
mod session;
mod shrink;
mod soak;
mod suspects;
mod system;
mod test_run;
mod walk;

pub use findings::{Failure, Findings, Suspect};
pub use inquiry::Inquiry;
pub use live_test::LiveTest;
pub use possible::PossibleStates;
pub use report::{EarlyEnd, Mismatch, MissReason, Report, Shortfall};
pub use system::{Progress, System};
pub use test_run::TestRun;
