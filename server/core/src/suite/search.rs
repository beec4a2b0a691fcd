//! Finds a cheap word that tells a node from its *rivals*, the nodes that it might still be equal to.
//!
//! A word shows two nodes apart only if it is applied at both. So besides its
//! [price](super::prices) at the node it costs *support*: whatever the facts lack of it at the
//! rivals that it tells apart.
//!
//! Each input sorts the rivals into three kinds. Say that the node answers `a` with 0 and goes to `P`:
//!
//! | The rival answers | and goes to | So it is | and costs |
//! |---|---|---|---|
//! | 1 | any state | *told apart* | its support |
//! | 0 | `Q` | *alive* | more inputs, or another word |
//! | 0 | `P` | *lost* | another word, since no input after `a` can tell it apart |
//!
//! The search is a beam search. It holds a few *probes*, words under way, and tries each input
//! after each. The result is judged twice: as a finished word, of which the cheapest is kept, and
//! as a beginning, of which the most promising make the next beam.
//!
//! A step costs O(rivals × inputs), with the rivals sampled if they are many. So the search can
//! misjudge a word, and its caller checks which rivals the word really tells apart.

use fastrand::Rng;

use super::distances::INSEPARABLE;
use super::draft::{Setting, SuiteDraft};
use super::facts::{Facts, Node};
use super::prices::Shadow;
use super::table::{Contrast, NONE, State, Word};
use crate::ids::InputId;

/// The most rivals on which the inputs are compared. More would hardly change the choice.
const MAX_SAMPLE: usize = 48;
/// The most ends below the node from which the search also starts.
const MAX_SEEDS: usize = 4;
/// How many inputs more than its nearest rival needs a word may go without telling any apart.
const MAX_DETOUR: u32 = 3;
/// Making a probe and judging an input take about as long as following this many transitions.
const PROBE_WORK: usize = 30;
const JUDGING_WORK: usize = 8;

/// Which sequences may apply the word.
#[derive(Clone, Copy)]
pub(super) enum Ends<'a> {
    /// Any, but the ends at these nodes are meant for other words.
    AllBut(&'a [Node]),
    /// Only the one that ends here, below the node. Without a reset there is no coming back, so the
    /// word must also *finish* the job: tell every rival apart, and need no support.
    Only(Node),
}

/// Where a word has led from the node or from a rival.
#[derive(Clone, Copy)]
struct Track {
    state: State,
    /// [`NONE`] once the word has left the facts.
    node: Node,
    /// What it takes to lead a sequence this far, from the last end on the way.
    cost: f32,
}

/// A word under way.
#[derive(Clone)]
struct Probe {
    word: Word,
    own: Track,
    shadow: Shadow,
    alive: Vec<Track>,
    lost: f32,
    /// What the rivals that are told apart need.
    support: f32,
    /// What the word has earned by overlapping.
    bonus: f32,
    /// How many inputs may yet pass before a rival must be told apart. This ends the search.
    patience: u32,
}

/// What one more input would do to a probe's living rivals. The counts are scaled up from a sample.
#[derive(Clone, Copy, Default)]
struct Outlook {
    alive: f32,
    lost: f32,
    /// What those that it tells apart need.
    support: f32,
    /// The support that those still alive have run up, which is due once they are told apart.
    debt: f32,
    /// The distances of those still alive from the node's state, added up.
    distance_sum: f32,
    /// A hash of the states that they are in.
    fingerprint: u32,
}

/// A probe and an input after it, as a candidate for the next beam.
#[derive(Clone, Copy)]
struct Extension {
    /// The probe's place in the beam.
    probe: usize,
    input: InputId,
    /// The score that it would have if all living rivals were told apart at no further cost.
    floor: f32,
    /// That, and a guess at the inputs which it takes to do so. The lowest is best.
    rank: f32,
    fingerprint: u32,
}

struct WordSearch<'a> {
    draft: &'a SuiteDraft<'a>,
    facts: &'a Facts<'a>,
    setting: &'a Setting<'a>,
    taken: &'a [Node],
    must_finish: bool,
    rival_count: f32,
    /// What it takes to bring one more end to the node, once those near it are used up.
    restart_cost: f32,
    best_word: Option<Word>,
    /// The best word's estimated cost, with that of the further words which it leaves to be found.
    best_score: f32,
}

/// A word that is likely to tell many of the rivals apart, if the beam finds one.
pub(super) fn find_word(
    draft: &SuiteDraft<'_>,
    node: Node,
    shadow: Shadow,
    rivals: &[Node],
    ends: Ends<'_>,
    random: &mut Rng,
) -> Option<Word> {
    let (facts, setting) = (draft.facts(), draft.setting());
    let (basis, depth) = facts.climb(node, |_| false);
    let mut search = WordSearch {
        draft,
        facts,
        setting,
        taken: if let Ends::AllBut(taken) = ends { taken } else { &[] },
        must_finish: matches!(ends, Ends::Only(_)),
        rival_count: rivals.len() as f32,
        restart_cost: depth as f32 + draft.approach_cost(basis),
        best_word: None,
        best_score: f32::INFINITY,
    };
    let mut beam = search.first_beam(search.empty_probe(node, shadow, rivals), ends);
    let (mut outlooks, mut extensions) = (Vec::new(), Vec::new());
    while !beam.is_empty() {
        extensions.clear();
        for (index, probe) in beam.iter().enumerate() {
            search.look_ahead(probe, &mut outlooks);
            for (input, _) in setting.table.edges(probe.own.state) {
                let outlook = &outlooks[input.index()];
                extensions.extend(search.judge(index, probe, input, outlook, random));
            }
        }
        beam = search.next_beam(&beam, &mut extensions);
    }
    search.best_word
}

impl WordSearch<'_> {
    fn empty_probe(&self, node: Node, shadow: Shadow, rivals: &[Node]) -> Probe {
        let track = |node, taken| {
            let cost = if self.must_finish { 0.0 } else { self.draft.quote_end(node, taken).cost };
            Track { state: self.facts.state(node), node, cost }
        };
        let own = track(node, self.taken);
        let alive: Vec<Track> = rivals.iter().map(|&rival| track(rival, &[])).collect();
        let patience = self.patience(own, &alive);
        Probe {
            word: Word::new(),
            own,
            shadow,
            alive,
            lost: 0.0,
            support: 0.0,
            bonus: 0.0,
            patience,
        }
    }

    /// A word that goes on from an end below the node costs only what it adds. A narrow beam would
    /// seldom come upon one by itself, so the paths to the nearest ends are probes from the start.
    fn first_beam(&self, empty: Probe, ends: Ends<'_>) -> Vec<Probe> {
        let node = empty.own.node;
        let probe_to = |end| {
            let path = self.facts.path(node, end);
            path.into_iter().fold(empty.clone(), |probe, input| self.extended(&probe, input))
        };
        match ends {
            Ends::Only(end) => Vec::from_iter(Some(probe_to(end)).filter(|it| it.lost == 0.0)),
            Ends::AllBut(taken) => {
                let seeds = self.facts.ends_below(node, taken, MAX_SEEDS).into_iter().map(probe_to);
                let mut beam: Vec<Probe> = seeds.filter(|it| !it.alive.is_empty()).collect();
                beam.push(empty);
                beam
            }
        }
    }

    /// Fills in the outlook of each input. Going by rival, and then by input, reads the table in order.
    fn look_ahead(&self, probe: &Probe, outlooks: &mut Vec<Outlook>) {
        let Setting { table, distances, .. } = self.setting;
        let own_row = table.row(probe.own.state);
        outlooks.clear();
        outlooks.resize(own_row.len(), Outlook::default());
        let sample = probe.alive.iter().step_by(probe.alive.len().div_ceil(MAX_SAMPLE).max(1));
        // Each rival in the sample stands for this many.
        let weight = probe.alive.len() as f32 / sample.len() as f32;
        self.facts.spend((sample.len() + JUDGING_WORK) * own_row.len());
        for rival in sample {
            let cells = own_row.iter().zip(table.row(rival.state));
            for (input, ((own, other), outlook)) in cells.zip(outlooks.iter_mut()).enumerate() {
                let support = || match self.facts.child(rival.node, InputId::new(input)) {
                    NONE => weight * (rival.cost + 1.0),
                    _ => 0.0,
                };
                match own.contrast(*other) {
                    Contrast::Apart => outlook.support += support(),
                    Contrast::Alike
                        if let distance = distances.get(own.target, other.target)
                            && distance != INSEPARABLE =>
                    {
                        outlook.alive += weight;
                        outlook.debt += support();
                        outlook.distance_sum += weight * f32::from(distance);
                        // A sum, so that it does not matter which rival is in which state.
                        outlook.fingerprint = outlook.fingerprint.wrapping_add(hash(other.target));
                    }
                    _ => outlook.lost += weight,
                }
            }
        }
    }

    /// Judges the probe's word with one more input. It keeps that word if it is the best so far,
    /// and gives it back as an extension if it is worth going on with.
    #[inline]
    fn judge(
        &mut self,
        index: usize,
        probe: &Probe,
        input: InputId,
        outlook: &Outlook,
        random: &mut Rng,
    ) -> Option<Extension> {
        let weights = &self.setting.weights;
        let (lost, support) = (probe.lost + outlook.lost, probe.support + outlook.support);
        // Sampled counts are not whole numbers, so they are compared to within half a rival.
        let loses_all = lost > self.rival_count - 0.5;
        let tells_some = outlook.alive + outlook.lost < probe.alive.len() as f32 - 0.5;
        if loses_all || self.must_finish && lost + support + outlook.debt > 0.0 {
            return None;
        }
        let own = self.advance(probe.own, input, self.taken);
        let (_, bonus) = self.draft.advance_shadow(probe.shadow, input);
        let base = weights.noise * random.f32() - (probe.bonus + bonus);

        // If the word stops here, the living rivals are left over just as the lost ones are.
        let left_over = lost + outlook.alive;
        if tells_some && !(self.must_finish && left_over > 0.0) {
            // A word that is a path from the node already adds nothing there, and leaves no new end.
            let is_free = own.node != NONE && !self.must_finish;
            let price = if is_free { 0.0 } else { own.cost - self.draft.end_worth(own.state) };
            let score = base + price + self.cost_elsewhere(probe, support, left_over);
            // A sample cannot show that every rival is told apart, so that is tried out.
            if score < self.best_score && (!self.must_finish || self.finishes(probe, input)) {
                self.best_score = score;
                self.best_word = Some([&probe.word[..], &[input]].concat());
            }
        }

        (outlook.alive > 0.0 && (tells_some || probe.patience > 0)).then(|| {
            let floor = base + own.cost + self.cost_elsewhere(probe, support + outlook.debt, lost);
            // A good input halves the rivals, so the inputs to come grow with the logarithm.
            let rank = floor + weights.distance * (1.0 + outlook.distance_sum).log2();
            let fingerprint = outlook.fingerprint ^ own.state;
            Extension { probe: index, input, floor, rank, fingerprint }
        })
    }

    /// What a word costs besides its own price: support, and further words for the rivals left over.
    fn cost_elsewhere(&self, probe: &Probe, support: f32, left_over: f32) -> f32 {
        let (weights, total) = (&self.setting.weights, self.rival_count);
        // Those left over will need support too, at the same rate as those that are told apart.
        let all_support = weights.support * support * total / (total - left_over);
        // Each further word is taken to leave the same share. If this one leaves 10 of 100, the
        // second leaves 1 and the third none. There is never more than a word for each rival.
        let further_words = if left_over <= 1.0 {
            left_over.ceil()
        } else {
            let shrinking = ((total + 1.0) / left_over).ln();
            left_over.min(1.0 + weights.leftover * left_over.ln() / shrinking)
        };
        // Each needs an end of its own. It has fewer rivals, so it is about half as long.
        let word_cost = self.restart_cost + 1.0 + probe.word.len() as f32 / 2.0;
        all_support + further_words * word_cost
    }

    /// The extensions with the lowest ranks, of those that may still beat the best word.
    fn next_beam(&self, beam: &[Probe], extensions: &mut Vec<Extension>) -> Vec<Probe> {
        let weights = &self.setting.weights;
        // Going on takes at least one more input. An overlap or a better end may win that back.
        let (best_overlap, best_end) = (weights.overlap.max(0.0), weights.end * self.restart_cost);
        extensions.retain(|it| it.floor + 1.0 - best_overlap < self.best_score + best_end);
        self.facts.spend(extensions.len());
        let mut next = Vec::new();
        while next.len() < weights.beam_width
            && let Some(&best) = extensions.iter().min_by(|a, b| a.rank.total_cmp(&b.rank))
        {
            // Words that lead to the same states have the same future, and would crowd the beam.
            extensions.retain(|other| other.fingerprint != best.fingerprint);
            next.push(self.extended(&beam[best.probe], best.input));
        }
        next.retain(|probe| !probe.alive.is_empty());
        next
    }

    /// The probe after one more input. Unlike an outlook, this follows every rival.
    fn extended(&self, probe: &Probe, input: InputId) -> Probe {
        let Setting { table, distances, .. } = self.setting;
        let own_cell = table.cell(probe.own.state, input);
        let (shadow, bonus) = self.draft.advance_shadow(probe.shadow, input);
        let mut next = Probe {
            word: [&probe.word[..], &[input]].concat(),
            own: self.advance(probe.own, input, self.taken),
            shadow,
            alive: Vec::with_capacity(probe.alive.len()),
            bonus: probe.bonus + bonus,
            patience: probe.patience.saturating_sub(1),
            ..*probe
        };
        self.facts.spend(PROBE_WORK + probe.alive.len());
        for &rival in &probe.alive {
            let moved = self.advance(rival, input, &[]);
            let needs_support = moved.node == NONE;
            match own_cell.contrast(table.cell(rival.state, input)) {
                _ if needs_support && self.must_finish => next.lost += 1.0,
                Contrast::Apart => next.support += if needs_support { moved.cost } else { 0.0 },
                Contrast::Alike if distances.are_separable(next.own.state, moved.state) => {
                    next.alive.push(moved);
                }
                _ => next.lost += 1.0,
            }
        }
        if next.alive.len() < probe.alive.len() {
            next.patience = self.patience(next.own, &next.alive);
        }
        next
    }

    fn finishes(&self, probe: &Probe, input: InputId) -> bool {
        let last = self.extended(probe, input);
        last.alive.is_empty() && last.lost == 0.0
    }

    #[inline]
    fn advance(&self, track: Track, input: InputId, taken: &[Node]) -> Track {
        let node = self.facts.child(track.node, input);
        // While the word is on a path of the facts, another sequence can take over from here.
        let may_hand_over = node != NONE && !self.must_finish && !taken.contains(&node);
        let cost = if may_hand_over && self.facts.has_end(node) {
            0.0
        } else if may_hand_over && self.facts.is_basis(node) {
            self.draft.approach_cost(node)
        } else {
            track.cost + 1.0
        };
        Track { state: self.setting.table.cell(track.state, input).target, node, cost }
    }

    fn patience(&self, own: Track, alive: &[Track]) -> u32 {
        let distances =
            alive.iter().map(|rival| self.setting.distances.get(own.state, rival.state));
        u32::from(distances.min().unwrap_or(0)) + MAX_DETOUR
    }
}

/// Multiplies by 2³² over the golden ratio, which spreads neighbouring numbers far apart.
fn hash(state: State) -> u32 {
    let mixed = (state + 1).wrapping_mul(0x9e37_79b9);
    mixed ^ mixed >> 15
}
