//! The flat machine has exactly the runs of a plain interpreter, in every notation.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::{InputId, StateId};
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::generate::{EVENTS, Sample};
use super::interpreter::{Stable, outcomes};
use crate::testing::model;
use crate::{Format, Model, ProblemCode};

/// With more sets of states than this, a sample is compared only in part.
const MAX_PAIRS: usize = 40;

/// Where the interpreter and the machine may be, after each output and list of active leaves.
type Successors = BTreeMap<(String, Vec<String>), (BTreeSet<Stable>, BTreeSet<StateId>)>;

fn leaves(model: &Model, state: StateId) -> Vec<String> {
    let statechart = model.statechart.as_ref().unwrap();
    statechart.leaves(state).map(|leaf| statechart.chart.nodes[leaf].name.clone()).collect()
}

/// Each event, with each value that the tester can give variable 0.
fn stimuli(sample: &Sample) -> Vec<(&'static str, Option<bool>)> {
    let settings: &[_] = if sample.is_controlled { &[Some(true), Some(false)] } else { &[None] };
    EVENTS.iter().flat_map(|&event| settings.iter().map(move |&setting| (event, setting))).collect()
}

/// An event that cannot ask the condition keeps its name.
fn input(model: &Model, event: &str, setting: Option<bool>) -> Option<InputId> {
    let name = setting.map(|holds| format!("{event} [{}v0]", if holds { "" } else { "!" }));
    name.and_then(|name| model.find_input(&name)).or(model.find_input(event))
}

/// Whether some step of the sample is in a cycle, so that the chart may be refused.
fn has_cycle(sample: &Sample) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![(Stable::default(), None, None)]);
    while let Some((from, event, setting)) = waiting.pop() {
        let Some(outcomes) = outcomes(sample, &from, event, setting) else { return true };
        for (_, next) in outcomes.into_iter().filter(|(_, next)| seen.insert(next.clone())) {
            waiting.extend(stimuli(sample).into_iter().map(|it| (next.clone(), Some(it.0), it.1)));
        }
    }
    false
}

/// What is said of the chart as it is written must be true of its machine.
fn check_mistakes(model: &Model, text: &str) {
    let statechart = model.statechart.as_ref().unwrap();
    let chart = &statechart.chart;
    for problem in model.mistakes.iter().map(|it| &it.problem) {
        // An arrow with several events may be beaten on only one.
        let mut taken = statechart.taken_arrows().map(|it| &chart.arrows[it]);
        let mut nodes = (0..chart.nodes.len()).filter(|&it| chart.nodes[it].span == problem.span);
        let is_false = match problem.code {
            ProblemCode::NeverTaken => {
                taken.any(|it| it.span == problem.span && it.events.len() < 2)
            }
            ProblemCode::UnreachableState => {
                nodes.any(|it| statechart.states_in(it).next().is_some())
            }
            _ => false,
        };
        assert!(!is_false, "{text}\n{problem:?}");
    }
}

/// Compares by the subset construction. Returns whether the sample could be compared.
fn compare(sample: &Sample, format: Format, text: &str) -> bool {
    let model = model(format, text);
    if !model.is_readable() {
        assert!(has_cycle(sample), "{text}\n{:?}", model.problems);
        return false;
    }
    check_mistakes(&model, text);
    let Some(starts) = outcomes(sample, &Stable::default(), None, None) else { return false };
    let starts: BTreeSet<Stable> = starts.into_iter().map(|it| it.1).collect();
    let own_starts: BTreeSet<StateId> = model.starts().iter().copied().collect();
    assert_eq!(
        own_starts.iter().map(|&it| leaves(&model, it)).collect::<BTreeSet<_>>(),
        starts.iter().map(|it| it.leaves(sample)).collect(),
        "{text}"
    );
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![(starts, own_starts)]);
    while let Some((stables, states)) = waiting.pop().filter(|_| seen.len() < MAX_PAIRS) {
        for (event, setting) in stimuli(sample) {
            let Some(input) = input(&model, event, setting) else { continue };
            let mut successors = Successors::new();
            for stable in &stables {
                let Some(outcomes) = outcomes(sample, stable, Some(event), setting) else {
                    return false;
                };
                for (output, next) in outcomes {
                    successors.entry((output, next.leaves(sample))).or_default().0.insert(next);
                }
            }
            for edge in states.iter().flat_map(|&state| model.machine.answers(state, input)) {
                let seen = (model.output_name(edge.output).to_owned(), leaves(&model, edge.target));
                successors.entry(seen).or_default().1.insert(edge.target);
            }
            for (outcome, next) in successors {
                assert!(
                    !next.0.is_empty() && !next.1.is_empty(),
                    "{text}\n{stables:?} {event} {outcome:?} {next:?}"
                );
                waiting.extend(seen.insert(next.clone()).then_some(next));
            }
        }
    }
    true
}

/// Compares random samples. Those with a cycle are left out, but not too many.
fn compare_samples(count: usize, is_drawable: bool, check: impl Fn(Sample) -> bool) {
    let mut rng = TestRng::from_seed(RngAlgorithm::XorShift, b"statechart tests");
    let compared = (0..count).filter(|_| check(Sample::new(&mut rng, is_drawable))).count();
    println!("compared {compared} of {count}");
    assert!(compared > count / 2);
}

#[test]
fn scxml_runs_as_the_standard_says() {
    compare_samples(300, false, |sample| compare(&sample, Format::Scxml, &sample.scxml()));
}

fn compare_diagrams(sample: &Sample) -> bool {
    let (comments, statements) = (sample.comments("%%", ""), sample.diagram());
    let mermaid = format!("stateDiagram-v2\n{comments}{}", statements.replace(';', "#59;"));
    let plantuml = sample.comments("'", "") + &statements;
    compare(sample, Format::Plantuml, &plantuml) && compare(sample, Format::Mermaid, &mermaid)
}

#[test]
fn diagrams_run_as_the_standard_says() {
    compare_samples(80, true, |sample| compare_diagrams(&sample));
}

#[test]
fn a_counter_is_computed_and_a_controlled_condition_is_set() {
    for is_controlled in [false, true] {
        let steered = |sample: Sample| Sample { is_controlled, ..sample.with_counter() };
        compare_samples(60, false, |sample| {
            let sample = steered(sample);
            compare(&sample, Format::Scxml, &sample.scxml())
        });
        compare_samples(20, true, |sample| compare_diagrams(&steered(sample)));
    }
}
