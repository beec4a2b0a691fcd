//! Random statecharts, and their text in each notation.

use std::fmt::Write;

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

pub(super) const EVENTS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    State,
    Parallel,
    Final,
    History { is_deep: bool },
}

/// State `n` is called `sn`. State 0 is the root, and each comes before those in it.
#[derive(Debug)]
pub(super) struct State {
    pub(super) kind: Kind,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// Where it starts, or the default of history.
    pub(super) initial: Option<usize>,
    /// For history, these are the actions of its default.
    pub(super) entry: Vec<Action>,
    pub(super) exit: Vec<Action>,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Log(String),
    Raise(&'static str),
    /// It changes the variables, and nobody sees it.
    Assign,
}

/// A variable, and the value on which this holds.
pub(super) type Literal = (usize, bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guard {
    Is(Literal),
    Both(Literal, Literal),
    Either(Literal, Literal),
    In(usize),
}

#[derive(Debug)]
pub(super) struct Transition {
    pub(super) source: usize,
    pub(super) target: Option<usize>,
    pub(super) event: Option<String>,
    pub(super) guard: Option<Guard>,
    pub(super) actions: Vec<Action>,
    pub(super) is_internal: bool,
}

#[derive(Debug, Default)]
pub(super) struct Sample {
    pub(super) states: Vec<State>,
    pub(super) transitions: Vec<Transition>,
    /// Whether it keeps to what diagrams can say too.
    pub(super) is_drawable: bool,
    /// Whether variable 0 is controlled.
    pub(super) is_controlled: bool,
    /// Whether variable 1 is `n < 2`, for a declared `n` that each `Assign` counts round.
    pub(super) has_counter: bool,
}

struct Dice<'a>(&'a mut TestRng);

impl Dice<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn one_in(&mut self, chance: usize) -> bool {
        self.below(chance) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// There are few variables, so that guards share them.
    fn literal(&mut self) -> Literal {
        (self.below(2), self.one_in(2))
    }

    fn actions(&mut self, name: String) -> Vec<Action> {
        let log = self.one_in(3).then_some(Action::Log(name));
        let log = log.or_else(|| self.one_in(8).then_some(Action::Assign));
        log.into_iter().chain(self.one_in(20).then(|| Action::Raise(self.pick(&EVENTS)))).collect()
    }
}

impl Sample {
    pub(super) fn new(rng: &mut TestRng, is_drawable: bool) -> Self {
        let (mut sample, dice) = (Sample { is_drawable, ..Sample::default() }, &mut Dice(rng));
        sample.add_state(dice, Kind::State, None, 0);
        for _ in 0..sample.states.len() + 3 {
            sample.add_transition(dice);
        }
        sample
    }

    pub(super) fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.states[inner]
            .parent
            .is_some_and(|parent| parent == outer || self.is_inside(parent, outer))
    }

    /// In a diagram a region has no name, so nothing can be said of it.
    fn is_named(&self, state: usize) -> bool {
        self.states[state]
            .parent
            .is_some_and(|it| !self.is_drawable || self.states[it].kind != Kind::Parallel)
    }

    fn add_state(
        &mut self,
        dice: &mut Dice,
        kind: Kind,
        parent: Option<usize>,
        depth: usize,
    ) -> usize {
        let state = self.states.len();
        let (children, entry, exit) = Default::default();
        self.states.push(State { kind, parent, children, initial: None, entry, exit });
        parent.inspect(|&parent| self.states[parent].children.push(state));
        if matches!(kind, Kind::History { .. }) {
            return state;
        } else if self.is_named(state) {
            self.states[state].entry = dice.actions(format!("in{state}"));
            self.states[state].exit = dice.actions(format!("out{state}"));
        }
        let is_leaf = kind == Kind::Final
            || kind == Kind::State && self.is_named(state) && (depth > 2 || dice.one_in(2));
        if is_leaf {
            return state;
        }
        for number in 0..2 + usize::from(dice.one_in(4)) {
            let kind = match kind {
                Kind::State if depth < 2 && dice.one_in(4) => Kind::Parallel,
                Kind::State if number > 0 && !self.is_drawable && dice.one_in(5) => Kind::Final,
                _ => Kind::State,
            };
            self.add_state(dice, kind, Some(state), depth + 1);
        }
        let children = self.states[state].children.clone();
        if kind == Kind::State && (self.is_drawable || dice.one_in(2)) {
            self.states[state].initial = Some(dice.pick(&children));
        }
        if self.is_named(state) && (kind == Kind::State || !self.is_drawable) && dice.one_in(2) {
            let kind = Kind::History { is_deep: dice.one_in(2) };
            let history = self.add_state(dice, kind, Some(state), depth + 1);
            self.states[history].initial = Some(dice.pick(&children));
            if !self.is_drawable {
                self.states[history].entry = vec![Action::Log(format!("default{history}"))];
            }
        }
        state
    }

    fn add_transition(&mut self, dice: &mut Dice) {
        let named: Vec<usize> = (0..self.states.len()).filter(|&it| self.is_named(it)).collect();
        let (source, target, number) =
            (dice.pick(&named), dice.pick(&named), self.transitions.len());
        // From inside its state, the standard's pseudo-code enters deep history's ancestors twice.
        let is_odd = self.states[target].kind == Kind::History { is_deep: true }
            && self.states[target]
                .parent
                .is_some_and(|it| it == source || self.is_inside(source, it));
        if is_odd || !matches!(self.states[source].kind, Kind::State | Kind::Parallel) {
            return;
        }
        let event = match dice.below(12) {
            // Most arrows with no event that lead back would close a cycle.
            0 | 2 if target > source && !self.is_inside(target, source) => None,
            1 if !self.is_drawable => Some(format!("done.state.s{source}")),
            _ => Some(dice.pick(&EVENTS).to_owned()),
        };
        let watched = dice.pick(&named);
        let guard = match dice.below(8) {
            0 | 1 => Some(Guard::Is(dice.literal())),
            3 => Some(Guard::Both(dice.literal(), dice.literal())),
            4 => Some(Guard::Either(dice.literal(), dice.literal())),
            2 if !matches!(self.states[watched].kind, Kind::History { .. }) => {
                Some(Guard::In(watched))
            }
            _ => None,
        };
        self.transitions.push(Transition {
            source,
            target: Some(target).filter(|_| event.is_none() || !dice.one_in(6)),
            event,
            guard,
            actions: dice.actions(format!("t{number}")),
            is_internal: !self.is_drawable && dice.one_in(3),
        });
    }

    /// The same chart with a counter, which every other transition changes.
    pub(super) fn with_counter(mut self) -> Self {
        self.transitions.iter_mut().step_by(2).for_each(|it| it.actions.push(Action::Assign));
        Sample { has_counter: true, ..self }
    }

    /// Its options, each as a comment between these marks.
    pub(super) fn comments(&self, open: &str, close: &str) -> String {
        let options = [
            (true, "hide assign"),
            (self.is_controlled, "control v0"),
            (self.has_counter, "variable n = 0"),
        ];
        let wanted = options.iter().filter(|(is_wanted, _)| *is_wanted);
        wanted.map(|(_, option)| format!("{open} homing: {option} {close}\n")).collect()
    }

    pub(super) fn scxml(&self) -> String {
        let mut text = self.comments("<!--", "-->");
        self.write_element(0, &mut text);
        text
    }

    fn write_element(&self, number: usize, text: &mut String) {
        let state = &self.states[number];
        let content = |actions: &[Action]| -> String {
            let element = |action: &Action| match action {
                Action::Log(label) => format!("<log label='{label}'/>"),
                Action::Raise(event) => format!("<raise event='{event}'/>"),
                Action::Assign if self.has_counter => {
                    "<assign location='n' expr='(n + 1) % 3'/>".to_owned()
                }
                Action::Assign => "<assign location='v0' expr='v1'/>".to_owned(),
            };
            actions.iter().map(element).collect()
        };
        let attribute = |name: &str, value: Option<String>| {
            value.map(|it| format!(" {name}=\"{it}\"")).unwrap_or_default()
        };
        let id = |state: Option<usize>| state.map(|it| format!("s{it}"));
        let tag = match state.kind {
            Kind::History { is_deep } => {
                let (kind, target) = (
                    if is_deep { "deep" } else { "shallow" },
                    attribute("target", id(state.initial)),
                );
                _ = writeln!(
                    text,
                    "<history id='s{number}' type='{kind}'><transition{target}>{}</transition></history>",
                    content(&state.entry)
                );
                return;
            }
            _ if number == 0 => "scxml",
            Kind::State => "state",
            Kind::Parallel => "parallel",
            Kind::Final => "final",
        };
        _ = writeln!(text, "<{tag} id='s{number}'{}>", attribute("initial", id(state.initial)));
        _ = writeln!(
            text,
            "<onentry>{}</onentry><onexit>{}</onexit>",
            content(&state.entry),
            content(&state.exit)
        );
        state.children.iter().for_each(|&child| self.write_element(child, text));
        for it in self.transitions.iter().filter(|it| it.source == number) {
            let attributes = [
                attribute("event", it.event.clone()),
                attribute("cond", it.guard.map(|guard| self.condition(guard))),
                attribute("target", id(it.target)),
                attribute("type", it.is_internal.then(|| "internal".to_owned())),
            ];
            _ = writeln!(
                text,
                "<transition{}>{}</transition>",
                attributes.concat(),
                content(&it.actions)
            );
        }
        _ = writeln!(text, "</{tag}>");
    }

    /// The statements of a diagram, which are the same in PlantUML and Mermaid.
    pub(super) fn diagram(&self) -> String {
        let mut text = String::new();
        self.write_block(0, &mut text);
        let code = |actions: &[Action]| {
            let statement = |action: &Action| match action {
                Action::Log(label) => label.clone(),
                Action::Raise(event) => format!("raise {event}"),
                Action::Assign if self.has_counter => "n = (n + 1) % 3".to_owned(),
                Action::Assign => "assign".to_owned(),
            };
            actions.iter().map(statement).collect::<Vec<_>>().join("; ")
        };
        for (number, state) in self.states.iter().enumerate().filter(|&(it, _)| self.is_named(it)) {
            if let Kind::History { .. } = state.kind {
                _ = writeln!(text, "{} --> s{}", self.end(number), state.initial.unwrap());
            } else {
                _ = writeln!(
                    text,
                    "s{number} : entry / {}\ns{number} : exit / {}",
                    code(&state.entry),
                    code(&state.exit)
                );
            }
        }
        for it in &self.transitions {
            let arrow =
                it.target.map(|target| format!(" --> {}", self.end(target))).unwrap_or_default();
            let guard =
                it.guard.map(|guard| format!(" [{}]", self.condition(guard))).unwrap_or_default();
            let event = it.event.as_deref().unwrap_or("");
            _ = writeln!(text, "s{}{arrow} : {event}{guard} / {}", it.source, code(&it.actions));
        }
        // A `raise` is one only if the chart has its event.
        text + &format!("state unused\nunused : {} /\n", EVENTS.join(", "))
    }

    fn write_block(&self, number: usize, text: &mut String) {
        let state = &self.states[number];
        state.initial.inspect(|initial| _ = writeln!(text, "[*] --> s{initial}"));
        for &child in &state.children {
            if state.kind == Kind::Parallel {
                self.write_block(child, text);
                text.push_str("--\n");
            } else if !matches!(self.states[child].kind, Kind::History { .. }) {
                _ = writeln!(text, "state s{child} {{");
                self.write_block(child, text);
                text.push_str("}\n");
            }
        }
    }

    fn end(&self, number: usize) -> String {
        match (self.states[number].kind, self.states[number].parent) {
            (Kind::History { is_deep }, Some(parent)) => {
                format!("s{parent}[H{}]", if is_deep { "*" } else { "" })
            }
            _ => format!("s{number}"),
        }
    }

    fn condition(&self, guard: Guard) -> String {
        let literal = |literal: Literal| match literal {
            (1, value) if self.has_counter => if value { "2 > n" } else { "n >= 2" }.to_owned(),
            (number, value) => format!("{}v{number}", if value { "" } else { "!" }),
        };
        match guard {
            Guard::Is(only) => literal(only),
            Guard::Both(a, b) => format!("{} and {}", literal(a), literal(b)),
            Guard::Either(a, b) => format!("{} || {}", literal(a), literal(b)),
            Guard::In(state) => format!("In('s{state}')"),
        }
    }
}
