//! Homing analysis and test derivation for finite state machines.
//!
//! A test *homes* a machine if, whichever state the machine starts in and whatever it answers,
//! exactly one state is possible when the test ends. This crate decides whether such a test exists,
//! derives it, or gives a [`Witness`] that there is none. It works on ids alone: no text, no I/O.
//!
//! ```
//! use std::sync::Arc;
//! use homing_core::*;
//!
//! // A lamp: `press` toggles it silently, and `look` tells whether it is on.
//! let [off, on] = [0, 1].map(StateId::new);
//! let [press, look] = [0, 1].map(InputId::new);
//! let [click, dark, light] = [0, 1, 2].map(OutputId::new);
//! let transitions = [(off, press, click, on), (on, press, click, off), (off, look, dark, off), (on, look, light, on)]
//!     .map(|(source, input, output, target)| Transition { source, input, output, target });
//! let machine = Arc::new(Machine::new(2, 2, 3, transitions)?);
//!
//! let cancel = Cancel::default();
//! let analysis = Analysis::new(machine.clone(), Budget::default(), &cancel)?;
//! assert_eq!(analysis.verdict(), Verdict::Homing);
//!
//! // Switch it off, whatever it is now: look, and press only if it is on.
//! let goal = Goal::home(machine.states()).goto(Some(off));
//! let Derivation::Test(derived) = analysis.derive(&goal, &cancel)? else { unreachable!() };
//! assert_eq!((derived.test.steps[0].input, derived.height), (look, 2));
//! assert!(derived.is_shortest());
//! assert_eq!(check_test(&machine, &goal, &derived.test, &cancel)?.fault, None);
//! # Ok::<(), Error>(())
//! ```

#![warn(missing_docs)]

mod analysis;
mod and_or;
pub mod canonical;
mod check;
pub mod comparison;
pub mod conformance;
mod derive;
mod goal;
pub mod identification;
mod ids;
mod limits;
mod lists;
mod machine;
mod pair_table;
mod pairs;
pub mod repair;
mod sets;
mod split;
mod store;
mod structure;
pub mod suite;
mod test_case;
#[cfg(test)]
mod testing;
mod verdict;
mod witness;
mod work;

pub use analysis::Analysis;
pub use check::{Avoided, FaultKind, TestCheck, TestFault, check_test};
#[doc(hidden)]
pub use check::{WitnessFault, check_witness};
pub use derive::{Derivation, Derived, PairStrategy, Strategy};
pub use goal::{Goal, GoalKind};
pub use ids::{InputId, OutputId, StateId};
pub use limits::{Budget, Cancel, Error, Limit, MAX_SYMBOLS, MAX_TRANSITIONS};
pub use machine::{Edge, Machine, Transition};
pub use pair_table::{PairResult, PairTable};
pub use structure::Classes;
pub use test_case::{Next, Step, Test};
pub use verdict::Verdict;
pub use witness::{Answer, Witness, WitnessNode};
