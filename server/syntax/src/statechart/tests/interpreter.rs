//! A plain interpreter: the pseudo-code of the SCXML Recommendation's appendix D, on sets.
//!
//! It shares nothing with the flattening. After each action and each event the variables have new
//! values, which it reads from a tape, but for the counter and the one that is controlled.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::generate::{Action, Guard, Kind, Literal, Sample, Transition};

/// A step that is longer or has more ways to go is taken to be in a cycle.
const MAX_MICROSTEPS: usize = 24;
const MAX_TAPE: usize = 9;

type States = BTreeSet<usize>;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stable {
    configuration: States,
    history: BTreeMap<usize, States>,
    counter: u8,
}

impl Stable {
    pub(super) fn leaves(&self, sample: &Sample) -> Vec<String> {
        let leaves = self.configuration.iter().filter(|&&it| sample.states[it].children.is_empty());
        leaves.map(|leaf| format!("s{leaf}")).collect()
    }
}

enum Stop {
    NeedsTape,
    TooLong,
}

/// Each output and stable state that can follow the event, or the start. `None` for a cycle.
///
/// `setting` is the value that the tester has given variable 0.
pub(super) fn outcomes(
    sample: &Sample,
    from: &Stable,
    event: Option<&str>,
    setting: Option<bool>,
) -> Option<Vec<(String, Stable)>> {
    let (mut tapes, mut outcomes) = (vec![Vec::new()], Vec::new());
    while let Some(tape) = tapes.pop() {
        let (queue, output, values) = Default::default();
        let mut run =
            Run { sample, now: from.clone(), queue, output, values, setting, tape: &tape };
        match run.macrostep(event) {
            Ok(()) if run.output.is_empty() => outcomes.push(("-".to_owned(), run.now)),
            Ok(()) => outcomes.push((run.output.join("; "), run.now)),
            Err(Stop::NeedsTape) if tape.len() < MAX_TAPE => {
                tapes.extend([true, false].map(|value| [&tape[..], &[value]].concat()));
            }
            Err(_) => return None,
        }
    }
    Some(outcomes)
}

struct Run<'a> {
    sample: &'a Sample,
    now: Stable,
    queue: VecDeque<String>,
    output: Vec<String>,
    values: BTreeMap<usize, bool>,
    setting: Option<bool>,
    tape: &'a [bool],
}

impl<'a> Run<'a> {
    fn macrostep(&mut self, event: Option<&str>) -> Result<(), Stop> {
        if self.has_ended().is_some() {
            return Ok(());
        } else if event.is_some() {
            let enabled = self.select(event)?;
            self.microstep(&enabled);
        } else {
            let mut to_enter = States::new();
            self.add_descendants(0, &mut to_enter);
            self.enter(to_enter, &States::new());
        }
        for _ in 0..MAX_MICROSTEPS {
            if let Some(end) = self.has_ended() {
                self.execute(&self.sample.states[end].exit);
                return Ok(());
            }
            let mut enabled = self.select(None)?;
            if enabled.is_empty() {
                let Some(event) = self.queue.pop_front() else { return Ok(()) };
                self.values.clear();
                enabled = self.select(Some(&event))?;
            }
            self.microstep(&enabled);
        }
        Err(Stop::TooLong)
    }

    fn has_ended(&self) -> Option<usize> {
        self.children(0)
            .find(|&it| self.kind(it) == Kind::Final && self.now.configuration.contains(&it))
    }

    fn select(&mut self, event: Option<&str>) -> Result<Vec<&'a Transition>, Stop> {
        let sample = self.sample;
        let mut enabled: Vec<&Transition> = Vec::new();
        for atomic in self
            .now
            .configuration
            .clone()
            .into_iter()
            .filter(|&it| sample.states[it].children.is_empty())
        {
            'search: for state in [atomic].into_iter().chain(self.ancestors(atomic)) {
                for it in sample
                    .transitions
                    .iter()
                    .filter(|it| it.source == state && it.event.as_deref() == event)
                {
                    // A drawn composite has no end, so a bare arrow waits for ever.
                    let is_bare = event.is_none() && it.guard.is_none();
                    let waits = sample.is_drawable && is_bare && state != atomic;
                    if !waits && self.holds(it.guard)? {
                        if !enabled.iter().any(|&known| std::ptr::eq(known, it)) {
                            enabled.push(it);
                        }
                        break 'search;
                    }
                }
            }
        }
        let mut filtered: Vec<&Transition> = Vec::new();
        for new in enabled {
            let conflicts =
                |old: &Transition| !self.exit_set(&[new]).is_disjoint(&self.exit_set(&[old]));
            if !filtered
                .iter()
                .any(|old| conflicts(old) && !sample.is_inside(new.source, old.source))
            {
                filtered.retain(|old| !conflicts(old));
                filtered.push(new);
            }
        }
        Ok(filtered)
    }

    fn holds(&mut self, guard: Option<Guard>) -> Result<bool, Stop> {
        Ok(match guard {
            None => true,
            Some(Guard::In(state)) => self.now.configuration.contains(&state),
            Some(Guard::Is(only)) => self.is_true(only)?,
            Some(Guard::Both(a, b)) => self.is_true(a)? && self.is_true(b)?,
            Some(Guard::Either(a, b)) => self.is_true(a)? || self.is_true(b)?,
        })
    }

    fn is_true(&mut self, (variable, wanted): Literal) -> Result<bool, Stop> {
        let known = [self.setting, self.sample.has_counter.then_some(self.now.counter < 2)];
        let value = match known[variable].or(self.values.get(&variable).copied()) {
            Some(value) => value,
            None => *self.tape.split_off_first().ok_or(Stop::NeedsTape)?,
        };
        self.values.insert(variable, value);
        Ok(value == wanted)
    }

    fn microstep(&mut self, enabled: &[&'a Transition]) {
        let (sample, to_exit) = (self.sample, self.exit_set(enabled));
        for &state in &to_exit {
            for &history in &sample.states[state].children {
                let Kind::History { is_deep } = self.kind(history) else { continue };
                let is_kept = |&it: &usize| match is_deep {
                    true => sample.states[it].children.is_empty() && sample.is_inside(it, state),
                    false => sample.states[it].parent == Some(state),
                };
                self.now.history.insert(
                    history,
                    self.now.configuration.iter().copied().filter(is_kept).collect(),
                );
            }
        }
        for &state in to_exit.iter().rev() {
            self.execute(&sample.states[state].exit);
            self.now.configuration.remove(&state);
        }
        enabled.iter().for_each(|it| self.execute(&it.actions));
        let mut to_enter = States::new();
        for transition in enabled {
            let Some((target, domain)) = transition.target.zip(self.domain(transition)) else {
                continue;
            };
            self.add_descendants(target, &mut to_enter);
            self.effective(target)
                .into_iter()
                .for_each(|it| self.add_ancestors(it, domain, &mut to_enter));
        }
        let is_default = |&it: &usize| {
            matches!(self.kind(it), Kind::History { .. }) && !self.now.history.contains_key(&it)
        };
        let defaults = enabled.iter().filter_map(|it| it.target).filter(is_default).collect();
        self.enter(to_enter, &defaults);
    }

    /// `defaults` are the history states whose default is taken: `defaultHistoryContent`.
    fn enter(&mut self, to_enter: States, defaults: &States) {
        let states = &self.sample.states;
        for state in to_enter {
            self.now.configuration.insert(state);
            self.execute(&states[state].entry);
            for &history in defaults.iter().filter(|&&it| states[it].parent == Some(state)) {
                self.execute(&states[history].entry);
            }
            let parent =
                states[state].parent.filter(|&it| it != 0 && self.kind(state) == Kind::Final);
            let around = parent.and_then(|it| states[it].parent);
            let around =
                around.filter(|&it| self.kind(it) == Kind::Parallel && self.is_in_final(it));
            self.queue
                .extend(parent.into_iter().chain(around).map(|it| format!("done.state.s{it}")));
        }
    }

    fn add_descendants(&self, state: usize, to_enter: &mut States) {
        let own = &self.sample.states[state];
        if let (Kind::History { .. }, Some(parent)) = (own.kind, own.parent) {
            self.effective(state).into_iter().for_each(|it| self.add_descendants(it, to_enter));
            return self
                .effective(state)
                .into_iter()
                .for_each(|it| self.add_ancestors(it, parent, to_enter));
        }
        to_enter.insert(state);
        if own.kind == Kind::Parallel {
            self.add_regions(state, to_enter);
        } else if let Some(initial) = own.initial.or(self.children(state).next()) {
            self.add_descendants(initial, to_enter);
        }
    }

    fn add_ancestors(&self, state: usize, below: usize, to_enter: &mut States) {
        for ancestor in self.ancestors(state).take_while(|&it| it != below) {
            to_enter.insert(ancestor);
            if self.kind(ancestor) == Kind::Parallel {
                self.add_regions(ancestor, to_enter);
            }
        }
    }

    fn add_regions(&self, parallel: usize, to_enter: &mut States) {
        for region in self.children(parallel) {
            if !to_enter.iter().any(|&it| self.sample.is_inside(it, region)) {
                self.add_descendants(region, to_enter);
            }
        }
    }

    fn exit_set(&self, transitions: &[&Transition]) -> States {
        let domains: Vec<usize> = transitions.iter().filter_map(|it| self.domain(it)).collect();
        let is_exited =
            |&state: &usize| domains.iter().any(|&domain| self.sample.is_inside(state, domain));
        self.now.configuration.iter().copied().filter(is_exited).collect()
    }

    fn domain(&self, transition: &Transition) -> Option<usize> {
        let targets = self.effective(transition.target?);
        let is_around = |&it: &usize| {
            self.kind(it) == Kind::State
                && targets.iter().all(|&target| self.sample.is_inside(target, it))
        };
        let own = Some(transition.source).filter(|_| transition.is_internal);
        own.into_iter().chain(self.ancestors(transition.source)).find(is_around)
    }

    fn effective(&self, target: usize) -> States {
        match self.kind(target) {
            Kind::History { .. } => {
                let default = || self.sample.states[target].initial.into_iter().collect();
                self.now.history.get(&target).cloned().unwrap_or_else(default)
            }
            _ => States::from([target]),
        }
    }

    fn is_in_final(&self, state: usize) -> bool {
        match self.kind(state) {
            Kind::Parallel => self.children(state).all(|it| self.is_in_final(it)),
            _ => self
                .children(state)
                .any(|it| self.kind(it) == Kind::Final && self.now.configuration.contains(&it)),
        }
    }

    fn execute(&mut self, actions: &[Action]) {
        for action in actions {
            self.values.clear();
            match action {
                Action::Log(label) => self.output.push(label.clone()),
                Action::Raise(event) => self.queue.push_back((*event).to_owned()),
                Action::Assign if self.sample.has_counter => {
                    self.now.counter = (self.now.counter + 1) % 3
                }
                Action::Assign => {}
            }
        }
    }

    fn kind(&self, state: usize) -> Kind {
        self.sample.states[state].kind
    }

    fn children(&self, state: usize) -> impl Iterator<Item = usize> + use<'a> {
        let states = &self.sample.states;
        states[state]
            .children
            .iter()
            .copied()
            .filter(|&it| !matches!(states[it].kind, Kind::History { .. }))
    }

    fn ancestors(&self, state: usize) -> impl Iterator<Item = usize> + use<'a> {
        let states = &self.sample.states;
        std::iter::successors(states[state].parent, |&it| states[it].parent)
    }
}
