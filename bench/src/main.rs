//! Measures the `homing` binary, and prints the tables of docs/performance.md.

mod baseline;
mod checking;
mod editing;
mod editor;
mod family;
mod faults;
mod incremental;
mod process;
mod suites;
mod table;

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::process::Homing;

type Section = fn(&Homing) -> Result<()>;

/// `scale` comes first, since on Linux a child's peak memory is never less than this process's.
const SECTIONS: &[(&str, Section)] = &[
    ("scale", checking::scale),
    ("pairs", checking::all_pairs),
    ("editing", editing::run),
    ("incremental", incremental::families),
    ("faults", |_| faults::run()),
    ("suites", suites::generated),
];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let homing = Homing { binary: arguments.next().with_context(usage)?.into() };
    let (mut sections, mut files) = (Vec::new(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--file" => files.push(arguments.next().with_context(usage)?),
            "--suite-sizes" => {
                return suites::listed(&homing, arguments.next().with_context(usage)?.as_ref());
            }
            _ if SECTIONS.iter().any(|&(name, _)| name == argument) => sections.push(argument),
            _ => bail!(usage()),
        }
    }
    let is_wanted =
        |name: &str| sections.is_empty() || sections.iter().any(|section| section == name);
    files.iter().try_for_each(|file| checking::users_machine(&homing, Path::new(file)))?;
    SECTIONS.iter().filter(|(name, _)| is_wanted(name)).try_for_each(|(_, run)| run(&homing))?;
    if is_wanted("incremental") {
        files.iter().try_for_each(|file| incremental::users_machine(&homing, Path::new(file)))?;
    }
    Ok(())
}

fn usage() -> String {
    let sections: String = SECTIONS.iter().map(|(name, _)| format!("[{name}] ")).collect();
    format!("usage: cargo xtask bench {sections}[--file MACHINE] [--suite-sizes TABLE]")
}
