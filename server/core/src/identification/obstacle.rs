//! Writes down the proof that there is no full test, from the positions known to be lost.
//!
//! For each input it takes an answer that merges two starts if there is one, since that needs no
//! further node. Given the classes of equivalent states, it goes on with two such states alone
//! wherever it can.

use rustc_hash::FxHashMap;

use super::result::{Obstacle, ObstacleNode, Setback};
use super::unfold::{Origin, advance};
use crate::ids::{InputId, OutputId, StateId};
use crate::limits::{Cancel, Error};
use crate::machine::Machine;
use crate::structure::Classes;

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
    let alone: Groups = starts.iter().map(|&start| vec![start]).collect();
    let root = equivalent_pair(classes, &alone).unwrap_or(alone);
    let mut numbers = FxHashMap::from_iter([(root.clone(), 0)]);
    let mut nodes = vec![ObstacleNode { groups: root, answers: Vec::new() }];
    let (mut done, mut size) = (0, nodes[0].groups.len());
    while let Some(node) = nodes.get(done) {
        // A group's first state stands for its start, since no two groups share a state.
        let members = node.groups.iter().flat_map(|group| group.iter().map(|&it| (group[0], it)));
        let origins: Vec<Origin> = members.collect();
        for input in machine.answer_groups(origins[0].1).map(|answers| answers[0].input) {
            cancel.check()?;
            if origins.iter().any(|origin| machine.answers(origin.1, input).is_empty()) {
                continue;
            }
            let (output, setback) = merge(machine, &origins, input).unwrap_or_else(|| {
                let (output, groups) = advance(machine, &origins, input)
                    .into_iter()
                    .find_map(|(output, part)| Some((output, lost(classes, &part, &is_lost)?)))
                    .expect("every move from a lost position can lose");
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

fn merge(machine: &Machine, origins: &[Origin], input: InputId) -> Option<(OutputId, Setback)> {
    let mut arrivals = FxHashMap::default();
    origins.iter().find_map(|&(start, state)| {
        machine.answers(state, input).iter().find_map(|edge| {
            let first = *arrivals.entry((edge.output, edge.target)).or_insert((start, state));
            let setback = Setback::Merge { sources: [first.1, state], target: edge.target };
            (first.0 != start).then_some((edge.output, setback))
        })
    })
}

/// The groups to go on with, if the tester cannot win from `origins`.
fn lost(
    classes: Option<&Classes>,
    origins: &[Origin],
    is_lost: impl Fn(&[Vec<StateId>]) -> bool,
) -> Option<Groups> {
    let groups = origins.chunk_by(|a, b| a.0 == b.0);
    let mut groups: Groups = groups.map(|group| group.iter().map(|it| it.1).collect()).collect();
    groups.sort_unstable();
    equivalent_pair(classes, &groups).or_else(|| is_lost(&groups).then_some(groups))
}

fn equivalent_pair(classes: Option<&Classes>, groups: &[Vec<StateId>]) -> Option<Groups> {
    let (classes, mut firsts) = (classes?, FxHashMap::default());
    groups.iter().enumerate().find_map(|(number, group)| {
        group.iter().find_map(|&state| {
            let first = *firsts.entry(classes.class_of(state)).or_insert((number, state));
            (first.0 != number).then(|| vec![vec![first.1.min(state)], vec![first.1.max(state)]])
        })
    })
}
