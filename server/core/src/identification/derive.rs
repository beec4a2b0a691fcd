//! Derives an identifying test: one that is sure to come, then better ones while the budget lasts.
//!
//! All stages improve one [`Graph`], so none can lose what an earlier one found.

use std::borrow::Cow;

use super::confusion::confusions;
use super::game::Game;
use super::graph::{Graph, NodeId};
use super::guide::follow_tree;
use super::obstacle::obstacle;
use super::position::{opening, position_of};
use super::refine::{descend_greedily, refine};
use super::result::{Identification, Obstacle};
use super::score::Doubt;
use super::shorten::{shorten, try_every_tie};
use super::splitting_tree::SplittingTree;
use super::unfold::unfold;
use crate::goal::{Goal, GoalKind};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error, MAX_WITNESS_SIZE};
use crate::machine::Machine;
use crate::structure::Classes;
use crate::test_case::Test;
use crate::work::{Work, unless_exhausted, unless_too_large, within_test_work};

/// The most transitions that a splitting tree may follow, whatever the budget: some seconds' work.
/// That is enough for the worst machine with 4,000 states and 80 inputs.
const MAX_TREE_WORK: u64 = 2_000_000_000;
/// Two equivalent states are the plainest proof, but the pairs that they lead to can be quadratically
/// many. Past this size the splitting tree's proof is taken, which is at most as large as the machine.
const MAX_PLAIN_PROOF_SIZE: u64 = 10_000;

/// A test that tells which of the goal's states the machine started in, or as much of that as it can.
///
/// For all states of a deterministic machine, whether a full test exists is decided in polynomial
/// time and needs no budget. Otherwise each of the searches gets the whole `budget`. The goal's kind
/// must be [`GoalKind::Identify`], without `goto` or `preset`.
///
/// It fails with [`Error::Limit`] only where a full test exists but is too large to write out. A
/// partial test that is too large is cut short instead.
pub fn identify(
    machine: &Machine,
    goal: &Goal,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Identification, Error> {
    goal.validate(GoalKind::Identify, machine)?;
    if goal.goto.is_some() || goal.preset {
        return Err(Error::UnsupportedGoal);
    }
    let allowed = match goal.avoids_anything() {
        true => Cow::Owned(goal.allowed_part(machine)),
        false => Cow::Borrowed(machine),
    };
    let classes = allowed.equivalence_classes(cancel)?;
    let tree = splitting_tree(&allowed, &classes, cancel)?;
    let found =
        Search::new(&allowed, &classes, tree.as_ref(), &goal.states, budget, cancel)?.run()?;
    Ok(Identification { dead_ends: dead_ends_entered(machine, &found), ..found })
}

fn dead_ends_entered(machine: &Machine, found: &Identification) -> Vec<StateId> {
    let mut is_entered = vec![false; machine.state_count()];
    for (step, possible) in found.test.steps.iter().zip(&found.possible) {
        for &state in possible {
            for edge in machine.answers(state, step.input) {
                is_entered[edge.target.index()] |= edge.target != state;
            }
        }
    }
    machine.states().filter(|&it| is_entered[it.index()] && machine.is_dead_end(it)).collect()
}

/// A full test for all states, if one is found. It spends nothing on a partial one where it can.
pub fn distinguishing_test(
    machine: &Machine,
    budget: Budget,
    cancel: &Cancel,
) -> Result<Option<Test>, Error> {
    let classes = machine.equivalence_classes(cancel)?;
    if classes.count() < machine.state_count() {
        return Ok(None);
    }
    let tree = splitting_tree(machine, &classes, cancel)?;
    if tree.as_ref().is_some_and(|tree| tree.stuck_states().is_some()) {
        return Ok(None);
    }
    let starts: Vec<StateId> = machine.states().collect();
    let found = Search::new(machine, &classes, tree.as_ref(), &starts, budget, cancel)?.run()?;
    Ok(found.is_full().then_some(found.test))
}

fn splitting_tree(
    machine: &Machine,
    classes: &Classes,
    cancel: &Cancel,
) -> Result<Option<SplittingTree>, Error> {
    if !machine.is_deterministic() {
        return Ok(None);
    }
    unless_exhausted(SplittingTree::new(machine, classes, &mut Work::new(MAX_TREE_WORK, cancel)))
}

struct Search<'a> {
    graph: Graph<'a>,
    root: NodeId,
    classes: &'a Classes,
    tree: Option<&'a SplittingTree>,
    starts: &'a [StateId],
    budget: Budget,
    cancel: &'a Cancel,
}

/// That there is no full test, with the proof unless it is too large.
struct Refutation(Option<Obstacle>);

impl<'a> Search<'a> {
    fn new(
        machine: &'a Machine,
        classes: &'a Classes,
        tree: Option<&'a SplittingTree>,
        starts: &'a [StateId],
        budget: Budget,
        cancel: &'a Cancel,
    ) -> Result<Self, Error> {
        let mut graph = Graph::new(machine, classes, tree.filter(|_| !starts.is_empty()));
        let root = within_test_work(cancel, |_| graph.intern(&opening(starts)))?;
        Ok(Search { graph, root, classes, tree, starts, budget, cancel })
    }

    fn run(mut self) -> Result<Identification, Error> {
        let (root, budget, cancel) = (self.root, self.budget.0, self.cancel);
        let followed = within_test_work(cancel, |work| follow_tree(&mut self.graph, root, work));
        if self.tree.is_some_and(|tree| tree.stuck_states().is_none()) {
            followed?;
        } else {
            unless_too_large(followed)?;
        }
        unless_exhausted(descend_greedily(&mut self.graph, root, &mut Work::new(budget, cancel)))?;
        let refutation = self.refute()?;
        let refined = refine(&mut self.graph, root, &mut Work::new(budget, cancel));
        let is_refined = unless_exhausted(refined)?.is_some();
        // A search that was cut off may have left ends that the tree can still split.
        unless_too_large(within_test_work(cancel, |work| {
            follow_tree(&mut self.graph, root, work)
        }))?;
        let mut is_lowest = false;
        if is_refined && !self.graph.nodes[root].is_at_floor() {
            let tried = try_every_tie(&mut self.graph, root, &mut Work::new(budget, cancel));
            is_lowest = unless_exhausted(tried)? == Some(true);
        }
        shorten(&mut self.graph, root, budget, cancel)?;

        let (machine, node) = (self.graph.machine, &self.graph.nodes[root]);
        let unfolded =
            within_test_work(cancel, |work| unfold(&self.graph, root, self.starts, work))?;
        let confusions = confusions(machine, self.classes, self.starts, &unfolded, cancel)?;
        let height = unfolded.test.height();
        let lower_bound = match machine.is_deterministic() {
            _ if unfolded.is_cut_short => height.min(1),
            true if is_lowest => height,
            is_exact if node.is_full() || is_exact && node.is_at_floor() => {
                node.least_height as usize
            }
            _ => height.min(1),
        };
        Ok(Identification {
            confusions,
            test: unfolded.test,
            shared_ends: unfolded.shared_ends,
            possible: unfolded.possible,
            height,
            dead_ends: Vec::new(),
            lower_bound,
            has_no_full_test: refutation.is_some() || is_refined && !node.is_full(),
            obstacle: refutation.and_then(|refutation| refutation.0),
            tells_most: (is_refined || node.is_at_floor()) && !unfolded.is_cut_short,
        })
    }

    /// `None` if there is a full test, which the graph then has, or if the budget runs out.
    fn refute(&mut self) -> Result<Option<Refutation>, Error> {
        let Search { root, classes, starts, cancel, .. } = *self;
        let (machine, node) = (self.graph.machine, &self.graph.nodes[root]);
        if node.is_full() {
            return Ok(None);
        }
        let stuck = self.tree.and_then(SplittingTree::stuck_states);
        let stuck = stuck.filter(|stuck| stuck.iter().all(|it| starts.binary_search(it).is_ok()));
        let mut proof = None;
        if node.floor != Doubt::NONE {
            let max_size = if stuck.is_some() { MAX_PLAIN_PROOF_SIZE } else { MAX_WITNESS_SIZE };
            proof = Some(obstacle(machine, Some(classes), starts, |_| false, max_size, cancel)?);
        }
        if let (None | Some(None), Some(stuck)) = (&proof, stuck) {
            proof = Some(obstacle(machine, None, &stuck, |_| true, MAX_WITNESS_SIZE, cancel)?);
        }
        proof.map_or_else(|| self.play(), |proof| Ok(Some(Refutation(proof))))
    }

    fn play(&mut self) -> Result<Option<Refutation>, Error> {
        let Search { root, classes, starts, budget, cancel, .. } = *self;
        // One lost pair is the plainest proof, and pairs are polynomially many if the machine is
        // observable. They are still no more than a short cut, so they get a quarter of the work.
        let pairs = (0..starts.len()).flat_map(|b| (0..b).map(move |a| [starts[a], starts[b]]));
        let mut game = Game::default();
        let pair = game.lost_pair(&mut self.graph, pairs, &mut Work::new(budget.0 / 4, cancel));
        let lost = match unless_exhausted(pair)?.flatten() {
            Some(pair) => pair.to_vec(),
            None => {
                game = Game::default();
                let wins = game.wins(&mut self.graph, root, &mut Work::new(budget.0, cancel));
                if unless_exhausted(wins)? != Some(false) {
                    return Ok(None);
                }
                starts.to_vec()
            }
        };
        let is_lost = |groups: &[Vec<StateId>]| {
            let node = self.graph.find(&position_of(groups.iter().map(Vec::as_slice)));
            node.is_some_and(|node| game.has_lost(&self.graph, node))
        };
        let machine = self.graph.machine;
        let proof = obstacle(machine, Some(classes), &lost, is_lost, MAX_WITNESS_SIZE, cancel)?;
        Ok(Some(Refutation(proof)))
    }
}
