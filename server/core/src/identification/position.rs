//! What the tester knows, with the starts' names and without them, and how an input changes it.
//!
//! Each start that is still possible has a *group*: the states that it may have led to. What can be
//! found out from here on depends only on the groups, so a *position* is the sorted list of
//! different groups, each with the number of starts that have it. If `a` and `b` have both led to
//! state 1, and `c` to 2 or 3, it is `2 × {1}, 1 × {2, 3}`. Its members are the states 1, 2 and 3, with
//! the `starts` 2, 1 and 0.
//!
//! The searches work on positions, since many namings share one. Results need the names, and so follow
//! [`Origin`]s.

use std::ops::Range;

use crate::ids::{InputId, OutputId, StateId};
use crate::lists::grouped;
use crate::machine::Machine;
use crate::work::{Halt, Work};

/// What applying an input costs beside its answers, in transitions followed.
const SPLIT_COST: usize = 8;
/// What each answer costs, since it is also sorted and stored.
const ANSWER_COST: usize = 2;

/// A possible start, and a state that it may have led to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Origin {
    pub(super) start: StateId,
    pub(super) state: StateId,
}

/// The origins before the first input.
pub(super) fn origins_of(starts: &[StateId]) -> Vec<Origin> {
    starts.iter().map(|&start| Origin { start, state: start }).collect()
}

/// The origins after each output that an input can get, all sorted.
pub(super) fn advance(
    machine: &Machine,
    origins: &[Origin],
    input: InputId,
) -> Vec<(OutputId, Vec<Origin>)> {
    let mut answers = Vec::with_capacity(origins.len());
    for &Origin { start, state } in origins {
        let edges = machine.answers(state, input).iter();
        answers.extend(edges.map(|edge| (edge.output, Origin { start, state: edge.target })));
    }
    grouped(answers)
}

/// A state of a group. A position is a list of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Member {
    pub(super) state: StateId,
    /// On a group's first state, how many starts have the group. On its others, 0.
    pub(super) starts: u32,
}

/// The position in which each of these different groups has one start.
pub(super) fn position_of<'a>(groups: impl IntoIterator<Item = &'a [StateId]>) -> Vec<Member> {
    let mut groups: Vec<&[StateId]> = groups.into_iter().collect();
    groups.sort_unstable();
    let members = |group: &'a [StateId]| {
        group.iter().enumerate().map(|(at, &state)| Member { state, starts: u32::from(at == 0) })
    };
    groups.into_iter().flat_map(members).collect()
}

/// The position before the first input.
pub(super) fn opening(starts: &[StateId]) -> Vec<Member> {
    position_of(starts.chunks(1))
}

pub(super) fn groups(position: &[Member]) -> impl Iterator<Item = &[Member]> {
    position.chunk_by(|_, next| next.starts == 0)
}

/// Applies inputs to positions, as `split::Splitter` does to sets, and keeps its buffers between calls.
#[derive(Default)]
pub(super) struct PositionSplitter {
    answers: Vec<GroupAnswer>,
    members: Vec<Member>,
    /// Where each position stands in `members`.
    parts: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct GroupAnswer {
    output: OutputId,
    /// Where the source's group begins in the position.
    group: u32,
    target: StateId,
}

impl PositionSplitter {
    /// Leaves no parts if a possible state does not define the input.
    pub(super) fn split(
        &mut self,
        machine: &Machine,
        position: &[Member],
        input: InputId,
        work: &mut Work,
    ) -> Result<(), Halt> {
        self.members.clear();
        self.parts.clear();
        let is_defined = self.gather(machine, position, input);
        work.spend(SPLIT_COST + ANSWER_COST * self.answers.len())?;
        if !is_defined {
            return Ok(());
        }
        if machine.is_observable() && position.iter().all(|member| member.starts > 0) {
            self.join_single_states(position);
        } else {
            work.spend(ANSWER_COST * self.answers.len())?;
            self.join_groups(position);
        }
        Ok(())
    }

    /// The position after each output that can come, in the order of the outputs.
    pub(super) fn parts(&self) -> impl ExactSizeIterator<Item = &[Member]> {
        self.parts.iter().map(|part| &self.members[part.clone()])
    }

    /// False if a state leaves the input undefined.
    fn gather(&mut self, machine: &Machine, position: &[Member], input: InputId) -> bool {
        self.answers.clear();
        let mut group = 0;
        position.iter().enumerate().all(|(at, member)| {
            if member.starts > 0 {
                group = at as u32;
            }
            let edges = machine.answers(member.state, input);
            let answers =
                edges.iter().map(|it| GroupAnswer { output: it.output, group, target: it.target });
            self.answers.extend(answers);
            !edges.is_empty()
        })
    }

    /// Where each group is one state and stays so, one sort brings the equal groups together.
    fn join_single_states(&mut self, position: &[Member]) {
        self.answers
            .sort_unstable_by_key(|it| (it.output.index() as u64) << 32 | it.target.index() as u64);
        for part in self.answers.chunk_by(|a, b| a.output == b.output) {
            let first = self.members.len();
            self.members.extend(part.chunk_by(|a, b| a.target == b.target).map(|merged| Member {
                state: merged[0].target,
                starts: merged.iter().map(|it| position[it.group as usize].starts).sum(),
            }));
            self.parts.push(first..self.members.len());
        }
    }

    /// One sort gives each output's groups, and a second brings the equal ones together.
    fn join_groups(&mut self, position: &[Member]) {
        fn targets(group: &[GroupAnswer]) -> impl Iterator<Item = StateId> {
            group.iter().map(|answer| answer.target)
        }
        self.answers.sort_unstable_by_key(|it| (it.output, it.group, it.target));
        self.answers.dedup();
        let mut groups: Vec<&[GroupAnswer]> = Vec::new();
        for part in self.answers.chunk_by(|a, b| a.output == b.output) {
            groups.clear();
            groups.extend(part.chunk_by(|a, b| a.group == b.group));
            groups.sort_unstable_by(|a, b| targets(a).cmp(targets(b)));
            let first = self.members.len();
            for equal in groups.chunk_by(|a, b| targets(a).eq(targets(b))) {
                let head = self.members.len();
                self.members.extend(targets(equal[0]).map(|state| Member { state, starts: 0 }));
                self.members[head].starts =
                    equal.iter().map(|group| position[group[0].group as usize].starts).sum();
            }
            self.parts.push(first..self.members.len());
        }
    }
}
