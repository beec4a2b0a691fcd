//! Builds a checking sequence: a complete suite of one sequence, for systems with no extra states.
//!
//! Without a reset there is no tree of ways from the start to serve as the basis. Instead, a
//! distinguishing test gives each state a *signature*: the inputs that the test applies from it.
//! Any two signatures agree up to an answer that differs. So if the sequence applies each signature
//! in its state somewhere, those `n` points are different states of the system, and are the basis.
//! All will be there in the end, so they count as facts from the beginning.
//!
//! The sequence grows greedily, as in Simão and Petrenko's method. Its *anchor* is the last point
//! that is proved to be at the basis, and its *tail* is the inputs since.
//!
//! ```text
//!  ... S --a--> x --b--> y          The anchor is S, and the tail is `a b`.
//! ```
//!
//! With no tail it goes to the nearest unverified transition, such as `a`. With a tail it goes on
//! so as to identify a node there. If the signature of `x` is `b c`, it appends `c`. Then `x` is
//! merged, `a` is verified, the anchor moves up, and the tail `b c` has begun the test of `b`.
//!
//! A shorter word than the signature will do where the facts show that every other state answers it
//! differently. That takes many verified transitions on the inputs that tell states apart, so those
//! of the signatures may be verified first.

use fastrand::Rng;

use super::agenda::Agenda;
use super::attempts::Attempt;
use super::draft::{Setting, SuiteDraft};
use super::facts::{Facts, Node};
use super::outcome::{MAX_PENDING_INPUTS, SuiteError};
use super::search::{Ends, find_word};
use super::separation::rivals;
use super::table::{START, State, Table, Word};
use crate::ids::InputId;
use crate::structure::Routes;
use crate::test_case::{Next, Test};

/// How many more inputs than a signature a word may take, to be the start of another test too.
const MAX_EXCESS: usize = 1;
/// Listing the tail's nodes takes about as long as following this many more transitions.
const LISTING_WORK: usize = 10;

/// The inputs that a distinguishing test of the table's machine applies from each state.
pub(super) fn signatures(table: &Table, test: &Test) -> Vec<Word> {
    let signature = |mut state: State| {
        let (mut word, mut step) = (Word::new(), test.steps.first());
        while let Some(current) = step {
            let cell = table.cell(state, current.input);
            word.push(current.input);
            state = cell.target;
            step = current.branches.iter().find_map(|&(output, next)| match next {
                Next::Step(next) if output == cell.output => test.steps.get(next),
                _ => None,
            });
        }
        word
    };
    table.states().map(signature).collect()
}

/// The machine must be strongly connected. `None` if the sequence grows to the size to beat.
pub(super) fn build(
    setting: Setting<'_>,
    signatures: &[Word],
    attempt: &mut Attempt<'_>,
) -> Result<Option<Vec<Word>>, SuiteError> {
    if signatures.iter().map(Vec::len).sum::<usize>() > MAX_PENDING_INPUTS {
        return attempt.give_up(SuiteError::TooLongProof).map(|_| None);
    }
    let mut sequence = CheckingSequence::new(setting, signatures, attempt.random().fork());
    // This makes the system's first state the basis node of the start, and so the first anchor.
    sequence.append(&signatures[START as usize]);
    sequence.merge_identified(false);
    let total = setting.table.machine().transition_count();
    while sequence.verified_count() < total {
        let share = (sequence.verified_count() + 1) as f64 / total as f64;
        if !attempt.goes_on(&sequence.draft, share)? {
            return Ok(None);
        }
        let may_search = attempt.may_search(&sequence.draft, share);
        let word = sequence.next_word(may_search);
        sequence.append(&word);
        sequence.merge_identified(may_search);
    }
    let draft = sequence.with_all_signatures();
    Ok(attempt.goes_on(&draft, 1.0)?.then(|| draft.into_sequences()))
}

struct CheckingSequence<'a> {
    table: &'a Table,
    signatures: &'a [Word],
    draft: SuiteDraft<'a>,
    anchor: State,
    tail: Word,
    /// For each state, whether the sequence itself holds its signature yet.
    is_signed: Vec<bool>,
    agenda: Agenda,
    roads: Roads,
    random: Rng,
}

impl<'a> CheckingSequence<'a> {
    fn new(setting: Setting<'a>, signatures: &'a [Word], mut random: Rng) -> Self {
        let (table, draft) = (setting.table, SuiteDraft::with_signatures(setting, signatures));
        let mut comes_first = vec![!setting.weights.favours_signatures; table.input_count()];
        signatures.iter().flatten().for_each(|input| comes_first[input.index()] = true);
        draft.facts().spend(table.state_count() * table.input_count());
        CheckingSequence {
            table,
            signatures,
            draft,
            anchor: START,
            tail: Word::new(),
            is_signed: vec![false; table.state_count()],
            agenda: Agenda::new(table, &mut random, |input, _| comes_first[input.index()]),
            roads: Roads::new(table),
            random,
        }
    }

    fn verified_count(&self) -> usize {
        self.draft.facts().verified_count()
    }

    /// The anchor, and the node after each input of the tail.
    fn nodes(&self) -> Vec<Node> {
        let facts = self.draft.facts();
        facts.spend(LISTING_WORK + 1 + self.tail.len());
        facts.trail(self.anchor, &self.tail).collect()
    }

    fn signature(&self, node: Node) -> &'a Word {
        &self.signatures[self.draft.facts().state(node) as usize]
    }

    /// Appends the word to the sequence, and notes the signatures that it completes.
    fn append(&mut self, word: &[InputId]) {
        self.draft.prolong(self.nodes()[self.tail.len()], word);
        self.tail.extend(word);
        let facts = self.draft.facts();
        for (position, node) in facts.trail(self.anchor, &self.tail).enumerate() {
            if self.tail[position..].starts_with(self.signature(node)) {
                self.is_signed[facts.state(node) as usize] = true;
            }
        }
    }

    /// Merges each node of the tail that is identified, and moves the anchor up.
    ///
    /// Looking for a signature is quick. Comparing a node with all states is not, and so counts as
    /// a search.
    fn merge_identified(&mut self, may_search: bool) {
        let mut nodes = self.nodes();
        for position in 0..nodes.len() {
            let (facts, node) = (self.draft.facts(), nodes[position]);
            let is_apart = |other| other == facts.state(node) || facts.are_apart(node, other);
            if !facts.is_basis(node)
                && (facts.has_path(node, self.signature(node))
                    || may_search && self.table.states().all(is_apart))
            {
                self.draft.merge(node);
                // The rest of the tail now lies below the twin.
                nodes = self.nodes();
            }
        }
        // There is one end and no choice among ends, so the news would only pile up.
        self.draft.take_news();
        let proved = nodes.iter().rposition(|&node| self.draft.facts().is_basis(node)).unwrap_or(0);
        self.anchor = nodes[proved];
        self.tail.drain(..proved);
    }

    /// What to append next.
    ///
    /// Each word either takes an unverified transition from the basis, verifies one, or identifies
    /// a node by its signature. After that the end is at the basis or on the facts' own copy of a
    /// signature, whose nodes are few and each identified only once. So the sequence ends.
    fn next_word(&mut self, may_search: bool) -> Word {
        let nodes = self.nodes();
        let Some(&first) = nodes.get(1) else { return self.way_to_unverified() };
        // The earliest node whose signature is under way: the tail after it begins that signature.
        let lacking_at = |position: usize| {
            let (signature, applied) = (self.signature(nodes[position]), &self.tail[position..]);
            let common = signature.len().min(applied.len());
            (signature[..common] == applied[..common]).then(|| (position, &signature[common..]))
        };
        let (position, lacking) =
            (1..nodes.len()).find_map(lacking_at).expect("any signature can start at the end");

        // Only the first node verifies a transition when it is merged. If its signature is under
        // way and has to be applied some time anyway, nothing is cheaper.
        let (is_first, twin) = (position == 1, self.draft.facts().state(first));
        if !may_search || is_first && !self.is_signed[twin as usize] {
            return lacking.to_vec();
        }
        let (draft, end) = (&self.draft, Ends::Only(nodes[self.tail.len()]));
        let rivals = rivals(draft, first, self.table.states());
        let found = find_word(draft, first, draft.shadow_at(twin), &rivals, end, &mut self.random);
        // That word starts at the first node, so it begins with the rest of the tail.
        let found = found.as_ref().map(|word| &word[self.tail.len() - 1..]);
        // The word verifies the first node's transition, which a later node's signature would not.
        // Against the first node's own signature it must not be much longer.
        let is_better = |word: &&[InputId]| !is_first || word.len() <= lacking.len() + MAX_EXCESS;
        found.filter(is_better).unwrap_or(lacking).to_vec()
    }

    /// The way from the anchor to the nearest transition that is due, and over it.
    fn way_to_unverified(&mut self) -> Word {
        let (table, facts) = (self.table, self.draft.facts());
        let is_due = |state| self.agenda.next_input(facts, state).is_some();
        let Some((mut word, source)) = self.roads.way(facts, self.anchor, is_due) else {
            // The inputs that come first are done.
            self.agenda = Agenda::new(table, &mut self.random, |_, _| true);
            facts.spend(table.state_count() * table.input_count());
            return self.way_to_unverified();
        };
        word.extend(self.agenda.next_input(facts, source));
        // If a transition on the way is unverified, nothing is proved of where the rest leads. So
        // the way ends with that one, which is then verified instead.
        let length = facts.trail(self.anchor, &word).take_while(|&it| facts.is_basis(it)).count();
        word.truncate(length);
        word
    }

    /// Keeps the promise that every signature is in the sequence. All transitions are verified.
    fn with_all_signatures(mut self) -> SuiteDraft<'a> {
        loop {
            let facts = self.draft.facts();
            self.anchor = facts.trail(self.anchor, &self.tail).last().unwrap_or(self.anchor);
            self.tail.clear();
            let is_missing = |state| !self.is_signed[state as usize];
            let Some((way, state)) = self.roads.way(facts, self.anchor, is_missing) else {
                return self.draft;
            };
            self.append(&[&way[..], self.signature(state)].concat());
        }
    }
}

/// Finds ways over the machine's transitions, verified or not.
struct Roads {
    /// For each state, one transition to each other state that it leads to.
    edges: Vec<Vec<(InputId, State)>>,
    routes: Routes<InputId>,
}

impl Roads {
    fn new(table: &Table) -> Self {
        let edges_of = |state| {
            let mut edges: Vec<_> = table.edges(state).filter(|&(_, to)| to != state).collect();
            edges.sort_by_key(|&(_, target)| target);
            edges.dedup_by_key(|&mut (_, target)| target);
            edges
        };
        Roads { edges: table.states().map(edges_of).collect(), routes: Routes::default() }
    }

    /// A shortest way to a wanted state, and that state.
    fn way(
        &mut self,
        facts: &Facts<'_>,
        start: State,
        mut is_wanted: impl FnMut(State) -> bool,
    ) -> Option<(Word, State)> {
        let edges = |state| self.edges[state as usize].as_slice();
        let (found, work) =
            self.routes.nearest(start, u32::MAX, usize::MAX, edges, |it, _| is_wanted(it));
        facts.spend(work);
        found.map(|state| (self.routes.way_to(state), state))
    }
}
