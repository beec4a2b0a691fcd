//! The bugs that are put into a generated chart, one at a time.

use fastrand::Rng;

use super::{Arrow, Chart};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mistake {
    WrongTarget,
    DroppedArrow,
    AddedArrow,
    NegatedCondition,
    DroppedCondition,
    LimitOffByOne,
    DroppedAssignment,
}

impl Mistake {
    pub(crate) const ALL: [(Mistake, &str); 7] = [
        (Mistake::WrongTarget, "Wrong target"),
        (Mistake::DroppedArrow, "Dropped arrow"),
        (Mistake::AddedArrow, "Added arrow"),
        (Mistake::NegatedCondition, "Negated condition"),
        (Mistake::DroppedCondition, "Dropped condition"),
        (Mistake::LimitOffByOne, "Limit off by one"),
        (Mistake::DroppedAssignment, "Dropped assignment"),
    ];

    /// The systems with one such mistake that some run can show, in random order.
    pub(crate) fn systems<'a>(
        self,
        chart: &'a Chart,
        random: &mut Rng,
    ) -> impl Iterator<Item = Chart> + use<'a> {
        let mut all: Vec<Vec<Arrow>> = match self {
            Mistake::AddedArrow => with_added_arrow(chart, random),
            _ => (0..chart.arrows.len()).flat_map(|at| self.made_at(at, chart, random)).collect(),
        };
        random.shuffle(&mut all);
        let systems = all.into_iter().map(|arrows| Chart { arrows, ..*chart });
        systems.filter(|system| chart.differs_from(system))
    }

    /// The chart's arrows, for each way to make the mistake in the one with this index.
    fn made_at(self, at: usize, chart: &Chart, random: &mut Rng) -> Vec<Vec<Arrow>> {
        let (arrows, old) = (&chart.arrows, chart.arrows[at]);
        let replaced = |new: &[Arrow]| [&arrows[..at], new, &arrows[at + 1..]].concat();
        match (self, old.condition, old.limit) {
            (Mistake::WrongTarget, ..) => {
                let target = (old.target + random.usize(1..chart.states)) % chart.states;
                vec![replaced(&[Arrow { target, ..old }])]
            }
            (Mistake::DroppedArrow, ..) => vec![replaced(&[])],
            (Mistake::NegatedCondition, Some((number, holds)), _) => {
                vec![replaced(&[Arrow { condition: Some((number, !holds)), ..old }])]
            }
            (Mistake::DroppedCondition, Some(_), _) => {
                vec![replaced(&[Arrow { condition: None, ..old }])]
            }
            // The arrows of one state and event share their limit, as an `if` and its `else` do.
            (Mistake::LimitOffByOne, _, Some((limit, false))) => {
                let with = |limit| {
                    let moved = |&it: &Arrow| match (it.source, it.event) == (old.source, old.event)
                    {
                        true => {
                            Arrow { limit: it.limit.map(|(_, is_below)| (limit, is_below)), ..it }
                        }
                        false => it,
                    };
                    arrows.iter().map(moved).collect()
                };
                vec![with(limit - 1), with(limit + 1)]
            }
            (Mistake::DroppedAssignment, ..) if old.assignment.is_some() => {
                vec![replaced(&[Arrow { assignment: None, ..old }])]
            }
            _ => Vec::new(),
        }
    }
}

/// The chart's arrows and one more, for each event that a state ignores.
fn with_added_arrow(chart: &Chart, random: &mut Rng) -> Vec<Vec<Arrow>> {
    let mut all = Vec::new();
    for event in chart.written_events() {
        for source in 0..chart.states {
            if chart.arrows.iter().all(|it| (it.source, it.event) != (source, event)) {
                let added = Arrow { assignment: None, ..chart.random_arrow(source, event, random) };
                all.push([&chart.arrows[..], &[added]].concat());
            }
        }
    }
    all
}
