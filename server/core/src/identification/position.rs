//! What the tester knows, with the starts' names left out, and how an input changes it.
//!
//! Each start that is still possible has a *group*: the states that it may have led to. What can be
//! found out from here on depends only on the groups, so a *position* is the sorted list of
//! different groups, each with the number of starts that have it. Applying an input costs one sort
//! of the answers, and a second if a group can have several states.

use std::ops::Range;

use crate::ids::{InputId, OutputId, StateId};
use crate::machine::Machine;
use crate::work::{Halt, Work};

/// What applying an input costs beside its answers, in transitions followed.
const SPLIT_COST: usize = 8;
/// What each answer costs, since it is also sorted and stored.
const ANSWER_COST: usize = 2;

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

/// Applies inputs to positions, and keeps its buffers between calls.
#[derive(Default)]
pub(super) struct Successors {
    answers: Vec<Answer>,
    members: Vec<Member>,
    parts: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Answer {
    output: OutputId,
    /// Where the source's group begins in the position.
    group: u32,
    target: StateId,
}

impl Successors {
    /// Leaves no parts if a possible state does not define the input.
    pub(super) fn apply(
        &mut self,
        machine: &Machine,
        position: &[Member],
        input: InputId,
        work: &mut Work<'_>,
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

    fn gather(&mut self, machine: &Machine, position: &[Member], input: InputId) -> bool {
        self.answers.clear();
        let mut group = 0;
        position.iter().enumerate().all(|(at, member)| {
            if member.starts > 0 {
                group = at as u32;
            }
            let edges = machine.answers(member.state, input);
            let answers =
                edges.iter().map(|it| Answer { output: it.output, group, target: it.target });
            self.answers.extend(answers);
            !edges.is_empty()
        })
    }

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

    fn join_groups(&mut self, position: &[Member]) {
        fn targets(group: &[Answer]) -> impl Iterator<Item = StateId> {
            group.iter().map(|answer| answer.target)
        }
        self.answers.sort_unstable_by_key(|it| (it.output, it.group, it.target));
        self.answers.dedup();
        let mut groups: Vec<&[Answer]> = Vec::new();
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
