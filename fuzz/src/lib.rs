//! What must hold for any text in any format.

use std::collections::BTreeSet;
use std::fmt::Debug;

use homing_syntax::{
    Format, Kind, Model, ReadOptions, Span, apply_edits, fsm, read, write_dot, write_json,
};

/// Larger machines are not written out, which keeps the fuzzer quick.
const MAX_WRITTEN: usize = 200;

pub const OPTIONS: ReadOptions = ReadOptions {
    otherwise: None,
    hide: Vec::new(),
    observe: Vec::new(),
    control: Vec::new(),
    variables: Vec::new(),
    diagram: None,
    skip_documentation: false,
    is_uninvited: false,
    stops_before_flattening: false,
    mentions: true,
};

/// Reads the text in each format. Places must be in the text, messages fit for a terminal, fixes
/// must apply, and a readable machine must survive each writer.
pub fn check_formats(text: &str, formats: &[Format]) {
    for &format in formats {
        match read(text, format, &OPTIONS) {
            Ok(model) => {
                check_places(text, &model);
                check_writers(&model);
                check_statechart(text, &model);
            }
            Err(refusal) => check_message(text, refusal.span, &refusal.reason),
        }
    }
}

/// The names, transitions and initial state, whatever their order.
pub fn meaning(model: &Model) -> impl PartialEq + Debug {
    let names = Kind::ALL.map(|kind| model.names(kind).iter().collect::<BTreeSet<_>>());
    let transitions = model.machine.transitions().take(MAX_WRITTEN).map(|transition| {
        let states = [transition.source, transition.target].map(|state| model.state_name(state));
        (states, model.input_name(transition.input), model.output_name(transition.output))
    });
    (
        names,
        transitions.collect::<BTreeSet<_>>(),
        model.initial.map(|state| model.state_name(state)),
    )
}

fn check_places(text: &str, model: &Model) {
    for problem in &model.problems {
        for line in problem.message.notes.iter().chain([&problem.message.headline]) {
            check_message(text, problem.span, line);
        }
        for fix in &problem.fixes {
            assert_ne!(apply_edits(text, &fix.edits), text, "{problem:?}");
        }
    }
    let symbols =
        Kind::ALL.map(|kind| (0..model.names(kind).len()).map(move |index| kind.symbol(index)));
    let homes = symbols.into_iter().flatten().map(|symbol| model.home(symbol));
    let mentions = model.mentions_in(text, Span::new(0, text.len()));
    let written = model.written.iter().map(|written| written.span);
    for span in homes.chain(written).chain(mentions.iter().map(|mention| mention.span)) {
        assert!(text.get(span.range()).is_some(), "{span:?}");
    }
}

fn check_statechart(text: &str, model: &Model) {
    let Some(statechart) = model.statechart.as_ref().filter(|_| model.is_readable()) else {
        return;
    };
    // Only a range or a controlled condition can leave an input undefined.
    assert!((model.machine.is_complete() || text.contains("homing:")) && model.initial.is_some());
    for index in 0..model.written.len().min(MAX_WRITTEN) {
        let origin = statechart.origin(index);
        assert!(!origin.arrows.is_empty() || !origin.assumptions.is_empty());
    }
    let chart = &statechart.chart;
    let spans =
        chart.nodes.iter().map(|node| node.span).chain(chart.arrows.iter().map(|arrow| arrow.span));
    for span in spans.chain(chart.mentions.iter().map(|(span, _)| *span)) {
        assert!(text.get(span.range()).is_some(), "{span:?}");
    }
}

fn check_message(text: &str, span: Span, message: &str) {
    assert!(text.get(span.range()).is_some(), "{span:?}: {message}");
    assert!(!message.contains(char::is_control), "{message:?}");
}

fn check_writers(model: &Model) {
    let machine = &model.machine;
    let size = machine.transition_count().max(machine.input_count());
    if !model.is_readable() || machine.state_count() == 0 || size > MAX_WRITTEN {
        return;
    }
    let written = [
        (Format::Dot, write_dot(model)),
        (Format::Json, write_json(model)),
        (Format::Fsm, fsm::write_machine(model)),
    ];
    for (format, text) in written {
        let again = read(&text, format, &OPTIONS).expect(&text);
        assert!(again.is_readable(), "{text}");
        assert_eq!(meaning(&again), meaning(model), "{text}");
    }
}
