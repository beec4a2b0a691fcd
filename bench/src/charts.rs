//! Generated statecharts with conditions and a counter, and the systems that follow them.
//!
//! A system is run by the small interpreter here, which shares nothing with Homing's flattening.

pub(crate) mod mistakes;

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write;

use fastrand::Rng;

const CONDITIONS: usize = 3;
const ACTIONS: usize = 6;
/// The counter stops here. That changes no answer, since each limit is lower.
const MAX_COUNT: u8 = 8;

/// What a tester sees of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Seen {
    Actions,
    States,
}

/// A flat chart. It starts in state 0, with its counter at 0. Of several arrows the first is taken.
#[derive(Clone)]
pub(crate) struct Chart {
    seen: Seen,
    states: usize,
    arrows: Vec<Arrow>,
}

#[derive(Clone, Copy)]
struct Arrow {
    source: usize,
    event: usize,
    /// A condition, and the value that it must have.
    condition: Option<(usize, bool)>,
    /// A limit, and whether the counter must be below it or have reached it.
    limit: Option<(u8, bool)>,
    action: Option<usize>,
    assignment: Option<Assignment>,
    target: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Assignment {
    Clear,
    Increment,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Configuration {
    state: usize,
    count: u8,
}

/// What a tester does next.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Reset,
    /// An event, and a bit for each condition that holds.
    Input {
        event: usize,
        holding: usize,
    },
}

impl Step {
    /// Reads `reset`, `e1` or `e1 [c0, !c2]`. A condition that is not named fails.
    pub(crate) fn parse(line: &str) -> Option<Self> {
        if line == "reset" {
            return Some(Step::Reset);
        }
        let mut words = line.split([' ', '[', ',', ']']);
        let event = words.next()?.strip_prefix('e')?.parse().ok()?;
        let numbers = words.filter_map(|word| word.strip_prefix('c')?.parse::<usize>().ok());
        Some(Step::Input { event, holding: numbers.map(|number| 1 << number).sum() })
    }
}

impl Chart {
    /// It has 6 to 12 states. Each arrow can be taken, and some count while others clear.
    pub(crate) fn generate(seen: Seen, random: &mut Rng) -> Self {
        let (states, events) = (random.usize(6..=12), random.usize(4..=6));
        loop {
            let (mut chart, limit) = (Chart { seen, states, arrows: Vec::new() }, random.u8(2..=4));
            for source in 0..states {
                let mut handled: Vec<usize> = (0..events).collect();
                random.shuffle(&mut handled);
                handled.truncate(random.usize(1..=3));
                handled
                    .into_iter()
                    .for_each(|event| chart.add_handler(source, event, limit, random));
            }
            let has = |wanted| chart.arrows.iter().any(|it| it.assignment == Some(wanted));
            if has(Assignment::Clear) && has(Assignment::Increment) && chart.takes_every_arrow() {
                return chart;
            }
        }
    }

    /// Adds the arrows of one state for one event.
    fn add_handler(&mut self, source: usize, event: usize, limit: u8, random: &mut Rng) {
        let [first, second, third] = [(); 3].map(|()| self.random_arrow(source, event, random));
        let number = random.usize(..CONDITIONS);
        let when = |holds, arrow| Arrow { condition: Some((number, holds)), ..arrow };
        let full = Arrow { limit: Some((limit, false)), ..second };
        let counting = Arrow {
            limit: Some((limit, true)),
            assignment: Some(Assignment::Increment),
            target: if random.bool() { source } else { first.target },
            ..first
        };
        self.arrows.extend(match random.u8(..20) {
            0..11 => vec![first],
            11..14 => vec![when(true, first)],
            14..17 => vec![when(true, first), when(false, second)],
            17 => vec![counting, full],
            18 => vec![when(true, third), when(false, counting), when(false, full)],
            _ => vec![full],
        });
    }

    /// One with no guard. A quarter have no action, and a fifth clear the counter.
    fn random_arrow(&self, source: usize, event: usize, random: &mut Rng) -> Arrow {
        let has_action = self.seen == Seen::Actions && random.u8(..4) > 0;
        Arrow {
            source,
            event,
            condition: None,
            limit: None,
            action: has_action.then(|| random.usize(..ACTIONS)),
            assignment: (random.u8(..5) == 0).then_some(Assignment::Clear),
            target: random.usize(..self.states),
        }
    }

    fn takes_every_arrow(&self) -> bool {
        let mut waiting = vec![Configuration::default()];
        let (mut reached, mut taken) = (HashSet::new(), HashSet::new());
        while let Some(from) = waiting.pop() {
            for input in self.inputs() {
                taken.extend(self.arrow_taken(from, input));
                let (to, _) = self.step(from, input);
                waiting.extend(reached.insert(to).then_some(to));
            }
        }
        taken.len() == self.arrows.len()
    }

    pub(crate) fn mermaid(&self) -> String {
        let mut text =
            "stateDiagram-v2\n%% homing: variable n = 0\n%% homing: control *\n".to_owned();
        if self.seen == Seen::States {
            text += "%% homing: observe states\n";
        }
        text += "[*] --> s0\n";
        for arrow in &self.arrows {
            _ = writeln!(text, "s{} --> s{} : {}", arrow.source, arrow.target, arrow.label());
        }
        text
    }

    /// Each event that has an arrow, with the conditions in its guards: `e1 c0 c2`.
    pub(crate) fn signatures(&self) -> impl Iterator<Item = String> {
        self.written_events().into_iter().map(|event| {
            let arrows = self.arrows.iter().filter(|arrow| arrow.event == event);
            let conditions: BTreeSet<_> = arrows.filter_map(|it| Some(it.condition?.0)).collect();
            conditions.iter().fold(format!("e{event}"), |text, number| format!("{text} c{number}"))
        })
    }

    /// How many of the steps it takes, the last one included, until the system answers otherwise.
    pub(crate) fn steps_to_fail(&self, system: &Chart, steps: &[Step]) -> Option<usize> {
        let mut answers = self.answers(steps).zip(system.answers(steps));
        answers.position(|(right, given)| right != given).map(|index| index + 1)
    }

    /// The answer to each step, as an adapter prints it.
    pub(crate) fn printed_answers(&self, steps: &[Step]) -> impl Iterator<Item = String> {
        self.answers(steps).zip(steps).map(|(answer, step)| match (step, answer, self.seen) {
            (Step::Reset, ..) => "ok".to_owned(),
            (_, None, _) => "-".to_owned(),
            (_, Some(action), Seen::Actions) => format!("a{action}"),
            (_, Some(state), Seen::States) => format!("s{state}"),
        })
    }

    /// Whether any run tells the system from this chart.
    fn differs_from(&self, system: &Chart) -> bool {
        let (mut waiting, mut reached) = (vec![Default::default()], HashSet::new());
        while let Some((right, wrong)) = waiting.pop() {
            for input in self.inputs() {
                let ((right, expected), (wrong, given)) =
                    (self.step(right, input), system.step(wrong, input));
                if expected != given {
                    return true;
                }
                waiting.extend(reached.insert((right, wrong)).then_some((right, wrong)));
            }
        }
        false
    }

    fn answers(&self, steps: &[Step]) -> impl Iterator<Item = Option<usize>> {
        steps.iter().scan(Configuration::default(), |now, &step| {
            let answer;
            (*now, answer) = self.step(*now, step);
            Some(answer)
        })
    }

    /// The next configuration, and the number of the action or state that is seen.
    fn step(&self, from: Configuration, step: Step) -> (Configuration, Option<usize>) {
        if matches!(step, Step::Reset) {
            return (Configuration::default(), None);
        }
        let arrow = self.arrow_taken(from, step).map(|index| self.arrows[index]);
        let count = match arrow.and_then(|arrow| arrow.assignment) {
            None => from.count,
            Some(Assignment::Clear) => 0,
            Some(Assignment::Increment) => MAX_COUNT.min(from.count + 1),
        };
        let state = arrow.map_or(from.state, |arrow| arrow.target);
        let answer = match self.seen {
            Seen::Actions => arrow.and_then(|arrow| arrow.action),
            Seen::States => Some(state),
        };
        (Configuration { state, count }, answer)
    }

    fn arrow_taken(&self, from: Configuration, step: Step) -> Option<usize> {
        let Step::Input { event, holding } = step else { return None };
        self.arrows.iter().position(|arrow| {
            (arrow.source, arrow.event) == (from.state, event)
                && arrow
                    .condition
                    .is_none_or(|(number, holds)| (holding >> number & 1 == 1) == holds)
                && arrow.limit.is_none_or(|(limit, is_below)| (from.count < limit) == is_below)
        })
    }

    /// Each written event under each setting of all the conditions.
    fn inputs(&self) -> impl Iterator<Item = Step> + use<> {
        let settings =
            |event| (0..1 << CONDITIONS).map(move |holding| Step::Input { event, holding });
        self.written_events().into_iter().flat_map(settings)
    }

    fn written_events(&self) -> BTreeSet<usize> {
        self.arrows.iter().map(|arrow| arrow.event).collect()
    }
}

impl Arrow {
    fn label(&self) -> String {
        let condition = self
            .condition
            .map(|(number, holds)| format!("{}c{number}", if holds { "" } else { "!" }));
        let limit = self
            .limit
            .map(|(limit, is_below)| format!("n {} {limit}", if is_below { "<" } else { ">=" }));
        let assignment = self.assignment.map(|assignment| match assignment {
            Assignment::Clear => "n = 0".to_owned(),
            Assignment::Increment => "n++".to_owned(),
        });
        let guard: Vec<String> = condition.into_iter().chain(limit).collect();
        let effects: Vec<String> =
            self.action.map(|action| format!("a{action}")).into_iter().chain(assignment).collect();
        let mut label = format!("e{}", self.event);
        if !guard.is_empty() {
            label += &format!(" [{}]", guard.join(" && "));
        }
        if !effects.is_empty() {
            label += &format!(" / {}", effects.join(", "));
        }
        label
    }
}
