//! What the unit tests share.

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::{Edge, Machine};

/// The machine with these rows of source, input, output and target.
pub(crate) fn machine_of(
    [states, inputs, outputs]: [usize; 3],
    rows: impl IntoIterator<Item = [usize; 4]>,
) -> Machine {
    let transitions = rows.into_iter().map(|[source, input, output, target]| {
        let (input, output) = (InputId::new(input), OutputId::new(output));
        Edge { input, output, target: StateId::new(target) }.from(StateId::new(source))
    });
    Machine::new(states, inputs, outputs, transitions.collect::<Vec<_>>()).unwrap()
}
