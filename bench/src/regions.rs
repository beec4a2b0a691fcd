//! Statecharts whose regions multiply to many states: `check` against the `convert` that it includes.

use std::fmt::Write;

use anyhow::{Result, ensure};
use tempfile::TempPath;

use crate::process::{Homing, file_with, take_turns};
use crate::table::table;

/// A ring of states, and what homes it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Region {
    /// One input leads to the first state.
    Reset,
    /// An input steps back silently, as far as the first state.
    Back,
    /// An input steps on silently, and another answers only in the first state.
    Look,
    /// Černý's automaton: an input steps on silently, and another does so only from the first state.
    Cerny,
    /// An input steps on silently, so nothing homes it.
    Blind,
}

impl Region {
    /// The lines of the region with this number. In each, a guard decides whether `e` steps on.
    fn lines(self, number: usize, states: usize) -> String {
        let mut lines = format!("[*] --> R{number}S0\n");
        for state in 0..states {
            let next = (state + 1) % states;
            let mut arrow = |target: usize, event: &str, rest: &str| {
                let [from, to] = [state, target].map(|it| format!("R{number}S{it}"));
                _ = writeln!(lines, "{from} --> {to} : {event}{number}{rest}");
            };
            arrow(next, "e", &format!(" [g{state}] / moved{number}"));
            match self {
                Region::Reset => arrow(0, "reset", ""),
                Region::Back => arrow(state.saturating_sub(1), "back", ""),
                Region::Look | Region::Cerny | Region::Blind => arrow(next, "tick", ""),
            }
            match (self, state) {
                (Region::Look, 0) => arrow(0, "look", " / here"),
                (Region::Cerny, 0) => arrow(1, "push", ""),
                _ => {}
            }
        }
        lines
    }
}

/// A PlantUML file with these regions side by side, each of this many states.
pub(crate) fn chart_file(regions: &[Region], states: usize) -> Result<TempPath> {
    let regions: Vec<_> = (0..).zip(regions).map(|(at, it)| it.lines(at, states)).collect();
    let text = format!("@startuml\n[*] --> On\nstate On {{\n{}}}\n@enduml\n", regions.join("--\n"));
    file_with(".puml", [text])
}

pub(crate) fn run(homing: &Homing) -> Result<()> {
    table(
        "| Five regions | States | `convert` | `check` over `convert` | Peak memory | `derive` | Height |",
    );
    let kinds = [Region::Reset, Region::Back, Region::Look, Region::Cerny];
    for (region, states) in kinds.map(|it| (it, 10)).into_iter().chain([(Region::Back, 11)]) {
        let file = chart_file(&[region; 5], states)?;
        let [convert, check] = take_turns([
            &|| homing.measure_without_result(&["convert", "--to", "fsm"], &file),
            &|| homing.measure(&["check"], &file, 1),
        ])?;
        ensure!(check.result["verdict"] == "homing", "{region:?}: {}", check.result["verdict"]);
        let derive = homing.measure(&["derive"], &file, 1)?;
        println!(
            "| {} | {} | {:.2} s | {:.2} | {:.0} MB | {:.1} s | {} |",
            format!("{region:?}").to_lowercase(),
            check.result["states"],
            convert.seconds,
            check.seconds / convert.seconds,
            check.megabytes,
            derive.seconds,
            derive.result["test"]["height"]
        );
    }
    Ok(())
}
