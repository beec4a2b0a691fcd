//! Telling a simulated system's machine from its relatives.

use std::collections::{BTreeMap, BTreeSet};

use homing_core::comparison::{Fingerprint, Move, Standstill, check_possible_candidates};
use homing_core::{Budget, Cancel, InputId, OutputId, StateId};

use crate::machines::{Random, Shape};
use crate::reference::{INPUTS, OUTPUTS, Specimen, States};

/// The states that are possible in each candidate.
type Knowledge = Vec<States>;

struct Game<'a> {
    specimens: &'a [Specimen],
    has_reset: bool,
}

impl Game<'_> {
    fn start(&self) -> Knowledge {
        let starts = |it: &Specimen| {
            it.machine.states().filter(|&state| !self.has_reset || state == it.initial).collect()
        };
        self.specimens.iter().map(starts).collect()
    }

    fn are_equivalent(&self, positions: &[usize]) -> bool {
        let specimens = || positions.iter().map(|&it| &self.specimens[it]);
        specimens().all(|a| specimens().all(|b| a.is_equivalent(b)))
    }

    /// For each move, where its answers lead.
    fn moves(&self, knowledge: &Knowledge) -> Vec<Vec<Knowledge>> {
        let each = || self.specimens.iter().zip(knowledge);
        let is_defined = |&input: &InputId| {
            each().all(|(it, states)| {
                states.iter().all(|&state| !it.machine.answers(state, input).is_empty())
            })
        };
        let answers = |input| {
            let after =
                |output| each().map(|(it, states)| it.after(states, input, output)).collect();
            (0..OUTPUTS)
                .map(OutputId::new)
                .map(after)
                .filter(|next| !possible(next).is_empty())
                .collect()
        };
        let reset =
            each().map(|(it, states)| states.iter().map(|_| it.initial).collect()).collect();
        let inputs = (0..INPUTS).map(InputId::new).filter(is_defined).map(answers);
        inputs.chain(self.has_reset.then_some(vec![reset])).collect()
    }

    fn reachable(&self, start: Knowledge) -> BTreeMap<Knowledge, Vec<Vec<Knowledge>>> {
        let (mut graph, mut waiting) = (BTreeMap::new(), vec![start]);
        while let Some(knowledge) = waiting.pop() {
            graph.entry(knowledge).or_insert_with_key(|knowledge| {
                let moves = self.moves(knowledge);
                waiting.extend(moves.iter().flatten().cloned());
                moves
            });
        }
        graph
    }

    /// The least number of moves that is sure to leave only equivalent candidates.
    fn least_height(&self) -> Option<usize> {
        let graph = self.reachable(self.start());
        let groups: BTreeSet<Vec<usize>> = graph.keys().map(possible).collect();
        let settled: BTreeSet<_> =
            groups.into_iter().filter(|it| self.are_equivalent(it)).collect();
        let mut won: BTreeSet<_> =
            graph.keys().filter(|it| settled.contains(&possible(it))).collect();
        for height in 0.. {
            if won.contains(&self.start()) {
                return Some(height);
            }
            let is_won = |moves: &[Vec<Knowledge>]| {
                moves.iter().any(|it| it.iter().all(|next| won.contains(next)))
            };
            let new: Vec<_> =
                graph.iter().filter(|(it, moves)| !won.contains(it) && is_won(moves)).collect();
            if new.is_empty() {
                break;
            }
            won.extend(new.into_iter().map(|(knowledge, _)| knowledge));
        }
        None
    }

    /// Runs against the first specimen. The standstill is `None` after too many moves.
    fn play(&self, budget: Budget, random: &mut Random) -> (Option<Standstill>, usize, Knowledge) {
        let candidates: Vec<_> = self.specimens.iter().map(Specimen::candidate).collect();
        let (system, cancel) = (&self.specimens[0], Cancel::default());
        let mut fingerprint =
            Fingerprint::new(&candidates, self.has_reset, budget, &cancel).unwrap();
        let mut state = StateId::new(random.below(system.machine.state_count()));
        let (mut traces, mut knowledge) = (vec![Vec::new()], self.start());
        for moves in 0..200 {
            let remaining = fingerprint.possible();
            assert!(remaining.contains(&0));
            assert!(check_possible_candidates(&candidates, self.has_reset, &traces, &remaining));
            assert!(!check_possible_candidates(
                &candidates,
                self.has_reset,
                &traces,
                &remaining[1..]
            ));
            match fingerprint.next_move(&cancel).unwrap() {
                Move::Stop(why) => return (Some(why), moves, knowledge),
                Move::Reset => {
                    assert!(self.has_reset);
                    knowledge = self.moves(&knowledge).pop().unwrap().remove(0);
                    state = system.initial;
                    traces.push(Vec::new());
                }
                Move::Apply(input) => {
                    let edge = random.pick(system.machine.answers(state, input));
                    for (it, states) in self.specimens.iter().zip(&mut knowledge) {
                        assert!(
                            states
                                .iter()
                                .all(|&state| !it.machine.answers(state, input).is_empty())
                        );
                        *states = it.after(states, input, edge.output);
                    }
                    fingerprint.observe(Some(edge.output));
                    traces.last_mut().unwrap().push((input, edge.output));
                    state = edge.target;
                }
            }
        }
        (None, 200, knowledge)
    }
}

fn possible(knowledge: &Knowledge) -> Vec<usize> {
    (0..knowledge.len()).filter(|&it| !knowledge[it].is_empty()).collect()
}

#[test]
fn it_wins_where_brute_force_does_and_gives_up_only_where_nothing_can_help() {
    let mut seen = [0; 3];
    for seed in 0..700 {
        let mut random = Random::new(seed);
        let ancestor = Specimen::new(&random.small_machine(4), StateId::new(0));
        let specimens: Vec<_> =
            (0..2 + random.below(2)).map(|_| ancestor.relative(&mut random)).collect();
        let game = Game { specimens: &specimens, has_reset: seed % 2 == 0 };
        let (standstill, moves, end) = game.play(Budget::default(), &mut random);
        let is_found = standstill == Some(Standstill::Found);
        assert_eq!(is_found, game.are_equivalent(&possible(&end)), "seed {seed}");
        if let Some(height) = game.least_height() {
            assert!(is_found && moves <= height + usize::from(game.has_reset), "seed {seed}");
            seen[usize::from(height > 2)] += 1;
        } else if standstill.is_some() && !is_found {
            assert_eq!(standstill, Some(Standstill::Inseparable), "seed {seed}");
            assert!(game.reachable(end.clone()).keys().all(|it| possible(it) == possible(&end)));
            seen[2] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn machines_with_too_many_sets_to_explore_are_homed_first() {
    let mut random = Random::new(1);
    let (undefined, another_output, another_target, permuting) = Default::default();
    let shape = Shape {
        states: 60,
        inputs: 4,
        outputs: 2,
        undefined,
        another_output,
        another_target,
        permuting,
    };
    let machine = random.machine(shape);
    let initial = machine.transitions().next().unwrap().target;
    let first = Specimen::new(&machine, initial);
    let relatives = std::iter::repeat_with(|| first.relative(&mut random));
    let second = relatives
        .filter(|it| it.machine.is_complete() && it.machine.is_deterministic())
        .find(|it| !it.is_equivalent(&first));
    let game = Game { specimens: &[first.clone(), second.unwrap()], has_reset: false };
    assert_eq!(game.play(Budget(3_000), &mut random).0, Some(Standstill::Found));
    assert_eq!(game.play(Budget(10), &mut random).0, Some(Standstill::OutOfBudget));
}
