//! The second stage of a snapshot: the analysis, the checked tests and the diagnostics.

use std::sync::Arc;

use homing_core::{Analysis, Cancel, Error, TestCheck, check_test};
use homing_syntax::Model;

use crate::actions::OfferedRepairs;
use crate::diagnostics::{self, Diagnostic};
use crate::failure::{Cancelled, Failure, unless_cancelled};
use crate::findings::Findings;
use crate::parsed::Parsed;

/// A short test can stand for every state, so many of them could multiply without bound.
const MOST_STATES_FOLLOWED: usize = 50_000_000;

/// A test's check, or words that begin "over the limit".
type Checked = Result<TestCheck, String>;

/// One version of a text, analysed.
pub struct Snapshot {
    parsed: Arc<Parsed>,
    /// `None` without a readable model.
    pub(crate) findings: Option<Result<Arc<Findings>, Error>>,
    /// One for each test block of a readable model; `None` where the block has a problem.
    pub(crate) checks: Vec<Option<Checked>>,
    diagnostics: Vec<Diagnostic>,
    /// The last readable version, if this one is not.
    earlier: Option<Arc<Snapshot>>,
    /// The repairs last asked for. An editor asks again whenever the cursor moves.
    pub(crate) offered_repairs: OfferedRepairs,
}

/// A readable model and what is known of its machine.
#[derive(Clone, Copy)]
pub(crate) struct Analysed<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) model: &'a Model,
    pub(crate) findings: &'a Findings,
    pub(crate) analysis: &'a Analysis,
}

impl Snapshot {
    /// Analyses a text that will not be edited.
    pub fn once(parsed: Parsed, cancel: &Cancel) -> Result<Self, Cancelled> {
        Snapshot::new(Arc::new(parsed), &mut None, cancel)
    }

    /// `latest` is reused if its machine is the same, and replaced if not.
    pub(crate) fn new(
        parsed: Arc<Parsed>,
        latest: &mut Option<Arc<Findings>>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let findings = match parsed.readable_model() {
            Some(model) => Some(unless_cancelled(find(&parsed, model, latest, cancel))?),
            None => None,
        };
        let checks =
            parsed.readable_model().map_or(Ok(Vec::new()), |it| check_tests(it, cancel))?;
        let mut snapshot = Snapshot {
            parsed,
            findings,
            checks,
            diagnostics: Vec::new(),
            earlier: None,
            offered_repairs: OfferedRepairs::default(),
        };
        snapshot.diagnostics = diagnostics::collect(&snapshot, cancel)?;
        Ok(snapshot)
    }

    /// Gives an unreadable version the last readable one, and results to show in place of its own.
    pub(crate) fn standing_on(
        mut self,
        earlier: Option<Arc<Snapshot>>,
        stand_ins: Vec<Diagnostic>,
    ) -> Self {
        let settings = &self.parsed.settings;
        self.diagnostics.extend(stand_ins.into_iter().filter_map(|it| it.shown_with(settings)));
        Snapshot { earlier, ..self }
    }

    /// The text and its model.
    pub fn parsed(&self) -> &Arc<Parsed> {
        &self.parsed
    }

    /// The reader's problems, then homing results with causes first, then tests, then lints.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The analysis. `None` if the text has no readable machine, or one that is over a limit.
    pub fn analysis(&self) -> Option<&Arc<Analysis>> {
        self.analysed().map(|analysed| &analysed.findings.analysis)
    }

    /// Makes the table of pair heights, with which hovers say more. It can take seconds.
    pub fn prepare_pair_table(&self, cancel: &Cancel) {
        let Some(Analysed { findings, .. }) = self.latest_analysed() else { return };
        if let Ok(Err(_)) = unless_cancelled(findings.analysis.pair_table(cancel)) {
            findings.no_pair_table.get_or_init(|| ());
        }
    }

    pub(crate) fn analysed(&self) -> Option<Analysed<'_>> {
        let model = self.parsed.readable_model()?;
        let findings = self.findings.as_ref()?.as_deref().ok()?;
        Some(Analysed { snapshot: self, model, findings, analysis: &findings.analysis })
    }

    /// For requests: `None` without a readable machine, and a failure if it is over a limit.
    pub(crate) fn analysed_or_limit(&self) -> Result<Option<Analysed<'_>>, Failure> {
        match &self.findings {
            Some(Err(error)) => Err(error.clone().into()),
            _ => Ok(self.analysed()),
        }
    }

    /// This version, or else the last readable one. Only names carry over from that, not ids.
    pub(crate) fn latest_analysed(&self) -> Option<Analysed<'_>> {
        self.earlier.as_deref().unwrap_or(self).analysed()
    }

    pub(crate) fn check(&self, test: usize) -> Option<&TestCheck> {
        self.checks.get(test)?.as_ref()?.as_ref().ok()
    }
}

fn find(
    parsed: &Parsed,
    model: &Model,
    latest: &mut Option<Arc<Findings>>,
    cancel: &Cancel,
) -> Result<Arc<Findings>, Error> {
    let budget = parsed.settings.search_budget();
    let fits = |it: &&Arc<Findings>| it.budget == budget && *it.analysis.machine() == model.machine;
    if let Some(findings) = latest.as_ref().filter(fits) {
        return Ok(findings.clone());
    }
    let findings = Findings::new(model.machine.clone(), budget, cancel)?;
    Ok(latest.insert(Arc::new(findings)).clone())
}

fn check_tests(model: &Model, cancel: &Cancel) -> Result<Vec<Option<Checked>>, Cancelled> {
    let (machine, mut states_followed) = (&model.machine, 0);
    let checks = model.tests.iter().map(|block| {
        let (aim, test) = block.aim.as_ref().zip(block.test.as_ref())?;
        if states_followed > MOST_STATES_FOLLOWED {
            let limit =
                format!("{MOST_STATES_FOLLOWED} possible states in the steps of a file's tests");
            return Some(Ok(Err(format!("over the limit of {limit}"))));
        }
        let goal = aim.goal(machine);
        let check = check_test(machine, &goal, test, cancel);
        states_followed += match &check {
            Ok(check) => check.possible.iter().map(Vec::len).sum::<usize>().max(goal.states.len()),
            Err(_) => MOST_STATES_FOLLOWED / 2,
        };
        Some(unless_cancelled(check).map(|check| check.map_err(|error| error.to_string())))
    });
    checks.map(Option::transpose).collect()
}
