//! Builds a checking sequence: a complete suite of one sequence, for systems with no extra states.
//!
//! A distinguishing test gives each state a *signature*, the inputs that the test applies from it.
//! The sequence holds each state's signature somewhere, and the `n` places where these start are
//! different states of the system: the basis. Since all will be there in the end, they count as facts
//! from the beginning. The sequence then grows greedily, as in Simão and Petrenko's method. If its
//! end is at the basis, it goes to the nearest unverified transition. Otherwise it goes on so as to
//! identify a node above the end: by a signature, or by any cheaper word that the facts support.
//!
//! A cheaper word can be used only once every other state is known to answer it differently. So the
//! inputs that tell states apart, those of the signatures, may be verified everywhere first.

use super::attempts::{Attempt, Sequences, Setting};
use super::draft::Draft;
use super::facts::{Facts, Node};
use super::identify::Identifier;
use super::outcome::{MAX_PENDING_INPUTS, SuiteError};
use super::search::{Search, Shadow};
use super::table::{Input, State, Table};
use crate::test_case::{Next, Test};

/// How many more inputs than a signature a word may take, to be the start of another test too.
const MAX_EXCESS: usize = 1;

/// The inputs that a distinguishing test of the table's machine applies from each state.
pub(super) fn signatures(table: &Table, test: &Test) -> Vec<Vec<Input>> {
    let signature = |mut state: State| {
        let (mut word, mut step) = (Vec::new(), test.steps.first());
        while let Some(current) = step {
            let input = current.input.index() as Input;
            let cell = table.cell(state, input);
            word.push(input);
            state = cell.target;
            step = current.branches.iter().find_map(|&(output, next)| match next {
                Next::Step(next) if output.index() == cell.output as usize => test.steps.get(next),
                _ => None,
            });
        }
        word
    };
    table.states().map(signature).collect()
}

/// The machine must be strongly connected. `None` if the sequence grows to the size to beat.
pub(super) fn build(
    setting: &Setting<'_>,
    signatures: &[Vec<Input>],
    attempt: &mut Attempt<'_>,
) -> Result<Option<Sequences>, SuiteError> {
    let table = setting.table;
    let mut draft = Draft::empty(table);
    if signatures.iter().map(Vec::len).sum::<usize>() > MAX_PENDING_INPUTS {
        return attempt.give_up(SuiteError::TooLongProof).map(|_| None);
    }
    draft.new_sequence();
    for state in table.states() {
        draft.facts.record(state, &signatures[state as usize]);
    }
    draft.facts.basis_is_apart = true;
    let mut walk = Walk {
        identifier: Identifier::new(
            draft,
            setting.distances,
            attempt.weights,
            attempt.random.fork(),
            0,
        ),
        signatures,
        is_signed: vec![false; table.state_count()],
        states: vec![0],
        anchor: 0,
        neighbours: table.states().map(|state| neighbours(table, state)).collect(),
        due: Vec::new(),
    };
    let total = table.states().map(|state| table.moves(state).count() as u32).sum();
    let mut is_due = vec![!attempt.weights.favours_signatures; table.inputs];
    signatures.iter().flatten().for_each(|&input| is_due[input as usize] = true);
    walk.make_due(&is_due);
    // This makes the system's first state the basis node of the start.
    walk.extend(&signatures[0]);
    walk.merge_identified(false);
    while walk.identifier.draft.facts.verified_total < total {
        let share = f64::from(walk.identifier.draft.facts.verified_total + 1) / f64::from(total);
        if !attempt.goes_on(&walk.identifier.draft, share)? {
            return Ok(None);
        }
        let may_search = attempt.may_search(walk.identifier.draft.facts.work(), share);
        let word = walk.next_word(may_search);
        walk.extend(&word);
        walk.merge_identified(may_search);
    }
    walk.add_missing_signatures();
    let draft = walk.identifier.draft;
    Ok(attempt.goes_on(&draft, 1.0)?.then_some(draft.sequences))
}

/// One transition to each other state that the state leads to.
fn neighbours(table: &Table, state: State) -> Vec<(Input, State)> {
    let mut moves: Vec<_> = table.moves(state).filter(|&(_, target)| target != state).collect();
    moves.sort_by_key(|&(_, target)| target);
    moves.dedup_by_key(|&mut (_, target)| target);
    moves
}

struct Walk<'a> {
    identifier: Identifier<'a>,
    signatures: &'a [Vec<Input>],
    /// For each state, whether the sequence itself holds its signature yet.
    is_signed: Vec<bool>,
    /// The state at each position of the sequence.
    states: Vec<State>,
    /// A position that is proved to be at the basis.
    anchor: usize,
    neighbours: Vec<Vec<(Input, State)>>,
    /// For each state, the inputs whose turn it is, in random order. Some may be verified by now.
    due: Vec<Vec<Input>>,
}

impl Walk<'_> {
    fn inputs_from(&self, position: usize) -> impl Iterator<Item = Input> {
        self.identifier.draft.sequences[0][position..].iter().map(|input| input.index() as Input)
    }

    /// The node at each position from the anchor to the end.
    fn nodes(&self) -> Vec<Node> {
        let mut nodes = vec![self.states[self.anchor]];
        for input in self.inputs_from(self.anchor) {
            nodes.push(self.identifier.draft.facts.child(nodes[nodes.len() - 1], input));
        }
        self.identifier.draft.facts.spend(NODES_WORK + nodes.len());
        nodes
    }

    /// What the signature that would start at `position` still lacks, if the sequence follows it.
    fn rest_of_signature(&self, position: usize) -> Option<&[Input]> {
        let signature = &self.signatures[self.states[position] as usize];
        let follows = self.inputs_from(position).zip(signature).all(|(a, &b)| a == b);
        follows.then(|| &signature[signature.len().min(self.states.len() - 1 - position)..])
    }

    fn extend(&mut self, word: &[Input]) {
        let end = *self.nodes().last().expect("the anchor is one");
        let draft = &mut self.identifier.draft;
        draft.facts.record(end, word);
        draft.append(0, word);
        for &input in word {
            self.states
                .push(draft.facts.table.cell(self.states[self.states.len() - 1], input).target);
        }
        for position in self.anchor..self.states.len() {
            if self.rest_of_signature(position).is_some_and(<[_]>::is_empty) {
                self.is_signed[self.states[position] as usize] = true;
            }
        }
    }

    /// Merges each node since the anchor that is identified, and moves the anchor up.
    fn merge_identified(&mut self, may_search: bool) {
        let (mut nodes, mut index) = (self.nodes(), 0);
        while let Some(&node) = nodes.get(index) {
            let facts = &self.identifier.draft.facts;
            let state = facts.state(node);
            let is_apart = |other| other == state || facts.are_apart(node, other);
            if !facts.is_basis(node)
                && (facts.follow(node, &self.signatures[state as usize]).1.is_empty()
                    || may_search && facts.table.states().all(is_apart))
            {
                self.identifier.draft.facts.merge(node);
                nodes = self.nodes();
            }
            index += 1;
        }
        let facts = &mut self.identifier.draft.facts;
        facts.grown.clear();
        self.anchor += nodes.iter().rposition(|&node| facts.is_basis(node)).unwrap_or(0);
    }

    /// Each word either takes an unverified transition from the basis, verifies one, or identifies a
    /// node by its signature. After that the end is at the basis or on the facts' own copy of a
    /// signature, whose nodes are few and each identified only once. So the sequence ends.
    fn next_word(&mut self, may_search: bool) -> Vec<Input> {
        let nodes = self.nodes();
        let &[_, first, ..] = nodes.as_slice() else { return self.way_to_unverified(nodes[0]) };
        let (position, by_signature) = (self.anchor + 1..self.states.len())
            .find_map(|position| Some((position, self.rest_of_signature(position)?.to_vec())))
            .expect("any signature can start at the end");
        let state = self.states[self.anchor + 1];
        let is_first = position == self.anchor + 1;
        if !may_search || is_first && !self.is_signed[state as usize] {
            return by_signature;
        }
        let rivals = self.identifier.rivals(first);
        let Identifier { draft, distances, weights, random, .. } = &mut self.identifier;
        let search = Search {
            draft,
            distances,
            weights,
            node: first,
            shadow: Shadow { node: state, depth: 0 },
            extra: 0,
            taken: &[],
            only_end: nodes.last().copied(),
        };
        match search.best_word(&rivals, random).map(|word| word[nodes.len() - 2..].to_vec()) {
            Some(word) if !is_first || word.len() <= by_signature.len() + MAX_EXCESS => word,
            _ => by_signature,
        }
    }

    fn make_due(&mut self, is_due: &[bool]) {
        let Identifier { draft, random, .. } = &mut self.identifier;
        let table = draft.facts.table;
        let due = |state| {
            let inputs = table.moves(state).map(|(input, _)| input);
            let mut inputs: Vec<_> = inputs.filter(|&input| is_due[input as usize]).collect();
            random.shuffle(&mut inputs);
            inputs
        };
        self.due = table.states().map(due).collect();
        draft.facts.spend(table.state_count() * table.inputs);
    }

    /// The way to the nearest transition that is due, as far as the first that is not verified.
    fn way_to_unverified(&mut self, start: State) -> Vec<Input> {
        let mut due = std::mem::take(&mut self.due);
        let found = self.way_to(start, |facts, state| {
            let inputs = &mut due[state as usize];
            while inputs.pop_if(|input| facts.is_verified(state, *input)).is_some() {}
            !inputs.is_empty()
        });
        self.due = due;
        let Some((mut word, end)) = found else {
            self.make_due(&vec![true; self.identifier.draft.facts.table.inputs]);
            return self.way_to_unverified(start);
        };
        word.extend(self.due[end as usize].last());
        let facts = &self.identifier.draft.facts;
        let nodes = word.iter().scan(start, |node, &input| {
            *node = facts.child(*node, input);
            Some(*node)
        });
        word.truncate(1 + nodes.take_while(|&node| facts.is_basis(node)).count());
        word
    }

    /// A shortest way to a wanted state, and that state.
    fn way_to(
        &mut self,
        start: State,
        mut is_wanted: impl FnMut(&Facts<'_>, State) -> bool,
    ) -> Option<(Vec<Input>, State)> {
        let Draft { facts, routes, .. } = &mut self.identifier.draft;
        let neighbours = |state: State| self.neighbours[state as usize].as_slice();
        let found = routes.nearest(
            start,
            neighbours,
            |state, _| is_wanted(facts, state),
            u32::MAX,
            usize::MAX,
        );
        facts.spend(routes.edges_seen);
        found.map(|state| (routes.back_from(state).into_iter().rev().collect(), state))
    }

    /// Keeps the promise that every signature is in the sequence. All transitions are verified.
    fn add_missing_signatures(&mut self) {
        loop {
            self.anchor = self.states.len() - 1;
            let is_signed = std::mem::take(&mut self.is_signed);
            let found =
                self.way_to(self.states[self.anchor], |_, state| !is_signed[state as usize]);
            self.is_signed = is_signed;
            let Some((mut word, state)) = found else { return };
            word.extend(&self.signatures[state as usize]);
            self.extend(&word);
        }
    }
}

/// Listing the nodes takes about as long as following this many more transitions.
const NODES_WORK: usize = 10;
