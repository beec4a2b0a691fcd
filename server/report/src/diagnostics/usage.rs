//! How often the transitions use each name. Several lints share the one pass.

use homing_core::Transition;
use homing_syntax::{Kind, Model};

pub(super) struct Usage {
    /// By kind and number. The counts stop at 255.
    counts: [Vec<u8>; 3],
}

impl Usage {
    pub(super) fn new(model: &Model) -> Self {
        let [mut states, mut inputs, mut outputs] =
            Kind::ALL.map(|kind| vec![0u8; model.names(kind).len()]);
        let add = |count: &mut u8| *count = count.saturating_add(1);
        for written in &model.written {
            let Transition { source, input, output, target } = written.transition;
            add(&mut states[source.index()]);
            add(&mut inputs[input.index()]);
            add(&mut outputs[output.index()]);
            add(&mut states[target.index()]);
        }
        Usage { counts: [states, inputs, outputs] }
    }

    pub(super) fn of(&self, kind: Kind) -> &[u8] {
        &self.counts[kind as usize]
    }
}
