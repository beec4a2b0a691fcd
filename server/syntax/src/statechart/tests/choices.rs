//! Chains of choices over a counter and a controlled condition, against their plain meaning.
//!
//! An arrow is taken if its guard holds and some way leads on from it to a state. The other
//! interpreter knows SCXML, which has no choice.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::statechart::testing::mermaid;
use crate::testing::seeded;

/// The nodes from this number on are choices. A choice leads only to states and to later choices.
const STATES: usize = 2;
const NODES: usize = 5;

type Guard = (&'static str, fn(i64, bool) -> bool);
const GUARDS: [Guard; 6] = [
    ("n == 0", |n, _| n == 0),
    ("n == 1", |n, _| n == 1),
    ("n >= 2", |n, _| n >= 2),
    ("ok", |_, ok| ok),
    ("!ok && n < 2", |n, ok| !ok && n < 2),
    ("n != 1 || ok", |n, ok| n != 1 || ok),
];
type Update = (&'static str, fn(i64) -> i64);
const UPDATES: [Update; 4] =
    [("", |n| n), (", n++", |n| n + 1), (", n = 0", |_| 0), (", n = (n + 1) % 3", |n| (n + 1) % 3)];

/// For each node its arrows: a guard, an update and a target.
type Arrows = Vec<Vec<(usize, usize, usize)>>;

fn target(source: usize, wanted: usize) -> usize {
    if (STATES..=source).contains(&wanted) { wanted % STATES } else { wanted }
}

/// The actions, the state and the counter after the first arrow out of `node` that gets through.
fn step(arrows: &Arrows, node: usize, n: i64, ok: bool) -> Option<(Vec<String>, usize, i64)> {
    arrows[node].iter().enumerate().find_map(|(index, &(guard, update, wanted))| {
        let (next, after) = (target(node, wanted), UPDATES[update].1(n));
        GUARDS[guard].1(n, ok).then_some(())?;
        let (mut actions, state, n) =
            if next < STATES { (Vec::new(), next, after) } else { step(arrows, next, after, ok)? };
        actions.insert(0, format!("a{node}{index}"));
        Some((actions, state, n))
    })
}

#[test]
fn an_arrow_is_taken_exactly_where_it_gets_through() {
    let arrow = (0..GUARDS.len(), 0..UPDATES.len(), 0..NODES);
    let charts = proptest::collection::vec(proptest::collection::vec(arrow, 1..4), NODES);
    let result = TestRunner::new(seeded(400)).run(&charts, |arrows| {
        let mut text = "%% homing: variable n = 0 in 0..3 | %% homing: control ok \
                        | %% homing: observe states | [*] --> s0"
            .to_owned();
        text.extend((STATES..NODES).map(|node| format!(" | state s{node} <<choice>>")));
        for (node, own) in arrows.iter().enumerate() {
            let event = if node < STATES { "e" } else { "" };
            for (index, &(guard, update, wanted)) in own.iter().enumerate() {
                let (guard, update, next) =
                    (GUARDS[guard].0, UPDATES[update].0, target(node, wanted));
                text +=
                    &format!(" | s{node} --> s{next} : {event} [{guard}] / a{node}{index}{update}");
            }
        }
        let model = mermaid(&text);
        prop_assert!(model.is_readable(), "{text}");
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![(0, 0, model.starts()[0])]);
        while let Some((node, n, state)) = waiting.pop() {
            for (ok, name) in [(true, "e [ok]"), (false, "e [!ok]")] {
                let input = model.find_input(name).or(model.find_input("e")).unwrap();
                let answers = model.machine.answers(state, input);
                let outputs = Vec::from_iter(answers.iter().map(|it| model.output_name(it.output)));
                let (mut actions, next, n) =
                    step(&arrows, node, n, ok).unwrap_or((vec![], node, n));
                actions.push(format!("s{next}"));
                let expected = Vec::from_iter((n <= 3).then(|| actions.join("; ")));
                prop_assert_eq!(
                    outputs,
                    expected,
                    "{} in {} of {}",
                    name,
                    model.state_name(state),
                    text
                );
                let reached = answers.iter().map(|edge| (next, n, edge.target));
                waiting.extend(reached.filter(|&it| seen.insert(it)));
            }
        }
        Ok(())
    });
    result.unwrap();
}
