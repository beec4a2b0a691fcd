//! Finds a cheap word that tells one node from many *rivals*, the nodes it might still be equal to.
//!
//! A beam search. A word costs what must be added to apply it at the node, and its *support*: what
//! must be added to apply it at the rivals too. A rival that the word leaves over needs another
//! word, and so another end. A step costs O(rivals × inputs), with the rivals sampled if they are
//! many; so the search can overlook that an input loses a rare rival. No proof depends on it.

use super::distances::{Distances, INSEPARABLE};
use super::draft::Draft;
use super::facts::Node;
use super::table::{Input, NONE, State};
use super::weights::Weights;

/// The most rivals on which the inputs are compared. More would hardly change the choice.
const MAX_SAMPLE: usize = 48;
/// The most ends below the node from which the search also starts.
const MAX_SEEDS: usize = 4;
/// How many inputs more than its nearest rival needs a word may go without telling any apart.
const MAX_DETOUR: u32 = 3;

/// Where a word has led from some node, and what it costs to bring an end there.
#[derive(Clone, Copy)]
struct Place {
    state: State,
    /// [`NONE`] once the word has left the facts.
    node: Node,
    cost: f32,
}

/// Where the word will lie once the node is merged into the basis.
#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// [`NONE`] once the word has left the facts.
    pub(super) node: Node,
    /// The distance below the basis.
    pub(super) depth: u32,
}

/// A word under way.
#[derive(Clone)]
struct Probe {
    word: Vec<Input>,
    own: Place,
    shadow: Shadow,
    /// Those that have answered alike so far, and can still be told apart.
    rivals: Vec<Place>,
    /// Those that no continuation can tell apart.
    lost: f32,
    support: f32,
    bonus: f32,
    /// The number of inputs that may yet pass before a rival must be told apart.
    patience: u32,
}

/// What one more input does to a probe's rivals.
#[derive(Clone, Copy, Default)]
struct Effect {
    alive: f32,
    lost: f32,
    support: f32,
    /// The support that the living rivals have run up so far.
    debt: f32,
    distance_sum: f32,
    /// Equal for inputs that lead the rivals to the same states.
    fingerprint: u32,
}

pub(super) struct Search<'s, 'a> {
    pub(super) draft: &'s Draft<'a>,
    pub(super) distances: &'s Distances,
    pub(super) weights: &'s Weights,
    pub(super) node: Node,
    pub(super) shadow: Shadow,
    /// The number of extra states: paths this much longer than one input need a test of their own.
    pub(super) extra: u32,
    /// Nodes whose ends other words have taken.
    pub(super) taken: &'s [Node],
    /// Whether the word must go on from this end, need no support and leave no rival over.
    pub(super) only_end: Option<Node>,
}

impl Search<'_, '_> {
    /// A word that tells at least one of the rivals apart, if the beam finds one.
    pub(super) fn best_word(
        &self,
        rivals: &[Node],
        random: &mut fastrand::Rng,
    ) -> Option<Vec<Input>> {
        let total = rivals.len() as f32;
        let mut beam = self.seeds(rivals);
        let mut best: Option<(f32, Vec<Input>)> = None;
        let (mut effects, mut choices) = (Vec::new(), Vec::new());
        let restart = self.restart_cost();
        while !beam.is_empty() {
            choices.clear();
            for (index, probe) in beam.iter().enumerate() {
                self.weigh_inputs(probe, &mut effects);
                let word_cost = restart + 1.0 + probe.word.len() as f32 / 2.0;
                for (input, _) in self.draft.facts.table.moves(probe.own.state) {
                    let effect = &effects[input as usize];
                    let own = self.advance(probe.own, input, self.taken);
                    let bonus = probe.bonus + self.advance_shadow(probe.shadow, input).1;
                    let (lost, support) =
                        (probe.lost + effect.lost, probe.support + effect.support);
                    let must_finish = self.only_end.is_some();
                    if lost > total - 0.5 || must_finish && lost + support + effect.debt > 0.0 {
                        continue;
                    }
                    let base = self.weights.noise * random.f32() - bonus;
                    let estimate = |left: f32, support: f32| {
                        self.weights.support * support * total / (total - left)
                            + self.further_words(left, total) * word_cost
                    };
                    let left = lost + effect.alive;
                    let is_sharp = effect.alive + effect.lost < probe.rivals.len() as f32 - 0.5;
                    if is_sharp && !(must_finish && left > 0.0) {
                        let paid = if own.node == NONE || must_finish {
                            own.cost - self.end_worth(own.state)
                        } else {
                            0.0
                        };
                        let score = base + paid + estimate(left, support);
                        if best.as_ref().is_none_or(|best| score < best.0)
                            && (!must_finish || self.step(probe, input).is_finished())
                        {
                            best = Some((score, [&probe.word[..], &[input]].concat()));
                        }
                    }
                    if effect.alive > 0.0 && (is_sharp || probe.patience > 0) {
                        let floor = base + own.cost + estimate(lost, support + effect.debt);
                        let rank =
                            floor + self.weights.distance * (1.0 + effect.distance_sum).log2();
                        let fingerprint = effect.fingerprint ^ own.state;
                        choices.push((rank, floor, fingerprint, index, input));
                    }
                }
            }
            // One more input costs 1, which a better end or an overlap may win back.
            let bar =
                best.as_ref().map_or(f32::INFINITY, |best| best.0 + self.weights.end * restart);
            choices.retain(|choice| choice.1 + 1.0 - self.weights.overlap.max(0.0) < bar);
            self.draft.facts.spend(choices.len());
            let mut next = Vec::new();
            while next.len() < self.weights.beam_width
                && let Some(&(_, _, fingerprint, index, input)) =
                    choices.iter().min_by(|a, b| a.0.total_cmp(&b.0))
            {
                choices.retain(|choice| choice.2 != fingerprint);
                next.push(self.step(&beam[index], input));
            }
            next.retain(|probe| !probe.rivals.is_empty());
            beam = next;
        }
        best.map(|best| best.1)
    }

    /// The cost of bringing one more end to the node, once those below it are used up.
    fn restart_cost(&self) -> f32 {
        let (facts, mut node, mut steps) = (&self.draft.facts, self.node, 0.0);
        while !facts.is_basis(node) {
            (node, steps) = (facts.parent(node).0, steps + 1.0);
        }
        steps + self.draft.approach_cost(node)
    }

    /// How many more words `left` rivals will take, if each does as well as this one.
    fn further_words(&self, left: f32, total: f32) -> f32 {
        if left <= 1.0 {
            return left.ceil();
        }
        left.min(1.0 + self.weights.leftover * left.ln() / ((total + 1.0) / left).ln())
    }

    /// An end is worth most where transitions are still to be verified, and few ends wait.
    pub(super) fn end_worth(&self, state: State) -> f32 {
        let facts = &self.draft.facts;
        // With extra states, each transition takes an end for every input.
        let ends_each = if self.extra == 0 { 1 } else { facts.table.inputs as u32 };
        let is_wanted = facts.unverified_count(state) > facts.end_count(state) / ends_each;
        if is_wanted { self.weights.end * self.draft.approach_cost(state) } else { 0.0 }
    }

    /// The shadow after one more input, and the bonus if that begins a test that is still to come.
    #[inline]
    pub(super) fn advance_shadow(&self, shadow: Shadow, input: Input) -> (Shadow, f32) {
        let facts = &self.draft.facts;
        let node = facts.child(shadow.node, input);
        let depth = if facts.is_basis(node) { 0 } else { shadow.depth + 1 };
        let is_new = shadow.node != NONE && node == NONE && shadow.depth <= self.extra;
        (Shadow { node, depth }, if is_new { self.weights.overlap } else { 0.0 })
    }

    /// The empty word, and the paths to the nearest ends below the node.
    fn seeds(&self, rivals: &[Node]) -> Vec<Probe> {
        let facts = &self.draft.facts;
        let place = |node, taken| {
            let cost =
                if self.only_end.is_some() { 0.0 } else { self.draft.cost_at(node, taken).0 };
            Place { state: facts.state(node), node, cost }
        };
        let mut root = Probe {
            word: Vec::new(),
            own: place(self.node, self.taken),
            shadow: self.shadow,
            rivals: rivals.iter().map(|&rival| place(rival, &[])).collect(),
            lost: 0.0,
            support: 0.0,
            bonus: 0.0,
            patience: 0,
        };
        root.patience = self.patience(&root);
        let probe_at = |mut end: Node| {
            let mut way_up = Vec::new();
            while end != self.node {
                let (parent, input) = facts.parent(end);
                way_up.push(input);
                end = parent;
            }
            way_up.iter().rev().fold(root.clone(), |probe, &input| self.step(&probe, input))
        };
        if let Some(end) = self.only_end {
            return Some(probe_at(end)).filter(|probe| probe.lost == 0.0).into_iter().collect();
        }
        let (mut below, mut done, mut seeds) = (vec![self.node], 0, Vec::new());
        while seeds.len() < MAX_SEEDS && done < below.len() {
            let node = below[done];
            if facts.is_basis(node) {
                let children = facts.basis_row(node).iter();
                below.extend(children.filter(|&&child| child != NONE && !facts.is_basis(child)));
            }
            below.extend(facts.pending_children(node).iter().map(|edge| edge.1));
            if done > 0 && facts.has_end(node) && !self.taken.contains(&node) {
                seeds.push(probe_at(node));
            }
            done += 1;
        }
        facts.spend(below.len());
        seeds.retain(|probe| !probe.rivals.is_empty());
        seeds.push(root);
        seeds
    }

    fn patience(&self, probe: &Probe) -> u32 {
        let distances = probe.rivals.iter().map(|r| self.distances.get(probe.own.state, r.state));
        u32::from(distances.min().unwrap_or(0)) + MAX_DETOUR
    }

    #[inline]
    fn advance(&self, place: Place, input: Input, taken: &[Node]) -> Place {
        let facts = &self.draft.facts;
        let node = facts.child(place.node, input);
        let cost =
            if taken.contains(&node) { place.cost + 1.0 } else { self.cost_after(place, node) };
        Place { state: facts.table.cell(place.state, input).target, node, cost }
    }

    #[inline]
    fn cost_after(&self, place: Place, child: Node) -> f32 {
        let facts = &self.draft.facts;
        if child == NONE || self.only_end.is_some() {
            place.cost + 1.0
        } else if facts.has_end(child) {
            0.0
        } else if facts.is_basis(child) {
            self.draft.approach_cost(child)
        } else {
            place.cost + 1.0
        }
    }

    fn step(&self, probe: &Probe, input: Input) -> Probe {
        let table = self.draft.facts.table;
        let output = table.cell(probe.own.state, input).output;
        let (shadow, bonus) = self.advance_shadow(probe.shadow, input);
        let mut next = Probe {
            word: [&probe.word[..], &[input]].concat(),
            own: self.advance(probe.own, input, self.taken),
            shadow,
            rivals: Vec::with_capacity(probe.rivals.len()),
            bonus: probe.bonus + bonus,
            patience: probe.patience.saturating_sub(1),
            ..*probe
        };
        self.draft.facts.spend(STEP_WORK + probe.rivals.len());
        for &rival in &probe.rivals {
            let moved = self.advance(rival, input, &[]);
            if moved.state == NONE || moved.node == NONE && self.only_end.is_some() {
                next.lost += 1.0;
            } else if table.cell(rival.state, input).output != output {
                next.support += if moved.node == NONE { moved.cost } else { 0.0 };
            } else if self.distances.are_separable(next.own.state, moved.state) {
                next.rivals.push(moved);
            } else {
                next.lost += 1.0;
            }
        }
        if next.rivals.len() < probe.rivals.len() {
            next.patience = self.patience(&next);
        }
        next
    }

    /// Fills in the effect of each input, from a sample of the rivals.
    fn weigh_inputs(&self, probe: &Probe, effects: &mut Vec<Effect>) {
        let facts = &self.draft.facts;
        let own_row = facts.table.row(probe.own.state);
        effects.clear();
        effects.resize(own_row.len(), Effect::default());
        let sample = probe.rivals.iter().step_by(probe.rivals.len().div_ceil(MAX_SAMPLE).max(1));
        let weight = probe.rivals.len() as f32 / sample.len() as f32;
        facts.spend((sample.len() + CHOICE_WORK) * own_row.len());
        for rival in sample {
            let cells = own_row.iter().zip(facts.table.row(rival.state));
            for (input, ((own, other), effect)) in (0..).zip(cells.zip(effects.iter_mut())) {
                if own.target == NONE || other.target == NONE || own == other {
                    effect.lost += weight;
                    continue;
                }
                let is_known = facts.child(rival.node, input) != NONE;
                let support = if is_known { 0.0 } else { weight * (rival.cost + 1.0) };
                if own.output != other.output {
                    effect.support += support;
                    continue;
                }
                match self.distances.get(own.target, other.target) {
                    INSEPARABLE => effect.lost += weight,
                    distance => {
                        effect.alive += weight;
                        effect.debt += support;
                        effect.distance_sum += weight * f32::from(distance);
                        let mixed = (other.target + 1).wrapping_mul(0x9e37_79b9);
                        effect.fingerprint = effect.fingerprint.wrapping_add(mixed ^ mixed >> 15);
                    }
                }
            }
        }
    }
}

/// Making a probe and scoring an input take about as long as following this many transitions.
const STEP_WORK: usize = 30;
const CHOICE_WORK: usize = 8;

impl Probe {
    fn is_finished(&self) -> bool {
        self.rivals.is_empty() && self.lost == 0.0
    }
}
