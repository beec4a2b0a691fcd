//! How soon a test with a reset finds a bug in a system that was written from a statechart.
//!
//! Until an answer is wrong, each tester takes the steps that it takes on the right system. So those
//! are recorded once for each chart, and replayed on each wrong system. All is seeded.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

use crate::charts::mistakes::Mistake;
use crate::charts::{Chart, Seen, Step};
use crate::process::Homing;
use crate::table::table;

const SEEDS: std::ops::Range<u64> = 1000..1048;
const BUGS_PER_KIND: usize = 3;
const HYPOTHESIS_SCRIPT: &str = include_str!("../hypothesis_steps.py");

enum Tester<'a> {
    OnChart,
    /// Another binary, which is given the chart's flat machine.
    Baseline(&'a Homing),
    Hypothesis,
}

/// For each bug, the steps that it took to find it, if it was found.
type Findings = Vec<Option<usize>>;

#[derive(Default)]
struct Tally {
    by_mistake: [Findings; Mistake::ALL.len()],
    /// For each chart, the steps of a pass.
    passes: Vec<usize>,
}

pub(crate) fn run(homing: &Homing, baseline: Option<&Homing>) -> Result<()> {
    let mut testers = vec![("`test`", Tester::OnChart)];
    testers.extend(baseline.map(|binary| ("Baseline", Tester::Baseline(binary))));
    if python().args(["-c", "import hypothesis"]).output().is_ok_and(|it| it.status.success()) {
        testers.push(("Hypothesis", Tester::Hypothesis));
    } else {
        eprintln!("Hypothesis is left out, since `python3` cannot import it.");
    }
    let mut tallies: Vec<Tally> = testers.iter().map(|_| Tally::default()).collect();
    for seed in SEEDS {
        let (chart, mut random) = seeded_chart(seed);
        let bugs: [Vec<Chart>; _] = Mistake::ALL
            .map(|(mistake, _)| mistake.systems(&chart, &mut random).take(BUGS_PER_KIND).collect());
        for ((_, tester), tally) in testers.iter().zip(&mut tallies) {
            let steps = tester.steps(homing, &chart, seed)?;
            tally.passes.push(steps.len());
            for (findings, systems) in tally.by_mistake.iter_mut().zip(&bugs) {
                findings.extend(systems.iter().map(|system| chart.steps_to_fail(system, &steps)));
            }
        }
    }
    print(testers.iter().map(|(name, _)| *name), &tallies);
    Ok(())
}

/// Every other chart has no actions, and its states are observed.
fn seeded_chart(seed: u64) -> (Chart, Rng) {
    let mut random = Rng::with_seed(seed);
    let seen = if seed.is_multiple_of(2) { Seen::Actions } else { Seen::States };
    (Chart::generate(seen, &mut random), random)
}

fn print<'a>(names: impl Iterator<Item = &'a str>, tallies: &[Tally]) {
    let columns: String = names.map(|name| format!(" {name} finds | Its steps |")).collect();
    table(&format!("| Bug | Systems |{columns}"));
    let row = |name: &str, findings: Vec<Findings>| {
        let cells = findings.iter().map(|findings| {
            let found: Vec<usize> = findings.iter().flatten().copied().collect();
            format!(" {} | {:.0} |", found.len(), mean(&found))
        });
        println!("| {name} | {} |{}", findings[0].len(), cells.collect::<String>());
    };
    for (index, (_, name)) in Mistake::ALL.iter().enumerate() {
        row(name, tallies.iter().map(|tally| tally.by_mistake[index].clone()).collect());
    }
    row("All", tallies.iter().map(|tally| tally.by_mistake.concat()).collect());
    let passes: String = tallies.iter().map(|it| format!(" | {:.0} |", mean(&it.passes))).collect();
    println!("| None: a pass | {} |{passes}", tallies[0].passes.len());
    if let [own, other, ..] = tallies {
        let ratios = own.passes.iter().zip(&other.passes).map(|(&a, &b)| a as f64 / b as f64);
        let most = ratios.fold(0.0, f64::max);
        println!(
            "\nNo pass of `test` takes more than {most:.2} times the steps of the next tester's."
        );
    }
}

fn mean(counts: &[usize]) -> f64 {
    counts.iter().sum::<usize>() as f64 / counts.len() as f64
}

impl Tester<'_> {
    /// What it does to a system that follows the chart.
    fn steps(&self, homing: &Homing, chart: &Chart, seed: u64) -> Result<Vec<Step>> {
        let folder = tempfile::tempdir()?;
        let [diagram, flat] = ["chart.mmd", "flat.fsm"].map(|name| folder.path().join(name));
        fs::write(&diagram, chart.mermaid())?;
        match self {
            Tester::OnChart => recorded_test(homing, &diagram, chart),
            Tester::Baseline(baseline) => {
                fs::write(&flat, homing.output(&["convert", "--to", "fsm"], &diagram)?)?;
                recorded_test(baseline, &flat, chart)
            }
            Tester::Hypothesis => {
                let mut script = python();
                script.args(["-c", HYPOTHESIS_SCRIPT, &seed.to_string()]).args(chart.signatures());
                let output = script.current_dir(&folder).output()?;
                ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
                parse_steps(&String::from_utf8(output.stdout)?)
            }
        }
    }
}

/// Tests the binary's own simulator, whose answers must be those of the chart's interpreter.
fn recorded_test(homing: &Homing, file: &Path, chart: &Chart) -> Result<Vec<Step>> {
    const ADAPTER: &str = r#"tee "$1.in" | "$0" simulate "$1" --reset reset | tee "$1.out""#;
    let mut test = homing.command(&["test", "--reset", "reset", "--format", "json"]);
    test.arg(file).args(["--", "sh", "-c", ADAPTER]).arg(&homing.binary).arg(file);
    let result: Value = serde_json::from_slice(&test.output()?.stdout)?;
    ensure!(result["result"] == "pass", "{result} for\n{}", chart.mermaid());
    let log = |extension| fs::read_to_string(file.with_added_extension(extension));
    let steps = parse_steps(&log("in")?)?;
    ensure!(chart.printed_answers(&steps).eq(log("out")?.lines()), "misread:\n{}", chart.mermaid());
    Ok(steps)
}

fn parse_steps(log: &str) -> Result<Vec<Step>> {
    log.lines().map(|line| Step::parse(line).with_context(|| format!("no step: {line}"))).collect()
}

fn python() -> Command {
    Command::new("python3")
}

#[cfg(test)]
mod tests {
    use homing_core::conformance::{LiveTest, System};
    use homing_core::suite::LikelyFaults;
    use homing_core::suite::SuiteBuilder;
    use homing_core::{Budget, Cancel, InputId, OutputId};
    use homing_syntax::{Format, Model, ReadOptions, read};

    use super::*;

    /// Enough for a complete suite, and quick.
    const BUDGET: Budget = Budget(10_000);

    /// A system that follows the chart, and keeps its steps.
    struct Recorder<'a> {
        model: &'a Model,
        chart: &'a Chart,
        steps: Vec<Step>,
        last_reset: usize,
    }

    impl System for Recorder<'_> {
        fn apply(&mut self, input: InputId) -> Option<OutputId> {
            self.steps.push(Step::parse(self.model.input_name(input))?);
            let (step, run) = (self.steps.len() - 1, &self.steps[self.last_reset..]);
            self.model.find_output(&self.chart.printed_answers(run).nth(step - self.last_reset)?)
        }

        fn reset(&mut self) -> bool {
            self.last_reset = self.steps.len();
            self.steps.push(Step::Reset);
            true
        }
    }

    fn live_steps(model: &Model, chart: &Chart, faults: &LikelyFaults) -> Vec<Step> {
        let mut recorder = Recorder { model, chart, steps: Vec::new(), last_reset: 0 };
        let test = LiveTest::new(&model.machine, model.reset_states()[0]).reset(true);
        let test = test.budget(BUDGET).likely_faults(faults);
        let report = test.run(&mut recorder, &Cancel::default()).unwrap();
        assert!(report.complete_up_to.is_ok() && report.early_end.is_none(), "{report:?}");
        recorder.steps
    }

    fn suite_steps(model: &Model, faults: &LikelyFaults) -> Vec<Step> {
        let builder = SuiteBuilder::new(&model.machine, model.reset_states()[0]).budget(BUDGET);
        let suite = builder.likely_faults(faults).build(&Cancel::default()).unwrap();
        let step = |&input| Step::parse(model.input_name(input)).unwrap();
        let runs =
            suite.sequences().map(|run| [Step::Reset].into_iter().chain(run.iter().map(step)));
        runs.flatten().collect()
    }

    #[test]
    fn a_test_and_a_suite_find_each_slip_with_the_counter_that_a_run_can_show() {
        let mut missed_by_proof_alone = 0;
        for seed in 0..16 {
            let (chart, mut random) = seeded_chart(seed);
            let model = read(&chart.mermaid(), Format::Mermaid, &ReadOptions::default()).unwrap();
            let faults = model.likely_faults();
            let (live, suite) = (live_steps(&model, &chart, &faults), suite_steps(&model, &faults));
            let proof = suite_steps(&model, &LikelyFaults::default());
            for mistake in [Mistake::DroppedAssignment, Mistake::LimitOffByOne] {
                for system in mistake.systems(&chart, &mut random) {
                    let fails = |steps| chart.steps_to_fail(&system, steps).is_some();
                    assert!(fails(&live) && fails(&suite), "seed {seed}:\n{}", system.mermaid());
                    missed_by_proof_alone += usize::from(!fails(&proof));
                }
            }
        }
        assert!(missed_by_proof_alone > 0);
    }
}
