//! `more-pairs`: one diagnostic that stands for many non-homing pairs.
//!
//! It names undefined inputs where they alone explain many pairs, and counts the pairs past the cap.

use homing_syntax::{Message, Remedy, Severity};

use super::context::Context;
use super::diagnostic::{Code, Diagnostic};
use super::otherwise;
use crate::explanation::how_to_define_inputs;
use crate::findings::{Findings, ReportedPair, undefined_input_count, undefined_inputs};
use crate::words::count;

pub(super) const CODE: Code = Code::new("more-pairs", Severity::Warning);

/// Up to this many pairs read well one by one, and each has its own witness to show.
const MAX_SEPARATE_PAIRS: u64 = 5;
/// How many pairs still illustrate the common cause.
const EXAMPLE_PAIRS: usize = 3;
/// As many states as fit on a screen are pointed at.
const MAX_RELATED: usize = 20;

/// How many pairs undefined inputs alone explain, if that cause is shown once.
pub(super) fn summed_up_pairs(context: Context<'_>) -> Option<u64> {
    let explained = context.findings?.pairs_that_otherwise_mends()?;
    (explained > MAX_SEPARATE_PAIRS && !context.parsed.settings.diagnostics.all_pairs)
        .then_some(explained)
}

/// The pairs that get a diagnostic of their own.
pub(super) fn listed<'a>(context: Context<'_>, findings: &'a Findings) -> Vec<&'a ReportedPair> {
    let mut examples = 0..summed_up_pairs(context).map_or(usize::MAX, |_| EXAMPLE_PAIRS);
    let is_listed = |pair: &&ReportedPair| {
        !findings.otherwise_mends_pair(pair.states) || examples.next().is_some()
    };
    // Each state of a chart is in many flat states, so one cause gives a great many pairs.
    let is_brief =
        context.model.statechart.is_some() && !context.parsed.settings.diagnostics.all_pairs;
    let most = if is_brief { MAX_SEPARATE_PAIRS as usize } else { usize::MAX };
    findings.pairs.iter().filter(is_listed).take(most).collect()
}

pub(super) fn common_cause(context: Context<'_>, findings: &Findings) -> Option<Diagnostic> {
    let Context { model, words, .. } = context;
    let (pairs, machine) = (summed_up_pairs(context)?, &model.machine);
    let gaps = machine.states().map(|state| (state, undefined_input_count(machine, state)));
    let gaps = gaps.filter(|&(_, total)| total > 0);
    let effect = match findings.otherwise_mends_machine() {
        true => "the machine is homing",
        false => "these pairs are homing",
    };
    let message = Message::from(format!(
        "undefined inputs keep {pairs} pairs of states from being homed"
    ))
    .with_note(format!(
        "a test cannot apply an input that a possible state lacks, and there are gaps in {}",
        count(gaps.clone().count(), "state")
    ))
    .with_note(format!("if such inputs get an answer of their own and stay, {effect}"))
    .with_help(how_to_define_inputs(model))
    .with_help(Remedy::ShowAllPairs);
    let diagnostic = Diagnostic::new(CODE, context.machine_span(), message);
    let diagnostic = gaps.take(MAX_RELATED).fold(diagnostic, |diagnostic, (state, total)| {
        let inputs = words.the_inputs(undefined_inputs(machine, state), total);
        diagnostic
            .with_related(context.home(state), format!("{} lacks {inputs}", words.state(state)))
    });
    Some(diagnostic.with_fixes(otherwise::fixes))
}

/// The full count, if some pairs are neither `listed` nor explained by the common cause.
pub(super) fn count_of_the_rest(
    context: Context<'_>,
    findings: &Findings,
    listed: &[&ReportedPair],
) -> Option<Diagnostic> {
    let (total, shown) = (findings.analysis.non_homing_pair_count(), listed.len());
    // A listed pair that the common cause explains is only an example, and must not count twice.
    let accounted_for = summed_up_pairs(context).map_or(shown as u64, |explained| {
        explained
            + listed.iter().filter(|it| !findings.otherwise_mends_pair(it.states)).count() as u64
    });
    let at_least = if findings.analysis.undecided_pair_count() > 0 { "at least " } else { "" };
    (total > accounted_for).then(|| {
        let message = Message::from(format!("{at_least}{total} pairs of states cannot be homed"))
            .with_note(format!(
                "only {shown} are shown, causes first: mending those often mends the rest"
            ));
        Diagnostic::new(CODE, context.machine_span(), message)
    })
}

#[cfg(test)]
mod tests {
    use homing_syntax::Severity;
    use insta::assert_snapshot;
    use serde_json::json;

    use crate::testing::{BLIND_LAMP, after, codes, diagnostics, snapshot, snapshot_with};

    /// No two of its states share an input.
    fn strangers(states: usize) -> String {
        (0..states).map(|it| format!("s{it} -- i{it} / 0 -> s0\n")).collect()
    }

    fn problems(text: &str, settings: serde_json::Value) -> Vec<&'static str> {
        let snapshot = snapshot_with("a.fsm", text, settings);
        let shown = snapshot.diagnostics().iter().filter(|it| it.severity != Severity::Hint);
        shown.map(|it| it.code).collect()
    }

    #[test]
    fn a_common_cause_is_shown_once_with_its_fix_and_three_pairs() {
        assert_snapshot!(diagnostics("more-pairs", &strangers(4)), @"
        1  | s0 -- i0 / 0 -> s0
           | ^^ undefined inputs keep 6 pairs of states from being homed
           = note: a test cannot apply an input that a possible state lacks, and there are gaps in 4 states
           = note: if such inputs get an answer of their own and stay, the machine is homing
           = help: define the missing inputs, or add the line `otherwise ignored`
           = help: <ShowAllPairs>
           = line 1: `s0` lacks inputs `i1`, `i2` and `i3`
           = line 2: `s1` lacks inputs `i0`, `i2` and `i3`
           = line 3: `s2` lacks inputs `i0`, `i1` and `i3`
           = line 4: `s3` lacks inputs `i0`, `i1` and `i2`
        ");
        let pair = "non-homing-pair";
        assert_eq!(problems(&strangers(4), json!({})), ["more-pairs", pair, pair, pair]);
        let fixed = after("otherwise", &format!("$0{}", strangers(4)));
        assert_eq!(codes(&snapshot(&fixed)), [""; 0]);
    }

    #[test]
    fn a_setting_shows_them_all_and_few_pairs_stay_apart() {
        let all = |pairs, states| [vec!["non-homing-pair"; pairs], vec!["undefined-input"; states]];
        let settings = json!({"diagnostics": {"allPairs": true}});
        assert_eq!(problems(&strangers(4), settings), all(6, 4).concat());
        assert_eq!(problems(&strangers(3), json!({})), all(3, 3).concat());
    }

    #[test]
    fn a_pair_with_another_cause_is_still_listed() {
        let snapshot = snapshot(&(strangers(4) + BLIND_LAMP));
        let pairs = snapshot.diagnostics().iter().filter_map(|it| Some(it.data.as_ref()?.states()));
        assert_eq!(pairs.clone().count(), 4);
        assert_eq!(pairs.filter(|&states| states == ["off", "on"]).count(), 1);
        assert!(snapshot.diagnostics()[0].message.headline.contains("keep 14 pairs"));
    }
}
