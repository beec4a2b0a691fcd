//! Which tests are worth offering at a place. It must be quick, so it derives none of them.

use homing_core::{Cancel, Goal, StateId, Verdict};
use homing_report::Analysed;
use homing_report::findings::entered_states;
use homing_report::words::Words;
use homing_syntax::{Clause, NamedGoal, Span, Symbol};

/// More pairs than this would crowd the menu.
const MAX_PARTNERS: usize = 3;
/// Up to this many states, a look at every pair takes no time that a user could notice.
const MAX_STATES_FOR_PAIRS: usize = 300;

/// Each goal with the words that follow "Insert homing test" or "Insert identifying test".
pub(super) fn offered_tests(analysed: Analysed<'_>, span: Span) -> Vec<(String, NamedGoal)> {
    let Analysed { snapshot, model, analysis, .. } = analysed;
    let (words, machine) = (Words::plain(model), &model.machine);
    let with = |goal: NamedGoal, clause, states: &[StateId]| {
        goal.with(clause, states.iter().map(|&state| model.state_name(state)))
    };
    let only = |clause, states: &[StateId]| with(NamedGoal::default(), clause, states);
    let selected = selected_states(analysed, span);
    let selection = format!("for the selected states {}", words.all_of(&selected));
    let state = snapshot.parsed().state_at(span.start()).filter(|_| selected.len() < 2);
    let is_homing = analysis.verdict() == Verdict::Homing && machine.state_count() > 1;

    let mut offers = Vec::new();
    if is_homing && analysed.findings.is_whole_test_too_large() != Some(true) {
        offers.push(("for the machine".to_owned(), NamedGoal::default()));
    }
    if selected.len() > 1 && may_be_homing(analysed, &selected) {
        offers.push((selection.clone(), only(Clause::For, &selected)));
    }
    if let Some(state) = state {
        for pair in partners(analysed, state).into_iter().map(|partner| [state, partner]) {
            offers.push((format!("for {}", words.all_of(&pair)), only(Clause::For, &pair)));
        }
    }
    if is_homing {
        let entered = entered_states(machine);
        let state = state.filter(|state| entered.contains(state));
        if let Some(state) = state {
            let what = format!("that ends in {} (goto)", words.state(state));
            offers.push((what, only(Clause::Goto, &[state])));
        }
        offers.push(("as one fixed sequence of inputs (preset)".into(), only(Clause::Preset, &[])));
        let dead_ends: Vec<StateId> =
            entered.into_iter().filter(|&state| machine.is_dead_end(state)).collect();
        if let Some(state) = state.filter(|&state| dead_ends != [state]) {
            let what = format!("that never enters {}", words.state(state));
            offers.push((what, only(Clause::AvoidState, &[state])));
        }
        if !dead_ends.is_empty() {
            let what = format!("that never enters a dead end ({})", words.any_of(&dead_ends));
            offers.push((what, only(Clause::AvoidState, &dead_ends)));
        }
        let mention = model.mention_at(snapshot.parsed().text(), span.start());
        if let Some(Symbol::Input(input)) = mention.map(|mention| mention.symbol)
            && machine.input_count() > 1
        {
            let goal = NamedGoal::default().with(Clause::AvoidInput, [model.input_name(input)]);
            offers.push((format!("that never applies {}", words.input(input)), goal));
        }
    }
    // If all states give the same answers, no test can learn anything of the start.
    let answers = |state| machine.edges(state).iter().map(|edge| (edge.input, edge.output));
    let may_tell = machine.states().any(|state| !answers(state).eq(answers(StateId::new(0))));
    if may_tell {
        offers.push(("that finds out the start state".into(), only(Clause::Identify, &[])));
    }
    if may_tell && selected.len() > 1 {
        offers.push((selection, with(only(Clause::Identify, &[]), Clause::For, &selected)));
    }
    offers
}

/// False only if it is known that no test exists. Finding out for sure is the derivation's job.
pub(super) fn may_be_homing(Analysed { analysis, .. }: Analysed<'_>, states: &[StateId]) -> bool {
    if analysis.verdict() == Verdict::Homing || states.len() == analysis.machine().state_count() {
        return analysis.verdict() == Verdict::Homing;
    }
    // A non-homing pair rules out any set that holds it, though homing pairs prove nothing.
    let states = &states[..states.len().min(MAX_STATES_FOR_PAIRS)];
    states.iter().enumerate().all(|(index, &a)| {
        states[..index].iter().all(|&b| analysis.pair_verdict(a, b) == Verdict::Homing)
    })
}

fn selected_states(Analysed { snapshot, model, .. }: Analysed<'_>, span: Span) -> Vec<StateId> {
    let mentions = model.mentions_in(snapshot.parsed().text(), span).into_iter();
    let inside = mentions.filter(|it| it.span.start() < span.end() && span.start() < it.span.end());
    let states = inside.filter_map(|mention| match mention.symbol {
        Symbol::State(state) => Some(state),
        _ => None,
    });
    Goal::home(states).states
}

/// A few homing partners: the hardest, if that is known.
fn partners(Analysed { model, analysis, .. }: Analysed<'_>, state: StateId) -> Vec<StateId> {
    let machine = &model.machine;
    let is_homing =
        |&other: &StateId| other != state && analysis.pair_verdict(state, other) == Verdict::Homing;
    let homing = machine.states().filter(is_homing);
    let is_quick = machine.state_count() <= MAX_STATES_FOR_PAIRS && machine.is_observable();
    let table = if is_quick {
        analysis.pair_table(&Cancel::default()).ok()
    } else {
        analysis.ready_pair_table()
    };
    let Some(table) = table else { return homing.take(MAX_PARTNERS).collect() };
    let mut partners: Vec<StateId> = homing.collect();
    partners.sort_by_cached_key(|&other| std::cmp::Reverse(table.get(state, other).height));
    partners.truncate(MAX_PARTNERS);
    partners
}
