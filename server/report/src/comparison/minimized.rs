//! A model without the states that its behaviour does not need.

use homing_core::comparison::minimize;
use homing_core::{Budget, Cancel, Error, StateId};
use homing_syntax::{Format, Kind, Model, ModelBuilder, ReadOptions, Role, Span};

/// The minimized model, and whether the budget sufficed to merge every equivalent pair.
///
/// A merged state has the name of its first member, or of the initial state if that is one. The
/// model has no text, so it is only for writing out.
pub fn minimized(model: &Model, budget: Budget, cancel: &Cancel) -> Result<(Model, bool), Error> {
    let initial = model.initial.unwrap_or_default();
    let small = minimize(&model.machine, initial, budget, cancel)?;
    let (mut builder, nowhere) =
        (ModelBuilder::new(Format::Fsm, &ReadOptions::default()), Span::at(0));
    for members in &small.merged {
        let namesake: StateId = if members.contains(&initial) { initial } else { members[0] };
        let state = builder.state(model.state_name(namesake), nowhere, Role::Declaration);
        if let Some(label) = model.label(namesake) {
            builder.label(state, label.to_owned());
        }
    }
    for kind in [Kind::Input, Kind::Output] {
        for name in model.names(kind).iter() {
            builder.name(kind, name, nowhere, Role::Declaration);
        }
    }
    if model.initial.is_some() {
        builder.initial(small.initial);
    }
    if let Some(output) = model.otherwise {
        builder.otherwise(output, nowhere);
    }
    small.machine.transitions().for_each(|transition| builder.transition(transition, nowhere));
    Ok((builder.finish(), small.is_reduced))
}
