//! Identifying tests, which find out the state that a machine *started* in.
//!
//! The literature calls them adaptive distinguishing sequences. An input that takes two possible
//! starts to one state with one output *merges* them. That wins in homing and loses here, so most
//! machines have no *full* test, in which every end names one start. [`identify`] then gives a
//! partial test, which tells apart as much as it can, and an [`Obstacle`] that proves that there is
//! no full one.
//!
//! ```
//! use homing_core::identification::{check_identifying_test, identify};
//! use homing_core::*;
//!
//! // A lamp that can only be switched off, and says whether that changed anything.
//! let [off, on] = [0, 1].map(StateId::new);
//! let [nothing, click] = [0, 1].map(OutputId::new);
//! let input = InputId::new(0);
//! let transitions = [(off, nothing), (on, click)]
//!     .map(|(source, output)| Transition { source, input, output, target: off });
//! let machine = Machine::new(2, 1, 2, transitions)?;
//!
//! let (goal, cancel) = (Goal::new(GoalKind::Identify, machine.states()), Cancel::default());
//! let found = identify(&machine, &goal, Budget::default(), &cancel)?;
//! assert!(found.is_full());
//! assert_eq!(found.test.steps[0].branches, [(nothing, Next::End(off)), (click, Next::End(on))]);
//! let check = check_identifying_test(&machine, &goal, &found.test, &found.shared_ends, &cancel)?;
//! assert_eq!(check.fault, None);
//! # Ok::<(), Error>(())
//! ```

mod check;
mod confusion;
mod derive;
mod first_test;
mod game;
mod graph;
mod obstacle;
mod position;
mod promise;
mod refine;
mod result;
mod score;
mod shorten;
mod single_out;
mod splitting_tree;
mod unfold;

pub use check::check_identifying_test;
#[doc(hidden)]
pub use check::check_obstacle;
pub use derive::{distinguishing_test, identify};
pub use result::{Confusion, Identification, Obstacle, ObstacleNode, Setback, SharedEnds};
pub use single_out::{Distinction, single_out};
