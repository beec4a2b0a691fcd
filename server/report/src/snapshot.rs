//! The second stage of a snapshot: the analysis, the checked tests and the diagnostics.

use std::sync::{Arc, Mutex};

use homing_core::{Analysis, Cancel, Error, TestCheck};
use homing_syntax::{Model, Span, line_at};

use crate::diagnostics::{self, Context, Diagnostic, Fix, Subject};
use crate::failure::{Cancelled, Failure, unless_cancelled};
use crate::findings::Findings;
use crate::parsed::Parsed;
use crate::test_checks::{Checked, check_tests};
use crate::words::Words;

/// One version of a text, analysed.
pub struct Snapshot {
    parsed: Arc<Parsed>,
    /// `None` without a readable model.
    pub findings: Option<Result<Arc<Findings>, Error>>,
    /// One for each test block of a readable model; `None` where the block has a problem.
    pub checks: Vec<Option<Checked>>,
    diagnostics: Vec<Diagnostic>,
    /// Each machine of the text, with `None` in place of this one.
    others: Vec<Option<Snapshot>>,
    /// The last readable version, if this one is not.
    earlier: Option<Arc<Snapshot>>,
    /// The diagnostic whose repairs were last asked for, and those. An editor asks again whenever
    /// the cursor moves.
    pub(crate) offered_repairs: Mutex<Option<(usize, Arc<[homing_syntax::Fix]>)>>,
}

/// A readable model and what is known of its machine.
#[derive(Clone, Copy)]
pub struct Analysed<'a> {
    pub snapshot: &'a Snapshot,
    pub model: &'a Model,
    pub findings: &'a Findings,
    pub analysis: &'a Analysis,
}

impl Snapshot {
    /// Analyses a text that will not be edited.
    pub fn once(parsed: Parsed, cancel: &Cancel) -> Result<Self, Cancelled> {
        Snapshot::new(Arc::new(parsed), &mut None, cancel)
    }

    /// `latest` is reused if its machine is the same. If not, it is built on and replaced.
    pub fn new(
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
        let mut snapshot = Snapshot { findings, checks, ..Snapshot::blank(parsed) };
        if let Some(context) = snapshot.context() {
            let over_limit = snapshot.findings.as_ref().and_then(|it| it.as_ref().err());
            snapshot.diagnostics = diagnostics::collect(context, over_limit, cancel)?;
        }
        let analyse = |other| Snapshot::new(other, &mut None, cancel);
        let others = snapshot.parsed.others.iter().map(|it| it.clone().map(analyse).transpose());
        let others = others.collect::<Result<_, _>>()?;
        Ok(snapshot.with_others(others))
    }

    /// Only the mistakes, which need no flat machine and no analysis.
    pub fn of_mistakes(parsed: Arc<Parsed>) -> Self {
        let mut snapshot = Snapshot::blank(parsed);
        snapshot.diagnostics = snapshot.context().map_or_else(Vec::new, diagnostics::mistakes);
        let others = snapshot.parsed.others.iter().map(|it| it.clone().map(Snapshot::of_mistakes));
        let others = others.collect();
        snapshot.with_others(others)
    }

    fn blank(parsed: Arc<Parsed>) -> Self {
        let (findings, checks, diagnostics, others, earlier, offered_repairs) = Default::default();
        Snapshot { parsed, findings, checks, diagnostics, others, earlier, offered_repairs }
    }

    /// Their diagnostics join this one's, since an editor has one list for a file.
    fn with_others(mut self, others: Vec<Option<Snapshot>>) -> Self {
        for (diagram, other) in others.iter().enumerate() {
            let theirs = other.iter().flat_map(Snapshot::diagnostics).enumerate();
            let adopted = theirs
                .map(|(index, it)| it.clone().about(Subject::OtherDiagram { diagram, index }));
            self.diagnostics.extend(adopted);
        }
        Snapshot { others, ..self }
    }

    /// Gives an unreadable version the last readable one, and results to show in place of its own.
    pub fn with_last_readable(
        mut self,
        earlier: Option<Arc<Snapshot>>,
        stand_ins: Vec<Diagnostic>,
    ) -> Self {
        let settings = &self.parsed.settings;
        // A guest's errors are not shown, so nothing would tell that its results are old.
        let is_guest = self.parsed.is_guest();
        let is_fresh = |old: &Diagnostic| {
            self.diagnostics.iter().any(|it| (it.code, it.span) == (old.code, old.span))
        };
        let needed = stand_ins.into_iter().filter(|it| !is_guest && !is_fresh(it));
        let shown: Vec<_> = needed.filter_map(|it| it.shown_with(settings)).collect();
        self.diagnostics.extend(shown);
        Snapshot { earlier, ..self }
    }

    /// The text and its model.
    pub fn parsed(&self) -> &Arc<Parsed> {
        &self.parsed
    }

    /// Each machine of the text in its order, this one among them.
    pub fn diagrams(&self) -> impl Iterator<Item = &Snapshot> {
        self.others.iter().map(move |other| other.as_ref().unwrap_or(self))
    }

    /// Whether any of the text's machines has what [`Snapshot::of_mistakes`] reports.
    pub fn has_mistakes(&self) -> bool {
        self.diagrams().flat_map(Snapshot::diagnostics).any(|it| it.subject == Subject::Mistake)
    }

    /// A chart's mistakes, the reader's problems, homing results with causes first, tests, lints,
    /// and then all those of a Markdown text's other machines.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The diagnostics that touch the lines of `span`, with their indices.
    pub fn diagnostics_on_lines(&self, span: Span) -> impl Iterator<Item = (usize, &Diagnostic)> {
        let text = self.parsed.text();
        let lines = line_at(text, span.start()).cover(line_at(text, span.end()));
        let all = self.diagnostics.iter().enumerate();
        all.filter(move |(_, it)| it.span.start() <= lines.end() && it.span.end() >= lines.start())
    }

    /// The quick fixes of the diagnostic with this index.
    pub fn fixes(&self, diagnostic: usize) -> Vec<Fix<'_>> {
        let Some(diagnostic) = self.diagnostics.get(diagnostic) else { return Vec::new() };
        if let Subject::OtherDiagram { diagram, index } = diagnostic.subject {
            return self.others[diagram].iter().flat_map(|other| other.fixes(index)).collect();
        }
        self.context().map_or_else(Vec::new, |context| diagnostic.fixes(context))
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

    /// `None` if the text has no readable machine, or one that is over a limit.
    pub fn analysed(&self) -> Option<Analysed<'_>> {
        let model = self.parsed.readable_model()?;
        let findings = self.findings.as_ref()?.as_deref().ok()?;
        Some(Analysed { snapshot: self, model, findings, analysis: &findings.analysis })
    }

    /// For requests: `None` without a readable machine, and a failure if it is over a limit.
    pub fn analysed_or_limit(&self) -> Result<Option<Analysed<'_>>, Failure> {
        match &self.findings {
            Some(Err(error)) => Err(error.clone().into()),
            _ => Ok(self.analysed()),
        }
    }

    /// This version, or else the last readable one. Only names carry over from that, not ids.
    pub fn latest_analysed(&self) -> Option<Analysed<'_>> {
        self.earlier.as_deref().unwrap_or(self).analysed()
    }

    /// The check of the test block at this position, if it could be made.
    pub fn check(&self, test: usize) -> Option<&TestCheck> {
        self.checks.get(test)?.as_ref()?.as_ref().ok()
    }

    fn context(&self) -> Option<Context<'_>> {
        let (parsed, model) = (&*self.parsed, self.parsed.model()?);
        let findings = self.analysed().map(|analysed| analysed.findings);
        Some(Context { parsed, model, words: Words::plain(model), findings, checks: &self.checks })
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
    let findings = Findings::new(model.machine.clone(), latest.as_deref(), budget, cancel)?;
    Ok(latest.insert(Arc::new(findings)).clone())
}
