//! Measures the `homing` binary, and prints the tables that docs/performance.md lists.

mod baseline;
mod bugs;
mod builds;
mod charts;
mod checking;
mod editing;
mod editor;
mod family;
mod faults;
mod incremental;
mod process;
mod regions;
mod suites;
mod suspects;
mod table;

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use crate::process::Homing;

type Section = fn(&Homing, &Given) -> Result<()>;

/// What the benchmarks cannot make themselves.
#[derive(Default)]
struct Given {
    files: Vec<PathBuf>,
    /// A folder with the models of bench/peers.md.
    models: Option<PathBuf>,
    /// Another build to compare with.
    against: Option<Homing>,
}

/// `scale` comes first, since on Linux a child's peak memory is never less than this process's.
const SECTIONS: &[(&str, Section)] = &[
    ("scale", |homing, _| checking::scale(homing)),
    ("regions", |homing, _| regions::run(homing)),
    ("programs", |homing, _| checking::programs(homing)),
    ("builds", |homing, given| builds::run(homing, given.against.as_ref(), &given.files)),
    ("pairs", |homing, _| checking::all_pairs(homing)),
    ("editing", |homing, _| editing::run(homing)),
    ("incremental", |homing, given| incremental::run(homing, &given.files)),
    ("faults", |_, _| faults::run()),
    ("bugs", |homing, given| bugs::run(homing, given.against.as_ref())),
    ("suspects", |_, _| suspects::run()),
    ("suites", |homing, _| suites::generated(homing)),
    ("peers", |homing, given| suites::against_peers(homing, given.models.as_deref())),
];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let homing = Homing { binary: arguments.next().with_context(usage)?.into() };
    let (mut sections, mut given) = (Vec::new(), Given::default());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--file" => given.files.push(arguments.next().with_context(usage)?.into()),
            "--models" => given.models = Some(arguments.next().with_context(usage)?.into()),
            "--against" => {
                given.against =
                    Some(Homing { binary: arguments.next().with_context(usage)?.into() })
            }
            _ if SECTIONS.iter().any(|&(name, _)| name == argument) => sections.push(argument),
            _ => bail!(usage()),
        }
    }
    given.files.iter().try_for_each(|file| checking::users_machine(&homing, file))?;
    let is_wanted = |name: &str| sections.is_empty() || sections.iter().any(|it| it == name);
    let mut wanted = SECTIONS.iter().filter(|(name, _)| is_wanted(name));
    wanted.try_for_each(|(_, run)| run(&homing, &given))
}

fn usage() -> String {
    let sections: String = SECTIONS.iter().map(|(name, _)| format!("[{name}] ")).collect();
    format!(
        "usage: cargo xtask bench {sections}[--file MACHINE] [--models FOLDER] [--against BINARY]"
    )
}
