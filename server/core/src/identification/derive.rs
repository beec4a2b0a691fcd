//! Derives an identifying test: one that is sure to come, then better ones while the budget lasts.
//!
//! All stages improve one [`PositionGraph`], so none can lose what an earlier one found. In order:
//!
//! 1. The splitting tree, and then a greedy descent, give a first test (`first_test`).
//! 2. If that is partial, it is proved that there is no full one, or one is found (`game`, `obstacle`).
//! 3. A partial test is made to tell more (`refine`).
//! 4. The test is made lower (`shorten`).
//! 5. It gets the starts' names back (`unfold`), and the reasons for what it leaves together (`confusion`).

use std::borrow::Cow;

use super::confusion::confusions;
use super::game::PositionGame;
use super::graph::{NodeId, PositionGraph};
use super::obstacle::obstacle;
use super::position::opening;
use super::result::{Identification, Obstacle};
use super::score::Doubt;
use super::splitting_tree::SplittingTree;
use super::unfold::unfold;
use crate::goal::{Goal, GoalKind};
use crate::ids::StateId;
use crate::limits::{Budget, Cancel, Error, Limit};
use crate::machine::Machine;
use crate::pairs::pairs_of;
use crate::structure::Classes;
use crate::test_case::Test;
use crate::work::{Work, unless_exhausted, unless_too_large, within_test_work};

/// The most transitions that a splitting tree may follow, whatever the budget: some seconds' work.
/// That is enough for the worst machine with 4,000 states and 80 inputs.
const MAX_TREE_WORK: u64 = 2_000_000_000;
/// Two equivalent states are the plainest proof, but the pairs that they lead to can be quadratically
/// many. Past this size the splitting tree's proof is taken, which is at most as large as the machine.
const MAX_PLAIN_PROOF_SIZE: u64 = 10_000;
const MAX_PROOF_SIZE: u64 = Limit::WitnessSize.max();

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
    let allowed = match goal.avoids_anything() {
        true => Cow::Owned(goal.allowed_part(machine)),
        false => Cow::Borrowed(machine),
    };
    let classes = allowed.equivalence_classes(cancel)?;
    let tree = splitting_tree(&allowed, &classes, cancel)?;
    let found = run_stages(&allowed, &classes, tree.as_ref(), &goal.states, budget, cancel)?;
    Ok(Identification { dead_ends: found.test.dead_ends(&found.possible, machine), ..found })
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
    let found = run_stages(machine, &classes, tree.as_ref(), &starts, budget, cancel)?;
    Ok(found.is_full().then_some(found.test))
}

/// `None` if the machine is not deterministic, or the tree takes too long.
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

/// The stages that this module's header lists. The dead ends are left empty, since `machine` may
/// be only the part that a goal allows.
fn run_stages(
    machine: &Machine,
    classes: &Classes,
    tree: Option<&SplittingTree>,
    starts: &[StateId],
    budget: Budget,
    cancel: &Cancel,
) -> Result<Identification, Error> {
    // The tree can guide only a position that has a state.
    let graph = &mut PositionGraph::new(machine, classes, tree.filter(|_| !starts.is_empty()));
    let root = within_test_work(cancel, |_| graph.intern(&opening(starts)))?;
    let work = || Work::new(budget.0, cancel);
    let stuck = tree.and_then(SplittingTree::stuck_states);
    let followed = within_test_work(cancel, |work| graph.follow_tree(root, work));
    // A full test that is too large is an error, since a partial one would hide that it exists.
    if tree.is_some() && stuck.is_none() {
        followed?;
    } else {
        unless_too_large(followed)?;
    }
    unless_exhausted(graph.descend_greedily(root, &mut work()))?;
    let refutation = Question { classes, starts, root, budget, cancel }.refute(graph, stuck)?;
    let is_refined = unless_exhausted(graph.refine(root, &mut work()))?.is_some();
    // A search that was cut off may have left ends that the tree can still split.
    unless_too_large(within_test_work(cancel, |work| graph.follow_tree(root, work)))?;
    // Above its floor, `shorten` proves nothing of the whole test, so that needs its own search.
    let is_lowest = is_refined
        && !graph.standing(root).is_at_floor()
        && unless_exhausted(graph.try_every_tie(root, &mut work()))? == Some(true);
    graph.shorten(root, budget, cancel)?;

    let unfolded = within_test_work(cancel, |work| unfold(graph, root, starts, work))?;
    let (standing, height) = (graph.standing(root), unfolded.test.height());
    // Only a deterministic machine's doubt is a sum over the parts of a test. In any other, a part
    // may stay above its own floor at no cost to the whole, so the bounds hold only for full tests.
    let lower_bound = match machine.is_deterministic() {
        _ if unfolded.is_cut_short => height.min(1),
        true if is_lowest => height,
        true if standing.is_at_floor() => standing.least_height as usize,
        _ if standing.is_full() => standing.least_height as usize,
        _ => height.min(1),
    };
    Ok(Identification {
        confusions: confusions(machine, classes, starts, &unfolded, cancel)?,
        test: unfolded.test,
        shared_ends: unfolded.shared_ends,
        possible: unfolded.possible,
        height,
        dead_ends: Vec::new(),
        lower_bound,
        has_no_full_test: refutation.is_some() || is_refined && !standing.is_full(),
        obstacle: refutation.and_then(|Refutation(obstacle)| obstacle),
        tells_most: (is_refined || standing.is_at_floor()) && !unfolded.is_cut_short,
    })
}

/// Whether these starts have a full test.
#[derive(Clone, Copy)]
struct Question<'a> {
    classes: &'a Classes,
    starts: &'a [StateId],
    root: NodeId,
    budget: Budget,
    cancel: &'a Cancel,
}

/// That there is no full test, with the proof unless it is too large.
struct Refutation(Option<Obstacle>);

impl Question<'_> {
    /// `None` if there is a full test, which the graph then has, or if the budget runs out.
    ///
    /// The plainest proof comes first: two equivalent starts, then the states at which the splitting
    /// tree got `stuck`, and last the game.
    fn refute(
        self,
        graph: &mut PositionGraph<'_>,
        stuck: Option<Vec<StateId>>,
    ) -> Result<Option<Refutation>, Error> {
        let Question { classes, starts, root, cancel, .. } = self;
        let (machine, standing) = (graph.machine(), graph.standing(root));
        if standing.is_full() {
            return Ok(None);
        }
        // The tree is for all states, so it proves nothing unless its stuck ones were asked about.
        let stuck = stuck.filter(|stuck| stuck.iter().all(|it| starts.binary_search(it).is_ok()));
        if standing.floor != Doubt::NONE {
            let max_size = if stuck.is_some() { MAX_PLAIN_PROOF_SIZE } else { MAX_PROOF_SIZE };
            let proof = obstacle(machine, Some(classes), starts, |_| false, max_size, cancel)?;
            if proof.is_some() || stuck.is_none() {
                return Ok(Some(Refutation(proof)));
            }
        }
        let Some(stuck) = stuck else { return self.play(graph) };
        // An input that merges no stuck states maps them onto another stuck leaf, so all are lost.
        Ok(Some(Refutation(obstacle(machine, None, &stuck, |_| true, MAX_PROOF_SIZE, cancel)?)))
    }

    fn play(self, graph: &mut PositionGraph<'_>) -> Result<Option<Refutation>, Error> {
        let Question { classes, starts, root, budget, cancel } = self;
        let machine = graph.machine();
        // One lost pair is the plainest proof, and pairs are polynomially many if the machine is
        // observable. They are still no more than a short cut, so they get a quarter of the work.
        let mut game = PositionGame::new(graph, Work::new(budget.0 / 4, cancel));
        let pair = unless_exhausted(game.lost_pair(pairs_of(starts)))?.flatten();
        if pair.is_none() {
            game = PositionGame::new(graph, Work::new(budget.0, cancel));
            if unless_exhausted(game.wins(root))? != Some(false) {
                return Ok(None);
            }
        }
        let lost = pair.as_ref().map_or(starts, |pair| pair);
        let is_lost = |groups: &[Vec<StateId>]| game.has_lost(groups);
        let proof = obstacle(machine, Some(classes), lost, is_lost, MAX_PROOF_SIZE, cancel)?;
        Ok(Some(Refutation(proof)))
    }
}
