//! Reads the runs that `--replay` applies: from a saved result of `test`, or from any log.

use std::collections::HashMap;
use std::fs;
use std::io::Cursor;
use std::ops::ControlFlow;
use std::path::Path;

use homing_core::InputId;
use homing_syntax::{Model, fsm};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::log::{self, Entry, Lines, LogError, Vocabulary};
use crate::output::warn;

/// A failure as JSON. Unlike a log, it may end in an input with no answer, and hold several runs.
#[derive(Deserialize)]
struct Saved {
    result: String,
    trace: Vec<SavedStep>,
    input: Option<String>,
    #[serde(default)]
    failures: Vec<Saved>,
}

#[derive(Deserialize)]
struct SavedStep {
    input: String,
}

/// The inputs of each run. Each session of a log is one.
pub(super) fn read(path: &Path, model: &Model, has_reset: bool) -> Result<Vec<Vec<InputId>>> {
    let name = path.display();
    let bytes = fs::read(path)
        .map_err(|error| Error::new(format_args!("{name}: cannot read the log: {error}")))?;
    let runs = match saved_results(&bytes) {
        Some(results) => {
            let runs = results.iter().flat_map(Saved::runs).flat_map(|run| {
                // A run with no inputs is just a reset.
                let reset = (has_reset && run.may_end_at_a_reset()).then(Vec::new);
                std::iter::once(run.inputs(model)).chain(reset.map(Ok))
            });
            runs.collect::<Result<_, _>>().map_err(|cause| format!("{name}: {cause}"))
        }
        None => {
            logged_runs(bytes, model, |LogError { line, cause }| format!("{name}:{line}: {cause}"))
        }
    };
    let runs: Vec<_> = runs.map_err(Error::new)?;
    if runs.len() > 1 && !has_reset {
        return Err(Error::new(format_args!(
            "{name}: the log has {} runs, so it needs --reset LINE or --restart",
            runs.len()
        )));
    }
    Ok(runs)
}

/// `None` unless the file holds just failures, and the progress that `--details` puts before them.
fn saved_results(bytes: &[u8]) -> Option<Vec<Saved>> {
    // Some shells of Windows write UTF-16.
    let (text, _) = homing_syntax::decode(bytes.to_vec()).ok()?;
    let values = serde_json::Deserializer::from_str(&text).into_iter::<serde_json::Value>();
    let results = values.filter(|value| !value.as_ref().is_ok_and(|it| it["event"] == "progress"));
    results.map(|value| serde_json::from_value(value.ok()?).ok()).collect()
}

impl Saved {
    fn runs(&self) -> &[Saved] {
        if self.failures.is_empty() { std::slice::from_ref(self) } else { &self.failures }
    }

    /// Whether it is a breakdown that no input is known to have caused.
    fn may_end_at_a_reset(&self) -> bool {
        self.result == "error" && self.input.is_none()
    }

    fn inputs(&self, model: &Model) -> Result<Vec<InputId>, String> {
        let unanswered = self.input.iter().filter(|_| self.result == "error");
        let names = self.trace.iter().map(|step| &step.input).chain(unanswered);
        names.map(|name| find_input(model, name)).collect()
    }
}

fn logged_runs(
    bytes: Vec<u8>,
    model: &Model,
    located: impl Fn(&LogError) -> String,
) -> Result<Vec<Vec<InputId>>, String> {
    let mut lines = Lines::new(Box::new(Cursor::new(bytes))).map_err(|error| located(&error))?;
    let (mut runs, mut run_of, mut unknown) = (Vec::<Vec<_>>::new(), HashMap::new(), None);
    let mut visit = |Entry { line, session, input, .. }: Entry<'_>| match find_input(model, input) {
        Ok(input) => {
            let run = *run_of.entry(session.map(str::to_owned)).or_insert(runs.len());
            runs.resize_with(runs.len().max(run + 1), Vec::new);
            runs[run].push(input);
            ControlFlow::Continue(())
        }
        Err(cause) => {
            unknown = Some(LogError { line, cause });
            ControlFlow::Break(())
        }
    };
    let read = log::read(&mut lines, Vocabulary { model, skipped: &[] }, &mut visit);
    if let Some(doubt) = lines.doubt() {
        warn(located(doubt));
    }
    read.err().or(unknown).map_or(Ok(runs), |error| Err(located(&error)))
}

fn find_input(model: &Model, name: &str) -> Result<InputId, String> {
    model.find_input(name).ok_or_else(|| format!("the machine has no input {}", fsm::show(name)))
}
