//! Writes down the proof that there is no full test, from the positions known to be lost.
//!
//! It goes breadth first from the starts, and gives each input one answer that keeps the tester from
//! winning. That is one that merges two starts if there is one, since that needs no further node.
//! Given the classes of equivalent states, it goes on with two such states alone wherever it can.

use rustc_hash::FxHashMap;

use super::position::{Origin, advance};
use super::result::{Obstacle, ObstacleNode, Setback};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::pairs::ordered;
use crate::structure::Classes;

/// For each start, the states that it may have led to. All is sorted, so that equal nodes are found.
type Groups = Vec<Vec<StateId>>;

/// `None` if its states and answers are more than `max_size`. `is_lost` is asked only about groups
/// of which `classes` finds no two equivalent.
pub(super) fn obstacle(
    machine: &Machine,
    classes: Option<&Classes>,
    starts: &[StateId],
    is_lost: impl Fn(&[Vec<StateId>]) -> bool,
    max_size: u64,
    cancel: &Cancel,
) -> Result<Option<Obstacle>, Error> {
    let lost_after = |(output, origins): (OutputId, Vec<Origin>)| {
        let groups = origins.chunk_by(|a, b| a.start == b.start);
        let mut groups: Groups = groups.map(|it| it.iter().map(|it| it.state).collect()).collect();
        groups.sort_unstable();
        let lost = equivalent_pair(classes, &groups).or_else(|| is_lost(&groups).then_some(groups));
        Some((output, lost?))
    };
    let alone: Groups = starts.iter().map(|&start| vec![start]).collect();
    let root = equivalent_pair(classes, &alone).unwrap_or(alone);
    let mut numbers = FxHashMap::from_iter([(root.clone(), 0)]);
    let mut nodes = vec![ObstacleNode { groups: root, answers: Vec::new() }];
    let (mut done, mut size) = (0, nodes[0].groups.len());
    while let Some(node) = nodes.get(done) {
        // A group's first state stands for its start, since no two groups share a state.
        let mut origins = Vec::new();
        for group in &node.groups {
            origins.extend(group.iter().map(|&state| Origin { start: group[0], state }));
        }
        for input in machine.defined_inputs(origins[0].state) {
            cancel.check()?;
            if origins.iter().any(|origin| machine.answers(origin.state, input).is_empty()) {
                continue;
            }
            let (output, setback) = merge(machine, &origins, input).unwrap_or_else(|| {
                let lost = advance(machine, &origins, input).into_iter().find_map(lost_after);
                let (output, groups) = lost.expect("every move from a lost position can lose");
                let next = *numbers.entry(groups).or_insert_with_key(|groups| {
                    size += groups.iter().map(Vec::len).sum::<usize>();
                    nodes.push(ObstacleNode { groups: groups.clone(), answers: Vec::new() });
                    nodes.len() - 1
                });
                (output, Setback::Node(next))
            });
            nodes[done].answers.push((input, output, setback));
            size += 1;
            if size as u64 > max_size {
                return Ok(None);
            }
        }
        done += 1;
    }
    Ok(Some(Obstacle { nodes }))
}

/// An answer that takes two different starts to one state.
fn merge(machine: &Machine, origins: &[Origin], input: InputId) -> Option<(OutputId, Setback)> {
    let mut first_to_arrive = FxHashMap::default();
    origins.iter().find_map(|&origin| {
        machine.answers(origin.state, input).iter().find_map(|edge| {
            let first = *first_to_arrive.entry((edge.output, edge.target)).or_insert(origin);
            let setback =
                Setback::Merge { sources: [first.state, origin.state], target: edge.target };
            (first.start != origin.start).then_some((edge.output, setback))
        })
    })
}

/// Two equivalent states of different groups, each as a group of its own.
fn equivalent_pair(classes: Option<&Classes>, groups: &[Vec<StateId>]) -> Option<Groups> {
    let (classes, mut first_in_class) = (classes?, FxHashMap::default());
    groups.iter().enumerate().find_map(|(number, group)| {
        group.iter().find_map(|&state| {
            let entry = first_in_class.entry(classes.class_of(state));
            let (its_group, first) = *entry.or_insert((number, state));
            (its_group != number).then(|| ordered(first, state).map(|it| vec![it]).into())
        })
    })
}
