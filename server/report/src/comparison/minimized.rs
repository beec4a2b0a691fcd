//! A model without the states that its behaviour does not need.

use homing_core::comparison::minimize_from;
use homing_core::{Budget, Cancel, Error};
use homing_syntax::{Format, Kind, Model, ModelBuilder, ReadOptions, Role, Span};

/// The minimized model, and whether the budget sufficed to merge every equivalent pair.
///
/// A merged state has the name of its first member, or of an initial state if that is one. The
/// model has no text, so it is only for writing out.
pub fn minimized(model: &Model, budget: Budget, cancel: &Cancel) -> Result<(Model, bool), Error> {
    let starts = model.reset_states();
    let small = minimize_from(&model.machine, starts, budget, cancel)?;
    let (mut builder, nowhere) =
        (ModelBuilder::new(Format::Fsm, &ReadOptions::default()), Span::at(0));
    for members in &small.merged {
        let start = members.iter().copied().find(|member| starts.contains(member));
        let namesake = start.unwrap_or(members[0]);
        let state = builder.state(model.state_name(namesake), nowhere, Role::Declaration);
        if start.is_some() && model.initial.is_some() {
            builder.add_start(state);
        }
        if let Some(label) = model.label(namesake) {
            builder.label(state, label.to_owned());
        }
    }
    for kind in [Kind::Input, Kind::Output] {
        for name in model.names(kind).iter() {
            builder.name(kind, name, nowhere, Role::Declaration);
        }
    }
    if let Some(output) = model.otherwise {
        builder.otherwise(output, nowhere);
    }
    small.machine.transitions().for_each(|transition| builder.transition(transition, nowhere));
    Ok((builder.finish(), small.is_reduced))
}
